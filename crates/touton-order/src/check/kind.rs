use core::fmt;

use touton_perm::Perm;
use touton_perm::support::add_colours;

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
}

impl MoveKind {
    pub(super) const ALL: [Self; 4] = [Self::Flip, Self::Swap, Self::Twist, Self::Rotate];
}

impl fmt::Display for MoveKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["flip", "swap", "twist", "rotate"][*self as usize])
    }
}

/// The difference between two rows of one size.
pub(super) struct Step<'a> {
    from: &'a Perm,
    to: &'a Perm,
    /// The first and last positions at which they differ.
    changed: Option<(usize, usize)>,
}

impl<'a> Step<'a> {
    pub fn new(from: &'a Perm, to: &'a Perm) -> Self {
        let differences = || from.entries().zip(to.entries()).map(|(old, new)| old != new);
        let first = differences().position(|differs| differs);
        Self { from, to, changed: first.zip(differences().rposition(|differs| differs)) }
    }

    /// Whether one move of this kind makes the step. A move that changes nothing does not count.
    pub fn is(&self, kind: MoveKind, spin: usize) -> bool {
        // Every move changes both ends of the run that it touches, which leaves one candidate.
        let Some((first, last)) = self.changed else { return false };
        match kind {
            MoveKind::Flip => self.holds(0, last, spin, |at| last - at),
            MoveKind::Twist => {
                self.to.k() == 2 && self.holds(first, last, 1, |at| first + last - at)
            }
            MoveKind::Rotate => self.holds(0, last, 0, |at| if at < last { at + 1 } else { 0 }),
            MoveKind::Swap => self.holds(first, last, 0, |at| match at {
                _ if at == first || at == last => first + last - at,
                _ => at,
            }),
        }
    }

    /// Whether each position in the run holds the old entry from its source, turned.
    fn holds(
        &self,
        first: usize,
        last: usize,
        turn: usize,
        source: impl Fn(usize) -> usize,
    ) -> bool {
        let ((old, old_colours), (new, new_colours)) = (self.from.parts(), self.to.parts());
        (first..=last).all(|at| {
            let colour = add_colours(old_colours[source(at)], turn as u16, self.to.k());
            (new[at], new_colours[at]) == (old[source(at)], colour)
        })
    }
}
