//! Whole lines, with their ranks and moves.

use std::fmt;

use touton_order::{Move, Perm};

use super::bulk::{BulkText, bulk_text};
use super::padded::{Buffer, EntryTexts, MoveCache};
use super::spelling::{Spelling, index_and_colour};

/// A terminal's red, cyan, yellow, magenta, blue and green, for the colours from 1 in turn.
const PALETTE: [&str; 6] = ["\x1b[31m", "\x1b[36m", "\x1b[33m", "\x1b[35m", "\x1b[34m", "\x1b[32m"];
const UNPAINTED: &str = "\x1b[0m";

/// The form of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `4: 3 1 2  # swap 1 2`
    Text,
    /// `4: (1 3 2)  # swap 1 2`. A row that is no plain permutation is written as text.
    Cycles,
    /// `4,3,1,2,swap 1 2`
    Csv,
    /// `{"rank":"4","values":[3,1,2],"move":"swap 1 2"}`
    Jsonl,
}

/// Writes rows as lines, into a buffer that the caller empties.
///
/// ```
/// use touton_notation::{Format, Spelling, Writer};
///
/// let mut writer = Writer::new(Format::Csv, Spelling::numbers(1)).with_ranks(true);
/// writer.header(3);
/// writer.row(&[2_usize, 0, 1], 3, "4", None);
/// assert_eq!(writer.bytes(), b"rank,p1,p2,p3\n4,3,1,2\n");
/// writer.clear();
/// ```
pub struct Writer {
    style: EntryStyle,
    ranks: bool,
    moves: bool,
    /// The n that the texts of the entries are for, unless they are out of date.
    spelled_for: Option<usize>,
    values: EntryTexts,
    /// JSON has the colours in a list of their own.
    colours: EntryTexts,
    move_texts: MoveCache,
    out: Buffer,
}

/// All that the text of an entry depends on.
#[derive(Debug)]
struct EntryStyle {
    format: Format,
    spelling: Spelling,
    n: usize,
    on_terminal: bool,
    painted: bool,
}

impl EntryStyle {
    /// An entry, with the separator after it.
    fn spell(&self, entry: usize, out: &mut String) {
        let parts @ (index, colour) = index_and_colour(entry, self.n);
        match self.format {
            Format::Text if self.painted && colour > 0 => {
                out.push_str(PALETTE[(colour - 1) % PALETTE.len()]);
                self.spelling.push_text(parts, out);
                out.push_str(UNPAINTED);
            }
            Format::Text | Format::Cycles => self.spelling.push_text(parts, out),
            Format::Csv => self.spelling.push_csv(parts, self.on_terminal, out),
            Format::Jsonl => self.spelling.push_json(index, self.on_terminal, out),
        }
        out.push(if matches!(self.format, Format::Text | Format::Cycles) { ' ' } else { ',' });
    }

    fn spell_colour(&self, entry: usize, out: &mut String) {
        out.push_str(itoa::Buffer::new().format(index_and_colour(entry, self.n).1));
        out.push(',');
    }
}

impl Writer {
    /// A writer of bare rows.
    pub fn new(format: Format, spelling: Spelling) -> Self {
        let style = EntryStyle { format, spelling, n: 0, on_terminal: false, painted: false };
        let (ranks, moves, spelled_for, values, colours, move_texts, out) = Default::default();
        Self { style, ranks, moves, spelled_for, values, colours, move_texts, out }
    }

    /// Whether each line has its rank.
    #[must_use]
    pub fn with_ranks(self, ranks: bool) -> Self {
        Self { ranks, ..self }
    }

    /// Whether each line has the move that led to its row.
    #[must_use]
    pub fn with_moves(self, moves: bool) -> Self {
        Self { moves, ..self }
    }

    /// Whether a terminal shows the lines. If so, no format holds a label's control characters raw.
    #[must_use]
    pub fn on_terminal(self, on_terminal: bool) -> Self {
        Self { style: EntryStyle { on_terminal, ..self.style }, spelled_for: None, ..self }
    }

    /// Whether text shows each colour but 0 in one of a terminal's.
    #[must_use]
    pub fn painted(self, painted: bool) -> Self {
        Self { style: EntryStyle { painted, ..self.style }, spelled_for: None, ..self }
    }

    /// Numbers the values of the rows to come from 0, or from 1.
    #[inline]
    pub fn set_zero_based(&mut self, zero_based: bool) {
        let spelling = &mut self.style.spelling;
        if spelling.is_zero_based() != zero_based && spelling.label_list().is_none() {
            *spelling = spelling.clone().zero_based(zero_based);
            self.spelled_for = None;
        }
    }

    /// How entries are spelled.
    pub fn spelling(&self) -> &Spelling {
        &self.style.spelling
    }

