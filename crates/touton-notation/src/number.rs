//! Decimal marks and grouped digits.

use crate::error::Error;
use crate::excerpt;
use crate::setting::{Decimal, Setting};

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A number with a point for its decimal mark, and no grouping. It is `None` if the marks do not
/// group digits in threes, or in India's way: twos before the last three.
pub fn ungrouped(text: &str, decimal: Decimal) -> Option<String> {
    let (point, grouping) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = text.split_at(text.find(point).unwrap_or(text.len()));
    let marks = [grouping, ' ', '\u{A0}', '\u{202F}', '\''];
    if let Some((first, rest)) = whole.trim_start_matches(['+', '-']).split_once(marks) {
        let mut groups = rest.rsplit(marks).map(|it| if is_digits(it) { it.len() } else { 0 });
        let ends_in_three = groups.next() == Some(3);
        let are_of = |size| first.len() <= size && groups.clone().all(|len| len == size);
        if !(is_digits(first)
            && !first.starts_with('0')
            && ends_in_three
            && (are_of(3) || are_of(2)))
        {
            return None;
        }
    }
    (!fraction.contains(grouping))
        .then(|| whole.replace(marks, "") + &fraction.replacen(point, ".", 1))
}

/// The float in a cell.
pub fn float(text: &str, decimal: Decimal) -> Option<f64> {
    let plain = ungrouped(&text.replace('−', "-").replace('∞', "inf"), decimal)?;
    // `1e999` overflows, and must not forbid its cell as `inf` does.
    let is_meant =
        |it: &f64| it.is_finite() || (it.is_infinite() && !plain.contains(char::is_numeric));
    plain.parse().ok().filter(is_meant)
}

/// Whether a cell is a number, under either decimal mark.
pub fn is_float(text: &str) -> bool {
    float(text, Decimal::Point).or_else(|| float(text, Decimal::Comma)).is_some()
}

/// Refuses a number such as `1.500`, which has one value under each decimal mark.
pub fn unclear_mark(text: &str) -> Error {
    let [with_point, with_comma] =
        [Decimal::Point, Decimal::Comma].map(|it| float(text, it).unwrap_or_default().to_string());
    let readings = [
        (&*with_point, Setting::Decimal(Decimal::Point)),
        (&*with_comma, Setting::Decimal(Decimal::Comma)),
    ];
    Error::ambiguous(&format!("{:?}", excerpt(text)), &readings)
}
