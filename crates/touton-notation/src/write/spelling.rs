//! One entry of a row, in each format.

use std::borrow::Cow;
use std::sync::Arc;

use touton_order::Perm;

/// The digits 0 to 9, raised.
pub(crate) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Whether csv puts an apostrophe before a cell, which a spreadsheet would run as a formula. One that
/// has such apostrophes already gets another, so that it reads back as itself.
pub(crate) fn needs_guard(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// How the entries of a row are spelled: as `3`, `-3` or `3^1`, from 1, from 0 or in labels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spelling {
    k: usize,
    zero_based: bool,
    labels: Option<Arc<[String]>>,
}

/// An entry, taken apart.
type IndexAndColour = (usize, usize);

pub(crate) fn index_and_colour(entry: usize, n: usize) -> IndexAndColour {
    entry.checked_div(n).map_or((entry, 0), |colour| (entry % n, colour))
}

impl Spelling {
    /// Values from 1, with k colours.
    pub fn numbers(k: usize) -> Self {
        Self { k, zero_based: false, labels: None }
    }

    /// A label for each value, with k colours. A value that has none is spelled as its number.
    pub fn labels(k: usize, labels: Vec<String>) -> Self {
        Self { k, zero_based: false, labels: Some(labels.into()) }
    }

    /// Numbers the values from 0, or from 1. Labels have no base, and stay as they are.
    #[must_use]
    pub fn zero_based(mut self, zero_based: bool) -> Self {
        self.zero_based = zero_based && self.labels.is_none();
        self
    }

    /// The number of colours.
    pub fn k(&self) -> usize {
        self.k
    }

    /// Whether values are numbered from 0.
    pub fn is_zero_based(&self) -> bool {
        self.zero_based
    }

    /// The labels, if there are any.
    pub fn label_list(&self) -> Option<&[String]> {
        self.labels.as_deref()
    }

    /// A row of n values as one line of text. Each entry must be `colour * n + index`, and so
    /// below k·n. That is not checked.
    pub fn text(&self, row: &[usize], n: usize) -> String {
        let mut text = String::with_capacity(4 * row.len());
        for &entry in row {
            self.push_text(index_and_colour(entry, n), &mut text);
            text.push(' ');
        }
        text.pop();
        text
    }

    /// A permutation's cycles, with its fixed points, as in `(1 3)(2)`. Colours play no part.
    pub fn cycles_text(&self, perm: &Perm) -> String {
        let plain = Self { k: 1, ..self.clone() };
        perm.cycles().iter().map(|cycle| format!("({})", plain.text(cycle, perm.n()))).collect()
    }

    /// An entry in numbers, as the papers set it: `3`, `−3` or `3¹`.
    pub fn typeset(&self, index: usize, colour: usize) -> String {
        let value = self.value(index);
        if self.k <= 1 {
            return value.to_string();
        }
        if self.is_signed() {
            return format!("{}{value}", if colour == 0 { '+' } else { '−' });
        }
        let raise = |digit: u8| SUPERSCRIPTS[usize::from(digit - b'0')];
        format!("{value}{}", String::from_iter(colour.to_string().bytes().map(raise)))
    }

    /// A value's label, with any control character spelled out so that a row stays on its line.
    pub fn visible_label(&self, index: usize) -> Option<Cow<'_, str>> {
        self.label(index).map(visible)
    }

    pub(crate) fn push_text(&self, entry: IndexAndColour, out: &mut String) {
        self.push_entry(self.visible_label(entry.0).as_deref(), entry, "+", out);
    }

    pub(crate) fn push_csv(&self, entry: IndexAndColour, on_terminal: bool, out: &mut String) {
        let Some(label) = self.label(entry.0) else {
            return self.push_entry(None, entry, "", out);
        };
        let label = if on_terminal { visible(label) } else { label.into() };
        let mut cell = String::new();
        self.push_entry(Some(&label), entry, "+", &mut cell);
        // Quotes alone do not stop a spreadsheet from running a formula.
        let guard = if needs_guard(&cell) { "'" } else { "" };
        out.extend(["\"", guard, &cell.replace('"', "\"\""), "\""]);
    }

    pub(crate) fn push_json(&self, index: usize, on_terminal: bool, out: &mut String) {
        let Some(label) = self.label(index) else {
            return out.push_str(itoa::Buffer::new().format(self.value(index)));
        };
        // JSON lets the control characters from U+007F on stand raw, and a terminal obeys them.
        for symbol in serde_json::Value::from(label).to_string().chars() {
            if on_terminal && is_hidden(symbol) {
                out.push_str(&format!("\\u{:04x}", u32::from(symbol)));
            } else {
                out.push(symbol);
            }
        }
    }

    fn value(&self, index: usize) -> usize {
        index.saturating_add(usize::from(!self.zero_based))
    }

    fn label(&self, index: usize) -> Option<&str> {
        Some(self.labels.as_ref()?.get(index)?)
    }

    /// 0 has no sign, so values from 0 show their colours.
    fn is_signed(&self) -> bool {
        self.k == 2 && !self.zero_based
    }

    fn push_entry(&self, label: Option<&str>, entry: IndexAndColour, plus: &str, out: &mut String) {
        let (index, colour) = entry;
        if self.is_signed() {
            out.push_str(if colour == 0 { plus } else { "-" });
        }
        match label {
            Some(label) => out.push_str(label),
            None => out.push_str(itoa::Buffer::new().format(self.value(index))),
        }
        if self.k > 1 && !self.is_signed() {
            out.push('^');
            out.push_str(itoa::Buffer::new().format(colour));
        }
    }
}

/// The text with its control characters spelled out, as in `\n`.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    let spell = |it: char| if is_hidden(it) { it.escape_default().to_string() } else { it.into() };
    text.chars().map(spell).collect()
}

/// Whether a character steers a terminal or reorders the text around it, or XML cannot hold it.
fn is_hidden(symbol: char) -> bool {
    symbol.is_control()
        || matches!(symbol, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{FFFE}' | '\u{FFFF}')
        || matches!(symbol, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
