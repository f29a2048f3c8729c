//! Cool-lex ranks of any items.
//!
//! T is the items in falling order. A row's *place* is one less than its rank, with T last. A *run*
//! is the rows whose last difference from T is one value j at one position p. `mod.rs` shows them.
//!
//! If M(p) counts the arrangements of the first p items of T, and j has c copies, the run at position
//! p has c·M(p)/p rows. Adding up runs one at a time would be slow. But where T holds one value from
//! after position e to position p, the sum telescopes to c·(M(p) - M(e))/e. So the work for each
//! level is a few long operations for each different value.
//!
//! For T = `b b a a`, M(2) is 1 and M(4) is 6. The runs of `b` at positions 3 and 4 have 2·3/3 and
//! 2·6/4 rows, and 2·(6 - 1)/2 = 5 in all. With T itself, that is all six.

use alloc::vec::Vec;

use crate::ranks::Count;

/// The copies of one value, where they stand in T.
#[derive(Clone, Debug)]
struct Group<C> {
    value: u16,
    /// The items before them, and their own number.
    before: usize,
    copies: usize,
    /// M(before + copies), once the groups are counted.
    arrangements: C,
}

impl<C> Group<C> {
    fn end(&self) -> usize {
        self.before + self.copies
    }
}

/// T for the entries that are still to be ranked or unranked. It is kept from call to call, so that
/// its space is reused.
#[derive(Clone, Debug, Default)]
pub(crate) struct Falling<C> {
    groups: Vec<Group<C>>,
    /// Small ranks stay in first runs, and so need no long numbers however long the row is.
    is_counted: bool,
}

