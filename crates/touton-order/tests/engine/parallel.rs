use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use rayon::prelude::*;
use touton_order::{Colex, Lex, Listing, OrderError, Rank};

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

/// Each of these spans is far too long to finish, so a thread that walks on would hang the test.
#[test]
fn a_panic_stops_every_thread_and_reaches_the_caller() -> Result<(), OrderError> {
    let span = Lex::new(20)?.span();
    let calls = AtomicU64::new(0);
    let call = || {
        if calls.fetch_add(1, Relaxed) == 5000 {
            resume_unwind(Box::new("the caller's own"));
        }
        false
    };
    let walks: [&(dyn Fn() + Sync); 5] = [
        &|| _ = span.par_fold(|| false, |_, _| call(), |a, _| a),
        &|| _ = span.par_fold_batches(|| false, |_, _| call(), |a, _| a),
        &|| _ = span.par_find_any(|_| call()),
        &|| _ = span.par_find_first(|_| call()),
        &|| span.par_spans().for_each(|piece| piece.rows().unwrap().for_each(|_| _ = call())),
    ];
    for walk in walks {
        calls.store(0, Relaxed);
        let payload = catch_unwind(AssertUnwindSafe(|| four_threads().install(walk))).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&"the caller's own"));
    }
    Ok(())
}

#[test]
fn slow_tests_end_soon_after_a_find_and_every_thread_works_at_the_front() -> Result<(), OrderError>
{
    let order = Lex::new(30)?;
    let wanted = order.unrank(724_u32)?;
    let (bytes, tested) = (wanted.to_row()?, Mutex::new(Vec::new()));
    let test = |row: &[u8]| {
        tested.lock().unwrap().push((rayon::current_thread_index(), row.to_vec()));
        std::thread::sleep(Duration::from_micros(200));
        row == bytes
    };
    assert_eq!(four_threads().install(|| order.span().par_find_first(test))?, Some(wanted.clone()));
    let seen = std::mem::take(&mut *tested.lock().unwrap());
    let helpers: HashSet<_> = seen.iter().filter(|it| it.1 < bytes).map(|it| it.0).collect();
    assert!(helpers.len() > 1 && seen.len() < 20_000, "{helpers:?} tested {}", seen.len());

    assert_eq!(four_threads().install(|| order.span().par_find_any(test))?, Some(wanted));
    assert!(tested.lock().unwrap().len() < 20_000);
    Ok(())
}

#[test]
fn the_first_of_many_finds_wins() -> Result<(), OrderError> {
    let (span, pool) = (Colex::new(9)?.span(), four_threads());
    for (position, index) in [(0, 0), (4, 8), (7, 5), (8, 3), (8, 9)] {
        let first = pool.install(|| span.par_find_first(|row| row[position] == index))?;
        assert_eq!(first, span.iter().find(|row| row.get(position) == Some((index.into(), 0))));
    }
    Ok(())
}

fn four_threads() -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap()
}
