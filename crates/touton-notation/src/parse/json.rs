//! Our own JSON lines.

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::value::RawValue;
use touton_order::MAX_N;

use super::entries::{Sign, WrittenEntry, zip};
use crate::error::{Error, fault};

/// An unknown field is refused, as it might hold the colours.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct JsonRow<Value> {
    values: Vec<Value>,
    #[serde(alias = "colors")]
    colours: Option<Vec<usize>>,
    #[serde(default, rename = "rank")]
    _rank: IgnoredAny,
    #[serde(default, rename = "move")]
    _move: IgnoredAny,
    #[serde(default, rename = "score")]
    _score: IgnoredAny,
}

#[derive(Deserialize)]
struct JsonRank {
    rank: Box<RawValue>,
}

pub fn is_object(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// The entries of a row of numbers.
pub fn numbers(text: &str) -> Result<Vec<WrittenEntry>, Error> {
    entries(text, |value: f64| {
        let (sign, size) = ((value < 0.0).then_some(Sign::Minus), value.abs() as u32);
        match f64::from(size) == value.abs() {
            true => Ok(WrittenEntry { sign, ..WrittenEntry::plain(size as usize) }),
            false => Err(fault!("{value:?} is not a value of a row")),
        }
    })
}

pub fn entries<Value: DeserializeOwned>(
    text: &str,
    entry: impl Fn(Value) -> Result<WrittenEntry, Error>,
) -> Result<Vec<WrittenEntry>, Error> {
    let expected = r#"{"values":[3,1,2]}, with "colours" if k is above 1"#;
    let row: JsonRow<Value> = read(text, expected)?;
    // One entry past the most is enough for the row to be refused.
    let values: Vec<_> =
        row.values.into_iter().take(MAX_N + 1).map(entry).collect::<Result<_, _>>()?;
    let Some(colours) = row.colours else { return Ok(values) };
    zip(&values, &Vec::from_iter(colours.into_iter().take(MAX_N + 1).map(WrittenEntry::plain)))
}

/// The text of a row's rank. A number too large for 64 bits comes out as a float.
pub fn rank(text: &str) -> Result<String, Error> {
    let row: JsonRank = read(text, r#"an object with a rank, as in {"rank":"4"}"#)?;
    Ok(match read(row.rank.get(), "a rank")? {
        serde_json::Value::String(digits) => digits,
        // As a float it would lose the sign that it was rounded.
        _ if row.rank.get().contains(['e', 'E']) => row.rank.get().into(),
        other => other.to_string(),
    })
}

fn read<T: DeserializeOwned>(text: &str, expected: &str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|error| {
        fault!("cannot read the JSON at column {}: expected {expected}", error.column())
    })
}
