//! The tests against counts of every rearrangement in whole numbers, where ties are exact.

use fastrand::Rng;
use itertools::Itertools;
use touton_search::stats::Alternative::{Greater, Less, TwoSided};
use touton_search::stats::Correlation::{Kendall, Pearson, Spearman};
use touton_search::stats::{Data, Method, Outcome, StatsError, Test};

use crate::on_threads;

type Tested = Result<Outcome, StatsError>;

/// Checks a test, exact and sampled, against the sums of all the rearrangements, the given one first.
#[track_caller]
fn check(sums: impl Iterator<Item = i64>, run: impl Fn(Test) -> Tested) {
    let sums = sums.collect_vec();
    let share = |keep: fn(&i64, &i64) -> bool| {
        sums.iter().filter(|sum| keep(sum, &sums[0])).count() as f64 / sums.len() as f64
    };
    let (less, greater) = (share(i64::le), share(i64::ge));
    for (alternative, p) in [(Less, less), (Greater, greater), (TwoSided, 2.0 * less.min(greater))]
    {
        let exact = run(Test { alternative, ..Test::default() }).unwrap();
        assert_eq!((exact.p_value, exact.size, exact.exact), (p.min(1.0), sums.len().into(), true));
    }
    for (alternative, p) in [(Less, less), (Greater, greater)] {
        let method = Method::Sampled { samples: 4000, seed: sums.len() as u64 };
        let sampled = run(Test { alternative, method, ..Test::default() }).unwrap();
        let five_deviations = 5.0 * (p * (1.0 - p) / 4000.0).sqrt() + 1e-3;
        assert!((sampled.p_value - p).abs() < five_deviations, "{sampled:?}, not {p}");
        assert_eq!((sampled.size, sampled.exact), (4000_u32.into(), false));
    }
}

/// Calls `trial` with a way to make digits, and a way to write them as a user's data: as they are,
/// as tenths, after a large offset, and at both ends of the range of `f64`.
fn trials(trial: impl Fn(&mut Rng, &dyn Fn(&[i64]) -> Vec<f64>)) {
    let spellings =
        ["#", "0.#", "1000000.#", "1000000000000.#", "1000000000000#", "#e307", "#e-300"];
    for (seed, spelling) in (0..35).zip(spellings.into_iter().cycle()) {
        let spell = |digit: &i64| spelling.replace('#', &digit.to_string()).parse().unwrap();
        trial(&mut Rng::with_seed(seed), &|digits| digits.iter().map(spell).collect());
    }
}

/// Digits with many repeats, which are not all the same if there are two or more.
fn digits(rng: &mut Rng, len: usize) -> Vec<i64> {
    loop {
        let digits = (0..len).map(|_| rng.i64(0..6)).collect_vec();
        if len < 2 || !digits.iter().all_equal() {
            return digits;
        }
    }
}

#[test]
fn two_sample_agrees_with_every_deal() {
    trials(|rng, spell| {
        let (m, n) = (rng.usize(1..7), rng.usize(1..7));
        let all = digits(rng, m + n);
        let (x, y) = (spell(&all[..m]), spell(&all[m..]));
        let sums = all.iter().combinations(m).map(|group| group.into_iter().sum());
        check(sums, |test| test.two_sample(Data::rounded(&x), Data::rounded(&y)));
    });
}

#[test]
fn paired_agrees_with_every_signing() {
    trials(|rng, spell| {
        let n = rng.usize(1..10);
        let (x, y) = (digits(rng, n), digits(rng, n));
        let signed = x.iter().zip(&y).map(|(x, y)| [x - y, y - x]).multi_cartesian_product();
        let sums = signed.map(|differences| differences.into_iter().sum());
        check(sums, |test| test.paired(Data::rounded(&spell(&x)), Data::rounded(&spell(&y))));
    });
}

#[test]
fn correlations_agree_with_every_order() {
    let signs = |values: &[i64]| {
        values.iter().cartesian_product(values).map(|(a, b)| (a - b).signum()).collect_vec()
    };
    let ranks = |values: &[i64]| {
        signs(values).chunks(values.len()).map(|row| row.iter().sum()).collect_vec()
    };
    trials(|rng, spell| {
        let n = rng.usize(2..7);
        let (x, y) = (digits(rng, n), digits(rng, n));
        for kind in [Pearson, Spearman, Kendall] {
            let transform = |values: &[i64]| match kind {
                Pearson => values.to_vec(),
                Spearman => ranks(values),
                Kendall => signs(values),
            };
            let dot =
                |y: Vec<i64>| transform(&x).iter().zip(transform(&y)).map(|(x, y)| x * y).sum();
            let (x, spelt) = (spell(&x), spell(&y));
            let run = |test: Test| test.correlation(Data::rounded(&x), Data::rounded(&spelt), kind);
            check(y.iter().copied().permutations(n).map(dot), run);
        }
    });
}

