//! Every rearrangement, listed one by one, and seeded data to try them on.

use fastrand::Rng;
use itertools::Itertools;
use touton_stats::Alternative::{Greater, Less};
use touton_stats::{Outcome, StatsError, Test, TwoSided};

pub type Tested = Result<Outcome, StatsError>;
/// Writes whole numbers as a user's data, in a way that keeps the order of their sums.
pub type Spell<'a> = &'a dyn Fn(&[i64]) -> Vec<f64>;

/// Checks a p-value, exact and sampled.
#[track_caller]
pub fn check_p_value(test: Test, count: usize, size: usize, run: &impl Fn(Test) -> Tested) {
    let (exact, p) = (run(test).unwrap(), count as f64 / size as f64);
    assert_eq!((exact.pvalue(), exact.size(), exact.exact()), (p, size.into(), true), "{test:?}");
    let sampled = run(test.samples(2000).seed(size as u64)).unwrap();
    // Doubling a tail doubles its standard deviation.
    let five_deviations = 5.0 * (p * (2.0 - p) / 2000.0).sqrt() + 2e-3;
    assert!((sampled.pvalue() - p).abs() < five_deviations, "{sampled:?}, not {p}");
    assert_eq!((sampled.size(), sampled.exact()), (2000_u32.into(), false));
}

/// Checks every alternative against the statistics of all the rearrangements.
#[track_caller]
pub fn check(observed: i64, all: impl Iterator<Item = i64>, run: impl Fn(Test) -> Tested) {
    let all = all.map(i128::from).collect_vec();
    let (size, total, observed) = (all.len(), all.iter().sum::<i128>(), i128::from(observed));
    let count = |keep: &dyn Fn(i128) -> bool| all.iter().filter(|&&it| keep(it)).count();
    let distance = |statistic: i128| (statistic * size as i128 - total).abs();
    let (less, greater) = (count(&|it| it <= observed), count(&|it| it >= observed));
    for (test, count) in [
        (Test::new().alternative(Less), less),
        (Test::new().alternative(Greater), greater),
        (Test::new(), size.min(2 * less.min(greater))),
        (
            Test::new().two_sided(TwoSided::Distance),
            count(&|it| distance(it) >= distance(observed)),
        ),
    ] {
        check_p_value(test, count, size, &run);
    }
}

/// Calls `trial` with each way to write digits: as they are, as tenths, after large offsets, at both
/// ends of the range of `f64`, as change scores, and as sevenths, which are not decimals.
pub fn trials(trial: impl Fn(&mut Rng, Spell)) {
    let texts = ["#", "0.#", "1000000.#", "1000000000000.#", "1000000000000#", "#e307", "#e-300"];
    let spell = |way: usize, digit: i64, at: usize| match texts.get(way) {
        Some(text) => text.replace('#', &digit.to_string()).parse().unwrap(),
        None if way == 7 => {
            (701 + 13 * at as i64 + digit) as f64 / 10.0 - (701 + 13 * at) as f64 / 10.0
        }
        None => (digit + 1) as f64 * (22.0 / 7.0),
    };
    for seed in 0..54 {
        let spell_all = |digits: &[i64]| {
            digits.iter().enumerate().map(|(at, &digit)| spell(seed % 9, digit, at)).collect()
        };
        trial(&mut Rng::with_seed(seed as u64), &spell_all);
    }
}

/// Digits with many repeats, which are not all the same if there are two or more.
pub fn digits(rng: &mut Rng, len: usize) -> Vec<i64> {
    loop {
        let digits = (0..len).map(|_| rng.i64(0..6)).collect_vec();
        if len < 2 || !digits.iter().all_equal() {
            return digits;
        }
    }
}

/// Twice the mid-ranks.
pub fn ranks(values: &[i64]) -> Vec<i64> {
    let rank = |a: &i64| 1 + values.iter().map(|b| 1 + (a - b).signum()).sum::<i64>();
    values.iter().map(rank).collect()
}

pub fn subset_sums(values: &[i64], picked: usize) -> impl Iterator<Item = i64> + Clone {
    values.iter().combinations(picked).map(|subset| subset.into_iter().sum())
}

pub fn signed_sums(values: &[i64]) -> impl Iterator<Item = i64> {
    values.iter().map(|&it| [it, -it]).multi_cartesian_product().map(|it| it.into_iter().sum())
}

/// Every way to deal the values into groups of these sizes. The first is the data as given.
pub fn deals(values: &[i64], sizes: &[usize]) -> Vec<Vec<Vec<i64>>> {
    let [size, others @ ..] = sizes else { return vec![Vec::new()] };
    let with_first = |picks: Vec<usize>| {
        let rest = (0..values.len()).filter(|at| !picks.contains(at)).map(|at| values[at]);
        let first = picks.iter().map(|&at| values[at]).collect_vec();
        deals(&rest.collect_vec(), others)
            .into_iter()
            .map(move |it| [vec![first.clone()], it].concat())
    };
    (0..values.len()).combinations(*size).flat_map(with_first).collect()
}

pub fn split<T: Clone>(mut values: &[T], sizes: &[usize]) -> Vec<Vec<T>> {
    sizes.iter().map(|&size| values.split_off(..size).unwrap().to_vec()).collect()
}
