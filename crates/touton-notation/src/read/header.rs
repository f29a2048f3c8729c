//! Whether a line above the first record is a header, and which columns only name the rows.
//!
//! A line in words is the header if it fits the line below it. A line that is also a record needs
//! more evidence, and so waits for the next:
//!
//! | The line | The next | The line is |
//! |---|---|---|
//! | `0,1,2` | `3,1,2` | pandas' header, because rows do not change from 0 to 1 |
//! | `0,1,2` | `0,2,1` | A row |
//! | `"1","2","3"` | `3,1,2` | R's header, because only it is quoted |
//! | `Oslo,Rome,Lima`, which are the labels in order | `3,1,2` | A header |
//! | `trial,1,2,3` | `0,3,1,2` | A header, because the rows have numbers for names |
//! | `Ada,1,2,3` | `Bo,3,1,2` | Ambiguous |

use super::columns::{Columns, separator_of};
use super::cursor::{Cursor, Stop};
use super::subject::Subject;
use super::title::{is_date_or_time, is_filler, is_title};
use crate::error::Error;
use crate::labels::are_default;
use crate::number::is_digits;
use crate::parse::trim::without_comment;
use crate::setting::Setting;
use crate::table::{Line, counts_from, is_index_name, is_missing};

/// What a line turns out to be.
pub enum Role {
    /// It has no columns if the records are whole lines.
    Header(Option<Columns>),
    /// The first record of a table with no header, whose first column is empty or names the rows.
    Record(Columns),
    /// A row with a slip in it. To skip it would lose that row.
    Mistake,
    /// A record as it stands, a title or some other mistake.
    Other,
}

impl Role {
    /// Values with spaces between them are read best as a whole line.
    fn header(columns: Columns) -> Self {
        Self::Header(Some(columns).filter(|it| !it.is_spaced() || it.has_extra_columns()))
    }
}

/// A line that may be the header.
pub struct Candidate<'a, S> {
    subject: &'a S,
    text: &'a str,
    line: Line<'a>,
    /// The line as a header.
    own: Columns,
    /// What the caller has said of a header.
    has_header: Option<bool>,
    is_record: bool,
    /// Whether it is the numbers or the labels of the columns, in their order.
    is_numbered: bool,
}

impl<'a, S: Subject> Candidate<'a, S> {
    pub fn new(subject: &'a S, text: &'a str, named: Option<u8>, has_header: Option<bool>) -> Self {
        let own = Columns::of(text, named);
        let line = Line::of(text, own.separator);
        let names = &line.cells[line.indent()..];
        let row = subject.parser().and_then(|parser| parser.parse(text).ok());
        let is_in_order = row.is_some_and(|it| it.in_labels && it.entries.into_iter().eq(0..it.n));
        let is_numbered = match line.indent() > 0 || text.starts_with(' ') {
            _ if names.is_empty() => false,
            true => counts_from(0, names) || counts_from(1, names) || is_in_order,
            false => !own.is_spaced() && names.len() > 1 && (counts_from(0, names) || is_in_order),
        };
        let is_record = subject.parse_piece(text).is_ok();
        Self { subject, text, line, own, has_header, is_record, is_numbered }
    }

    /// `below` stands after the line. `follows_title` says whether a line in words was skipped.
    pub fn role(&self, mut below: Cursor, follows_title: bool) -> Result<Role, Stop> {
        let Self { subject, text, own, line, .. } = self;
        let is_plain_row = self.is_record && !self.is_numbered && !self.is_quoted();
        // Above a plain row, the line that looked like a title is the header that the caller means.
        let may_be_names = !is_plain_row || (line.cells.len() > 1 && are_default(&line.cells));
        let is_announced = self.has_header == Some(true) && (may_be_names || !follows_title);
        // Our csv quotes every label, so its header is known whatever the labels hold, even `p1`.
        let is_ours = line.quoted.is_empty() && own.is_our_own() && own.names_records(*subject);
        let has_labels = subject.parser().is_some_and(|it| it.labels.is_some());
        if is_ours && has_labels && { below }.take_any_line()?.is_some_and(|it| it.starts_with('"'))
        {
            return Ok(Role::Header(Some(own.clone())));
        }
        let is_named =
            own.names_records(*subject) && (!self.is_record || (is_ours && own.separator == b','));
        let has_slip = subject.parser().is_some_and(|it| it.is_mostly_labels(text));
        let is_words = !self.is_record
            && is_title(without_comment(text))
            && (!has_slip || own.has_extra_columns());
        let may_be_header = match self.is_record {
            true => self.has_header != Some(false) && (!is_plain_row || is_named),
            false => {
                is_words || is_named || self.is_numbered || self.is_quoted() || line.indent() > 0
            }
        };
        if !may_be_header && !is_announced {
            return Ok(Role::Other);
        }
        let otherwise = match is_named {
            true => Role::Header(Some(own.clone())),
            false if is_announced && !is_words => Role::Header(None),
            false => Role::Other,
        };
        let Some(next) = self.next_line(&mut below)? else { return Ok(otherwise) };
        if let Some(columns) = self.without_corner(&next, below)? {
            return Ok(Role::Header(Some(columns)));
        }
        let columns = self.with_corner(&next, below)?;
        let has_names = columns.as_ref().is_some_and(Columns::has_extra_columns);
        let may_be_title = is_words && !is_announced && !has_names;
        match columns {
            _ if is_named => Ok(Role::Header(columns.or(Some(own.clone())))),
            _ if may_be_title && self.is_mostly_numbers(&next) => Ok(Role::Mistake),
            Some(columns) if columns.parse(text, *subject).is_ok() && !is_announced => {
                self.between_records(columns, &next)
            }
            Some(columns) if may_be_title && columns.is_spaced() => Ok(Role::Other),
            Some(columns) => Ok(Role::header(columns)),
            None if self.is_above_bad_row(&next) => Ok(Role::Header(Some(own.clone()))),
            None => Ok(otherwise),
        }
    }

