//! Cuts a file into the pieces that could be records.
//!
//! | Text | Pieces |
//! |---|---|
//! | `Results⏎# none⏎3 1 2⏎` | `Results`, `3 1 2` |
//! | `[[2, 1],⏎ [1,⏎ 2]]⏎` | `[2, 1]`, `[1, 2]` |
//! | R's `[1] 3 1⏎[3] 2⏎` | `3 1 2` |
//! | GRIMM's `>mouse⏎2⏎1 $⏎` | `2 1 $` |

use std::borrow::Cow;

use super::brackets::{CLOSERS, OPENERS, opens, past_gap, split_group, split_item};
use super::title::is_title;
use crate::error::{Error, ErrorKind, fault, refuse};
use crate::number::is_digits;
use crate::parse::Parser;
use crate::parse::trim::{after_array_call, is_empty, is_keywords, split_digits, without_comment};
use crate::setting::Notation;

/// Why there is no next piece.
pub enum Stop {
    Error(Error),
    NeedsText,
    Ended,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// A place in the text that has arrived. A copy can look ahead without consuming anything.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    /// Each line ends in a line feed, and the last may be still to come.
    pub text: &'a str,
    /// Whether this is all the text that there will be.
    pub is_ended: bool,
    pub line: u64,
    pub within: Within,
    /// Without one, the records are ranks.
    pub parser: Option<&'a Parser>,
}

/// The construct that a [`Cursor`] stands in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Within {
    #[default]
    Lines,
    /// The last line was `>name`, so the next row may run on to a `$`.
    Genome,
    /// A list: the line that it starts on, its closing bracket, and whether it is within `array(…)`.
    List(u64, char, bool),
    /// A line of R's vector of ranks.
    Vector,
}

pub struct Piece<'a> {
    pub text: Cow<'a, str>,
    pub line: u64,
    /// Whether it is a line as it stands, and so could be a title, a header or a comment.
    pub is_line: bool,
}

