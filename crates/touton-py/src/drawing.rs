//! `Listing.draw`.

use std::fmt;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use touton::catalog::AnyListing;
use touton::draw::{Picture, Style};
use touton::listing::{Listing as _, Row};
use touton::{Move, Rank, Span};

use crate::convert::option;
use crate::error::OrRaise;
use crate::listing::PyListing;

const STYLES: [(&str, Style); 3] =
    [("strands", Style::Strands), ("ribbons", Style::Ribbons), ("stacks", Style::Stacks)];

#[pyfunction]
pub fn draw(
    py: Python<'_>,
    rows: &PyListing,
    style: Option<&str>,
    wrap: Option<usize>,
    max_rows: usize,
    labels: Option<Vec<String>>,
) -> PyResult<String> {
    let style = style.map(|style| option("style", style, &STYLES)).transpose()?;
    let picture = Picture::new().max_rows(max_rows).spin(rows.spin);
    let picture =
        wrap.into_iter().fold(style.into_iter().fold(picture, Picture::style), Picture::wrap);
    let (picture, span) = (labels.iter().fold(picture, |it, labels| it.labels(labels)), &rows.span);
    let mut svg = InterruptibleText { py, text: String::new(), fault: None };
    // A picture with too many rows is refused, whichever way they run.
    let drawn = if rows.is_reversed && span.len() <= Rank::from(max_rows) {
        check_room_for_rows(span)?;
        let (listing, k) = (span.order(), span.order().k());
        let rows = span.iter().rev().map(|row| py.check_signals().map(|()| (row, None)));
        let rows = rows.collect::<PyResult<Vec<_>>>()?;
        let picture = picture.title(&format!("{}, backwards", listing.name()));
        picture.rows(rows, listing.n(), k, &mut svg)
    } else {
        picture.listing(span, &mut svg)
    };
    match svg.fault {
        Some(fault) => Err(fault),
        None => drawn.map(|()| svg.text).or_raise(),
    }
}

/// A picture of reversed rows first collects them all, and Rust would abort the interpreter if
/// that ran out of memory. This tries an allocation of that size, which can fail safely.
fn check_room_for_rows(span: &Span<AnyListing>) -> PyResult<()> {
    // A vector that grows by doubling needs up to three times its contents.
    let row = 3 * size_of::<(Row, Option<Move>)>() + span.order().width() * size_of::<usize>();
    let bytes = (span.len() * row).to_u64().and_then(|it| usize::try_from(it).ok());
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(bytes.unwrap_or(usize::MAX));
    std::hint::black_box(trial);
    outcome.map_err(|_| PyMemoryError::new_err("the picture would be too large: take a slice"))
}

/// Text that stops growing, and keeps the reason, at Ctrl-C or when memory runs out.
struct InterruptibleText<'py> {
    py: Python<'py>,
    text: String,
    fault: Option<PyErr>,
}

impl fmt::Write for InterruptibleText<'_> {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        let room = self.text.try_reserve(more.len());
        let room = room.map_err(|error| PyMemoryError::new_err(error.to_string()));
        if let Err(fault) = room.and_then(|()| self.py.check_signals()) {
            self.fault = Some(fault);
            return Err(fmt::Error);
        }
        self.text.push_str(more);
        Ok(())
    }
}
