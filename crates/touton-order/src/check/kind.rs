use core::fmt;

use touton_perm::support::add_colours;

/// A row as a `Perm` keeps it. The colours are read only if there are several.
#[derive(Clone, Copy)]
pub(super) struct Parts<'a> {
    pub indices: &'a [u16],
    pub colours: &'a [u16],
}

impl<'a> Parts<'a> {
    pub fn of(perm: &'a touton_perm::Perm) -> Self {
        let (indices, colours) = perm.parts();
        Self { indices, colours }
    }
}

/// A kind of move that may explain the steps of a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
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
    /// The kinds that a report prefers.
    pub(super) const PRIMARY: [Self; 4] = [Self::Flip, Self::Swap, Self::Twist, Self::Rotate];
    /// The kinds that it names only if none of those explains every step.
    pub(super) const SECONDARY: [Self; 2] = [Self::Reverse, Self::Shift];
    pub(super) const COUNT: usize = Self::PRIMARY.len() + Self::SECONDARY.len();
}

impl fmt::Display for MoveKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["flip", "swap", "twist", "rotate", "reverse", "shift"][*self as usize])
    }
}

/// What a move does to colours.
#[derive(Clone, Copy, Debug)]
pub(super) struct ColourShift {
    pub k: usize,
    /// What a flip adds, below k.
    pub spin: usize,
}

/// The difference between two rows of one size.
pub(super) struct Step<'a> {
    from: Parts<'a>,
    to: Parts<'a>,
    colour_shift: ColourShift,
    /// The first and last positions at which they differ.
    first: usize,
    last: usize,
}

impl<'a> Step<'a> {
    /// `None` if the rows are equal, as a move that changes nothing does not count.
    #[inline(always)]
    pub fn new(from: Parts<'a>, to: Parts<'a>, colour_shift: ColourShift) -> Option<Self> {
        let differs = |&at: &usize| {
            from.indices[at] != to.indices[at]
                || (colour_shift.k > 1 && from.colours[at] != to.colours[at])
        };
        let first = (0..from.indices.len()).find(differs)?;
        let last = (first..from.indices.len()).rfind(differs)?;
        Some(Self { from, to, colour_shift, first, last })
    }

    /// Whether one move of this kind makes the step.
    pub fn is(&self, kind: MoveKind) -> bool {
        // The changed positions leave one candidate of each kind. With repeats a longer move may give
        // the same row, but then so does this one.
        let Self { first, last, colour_shift: ColourShift { k, spin }, .. } = *self;
        let mirrored = |at| first + last - at;
        match kind {
            // A flip changes as many positions at one of its ends as at the other.
            MoveKind::Flip => {
                first + last < self.to.indices.len() && self.holds(0, first + last, spin, mirrored)
            }
            MoveKind::Twist => k == 2 && self.holds(first, last, 1, mirrored),
            MoveKind::Reverse => self.holds(first, last, 0, mirrored),
            MoveKind::Rotate => self.holds(0, last, 0, |at| if at < last { at + 1 } else { 0 }),
            MoveKind::Shift => self.holds(0, last, 0, |at| if at > 0 { at - 1 } else { last }),
            MoveKind::Swap => {
                let is_an_end = |at| at == first || at == last;
                self.holds(first, last, 0, |at| if is_an_end(at) { mirrored(at) } else { at })
            }
        }
    }

    /// Whether each position in the run holds the old entry from its source, turned.
    #[inline]
    fn holds(
        &self,
        first: usize,
        last: usize,
        turn: usize,
        source: impl Fn(usize) -> usize,
    ) -> bool {
        let Self { from, to, colour_shift: ColourShift { k, .. }, .. } = *self;
        let turned = |at: usize| add_colours(from.colours[source(at)], turn as u16, k);
        (first..last + 1).all(|at| {
            to.indices[at] == from.indices[source(at)] && (k == 1 || to.colours[at] == turned(at))
        })
    }
}
