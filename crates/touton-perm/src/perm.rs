use alloc::vec::Vec;

use smallvec::SmallVec;

use crate::{MAX_K, MAX_N, Move, PermError};

/// Up to this many elements, a permutation needs no heap.
pub const INLINE: usize = 16;

type InlineVec = SmallVec<[u16; INLINE]>;

/// An arrangement of the elements `0..n`, each with a colour in `0..k`.
///
/// k=1 is a plain permutation, and k=2 a signed one in which colour 1 is minus. A `Perm` is always
/// valid, and needs no heap up to n=16. Permutations are ordered by their elements from the left,
/// then by their colours, then by k.
///
/// ```
/// use touton_perm::Perm;
///
/// let perm = Perm::from_coloured(&[0, 2, 1], &[0, 1, 2], 3)?;
/// assert_eq!(perm.to_string(), "1^0 3^1 2^2");
/// let names = ["Ada", "Bo", "Cy"];
/// assert!(perm.indices().map(|index| names[index]).eq(["Ada", "Cy", "Bo"]));
/// # Ok::<(), touton_perm::PermError>(())
/// ```
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Perm {
    indices: InlineVec,
    colours: InlineVec,
    k: usize,
}

/// Checks the size of a permutation.
///
/// # Errors
/// If n or k is past the limits.
pub fn check_size(n: usize, k: usize) -> Result<(), PermError> {
    if n > MAX_N {
        return Err(PermError::TooLong { n });
    }
    if k == 0 || k > MAX_K {
        return Err(PermError::ColourCount { k });
    }
    Ok(())
}

/// The sum mod k of two colours below k.
#[inline]
pub fn add_colours(colour: u16, amount: u16, k: usize) -> u16 {
    debug_assert!(usize::from(colour) < k && usize::from(amount) < k);
    let sum = usize::from(colour) + usize::from(amount);
    (if sum >= k { sum - k } else { sum }) as u16
}

impl Perm {
    /// The elements in order, all with colour 0.
    ///
    /// # Errors
    /// If n is above [`MAX_N`], or k is 0 or above [`MAX_K`].
    pub fn identity(n: usize, k: usize) -> Result<Self, PermError> {
        check_size(n, k)?;
        let mut perm = Self::blank(n, k);
        perm.reset();
        Ok(perm)
    }

    /// The permutation with these `(index, colour)` entries, from left to right.
    ///
    /// # Errors
    /// If the size is past the limits, an index is repeated or out of range, or a colour is k or
    /// more.
    pub fn from_entries<I>(entries: I, k: usize) -> Result<Self, PermError>
    where
        I: IntoIterator<Item = (usize, usize), IntoIter: ExactSizeIterator>,
    {
        let mut entries = entries.into_iter();
        let n = entries.len();
        check_size(n, k)?;
        let mut perm = Self::blank(n, k);
        let mut seen = SmallVec::<[bool; 64]>::from_elem(false, n);
        let (indices, colours) = perm.parts_mut();
        for len in 0..n {
            let short = PermError::WrongLength { argument: "entries", len, expected: n };
            let Some((index, colour)) = entries.next() else { return Err(short) };
            let Some(seen) = seen.get_mut(index) else {
                return Err(PermError::IndexOutOfRange { index, n });
            };
            if core::mem::replace(seen, true) {
                return Err(PermError::Repeated { index });
            }
            if colour >= k {
                return Err(PermError::ColourOutOfRange { colour, k });
            }
            (indices[len], colours[len]) = (index as u16, colour as u16);
        }
        Ok(perm)
    }

    /// The number of elements.
    #[inline]
    pub fn n(&self) -> usize {
        self.indices.len()
    }

    /// The number of colours.
    #[inline]
    pub fn k(&self) -> usize {
        self.k
    }

    /// The `(index, colour)` at a position, or `None` past the end.
    #[inline]
    pub fn get(&self, position: usize) -> Option<(usize, usize)> {
        Some((usize::from(*self.indices.get(position)?), usize::from(self.colours[position])))
    }

    /// The element at each position, from left to right.
    #[inline]
    pub fn indices(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.indices.iter().map(|&index| usize::from(index))
    }

    /// The colour at each position, from left to right.
    #[inline]
    pub fn colours(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.colours.iter().map(|&colour| usize::from(colour))
    }

    /// The `(index, colour)` at each position, from left to right.
    #[inline]
    pub fn entries(
        &self,
    ) -> impl DoubleEndedIterator<Item = (usize, usize)> + ExactSizeIterator + Clone {
        self.indices().zip(self.colours())
    }

