//! A picture's settings, and the things that it can show.

use std::fmt::Write;
use std::iter;
use std::ops::Deref;

use touton_catalog::{AnyListing, OrderName};
use touton_network::{Graph, Network};
use touton_notation::{Spelling, visible};
use touton_order::listing::Listing;
use touton_order::rules::Description;
use touton_order::support::{check_size, excerpt};
use touton_order::{Move, Rank, Span};

use crate::bands::Bands;
use crate::error::{DrawError, LONGEST};
use crate::painter::{Geometry, Painter};
use crate::stacks::Stacks;
use crate::weave::Weave;
use crate::{graph, rings};

/// How a listing is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// A strand for each item.
    Strands,
    /// Ribbons that turn over when their signs change. They need k=2.
    Ribbons,
    /// A stack of pancakes for each row.
    Stacks,
}

/// The settings of a picture. Each has a default, so [`Picture::new`] is ready to draw.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Picture {
    style: Option<Style>,
    title: Option<String>,
    wrap: Option<usize>,
    max_rows: usize,
    labels: Option<Vec<String>>,
    zero_based: bool,
    spin: usize,
}

/// What is known of some rows before they are drawn.
struct RowsSummary {
    shape: Geometry,
    row_count: usize,
    first_number: u64,
    usual_title: String,
    usual_style: Style,
}

impl Default for Picture {
    fn default() -> Self {
        Self::new()
    }
}

impl Picture {
    /// The default settings.
    pub fn new() -> Self {
        Self {
            style: None,
            title: None,
            wrap: None,
            max_rows: 1000,
            labels: None,
            zero_based: false,
            spin: 1,
        }
    }

    /// Sets the style of a listing. Otherwise the flip orders are stacks, other signed rows are
    /// ribbons, and the rest are strands.
    pub fn style(self, style: Style) -> Self {
        Self { style: Some(style), ..self }
    }

    /// Sets the title. Otherwise it names what is drawn, and its size.
    pub fn title(self, title: &str) -> Self {
        Self { title: Some(visible(title).into_owned()), ..self }
    }

    /// Sets how many rows stand side by side. Otherwise it is 24, or 12 stacks.
    pub fn wrap(self, rows: usize) -> Self {
        Self { wrap: Some(rows), ..self }
    }

    /// Sets the most rows or stacks to draw. Otherwise it is 1000.
    pub fn max_rows(self, max_rows: usize) -> Self {
        Self { max_rows, ..self }
    }

    /// Adds a legend with a label for each value.
    pub fn labels(self, labels: &[String]) -> Self {
        Self { labels: Some(labels.into()), ..self }
    }

    /// Whether values are numbered from 0. With labels they never are.
    pub fn zero_based(self, zero_based: bool) -> Self {
        Self { zero_based, ..self }
    }

    /// Names a listing's spin in its title, unless it is 1.
    pub fn spin(self, spin: usize) -> Self {
        Self { spin, ..self }
    }

    /// Draws a span of a listing, with its ranks and moves.
    ///
    /// # Errors
    /// If it has too many rows, they are longer than 256, a setting does not suit them, or the
    /// writer fails.
    pub fn listing(&self, span: &Span<AnyListing>, out: &mut impl Write) -> Result<(), DrawError> {
        let listing = span.order();
        let name = listing.name();
        let (k, width) = (listing.k(), listing.width());
        let n = listing.value_count() / k;
        check_length(n.max(width))?;
        let row_count = self.checked_count(span.len())?;

        let mut title = format!("{name}, {}", self.size_text(listing));
        // A longer rank would not fit over its row.
        let first_number = span.start().to_u64().filter(|&rank| rank < 1_000_000);
        if first_number.is_none() {
            title += &format!(", counting from rank {}", excerpt(&span.start().to_string()));
        }
        let flips = matches!(name, OrderName::MinFlip | OrderName::MaxFlip | OrderName::Flip);
        let summary = RowsSummary {
            shape: Geometry { n, width, spelling: self.spelling(k) },
            row_count,
            first_number: first_number.unwrap_or(0),
            usual_title: title,
            usual_style: if flips { Style::Stacks } else { woven(k) },
        };
        let moves = AnyListing::moves_into(span).into_iter().flatten().chain(iter::repeat(None));
        self.draw(&summary, span.iter().zip(moves), out)
    }

    /// Draws any rows of n values and k colours, whose entries are `colour * n + index`. Each comes
    /// with the move that led to it, if that is known. Values may repeat, or be left out.
    ///
    /// # Errors
    /// If a row does not fit n and k or its move, and as for [`listing`](Self::listing).
    pub fn rows<Row: AsRef<[usize]>>(
        &self,
        rows: impl IntoIterator<Item = (Row, Option<Move>)>,
        n: usize,
        k: usize,
        out: &mut impl Write,
    ) -> Result<(), DrawError> {
        check_size(n, k)?;
        let rows = Vec::from_iter(rows.into_iter().take(self.max_rows.saturating_add(1)));
        let rows = rows.iter().map(|(row, step)| (row.as_ref(), *step));
        let width = rows.clone().next().map_or(0, |(first, _)| first.len());
        check_length(n.max(width))?;
        let fits = |(row, step): (&[usize], Option<Move>)| {
            let has_room = step.is_none_or(|step| step.apply_to(&mut vec![(); width]).is_ok());
            row.len() == width && row.iter().all(|&entry| entry < k * n) && has_room
        };
        if let Some(row) = rows.clone().position(|row| !fits(row)) {
            return Err(DrawError::BadRow { row });
        }
        let summary = RowsSummary {
            shape: Geometry { n, width, spelling: self.spelling(k) },
            row_count: self.checked_count(rows.len().into())?,
            first_number: 0,
            usual_title: colours_text(n, k),
            usual_style: woven(k),
        };
        self.draw(&summary, rows, out)
    }

