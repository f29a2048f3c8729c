//! What the planner adds: large searches, forbidden cells, warnings, and limits on memory.

use std::sync::Mutex;

use fastrand::Rng;
use itertools::Itertools;
use touton_constraints::{Constraints, Symmetry};
use touton_multiset::{Arrangements, Multiset};
use touton_order::listing::Listing;
use touton_order::{Lex, Rank, Span};
use touton_ribbon::Twisted;
use touton_search::{Question, Score, Scored, Search, SearchErrorKind};

use crate::naive::{each_method, rows_of, square};
use crate::on_threads;

const INF: f64 = f64::INFINITY;

fn random(rows: usize, columns: usize, mut cell: impl FnMut() -> f64) -> Vec<Vec<f64>> {
    (0..rows).map(|_| (0..columns).map(|_| cell()).collect()).collect()
}

fn pairs(found: Vec<Scored>) -> Vec<(f64, Vec<u8>)> {
    found.iter().map(|it| (it.score(), it.row().to_vec())).collect()
}

fn check_forbidden(span: &Span<impl Listing>, rng: &mut Rng) {
    let (width, values) = (span.order().width(), span.order().value_count());
    for round in 0..24 {
        let (odds, divisor) = ([2, 4, 9][round % 3], [1.0, 10.0, 7.0, 1e-12][round % 4]);
        let mut cell =
            || if rng.u8(..odds) == 0 { INF } else { f64::from(rng.i8(-9..9)) / divisor };
        let (costs, legs) = (random(width, values, &mut cell), random(values, values, &mut cell));
        let score = match round / 4 % 3 {
            0 => Score::linear(&costs).unwrap(),
            1 => Score::tour(&legs).unwrap(),
            _ => Score::path(&legs).unwrap() + Score::linear(&costs).unwrap(),
        };
        let allowed = rows_of(span).into_iter().filter_map(|row| Some((score.of(&row).ok()?, row)));
        let count = [3, 40][round % 2];
        let expected = allowed.k_smallest_by(count, |a, b| a.partial_cmp(b).unwrap()).collect_vec();
        let negated = score.times(-1.0).unwrap();
        for search in each_method(&score, span, Question::Least { count }) {
            assert_eq!(pairs(search.least(&score, span, count).unwrap()), expected, "{search:?}");
            let greatest = search.greatest(&negated, span, count).unwrap();
            assert!(greatest.iter().map(Scored::row).eq(expected.iter().map(|it| &it.1)));
        }
    }
}

#[test]
fn rows_with_a_forbidden_cell_are_left_out() {
    let rng = &mut Rng::with_seed(0);
    check_forbidden(&Lex::new(6).unwrap().span(), rng);
    check_forbidden(&Lex::new(7).unwrap().span().shard(2, 5).unwrap(), rng);
    check_forbidden(&Twisted::new(4).unwrap().span(), rng);
    check_forbidden(&Twisted::new(3).unwrap().span().skip(5_u8), rng);
    check_forbidden(&Multiset::new(&[3, 2, 2]).unwrap().span(), rng);
    check_forbidden(&Arrangements::new(7, 3).unwrap().span(), rng);
    check_forbidden(&Constraints::derangements(6).listing().unwrap().span(), rng);
}

#[test]
fn other_uses_of_infinity_are_errors_that_name_the_cell() {
    let all = Lex::new(3).unwrap().span();
    let table = square(3, |a, b| if (a, b) == (2, 1) { INF } else { 1.0 });
    let (tour, ordering) = (Score::tour(&table).unwrap(), Score::ordering(&table).unwrap());
    let errors = [
        tour.greatest(&all, 1).unwrap_err(),
        tour.compare(&all, 1.0).unwrap_err(),
        tour.histogram(&all).unwrap_err(),
        tour.of(&[0, 2, 1]).unwrap_err(),
        ordering.least(&all, 1).unwrap_err(),
    ];
    for error in errors {
        assert!(error.to_string().contains("infinity in row 2, column 1"), "{error}");
    }
    assert_eq!(tour.of(&[0, 1, 2]), Ok(3.0));
}

