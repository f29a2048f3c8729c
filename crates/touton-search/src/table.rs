use alloc::vec::Vec;

use crate::error::{Fault, Result};

/// A rectangle of finite numbers, with the name that errors call it by.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    name: &'static str,
    rows: usize,
    columns: usize,
    cells: Vec<f64>,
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
            if let Some(column) = numbers.iter().position(|number| !number.is_finite()) {
                return Err(Fault::TableNotFinite { table: name, row, column }.error());
            }
            cells.extend_from_slice(numbers);
        }
        Ok(Self { name, rows: rows.len(), columns, cells })
    }

    pub fn square(name: &'static str, rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let table = Self::new(name, rows)?;
        let Self { rows, columns, .. } = table;
        if rows != columns {
            return Err(Fault::NotSquare { table: name, rows, columns }.error());
        }
        Ok(table)
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns..][..self.columns]
    }

    #[inline]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.columns + column]
    }

    pub fn is_whole(&self) -> bool {
        self.cells.iter().all(|&cell| is_whole(cell))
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
