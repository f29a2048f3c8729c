//! The rows to be searched. The listing's type ends here, so the methods are compiled only once.
//!
//! Methods take a span as a few *parts*: prefixes, each with some or all of the ways to finish it.
//! The rows from 0231 to 2013 are the whole of the parts 0231, 03··, 1··· and 2013. They are also one
//! part, whose prefix is empty and whose ends are 023 and 201.

use alloc::vec::Vec;

use touton_order::listing::Listing;
use touton_order::rules::{ByteSet, Description, Remaining, Rules, Symmetry};
use touton_order::{Rank, Span};

use crate::error::{Fault, Result};

pub(crate) struct SearchSpace {
    /// The rows of the whole listing. For one component, it is the rows of all the components.
    pub rules: Rules,
    /// The number of rows to be searched.
    pub count: Rank,
    pub selection: Selection,
    /// About the number of rows in the whole listing.
    pub listing_size: f64,
    /// The classes of which the listing keeps one row each.
    pub symmetry: Option<Symmetry>,
    /// The rows themselves, if they come from a listing.
    pub span: Option<Span<()>>,
}

/// Which of the rows that obey the rules are searched.
#[derive(PartialEq)]
pub(crate) enum Selection {
    All,
    /// A run of rows in lex order, by its first and last.
    Between([Vec<u8>; 2]),
    /// Rows that only a walk can tell.
    Scattered,
}

impl SearchSpace {
    pub fn of(span: &Span<impl Listing>) -> Result<Self> {
        let Description { rules, is_exact, is_lex, symmetry } = span.order().describe();
        check_values(&rules)?;
        let row_at = |rank: Rank| {
            let mut row = vec![0_u8; rules.width];
            span.order().unrank_many(&[rank], &mut row).map(|()| row)
        };
        // The ends of a constrained listing tell enumeration which rows it need not look at.
        let selection = if span.is_whole() && is_exact && !rules.has_constraints() {
            Selection::All
        } else if is_exact && is_lex && !span.is_empty() {
            Selection::Between([row_at(span.start())?, row_at(span.end() - 1_u8)?])
        } else {
            Selection::Scattered
        };
        let (count, listing_size) = (span.len(), span.order().count().to_f64());
        Ok(Self { rules, count, selection, listing_size, symmetry, span: Some(span.erased()) })
    }

    /// The span in pieces of at most this many rows.
    pub fn pieces(&self, most: u64) -> impl Iterator<Item = Span<()>> {
        let rests = core::iter::successors(self.span.clone(), move |rest| Some(rest.skip(most)));
        rests.take_while(|rest| !rest.is_empty()).map(move |rest| rest.take(most))
    }
}

pub(crate) fn check_values(rules: &Rules) -> Result<()> {
    let message = |many| format!("the listing has {many} values, but a search takes at most 256");
    if rules.values() > 256 { Fault::Listing.refuse(message(rules.values())) } else { Ok(()) }
}

#[derive(Clone)]
pub(crate) struct Part<'a> {
    pub prefix: Vec<u8>,
    /// The ways to finish the prefix.
    pub rules: Rules,
    pub ends: SpanBounds<'a>,
}

/// Which completions of a prefix are in a span.
#[derive(Clone, Copy, Default)]
pub(crate) struct SpanBounds<'a> {
    /// Those that start with something less than this are left out. It may be empty.
    pub first: &'a [u8],
    /// So are those that start with something greater than this.
    pub last: &'a [u8],
}

impl<'a> SpanBounds<'a> {
    /// Those of the empty prefix.
    pub fn of(rules: &Rules, selection: &'a Selection) -> Self {
        let Selection::Between([first, last]) = selection else { return Self::default() };
        // The last entries of an end leave no row out if each is the most extreme choice.
        let trimmed = |end: &'a [u8], extreme: fn(usize, usize) -> usize| {
            let (mut remaining, mut len) = (rules.start(), 0);
            for (position, &entry) in end.iter().enumerate() {
                let choice = rules.choices(position, &remaining).iter().reduce(extreme);
                len = if choice == Some(entry.into()) { len } else { position + 1 };
                rules.take(&mut remaining, entry);
            }
            &end[..len]
        };
        Self { first: trimmed(first, usize::min), last: trimmed(last, usize::max) }
    }

    /// Whether the span holds every row that starts with the prefix.
    pub fn is_inside(self) -> bool {
        self.first.is_empty() && self.last.is_empty()
    }

    /// Those of the prefix with one more entry, unless the span holds no row that starts so.
    pub fn after(self, entry: u8) -> Option<Self> {
        let Self { first, last } = self;
        let is_outside = first.first().is_some_and(|&least| entry < least)
            || last.first().is_some_and(|&most| entry > most);
        let (first, last) = (first.strip_prefix(&[entry]), last.strip_prefix(&[entry]));
        (!is_outside).then(|| Self { first: first.unwrap_or(&[]), last: last.unwrap_or(&[]) })
    }

    /// The parts of the span, in lex order. A prefix that is not a whole row is lengthened until
    /// `is_part` accepts its length, what it leaves, its bounds and the entries that may follow it.
    pub fn cut(
        self,
        rules: &Rules,
        is_part: impl Fn(usize, &Remaining, Self, ByteSet) -> bool,
    ) -> impl Iterator<Item = Part<'a>> {
        // Each prefix that is still to be looked at, by its length and its last entry.
        let (mut open, mut prefix) = (vec![(0_usize, None, rules.start(), self)], Vec::new());
        core::iter::from_fn(move || {
            loop {
                let (len, entry, remaining, ends) = open.pop()?;
                prefix.truncate(len.saturating_sub(1));
                prefix.extend(entry);
                let all =
                    if len < rules.width { rules.choices(len, &remaining) } else { ByteSet::EMPTY };
                let choices = all.iter().filter(|&it| ends.after(it as u8).is_some()).collect();
                if len == rules.width || is_part(len, &remaining, ends, choices) {
                    let (rules, prefix) = (rules.after(&prefix), prefix.clone());
                    return Some(Part { rules, prefix, ends });
                }
                for entry in Vec::from_iter(choices.iter().map(|it| it as u8)).into_iter().rev() {
                    let mut remaining = remaining.clone();
                    rules.take(&mut remaining, entry);
                    open.push((len + 1, Some(entry), remaining, ends.after(entry)?));
                }
            }
        })
    }
}
