//! The exact distribution of the lengths of all 479 million paths through twelve cities.
//!
//! A flip reverses a prefix of the path, so it changes one leg, and the length follows in O(1).

use touton::prelude::*;

#[rustfmt::skip]
const CITIES: [(i32, i32); 12] = [
    (8, 41), (17, 9), (25, 72), (33, 35), (41, 90), (48, 12),
    (56, 58), (64, 27), (71, 83), (79, 5), (88, 49), (95, 70),
];

fn main() -> Result<(), OrderError> {
    let distance = |a: (i32, i32), b: (i32, i32)| (a.0.abs_diff(b.0) + a.1.abs_diff(b.1)) as usize;
    let legs = CITIES.map(|from| CITIES.map(|to| distance(from, to)));
    let longest_leg = legs.iter().flatten().max().copied().unwrap_or(0);

    let mut path: [usize; CITIES.len()] = std::array::from_fn(|city| city);
    let mut length: usize = path.windows(2).map(|leg| legs[leg[0]][leg[1]]).sum();
    let mut paths = vec![0_u64; longest_leg * CITIES.len()];
    MinFlip::new(CITIES.len())?.permute(&mut path)?.for_each(|path, flip| {
        if let Some(cut) = flip.map(Flip::len).filter(|&len| len < path.len()) {
            // The city now at the front stood before the cut until this flip.
            length = length + legs[path[cut - 1]][path[cut]] - legs[path[0]][path[cut]];
        }
        paths[length] += 1;
    });

    for (band, counts) in paths.chunks(100).enumerate() {
        if let count @ 1.. = counts.iter().sum::<u64>() {
            println!("{:4} to {:4}: {count:9} paths", band * 100, band * 100 + 99);
        }
    }
    Ok(())
}
