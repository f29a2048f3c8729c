//! A program that does a whole job of each kind.

use touton::catalog::OrderName;
use touton::multiset::{Arrangements, Combinations, CoolLex, Multiset};
use touton::prelude::*;
use touton::search::{Backtrack, Score};

#[test]
#[rustfmt::skip]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    // An order named in a settings file. It is an `Order` like any other.
    let order = "twisted".parse::<OrderName>()?.order(3, 2)?; // n, k
    assert_eq!(order.iter().next_back(), Some(order.last()));

    // Repeats, and r of n.
    let mut anagrams = 0;
    Multiset::new(&[1, 4, 4, 2])?.span().shard(0, 2)?.rows()?.for_each(|_: &[u8]| anagrams += 1);
    assert_eq!(anagrams, 34_650 / 2);
    assert_eq!(CoolLex::new(&[2, 2])?.rows()?.next_row(), Some(&[1, 1, 0, 0][..]));
    assert_eq!(Arrangements::new(20, 5)?.count(), Rank::from(1_860_480_u32));
    assert_eq!(Combinations::new(49, 6)?.count(), Rank::from(13_983_816_u32));

    // Your own function, on hundreds of rows at once: a column is a slice of bytes.
    let mut rising_starts = 0;
    Lex::new(9)?.rows()?.for_each_batch(|batch| {
        rising_starts += batch.column(0).iter().zip(batch.column(1)).filter(|(a, b)| a < b).count();
    });
    assert_eq!(rising_starts, 362_880 / 2);

    // Backtracking, with a state for each prefix. `None` rules out every row that starts so.
    let mut queens = 0;
    Backtrack::new(&Lex::new(8)?)?.for_each(
        (0_u32, 0_u32),
        |&(left, right), prefix: &[u8]| {
            let bit = 1_u32 << prefix[prefix.len() - 1];
            ((left | right) & bit == 0).then_some(((left | bit) << 1, (right | bit) >> 1))
        },
        |_state, _row: &[u8]| queens += 1,
    );
    assert_eq!(queens, 92);

    // A score given by tables, which the library evaluates with vector instructions.
    let flow = [[0.0, 5.0, 2.0], [5.0, 0.0, 3.0], [2.0, 3.0, 0.0]];
    let distance = [[0.0, 8.0, 15.0], [8.0, 0.0, 13.0], [15.0, 13.0, 0.0]];
    let (score, all) = (Score::quadratic(&flow, &distance)?, Lex::new(3)?.span());
    let best = score.least(&all, 2)?;
    assert_eq!((best[0].score(), best[0].row()), (218.0, &[0, 1, 2][..]));
    assert_eq!(score.compare(&all, 222.0)?.below(), Rank::from(1_u8));
    Ok(())
}
