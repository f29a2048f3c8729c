use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::error::{Fault, Result};

/// A rectangle of numbers with no NaN, and the name that errors call it by.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    name: &'static str,
    rows: usize,
    columns: usize,
    cells: Arc<[f64]>,
}

impl Table {
    pub fn new(name: &'static str, rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        let mut cells = Vec::new();
        for (row, numbers) in rows.iter().map(AsRef::as_ref).enumerate() {
            let len = numbers.len();
            if len != columns {
                return Err(Fault::Ragged { table: name, row, len, expected: columns }.error());
            }
            if let Some(column) = numbers.iter().position(|number| number.is_nan()) {
                return Err(Fault::NanCell { table: name, row, column }.error());
            }
            cells.extend_from_slice(numbers);
        }
        Ok(Self { name, rows: rows.len(), columns, cells: cells.into() })
    }

    pub fn square(name: &'static str, rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let table = Self::new(name, rows)?;
        let Self { rows, columns, .. } = table;
        if rows != columns {
            return Err(Fault::NotSquare { table: name, rows, columns }.error());
        }
        Ok(table)
    }

    /// Refuses a table that has an infinite cell.
    pub fn finite(self) -> Result<Self> {
        match self.cells.iter().position(|cell| cell.is_infinite()) {
            Some(at) => Err(self.infinite_cell(at / self.columns, at % self.columns).error()),
            None => Ok(self),
        }
    }

    /// Each cell times a finite factor. An infinite cell stays infinite, even for a factor of 0.
    pub fn times(&self, factor: f64) -> Result<Self> {
        let scale = |(at, &cell): (usize, &f64)| match cell * factor {
            product if product.is_nan() => Ok(cell),
            product if product.is_finite() || cell.is_infinite() => Ok(product),
            // No row may use the diagonal. If one can, a search still reports the overflow.
            product if at % (self.columns + 1) == 0 && self.rows > 1 => {
                Ok(f64::MAX.copysign(product))
            }
            _ => Err(Fault::Overflow.error()),
        };
        Ok(Self {
            cells: self.cells.iter().enumerate().map(scale).collect::<Result<_>>()?,
            ..*self
        })
    }

    /// A function of each cell.
    pub fn map(&self, function: impl Fn(f64) -> f64) -> Self {
        Self { cells: self.cells.iter().map(|&cell| function(cell)).collect(), ..*self }
    }

    pub fn cells(&self) -> &[f64] {
        &self.cells
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns..][..self.columns]
    }

    #[inline]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.columns + column]
    }

    /// The fault of using this cell, which is infinite.
    pub fn infinite_cell(&self, row: usize, column: usize) -> Fault {
        Fault::InfiniteCell { table: self.name, row, column }
    }

    /// Checks a table that has a row for each position.
    pub fn check_width(&self, width: usize) -> Result<()> {
        if self.rows != width {
            return Err(Fault::WrongWidth { table: self.name, rows: self.rows, width }.error());
        }
        Ok(())
    }

    /// Checks a table that has a column for each value.
    pub fn check_values(&self, values: usize) -> Result<()> {
        let Self { name: table, columns, .. } = *self;
        if columns != values {
            return Err(Fault::WrongValues { table, columns, values }.error());
        }
        Ok(())
    }

    /// Checks that an entry of a row has a column.
    pub fn check_entry(&self, entry: usize) -> Result<()> {
        let Self { name: table, columns, .. } = *self;
        if entry >= columns {
            return Err(Fault::EntryOutOfRange { table, entry, columns }.error());
        }
        Ok(())
    }
}

/// Whether a number is whole and fits an `i64`.
pub(crate) fn is_whole(number: f64) -> bool {
    number as i64 as f64 == number
}
