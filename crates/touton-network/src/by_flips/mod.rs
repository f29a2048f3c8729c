//! Shortest sorts by flips.

mod fallback;
mod search;

use alloc::vec::Vec;

use touton_order::limits::{Cancelled, Limits};
use touton_pancake::{Flip, OrderError, Perm};

use self::fallback::sort_from_the_bottom;
use self::search::IdaStar;
use crate::network::Network;
use crate::poller::Poller;

/// Flips that sort a stack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sorting {
    flips: Vec<Flip>,
    lower_bound: usize,
}

impl Sorting {
    /// The flips, in the order to make them.
    pub fn flips(&self) -> &[Flip] {
        &self.flips
    }

    /// Whether it is proved that no fewer flips will do.
    pub fn is_shortest(&self) -> bool {
        self.flips.len() == self.lower_bound
    }

    /// The number of flips that the search proved necessary.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }
}

impl Network {
    /// A shortest way to sort a stack, or `None`, at once, if no flips with this spin can.
    ///
    /// Complexity: exponential, by iterative deepening with the gap bound. Use
    /// [`sort_within`](Self::sort_within) past about 60 plain, 18 burnt or 11 three-sided pancakes.
    ///
    /// # Errors
    /// If the stack's n or k differs from the network's, or it is so large that sorting it one
    /// pancake at a time takes more than 2²⁴ flips.
    pub fn sort(&self, stack: &Perm) -> Result<Option<Sorting>, OrderError> {
        self.sort_within(stack, Limits::new())
    }

    /// As [`sort`](Self::sort), but if it is cancelled or its time runs out, it gives a valid sorting
    /// that is not proved shortest.
    ///
    /// ```
    /// use touton_network::{Limits, Network, Perm};
    ///
    /// let burnt_side_up = Perm::from_signed(&Vec::from_iter((1..=40).map(|value| -value)))?;
    /// let limits = Limits::new().time_limit(std::time::Duration::from_millis(10));
    /// let sorting = Network::coloured(40, 2)?.sort_within(&burnt_side_up, limits)?.unwrap();
    /// assert!(!sorting.is_shortest());
    /// # Ok::<(), touton_network::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`sort`](Self::sort).
    pub fn sort_within(
        &self,
        stack: &Perm,
        limits: Limits<'_>,
    ) -> Result<Option<Sorting>, OrderError> {
        let image = self.to_spin_one(stack)?;
        if stack.colours().any(|colour| self.spin.flips_to(colour).is_none()) {
            return Ok(None);
        }
        let mut lengths = sort_from_the_bottom(&image)?;
        let (mut search, mut poller) = (IdaStar::new(&image), Poller::new(limits));
        let mut lower_bound = search.bound();
        while lower_bound < lengths.len() {
            match search.within(lower_bound, lengths.len(), &mut poller) {
                Ok(Some(shortest)) => lengths = shortest,
                Ok(None) => lower_bound += 1,
                Err(Cancelled) => break,
            }
        }
        let flips = lengths.into_iter().map(|len| self.spin.flip(len)).collect();
        Ok(Some(Sorting { flips, lower_bound }))
    }
}
