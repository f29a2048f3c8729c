//! n, k, the spin and the first row, from all the options that bear on them.

use touton::prelude::*;
use touton::support::check_size;

use super::whole;
use crate::notation::parse_perm;
use crate::orders::{AnyOrder, OrderName};
use crate::outcome::{Outcome, failure, refuse};

#[derive(clap::Args)]
pub struct Colours {
    /// The number of elements
    #[arg(short, value_parser = whole)]
    n: Option<usize>,
    /// The number of colours, where 2 means signed [default: 1, or 2 for twisted]
    #[arg(short = 'k', long, visible_alias = "colors", value_name = "K", value_parser = whole)]
    colours: Option<usize>,
    /// What a flip adds to each colour, mod k [default: 1]
    #[arg(long, value_name = "S")]
    spin: Option<i128>,
}

/// What is known of the rows before any is read.
pub struct Size {
    /// n, and the option that gave it.
    n: Option<(usize, &'static str)>,
    pub k: usize,
    pub spin: usize,
}

impl Colours {
    pub fn size(&self) -> Outcome<Size> {
        self.size_with_default(1)
    }

    fn size_with_default(&self, k: usize) -> Outcome<Size> {
        let k = self.colours.unwrap_or(k);
        check_size(0, k)?;
        let spin = self.spin.unwrap_or(1).rem_euclid(k as i128) as usize;
        let mut size = Size { n: None, k, spin };
        size.agree(self.n, "-n")?;
        Ok(size)
    }
}

impl Size {
    /// For a command that has no colours.
    pub fn plain(n: Option<usize>) -> Outcome<Self> {
        Colours { n, colours: None, spin: None }.size()
    }

    /// Takes n from one more option, if that gives any.
    pub fn agree(&mut self, n: Option<usize>, option: &'static str) -> Outcome<()> {
        let Some(n) = n else { return Ok(()) };
        check_size(n, self.k)?;
        match *self.n.get_or_insert((n, option)) {
            (known, _) if known == n => Ok(()),
            (known, source) => refuse!("{source} gives n={known}, but {option} gives n={n}"),
        }
    }

    pub fn known_n(&self) -> Option<usize> {
        self.n.map(|(n, _)| n)
    }

    pub fn n(&self) -> Outcome<usize> {
        self.known_n().ok_or_else(|| failure!("the number of elements is missing: give -n N"))
    }

    /// Refuses a permutation whose n is not the one that the options give.
    pub fn admit(&self, perm: &Perm) -> Outcome<()> {
        match self.n {
            Some((n, source)) if n != perm.n() => {
                refuse!("the permutation has {} entries, but {source} gives n={n}", perm.n())
            }
            _ => Ok(()),
        }
    }

    /// Reads the value of `--start`, which gives n.
    pub fn start(&mut self, text: Option<&str>) -> Outcome<Option<Perm>> {
        let parsed = text.map(|text| parse_perm(text, self.k)).transpose();
        let start = parsed.map_err(|fault| failure!("--start: {fault}"))?.map(|it| it.perm);
        self.agree(start.as_ref().map(Perm::n), "--start")?;
        Ok(start)
    }
}

#[derive(clap::Args)]
pub struct OrderOptions {
    /// The order
    #[arg(ignore_case = true)]
    order: OrderName,
    #[command(flatten)]
    colours: Colours,
    /// Make the same moves from this first row, which gives N
    #[arg(long, value_name = "PERM")]
    start: Option<String>,
}

/// An order whose n may be still to come.
pub struct Request {
    pub name: OrderName,
    pub size: Size,
    start: Option<Perm>,
}

impl OrderOptions {
    pub fn request(&self) -> Outcome<Request> {
        let name = self.order;
        if self.colours.spin.is_some() && name != OrderName::MinFlip {
            refuse!("--spin is for min-flip, not {name}");
        }
        let mut size = self.colours.size_with_default(name.default_colours())?;
        // A wrong k is refused now, and not when the first line of input comes.
        name.at((0, size.k), size.spin, None)?;
        Ok(Request { name, start: size.start(self.start.as_deref())?, size })
    }
}

impl Request {
    /// The order at the n that the options give.
    pub fn order(&self) -> Outcome<Box<dyn AnyOrder>> {
        self.at(self.size.n()?)
    }

    /// The order that this permutation is a row of.
    pub fn order_of(&self, perm: &Perm) -> Outcome<Box<dyn AnyOrder>> {
        self.size.admit(perm)?;
        self.at(perm.n())
    }

    fn at(&self, n: usize) -> Outcome<Box<dyn AnyOrder>> {
        self.name.at((n, self.size.k), self.size.spin, self.start.as_ref())
    }
}
