//! Whole numbers disguised as computed floats. Every test must give what it gives for the whole
//! numbers, which `designs` checks against brute force, or else refuse if the disguise is unclear.

use fastrand::Rng;
use itertools::Itertools;
use touton_stats::Alternative::{Greater, Less};
use touton_stats::Correlation::{Kendall, Pearson, Spearman};
use touton_stats::{Number, StatsErrorKind, Strata, Test, TwoSided, Value, ZeroMethod};

use crate::naive::{Tested, signed_sums};

const LEN: usize = 12;

/// A positive multiple of k, as someone might compute it from a baseline.
type Disguise = fn(f64, f64) -> Value;

fn change(k: f64, base: f64) -> f64 {
    (base + k) / 10.0 - base / 10.0
}

fn narrow_change(k: f64, base: f64) -> f32 {
    ((base + k) / 10.0) as f32 - (base / 10.0) as f32
}

fn mean(tenths: [f64; 3]) -> f64 {
    tenths.iter().map(|it| it / 10.0).sum::<f64>() / 3.0
}

const CLEAR: [Disguise; 12] = [
    |k, base| change(k, base).value(),
    |k, base| (change(k, base) / 7.0).value(),
    |k, base| (change(k, base) * 0.453_592_37).value(),
    |k, base| (change(k, 1e7 + base) * 100.0).value(),
    |k, base| narrow_change(k, base).value(),
    |k, base| (f64::from(narrow_change(k, base)) / 3.0).value(),
    |k, _| f64::from((k / 10.0) as f32).value(),
    |k, _| (k as f32 / 255.0).value(),
    |k, _| (k * 5.0).to_radians().value(),
    |k, _| (k * 2_f64.powi(-30)).value(),
    |k, base| (mean([base + k, base - 2.0, base + 2.0]) - mean([base; 3])).value(),
    |k, base| ((base * k.exp2()).ln() - base.ln()).value(),
];

const UNCLEAR: [Disguise; 4] = [
    |k, base| (narrow_change(k, base) / 7.0).value(),
    |k, base| (narrow_change(k, base) * 2.54).value(),
    |k, base| narrow_change(k, base).to_string().parse::<f64>().unwrap().value(),
    |k, _| format!("{:.10}", k / 3.0).parse::<f64>().unwrap().value(),
];

/// Every test of `LEN` values. The second variable of a correlation is fixed.
fn every_test(test: Test, all: &[Value]) -> Vec<Tested> {
    let ((x, y), groups) = (all.split_at(6), all.chunks(4).collect_vec());
    let other = [3, 1, 4, 1, 5, 2, 2, 6, 5, 3, 5, 4];
    let square = |cells: &[Value]| {
        let mut cells = cells.iter().copied();
        let mut cell = |is_diagonal| if is_diagonal { 0.value() } else { cells.next().unwrap() };
        (0..4).map(|row| (0..4).map(|column| cell(row == column)).collect_vec()).collect_vec()
    };
    let (greater, strata) = (test.alternative(Greater), Strata::new(*b"aaabbb", *b"aabbbb"));
    let difference = |x: &[f64], y: &[f64]| (x.iter().sum::<f64>() - y.iter().sum::<f64>()) / 6.0;
    vec![
        test.two_sample(x, y),
        test.alternative(Less).two_sample(&all[..8], &all[8..]),
        test.two_sided(TwoSided::Distance).two_sample(&all[..5], &all[5..]),
        test.stratified_two_sample(x, y, &strata),
        test.mann_whitney(x, y),
        test.paired(x, y),
        test.paired_differences(all),
        test.wilcoxon(x, y, ZeroMethod::Pratt),
        test.wilcoxon_differences(all, ZeroMethod::Wilcox),
        test.anova(&groups),
        test.kruskal(&groups),
        test.jonckheere(&groups),
        test.friedman(&groups),
        test.correlation(&all[..11], &other[..11], Pearson),
        test.correlation(all, &other, Spearman),
        test.correlation(&other, all, Kendall),
        greater.mantel(&square(all), &square(&other.map(Number::value))),
        greater.two_sample_by(x, y, difference),
        greater.paired_by(x, y, difference),
    ]
}

/// Checks that no p-value is wrong, exact or sampled, and gives the number that were refused.
#[track_caller]
fn refusals(whole: &[i64], floats: &[Value]) -> usize {
    let (whole, mut refused) = (whole.iter().map(|it| it.value()).collect_vec(), 0);
    for test in [Test::new(), Test::new().samples(200).seed(1)] {
        let both = every_test(test, &whole).into_iter().zip(every_test(test, floats));
        for (at, (right, found)) in both.enumerate() {
            match (right.map(|it| it.pvalue()), found.map(|it| it.pvalue())) {
                (_, Err(error)) if error.kind() == StatsErrorKind::Doubt => refused += 1,
                (right, found) => assert_eq!(found, right, "test {at} of {floats:?}, {test:?}"),
            }
        }
    }
    refused
}

