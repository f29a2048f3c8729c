//! The linked list's generators, against the engine's orders.

use touton::bll::Generator;
use touton::prelude::*;

fn rows(mut generator: Generator<usize>) -> Vec<Vec<usize>> {
    std::iter::from_fn(|| Some(generator.next_row()?.0.iter().copied().collect())).collect()
}

fn check(order: impl Order, forwards: Generator<usize>, backwards: Generator<usize>) {
    let expected: Vec<_> = order.iter().map(|row| row.to_indices()).collect();
    assert!(rows(forwards) == expected, "{order:?}");
    assert!(rows(backwards).iter().eq(expected.iter().rev()), "{order:?} in reverse");
}

#[test]
fn generators_list_the_same_rows_as_the_orders() -> Result<(), OrderError> {
    for n in 0..=8 {
        check(MinFlip::new(n)?, Generator::zaks(0..n), Generator::zaks((0..n).rev()));
        check(Colex::new(n)?, Generator::colex(0..n), Generator::colex((0..n).rev()));
        check(Lex::new(n)?, Generator::lex(0..n), Generator::lex((0..n).rev()));
    }
    Ok(())
}
