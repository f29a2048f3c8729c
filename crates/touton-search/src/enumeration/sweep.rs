//! The sums of all the rows of a split, with one row in each lane of a vector.
//!
//! A split is every half row of one side joined to every half row of the other (see `pool.rs`), so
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
//! Two refinements depend on the tally. One that prunes is first given a lower bound, the sum of the
//! strips' minima, and can skip an outer row or a whole tile. One that counts takes the six orders of
//! the last three entries together, since they share nine strips.

use alloc::vec::Vec;
use core::ops::Range;

use touton_order::limits::Workers;
use touton_order::rules::Rules;

use super::columns::fixed_sum;
use super::fixed_point::FixedPoint;
use super::side::Side;
use super::split::Split;
use super::strips::{Partials, Strip, TILE, minimum};
use super::tally::{ORDERS_OF_THREE, SixSums, Sums, Tally};
use super::{Enumeration, Worker, pool};
use crate::error::Result;
use crate::lane::Lane;
use crate::problem::Problem;

/// The most rows on a side: 7!. A job then takes a few hundredths of a second at most.
pub(crate) const LONGEST_SIDE: usize = 5040;
/// The most pairs of a place and an entry in a part. The cross terms grow as its square.
const MOST_CELLS: usize = 1024;
/// With fewer lanes than this, starting each outer row costs more than its additions.
const ENOUGH_LANES: usize = 256;
/// The strips that are added anew for each outer row.
const UNSHARED: usize = 3;
/// The strips that are built together, with one in each lane of a vector.
const GROUP: usize = 8;

/// Whether a part's tables are small enough.
pub(crate) fn has_small_tables(pool: &Rules) -> bool {
    pool.width * pool::stock(pool).count() * pool.colours <= MOST_CELLS
}

/// One thread's buffers.
#[derive(Default)]
pub(crate) struct Sweeper<T: Lane> {
    left: Side,
    right: Side,
    tables: LinkTables<T>,
}

impl<T: Lane> Worker for Sweeper<T> {
    type Job = Split;

    fn work<K: Tally>(&mut self, run: &Enumeration, tally: &mut K, job: Split) -> Result<u64> {
        let (Self { left, right, tables }, score, fixed) = (self, &run.score, &job.fixed());
        let Problem { kernel, workers, .. } = *run.problem;
        left.fill(score, fixed, job.prefix.len(), &job.left);
        right.fill(score, fixed, score.width - job.right.width, &job.right);
        let first_row = &mut Vec::from_iter(fixed.iter().map(|entry| entry.unwrap_or(0)));
        left.write(0, first_row);
        right.write(0, first_row);
        tally.start_from(first_row);

        // A lane costs more to set up than an outer row, so the short side gets them if it can.
        let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
        let (inner, outer) =
            if short.len() >= ENOUGH_LANES { (short, long) } else { (long, short) };
        let sides = Sides { inner, outer, first_row, fixed_sum: fixed_sum(score, fixed) };
        tables.link(score, &sides);
        for start in (0..inner.len()).step_by(TILE) {
            let tile = start..inner.len().min(start + TILE);
            kernel.run(
                #[inline(always)]
                || tables.build_strips(inner, tile.clone()),
            );
            kernel.run(
                #[inline(always)]
                || match K::TAKES_SIX && tables.comes_in_sixes {
                    true => tables.sweep_in_sixes(&sides, tile, tally, workers),
                    false => tables.sweep(&sides, tile, tally, workers),
                },
            )?;
        }
        // The rows that break constraints are no part of the total.
        Ok(if run.problem.rules().has_constraints() {
            0
        } else {
            (inner.len() * outer.len()) as u64
        })
    }
}

/// A job, once its sides are written out.
struct Sides<'a> {
    inner: &'a Side,
    outer: &'a Side,
    first_row: &'a [u8],
    fixed_sum: i64,
}

impl Sides<'_> {
    /// Writes the row that joins a half row of each side.
    fn write(&self, inner: usize, outer: usize, row: &mut [u8]) {
        row.copy_from_slice(self.first_row);
        self.inner.write(inner, row);
        self.outer.write(outer, row);
    }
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
    partials: Partials<T>,
    /// The least number in each strip of `cross`.
    minima: Vec<i64>,
    /// No outer row has a lower sum of its own.
    outer_minimum: i64,
    /// The positions of the outer side that have a link to the inner side.
    linked_places: usize,
}

