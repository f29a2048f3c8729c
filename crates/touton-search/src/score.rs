use alloc::vec;
use alloc::vec::Vec;
use core::ops::Add;

use touton_order::Span;
use touton_order::listing::{Entry, Listing};

use crate::error::{Fault, Result};
use crate::table::Table;
use crate::term::Term;
use crate::{Counts, Histogram, Scored, Search, SearchError};

/// A number for each row, given by tables, which the library can work out for many rows at once.
///
/// A row `p` has w entries, each one of v values: `colour * n + index`, as in a byte row. No table
/// need be symmetric. Scores add with `+`, and [`times`](Self::times) multiplies one by a number.
///
/// In a linear, path or tour table, `f64::INFINITY` forbids a cell to [`least`](Self::least), and
/// `f64::NEG_INFINITY` forbids it to [`greatest`](Self::greatest). Any other use of an infinite cell
/// is an error. A cell that no row can use, such as the diagonal of a tour, never matters.
///
/// ```
/// use touton_order::{Lex, Listing, Rank};
/// use touton_search::Score;
///
/// let legs = [[0.0, 4.0, 1.0], [4.0, 0.0, 2.0], [1.0, 2.0, 0.0]];
/// let first_leg = [[9.0, 0.0, 9.0], [0.0; 3], [0.0; 3]];
/// let score = Score::path(&legs)? + Score::linear(&first_leg)?;
/// let all = Lex::new(3)?.span();
///
/// let best = score.least(&all, 1)?;
/// assert_eq!((best[0].score(), best[0].row()), (3.0, &[1, 2, 0][..]));
/// assert_eq!(score.of(&[1, 0, 2])?, 5.0);
/// assert_eq!(score.compare(&all, 5.0)?.above(), Rank::from(4_u8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The searches here use the default settings. [`Search`] has the same ones with progress,
/// cancelling, a tolerance and a limit on memory, and says what counts as a tie.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    pub(crate) terms: Vec<Term>,
}

impl Score {
    /// The sum of `table[i][p[i]]`, for a w×v table: the cost of an assignment.
    ///
    /// # Errors
    /// If the table is ragged, or has a NaN.
    pub fn linear(table: &[impl AsRef<[f64]>]) -> Result<Self, SearchError> {
        Ok(Self { terms: vec![Term::Linear(Table::new("table", table)?)] })
    }

    /// The sum of `distance[p[i]][p[i + 1]]`, for a v×v table: the length of a path.
    ///
    /// # Errors
    /// If the table is not square, or has a NaN.
    pub fn path(distance: &[impl AsRef<[f64]>]) -> Result<Self, SearchError> {
        Ok(Self { terms: vec![Term::Path(Table::square("distance", distance)?)] })
    }

    /// As [`path`](Self::path), with the leg from the last entry back to the first.
    ///
    /// # Errors
    /// If the table is not square, or has a NaN.
    pub fn tour(distance: &[impl AsRef<[f64]>]) -> Result<Self, SearchError> {
        Ok(Self { terms: vec![Term::Tour(Table::square("distance", distance)?)] })
    }

    /// The sum of `table[p[i]][p[j]]` over all i < j, for a v×v table: the cost of a ranking, as in
    /// a Kemeny consensus, or the number of inversions.
    ///
    /// # Errors
    /// If the table is not square, or has a NaN.
    pub fn ordering(table: &[impl AsRef<[f64]>]) -> Result<Self, SearchError> {
        Ok(Self { terms: vec![Term::Ordering(Table::square("table", table)?)] })
    }

    /// The sum of `flow[i][j] * distance[p[i]][p[j]]` over all i and j, equal ones too, for a w×w
    /// table of flows and a v×v table of distances: the cost of a quadratic assignment.
    ///
    /// # Errors
    /// If a table is not square or has a NaN, or a flow is infinite.
    pub fn quadratic(
        flow: &[impl AsRef<[f64]>],
        distance: &[impl AsRef<[f64]>],
    ) -> Result<Self, SearchError> {
        let flow = Table::square("flow", flow)?.finite()?;
        let distance = Table::square("distance", distance)?;
        Ok(Self { terms: vec![Term::Quadratic { flow, distance }] })
    }

