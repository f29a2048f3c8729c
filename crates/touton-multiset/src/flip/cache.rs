//! The flips of the subproblems that have been solved. A path is a function of its subproblem alone,
//! so the cache changes only how long it takes to get one.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::posa::FlipGraph;
use super::split::Blocks;
use super::subproblem::Subproblem;

/// The longest path that is stored. Splitting costs about as much as writing a few hundred rows, so a
/// walk that takes paths of this length whole spends little on it. Every small subproblem is shorter.
pub(super) const MOST_ROWS_STORED: u128 = 4096;

/// When the paths outgrow this many bytes, they are all dropped.
const MOST_BYTES: usize = 16 << 20;

/// About what the map spends on a path, besides its flips. Its nodes may be half empty.
const BYTES_PER_ENTRY: usize = 2 * size_of::<(Subproblem, Arc<[u8]>)>();

/// Without `std` there is no lock, and so each clone has its own paths.
#[derive(Clone, Default)]
pub(super) struct PathCache {
    #[cfg(feature = "std")]
    paths: Arc<std::sync::Mutex<Paths>>,
    #[cfg(not(feature = "std"))]
    paths: Paths,
}

#[derive(Clone, Default)]
struct Paths {
    by_canonical_form: BTreeMap<Subproblem, Arc<[u8]>>,
    bytes: usize,
}

impl PathCache {
    /// The length of each flip on the path, which must have at most [`MOST_ROWS_STORED`] rows.
    pub fn flips(&mut self, subproblem: &Subproblem) -> Arc<[u8]> {
        let key = subproblem.canonical();
        if let Some(flips) = self.with_paths(|paths| paths.by_canonical_form.get(&key).cloned()) {
            return flips;
        }
        // The lock is not held here. Two threads may both solve it, and they get the same path.
        let flips: Arc<[u8]> = self.solve(key).into();
        self.with_paths(|paths| {
            if paths.bytes > MOST_BYTES {
                *paths = Paths::default();
            }
            paths.bytes += flips.len() + BYTES_PER_ENTRY;
            paths.by_canonical_form.insert(key, Arc::clone(&flips));
        });
        flips
    }

    fn solve(&mut self, subproblem: Subproblem) -> Vec<u8> {
        if subproblem.is_small() {
            let Subproblem { start, end, .. } = subproblem;
            let path = FlipGraph::of(start).hamilton_path(start, end);
            return path.expect("`proof.rs` shows that the search always succeeds");
        }
        let mut flips = Vec::new();
        for block in Blocks::of(subproblem) {
            flips.extend_from_slice(&self.flips(&block.inside));
            flips.push(subproblem.start.full_flip());
        }
        flips.pop();
        flips
    }

    #[cfg(feature = "std")]
    fn with_paths<R>(&mut self, work: impl FnOnce(&mut Paths) -> R) -> R {
        work(&mut self.paths.lock().unwrap_or_else(std::sync::PoisonError::into_inner))
    }

    #[cfg(not(feature = "std"))]
    fn with_paths<R>(&mut self, work: impl FnOnce(&mut Paths) -> R) -> R {
        work(&mut self.paths)
    }
}