#[test]
fn a_diagonal_that_no_row_uses_never_matters() {
    let all = Lex::new(9).unwrap().span();
    let results = |diagonal: f64| {
        let table = square(9, |a, b| if a == b { diagonal } else { (a * b % 7) as f64 });
        let flow = square(9, |i, j| (i.abs_diff(j) % 3) as f64);
        [Score::tour(&table), Score::ordering(&table), Score::quadratic(&flow, &table)].map(
            |score| {
                let (score, least) = (score.unwrap(), Question::Least { count: 2 });
                let estimate = Search::new().estimate(&score, &all, least).unwrap();
                (score.histogram(&all).unwrap(), score.least(&all, 2).unwrap(), estimate)
            },
        )
    };
    let expected = results(0.0);
    for diagonal in [1e19, 0.123, INF, -INF] {
        assert_eq!(results(diagonal), expected);
    }
}

#[test]
fn points_on_a_circle_are_toured_in_order() {
    let places = Vec::from_iter((0..17).map(|at| f64::from(at * 5 % 17) * 0.3).map(f64::sin_cos));
    let legs = square(17, |a, b| (places[a].0 - places[b].0).hypot(places[a].1 - places[b].1));
    let (score, lex) = (Score::tour(&legs).unwrap(), Lex::new(17).unwrap());
    let tours = Constraints::on(&lex).up_to(Symmetry::RotationAndReflection).listing().unwrap();
    let best = on_threads(3, || score.least(&tours.span(), 2).unwrap());
    let angles = best[0].row().iter().map(|&city| city * 5 % 17).collect_vec();
    assert_eq!(angles, (0..17).collect_vec());
    // Without the constraints, that tour comes back in its 17 rotations and their reflections.
    let all = score.least(&lex.span(), 35).unwrap();
    assert!((all[33].score() - best[0].score()).abs() < 1e-12);
    assert!((all[34].score() - best[1].score()).abs() < 1e-12);
}

/// Counting by sums goes state by state, so it is independent of Held–Karp's tiles.
fn check_extremes_against_the_histogram(span: &Span<impl Listing>, rng: &mut Rng) {
    let (width, values) = (span.order().width(), span.order().value_count());
    let mut table = |rows| random(rows, values, || f64::from(rng.i8(-4..5)));
    let path = Score::path(&table(values)).unwrap() + Score::linear(&table(width)).unwrap();
    let ordering = Score::ordering(&table(values)).unwrap();
    for score in [path.clone(), ordering.clone(), path + ordering] {
        let histogram = score.histogram(span).unwrap();
        let sums = histogram.iter().flat_map(|(sum, rows)| {
            std::iter::repeat_n(sum as f64, rows.min(5_u8.into()).to_u64().unwrap() as usize)
        });
        let (sums, search) = (sums.collect_vec(), Search::new().method("Held-Karp"));
        let least = on_threads(3, || search.least(&score, span, 5).unwrap());
        assert_eq!(least.iter().map(Scored::score).collect_vec(), sums[..5]);
        assert_eq!(search.greatest(&score, span, 1).unwrap()[0].score(), sums[sums.len() - 1]);
    }
}

#[test]
fn graphs_with_many_tiles_give_the_extremes_of_the_histogram() {
    let rng = &mut Rng::with_seed(6);
    check_extremes_against_the_histogram(&Arrangements::new(21, 6).unwrap().span(), rng);
    check_extremes_against_the_histogram(
        &Multiset::new(&[1, 3, 2, 4, 1, 2, 2]).unwrap().span(),
        rng,
    );
    check_extremes_against_the_histogram(&Twisted::new(7).unwrap().span(), rng);
    let lex = Lex::new(12).unwrap();
    let chains = (0..4).fold(Constraints::on(&lex), |rules, at| rules.before(11 - at, at));
    for rules in [chains, Constraints::derangements(12).fixed(5, 2).before(7, 3)] {
        check_extremes_against_the_histogram(&rules.listing().unwrap().span(), rng);
    }
}

