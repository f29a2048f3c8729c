//! Checkers that know every order by name, as `touton check` and Python's `check` do.

use touton_multiset::{CoolLex, FlipOrder, Multiset};
use touton_order::Listing;
use touton_order::check::{Checker, Standing};

use crate::any_listing::Kind;
use crate::{AnyListing, CatalogError, OrderName, Recipe};

/// A checker for the rows of a listing in any order, and flips with this spin. It recognises each
/// order in the catalog that has those rows, and may use about `max_bytes` of memory.
///
/// # Errors
/// As for [`permutation_checker`] and [`multiset_checker`], which it calls where they apply.
pub fn listing_checker(
    within: &AnyListing,
    spin: usize,
    max_bytes: u64,
) -> Result<Checker, CatalogError> {
    match &within.kind {
        Kind::Order(order) if order.describe().is_exact => {
            permutation_checker(order.width(), order.k(), spin, max_bytes)
        }
        Kind::Multiset(_) | Kind::CoolLex(_) | Kind::Flip(_) => {
            multiset_checker(&within.describe().rules.counts, max_bytes)
        }
        _ => {
            let checker = Checker::new(within, max_bytes).with_spin(spin);
            Ok(checker.recognising(within.name().as_str(), Standing::Primary, within))
        }
    }
}

/// A checker for permutations of n elements with k colours, and flips with this spin. It recognises
/// every order in the catalog, and may use about `max_bytes` of memory.
///
/// # Errors
/// If n or k is past its limit.
pub fn permutation_checker(
    n: usize,
    k: usize,
    spin: usize,
    max_bytes: u64,
) -> Result<Checker, CatalogError> {
    // A report names the missing row of least rank, which is easiest to follow in lex order.
    let all = if k == 1 { OrderName::Lex } else { OrderName::MinFlip };
    let checker = Checker::new(&Recipe::new(all).n(n).k(k).listing()?, max_bytes).with_spin(spin);
    Ok(OrderName::ALL.iter().fold(checker, |checker, &name| {
        let recipe = Recipe::new(name).n(n).k(k);
        let recipe = if name == OrderName::MinFlip { recipe.spin(spin) } else { recipe };
        let Ok(listing) = recipe.listing() else { return checker };
        // Small listings equal several orders, and scripts rely on which of those a report names.
        let is_secondary = matches!(name, OrderName::Heap | OrderName::CoolLex | OrderName::Flip);
        let standing = if is_secondary { Standing::Secondary } else { Standing::Primary };
        checker.recognising(name.as_str(), standing, &listing)
    }))
}

/// A checker for the arrangements of `counts[v]` copies of each value v. It recognises lex, cool-lex
/// and flip order, and may use about `max_bytes` of memory.
///
/// ```
/// let mut checker = touton_catalog::multiset_checker(&[2, 1], 1 << 20)?;
/// for (line, row) in (1..).zip([[0, 0, 1], [1, 0, 0]]) {
///     checker.push_entries(&row, line)?;
/// }
/// assert_eq!(checker.finish().missing_row().map(|row| row.to_vec()), Some(vec![0, 1, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If there are too many values or items.
pub fn multiset_checker(counts: &[usize], max_bytes: u64) -> Result<Checker, CatalogError> {
    if counts.iter().all(|&count| count == 1) {
        return permutation_checker(counts.len(), 1, 1, max_bytes);
    }
    let (lex, cool_lex) = (Multiset::new(counts)?, CoolLex::new(counts)?);
    Ok(Checker::new(&lex, max_bytes)
        .recognising(OrderName::Lex.as_str(), Standing::Primary, &lex)
        .recognising(OrderName::CoolLex.as_str(), Standing::Primary, &cool_lex)
        .recognising(OrderName::Flip.as_str(), Standing::Secondary, &FlipOrder::new(counts)?))
}
