use touton_network::MinFlip;
use touton_order::check::{Checker, MoveKind, Report, Standing};
use touton_order::listing::OwnedRow;
use touton_order::{Colex, Flip, Lex, Listing, Move, Order, OrderError, Perm, Rotate, Swap, Twist};

fn report(mut checker: Checker, rows: impl IntoIterator<Item = Perm>) -> Report {
    (1..).zip(rows).for_each(|(line, row)| checker.push(&row, line).unwrap());
    checker.finish()
}

fn every_row(n: usize, k: usize) -> Vec<Perm> {
    let colourings = |plain: Perm| {
        (0..k.pow(n as u32)).map(move |mix| {
            let entries =
                plain.indices().enumerate().map(|(at, index)| (index, mix / k.pow(at as u32) % k));
            Perm::from_entries(entries, k).unwrap()
        })
    };
    Lex::new(n).unwrap().iter().flat_map(colourings).collect()
}

#[test]
fn a_step_has_a_kind_exactly_when_some_such_move_makes_it() -> Result<(), OrderError> {
    for (n, k, spin) in [(5, 1, 1), (4, 2, 1), (3, 2, 0), (3, 3, 1), (3, 4, 7)] {
        let rows = every_row(n, k);
        let from = &rows[rows.len() * 2 / 3 + 1];
        let pairs = || (0..n).flat_map(|last| (0..=last).map(move |first| (first, last)));
        let kinds: [(MoveKind, Vec<Move>); 4] = [
            (MoveKind::Flip, (1..=n).map(|len| Flip::with_spin(len, spin).into()).collect()),
            (MoveKind::Swap, pairs().map(|(a, b)| Swap::new(a, b).into()).collect()),
            (MoveKind::Twist, pairs().map(|(a, b)| Twist::new(a, b).into()).collect()),
            (MoveKind::Rotate, (1..=n).map(|len| Rotate::new(len).into()).collect()),
        ];
        for to in &rows {
            let report = report(
                Checker::new(&MinFlip::coloured(n, k)?, 1 << 20).with_spin(spin),
                [from.clone(), to.clone()],
            );
            for (kind, moves) in &kinds {
                let made = moves.iter().any(|&step| {
                    let mut row = from.clone();
                    row.apply(step).is_ok() && row == *to && from != to
                });
                assert_eq!(report.kinds().contains(kind), made, "{kind} from {from} to {to}");
                assert_eq!(report.first_break(*kind), (!made).then_some(2));
            }
        }
    }
    Ok(())
}

#[test]
fn it_names_the_row_left_out_and_the_first_repeat() -> Result<(), OrderError> {
    for (n, k) in [(0, 1), (1, 1), (3, 1), (4, 1), (3, 3), (7, 1)] {
        let rows = every_row(n, k);
        let whole = report(Checker::new(&MinFlip::coloured(n, k)?, 1 << 20), rows.clone());
        assert!(whole.is_complete() && whole.is_distinct() && whole.rows() == rows.len() as u64);
        for at in (0..rows.len()).step_by(rows.len() / 200 + 1) {
            let mut faulty = rows.clone();
            let left_out = faulty.remove(at);
            let repeats = Vec::from_iter(faulty.first().into_iter().chain(faulty.last()).cloned());
            let first_repeat = (!repeats.is_empty()).then_some(rows.len() as u64);
            let report = report(
                Checker::new(&MinFlip::coloured(n, k)?, 1 << 20),
                [faulty, repeats].concat(),
            );
            assert_eq!(report.missing_row().unwrap()[..], Perm::entries_of(&left_out)[..]);
            assert_eq!(report.first_repeat(), first_repeat);
            assert!(!report.is_complete() && report.is_distinct() == first_repeat.is_none());
        }
    }
    Ok(())
}

#[test]
fn a_cycle_closes_by_a_move_of_the_same_kind() -> Result<(), OrderError> {
    let cyclic = |texts: &[&str]| {
        let rows = texts.iter().map(|text| Perm::parse(text, 1).unwrap());
        report(Checker::new(&Lex::new(3).unwrap(), 1 << 20), rows).is_cyclic()
    };
    assert!(cyclic(&["1 2 3", "2 3 1", "3 1 2"]));
    // Two swaps, and then a rotation would close it.
    assert!(!cyclic(&["1 2 3", "1 3 2", "3 1 2"]));
    assert!(!cyclic(&["1 2 3"]) && !cyclic(&[]));
    Ok(())
}

#[test]
fn only_a_whole_listing_is_recognised() -> Result<(), OrderError> {
    let (lex, colex) = (Lex::new(3)?, Colex::new(3)?);
    for (len, expected) in [(5, None), (6, Some("lex")), (7, None)] {
        let checker = Checker::new(&lex, 99)
            .recognising("colex", Standing::Primary, &colex)
            .recognising("lex", Standing::Primary, &lex);
        assert!(report(checker, lex.iter().cycle().take(len)).orders().eq(expected));
    }
    Ok(())
}

#[test]
fn long_rows_are_kept_until_the_limit() -> Result<(), OrderError> {
    for (n, fewest, most) in [(30, 500, 2000), (2000, 10, 40)] {
        let (order, mut checker) = (Lex::new(n)?, Checker::new(&MinFlip::new(n)?, 64 << 10));
        let kept = order.iter().take(5000).take_while(|row| checker.push(row, 1).is_ok()).count();
        assert!((fewest..most).contains(&kept), "{kept}");
        assert!(matches!(checker.push(&order.last(), 2), Err(OrderError::MemoryLimit { .. })));
        assert!(checker.push(&Perm::identity(n, 2)?, 3).is_err());
        checker.push(&order.first(), 4)?;
        let report = checker.finish();
        assert_eq!((report.rows(), report.first_repeat()), (kept as u64 + 1, Some(4)));
        assert!(order.rank(&Perm::from_indices(report.missing_row().unwrap())?)? >= kept.into());
    }
    Ok(())
}
