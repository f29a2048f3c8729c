use alloc::vec;
use alloc::vec::Vec;

use touton_order::support::check_storable;
use touton_order::{Listing, OrderError, Perm};

use crate::MinFlip;

/// An element and its colour.
type ColouredElement = (usize, usize);

/// The listing by the recursive construction: for each entry of the first row's necklace, from the
/// last, list the entries before it and put that entry under every row.
///
/// # Errors
/// If n or k is past its limit, or there are more than 2²⁰ rows to store.
pub fn recursive(n: usize, k: usize) -> Result<Vec<Perm>, OrderError> {
    check_storable(&MinFlip::coloured(n, k)?.count())?;
    let identity: Vec<_> = (0..n).map(|index| (index, 0)).collect();
    list(&identity, k).into_iter().map(|row| Ok(Perm::from_entries(row, k)?)).collect()
}

fn list(first: &[ColouredElement], k: usize) -> Vec<Vec<ColouredElement>> {
    if first.is_empty() {
        return vec![Vec::new()];
    }
    let necklace = necklace(first, k);
    let mut rows = Vec::new();
    for (position, &bottom) in necklace.iter().enumerate().rev() {
        for mut row in list(&necklace_window(&necklace, position, first.len() - 1), k) {
            row.push(bottom);
            rows.push(row);
        }
    }
    rows
}

/// The papers' ρ(p): the entries turned by k-1, then by k-2, and so on to 0.
pub fn necklace(entries: &[ColouredElement], k: usize) -> Vec<ColouredElement> {
    let turned = |by| entries.iter().map(move |&(index, colour)| (index, (colour + by) % k));
    (0..k).rev().flat_map(turned).collect()
}

/// The `len` entries that stand cyclically before a position.
pub fn necklace_window(
    necklace: &[ColouredElement],
    position: usize,
    len: usize,
) -> Vec<ColouredElement> {
    (0..len).map(|at| necklace[(necklace.len() + position - len + at) % necklace.len()]).collect()
}
