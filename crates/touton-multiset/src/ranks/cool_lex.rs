//! Ranks in cool-lex order.
//!
//! Let T be the items in falling order, and move it from first in the listing to last. A row's
//! *place* is its position then. The rows whose last difference from T is the value j at position p
//! stand together as a *run*, and the runs stand by j, then by p. For T = `c b a`:
//!
//! ```text
//! place    0       1        2        3       4        5
//! row      a c b   c a b    b c a    a b c   b a c    c b a
//! j, p     b, 3    b, 3     c, 2     c, 3    c, 3     T
//! ```
//!
//! Within a run, the first p-1 entries go through their own cool-lex listing. So a place is the rows
//! in earlier runs, plus the place of those entries.
//!
//! If M(p) counts the arrangements of the first p items of T, and j has c copies, the run has
//! c·M(p)/p rows. Adding up runs one at a time would be slow. But where T holds one value from after
//! position e to position p, the sum telescopes to c·(M(p) - M(e))/e. So the work for each level is a
//! few long operations for each different value.

use alloc::vec::Vec;

use super::Count;

/// The copies of one value, where they stand in T.
#[derive(Clone, Debug)]
struct Group<C> {
    value: u16,
    /// The items before them, and their own number.
    before: usize,
    copies: usize,
    /// M(before + copies).
    arrangements: C,
    /// The rows whose last difference is the largest value, at one of this group's positions.
    rows_of_largest: C,
}

/// T for the entries that are still to be ranked or unranked. It is kept from call to call, so that
/// its space is reused.
#[derive(Clone, Debug, Default)]
pub(crate) struct Falling<C> {
    groups: Vec<Group<C>>,
    /// How many groups at the start have their two large numbers up to date.
    counted: usize,
}

/// A run: the group of its value, and the group and the position, from 0, of its last difference.
#[derive(Clone, Copy)]
struct Run {
    of_value: usize,
    of_position: usize,
    position: usize,
}

impl<C: Count> Falling<C> {
    /// The rank of a row, which must be an arrangement of these counts.
    pub fn rank(&mut self, counts: &[usize], row: &[u16]) -> C {
        self.reset(counts);
        let Some(mut run) = self.last_difference(row) else { return C::default() };
        // T is first, so a rank is one more than a place.
        let mut rank = C::from(1);
        loop {
            rank += &self.rows_before(run);
            self.enter(run);
            match self.last_difference(&row[..run.position]) {
                Some(inner) => run = inner,
                // The rest is its own T, which is the last of its arrangements.
                None => return (rank + self.arrangements()).less_one(),
            }
        }
    }

    /// Writes the row that has this rank, which must be in range.
    pub fn unrank(&mut self, counts: &[usize], rank: &C, row: &mut [u16]) {
        self.reset(counts);
        let mut len = row.len();
        if *rank > C::default() {
            let mut place = rank.clone().less_one();
            while let Some(run) = self.find_run(&mut place) {
                self.write(run.position + 1, &mut row[..len]);
                row[run.position] = self.groups[run.of_value].value;
                self.enter(run);
                len = run.position;
            }
        }
        self.write(0, &mut row[..len]);
    }

    fn reset(&mut self, counts: &[usize]) {
        self.groups.clear();
        self.counted = 0;
        let mut before = 0;
        for (value, &copies) in counts.iter().enumerate().rev().filter(|(_, copies)| **copies > 0) {
            self.groups.push(Group {
                value: value as u16,
                before,
                copies,
                arrangements: C::default(),
                rows_of_largest: C::default(),
            });
            before += copies;
        }
    }

    /// Writes T from this position on.
    fn write(&self, from: usize, row: &mut [u16]) {
        for group in self.groups.iter().rev().take_while(|it| it.before + it.copies > from) {
            row[group.before.max(from)..group.before + group.copies].fill(group.value);
        }
    }

    fn last_difference(&self, row: &[u16]) -> Option<Run> {
        self.groups.iter().enumerate().rev().find_map(|(of_position, group)| {
            let mut positions = group.before..group.before + group.copies;
            let position = positions.rfind(|&position| row[position] != group.value)?;
            let of_value = self.groups.partition_point(|group| group.value > row[position]);
            Some(Run { of_value, of_position, position })
        })
    }

    /// Becomes the T of the entries before the run's last difference.
    fn enter(&mut self, run: Run) {
        self.groups.truncate(run.of_position + 1);
        let last = &mut self.groups[run.of_position];
        last.copies = run.position + 1 - last.before;
        self.groups[run.of_value].copies -= 1;
        self.groups[run.of_value + 1..].iter_mut().for_each(|group| group.before -= 1);
        if self.groups[run.of_value].copies == 0 {
            self.groups.remove(run.of_value);
        }
        self.counted = self.counted.min(run.of_value);
    }

    /// The number of arrangements of all the items.
    fn arrangements(&mut self) -> C {
        self.count_groups();
        self.groups.last().map_or(1.into(), |last| last.arrangements.clone())
    }

