//! Contests between touton and its peers, built as any downstream crate would be: no LTO and no
//! `target-cpu`. Both criterion and `cargo xtask bench` run them.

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
    /// Ours, with the ratio to the fastest rival that it should reach, if there is one.
    Ours(Option<f64>),
    /// A peer that the ratio is taken against.
    Rival,
    /// A peer that is shown beside them, with the ratio to it that ours should reach, if any.
    Beside(Option<f64>),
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
}

impl Contest {
    fn new(name: impl Into<String>, units: u64, unit: &'static str) -> Self {
        Self { name: name.into(), units, unit, entrants: Vec::new() }
    }

    fn with(mut self, name: &str, role: Role, run: impl FnMut() -> u64 + 'static) -> Self {
        self.entrants.push(Entrant { name: name.into(), role, run: Box::new(run) });
        self
    }

    fn ours(self, name: &str, target: f64, run: impl FnMut() -> u64 + 'static) -> Self {
        self.with(name, Role::Ours(Some(target)), run)
    }

    fn rival(self, name: &str, run: impl FnMut() -> u64 + 'static) -> Self {
        self.with(name, Role::Rival, run)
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
            "plain-changes" PlainChanges, "rotation" Rotation, "corbett" Corbett, "lex" Lex, "colex" Colex)
    };
    (@ $n:expr, $name:ident, $order:ident, $body:expr; $($text:literal $type:ident),*) => {{$({
        let ($name, $order) = ($text, touton::$type::new(std::hint::black_box($n)).unwrap());
        $body;
    })*}};
}
