use core::fmt;
use core::ops::Range;

/// A kind of move that may explain the steps of a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MoveKind {
    /// A prefix reversal, with the checker's spin.
    Flip,
    /// An exchange of any two entries.
    Swap,
    /// A reversal of any run that changes its signs. It needs k=2.
    Twist,
    /// A move of the first entry to a later position.
    Rotate,
    /// A reversal of any run that leaves its colours.
    Reverse,
    /// A move of a later entry to the front.
    Shift,
}

impl MoveKind {
    pub(super) const ALL: [Self; 6] =
        [Self::Flip, Self::Swap, Self::Twist, Self::Rotate, Self::Reverse, Self::Shift];

    /// A report names the other kinds only if none of these explains every step.
    pub(super) fn is_primary(&self) -> bool {
        !matches!(self, Self::Reverse | Self::Shift)
    }
}

impl fmt::Display for MoveKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["flip", "swap", "twist", "rotate", "reverse", "shift"][*self as usize])
    }
}

/// The size of a row, and what a move does to its colours.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub n: usize,
    pub k: usize,
    /// What a flip adds, below k.
    pub spin: usize,
}

/// The difference between two rows of one size.
pub(super) struct Step<'a> {
    from: &'a [usize],
    to: &'a [usize],
    shape: Shape,
    /// The first and last positions at which they differ.
    first: usize,
    last: usize,
}

impl<'a> Step<'a> {
    /// `None` if the rows are equal, as a move that changes nothing does not count.
    #[inline(always)]
    pub fn new(from: &'a [usize], to: &'a [usize], shape: Shape) -> Option<Self> {
        let differs = |&at: &usize| from[at] != to[at];
        let first = (0..from.len()).find(differs)?;
        let last = (first..from.len()).rfind(differs)?;
        Some(Self { from, to, shape, first, last })
    }

    /// Whether one move of this kind makes the step.
    pub fn is(&self, kind: MoveKind) -> bool {
        // The changed positions leave one candidate of each kind. With repeats a longer move may give
        // the same row, but then so does this one.
        let Self { first, last, shape: Shape { n, k, spin }, .. } = *self;
        let (mirrored, end) = (|at| first + last - at, last + 1);
        match kind {
            // A flip changes as many positions at one of its ends as at the other.
            MoveKind::Flip => first + last < n && self.holds(0..first + end, spin, mirrored),
            MoveKind::Twist => k == 2 && self.holds(first..end, 1, mirrored),
            MoveKind::Reverse => self.holds(first..end, 0, mirrored),
            MoveKind::Rotate => self.holds(0..end, 0, |at| if at < last { at + 1 } else { 0 }),
            MoveKind::Shift => self.holds(0..end, 0, |at| if at > 0 { at - 1 } else { last }),
            MoveKind::Swap => {
                let is_an_end = |at| at == first || at == last;
                self.holds(first..end, 0, |at| if is_an_end(at) { mirrored(at) } else { at })
            }
        }
    }

    /// Whether each position in the run holds the old entry from its source, turned.
    #[inline]
    fn holds(&self, mut run: Range<usize>, turn: usize, source: impl Fn(usize) -> usize) -> bool {
        let Self { from, to, shape: Shape { n, k, .. }, .. } = *self;
        run.all(|at| {
            let turned = from[source(at)] + turn * n;
            to[at] == turned || (turn > 0 && to[at] + k * n == turned)
        })
    }
}
