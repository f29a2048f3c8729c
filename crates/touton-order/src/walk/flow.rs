use core::ops::ControlFlow;

/// What a `try_for_each` callback returns: a `Result<(), E>` or a `ControlFlow<B>`. An `Err` or a
/// `Break` stops the walk.
pub trait Flow {
    /// What lets the walk go on.
    const CONTINUE: Self;

    /// Whether this stops it.
    fn stops(&self) -> bool;
}

impl<E> Flow for Result<(), E> {
    const CONTINUE: Self = Ok(());

    #[inline]
    fn stops(&self) -> bool {
        self.is_err()
    }
}

impl<B> Flow for ControlFlow<B> {
    const CONTINUE: Self = Self::Continue(());

    #[inline]
    fn stops(&self) -> bool {
        self.is_break()
    }
}

/// The flow of a callback that never stops.
pub(crate) const ALWAYS: ControlFlow<core::convert::Infallible> = ControlFlow::Continue(());

/// `?` for any [`Flow`].
macro_rules! proceed {
    ($flow:expr) => {{
        let flow = $flow;
        if flow.stops() {
            return flow;
        }
    }};
}

pub(crate) use proceed;
