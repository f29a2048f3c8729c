//! Errors, limits, progress, cancellation and threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use itertools::Itertools;
use touton_order::Rank;
use touton_stats::Correlation::{Kendall, Pearson, Spearman};
use touton_stats::{NanPolicy, StatsErrorKind, Strata, Test, TwoSided, ZeroMethod};

use crate::naive::Tested;

fn floats(len: usize) -> Vec<f64> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    (0..len).map(|_| rng.f64()).collect()
}

fn matrix(rows: usize) -> Vec<Vec<f64>> {
    floats(rows * rows).chunks(rows).map(<[f64]>::to_vec).collect()
}

/// One call of each method.
fn each_method(visit: impl Fn(&(dyn Fn(Test) -> Tested + Sync))) {
    let x = floats(120);
    let tied = x.iter().map(|x| (x * 5.0) as u8).collect_vec();
    visit(&|test| test.mann_whitney(&x[..50], &x[50..]));
    visit(&|test| test.wilcoxon(&x, &[0.4; 120], ZeroMethod::Wilcox));
    visit(&|test| test.two_sample(&x[..4], &x[4..]));
    visit(&|test| test.paired(&x[..30], &x[30..60]));
    visit(&|test| test.anova(&[&x[..5], &x[5..10], &x[10..15]]));
    visit(&|test| test.kruskal(&[&tied[..8], &tied[8..16], &tied[16..24]]));
    visit(&|test| test.jonckheere(&[&tied[..15], &tied[15..30], &tied[30..45]]));
    visit(&|test| test.friedman(&[&x[..40], &x[40..80], &x[80..]]));
    visit(&|test| test.correlation(&x[..60], &x[60..], Kendall));
    visit(&|test| test.correlation(&x[..10], &x[10..20], Spearman));
    visit(&|test| test.samples(10_000).correlation(&x[..60], &x[60..], Pearson));
    visit(&|test| test.two_sample_by(&x[..8], &x[8..16], |x, _| x.iter().product()));
}

#[test]
fn progress_rises_strictly_to_the_size() {
    each_method(|run| {
        let reports = Mutex::new(Vec::new());
        let report =
            |done: &Rank, all: &Rank| reports.lock().unwrap().push((done.clone(), all.clone()));
        let size = run(Test::new().progress(&report)).unwrap().size();
        let reports = reports.into_inner().unwrap();
        assert!(reports.is_sorted_by(|a, b| a.0 < b.0) && reports.iter().all(|it| it.1 == size));
        assert_eq!(reports.last(), Some(&(size.clone(), size)));
    });
}

#[test]
fn every_method_can_be_cancelled_once_it_has_started() {
    each_method(|run| {
        let flag = AtomicBool::new(false);
        let cancel = |_: &Rank, _: &Rank| flag.store(true, Ordering::Relaxed);
        let outcome = run(Test::new().progress(&cancel).cancel_on(&flag));
        assert_eq!(outcome.map_err(|error| error.kind()), Err(StatsErrorKind::Cancelled));
    });
}

#[test]
fn the_number_of_threads_does_not_matter() {
    let pools = [1, 3].map(|it| rayon::ThreadPoolBuilder::new().num_threads(it).build().unwrap());
    each_method(|run| {
        assert!(pools.iter().map(|pool| pool.install(|| run(Test::new()).unwrap())).all_equal())
    });
}

#[test]
fn a_nan_is_omitted_with_its_pair_block_or_label() {
    let (test, nan) = (Test::new().nan_policy(NanPolicy::Omit), f64::NAN);
    let (x, y) = ([1.0, nan, 4.0, 6.0, 3.0], [2.0, 9.0, 1.0, nan, 0.5]);
    let (paired_x, paired_y) = ([1.0, 4.0, 3.0], [2.0, 1.0, 0.5]);
    let (kept_x, kept_y) = ([1.0, 4.0, 6.0, 3.0], [2.0, 9.0, 1.0, 0.5]);
    assert_eq!(test.paired(&x, &y).unwrap(), test.paired(&paired_x, &paired_y).unwrap());
    assert_eq!(test.friedman(&[x, y]).unwrap(), test.friedman(&[paired_x, paired_y]).unwrap());
    assert_eq!(test.anova(&[x, y]).unwrap(), test.anova(&[kept_x, kept_y]).unwrap());
    let (all, kept) = (Strata::new(*b"aabab", *b"ababb"), Strata::new(*b"abab", *b"abab"));
    let expected = test.stratified_two_sample(&kept_x, &kept_y, &kept).unwrap();
    assert_eq!(test.stratified_two_sample(&x, &y, &all).unwrap(), expected);
}

