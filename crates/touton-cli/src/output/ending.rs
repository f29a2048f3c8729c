//! Telling the user when a file's name promises another format than it gets.

use std::path::Path;

use crate::outcome::tell;

/// What a command writes.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// Text from a command that has no `--format`.
    Answers,
    /// Rows as text.
    Rows,
    /// Text from a command whose `--format` has no tables.
    Text,
    Csv,
    Jsonl,
    Bytes,
    Dot,
    Svg,
}

impl Content {
    fn name(self) -> &'static str {
        match self {
            Self::Answers | Self::Rows | Self::Text => "text",
            Self::Csv => "csv",
            Self::Jsonl => "jsonl",
            Self::Bytes => "raw bytes",
            Self::Dot => "dot",
            Self::Svg => "SVG",
        }
    }

    pub fn warn_if_misnamed(self, path: &Path) {
        let Some(ending) = path.extension().and_then(|it| it.to_str()) else { return };
        let named = match &*ending.to_ascii_lowercase() {
            // A column of numbers is a table.
            "csv" | "tsv" if self == Self::Answers => return,
            "txt" if self != Self::Bytes => return,
            "txt" => Some(Self::Text),
            "csv" => Some(Self::Csv),
            "jsonl" | "ndjson" | "json" => Some(Self::Jsonl),
            "bin" => Some(Self::Bytes),
            "dot" | "gv" => Some(Self::Dot),
            "svg" => Some(Self::Svg),
            "tsv" | "xlsx" | "xls" | "ods" | "npy" | "npz" | "parquet" | "gz" | "zip" | "png"
            | "jpg" | "jpeg" | "gif" | "webp" | "pdf" | "eps" => None,
            _ => return,
        };
        let advice = match (self, named) {
            _ if named == Some(self) => return,
            (Self::Rows | Self::Csv | Self::Jsonl | Self::Bytes, Some(Self::Csv)) => {
                "give --format csv"
            }
            (Self::Rows | Self::Csv | Self::Bytes, Some(Self::Jsonl)) => "give --format jsonl",
            (Self::Svg, None) => "give -o a name that ends in .svg, and convert that",
            (Self::Answers | Self::Svg, _) => "give -o another name",
            _ => "give another --format, or -o another name",
        };
        tell(format_args!("warning: {path:?} will hold {}, not {ending}: {advice}", self.name()));
    }
}
