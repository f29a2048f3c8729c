//! Random rows by shuffling.

mod random;

use alloc::vec::Vec;
use core::iter::repeat_n;

use random::{LANES, shuffle_in_lanes};
pub(crate) use random::{Random, splitmix};

use crate::kernel::Kernel;
use crate::row::Entry;
use crate::rules::{Draw, Rules};

/// With this many values for each that is chosen, passing over them all costs more than a sort.
const SPARSE: usize = 16;

/// How to draw a row without its rank: shuffle some items, and keep as many as a row has entries.
#[derive(Clone, Debug)]
#[must_use]
pub struct Shuffle {
    pub(crate) sorted_items: Vec<usize>,
    pub(crate) is_rising: bool,
    /// Item i takes one of `colours` colours, which are `stride` apart from `least_colours[i]` on.
    pub(crate) least_colours: Vec<usize>,
    pub(crate) stride: usize,
    pub(crate) colours: usize,
}

impl Shuffle {
    /// The shuffle that draws the rows of some rules, which must have no colours or constraints.
    /// Either a row uses every copy, or the elements are distinct.
    pub fn of(rules: &Rules) -> Self {
        let copies = rules.counts.iter().enumerate().flat_map(|(it, &count)| repeat_n(it, count));
        let (sorted_items, is_rising) = (copies.collect(), rules.draw == Draw::Rising);
        Self { sorted_items, is_rising, least_colours: Vec::new(), stride: 1, colours: 1 }
    }

    /// Makes the first `width` of the items a uniform row. They are sorted, or as the last draw left
    /// them.
    #[inline(always)]
    pub(crate) fn draw(&self, items: &mut [usize], width: usize, random: &mut Random) {
        let is_sparse = width * SPARSE < items.len();
        match is_sparse {
            true => put_back_chosen(items, width),
            false => items.copy_from_slice(&self.sorted_items),
        }
        partial_shuffle(items, width, |bound| random.below(bound));
        if self.is_rising && is_sparse {
            items[..width].sort_unstable();
        } else if self.is_rising {
            sort_chosen(items, width);
        } else if self.stride * self.colours > 1 {
            for entry in items {
                let colour = self.least_colours[*entry] + self.stride * random.below(self.colours);
                *entry += width * colour;
            }
        }
    }

    /// Makes several draws at a time, if each is just a shuffle of all the items, and returns how
    /// many it made. Their generators run side by side in a vector.
    pub(crate) fn fill_by_lanes<E: Entry>(
        &self,
        buffer: &mut [E],
        width: usize,
        key: u64,
        first_draw: u64,
    ) -> usize {
        let is_plain = !self.is_rising && self.stride * self.colours == 1;
        let has_room = (1..=buffer.len() / LANES).contains(&width);
        if !is_plain || self.sorted_items.len() != width || !has_room {
            return 0;
        }
        let sorted = Vec::from_iter(self.sorted_items.iter().map(|&item| E::from_entry(item)));
        let (sorted, kernel, mut drawn) = (sorted.repeat(LANES), Kernel::best(), 0);
        for rows in buffer.chunks_exact_mut(LANES * width) {
            rows.copy_from_slice(&sorted);
            if !shuffle_in_lanes(kernel, key, first_draw.wrapping_add(drawn as u64), rows) {
                break;
            }
            drawn += LANES;
        }
        drawn
    }
}

/// The first `places` steps of a Fisher–Yates shuffle: each of those places in turn gets an item drawn
/// from the ones not yet placed. `below(bound)` must give a uniform number in `0..bound`.
#[inline(always)]
pub fn partial_shuffle<T>(
    mut items: &mut [T],
    places: usize,
    mut below: impl FnMut(usize) -> usize,
) {
    for _ in 0..places {
        items.swap(0, below(items.len()));
        items = &mut items[1..];
    }
}

/// Undoes a [`partial_shuffle`] of 0, 1, 2 and so on. A later place changed only if its own item
/// was chosen.
fn put_back_chosen(items: &mut [usize], chosen: usize) {
    for position in 0..chosen {
        let item = core::mem::replace(&mut items[position], position);
        if item >= chosen {
            items[item] = item;
        }
    }
}

/// Sorts the first `chosen` items of a permutation in O(n), and leaves the rest unspecified.
fn sort_chosen(items: &mut [usize], chosen: usize) {
    // No item reaches this bit, so it can mark the place whose number is a chosen item.
    const MARK: usize = 1 << 16;
    for position in 0..chosen {
        items[items[position] % MARK] |= MARK;
    }
    let mut sorted = 0;
    for item in 0..items.len() {
        let is_chosen = items[item] >= MARK;
        items[sorted] = item;
        sorted += usize::from(is_chosen);
    }
}
