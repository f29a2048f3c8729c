//! Any score on a split, with a row in each lane of a vector.
//!
//! One side of the split runs along the *lanes*, and the other is *walked* a row at a time. With u a
//! row of the first and v a row of the second, the whole row's sum is
//!
//! ```text
//! lanes.sums[u] + walk.sums[v] + cross[0][v₀][u] + cross[1][v₁][u] + … + cross[5][v₅][u]
//! ```
//!
//! where `cross[j][b][u]` is what the entry b at place j of the walk adds by its links to all of u.
//! For a given v these are whole *strips* of numbers, indexed by u, so adding them needs no shuffle
//! and no look-up. The walk goes in lex order, so its first entries seldom change. After v = 012345,
//! the row 012354 reuses the *partial* strip `lanes.sums + cross[0][0] + cross[1][1] + cross[2][2]`,
//! and only the last three strips are added afresh. A row costs four loads and four additions, shared
//! by all the lanes, however many summands the score has.

use alloc::vec::Vec;
use core::ops::Range;

use touton_order::kernel::Kernel;

use super::columns::{fix_job, fixed_sum};
use super::side::{ShapeCache, Side};
use super::strips::{Partials, Strip, TILE, minimum};
use crate::enumeration::fixed_point::FixedPoint;
use crate::enumeration::pool::Pool;
use crate::enumeration::split::Job;
use crate::enumeration::tally::{ORDERS_OF_THREE, SixSums, Sums, Tally};
use crate::error::Result;
use crate::lane::Lane;
use crate::workers::Workers;

/// The most rows on a side: 7!. A job then takes a few hundredths of a second at most.
pub(crate) const LONGEST_SIDE: usize = 5040;
/// The most pairs of a place and an entry in a part. The crossing tables grow as its square.
const MOST_CELLS: usize = 1024;
/// With fewer lanes than this, starting each row of the walk costs more than its additions.
const ENOUGH_LANES: usize = 256;
/// The strips that are added afresh for each row of the walk.
const FRESH: usize = 3;
/// The strips that are built together, with one in each lane of a vector.
const GROUP: usize = 8;

/// Whether a part's tables are small enough.
pub(crate) fn has_small_tables(pool: &Pool) -> bool {
    pool.places * pool.stock.len() * pool.colours <= MOST_CELLS
}

/// One thread's tally and buffers.
pub(crate) struct Worker<K, T: Lane> {
    pub tally: K,
    fixed: Vec<Option<u8>>,
    first_row: Vec<u8>,
    shapes: ShapeCache,
    left: Side,
    right: Side,
    tables: Tables<T>,
}

impl<K: Tally, T: Lane> Worker<K, T> {
    pub fn new(tally: K) -> Self {
        Self {
            tally,
            fixed: Vec::new(),
            first_row: Vec::new(),
            shapes: ShapeCache::default(),
            left: Side::default(),
            right: Side::default(),
            tables: Tables::default(),
        }
    }

    pub fn work(
        &mut self,
        score: &FixedPoint,
        job: &Job,
        kernel: Kernel,
        workers: &Workers,
    ) -> Result<u64> {
        let Self { tally, fixed, first_row, shapes, left, right, tables } = self;
        fix_job(score, job, fixed);
        left.fill(score, fixed, job.prefix.len(), &job.split.left, shapes);
        right.fill(score, fixed, score.width - job.split.right.places, &job.split.right, shapes);
        first_row.clear();
        first_row.extend(fixed.iter().map(|entry| entry.unwrap_or(0)));
        left.write(0, first_row);
        right.write(0, first_row);
        tally.start_from(first_row);

        // A lane costs more to set up than a row of the walk, so the short side gets them if it can.
        let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
        let (lanes, walk) = if short.len() >= ENOUGH_LANES { (short, long) } else { (long, short) };
        let sides = Sides { lanes, walk, first_row, fixed_sum: fixed_sum(score, fixed) };
        tables.link(score, &sides);
        for start in (0..lanes.len()).step_by(TILE) {
            let tile = start..lanes.len().min(start + TILE);
            tables.build_strips(lanes, tile.clone(), kernel);
            kernel.run(
                #[inline(always)]
                || match K::TAKES_SIX && tables.comes_in_sixes {
                    true => tables.sweep_in_sixes(&sides, tile.len(), tally, workers),
                    false => tables.sweep(&sides, tile, tally, workers),
                },
            )?;
        }
        Ok((lanes.len() * walk.len()) as u64)
    }
}

