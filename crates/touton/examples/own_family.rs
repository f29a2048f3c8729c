//! A family of your own: the signed permutations of a multiset. Saying which entry may follow a
//! prefix is enough to count, rank, sample and search them.

use touton::Family;
use touton::prelude::*;
use touton::search::Score;

/// `counts[v]` copies of each value v. The entry 2v stands for +v, and 2v + 1 for -v.
struct Signed {
    counts: Vec<u8>,
}

impl Family for Signed {
    /// The copies that are left. Their signs so far do not matter.
    type State = Vec<u8>;

    fn width(&self) -> usize {
        self.counts.iter().map(|&count| usize::from(count)).sum()
    }

    fn value_count(&self) -> usize {
        2 * self.counts.len()
    }

    fn start(&self) -> Vec<u8> {
        self.counts.clone()
    }

    fn step(&self, left: &Vec<u8>, _position: usize, entry: usize) -> Option<Vec<u8>> {
        let mut left = left.clone();
        left[entry / 2] = left[entry / 2].checked_sub(1)?;
        Some(left)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rows = Signed { counts: vec![7, 7, 6] }.listing()?;
    println!("{} rows", rows.count());
    assert_eq!(rows.count(), Rank::from(133_024_320_u64 << 20));

    let drawn = rows.span().sample(7)?.next().ok_or("there are no rows")?;
    println!("{drawn:?} has rank {}", rows.rank(&drawn)?);
    assert_eq!(rows.unrank(rows.rank(&drawn)?)?, drawn);

    // The values are 1, 2 and 3. Which row changes the most from each entry to the next?
    let number = |entry: i32| f64::from((entry / 2 + 1) * (1 - entry % 2 * 2));
    let changes = (0..6).map(|a| (0..6).map(|b| (number(a) - number(b)).abs()).collect());
    let best = Score::path(&changes.collect::<Vec<Vec<f64>>>())?.greatest(&rows.span(), 1)?;
    println!("{:?} changes by {}", best[0].row(), best[0].score());
    // Signs alternate, so each entry counts twice, except for the two ends, which hold a 1.
    assert_eq!(best[0].score(), 2.0 * (7.0 + 14.0 + 18.0) - 2.0);
    Ok(())
}