    /// The score with one table of each term multiplied by a number. An infinite cell stays infinite,
    /// and changes its sign if the factor is negative.
    ///
    /// # Errors
    /// If the factor is not finite, or a product overflows.
    pub fn times(&self, factor: f64) -> Result<Self, SearchError> {
        if !factor.is_finite() {
            return Err(Fault::NotFinite { argument: "factor" }.error());
        }
        Ok(Self { terms: self.terms.iter().map(|term| term.times(factor)).collect::<Result<_>>()? })
    }

    /// The score of one byte row: a plain sum from left to right.
    ///
    /// # Errors
    /// If the row does not fit the tables or uses an infinite cell, or the sum overflows.
    pub fn of(&self, row: &[u8]) -> Result<f64, SearchError> {
        let mut score = [0.0];
        self.of_many(row, &mut score)?;
        Ok(score[0])
    }

    /// Writes the score of each row. `rows` holds them end to end, one for each of `scores`, and
    /// their entries may be wider than a byte.
    ///
    /// # Errors
    /// If the entries do not make that many rows, a row does not fit the tables, or a sum overflows.
    pub fn of_many(&self, rows: &[impl Entry], scores: &mut [f64]) -> Result<(), SearchError> {
        let width = rows.len().checked_div(scores.len()).unwrap_or(0);
        if width * scores.len() != rows.len() {
            return Err(Fault::UnevenRows { entries: rows.len(), rows: scores.len() }.error());
        }
        let mut row = Vec::with_capacity(width);
        for (index, score) in scores.iter_mut().enumerate() {
            row.clear();
            row.extend(rows[index * width..][..width].iter().map(|entry| entry.to_entry()));
            self.check_row(&row)?;
            *score = self.sum(&row);
            if !score.is_finite() {
                self.terms.iter().try_for_each(|term| term.check_finite(&row))?;
                return Err(Fault::Overflow.error());
            }
        }
        Ok(())
    }

    /// The `count` rows of a span with the least scores, the best first.
    ///
    /// # Errors
    /// As for [`Search::least`].
    pub fn least(
        &self,
        span: &Span<impl Listing>,
        count: usize,
    ) -> Result<Vec<Scored>, SearchError> {
        Search::new().least(self, span, count)
    }

    /// The `count` rows of a span with the greatest scores, the best first.
    ///
    /// # Errors
    /// As for [`Search::least`].
    pub fn greatest(
        &self,
        span: &Span<impl Listing>,
        count: usize,
    ) -> Result<Vec<Scored>, SearchError> {
        Search::new().greatest(self, span, count)
    }

    /// Counts the rows of a span whose scores are below, equal to and above a value.
    ///
    /// # Errors
    /// As for [`Search::compare`].
    pub fn compare(&self, span: &Span<impl Listing>, value: f64) -> Result<Counts, SearchError> {
        Search::new().compare(self, span, value)
    }

    /// Counts the rows of a span that have each score. The tables must hold whole numbers.
    ///
    /// # Errors
    /// As for [`Search::histogram`].
    pub fn histogram(&self, span: &Span<impl Listing>) -> Result<Histogram, SearchError> {
        Search::new().histogram(self, span)
    }

    fn check_row(&self, row: &[usize]) -> Result<()> {
        let largest = row.iter().max();
        for term in &self.terms {
            if let Some(table) = term.by_position() {
                table.check_width(row.len())?;
            }
            if let Some(&entry) = largest {
                term.by_value().check_entry(entry)?;
            }
        }
        Ok(())
    }

    /// The score of a row that fits the tables.
    pub(crate) fn sum(&self, row: &[usize]) -> f64 {
        self.terms.iter().fold(0.0, |sum, term| term.add_row(sum, row))
    }
}

/// The sum of two scores. Their shapes are checked when it is used.
impl Add for Score {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        self
    }
}
