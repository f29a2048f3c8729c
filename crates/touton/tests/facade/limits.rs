//! Known values at the edges, and promises about the types.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use touton::prelude::*;
use touton::{MAX_K, PermError};

#[test]
fn large_counts_and_ranks_are_exact() -> Result<(), OrderError> {
    assert_eq!(Corbett::new(21)?.count().to_string(), "51090942171709440000");
    assert_eq!(Lex::new(35)?.count().to_string(), "10333147966386144929666651337523200000000");
    assert!(Lex::new(100)?.unrank(1_u8)?.to_string().ends_with(" 98 100 99"));
    Ok(())
}

#[test]
fn a_rank_of_a_million_digits_is_refused_briefly() -> Result<(), OrderError> {
    let rank: Rank = "9".repeat(1_000_000).parse().unwrap();
    assert_eq!(
        MinFlip::new(3)?.unrank(&rank).unwrap_err().to_string(),
        "rank about 10^1000000 is out of range: ranks start at 0 and must be below 6"
    );
    assert!(Twisted::new(500)?.span().skip(rank).is_empty());
    Ok(())
}

#[test]
fn colours_go_from_one_to_their_limit() -> Result<(), OrderError> {
    for k in [0, MAX_K + 1] {
        let refusal = MinFlip::coloured(2, k).unwrap_err();
        assert!(matches!(refusal, OrderError::Perm(PermError::ColourCount { .. })));
    }
    let order = MinFlip::with_spin(3, MAX_K, MAX_K - 1)?;
    assert_eq!(order.unrank(1_u8)?.to_string(), "1^65534 2^0 3^0");
    assert_eq!(order.rank(&order.last())? + 1_u8, Rank::from(6 * (MAX_K as u64).pow(3)));
    assert_eq!(order.iter().nth(70_000), order.unrank(70_000_u32).ok());
    Ok(())
}

#[test]
fn ranks_invert_when_the_count_only_just_fits_64_bits() -> Result<(), OrderError> {
    let order = MinFlip::coloured(4, 29_600)?;
    let count = order.count().to_u64().filter(|&count| count > u64::MAX / 100 * 99).unwrap();
    for rank in (0..count).step_by((count / 5000) as usize).chain([1, count - 1]) {
        assert_eq!(order.rank(&order.unrank(rank)?)?, rank.into());
    }
    Ok(())
}

#[test]
fn a_panic_in_turn_loses_no_item_and_ends_the_turning() -> Result<(), OrderError> {
    for patience in 0..40 {
        let (mut items, mut turns) = (["a", "b", "c"].map(String::from), 0);
        let span = MinFlip::coloured(3, 3)?.span().skip(100_u8);
        let turn = |_: &mut _, _| {
            turns += 1;
            if turns > patience {
                resume_unwind(Box::new(()));
            }
        };
        let walk = || span.permute_with(&mut items, turn).unwrap().for_each(|_, _| {});
        assert!(catch_unwind(AssertUnwindSafe(walk)).is_err());
        // The colours are unknown after the panic, so the walk must not try to turn them back.
        assert_eq!(turns, patience + 1);
        items.sort();
        assert_eq!(items, ["a", "b", "c"]);
    }
    Ok(())
}

#[test]
fn a_span_and_its_walks_go_to_other_threads() -> Result<(), OrderError> {
    let span = Twisted::new(3)?.span();
    let (rows, perms, moves) = (span.rows()?, span.iter(), span.moves());
    let work = move || (rows.fold(0, |sum, _| sum + 1), perms.count(), moves.count(), span.len());
    assert_eq!(std::thread::spawn(work).join().unwrap(), (48, 48, 47, 48_u8.into()));
    Ok(())
}
