/// Why a counter was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RulerError {
    /// A base is 0.
    #[error("the base at level {level} is 0, but must be at least 1")]
    #[non_exhaustive]
    ZeroBase {
        /// Which base, from 0.
        level: usize,
    },
    /// A reading does not have one digit for each base.
    #[error("the reading has {len} digits, but must have {levels}, one for each base")]
    #[non_exhaustive]
    WrongLength {
        /// The reading's length.
        len: usize,
        /// The number of bases.
        levels: usize,
    },
    /// A digit is not below its base.
    #[error("the digit at level {level} is {digit}, but must be below its base {base}")]
    #[non_exhaustive]
    DigitOutOfRange {
        /// Which digit, from 0.
        level: usize,
        /// Its value.
        digit: usize,
        /// Its base.
        base: usize,
    },
}
