//! The listing that a command is about, and the form in which its rows are asked for.

use std::iter::repeat_n;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use touton::catalog::{AnyListing, CatalogError, OrderName, Recipe};
use touton::constraints::{ConstraintError, Constraints, Limits};
use touton::{Listing, Rank};
use touton_notation::{Parsed, Parser, Spelling};

use super::class::{ClassOptions, RowShape};
use super::names::LabelOptions;
use super::reading::NotationOption;
use super::repeats::{Items, Multiplicities, RepeatOptions, counts_of};
use super::size::{KnownSize, SizeOptions};
use super::values::{MemoryLimit, whole};
use crate::outcome::{CommandResult, Failure, refuse};
use crate::output::{OutputFormat, Printer, ProgressMeter, Sink};

#[derive(clap::Args)]
#[command(mut_arg("colours", |colours| {
    colours.help("The number of colours, where 2 means signed [default: 1, or 2 for twisted]")
}))]
pub struct OrderOptions {
    /// The order
    #[arg(ignore_case = true, value_parser = order_names())]
    order: OrderName,
    /// Make the same moves from this first row, whose length sets N
    #[arg(long, value_name = "PERM")]
    start: Option<String>,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    pub rows: RowOptions,
}

/// Which rows there are, whatever their order.
#[derive(Clone, clap::Args)]
pub struct RowOptions {
    #[command(flatten)]
    pub size: SizeOptions,
    #[command(flatten)]
    pub memory: MemoryLimit,
    #[command(flatten)]
    repeats: RepeatOptions,
    /// Choose R of the items: in order with lex, unordered with combinations
    #[arg(long, value_name = "R", value_parser = whole, help_heading = "Repeats and choices")]
    choose: Option<usize>,
    #[command(flatten)]
    class: ClassOptions,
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
    labelled: Option<Vec<usize>>,
    rows: RowOptions,
    /// All the settings but n and the counts.
    recipe: Recipe,
}

impl OrderOptions {
    pub fn request(&self, names: &LabelOptions) -> CommandResult<ListingRequest> {
        self.rows.request(Some(self), &self.notation, names)
    }
}

impl RowOptions {
    /// The rows in some order, which may start elsewhere than usual. A command that brings its own
    /// moves has no order, and `--spin` is then a setting of those.
    pub fn request(
        &self,
        ordered: Option<&OrderOptions>,
        notation: &NotationOption,
        names: &LabelOptions,
    ) -> CommandResult<ListingRequest> {
        let (order, start) = (ordered.map(|it| it.order), ordered.and_then(|it| it.start.as_ref()));
        let mut size = self.size.size(order.map_or(1, OrderName::default_k))?;
        let Items { spelling, counts, labelled } = self.repeats.items(names, &mut size)?;
        let has_repeats = !matches!(counts, Multiplicities::Once);
        let can_have_colours = !has_repeats && self.choose.is_none();
        let usual =
            if size.k > 1 && can_have_colours { OrderName::MinFlip } else { OrderName::Lex };
        let name = order.unwrap_or(usual);
        let mut recipe = Recipe::new(name).k(size.k);
        if self.size.spin.is_some() && (order.is_some() || !can_have_colours) {
            recipe = recipe.spin(size.spin);
        }
        recipe = self.choose.into_iter().fold(recipe, Recipe::choose);
        // Settings that do not go together are refused now, and not when the first row is read.
        let smallest = if has_repeats { recipe.clone().counts(&[]) } else { recipe.clone().n(0) };
        let empty = touton::Perm::identity(0, size.k)?;
        start.iter().fold(smallest, |it, _| it.start(&empty)).listing()?;
        if !self.class.is_empty() && (name != OrderName::Lex || size.k > 1 || start.is_some()) {
            refuse!("constraints need the order lex, with no colours and no --start");
        }
        if let Some(text) = start {
            let row = notation.parser(&size, &spelling).parse(text);
            let row = row.map_err(|error| Failure::from(error).within("--start"))?;
            size.agree(row.n(), "--start")?;
            recipe = recipe.start(&row.to_perm()?);
        }
        let values = |n, width| notation.settle(Parser::values(n, width), &spelling);
        let parser = match (&counts, self.choose) {
            (Multiplicities::Given(counts), r) => values(counts.len(), r.unwrap_or(size.n()?)),
            (_, Some(r)) => values(size.n()?, r),
            (Multiplicities::Once, None) => notation.parser(&size, &spelling),
            (Multiplicities::AsInFirstRow, None) => {
                notation.settle(Parser::any_values(), &spelling)
            }
        };
        let rows = self.clone();
        Ok(ListingRequest { name, size, spelling, parser, counts, labelled, rows, recipe })
    }
}

impl ListingRequest {
    /// The listing of the size that the options give.
    pub fn listing(&self) -> CommandResult<AnyListing> {
        self.listing_of(None)
    }

    /// The listing that a row should belong to, if there is one.
    pub fn listing_of(&self, row: Option<&Parsed>) -> CommandResult<AnyListing> {
        let all = self.unconstrained(row.filter(|_| self.rows.choose.is_none()))?;
        Ok(self.constrain(&all, |rules| rules.listing())?.map_or(all, AnyListing::constrained))
    }