impl<T: Lane> LinkTables<T> {
    /// Works out what holds for all the tiles of a job.
    fn link(&mut self, score: &FixedPoint, &Sides { inner, outer, .. }: &Sides) {
        let links_to = |position: usize, side: &Side| {
            let positions = side.positions.clone();
            score.links(position).iter().filter(move |link| positions.contains(&link.to()))
        };
        let linked = |side: &Side, other: &Side| -> Vec<usize> {
            side.positions.clone().filter(|&at| links_to(at, other).next().is_some()).collect()
        };
        self.linked = linked(inner, outer);
        let outer_linked = linked(outer, inner);
        let strips = outer_linked.len() * outer.values.len();
        let first_strip = |place: usize| place * outer.values.len();

        let cross_terms_per_group = self.linked.len() * inner.values.len();
        self.cross_terms.clear();
        self.cross_terms
            .resize(strips.div_ceil(GROUP) * cross_terms_per_group, [T::default(); GROUP]);
        for (column, &position) in self.linked.iter().enumerate() {
            for link in links_to(position, outer) {
                let place = outer_linked.partition_point(|&linked| linked < link.to());
                for (strip, &b) in (first_strip(place)..).zip(&outer.values) {
                    let start = strip / GROUP * cross_terms_per_group + column * inner.values.len();
                    for (term, &a) in self.cross_terms[start..].iter_mut().zip(&inner.values) {
                        term[strip % GROUP] = T::narrow(score.pair(link, a, b));
                    }
                }
            }
        }

        let zeros = strips.next_multiple_of(GROUP);
        self.cross.resize(zeros + 1, Strip::default());
        self.cross[zeros] = Strip::default();
        self.outer_minimum = minimum(&outer.sums);
        self.linked_places = outer_linked.len();
        self.depth = outer_linked.len().max(UNSHARED);
        let is_all_linked = outer_linked.len() == outer.positions.len();
        self.comes_in_sixes =
            outer.is_permutations && is_all_linked && outer_linked.len() >= UNSHARED;
        self.picks.clear();
        self.picks.resize(outer.len() * self.depth, zeros as u16);
        for (place, &position) in outer_linked.iter().enumerate() {
            for (picks, &slot) in self.picks.chunks_exact_mut(self.depth).zip(outer.slots(position))
            {
                picks[place] = (first_strip(place) + usize::from(slot)) as u16;
            }
        }
        self.partials.strips.resize(self.depth - UNSHARED + 1, Strip::default());
    }

    /// Fills the strips for one tile of lanes.
    #[inline(always)]
    fn build_strips(&mut self, inner: &Side, tile: Range<usize>) {
        for (own, &sum) in self.partials.strips[0].0.iter_mut().zip(&inner.sums[tile.clone()]) {
            *own = T::narrow(sum);
        }
        self.partials.held.clear();
        self.partials.held.resize(self.depth - UNSHARED, u16::MAX);
        let mut cross_terms = self.cross_terms.chunks_exact(inner.values.len().max(1));
        for strips in self.cross.as_chunks_mut::<GROUP>().0 {
            self.by_lane.clear();
            self.by_lane.resize(tile.len(), [T::default(); GROUP]);
            let by_lane = &mut self.by_lane[..];
            for (&position, cross_terms) in self.linked.iter().zip(cross_terms.by_ref()) {
                for (sums, &slot) in by_lane.iter_mut().zip(&inner.slots(position)[tile.clone()]) {
                    let term = cross_terms[usize::from(slot)];
                    *sums = core::array::from_fn(|strip| sums[strip].plus(term[strip]));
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
    fn sweep<K: Tally>(
        &mut self,
        sides: &Sides,
        tile: Range<usize>,
        tally: &mut K,
        workers: &Workers,
    ) -> Result<()> {
        let Self { cross, picks, partials, minima, depth, .. } = self;
        let (len, reused) = (tile.len(), *depth - UNSHARED);
        let mut own_minimum = 0;
        if K::PRUNES {
            own_minimum = minimum(&partials.strips[0].0[..len]);
            minima.clear();
            for strip in cross.iter() {
                minima.push(minimum(&strip.0[..len]));
            }
            // Often the whole tile can be ruled out, and otherwise many outer rows.
            let by_place = minima.chunks(sides.outer.values.len().max(1)).take(self.linked_places);
            let cross_minimum: i64 = by_place.map(minimum).sum();
            if !tally.wants(sides.fixed_sum + self.outer_minimum + own_minimum + cross_minimum) {
                return Ok(());
            }
        }

        for (number, (picks, &sum)) in picks.chunks_exact(*depth).zip(&sides.outer.sums).enumerate()
        {
            let offset = sides.fixed_sum + sum;
            if K::PRUNES {
                let cross_minimum: i64 = picks.iter().map(|&pick| minima[usize::from(pick)]).sum();
                if !tally.wants(offset + own_minimum + cross_minimum) {
                    continue;
                }
            }
            workers.check()?;

            let partial = partials.sum(cross, picks, len);
            let unshared = |at: usize| &cross[usize::from(picks[reused + at])].0[..len];
            let addends = [partial, unshared(0), unshared(1), unshared(2)];
            tally.take(Sums { offset, addends }, |lane, row| {
                sides.write(tile.start + lane, number, row)
            });
        }
        Ok(())
    }

    /// As [`sweep`](Self::sweep), six outer rows at a time.
    #[inline(always)]
    fn sweep_in_sixes<K: Tally>(
        &mut self,
        sides: &Sides,
        tile: Range<usize>,
        tally: &mut K,
        workers: &Workers,
    ) -> Result<()> {
        let Self { cross, picks, partials, depth, .. } = self;
        let (sums, len) = (sides.outer.sums.as_chunks::<6>().0, tile.len());
        for (six, (picks, sums)) in picks.chunks_exact(6 * *depth).zip(sums).enumerate() {
            workers.check()?;
            let mut placed = [[&[][..]; 3]; 3];
            for (picks, order) in picks.chunks_exact(*depth).zip(ORDERS_OF_THREE) {
                for (place, &pick) in picks[*depth - UNSHARED..][..UNSHARED].iter().enumerate() {
                    placed[place][order[place]] = &cross[usize::from(pick)].0[..];
                }
            }
            let offsets = sums.map(|sum| sides.fixed_sum + sum);
            let common = partials.sum(cross, picks, len);
            if tally.take_six(SixSums { offsets, common, placed }) {
                continue;
            }
            for (at, ([a, b, c], offset)) in ORDERS_OF_THREE.into_iter().zip(offsets).enumerate() {
                let addends = [common, placed[0][a], placed[1][b], placed[2][c]];
                tally.take(Sums { offset, addends }, |lane, row| {
                    sides.write(tile.start + lane, 6 * six + at, row)
                });
            }
        }
        Ok(())
    }
}
