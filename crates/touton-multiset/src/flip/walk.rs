//! Finding a row in the recursion, and walking on from it.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use touton_order::listing::{Cursor, Way};
use touton_order::support::size_hint;
use touton_order::{Flip, Move, OrderError, Rank, Span};

use super::FlipOrder;
use super::cache::{MOST_ROWS_STORED, PathCache};
use super::short_row::{CAPACITY, ShortRow};
use super::split::Blocks;
use super::subproblem::Subproblem;
use crate::cursor::RowCursor;
use crate::lex::reverse_short;
use crate::scheme::StateValue;

/// A row of the listing, to be found.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Rank(u128),
    Row(ShortRow),
}

impl Target {
    /// The rank must be in range.
    pub fn at(rank: &Rank) -> Self {
        Self::Rank(rank.to_u128().expect("32! fits 128 bits"))
    }
}

/// Where a row stands in the listing.
pub(super) struct Position {
    pub rank: u128,
    pub row: ShortRow,
    /// The length of the flip that leads to it. The first row has none.
    pub flip_into: Option<u8>,
    /// The small path that it lies on.
    path: StoredPath,
}

/// A path from the cache, and how many of its flips have been made.
#[derive(Clone, Default)]
struct StoredPath {
    flips: Arc<[u8]>,
    made: usize,
}

/// Goes down the recursion to the small subproblem that holds a row, and then along its path. At each
/// level, `keep` is given the blocks that come after the row's own.
pub(super) fn locate(
    whole: Subproblem,
    target: Target,
    cache: &mut PathCache,
    mut keep: impl FnMut(Blocks),
) -> Position {
    // These describe the first row of the subproblem, and then each row along its path.
    let (mut rank, mut row, mut flip_into) = (0, whole.start, None);
    let mut subproblem = whole;
    while !subproblem.is_small() {
        let mut blocks = Blocks::of(subproblem);
        let last = subproblem.start.len() - 1;
        subproblem = loop {
            let block = blocks.next().expect("the target is a row of the listing");
            let holds_target = match target {
                Target::Rank(wanted) => wanted < rank + block.inside.rows,
                Target::Row(wanted) => wanted[last] == block.value,
            };
            if holds_target {
                row[last] = block.value;
                break block.inside;
            }
            rank += block.inside.rows;
            flip_into = Some(blocks.flip_between());
        };
        keep(blocks);
    }
    row[..subproblem.start.len()].copy_from_slice(&subproblem.start);

    let mut path = StoredPath { flips: cache.flips(&subproblem), made: 0 };
    while match target {
        Target::Rank(wanted) => rank < wanted,
        Target::Row(wanted) => row != wanted,
    } {
        let flip = path.flips[path.made];
        reverse_short(&mut row[..flip.into()]);
        (rank, flip_into) = (rank + 1, Some(flip));
        path.made += 1;
    }
    Position { rank, row, flip_into, path }
}

/// Gives the flips that follow a row. It is the recursion with an explicit stack, and holds no row.
#[derive(Clone)]
pub struct Walk {
    cache: PathCache,
    /// For each subproblem that the walk is inside, the blocks that it has yet to enter.
    stack: Vec<Blocks>,
    path: StoredPath,
}

impl Walk {
    /// A walk that gives no flips until it seeks.
    pub(crate) fn new(order: &FlipOrder) -> Self {
        let stack = Vec::with_capacity(CAPACITY);
        Self { cache: order.cache.clone(), stack, path: StoredPath::default() }
    }

    /// The walk that stands at a rank, which must be in range.
    pub(crate) fn at(order: &FlipOrder, rank: &Rank) -> Self {
        let mut walk = Self::new(order);
        walk.seek::<u16>(order, rank, &mut []);
        walk
    }

    /// Goes to a rank, which must be in range, and writes as much of its row as there is room for.
    pub(crate) fn seek<T: StateValue>(&mut self, order: &FlipOrder, rank: &Rank, row: &mut [T]) {
        self.stack.clear();
        let keep = |blocks| self.stack.push(blocks);
        let position = locate(order.whole, Target::at(rank), &mut self.cache, keep);
        order.write_values(&position.row, row);
        self.path = position.path;
    }

    /// The length of the next flip, or `None` on the last row.
    #[inline]
    pub(crate) fn next_flip(&mut self) -> Option<usize> {
        let Some(&flip) = self.path.flips.get(self.path.made) else {
            return self.enter_next_block().map(usize::from);
        };
        self.path.made += 1;
        Some(flip.into())
    }

    /// Those of the next flips that are already worked out.
    #[inline]
    pub(super) fn ready_flips(&self) -> &[u8] {
        &self.path.flips[self.path.made..]
    }

    /// Passes over some of the ready flips.
    #[inline]
    pub(super) fn consume(&mut self, flips: usize) {
        self.path.made += flips;
    }

    /// Goes to the first row of the next block, and gives the flip that leads there.
    #[inline(never)]
    fn enter_next_block(&mut self) -> Option<u8> {
        let (flip, mut block) = loop {
            let blocks = self.stack.last_mut()?;
            match blocks.next() {
                Some(block) => break (blocks.flip_between(), block),
                None => self.stack.pop(),
            };
        };
        while block.inside.rows > MOST_ROWS_STORED {
            let mut blocks = Blocks::of(block.inside);
            block = blocks.next()?;
            self.stack.push(blocks);
        }
        self.path = StoredPath { flips: self.cache.flips(&block.inside), made: 0 };
        Some(flip)
    }
}

impl fmt::Debug for Walk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").finish_non_exhaustive()
    }
}

/// The moves of a span of [`FlipOrder`], one fewer than its rows.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Flips {
    walk: Walk,
    /// The moves not yet given.
    left: u128,
}

impl Flips {
    /// The moves between the rows of a span.
    pub fn new(span: &Span<FlipOrder>) -> Self {
        let (order, left) = (span.order(), span.saturated_len().saturating_sub(1));
        let walk = if left > 0 { Walk::at(order, &span.start()) } else { Walk::new(order) };
        Self { walk, left }
    }
}

impl Iterator for Flips {
    type Item = Flip;

    #[inline]
    fn next(&mut self) -> Option<Flip> {
        self.left = self.left.checked_sub(1)?;
        self.walk.next_flip().map(Flip::new)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(self.left)
    }
}

impl FusedIterator for Flips {}

/// It advances by a walk, which starts from the rank that was last asked for.
pub(super) struct FlipCursor {
    rows: RowCursor<FlipOrder>,
    rank: Rank,
    walk: Option<Walk>,
}

impl FlipCursor {
    pub fn new(order: &FlipOrder) -> Self {
        Self { rows: RowCursor::new(order), rank: Rank::ZERO, walk: None }
    }
}

impl Cursor for FlipCursor {
    fn rank(&mut self, row: &[usize]) -> Result<Rank, OrderError> {
        self.rows.rank(row)
    }

    fn unrank(&mut self, rank: &Rank, row: &mut [usize]) -> Result<(), OrderError> {
        (self.rank, self.walk) = (rank.clone(), None);
        self.rows.unrank(rank, row)
    }

    fn step(&mut self, row: &mut [usize], way: Way) -> Result<bool, OrderError> {
        self.rows.step(row, way)
    }

    fn advance(&mut self, row: &mut [usize]) {
        let walk = self.walk.get_or_insert_with(|| Walk::at(&self.rows.scheme, &self.rank));
        reverse_short(&mut row[..walk.next_flip().unwrap_or(0)]);
    }

    fn move_into(&self) -> Option<Move> {
        self.rows.move_into()
    }
}
