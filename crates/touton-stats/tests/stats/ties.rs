//! What ties, and what must not.

use touton_stats::Alternative::{Greater, Less};
use touton_stats::Correlation::Pearson;
use touton_stats::{Test, ZeroMethod};

use crate::naive::Tested;

#[track_caller]
fn assert_p(outcome: Tested, count: u32, size: u32) {
    assert_eq!(outcome.unwrap().pvalue(), f64::from(count) / f64::from(size));
}

#[test]
fn sums_that_tie_on_paper_tie() {
    let (less, greater) = (Test::new().alternative(Less), Test::new().alternative(Greater));
    let before = [79.8, 74.1, 78.2, 78.1, 70.9, 77.2, 71.1, 75.2];
    let after = [80.0, 73.4, 78.3, 77.7, 70.4, 77.1, 70.3, 74.8];
    let changes: Vec<f64> =
        before.iter().zip(after).map(|(before, after)| before - after).collect();
    assert_p(Test::new().paired(&before, &after), 14, 256);
    assert_p(Test::new().paired(&changes, &[0; 8]), 14, 256);
    assert_p(greater.two_sample(&[70.2 - 70.1], &[80.1 - 80.0]), 1, 1);
    assert_p(greater.tolerance(1e-16).mann_whitney(&[0.1 + 0.2 - 0.3, 0.5], &[0.0]), 2, 3);
    for test in [less, greater] {
        assert_p(test.two_sample(&[0.1_f32, 0.2], &[0.3_f32, 0.0]), 4, 6);
        assert_p(test.two_sample(&[0.1_f32, 0.2], &[0.3_f64, 0.0]), 4, 6);
        assert_p(test.two_sample(&[2_f64.ln(), 6_f64.ln()], &[3_f64.ln(), 4_f64.ln()]), 4, 6);
    }
}

#[test]
fn one_huge_value_does_not_make_the_others_tie() {
    let greater = Test::new().alternative(Greater);
    // The last outlier is not a round number, so its data is read as floats.
    for outlier in [1e7_f32, 3e7, 33_333_334.0] {
        let x = [outlier, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5];
        let y = [outlier, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        assert_p(Test::new().paired(&x, &y), 1, 64);
        assert_p(Test::new().wilcoxon(&x, &y, ZeroMethod::Wilcox), 1, 64);
        let (x, y) = ([outlier, 5.1, 5.2, 5.3, 5.4, 5.5], [4.1_f32, 4.2, 4.3, 4.4, 4.5, 4.6]);
        assert_p(greater.two_sample(&x, &y), 1, 924);
        assert_p(greater.samples(9).two_sample(&x, &y), 1, 10);
    }
    assert_p(Test::new().anova(&[[0.1_f32, 0.2], [0.3, 0.4], [0.5, 3e7]]), 1, 15);
    assert_p(greater.two_sample(&[1e15, 0.3], &[0.1, 0.2]), 1, 6);
    assert_p(greater.correlation(&[0.1, 0.2, 0.3, 1e9], &[0.1, 0.2, 0.3, 1e9], Pearson), 1, 24);
    assert_p(Test::new().anova(&[[1, 2], [3, 4], [5, 1_i64 << 60]]), 1, 15);
}

#[test]
fn integers_are_exact_at_any_size() {
    let greater = Test::new().alternative(Greater);
    for large in [1 << 52, u64::MAX] {
        assert_p(greater.paired(&[large, large, large, 1], &[0; 4]), 1, 16);
        assert_p(greater.two_sample(&[large], &[large - 1]), 1, 2);
        let outcome = greater.mann_whitney(&[large, large - 1], &[large - 2, large - 4]).unwrap();
        assert_eq!((outcome.pvalue(), outcome.estimate()), (1.0 / 6.0, Ok(2.5)));
    }
}

#[test]
fn small_differences_are_not_rounded_away() {
    let greater = Test::new().alternative(Greater);
    let times = [0.003, 0.004, 0.001, 0.002].map(|seconds| 1.7e9 + seconds);
    assert_p(greater.two_sample(&times[..2], &times[2..]), 1, 6);
    assert_p(greater.paired(&[1.0, 1e-13, 2e-13], &[0; 3]), 1, 8);
    assert_p(greater.mann_whitney(&[1.0, 3e-200], &[1e-200, 2e-300]), 1, 6);
}

#[test]
fn floats_with_two_levels_give_the_same_result_as_zeros_and_ones() {
    let groups = [[0, 0, 0, 1], [0, 1, 1, 1], [1, 1, 1, 1]];
    let floats = groups.map(|group| group.map(|level| f64::from(level + 1) / 3.0));
    let p_value = |outcome: Tested| outcome.unwrap().pvalue();
    assert_eq!(p_value(Test::new().anova(&floats)), p_value(Test::new().anova(&groups)));
}

#[test]
fn decimals_keep_their_ties_in_a_correlation_with_floats() {
    let changes = [7000.2 - 7000.1, 80.1 - 80.0, 9000.4 - 9000.3, 0.7];
    let roots = [2.0, 3.0, 5.0, 7.0].map(f64::sqrt);
    assert_p(Test::new().alternative(Greater).correlation(&changes, &roots, Pearson), 6, 24);
    assert_p(Test::new().alternative(Greater).correlation(&roots, &changes, Pearson), 6, 24);
}

#[test]
fn a_huge_f64_does_not_make_the_others_tie() {
    let (greater, roots) =
        (Test::new().alternative(Greater), [2.0, 3.0, 5.0, 6.0, 7.0].map(f64::sqrt));
    for outlier in [1e13, 1e16, 1e20 / 3.0] {
        let (x, y) = ([outlier, 5.1, 5.2, 5.3, 5.4, 5.5], [4.1, 4.2, 4.3, 4.4, 4.5, 4.6]);
        assert_p(greater.two_sample(&x, &y), 1, 924);
        assert_p(greater.paired_differences(&[&roots[..], &[outlier]].concat()), 1, 64);
    }
}

#[test]
fn equal_infinities_differ_by_zero_in_an_estimate() {
    let inf = f64::INFINITY;
    // The differences are 0, 1, 2, two of −∞ and four of ∞.
    let outcome = Test::new().mann_whitney(&[inf, 1.0, 2.0], &[inf, 0.0, -inf]).unwrap();
    assert_eq!(outcome.estimate(), Ok(2.0));
    let outcome =
        Test::new().wilcoxon_differences(&[inf, -inf, 1.0, 2.0, 3.0, 4.0], ZeroMethod::Wilcox);
    assert_eq!(outcome.unwrap().estimate(), Ok(2.5));
}
