//! What every picture shares: the page, the colours and safe text.

use std::fmt::{self, Display, Write};
use std::ops::{Add, Mul, Sub};

pub const MARGIN: f64 = 20.0;
/// The height that the title takes.
pub const TITLE: f64 = 46.0;
pub const INK: &str = "#1a1a1a";
pub const FAINT_INK: &str = "#666666";
pub const PAPER: &str = "#ffffff";

/// Okabe and Ito's palette, which colour-blind readers can tell apart, with grey for its black.
const PALETTE: [[u8; 3]; 8] = [
    [0x00, 0x72, 0xB2],
    [0xE6, 0x9F, 0x00],
    [0x00, 0x9E, 0x73],
    [0xCC, 0x79, 0xA7],
    [0x56, 0xB4, 0xE9],
    [0xD5, 0x5E, 0x00],
    [0x55, 0x55, 0x55],
    [0xF0, 0xE4, 0x42],
];

/// A colour of the palette. Past eight they repeat, so every value is also written out.
#[derive(Clone, Copy)]
pub struct Paint([u8; 3]);

impl Paint {
    pub fn of(index: usize) -> Self {
        Self(PALETTE[index % PALETTE.len()])
    }

    pub fn pale(self) -> Self {
        Self(self.0.map(|channel| 255 - (255 - channel) / 6))
    }

    /// The colour of text that stands on it.
    pub fn ink(self) -> &'static str {
        let [red, green, blue] = self.0.map(u32::from);
        if 3 * red + 6 * green + blue < 1000 { PAPER } else { INK }
    }
}

impl Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

#[derive(Clone, Copy)]
pub struct Point(pub f64, pub f64);

impl Point {
    pub fn dot(self, other: Self) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", Short(self.0), Short(self.1))
    }
}

/// A length, to a tenth of a pixel.
pub struct Short(pub f64);

impl Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        ((self.0 * 10.0).round() / 10.0 + 0.0).fmt(f)
    }
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// About how wide some text is at the page's size of type, in DejaVu Sans. That stands in for Helvetica
/// on many machines, and is wider.
pub fn text_width(text: &str) -> f64 {
    let width = |symbol| match symbol {
        '+' | '−' => 10.1,
        '0'..='9' => 7.7,
        ..'\u{2E80}' => 7.2,
        _ => 12.0,
    };
    text.chars().map(width).sum()
}

/// A picture being written. It has paper of its own, so that it reads the same on a dark page.
pub struct Page<'a> {
    out: &'a mut dyn Write,
}

/// Captions, most with a swatch, in lines under the title.
pub struct Legend(Vec<(Option<Paint>, String, Point)>);

impl Legend {
    const LINE: f64 = 20.0;

    pub fn new(items: impl Iterator<Item = (Option<Paint>, String)>, width: f64) -> Self {
        let mut at = Point(MARGIN, TITLE + 6.0);
        Self(Vec::from_iter(items.map(|(paint, caption)| {
            let needed = 34.0 + text_width(&caption);
            if at.0 > MARGIN && at.0 + needed > width {
                at = Point(MARGIN, at.1 + Self::LINE);
            }
            let here = at;
            at.0 += needed;
            (paint, caption, here)
        })))
    }

    /// The least size of a page that holds it and the title.
    pub fn extent(&self, title: &str) -> Point {
        let title = Point(2.0 * MARGIN + 1.2 * text_width(title), TITLE);
        self.0.iter().fold(title, |Point(width, _), (_, caption, at)| {
            Point(width.max(at.0 + 18.0 + text_width(caption) + MARGIN), at.1 + Self::LINE)
        })
    }
}

impl<'a> Page<'a> {
    pub fn begin(
        out: &'a mut dyn Write,
        size: Point,
        title: &str,
        legend: &Legend,
    ) -> Result<Self, fmt::Error> {
        let (width, height) = (size.0.max(legend.extent(title).0).ceil(), size.1.ceil());
        let title = escape(title);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" text-anchor="middle" fill="none">
<title>{title}</title>
<rect width="{width}" height="{height}" rx="8" fill="{PAPER}"/>
<text x="{MARGIN}" y="30" font-size="14" font-weight="bold" text-anchor="start" fill="{INK}">{title}</text>"#
        )?;
        let mut page = Self { out };
        for (paint, caption, Point(x, y)) in &legend.0 {
            if let Some(paint) = paint {
                let style = format_args!(r#"fill="{paint}""#);
                page.rect(Point(x + 6.0, *y), Point(12.0, 12.0), 3.0, style)?;
            }
            let style = format_args!(r#"text-anchor="start" fill="{INK}""#);
            page.text(Point(x + paint.map_or(0.0, |_| 18.0), *y), caption, style)?;
        }
        Ok(page)
    }

    pub fn path(&mut self, outline: impl Display, style: impl Display) -> fmt::Result {
        writeln!(self.out, r#"<path d="{outline}" {style}/>"#)
    }

    /// A rectangle with this centre.
    pub fn rect(
        &mut self,
        at: Point,
        size: Point,
        radius: f64,
        style: impl Display,
    ) -> fmt::Result {
        let [x, y] = [at.0 - size.0 / 2.0, at.1 - size.1 / 2.0].map(Short);
        let [width, height, radius] = [size.0, size.1, radius].map(Short);
        writeln!(
            self.out,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" {style}/>"#
        )
    }

    /// Text whose middle is at this height. Renderers differ on `dominant-baseline`, so it is unused.
    pub fn text(&mut self, at: Point, text: &str, style: impl Display) -> fmt::Result {
        let (x, y) = (Short(at.0), Short(at.1 + 4.2));
        writeln!(self.out, r#"<text x="{x}" y="{y}" {style}>{}</text>"#, escape(text))
    }

    /// Small grey text.
    pub fn note(&mut self, at: Point, text: &str) -> fmt::Result {
        self.text(at, text, format_args!(r#"font-size="10" fill="{FAINT_INK}""#))
    }

    pub fn end(self) -> fmt::Result {
        writeln!(self.out, "</svg>")
    }
}
