//! Recording the patterns of an order.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use touton_perm::Perm;
use touton_ruler::Ruler;

use super::{Cell, Kernel, Pattern};
use crate::Order;

/// Each block costs a few extra stores, so one shorter than this may have an oversized pattern.
const SHORT_BLOCK: usize = 1 << 10;
const OVERSIZED_PATTERN: usize = 30 << 10;
/// The most rows in a block without shuffles. The fewer, the fewer columns need a patch.
const PATCHED_ROWS: usize = 200;
/// The most bytes in the first rows of a group's blocks.
const GROUP_BYTES: usize = 6 << 10;
/// A shorter span gets small tables of its own, as recording a row costs as much as writing thirty.
const WORTH_FULL_TABLES: u128 = 8 << 10;

/// A run of rows that differ only in the fastest levels, as a sequence of smaller runs.
pub(super) struct Tier {
    /// How many of the fastest levels it spans.
    pub levels: usize,
    /// How many smaller runs it holds.
    pub len: usize,
    /// The first row of each of those, from its own first row.
    pub pattern: Pattern,
    /// Its last row, as what to compose its first with: for even runs, and for odd ones.
    pub last: [Perm; 2],
}

/// A block is a run of rows, and a group is a run of blocks. Only the step from one group to the
/// next is left to scalar code.
pub(super) struct Tables {
    pub block: Tier,
    pub group: Tier,
}

/// What a tier is recorded on top of.
struct Below<'a> {
    levels: usize,
    last: Option<&'a [Perm; 2]>,
}

impl Tier {
    /// `grows` says whether a tier of one length should take the next level, and so the other length.
    fn record<O: Order>(
        order: &O,
        below: Below<'_>,
        grows: impl Fn(usize, usize) -> bool,
        (width, kernel): Use,
    ) -> Self {
        let (mut levels, mut len) = (below.levels, 1);
        while levels < order.levels() && grows(len, len * order.base(levels)) {
            len *= order.base(levels);
            levels += 1;
        }
        let (even, last_even) = cells(order, &below, levels, false, width);
        let odd = O::MIRRORED.then(|| cells(order, &below, levels, true, width));
        let pattern =
            Pattern::new(&even, odd.as_ref().map(|odd| &odd.0[..]), order.size(), width, kernel);
        let last_odd = odd.map_or_else(|| last_even.clone(), |odd| odd.1);
        Self { levels, len, pattern, last: [last_even, last_odd] }
    }
}

/// Walks one run from the identity. It gives the first `width` cells of the first row of each
/// smaller run, and the last row.
fn cells(
    order: &impl Order,
    below: &Below<'_>,
    levels: usize,
    odd: bool,
    width: usize,
) -> (Vec<Cell>, Perm) {
    let (n, k) = order.size();
    // One more digit, of base 2, stands for the parity of the run.
    let bases = || (below.levels..levels).map(|level| order.base(level));
    let reading: Vec<_> = bases().map(|_| 0).chain([usize::from(odd)]).collect();
    let mut ruler = Ruler::starting_at(bases().chain([2]), &reading).expect("the digits fit");
    let mut inner_odd = odd && bases().all(|base| base % 2 == 1);
    let (mut cells, mut row) = (Vec::new(), Perm::identity(n, k).expect("its size is valid"));
    loop {
        let padding = (n..width).map(|_| (0, 0));
        cells.extend(row.entries().take(width).chain(padding).map(|(index, colour)| Cell {
            source: index as u8,
            back: if colour == 0 { 0 } else { ((k - colour) * n) as u8 },
        }));
        if let Some(last) = below.last {
            row = row.compose(&last[usize::from(inner_odd)]).expect("they are of one size");
            inner_odd = !inner_odd;
        }
        match ruler.next().map(|tick| tick.raised(below.levels)) {
            Some(tick) if tick.level() < levels => row.apply_unchecked(order.step(tick).into()),
            _ => return (cells, row),
        }
    }
}

impl Tables {
    /// Tables for a short walk of this many rows, or else for any walk.
    fn record<O: Order>(order: &O, short: Option<usize>, (width, kernel): Use) -> Self {
        let copies = if O::MIRRORED { 2 } else { 1 } * if order.k() > 1 { 2 } else { 1 };
        let block_grows = |len: usize, grown: usize| match short {
            Some(rows) => grown <= rows / 8,
            None if len == 1 => true,
            None if kernel == Kernel::Scalar && grown > PATCHED_ROWS => false,
            None if len * width < SHORT_BLOCK => grown * width * copies <= OVERSIZED_PATTERN,
            None => grown * width * copies <= kernel.pattern_bytes(),
        };
        let block =
            Tier::record(order, Below { levels: 0, last: None }, block_grows, (width, kernel));
        let stride = super::stride(order.n());
        let group_grows = |len: usize, grown: usize| match short {
            Some(rows) => grown * block.len <= rows && grown * stride <= GROUP_BYTES,
            None => len == 1 || grown * stride <= GROUP_BYTES,
        };
        let blocks = Below { levels: block.levels, last: Some(&block.last) };
        let group = Tier::record(order, blocks, group_grows, (stride, kernel));
        Self { block, group }
    }
}

/// The row width and the kernel that a pattern is for.
type Use = (usize, Kernel);

/// The tables of a span and of all the spans cut from it, recorded when first needed.
#[derive(Clone, Default)]
pub(crate) struct SharedTables {
    #[cfg(feature = "std")]
    recorded: Arc<std::sync::OnceLock<(Use, Arc<Tables>)>>,
}

impl SharedTables {
    /// Tables for a walk of this many rows.
    pub(super) fn get(&self, order: &impl Order, rows: u128, (width, kernel): Use) -> Arc<Tables> {
        let purpose = (width, kernel.for_size(order.n()));
        let record = |short| Arc::new(Tables::record(order, short, purpose));
        if rows < WORTH_FULL_TABLES {
            return record(Some(rows as usize));
        }
        #[cfg(feature = "std")]
        {
            let (recorded_for, shared) = self.recorded.get_or_init(|| (purpose, record(None)));
            if *recorded_for == purpose {
                return shared.clone();
            }
        }
        record(None)
    }
}

impl fmt::Debug for SharedTables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
