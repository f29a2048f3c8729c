//! The permutations whose cycles all have certain lengths.
//!
//! A prefix closes some cycles and leaves open paths, each from an unused value to an unfilled
//! position. The prefix 2 1 4 of a permutation of five, counted from 0, closes (1) and leaves the
//! paths 0 → 2 → 4 and 3. The next entry either closes the path that ends at its position, or joins
//! that path to another. So the number of completions depends only on the lengths of the paths, here
//! 3 and 1, and is tabulated for every multiset of lengths that can arise.

use alloc::vec;
use alloc::vec::Vec;

use smallvec::{SmallVec, smallvec};
use touton_order::limits::Limits;
use touton_order::{OrderError, Rank};

use crate::Family;
use crate::steps::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Path {
    end: u8,
    start: u8,
    len: u16,
}

/// The open paths of more than one element, by their ends.
type State = SmallVec<[Path; 8]>;

/// The number of open paths of each length, from 1, with no zeros at the end.
type Lengths = SmallVec<[u16; 12]>;

pub(super) struct Cycles {
    n: usize,
    /// By length, from 0 to n.
    is_allowed: Vec<bool>,
    /// A length that behaves as each length does, or `None` if a path so long can never be closed.
    reduced: Vec<Option<u16>>,
    /// If only one cycle through all the elements is allowed, lengths need not be told apart.
    is_one_cycle: bool,
    completions: HashMap<Lengths, Rank>,
}

impl Cycles {
    /// It has no formula until it is [`tabulated`](Self::tabulated).
    pub fn new(is_allowed: &[bool]) -> Self {
        let n = is_allowed.len() - 1;
        let is_one_cycle = (1..=n).all(|len| is_allowed[len] == (len == n));
        // If the allowed lengths repeat from some point on, as the odd ones do, so do those of paths.
        let is_repeat =
            |&(from, to): &(usize, usize)| is_allowed[from..].starts_with(&is_allowed[to..]);
        let pairs = (2..=n).flat_map(|to| (1..to).map(move |from| (from, to)));
        let (from, to) = pairs.into_iter().find(is_repeat).unwrap_or((n, n + 1));
        let reduce = |len: usize| {
            let same = if len < to { len } else { from + (len - from) % (to - from) };
            let can_close = is_allowed[same.min(from)..].contains(&true);
            can_close.then_some(if is_one_cycle { 1 } else { same as u16 })
        };
        let (reduced, completions) = ((0..=n).map(reduce).collect(), HashMap::default());
        Self { n, is_allowed: is_allowed.into(), reduced, is_one_cycle, completions }
    }

    pub fn tabulated(mut self, limits: Limits<'_>) -> Result<Self, OrderError> {
        // Joining paths reaches every partition of n into lengths that stand for themselves, so
        // those are enough to refuse a hopeless table at once.
        let mut partitions = vec![0.0; self.n + 1];
        partitions[0] = 1.0;
        for len in (1..=self.n).filter(|&len| self.reduced[len] == Some(len as u16)) {
            (len..=self.n).for_each(|sum| partitions[sum] += partitions[sum - len]);
        }
        limits.check_memory((partitions[self.n] * size_of::<(Lengths, Rank)>() as f64) as u64)?;
        let start = self.lengths(&State::new(), 0);
        self.tabulate(start, &limits, &mut 0)?;
        Ok(self)
    }

