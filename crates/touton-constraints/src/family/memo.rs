//! A table of the steps that have been asked about, for Gray codes, which rank millions of rows. With
//! it a rank takes one look-up for each entry, whatever the family's own steps and counts cost.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashTable;
use touton_order::author::count_smaller_before;

use super::{Family, hash_of};

/// The table starts again when it has this many steps, which take 16 MiB.
const MOST_STEPS: usize = 1 << 20;

/// The state of a prefix that no row has, and that of the empty one.
const DEAD: u32 = 0;
const START: u32 = 1;
/// Where the steps of a state lead until they are worked out.
const UNKNOWN: u32 = u32::MAX;

pub(super) struct StepMemo<S> {
    /// Each state, with the length of its prefixes.
    states: Vec<(S, usize)>,
    numbers: HashTable<u32>,
    /// By state and then entry: the next state, and the rows that go on with a smaller entry.
    steps: Vec<(u32, u64)>,
}

impl<S: Clone + Eq + core::hash::Hash> StepMemo<S> {
    pub fn new() -> Self {
        Self { states: Vec::new(), numbers: HashTable::new(), steps: Vec::new() }
    }

    /// The rank of some entries, if they are a row. They must be in range and, in a relative family, a
    /// permutation.
    #[inline]
    pub fn find(
        &mut self,
        family: &impl Family<State = S>,
        completions: impl Fn(&S, usize) -> u64,
        row: &[usize],
    ) -> Option<u64> {
        let values = family.value_count();
        if self.steps.is_empty() || self.steps.len() > MOST_STEPS {
            let steps = [vec![(DEAD, 0); values], vec![(UNKNOWN, 0); values]].concat();
            *self = Self { states: vec![(family.start(), 0); 2], steps, ..Self::new() };
        }
        // A dead prefix goes on to the end, because a branch on it would be mispredicted.
        let (mut state, mut rank) = (START, 0);
        let mut follow = |entry: usize| {
            let at = state as usize * values + entry;
            if self.steps[at].0 == UNKNOWN {
                self.work_out(family, &completions, state as usize);
            }
            (state, rank) = (self.steps[at].0, rank + self.steps[at].1);
        };
        match family.is_relative() {
            true => {
                count_smaller_before(row.iter().copied(), |_, value, used| follow(value - used))
            }
            false => row.iter().copied().for_each(follow),
        }
        (state != DEAD).then_some(rank)
    }

    #[cold]
    fn work_out(
        &mut self,
        family: &impl Family<State = S>,
        completions: &impl Fn(&S, usize) -> u64,
        number: usize,
    ) {
        let Self { states, numbers, steps } = self;
        let ((state, len), values, mut before) = (states[number].clone(), family.value_count(), 0);
        steps[number * values..][..values].fill((DEAD, 0));
        family.find_step(&state, len, |entry, next| {
            let (rows, key) = (completions(&next, len + 1), (next, len + 1));
            let is_it = |&it: &u32| states[it as usize] == key;
            let slot = numbers.entry(hash_of(&key), is_it, |&it| hash_of(&states[it as usize]));
            let to = *slot.or_insert(states.len() as u32).get();
            if to as usize == states.len() {
                states.push(key);
                steps.resize(states.len() * values, (UNKNOWN, 0));
            }
            (steps[number * values + entry], before) = ((to, before), before + rows);
            None::<()>
        });
    }
}
