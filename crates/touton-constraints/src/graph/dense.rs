//! States numbered by arithmetic, so that nothing is stored for each.
//!
//! A sub-multiset is a number in mixed radix, with a digit for each element; with distinct elements
//! it is a bit set. The elements are divided into a low and a high half, so that a state is a pair of
//! *codes*, and every question about it is two look-ups in tables of about √states entries.
//!
//! Within a layer, states are sorted by their high code and then by their low code. With the low
//! half {a, b} and the high half {c, d}, layer 2 is:
//!
//! ```text
//! high code           {}      {c}        {d}        {c,d}
//! its first state     0       1          3          5
//! low codes           {a,b}   {a}  {b}   {a}  {b}   {}
//! their ranks         0       0    1     0    1     0
//! ```
//!
//! A low code's rank counts the smaller codes of the same size. So {b, d} is state 3 + 1.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use touton_order::rules::{Draw, Edge, Rules};

/// The most codes in a half. Past it, the tables would be as large as a sparse graph.
const MOST_CODES: f64 = (1 << 22) as f64;

/// The most memory that the tiles need for one low code and one entry of the low half.
const BYTES_PER_LOW_CELL: f64 = 17.0;

pub(super) const LOW: usize = 0;
pub(super) const HIGH: usize = 1;

/// The sizes of a dense graph.
#[derive(Clone, Debug)]
pub(super) struct DenseShape {
    /// The half that each element is in.
    halves: Vec<usize>,
    /// The number of codes in each half.
    pub codes: [f64; 2],
    /// The number of states in each layer but the last.
    pub states: Vec<f64>,
    /// The low codes of those states, times the entries of the low half.
    low_cells: f64,
}

impl DenseShape {
    /// `None` if the states cannot be numbered in this way.
    pub fn of(rules: &Rules) -> Option<Self> {
        let mut elements: Vec<_> = rules.start().elements().iter().collect();
        if rules.draw != Draw::AnyOrder || rules.has_automaton() || elements.len() > 64 {
            return None;
        }
        let radix = |element: usize| (rules.counts[element] + 1) as f64;
        let all_codes: f64 = elements.iter().map(|&element| radix(element)).product();
        // There is a table of layers by high codes, so the commonest elements go in the low half.
        // The most constrained go in the high half, where they rule out whole tiles.
        let with_precedence = rules.with_precedence();
        elements.sort_by_cached_key(|&it| {
            (Reverse(rules.counts[it]), with_precedence.contains(it), rules.forbidden_positions(it))
        });
        let (mut halves, mut codes) = (vec![LOW; rules.counts.len()], [1.0; 2]);
        for &element in &elements {
            halves[element] = if codes[LOW] * codes[LOW] < all_codes { LOW } else { HIGH };
            codes[halves[element]] *= radix(element);
        }
        if codes[LOW].max(codes[HIGH]) > MOST_CODES {
            return None;
        }
        let states = layer_sizes(rules, &elements);
        elements.retain(|&element| halves[element] == LOW);
        let low_entries = (elements.len() * rules.colours) as f64;
        let low_cells = layer_sizes(rules, &elements).iter().sum::<f64>() * low_entries;
        let can_be_numbered = states.iter().all(|&states| states < f64::from(u32::MAX));
        can_be_numbered.then_some(Self { halves, codes, states, low_cells })
    }

    pub fn bytes(&self) -> f64 {
        let tables = (self.codes[LOW] + self.codes[HIGH]) * (size_of::<Code>() + 8) as f64;
        let layers = self.states.len() as f64 * (4.0 * self.codes[HIGH] + 64.0);
        tables + layers + self.low_cells * BYTES_PER_LOW_CELL
    }
}

/// The number of sub-multisets of these elements of each size below the width. Those are the
/// coefficients of the product of 1 + x + … + x^count.
fn layer_sizes(rules: &Rules, elements: &[usize]) -> Vec<f64> {
    let mut states = vec![0.0; rules.width];
    states.iter_mut().take(1).for_each(|first| *first = 1.0);
    for &element in elements {
        (1..rules.width).for_each(|layer| states[layer] += states[layer - 1]);
        let radix = rules.counts[element] + 1;
        (radix..rules.width).rev().for_each(|layer| states[layer] -= states[layer - radix]);
    }
    states
}

/// An element that has copies. Sets of them are bit masks, in which element i of these is bit i.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Digit {
    pub element: u8,
    radix: u32,
    /// What one more copy adds to each half's code. One of the two is 0.
    pub strides: [u32; 2],
    /// The elements whose slots come before its own. Those of the high half come first.
    earlier_slots: u64,
    predecessors: u64,
}

impl Digit {
    /// The copies of it that are used by the state with these low and high codes.
    #[inline(always)]
    pub fn copies(&self, codes: [usize; 2]) -> i32 {
        let half = if self.strides[LOW] == 0 { HIGH } else { LOW };
        (codes[half] as u32 / self.strides[half] % self.radix) as i32
    }
}

