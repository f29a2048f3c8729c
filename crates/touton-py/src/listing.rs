//! A span of a listing, forwards or backwards, with indices from 0.

use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use touton::catalog::{AnyListing, OrderName, Recipe};
use touton::listing::Listing as _;
use touton::notation::{Notation, Parser, Spelling};
use touton::support::perm_of;
use touton::{Rank, Span};

use crate::convert::{Int, RowsIn, RowsOut, option, spin_mod, with_entries};
use crate::error::OrRaise;
use crate::running::in_slices;
use crate::walks::{ArrayFiller, MoveIterator, Tuples};

const NOTATIONS: [(&str, Notation); 4] = [
    ("one-line", Notation::OneLine),
    ("cycles", Notation::Cycles),
    ("value-colour", Notation::ValueColour),
    ("colour-value", Notation::ColourValue),
];

/// The arguments of `touton.listing`.
#[derive(FromPyObject)]
pub struct ListingArguments {
    order: String,
    n: Option<usize>,
    k: Option<usize>,
    spin: i64,
    start: Option<Vec<usize>>,
    counts: Option<Vec<usize>>,
    choose: Option<usize>,
}

/// Indices that all fit 64 bits, or else Python's own ints.
#[derive(FromPyObject)]
pub enum Indices<'py> {
    Words(PyReadonlyArray1<'py, u64>),
    Ints(Vec<Int>),
}

#[pyclass(frozen, module = "touton._native", name = "Listing")]
#[derive(Clone)]
pub struct PyListing {
    pub span: Span<AnyListing>,
    #[pyo3(get)]
    pub is_reversed: bool,
    #[pyo3(get)]
    width: usize,
    #[pyo3(get)]
    k: usize,
    #[pyo3(get)]
    value_count: usize,
    pub spin: usize,
}

#[pymethods]
impl PyListing {
    #[new]
    fn new(arguments: ListingArguments) -> PyResult<Self> {
        let name: OrderName = arguments.order.parse().or_raise()?;
        let k = arguments.k.unwrap_or(name.default_k());
        let spin = spin_mod(arguments.spin, k);
        let start = arguments.start.map(|start| perm_of(&start, k)).transpose().or_raise()?;
        let mut recipe = arguments.n.into_iter().fold(Recipe::new(name).k(k), Recipe::n);
        recipe = if arguments.spin == 1 { recipe } else { recipe.spin(spin) };
        recipe = start.iter().fold(recipe, Recipe::start);
        recipe = arguments.counts.as_deref().into_iter().fold(recipe, Recipe::counts);
        recipe = arguments.choose.into_iter().fold(recipe, Recipe::choose);
        Ok(Self::of(recipe.listing().or_raise()?, spin))
    }

    /// The whole listing that this is a part of, forwards.
    fn whole(&self) -> Self {
        Self::of(self.span.order().clone(), self.spin)
    }

    #[getter]
    fn is_whole(&self) -> bool {
        self.span.len() == self.span.order().count()
    }

    #[getter]
    fn first_rank(&self) -> Int {
        Int(self.span.start())
    }

    #[getter]
    fn size(&self) -> Int {
        Int(self.span.len())
    }

    /// Up to `size` rows, from this index.
    fn part(&self, start: Int, size: Int) -> Self {
        let (Int(start), Int(size)) = (start, size);
        let kept = self.span.len().checked_sub(&start).unwrap_or_default();
        let skipped =
            if self.is_reversed { kept.checked_sub(&size).unwrap_or_default() } else { start };
        Self { span: self.span.skip(skipped).take(size.min(kept)), ..self.clone() }
    }

    fn shard(&self, index: usize, shards: usize) -> PyResult<Self> {
        let shard = self.span.shard(index, shards).or_raise()?;
        Ok(self.part(Int(shard.start() - self.span.start()), Int(shard.len())))
    }