    /// Draws a pancake network, with the min-flip cycle of each component in bold.
    ///
    /// # Errors
    /// If it has too many stacks, or the writer fails.
    pub fn network(&self, network: &Network, out: &mut impl Write) -> Result<(), DrawError> {
        let (n, k) = (network.n(), network.k());
        check_length(n)?;
        self.checked_count(network.vertices())?;
        let usual = format!("pancake network, n = {n}, k = {k}{}", spin_text(network.spin(), k));
        let title = self.title.as_ref().unwrap_or(&usual);
        Ok(rings::diagram(network, &self.spelling(k))?.draw(title, out)?)
    }

    /// Draws the graph of a listing, or the component of a Cayley graph that holds the sorted row. If
    /// one of the orders starts with a Hamilton path of it, that is bold, or else the greedy walk if
    /// that is one.
    ///
    /// # Errors
    /// If there are more rows to draw than the limit or than 5,040, they are longer than 256, or the
    /// writer fails.
    pub fn graph(
        &self,
        graph: &Graph<impl Listing>,
        out: &mut impl Write,
    ) -> Result<(), DrawError> {
        let (n, k) = (graph.listing().width(), graph.listing().k());
        check_length(n.max(graph.listing().value_count() / k))?;
        let usual = match graph.is_cayley() {
            true => format!("Cayley graph, {}", colours_text(n, k)),
            false => format!("{} rows, {}", graph.vertices().brief(), colours_text(n, k)),
        };
        let title = self.title.as_ref().unwrap_or(&usual);
        Ok(graph::diagram(graph, self.max_rows, &self.spelling(k))?.draw(title, out)?)
    }

    fn draw<Row: Deref<Target = [usize]>>(
        &self,
        summary: &RowsSummary,
        rows: impl Iterator<Item = (Row, Option<Move>)>,
        out: &mut dyn Write,
    ) -> Result<(), DrawError> {
        let RowsSummary { shape, row_count, first_number, .. } = summary;
        let (style, k) = (self.style.unwrap_or(summary.usual_style), shape.spelling.k());
        if style == Style::Ribbons && k != 2 {
            return Err(DrawError::NotSigned { k });
        }
        if self.wrap == Some(0) {
            return Err(DrawError::EmptyBand);
        }
        let widest = shape.widest_text();
        let (painter, usual_wrap): (&dyn Painter, _) = match style {
            Style::Stacks => (&Stacks { shape, widest }, 12),
            _ => (&Weave { shape, widest, ribbons: style == Style::Ribbons }, 24),
        };
        let bands = Bands {
            title: self.title.as_ref().unwrap_or(&summary.usual_title),
            shape,
            painter,
            wrap: self.wrap.unwrap_or(usual_wrap),
            row_count: *row_count,
            first_number: *first_number,
        };
        Ok(bands.draw(rows, out)?)
    }

    fn size_text(&self, listing: &AnyListing) -> String {
        let (Description { rules, is_exact, .. }, k) = (listing.describe(), listing.k());
        let (n, r) = (rules.counts.len(), rules.width);
        if listing.as_order().is_some() {
            colours_text(n, k) + &spin_text(self.spin % k, k)
        } else if rules.has_constraints() || !is_exact {
            format!("{n} values, with constraints")
        } else if listing.name() == OrderName::Combinations || !rules.uses_every_copy() {
            format!("{r} of {n}")
        } else {
            let counts = Vec::from_iter(rules.counts.iter().map(usize::to_string));
            format!("counts {}", excerpt(&counts.join(",")))
        }
    }

    fn spelling(&self, k: usize) -> Spelling {
        match &self.labels {
            Some(labels) => Spelling::labels(k, labels.clone()),
            None => Spelling::numbers(k).zero_based(self.zero_based),
        }
    }

    fn checked_count(&self, rows: Rank) -> Result<usize, DrawError> {
        let count = rows.to_u64().and_then(|count| usize::try_from(count).ok());
        let fitting = count.filter(|&count| count <= self.max_rows);
        fitting.ok_or(DrawError::TooManyRows { rows, limit: self.max_rows })
    }
}

fn check_length(n: usize) -> Result<(), DrawError> {
    if n > LONGEST { Err(DrawError::RowsTooLong { n }) } else { Ok(()) }
}

fn woven(k: usize) -> Style {
    if k == 2 { Style::Ribbons } else { Style::Strands }
}

fn colours_text(n: usize, k: usize) -> String {
    if k > 1 { format!("n = {n}, k = {k}") } else { format!("n = {n}") }
}

fn spin_text(spin: usize, k: usize) -> String {
    if spin == 1 % k { String::new() } else { format!(", spin {spin}") }
}
