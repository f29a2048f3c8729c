//! Giving each kind of warning only once for a file.

use crate::{Warning, WarningKind};

/// The warnings that the caller has yet to take, and the kinds of all so far.
#[derive(Debug, Default)]
pub struct Warnings {
    pub fresh: Vec<Warning>,
    given: Vec<WarningKind>,
}

impl Warnings {
    pub fn has_given(&self, kind: WarningKind) -> bool {
        self.given.contains(&kind)
    }

    pub fn give(&mut self, warning: Warning) {
        if !self.has_given(warning.kind()) {
            self.given.push(warning.kind());
            self.fresh.push(warning);
        }
    }
}