#[test]
fn large_assignments_follow_the_rearrangement_inequality() {
    // Σ i·p[i] is greatest for the identity, and 1 less for each swap of neighbours.
    let n = 120;
    let score = Score::linear(&square(n, |i, value| (i * value) as f64)).unwrap();
    let best = score.greatest(&Lex::new(n).unwrap().span(), 30).unwrap();
    let mut row = (0..n as u8).collect_vec();
    assert_eq!(best[0].row(), row);
    for (found, swapped) in best[1..].iter().zip((1..n).rev()) {
        row.swap(swapped - 1, swapped);
        assert_eq!((found.score(), found.row()), (best[0].score() - 1.0, &row[..]));
        row.swap(swapped - 1, swapped);
    }
}

#[test]
fn tight_precedences_reach_a_hundred_jobs() {
    // No job overtakes one that is four or more earlier, and the one free path swaps each pair.
    let n = 100;
    let pairs = (0..n).cartesian_product(0..n).filter(|(a, b)| a + 4 <= *b);
    let rules = pairs.fold(Constraints::on(&Lex::new(n).unwrap()), |it, (a, b)| it.before(a, b));
    let score = Score::path(&square(n, |a, b| f64::from((a ^ 1) + 1 != b ^ 1))).unwrap();
    let best = score.least(&rules.listing().unwrap().span(), 1).unwrap();
    assert_eq!(
        (best[0].score(), best[0].row()),
        (0.0, &(0..100).map(|it| it ^ 1).collect_vec()[..])
    );
}

#[test]
fn a_search_that_drops_its_span_still_walks_it_if_it_must() {
    let chains =
        (2..22).fold(Constraints::on(&Lex::new(22).unwrap()), |it, at| it.before(at - 2, at));
    let span = chains.before(9, 12).before(10, 13).listing().unwrap().span();
    let table = square(22, |a, b| (a * b % 7) as f64);
    for score in [Score::quadratic(&table, &table).unwrap(), Score::path(&table).unwrap()] {
        let found = Search::new().max_memory(200_000).best_dropping(&score, span.clone(), 2, false);
        assert_eq!(found.unwrap(), score.least(&span, 2).unwrap());
    }
}

#[test]
fn countless_ties_in_tenths_give_the_first_rows() {
    let score = Score::linear(&square(30, |a, b| (a + 3 * b) as f64 / 10.0)).unwrap();
    let all = Lex::new(30).unwrap().span();
    let best = score.least(&all, 3).unwrap();
    assert!(
        best.iter().all(|row| row.score() == 174.0)
            && best.iter().map(Scored::row).eq(&rows_of(&all.take(3_u8)))
    );
    assert_eq!(score.compare(&all, 174.0).unwrap().equal(), all.len());
}

#[test]
fn ties_that_only_64_bits_tell_apart_are_ordered_rightly() {
    // Beside the large offset, the legs do not differ in 32 bits.
    let rng = &mut Rng::with_seed(1);
    let legs = random(10, 10, || 1e9 + rng.f64());
    let (score, all) = (Score::path(&legs).unwrap(), Lex::new(10).unwrap().span());
    let by = |method| Search::new().method(method).least(&score, &all, 5).unwrap();
    assert_eq!(by("Held-Karp"), by("vector enumeration"));
}

