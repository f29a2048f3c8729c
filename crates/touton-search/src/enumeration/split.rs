//! The splits of a pool, and the splits that make up a run of rows in lex order.

use alloc::vec;
use alloc::vec::Vec;

use touton_constraints::graph::Draw;

use super::pool::Pool;
use crate::rows::{Ends, Selection};

/// The rows made of any row of `left`, then the pivot if there is one, then any row of `right`.
#[derive(Debug)]
pub(crate) struct Split {
    pub left: Pool,
    /// Rising rows are split at their middle entry: less goes on its left, and more on its right.
    pub pivot: Option<u8>,
    pub right: Pool,
}

/// The splits of a pool that has rows. Each of its rows is in exactly one of them.
pub(crate) struct Splits {
    pool: Pool,
    left_places: usize,
    next: Option<Cut>,
}

/// What tells one split of a pool from the others.
enum Cut {
    /// How many of each element go on the left.
    Taken(Vec<usize>),
    /// The place of the pivot in the stock.
    Pivot(usize),
    /// The sides do not constrain each other, so there is one split.
    Only,
}

impl Splits {
    pub fn new(pool: Pool) -> Self {
        let left_places = pool.left_places();
        let first = match pool.draw {
            Draw::AnyOrder => {
                let mut taken = vec![0; pool.stock.len()];
                take_earliest(&pool, &mut taken, 0, left_places);
                Cut::Taken(taken)
            }
            Draw::Rising if pool.places > 1 => Cut::Pivot(left_places),
            Draw::Rising | Draw::WithReplacement => Cut::Only,
        };
        Self { pool, left_places, next: Some(first) }
    }
}

impl Iterator for Splits {
    type Item = Split;

    fn next(&mut self) -> Option<Split> {
        let Self { ref pool, left_places, .. } = *self;
        let right_places = pool.places - left_places;
        let counts = || pool.stock.iter().map(|stock| stock.count);
        Some(match self.next.take()? {
            Cut::Only => {
                let left = pool.with(left_places, counts());
                Split { left, pivot: None, right: pool.with(right_places, counts()) }
            }
            Cut::Pivot(at) => {
                let pivot = pool.stock[at].element as u8;
                if at + right_places < pool.stock.len() {
                    self.next = Some(Cut::Pivot(at + 1));
                }
                let left = pool.with(left_places, counts().take(at));
                let right = Pool { places: right_places - 1, ..pool.after(pivot) };
                Split { left, pivot: Some(pivot), right }
            }
            Cut::Taken(mut taken) => {
                let left = pool.with(left_places, taken.iter().copied());
                let rest = counts().zip(&taken).map(|(count, taken)| count - taken);
                let right = pool.with(right_places, rest);
                if take_next(pool, &mut taken) {
                    self.next = Some(Cut::Taken(taken));
                }
                Split { left, pivot: None, right }
            }
        })
    }
}

/// Takes `items` items from the elements at `from` and after, as early as the stock allows.
fn take_earliest(pool: &Pool, taken: &mut [usize], from: usize, mut items: usize) {
    for (taken, stock) in taken.iter_mut().zip(&pool.stock).skip(from) {
        *taken = items.min(stock.count);
        items -= *taken;
    }
}

/// Steps to the next choice of as many items, or returns false after the last. The last item that
/// has room after it moves on, and the later ones close up behind it.
fn take_next(pool: &Pool, taken: &mut [usize]) -> bool {
    let (mut later_items, mut later_stock) = (0, 0);
    for at in (0..taken.len()).rev() {
        if taken[at] > 0 && later_items < later_stock {
            taken[at] -= 1;
            take_earliest(pool, taken, at + 1, later_items + 1);
            return true;
        }
        later_items += taken[at];
        later_stock += pool.stock[at].count;
    }
    false
}

/// The rows of a split, each after the same prefix. It is what a thread takes at a time.
pub(crate) struct Job {
    pub prefix: Vec<u8>,
    pub split: Split,
}

/// A prefix whose longer prefixes are being gone through.
struct OpenPrefix {
    rest: Pool,
    /// Whether it is a prefix of the run's first row, so that some rows under it may come too soon.
    on_first: bool,
    on_last: bool,
    /// The entries still to be put after it, falling.
    untried: Vec<u8>,
}

/// The jobs that hold each row of a pool, or of a run of it, once.
///
/// A *part* is a prefix with every way to finish it. The rows from 0231 to 2013 are the parts 0231,
/// 03··, 1··· and 2013. A part whose splits are too large is cut by its next entry in the same way.
pub(crate) fn jobs(
    pool: Pool,
    selection: &Selection,
    fits: impl Fn(&Pool) -> bool,
) -> impl Iterator<Item = Job> {
    let ends = if let Selection::Between(ends) = selection { Some(ends.clone()) } else { None };
    let (on_first, on_last) = (ends.is_some(), ends.is_some());
    let Ends { first, last } = ends.unwrap_or(Ends { first: Vec::new(), last: Vec::new() });
    let root = OpenPrefix { rest: pool, on_first, on_last, untried: Vec::new() };
    let mut unseen = Some(root).filter(|root| !root.rest.is_empty());
    let (mut path, mut prefix) = (Vec::<OpenPrefix>::new(), Vec::new());

    let parts = core::iter::from_fn(move || {
        loop {
            if let Some(mut node) = unseen.take() {
                let is_inside = !node.on_first && !node.on_last;
                if node.rest.places == 0 || is_inside && fits(&node.rest) {
                    return Some((prefix.clone(), node.rest));
                }
                let least = if node.on_first { first[prefix.len()] } else { u8::MIN };
                let most = if node.on_last { last[prefix.len()] } else { u8::MAX };
                node.untried.extend(node.rest.choices().filter(|it| (least..=most).contains(it)));
                node.untried.reverse();
                path.push(node);
            }
            let depth = path.len().checked_sub(1)?;
            let parent = &mut path[depth];
            let Some(entry) = parent.untried.pop() else {
                path.pop();
                continue;
            };
            prefix.truncate(depth);
            prefix.push(entry);
            unseen = Some(OpenPrefix {
                rest: parent.rest.after(entry),
                on_first: parent.on_first && entry == first[depth],
                on_last: parent.on_last && entry == last[depth],
                untried: Vec::new(),
            });
        }
    });
    parts.flat_map(|(prefix, rest)| {
        Splits::new(rest).map(move |split| Job { prefix: prefix.clone(), split })
    })
}
