use alloc::vec::Vec;
use core::ops::Add;

use num_bigint::BigInt;
use touton_number::{Number, Ratio, Scale};
use touton_order::listing::Entry;
use touton_order::support::counted;

use crate::error::{Fault, Result};
use crate::table::{OVERFLOW, Table};
use crate::term::{Kind, Sum, Term};

/// A number for each row, given by tables, which the library can work out for many rows at once.
///
/// A row `p` has w entries, each one of v values: `colour * n + index`, as in a byte row. No table
/// need be symmetric. Scores add with `+`, and [`times`](Self::times) multiplies one by a number.
///
/// A table holds floats of either width, or integers. A float means the decimal that it prints as,
/// unless the table's cells are multiples of one fraction, such as thirds, to within their rounding.
/// A score is the exact sum of those numbers, so 0.1 + 0.2 ties with 0.3.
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
/// The searches here use the default settings. [`Search`](crate::Search) has the same ones with progress,
/// cancelling, a tolerance and a limit on memory, and says what counts as a tie.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    pub(crate) terms: Vec<Term>,
    /// Every score is a whole multiple of this unit.
    pub(crate) scale: Scale,
    /// The unit of each term, as such a multiple.
    factors: Vec<BigInt>,
}

impl Score {
    /// The sum of `table[i][p[i]]`, for a w×v table: the cost of an assignment.
    ///
    /// # Errors
    /// If the table is ragged, or has a NaN.
    pub fn linear<N: Number>(table: &[impl AsRef<[N]>]) -> Result<Self> {
        Ok(Self::of_table(Kind::Linear, Table::new("table", table, false)?))
    }

    /// The sum of `distance[p[i]][p[i + 1]]`, for a v×v table: the length of a path.
    ///
    /// # Errors
    /// If the table is not square, or has a NaN.
    pub fn path<N: Number>(distance: &[impl AsRef<[N]>]) -> Result<Self> {
        Ok(Self::of_table(Kind::Path, Table::new("distance", distance, true)?))
    }

    /// As [`path`](Self::path), with the leg from the last entry back to the first.
    ///
    /// # Errors
    /// If the table is not square, or has a NaN.
    pub fn tour<N: Number>(distance: &[impl AsRef<[N]>]) -> Result<Self> {
        Ok(Self::of_table(Kind::Tour, Table::new("distance", distance, true)?))
    }

    /// The sum of `table[p[i]][p[j]]` over all i < j, for a v×v table: the cost of a ranking, as in
    /// a Kemeny consensus, or the number of inversions.
    ///
    /// # Errors
    /// If the table is not square, or has a NaN.
    pub fn ordering<N: Number>(table: &[impl AsRef<[N]>]) -> Result<Self> {
        Ok(Self::of_table(Kind::Ordering, Table::new("table", table, true)?))
    }

    /// The sum of `flow[i][j] * distance[p[i]][p[j]]` over all i and j, equal ones too, for a w×w
    /// table of flows and a v×v table of distances: the cost of a quadratic assignment.
    ///
    /// # Errors
    /// If a table is not square or has a NaN, or a flow is infinite.
    pub fn quadratic<M: Number, N: Number>(
        flow: &[impl AsRef<[M]>],
        distance: &[impl AsRef<[N]>],
    ) -> Result<Self> {
        let flow = Table::new("flow", flow, true)?;
        (0..flow.floats.len()).try_for_each(|at| flow.check_finite(at))?;
        Ok(Self::of_table(Kind::Quadratic(flow.into()), Table::new("distance", distance, true)?))
    }

    /// The score times a number, which is read as a cell is. An infinite cell stays infinite, and
    /// changes its sign if the factor is negative.
    ///
    /// # Errors
    /// If the factor is not finite, or a product overflows.
    pub fn times(&self, factor: f64) -> Result<Self> {
        if !factor.is_finite() {
            return Fault::Number.refuse("`factor` must be finite, not a NaN or an infinity");
        }
        let factor = Table::new("factor", &[[factor]], false)?;
        let times =
            |it: &Term| Ok(Term { kind: it.kind.clone(), table: it.table.times(&factor)?.into() });
        self.terms.iter().map(times).collect::<Result<_>>().map(Self::of_terms)
    }

    /// The score of one byte row: the float nearest to its exact sum.
    ///
    /// # Errors
    /// If the row does not fit the tables or uses an infinite cell, or the sum overflows.
    pub fn of(&self, row: &[u8]) -> Result<f64> {
        let mut score = [0.0];
        self.of_many(row, &mut score).map(|()| score[0])
    }

    /// Writes the score of each row. `rows` holds them end to end, one for each of `scores`, and
    /// their entries may be wider than a byte.
    ///
    /// # Errors
    /// If the entries do not make that many rows, a row does not fit the tables, or a sum overflows.
    pub fn of_many(&self, rows: &[impl Entry], scores: &mut [f64]) -> Result<()> {
        let width = width_of(rows.len(), scores.len())?;
        let largest = rows.iter().map(|entry| entry.to_entry()).max();
        for term in self.terms.iter().filter(|_| !scores.is_empty()) {
            term.check_width(width)?;
            let Table { name, columns, .. } = *term.table;
            if let Some(entry) = largest.filter(|&entry| entry >= columns) {
                return Fault::Shape.refuse(format!(
                    "the entry {entry} is out of range: it must be below {columns}, the columns of \
                     `{name}`"
                ));
            }
        }
        for (index, score) in scores.iter_mut().enumerate() {
            let row = &rows[index * width..][..width];
            let sum @ Sum { small, infinite, .. } = self.sum(row);
            let is_small = sum.large.is_none();
            *score =
                if is_small { self.scale.times(small) } else { self.scale.times_big(&sum.total()) };
            if infinite > 0 || !score.is_finite() {
                self.terms.iter().try_for_each(|term| term.check_finite(row))?;
                return Fault::Number.refuse(OVERFLOW);
            }
        }
        Ok(())
    }

    fn of_table(kind: Kind, table: Table) -> Self {
        Self::of_terms(vec![Term { kind, table: table.into() }])
    }

    fn of_terms(terms: Vec<Term>) -> Self {
        let units = Vec::from_iter(terms.iter().map(Term::unit));
        let unit = Ratio::common(&units);
        let factors = units.iter().map(|own| (own / &unit).floor()).collect();
        Self { terms, scale: unit.into(), factors }
    }

    /// The score of a row that fits the tables, as a multiple of the unit.
    #[inline]
    pub(crate) fn sum(&self, row: &[impl Entry]) -> Sum {
        let (mut sum, terms) = (Sum::default(), self.terms.iter().zip(&self.factors));
        terms.for_each(|(term, factor)| term.add_row(&mut sum, row, factor));
        sum
    }

    /// The sum of the ulps of a row's summands.
    pub(crate) fn ulps(&self, row: &[u8]) -> f64 {
        self.terms.iter().map(|term| term.ulps(row)).sum()
    }
}

/// The sum of two scores. Their shapes are checked when it is used.
impl Add for Score {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        if self.scale != other.scale {
            return Self::of_terms(self.terms);
        }
        self.factors.extend(other.factors);
        self
    }
}

/// The length of each of some rows that stand end to end.
pub(crate) fn width_of(entries: usize, rows: usize) -> Result<usize> {
    if entries.is_multiple_of(rows) {
        return Ok(entries / rows.max(1));
    }
    let (entries, rows) = (counted(entries, "entry", "entries"), counted(rows, "row", "rows"));
    Fault::Shape.refuse(format!("{entries} cannot make {rows} of one length"))
}
