//! The listing that a command is about.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use touton::catalog::{AnyListing, OrderName, Recipe};
use touton_notation::{Parsed, Parser, Spelling};

use super::{
    KnownSize, LabelOptions, Multiplicities, NotationOption, RepeatOptions, SizeOptions, counts_of,
    whole,
};
use crate::outcome::{CommandResult, refuse};

#[derive(clap::Args)]
#[command(mut_arg("colours", |colours| {
    colours.help("The number of colours, where 2 means signed [default: 1, or 2 for twisted]")
}))]
pub struct OrderOptions {
    /// The order
    #[arg(ignore_case = true, value_parser = order_names())]
    order: OrderName,
    #[command(flatten)]
    colours: SizeOptions,
    /// Make the same moves from this first row, whose length sets N
    #[arg(long, value_name = "PERM")]
    start: Option<String>,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    repeats: RepeatOptions,
    /// Choose R of the N values: in order with lex, unordered with combinations
    #[arg(long, value_name = "R", value_parser = whole, help_heading = "Repeats and choices")]
    choose: Option<usize>,
}

fn order_names() -> impl TypedValueParser<Value = OrderName> {
    let value = |name: &OrderName| {
        PossibleValue::new(name.as_str()).help(name.summary()).aliases(name.aliases())
    };
    PossibleValuesParser::new(OrderName::ALL.iter().map(value))
        .try_map(|text| text.parse::<OrderName>())
}

/// A listing whose size may be still to come, from the first row that is read.
pub struct ListingRequest {
    pub name: OrderName,
    pub size: KnownSize,
    pub spelling: Spelling,
    pub parser: Parser,
    counts: Multiplicities,
    is_choice: bool,
    /// All the settings but n and the counts.
    recipe: Recipe,
}

impl OrderOptions {
    pub fn request(&self, names: &LabelOptions) -> CommandResult<ListingRequest> {
        let mut size = self.colours.size_with_default(self.order.default_k())?;
        let items = self.repeats.items(names, &mut size)?;
        let mut recipe = Recipe::new(self.order).k(size.k);
        if self.colours.has_spin() {
            recipe = recipe.spin(size.spin);
        }
        if let Some(r) = self.choose {
            recipe = recipe.choose(r);
        }
        let has_repeats = !matches!(items.counts, Multiplicities::Once);
        // Settings that do not go together are refused now, and not when the first row is read.
        let smallest = if has_repeats { recipe.clone().counts(&[]) } else { recipe.clone().n(0) };
        let empty = touton::Perm::identity(0, size.k)?;
        match self.start {
            Some(_) => smallest.start(&empty).listing()?,
            None => smallest.listing()?,
        };
        let start_parser = self.notation.parser(&size, &items.spelling);
        if let Some(start) = size.start(self.start.as_deref(), &start_parser)? {
            recipe = recipe.start(&start);
        }
        let parser = match self.choose {
            Some(r) => self.notation.settle(Parser::values(size.n()?, r), &items.spelling),
            None => items.parser(&size, &self.notation),
        };
        let (spelling, counts) = (items.spelling, items.counts);
        let is_choice = self.choose.is_some();
        Ok(ListingRequest { name: self.order, size, spelling, parser, counts, is_choice, recipe })
    }
}

impl ListingRequest {
    /// The listing of the size that the options give.
    pub fn listing(&self) -> CommandResult<AnyListing> {
        let recipe = match &self.counts {
            Multiplicities::Once => self.recipe.clone().n(self.size.n()?),
            Multiplicities::Given(counts) => self.recipe.clone().counts(counts),
            Multiplicities::AsInFirstRow => {
                refuse!("--distinct needs --labels here: for numbers, give --counts")
            }
        };
        Ok(recipe.listing()?)
    }

    /// The listing that this should be a row of.
    pub fn listing_of(&self, row: &Parsed) -> CommandResult<AnyListing> {
        if self.is_choice {
            return self.listing();
        }
        self.size.admit(row.entries().len())?;
        let recipe = match &self.counts {
            Multiplicities::Once => self.recipe.clone().n(row.n()),
            Multiplicities::Given(counts) => self.recipe.clone().counts(counts),
            Multiplicities::AsInFirstRow => self.recipe.clone().counts(&counts_of(row)),
        };
        Ok(recipe.listing()?)
    }

    /// Refuses `--moves` for a listing that has none.
    pub fn check_has_moves(&self) -> CommandResult<()> {
        let is_permutations = matches!(self.counts, Multiplicities::Once) && !self.is_choice;
        if is_permutations || matches!(self.name, OrderName::CoolLex | OrderName::Flip) {
            return Ok(());
        }
        Err(touton::catalog::CatalogError::NoMoves.into())
    }
}
