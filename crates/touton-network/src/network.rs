use touton_pancake::{Components, Flip, MinFlip, OrderError, Perm, Rank, Spin};

/// The pancake network: a vertex for each stack, and an edge for each flip that changes it.
///
/// When twice the spin is 0 mod k, every flip undoes itself, and an edge is undirected and counts
/// once. Otherwise every edge is directed.
///
/// ```
/// use touton_network::{Network, Perm};
///
/// let burnt = Network::coloured(2, 2)?;
/// assert_eq!((burnt.vertices().to_u64(), burnt.edges().to_u64()), (Some(8), Some(8)));
/// let sorted = Perm::identity(2, 2)?;
/// let next: Vec<_> = burnt.neighbours_out(&sorted)?.map(|(_, to)| to.to_string()).collect();
/// assert_eq!(next, ["-1 +2", "-2 -1"]);
/// # Ok::<(), touton_network::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Network {
    pub(crate) n: usize,
    pub(crate) spin: Spin,
    components: Components,
}

impl Network {
    /// The network of n plain pancakes.
    ///
    /// # Errors
    /// If n is above 65,535.
    pub fn new(n: usize) -> Result<Self, OrderError> {
        Self::coloured(n, 1)
    }

    /// The network of n pancakes with k sides, and spin 1. k=2 gives burnt pancakes.
    ///
    /// # Errors
    /// If n or k is above 65,535, or k is 0.
    pub fn coloured(n: usize, k: usize) -> Result<Self, OrderError> {
        Self::with_spin(n, k, 1)
    }

    /// The network whose flips add `spin`, taken mod k, to each colour. It may be 0.
    ///
    /// # Errors
    /// As for [`coloured`](Self::coloured).
    pub fn with_spin(n: usize, k: usize, spin: usize) -> Result<Self, OrderError> {
        Ok(Self { n, spin: Spin::new(n, k, spin)?, components: Components::new(n, k, spin)? })
    }

    /// The number of pancakes.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of sides.
    pub fn k(&self) -> usize {
        self.spin.k
    }

    /// The spin, mod k.
    pub fn spin(&self) -> usize {
        self.spin.amount
    }

    /// Whether edges have a direction.
    pub fn is_directed(&self) -> bool {
        self.spin.sides > 2
    }

    /// The number of stacks.
    pub fn vertices(&self) -> Rank {
        self.components.count() * self.components.size()
    }

    /// The number of edges.
    pub fn edges(&self) -> Rank {
        self.vertices() * self.flips().len() / if self.is_directed() { 1_u8 } else { 2 }
    }

    /// The number and size of the components.
    pub fn components(&self) -> Components {
        self.components
    }

    /// Whether a cycle visits every stack once, which is whenever there is one component. As in the
    /// papers, a lone stack or a lone edge counts as a cycle.
    pub fn is_hamiltonian(&self) -> bool {
        self.hamilton_cycle().is_some()
    }

    /// The Hamilton cycle that flips the fewest pancakes, if there is any.
    pub fn hamilton_cycle(&self) -> Option<MinFlip> {
        MinFlip::with_spin(self.n, self.k(), self.spin()).ok()
    }

    /// The flips that change a stack, shortest first.
    pub fn flips(
        &self,
    ) -> impl DoubleEndedIterator<Item = Flip> + ExactSizeIterator + Clone + use<> {
        let spin = self.spin;
        (1 + usize::from(spin.amount == 0)..self.n + 1).map(move |len| spin.flip(len))
    }

    /// Each flip, and the stack that it makes of this one.
    ///
    /// # Errors
    /// If the stack's n or k differs from the network's.
    pub fn neighbours_out(
        &self,
        stack: &Perm,
    ) -> Result<impl ExactSizeIterator<Item = (Flip, Perm)> + use<>, OrderError> {
        stack.check_size(self.n, self.k())?;
        let stack = stack.clone();
        Ok(self.flips().map(move |flip| {
            let mut neighbour = stack.clone();
            neighbour.apply_unchecked(flip.into());
            (flip, neighbour)
        }))
    }

    /// Names a stack's component by the one stack in it that is in order and has the least colours.
    ///
    /// # Errors
    /// If the stack's n or k differs from the network's.
    pub fn component_of(&self, stack: &Perm) -> Result<Perm, OrderError> {
        stack.check_size(self.n, self.k())?;
        let mut name = Perm::identity(self.n, self.k())?;
        for (index, colour) in stack.entries() {
            name.parts_mut().1[index] = (colour % self.spin.stride) as u16;
        }
        Ok(name)
    }

    /// The isomorphism of Theorem 7, from a stack's component to the network with spin 1 and
    /// [`sides`](Components::sides) colours. It keeps the length of every flip.
    ///
    /// ```
    /// use touton_network::{Network, Perm};
    ///
    /// let network = Network::with_spin(2, 6, 4)?;
    /// let stack = Perm::parse("2^5 1^2", 6)?;
    /// let (image, component) = (network.to_spin_one(&stack)?, network.component_of(&stack)?);
    /// assert_eq!((image.to_string(), component.to_string()), ("2^1 1^2".into(), "1^0 2^1".into()));
    /// # Ok::<(), touton_network::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// If the stack's n or k differs from the network's.
    pub fn to_spin_one(&self, stack: &Perm) -> Result<Perm, OrderError> {
        stack.check_size(self.n, self.k())?;
        let flips = |colour| self.spin.flips_to(colour - colour % self.spin.stride).unwrap_or(0);
        let entries = stack.entries().map(|(index, colour)| (index, flips(colour)));
        Ok(Perm::from_entries(entries, self.spin.sides)?)
    }
}
