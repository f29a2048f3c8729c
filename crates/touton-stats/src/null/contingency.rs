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
use touton_order::limits::{Cost, Workers};
use touton_search::support::SubMultiset;

use super::band::{Band, SECONDS_PER_ADDITION};
use super::halves::Sums;
use crate::design::{pascals_triangle, rough_multinomial};
use crate::error::Result;
use crate::run::report;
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
pub(super) struct Tables<'a> {
    pub rows: &'a [usize],
    pub columns: &'a [usize],
}

/// The band of each state. A state's key is its usage of the columns, read as mixed-radix digits.
type Layer = FxHashMap<u64, Band>;

impl Tables<'_> {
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

    pub fn tails(self, cutoffs: Cutoffs, workers: &Workers) -> Result<Tails> {
        let longest = self.rows.iter().copied().max().unwrap_or(0);
        let binomials = pascals_triangle(longest, longest);
        let (mut layer, mut used) = (Layer::from_iter([(0, Band::one())]), 0);
        for (done, &row) in self.rows.iter().enumerate() {
            used += row;
            let (mut usage, mut states) =
                (SubMultiset::first(self.columns.into(), used), Vec::new());
            while states.is_empty() || usage.advance() {
                states.push(usage.taken.clone());
            }
            let job = |states: &[Vec<_>]| -> Result<Vec<_>> {
                states.iter().map(|usage| self.gather(usage, row, &layer, &binomials)).collect()
            };
            layer = workers.map(states.chunks(JOB_STATES), job)?.into_iter().flatten().collect();
            report(workers, done + 1, self.rows.len())?;
        }
        Ok(layer.values().map(|band| band.tails(&Band::one(), cutoffs).0).sum())
    }

    fn key(self, usage: impl Iterator<Item = usize>) -> u64 {
        usage.zip(self.columns).fold(0, |key, (used, &all)| key * (all as u64 + 1) + used as u64)
    }

    /// The key and the band of a state, from every row of this total that can lead to it.
    fn gather(
        self,
        usage: &[usize],
        total: usize,
        before: &Layer,
        binomials: &[Vec<f64>],
    ) -> Result<(u64, Band)> {
        let (mut row, mut sources) = (SubMultiset::first(usage.into(), total), Vec::new());
        let earlier = (usage.iter().sum::<usize>() - total) as i64;
        while sources.is_empty() || row.advance() {
            let used_before = usage.iter().zip(&row.taken).map(|(used, cell)| used - cell);
            let (mut increment, mut below, mut ways, mut placed) = (0, 0, 1.0, 0);
            for (tied, &cell) in used_before.clone().map(|it| it as i64).zip(&row.taken) {
                increment += cell as i64 * (below - (earlier - below - tied));
                (below, placed) = (below + tied, placed + cell);
                ways *= binomials[placed][cell];
            }
            sources.push((&before[&self.key(used_before)], i128::from(increment), ways));
        }
        let least = sources.iter().map(|(band, by, _)| band.sums().start() + by).min().unwrap_or(0);
        let most = sources.iter().map(|(band, by, _)| band.sums().end() + by).max().unwrap_or(0);
        let mut band = Band::with_room(0.0, least..=most)?;
        sources.into_iter().for_each(|(source, by, ways)| band.add_times(source, by, ways));
        Ok((self.key(usage.iter().copied()), band))
    }
}