impl<'a> Cursor<'a> {
    /// Consumes a piece, or else some text that holds none.
    pub fn step(&mut self) -> Result<Option<Piece<'a>>, Stop> {
        let line = self.line;
        let inner = match self.within {
            Within::List(line, closer, in_call) => self.in_list(line, closer, in_call)?,
            Within::Vector => self.in_vector()?,
            _ => {
                let start =
                    self.text.trim_start_matches(|it: char| it != '\n' && it.is_whitespace());
                let is_label = self.parser.is_some_and(|it| it.starts_with_label(start));
                match self.at_bracket(if is_label { "" } else { start })? {
                    Some(inner) => inner,
                    None => return self.whole_line(is_label),
                }
            }
        };
        Ok(inner.map(|text| Piece { text: text.into(), line, is_line: false }))
    }

    /// The next piece that is no blank line or comment, if there is one.
    pub fn next_filled(&mut self) -> Result<Option<Piece<'a>>, Stop> {
        loop {
            match self.step() {
                Ok(Some(piece)) if !is_empty(&piece.text) => return Ok(Some(piece)),
                Ok(_) => {}
                Err(Stop::NeedsText) => return Err(Stop::NeedsText),
                Err(Stop::Ended | Stop::Error(_)) => return Ok(None),
            }
        }
    }

    /// Extends a line to the end of a quoted cell that holds a line end.
    pub fn close_quote(&mut self, piece: &mut Piece) -> Result<(), Stop> {
        let is_odd = |text: &str| text.matches('"').count() % 2 == 1;
        let mut is_open = is_odd(&piece.text);
        while is_open && let Some(line) = self.take_any_line()? {
            piece.text.to_mut().extend(["\n", line]);
            is_open = !is_odd(line);
        }
        Ok(())
    }

    /// Consumes the rest of the line.
    pub fn take_line(&mut self) -> Result<&'a str, Stop> {
        let stop = if self.is_ended { Stop::Ended } else { Stop::NeedsText };
        let (line, rest) = self.text.split_once('\n').ok_or(stop)?;
        (self.text, self.line) = (rest, self.line + 1);
        Ok(line)
    }

    /// As [`take_line`](Self::take_line), with `None` at the end of the file.
    pub fn take_any_line(&mut self) -> Result<Option<&'a str>, Stop> {
        if self.is_ended && self.text.is_empty() { Ok(None) } else { self.take_line().map(Some) }
    }

    fn skip_to(&mut self, rest: &'a str) {
        self.line += self.text[..self.text.len() - rest.len()].matches('\n').count() as u64;
        self.text = rest;
    }

    fn unclosed(&self, line: u64) -> Stop {
        let error = || fault!("cannot read these brackets: one is never closed").at(line);
        if self.is_ended { error().into() } else { Stop::NeedsText }
    }

    fn whole_line(&mut self, is_label: bool) -> Result<Option<Piece<'a>>, Stop> {
        let (line, text) = (self.line, self.take_line()?);
        let is_row = is_label && self.parser.is_some_and(|it| it.is_mostly_labels(text));
        if text.starts_with('>') && !is_row {
            self.within = Within::Genome;
            return Ok(None);
        }
        if self.within == Within::Genome && !is_empty(text) {
            self.within = Within::Lines;
            let (mut ahead, mut genome) = (*self, String::from(without_comment(text)));
            if self.parser.is_some() && !genome.contains('$') && (is_row || !is_title(&genome)) {
                while let Some(more) = ahead.take_any_line()?.filter(|it| !it.starts_with('>')) {
                    genome.extend([" ", without_comment(more)]);
                    if genome.ends_with('$') {
                        *self = ahead;
                        return Ok(Some(Piece { text: genome.into(), line, is_line: false }));
                    }
                }
            }
        }
        Ok(Some(Piece { text: text.into(), line, is_line: true }))
    }

    /// Reads R's printed forms, the start of a list, or a row in brackets over several lines. The
    /// outer `None` is for any other line, and the inner one for text that holds no piece.
    fn at_bracket(&mut self, start: &'a str) -> Result<Option<Option<String>>, Stop> {
        let call = after_array_call(start);
        let outer = call.unwrap_or(start);
        let Some(bracket) = OPENERS.iter().position(|&it| outer.starts_with(it)) else {
            return Ok(None);
        };
        let unclosed = || self.unclosed(self.line);
        let first = past_gap(&outer[1..], &[]).ok_or_else(unclosed)?;
        let (first_item, after) = split_item(first).ok_or_else(unclosed)?;
        let may_be_r = start.starts_with("[,") || is_digits(first_item.trim_matches(['[', ']']));
        if may_be_r && let Some(piece) = self.printed_by_r()? {
            return Ok(Some(piece));
        }
        let unclosed = || self.unclosed(self.line);
        let is_word =
            first.starts_with(char::is_alphabetic) && !opens(first) && !first.starts_with("np.");
        let is_list = match self.parser {
            _ if is_word && self.parser.is_none_or(|it| it.labels.is_none()) => return Ok(None),
            None => !(outer.starts_with('{') && first.starts_with('"')),
            Some(_) if !opens(first) => false,
            Some(parser) => {
                !may_hold_colours(&first_item, after, parser).ok_or_else(unclosed)? || {
                    let (whole, _) = split_group(start, 0).ok_or_else(unclosed)?;
                    parser.parse(&whole).is_err_and(|error| error.kind() == ErrorKind::List)
                }
            }
        };
        if is_list {
            self.within = Within::List(self.line, CLOSERS[bracket], call.is_some());
            self.skip_to(&outer[1..]);
            return Ok(Some(None));
        }
        let (group, rest) = split_group(start, 0).ok_or_else(unclosed)?;
        if !start[..start.len() - rest.len()].contains('\n') {
            return Ok(None);
        }
        self.skip_to(rest);
        Ok(Some(Some(group + self.take_line()?)))
    }

    /// Reads `[,1] [,2]` above a matrix, its row `[2,] 1 3 2`, a vector `[1] 1 3 2`, or the `[[2]]`
    /// above a vector in a list. It answers as [`at_bracket`](Self::at_bracket) does.
    fn printed_by_r(&mut self) -> Result<Option<Option<String>>, Stop> {
        let mut ahead = *self;
        let line = ahead.take_line()?.trim();
        let is_element =
            line.strip_prefix("[[").and_then(|it| it.strip_suffix("]]")).is_some_and(is_digits);
        let piece = match r_values(line) {
            _ if line.starts_with("[,1]") => None,
            _ if line.starts_with("[,") && line.ends_with(']') => {
                refuse!("R has cut this matrix into blocks of columns: save it with write.csv");
            }
            Some((place, values)) if place.ends_with(',') => Some(values.into()),
            Some(_) if self.parser.is_none() => {
                self.skip_to(self.text.split_once(']').map_or("", |(_, values)| values));
                self.within = Within::Vector;
                return Ok(Some(None));
            }
            Some(("1", values)) => {
                let (mut row, mut below) = (String::from(values), ahead);
                while let Some((_, more)) =
                    below.take_any_line()?.and_then(r_values).filter(|it| it.0 != "1")
                {
                    row.extend([" ", more]);
                    ahead = below;
                }
                Some(row)
            }
            None if is_element && { ahead }.take_any_line()?.and_then(r_values).is_some() => None,
            _ => return Ok(None),
        };
        *self = ahead;
        Ok(Some(piece))
    }

    fn in_vector(&mut self) -> Result<Option<String>, Stop> {
        let text = self.text.trim_start_matches(' ');
        if is_empty({ *self }.take_line()?) {
            self.within = Within::Lines;
            return self.take_line().map(|_| None);
        }
        let (rank, rest) = text.split_at(text.find([' ', '\n']).unwrap_or(text.len()));
        self.skip_to(rest);
        Ok(Some(rank.into()))
    }

    fn in_list(&mut self, line: u64, closer: char, in_call: bool) -> Result<Option<String>, Stop> {
        let unclosed = || self.unclosed(line);
        let start = past_gap(self.text, &[',', ';']).ok_or_else(unclosed)?;
        if start.len() < self.text.len() {
            self.skip_to(start);
        } else if let Some(rest) = start.strip_prefix(closer) {
            let call = if in_call { split_group(rest, 1) } else { Some((String::new(), rest)) };
            let (keywords, rest) = call.ok_or_else(unclosed)?;
            self.skip_to(rest);
            self.within = Within::Lines;
            if !is_keywords(keywords.trim_end_matches(')')) || !is_empty(self.take_line()?) {
                refuse!("more text follows the list: give each its own line");
            }
        } else if start.starts_with(CLOSERS) {
            refuse!("cannot read these brackets: they do not match");
        } else {
            let (item, rest) = split_item(start).ok_or_else(unclosed)?;
            self.skip_to(rest);
            return match self.parser {
                Some(_) if !item.ends_with(CLOSERS) && !item.starts_with("...") => {
                    refuse!("a list of rows must have each row in brackets")
                }
                // A matrix of one column has each rank in brackets of its own.
                None if !item.contains([',', '"']) => {
                    Ok(Some(item.trim_start_matches(OPENERS).trim_end_matches(CLOSERS).into()))
                }
                _ => Ok(Some(item)),
            };
        }
        Ok(None)
    }
}

