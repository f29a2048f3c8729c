use core::fmt;

use touton_perm::PermError;
use touton_perm::support::counted;

use crate::Rank;

/// Why an order, a span or a walk was refused. Every order crate returns this one type.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrderError {
    /// A permutation, a move, n or k is not valid.
    #[error(transparent)]
    Perm(#[from] PermError),
    /// A rank is past the last row.
    #[error(
        "rank {} is out of range: ranks start at 0 and must be below {}",
        rank.brief(), count.brief()
    )]
    RankOutOfRange {
        /// The rank given.
        rank: Rank,
        /// The number of rows.
        count: Rank,
    },
    /// A range reaches outside its span, or ends before it starts.
    #[error(
        "the range's bound {} is out of range: it must be from {} to {}",
        bound.brief(), least.brief(), most.brief()
    )]
    BoundOutOfRange {
        /// The range's first rank, or the rank after its last.
        bound: Rank,
        /// The least that it may be.
        least: Rank,
        /// The most that it may be.
        most: Rank,
    },
    /// There is no such shard.
    #[error("there is no shard {index} of {shards}: the index starts at 0 and must be below that")]
    ShardOutOfRange {
        /// The shard asked for, from 0.
        index: usize,
        /// The number of shards.
        shards: usize,
    },
    /// A slice does not have the length needed.
    #[error("`{argument}` has {}, but must have {expected}", counted(*len, "entry", "entries"))]
    WrongLength {
        /// The slice's name.
        argument: &'static str,
        /// Its length.
        len: usize,
        /// The length needed.
        expected: usize,
    },
    /// A buffer cannot hold one row.
    #[error(
        "`buffer` has {}, but must have at least {row}, to hold one row",
        counted(*len, "byte", "bytes")
    )]
    BufferTooShort {
        /// The buffer's length.
        len: usize,
        /// A row's length.
        row: usize,
    },
    /// `permute` was called on an order with colours.
    #[error("this order has k={k} colours: call `permute_with`, and say how to turn an item")]
    NeedsTurn {
        /// The number of colours.
        k: usize,
    },
    /// The part of the row to prune by is longer than the row.
    #[error(
        "cannot prune by {}: the length must be from 0 to {n}",
        counted(*len, "entry", "entries")
    )]
    PruneTooLong {
        /// The length given.
        len: usize,
        /// The number of elements.
        n: usize,
    },
    /// Max-flip order was asked for with more than two colours.
    #[error(
        "max-flip needs k to be 1 or 2: with k={k} the longest flips get stuck before they reach \
         every row. Min-flip takes any k"
    )]
    MaxFlipStuck {
        /// The number of colours.
        k: usize,
    },
    /// No listing has every row, as the spin shares a factor with k.
    #[error(
        "spin {spin} shares a factor with k={k}, so the network has {} components: list one of \
         them, or take a spin coprime to k",
        components.brief()
    )]
    Disconnected {
        /// The number of colours.
        k: usize,
        /// The spin, mod k.
        spin: usize,
        /// The number of components.
        components: Rank,
    },
    /// A permutation is not in the component that the order lists.
    #[error("the permutation is in another component: no flips with this spin reach it")]
    OtherComponent,
    /// A universal cycle's window is empty, or not shorter than n.
    #[error(
        "the window is {} long, but must be at least 1 and below n={n}",
        counted(*window, "symbol", "symbols")
    )]
    WindowOutOfRange {
        /// The window's length.
        window: usize,
        /// The number of symbols.
        n: usize,
    },
    /// Some work needs more memory than its limit.
    #[error("this needs {} of memory, but the limit is {}", Bytes(needed), Bytes(&(*limit).into()))]
    MemoryLimit {
        /// The bytes needed.
        needed: Rank,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The system refused memory that was within the limit.
    #[error("this needs {} of memory, which the system refused", Bytes(&(*needed).into()))]
    OutOfMemory {
        /// The bytes asked for.
        needed: u64,
    },
    /// An algorithm that stores what it lists reached its limit.
    #[error("the listing is longer than the limit of {limit}, past which it is not stored")]
    TooLongToStore {
        /// The most that it may store.
        limit: usize,
    },
    /// Some entries are not a row of a listing that is not an order.
    #[error(transparent)]
    NotARow(#[from] RowError),
    /// An entry may not fit the type that is to hold it.
    #[error("an entry can take {values} values, but this kind of row has room for {most}")]
    TooManyValues {
        /// The number of values that an entry can take.
        values: usize,
        /// The number that the type can hold.
        most: usize,
    },
    /// A sample was asked of a span with no rows.
    #[error("there are no rows to draw a sample from")]
    NothingToSample,
    /// Jumps were asked for in rows with colours.
    #[error("a jump needs rows without colours, but k is {k}")]
    ColouredJump {
        /// The number of colours.
        k: usize,
    },
    /// The caller cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Why some entries are not a row of a listing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RowError {
    /// The row is too long or too short.
    #[error("the row has {}, but must have {width}", counted(*len, "entry", "entries"))]
    WrongLength {
        /// Its length.
        len: usize,
        /// The length of the listing's rows.
        width: usize,
    },
    /// An entry is not one of the listing's values.
    #[error(
        "value {} (index {index}) is out of range: the listing has {}", *index as u128 + 1, counted(*values, "value", "values")
    )]
    OutOfRange {
        /// The entry, from 0.
        index: usize,
        /// The number of values.
        values: usize,
    },
    /// A value stands more often than its count allows.
    #[error("value {} (index {index}) stands too often: its count is {count}", index + 1)]
    TooOften {
        /// The entry, from 0.
        index: usize,
        /// How often it may stand.
        count: usize,
    },
    /// An entry of a combination is not above the one before it.
    #[error("entry {} is not above the one before it: a combination must rise", position + 1)]
    NotRising {
        /// Where it stands, from 0.
        position: usize,
    },
    /// The row does not obey the listing's constraints.
    #[error("the row breaks a constraint: no row of the listing starts as it does, up to entry {}", position + 1)]
    BreaksConstraints {
        /// The first position, from 0, at which it parts from every row of the listing.
        position: usize,
    },
}

impl RowError {
    /// Checks that a row has `width` entries, each below `values`.
    ///
    /// # Errors
    /// If it does not.
    pub fn check_shape(row: &[usize], width: usize, values: usize) -> Result<(), Self> {
        match row.iter().find(|&&index| index >= values) {
            _ if row.len() != width => Err(Self::WrongLength { len: row.len(), width }),
            Some(&index) => Err(Self::OutOfRange { index, values }),
            None => Ok(()),
        }
    }
}

/// The caller set the flag of [`Limits::cancel_on`](crate::limits::Limits::cancel_on), or its time ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
pub struct Cancelled;

/// Prints a number of bytes in binary units, rounded up.
#[derive(Debug)]
pub struct Bytes<'a>(pub &'a Rank);

impl fmt::Display for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(bytes) = self.0.to_u64().filter(|&bytes| bytes >= 1024) else {
            let unit = if self.0.to_u64() == Some(1) { "byte" } else { "bytes" };
            return write!(f, "{} {unit}", self.0.brief());
        };
        let power = bytes.ilog2() / 10;
        let tenths = (u128::from(bytes) * 10).div_ceil(1 << (10 * power));
        let unit = ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"][power as usize - 1];
        write!(f, "{}.{} {unit}", tenths / 10, tenths % 10)
    }
}
