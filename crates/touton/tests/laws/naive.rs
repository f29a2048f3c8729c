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
        Move::Shift(shift) => row[..shift.len()].rotate_right(1),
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

/// Heap's algorithm as it is usually given, by recursion.
pub fn heap(n: usize) -> Listing {
    fn list(row: &mut Row, len: usize, rows: &mut Vec<Row>) {
        if len <= 1 {
            return rows.push(row.clone());
        }
        for round in 0..len - 1 {
            list(row, len - 1, rows);
            row.swap(if len % 2 == 1 { 0 } else { round }, len - 1);
        }
        list(row, len - 1, rows);
    }
    let mut rows = Vec::new();
    list(&mut identity(n), n, &mut rows);
    let legal = always((0..n).array_combinations().map(|[one, other]| Swap::new(one, other)));
    Listing { k: 1, sides: 1, rows, legal, cyclic: false }
}

/// For each value that is left, the rows that start with it.
pub fn multiset(counts: &[usize]) -> Vec<Vec<usize>> {
    let starting_with = |value: usize| {
        let mut rest = counts.to_vec();
        rest[value] -= 1;
        multiset(&rest).into_iter().map(move |row| [vec![value], row].concat())
    };
    let rows = counts.iter().positions(|&count| count > 0).flat_map(starting_with).collect_vec();
    if rows.is_empty() { vec![Vec::new()] } else { rows }
}

/// The length of the shift that leaves a row.
pub fn cool_lex_shift(row: &[usize]) -> usize {
    let falling = 1 + row.iter().tuple_windows().take_while(|(left, right)| left >= right).count();
    match row.get(falling + 1) {
        _ if falling >= row.len() => row.len(),
        Some(&second) if second <= row[falling - 1] => falling + 2,
        _ => falling + 1,
    }
}

pub fn cool_lex_successor(row: &[usize]) -> Vec<usize> {
    let (mut next, len) = (row.to_vec(), cool_lex_shift(row));
    next[..len].rotate_right(len.min(1));
    next
}

pub fn cool_lex(counts: &[usize]) -> Vec<Vec<usize>> {
    let all = multiset(counts);
    let first = all[all.len() - 1].clone();
    let next = |row: &Vec<usize>| Some(cool_lex_successor(row)).filter(|next| *next != first);
    let rows = std::iter::successors(Some(first.clone()), next).collect_vec();
    assert!(rows.iter().sorted().eq(&all), "the rule must reach every row");
    rows
}

/// The next row in sorted order: raise the last entry that can rise, and put the least that may
/// follow after it. `free` gives the values that may come after a prefix, in rising order.
pub fn sorted_successor(row: &[usize], free: impl Fn(&[usize]) -> Vec<usize>) -> Vec<usize> {
    let raised = |at: usize| Some((at, free(&row[..at]).into_iter().find(|&it| it > row[at])?));
    let (at, value) = (0..row.len()).rev().find_map(raised).unwrap();
    let mut next = [&row[..at], &[value]].concat();
    while next.len() < row.len() {
        next.push(free(&next)[0]);
    }
    next
}

/// The values of which a prefix has not used every copy.
pub fn left_over(counts: &[usize], prefix: &[usize]) -> Vec<usize> {
    let mut left = counts.to_vec();
    prefix.iter().for_each(|&value| left[value] -= 1);
    left.iter().positions(|&count| count > 0).collect()
}

pub fn factorial(n: usize) -> Rank {
    (1..=n).fold(1_u8.into(), |product, factor| product * factor)
}

pub fn multinomial(counts: &[usize]) -> Rank {
    let divide = |rows: Rank, &count| rows.checked_div_rem(factorial(count)).unwrap().0;
    counts.iter().fold(factorial(counts.iter().sum()), divide)
}
