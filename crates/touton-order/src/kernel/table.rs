//! Recording the patterns of an order.
//!
//! A *block* is the rows that differ only in the counter's fastest few levels, and a *group* is the
//! blocks that differ only in the next few. For lex order with n=11, a block might be the 120
//! arrangements of the last five entries, and a group the 336 blocks that share the first three.
//! Each is a *tier*. A tier is recorded by making the order's own moves on the identity: wherever
//! element i then stands, that byte comes from position i of the first row.

use alloc::vec::Vec;

use touton_perm::Perm;
use touton_ruler::Ruler;

use super::{ByteSource, Extent, Kernel, Layout, Pattern, Recording, stride};
use crate::rule::{AnyRule, Size};

/// Each block costs a few extra stores, so one shorter than this may have an oversized pattern.
const SHORT_BLOCK: usize = 1 << 10;
const OVERSIZED_PATTERN: usize = 30 << 10;
/// The most rows in a block without shuffles. The fewer, the fewer columns need a patch.
const PATCHED_ROWS: usize = 200;
/// The most bytes in the first rows of a group's blocks.
const GROUP_BYTES: usize = 6 << 10;

/// A run of rows that differ only in the fastest levels, as a sequence of smaller runs.
pub(super) struct Tier {
    /// How many of the fastest levels it spans.
    pub levels: usize,
    /// How many smaller runs it holds: rows for a block, and blocks for a group.
    pub len: usize,
    /// The first row of each of those, from its own first row.
    pub pattern: Pattern,
    /// Its last row, as what to compose its first with: for even runs, and for odd ones.
    pub last: [Perm; 2],
}

/// Only the step from one group to the next is left to scalar code.
pub(super) struct Tables {
    pub block: Tier,
    pub group: Tier,
}

impl Tables {
    pub fn record(order: &AnyRule, extent: Extent, layout: Layout, kernel: Kernel) -> Self {
        let kernel = kernel.for_size(order.size.n);
        // A pattern is kept twice if odd blocks differ, and has a second byte a cell for colours.
        let parities = if order.is_mirrored { 2 } else { 1 };
        let cell_bytes = if order.size.k > 1 { 2 } else { 1 };
        let pattern_bytes = |rows: usize| rows * layout.row_bytes() * parities * cell_bytes;
        let block_grows = |from: usize, to: usize| match extent {
            Extent::Short(rows) => to <= rows / 8,
            Extent::Any if from == 1 => true,
            Extent::Any if kernel == Kernel::Scalar && to > PATCHED_ROWS => false,
            Extent::Any if from * layout.width < SHORT_BLOCK => {
                pattern_bytes(to) <= OVERSIZED_PATTERN
            }
            Extent::Any => pattern_bytes(to) <= kernel.pattern_bytes(),
        };
        let block = Tier::record(order, None, block_grows, layout, kernel);

        let stride = stride(order.size.n);
        let group_grows = |from: usize, to: usize| match extent {
            Extent::Short(rows) => to * block.len <= rows && to * stride <= GROUP_BYTES,
            Extent::Any => from == 1 || to * stride <= GROUP_BYTES,
        };
        let group = Tier::record(order, Some(&block), group_grows, Layout::rows(stride), kernel);
        Self { block, group }
    }
}

impl Tier {
    /// The tier whose smaller runs are those of `below`, or else single rows. It takes one more
    /// level while `grows` allows its length without that level to become its length with it.
    fn record(
        order: &AnyRule,
        below: Option<&Tier>,
        grows: impl Fn(usize, usize) -> bool,
        layout: Layout,
        kernel: Kernel,
    ) -> Self {
        let mut levels = below.map_or(0, |below| below.levels);
        let mut len = 1;
        while levels < order.bases.len() && grows(len, len * order.bases[levels]) {
            len *= order.bases[levels];
            levels += 1;
        }
        let walk = |parity| walk(order, below, levels, parity, layout.row_bytes());
        let (even, last_even) = walk(0);
        let (odd, last_odd) = order.is_mirrored.then(|| walk(1)).unzip();
        let Size { n, k } = order.size;
        let recording = Recording { even: &even, odd: odd.as_deref(), entries: n, values: k * n };
        let last = [last_even.clone(), last_odd.unwrap_or(last_even)];
        Self { levels, len, pattern: Pattern::new(recording, layout, kernel), last }
    }
}

/// Walks one run of this many levels from the identity. It gives `width` cells of the first row of
/// each smaller run, and its own last row.
fn walk(
    order: &AnyRule,
    below: Option<&Tier>,
    levels: usize,
    parity: usize,
    width: usize,
) -> (Vec<ByteSource>, Perm) {
    let Size { n, k } = order.size;
    let first_level = below.map_or(0, |below| below.levels);
    let bases = || order.bases[first_level..levels].iter().copied();
    // One more digit, of base 2, stands for the parity of the run.
    let reading: Vec<_> = bases().map(|_| 0).chain([parity]).collect();
    let mut ruler = Ruler::starting_at(bases().chain([2]), &reading).expect("the digits fit");
    // An odd run starts with an odd smaller run only if it holds an odd number of them.
    let mut inner_odd = parity == 1 && bases().all(|base| base % 2 == 1);
    let mut row = Perm::identity(n, k).expect("its size is valid");
    let mut cells = Vec::new();
    loop {
        cells.extend(row.entries().take(width).map(|(index, colour)| ByteSource {
            source: index as u8,
            back: if colour == 0 { 0 } else { ((k - colour) * n) as u8 },
        }));
        cells.extend((n..width).map(|_padding| ByteSource::copy_of(0)));
        if let Some(below) = below {
            row = row.compose(&below.last[usize::from(inner_odd)]).expect("they are of one size");
            inner_odd = !inner_odd;
        }
        match ruler.next().map(|tick| tick.raised(first_level)) {
            Some(tick) if tick.level() < levels => row.apply_unchecked(order.moves.move_at(tick)),
            _ => return (cells, row),
        }
    }
}
