//! The sums of all the rows of a split, with one row in each lane of a vector.
//!
//! A split is every half row of one side joined to every half row of the other (see `split.rs`), so
//! this is a double loop. The *outer* side is taken one half row v at a time. The *inner* side is the
//! vectorised loop, with one half row u in each lane. The sum of a whole row is
//!
//! ```text
//! inner.sums[u] + outer.sums[v] + cross[0][v₀][u] + cross[1][v₁][u] + …
//! ```
//!
//! The cross term `cross[j][b][u]` is what the entry b, at position j of the outer side, adds through
//! its links to all of u. For a given j and b that is an array indexed by u, called a *strip*. So the
//! inner loop only adds arrays, with no shuffle and no look-up.
//!
//! For example, count inversions in the split {03, 30} × {12, 21}, whose left side is the inner one.
//! Either half row u holds 3, which stands before the smaller 1 and 2, so every strip is [1, 1]:
//!
//! ```text
//!                               u = 03   u = 30
//! inner.sums                       0        1
//! v = 12:  + 0 + strips            2        3        the rows 0312 and 3012
//! v = 21:  + 1 + strips            3        4        the rows 0321 and 3021
//! ```
//!
//! The outer side goes in lex order, so its first entries seldom change, and the partial sums of
//! their strips are kept. After v = 012345, the half row 012354 reuses the sum of the first three
//! strips, and adds only the last three. A row then costs four loads and four additions, shared by all
//! the lanes, however many summands the score has.
//!
//! Two refinements depend on the tally. For the best rows a lower bound, the sum of the strips' minima,
//! can rule out an outer row or a whole tile. A comparison takes the six orders of the last three
//! entries together, since they share nine strips.

use alloc::vec::Vec;
use core::array::from_fn;
use core::ops::Range;

use touton_order::limits::Limits;

use super::fixed_point::FixedPoint;
use super::side::Side;
use super::split::Split;
use super::tally::{Sums, Tally};
use crate::error::Result;
use crate::lane::Lane;

/// The lanes that are worked on at a time, so that the strips in use stay near the L1 cache. Two
/// tiles hold 6! lanes.
const TILE: usize = 384;
/// With fewer lanes than this, starting each outer row costs more than its additions.
const ENOUGH_LANES: usize = 256;
/// The strips that are added anew for each outer row.
const UNSHARED: usize = 3;
/// The strips that are built together, with one in each lane of a vector.
const GROUP: usize = 8;

/// Aligned, so that no vector lies across two lines of the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Strip<T>([T; TILE]);

/// One thread's buffers.
#[derive(Default)]
pub(crate) struct Sweeper<T: Lane> {
    /// The two sides, in the order of the split.
    sides: [Side; 2],
    tables: LinkTables<T>,
}

impl<T: Lane> Sweeper<T> {
    /// Gives the tally every row of a split, and returns their number.
    pub fn work(&mut self, score: &FixedPoint, tally: &mut Tally, split: &Split) -> Result<u64> {
        let first_row = &mut Vec::from_iter(split.fixed.iter().map(|entry| entry.unwrap_or(0)));
        for (side, rules) in self.sides.iter_mut().zip(&split.sides) {
            side.fill(score, &split.fixed, rules);
            side.write(0, first_row);
        }
        if let Tally::Best(best) = tally {
            best.start_from(first_row);
        }
        // A lane costs more to set up than an outer row, so the short side gets them if it can.
        let [left, right] = &self.sides;
        let is_left_inner =
            (left.len() <= right.len()) == (left.len().min(right.len()) >= ENOUGH_LANES);
        let (inner, outer) = if is_left_inner { (left, right) } else { (right, left) };
        let (fixed_sum, limits) = (score.fixed_sum(&split.fixed), score.problem.workers);
        let job = Job { inner, outer, first_row, fixed_sum, limits };
        self.tables.link(score, inner, outer);
        for start in (0..inner.len()).step_by(TILE) {
            let tile = start..inner.len().min(start + TILE);
            score.problem.kernel.run(
                #[inline(always)]
                || self.tables.sweep(&job, tile, tally),
            )?;
        }
        Ok((inner.len() * outer.len()) as u64)
    }
}