    /// The count for some lengths. It stores that, and those of all the lengths that they lead to.
    fn tabulate(
        &mut self,
        lengths: Lengths,
        limits: &Limits<'_>,
        bytes: &mut u64,
    ) -> Result<Rank, OrderError> {
        if let Some(count) = self.completions.get(&lengths) {
            return Ok(count.clone());
        }
        limits.check()?;
        let paths: usize = lengths.iter().map(|&count| usize::from(count)).sum();
        let present = |lengths: &Lengths| {
            let lens = (1..=lengths.len()).filter(|len| lengths[len - 1] > 0);
            lens.collect::<SmallVec<[usize; 8]>>()
        };
        // Any path may be the next to grow, and all give the same count.
        let mut count = Rank::from(u8::from(paths == 0));
        for len in present(&lengths) {
            let others = changed(lengths.clone(), len, -1);
            count = Rank::ZERO;
            if self.closes(len, paths) {
                count += self.tabulate(others.clone(), limits, bytes)?;
            }
            for other in present(&others) {
                let Some(joined) = self.reduced[len + other] else { continue };
                let next = changed(changed(others.clone(), other, -1), joined.into(), 1);
                count += self.tabulate(next, limits, bytes)? * others[other - 1];
            }
        }
        // A table that grows holds its old slots and twice as many new ones.
        *bytes += count.bits() / 8 + 2 * lengths.capacity() as u64 + 64;
        let slots = 3 * self.completions.capacity() * size_of::<(Lengths, Rank)>();
        limits.check_memory(*bytes + slots as u64)?;
        self.completions.insert(lengths, count.clone());
        Ok(count)
    }

    /// Whether a path may become a cycle, when this many are open.
    fn closes(&self, len: usize, paths: usize) -> bool {
        if self.is_one_cycle { paths == 1 } else { self.is_allowed[len] }
    }

    fn lengths(&self, state: &State, position: usize) -> Lengths {
        let singles = changed(smallvec![], 1, (self.n - position - state.len()) as i16);
        state.iter().fold(singles, |lengths, path| changed(lengths, path.len.into(), 1))
    }
}

#[inline]
fn changed(mut lengths: Lengths, len: usize, by: i16) -> Lengths {
    if lengths.len() < len {
        lengths.resize(len, 0);
    }
    lengths[len - 1] = lengths[len - 1].wrapping_add_signed(by);
    while lengths.last() == Some(&0) {
        lengths.pop();
    }
    lengths
}

impl Family for Cycles {
    type State = State;

    fn width(&self) -> usize {
        self.n
    }

    fn value_count(&self) -> usize {
        self.n
    }

    fn start(&self) -> State {
        State::new()
    }

    fn step(&self, state: &State, position: usize, entry: usize) -> Option<State> {
        // If every length is allowed, it stands in an intersection only to fill a place.
        if self.reduced.get(2) == Some(&Some(1)) && self.is_allowed[1] && !self.is_one_cycle {
            return Some(State::new());
        }
        let single = |at: usize| Path { end: at as u8, start: at as u8, len: 1 };
        let (own, others) = match state.split_first() {
            Some((&first, others)) if usize::from(first.end) == position => (first, others),
            _ => (single(position), &state[..]),
        };
        if usize::from(own.start) == entry {
            return self
                .closes(own.len.into(), self.n - position)
                .then(|| State::from_slice(others));
        }
        let other = match others.iter().find(|it| [it.start, it.end].contains(&(entry as u8))) {
            Some(&path) if usize::from(path.start) == entry => path,
            None if entry > position => single(entry),
            _ => return None,
        };
        let len = self.reduced[usize::from(own.len + other.len)]?;
        let (mut next, joined) =
            (State::from_slice(others), Path { start: own.start, len, ..other });
        match next.binary_search_by_key(&joined.end, |path| path.end) {
            Ok(at) => next[at] = joined,
            Err(at) => next.insert(at, joined),
        }
        Some(next)
    }

    fn completions(&self, state: &State, len: usize) -> Option<Rank> {
        self.completions.get(&self.lengths(state, len)).cloned()
    }

    fn heap_bytes(state: &State) -> usize {
        if state.spilled() { state.capacity() * size_of::<Path>() } else { 0 }
    }
}

/// The number of such permutations, by the length of the cycle that holds the last element.
pub(super) fn count(is_allowed: &[bool]) -> Rank {
    let mut counts = vec![Rank::from(1_u8)];
    for n in 1..is_allowed.len() {
        let (mut sum, mut cycles) = (Rank::ZERO, Rank::from(1_u8));
        for len in 1..=n {
            if is_allowed[len] {
                sum += &cycles * &counts[n - len];
            }
            cycles *= n - len;
        }
        counts.push(sum);
    }
    counts.pop().expect("there is a count for 0")
}
