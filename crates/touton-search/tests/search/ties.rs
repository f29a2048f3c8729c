//! Scores are exact: sums that tie on paper tie, and no others do.

use fastrand::Rng;
use itertools::Itertools;
use num_bigint::BigInt;
use touton_constraints::{Constraints, Symmetry};
use touton_multiset::Multiset;
use touton_number::{Ratio, Scale};
use touton_order::listing::Listing;
use touton_order::{Lex, Rank, Span};
use touton_search::{Counts, Number, Question, Score, Scored, Search, SearchErrorKind, Value};

use crate::naive::{MIXES, Naive, each_method, rows_of, square};

fn lex(n: usize) -> Span<Lex> {
    Lex::new(n).unwrap().span()
}

fn three(counts: Counts) -> [u128; 3] {
    [counts.below(), counts.equal(), counts.above()].map(|count| count.to_u128().unwrap())
}

fn rows(found: &[Scored]) -> Vec<Vec<u8>> {
    found.iter().map(|it| it.row().to_vec()).collect()
}

/// The counts, which every method must agree on.
#[track_caller]
fn counts(score: &Score, span: &Span<impl Listing>, value: f64) -> [u128; 3] {
    let planned = score.compare(span, value).unwrap();
    for search in each_method(score, span, Question::Compare) {
        match search.compare(score, span, value) {
            Ok(found) => assert_eq!(found, planned, "{search:?}"),
            // A method may find that its sums cannot settle this value.
            Err(error) => assert!(error.to_string().contains("does not apply"), "{error}"),
        }
    }
    three(planned)
}

#[test]
fn a_huge_cell_widens_no_other_tie() {
    for huge in [1e6, 1e15, 1e18, 1e25, 1e36] {
        for sign in [1.0, -1.0] {
            let table = [[sign * huge, 0.1, 0.2], [0.3, 0.5, 0.9], [0.4, 0.8, 0.6]];
            let expected = if sign > 0.0 { [0, 1, 5] } else { [2, 1, 3] };
            assert_eq!(counts(&Score::linear(&table).unwrap(), &lex(3), 1.0), expected, "{huge}");
        }
        let cancelling =
            Score::linear(&[[huge, 0.1, 0.2], [0.3, -huge, 0.9], [0.4, 0.8, 0.6]]).unwrap();
        assert_eq!(cancelling.of(&[0, 1, 2]), Ok(0.6));
        assert_eq!(counts(&cancelling, &lex(3), 0.6), [1, 1, 4]);
        assert_eq!(counts(&cancelling, &lex(3), 0.61), [2, 0, 4]);
    }
}

#[test]
fn narrow_floats_mean_the_decimals_that_they_print_as() {
    let table = [[0.1_f32, 0.2, 0.3], [0.2, 0.1, 0.7], [0.3, 0.6, 0.1]];
    let widened = table.map(|row| row.map(f64::from));
    for score in [Score::linear(&table).unwrap(), Score::linear(&widened).unwrap()] {
        assert_eq!(counts(&score, &lex(3), 0.5), [1, 1, 4]);
        assert_eq!(three(score.compare(&lex(3), 0.7_f32).unwrap()), [2, 1, 3]);
        assert_eq!(counts(&score, &lex(3), f64::from(0.7_f32)), [2, 1, 3]);
    }
}

#[test]
fn a_score_is_the_float_nearest_to_its_exact_sum() {
    let score = Score::linear(&[[0.1, 5.0], [5.0, 0.2]]).unwrap();
    assert_eq!((score.least(&lex(2), 1).unwrap()[0].score(), score.of(&[0, 1])), (0.3, Ok(0.3)));
    assert_eq!(score.times(3.0).unwrap().of(&[0, 1]), Ok(0.9));
    assert_eq!(score.times(1.0 / 3.0).unwrap().of(&[0, 1]), Ok(0.1));
    let thirds = Score::linear(&[[1.0 / 3.0, 2.0 / 3.0], [4.0 / 3.0, 5.0 / 3.0]]).unwrap();
    assert_eq!((score + thirds.clone()).of(&[0, 1]), Ok(2.3));
    assert_eq!(thirds.times(3.0).unwrap().histogram(&lex(2)).unwrap().count(6), Rank::from(2_u8));
    let wide = Score::quadratic(&[[1e-200, 0.0], [0.0, 0.1]], &[[3e200, 0.0], [0.0, 0.7]]).unwrap();
    assert_eq!(wide.of(&[0, 1]), Ok(3.07));
}