    fn reversed(&self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self.clone() }
    }

    fn row(&self, py: Python<'_>, index: Int) -> PyResult<Vec<usize>> {
        let rank = self.rank_at(index.0)?;
        Ok(py.detach(|| self.span.order().unrank(rank)).or_raise()?.to_vec())
    }

    fn index(&self, py: Python<'_>, row: Vec<usize>) -> PyResult<Int> {
        self.index_at(py.detach(|| self.span.order().rank(&row)).or_raise()?).map(Int)
    }

    fn unrank_into(&self, py: Python<'_>, indices: Indices, mut out: RowsOut) -> PyResult<()> {
        let (words, ints) = match &indices {
            Indices::Words(words) => (words.as_slice()?, &[][..]),
            Indices::Ints(ints) => (&[][..], &ints[..]),
        };
        let index =
            |row: usize| words.get(row).map_or_else(|| ints[row].0.clone(), |&it| it.into());
        let (listing, width) = (self.span.order(), self.width);
        with_entries!(&mut out, |entries, rows| in_slices(py, rows, |rows| {
            let out = &mut entries[rows.start * width..rows.end * width];
            let ranks: Vec<_> =
                rows.map(|row| self.rank_at(index(row))).collect::<PyResult<_>>()?;
            listing.unrank_many(&ranks, out).or_raise()
        }))
    }

    /// The indices of some rows: in an array if the listing's all fit 64 bits, and else in a list.
    fn rank_rows(&self, py: Python<'_>, rows: PyReadonlyArray2<u32>) -> PyResult<Py<PyAny>> {
        let (array, fit) = (RowsIn::of(&rows)?, self.span.len() <= Rank::from(1_u128 << 64));
        let (mut words, mut ints) =
            (Vec::with_capacity(if fit { array.rows } else { 0 }), Vec::new());
        in_slices(py, array.rows, |rows| {
            let mut ranks = vec![Rank::ZERO; rows.len()];
            self.span.order().rank_many(array.some(rows), &mut ranks).or_raise()?;
            for rank in ranks {
                let index = self.index_at(rank)?;
                if fit { words.extend(index.to_u64()) } else { ints.push(Int(index)) }
            }
            Ok(())
        })?;
        if fit { PyArray1::from_vec(py, words).into_py_any(py) } else { ints.into_py_any(py) }
    }

    fn sample_into(&self, py: Python<'_>, seed: u64, mut out: RowsOut) -> PyResult<()> {
        let (mut sample, width) = (self.span.sample(seed).or_raise()?, self.width);
        with_entries!(&mut out, |entries, rows| in_slices(py, rows, |rows| {
            sample.fill(&mut entries[rows.start * width..rows.end * width]).map(drop).or_raise()
        }))
    }

    fn array_filler(&self) -> ArrayFiller {
        ArrayFiller::new(&self.span, self.is_reversed)
    }

    fn tuples(&self, items: Option<Vec<Py<PyAny>>>) -> Tuples {
        Tuples::new(self.array_filler(), self.value_count, items)
    }

    /// The moves of the rows in their forward order.
    fn moves(&self) -> PyResult<MoveIterator> {
        Ok(MoveIterator(Box::new(AnyListing::moves(&self.span).or_raise()?)))
    }

    fn format(&self, row: Vec<usize>, labels: Option<Vec<String>>) -> PyResult<String> {
        let (listing, k) = (self.span.order(), self.k);
        listing.rank(&row).or_raise()?;
        let spelling = labels.map_or(Spelling::numbers(k), |labels| Spelling::labels(k, labels));
        Ok(spelling.text(&row, listing.n()))
    }

    fn parse(
        &self,
        text: &str,
        notation: Option<&str>,
        labels: Option<Vec<String>>,
    ) -> PyResult<Vec<usize>> {
        let parser =
            labels.as_deref().into_iter().fold(Parser::of(self.span.order()), Parser::with_labels);
        let notation = notation.map(|it| option("notation", it, &NOTATIONS)).transpose()?;
        let parser = notation.into_iter().fold(parser, Parser::with_notation);
        let parsed = parser.parse(text).map_err(|error| {
            let advice = if error.settings().is_empty() { "" } else { ". `notation` settles it" };
            PyValueError::new_err(format!("{error}{advice}"))
        })?;
        self.span.order().rank(parsed.entries()).or_raise()?;
        Ok(parsed.entries().to_vec())
    }
}

impl PyListing {
    pub fn of(listing: AnyListing, spin: usize) -> Self {
        // With its end worked out once, no later question needs the count again.
        let (span, k) = (listing.span().take(listing.count()), listing.k());
        let (width, value_count) = (listing.width(), listing.value_count());
        Self { span, is_reversed: false, width, k, value_count, spin }
    }

    /// The rank, in the whole listing, of the row at this index.
    fn rank_at(&self, index: Rank) -> PyResult<Rank> {
        if index >= self.span.len() {
            return Err(PyIndexError::new_err("listing index out of range"));
        }
        let Self { span, is_reversed, .. } = self;
        Ok(if *is_reversed { span.end() - index - 1_u8 } else { span.start() + index })
    }

    fn index_at(&self, rank: Rank) -> PyResult<Rank> {
        if rank < self.span.start() || rank >= self.span.end() {
            return Err(PyValueError::new_err("the row is not in this part of the listing"));
        }
        Ok(if self.is_reversed { self.span.end() - rank - 1_u8 } else { rank - self.span.start() })
    }
}
