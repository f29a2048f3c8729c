//! A picture's settings, and the things that it can show.

use std::fmt::Write;
use std::iter;

use touton_catalog::{AnyListing, OrderName};
use touton_network::{Graph, Network};
use touton_notation::{Spelling, visible};
use touton_order::listing::{Listing, Row};
use touton_order::rules::Description;
use touton_order::support::{check_size, excerpt};
use touton_order::{Move, Rank, Span};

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
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Picture {
    style: Option<Style>,
    title: Option<String>,
    wrap: Option<usize>,
    max_rows: Option<usize>,
    labels: Option<Vec<String>>,
    zero_based: bool,
    spin: Option<usize>,
}

impl Picture {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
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
        Self { max_rows: Some(max_rows), ..self }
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
        Self { spin: Some(spin), ..self }
    }

    /// Draws a span of a listing, with its ranks and moves.
    ///
    /// # Errors
    /// If it has too many rows, they are longer than 256, a setting does not suit them, or the
    /// writer fails.
    pub fn listing(&self, span: &Span<AnyListing>, out: &mut impl Write) -> Result<(), DrawError> {
        let (listing, k) = (span.order(), span.order().k());
        let mut shape = self.geometry(listing.value_count() / k, listing.width(), k, span.len())?;
        let mut title = format!("{}, {}", listing.name(), self.size_text(listing));
        match span.start().to_u64() {
            Some(rank @ ..1_000_000) => shape.first_number = rank,
            // A longer rank would not fit over its row.
            _ => title += &format!(", counting from rank {}", excerpt(&span.start().to_string())),
        }
        let flips = [OrderName::MinFlip, OrderName::MaxFlip, OrderName::Flip];
        let style = flips.contains(&listing.name()).then_some(Style::Stacks);
        let moves = AnyListing::moves_into(span).into_iter().flatten().chain(iter::repeat(None));
        self.draw(&shape, &title, style, &mut span.iter().zip(moves), out)
    }

    /// Draws any rows of n values and k colours, whose entries are `colour * n + index`. Each comes
    /// with the move that led to it, if that is known. Values may repeat, or be left out.
    ///
    /// # Errors
    /// If a row does not fit n and k or its move, and as for [`listing`](Self::listing).
    pub fn rows(
        &self,
        rows: impl IntoIterator<Item = (impl AsRef<[usize]>, Option<Move>)>,
        n: usize,
        k: usize,
        out: &mut impl Write,
    ) -> Result<(), DrawError> {
        check_size(n, k)?;
        let rows = rows.into_iter().take(self.limit().saturating_add(1));
        let rows = Vec::from_iter(rows.map(|(row, step)| (Row::from(row.as_ref()), step)));
        let width = rows.first().map_or(0, |(first, _)| first.len());
        let shape = self.geometry(n, width, k, rows.len().into())?;
        let fits = |(row, step): &(Row, Option<Move>)| {
            let has_room = step.is_none_or(|step| step.apply_to(&mut vec![(); width]).is_ok());
            row.len() == width && row.iter().all(|&entry| entry < k * n) && has_room
        };
        match rows.iter().position(|row| !fits(row)) {
            Some(row) => Err(DrawError::BadRow { row }),
            None => self.draw(&shape, &colours_text(n, k), None, &mut rows.into_iter(), out),
        }
    }

    /// Draws a pancake network, with the min-flip cycle of each component in bold.
    ///
    /// # Errors
    /// If it has too many stacks, or the writer fails.
    pub fn network(&self, network: &Network, out: &mut impl Write) -> Result<(), DrawError> {
        let (n, k) = (network.n(), network.k());
        let Geometry { spelling, .. } = self.geometry(n, n, k, network.vertices())?;
        let usual = format!("pancake network, n = {n}, k = {k}{}", spin_text(network.spin(), k));
        let title = self.title.as_ref().unwrap_or(&usual);
        Ok(rings::diagram(network, &spelling)?.draw(title, out)?)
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
        let shape = self.geometry(graph.listing().value_count() / k, n, k, Rank::ZERO)?;
        let usual = match graph.is_cayley() {
            true => format!("Cayley graph, {}", colours_text(n, k)),
            false => format!("{} rows, {}", graph.vertices().brief(), colours_text(n, k)),
        };
        let title = self.title.as_ref().unwrap_or(&usual);
        Ok(graph::diagram(graph, self.limit(), &shape.spelling)?.draw(title, out)?)
    }

    /// Its own title and style come before the usual ones.
    fn draw(
        &self,
        shape: &Geometry,
        title: &str,
        style: Option<Style>,
        rows: &mut dyn Iterator<Item = (Row, Option<Move>)>,
        out: &mut dyn Write,
    ) -> Result<(), DrawError> {
        let (title, k) = (self.title.as_deref().unwrap_or(title), shape.spelling.k());
        let (painter, wrap): (&dyn Painter, _) = match self.style.or(style) {
            Some(Style::Ribbons) if k != 2 => return Err(DrawError::NotSigned { k }),
            _ if self.wrap == Some(0) => return Err(DrawError::EmptyBand),
            Some(Style::Stacks) => (&Stacks { shape }, 12),
            style => (&Weave { shape, ribbons: k == 2 && style != Some(Style::Strands) }, 24),
        };
        Ok(shape.draw(painter, title, self.wrap.unwrap_or(wrap), rows, out)?)
    }

    fn size_text(&self, listing: &AnyListing) -> String {
        let (Description { rules, is_exact, .. }, k) = (listing.describe(), listing.k());
        let (n, r) = (rules.counts.len(), rules.width);
        if listing.as_order().is_some() {
            colours_text(n, k) + &spin_text(self.spin.unwrap_or(1) % k, k)
        } else if rules.has_constraints() || !is_exact {
            format!("{n} values, with constraints")
        } else if listing.name() == OrderName::Combinations || !rules.uses_every_copy() {
            format!("{r} of {n}")
        } else {
            let counts = Vec::from_iter(rules.counts.iter().map(usize::to_string));
            format!("counts {}", excerpt(&counts.join(",")))
        }
    }

    fn limit(&self) -> usize {
        self.max_rows.unwrap_or(1000)
    }

    /// The sizes of so many rows, unless they are too many or too long.
    fn geometry(
        &self,
        n: usize,
        width: usize,
        k: usize,
        rows: Rank,
    ) -> Result<Geometry, DrawError> {
        let spelling = match &self.labels {
            Some(labels) => Spelling::labels(k, labels.clone()),
            None => Spelling::numbers(k).zero_based(self.zero_based),
        };
        match rows.to_u64().filter(|&rows| rows <= self.limit() as u64) {
            _ if n.max(width) > LONGEST => Err(DrawError::RowsTooLong { n: n.max(width) }),
            Some(rows) => Ok(Geometry::new(n, width, rows as usize, spelling)),
            None => Err(DrawError::TooManyRows { rows, limit: self.limit() }),
        }
    }
}

fn colours_text(n: usize, k: usize) -> String {
    if k > 1 { format!("n = {n}, k = {k}") } else { format!("n = {n}") }
}

fn spin_text(spin: usize, k: usize) -> String {
    if spin == 1 % k { String::new() } else { format!(", spin {spin}") }
}
