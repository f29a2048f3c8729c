//! The exact distribution of the lengths of all 479 million paths through twelve cities.

use touton::prelude::*;
use touton::search::Score;

#[rustfmt::skip]
const CITIES: [(i32, i32); 12] = [
    (8, 41), (17, 9), (25, 72), (33, 35), (41, 90), (48, 12),
    (56, 58), (64, 27), (71, 83), (79, 5), (88, 49), (95, 70),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let distance = |a: (i32, i32), b: (i32, i32)| f64::from(a.0.abs_diff(b.0) + a.1.abs_diff(b.1));
    let length = Score::path(&CITIES.map(|from| CITIES.map(|to| distance(from, to))))?;
    let paths = Lex::new(CITIES.len())?.span();

    for shortest in length.least(&paths, 1)? {
        println!("the shortest is {:?}, of length {}", shortest.row(), shortest.score());
    }
    let counts: Vec<_> = length.histogram(&paths)?.iter().collect();
    for band in counts.chunk_by(|a, b| a.0 / 100 == b.0 / 100) {
        let start = band[0].0 / 100 * 100;
        let count = band.iter().fold(Rank::ZERO, |sum, (_, count)| sum + count);
        println!("{start:4} to {:4}: {count:9} paths", start + 99);
    }
    Ok(())
}