/// What is known of a state, or of one half of it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Code {
    /// The copies that it has used.
    pub size: usize,
    /// The elements of which it has used a copy.
    pub used: u64,
    /// The elements of which it has used every copy.
    pub exhausted: u64,
    /// The predecessors of the used elements.
    pub predecessors: u64,
}

impl Code {
    /// The state that has these two halves.
    #[inline(always)]
    pub fn with(&self, other: &Self) -> Self {
        Self {
            size: self.size + other.size,
            used: self.used | other.used,
            exhausted: self.exhausted | other.exhausted,
            predecessors: self.predecessors | other.predecessors,
        }
    }
}

#[derive(Debug)]
pub(super) struct DenseLayer {
    /// The first state with each high code, and then the number of states.
    pub first_states: Vec<u32>,
    /// The elements that may come next.
    pub allowed: u64,
    /// No row passes through a state that has used an element outside of this set.
    pub released: u64,
    /// Nor through one that has not exhausted these.
    pub due: u64,
}

impl DenseLayer {
    /// Whether the constraints rule out a state of this layer.
    #[inline(always)]
    pub fn is_dead(&self, Code { used, exhausted, predecessors, .. }: Code) -> bool {
        (predecessors | self.due) & !exhausted != 0 || used & !self.released != 0
    }
}

#[derive(Debug)]
pub(super) struct Dense {
    /// The digits, and then padding, so that a bit's number needs no check of its bounds.
    pub digits: Box<[Digit; 64]>,
    digit_count: usize,
    n: usize,
    pub colours: usize,
    /// The elements of the low half.
    pub low_bits: u64,
    /// The elements that have predecessors.
    pub with_predecessors: u64,
    pub codes: [Vec<Code>; 2],
    pub low_ranks: Vec<u32>,
    /// The low codes that some layer has, sorted by size and then by rank.
    pub lows: Vec<u32>,
    /// Where those of each size start.
    pub first_lows: Vec<usize>,
    pub layers: Vec<DenseLayer>,
    pub bytes: u64,
}

impl Dense {
    pub fn new(rules: &Rules, shape: &DenseShape, bytes: u64) -> Self {
        let elements: Vec<_> = rules.start().elements().iter().collect();
        let mask = |is_in: &dyn Fn(usize) -> bool| {
            elements.iter().rfold(0, |mask, &element| mask << 1 | u64::from(is_in(element)))
        };
        let low_bits = mask(&|it| shape.halves[it] == LOW);
        let mut digits = Box::new([Digit::default(); 64]);
        let mut codes = [vec![Code::default()], vec![Code::default()]];
        for (bit, &element) in elements.iter().enumerate() {
            let (half, count) = (shape.halves[element], rules.counts[element]);
            let predecessors = mask(&|it| rules.predecessors(element).contains(it));
            let (stride, mut strides, lower_bits) = (codes[half].len(), [0; 2], (1 << bit) - 1);
            strides[half] = stride as u32;
            let earlier_slots =
                if half == LOW { lower_bits | !low_bits } else { lower_bits & !low_bits };
            let (element, radix) = (element as u8, count as u32 + 1);
            digits[bit] = Digit { element, radix, strides, earlier_slots, predecessors };
            for size in 1..=count {
                let exhausted = u64::from(size == count) << bit;
                let copies = Code { size, used: 1 << bit, exhausted, predecessors };
                (0..stride)
                    .for_each(|without| codes[half].push(codes[half][without].with(&copies)));
            }
        }

        let mut lows_by_size = vec![Vec::new(); codes[LOW][codes[LOW].len() - 1].size + 1];
        let mut low_ranks = Vec::with_capacity(codes[LOW].len());
        for (low, code) in codes[LOW].iter().enumerate() {
            low_ranks.push(lows_by_size[code.size].len() as u32);
            lows_by_size[code.size].push(low as u32);
        }
        let released = rules.released();
        let layer = |layer: usize| {
            let mut first_states = vec![0];
            for (high, code) in codes[HIGH].iter().enumerate() {
                let lows = layer.checked_sub(code.size).and_then(|size| lows_by_size.get(size));
                first_states.push(first_states[high] + lows.map_or(0, Vec::len) as u32);
            }
            let allowed = mask(&|it| rules.allows(layer, it));
            let [released, due] =
                [released[layer], rules.due(layer)].map(|set| mask(&|it| set.contains(it)));
            DenseLayer { first_states, allowed, released, due }
        };
        let layers = (0..rules.width).map(layer).collect();
        lows_by_size.truncate(rules.width);
        let mut first_lows = vec![0];
        for (size, lows) in lows_by_size.iter().enumerate() {
            first_lows.push(first_lows[size] + lows.len());
        }
        Self {
            digits,
            digit_count: elements.len(),
            n: rules.counts.len(),
            colours: rules.colours,
            low_bits,
            with_predecessors: mask(&|it| !rules.predecessors(it).is_empty()),
            codes,
            low_ranks,
            lows: lows_by_size.concat(),
            first_lows,
            layers,
            bytes,
        }
    }

