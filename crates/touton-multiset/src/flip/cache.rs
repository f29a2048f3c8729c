//! The flips of the subproblems that have been solved. A path is a function of its subproblem alone,
//! so the cache changes only how long it takes to get one.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::posa::FlipGraph;
use super::split::Blocks;
use super::strands::{Expansion, MOST_SEARCHED, Sparse};
use super::subproblem::Subproblem;

/// The longest path that is stored. Splitting costs about as much as writing a few hundred rows, so a
/// walk that takes paths of this length whole spends little on it.
pub(super) const MOST_ROWS_STORED: usize = 4096;

/// When the paths outgrow this many bytes, they are all dropped.
const MOST_BYTES: usize = 16 << 20;

/// About what the map spends on a path, besides its flips. Its nodes may be half empty.
const BYTES_PER_ENTRY: usize = 2 * size_of::<(Subproblem, Arc<[u16]>)>();

/// Without `std` there is no lock, and so each clone has its own paths.
#[derive(Clone, Default)]
pub(super) struct PathCache(
    #[cfg(feature = "std")] Arc<std::sync::Mutex<Paths>>,
    #[cfg(not(feature = "std"))] Paths,
);

impl core::fmt::Debug for PathCache {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("..")
    }
}

#[derive(Clone, Default)]
struct Paths {
    /// The flag is set for a path of a contracted graph, which lists vertices and not flips.
    by_canonical_form: BTreeMap<(Subproblem, bool), Arc<[u16]>>,
    bytes: usize,
}

impl PathCache {
    /// The length of each flip on the path, which must have at most [`MOST_ROWS_STORED`] rows.
    pub fn flips(&mut self, subproblem: &Subproblem) -> Arc<[u16]> {
        self.path((subproblem.canonical(), false))
    }

    /// The start of the path through a small multiset of more than 32 entries.
    pub fn expansion(&mut self, subproblem: &Subproblem) -> Expansion {
        let mut shorter = subproblem.canonical();
        let excess = (shorter.items.len - MOST_SEARCHED - 1) / 2 * 2;
        let commonest = usize::from(shorter.items.majority().0);
        shorter.items.counts[commonest].1 -= excess as u16;
        shorter.items.len -= excess;
        Sparse::of(subproblem).expand(&self.path((shorter, true)))
    }

    fn path(&mut self, key: (Subproblem, bool)) -> Arc<[u16]> {
        if let Some(flips) = self.with_paths(|paths| paths.by_canonical_form.get(&key).cloned()) {
            return flips;
        }
        // The lock is not held here. Two threads may both solve it, and they get the same path.
        let flips: Arc<[u16]> = self.solve(&key.0, key.1).into();
        self.with_paths(|paths| {
            if paths.bytes > MOST_BYTES {
                *paths = Paths::default();
            }
            paths.bytes += size_of_val(&*flips) + BYTES_PER_ENTRY;
            paths.by_canonical_form.insert(key, Arc::clone(&flips));
        });
        flips
    }

    fn solve(&mut self, subproblem: &Subproblem, is_contracted: bool) -> Vec<u16> {
        let Subproblem { items, ends } = subproblem;
        if items.is_small() {
            let rows = ends.map(|end| end.row(items));
            let path = match items.len > MOST_SEARCHED {
                true if is_contracted => Sparse::of(subproblem).search(&rows),
                true => Some(self.expansion(subproblem).collect()),
                false => FlipGraph::of(&rows[0]).flips_between(&rows[0], &rows[1]),
            };
            return path.expect("`proof.rs` shows that the search always succeeds");
        }
        let (mut blocks, mut flips) = (Blocks::of(items, *ends), Vec::new());
        while let Some((value, ends)) = blocks.next(items) {
            let mut block = Subproblem { items: items.clone(), ends };
            block.items.take(value);
            flips.extend_from_slice(&self.flips(&block));
            flips.push(items.len as u16);
        }
        flips.pop();
        flips
    }

    fn with_paths<R>(&mut self, work: impl FnOnce(&mut Paths) -> R) -> R {
        #[cfg(feature = "std")]
        return work(&mut self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner));
        #[cfg(not(feature = "std"))]
        work(&mut self.0)
    }
}
