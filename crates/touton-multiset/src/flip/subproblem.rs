//! Hamilton paths with both ends given, and which pairs of ends have one.

use super::tally::{End, FlipRow, Tally};

/// The three pairs that have no path for no simple reason, with their values named in the order in
/// which they first appear.
const SPORADIC_PAIRS: [[[u16; 6]; 2]; 3] = [
    [[0, 1, 0, 0, 0, 1], [1, 0, 0, 0, 0, 1]],
    [[0, 1, 1, 0, 0, 0], [1, 1, 0, 0, 0, 0]],
    [[0, 1, 0, 0, 0, 2], [1, 0, 0, 0, 0, 2]],
];

/// The task of going by flips from one arrangement of a multiset to another, through all the rest.
/// The multiset has more than 12 arrangements, and at least two minority entries.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Subproblem {
    pub items: Tally,
    pub ends: [End; 2],
}

impl Subproblem {
    /// Whether the construction joins the two ends of a small one.
    pub fn is_joinable(&self) -> bool {
        let (items, [start, end]) = (&self.items, self.ends);
        let is_same_way = start.is_rising == end.is_rising || start.middle(items).count() == 1;
        let is_same_row = is_same_way && (start.front, start.last) == (end.front, end.last);
        !is_same_row && !self.is_exception(start, end) && !self.is_exception(end, start)
    }

    fn is_exception(&self, one: End, other: End) -> bool {
        // The row `0…0xy` has only two neighbours, `yx0…0` and `x0…0y`. A path from one to the other
        // cannot pass through it and also visit the other rows.
        let (commonest, minority) = self.items.majority();
        let is_around = minority == 2 && !one.front.contains(&commonest);
        let is_sporadic = || {
            let pair = named_by_first_appearance([one, other].map(|it| it.row(&self.items)));
            SPORADIC_PAIRS.iter().any(|it| it[0] == *pair[0] && it[1] == *pair[1])
        };
        (is_around && one.front == [other.last, other.front[0]])
            || (self.items.len == 6 && is_sporadic())
    }

    /// The same task with its values renamed to 0, 1, 2 and so on, which the same flips solve.
    pub fn canonical(&self) -> Self {
        let name = |value| self.items.index(value) as u16;
        let ends = self.ends.map(|it| End { front: it.front.map(name), last: name(it.last), ..it });
        let counts = (0..).zip(&self.items.counts).map(|(name, &(_, count))| (name, count));
        Self { items: Tally { counts: counts.collect(), len: self.items.len }, ends }
    }
}

pub(super) fn named_by_first_appearance(rows: [FlipRow; 2]) -> [FlipRow; 2] {
    let mut values = FlipRow::new();
    rows[0].iter().for_each(|it| values.extend((!values.contains(it)).then_some(*it)));
    rows.map(|row| {
        row.iter().map(|value| values.iter().take_while(|&it| it != value).count() as u16).collect()
    })
}
