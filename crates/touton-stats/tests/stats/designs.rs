//! Each design against all of its rearrangements.

use itertools::Itertools;
use touton_stats::Alternative::{Greater, Less};
use touton_stats::Correlation::{Kendall, Pearson, Spearman};
use touton_stats::{Strata, Test, ZeroMethod};

use crate::naive::*;

#[test]
fn two_groups_agree_with_every_deal() {
    trials(|rng, spell| {
        let (m, n) = (rng.usize(1..7), rng.usize(1..7));
        let all = digits(rng, m + n);
        let (spelt, ranks) = (spell(&all), ranks(&all));
        let (x, y) = spelt.split_at(m);
        check(all[..m].iter().sum(), subset_sums(&all, m), |test| test.two_sample(x, y));
        check(ranks[..m].iter().sum(), subset_sums(&ranks, m), |test| test.mann_whitney(x, y));
    });
}

/// Such sums are too spread out for a table. Less memory moves more values to the outer part.
#[test]
fn meeting_in_the_middle_agrees_with_every_deal_in_any_memory() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (m, n, bits) in [(7, 8, 40), (1, 60, 40), (40, 2, 40), (3, 30, 40), (5, 17, 40), (6, 6, 59)]
    {
        let pool = (0..9).map(|_| rng.i64(0..1 << bits)).collect_vec();
        let all = (0..m + n).map(|_| pool[rng.usize(..9)] + rng.i64(0..2)).collect_vec();
        let (x, y) = all.split_at(m);
        for bytes in [1500, 1 << 30] {
            let run = |test: Test| test.max_memory(bytes).two_sample(x, y);
            check(x.iter().sum(), subset_sums(&all, m), run);
            let some = &all[..12];
            let run = |test: Test| test.max_memory(bytes).paired(some, &[pool[0]; 12]);
            let differences = some.iter().map(|it| it - pool[0]).collect_vec();
            check(differences.iter().sum(), signed_sums(&differences), run);
        }
    }
}

#[test]
fn strata_agree_with_every_deal_within_them() {
    trials(|rng, spell| {
        let (m, n) = (rng.usize(1..8), rng.usize(1..8));
        let (all, labels) = (digits(rng, m + n), (0..m + n).map(|_| rng.u8(0..3)).collect_vec());
        let sums = |scores: &[i64]| {
            let within = |label: u8| {
                let members = (0..m + n).filter(|&at| labels[at] == label).collect_vec();
                let picked = members.iter().filter(|&&at| at < m).count();
                subset_sums(&members.iter().map(|&at| scores[at]).collect_vec(), picked)
                    .collect_vec()
            };
            (0..3).map(within).multi_cartesian_product().map(|it| it.into_iter().sum())
        };
        let (spelt, ranks, strata) =
            (spell(&all), ranks(&all), Strata::new(&labels[..m], &labels[m..]));
        let (x, y) = spelt.split_at(m);
        check(all[..m].iter().sum(), sums(&all), |test| test.stratified_two_sample(x, y, &strata));
        check(ranks[..m].iter().sum(), sums(&ranks), |test| {
            test.stratified_mann_whitney(x, y, &strata)
        });
    });
}

#[test]
fn pairs_agree_with_every_signing() {
    trials(|rng, spell| {
        let n = rng.usize(1..10);
        let all = digits(rng, 2 * n);
        let (spelt, differences) =
            (spell(&all), (0..n).map(|at| all[at] - all[n + at]).collect_vec());
        let (x, y) = spelt.split_at(n);
        check(differences.iter().sum(), signed_sums(&differences), |test| test.paired(x, y));

        for zeros in [ZeroMethod::Wilcox, ZeroMethod::Pratt] {
            let ranked = differences.iter().filter(|&&it| it != 0 || zeros == ZeroMethod::Pratt);
            let ranks = ranks(&ranked.clone().map(|it| it.abs()).collect_vec());
            let signed = ranked.zip(ranks).map(|(difference, rank)| difference.signum() * rank);
            let signed = signed.pad_using(n, |_| 0).collect_vec();
            check(signed.iter().sum(), signed_sums(&signed), |test| test.wilcoxon(x, y, zeros));
            let positive: i64 = signed.iter().filter(|&&rank| rank > 0).sum();
            assert_eq!(
                Test::new().wilcoxon(x, y, zeros).unwrap().statistic(),
                positive as f64 / 2.0
            );
        }
    });
}

