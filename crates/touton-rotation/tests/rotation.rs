//! The paper's results, beyond the laws that every order obeys.

use std::collections::HashSet;

use touton_rotation::{
    CircularRows, Listing, Order, OrderError, Rank, Rotate, Rotation, UniversalCycle, WindowCycle,
    paper,
};

/// Whether the strings are all the arrangements of `len` of the symbols `0..n`, each once.
fn are_all_arrangements<'a>(
    strings: impl Iterator<Item = &'a [usize]>,
    n: usize,
    len: usize,
) -> bool {
    let mut seen = HashSet::new();
    let valid =
        |string: &[usize]| (0..len).all(|at| string[at] < n && !string[..at].contains(&string[at]));
    strings.into_iter().all(|string| valid(string) && seen.insert(string))
        && seen.len() == (n - len + 1..=n).product()
}

#[test]
fn the_three_algorithms_give_the_moves() -> Result<(), OrderError> {
    for n in 0..=8 {
        let (order, terms) = (Rotation::new(n)?, paper::recursive(n)?);
        assert!(paper::counting(n)?.eq(terms.iter().copied()));
        assert!(paper::loopless(n)?.eq(terms.iter().copied()));
        let moves = terms.iter().map(|term| Rotate::new(n - usize::from(term.is_short())));
        assert!(order.moves().chain(order.closing_move()).eq(moves));
        let full = terms.iter().filter(|term| !term.is_short()).count() + usize::from(n == 1);
        assert_eq!(order.full_rotations(), full.into());
        assert!(order.fewest_full_rotations() <= full.into());
    }
    assert!(paper::recursive(10).is_err() && paper::loopless(1 << 16).is_err());
    Ok(())
}

#[test]
fn the_circular_array_holds_each_row() -> Result<(), OrderError> {
    for (n, start) in (0..=6).chain([300]).flat_map(|n| [0_u32, 1, 17].map(|start| (n, start))) {
        let span = Rotation::new(n)?.span().skip(start).take(1000_u32);
        let mut rows = CircularRows::new(&span);
        let rows =
            std::iter::from_fn(|| rows.next_row().map(|(front, back)| [front, back].concat()));
        assert!(rows.eq(span.iter().map(|row| row.to_indices())));
    }
    Ok(())
}

#[test]
fn every_window_stands_once() -> Result<(), OrderError> {
    let long_alphabets = [(30, 3), (63, 2), (64, 2), (65, 2), (130, 2), (200, 1)];
    for (n, window) in (2..=8).flat_map(|n| (1..n).map(move |w| (n, w))).chain(long_alphabets) {
        let cycle = WindowCycle::new(n, window)?;
        let len = cycle.symbols().count();
        assert_eq!((cycle.count(), cycle.n(), cycle.window()), (len.into(), n, window));
        assert_eq!(cycle.symbols().size_hint(), (len, Some(len)));
        let linear: Vec<_> = cycle.symbols().chain(cycle.symbols().take(window - 1)).collect();
        assert!(are_all_arrangements(linear.windows(window), n, window), "n={n}, window={window}");
        assert!(window < n - 1 || cycle.symbols().eq(UniversalCycle::new(n)?.symbols()));
    }
    for (n, window) in [(0, 0), (1, 1), (4, 0), (4, 4)] {
        assert_eq!(WindowCycle::new(n, window), Err(OrderError::WindowOutOfRange { window, n }));
    }
    Ok(())
}

/// The symbol after the window x·rest, by the cycle-joining rule as it is defined.
fn joining_rule(x: usize, rest: &[usize], n: usize) -> usize {
    let w = rest.len() + 1;
    let m = (0..).find(|symbol| !rest.contains(symbol)).unwrap();
    let t = rest.iter().copied().filter(|&symbol| symbol > m).min().unwrap_or(n);
    if t > m + 1 && (m..t).contains(&x) {
        return if x + 1 == t { m } else { x + 1 };
    }
    let mut class = [&[m], rest].concat();
    let least_at = class.iter().position(|&symbol| symbol == 0).unwrap();
    class.rotate_left(least_at);
    let first_descent = class.windows(2).find(|pair| pair[0] > pair[1]).map(|pair| pair[1]);
    let joins = m + 1 < w && class.iter().all(|&symbol| symbol < w) && first_descent == Some(m);
    if joins && (x == m || x == w) { m + w - x } else { x }
}

