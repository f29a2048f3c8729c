//! Kendall's S with ties in both variables, by dynamic programming over contingency tables.
//!
//! The levels of one variable are the rows of a table, and those of the other are its columns. A
//! rearrangement fills the table, keeping both margins. The table is filled a row at a time, and the
//! *state* is how much of each column has been used. For each state, a band counts the ways to reach
//! each value of S so far.
//!
//! Say that the rows so far have used (1, 2, 1) of three columns, and the next row is (0, 0, 2). Each of
//! its two observations is above three earlier ones in both variables, and ties with one, so S rises
//! by 6. A row of (1, 0, 1) can be had in 2 ways, and changes S by −3 + 3.

use rustc_hash::FxHashMap;
use touton_order::limits::Cost;

use super::band::{Band, Pairing, SECONDS_PER_ADDITION, WaysAtCutoff};
use crate::context::Context;
use crate::design::{pascals_triangle, rough_multinomial};
use crate::error::Result;
use crate::tails::{Cutoffs, Tails};

const SECONDS_PER_ROW: f64 = 60e-9;
const BYTES_PER_STATE: f64 = 150.0;
/// A typical band spans about this share of the values that S could have so far.
const TYPICAL_WIDTH: f64 = 0.5;
/// With more observations than this, the estimate of the cost would itself be slow.
const MOST_OBSERVATIONS: usize = 3000;
/// The ways to fill one row are not rescaled, so there may be at most this many in all.
const MOST_WAYS: f64 = 1e150;
/// The states that one job works out.
const JOB_STATES: usize = 32;

/// The tables with these margins.
#[derive(Clone, Copy)]
pub(super) struct ContingencyTables<'a> {
    pub rows: &'a [usize],
    pub columns: &'a [usize],
}

/// The band of each state. A state's key is its usage of the columns, read as mixed-radix digits.
type LayerBands = FxHashMap<u64, Band>;

impl ContingencyTables<'_> {
    pub fn cost(self) -> Cost {
        let all_states: f64 = self.columns.iter().map(|&it| it as f64 + 1.0).product();
        if self.rows.iter().sum::<usize>() > MOST_OBSERVATIONS
            || all_states >= u64::MAX as f64
            || rough_multinomial(self.columns) > MOST_WAYS
        {
            return Cost::IMPOSSIBLE;
        }
        // The number of states with each total is a coefficient of Π (1 + z + … + z^column).
        let mut states = vec![1.0];
        for &column in self.columns {
            let window = |total: usize| total.saturating_sub(column)..states.len().min(total + 1);
            states = (0..states.len() + column).map(|it| states[window(it)].iter().sum()).collect();
        }
        let (mut cost, mut used, mut pairs, mut bytes_before) = (Cost::default(), 0, 0.0, 0.0);
        for &row in self.rows {
            let transitions = states[row] * f64::min(states[used], states[used + row]);
            let width = 1.0 + 2.0 * TYPICAL_WIDTH * pairs;
            cost.seconds += transitions * (SECONDS_PER_ROW + width * SECONDS_PER_ADDITION);
            (pairs, used) = (pairs + (used * row) as f64, used + row);
            let bytes = states[used] * (BYTES_PER_STATE + 16.0 * pairs);
            cost.bytes = cost.bytes.max(bytes_before + bytes);
            bytes_before = bytes;
        }
        cost
    }

    pub fn count(self, cutoffs: Cutoffs, context: &Context) -> Result<Tails> {
        let longest = self.rows.iter().copied().max().unwrap_or(0);
        let binomials = pascals_triangle(longest, longest);
        let (mut layer, mut used) = (LayerBands::from_iter([(0, Band::of_empty_set())]), 0);
        for &row in self.rows {
            used += row;
            let mut keys = Vec::new();
            for_each_composition(used, self.columns, |usage| {
                keys.push(self.key(usage.iter().copied()))
            });
            let share = 1.0 / (self.rows.len() * keys.len().div_ceil(JOB_STATES)) as f64;
            let states = context.workers()?.map(keys.chunks(JOB_STATES), |keys| {
                let state =
                    |&key: &u64| Ok((key, self.gather(key, row, &layer, &binomials, context)?));
                let states: Result<Vec<_>> = keys.iter().map(state).collect();
                context.advance(share).and(states)
            })?;
            layer = states.into_iter().flatten().collect();
        }
        let (left, right) =
            (&layer[&self.key(self.columns.iter().copied())], &Band::of_empty_set());
        WaysAtCutoff::tails(cutoffs, |cutoff| {
            WaysAtCutoff::of(
                std::iter::once(cutoff).map(|cutoff| Pairing { left, right, cutoff }),
                context,
            )
        })
    }

    fn key(self, usage: impl Iterator<Item = usize>) -> u64 {
        usage
            .zip(self.columns)
            .fold(0, |key, (used, &column)| key * (column as u64 + 1) + used as u64)
    }

    fn usage(self, mut key: u64) -> Vec<usize> {
        let mut usage = vec![0; self.columns.len()];
        for (used, &column) in usage.iter_mut().zip(self.columns).rev() {
            (key, *used) = (key / (column as u64 + 1), (key % (column as u64 + 1)) as usize);
        }
        usage
    }

    /// The band of a state, from every row of this total that can lead to it.
    fn gather(
        self,
        key: u64,
        total: usize,
        before: &LayerBands,
        binomials: &[Vec<f64>],
        context: &Context,
    ) -> Result<Band> {
        struct Source<'a> {
            band: &'a Band,
            increment: i128,
            ways: f64,
        }
        let (usage, mut sources) = (self.usage(key), Vec::new());
        let earlier = (usage.iter().sum::<usize>() - total) as i64;
        for_each_composition(total, &usage, |row| {
            let used_before = usage.iter().zip(row).map(|(used, cell)| used - cell);
            let (mut increment, mut below, mut ways, mut placed) = (0, 0, 1.0, 0);
            for (tied, &cell) in used_before.clone().map(|it| it as i64).zip(row) {
                increment += cell as i64 * (below - (earlier - below - tied));
                (below, placed) = (below + tied, placed + cell);
                ways *= binomials[placed][cell];
            }
            sources.push(Source {
                band: &before[&self.key(used_before)],
                increment: increment.into(),
                ways,
            });
        });
        let least = sources.iter().map(|it| it.band.sums().start + it.increment).min().unwrap_or(0);
        let end = sources.iter().map(|it| it.band.sums().end + it.increment).max().unwrap_or(0);
        let mut band = Band::with_capacity(least, (end - least) as usize)?;
        for source in sources {
            context.check()?;
            band.add(source.band, source.increment, source.ways);
        }
        Ok(band)
    }
}

/// Visits every list of counts that has this total, and is within `limits` at each place.
fn for_each_composition(total: usize, limits: &[usize], mut visit: impl FnMut(&[usize])) {
    // Each list is the one before with one unit moved to a later place, and with the units before
    // that place packed to the front again.
    let pack = |counts: &mut [usize], mut units: usize| {
        for (count, &limit) in counts.iter_mut().zip(limits) {
            *count = units.min(limit);
            units -= *count;
        }
    };
    let mut counts = vec![0; limits.len()];
    pack(&mut counts, total);
    loop {
        visit(&counts);
        let (mut place, mut units) = (0, 0);
        while place < counts.len() && (units == 0 || counts[place] == limits[place]) {
            units += counts[place];
            place += 1;
        }
        if place == counts.len() {
            return;
        }
        counts[place] += 1;
        pack(&mut counts[..place], units - 1);
    }
}
