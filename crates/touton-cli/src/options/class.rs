//! The constraints that keep some of the rows of lex order.

use touton::Pattern;
use touton::constraints::{ConstraintError, Constraints, Symmetry};
use touton_notation::{Spelling, excerpt, labels};

use super::values::whole;
use crate::advice::with_option_names;
use crate::outcome::{CommandResult, Failure, failure, refuse};

#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Constraints (by label, or else by number from 1)")]
pub struct PlaceOptions {
    /// Rows must start with X
    #[arg(long, value_name = "X")]
    first: Option<String>,
    /// Rows must end with X
    #[arg(long, value_name = "X")]
    last: Option<String>,
    /// A must come somewhere before B. This may be repeated
    #[arg(long, num_args = 2, value_names = ["A", "B"])]
    pub before: Vec<String>,
}

#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Classes")]
pub struct ClassOptions {
    /// Rows must contain none of these patterns, such as 231, 2[41]3 or [123]
    #[arg(long, value_name = "PATTERNS", value_delimiter = ',')]
    avoid: Vec<Pattern>,
    /// An entry must be greater than the next at just these positions, from 1
    #[arg(long, value_name = "I,J", value_parser = from_one)]
    descents: Option<Box<[usize]>>,
    /// Every cycle must have one of these lengths
    #[arg(long, value_name = "A,B", value_parser = from_one)]
    cycle_lengths: Option<Box<[usize]>>,
    /// No value may stay at its own position
    #[arg(long)]
    derangements: bool,
    /// Keep one row of each class under these symmetries
    #[arg(long, value_name = "SYMMETRIES", value_delimiter = ',')]
    up_to: Vec<Generator>,
    #[command(flatten)]
    places: PlaceOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Generator {
    Rotation,
    Reflection,
}

fn from_one(text: &str) -> Result<Box<[usize]>, &'static str> {
    let numbers = text.split_terminator(',').map(|it| whole(it.trim()).ok().filter(|&it| it > 0));
    numbers.collect::<Option<_>>().ok_or("expected whole numbers from 1 with commas, such as 2,4")
}

type Applied<'a> = CommandResult<Constraints<'a>>;

/// The rows that the constraints are about.
pub struct RowShape<'a> {
    pub width: usize,
    pub values: usize,
    pub spelling: &'a Spelling,
}

impl PlaceOptions {
    /// Positions, and the values that must stand there.
    pub fn fixed(&self, shape: &RowShape) -> CommandResult<Vec<(usize, usize)>> {
        let ends = [("--first", &self.first, 0), ("--last", &self.last, shape.width.max(1) - 1)];
        let given =
            ends.into_iter().filter_map(|(option, name, at)| Some((option, name.as_ref()?, at)));
        given
            .map(|(option, name, at)| Ok((at, shape.value(name).map_err(|it| it.within(option))?)))
            .collect()
    }

    /// Adds the constraints.
    pub fn apply<'a>(&self, rules: Constraints<'a>, shape: &RowShape) -> Applied<'a> {
        let rules =
            self.fixed(shape)?.into_iter().fold(rules, |it, (at, value)| it.fixed(at, value));
        let value = |name: &String| shape.value(name).map_err(|it| it.within("--before"));
        let mut pairs = self.before.as_chunks().0.iter();
        pairs.try_fold(rules, |rules, [a, b]| Ok(rules.before(value(a)?, value(b)?)))
    }
}

impl ClassOptions {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Adds the constraints. `home` has each value at its own position.
    pub fn apply<'a>(
        &self,
        rules: Constraints<'a>,
        shape: &RowShape,
        home: Vec<usize>,
    ) -> Applied<'a> {
        let mut rules = self.avoid.iter().cloned().fold(rules, Constraints::avoid);
        let width = shape.width;
        if let Some(positions) = &self.descents {
            if let Some(at) = positions.iter().find(|&&at| at >= width) {
                refuse!(
                    "--descents has {at}, but positions count from 1 and must be below {width}"
                );
            }
            rules = rules.descents(positions.iter().map(|at| at - 1));
        }
        rules = self.cycle_lengths.iter().cloned().fold(rules, Constraints::cycle_lengths);
        if self.derangements {
            rules = rules.differing_from(home);
        }
        rules = self.places.apply(rules, shape)?;
        let has = |generator| self.up_to.contains(&generator);
        let symmetry = Symmetry::of(has(Generator::Rotation), has(Generator::Reflection));
        Ok(symmetry.into_iter().fold(rules, Constraints::up_to))
    }
}

impl RowShape<'_> {
    /// The value that has this label, or else this number if no label is a number.
    fn value(&self, name: &str) -> CommandResult<usize> {
        let (name, labels) = (name.trim(), self.spelling.label_list().unwrap_or_default());
        let (shown, least) = (excerpt(name), usize::from(!self.spelling.is_zero_based()));
        let numbers = format!("a number from {least} to {}", (least + self.values).max(1) - 1);
        match (labels::find(name, labels), name.parse::<usize>()) {
            (Some(value), _) => Ok(value),
            _ if labels.iter().any(|it| it == name) => refuse!("the label {shown:?} is repeated"),
            _ if labels.iter().any(|it| it.parse::<f64>().is_ok_and(f64::is_finite)) => {
                refuse!("{shown:?} is not a label. The labels are numbers, so a number is a label")
            }
            (_, Ok(number)) if (least..least + self.values).contains(&number) => Ok(number - least),
            _ if labels.is_empty() => refuse!("{shown:?} is not {numbers}"),
            _ => refuse!("{shown:?} is not a label, or {numbers}"),
        }
    }

    /// The library numbers the values of a cycle from 0, so this names them as the user did.
    pub fn explain(&self, error: &ConstraintError) -> Failure {
        let Some(cycle) = error.cycle() else {
            return failure!("{}", with_option_names(&error.to_string()));
        };
        let name = |&value: &usize| excerpt(&self.spelling.text(&[value], self.values));
        let names = Vec::from_iter(cycle.iter().chain(cycle.first()).map(name));
        failure!("--before has a cycle: {}", names.join(" before "))
    }
}
