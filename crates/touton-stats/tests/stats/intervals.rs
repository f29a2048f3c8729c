//! Estimates and intervals against their definitions.

use itertools::Itertools;
use touton_stats::Alternative::{Greater, Less, TwoSided};
use touton_stats::{Interval, Outcome, Test, ZeroMethod};

use crate::naive::*;

const PERCENTS: [usize; 4] = [50, 80, 90, 95];

/// Checks the intervals of one test. `end_index` gives the place of the low end among the sorted
/// candidates, for a one-sided level of some 200ths, or `None` if it is infinite.
#[track_caller]
fn check_intervals(
    mut candidates: Vec<f64>,
    end_index: impl Fn(usize) -> Option<usize>,
    run: impl Fn(Test) -> Tested,
) {
    candidates.sort_by(f64::total_cmp);
    for (alternative, percent) in [TwoSided, Less, Greater].into_iter().cartesian_product(PERCENTS)
    {
        let index = end_index((100 - percent) * if alternative == TwoSided { 1 } else { 2 });
        let low =
            index.filter(|_| alternative != Less).map_or(f64::NEG_INFINITY, |it| candidates[it]);
        let from_top = |index: usize| candidates[candidates.len() - 1 - index];
        let high = index.filter(|_| alternative != Greater).map_or(f64::INFINITY, from_top);
        let outcome = run(Test::new().alternative(alternative)).unwrap();
        let found = outcome.confidence_interval(percent as f64 / 100.0).unwrap();
        let is_close = |a: f64, b: f64| a == b || (a - b).abs() < 1e-12;
        assert!(
            is_close(found.low, low) && is_close(found.high, high),
            "{found:?}, not {low} {high}"
        );
    }
}

/// Tenths, which use tables, or floats, which run the test at each shift.
fn data(seed: u64, len: usize) -> Vec<f64> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len)
        .map(|_| if seed.is_multiple_of(2) { f64::from(rng.i8(-9..20)) / 10.0 } else { rng.f64() })
        .collect()
}

fn means(values: &[f64], len: usize) -> Vec<f64> {
    values.iter().combinations(len).map(|it| it.into_iter().sum::<f64>() / len as f64).collect()
}

fn differences(x: &[f64], y: &[f64]) -> Vec<f64> {
    x.iter().cartesian_product(y).map(|(x, y)| x - y).collect()
}

#[test]
fn the_ends_for_means_are_order_statistics_of_subset_means() {
    for seed in 0..24 {
        let (m, n) = (1 + seed as usize % 7, 1 + seed as usize % 5);
        let (x, y) = (data(seed, m), data(seed + 100, n));
        let crossings =
            (1..=m.min(n)).flat_map(|k| differences(&means(&x, k), &means(&y, k))).collect_vec();
        let size = crossings.len() + 1;
        check_intervals(
            crossings,
            |alpha| (alpha * size / 200).checked_sub(1),
            |it| it.two_sample(&x, &y),
        );

        let crossings = (1..=m).flat_map(|k| means(&x, k)).collect_vec();
        let run = |test: Test| test.paired(&x, &vec![0; m]);
        check_intervals(crossings, |alpha| ((alpha << m) / 200).checked_sub(1), run);
    }
}

#[test]
fn an_interval_for_means_holds_the_shifts_that_its_test_keeps() {
    let tests = [Test::new(), Test::new().samples(999).seed(5)];
    for (test, seed, is_paired) in itertools::iproduct!(tests, 0..6, [false, true]) {
        let (x, y) =
            (data(seed, 9), data(seed + 100, if is_paired { 9 } else { 6 + 2 * seed as usize }));
        let run = |test: Test, shift: f64| {
            let x = x.iter().map(|x| x - shift).collect_vec();
            if is_paired { test.paired(&x, &y) } else { test.two_sample(&x, &y) }.unwrap()
        };
        let Interval { low, high } = run(test, 0.0).confidence_interval(0.9).unwrap();
        let is_kept = |alternative, shift| {
            run(test.alternative(alternative).tolerance(0.0), shift).pvalue() > 0.05
        };
        assert!(is_kept(Greater, low + 1e-7) && !is_kept(Greater, low - 1e-7));
        assert!(is_kept(Less, high - 1e-7) && !is_kept(Less, high + 1e-7));
    }
}

#[test]
fn the_ends_for_ranks_are_order_statistics_of_differences() {
    let check = |mut candidates: Vec<f64>, mut null: Vec<i64>, run: &dyn Fn(Test) -> Tested| {
        candidates.sort_by(f64::total_cmp);
        let median =
            (candidates[candidates.len() / 2] + candidates[(candidates.len() - 1) / 2]) / 2.0;
        assert!((run(Test::new()).unwrap().estimate().unwrap() - median).abs() < 1e-12);
        null.sort_unstable();
        let k = |alpha: usize| (null[alpha * null.len() / 200] - null[0]) as usize;
        check_intervals(candidates, |alpha| k(alpha).checked_sub(1), run);
    };
    for seed in 0..24 {
        let (m, n) = (1 + seed as usize % 9, 1 + seed as usize % 7);
        let (x, y) = (data(seed, m), data(seed + 100, n));
        let ranks = (1..=(m + n) as i64).collect_vec();
        check(differences(&x, &y), subset_sums(&ranks, m).collect(), &|test| {
            test.mann_whitney(&x, &y)
        });

        let walsh = [x.clone(), means(&x, 2)].concat();
        let null = (0..=m).flat_map(|picked| subset_sums(&ranks[..m], picked)).collect();
        check(walsh, null, &|test| test.wilcoxon(&x, &vec![0; m], ZeroMethod::Wilcox));
    }
}

#[test]
fn the_normal_approximation_is_close_to_the_exact_interval() {
    let (x, y) = (data(1, 60), data(3, 60));
    let intervals = |test: Test| {
        let test = test.samples(1);
        let interval = |it: Outcome| it.confidence_interval(0.95).unwrap();
        [test.mann_whitney(&x, &y), test.wilcoxon(&x, &y, ZeroMethod::Wilcox)]
            .map(|it| interval(it.unwrap()))
    };
    for (exact, normal) in
        intervals(Test::new()).into_iter().zip(intervals(Test::new().max_memory(0)))
    {
        assert!((exact.low - normal.low).abs() + (exact.high - normal.high).abs() < 2e-3);
    }
}
