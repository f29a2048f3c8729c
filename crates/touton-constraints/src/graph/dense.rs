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

use super::{ByteSet, Draw, Edge, GraphCursor, Rules};

/// The most codes in a half. Past it, the tables would be as large as a sparse graph.
const MOST_CODES: f64 = (1 << 22) as f64;

const LOW: usize = 0;
const HIGH: usize = 1;

/// The sizes of a dense graph.
#[derive(Clone, Debug)]
pub(super) struct DenseShape {
    /// The half that each element is in.
    halves: Vec<usize>,
    /// The number of codes in each half.
    pub codes: [f64; 2],
    /// The number of states in each layer but the last.
    pub states: Vec<f64>,
}

impl DenseShape {
    /// `None` if the states cannot be numbered in this way.
    pub fn of(rules: &Rules) -> Option<Self> {
        let mut elements: Vec<_> = rules.start().elements.iter().collect();
        if rules.draw != Draw::AnyOrder || elements.len() > 64 {
            return None;
        }
        let radix = |element: usize| (rules.counts[element] + 1) as f64;
        let all_codes: f64 = elements.iter().map(|&element| radix(element)).product();
        // There is a table of layers by high codes, so the commonest elements go in the low half.
        elements.sort_by_key(|&element| Reverse(rules.counts[element]));
        let (mut halves, mut codes) = (vec![LOW; rules.counts.len()], [1.0; 2]);
        for &element in &elements {
            halves[element] = if codes[LOW] * codes[LOW] < all_codes { LOW } else { HIGH };
            codes[halves[element]] *= radix(element);
        }
        if codes[LOW].max(codes[HIGH]) > MOST_CODES {
            return None;
        }
        // The layers' sizes are the coefficients of the product of 1 + x + … + x^count.
        let mut states = vec![0.0; rules.width];
        states.iter_mut().take(1).for_each(|first| *first = 1.0);
        for &element in &elements {
            (1..rules.width).for_each(|layer| states[layer] += states[layer - 1]);
            let radix = rules.counts[element] + 1;
            (radix..rules.width).rev().for_each(|layer| states[layer] -= states[layer - radix]);
        }
        let can_be_numbered = states.iter().all(|&states| states < f64::from(u32::MAX));
        can_be_numbered.then_some(Self { halves, codes, states })
    }

    pub fn bytes(&self) -> f64 {
        let tables = (self.codes[LOW] + self.codes[HIGH]) * (size_of::<Code>() + 8) as f64;
        tables + self.states.len() as f64 * (4.0 * self.codes[HIGH] + 64.0)
    }
}

/// An element that has copies. Sets of them are bit masks, in which element i of these is bit i.
#[derive(Clone, Copy, Debug, Default)]
struct Digit {
    element: u8,
    radix: u32,
    /// What one more copy adds to each half's code. One of the two is 0.
    strides: [u32; 2],
    /// The elements before it.
    lower_bits: u64,
    predecessors: u64,
}

/// What is known of one half of a state.
#[derive(Clone, Copy, Debug, Default)]
struct Code {
    /// The copies that it has used.
    size: usize,
    /// The elements of which it has used a copy.
    used: u64,
    /// The elements of which it has used every copy.
    exhausted: u64,
    /// The predecessors of the used elements.
    predecessors: u64,
}

#[derive(Debug)]
struct DenseLayer {
    /// The first state with each high code, and then the number of states.
    first_states: Vec<u32>,
    /// The elements that may come next.
    allowed: u64,
    /// No row passes through a state that has used an element outside of this set.
    released: u64,
    /// Nor through one that has not exhausted these.
    due: u64,
}

#[derive(Debug)]
pub(super) struct Dense {
    /// The digits, and then padding, so that a bit's number needs no check of its bounds.
    digits: Box<[Digit; 64]>,
    digit_count: usize,
    n: usize,
    colours: usize,
    /// The elements that have predecessors.
    with_predecessors: u64,
    codes: [Vec<Code>; 2],
    low_ranks: Vec<u32>,
    /// The low codes of each size, in rising order.
    lows_by_size: Vec<Vec<u32>>,
    layers: Vec<DenseLayer>,
    pub bytes: u64,
}

