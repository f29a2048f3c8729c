//! The orders by name, behind one type, so that each command is compiled once.

use std::fmt;

use clap::ValueEnum;
use touton::prelude::*;

use crate::options::Selection;
use crate::outcome::{Outcome, refuse};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum OrderName {
    /// The shortest flip to a new row, for any k (also: zaks)
    #[value(alias = "zaks")]
    MinFlip,
    /// The longest flip to a new row, for k=1 or 2
    MaxFlip,
    /// Swaps of neighbours (also: sjt)
    #[value(alias = "sjt")]
    PlainChanges,
    /// Twists of one or two entries, for k=2
    Twisted,
    /// Rotations of the first n or n-1 entries
    Rotation,
    /// Rotations of any prefix
    Corbett,
    /// Sorted, comparing from the left
    Lex,
    /// Sorted, comparing from the right
    Colex,
}

impl fmt::Display for OrderName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

impl OrderName {
    pub fn default_colours(self) -> usize {
        if self == Self::Twisted { 2 } else { 1 }
    }

    pub fn flips(self) -> bool {
        matches!(self, Self::MinFlip | Self::MaxFlip)
    }

    /// The order at one size. `start` must have that size, and only min-flip looks at `spin`.
    pub fn at(
        self,
        (n, k): (usize, usize),
        spin: usize,
        start: Option<&Perm>,
    ) -> Outcome<Box<dyn AnyOrder>> {
        if !self.flips() && k != self.default_colours() {
            refuse!(
                "{self} needs k={}, but -k is {k}. Min-flip takes any k",
                self.default_colours()
            );
        }
        match (self, start) {
            (Self::MinFlip, Some(start)) => Ok(Box::new(MinFlip::component(start, spin))),
            (Self::MinFlip, None) => Ok(Box::new(MinFlip::with_spin(n, k, spin)?)),
            (Self::MaxFlip, _) => boxed(MaxFlip::coloured(n, k)?, start),
            (Self::PlainChanges, _) => boxed(PlainChanges::new(n)?, start),
            (Self::Twisted, _) => boxed(Twisted::new(n)?, start),
            (Self::Rotation, _) => boxed(Rotation::new(n)?, start),
            (Self::Corbett, _) => boxed(Corbett::new(n)?, start),
            (Self::Lex, _) => boxed(Lex::new(n)?, start),
            (Self::Colex, _) => boxed(Colex::new(n)?, start),
        }
    }
}

fn boxed(order: impl Order, start: Option<&Perm>) -> Outcome<Box<dyn AnyOrder>> {
    Ok(match start {
        Some(start) => Box::new(order.starting_at(start)?),
        None => Box::new(order),
    })
}

/// What the commands need of an order.
pub trait AnyOrder {
    fn rank_of(&self, perm: &Perm) -> Result<Rank, OrderError>;
    fn after(&self, perm: &Perm) -> Result<Option<Perm>, OrderError>;
    fn before(&self, perm: &Perm) -> Result<Option<Perm>, OrderError>;
    fn select(&self, selection: &Selection) -> Outcome<Box<dyn Part>>;
}

impl<O: Order> AnyOrder for O {
    fn rank_of(&self, perm: &Perm) -> Result<Rank, OrderError> {
        self.rank(perm)
    }

    fn after(&self, perm: &Perm) -> Result<Option<Perm>, OrderError> {
        self.next(perm)
    }

    fn before(&self, perm: &Perm) -> Result<Option<Perm>, OrderError> {
        self.prev(perm)
    }

    fn select(&self, selection: &Selection) -> Outcome<Box<dyn Part>> {
        Ok(Box::new(selection.of(self)?))
    }
}

/// Writes as many byte rows as fit, and returns how many.
pub type Filler = Box<dyn FnMut(&mut [u8]) -> Result<usize, OrderError>>;

/// What the commands need of a span.
pub trait Part {
    fn first_rank(&self) -> Rank;
    fn row_count(&self) -> Rank;
    fn perms(&self) -> Box<dyn Iterator<Item = Perm> + Send + Sync>;
    /// The move that led to each row in the whole listing. Rank 0 has none.
    fn moves_in(&self) -> Box<dyn Iterator<Item = Option<Move>>>;
    fn filler(&self) -> Result<Filler, OrderError>;
}

impl<O: Order> Part for Span<O> {
    fn first_rank(&self) -> Rank {
        self.start()
    }

    fn row_count(&self) -> Rank {
        self.len()
    }

    fn perms(&self) -> Box<dyn Iterator<Item = Perm> + Send + Sync> {
        Box::new(self.iter())
    }

    fn moves_in(&self) -> Box<dyn Iterator<Item = Option<Move>>> {
        let before = self.start().checked_sub(1_u8);
        let none_first = before.is_none().then_some(None);
        let moves = self.order().span().skip(before.unwrap_or_default()).moves();
        Box::new(none_first.into_iter().chain(moves.map(|step| Some(step.into()))))
    }

    fn filler(&self) -> Result<Filler, OrderError> {
        let mut rows = self.rows()?;
        Ok(Box::new(move |buffer| rows.fill(buffer)))
    }
}