#[test]
fn a_huge_cell_that_marks_an_unwanted_choice_does_not_hide_the_best_rows() {
    let rng = &mut Rng::with_seed(4);
    for (n, divisor) in [(12, 1.0), (18, 7.0), (18, 10.0)] {
        let (all, table) =
            (Lex::new(n).unwrap().span(), random(n, n, || f64::from(rng.i8(..)) / divisor));
        let marked = |huge: [f64; 2]| {
            let mut table = table.clone();
            (table[3][4], table[0][1]) = (huge[0], huge[1]);
            [Score::linear(&table).unwrap(), Score::tour(&table).unwrap()]
        };
        for (huge, forbidden) in marked([1e18, 1e33]).iter().zip(marked([INF; 2])) {
            let expected = forbidden.least(&all, 3).unwrap();
            assert_eq!(huge.least(&all, 3).unwrap(), expected);
            let greatest = huge.times(-1.0).unwrap().greatest(&all, 3).unwrap();
            assert!(greatest.iter().map(Scored::row).eq(expected.iter().map(Scored::row)));
        }
    }
}

#[test]
fn subnormal_tables_are_searched_like_any_other() {
    let (rng, all) = (&mut Rng::with_seed(5), Lex::new(8).unwrap().span());
    let score = Score::tour(&random(8, 8, || rng.f64() * 1e-310)).unwrap();
    let by = |method| Search::new().method(method).least(&score, &all, 5).unwrap();
    assert_eq!(by("Held-Karp"), by("vector enumeration"));
}

#[test]
fn a_long_row_of_two_values_has_a_small_graph() {
    let span = Multiset::new(&[60_000, 2]).unwrap().span();
    let table = Vec::from_iter((0..60_002).map(|at| [0.0, f64::from((at - 777_i32).abs())]));
    let (score, least) = (Score::linear(&table).unwrap(), Question::Least { count: 1 });
    assert_eq!(Search::new().estimate(&score, &span, least).unwrap().method(), "Held-Karp");
    assert_eq!(score.least(&span, 1).unwrap()[0].row()[776..=778], [0, 1, 1]);
}

#[test]
fn counts_are_exact_past_128_bits() {
    // The inversions of a word of zeros and ones have the Gaussian binomial as generating function.
    let (zeros, ones) = (70, 75);
    let mut by_zeros = vec![vec![Rank::from(1_u8)]; zeros + 1];
    for ones in 1..=ones {
        for zeros in 1..=zeros {
            let (ends_in_zero, ends_in_one) = (by_zeros[zeros - 1].clone(), &mut by_zeros[zeros]);
            ends_in_one.resize(zeros * ones + 1, Rank::ZERO);
            ends_in_one[ones..].iter_mut().zip(ends_in_zero).for_each(|(sum, count)| *sum += count);
        }
    }
    let inversions = Score::ordering(&[[0.0, 0.0], [1.0, 0.0]]).unwrap();
    let words = Multiset::new(&[zeros, ones]).unwrap().span();
    let found = on_threads(3, || inversions.histogram(&words).unwrap());
    assert!(found.iter().eq((0..).zip(by_zeros[zeros].iter().cloned())));
    assert!(found.count(2625).to_u128().is_none());
}

#[test]
fn shards_of_a_huge_listing_add_up() {
    let (rng, all) = (&mut Rng::with_seed(2), Lex::new(14).unwrap().span());
    let legs = random(14, 14, || f64::from(rng.u8(..4)));
    let score = Score::path(&legs).unwrap() + Score::ordering(&legs).unwrap();
    let shards = || (0..3).map(|index| all.shard(index, 3).unwrap());
    let histograms = shards().map(|shard| score.histogram(&shard).unwrap());
    assert_eq!(score.histogram(&all).unwrap(), histograms.sum());
    let found = shards().flat_map(|shard| score.least(&shard, 9).unwrap());
    assert_eq!(Scored::least_of(found, 9), score.least(&all, 9).unwrap());

    // The rows on each side of a far boundary share long prefixes, though not with each other.
    let lex = Lex::new(40).unwrap();
    let straddling = lex.span().skip(lex.count() / 40_u8 - 10_u64.pow(11)).take(2 * 10_u64.pow(11));
    let descents = Score::path(&square(40, |a, b| f64::from(a > b))).unwrap();
    assert_eq!(descents.least(&straddling, 1).unwrap()[0].score(), 1.0);
    assert_eq!(descents.compare(&straddling, 20.0).unwrap().total(), straddling.len());
}

