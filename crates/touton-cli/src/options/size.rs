//! n, k, the spin and the first row, from all the options that bear on them.

use std::ops::RangeInclusive;

use touton::Perm;

use super::values::whole;
use crate::outcome::{CommandResult, failure, refuse};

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
    pub spin: Option<i128>,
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
    /// `k` is the number of colours if none is given.
    pub fn size(&self, k: usize) -> CommandResult<KnownSize> {
        let k = self.colours.unwrap_or(k);
        Perm::identity(0, k)?;
        let spin = self.spin.unwrap_or(1).rem_euclid(k as i128) as usize;
        let mut size = KnownSize { n: None, k, spin };
        if self.n.as_ref().is_some_and(|sizes| sizes.start() != sizes.end()) {
            refuse!("-n must be one number: only `touton count` takes a range");
        }
        self.n.iter().try_for_each(|sizes| size.agree(*sizes.end(), "-n"))?;
        Ok(size)
    }
}

impl KnownSize {
    /// For a command that has no colours.
    pub fn plain(n: Option<usize>) -> CommandResult<Self> {
        SizeOptions { n: n.map(|n| n..=n), colours: None, spin: None }.size(1)
    }

    /// Takes n from one more option.
    pub fn agree(&mut self, n: usize, option: &'static str) -> CommandResult<()> {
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
}