fn rises(groups: &[Vec<i64>]) -> i64 {
    let pairs = groups.iter().array_combinations().flat_map(|[a, b]| a.iter().cartesian_product(b));
    pairs.map(|(a, b)| 1 + (b - a).signum()).sum()
}

#[test]
fn several_groups_agree_with_every_deal() {
    trials(|rng, spell| {
        let shapes: [&[usize]; 7] =
            [&[3, 3, 3], &[4, 2, 3], &[2, 2, 2, 2], &[3, 1, 1, 3], &[5, 3], &[1, 1, 1], &[2, 6, 2]];
        let sizes = shapes[rng.usize(..shapes.len())];
        let all = digits(rng, sizes.iter().sum());
        let groups = split(&spell(&all), sizes);
        // Every size divides 60.
        let squares = |groups: Vec<Vec<i64>>| -> i64 {
            groups.iter().map(|it| it.iter().sum::<i64>().pow(2) * 60 / it.len() as i64).sum()
        };
        for (scores, uses_ranks) in [(all.clone(), false), (ranks(&all), true)] {
            let all = deals(&scores, sizes).into_iter().map(squares).collect_vec();
            let count = all.iter().filter(|&&it| it >= all[0]).count();
            // With no memory, the search must go depth first.
            for bytes in [if sizes.len() > 2 { 0 } else { 4000 }, 1 << 30] {
                let run = |test: Test| {
                    if uses_ranks { test.kruskal(&groups) } else { test.anova(&groups) }
                };
                check_p_value(Test::new().max_memory(bytes), count, all.len(), &run);
            }
        }
        let trends = deals(&all, sizes).iter().map(|deal| rises(deal)).collect_vec();
        check(trends[0], trends.iter().copied(), |test| test.jonckheere(&groups));
        assert_eq!(Test::new().jonckheere(&groups).unwrap().statistic(), trends[0] as f64 / 2.0);
    });
}

#[test]
fn merging_states_agrees_with_searching_depth_first() {
    let mut rng = fastrand::Rng::with_seed(2);
    for sizes in [&[6, 6, 6][..], &[4, 7, 6], &[3, 4, 4, 3], &[2, 2, 3, 3, 3], &[2, 2, 60]] {
        let groups = split(&digits(&mut rng, sizes.iter().sum()), sizes);
        assert_eq!(Test::new().anova(&groups), Test::new().max_memory(0).anova(&groups));
    }
}

#[test]
fn blocks_agree_with_every_order_within_them() {
    trials(|rng, spell| {
        let (k, blocks) = [(2, 7), (3, 4), (4, 3), (5, 2), (3, 1)][rng.usize(..5)];
        let all = digits(rng, k * blocks);
        let orders = all.chunks(k).map(|block| ranks(block).into_iter().permutations(k));
        let squares = |blocks: Vec<Vec<i64>>| -> i64 {
            (0..k).map(|at| blocks.iter().map(|block| block[at]).sum::<i64>().pow(2)).sum()
        };
        let statistics = orders.multi_cartesian_product().map(squares).collect_vec();
        let count = statistics.iter().filter(|&&it| it >= statistics[0]).count();
        let spelt = spell(&all);
        let treatments =
            (0..k).map(|at| spelt[at..].iter().copied().step_by(k).collect_vec()).collect_vec();
        check_p_value(Test::new(), count, statistics.len(), &|test| test.friedman(&treatments));
    });
}

