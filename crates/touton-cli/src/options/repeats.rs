//! Rows in which a value stands more than once.

use std::collections::HashMap;

use touton::support::counted;
use touton_notation::Spelling;

use super::names::LabelOptions;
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
        let count = self.counts.as_ref().map(|it| it.len()).or(size.known_n());
        let (mut labels, option, mut labelled) = (names.labels(count)?, names.option(), None);
        match (&self.counts, &labels) {
            (Some(it), _) => {
                size.agree(it.iter().copied().fold(0, usize::saturating_add), "--counts")?
            }
            (None, Some(labels)) => size.agree(labels.len(), option)?,
            (None, None) => {}
        }
        let counts = match (&self.counts, &mut labels) {
            (Some(counts), Some(labels)) if labels.len() != counts.len() => {
                let (values, len) = (counted(counts.len(), "value", "values"), labels.len());
                refuse!(
                    "--counts has {values}, but {option} has {len}: give one label for each value"
                )
            }
            (Some(counts), _) => Multiplicities::Given(counts.to_vec()),
            _ if !self.distinct => Multiplicities::Once,
            (None, None) => Multiplicities::AsInFirstRow,
            (None, Some(labels)) => {
                let row = labelled.insert(merge_equal(labels));
                Multiplicities::Given(counts_of(row, labels.len()))
            }
        };
        Ok(Items { spelling: names.spelling_in(labels, size.k), counts, labelled })
    }
}

/// Keeps the first of each label, and gives the place among those of every one.
fn merge_equal(labels: &mut Vec<String>) -> Vec<usize> {
    let (all, mut places) = (std::mem::take(labels), HashMap::new());
    let place = |label| {
        *places.entry(label).or_insert_with_key(|label: &String| {
            labels.push(label.clone());
            labels.len() - 1
        })
    };
    all.into_iter().map(place).collect()
}

/// How often each of n values stands in a row.
pub fn counts_of(row: &[usize], n: usize) -> Vec<usize> {
    let mut counts = vec![0; n];
    row.iter().for_each(|&index| counts[index] += 1);
    counts
}