/// A job, once its sides are written out.
struct Sides<'a> {
    lanes: &'a Side,
    walk: &'a Side,
    first_row: &'a [u8],
    fixed_sum: i64,
}

/// What the links between the two sides add.
#[derive(Default)]
struct Tables<T: Lane> {
    /// The positions of the lanes' side that have a link to the walk.
    linked: Vec<usize>,
    /// For each group of strips, each linked position, and each value there: what it adds to them.
    effects: Vec<[T; GROUP]>,
    /// A group of strips while it is being built, lane by lane.
    by_lane: Vec<[T; GROUP]>,
    /// For each linked place of the walk and each value there, a strip. Then one of zeros.
    cross: Vec<Strip<T>>,
    /// The strips that each row of the walk adds: `depth` for each, the last `FRESH` of them afresh.
    picks: Vec<u16>,
    depth: usize,
    /// Whether each six rows of the walk have the same three fresh values, in all their orders.
    comes_in_sixes: bool,
    partials: Partials<T>,
    /// The least number in each strip of `cross`.
    minima: Vec<i64>,
    /// No row of the walk has a lower sum of its own.
    walk_minimum: i64,
    /// The places of the walk that have a link to the lanes.
    linked_places: usize,
}

impl<T: Lane> Tables<T> {
    /// Works out what holds for all the tiles of a job.
    fn link(&mut self, score: &FixedPoint, &Sides { lanes, walk, .. }: &Sides) {
        let links_to = |position: usize, side: &Side| {
            let positions = side.positions.clone();
            score.links(position).iter().filter(move |link| positions.contains(&link.to()))
        };
        let linked = |side: &Side, other: &Side| -> Vec<usize> {
            side.positions.clone().filter(|&at| links_to(at, other).next().is_some()).collect()
        };
        self.linked = linked(lanes, walk);
        let walk_linked = linked(walk, lanes);
        let strips = walk_linked.len() * walk.values.len();
        let first_strip = |place: usize| place * walk.values.len();

        let effects_a_group = self.linked.len() * lanes.values.len();
        self.effects.clear();
        self.effects.resize(strips.div_ceil(GROUP) * effects_a_group, [T::default(); GROUP]);
        for (column, &position) in self.linked.iter().enumerate() {
            for link in links_to(position, walk) {
                let place = walk_linked.partition_point(|&linked| linked < link.to());
                for (strip, &b) in (first_strip(place)..).zip(&walk.values) {
                    let start = strip / GROUP * effects_a_group + column * lanes.values.len();
                    for (effect, &a) in self.effects[start..].iter_mut().zip(&lanes.values) {
                        effect[strip % GROUP] = T::narrow(score.pair(link, a, b));
                    }
                }
            }
        }

        let zeros = strips.next_multiple_of(GROUP);
        self.cross.resize(zeros + 1, Strip::default());
        self.cross[zeros] = Strip::default();
        self.walk_minimum = minimum(&walk.sums);
        self.linked_places = walk_linked.len();
        self.depth = walk_linked.len().max(FRESH);
        let is_all_linked = walk_linked.len() == walk.positions.len();
        self.comes_in_sixes = walk.is_permutations && is_all_linked && walk_linked.len() >= FRESH;
        self.picks.clear();
        self.picks.resize(walk.len() * self.depth, zeros as u16);
        for (place, &position) in walk_linked.iter().enumerate() {
            for (picks, &slot) in self.picks.chunks_exact_mut(self.depth).zip(walk.slots(position))
            {
                picks[place] = (first_strip(place) + usize::from(slot)) as u16;
            }
        }
        self.partials.strips.resize(self.depth - FRESH + 1, Strip::default());
    }

