//! Our own JSON lines.

use serde::Deserialize;

use super::Fault;
use super::entries::{Entry, Sign, zip};

/// An unknown field is refused, as it might hold the colours.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Row {
    values: Vec<isize>,
    #[serde(alias = "colors")]
    colours: Option<Vec<usize>>,
    #[serde(default, rename = "rank")]
    _rank: serde::de::IgnoredAny,
    #[serde(default, rename = "move")]
    _move: serde::de::IgnoredAny,
}

pub fn entries(text: &str) -> Result<Vec<Entry>, Fault> {
    let row: Row = serde_json::from_str(text).map_err(|error| {
        let column = error.column();
        format!(r#"cannot read the JSON at column {column}: expected {{"values":[3,1,2]}}, with "colours" if k is above 1"#)
    })?;
    let entry = |&value: &isize| Entry {
        sign: (value < 0).then_some(Sign::Minus),
        ..Entry::plain(value.unsigned_abs())
    };
    let values: Vec<_> = row.values.iter().map(entry).collect();
    match row.colours {
        Some(colours) => zip(&values, &Vec::from_iter(colours.into_iter().map(Entry::plain))),
        None => Ok(values),
    }
}