#[test]
fn bad_data_and_options_are_refused() {
    let (test, infinite) = (Test::new(), [f64::INFINITY]);
    let omitting = test.nan_policy(NanPolicy::Omit);
    for (outcome, words) in [
        (test.two_sample(&[1], &[0; 0]), "`y` is empty"),
        (test.kruskal(&[&[1][..], &[]]), "`groups[1]` is empty"),
        (test.anova(&[[1, 2]]), "at least two groups"),
        (test.paired(&[f64::NAN], &[1]), "`x` has a NaN"),
        (omitting.mann_whitney(&[1], &[f64::NAN]), "`y` has no values left"),
        (test.two_sample(&infinite, &[1]), "`x` has an infinity"),
        (test.wilcoxon(&infinite, &infinite, ZeroMethod::Wilcox), "`x - y` has a NaN"),
        (test.friedman(&[&[1, 2][..], &[1, 2, 3]]), "have 2 and 3 values"),
        (test.correlation(&[1, 2], &[0.0, -0.0], Kendall), "`y` is constant"),
        (test.mantel(&[[1]], &[[1]]), "`a` is constant"),
        (test.mantel(&matrix(3), &[floats(36)]), "`b` must be square"),
        (test.mantel(&matrix(3), &matrix(4)), "same size"),
        (
            test.stratified_two_sample(&[1], &[2], &Strata::new("a".chars(), "ab".chars())),
            "2 labels",
        ),
        (test.tolerance(-1.0).paired(&[1], &[2]), "not negative"),
        (test.tolerance(f64::NAN).anova(&[[1], [2]]), "must be finite"),
        (test.samples(0).paired(&[1], &[2]), "at least 1"),
        (test.paired_by(&[1], &[2], |_, _| f64::NAN), "returned a NaN"),
        (test.two_sided(TwoSided::Distance).paired_by(&[1], &[2], |x, _| x[0]), "no known mean"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let (located, other) = (test.paired(&[1], &[2]).unwrap(), test.anova(&[[1], [2]]).unwrap());
    for level in [0.0, 1.0, 95.0, f64::NAN] {
        assert_eq!(located.confidence_interval(level).unwrap_err().kind(), StatsErrorKind::Option);
    }
    assert_eq!(other.estimate().unwrap_err().kind(), StatsErrorKind::Option);
}

#[test]
fn data_past_every_exact_method_is_refused() {
    let (test, x) = (Test::new(), floats(30_000));
    let tied = x.iter().map(|x| (x * 9.0) as u8).collect_vec();
    for len in [100, 10_000] {
        let (groups, tied) =
            (x.chunks(len).take(3).collect_vec(), tied.chunks(len).take(3).collect_vec());
        for outcome in [
            test.two_sample(groups[0], groups[1]),
            test.paired(groups[0], groups[1]),
            test.anova(&groups),
            test.kruskal(&tied),
            test.friedman(&x.chunks(len / 10).take(30).collect_vec()),
            test.correlation(groups[0], groups[1], Spearman),
            test.correlation(tied[0], tied[1], Kendall),
            test.mantel(&matrix(20), &matrix(20)),
            test.paired_by(groups[0], groups[1], |x, _| x[0]),
            test.max_memory(1000).mann_whitney(groups[0], groups[1]),
        ] {
            assert_eq!(outcome.unwrap_err().kind(), StatsErrorKind::OutOfReach);
        }
    }
}

/// The sizes that the manual states, on any number of threads. The outlier makes sums need 128 bits.
#[test]
fn the_stated_sizes_are_within_reach() {
    let x = floats(40_000);
    let mut integers = x.iter().map(|it| (it * 1e15) as u64).collect_vec();
    integers[0] = u64::MAX;
    let thirds = (0..5000).map(|at| f64::from(at * 37 % 100) / 3.0).collect_vec();
    let levels = (0..40).map(|at| at % 3).collect_vec();
    for threads in [2, 8] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let test = Test::new().only_within(0.0);
        let kind = |outcome: Tested| outcome.unwrap_err().kind();
        pool.install(|| {
            for outcome in [
                test.two_sample(&x[..29], &x[29..58]),
                test.two_sample(&x[..5], &x[5..505]),
                test.two_sample(&x[..3], &x[3..38_003]),
                test.two_sample(&integers[..28], &integers[28..56]),
                test.two_sample(&thirds[..2500], &thirds[2500..]),
                test.tolerance(1e-9).two_sample(&levels.repeat(50), &levels.repeat(50)),
                test.paired_differences(&x[..59]),
                test.paired_differences(&integers[..56]),
                test.anova(&[&x[..8], &x[8..16], &x[16..24]]),
                test.correlation(&x[..17], &x[17..34], Pearson),
                test.correlation(&x[..38], &levels[..38], Pearson),
                test.mantel(&matrix(15), &matrix(15)),
            ] {
                assert_eq!(kind(outcome), StatsErrorKind::TooSlow);
            }
            assert_eq!(
                kind(test.correlation(&x[..19], &x[19..38], Pearson)),
                StatsErrorKind::OutOfReach
            );
            assert_eq!(kind(test.mantel(&matrix(16), &matrix(16))), StatsErrorKind::OutOfReach);
        });
    }
}