fn disguised(seed: u64, disguise: Disguise) -> (Vec<i64>, Vec<Value>) {
    let mut rng = Rng::with_seed(seed);
    let whole = (0..LEN).map(|_| rng.i64(-4..9)).collect_vec();
    let floats = whole.iter().map(|&k| disguise(k as f64, rng.i32(500..1400).into())).collect();
    (whole, floats)
}

#[test]
fn common_arithmetic_loses_no_ties() {
    for (seed, (at, disguise)) in (0..4).cartesian_product(CLEAR.into_iter().enumerate()) {
        let (whole, floats) = disguised(seed, disguise);
        assert_eq!(refusals(&whole, &floats), 0, "disguise {at}: {floats:?}");
    }
}

#[test]
fn unclear_ties_are_found_or_refused() {
    for (seed, disguise) in (0..4).cartesian_product(UNCLEAR) {
        let (whole, floats) = disguised(seed, disguise);
        refusals(&whole, &floats);
    }
}

#[test]
fn continuous_floats_are_answered_with_no_false_ties() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let whole = (0..LEN).map(|_| rng.i64(-1 << 40..1 << 41)).collect_vec();
        let unit = [1e-12 / 7.0, 1e-200 / 3.0, std::f64::consts::PI][seed as usize % 3];
        let floats = whole.iter().map(|&it| (it as f64 * unit).value()).collect_vec();
        assert_eq!(refusals(&whole, &floats), 0);
    }
}

#[test]
fn small_real_differences_are_kept_or_refused() {
    for (seed, step) in (0..4).cartesian_product([1e8, 1e10, 1e12]) {
        let mut rng = Rng::with_seed(seed);
        let whole =
            (0..LEN).map(|_| rng.i64(-2..5) * step as i64 + rng.i64(-999..999)).collect_vec();
        refusals(&whole, &whole.iter().map(|&it| (it as f64 / step / 7.0).value()).collect_vec());
    }
}

/// The product of two counts ties when the sum of their logs does, and logs lie on no grid.
#[test]
fn sums_of_logs_tie_as_products_do() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let counts = (0..11).map(|_| rng.u64(1..13)).collect_vec();
        let logs = counts.iter().map(|&it| (it as f64).ln()).collect_vec();
        let all = counts.iter().combinations(4).map(|it| it.into_iter().product()).collect_vec();
        let tail = |side: fn(&u64, &u64) -> bool| all.iter().filter(|it| side(it, &all[0])).count();
        let (less, greater, (x, y)) = (tail(u64::le), tail(u64::ge), logs.split_at(4));
        let tests = [Test::new().alternative(Less), Test::new().alternative(Greater), Test::new()];
        for (test, count) in tests.into_iter().zip([less, greater, 330.min(2 * less.min(greater))])
        {
            let (p, is_x) = (count as f64 / 330.0, (0..11).map(|at| at < 4).collect_vec());
            let sum = |x: &[f64], _: &[f64]| x.iter().sum();
            for outcome in [
                test.two_sample(x, y),
                test.two_sample_by(x, y, sum),
                test.correlation(&is_x, &logs, Pearson),
            ] {
                assert_eq!(outcome.unwrap().pvalue(), p, "{counts:?}");
            }
            let test = test.samples(300);
            let by_products =
                test.two_sample_by(&counts[..4], &counts[4..], |x, _| x.iter().product());
            assert_eq!(test.two_sample(x, y).unwrap().pvalue(), by_products.unwrap().pvalue());
        }
    }
}

#[test]
fn estimates_and_intervals_are_those_of_the_grid() {
    for seed in 0..6 {
        let (whole, floats) = disguised(seed, CLEAR[1]);
        let whole = whole.iter().map(|it| it.value()).collect_vec();
        for (right, found) in
            every_test(Test::new(), &whole).into_iter().zip(every_test(Test::new(), &floats))
        {
            let (right, found) = (right.unwrap(), found.unwrap());
            let Ok(ends) = right.confidence_interval(0.8) else { continue };
            let found_ends = found.confidence_interval(0.8).unwrap();
            let estimates = (right.estimate().unwrap(), found.estimate().unwrap());
            for (right, found) in
                [(ends.low, found_ends.low), (ends.high, found_ends.high), estimates]
            {
                assert!(found == right || (found * 70.0 - right).abs() < 1e-11, "{found}, {right}");
            }
            assert_eq!(
                (ends.low == 0.0, ends.high == 0.0),
                (found_ends.low == 0.0, found_ends.high == 0.0)
            );
        }
    }
}