/// A split, once its sides are written out.
struct Job<'a> {
    inner: &'a Side,
    outer: &'a Side,
    first_row: &'a [u8],
    fixed_sum: i64,
    limits: &'a Limits<'a>,
}

/// What the links between the two sides add.
#[derive(Default)]
struct LinkTables<T: Lane> {
    /// The positions of the inner side that have a link to the outer side.
    linked: Vec<usize>,
    /// For each group of strips, each linked position, and each value there: what it adds to them.
    cross_terms: Vec<[T; GROUP]>,
    /// A group of strips while it is being built, lane by lane.
    by_lane: Vec<[T; GROUP]>,
    /// For each linked position of the outer side and each value there, a strip. Then one of zeros.
    cross: Vec<Strip<T>>,
    /// The strips that each outer row adds: `depth` for each, the last `UNSHARED` of them anew.
    picks: Vec<u16>,
    depth: usize,
    /// Whether each six outer rows have the same last three values, in all their orders.
    comes_in_sixes: bool,
    /// Strip 0 is the inner side's own sums, and strip d is that plus the strips `held[..d]`. They are
    /// kept for the later outer rows that start with the same picks.
    partials: Vec<Strip<T>>,
    /// Picks that are out of range stand for strips that are not yet summed.
    held: Vec<u16>,
    /// The positions of the outer side that have a link to the inner side.
    outer_linked: Vec<usize>,
}

impl<T: Lane> LinkTables<T> {
    /// Works out what holds for all the tiles of a job.
    fn link(&mut self, score: &FixedPoint, inner: &Side, outer: &Side) {
        let place_in = |positions: &[usize], to: u16| positions.binary_search(&to.into()).ok();
        let linked = |side: &Side, other: &Side| -> Vec<usize> {
            let is_linked = |at: &usize| {
                score.links[*at].iter().any(|it| place_in(&other.positions, it.to).is_some())
            };
            side.positions.iter().copied().filter(is_linked).collect()
        };
        (self.linked, self.outer_linked) = (linked(inner, outer), linked(outer, inner));
        let (places, values) = (self.outer_linked.len(), outer.values.len());
        let (groups, per_group) =
            ((places * values).div_ceil(GROUP), self.linked.len() * inner.values.len());
        self.cross_terms.clear();
        self.cross_terms.resize(groups * per_group, [T::default(); GROUP]);
        for (column, &position) in self.linked.iter().enumerate() {
            for link in &score.links[position] {
                let Some(place) = place_in(&self.outer_linked, link.to) else { continue };
                for (strip, &b) in (place * values..).zip(&outer.values) {
                    let start = strip / GROUP * per_group + column * inner.values.len();
                    for (term, &a) in self.cross_terms[start..].iter_mut().zip(&inner.values) {
                        term[strip % GROUP] = T::narrow(score.pair(link, a, b));
                    }
                }
            }
        }

        let (zeros, empty) = (groups * GROUP, Strip([T::default(); TILE]));
        self.cross.resize(zeros + 1, empty);
        self.cross[zeros] = empty;
        self.depth = places.max(UNSHARED);
        self.comes_in_sixes =
            outer.is_permutations && self.depth == outer.positions.len() && self.depth == places;
        self.picks.clear();
        self.picks.resize(outer.len() * self.depth, zeros as u16);
        for (place, &position) in self.outer_linked.iter().enumerate() {
            for (picks, &slot) in self.picks.chunks_exact_mut(self.depth).zip(outer.slots(position))
            {
                picks[place] = (place * values) as u16 + u16::from(slot);
            }
        }
        self.partials.resize(self.depth - UNSHARED + 1, empty);
    }