#[test]
fn the_quick_product_is_the_nearest_float() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..20_000 {
        let mut number = || rng.i128(..) >> rng.u32(..128);
        let (top, bottom, multiple) = (number(), number().unsigned_abs().max(1), number());
        let scale = Scale::from(Ratio::new(top, bottom));
        assert_eq!(scale.times(multiple), scale.unit.times(multiple, 1));
        let long = BigInt::from(multiple) * number();
        assert_eq!(scale.times_big(&long), scale.unit.times(long, 1));
    }
}

#[test]
fn a_value_may_be_anything() {
    let score = Score::linear(&[[0.1, 1.0], [1.0, 0.2]]).unwrap();
    let at = |value| counts(&score, &lex(2), value);
    assert_eq!([at(2.0 - 1e-9), at(2.0), at(2.0 + 1e-12)], [[1, 0, 1], [1, 1, 0], [2, 0, 0]]);
    assert_eq!([at(0.1 + 0.2), at(70.4 - 70.1)], [[0, 1, 1]; 2]);
}

type Disguise = fn(f64) -> Value;

/// Ways in which users compute a table of whole numbers over a divisor.
const DISGUISES: [(i64, Disguise); 8] = [
    (10, |it| (it * 0.1).value()),
    (10, |it| ((70.2 + it / 10.0) - 70.2).value()),
    (10, |it| (it as f32 / 10.0).value()),
    (10, |it| f64::from(it as f32 / 10.0).value()),
    (3, |it| (it / 3.0).value()),
    (70, |it| (it / 10.0 / 7.0).value()),
    (30, |it| ((it / 10.0 + 5.2 + 5.1 - 10.3) / 3.0).value()),
    (60, |it| (it * (1.0 / 60.0)).value()),
];

#[test]
fn whole_numbers_in_disguise_give_the_answers_of_whole_numbers() {
    let (rng, span) = (&mut Rng::with_seed(0), lex(6));
    let all = rows_of(&span);
    for (kinds, (divisor, disguise)) in MIXES.into_iter().cartesian_product(DISGUISES) {
        let naive = Naive::new(span.order(), kinds, 9, rng);
        let (score, sums) =
            (naive.disguised(disguise), all.iter().map(|it| naive.of(it)).collect_vec());
        let on_paper = |sum: i64| sum as f64 / divisor as f64;
        let expected = sums.iter().zip(&all).sorted().take(30);
        let expected = expected.map(|(&sum, row)| (on_paper(sum), row.clone())).collect_vec();
        for search in each_method(&score, &span, Question::Least { count: 30 }) {
            let found = search.least(&score, &span, 30).unwrap();
            let scores = found.iter().map(Scored::score);
            assert_eq!(scores.zip(rows(&found)).collect_vec(), expected, "{kinds:?} {divisor}");
        }
        // A value on a score loses no tie, and one beside it makes none.
        let sum = sums[rng.usize(..sums.len())];
        let count = |side| sums.iter().filter(|it| (*it).cmp(&sum) as i8 == side).count() as u128;
        let [below, equal, above] = [-1, 0, 1].map(count);
        assert_eq!(counts(&score, &span, on_paper(sum)), [below, equal, above]);
        assert_eq!(counts(&score, &span, on_paper(sum) + 1e-9), [below + equal, 0, above]);
        let histogram = score.times(divisor as f64).unwrap().histogram(&span).unwrap();
        assert_eq!(histogram.count(sum), equal.into());
    }
}

#[test]
fn continuous_floats_of_any_range_are_ordered_and_counted_by_their_scores() {
    let (rng, span) = (&mut Rng::with_seed(1), lex(6));
    let all = rows_of(&span);
    for (round, digits) in (0..24).zip([0.0, 3.0, 30.0, 140.0].into_iter().cycle()) {
        let mut cell = || (1.0 + rng.f64()) * 10_f64.powf(digits * (2.0 * rng.f64() - 1.0));
        let mut table = || (0..6).map(|_| (0..6).map(|_| cell()).collect_vec()).collect_vec();
        let score = match round % 3 {
            0 => Score::linear(&table()).unwrap(),
            1 => Score::path(&table()).unwrap() + Score::ordering(&table()).unwrap(),
            _ => Score::quadratic(&table(), &table()).unwrap(),
        };
        let scores =
            all.iter().map(|row| score.of(row).unwrap()).sorted_by(f64::total_cmp).collect_vec();
        for search in each_method(&score, &span, Question::Least { count: 9 }) {
            let found = |rows: Vec<Scored>| rows.iter().map(Scored::score).collect_vec();
            assert_eq!(found(search.least(&score, &span, 9).unwrap()), scores[..9], "{search:?}");
            let greatest = found(search.greatest(&score, &span, 9).unwrap());
            assert!(greatest.iter().eq(scores.iter().rev().take(9)), "{search:?}");
        }
        for value in [scores[0], scores[300], scores[719]] {
            let [below, equal, _] = counts(&score, &span, value).map(|it| it as usize);
            let is_near = |it: &f64| (it - value).abs() <= 1e-15 * value;
            assert!(scores[below..below + equal].iter().all(is_near), "a false tie");
            assert!(
                scores[below..below + equal]
                    .iter()
                    .filter(|&&it| it == value)
                    .eq(scores.iter().filter(|&&it| it == value))
            );
        }
    }
}

