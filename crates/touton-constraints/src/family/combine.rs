//! Families that are made from others.

use touton_order::rules::ByteSet;

use super::Family;

/// The intersection of two families, which [`Family::and`] makes. It is empty unless their rows are
/// equally long.
#[derive(Clone, Debug)]
pub struct Both<A, B>(pub(super) A, pub(super) B);

/// The entry that a family is told for a value, when these are the values that have been used.
#[inline]
pub(super) fn entry_for(family: &impl Family, used: &ByteSet, value: usize) -> Option<usize> {
    match family.is_relative() {
        _ if value >= family.value_count() => None,
        true => (!used.contains(value)).then(|| value - used.count_below(value)),
        false => Some(value),
    }
}

impl<A: Family, B: Family> Both<A, B> {
    fn entry_for(
        &self,
        part: &impl Family,
        state: &PairState<A, B>,
        entry: usize,
    ) -> Option<usize> {
        if self.is_relative() { Some(entry) } else { entry_for(part, &state.2, entry) }
    }

    /// The state after a step that the first family has taken.
    fn paired(
        &self,
        first: A::State,
        state: &PairState<A, B>,
        position: usize,
        entry: usize,
    ) -> Option<PairState<A, B>> {
        let entry_of_second = self.entry_for(&self.1, state, entry);
        let entry_of_second = entry_of_second.filter(|_| self.0.width() == self.1.width())?;
        let (second, mut used) = (self.1.step(&state.1, position, entry_of_second)?, state.2);
        if !self.is_relative() && (self.0.is_relative() || self.1.is_relative()) {
            used.insert(entry);
        }
        Some((first, second, used))
    }
}

/// The set of used values stays empty unless just one of the families is relative, or they differ in
/// their values.
type PairState<A, B> = (<A as Family>::State, <B as Family>::State, ByteSet);

impl<A: Family, B: Family> Family for Both<A, B> {
    type State = PairState<A, B>;

    fn width(&self) -> usize {
        self.0.width().max(self.1.width())
    }

    fn value_count(&self) -> usize {
        self.0.value_count().min(self.1.value_count())
    }

    fn start(&self) -> Self::State {
        (self.0.start(), self.1.start(), ByteSet::EMPTY)
    }

    fn step(&self, state: &Self::State, position: usize, entry: usize) -> Option<Self::State> {
        let first = self.0.step(&state.0, position, self.entry_for(&self.0, state, entry)?)?;
        self.paired(first, state, position, entry)
    }

    fn find_step<T>(
        &self,
        state: &Self::State,
        position: usize,
        mut visit: impl FnMut(usize, Self::State) -> Option<T>,
    ) -> Option<T> {
        self.0.find_step(&state.0, position, |mut entry, first| {
            if self.0.is_relative() && !self.is_relative() {
                entry = (0..256).filter(|&value| !state.2.contains(value)).nth(entry)?;
            }
            visit(entry, self.paired(first, state, position, entry)?)
        })
    }

    fn is_relative(&self) -> bool {
        self.0.is_relative() && self.1.is_relative() && self.0.value_count() == self.1.value_count()
    }

    fn heap_bytes((a, b, _): &Self::State) -> usize {
        A::heap_bytes(a) + B::heap_bytes(b)
    }
}
