//! n, k, the spin and the first row, from all the options that bear on them.

use std::ops::RangeInclusive;

use touton::Perm;
use touton_notation::Parser;

use super::values::whole;
use crate::outcome::{CommandResult, Failure, failure, refuse};

#[derive(Clone, clap::Args)]
pub struct SizeOptions {
    /// The number of elements
    #[arg(short, value_parser = sizes)]
    pub n: Option<RangeInclusive<usize>>,
    /// The number of colours, where 2 means signed [default: 1]
    #[arg(short = 'k', long, visible_alias = "colors", value_name = "K", value_parser = whole)]
    colours: Option<usize>,
    /// What a flip adds to each colour, mod k [default: 1]
    #[arg(long, value_name = "S")]
    spin: Option<i128>,
}

fn sizes(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let sizes = whole(first)?..=whole(last)?;
    if sizes.is_empty() { Err("a range must rise, as 1..12 does") } else { Ok(sizes) }
}

/// What is known of the rows before any is read.
pub struct KnownSize {
    /// n, and the option that gave it.
    n: Option<(usize, &'static str)>,
    pub k: usize,
    pub spin: usize,
}

impl SizeOptions {
    pub fn size(&self) -> CommandResult<KnownSize> {
        self.size_with_default(1)
    }

    pub fn has_spin(&self) -> bool {
        self.spin.is_some()
    }

    pub fn size_with_default(&self, k: usize) -> CommandResult<KnownSize> {
        let k = self.colours.unwrap_or(k);
        Perm::identity(0, k)?;
        let spin = self.spin.unwrap_or(1).rem_euclid(k as i128) as usize;
        let mut size = KnownSize { n: None, k, spin };
        if self.n.as_ref().is_some_and(|sizes| sizes.start() != sizes.end()) {
            refuse!("-n must be one number: only `touton count` takes a range");
        }
        size.agree(self.n.as_ref().map(|sizes| *sizes.end()), "-n")?;
        Ok(size)
    }
}

impl KnownSize {
    /// For a command that has no colours.
    pub fn plain(n: Option<usize>) -> CommandResult<Self> {
        SizeOptions { n: n.map(|n| n..=n), colours: None, spin: None }.size()
    }

    /// Takes n from one more option, if that gives any.
    pub fn agree(&mut self, n: Option<usize>, option: &'static str) -> CommandResult<()> {
        let Some(n) = n else { return Ok(()) };
        // This refuses an n or a k that is past its limit.
        Perm::identity(n, self.k)?;
        match *self.n.get_or_insert((n, option)) {
            (known, _) if known == n => Ok(()),
            (known, source) => refuse!("{source} gives n={known}, but {option} gives n={n}"),
        }
    }

    pub fn known_n(&self) -> Option<usize> {
        self.n.map(|(n, _)| n)
    }

    pub fn n(&self) -> CommandResult<usize> {
        self.known_n().ok_or_else(|| failure!("the number of elements is missing: give -n N"))
    }

    /// Refuses a row whose length is not the n that the options give.
    pub fn admit(&self, len: usize) -> CommandResult<()> {
        match self.n {
            Some((n, source)) if n != len => {
                refuse!("the permutation has length {len}, but {source} gives n={n}")
            }
            _ => Ok(()),
        }
    }

    /// Reads the value of `--start`, which gives n.
    pub fn start(&mut self, text: Option<&str>, parser: &Parser) -> CommandResult<Option<Perm>> {
        let Some(text) = text else { return Ok(None) };
        let row = parser.parse(text).map_err(|error| Failure::from(error).within("--start"))?;
        self.agree(Some(row.n()), "--start")?;
        Ok(Some(row.to_perm()?))
    }
}
