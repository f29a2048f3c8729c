//! A table of the steps that have been asked about, for Gray codes, which rank millions of rows. With
//! it a rank takes one look-up for each entry, whatever the family's own steps and counts cost.

use alloc::vec;
use alloc::vec::Vec;

use touton_order::author::count_smaller_before;

use crate::steps::{Counted, HashMap, Shape};

/// The table starts again when it has this many steps, which take 16 MiB.
const MOST_STEPS: usize = 1 << 20;

/// The state of a prefix that no row has, and that of the empty one.
const DEAD: u32 = 0;
const START: u32 = 1;
/// Where the steps of a state lead until they are worked out.
const UNKNOWN: u32 = u32::MAX;

pub(super) struct StepMemo<F: Counted> {
    /// Each state, with the length of its prefixes.
    states: Vec<(F::Node, usize)>,
    numbers: HashMap<(F::Node, usize), u32>,
    /// By state and then entry: the next state, and the rows that go on with a smaller entry.
    steps: Vec<(u32, u64)>,
}

impl<F: Counted> StepMemo<F> {
    pub fn new() -> Self {
        Self { states: Vec::new(), numbers: HashMap::default(), steps: Vec::new() }
    }

    /// The rank of some entries, if they are a row. They must be in range and, in a relative family, a
    /// permutation.
    #[inline]
    pub fn find(&mut self, graph: &F, shape: Shape, row: &[usize]) -> Option<u64> {
        if self.steps.is_empty() || self.steps.len() > MOST_STEPS {
            let steps = [DEAD, UNKNOWN].map(|to| vec![(to, 0); shape.values]).concat();
            *self = Self { states: vec![(graph.root(), 0); 2], steps, ..Self::new() };
        }
        // A dead prefix goes on to the end, because a branch on it would be mispredicted.
        let (mut state, mut rank) = (START, 0);
        let mut follow = |entry: usize| {
            let at = state as usize * shape.values + entry;
            if self.steps[at].0 == UNKNOWN {
                self.work_out(graph, shape.values, state as usize);
            }
            (state, rank) = (self.steps[at].0, rank + self.steps[at].1);
        };
        match shape.is_relative {
            true => count_smaller_before(row.iter().copied(), |_, it, used| follow(it - used)),
            false => row.iter().copied().for_each(follow),
        }
        (state != DEAD).then_some(rank)
    }

    #[cold]
    fn work_out(&mut self, graph: &F, values: usize, number: usize) {
        let ((state, len), mut before) = (self.states[number].clone(), 0);
        self.steps[number * values..][..values].fill((DEAD, 0));
        graph.find_edge(&state, len, |entry, next| {
            let rows = graph.paths_from(&next, len + 1).to_u64().expect("the count fits");
            let to = *self.numbers.entry((next, len + 1)).or_insert_with_key(|new| {
                self.states.push(new.clone());
                self.steps.resize(self.states.len() * values, (UNKNOWN, 0));
                self.states.len() as u32 - 1
            });
            (self.steps[number * values + entry], before) = ((to, before), before + rows);
            None::<()>
        });
    }
}
