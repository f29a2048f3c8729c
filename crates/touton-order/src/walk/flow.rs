use core::ops::ControlFlow;

/// What a `try_for_each` callback returns: a `Result<(), E>` or a `ControlFlow<B>`. An `Err` or a
/// `Break` stops the walk. The trait is sealed.
pub trait Flow: Sealed {}

pub trait Sealed {
    const CONTINUE: Self;

    fn stops(&self) -> bool;
}

impl<E> Flow for Result<(), E> {}

impl<E> Sealed for Result<(), E> {
    const CONTINUE: Self = Ok(());

    #[inline]
    fn stops(&self) -> bool {
        self.is_err()
    }
}

impl<B> Flow for ControlFlow<B> {}

impl<B> Sealed for ControlFlow<B> {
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
