//! One type for every listing, whose rows are plain numbers.

use alloc::boxed::Box;
use core::{iter, mem};

use touton_constraints::Constrained;
use touton_multiset::{Arrangements, Combinations, CoolLex, FlipOrder, Flips, Multiset, Shifts};
use touton_order::kernel::FillRequest;
use touton_order::listing::{Cursor, Filler, Listing, Row, Shuffle};
use touton_order::rules::Description;
use touton_order::{Move, Moves, OrderError, Rank, Span};

use crate::{AnyOrder, CatalogError, OrderName};

/// A listing that is chosen at run time: any order, or one with repeats, choices or constraints.
/// [`Recipe::listing`](crate::Recipe::listing) makes one.
///
/// A row is its entries, each `colour * n + index` as in a byte row.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AnyListing {
    pub(crate) name: OrderName,
    pub(crate) kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Order(AnyOrder),
    Multiset(Multiset),
    CoolLex(CoolLex),
    Flip(FlipOrder),
    Arrangements(Arrangements),
    Combinations(Combinations),
    Constrained(Constrained),
}

/// Evaluates an expression on the listing inside.
macro_rules! on_inner {
    ($this:expr, $listing:ident => $answer:expr) => {
        match &$this.kind {
            Kind::Order($listing) => $answer,
            Kind::Multiset($listing) => $answer,
            Kind::CoolLex($listing) => $answer,
            Kind::Flip($listing) => $answer,
            Kind::Arrangements($listing) => $answer,
            Kind::Combinations($listing) => $answer,
            Kind::Constrained($listing) => $answer,
        }
    };
}

impl From<AnyOrder> for AnyListing {
    fn from(order: AnyOrder) -> Self {
        Self { name: order.name, kind: Kind::Order(order) }
    }
}

impl AnyListing {
    /// A listing with constraints. Its name is lex.
    pub fn constrained(listing: Constrained) -> Self {
        Self { name: OrderName::Lex, kind: Kind::Constrained(listing) }
    }

    /// The name that it was made with.
    pub fn name(&self) -> OrderName {
        self.name
    }

    /// The number of values, without their colours.
    pub fn n(&self) -> usize {
        self.value_count() / self.k()
    }

    /// The order, if its rows are permutations with no repeats or choices.
    pub fn as_order(&self) -> Option<&AnyOrder> {
        if let Kind::Order(order) = &self.kind { Some(order) } else { None }
    }

    /// The moves between the rows of a span, one fewer than the rows.
    ///
    /// # Errors
    /// If its steps have no one move. The orders, cool-lex and flip all have moves.
    pub fn moves(
        span: &Span<Self>,
    ) -> Result<impl Iterator<Item = Move> + Clone + Send + Sync + use<>, CatalogError> {
        match &span.order().kind {
            Kind::Order(order) => Ok(AnyMoves::Order(span.with_listing(order.clone()).moves())),
            Kind::CoolLex(it) => Ok(AnyMoves::CoolLex(Shifts::new(&span.with_listing(it.clone())))),
            Kind::Flip(order) => Ok(AnyMoves::Flip(Flips::new(&span.with_listing(order.clone())))),
            _ => Err(CatalogError::NoMoves),
        }
    }

    /// For each row of a span, the move that led to it in the whole listing. Rank 0 has none.
    ///
    /// # Errors
    /// As for [`moves`](Self::moves).
    pub fn moves_into(
        span: &Span<Self>,
    ) -> Result<impl Iterator<Item = Option<Move>> + Clone + Send + Sync + use<>, CatalogError>
    {
        let mut starts_the_listing = span.start() == Rank::ZERO && !span.is_empty();
        let mut moves = Self::moves(&span.with_row_before())?;
        Ok(iter::from_fn(
            #[inline(always)]
            move || match mem::take(&mut starts_the_listing) {
                true => Some(None),
                false => moves.next().map(Some),
            },
        ))
    }
}

#[derive(Clone)]
enum AnyMoves {
    Order(Moves<AnyOrder>),
    CoolLex(Shifts),
    Flip(Flips),
}

impl Iterator for AnyMoves {
    type Item = Move;

    // A move that is returned through memory stalls the wide load that copies it on.
    #[inline(always)]
    fn next(&mut self) -> Option<Move> {
        match self {
            Self::Order(moves) => moves.next(),
            Self::CoolLex(shifts) => shifts.next().map(Move::from),
            Self::Flip(flips) => flips.next().map(Move::from),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self {
            Self::Order(moves) => moves.size_hint(),
            Self::CoolLex(shifts) => shifts.size_hint(),
            Self::Flip(flips) => flips.size_hint(),
        }
    }
}

impl Listing for AnyListing {
    type Row = Row;

    fn width(&self) -> usize {
        on_inner!(self, listing => listing.width())
    }

    fn value_count(&self) -> usize {
        on_inner!(self, listing => listing.value_count())
    }

    fn count(&self) -> Rank {
        on_inner!(self, listing => listing.count())
    }

    fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
        self.cursor().rank(row)
    }

    fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
        Row::unrank(&mut *self.cursor(), self.width(), &rank.into())
    }

    fn k(&self) -> usize {
        self.as_order().map_or(1, AnyOrder::k)
    }

    fn small_count(&self) -> Option<u128> {
        on_inner!(self, listing => listing.small_count())
    }

    fn cursor(&self) -> Box<dyn Cursor> {
        match self.as_order() {
            Some(order) => order.typed_cursor(),
            None => on_inner!(self, listing => listing.cursor()),
        }
    }

    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        on_inner!(self, listing => listing.filler(request))
    }

    fn shuffle(&self) -> Option<Shuffle> {
        on_inner!(self, listing => listing.shuffle())
    }

    fn describe(&self) -> Description {
        on_inner!(self, listing => listing.describe())
    }
}
