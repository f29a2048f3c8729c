use core::iter::FusedIterator;

use touton_perm::Perm;
use touton_perm::support::INLINE;

use super::counter::{Counter, size_hint};
use crate::{Order, Rows, Span};

/// The rows of a span as owned permutations. It needs no heap after set-up while n is at most 16.
/// `nth` seeks, and `count` and `size_hint` are exact or saturate.
///
/// ```
/// use touton_order::{Lex, Order};
///
/// let millionth = Lex::new(10)?.iter().nth(999_999).unwrap();
/// assert_eq!(millionth.to_string(), "3 8 9 4 10 2 6 5 7 1");
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Iter<O>(Source<O>);

#[derive(Clone, Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "there is one for a whole walk, and a box would slow it"
)]
enum Source<O> {
    /// Copying a row just changed in place stalls the processor, so short rows come from blocks.
    Blocks(Rows<O>),
    Steps(Counter<O>, Perm),
}

impl<O: Order> Iter<O> {
    pub(crate) fn new(span: &Span<O>) -> Self {
        let (n, k) = span.order.size();
        if let Some(Ok(rows)) = (1..=INLINE).contains(&n).then(|| span.rows()) {
            return Self(Source::Blocks(rows));
        }
        let (counter, mut row) = (Counter::new(span), Perm::blank(n, k));
        span.order.write_row(&counter.digits, &mut row);
        Self(Source::Steps(counter, row))
    }

    fn left(&self) -> u128 {
        match &self.0 {
            Source::Blocks(rows) => rows.left(),
            Source::Steps(counter, _) => counter.left,
        }
    }
}

/// The permutation whose bytes start this array.
#[inline(always)]
fn widen(bytes: &[u8; INLINE], (n, k): (usize, usize)) -> Perm {
    let mut indices = bytes.map(u16::from);
    let mut colours = [0; INLINE];
    if k > 1 {
        // Multiplying by this and shifting divides any byte by n, and vectorises.
        let reciprocal = (1_u32 << 15).div_ceil(n as u32);
        colours = indices.map(|byte| ((u32::from(byte) * reciprocal) >> 15) as u16);
        indices = core::array::from_fn(|at| indices[at] - colours[at] * n as u16);
    }
    Perm::from_arrays(indices, colours, n, k)
}

#[inline(never)]
fn step<O: Order>(counter: &mut Counter<O>, row: &mut Perm) -> Option<()> {
    if let Some(step) = counter.advance()? {
        row.apply_unchecked(step.into());
    }
    Some(())
}

impl<O: Order> Iterator for Iter<O> {
    type Item = Perm;

    #[inline(always)]
    fn next(&mut self) -> Option<Perm> {
        match &mut self.0 {
            Source::Blocks(rows) => {
                let size = rows.span().order.size();
                Some(widen(rows.next_padded()?.first_chunk()?, size))
            }
            Source::Steps(counter, row) => step(counter, row).map(|()| row.clone()),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(self.left())
    }

    fn nth(&mut self, skipped: usize) -> Option<Perm> {
        match &mut self.0 {
            _ if skipped == 0 => {}
            Source::Blocks(rows) => rows.skip(skipped),
            Source::Steps(counter, row) => {
                counter.skip(skipped as u128);
                counter.order().write_row(&counter.digits, row);
            }
        }
        self.next()
    }

    fn count(self) -> usize {
        self.size_hint().0
    }

    fn last(self) -> Option<Perm> {
        let span = match &self.0 {
            _ if self.left() == 0 => return None,
            Source::Blocks(rows) => rows.span(),
            Source::Steps(counter, _) => &counter.span,
        };
        span.order.unrank(span.end().checked_sub(1_u8)?).ok()
    }
}

impl<O: Order> FusedIterator for Iter<O> {}
