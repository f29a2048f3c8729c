//! The searches of a score, with the default settings.

use alloc::vec::Vec;

use touton_number::Number;
use touton_order::Span;
use touton_order::listing::Listing;

use crate::error::SearchError;
use crate::results::{Counts, Histogram, Scored};
use crate::score::Score;
use crate::search::Search;

impl Score {
    /// The `count` rows of a span with the least scores, the best first.
    ///
    /// # Errors
    /// As for [`Search::least`].
    pub fn least(
        &self,
        span: &Span<impl Listing>,
        count: usize,
    ) -> Result<Vec<Scored>, SearchError> {
        Search::new().least(self, span, count)
    }

    /// The `count` rows of a span with the greatest scores, the best first.
    ///
    /// # Errors
    /// As for [`Search::least`].
    pub fn greatest(
        &self,
        span: &Span<impl Listing>,
        count: usize,
    ) -> Result<Vec<Scored>, SearchError> {
        Search::new().greatest(self, span, count)
    }

    /// Counts the rows of a span whose scores are below, equal to and above a value.
    ///
    /// # Errors
    /// As for [`Search::compare`].
    pub fn compare(
        &self,
        span: &Span<impl Listing>,
        value: impl Number,
    ) -> Result<Counts, SearchError> {
        Search::new().compare(self, span, value)
    }

    /// Counts the rows of a span that have each score. The tables must hold whole numbers.
    ///
    /// # Errors
    /// As for [`Search::histogram`].
    pub fn histogram(&self, span: &Span<impl Listing>) -> Result<Histogram, SearchError> {
        Search::new().histogram(self, span)
    }
}
