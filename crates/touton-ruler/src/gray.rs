use alloc::vec::Vec;

use crate::{Direction, Ruler, RulerError, Tick};

/// The reflected mixed-radix Gray code: each word differs from the last by one in one digit.
///
/// ```
/// let mut code = touton_ruler::GrayCode::new([2, 2])?;
/// let mut words = vec![code.word().to_vec()];
/// while code.advance().is_some() {
///     words.push(code.word().to_vec());
/// }
/// assert_eq!(words, [[0, 0], [1, 0], [1, 1], [0, 1]]);
/// # Ok::<(), touton_ruler::RulerError>(())
/// ```
///
/// Complexity: worst-case O(1) a word.
#[derive(Clone, Debug)]
pub struct GrayCode {
    ruler: Ruler,
    word: Vec<usize>,
}

impl GrayCode {
    /// The code with these bases, fastest first, at its first word.
    ///
    /// # Errors
    /// If a base is 0.
    pub fn new(bases: impl IntoIterator<Item = usize>) -> Result<Self, RulerError> {
        let ruler = Ruler::new(bases)?;
        Ok(Self { word: ruler.reading().collect(), ruler })
    }

    /// The current word, fastest digit first.
    #[inline]
    pub fn word(&self) -> &[usize] {
        &self.word
    }

    /// Goes to the next word and says what changed, or gives `None` at the last word.
    #[inline]
    pub fn advance(&mut self) -> Option<Tick> {
        let tick = self.ruler.next()?;
        match tick.direction() {
            Direction::Up => self.word[tick.level()] += 1,
            Direction::Down => self.word[tick.level()] -= 1,
        }
        Some(tick)
    }
}