    /// The product in the wreath product of the cyclic group of order k with the symmetric group.
    ///
    /// As functions from positions to elements this is `self ∘ other`: where `other` holds element
    /// j with colour c, the product holds the entry at position j of `self`, turned by c. So `other`
    /// acts on positions: making a move equals composing with the identity after that move.
    ///
    /// Sage, GAP and SymPy multiply from left to right, so their `a*b` is `b.compose(&a)`.
    ///
    /// ```
    /// use touton_perm::Perm;
    ///
    /// let flip_two = Perm::parse("-2 -1 +3", 2)?;
    /// assert_eq!(Perm::parse("+3 -1 +2", 2)?.compose(&flip_two)?.to_string(), "+1 -3 +2");
    /// # Ok::<(), touton_perm::PermError>(())
    /// ```
    ///
    /// # Errors
    /// If the two differ in n or k.
    pub fn compose(&self, other: &Self) -> Result<Self, PermError> {
        other.check_size(self.n(), self.k)?;
        let mut product = other.clone();
        self.relabel(&mut product);
        Ok(product)
    }

    /// The permutation that composes with this one, on either side, to the identity.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let mut inverse = Self::blank(self.n(), self.k);
        for (position, (index, colour)) in self.entries().enumerate() {
            inverse.indices[index] = position as u16;
            inverse.colours[index] = ((self.k - colour) % self.k) as u16;
        }
        inverse
    }

    /// Makes a move. A flip's spin is taken mod k.
    ///
    /// # Errors
    /// If the move does not fit n entries, or is a twist and k is not 2. Nothing then changes.
    pub fn apply(&mut self, step: impl Into<Move>) -> Result<(), PermError> {
        let step = step.into();
        step.check_coloured(self.n(), self.k)?;
        self.apply_unchecked(step);
        Ok(())
    }
}

/// What sibling crates need for speed. It is outside the promise to users.
#[doc(hidden)]
impl Perm {
    /// All zeros, for a caller that then writes a valid permutation.
    #[inline]
    pub fn blank(n: usize, k: usize) -> Self {
        debug_assert!(check_size(n, k).is_ok());
        if n <= INLINE {
            return Self::from_arrays([0; INLINE], [0; INLINE], n, k);
        }
        // Asking the allocator for zeroed memory bypasses its cache of small blocks.
        let zeros = || {
            let mut column = Vec::with_capacity(n);
            column.resize(n, core::hint::black_box(0));
            InlineVec::from_vec(column)
        };
        Self { indices: zeros(), colours: zeros(), k }
    }

    /// Makes it the identity.
    #[inline]
    pub fn reset(&mut self) {
        self.indices.iter_mut().enumerate().for_each(|(index, slot)| *slot = index as u16);
        self.colours.fill(0);
    }

    /// The first n entries of the arrays, which the caller vouches for.
    #[inline]
    pub fn from_arrays(indices: [u16; INLINE], colours: [u16; INLINE], n: usize, k: usize) -> Self {
        let column = |array| InlineVec::from_buf_and_len(array, n);
        Self { indices: column(indices), colours: column(colours), k }
    }

    #[inline]
    pub fn parts(&self) -> (&[u16], &[u16]) {
        (&self.indices, &self.colours)
    }

    #[inline]
    pub fn parts_mut(&mut self) -> (&mut [u16], &mut [u16]) {
        (&mut self.indices, &mut self.colours)
    }

    #[inline]
    pub fn check_size(&self, n: usize, k: usize) -> Result<(), PermError> {
        if (self.n(), self.k) == (n, k) {
            return Ok(());
        }
        Err(PermError::WrongSize { found: (self.n(), self.k), expected: (n, k) })
    }

    /// Replaces `other`, which has the same size, by `self ∘ other`.
    pub fn relabel(&self, other: &mut Self) {
        debug_assert!(other.check_size(self.n(), self.k).is_ok());
        let (indices, colours) = other.parts_mut();
        for (index, colour) in indices.iter_mut().zip(colours) {
            let source = usize::from(*index);
            *index = self.indices[source];
            *colour = add_colours(*colour, self.colours[source], self.k);
        }
    }

    /// Makes a move that is known to fit.
    #[inline]
    pub fn apply_unchecked(&mut self, step: Move) {
        debug_assert!(step.check(self.n()).is_ok());
        step.rearrange(&mut self.indices);
        if self.k > 1 {
            let k = self.k;
            step.rearrange(&mut self.colours);
            step.turn(&mut self.colours, k, |colour, by| {
                *colour = add_colours(*colour, by as u16, k)
            });
        }
    }
}

// The derived form clones entry by entry.
impl Clone for Perm {
    #[inline]
    fn clone(&self) -> Self {
        let (indices, colours) = self.parts();
        Self {
            indices: InlineVec::from_slice(indices),
            colours: InlineVec::from_slice(colours),
            k: self.k,
        }
    }

    fn clone_from(&mut self, source: &Self) {
        self.indices.clone_from(&source.indices);
        self.colours.clone_from(&source.colours);
        self.k = source.k;
    }
}
