//! Checks that need private parts of the crate, which are compiled in here. The laws in the facade
//! test the listings themselves.

#![allow(dead_code)]

extern crate alloc;

mod proof;

#[path = "../../src/ranks/cool_lex.rs"]
mod cool_lex;
#[path = "../../src/ranks/count.rs"]
mod count;
#[path = "../../src/flip/posa.rs"]
mod posa;
#[path = "../../src/flip/split.rs"]
mod split;
#[path = "../../src/flip/strands.rs"]
mod strands;
#[path = "../../src/flip/subproblem.rs"]
mod subproblem;
#[path = "../../src/flip/tally.rs"]
mod tally;

use cool_lex::CoolLexRanker;
use touton_multiset::{CoolLex, Listing};

/// Walking follows the successor rule, and so shares nothing with ranking.
#[test]
fn ranks_agree_with_walking_however_few_checkpoints_there_are() {
    let counts = [1, 2, 1, 0, 1, 2, 1];
    let rows: Vec<Vec<u16>> = CoolLex::new(&counts)
        .unwrap()
        .iter()
        .map(|row| row.iter().map(|&it| it as u16).collect())
        .collect();
    for most_bytes in [0, 6, 9] {
        let mut falling = CoolLexRanker::default();
        falling.most_bytes = most_bytes;
        for (rank, row) in (0_u64..).zip(&rows) {
            let mut unranked = rows[0].clone();
            falling.unrank(&counts, rank, &mut unranked);
            assert_eq!((falling.rank(&counts, row), &unranked), (rank, row));
        }
    }
}
