//! Rows in which a value stands more than once.

use std::collections::HashMap;

use touton_notation::{Parsed, Parser, Spelling};

use super::names::{LabelOptions, Labels};
use super::reading::NotationOption;
use super::size::KnownSize;
use super::values::whole;
use crate::outcome::{CommandResult, refuse};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Repeats and choices")]
#[group(multiple = false)]
pub struct RepeatOptions {
    /// The number of copies of each value: 2,1,1 is two 1s, a 2 and a 3
    #[arg(long, value_name = "A,B,C", value_parser = counts)]
    counts: Option<Box<[usize]>>,
    /// Treat equal labels as one value. Without labels, take the counts from the first row that is read
    #[arg(long)]
    distinct: bool,
}

fn counts(text: &str) -> Result<Box<[usize]>, &'static str> {
    let counts = text.split(',').map(|count| whole(count.trim()));
    if text.is_empty() { Ok(Box::default()) } else { counts.collect() }
}

/// What a row is made of.
pub struct Items {
    pub spelling: Spelling,
    pub counts: Multiplicities,
    /// The value of each label in turn, if equal labels were merged.
    pub labelled: Option<Vec<usize>>,
}

/// How often each value stands in a row.
pub enum Multiplicities {
    Once,
    Given(Vec<usize>),
    AsInFirstRow,
}

impl RepeatOptions {
    /// The counts and the labels. They give n, so they must agree with the size.
    pub fn items(&self, names: &LabelOptions, size: &mut KnownSize) -> CommandResult<Items> {
        let items = |spelling, counts| Ok(Items { spelling, counts, labelled: None });
        if self.counts.is_none() && !self.distinct {
            return items(names.spelling(size)?, Multiplicities::Once);
        }
        let count = self.counts.as_ref().map(|it| it.len()).or(size.known_n());
        let (k, labels) = (size.k, names.labels(count)?);
        let Some(counts) = &self.counts else {
            let Some(labels) = labels else {
                return items(names.numbers(k), Multiplicities::AsInFirstRow);
            };
            size.agree(Some(labels.list.len()), labels.option)?;
            return Ok(merge_equal(labels.list, k));
        };
        size.agree(Some(counts.iter().copied().fold(0, usize::saturating_add)), "--counts")?;
        let spelling = match labels {
            None => names.numbers(k),
            Some(labels) if labels.list.len() == counts.len() => labels.spelling(k),
            Some(Labels { list, option }) => refuse!(
                "--counts has {}, but {option} has {}: give one label for each value",
                touton::support::counted(counts.len(), "value", "values"),
                list.len()
            ),
        };
        items(spelling, Multiplicities::Given(counts.to_vec()))
    }
}

/// Numbers the different labels as they first appear.
fn merge_equal(labels: Vec<String>, k: usize) -> Items {
    let (mut different, mut counts, mut values) = (Vec::new(), Vec::new(), Vec::new());
    let mut indices = HashMap::new();
    for label in labels {
        let index = *indices.entry(label).or_insert_with_key(|label| {
            different.push(label.clone());
            counts.push(0);
            counts.len() - 1
        });
        counts[index] += 1;
        values.push(index);
    }
    let (spelling, counts) = (Spelling::labels(k, different), Multiplicities::Given(counts));
    Items { spelling, counts, labelled: Some(values) }
}

impl Items {
    pub fn parser(&self, size: &KnownSize, notation: &NotationOption) -> Parser {
        let parser = match &self.counts {
            Multiplicities::Once => return notation.parser(size, &self.spelling),
            Multiplicities::Given(counts) => Parser::values(counts.len(), counts.iter().sum()),
            Multiplicities::AsInFirstRow => Parser::any_values(),
        };
        notation.settle(parser, &self.spelling)
    }
}

/// How often each value stands in a row that was read.
pub fn counts_of(row: &Parsed) -> Vec<usize> {
    let mut counts = vec![0; row.n()];
    row.entries().iter().for_each(|&index| counts[index] += 1);
    counts
}