#[test]
fn a_sample_of_a_large_table_hides_no_grid_and_changes_no_score() {
    let (rng, n) = (&mut Rng::with_seed(5), 40);
    let whole = (0..n).map(|_| (0..n).map(|_| rng.u16(..200).into()).collect_vec()).collect_vec();
    let expected = Score::linear::<f64>(&whole).unwrap().least(&lex(n), 20).unwrap();
    for (divisor, disguise) in DISGUISES {
        let table = whole.iter().map(|row| row.iter().map(|&it| disguise(it)).collect_vec());
        let found = Score::linear(&table.collect_vec()).unwrap().least(&lex(n), 20).unwrap();
        assert_eq!(rows(&found), rows(&expected));
        assert_eq!(found[0].score(), expected[0].score() / divisor as f64);
    }
    // Beside continuous floats too, a cell is the decimal that it prints as.
    let mut table = (0..n).map(|_| (0..n).map(|_| 5.0 + rng.f64()).collect_vec()).collect_vec();
    (0..n).for_each(|at| table[at][at] = 0.0);
    (table[0][0], table[1][1], table[0][1], table[1][0]) = (0.1, 0.2, 0.3, 0.0);
    let score = Score::linear(&table).unwrap();
    // The first search finds the decimals one at a time, and the later ones have them stored.
    for count in [2, 30, 2] {
        let best = score.least(&lex(n), count).unwrap();
        assert!(best[0].row().is_sorted() && best[0].score() == 0.3 && best[1].score() == 0.3);
    }
}

#[test]
fn countless_ties_come_in_lex_order() {
    let rng = &mut Rng::with_seed(2);
    for (n, cell) in
        [16, 40].into_iter().cartesian_product([|it: f64| (it * 90.0).round() / 10.0, |it| it])
    {
        // There are two kinds of job, so the best rows are the orders of the same two teams.
        let hours = [(); 2].map(|()| (0..n).map(|_| cell(rng.f64())).collect_vec());
        let score = Score::linear(&square(n, |job, worker| hours[2 * job / n][worker])).unwrap();
        let best = score.least(&lex(n), 6).unwrap();
        let first = best[0].row();
        assert!(first[..n / 2].is_sorted() && first[n / 2..].is_sorted());
        let expected = first[n - 3..]
            .iter()
            .copied()
            .permutations(3)
            .map(|end| [&first[..n - 3], &end].concat());
        assert_eq!(rows(&best), expected.collect_vec());
    }
    // Every tour of these cities has the same length, since a leg's cost is that of its start.
    let tolls = (0..14).map(|_| rng.f64()).collect_vec();
    let tour = Score::tour(&square(14, |from, _| tolls[from])).unwrap();
    assert_eq!(rows(&tour.greatest(&lex(14), 40).unwrap()), rows_of(&lex(14).take(40_u8)));
}

#[test]
fn a_large_listing_of_continuous_floats_counts_its_own_row_and_no_other() {
    let rng = &mut Rng::with_seed(3);
    let table = (0..30).map(|_| [rng.f64() - 0.5, 0.0]).collect_vec();
    let (score, deals) = (Score::linear(&table).unwrap(), Multiset::new(&[15, 15]).unwrap().span());
    let row = [[0; 15], [1; 15]].concat();
    assert_eq!(three(score.compare(&deals, score.of(&row).unwrap()).unwrap())[1], 1);
    let second = score.least(&deals, 2).unwrap()[1].score();
    assert_eq!(three(score.compare(&deals, second).unwrap())[..2], [1, 1]);
}

#[test]
fn wide_integers_are_counted_exactly() {
    let (rng, span) = (&mut Rng::with_seed(4), lex(7));
    let mut table =
        || (0..7).map(|_| (0..7).map(|_| (1 << 55) + rng.i64(0..3)).collect_vec()).collect_vec();
    let (flow, distance) = (table(), table());
    let product = |p: &[u8], i: usize, j: usize| {
        i128::from(flow[i][j]) * i128::from(distance[usize::from(p[i])][usize::from(p[j])])
    };
    let sum = |p: &Vec<u8>| (0..49).map(|at| product(p, at / 7, at % 7)).sum::<i128>();
    let sums = rows_of(&span).iter().map(sum).sorted().collect_vec();
    let score = Score::quadratic(&flow, &distance).unwrap();
    for (low, high) in [(sums[900], sums[900]), (sums[900] + 1, sums[4000]), (sums[7], sums[7] - 5)]
    {
        let below = sums.partition_point(|&it| it < low) as u128;
        let not_above = below.max(sums.partition_point(|&it| it <= high) as u128);
        let found = Search::new().count_between(&score, &span, low..=high).unwrap();
        assert_eq!(three(found), [below, not_above - below, 5040 - not_above]);
    }
}

