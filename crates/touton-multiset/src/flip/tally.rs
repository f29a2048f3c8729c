//! The multisets that the recursion goes through, and the rows of them that it asks about.

use core::iter::repeat_n;

use smallvec::SmallVec;

pub(super) type FlipRow = SmallVec<[u16; 32]>;

/// Each value that has a copy, in rising order, with its number of copies.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tally {
    pub counts: SmallVec<[(u16, u16); 16]>,
    pub len: usize,
}

impl Tally {
    pub fn of(counts: &[usize]) -> Self {
        let present = (0..).zip(counts).filter(|&(_, &count)| count > 0);
        let counts_of = present.map(|(value, &count): (usize, _)| (value as u16, count as u16));
        Self { counts: counts_of.collect(), len: counts.iter().sum() }
    }

    /// The number of smaller values.
    pub fn index(&self, value: u16) -> usize {
        self.counts.partition_point(|&(other, _)| other < value)
    }

    pub fn take(&mut self, value: u16) {
        let at = self.index(value);
        self.len -= 1;
        self.counts[at].1 -= 1;
        if self.counts[at].1 == 0 {
            self.counts.remove(at);
        }
    }

    pub fn put_back(&mut self, value: u16) {
        let at = self.index(value);
        self.len += 1;
        match self.counts.get_mut(at).filter(|(other, _)| *other == value) {
            Some((_, count)) => *count += 1,
            None => self.counts.insert(at, (value, 1)),
        }
    }

    /// The values that are left when some entries are set aside, with their copies.
    pub fn without<const N: usize>(
        &self,
        used: [u16; N],
    ) -> impl DoubleEndedIterator<Item = (u16, usize)> + Clone {
        let left = move |&(value, count): &(u16, u16)| {
            (value, usize::from(count) - used.iter().filter(|&&it| it == value).count())
        };
        self.counts.iter().map(left).filter(|&(_, count)| count > 0)
    }

    /// One commonest value, and the number of minority entries.
    pub fn majority(&self) -> (u16, usize) {
        let (value, count) = self.without([]).max_by_key(|&(_, count)| count).unwrap_or_default();
        (value, self.len - count)
    }

    /// Whether it has at most so many arrangements, which must be fewer than 7!.
    pub fn has_rows_up_to(&self, most: usize) -> bool {
        self.counts.len() < 7 && {
            let (commonest, minority) = self.majority();
            let copies = self.without([]).filter(|it| it.0 != commonest).flat_map(|it| 1..=it.1);
            let grown = |rows: usize, (len, copy)| Some(rows * len / copy).filter(|&it| it <= most);
            (self.len - minority + 1..).zip(copies).try_fold(1, grown).is_some()
        }
    }

    /// Whether it is solved by search, and not by splitting it into blocks.
    pub fn is_small(&self) -> bool {
        let has_few_rows = || self.len <= 8 && self.has_rows_up_to(60);
        self.len <= 5 || (self.counts.len() <= 3 && (self.majority().1 <= 2 || has_few_rows()))
    }
}

/// A row whose entries rise or fall, apart from the first two and the last. Every path in the
/// recursion starts and ends at such a row, so each level of it needs only O(1) memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct End {
    pub front: [u16; 2],
    pub last: u16,
    pub is_rising: bool,
}

impl End {
    /// The sorted row and its reversal, of at least three entries.
    pub fn sorted_and_reversed(items: &Tally) -> [Self; 2] {
        let row = FlipRow::from_iter(
            items.without([]).flat_map(|(it, count)| repeat_n(it, count.min(2))),
        );
        let [least, second, .., next_to_last, greatest] = row[..] else {
            unreachable!("it has 13 rows")
        };
        let sorted = Self { front: [least, second], last: greatest, is_rising: true };
        [sorted, Self { front: [greatest, next_to_last], last: least, is_rising: false }]
    }

    pub fn middle(self, items: &Tally) -> impl DoubleEndedIterator<Item = (u16, usize)> {
        items.without([self.front[0], self.front[1], self.last])
    }

    pub fn without_last(self, items: &Tally) -> Self {
        let mut middle = self.middle(items);
        let last = if self.is_rising { middle.next_back() } else { middle.next() };
        Self { last: last.expect("a large multiset has six entries").0, ..self }
    }

    pub fn row(self, items: &Tally) -> FlipRow {
        let mut row = FlipRow::from_slice(&self.front);
        self.middle(items).for_each(|(value, count)| row.extend(repeat_n(value, count)));
        if !self.is_rising {
            row[2..].reverse();
        }
        row.push(self.last);
        row
    }
}