    /// Fills the strips for one tile of lanes.
    #[inline(always)]
    fn build_strips(&mut self, inner: &Side, tile: Range<usize>) {
        let own = self.partials[0].0.iter_mut().zip(&inner.sums[tile.clone()]);
        own.for_each(|(own, &sum)| *own = T::narrow(sum));
        self.held.clear();
        self.held.resize(self.depth - UNSHARED, u16::MAX);
        let mut cross_terms = self.cross_terms.chunks_exact(inner.values.len().max(1));
        for strips in self.cross.as_chunks_mut::<GROUP>().0 {
            self.by_lane.clear();
            self.by_lane.resize(tile.len(), [T::default(); GROUP]);
            let by_lane = &mut self.by_lane[..];
            for (&position, cross_terms) in self.linked.iter().zip(cross_terms.by_ref()) {
                for (sums, &slot) in by_lane.iter_mut().zip(&inner.slots(position)[tile.clone()]) {
                    let term = cross_terms[usize::from(slot)];
                    *sums = from_fn(|strip| sums[strip].plus(term[strip]));
                }
            }
            for (at, strip) in strips.iter_mut().enumerate() {
                for (cell, sums) in strip.0.iter_mut().zip(&*by_lane) {
                    *cell = sums[at];
                }
            }
        }
    }

    /// Gives the tally every outer row, against one tile of lanes.
    #[inline(always)]
    fn sweep(&mut self, job: &Job, tile: Range<usize>, tally: &mut Tally) -> Result<()> {
        self.build_strips(job.inner, tile.clone());
        let (cross, partials, held) = (&self.cross[..], &mut self.partials[..], &mut self.held[..]);
        let Job { outer, fixed_sum, .. } = *job;
        let (len, values, mut minima) = (tile.len(), outer.values.len(), Vec::new());
        let least_inner = fixed_sum + minimum(&partials[0].0[..len]);
        if let Tally::Best(best) = tally {
            for strip in cross {
                minima.push(minimum(&strip.0[..len]));
            }
            // Often the whole tile can be ruled out, and otherwise many outer rows.
            let by_place = minima.chunks(values.max(1)).take(self.outer_linked.len());
            if least_inner + minimum(&outer.sums) + by_place.map(minimum).sum::<i64>()
                >= best.threshold
            {
                return Ok(());
            }
        }
        let mut rows = self.picks.chunks_exact(self.depth).zip(&outer.sums).enumerate();
        while let Some((number, (picks, &sum))) = rows.next() {
            let least_cross = || picks.iter().map(|&pick| minima[usize::from(pick)]).sum::<i64>();
            if matches!(tally, Tally::Best(best) if least_inner + sum + least_cross() >= best.threshold)
            {
                continue;
            }
            job.limits.check()?;

            // Only the strips from the first pick that has changed are added again.
            let same = held.iter().zip(picks).take_while(|(held, pick)| held == pick).count();
            for place in same..held.len() {
                held[place] = picks[place];
                let (done, rest) = partials.split_at_mut(place + 1);
                let addends = done[place].0.iter().zip(&cross[usize::from(picks[place])].0);
                for (sum, (a, &b)) in rest[0].0[..len].iter_mut().zip(addends) {
                    *sum = a.plus(b);
                }
            }
            let (common, last) = (&partials[held.len()].0[..len], &picks[held.len()..][..UNSHARED]);
            // The strip of the value that this row has at one of the last places, moved to another.
            let strip = |from: usize, to: usize| {
                &cross[usize::from(last[from]) + to * values - from * values].0[..]
            };
            if let Tally::Comparison(comparison) = tally
                && self.comes_in_sixes
                && number % 6 == 0
            {
                let placed = |to: usize| [strip(0, to), strip(1, to), strip(2, to)];
                let offsets = from_fn(|order| fixed_sum + outer.sums[number + order]);
                if comparison.take_six(offsets, common, [placed(0), placed(1), placed(2)]) {
                    rows.nth(4);
                    continue;
                }
            }
            let write_row = &|lane, row: &mut [u8]| {
                row.copy_from_slice(job.first_row);
                job.inner.write(tile.start + lane, row);
                outer.write(number, row);
            };
            let addends = [common, strip(0, 0), strip(1, 1), strip(2, 2)];
            tally.take(Sums { offset: fixed_sum + sum, addends, write_row });
        }
        Ok(())
    }
}

/// The least of some numbers, of which there is at least one.
#[inline(always)]
fn minimum<T: Lane>(numbers: &[T]) -> i64 {
    let mut least = numbers[0];
    for &number in numbers {
        least = least.min(number);
    }
    least.as_()
}