#[test]
fn a_doubt_that_changes_the_counts_is_refused_until_a_tolerance_settles_it() {
    let thirds = square(5, |a, b| (((a * b + a) % 7) as f64 / 3.0 * 1e8).round() / 1e8);
    let roots = square(5, |a, b| (1e4 + (((a + 1) * (b + 2)) as f64).ln()) * 1.1 - 1.1e4);
    for (at, table) in [thirds, roots].into_iter().enumerate() {
        let score = Score::linear(&table).unwrap();
        let values = rows_of(&lex(5)).into_iter().map(|row| score.of(&row).unwrap());
        let refused = |value| Some((value, score.compare(&lex(5), value).err()?));
        let (value, error) =
            values.into_iter().find_map(refused).unwrap_or_else(|| panic!("table {at}"));
        assert_eq!(error.kind(), SearchErrorKind::Doubt);
        assert!(error.to_string().contains("`tolerance`"), "{error}");
        let equal = |tolerance| {
            Search::new().tolerance(tolerance).compare(&score, &lex(5), value).unwrap().equal()
        };
        assert!(Rank::ZERO < equal(0.0) && equal(0.0) < equal(1e-6));
        assert_eq!(counts(&score, &lex(5), -1.0), [0, 0, 120]);
        assert_eq!(score.least(&lex(5), 3).unwrap().len(), 3);
    }
}

#[test]
fn huge_cells_that_would_erase_decimals_are_refused() {
    for huge in [1e40, 1e300, -1e99, f32::MAX.into()] {
        let table = square(3, |a, b| if (a, b) == (0, 1) { huge } else { (a + b) as f64 / 10.0 });
        let score = Score::tour(&table).unwrap();
        for error in
            [score.least(&lex(3), 1).unwrap_err(), score.compare(&lex(3), 0.5).unwrap_err()]
        {
            assert!(error.to_string().contains("write inf"), "{error}");
        }
        let ruled_out = Constraints::on(&Lex::new(3).unwrap()).fixed(0, 0).listing().unwrap();
        assert_eq!(
            Score::linear(&table).unwrap().least(&ruled_out.span(), 1).unwrap()[0].score(),
            0.6
        );
    }
}

#[test]
fn a_score_must_not_differ_within_a_class() {
    let suits = |score: &Score, n: usize| {
        [Symmetry::Rotation, Symmetry::Reflection, Symmetry::RotationAndReflection].map(
            |symmetry| {
                let classes =
                    Constraints::on(&Lex::new(n).unwrap()).up_to(symmetry).listing().unwrap();
                let error = score.least(&classes.span(), 1).err();
                error
                    .inspect(|it| assert!(it.to_string().contains("`fixed` or `before`"), "{it}"))
                    .is_none()
            },
        )
    };
    let one_way = Score::tour(&[[0.0, 9.0, 1.0], [1.0, 0.0, 9.0], [9.0, 1.0, 0.0]]).unwrap();
    assert_eq!(suits(&one_way, 3), [true, false, false]);

    let both_ways = square(9, |a, b| ((a * b + 2) as f64).sqrt());
    let changed =
        |cell: f64| square(9, |a, b| if (a, b) == (2, 5) { cell } else { both_ways[a][b] });
    let tour = |table: &[Vec<f64>]| Score::tour(table).unwrap();
    assert_eq!(suits(&tour(&changed(both_ways[2][5].next_up())), 9), [true; 3]);
    for cell in [both_ways[2][5] + 1e-6, f64::INFINITY] {
        assert_eq!(suits(&tour(&changed(cell)), 9), [true, false, false]);
    }
    // Uphill and downhill cancel out around any tour.
    assert_eq!(suits(&tour(&square(9, |a, b| (a * b + 3 * a) as f64 / 10.0)), 9), [true; 3]);
    assert_eq!(suits(&Score::path(&both_ways).unwrap(), 9), [false, true, false]);
    assert_eq!(suits(&Score::ordering(&both_ways).unwrap(), 9), [true; 3]);
    assert_eq!(suits(&Score::linear(&both_ways).unwrap(), 9), [false; 3]);
    let one_cell = square(9, |a, b| f64::from((a, b) == (2, 5)));
    assert_eq!(suits(&Score::quadratic(&one_cell, &one_cell).unwrap(), 9), [false; 3]);
}
