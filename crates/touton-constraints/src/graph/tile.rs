//! Many states at once, so that a pass over a layer can use vector instructions.
//!
//! A state is the set or multiset of elements that a prefix has used. A dense graph divides the elements
//! into a low and a high half, and numbers a state's part of each with a *code*. It sorts the states of
//! one size, a *layer*, by high code and then by low code. A *tile*, as in loop tiling, is some
//! consecutive states that have the same high code. With the low half {a, b} and the high half {c, d}:
//!
//! ```text
//! the tile    adding d      adding a      adding b
//! {a, c}      {a, c, d}     no edge       {a, b, c}
//! {b, c}      {b, c, d}     {a, b, c}     no edge
//! ```
//!
//! Adding an element of the high half leaves the low codes as they are, so it takes the whole tile to
//! consecutive states. Such edges are *shared*, and a pass reads their targets as one slice. The edges
//! of the low half *vary*, and must be followed state by state. A state also has a *slot* for each entry
//! that could have come last. Here the slot of c is shared, and the second slot varies between a and b.
//!
//! In a sparse graph, each state is a tile by itself, and all its edges and slots are shared.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::dense::{Code, Dense, DenseLayer, HIGH, LOW, bits};
use super::{Edge, GraphCursor, StateGraph, Storage};

/// The most states in a tile. A value for each of them and each entry then fits the nearest cache.
pub const TILE_LEN: usize = 128;

/// Some consecutive states of a layer. The methods number them from 0.
///
/// Its edges include some that break a constraint. Each of those leads to a state that its own tile
/// reports as dead, meaning that no row passes through it.
#[derive(Debug)]
pub struct Tile<'a> {
    /// Its states, as the layer numbers them.
    pub states: Range<usize>,
    /// Whether all its states are dead. It then has no edges and no slots.
    pub is_dead: bool,
    /// The shared edges of its first state. Those of the next state lead to the next state, unless
    /// they lead to the last layer, which has only one.
    pub shared_edges: &'a [Edge],
    /// The entries of the first slots, which are the same in all its states.
    pub shared_slots: &'a [u8],
    varying: Option<Varying<'a>>,
}

#[derive(Debug)]
struct Varying<'a> {
    dense: &'a Dense,
    layer: &'a DenseLayer,
    high: Code,
    /// The most varying slots that one of the states has.
    slots: usize,
    /// The low codes of the states, as a range of `Dense::lows`.
    lows: Range<usize>,
    /// The first state of the next layer that has this high code, unless that is the last layer.
    first_target: Option<u32>,
}

/// The edges and slots that belong to each low code, which is named by its index in `Dense::lows`.
#[derive(Debug, Default)]
pub(super) struct LowTables {
    edges: Vec<LowEntry>,
    /// The entry in each varying slot, by slot and then by low code. Missing slots hold 0.
    slots: Vec<Vec<u8>>,
}

/// The edges that add one entry of the low half.
#[derive(Debug)]
struct LowEntry {
    entry: u8,
    /// The bit of its element.
    bit: usize,
    /// They are sorted by the low code that they leave.
    edges: Vec<LowEdge>,
    /// Where those of each low code start, and then their number.
    firsts: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct LowEdge {
    from: u32,
    /// The rank of the low code that it leads to.
    to: u32,
    /// Its slot among the varying ones.
    slot: u8,
}

impl LowTables {
    /// The most memory for one low code and one entry of the low half.
    pub const BYTES_PER_CELL: usize = size_of::<LowEdge>() + size_of::<u32>() + 1;

    pub fn new(dense: &Dense) -> Self {
        let codes = || dense.lows.iter().map(|&low| (low, dense.codes[LOW][low as usize]));
        let mut edges = Vec::new();
        for (bit, colour) in
            bits(dense.low_bits).flat_map(|bit| (0..dense.colours).map(move |it| (bit, it)))
        {
            let digit = &dense.digits[bit];
            let entry = dense.edge(digit, colour, 0, 0).entry;
            let mut table = LowEntry { entry, bit, edges: Vec::new(), firsts: vec![0] };
            for (from, (low, code)) in (0..).zip(codes()) {
                if code.exhausted >> bit & 1 == 0 {
                    let to = dense.low_ranks[(low + digit.strides[LOW]) as usize];
                    let slot = dense.edge(digit, colour, code.used, to).slot;
                    table.edges.push(LowEdge { from, to, slot });
                }
                table.firsts.push(table.edges.len() as u32);
            }
            edges.push(table);
        }
        let mut slots = vec![vec![0; dense.lows.len()]; edges.len()];
        for (index, (_, code)) in codes().enumerate() {
            let mut slots = slots.iter_mut();
            dense.for_each_entry(code.used, |entry| {
                slots.next().into_iter().for_each(|slot| slot[index] = entry)
            });
        }
        Self { edges, slots }
    }
}

impl StateGraph {
    /// The longest tile that these states start with. They must not be in the last layer.
    #[inline(always)]
    pub fn tile<'a>(
        &'a self,
        cursor: &'a mut GraphCursor,
        layer: usize,
        states: Range<usize>,
    ) -> Tile<'a> {
        match &self.storage {
            Storage::Dense(dense) => dense.tile(cursor, layer, states),
            Storage::Sparse(sparse) => Tile {
                states: states.start..states.start + 1,
                is_dead: false,
                shared_edges: sparse.edges(layer, states.start),
                shared_slots: sparse.slot_entries(layer, states.start),
                varying: None,
            },
        }
    }

    /// For each low code that [`Tile::low_codes`] can name, the copies of each element that it uses.
    pub fn low_codes(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, i32)>> {
        let dense = match &self.storage {
            Storage::Dense(dense) => Some(dense),
            Storage::Sparse(_) => None,
        };
        dense.into_iter().flat_map(|dense| {
            dense.lows.iter().map(|&low| low as usize).map(move |low| {
                let digits = bits(dense.codes[LOW][low].used).map(|bit| &dense.digits[bit]);
                digits.map(move |digit| (digit.element.into(), digit.copies([low, 0])))
            })
        })
    }
}

