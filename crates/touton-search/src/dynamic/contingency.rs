//! A smaller state graph for the counts of a linear score.
//!
//! Positions with equal table rows are interchangeable, and so are values with equal columns. A row's
//! sum then depends only on the contingency table of those classes, whose distribution is the same
//! whichever side is called the values. So equal columns are merged into one value with more copies,
//! and the table is transposed if its rows have fewer states than its columns.
//!
//! Take the permutations of 20 distinct ranks, scored by the sum of the first 10. The columns give 2²⁰
//! states. But there are only two kinds of row, so the transposed problem is a multiset with counts
//! 10 and 10, which has 11² states. Each of its rows stands for the same number of the original ones.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use touton_order::rules::{Draw, Rules};

use super::costs::EdgeCosts;

/// Distinct lines of a table, each with the number of times that it occurs.
type Classes = BTreeMap<Vec<i128>, usize>;

/// Rules and costs whose rows have the same sums in the same proportions, if that helps. The score
/// must be linear, with no forbidden cell.
pub(crate) fn reduced(rules: &Rules, costs: &EdgeCosts) -> Option<(Rules, EdgeCosts)> {
    let spare = rules.copies() - rules.width;
    let has_spare_repeats = spare > 0 && rules.counts.iter().any(|&count| count > 1);
    if rules.draw != Draw::AnyOrder
        || rules.colours > 1
        || rules.has_constraints()
        || has_spare_repeats
    {
        return None;
    }
    let elements: Vec<_> = (0..rules.counts.len()).filter(|&it| rules.counts[it] > 0).collect();
    // Rows that differ by a constant are equal for this purpose. Spare items go to rows of zeros.
    let (mut rows, mut prefix_sum) = (Classes::new(), costs.prefix_sum);
    for singles in (0..rules.width).map(|position| costs.singles(position)) {
        let base = singles[elements[0]];
        prefix_sum += base;
        *rows.entry(elements.iter().map(|&it| singles[it] - base).collect()).or_default() += 1;
    }
    if spare > 0 {
        *rows.entry(vec![0; elements.len()]).or_default() += spare;
    }
    let mut columns = Classes::new();
    for (at, &element) in elements.iter().enumerate() {
        *columns.entry(rows.keys().map(|row| row[at]).collect()).or_default() +=
            rules.counts[element];
    }

    let states = |classes: &Classes| match classes.len() {
        0..=256 => classes.values().map(|&count| (count + 1) as f64).product(),
        _ => f64::INFINITY,
    };
    // A column lists its cells in the order of the rows' classes, and a row must do the same.
    let by_column = |at: usize| columns.keys().map(|column| column[at]).collect();
    let row_cells: Vec<Vec<_>> = (0..rows.len()).map(by_column).collect();
    let (cells, positions, values) = match states(&rows) < states(&columns) {
        true => (Vec::from_iter(columns.keys()), &columns, &rows),
        false => (Vec::from_iter(&row_cells), &rows, &columns),
    };
    // The classes are sorted, which keeps the sums of each state's completions close together.
    let singles = cells.iter().zip(positions.values()).flat_map(|(it, &count)| it.repeat(count));
    let singles = singles.collect();
    let rules = Rules::new(Draw::AnyOrder, rules.copies(), 1, values.values().copied().collect());
    Some((rules, EdgeCosts { values: values.len(), prefix_sum, singles, ..EdgeCosts::default() }))
}
