use alloc::vec;

use touton_order::limits::Workers;

use super::{ORDERS_OF_THREE, SixSums, Sums, Tally};
use crate::bounds::Bounds;
use crate::error::Result;
use crate::lane::Lane;
use crate::pairs::pairs_below;
use crate::results::Counts;
use crate::window::{Band, Bands, Window};

/// The rows below a band, and those above it.
type Outside = [u64; 2];

/// Counts the rows on each side of a window. It counts against a band only if the one around it
/// holds some rows.
pub(crate) struct CompareTally<'a> {
    bounds: &'a Bounds<'a>,
    window: &'a Window,
    bands: Bands,
    /// Outside the blurred band, and outside the window. No search lasts for 2⁶⁴ jobs.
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
        let mut outside = [[0; 2]; 3];
        for (at, &band) in self.bands.iter().enumerate() {
            let is_known =
                |&it: &usize| self.bands[it] == band || outside[it][0] + outside[it][1] == rows;
            outside[at] = match at.checked_sub(1).filter(is_known) {
                Some(around) => outside[around],
                None => count(band),
            };
        }
        let [blurred, possible, sure] = outside;
        if sure == possible {
            self.add(rows, [blurred, sure]);
        }
        sure == possible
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
        let ([blurred, possible, sure], mut outside) = (self.bands, [[0; 2]; 2]);
        let mut row = vec![0; self.bounds.rules.width];
        sums.for_each_less(0, |number, sum| {
            let mut sides = [blurred, possible].map(|band| band.place(sum.as_()));
            if sides[1].is_eq() && sure.place(sum.as_()).is_ne() {
                write_row(number, &mut row);
                sides = self.window.place(self.bounds.score, &row);
            }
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
        let [below, above] = [i32::from(sum < first), i32::from(sum > last)];
        self.0 = [self.0[0].plus(below.into()), self.0[1].plus(above.into())];
    }

    #[inline(always)]
    fn total(self) -> Outside {
        [self.0[0].as_() as u64, self.0[1].as_() as u64]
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
