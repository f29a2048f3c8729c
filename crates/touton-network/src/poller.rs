use touton_order::limits::{Cancelled, Limits};

/// Looks at the limits after each so much work, as reading a clock costs more than a move.
pub(crate) struct Poller<'a> {
    limits: Limits<'a>,
    work: usize,
}

impl<'a> Poller<'a> {
    const ENTRIES_BETWEEN_CHECKS: usize = 1 << 16;

    pub fn new(limits: Limits<'a>) -> Self {
        Self { limits, work: Self::ENTRIES_BETWEEN_CHECKS }
    }

    /// Takes note that about so many entries of rows were looked at, and how far the search has come.
    #[inline]
    pub fn after(&mut self, entries: usize, done: usize, total: usize) -> Result<(), Cancelled> {
        self.work += entries;
        if self.work < Self::ENTRIES_BETWEEN_CHECKS {
            return Ok(());
        }
        self.work = 0;
        self.limits.report(done, total);
        self.limits.check()
    }
}