    fn is_quoted(&self) -> bool {
        let names = &self.line.cells[self.line.indent()..];
        self.line.quoted.len() == names.len()
            && names.iter().all(|it| is_digits(it))
            && (names.len() > 1 || (names.len() == 1 && are_default(names)))
    }

    /// Whether it has nearly as many numbers as the row below, and fewer words, as `about 3,1,2` has.
    fn is_mostly_numbers(&self, next: &str) -> bool {
        let words = self.text.split(|it: char| !it.is_alphanumeric() && !"-/:.".contains(it));
        let (numbers, others): (Vec<_>, Vec<_>) =
            words.filter(|it| !it.is_empty()).partition(|it| is_digits(it.trim_start_matches('-')));
        let row = self.subject.parser().and_then(|parser| parser.parse(next).ok());
        numbers.len() > others.len()
            && row.is_some_and(|it| (numbers.len()..=numbers.len() + 1).contains(&it.entries.len()))
    }

    /// The next line of the table.
    fn next_line(&self, below: &mut Cursor) -> Result<Option<String>, Stop> {
        while let Some(mut piece) = below.next_filled()? {
            if !self.own.is_spaced() && Line::split(&piece.text, self.own.separator).is_err() {
                below.close_quote(&mut piece)?;
            }
            if !is_filler(&piece.text, self.text.starts_with(' ')) {
                return Ok(Some(piece.text.into()));
            }
        }
        Ok(None)
    }

    /// The columns, if the rows have names and the header has no cell for those. R's `write.table`
    /// leaves it out, and so do the tables that R and pandas print.
    fn without_corner(&self, next: &str, below: Cursor) -> Result<Option<Columns>, Stop> {
        let mut columns = self.own.with_row_names();
        if self.line.cells.len() == 1 {
            columns.separator = separator_of(next);
        }
        let row = Line::of(next, columns.separator);
        if row.cells.len() != columns.names.len() || columns.parse(next, self.subject).is_err() {
            return Ok(None);
        }
        let is_plain = (row.quoted.first() == Some(&0) && row.quoted.len() < row.cells.len())
            || (!self.is_record && are_default(&self.line.cells))
            || (self.text.starts_with("  ") && next.trim().contains("  "))
            || (self.has_header == Some(true) && self.line.cells.len() > 1);
        // `1,0` may be a rank with a decimal comma.
        let is_float = |line: &str| self.subject.parser().is_none() && line.ends_with(",0");
        let stands = |line: &str| self.subject.parse_one(line).is_ok() || is_float(line);
        Ok((is_plain || self.names_rows(&columns, 0, next, below, stands)?).then_some(columns))
    }

    /// The columns, if the line has a cell above each of the next line's and that is a record.
    fn with_corner(&self, next: &str, below: Cursor) -> Result<Option<Columns>, Stop> {
        let Self { subject, own, line, .. } = self;
        let row = Line::of(next, own.separator);
        let fits = |line: &str| own.parse(line, *subject).is_ok();
        for (at, columns) in own.without_an_end() {
            let is_made_up = at + 2 < line.cells.len() && are_default(&line.cells[at + 1..]);
            if row.cells.len() == line.cells.len()
                && (row.cell(at) == "0" || !fits(next))
                && columns.parse(next, *subject).is_ok()
                && ((is_made_up && !is_digits(line.cell(at)) && !self.is_record)
                    || self.names_rows(&columns, at, next, below, fits)?)
            {
                return Ok(Some(columns));
            }
        }
        // `Rank of rows` may be a title, and `,1,2` a row that lacks a value.
        let is_corner_in_doubt = line.indent() > 0
            && !row.cell(0).is_empty()
            && line.cells[line.indent()..].iter().all(|it| is_digits(it) && line.quoted.is_empty())
            && line.cell(1) != "0"
            && self.has_header != Some(true);
        let is_in_doubt = own.has_extra_columns() && (own.is_spaced() || is_corner_in_doubt);
        let stands = |line: &str| subject.parse_one(line).is_ok();
        let is_header = fits(next)
            && (line.cells.len() > 1 || separator_of(next) == b' ')
            && (row.cells.len() == line.cells.len() || own.has_extra_columns())
            && (!is_in_doubt || !stands(next) || self.names_rows(own, 0, next, below, stands)?);
        Ok(is_header.then(|| own.clone()))
    }

