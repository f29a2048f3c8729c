//! What may stand around a row on its line.

use crate::table::is_fence;

/// A line up to its comment, without the empty cells at its end.
pub fn without_comment(line: &str) -> &str {
    let comment = line.find('#').filter(|&at| !is_spreadsheet_error(&line[at + 1..]));
    let line = &line[..comment.unwrap_or(line.len())];
    let mut rest = line.trim_start();
    loop {
        rest = rest.trim_end_matches(|it: char| it.is_whitespace() || it == ',' || it == ';');
        match rest.strip_suffix("\"\"") {
            Some(shorter) => rest = shorter,
            None => return rest,
        }
    }
}

/// Whether a line holds nothing but spaces, empty cells and a comment, or is Markdown's fence.
pub fn is_empty(line: &str) -> bool {
    // A comment in a quoted cell leaves its opening quote behind.
    matches!(without_comment(line), "" | "\"") || is_fence(line)
}

/// `#N/A` or `#REF!` stands where a value should be. Read as a comment, it would shorten the row.
pub fn is_spreadsheet_error(after_hash: &str) -> bool {
    let errors = ["N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!", "SPILL!", "ERROR!"];
    errors.iter().any(|error| after_hash.starts_with(error))
}

/// The inside of a line that is one quoted cell. A comment may have taken its closing quote.
pub fn unquoted(text: &str) -> &str {
    let inside = text.strip_prefix('"').map(|rest| rest.strip_suffix('"').unwrap_or(rest));
    inside.filter(|inside| !inside.contains('"')).map_or(text, str::trim)
}

/// The rank and the row of our own `RANK: ROW`.
pub fn split_rank(text: &str) -> Option<(&str, &str)> {
    let (rank, rest) = split_digits(text);
    let row = rest.strip_prefix(':').filter(|row| row.is_empty() || row.starts_with(' '))?;
    (!rank.is_empty()).then_some((rank, row))
}

/// The digits at the start of a text, and the rest.
pub fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// What follows the `array(` of NumPy's `repr`, or PyTorch's `tensor(`.
pub fn after_array_call(text: &str) -> Option<&str> {
    ["array(", "np.array(", "tensor("].iter().find_map(|call| text.strip_prefix(call))
}

/// The `[1, 2]` of `array([1, 2], dtype=uint8)`.
pub fn without_array_call(text: &str) -> &str {
    let inside = after_array_call(text).and_then(|rest| rest.strip_suffix(')'));
    let Some((inside, last)) = inside.and_then(|it| Some((it, it.rfind(']')?))) else {
        return text;
    };
    let (list, keywords) = inside.split_at(last + 1);
    if is_keywords(keywords) { list } else { text }
}

/// Whether it is nothing, or such as `, dtype=uint8`.
pub fn is_keywords(text: &str) -> bool {
    let text = text.trim_start_matches(|it: char| it == ',' || it.is_whitespace());
    let is_name = |name: &str| name.chars().all(|it| it.is_ascii_alphabetic() || it == '_');
    text.is_empty() || text.split_once('=').is_some_and(|(name, _)| is_name(name))
}