    /// Fills the strips for one tile of lanes.
    fn build_strips(&mut self, lanes: &Side, tile: Range<usize>, kernel: Kernel) {
        kernel.run(
            #[inline(always)]
            || self.add_up_effects(lanes, tile),
        );
    }

    #[inline(always)]
    fn add_up_effects(&mut self, lanes: &Side, tile: Range<usize>) {
        for (own, &sum) in self.partials.strips[0].0.iter_mut().zip(&lanes.sums[tile.clone()]) {
            *own = T::narrow(sum);
        }
        self.partials.held.clear();
        self.partials.held.resize(self.depth - FRESH, u16::MAX);
        let mut effects = self.effects.chunks_exact(lanes.values.len().max(1));
        for strips in self.cross.as_chunks_mut::<GROUP>().0 {
            self.by_lane.clear();
            self.by_lane.resize(tile.len(), [T::default(); GROUP]);
            let by_lane = &mut self.by_lane[..];
            for (&position, effects) in self.linked.iter().zip(effects.by_ref()) {
                for (sums, &slot) in by_lane.iter_mut().zip(&lanes.slots(position)[tile.clone()]) {
                    let effect = effects[usize::from(slot)];
                    *sums = core::array::from_fn(|strip| sums[strip].plus(effect[strip]));
                }
            }
            for (at, strip) in strips.iter_mut().enumerate() {
                for (cell, sums) in strip.0.iter_mut().zip(&*by_lane) {
                    *cell = sums[at];
                }
            }
        }
    }

    /// Gives the tally every row of the walk, against one tile of lanes.
    #[inline(always)]
    fn sweep<K: Tally>(
        &mut self,
        sides: &Sides,
        tile: Range<usize>,
        tally: &mut K,
        workers: &Workers,
    ) -> Result<()> {
        let Self { cross, picks, partials, minima, depth, .. } = self;
        let (len, reused) = (tile.len(), *depth - FRESH);
        let mut own_minimum = 0;
        if K::PRUNES {
            own_minimum = minimum(&partials.strips[0].0[..len]);
            minima.clear();
            for strip in cross.iter() {
                minima.push(minimum(&strip.0[..len]));
            }
            // Often the whole tile can be ruled out, and otherwise many rows of the walk.
            let by_place = minima.chunks(sides.walk.values.len().max(1)).take(self.linked_places);
            let cross_minimum: i64 = by_place.map(minimum).sum();
            if !tally.wants(sides.fixed_sum + self.walk_minimum + own_minimum + cross_minimum) {
                return Ok(());
            }
        }

        for (number, (picks, &sum)) in picks.chunks_exact(*depth).zip(&sides.walk.sums).enumerate()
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
            let fresh = |at: usize| &cross[usize::from(picks[reused + at])].0[..len];
            let addends = [partial, fresh(0), fresh(1), fresh(2)];
            tally.take(Sums { offset, addends }, |lane, row| {
                row.copy_from_slice(sides.first_row);
                sides.lanes.write(tile.start + lane, row);
                sides.walk.write(number, row);
            });
        }
        Ok(())
    }

    /// As [`sweep`](Self::sweep), six rows of the walk at a time.
    #[inline(always)]
    fn sweep_in_sixes<K: Tally>(
        &mut self,
        sides: &Sides,
        len: usize,
        tally: &mut K,
        workers: &Workers,
    ) -> Result<()> {
        let Self { cross, picks, partials, depth, .. } = self;
        let sums = sides.walk.sums.as_chunks::<6>().0;
        for (picks, sums) in picks.chunks_exact(6 * *depth).zip(sums) {
            workers.check()?;
            let mut placed = [[&[][..]; 3]; 3];
            for (picks, order) in picks.chunks_exact(*depth).zip(ORDERS_OF_THREE) {
                for (place, &pick) in picks[*depth - FRESH..][..FRESH].iter().enumerate() {
                    placed[place][order[place]] = &cross[usize::from(pick)].0[..];
                }
            }
            let offsets = sums.map(|sum| sides.fixed_sum + sum);
            tally.take_six(SixSums { offsets, common: partials.sum(cross, picks, len), placed });
        }
        Ok(())
    }
}
