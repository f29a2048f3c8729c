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

use touton_order::rules::Edge;

use super::dense::{Code, Dense, DenseLayer, HIGH, LOW, bits};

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
    tables: &'a LowTables,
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
#[derive(Debug)]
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
    pub fn new(dense: &Dense) -> Self {
        let codes = || dense.lows.iter().map(|&low| (low, dense.codes[LOW][low as usize]));
        let mut edges = Vec::new();
        let colours = |bit| (0..dense.colours).map(move |colour| (bit, colour));
        for (bit, colour) in bits(dense.low_bits).flat_map(colours) {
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

    /// The tile that starts at the state with these codes. It is given room for its edges and slots.
    #[inline(always)]
    pub fn tile<'a>(
        &'a self,
        dense: &'a Dense,
        [low, high]: [usize; 2],
        layer: usize,
        states: Range<usize>,
        (edges, slots): (&'a mut Vec<Edge>, &'a mut Vec<u8>),
    ) -> Tile<'a> {
        let (next, layer) = (dense.layers.get(layer + 1), &dense.layers[layer]);
        let end = states.end.min(states.start + TILE_LEN);
        let states = states.start..end.min(layer.first_states[high + 1] as usize);
        let (code, rank) = (dense.codes[HIGH][high], dense.low_ranks[low]);
        if layer.is_dead(Code { exhausted: code.exhausted | dense.low_bits, ..code }) {
            return Tile { is_dead: true, ..Tile::uniform(states, &[], &[]) };
        }

        edges.clear();
        for bit in bits(layer.allowed & !dense.low_bits & !code.exhausted) {
            let digit = &dense.digits[bit];
            let to =
                next.map_or(0, |it| it.first_states[high + digit.strides[HIGH] as usize] + rank);
            edges.extend((0..dense.colours).map(|colour| dense.edge(digit, colour, code.used, to)));
        }
        slots.clear();
        dense.for_each_entry(code.used, |entry| slots.push(entry));

        let low_size = dense.codes[LOW][low].size;
        let first_low = dense.first_lows[low_size] + rank as usize;
        let varying = Varying {
            dense,
            tables: self,
            layer,
            high: code,
            slots: low_size * dense.colours,
            lows: first_low..first_low + states.len(),
            first_target: next.map(|next| next.first_states[high]),
        };
        Tile { varying: Some(varying), ..Tile::uniform(states, edges, slots) }
    }
}

impl<'a> Tile<'a> {
    /// A tile in which nothing varies.
    #[inline(always)]
    pub(super) fn uniform(states: Range<usize>, edges: &'a [Edge], slots: &'a [u8]) -> Self {
        Self { states, is_dead: false, shared_edges: edges, shared_slots: slots, varying: None }
    }

    /// Where the low codes of its states stand among [`low_codes`](super::StateGraph::low_codes), if it has any.
    #[inline(always)]
    pub fn low_codes(&self) -> Option<Range<usize>> {
        self.varying.as_ref().map(|varying| varying.lows.clone())
    }

    /// Each entry that a varying edge may add, with the states that have such an edge and their edges.
    #[inline(always)]
    pub fn varying_edges(&self) -> impl Iterator<Item = (u8, impl Iterator<Item = (usize, Edge)>)> {
        let (entries, allowed, lows, first_target) = match &self.varying {
            Some(it) => (&it.tables.edges[..], it.layer.allowed, it.lows.clone(), it.first_target),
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
        with_slots.map_or(&[][..], |it| &it.tables.edges).iter().map(|it| it.entry)
    }

    /// For each slot after the shared ones, its entry in each state. That has no meaning in a state
    /// with fewer slots.
    #[inline(always)]
    pub fn varying_slots(&self) -> impl Iterator<Item = &[u8]> {
        self.varying.iter().flat_map(|Varying { tables, slots, lows, .. }| {
            tables.slots.iter().take(*slots).map(|entries| &entries[lows.clone()])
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
