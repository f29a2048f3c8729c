use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::str::FromStr;

use touton_constraints::{Constraints, Limits};
use touton_multiset::{Arrangements, Combinations, CoolLex, FlipOrder, Multiset};
use touton_order::heap::Heap;
use touton_order::support::{check_size, excerpt};
use touton_order::{Colex, Lex, Order, OrderError, Perm};
use touton_pancake::{MaxFlip, MinFlip};
use touton_ribbon::{PlainChanges, Twisted};
use touton_rotation::{Corbett, Rotation};

use crate::any_listing::Kind;
use crate::any_order::Named;
use crate::{AnyListing, AnyOrder, CatalogError, OrderName};

/// A name and the settings that go with it. They are checked together, when a listing is made.
///
/// | Name | Takes |
/// |---|---|
/// | `min-flip` | `n` or `start`, `k`, `spin` |
/// | `lex` | `n` or `start`; or `counts`; or `choose` with `n` or `counts` |
/// | `cool-lex`, `flip` | `counts`, or `n` for that many counts of 1 |
/// | `combinations` | `choose` with `n` or `counts` |
/// | The others | `n` or `start`, `k` |
///
/// ```
/// use touton_catalog::{Listing, OrderName, Recipe};
///
/// let pairs = Recipe::new(OrderName::Lex).n(4).choose(2).listing()?;
/// assert_eq!(*pairs.unrank(11_u8)?, [3, 2]);
/// assert!(Recipe::new(OrderName::Colex).n(4).choose(2).listing().is_err());
/// # Ok::<(), touton_catalog::CatalogError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Recipe {
    name: OrderName,
    n: Option<usize>,
    k: Option<usize>,
    spin: Option<usize>,
    start: Option<Perm>,
    counts: Option<Vec<usize>>,
    choose: Option<usize>,
}

impl Recipe {
    /// The recipe with no settings.
    pub fn new(name: OrderName) -> Self {
        Self { name, n: None, k: None, spin: None, start: None, counts: None, choose: None }
    }

    /// Sets the number of elements. With `counts`, it must be their sum.
    pub fn n(self, n: usize) -> Self {
        Self { n: Some(n), ..self }
    }

    /// Sets the number of colours. Otherwise it is that of `start`, or the name's default.
    pub fn k(self, k: usize) -> Self {
        Self { k: Some(k), ..self }
    }

    /// Sets what a flip adds to each colour, mod k. Otherwise it is 1.
    pub fn spin(self, spin: usize) -> Self {
        Self { spin: Some(spin), ..self }
    }

    /// Makes the order's moves from this first row. Min-flip then lists that row's component.
    pub fn start(self, first: &Perm) -> Self {
        Self { start: Some(first.clone()), ..self }
    }

    /// Lists `counts[v]` copies of each value v.
    pub fn counts(self, counts: &[usize]) -> Self {
        Self { counts: Some(counts.into()), ..self }
    }

    /// Lists the choices of r items.
    pub fn choose(self, r: usize) -> Self {
        Self { choose: Some(r), ..self }
    }

    /// The listing.
    ///
    /// # Errors
    /// If a setting is missing, past its limit, or not for this listing, or if two disagree.
    pub fn listing(&self) -> Result<AnyListing, CatalogError> {
        self.listing_within(Limits::new())
    }

    /// The same. Only the choices from a multiset have a table, which these limits are for.
    ///
    /// # Errors
    /// As for [`listing`](Self::listing), and if that table does not fit.
    pub fn listing_within(&self, limits: Limits<'_>) -> Result<AnyListing, CatalogError> {
        if self.is_order() {
            return self.order().map(AnyListing::from);
        }
        self.check_repeats_or_choices()?;
        let kind = match (self.name, self.choose) {
            (OrderName::Combinations, None) => return Err(self.missing("choose")),
            (name, Some(r)) if self.counts.is_some() => {
                let choose = match name {
                    OrderName::Combinations => Constraints::combinations,
                    _ => Constraints::from_counts,
                };
                let rules = choose(&self.checked_counts()?, r).limits(limits);
                Kind::Constrained(rules.listing()?)
            }
            (OrderName::Combinations, Some(r)) => {
                Kind::Combinations(Combinations::new(self.given_n()?, r)?)
            }
            (_, Some(r)) => Kind::Arrangements(Arrangements::new(self.given_n()?, r)?),
            (OrderName::CoolLex, None) => Kind::CoolLex(CoolLex::new(&self.checked_counts()?)?),
            (OrderName::Flip, None) => Kind::Flip(FlipOrder::new(&self.checked_counts()?)?),
            (_, None) => Kind::Multiset(Multiset::new(&self.checked_counts()?)?),
        };
        Ok(AnyListing { name: self.name, kind })
    }

