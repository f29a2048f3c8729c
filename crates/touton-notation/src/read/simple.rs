//! The fast path for tables: finding the cells of the row in a line such as `4,3,1,2,flip 2`.

use super::subject::Subject;

/// The longest row that takes the fast path, in bytes.
const LONGEST: usize = 255;

/// A table whose rows may have a number before them and a move after.
#[derive(Clone, Copy, Debug)]
pub struct SimpleTable {
    /// A comma, a semicolon or a tab.
    pub separator: u8,
    pub is_numbered: bool,
    pub width: usize,
    pub has_move: bool,
}

impl SimpleTable {
    /// Reads the first line if it is plain, and returns its length.
    pub fn parse_fast<S: Subject>(
        self,
        text: &[u8],
        subject: &S,
        item: &mut S::Item,
    ) -> Option<usize> {
        let line = &text[..memchr::memchr(b'\n', text)?];
        let mut cells = line;
        if self.is_numbered {
            let end = cells.iter().position(|&byte| byte == self.separator)?;
            let number = unquoted(&cells[..end]);
            if number.is_empty() || !number.iter().all(u8::is_ascii_digit) {
                return None;
            }
            cells = &cells[end + 1..];
        }
        // Each entry's cell ends at a separator, or at the end of the line.
        let mut ends =
            (0..=cells.len()).filter(|&at| cells.get(at).is_none_or(|&it| it == self.separator));
        let (row, rest) = cells.split_at(ends.nth(self.width.checked_sub(1)?)?);
        let is_plain = match rest {
            [] => true,
            [_separator, step @ ..] => self.has_move && is_move(step),
        };
        if !is_plain || row.len() > LONGEST || row.starts_with(b"[") {
            return None;
        }
        // The subject reads whole lines, so the row gets a line of its own.
        let mut alone = [b'\n'; LONGEST + 2];
        alone[..row.len()].copy_from_slice(row);
        subject.parse_fast(&alone, item).map(|_| line.len() + 1)
    }
}

fn unquoted(cell: &[u8]) -> &[u8] {
    cell.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(cell)
}

/// Whether it is one cell of words and numbers. Only a quoted one may hold a comma.
fn is_move(cell: &[u8]) -> bool {
    let inside = unquoted(cell);
    let is_quoted = inside.len() < cell.len();
    inside.iter().all(|&it| it.is_ascii_alphanumeric() || it == b' ' || (it == b',' && is_quoted))
}
