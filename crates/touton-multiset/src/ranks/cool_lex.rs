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
//! in earlier runs, plus the place of those entries. Ranking and unranking go down those levels.
//!
//! If M(p) counts the arrangements of the first p items of T, and j has c copies, the run at position
//! p has c·M(p)/p rows. Adding up runs one at a time would be slow. But where T holds one value from
//! after position e to position p, the sum telescopes to c·(M(p) - M(e))/e. So the work for each
//! level is a few long operations for each different value.
//!
//! For T = `b b a a`, M(2) is 1 and M(4) is 6. The runs of `b` at positions 3 and 4 have 2·3/3 and
//! 2·6/4 rows, and 2·(6 - 1)/2 = 5 in all. With T itself, that is all six.
//!
//! M at the end of each group of equal values is kept from level to level. With thousands of values,
//! those numbers would fill gigabytes. So then only every few groups keep theirs, as checkpoints, and
//! the others are worked out from the nearest checkpoint before them.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::count::Count;

/// The most memory that the stored values of M may take.
const MOST_STORED_BYTES: usize = 64 << 20;

/// The copies of one value, where they stand in T.
#[derive(Clone, Debug)]
struct Group<C> {
    value: u16,
    /// The items before them, and their own number.
    before: usize,
    copies: usize,
    /// M(before + copies), once the groups are counted, if this group is a checkpoint.
    arrangements: Option<C>,
}

impl<C> Group<C> {
    fn end(&self) -> usize {
        self.before + self.copies
    }
}

impl<C: Count> Group<C> {
    /// Updates M for the loss of one item, from this group or an earlier one, that has so many copies.
    fn lose_one_of(&mut self, copies: usize) {
        let items = self.end();
        if let Some(arrangements) = &mut self.arrangements {
            *arrangements = arrangements.scaled(copies, items);
        }
    }
}

/// T for the entries that are still to be ranked or unranked. It is kept from call to call, so that
/// its space is reused.
#[derive(Clone, Debug)]
pub(crate) struct CoolLexRanker<C> {
    groups: Vec<Group<C>>,
    /// Small ranks stay in first runs, and so need no long numbers however long the row is.
    is_counted: bool,
    pub most_bytes: usize,
}

impl<C> Default for CoolLexRanker<C> {
    fn default() -> Self {
        Self { groups: Vec::new(), is_counted: false, most_bytes: MOST_STORED_BYTES }
    }
}

/// A run: the group of its value, and the group and the position, from 0, of its last difference.
#[derive(Clone, Copy, PartialEq)]
struct ValueRun {
    of_value: usize,
    of_position: usize,
    position: usize,
}