impl Dense {
    #[inline(always)]
    fn tile<'a>(
        &'a self,
        cursor: &'a mut GraphCursor,
        layer: usize,
        states: Range<usize>,
    ) -> Tile<'a> {
        let [low, high] = self.halves(cursor, layer, states.start);
        let (next, layer) = (self.layers.get(layer + 1), &self.layers[layer]);
        let end = states.end.min(states.start + TILE_LEN);
        let states = states.start..end.min(layer.first_states[high + 1] as usize);
        let code = self.codes[HIGH][high];
        if layer.is_dead(Code { exhausted: code.exhausted | self.low_bits, ..code }) {
            return Tile {
                states,
                is_dead: true,
                shared_edges: &[],
                shared_slots: &[],
                varying: None,
            };
        }

        let rank = self.low_ranks[low];
        cursor.edges.clear();
        for digit in
            bits(layer.allowed & !self.low_bits & !code.exhausted).map(|bit| &self.digits[bit])
        {
            let to =
                next.map_or(0, |it| it.first_states[high + digit.strides[HIGH] as usize] + rank);
            cursor
                .edges
                .extend((0..self.colours).map(|colour| self.edge(digit, colour, code.used, to)));
        }
        cursor.slots.clear();
        self.for_each_entry(code.used, |entry| cursor.slots.push(entry));

        let low_size = self.codes[LOW][low].size;
        let first_low = self.first_lows[low_size] + rank as usize;
        let varying = Varying {
            dense: self,
            layer,
            high: code,
            slots: low_size * self.colours,
            lows: first_low..first_low + states.len(),
            first_target: next.map(|next| next.first_states[high]),
        };
        let (shared_edges, shared_slots) = (&cursor.edges[..], &cursor.slots[..]);
        Tile { states, is_dead: false, shared_edges, shared_slots, varying: Some(varying) }
    }
}

impl Tile<'_> {
    /// Where the low codes of its states stand among [`StateGraph::low_codes`], if it has any.
    #[inline(always)]
    pub fn low_codes(&self) -> Option<Range<usize>> {
        self.varying.as_ref().map(|varying| varying.lows.clone())
    }

    /// Each entry that a varying edge may add, with the states that have such an edge and their edges.
    #[inline(always)]
    pub fn varying_edges(&self) -> impl Iterator<Item = (u8, impl Iterator<Item = (usize, Edge)>)> {
        let (entries, allowed, lows, first_target) = match &self.varying {
            Some(it) => {
                (&it.dense.low_tables.edges[..], it.layer.allowed, it.lows.clone(), it.first_target)
            }
            None => Default::default(),
        };
        // The last layer has only the state 0.
        let (first_target, mask) = first_target.map_or((0, 0), |first| (first, u32::MAX));
        let (Range { start, end }, first_slot) = (lows, self.shared_slots.len() as u8);
        let entries = entries.iter().filter(move |entry| allowed >> entry.bit & 1 == 1);
        entries.map(move |&LowEntry { entry, ref edges, ref firsts, .. }| {
            let edge = move |&LowEdge { from, to, slot }| {
                let edge = Edge { to: first_target + (to & mask), entry, slot: first_slot + slot };
                (from as usize - start, edge)
            };
            (entry, edges[firsts[start] as usize..firsts[end] as usize].iter().map(edge))
        })
    }

    /// The entries that a varying slot can hold.
    #[inline(always)]
    pub fn varying_slot_entries(&self) -> impl Iterator<Item = u8> {
        let with_slots = self.varying.as_ref().filter(|varying| varying.slots > 0);
        with_slots.map_or(&[][..], |it| &it.dense.low_tables.edges).iter().map(|it| it.entry)
    }

    /// For each slot after the shared ones, its entry in each state. That has no meaning in a state
    /// with fewer slots.
    #[inline(always)]
    pub fn varying_slots(&self) -> impl Iterator<Item = &[u8]> {
        self.varying.iter().flat_map(|Varying { dense, slots, lows, .. }| {
            dense.low_tables.slots.iter().take(*slots).map(|entries| &entries[lows.clone()])
        })
    }

    /// Calls `visit` with each dead state of a tile that is not dead as a whole.
    #[inline(always)]
    pub fn for_each_dead_state(&self, mut visit: impl FnMut(usize)) {
        let Some(Varying { dense, layer, high, ref lows, .. }) = self.varying else { return };
        let constrained = dense.with_predecessors | high.predecessors | layer.due | !layer.released;
        if constrained & dense.low_bits == 0 {
            return;
        }
        for (state, &low) in dense.lows[lows.clone()].iter().enumerate() {
            if layer.is_dead(high.with(&dense.codes[LOW][low as usize])) {
                visit(state);
            }
        }
    }
}