    pub fn states(&self, layer: usize) -> usize {
        self.layers[layer].first_states[self.codes[HIGH].len()] as usize
    }

    pub fn slots(&self, layer: usize) -> usize {
        (layer.min(self.digit_count) * self.colours).max(1)
    }

    /// The copies of each element that a low code uses.
    pub fn low_copies(&self, low: usize) -> impl Iterator<Item = (usize, i32)> {
        let digits = bits(self.codes[LOW][low].used).map(|bit| &self.digits[bit]);
        digits.map(move |digit| (digit.element.into(), digit.copies([low, 0])))
    }

    /// The low and high codes of a state. `hint` keeps the high code, which is tried first next time.
    #[inline(always)]
    pub fn halves(&self, hint: &mut usize, layer: usize, state: usize) -> [usize; 2] {
        let (firsts, state) = (&self.layers[layer].first_states, state as u32);
        if !(firsts[*hint]..firsts[*hint + 1]).contains(&state) {
            *hint = firsts.partition_point(|&first| first <= state) - 1;
        }
        let first_low = self.first_lows[layer - self.codes[HIGH][*hint].size];
        [self.lows[first_low + (state - firsts[*hint]) as usize] as usize, *hint]
    }

    #[inline(always)]
    fn merged(&self, [low, high]: [usize; 2]) -> Code {
        self.codes[LOW][low].with(&self.codes[HIGH][high])
    }

    /// The edge that adds an element in some colour to a state that has used these elements.
    #[inline(always)]
    pub fn edge(&self, digit: &Digit, colour: usize, used: u64, to: u32) -> Edge {
        let earlier = (used & digit.earlier_slots).count_ones() as usize;
        let slot = (earlier * self.colours + colour) as u8;
        Edge { to, entry: (colour * self.n) as u8 + digit.element, slot }
    }

    #[inline(always)]
    pub fn for_each_edge(
        &self,
        hint: &mut usize,
        layer: usize,
        state: usize,
        mut visit: impl FnMut(Edge),
    ) {
        let [low, high] = self.halves(hint, layer, state);
        let code @ Code { used, exhausted, .. } = self.merged([low, high]);
        if self.layers[layer].is_dead(code) {
            return;
        }
        let (mut open, digits) = (self.layers[layer].allowed & !exhausted, &*self.digits);
        for bit in bits(open & self.with_predecessors) {
            open ^= u64::from(digits[bit].predecessors & !exhausted != 0) << bit;
        }

        let next = self.layers.get(layer + 1);
        let (firsts, ranks) = (next.map(|it| &it.first_states[high..]), &self.low_ranks[low..]);
        for colour in 0..self.colours {
            for digit @ Digit { strides, .. } in bits(open).map(|bit| &digits[bit]) {
                let to =
                    |firsts: &[u32]| firsts[strides[HIGH] as usize] + ranks[strides[LOW] as usize];
                visit(self.edge(digit, colour, used, firsts.map_or(0, to)));
            }
        }
    }

    /// Calls `visit` with each of these elements in each colour.
    #[inline(always)]
    pub fn for_each_entry(&self, elements: u64, mut visit: impl FnMut(u8)) {
        for element in bits(elements).map(|bit| self.digits[bit].element) {
            visit(element);
            for colour in 1..self.colours {
                visit((colour * self.n) as u8 + element);
            }
        }
    }

    #[inline(always)]
    pub fn for_each_slot(
        &self,
        hint: &mut usize,
        layer: usize,
        state: usize,
        mut visit: impl FnMut(u8),
    ) {
        let used = self.merged(self.halves(hint, layer, state)).used;
        self.for_each_entry(used & !self.low_bits, &mut visit);
        self.for_each_entry(used & self.low_bits, visit);
    }

    #[inline(always)]
    pub fn for_each_change(
        &self,
        before: [usize; 2],
        now: [usize; 2],
        mut visit: impl FnMut(usize, i32),
    ) {
        let (old, new) = (self.merged(before), self.merged(now));
        // An element that is unused in both states, or exhausted in both, has not changed.
        for bit in bits((old.used | new.used) & !(old.exhausted & new.exhausted)) {
            let digit = &self.digits[bit];
            let change = match digit.radix {
                2 => 2 * (new.used >> bit & 1) as i32 - 1,
                _ => digit.copies(now) - digit.copies(before),
            };
            if change != 0 {
                visit(digit.element.into(), change);
            }
        }
    }
}

/// The numbers of the bits that are set, from the lowest.
#[inline(always)]
pub(super) fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize % 64)?;
        mask &= mask - 1;
        Some(bit)
    })
}