    /// The lines that were written since the last [`clear`](Self::clear), in UTF-8.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.out.text()
    }

    /// Forgets the lines so far.
    pub fn clear(&mut self) {
        self.out.clear();
    }

    /// Writes the header of a table whose rows have this many entries. Only CSV has one, and not if
    /// it has no columns: a blank line would read back as a row.
    pub fn header(&mut self, width: usize) {
        if self.style.format != Format::Csv || (width == 0 && !self.ranks && !self.moves) {
            return;
        }
        let mut names = Vec::from_iter(self.ranks.then(|| "rank".to_string()));
        names.extend((1..=width).map(|place| format!("p{place}")));
        names.extend(self.moves.then(|| "move".into()));
        self.out.push(names.join(",").as_bytes());
        self.out.push(b"\n");
    }

    /// Writes a row of n values, whose entries are `colour * n + index`. Its rank, in decimal, and
    /// the move that led to it are looked at only if they were asked for.
    #[inline]
    pub fn row<E: Copy + Into<usize>>(
        &mut self,
        row: &[E],
        n: usize,
        rank: &str,
        step: Option<Move>,
    ) {
        self.set_n(n);
        let step = step.as_ref().filter(|_| self.moves);
        match self.style.format {
            Format::Text | Format::Cycles => self.text(row, rank, step),
            Format::Csv => self.csv(row, rank, step),
            Format::Jsonl => self.json(row, rank, step),
        }
    }

    /// As [`header`](Self::header), for the lines of [`scored_row`](Self::scored_row).
    pub fn scored_header(&mut self, width: usize) {
        if self.style.format == Format::Csv {
            self.header(width);
            self.out.pop();
            self.out.push(b",score\n");
        }
    }

    /// Writes a row of n values with its score, in the fewest digits that read back as that score.
    pub fn scored_row(&mut self, row: &[u8], n: usize, score: f64) {
        self.row(row, n, "", None);
        self.out.pop();
        // Readers of JSON take digits alone for an integer, which must then fit in 64 bits.
        let largest = if self.style.format == Format::Jsonl { 1e16 } else { 1e21 };
        // Adding 0 turns -0 into 0.
        let score = match score == 0.0 || (1e-7..largest).contains(&score.abs()) {
            true => (score + 0.0).to_string(),
            false => format!("{score:e}"),
        };
        let ending = match self.style.format {
            Format::Text | Format::Cycles => format!("  # score {score}\n"),
            Format::Csv => format!(",{score}\n"),
            Format::Jsonl => {
                self.out.pop();
                format!(",\"score\":{score}}}\n")
            }
        };
        self.out.push(ending.as_bytes());
    }

    /// A quicker way to spell many byte rows of this width, if these lines have one.
    pub fn bulk(&mut self, width: usize, n: usize) -> Option<Box<dyn BulkText>> {
        if self.ranks || self.moves || matches!(self.style.format, Format::Jsonl | Format::Cycles) {
            return None;
        }
        self.set_n(n);
        bulk_text(width, &self.values.texts)
    }

    #[inline]
    fn set_n(&mut self, n: usize) {
        if self.spelled_for.replace(n) != Some(n) {
            self.style.n = n;
            let (style, entries) = (&self.style, n.saturating_mul(self.style.spelling.k()));
            self.values = EntryTexts::new(entries, |entry, out| style.spell(entry, out));
            let colours = if style.format == Format::Jsonl { entries } else { 0 };
            self.colours = EntryTexts::new(colours, |entry, out| style.spell_colour(entry, out));
        }
    }

    #[inline(always)]
    fn push_values<E: Copy + Into<usize>>(&mut self, row: &[E]) {
        self.values.push_row(row, &mut self.out, |entry, cell| self.style.spell(entry, cell));
    }

    /// Takes back the separator after a row's last entry.
    #[inline(always)]
    fn end_list<E>(&mut self, row: &[E]) {
        if !row.is_empty() {
            self.out.pop();
        }
    }

    fn text<E: Copy + Into<usize>>(&mut self, row: &[E], rank: &str, step: Option<&Move>) {
        if self.ranks {
            self.out.push(rank.as_bytes());
            self.out.push(b": ");
        }
        let entries = row.iter().map(|&entry| (entry.into(), 0));
        if self.style.format == Format::Cycles
            && let Ok(perm) = Perm::from_entries(entries, 1)
        {
            self.out.push(self.style.spelling.cycles_text(&perm).as_bytes());
        } else {
            self.push_values(row);
            self.end_list(row);
        }
        match step {
            Some(step) => self.move_texts.push(step, &mut self.out, || format!("  # {step}\n")),
            None => self.out.push(b"\n"),
        }
    }

    fn csv<E: Copy + Into<usize>>(&mut self, row: &[E], rank: &str, step: Option<&Move>) {
        if self.ranks {
            self.out.push(rank.as_bytes());
            self.out.push(b",");
        }
        self.push_values(row);
        if !self.moves && (self.ranks || !row.is_empty()) {
            self.out.pop();
        }
        match step {
            Some(step) => self.move_texts.push(step, &mut self.out, || match step {
                // Its text holds a comma.
                Move::SwapReverse(_) => format!("\"{step}\"\n"),
                _ => format!("{step}\n"),
            }),
            None => self.out.push(b"\n"),
        }
    }

    fn json<E: Copy + Into<usize>>(&mut self, row: &[E], rank: &str, step: Option<&Move>) {
        if self.ranks {
            self.out.push(br#"{"rank":""#);
            self.out.push(rank.as_bytes());
            self.out.push(br#"","values":["#);
        } else {
            self.out.push(br#"{"values":["#);
        }
        self.push_values(row);
        self.end_list(row);
        if self.style.spelling.k() > 1 {
            self.out.push(br#"],"colours":["#);
            let spell = |entry, cell: &mut String| self.style.spell_colour(entry, cell);
            self.colours.push_row(row, &mut self.out, spell);
            self.end_list(row);
        }
        match step {
            _ if !self.moves => self.out.push(b"]}\n"),
            None => self.out.push(b"],\"move\":null}\n"),
            Some(step) => {
                self.move_texts.push(step, &mut self.out, || format!("],\"move\":\"{step}\"}}\n"));
            }
        }
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("style", &self.style).finish_non_exhaustive()
    }
}
