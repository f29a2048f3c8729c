//! Telling a title from a mistyped first row.

use crate::table::is_missing;

/// Whether a line that cannot be read is a title. One that is mostly numbers is not: it is a row
/// with a slip in it, and skipping it would lose that row.
pub fn is_title(line: &str) -> bool {
    // Comments are gone by now, so this is a spreadsheet's error in place of a value.
    if line.contains('#') || has_missing_value(line) {
        return false;
    }
    if line.trim_start().starts_with(['[', '(', '{']) && line.contains(char::is_numeric) {
        return line.split(|it: char| !it.is_alphabetic()).any(|word| word.len() > 2)
            && !line.contains("\":");
    }
    let undated = line.split(|it: char| it.is_whitespace() || ",;\"".contains(it));
    let undated = undated.filter(|word| !is_date_or_time(word));
    let words = undated.flat_map(|word| word.split(|it: char| !it.is_alphanumeric()));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).take(1000).collect();
    let (numbers, texts): (Vec<&str>, Vec<&str>) = words.iter().partition(|word| is_number(word));
    match texts[..] {
        _ if numbers.is_empty() => true,
        [] => false,
        _ if is_number(words[0]) && numbers.len() > texts.len() => false,
        // A row inside code, as in `p = [2, 1]` or `array([1, 0])`.
        [_] if numbers.len() > 1 && line.ends_with([']', ')']) => false,
        // One stray letter, unless it names a number, as in `n = 3`.
        [stray] if stray.chars().count() == 1 => line.contains('=') || stray == "n",
        _ => true,
    }
}

/// Whether a line may stand between a header and the rows: the dashes that database shells print,
/// or in a table that pandas printed, the name of the index.
pub fn is_filler(line: &str, is_printed: bool) -> bool {
    let is_name = line.starts_with(char::is_alphabetic) && line.ends_with("  ");
    (line.contains("--") && line.chars().all(|it| "-+,;\t ".contains(it)))
        || (is_printed && is_name && !line.trim_end().contains("  "))
}

/// Whether it is a row in which R, pandas or a person marked a value as missing.
fn has_missing_value(line: &str) -> bool {
    let is_missing = |word: &str| word != "-" && (is_missing(word) || word.ends_with("inf"));
    let words = line.split(|it: char| it.is_whitespace() || ",;\"'[](){}".contains(it));
    let mut words = words.filter(|word| !word.is_empty());
    let is_value =
        |word: &str| word.starts_with(|it: char| it.is_ascii_digit() || "+-".contains(it));
    words.clone().any(is_missing) && words.all(|word| is_missing(word) || is_value(word))
}

/// Whether it is a number, perhaps with a slip such as `3a` or `l23`.
fn is_number(word: &str) -> bool {
    let digits = word.chars().filter(|it| it.is_numeric()).count();
    2 * digits + usize::from(word.starts_with(char::is_numeric)) > word.chars().count()
}

pub fn is_date_or_time(word: &str) -> bool {
    let lengths =
        |separators: &[char]| word.splitn(4, separators).map(str::len).collect::<Vec<_>>();
    matches!(lengths(&['-', '/', '.'])[..], [4, 1..=2, _] | [1..=2, 1..=2, 4])
        || matches!(lengths(&[':'])[..], [1..=2, 2] | [1..=2, 2, 2])
}