impl Dense {
    pub fn new(rules: &Rules, shape: &DenseShape) -> Self {
        let elements: Vec<_> = rules.start().elements.iter().collect();
        let mask = |set: ByteSet| -> u64 {
            let bit = |(bit, &element)| u64::from(set.contains(element)) << bit;
            elements.iter().enumerate().map(bit).sum()
        };
        let mut digits = Box::new([Digit::default(); 64]);
        let mut codes = [vec![Code::default()], vec![Code::default()]];
        for (bit, &element) in elements.iter().enumerate() {
            let (half, count) = (shape.halves[element], rules.counts[element]);
            let (stride, predecessors) = (codes[half].len(), mask(rules.predecessors(element)));
            let mut strides = [0; 2];
            strides[half] = stride as u32;
            digits[bit] = Digit {
                element: element as u8,
                radix: count as u32 + 1,
                strides,
                lower_bits: (1 << bit) - 1,
                predecessors,
            };
            for copies in 1..=count {
                for without in 0..stride {
                    let without = codes[half][without];
                    codes[half].push(Code {
                        size: without.size + copies,
                        used: without.used | 1 << bit,
                        exhausted: without.exhausted | u64::from(copies == count) << bit,
                        predecessors: without.predecessors | predecessors,
                    });
                }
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
            let allowed = elements.iter().copied().filter(|&it| rules.allows(layer, it)).collect();
            let [allowed, released, due] = [allowed, released[layer], rules.due(layer)].map(mask);
            DenseLayer { first_states, allowed, released, due }
        };
        let with_predecessors = mask(
            elements.iter().copied().filter(|&it| !rules.predecessors(it).is_empty()).collect(),
        );
        let layers = (0..rules.width).map(layer).collect();
        Self {
            digits,
            digit_count: elements.len(),
            n: rules.counts.len(),
            colours: rules.colours,
            with_predecessors,
            codes,
            low_ranks,
            lows_by_size,
            layers,
            bytes: shape.bytes() as u64,
        }
    }

    pub fn states(&self, layer: usize) -> usize {
        self.layers[layer].first_states[self.codes[HIGH].len()] as usize
    }

    pub fn slots(&self, layer: usize) -> usize {
        (layer.min(self.digit_count) * self.colours).max(1)
    }

    /// The low and high codes of a state.
    #[inline(always)]
    fn halves(&self, cursor: &mut GraphCursor, layer: usize, state: usize) -> [usize; 2] {
        let (firsts, state) = (&self.layers[layer].first_states, state as u32);
        if !(firsts[cursor.high]..firsts[cursor.high + 1]).contains(&state) {
            cursor.high = firsts.partition_point(|&first| first <= state) - 1;
        }
        let lows = &self.lows_by_size[layer - self.codes[HIGH][cursor.high].size];
        [lows[(state - firsts[cursor.high]) as usize] as usize, cursor.high]
    }

    #[inline(always)]
    fn merged(&self, [low, high]: [usize; 2]) -> Code {
        let (low, high) = (&self.codes[LOW][low], &self.codes[HIGH][high]);
        Code {
            size: low.size + high.size,
            used: low.used | high.used,
            exhausted: low.exhausted | high.exhausted,
            predecessors: low.predecessors | high.predecessors,
        }
    }

    #[inline(always)]
    pub fn for_each_edge(
        &self,
        cursor: &mut GraphCursor,
        layer: usize,
        state: usize,
        mut visit: impl FnMut(Edge),
    ) {
        let [low, high] = self.halves(cursor, layer, state);
        let Code { used, exhausted, predecessors, .. } = self.merged([low, high]);
        let DenseLayer { allowed, released, due, .. } = self.layers[layer];
        if (predecessors | due) & !exhausted != 0 || used & !released != 0 {
            return;
        }
        let (mut open, digits) = (allowed & !exhausted, &*self.digits);
        for bit in bits(open & self.with_predecessors) {
            open ^= u64::from(digits[bit].predecessors & !exhausted != 0) << bit;
        }

        let next = self.layers.get(layer + 1);
        let (firsts, ranks) = (next.map(|it| &it.first_states[high..]), &self.low_ranks[low..]);
        let to = |firsts: &[u32], Digit { strides, .. }: &Digit| {
            firsts[strides[HIGH] as usize] + ranks[strides[LOW] as usize]
        };
        let earlier = |digit: &Digit| (used & digit.lower_bits).count_ones() as usize;
        // This is the inner loop of every pass, so the common case has a copy of its own.
        if let (Some(firsts), 1) = (firsts, self.colours) {
            for digit in bits(open).map(|bit| &digits[bit]) {
                visit(Edge {
                    to: to(firsts, digit),
                    entry: digit.element,
                    slot: earlier(digit) as u8,
                });
            }
            return;
        }
        for colour in 0..self.colours {
            for digit in bits(open).map(|bit| &digits[bit]) {
                let entry = (colour * self.n) as u8 + digit.element;
                let slot = (earlier(digit) * self.colours + colour) as u8;
                let last = Edge { to: 0, entry, slot: 0 };
                visit(firsts.map_or(last, |firsts| Edge { to: to(firsts, digit), entry, slot }));
            }
        }
    }

    #[inline(always)]
    pub fn fill_slots<T>(
        &self,
        cursor: &mut GraphCursor,
        layer: usize,
        state: usize,
        slots: &mut [T],
        of_entry: impl Fn(u8) -> T,
    ) {
        let (used, digits) = (self.merged(self.halves(cursor, layer, state)).used, &*self.digits);
        if self.colours == 1 {
            for (slot, bit) in slots.iter_mut().zip(bits(used)) {
                *slot = of_entry(digits[bit].element);
            }
            return;
        }
        for (slots, bit) in slots.chunks_exact_mut(self.colours).zip(bits(used)) {
            for (colour, slot) in slots.iter_mut().enumerate() {
                *slot = of_entry((colour * self.n) as u8 + digits[bit].element);
            }
        }
    }

    #[inline(always)]
    pub fn for_each_change(
        &self,
        cursor: &mut GraphCursor,
        layer: usize,
        state: usize,
        mut visit: impl FnMut(usize, i32),
    ) {
        let now = self.halves(cursor, layer, state);
        let before = core::mem::replace(&mut cursor.halves, now);
        let (old, new) = (self.merged(before), self.merged(now));
        // An element that is unused in both states, or exhausted in both, has not changed.
        for bit in bits((old.used | new.used) & !(old.exhausted & new.exhausted)) {
            let Digit { element, radix, strides, .. } = self.digits[bit];
            let half = if strides[LOW] == 0 { HIGH } else { LOW };
            let copies = |codes: [usize; 2]| (codes[half] as u32 / strides[half] % radix) as i32;
            let change = match radix {
                2 => 2 * (new.used >> bit & 1) as i32 - 1,
                _ => copies(now) - copies(before),
            };
            if change != 0 {
                visit(element.into(), change);
            }
        }
    }
}

/// The numbers of the bits that are set, from the lowest.
#[inline(always)]
fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize % 64)?;
        mask &= mask - 1;
        Some(bit)
    })
}
