use rayon::prelude::*;
use touton_order::{Colex, Lex, Order, OrderError, Rank};

#[test]
fn pieces_join_up_in_order_and_are_short() -> Result<(), OrderError> {
    for len in [0_u32, 1, 15, 16, 1000, 3_000_000] {
        let span = Colex::new(40)?.span().skip(u128::MAX).take(len);
        let pieces: Vec<_> = span.par_spans().collect();
        let end = pieces.iter().fold(span.start(), |end, piece| {
            assert!(
                piece.start() == end && !piece.is_empty() && piece.len() <= Rank::from(1_u32 << 18)
            );
            piece.end()
        });
        assert_eq!(end, span.end());
        assert!(len < 1000 || pieces.len() > 1, "no other thread can help");
        assert!(len >= 16 || pieces.len() <= 1);
    }
    Ok(())
}

#[test]
fn a_parallel_fold_sees_the_rows_in_order() -> Result<(), OrderError> {
    let span = Lex::new(10)?.span().range(12_345_u32..700_000)?;
    let push = |mut all: Vec<u8>, row: &[u8]| {
        all.extend(row);
        all
    };
    let joined = span.par_fold(Vec::new, push, |earlier, later| [earlier, later].concat())?;
    assert!(joined == span.rows()?.fold(Vec::new(), push));
    Ok(())
}

#[test]
fn searches_stop_early_or_find_nothing() -> Result<(), OrderError> {
    let (order, test) = (Lex::new(50)?, |row: &[u8]| row[40] == 49);
    let first = order.span().par_find_first(test)?.unwrap();
    assert_eq!(order.rank(&first)?, Rank::from(9 * 362_880_u32));
    assert!(test(&order.span().par_find_any(test)?.unwrap().to_row()?));
    assert_eq!(order.span().take(1000_u32).par_find_any(test), Ok(None));
    let too_wide = Lex::new(257)?.span().take(0_u8);
    assert!(too_wide.par_find_first(test).is_err() && too_wide.par_find_any(test).is_err());
    assert!(too_wide.par_fold(|| 0, |sum, _| sum, |a, b| a + b).is_err());
    Ok(())
}