    /// Whether the first two rows show that column `at` only names them: it holds words, dates or
    /// row numbers, and `stands` finds that the rows are no records with it.
    fn names_rows(
        &self,
        columns: &Columns,
        at: usize,
        first: &str,
        mut below: Cursor,
        stands: impl Fn(&str) -> bool,
    ) -> Result<bool, Stop> {
        let name = |text| Line::of(text, columns.separator).cell(at).into();
        let first_name: String = name(first);
        let is_last = at > 0 && at + 1 == columns.names.len();
        if stands(first) && (is_last || !["0", "1"].contains(&&*first_name)) {
            return Ok(false);
        }
        let second = self.next_line(&mut below)?.unwrap_or(self.text.into());
        let names = [first_name, name(&second)];
        let is_word = |it: &String| {
            !is_missing(it) && (it.starts_with(char::is_alphabetic) || is_date_or_time(it))
        };
        // Any number is a rank, so in a table of ranks only an unnamed count is no rank itself.
        let are_rows = self.subject.parser().is_some();
        let are_numbers = match counts_from(0, &names) || counts_from(1, &names) {
            true => are_rows || columns.names.len() > self.line.cells.len(),
            false => are_rows && names.iter().all(|it| is_digits(it)) && !stands(first),
        };
        // A last column of notes may repeat itself, but a first that does is a word before each row.
        let are_names = match is_last {
            true => names.iter().all(is_word),
            false => (are_numbers || names.iter().all(is_word)) && names[0] != names[1],
        };
        let is_record = columns.parse(&second, self.subject).is_ok();
        Ok(are_names && is_record && !stands(&second))
    }

    /// The role of a line that these columns read as a record, as they do the next.
    fn between_records(&self, columns: Columns, next: &str) -> Result<Role, Stop> {
        let Self { subject, text, line, .. } = self;
        let row = Line::of(next, columns.separator);
        let (corner, has_names) = (line.cell(0), columns.has_extra_columns());
        let rows = subject.parser().and_then(|parser| {
            Some((parser, columns.parse(text, parser).ok()?, columns.parse(next, parser).ok()?))
        });
        let is_in_order = rows.as_ref().is_some_and(|(_, it, _)| it.entries.is_sorted());
        let changes = rows.as_ref().is_some_and(|(_, first, second)| {
            (first.zero_based, first.in_labels) != (second.zero_based, second.in_labels)
        });
        let ask = |other| Err(Error::header_or(other, Setting::Header).into());
        // A choice such as `1,2,3` need not hold the 0 that it counts from.
        let may_count_from_zero = rows.as_ref().is_some_and(|(parser, first, second)| {
            let has_room = parser.n.is_some_and(|n| !second.entries.contains(&(n.max(1) - 1)));
            !parser.reads_permutations && first.zero_based && !second.in_labels && has_room
        });
        let is_in_doubt = changes && may_count_from_zero && !has_names && !self.is_quoted();
        let has_corner = has_names
            && !row.cell(0).is_empty()
            && (is_index_name(corner) || is_digits(corner) != is_digits(row.cell(0)));
        let is_header = has_corner
            || (self.is_quoted() && line.is_quoted_above(&row))
            || (is_in_order
                && (changes || next.contains('.') && !text.contains('.') && self.is_numbered));
        Ok(match self.has_header {
            None if is_header && is_in_doubt => return ask("a row that counts from 0"),
            None if is_header => Role::header(columns),
            // `Year 2024` above `Page 1` is no table of ranks.
            _ if self.is_record || !has_names => Role::Other,
            _ if corner.is_empty() => Role::Record(columns.with_margin()),
            _ if line.cells.len() < 3 || rows.is_none() => Role::Other,
            None if is_in_order => return ask("a row with a name"),
            _ => Role::Record(columns),
        })
    }

    /// Under `id,a,b`, the line `Ada,x,y` is a bad row. To skip both as titles would lose that row.
    fn is_above_bad_row(&self, next: &str) -> bool {
        let Self { own, line, .. } = self;
        let below = Columns::of(next, Some(own.separator));
        let has_cells = next.matches(char::from(own.separator)).count() + 1 == own.names.len();
        // A first tab may be an indent, which the rows need not share.
        let is_short = self.text.starts_with([',', ';'])
            && line.indent() == 1
            && (2..own.names.len()).contains(&below.names.len());
        let is_table = (own.has_extra_columns() || !is_title(next))
            && !(line.indent() > 0 && below.names.first().is_some_and(String::is_empty))
            && (line.cell(1) == "0" || is_title(without_comment(self.text)));
        (is_table || self.has_header == Some(true))
            && !self.is_record
            && !own.is_spaced()
            && (has_cells || is_short || below.names.len() == own.names.len())
            && !below.names_records(self.subject)
    }
}
