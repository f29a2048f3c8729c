use touton_order::{Flip, Perm};

/// Makes the flip that follows this row in the min-flip cycle, and returns it. It looks at the row
/// alone. It gives `None` if this is the only row of its size.
///
/// The flip takes the longest *decreasing* prefix: one whose elements fall, but for at most one
/// rise that stays above the first, and whose colour goes up by 1 at that rise and nowhere else.
///
/// Complexity: O(the flip's length).
pub fn successor(row: &mut Perm) -> Option<Flip> {
    let (n, k) = (row.n(), row.k());
    if n == 0 || n * k == 1 {
        return None;
    }
    let (top, _) = row.get(0)?;
    let mut ascents = 0;
    let breaks = |((above, above_colour), (below, below_colour)): ((_, usize), (_, usize))| {
        let ascent = above < below;
        ascents += usize::from(ascent);
        let colour_follows = below_colour == (above_colour + usize::from(ascent)) % k;
        ascents == 2 || (ascents == 1 && below < top) || !colour_follows
    };
    let len = row.entries().zip(row.entries().skip(1)).position(breaks).map_or(n, |at| at + 1);
    let flip = Flip::new(len);
    row.apply_unchecked(flip.into());
    Some(flip)
}