/// A run: the group of its value, and the group and the position, from 0, of its last difference.
#[derive(Clone, Copy, PartialEq)]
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
        let mut rank = C::default();
        loop {
            if Some(run) != self.first_run() {
                self.count_groups();
                rank += &self.rows_before_group(run);
                self.cut_after(run);
                rank += &self.rows_before_last_position(run.of_value);
            }
            self.enter(run);
            match self.last_difference(&row[..run.position]) {
                Some(inner) => run = inner,
                // The rest is the last of its arrangements, and a rank is one more than a place.
                None => return rank + self.arrangements(),
            }
        }
    }

    /// Turns T into the row that has this rank, which must be in range.
    pub fn unrank(&mut self, counts: &[usize], rank: &C, row: &mut [u16]) {
        if *rank == C::default() {
            return;
        }
        self.reset(counts);
        let mut place = rank.clone().less_one();
        while let Some(run) = self.find_run(&mut place) {
            // That leaves the entries before the last difference as their own T.
            row[self.groups[run.of_value].end() - 1..=run.position].rotate_left(1);
            self.enter(run);
        }
    }

    fn reset(&mut self, counts: &[usize]) {
        self.groups.clear();
        self.is_counted = false;
        let mut before = 0;
        for (value, &copies) in counts.iter().enumerate().rev().filter(|(_, copies)| **copies > 0) {
            let (value, arrangements) = (value as u16, C::default());
            self.groups.push(Group { value, before, copies, arrangements });
            before += copies;
        }
    }

    fn last_difference(&self, row: &[u16]) -> Option<Run> {
        self.groups.iter().enumerate().rev().find_map(|(of_position, group)| {
            let position = (group.before..group.end()).rfind(|&at| row[at] != group.value)?;
            let of_value = self.groups.partition_point(|group| group.value > row[position]);
            Some(Run { of_value, of_position, position })
        })
    }

    /// The first run has the second least value, at the first position of the least.
    fn first_run(&self) -> Option<Run> {
        let of_value = self.groups.len().checked_sub(2)?;
        let position = self.groups[of_value + 1].before;
        Some(Run { of_value, of_position: of_value + 1, position })
    }

    fn count_groups(&mut self) {
        if core::mem::replace(&mut self.is_counted, true) {
            return;
        }
        let mut arrangements = C::from(1);
        for group in &mut self.groups {
            arrangements = arrangements * C::binomial(group.end(), group.copies);
            group.arrangements = arrangements.clone();
        }
    }

    /// The number of arrangements of all the items.
    fn arrangements(&mut self) -> C {
        self.count_groups();
        self.groups.last().map_or(1.into(), |last| last.arrangements.clone())
    }

    /// Drops the items after the run's last difference.
    fn cut_after(&mut self, run: Run) {
        self.groups.truncate(run.of_position + 1);
        let last = &mut self.groups[run.of_position];
        while last.end() > run.position + 1 {
            if self.is_counted {
                last.arrangements = last.arrangements.scaled(last.copies, last.end());
            }
            last.copies -= 1;
        }
    }

    /// Becomes the T of the entries before the run's last difference.
    fn enter(&mut self, run: Run) {
        self.cut_after(run);
        if self.is_counted {
            let copies = self.groups[run.of_value].copies;
            for group in &mut self.groups[run.of_value..] {
                group.arrangements = group.arrangements.scaled(copies, group.end());
            }
        }
        self.groups[run.of_value].copies -= 1;
        self.groups[run.of_value + 1..].iter_mut().for_each(|group| group.before -= 1);
        if self.groups[run.of_value].copies == 0 {
            self.groups.remove(run.of_value);
        }
    }

    /// The rows whose last difference is in this group, for larger values with so many copies in all.
    fn rows_in(&self, group: usize, copies: usize) -> C {
        self.rows_up_to(self.groups[group].arrangements.clone(), group, copies)
    }

    /// The same for only the group's first positions, given M at the last of those.
    fn rows_up_to(&self, mut arrangements: C, group: usize, copies: usize) -> C {
        arrangements -= &self.groups[group - 1].arrangements;
        arrangements.scaled(copies, self.groups[group].before)
    }

    /// The rows in the runs of smaller values, and in those of the run's own value in earlier groups.
    fn rows_before_group(&self, run: Run) -> C {
        let own = &self.groups[run.of_value];
        let mut rows = C::default();
        for group in run.of_value + 1..self.groups.len() {
            let smaller_items = self.groups[group].before - own.end();
            let own_items = if group < run.of_position { own.copies } else { 0 };
            rows += &self.rows_in(group, smaller_items + own_items);
        }
        rows
    }

    /// The rows in one value's runs in the last group, but for that at its last position.
    fn rows_before_last_position(&self, of_value: usize) -> C {
        let group = self.groups.len() - 1;
        let last = &self.groups[group];
        let arrangements = last.arrangements.scaled(last.copies, last.end());
        self.rows_up_to(arrangements, group, self.groups[of_value].copies)
    }

    /// The run that holds this place, which becomes the place within it. `None` stands for T.
    fn find_run(&mut self, place: &mut C) -> Option<Run> {
        let first = self.first_run()?;
        // It has at least as many rows as g different items have arrangements, and g! ≥ 2^(g-1).
        if place.bits() <= first.of_value as u64 {
            return Some(first);
        }
        self.count_groups();
        let mut rows_of_value = C::default();
        let of_value = (0..self.groups.len() - 1).rev().find(|&group| {
            // A value has runs wherever the next smaller one has, and at that one's own positions.
            let (copies, smaller) = (self.groups[group].copies, self.groups[group + 1].copies);
            rows_of_value = rows_of_value.scaled(copies, smaller) + self.rows_in(group + 1, copies);
            !pass_over(place, &rows_of_value)
        })?;
        let copies = self.groups[of_value].copies;
        let of_position = (of_value + 1..self.groups.len())
            .find(|&group| !pass_over(place, &self.rows_in(group, copies)))?;

        // Going from the group's end drops each item only once over all the levels.
        let mut run = Run { of_value, of_position, position: self.groups[of_position].end() - 1 };
        loop {
            self.cut_after(run);
            if pass_over(place, &self.rows_before_last_position(of_value)) {
                return Some(run);
            }
            run.position -= 1;
        }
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
