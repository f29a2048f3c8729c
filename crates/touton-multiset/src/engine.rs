//! What the four listings share: each says how to step, rank and unrank, and gets the rest.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::author::{Converter, Parts, Stepper, Way};
use touton_order::listing::{Listing, Row, RowError};
use touton_order::{Move, OrderError, Rank};

use crate::ranks::cool_lex::Falling;
use crate::ranks::{Count, fits_words};

/// How one listing goes from row to row. It works on a *state*: the row, followed in some listings
/// by the values that it leaves out.
pub trait Scheme: Listing<Row = Row> {
    /// The length of a state.
    fn state_len(&self) -> usize {
        self.width()
    }

    /// How often a value may stand in a row.
    fn copies_of(&self, _value: usize) -> usize {
        1
    }

    /// Refuses a row that is wrong in some way other than its length, its range or its repeats.
    fn check_order(&self, _row: &[usize]) -> Result<(), RowError> {
        Ok(())
    }

    /// Goes to the next row. There must be one.
    fn advance<T: Value>(&self, state: &mut [T]);

    /// Changes a row into the one beside it, and says whether there is one.
    fn step(&self, row: &mut [u16], way: Way, by_value: &mut [usize]) -> bool;

    /// The move that leads to a row, in a listing that has moves.
    fn move_into(&self, _row: &[u16]) -> Option<Move> {
        None
    }

    /// Writes the row that has this rank, which must be in range.
    fn write_row<C: Count>(&self, rank: &C, row: &mut [u16], scratch: Scratch<'_, C>);

    /// Writes the rest of a state that starts with a row.
    fn complete(&self, _state: &mut [u16], _by_value: &mut [usize]) {}

    /// The rank of a row of the listing.
    fn read_rank<C: Count>(&self, row: &[u16], scratch: Scratch<'_, C>) -> C;
}

/// What a state holds: bytes for the kernel, or else values of any size.
pub trait Value: Copy + Ord + Into<usize> {
    /// The number must fit.
    fn of(number: usize) -> Self;
}

impl Value for u8 {
    #[inline]
    fn of(number: usize) -> Self {
        debug_assert!(number <= u8::MAX.into());
        number as u8
    }
}

impl Value for u16 {
    #[inline]
    fn of(number: usize) -> Self {
        debug_assert!(number <= u16::MAX.into());
        number as u16
    }
}

/// Space that ranking and unranking reuse from row to row.
#[derive(Debug)]
pub struct Scratch<'a, C> {
    /// A place for each value.
    pub(crate) by_value: &'a mut [usize],
    pub(crate) spare_row: &'a mut Vec<u16>,
    pub(crate) falling: &'a mut Falling<C>,
}

/// The numbers that a listing is ranked in, with the scratch space that holds some.
#[derive(Clone, Debug)]
enum Numbers {
    Words(Falling<u64>),
    Large(Falling<Rank>),
}

/// A listing, standing on one of its rows.
#[derive(Clone, Debug)]
pub(crate) struct Cursor<S> {
    pub scheme: S,
    pub state: Vec<u16>,
    /// How often each value stands in the row that is being checked. Between checks it is all 0.
    seen: Vec<usize>,
    by_value: Vec<usize>,
    spare_row: Vec<u16>,
    numbers: Numbers,
}

impl<S: Scheme> Cursor<S> {
    pub fn new(scheme: &S) -> Self {
        let values = scheme.value_count();
        Self {
            scheme: scheme.clone(),
            state: vec![0; scheme.state_len()],
            seen: vec![0; values],
            by_value: vec![0; values],
            spare_row: Vec::new(),
            numbers: match fits_words(scheme.small_count(), values.max(scheme.width())) {
                true => Numbers::Words(Falling::default()),
                false => Numbers::Large(Falling::default()),
            },
        }
    }

    pub fn row(&self) -> &[u16] {
        &self.state[..self.scheme.width()]
    }

    /// Takes a row, if it is one of the listing's.
    fn load(&mut self, entries: &[usize]) -> Result<(), OrderError> {
        let checked = self.check(entries);
        // Clearing only the row's own values keeps a short choice from many values quick.
        for &index in entries {
            if let Some(seen) = self.seen.get_mut(index) {
                *seen = 0;
            }
        }
        checked.map_err(OrderError::NotARow)?;
        for (slot, &entry) in self.state.iter_mut().zip(entries) {
            *slot = u16::of(entry);
        }
        Ok(())
    }

    fn check(&mut self, row: &[usize]) -> Result<(), RowError> {
        let (width, values) = (self.scheme.width(), self.scheme.value_count());
        if row.len() != width {
            return Err(RowError::WrongLength { len: row.len(), width });
        }
        for &index in row {
            let seen = self.seen.get_mut(index).ok_or(RowError::OutOfRange { index, values })?;
            let count = self.scheme.copies_of(index);
            if *seen == count {
                return Err(RowError::TooOften { index, count });
            }
            *seen += 1;
        }
        self.scheme.check_order(row)
    }

    fn read_rank(&mut self) -> Rank {
        let Self { scheme, by_value, spare_row, .. } = self;
        let row = &self.state[..scheme.width()];
        match &mut self.numbers {
            Numbers::Words(falling) => {
                scheme.read_rank(row, Scratch { by_value, spare_row, falling }).into()
            }
            Numbers::Large(falling) => {
                scheme.read_rank(row, Scratch { by_value, spare_row, falling })
            }
        }
    }