/// The `26` and the values of R's `[26] 1 3 2`, or the `2,` and the values of its `[2,] 1 3 2`.
fn r_values(line: &str) -> Option<(&str, &str)> {
    let (place, values) = line.trim().strip_prefix('[')?.split_once("] ")?;
    let is_place = !place.starts_with(',') && matches!(split_digits(place).1, "" | ",");
    let are_values = !opens(values.trim_start()) && !matches!(without_comment(values), "" | "$");
    (is_place && are_values && !place.is_empty()).then_some((place, values))
}

/// Whether a list with this first item could be one coloured row: pairs, or Sage's two lists. Only
/// such a list is read whole, so that any other is answered item by item.
fn may_hold_colours(first: &str, rest: &str, parser: &Parser) -> Option<bool> {
    let is_flat = !first[1..].contains(|it: char| OPENERS.contains(&it) || it.is_alphabetic());
    let numbers =
        first.split(|it: char| !it.is_ascii_digit() && it != '.').filter(|it| !it.is_empty());
    if !is_flat || !parser.reads_permutations || parser.notation == Some(Notation::Cycles) {
        return Some(false);
    } else if first.starts_with('(') {
        return Some(parser.takes_pairs() && numbers.count() == 2);
    } else if parser.k == 1 && first.contains(|it| matches!(it, '1'..='9')) {
        return Some(false);
    }
    let second = past_gap(rest, &[',', ';'])?;
    Some(opens(second) && past_gap(split_item(second)?.1, &[',', ';'])?.starts_with(CLOSERS))
}
