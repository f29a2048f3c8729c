use std::collections::BTreeSet;
use std::ops::ControlFlow;

use itertools::Itertools;
use touton_constraints::{Constraints, Family};
use touton_multiset::{Arrangements, Combinations, CoolLex, Multiset};
use touton_order::Lex;
use touton_order::listing::Listing;
use touton_pancake::MinFlip;
use touton_ribbon::Twisted;
use touton_search::Backtrack;

use crate::naive::rows_of;
use crate::scores::{Words, Zigzags};

/// A state that depends on the whole prefix.
fn hash(prefix: &[u8]) -> u64 {
    prefix.iter().fold(1, |hash, &entry| mix(hash, entry))
}

fn mix(hash: u64, entry: u8) -> u64 {
    (hash ^ u64::from(entry)).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
}

/// Checks what is asked and visited against a filter of all the rows, when one prefix in `odds` is
/// ruled out.
fn check_with(backtrack: &Backtrack, rows: &[Vec<u8>], odds: u64) {
    let is_accepted = |prefix: &[u8]| !hash(prefix).is_multiple_of(odds);
    let (mut to_ask, mut to_visit) = (BTreeSet::new(), Vec::new());
    for row in rows.iter().cloned().sorted() {
        let mut prefixes = (1..=row.len()).map(|len| &row[..len]);
        if prefixes.all(|prefix| (to_ask.insert(prefix.to_vec()), is_accepted(prefix)).1) {
            to_visit.push(row);
        }
    }
    let to_ask = to_ask.into_iter().collect_vec();

    let (asked, visited) = (std::sync::Mutex::new(Vec::new()), std::sync::Mutex::new(Vec::new()));
    let extend = |&state: &u64, prefix: &[u8]| {
        asked.lock().unwrap().push(prefix.to_vec());
        is_accepted(prefix).then(|| mix(state, prefix[prefix.len() - 1]))
    };
    let visit = |&state: &u64, row: &[u8]| {
        assert_eq!(state, hash(row));
        visited.lock().unwrap().push(row.to_vec());
    };
    let taken = || [&asked, &visited].map(|list| std::mem::take(&mut *list.lock().unwrap()));
    backtrack.for_each(hash(&[]), extend, visit);
    assert_eq!(taken(), [&to_ask[..], &to_visit], "{backtrack:?}");

    let (mut blocks, mut kept) = (backtrack.by_blocks(), Vec::new());
    while let Some((prefixes, len)) = blocks.next_block() {
        let flags = prefixes.chunks(len).map(is_accepted).collect_vec();
        kept.extend_from_slice(blocks.keep(&flags));
    }
    assert_eq!(kept, to_visit.concat(), "{backtrack:?}");

    #[cfg(feature = "rayon")]
    for threads in [1, 4] {
        crate::on_threads(threads, || backtrack.par_for_each(hash(&[]), extend, visit));
        let sorted = taken().map(|list| list.into_iter().sorted().collect_vec());
        assert_eq!(sorted, [&to_ask[..], &to_visit], "{backtrack:?}");
    }
}

fn check(listing: &impl Listing) {
    let (backtrack, rows) = (Backtrack::new(listing).unwrap(), rows_of(&listing.span()));
    [3, 9, u64::MAX].into_iter().for_each(|odds| check_with(&backtrack, &rows, odds));
}

#[test]
fn each_prefix_of_a_permutation_is_asked_about_once_in_lex_order() {
    (0..=7).for_each(|n| check(&Lex::new(n).unwrap()));
    check(&MinFlip::new(5).unwrap());
    check(&Twisted::new(4).unwrap());
    check(&MinFlip::coloured(2, 128).unwrap());
}

#[test]
fn each_prefix_with_repeats_or_choices_is_asked_about_once_in_lex_order() {
    for counts in [&[][..], &[0, 1, 0, 1], &[3], &[2, 0, 3, 2]] {
        check(&Multiset::new(counts).unwrap());
        check(&CoolLex::new(counts).unwrap());
    }
    for (n, r) in [(0, 0), (3, 0), (3, 4), (5, 5), (7, 4), (70, 2), (256, 1)] {
        check(&Arrangements::new(n, r).unwrap());
        check(&Combinations::new(n, r).unwrap());
    }
    check(&Combinations::new(256, 255).unwrap());
}

#[test]
fn each_prefix_that_leads_to_a_row_of_a_family_is_asked_about_once_in_lex_order() {
    check(&Words(7).listing().unwrap());
    check(&Zigzags(7).listing().unwrap());
    check(&Constraints::derangements(6).before(4, 1).listing().unwrap());
}

#[test]
fn a_long_row_needs_no_deep_stack() {
    let backtrack = Backtrack::new(&Multiset::new(&[60_000, 5000]).unwrap()).unwrap();
    let found = backtrack.try_for_each(0, |len, _| Some(len + 1), |&len, _| Err(len));
    assert_eq!(found, Err(65_000));
}

#[test]
fn it_stops_at_the_first_break_at_any_size() {
    for n in [64, 65, 256] {
        let falls = |(): &(), prefix: &[u8]| {
            (usize::from(prefix[prefix.len() - 1]) + prefix.len() >= n - 1).then_some(())
        };
        let backtrack = Backtrack::new(&Lex::new(n).unwrap()).unwrap();
        let found = backtrack.try_for_each((), falls, |(), row| ControlFlow::Break(row.to_vec()));
        let expected = (0..n - 1).rev().chain([n - 1]).map(|entry| entry as u8).collect_vec();
        assert_eq!(found, ControlFlow::Break(expected));
    }
}

#[cfg(feature = "rayon")]
mod parallel {
    use std::collections::HashSet;
    use std::sync::Mutex;
    use std::sync::atomic::{AtomicU32, Ordering};

    use super::{Backtrack, Lex};
    use crate::on_threads;

    /// These searches end only if one thread stops the others.
    fn endless() -> Backtrack {
        Backtrack::new(&Lex::new(30).unwrap()).unwrap()
    }

    #[test]
    fn an_error_stops_every_thread() {
        let visits = AtomicU32::new(0);
        let visit = |(): &(), _: &[u8]| match visits.fetch_add(1, Ordering::Relaxed) {
            100_000 => Err("enough"),
            _ => Ok(()),
        };
        let result = on_threads(4, || endless().par_try_for_each((), |(), _| Some(()), visit));
        assert_eq!(result, Err("enough"));
    }

    #[test]
    #[should_panic(expected = "in the callback")]
    fn a_panic_stops_every_thread() {
        let asked = AtomicU32::new(0);
        let extend = |(): &(), prefix: &[u8]| {
            assert!(asked.fetch_add(1, Ordering::Relaxed) != 100_000, "in the callback");
            (prefix.len() < 30).then_some(())
        };
        on_threads(4, || endless().par_for_each((), extend, |(), _| {}));
    }

    #[test]
    fn every_thread_gets_work_from_a_tree_with_one_deep_branch() {
        let threads = Mutex::new(HashSet::new());
        let extend = |(): &(), prefix: &[u8]| {
            (prefix.len() > 10 || usize::from(prefix[prefix.len() - 1]) == prefix.len())
                .then_some(())
        };
        let visit = |(): &(), _: &[u8]| {
            let mut threads = threads.lock().unwrap();
            threads.insert(rayon::current_thread_index());
            if threads.len() == 4 { Err("all four") } else { Ok(()) }
        };
        assert_eq!(
            on_threads(4, || endless().par_try_for_each((), extend, visit)),
            Err("all four")
        );
    }
}