#[test]
fn progress_rises_to_the_total_in_every_method() {
    let rng = &mut Rng::with_seed(3);
    let score = Score::linear(&random(9, 9, || f64::from(rng.u8(..9)) / 10.0)).unwrap();
    let rules = Constraints::derangements(9).listing().unwrap();
    let seen = Mutex::new(Vec::new());
    let note = |done: &Rank, all: &Rank| seen.lock().unwrap().push((done.clone(), all.clone()));
    for question in [Question::Least { count: 4 }, Question::Compare] {
        for search in each_method(&score, &rules.span(), question) {
            let search = search.progress(&note);
            on_threads(3, || match question {
                Question::Compare => drop(search.compare(&score, &rules.span(), 3.0).unwrap()),
                _ => drop(search.least(&score, &rules.span(), 4).unwrap()),
            });
            let seen = std::mem::take(&mut *seen.lock().unwrap());
            assert!(seen.is_sorted_by(|a, b| a.0 < b.0), "{search:?}");
            assert_eq!(seen.last(), Some(&(rules.count(), rules.count())), "{search:?}");
        }
    }
}

#[test]
fn hopeless_searches_get_a_warning_or_a_refusal() {
    let stop = std::sync::atomic::AtomicBool::new(false);
    let warnings = Mutex::new(Vec::new());
    let warn = |message: &str| {
        warnings.lock().unwrap().push(message.to_owned());
        stop.store(true, std::sync::atomic::Ordering::Relaxed);
    };
    let search = Search::new().warn_with(&warn).cancel_on(&stop).max_threads(1);
    let least = |n: usize, score: fn(&[Vec<f64>]) -> Score| {
        stop.store(false, std::sync::atomic::Ordering::Relaxed);
        let table = square(n, |a, b| ((a + 1) * (b + 2) % 11) as f64);
        search.least(&score(&table), &Lex::new(n).unwrap().span(), 1).unwrap_err()
    };
    let tour = least(28, |table| Score::tour(table).unwrap());
    assert_eq!(tour.kind(), SearchErrorKind::TooLong);
    assert!(tour.to_string().contains("years. With a `max_memory` of"), "{tour}");
    assert!(warnings.lock().unwrap().is_empty());

    let quadratic = least(18, |table| Score::quadratic(table, table).unwrap());
    assert_eq!(quadratic.kind(), SearchErrorKind::Cancelled);
    assert!(warnings.lock().unwrap()[0].contains("days. Use fewer items"));
}

#[test]
fn a_method_that_does_not_fit_gives_way_to_another() {
    // Random completions seldom use the one large cell, so the estimate of memory is too low.
    let table = square(10, |a, b| if (a, b) == (9, 4) { 30_000.0 } else { (a * b % 3) as f64 });
    let (score, all) = (Score::path(&table).unwrap(), Lex::new(10).unwrap().span());
    let expected = Search::new().method("vector enumeration").compare(&score, &all, 9.0);
    for bytes in [0, 10_000, 300_000, 3_000_000] {
        assert_eq!(Search::new().max_memory(bytes).compare(&score, &all, 9.0), expected);
    }
    let forced = Search::new().method("counting by sums").max_memory(300_000);
    assert_eq!(forced.compare(&score, &all, 9.0).unwrap_err().kind(), SearchErrorKind::Memory);
}

#[test]
fn a_wide_quadratic_score_keeps_to_the_limit_on_memory() {
    let flow = square(2000, |i, j| ((i + 2 * j) % 5) as f64);
    let score = Score::quadratic(&flow, &[[0.0, 1.0], [2.0, 0.0]]).unwrap();
    let span = Multiset::new(&[1999, 1]).unwrap().span();
    let refusal = Search::new().max_memory(16 << 20).least(&score, &span, 1).unwrap_err();
    assert_eq!(refusal.kind(), SearchErrorKind::Memory);
}