    fn write_row(&mut self, rank: &Rank) {
        let Self { scheme, by_value, spare_row, .. } = self;
        let row = &mut self.state[..scheme.width()];
        match &mut self.numbers {
            Numbers::Words(falling) => {
                scheme.write_row(&Count::of(rank), row, Scratch { by_value, spare_row, falling });
            }
            Numbers::Large(falling) => {
                scheme.write_row(rank, row, Scratch { by_value, spare_row, falling })
            }
        }
    }

    fn write(&self, entries: &mut [usize]) {
        for (slot, &entry) in entries.iter_mut().zip(self.row()) {
            *slot = entry.into();
        }
    }
}

// A converter works on the row alone, and leaves the rest of the state unspecified.
impl<S: Scheme> Converter for Cursor<S> {
    fn rank(&mut self, entries: &[usize]) -> Result<Rank, OrderError> {
        self.load(entries)?;
        Ok(self.read_rank())
    }

    fn unrank(&mut self, rank: &Rank, entries: &mut [usize]) -> Result<(), OrderError> {
        if !self.scheme.has_rank(rank) {
            let count = self.scheme.row_count();
            return Err(OrderError::RankOutOfRange { rank: rank.clone(), count });
        }
        self.write_row(rank);
        self.write(entries);
        Ok(())
    }

    fn step(&mut self, entries: &mut [usize], way: Way) -> Result<bool, OrderError> {
        self.load(entries)?;
        let has_stepped =
            self.scheme.step(&mut self.state[..entries.len()], way, &mut self.by_value);
        if has_stepped {
            self.write(entries);
        }
        Ok(has_stepped)
    }

    fn move_into(&self) -> Option<Move> {
        self.scheme.move_into(self.row())
    }
}

impl<S: Scheme> Stepper for Cursor<S> {
    fn seek(&mut self, rank: &Rank) {
        self.write_row(rank);
        self.scheme.complete(&mut self.state, &mut self.by_value);
    }

    fn advance(&mut self) {
        self.scheme.advance(&mut self.state);
    }

    fn parts(&self) -> Parts<'_> {
        Parts { indices: self.row(), colours: &[] }
    }

    fn boxed_clone(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }
}

/// Gives a [`Scheme`] the methods that an `Order` has under the same names, and makes it a
/// [`Listing`]. The type must have the private methods `shape`, `description` and `exact_count`.
macro_rules! listing {
    ($name:ident) => {
        const _: () = {
            use alloc::boxed::Box;

            use touton_order::author::{
                Converter, Description, Filler, Parts, Source, Stepper, Way,
            };
            use touton_order::kernel::FillRequest;
            use touton_order::listing::{Entry, Listing, Row};
            use touton_order::{Iter, OrderError, Rank, Rows, Span};
            use $crate::engine::Cursor;

            impl $name {
                /// The number of rows.
                pub fn count(&self) -> Rank {
                    self.exact_count()
                }

                /// How many rows come before this one, whose values count from 0.
                ///
                /// # Errors
                /// If it is not a row of the listing. The error says why.
                pub fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
                    Cursor::new(self).rank(row)
                }

                /// The row that has this rank.
                ///
                /// # Errors
                /// If the rank is not below [`count`](Self::count).
                pub fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
                    Row::at(self, &rank.into())
                }

                /// The row after this one. Cool-lex order wraps around; the others give `None` at
                /// the end.
                ///
                /// # Errors
                /// As for [`rank`](Self::rank).
                pub fn next(&self, row: &[usize]) -> Result<Option<Row>, OrderError> {
                    Row::beside(self, row, Way::Forwards)
                }

                /// The row before this one. Cool-lex order wraps around; the others give `None` at
                /// the start.
                ///
                /// # Errors
                /// As for [`rank`](Self::rank).
                pub fn prev(&self, row: &[usize]) -> Result<Option<Row>, OrderError> {
                    Row::beside(self, row, Way::Backwards)
                }

                /// The whole listing, ready to be cut into ranges and shards.
                pub fn span(&self) -> Span<Self> {
                    self.whole()
                }

                /// The rows as owned values.
                pub fn iter(&self) -> Iter<Self> {
                    self.whole().iter()
                }

                /// The rows as bytes, which is the fastest way to walk.
                ///
                /// # Errors
                /// If there are more than 256 values.
                pub fn rows(&self) -> Result<Rows<Self>, OrderError> {
                    self.whole().rows()
                }
            }

            impl Listing for $name {
                type Row = Row;

                #[inline]
                fn width(&self) -> usize {
                    self.shape().width
                }

                #[inline]
                fn value_count(&self) -> usize {
                    self.shape().values
                }

                fn row_count(&self) -> Rank {
                    self.count()
                }

                fn rank_of(&self, row: &Row) -> Result<Rank, OrderError> {
                    self.rank(row)
                }

                fn row_at(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
                    self.unrank(rank)
                }

                #[inline]
                fn own_entries<E: Entry>(&self, entries: &[E]) -> Row {
                    entries.iter().map(|entry| entry.to_entry()).collect()
                }

                fn own_parts(&self, parts: Parts<'_>) -> Row {
                    parts.entries().collect()
                }
            }

            impl Source for $name {
                fn describe(&self) -> Description {
                    self.description()
                }

                fn small_count(&self) -> Option<u128> {
                    self.shape().small_count
                }

                fn converter(&self) -> Box<dyn Converter> {
                    Box::new(Cursor::new(self))
                }

                fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
                    $crate::blocks::filler(self, request)
                }

                fn stepper(&self) -> Box<dyn Stepper> {
                    Box::new(Cursor::new(self))
                }
            }
        };
    };
}

pub(crate) use listing;

/// The sizes of a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    /// The entries in a row.
    pub width: usize,
    /// The values that an entry can take.
    pub values: usize,
    /// The rows, if their number fits.
    pub small_count: Option<u128>,
}