#[test]
fn mantel_agrees_with_every_order() {
    trials(|rng, spell| {
        let n = rng.usize(3..6);
        let (a, b) = (digits(rng, n * n), digits(rng, n * n));
        let sum = |p: Vec<usize>| {
            let apart = (0..n).cartesian_product(0..n).filter(|(i, j)| i != j);
            apart.map(|(i, j)| a[i * n + j] * b[p[i] * n + p[j]]).sum()
        };
        let run = |test: Test| test.mantel(Data::rounded(&spell(&a)), Data::rounded(&spell(&b)));
        check((0..n).permutations(n).map(sum), run);
    });
}

#[test]
fn statistics_have_their_worked_values() {
    let test = Test::default();
    let (x, y) = (Data::rounded(&[1.0, 2.0, 2.0, 7.0]), Data::rounded(&[1.0, 3.0, 2.0, 2.0]));
    let a = Data::rounded(&[9.0, 1.0, 2.0, 1.0, 9.0, 3.0, 2.0, 3.0, 9.0]);
    let b = Data::rounded(&[0.0, 1.0, 3.0, 1.0, 5.0, 2.0, 3.0, 2.0, 0.0]);
    for (outcome, expected) in [
        (test.two_sample(x, Data::rounded(&[0.5])), 2.5),
        (test.paired(x, y), 1.0),
        (test.correlation(x, y, Pearson), 1.0 / 44_f64.sqrt()),
        (test.correlation(x, y, Spearman), 0.5),
        (test.correlation(x, y, Kendall), 0.4),
        (test.mantel(a, b), 0.5),
    ] {
        assert!((outcome.clone().unwrap().statistic - expected).abs() < 1e-14, "{outcome:?}");
    }
}

#[test]
fn equal_values_give_one() {
    let same = Data::rounded(&[0.1; 5]);
    for outcome in [Test::default().two_sample(same, same), Test::default().paired(same, same)] {
        assert_eq!(outcome.map(|it| (it.statistic, it.p_value)), Ok((0.0, 1.0)));
    }
}

#[test]
fn a_seed_fixes_the_samples_on_any_number_of_threads() {
    let mut rng = Rng::with_seed(0);
    let [x, y] = [(); 2].map(|()| (0..10_000).map(|_| rng.f64()).collect_vec());
    let p_value = |threads, seed| {
        let test = Test { method: Method::Sampled { samples: 300, seed }, ..Test::default() };
        let run = || test.correlation(Data::rounded(&x), Data::rounded(&y), Pearson);
        on_threads(threads, run).unwrap().p_value
    };
    assert_eq!(p_value(1, 7), p_value(3, 7));
    assert!(!(0..4).map(|seed| p_value(1, seed).to_bits()).all_equal());
}

#[test]
fn bad_or_large_data_is_refused() {
    let many = (0..3000).map(f64::from).collect_vec();
    let (test, data) = (Test::default(), |len| Data::rounded(&many[..len]));
    let no_samples = Test { method: Method::Sampled { samples: 0, seed: 0 }, ..test };
    for (outcome, words) in [
        (test.two_sample(data(1), data(0)), "`y` is empty"),
        (test.paired(Data::rounded(&[f64::NAN]), data(1)), "`x` has a NaN"),
        (test.paired(Data { uncertainty: -1.0, ..data(1) }, data(1)), "uncertainty of `x`"),
        (test.paired(data(2), data(3)), "have 2 and 3 values"),
        (test.correlation(data(2), Data::rounded(&[0.0, -0.0]), Kendall), "`y` is constant"),
        (test.mantel(data(1), data(1)), "`a` is constant"),
        (test.mantel(data(9), data(8)), "`b` has 8 values"),
        (test.mantel(data(9), data(16)), "same size"),
        (no_samples.paired(data(2), data(2)), "at least 1"),
        (test.two_sample(data(29), data(28)), "28 values against 28"),
        (test.two_sample(data(3), data(2342)), "give `samples`"),
        (test.paired(data(57), data(57)), "56 pairs"),
        (test.correlation(data(18), data(18), Spearman), "17 values"),
        (test.correlation(data(16), data(16), Kendall), "15 values"),
        (test.mantel(data(256), data(256)), "15 rows"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
