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

impl<A: Family, B: Family> Family for Both<A, B> {
    /// The set of used values stays empty unless just one of the families is relative, or they
    /// differ in their values.
    type State = (A::State, B::State, ByteSet);

    fn width(&self) -> usize {
        self.0.width().max(self.1.width())
    }

    fn value_count(&self) -> usize {
        self.0.value_count().min(self.1.value_count())
    }

    fn start(&self) -> Self::State {
        (self.0.start(), self.1.start(), ByteSet::EMPTY)
    }

    fn step(
        &self,
        (a, b, used): &Self::State,
        position: usize,
        entry: usize,
    ) -> Option<Self::State> {
        let (mut entries, mut used) = ((entry, entry), *used);
        if self.0.width() != self.1.width() {
            return None;
        }
        if !self.is_relative() && (self.0.is_relative() || self.1.is_relative()) {
            entries = (entry_for(&self.0, &used, entry)?, entry_for(&self.1, &used, entry)?);
            used.insert(entry);
        }
        Some((self.0.step(a, position, entries.0)?, self.1.step(b, position, entries.1)?, used))
    }

    fn is_relative(&self) -> bool {
        self.0.is_relative() && self.1.is_relative() && self.0.value_count() == self.1.value_count()
    }

    fn heap_bytes((a, b, _): &Self::State) -> usize {
        A::heap_bytes(a) + B::heap_bytes(b)
    }
}
