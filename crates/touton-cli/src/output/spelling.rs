//! One entry of a row, in each format.

use std::borrow::Cow;

use touton::Perm;

pub struct Spelling {
    pub k: usize,
    pub zero_based: bool,
    labels: Option<Vec<String>>,
}

impl Spelling {
    pub fn numbers(k: usize, zero_based: bool) -> Self {
        Self { k, zero_based, labels: None }
    }

    pub fn labels(k: usize, labels: Vec<String>) -> Self {
        Self { k, zero_based: false, labels: Some(labels) }
    }

    /// Answers in the base of the question. Labels have none.
    pub fn set_zero_based(&mut self, zero_based: bool) {
        self.zero_based = zero_based && self.labels.is_none();
    }

    pub fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    /// An element's label, with any control character spelled out so that a row stays on its line.
    pub fn visible_label(&self, index: usize) -> Option<Cow<'_, str>> {
        // XML cannot hold the last two at all.
        let is_hidden = |it: char| it.is_control() || matches!(it, '\u{FFFE}' | '\u{FFFF}');
        let label = self.label(index)?;
        let spell =
            |it: char| if is_hidden(it) { it.escape_default().to_string() } else { it.into() };
        Some(if label.contains(is_hidden) {
            label.chars().map(spell).collect()
        } else {
            label.into()
        })
    }

    /// The number that stands for an element.
    pub fn value(&self, index: usize) -> usize {
        index + usize::from(!self.zero_based)
    }

    /// `3`, `-3` or `3^1`.
    pub fn push_text(&self, (index, colour): (usize, usize), out: &mut String) {
        self.push_entry(self.visible_label(index).as_deref(), (index, colour), "+", out);
    }

    /// A whole row as text, with this between its entries.
    pub fn text(&self, perm: &Perm, separator: char) -> String {
        let mut text = String::new();
        for entry in perm.entries() {
            text.extend((!text.is_empty()).then_some(separator));
            self.push_text(entry, &mut text);
        }
        text
    }

    pub fn push_csv(&self, entry: (usize, usize), out: &mut String) {
        let Some(label) = self.label(entry.0) else { return self.push_entry(None, entry, "", out) };
        let mut cell = String::new();
        self.push_entry(Some(label), entry, "+", &mut cell);
        // Quotes alone do not stop a spreadsheet from running a formula.
        let guard = if cell.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        out.extend(["\"", guard, &cell.replace('"', "\"\""), "\""]);
    }

    pub fn push_json(&self, index: usize, out: &mut String) {
        match self.label(index) {
            Some(label) => out.push_str(&serde_json::Value::from(label).to_string()),
            None => out.push_str(itoa::Buffer::new().format(self.value(index))),
        }
    }

    fn label(&self, index: usize) -> Option<&str> {
        Some(self.labels.as_ref()?.get(index)?)
    }

    fn push_entry(
        &self,
        label: Option<&str>,
        (index, colour): (usize, usize),
        plus: &str,
        out: &mut String,
    ) {
        // 0 has no sign, so values from 0 show their colours.
        let signed = self.k == 2 && !self.zero_based;
        if signed {
            out.push_str([plus, "-"][colour]);
        }
        match label {
            Some(label) => out.push_str(label),
            None => out.push_str(itoa::Buffer::new().format(self.value(index))),
        }
        if self.k > 1 && !signed {
            out.extend(["^", itoa::Buffer::new().format(colour)]);
        }
    }
}
