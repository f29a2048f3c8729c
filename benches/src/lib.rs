//! Contests between touton and its peers, built as any downstream crate would be: no LTO and no
//! `target-cpu`. `cargo xtask bench` runs them.

mod contests;
pub mod programs;

pub use contests::contests;

/// One way to do a contest's work.
pub struct Entrant {
    /// What the table calls it.
    pub name: String,
    /// How it is compared.
    pub role: Role,
    /// Does the work once, and returns a result that all entrants must share.
    pub run: Box<dyn FnMut() -> u64>,
}

/// How an entrant is compared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Ours.
    Ours,
    /// A peer that the ratio is taken against.
    Rival,
    /// A peer that is shown beside them.
    Beside,
}

/// Some work, and the ways to do it.
#[derive(Debug)]
pub struct Contest {
    /// The work.
    pub name: String,
    /// How many rows, bytes or calls one run makes.
    pub units: u64,
    /// What a unit is.
    pub unit: &'static str,
    /// Ours and the peers.
    pub entrants: Vec<Entrant>,
    /// Contests that are run once and not timed. See [`Contest::check`].
    checks: Vec<Contest>,
}

impl Contest {
    fn new(name: impl Into<String>, units: u64, unit: &'static str) -> Self {
        Self { name: name.into(), units, unit, entrants: Vec::new(), checks: Vec::new() }
    }

    fn with(mut self, name: &str, role: Role, run: impl FnMut() -> u64 + 'static) -> Self {
        self.entrants.push(Entrant { name: name.into(), role, run: Box::new(run) });
        self
    }

    fn ours(self, name: &str, run: impl FnMut() -> u64 + 'static) -> Self {
        self.with(name, Role::Ours, run)
    }

    fn rival(self, name: &str, run: impl FnMut() -> u64 + 'static) -> Self {
        self.with(name, Role::Rival, run)
    }

    fn beside(self, name: &str, run: impl FnMut() -> u64 + 'static) -> Self {
        self.with(name, Role::Beside, run)
    }

    /// Adds a contest whose entrants do the same work, but give a checksum of their rows. Entrants
    /// that only count their rows would agree even if every row were wrong.
    fn checked_by(mut self, check: Self) -> Self {
        self.checks.push(check);
        self
    }

    /// Runs each entrant once, and those of the checks, and gives the result that they share.
    ///
    /// # Panics
    /// If two entrants of one contest give different results.
    pub fn check(&mut self) -> u64 {
        for check in &mut self.checks {
            check.check();
        }
        let results: Vec<_> = self.entrants.iter_mut().map(|entrant| (entrant.run)()).collect();
        for (entrant, result) in self.entrants.iter().zip(&results) {
            assert_eq!(*result, results[0], "{}: {} gives another result", self.name, entrant.name);
        }
        results[0]
    }
}

impl std::fmt::Debug for Entrant {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} ({:?})", self.name, self.role)
    }
}

/// Evaluates an expression for each order on plain permutations, with its name.
#[macro_export]
macro_rules! for_plain_orders {
    ($n:expr, |$name:ident, $order:ident| $body:expr) => {
        $crate::for_plain_orders!(@ $n, $name, $order, $body; "min-flip" MinFlip, "max-flip" MaxFlip,
            "plain-changes" PlainChanges, "rotation" Rotation, "corbett" Corbett, "lex" Lex, "colex" Colex, "heap" heap::Heap)
    };
    (@ $n:expr, $name:ident, $order:ident, $body:expr; $($text:literal $($type:ident)::+),*) => {{$({
        let ($name, $order) = ($text, touton$(::$type)+::new(std::hint::black_box($n)).unwrap());
        $body;
    })*}};
}

#[cfg(test)]
mod tests {
    use super::Contest;

    #[test]
    #[should_panic(expected = "checksums: peer gives another result")]
    fn equal_counts_do_not_hide_unequal_checksums() {
        let contest = |name, peer| {
            Contest::new(name, 1, "row").ours("ours", || 6).rival("peer", move || peer)
        };
        contest("counts", 6).checked_by(contest("checksums", 7)).check();
    }
}
