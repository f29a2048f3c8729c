//! Data that is too large for brute force, against closed forms and published values.

use touton_order::{Rank, support};
use touton_stats::Alternative::{Greater, Less};
use touton_stats::Correlation::{Kendall, Pearson};
use touton_stats::{Interval, Test, ZeroMethod};

use crate::naive::Tested;

#[track_caller]
fn assert_close(outcome: Tested, expected: f64) {
    let found = outcome.unwrap().pvalue();
    assert!((found / expected - 1.0).abs() < 1e-11, "{found}, not {expected}");
}

/// The ratio of two large counts, the first of which is not greater.
fn ratio(count: Rank, total: Rank) -> f64 {
    let leading = |count: Rank| {
        let digits = count.to_string();
        (format!("0.{digits}").parse::<f64>().unwrap(), digits.len() as i32)
    };
    let ((count, count_digits), (total, total_digits)) = (leading(count), leading(total));
    count / total * 10_f64.powi(count_digits - total_digits)
}

fn ones_and_zeros(ones: usize, len: usize) -> Vec<bool> {
    (0..len).map(|at| at < ones).collect()
}

#[test]
fn binary_data_gives_fishers_test_and_the_sign_test_past_the_range_of_floats() {
    let (greater, choose) = (Test::new().alternative(Greater), support::binomial);
    let (x, y) = (ones_and_zeros(650, 800), ones_and_zeros(200, 900));
    let tail = (650..=800).fold(Rank::ZERO, |sum, k| sum + choose(850, k) * choose(850, 800 - k));
    let fisher = ratio(tail, choose(1700, 800));
    assert!(fisher < 1e-100);
    assert_close(greater.two_sample(&x, &y), fisher);
    assert_close(
        greater.correlation(&ones_and_zeros(800, 1700), &[x, y].concat(), Pearson),
        fisher,
    );

    let signs = ones_and_zeros(1500, 2000).into_iter().map(|it| if it { 0.3 } else { -0.3 });
    let signs: Vec<_> = signs.collect();
    let from = |least| (least..=2000).fold(Rank::ZERO, |sum, k| sum + choose(2000, k));
    assert_close(
        greater.wilcoxon(&signs, &[0; 2000], ZeroMethod::Wilcox),
        ratio(from(1500), from(0)),
    );
    assert_close(
        Test::new().friedman(&[&signs[..], &[0.0; 2000]]),
        2.0 * ratio(from(1500), from(0)),
    );
    let all = Test::new().alternative(Less).paired(&[1; 2000], &[0; 2000]).unwrap();
    assert_eq!((all.pvalue(), all.size()), (1.0, from(0)));
}

#[test]
fn the_most_extreme_data_has_one_rearrangement_in_its_tail() {
    let greater = Test::new().alternative(Greater);
    let one_in = |counts: &[usize]| ratio(1_u8.into(), support::multinomial(counts));
    let mut rising: Vec<_> = (0..120).collect();
    assert_close(greater.mann_whitney(&rising[60..], &rising[..60]), one_in(&[60, 60]));
    assert_close(greater.correlation(&rising, &rising, Kendall), one_in(&[1; 120]));
    let tied: Vec<_> = (0..36).map(|at| at / 6).collect();
    assert_close(greater.jonckheere(&[&tied[..12], &tied[12..24], &tied[24..]]), one_in(&[12; 3]));
    assert_close(
        greater.kruskal(&[&tied[..12], &tied[12..24], &tied[24..]]),
        6.0 * one_in(&[12; 3]),
    );
    // One exchange of neighbours adds the 119 orders with one inversion.
    let sorted = rising.clone();
    rising.swap(0, 1);
    assert_close(greater.correlation(&sorted, &rising, Kendall), 120.0 * one_in(&[1; 120]));
}

#[test]
fn zero_differences_cost_nothing() {
    let mut rng = fastrand::Rng::with_seed(0);
    let x: Vec<_> = (0..100_000).map(|at| if at < 10 { rng.f64() } else { 0.0 }).collect();
    assert_close(Test::new().paired(&x, &vec![0; x.len()]), 2.0 / 1024.0);
}

/// The p-values and intervals are those of R's coin and exactRankTests, or of exact integer counts.
#[test]
#[expect(clippy::approx_constant, reason = "3.14 is a measurement")]
fn classical_data_gives_its_reference_values() {
    // Darwin's Zea mays, in eighths of an inch, from Fisher's The Design of Experiments.
    let darwin = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48];
    let outcome = Test::new().paired(&darwin, &[0; 15]).unwrap();
    assert_eq!(outcome.pvalue(), 1726.0 / 32768.0);
    assert_eq!(outcome.confidence_interval(0.95), Ok(Interval { low: -1.0 / 6.0, high: 41.0 }));

    // Hamilton depression scores, from Hollander and Wolfe, Nonparametric Statistical Methods.
    let after = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29];
    let before = [1.83, 0.5, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.3];
    let outcome = Test::new().wilcoxon(&after, &before, ZeroMethod::Wilcox).unwrap();
    assert_eq!(outcome.pvalue(), 0.0390625);
    assert_eq!(outcome.confidence_interval(0.95), Ok(Interval { low: -0.786, high: -0.01 }));

    // Hundal's counts of pieces, from the same book.
    let pieces = [[40, 35, 38, 43, 44, 41], [38, 40, 47, 44, 40, 42], [48, 40, 45, 43, 46, 44]];
    assert_close(Test::new().kruskal(&pieces), 0.11139910509658409);
    assert_close(Test::new().alternative(Greater).jonckheere(&pieces), 0.020966486827831365);
}
