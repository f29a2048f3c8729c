use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use touton_order::limits::Workers;

use super::{ORDERS_OF_THREE, PairTally, SixSums, Sums, Tally};
use crate::bounds::Bounds;
use crate::error::Result;
use crate::lane::Lane;
use crate::pairs::pairs_below;
use crate::results::Counts;
use crate::window::{Band, Bands, Window};

/// The rows below a band, and those above it.
type Outside = [u64; 2];

/// Counts the rows on each side of a window. It counts against the inner band only where the outer
/// one holds some rows, and scores a row only if it lies between the two.
pub(crate) struct CompareTally<'a> {
    bounds: &'a Bounds<'a>,
    window: &'a Window,
    bands: Bands,
    /// By the cells' rounding, and at worst. No search lasts for 2⁶⁴ jobs.
    outside: [[u128; 2]; 2],
    all: u128,
    /// Whether some sums needed their rows, and came without them.
    is_unsettled: bool,
}

impl<'a> CompareTally<'a> {
    pub fn new(bounds: &'a Bounds, window: &'a Window, bands: Bands) -> Self {
        Self { bounds, window, bands, outside: [[0; 2]; 2], all: 0, is_unsettled: false }
    }

    pub fn counts(self) -> Option<[Counts; 2]> {
        let counts = |[below, above]: [u128; 2]| Counts {
            below: below.into(),
            equal: (self.all - below - above).into(),
            above: above.into(),
        };
        (!self.is_unsettled).then(|| self.outside.map(counts))
    }

    /// Takes in some rows, which `count` can hold against a band, unless some must be scored.
    #[inline(always)]
    fn settle(&mut self, rows: u64, count: impl Fn(Band) -> Outside) -> bool {
        let Bands { outer, inner, needs_rows } = self.bands;
        let beyond_outer = count(outer);
        let is_same = inner == outer || beyond_outer[0] + beyond_outer[1] == rows;
        let beyond_inner = if is_same { beyond_outer } else { count(inner) };
        if needs_rows && beyond_inner != beyond_outer {
            return false;
        }
        self.add(rows, [beyond_inner, beyond_outer]);
        true
    }

    #[inline(always)]
    fn add(&mut self, rows: u64, outside: [Outside; 2]) {
        for (total, &more) in self.outside.as_flattened_mut().iter_mut().zip(outside.as_flattened())
        {
            *total += u128::from(more);
        }
        self.all += u128::from(rows);
    }

    #[inline(never)]
    fn take_each<T: Lane>(&mut self, sums: Sums<'_, T>, write_row: &dyn Fn(usize, &mut [u8])) {
        let (Bands { outer, inner, .. }, mut outside) = (self.bands, [[0; 2]; 2]);
        let mut row = vec![0; self.bounds.rules.width];
        sums.for_each_less(0, |number, sum| {
            let sides = match sum.to_i64() {
                sum if sum < outer.first => [Ordering::Less; 2],
                sum if sum > outer.last => [Ordering::Greater; 2],
                sum if (inner.first..=inner.last).contains(&sum) => return,
                _ => {
                    write_row(number, &mut row);
                    let row = Vec::from_iter(row.iter().map(|&entry| usize::from(entry)));
                    self.window.place(self.bounds.score, &row)
                }
            };
            for (outside, side) in outside.iter_mut().zip(sides).filter(|it| it.1.is_ne()) {
                outside[usize::from(side.is_gt())] += 1;
            }
        });
        self.add(sums.len() as u64, outside);
    }
}

/// The counts of one call, which fit a lane.
#[derive(Default)]
struct InLanes<T>([T; 2]);

impl<T: Lane> InLanes<T> {
    /// A band less an offset. That saves adding the offset to every sum.
    #[inline(always)]
    fn ends(band: Band, offset: i64) -> [T; 2] {
        [T::narrow(band.first - offset), T::narrow(band.last - offset)]
    }

    #[inline(always)]
    fn count(&mut self, sum: T, [first, last]: [T; 2]) {
        self.0 = [self.0[0].plus(T::from(sum < first)), self.0[1].plus(T::from(sum > last))];
    }

    #[inline(always)]
    fn total(self) -> Outside {
        [self.0[0].to_i64() as u64, self.0[1].to_i64() as u64]
    }
}

impl Tally for CompareTally<'_> {
    const TAKES_SIX: bool = true;

    #[inline(always)]
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>, write_row: impl Fn(usize, &mut [u8])) {
        let is_settled = self.settle(
            sums.len() as u64,
            #[inline(always)]
            |band| {
                let (ends, mut outside) = (InLanes::ends(band, sums.offset), InLanes::default());
                sums.for_each_less(
                    sums.offset,
                    #[inline(always)]
                    |_, sum| outside.count(sum, ends),
                );
                outside.total()
            },
        );
        if !is_settled {
            self.take_each(sums, &write_row);
        }
    }

    #[inline(always)]
    fn take_six<T: Lane>(&mut self, SixSums { offsets, common, placed }: SixSums<'_, T>) -> bool {
        self.settle(
            6 * common.len() as u64,
            #[inline(always)]
            |band| {
                let (mut ends, mut placed) = ([[T::default(); 2]; 6], placed);
                for (ends, offset) in ends.iter_mut().zip(offsets) {
                    *ends = InLanes::ends(band, offset);
                }
                // Cutting all the slices to one length lets the compiler drop their bounds checks.
                for addends in placed.as_flattened_mut() {
                    *addends = &addends[..common.len()];
                }
                let ([first, second, third], mut outside) = (placed, InLanes::default());
                for (row, &common) in common.iter().enumerate() {
                    for (&[a, b, c], &ends) in ORDERS_OF_THREE.iter().zip(&ends) {
                        let sum =
                            common.plus(first[a][row]).plus(second[b][row]).plus(third[c][row]);
                        outside.count(sum, ends);
                    }
                }
                outside.total()
            },
        )
    }
}

impl PairTally for CompareTally<'_> {
    fn take_pairs(&mut self, offset: i64, left: &[i64], right: &[i64], _: &Workers) -> Result<()> {
        let rows = left.len() as u64 * right.len() as u64;
        self.is_unsettled |= !self.settle(rows, |band| {
            let limits = [band.first - offset, band.last + 1 - offset];
            let [below, not_above] = pairs_below(left, right, limits);
            [below, rows - not_above]
        });
        Ok(())
    }
}