#[test]
fn correlations_agree_with_every_order() {
    let signs = |values: &[i64]| {
        values.iter().cartesian_product(values).map(|(a, b)| (a - b).signum()).collect_vec()
    };
    trials(|rng, spell| {
        let n = rng.usize(2..8);
        let x = if rng.bool() { digits(rng, n) } else { (0..n as i64).collect() };
        let y = digits(rng, n);
        for method in [Pearson, Spearman, Kendall] {
            let transform = |values: &[i64]| match method {
                Spearman => ranks(values),
                Kendall => signs(values),
                _ => values.to_vec(),
            };
            let x_scores = transform(&x);
            let dot = |y: Vec<i64>| x_scores.iter().zip(transform(&y)).map(|(x, y)| x * y).sum();
            let (x, spelt) = (spell(&x), spell(&y));
            let all = y.iter().copied().permutations(n).map(dot);
            check(dot(y.clone()), all, |test| test.correlation(&x, &spelt, method));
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
        let (spelt_a, spelt_b) = (split(&spell(&a), &vec![n; n]), split(&spell(&b), &vec![n; n]));
        let all = (0..n).permutations(n).map(sum);
        check(sum((0..n).collect()), all, |test| test.mantel(&spelt_a, &spelt_b));
    });
}

#[test]
fn a_custom_mean_is_the_built_in_test_with_the_same_draws() {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let difference = |x: &[f64], y: &[f64]| mean(x) - mean(y);
    let (x, y) = ([0.1, 0.5, 0.2, 0.9, 0.4, 0.3], [0.3, 0.0, 0.4, 0.1, 0.2, 0.3]);
    for test in [Test::new(), Test::new().samples(50_000).seed(3)] {
        for test in [test.alternative(Less), test.alternative(Greater)] {
            for (custom, built_in) in [
                (test.two_sample_by(&x, &y[..4], difference), test.two_sample(&x, &y[..4])),
                (test.two_sample_by(&x[..3], &y, difference), test.two_sample(&x[..3], &y)),
                (test.paired_by(&x, &y, difference), test.paired(&x, &y)),
            ] {
                let (custom, built_in) = (custom.unwrap(), built_in.unwrap());
                assert_eq!((custom.pvalue(), custom.size()), (built_in.pvalue(), built_in.size()));
            }
        }
    }
}

#[test]
fn statistics_have_their_worked_values() {
    let (test, x, y) = (Test::new(), [1, 2, 2, 7], [1, 3, 2, 2]);
    let (a, b) = ([[9, 1, 2], [1, 9, 3], [2, 3, 9]], [[0, 1, 3], [1, 5, 2], [3, 2, 0]]);
    let groups = [[1, 2], [3, 4], [5, 6]];
    for (outcome, expected) in [
        (test.two_sample(&x, &[0.5]), 2.5),
        (test.mann_whitney(&x, &y), 8.5),
        (test.paired(&x, &y), 1.0),
        (test.correlation(&x, &y, Pearson), 1.0 / 44_f64.sqrt()),
        (test.correlation(&x, &y, Spearman), 0.5),
        (test.correlation(&x, &y, Kendall), 0.4),
        (test.mantel(&a, &b), 0.5),
        (test.anova(&groups), 16.0),
        (test.kruskal(&groups), 32.0 / 7.0),
        (test.friedman(&groups), 4.0),
    ] {
        assert!((outcome.clone().unwrap().statistic() - expected).abs() < 1e-14, "{outcome:?}");
    }
}

#[test]
fn equal_values_give_one() {
    let (same, groups) = ([0.1; 5], [[0.1; 3]; 3]);
    for test in [Test::new(), Test::new().samples(9)] {
        for (outcome, statistic) in [
            (test.two_sample(&same, &same), 0.0),
            (test.mann_whitney(&same, &same), 12.5),
            (test.paired(&same, &same), 0.0),
            (test.wilcoxon(&same, &same, ZeroMethod::Pratt), 0.0),
            (test.jonckheere(&groups), 13.5),
            (test.anova(&groups), f64::NAN),
            (test.kruskal(&groups), f64::NAN),
            (test.friedman(&groups), f64::NAN),
        ] {
            let outcome = outcome.unwrap();
            assert_eq!(outcome.pvalue(), 1.0);
            assert_eq!(outcome.statistic().to_string(), statistic.to_string());
        }
    }
}