impl<C: Count> CoolLexRanker<C> {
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
    pub fn unrank(&mut self, counts: &[usize], rank: C, row: &mut [u16]) {
        if rank == C::default() {
            return;
        }
        self.reset(counts);
        let mut place = rank - C::from(1);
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
            self.groups.push(Group { value: value as u16, before, copies, arrangements: None });
            before += copies;
        }
    }

    fn last_difference(&self, row: &[u16]) -> Option<ValueRun> {
        self.groups.iter().enumerate().rev().find_map(|(of_position, group)| {
            let position = (group.before..group.end()).rfind(|&at| row[at] != group.value)?;
            let of_value = self.groups.partition_point(|group| group.value > row[position]);
            Some(ValueRun { of_value, of_position, position })
        })
    }

    /// The first run has the second least value, at the first position of the least.
    fn first_run(&self) -> Option<ValueRun> {
        let of_value = self.groups.len().checked_sub(2)?;
        let position = self.groups[of_value + 1].before;
        Some(ValueRun { of_value, of_position: of_value + 1, position })
    }

    fn count_groups(&mut self) {
        if core::mem::replace(&mut self.is_counted, true) {
            return;
        }
        // No M is above values^items.
        let (values, items) = (self.groups.len(), self.groups.last().map_or(0, Group::end));
        let bytes_each = (items * values.next_power_of_two().ilog2() as usize).div_ceil(8);
        let spacing = values.div_ceil((self.most_bytes / bytes_each.max(1)).max(1));
        let mut arrangements = C::from(1);
        for (index, group) in self.groups.iter_mut().enumerate() {
            arrangements = arrangements * C::binomial(group.end(), group.copies);
            group.arrangements =
                (spacing == 1 || index % spacing == 0).then(|| arrangements.clone());
        }
    }

    /// M at the end of a group. The groups must be counted.
    #[inline]
    fn arrangements_through(&self, group: usize) -> Cow<'_, C> {
        match &self.groups[group].arrangements {
            Some(stored) => Cow::Borrowed(stored),
            None => Cow::Owned(self.arrangements_from_checkpoint(group)),
        }
    }

    #[cold]
    fn arrangements_from_checkpoint(&self, group: usize) -> C {
        let mut factor = C::from(1);
        for earlier in self.groups[..=group].iter().rev() {
            match &earlier.arrangements {
                Some(stored) => return factor * stored.clone(),
                None => factor = factor * C::binomial(earlier.end(), earlier.copies),
            }
        }
        factor
    }

    /// The number of arrangements of all the items.
    fn arrangements(&mut self) -> C {
        self.count_groups();
        let last = self.groups.len().checked_sub(1);
        last.map_or(1.into(), |last| self.arrangements_through(last).into_owned())
    }

    /// Drops the items after the run's last difference.
    fn cut_after(&mut self, run: ValueRun) {
        self.groups.truncate(run.of_position + 1);
        let last = &mut self.groups[run.of_position];
        while last.end() > run.position + 1 {
            last.lose_one_of(last.copies);
            last.copies -= 1;
        }
    }

    /// Becomes the T of the entries before the run's last difference.
    fn enter(&mut self, run: ValueRun) {
        self.cut_after(run);
        if self.is_counted {
            let copies = self.groups[run.of_value].copies;
            for group in &mut self.groups[run.of_value..] {
                group.lose_one_of(copies);
            }
        }
        self.groups[run.of_value].copies -= 1;
        self.groups[run.of_value + 1..].iter_mut().for_each(|group| group.before -= 1);
        if self.groups[run.of_value].copies == 0 {
            // An empty group has the M of the one before it, which can take over as a checkpoint.
            let stored = self.groups.remove(run.of_value).arrangements;
            if let Some(before) = run.of_value.checked_sub(1).filter(|_| stored.is_some()) {
                self.groups[before].arrangements = stored;
            }
        }
    }

    /// The rows whose last difference is in this group, for larger values with so many copies in all.
    fn rows_in(&self, group: usize, copies: usize) -> C {
        self.rows_up_to(self.arrangements_through(group).into_owned(), group, copies)
    }

    /// The same for only the group's first positions, given M at the last of those.
    fn rows_up_to(&self, mut arrangements: C, group: usize, copies: usize) -> C {
        arrangements -= &self.arrangements_through(group - 1);
        arrangements.scaled(copies, self.groups[group].before)
    }

    /// The rows in the runs of smaller values, and in those of the run's own value in earlier groups.
    fn rows_before_group(&self, run: ValueRun) -> C {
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
        let arrangements = self.arrangements_through(group).scaled(last.copies, last.end());
        self.rows_up_to(arrangements, group, self.groups[of_value].copies)
    }

    /// The run that holds this place, which becomes the place within it. `None` stands for T.
    fn find_run(&mut self, place: &mut C) -> Option<ValueRun> {
        let first = self.first_run()?;
        // It has at least as many rows as g different items have arrangements, and g! ≥ 2^(g-1).
        if place.clone().into().bits() <= first.of_value as u64 {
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
        let mut run =
            ValueRun { of_value, of_position, position: self.groups[of_position].end() - 1 };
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