    /// The listing, and the row of it that `--start` gives.
    pub fn listing_and_start(
        &self,
        start: Option<&str>,
    ) -> CommandResult<(AnyListing, Option<Vec<usize>>)> {
        let Some(text) = start else { return Ok((self.listing()?, None)) };
        let read = || -> CommandResult<_> {
            let row = self.parser.parse(text)?;
            let listing = self.listing_of(Some(&row))?;
            listing.rank(row.entries())?;
            Ok((listing, Some(row.entries().into())))
        };
        read().map_err(|fault| fault.within("--start"))
    }

    /// The number of rows, which needs less memory than their listing.
    pub fn count(&self) -> CommandResult<Rank> {
        let all = self.unconstrained(None)?;
        Ok(self.constrain(&all, |rules| rules.count())?.unwrap_or_else(|| all.count()))
    }

    /// Refuses constraints that name a value or a position which the rows lack.
    pub fn check_constraints(&self) -> CommandResult<()> {
        self.constrain(&self.unconstrained(None)?, |_| Ok(())).map(drop)
    }

    fn unconstrained(&self, row: Option<&Parsed>) -> CommandResult<AnyListing> {
        row.map_or(Ok(()), |row| self.size.admit(row.entries().len()))?;
        let recipe = self.recipe.clone();
        let recipe = match (&self.counts, row) {
            (Multiplicities::Once, Some(row)) => recipe.n(row.n()),
            (Multiplicities::Once, None) => recipe.n(self.size.n()?),
            (Multiplicities::Given(counts), _) => recipe.counts(counts),
            (Multiplicities::AsInFirstRow, Some(row)) => {
                recipe.counts(&counts_of(row.entries(), row.n()))
            }
            (Multiplicities::AsInFirstRow, None) => {
                refuse!("--distinct needs --labels here: for numbers, give --counts")
            }
        };
        Ok(recipe.listing_within(Limits::from(self.rows.memory.bytes))?)
    }

    /// What `finish` makes of the constraints, if there are any.
    fn constrain<T>(
        &self,
        all: &AnyListing,
        finish: fn(Constraints) -> Result<T, ConstraintError>,
    ) -> CommandResult<Option<T>> {
        if self.rows.class.is_empty() {
            return Ok(None);
        }
        let shape =
            RowShape { width: all.width(), values: all.value_count(), spelling: &self.spelling };
        let counts = match &self.counts {
            Multiplicities::Given(counts) => counts.clone(),
            _ => all.describe().rules.counts,
        };
        let sorted =
            counts.into_iter().enumerate().flat_map(|(value, count)| repeat_n(value, count));
        let home = self.labelled.clone().unwrap_or_else(|| sorted.collect());
        ProgressMeter::watch(self.rows.memory.bytes.into(), |limits, _| {
            let rules = self.rows.class.apply(Constraints::on(all).limits(limits), &shape, home)?;
            finish(rules).map(Some).map_err(|error| shape.explain(&error))
        })
    }

    fn is_of_permutations(&self) -> bool {
        matches!(self.counts, Multiplicities::Once) && self.rows.choose.is_none()
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// How to write each row
    #[arg(long, default_value = "text")]
    format: OutputFormat,
    /// Leave out the header of csv
    #[arg(long)]
    no_header: bool,
    /// Add each row's rank
    #[arg(long)]
    ranks: bool,
    /// Add the move that led to each row
    #[arg(long)]
    moves: bool,
    #[command(flatten)]
    pub names: LabelOptions,
}

impl OutputOptions {
    /// The listing that is asked for, and the printer of its rows.
    pub fn request_and_printer<'a>(
        &self,
        order: &OrderOptions,
        sink: &'a mut Sink,
    ) -> CommandResult<(ListingRequest, Printer<'a>)> {
        let request = order.request(&self.names)?;
        let is_order = request.is_of_permutations() && request.rows.class.is_empty();
        if self.moves && !is_order && !matches!(request.name, OrderName::CoolLex | OrderName::Flip)
        {
            return Err(CatalogError::NoMoves.into());
        }
        self.printer(&request, sink).map(|printer| (request, printer))
    }

    pub fn printer<'a>(
        &self,
        rows: &ListingRequest,
        sink: &'a mut Sink,
    ) -> CommandResult<Printer<'a>> {
        let Self { format, ranks, moves, .. } = *self;
        let spelling = &rows.spelling;
        if format == OutputFormat::Bytes && (ranks || moves || spelling.label_list().is_some()) {
            refuse!("--format bytes has no room for ranks, moves or labels: use csv or jsonl");
        }
        if format == OutputFormat::Cycles && (spelling.k() > 1 || !rows.is_of_permutations()) {
            refuse!(
                "--format cycles needs permutations, with no colours, no repeats and no choices"
            );
        }
        let has_signs =
            spelling.k() == 2 && matches!(format, OutputFormat::Text | OutputFormat::Csv);
        if has_signs && spelling.is_zero_based() {
            refuse!("0 has no sign, so with k=2 --zero-based needs --format jsonl or bytes");
        }
        sink.announce(format.content())?;
        Ok(Printer::new(format, spelling, sink).showing(!self.no_header, ranks, moves))
    }
}
