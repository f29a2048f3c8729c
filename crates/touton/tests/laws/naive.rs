//! Each order by its definition, sharing no code with the library.

use std::collections::HashSet;

use itertools::Itertools;
use touton::prelude::*;

/// Each element with its colour.
pub type Row = Vec<(usize, usize)>;

type Legal = Box<dyn Fn(&Row) -> Vec<Move>>;

pub struct Listing {
    pub k: usize,
    /// The colours that one element takes.
    pub sides: usize,
    pub rows: Vec<Row>,
    /// The moves that the order may make from a row, in the greedy algorithm's priority.
    pub legal: Legal,
    pub cyclic: bool,
}

pub fn row(perm: &Perm) -> Row {
    perm.entries().collect()
}

pub fn after(row: &Row, step: Move, k: usize) -> Row {
    let mut row = row.clone();
    let mut reverse = |first: usize, last: usize, turn: usize| {
        row[first..=last].reverse();
        row[first..=last].iter_mut().for_each(|entry| entry.1 = (entry.1 + turn) % k);
    };
    match step {
        Move::Flip(flip) => reverse(0, flip.len() - 1, flip.spin()),
        Move::Twist(twist) => reverse(twist.first(), twist.last(), 1),
        Move::Reverse(run) => reverse(run.first(), run.last(), 0),
        Move::Swap(swap) => row.swap(swap.first(), swap.last()),
        Move::Rotate(rotate) => row[..rotate.len()].rotate_left(1),
        Move::SwapReverse(both) => {
            return after(&after(&row, both.swap().into(), k), both.reverse().into(), k);
        }
        _ => panic!("{step} has no definition here"),
    }
    row
}

fn identity(n: usize) -> Row {
    (0..n).map(|index| (index, 0)).collect()
}

fn greedy(first: Row, k: usize, legal: impl Fn(&Row) -> Vec<Move> + 'static) -> Listing {
    let mut seen = HashSet::from([first.clone()]);
    let next = |row: &Row| {
        legal(row)
            .into_iter()
            .map(|step| after(row, step, k))
            .find(|next| seen.insert(next.clone()))
    };
    let rows = std::iter::successors(Some(first), next).collect();
    Listing { k, sides: k, rows, legal: Box::new(legal), cyclic: true }
}

fn always(moves: impl Iterator<Item: Into<Move>>) -> Legal {
    let moves: Vec<Move> = moves.map(Into::into).collect();
    Box::new(move |_| moves.clone())
}

pub fn min_flip(n: usize, k: usize, spin: usize) -> Listing {
    greedy(identity(n), k, always((1..=n).map(|len| Flip::with_spin(len, spin))))
}

pub fn component(n: usize, k: usize, spin: usize) -> Listing {
    let flips = always((1..=n).map(|len| Flip::with_spin(len, spin)));
    let sides = (1..=k).find(|flips| (flips * spin).is_multiple_of(k)).unwrap();
    Listing { sides, ..greedy(row(&crate::scrambled(n, k).unwrap()), k, flips) }
}

pub fn max_flip(n: usize, k: usize) -> Listing {
    greedy(identity(n), k, always((1..=n).rev().map(Flip::new)))
}

/// Each element's position, largest element first.
fn largest_first(row: &Row) -> impl Iterator<Item = usize> {
    (0..row.len()).sorted_by_key(|&at| row[at].0).rev()
}

/// The left position of each pair of neighbours, those with the larger elements first.
fn pairs(row: &Row) -> impl Iterator<Item = usize> {
    let lefts = largest_first(row).flat_map(|at| [at.wrapping_sub(1), at]);
    lefts.filter(|&left| left < row.len() - 1)
}

pub fn plain_changes(n: usize) -> Listing {
    greedy(identity(n), 1, |row| pairs(row).map(|left| Swap::new(left, left + 1).into()).collect())
}

pub fn twisted(n: usize) -> Listing {
    greedy(identity(n), 2, |row| {
        let alone = largest_first(row).map(|at| Twist::new(at, at));
        pairs(row).map(|left| Twist::new(left, left + 1)).chain(alone).map(Move::from).collect()
    })
}

pub fn corbett(n: usize) -> Listing {
    greedy(identity(n), 1, always((2..=n).rev().interleave(2..=n).map(Rotate::new)))
}

pub fn rotation(n: usize) -> Listing {
    let bits = (2..n).fold(vec![0, 0], |bits, m| {
        bits.iter().flat_map(|bit| [vec![0, 0], vec![1; m - 2], vec![1 - bit]].concat()).collect()
    });
    let mut rows = vec![identity(n).into_iter().rev().collect()];
    for bit in bits.iter().take((1..=n).product::<usize>() - 1) {
        rows.push(after(rows.last().unwrap(), Rotate::new(n - bit).into(), 1));
    }
    let legal = always([n, n.saturating_sub(1)].into_iter().map(Rotate::new));
    Listing { k: 1, sides: 1, rows, legal, cyclic: true }
}

/// `at` maps a position, counted from the end that changes fastest, to one from the left.
fn sorted(n: usize, at: impl Fn(usize) -> usize) -> Listing {
    let all = identity(n).into_iter().permutations(n);
    let rows = all.sorted_by_key(|row| (0..n).rev().map(|i| row[at(i)]).collect_vec()).collect();
    let moves = (0..n).array_combinations().map(|[partner, pivot]| {
        SwapReverse::new(
            Swap::new(at(partner), at(pivot)),
            touton::Reverse::new(at(0), at(pivot - 1)),
        )
    });
    Listing { k: 1, sides: 1, rows, legal: always(moves), cyclic: false }
}

pub fn lex(n: usize) -> Listing {
    sorted(n, |at| n - 1 - at)
}

pub fn colex(n: usize) -> Listing {
    sorted(n, |at| at)
}

impl Listing {
    /// The listing that makes the same moves from the scrambled row.
    pub fn restarted(self) -> Self {
        let mut rows = vec![row(&crate::scrambled(self.rows[0].len(), self.k).unwrap())];
        for pair in self.rows.windows(2) {
            let leads = |&step: &Move| after(&pair[0], step, self.k) == pair[1];
            let step = (self.legal)(&pair[0]).into_iter().find(leads).unwrap();
            rows.push(after(rows.last().unwrap(), step, self.k));
        }
        Self { rows, ..self }
    }
}