#[test]
fn a_tolerance_is_the_error_of_each_value() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let tenths = (0..9).map(|_| rng.i64(1..40) * [-1, 1, 1][rng.usize(..3)]).collect_vec();
        let floats = tenths.iter().map(|&it| it as f64 / 10.0).collect_vec();
        let test = Test::new().alternative(Greater).tolerance(0.2);

        // Each exchange of two values may be wrong by four tenths.
        let sum = |places: &[usize]| {
            places.iter().map(|&at| tenths[at] + if at < 4 { 0 } else { 4 }).sum()
        };
        let sums: Vec<i64> = (0..9).combinations(4).map(|it| sum(&it)).collect();
        let p = sums.iter().filter(|&&it| it >= sums[0]).count() as f64 / 126.0;
        assert_eq!(test.two_sample(&floats[..4], &floats[4..]).unwrap().pvalue(), p);

        let lowered = tenths.iter().map(|it| it - 2).collect_vec();
        let count = signed_sums(&lowered).filter(|&it| it >= lowered.iter().sum()).count();
        assert_eq!(test.paired_differences(&floats).unwrap().pvalue(), count as f64 / 512.0);
    }
    // 1.0, 1.2 and 1.4 are a chain, and 1.7 is too far from it.
    let statistic = |test: Test| test.mann_whitney(&[1.4, 1.7], &[1.0, 1.2]).unwrap().statistic();
    assert_eq!([0.09, 0.1, 0.15].map(|it| statistic(Test::new().tolerance(it))), [4.0, 3.0, 2.0]);
    let ends = Test::new().tolerance(0.25).two_sample(&[4, 5, 6], &[1, 2, 3]).unwrap();
    assert_eq!(ends.confidence_interval(0.9).map(|it| (it.low, it.high)), Ok((0.5, 5.5)));
}

#[test]
fn a_tolerance_settles_every_doubt() {
    for seed in 0..4 {
        let (whole, floats) = disguised(seed, UNCLEAR[0]);
        let whole = whole.iter().map(|it| it.value()).collect_vec();
        let p_values = |test, all| {
            every_test(test, all).into_iter().map(|it| it.unwrap().pvalue()).collect_vec()
        };
        assert_eq!(p_values(Test::new().tolerance(2e-6), &floats), p_values(Test::new(), &whole));
        assert_eq!(p_values(Test::new().tolerance(0.0), &whole), p_values(Test::new(), &whole));
    }
}

#[test]
fn a_fill_value_hides_none_of_the_others() {
    for (seed, fill) in (0..4).cartesian_product([9.969_21e36, -1e300]) {
        let (mut whole, mut floats) = disguised(seed, |k, _| (k / 10.0).value());
        (whole[1], floats[1]) = (f64::signum(fill) as i64 * 1_000_000_000, fill.value());
        // The tests that have no room for both sizes may refuse.
        let both = every_test(Test::new(), &whole.iter().map(|it| it.value()).collect_vec());
        for (at, (right, found)) in
            both.into_iter().zip(every_test(Test::new(), &floats)).enumerate()
        {
            let may_refuse = [2, 13, 16, 17, 18].contains(&at);
            if !(may_refuse && found.is_err()) {
                assert_eq!(
                    found.unwrap().pvalue(),
                    right.unwrap().pvalue(),
                    "test {at} of {floats:?}"
                );
            }
        }
    }
}

#[test]
fn extreme_floats_give_a_p_value_or_an_error() {
    let extremes =
        [0.0, -0.0, 5e-324, 1e-310, 1e-17, 0.1, 1.0 / 3.0, 1.0, 9e15, 1e40, 1e308, f64::MAX];
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let kinds = rng.choose_multiple(extremes, 1 + seed as usize % 5);
        let factor = |rng: &mut Rng| [1.0, -1.0, 0.5, rng.f64()][rng.usize(..4)];
        let all = (0..LEN)
            .map(|_| (kinds[rng.usize(..kinds.len())] * factor(&mut rng)).value())
            .collect_vec();
        let test =
            [Test::new(), Test::new().tolerance(0.0), Test::new().samples(20).tolerance(1e30)];
        for outcome in every_test(test[seed as usize % 3], &all).into_iter().flatten() {
            assert!(outcome.pvalue() > 0.0 && outcome.pvalue() <= 1.0, "{all:?}");
            if let Ok(ends) = outcome.confidence_interval(0.8) {
                assert!(ends.low <= ends.high, "{all:?}");
            }
        }
    }
}