    /// Brings the large numbers of every group up to date.
    fn count_groups(&mut self) {
        for index in self.counted..self.groups.len() {
            if index == 0 {
                self.groups[0].arrangements = 1.into();
                continue;
            }
            let (start, copies) = (self.start_of(index), self.groups[index].copies);
            let arrangements = start.arrangements_with(copies);
            let rows_of_largest = start.runs(self.groups[0].copies, copies, &arrangements);
            self.groups[index] = Group { arrangements, rows_of_largest, ..self.groups[index] };
        }
        self.counted = self.groups.len();
    }

    /// The start of a group other than the first. The group before it must be up to date.
    fn start_of(&self, group: usize) -> Start<'_, C> {
        let arrangements = &self.groups[group - 1].arrangements;
        Start { items: self.groups[group].before, arrangements }
    }

    /// The rows whose last difference is one group's value, given those for the largest value at
    /// the same positions.
    fn rescaled(&self, rows_of_largest: &C, of_value: usize) -> C {
        rows_of_largest.scaled(self.groups[of_value].copies, self.groups[0].copies)
    }

    /// The first run has the second least value, at the first position of the least.
    fn first_run(&self) -> Option<Run> {
        let of_value = self.groups.len().checked_sub(2)?;
        let position = self.groups[of_value + 1].before;
        Some(Run { of_value, of_position: of_value + 1, position })
    }

    fn rows_before(&mut self, run: Run) -> C {
        // Small ranks stay in first runs, and so need no large numbers however long the row is.
        let is_this = |first: Run| first.of_value == run.of_value && first.position == run.position;
        if self.first_run().is_some_and(is_this) {
            return C::default();
        }
        self.count_groups();
        let mut rows = C::default();
        let mut after_value = C::default();
        for smaller in (run.of_value + 1..self.groups.len() - 1).rev() {
            after_value += &self.groups[smaller + 1].rows_of_largest;
            rows += &self.rescaled(&after_value, smaller);
        }
        let passed = &self.groups[run.of_value + 1..run.of_position];
        let passed =
            passed.iter().fold(C::default(), |sum, group| sum + group.rows_of_largest.clone());
        let start = self.start_of(run.of_position);
        let (copies, positions) = (self.groups[run.of_value].copies, run.position - start.items);
        let within = start.runs(copies, positions, &start.arrangements_with(positions));
        rows + self.rescaled(&passed, run.of_value) + within
    }

    /// The run that holds this place, which becomes the place within it. `None` stands for T.
    fn find_run(&mut self, place: &mut C) -> Option<Run> {
        let first = self.first_run()?;
        // It has at least as many rows as g different items have arrangements, and g! ≥ 2^(g-1).
        if place.bits() <= first.of_value as u64 {
            return Some(first);
        }
        self.count_groups();
        let mut after_value = C::default();
        let of_value = (0..self.groups.len() - 1).rev().find(|&group| {
            after_value += &self.groups[group + 1].rows_of_largest;
            !pass_over(place, &self.rescaled(&after_value, group))
        })?;
        let of_position = (of_value + 1..self.groups.len()).find(|&group| {
            !pass_over(place, &self.rescaled(&self.groups[group].rows_of_largest, of_value))
        })?;

        let start = self.start_of(of_position);
        let mut position = start.items;
        let mut rows = start.first_run(self.groups[of_value].copies);
        while pass_over(place, &rows) {
            position += 1;
            rows = rows.scaled(position, position + 1 - start.items);
        }
        Some(Run { of_value, of_position, position })
    }
}

/// The items of T before a group.
struct Start<'a, C> {
    /// Their number, e.
    items: usize,
    /// M(e).
    arrangements: &'a C,
}

impl<C: Count> Start<'_, C> {
    /// M(e + positions), where those positions are the group's.
    fn arrangements_with(&self, positions: usize) -> C {
        match positions {
            1 => self.arrangements.scaled(self.items + 1, 1),
            _ => C::binomial(self.items + positions, positions) * self.arrangements.clone(),
        }
    }

    /// The rows in the run at the group's first position, for a larger value with c copies. That is
    /// c·M(e+1)/(e+1), or c·M(e).
    fn first_run(&self, copies: usize) -> C {
        self.arrangements.scaled(copies, 1)
    }

    /// The rows in the runs at the group's first few positions, given M(e + positions).
    fn runs(&self, copies: usize, positions: usize, arrangements_with: &C) -> C {
        if positions == 1 {
            return self.first_run(copies);
        }
        let mut gained = arrangements_with.clone();
        gained -= self.arrangements;
        gained.scaled(copies, self.items)
    }
}

/// Takes these rows off the place, unless it lies among them, and says whether it did.
fn pass_over<C: Count>(place: &mut C, rows: &C) -> bool {
    let beyond = *place >= *rows;
    if beyond {
        *place -= rows;
    }
    beyond
}