#[test]
fn short_windows_follow_the_joining_rule() -> Result<(), OrderError> {
    for (n, window) in (3..=8).flat_map(|n| (1..n - 1).map(move |w| (n, w))) {
        let symbols: Vec<_> = WindowCycle::new(n, window)?.symbols().collect();
        assert!(symbols[..window].iter().copied().eq(0..window));
        for run in symbols.windows(window + 1) {
            assert_eq!(run[window], joining_rule(run[0], &run[1..window], n), "n={n}, {run:?}");
        }
    }
    Ok(())
}

#[test]
fn the_universal_cycle_starts_anywhere_and_locates_each_window() -> Result<(), OrderError> {
    for n in 2..=8 {
        let cycle = UniversalCycle::new(n)?;
        let symbols: Vec<_> = Rotation::new(n)?.iter().map(|row| row.to_indices()[0]).collect();
        let linear = [&symbols[..], &symbols[..n - 2]].concat();
        for (position, window) in linear.windows(n - 1).enumerate() {
            assert_eq!(cycle.locate(window)?, position.into());
        }
        for start in (0..symbols.len()).step_by(symbols.len() / 9 + 1) {
            let rest = &symbols[start..];
            assert!(cycle.symbols_from(start)?.eq(rest.iter().copied()));
            let (mut bytes, mut buffer, mut all) = (cycle.bytes_from(start)?, [0; 777], Vec::new());
            while let len @ 1.. = bytes.fill(&mut buffer)? {
                all.extend(buffer[..len].iter().map(|&byte| usize::from(byte)));
            }
            assert_eq!(all, rest);
        }
        assert!(
            cycle.symbols_from(cycle.count()).is_err() && cycle.bytes_from(cycle.count()).is_err()
        );
    }
    let cycle = UniversalCycle::new(4)?;
    for wrong in [&[0, 1][..], &[0, 1, 2, 3], &[0, 0, 1], &[0, 1, 4], &[usize::MAX, 1, 2]] {
        assert!(cycle.locate(wrong).is_err());
    }
    assert!(UniversalCycle::new(1).is_err() && UniversalCycle::new(257)?.bytes().is_err());
    Ok(())
}

#[test]
fn bulk_symbols_equal_single_ones_for_long_rows() -> Result<(), OrderError> {
    for n in [12, 16, 17, 64, 65, 256] {
        let (cycle, mut buffer) = (UniversalCycle::new(n)?, vec![0; 100_000]);
        let start = Rank::from(123_456_789_u32);
        assert_eq!(cycle.bytes_from(&start)?.fill(&mut buffer)?, buffer.len());
        assert!(
            buffer.iter().map(|&it| usize::from(it)).eq(cycle.symbols_from(start)?.take(100_000))
        );
    }
    Ok(())
}

#[test]
fn the_multiversal_cycle_is_universal_from_each_offset() -> Result<(), OrderError> {
    for n in 2..=6 {
        let cycle = UniversalCycle::new(n)?.multiversal();
        for offset in 0..n {
            let shifted: Vec<_> =
                cycle.clone().skip(offset).chain(cycle.clone().take(offset)).collect();
            assert!(are_all_arrangements(shifted.chunks(n).map(|it| &it[..n - 1]), n, n - 1));
        }
    }
    Ok(())
}

/// The fewest rotations of this length in any Hamilton cycle that goes on from this path.
fn fewest(counted: usize, path: &mut Vec<Vec<usize>>, rows: usize) -> Option<usize> {
    let (n, mut least) = (path[0].len(), Vec::new());
    for len in [n, n - 1] {
        let mut next = path[path.len() - 1].clone();
        next[..len].rotate_left(1);
        if path.len() == rows && next == path[0] {
            least.push(usize::from(len == counted));
        } else if !path.contains(&next) {
            path.push(next);
            least
                .extend(fewest(counted, path, rows).map(|rest| rest + usize::from(len == counted)));
            path.pop();
        }
    }
    least.into_iter().min()
}

#[test]
fn a_search_of_the_smallest_graphs_meets_both_lower_bounds() -> Result<(), OrderError> {
    for (n, rows) in [(2, 2), (3, 6), (4, 24)] {
        let least = |len| fewest(len, &mut vec![(0..n).collect()], rows).map(Rank::from);
        assert_eq!(least(n), Some(Rotation::new(n)?.fewest_full_rotations()));
        assert_eq!(least(n - 1), Some(Rotation::new(n)?.fewest_short_rotations()));
    }
    for n in [0, 1] {
        assert_eq!(Rotation::new(n)?.fewest_short_rotations(), Rank::ZERO);
    }
    Ok(())
}