    /// The listing as an [`Order`], which has moves and permutations.
    ///
    /// # Errors
    /// If its rows have repeats or choices, and as for [`listing`](Self::listing).
    pub fn order(&self) -> Result<AnyOrder, CatalogError> {
        let name = self.name;
        if !self.is_order() {
            return Err(CatalogError::NotAnOrder { name });
        }
        if self.spin.is_some() && name != OrderName::MinFlip {
            return Err(self.unsupported("spin", "it is for min-flip"));
        }
        let k = self.k.or(self.start.as_ref().map(Perm::k)).unwrap_or(name.default_k());
        check_size(0, k).map_err(OrderError::from)?;
        let takes_any_k = matches!(name, OrderName::MinFlip | OrderName::MaxFlip);
        if !takes_any_k && k != name.default_k() {
            return Err(CatalogError::WrongColours { name, k });
        }
        let Some(start) = &self.start else {
            return Ok(AnyOrder { name, order: self.named(self.given_n()?, k)? });
        };
        self.agree("start", start.n())?;
        start.check_size(start.n(), k).map_err(OrderError::from)?;
        let order = match name {
            OrderName::MinFlip => {
                Named::MinFlip(MinFlip::component_of_identity(start, self.given_spin()))
            }
            _ => self.named(start.n(), k)?,
        };
        let started = AnyOrder { name, order }.starting_at(start)?;
        Ok(AnyOrder { name, order: Named::Elsewhere(Arc::new(started)) })
    }

    fn is_order(&self) -> bool {
        let is_order_name =
            !matches!(self.name, OrderName::CoolLex | OrderName::Flip | OrderName::Combinations);
        is_order_name && self.counts.is_none() && self.choose.is_none()
    }

    fn named(&self, n: usize, k: usize) -> Result<Named, CatalogError> {
        Ok(match self.name {
            OrderName::MinFlip => Named::MinFlip(MinFlip::with_spin(n, k, self.given_spin())?),
            OrderName::MaxFlip => Named::MaxFlip(MaxFlip::coloured(n, k)?),
            OrderName::PlainChanges => Named::PlainChanges(PlainChanges::new(n)?),
            OrderName::Twisted => Named::Twisted(Twisted::new(n)?),
            OrderName::Rotation => Named::Rotation(Rotation::new(n)?),
            OrderName::Corbett => Named::Corbett(Corbett::new(n)?),
            OrderName::Lex => Named::Lex(Lex::new(n)?),
            OrderName::Colex => Named::Colex(Colex::new(n)?),
            OrderName::Heap => Named::Heap(Heap::new(n)?),
            name @ (OrderName::CoolLex | OrderName::Flip | OrderName::Combinations) => {
                return Err(CatalogError::NotAnOrder { name });
            }
        })
    }

    fn check_repeats_or_choices(&self) -> Result<(), CatalogError> {
        use OrderName::{Combinations, CoolLex, Flip, Lex};
        let (setting, reason) =
            if self.counts.is_some() && !matches!(self.name, Lex | CoolLex | Flip | Combinations) {
                ("counts", "only lex, cool-lex, flip and combinations list repeats")
            } else if self.choose.is_some() && !matches!(self.name, Lex | Combinations) {
                ("choose", "only lex and combinations list choices")
            } else if self.k.is_some_and(|k| k != 1) {
                ("k", "rows with repeats or choices have no colours")
            } else if self.spin.is_some() {
                ("spin", "rows with repeats or choices have no colours")
            } else if self.start.is_some() {
                ("start", "the steps of this listing depend on its rows, so its first is fixed")
            } else {
                return Ok(());
            };
        Err(self.unsupported(setting, reason))
    }

    fn checked_counts(&self) -> Result<Vec<usize>, CatalogError> {
        let Some(counts) = &self.counts else {
            let n = self.given_n()?;
            check_size(n, 1).map_err(OrderError::from)?;
            return Ok(vec![1; n]);
        };
        self.agree("counts", counts.iter().copied().fold(0, usize::saturating_add))?;
        Ok(counts.clone())
    }

    fn agree(&self, setting: &'static str, implied: usize) -> Result<(), CatalogError> {
        match self.n {
            Some(n) if n != implied => Err(CatalogError::Disagrees { n, setting, implied }),
            _ => Ok(()),
        }
    }

    fn given_n(&self) -> Result<usize, CatalogError> {
        self.n.ok_or_else(|| self.missing("n"))
    }

    fn given_spin(&self) -> usize {
        self.spin.unwrap_or(1)
    }

    fn missing(&self, setting: &'static str) -> CatalogError {
        CatalogError::Missing { name: self.name, setting }
    }

    fn unsupported(&self, setting: &'static str, reason: &'static str) -> CatalogError {
        CatalogError::Unsupported { name: self.name, setting, reason }
    }
}

impl OrderName {
    /// The order on n elements with k colours. A [`Recipe`] takes the other settings.
    ///
    /// # Errors
    /// If the size is past its limits, the order does not take this k, or the name is not that of an
    /// [`Order`](crate::Order).
    pub fn order(self, n: usize, k: usize) -> Result<AnyOrder, CatalogError> {
        Recipe::new(self).n(n).k(k).order()
    }
}

impl FromStr for OrderName {
    type Err = CatalogError;

    fn from_str(text: &str) -> Result<Self, CatalogError> {
        let is_it = |spelling: &str| spelling.eq_ignore_ascii_case(text);
        let is_named =
            |name: &Self| is_it(name.as_str()) || name.aliases().iter().any(|it| is_it(it));
        let found = Self::ALL.iter().copied().find(is_named);
        found.ok_or_else(|| CatalogError::UnknownName { text: excerpt(text) })
    }
}
