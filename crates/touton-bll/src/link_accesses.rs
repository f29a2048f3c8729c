//! The generators are loopless: their worst step reads and writes as many links at any size.

use alloc::vec::Vec;

use crate::{CoolLexGenerator, Generator, LexGenerator, List};

/// The number of rows, and the most link accesses in any step.
fn measure<G>(mut generator: G, next: fn(&mut G) -> Option<&List<usize>>) -> (usize, usize) {
    let accesses = core::iter::from_fn(|| Some(next(&mut generator)?.arena.link_accesses.take()));
    // Those before the first row made the list.
    accesses.skip(1).fold((1, 0), |(rows, worst), accesses| (rows + 1, accesses.max(worst)))
}

#[test]
fn the_worst_step_costs_the_same_at_any_size() {
    let assert_even = |measured: Vec<(usize, usize)>, rows: &[usize], most| {
        assert!((4..=most).contains(&measured[0].1), "{measured:?}");
        assert_eq!(measured, Vec::from_iter(rows.iter().map(|&rows| (rows, measured[0].1))));
    };
    for order in [Generator::zaks, Generator::colex, Generator::lex] {
        let measured = [5, 10].map(|n| measure(order(0..n), |it| Some(it.next_row()?.0)));
        assert_even(measured.into(), &[120, 3_628_800], 20);
    }
    let (mut lex, mut cool_lex) = (Vec::new(), Vec::new());
    for counts in [&[3, 2, 1][..], &[3, 3, 2, 1, 1], &[200, 2]] {
        let items = || 0..counts.iter().sum();
        lex.push(measure(LexGenerator::new(counts, items()).unwrap(), LexGenerator::next_row));
        let generator = CoolLexGenerator::new(counts, items()).unwrap();
        cool_lex.push(measure(generator, |it| Some(it.next_row()?.0)));
    }
    assert_even(lex, &[60, 50_400, 20_301], 24);
    assert_even(cool_lex, &[60, 50_400, 20_301], 20);
}
