use std::fmt::Debug;
use std::sync::Mutex;

use fastrand::Rng;
use itertools::Itertools;
use touton_constraints::{Constraints, Family};
use touton_multiset::{Arrangements, Combinations, CoolLex, Multiset};
use touton_order::kernel::Kernel;
use touton_order::listing::Listing;
use touton_order::{Colex, Lex, Order, Rank, Span};
use touton_pancake::MinFlip;
use touton_ribbon::{PlainChanges, Twisted};
use touton_search::{Counts, Histogram, Question, Score, Scored, Search, SearchErrorKind};

use crate::naive::{Kind, MIXES, Naive, rows_of, square};
use crate::on_threads;

/// How the tables are made: whole numbers up to `size`, over `divisor`.
#[derive(Clone, Copy, Debug)]
struct Numbers {
    size: i64,
    divisor: f64,
}

const MANY_TIES: Numbers = Numbers { size: 3, divisor: 1.0 };
const PAST_32_BITS: Numbers = Numbers { size: 1 << 40, divisor: 1.0 };
const TENTHS: Numbers = Numbers { size: 9, divisor: 10.0 };
const THIRDS: Numbers = Numbers { size: 4, divisor: 3.0 };

fn three(counts: &Counts) -> [u128; 3] {
    [counts.below(), counts.equal(), counts.above()].map(|count| count.to_u128().unwrap())
}

/// A span of any listing. The checks take it as a trait object, so that they are compiled once.
trait Searched: Debug {
    fn naive(&self, kinds: &'static [Kind], size: i64, rng: &mut Rng) -> Naive;
    fn listed(&self) -> Vec<Vec<u8>>;
    /// The planner's searches, and one for each method that applies and is not far too slow.
    fn searches(&self, score: &Score, question: Question) -> Vec<Search<'static>>;
    fn counts(&self, search: Search, score: &Score, value: f64) -> Counts;
    fn best(&self, search: Search, score: &Score, count: usize) -> [Vec<Scored>; 2];
    fn histogram(&self, search: Search, score: &Score) -> Histogram;
}

impl<L: Listing> Searched for Span<L> {
    fn naive(&self, kinds: &'static [Kind], size: i64, rng: &mut Rng) -> Naive {
        Naive::new(self.order(), kinds, size, rng)
    }

    fn listed(&self) -> Vec<Vec<u8>> {
        rows_of(self)
    }

    fn searches(&self, score: &Score, question: Question) -> Vec<Search<'static>> {
        let kernels = Kernel::all().into_iter().filter_map(|(_, kernel)| kernel);
        let enumeration = Search::new().method("vector enumeration");
        let each_kernel = kernels.map(|kernel| enumeration.kernel(kernel));
        let each_method = Search::methods().map(|method| Search::new().method(method));
        let applies = |search: &Search| {
            let estimate = search.estimate(score, self, question);
            estimate.is_ok_and(|estimate| estimate.seconds() < 0.05)
        };
        each_kernel.chain(each_method).filter(applies).chain([Search::new()]).collect()
    }

    fn counts(&self, search: Search, score: &Score, value: f64) -> Counts {
        search.compare(score, self, value).unwrap()
    }

    fn best(&self, search: Search, score: &Score, count: usize) -> [Vec<Scored>; 2] {
        [search.least(score, self, count).unwrap(), search.greatest(score, self, count).unwrap()]
    }

    fn histogram(&self, search: Search, score: &Score) -> Histogram {
        search.histogram(score, self).unwrap()
    }
}

/// Checks every search of one score against the definition.
fn check(span: &dyn Searched, kinds: &'static [Kind], numbers: Numbers, rng: &mut Rng) {
    let naive = span.naive(kinds, numbers.size, rng);
    let (score, rows) = (naive.score(numbers.divisor), span.listed());
    let context = format!("{span:?} {kinds:?} {numbers:?}");
    let sums = rows.iter().map(|row| naive.of(row)).collect_vec();
    let scores = rows.iter().map(|row| score.of(row).unwrap()).collect_vec();
    for (&sum, &score) in sums.iter().zip(&scores) {
        assert_eq!(score, sum as f64 / numbers.divisor, "{context}");
    }

    let value = rng.choice(&sums).copied().unwrap_or(0);
    let count = |side| sums.iter().filter(|sum| (*sum).cmp(&value) == side).count() as u128;
    let expected_counts = [-1, 0, 1].map(|side| count(side.cmp(&0)));
    let wanted = rng.usize(1..8);
    let best = |sign: f64| {
        let ranked = scores.iter().zip(&rows).map(|(&score, row)| (sign * score, &row[..]));
        let best = ranked.k_smallest_by(wanted, |a, b| a.partial_cmp(b).unwrap());
        best.map(|(cost, row)| (sign * cost, row.to_vec())).collect_vec()
    };
    let pairs =
        |found: Vec<Scored>| found.iter().map(|it| (it.score(), it.row().to_vec())).collect_vec();
    let expected_best = [best(1.0), best(-1.0)];
    let tallies = sums.iter().copied().counts().into_iter().sorted();
    let histogram = tallies.map(|(sum, count)| (sum, Rank::from(count))).collect_vec();

    // So little memory makes sides short, and so prefixes long.
    let no_memory = Search::new().max_memory(0);
    for search in span.searches(&score, Question::Compare).into_iter().chain([no_memory]) {
        let counts = span.counts(search, &score, value as f64 / numbers.divisor);
        assert_eq!(three(&counts), expected_counts, "{context} {search:?}");
    }
    // There is room for the rows that are kept, and for little else.
    let width = rows.first().map_or(0, Vec::len);
    let tight = Search::new().max_memory((wanted * (width + 96)) as u64 + 200);
    for search in
        span.searches(&score, Question::Least { count: wanted }).into_iter().chain([tight])
    {
        assert_eq!(
            span.best(search, &score, wanted).map(pairs),
            expected_best,
            "{context} {search:?}"
        );
    }
    if numbers.size == MANY_TIES.size {
        for search in span.searches(&score, Question::Histogram) {
            let found = span.histogram(search, &score);
            assert_eq!(found.iter().collect_vec(), histogram, "{context} {search:?}");
        }
    }
}

/// Checks every kind of score on a span, and on a random run of it.
fn check_span(span: &Span<impl Listing>) {
    let len = span.len().to_u64().unwrap();
    let rng = &mut Rng::with_seed(len);
    for (kinds, numbers) in
        MIXES.into_iter().cartesian_product([MANY_TIES, PAST_32_BITS, TENTHS, THIRDS])
    {
        check(span, kinds, numbers, rng);
        let skipped = rng.u64(0..=len);
        check(&span.skip(skipped).take(rng.u64(0..=len - skipped)), kinds, numbers, rng);
    }
}

#[test]
fn plain_orders_agree_with_the_definitions() {
    (0..=7).for_each(|n| check_span(&Lex::new(n).unwrap().span()));
    check(&Lex::new(9).unwrap().span(), MIXES[4], TENTHS, &mut Rng::with_seed(9));
    check_span(&Colex::new(6).unwrap().span());
    check_span(&PlainChanges::new(6).unwrap().span());
    check_span(&MinFlip::new(7).unwrap().span());
}

#[test]
fn coloured_orders_and_components_agree_with_the_definitions() {
    check_span(&Twisted::new(1).unwrap().span());
    check_span(&Twisted::new(5).unwrap().span());
    check_span(&MinFlip::coloured(3, 3).unwrap().span());
    check_span(&MinFlip::component(&MinFlip::coloured(4, 4).unwrap().last(), 2).span());
}

#[test]
fn multisets_agree_with_the_definitions() {
    for counts in [&[][..], &[0, 0], &[4], &[5, 6], &[2, 0, 3, 1, 2], &[40, 1]] {
        check_span(&Multiset::new(counts).unwrap().span());
    }
    check_span(&CoolLex::new(&[2, 3, 2]).unwrap().span());
}

#[test]
#[ignore = "it takes many seconds"]
fn choices_agree_with_the_definitions() {
    for (n, r) in [(0, 0), (3, 0), (3, 4), (5, 1), (5, 4), (4, 4), (8, 4), (30, 2)] {
        check_span(&Arrangements::new(n, r).unwrap().span());
        check_span(&Combinations::new(n, r).unwrap().span());
    }
    check_span(&Combinations::new(13, 7).unwrap().span());
    check_span(&Combinations::new(40, 39).unwrap().span());
    check(&Combinations::new(256, 2).unwrap().span(), MIXES[4], TENTHS, &mut Rng::with_seed(0));
}

#[test]
#[ignore = "it takes several seconds"]
fn constrained_listings_agree_with_the_definitions() {
    let rng = &mut Rng::with_seed(6);
    for counts in [&[1; 7][..], &[2, 1, 0, 3, 1], &[1; 6]] {
        let (width, values) = (counts.iter().sum(), counts.len());
        let free = || Constraints::on(&Multiset::new(counts).unwrap());
        let cells = |rng: &mut Rng| (0..values).map(|_| rng.u8(..5) > 0).collect_vec();
        let allowed = (0..width).map(|_| cells(rng)).collect_vec();
        let chain = (1..values).step_by(2).fold(free(), |rules, it| rules.before(it, it - 1));
        for rules in [free().allowed(&allowed), free().fixed(0, 1).before(3, 0), chain] {
            check_span(&rules.listing().unwrap().span());
        }
    }
    let round_table = Constraints::on(&Lex::new(7).unwrap()).fixed(0, 0).before(1, 2);
    check_span(&round_table.listing().unwrap().span());
    check_span(&Constraints::from_counts(&[3, 1, 2, 2], 5).listing().unwrap().span());
    // Two long chains have so few states that they are stored.
    let chains =
        (2..14).fold(Constraints::on(&Lex::new(14).unwrap()), |it, at| it.before(at - 2, at));
    check_span(&chains.listing().unwrap().span());
}

/// Words in which neighbours differ, and whose entries add up to a multiple of 3. Some prefixes lead
/// to no word.
pub struct Words(pub usize);

impl Family for Words {
    type State = (Option<usize>, usize);

    fn width(&self) -> usize {
        self.0
    }
    fn value_count(&self) -> usize {
        3
    }
    fn start(&self) -> Self::State {
        (None, 0)
    }

    fn step(
        &self,
        &(last, sum): &Self::State,
        position: usize,
        entry: usize,
    ) -> Option<Self::State> {
        let is_allowed =
            last != Some(entry) && (position + 1 < self.0 || (sum + entry).is_multiple_of(3));
        is_allowed.then_some((Some(entry), (sum + entry) % 3))
    }
}

/// Permutations that go up, down, up. The state is the number of unused values below the last entry.
pub struct Zigzags(pub usize);

impl Family for Zigzags {
    type State = usize;

    fn width(&self) -> usize {
        self.0
    }
    fn value_count(&self) -> usize {
        self.0
    }
    fn start(&self) -> usize {
        self.0
    }
    fn is_relative(&self) -> bool {
        true
    }

    fn step(&self, &below: &usize, position: usize, rank: usize) -> Option<usize> {
        ((rank >= below) == (position % 2 == 1)).then_some(rank)
    }
}

#[test]
fn families_agree_with_the_definitions() {
    for width in [1, 2, 7] {
        check_span(&Words(width).listing().unwrap().span());
        check_span(&Zigzags(width).listing().unwrap().span());
    }
    let fixed = Constraints::on(&Zigzags(8).listing().unwrap()).fixed(2, 1).before(5, 0);
    check_span(&fixed.listing().unwrap().span());
}

#[test]
fn families_too_large_to_walk_get_dynamic_programming_or_a_refusal() {
    let inversions = |n| Score::ordering(&square(n, |a, b| f64::from(a > b))).unwrap();
    let (words, zigzags) = (Words(60).listing().unwrap(), Zigzags(14).listing().unwrap());
    for (span, score) in [(words.span(), inversions(3)), (zigzags.span(), inversions(14))] {
        let histogram = score.histogram(&span).unwrap();
        let (least, rows) = (histogram.iter().next().unwrap().0, histogram.iter().map(|it| it.1));
        assert_eq!(rows.fold(Rank::ZERO, |sum, rows| sum + rows), span.len());
        assert_eq!(score.least(&span, 1).unwrap()[0].score(), least as f64);
    }
    // Each of the six descents is an inversion, and no other need be.
    assert_eq!(inversions(14).least(&zigzags.span(), 1).unwrap()[0].score(), 6.0);
    let refusal = inversions(100).least(&Zigzags(100).listing().unwrap().span(), 1).unwrap_err();
    assert_eq!(refusal.kind(), SearchErrorKind::TooLong);
}

#[test]
fn every_method_is_put_to_those_checks() {
    let span = Lex::new(7).unwrap().span();
    let score =
        |kinds, divisor| Naive::new(span.order(), kinds, 9, &mut Rng::with_seed(0)).score(divisor);
    let methods = |score: &Score, question| {
        let name = |search: &Search| search.estimate(score, &span, question).unwrap().method();
        span.searches(score, question).iter().map(name).collect_vec()
    };
    let (least, tenths) = (Question::Least { count: 5 }, score(MIXES[0], 10.0));
    let used = [methods(&tenths, least), methods(&tenths, Question::Compare)].concat();
    assert!(Search::methods().all(|method| used.contains(&method)), "{used:?}");
    for kinds in &MIXES[5..] {
        assert!(methods(&score(kinds, 3.0), least).contains(&"Held-Karp"));
        assert!(methods(&score(kinds, 10.0), Question::Compare).contains(&"counting by sums"));
    }
}

#[test]
fn large_counts_of_a_linear_score_agree_with_dynamic_programming() {
    /// Item s counts the sets of `size` numbers below n whose sum is s.
    fn subset_sums(n: usize, size: usize) -> Vec<(i64, Rank)> {
        let mut ways = vec![vec![0_u64; n * size]; size + 1];
        ways[0][0] = 1;
        for (number, size) in (0..n).cartesian_product((1..=size).rev()) {
            for sum in number..ways[0].len() {
                ways[size][sum] += ways[size - 1][sum - number];
            }
        }
        (0..).zip(&ways[size]).filter(|it| *it.1 > 0).map(|(sum, &n)| (sum, n.into())).collect()
    }
    let ranks = (0..36).map(|rank| [f64::from(rank), 0.0]).collect_vec();
    let deals = Multiset::new(&[17, 19]).unwrap().span();
    let found = Score::linear(&ranks).unwrap().histogram(&deals).unwrap();
    assert_eq!(found.iter().collect_vec(), subset_sums(36, 17));

    let numbers = vec![(0..40).map(f64::from).collect_vec(); 10];
    let draws = Combinations::new(40, 10).unwrap().span();
    let found = Score::linear(&numbers).unwrap().histogram(&draws).unwrap();
    assert_eq!(found.iter().collect_vec(), subset_sums(40, 10));
}

#[test]
fn sides_longer_than_a_tile_agree_with_the_definitions() {
    // One side has 2·20² = 800 rows.
    let span = MinFlip::coloured(3, 20).unwrap().span();
    for numbers in [MANY_TIES, TENTHS] {
        check(&span, MIXES[4], numbers, &mut Rng::with_seed(1));
    }
}

#[test]
#[ignore = "it takes many seconds"]
fn runs_of_huge_listings_agree_with_the_definitions() {
    let rng = &mut Rng::with_seed(2);
    for (n, rows) in [(30, 3000_u32), (70, 800), (256, 30)] {
        let span = Lex::new(n).unwrap().span().shard(1, 7 * 257).unwrap().take(rows);
        MIXES.into_iter().for_each(|kinds| check(&span, kinds, TENTHS, rng));
    }
}

#[test]
fn a_long_walk_reuses_its_partial_sums() {
    // The inversions of 12 items have the generating function Π (1 + q + … + q^i).
    let mut expected = vec![1_u64];
    for size in 1..=12 {
        let coefficient =
            |at: usize| expected.iter().take(at + 1).skip((at + 1).saturating_sub(size)).sum();
        expected = (0..expected.len() + size - 1).map(coefficient).collect();
    }
    let before = square(12, |i, j| f64::from(i < j));
    let score = Score::quadratic(&before, &square(12, |a, b| f64::from(a > b))).unwrap();
    let all = Lex::new(12).unwrap().span();
    let counts = three(&score.compare(&all, 20.0).unwrap());
    let sum = |counts: &[u64]| u128::from(counts.iter().sum::<u64>());
    assert_eq!(counts, [sum(&expected[..20]), sum(&expected[20..21]), sum(&expected[21..])]);
    let worst = &score.greatest(&all, 1).unwrap()[0];
    assert_eq!((worst.score(), worst.row()), (66.0, &(0..12).rev().collect_vec()[..]));
}

#[test]
fn shards_merge_and_threads_change_nothing() {
    let order = Lex::new(9).unwrap();
    let rng = &mut Rng::with_seed(3);
    for kinds in MIXES {
        let naive = Naive::new(&order, kinds, 9, rng);
        let (whole, tenths) = (naive.score(1.0), naive.score(10.0));
        let results = |spans: &[Span<MinFlip>]| {
            let least = spans.iter().flat_map(|span| tenths.least(span, 9).unwrap());
            let greatest = spans.iter().flat_map(|span| tenths.greatest(span, 9).unwrap());
            (
                (Scored::least_of(least, 9), Scored::greatest_of(greatest, 9)),
                spans.iter().map(|span| tenths.compare(span, 0.3).unwrap()).sum::<Counts>(),
                spans.iter().map(|span| whole.histogram(span).unwrap()).sum::<Histogram>(),
            )
        };
        let all = MinFlip::new(9).unwrap().span();
        let shards = [0, 1, 2].map(|index| all.shard(index, 3).unwrap());
        let expected = on_threads(1, || results(std::slice::from_ref(&all)));
        assert_eq!(on_threads(3, || results(std::slice::from_ref(&all))), expected);
        assert_eq!(on_threads(3, || results(&shards)), expected);
    }
}

#[test]
fn progress_rises_to_the_number_of_rows() {
    let score = Naive::new(&Lex::new(9).unwrap(), MIXES[0], 9, &mut Rng::with_seed(4)).score(1.0);
    let seen = Mutex::new(Vec::new());
    let note = |done: &Rank, all: &Rank| seen.lock().unwrap().push((done.clone(), all.clone()));
    let search = Search::new().progress(&note);
    let check = |rows: u32| {
        let seen = std::mem::take(&mut *seen.lock().unwrap());
        assert!(seen.is_sorted_by(|a, b| a.0 < b.0 && a.1 == b.1));
        assert_eq!(seen.last(), Some(&(rows.into(), rows.into())));
    };
    on_threads(3, || {
        search.least(&score, &Lex::new(9).unwrap().span().skip(80_u8), 1).unwrap();
        check(362_800);
        search.compare(&score, &Lex::new(9).unwrap().span(), 0.0).unwrap();
        check(362_880);
        search.histogram(&score, &Colex::new(9).unwrap().span().skip(880_u32)).unwrap();
        check(362_000);
    });
}

#[test]
fn sign_flips_agree_with_a_list_of_them_all() {
    let rng = &mut Rng::with_seed(5);
    for n in [0, 1, 2, 7, 14] {
        let numbers = (0..n).map(|_| rng.i64(-9..=9)).collect_vec();
        let value: i64 = numbers.iter().map(|it| if rng.bool() { *it } else { -it }).sum();
        let mut expected = [0; 3];
        for signs in 0..1_u32 << n {
            let signed =
                (0..n).map(|at| if signs >> at & 1 == 0 { numbers[at] } else { -numbers[at] });
            expected[(signed.sum::<i64>().cmp(&value) as i8 + 1) as usize] += 1;
        }
        let tenths = numbers.iter().map(|&it| it as f64 / 10.0).collect_vec();
        let methods = ["vector enumeration", "meeting in the middle", "counting by sums"];
        let forced = methods.map(|method| Search::new().method(method));
        let usable = &forced[..if n < 7 { 2 } else { 3 }];
        for search in usable.iter().chain(&[Search::new(), Search::new().max_memory(0)]) {
            assert_eq!(
                three(&search.compare_signs(&tenths, value as f64 / 10.0).unwrap()),
                expected
            );
        }
    }
}

#[test]
fn sides_too_long_to_write_out_or_sort_at_once_are_counted() {
    // With the powers of two, the 2⁴² signings give each odd number once.
    let powers = (0..42).map(|power| (1_u64 << power) as f64).collect_vec();
    let counts = Search::new().compare_signs(&powers, 1001.0).unwrap();
    assert_eq!(three(&counts), [(1 << 41) + 500, 1, (1 << 41) - 501]);
}

#[test]
fn equal_scores_give_the_first_rows() {
    // If each of these 479 million rows were scored alone, this would take minutes.
    let all = Lex::new(12).unwrap().span();
    for number in [0.0, 7.0, 0.1] {
        let table = square(12, |_, _| number);
        let best = Score::quadratic(&table, &table).unwrap().greatest(&all, 3).unwrap();
        assert_eq!(best.iter().map(Scored::row).collect_vec(), rows_of(&all.take(3_u8)));
    }
}

#[test]
fn ties_follow_the_size_of_the_summands() {
    let all = Lex::new(2).unwrap().span();
    let equal = |search: Search, table: [[f64; 2]; 2], value| {
        three(&search.compare(&Score::linear(&table).unwrap(), &all, value).unwrap())[1]
    };
    let search = Search::new();
    for unit in [1.0, 1e-300, 1e300] {
        let table = [[0.1, 0.3], [0.0, 0.2]].map(|row| row.map(|it| it * unit));
        assert_eq!(equal(search, table, 0.3 * unit), 2);
        assert_eq!(equal(search, table, 0.300_000_000_001 * unit), 0);
    }
    assert_eq!(equal(search, [[0.1 + 0.2, 1.0], [1.0, -0.3]], 0.0), 1);
    assert_eq!(equal(search, [[5e-324, 0.0], [0.0, 0.0]], 5e-324), 1);

    let large = (1_u64 << 52) as f64;
    assert_eq!(equal(search, [[large, 1.0], [large, 0.0]], large), 1);
    assert_eq!(equal(search, [[1.0, 2.0], [2.0, 1.0]], 2.5), 0);
    assert_eq!(equal(search.tolerance(0.5), [[1.0, 2.0], [2.0, 1.0]], 2.5), 1);
    assert_eq!(equal(search.tolerance(f64::MAX), [[1.0, 2.0], [2.0, 1.0]], f64::MAX / 2.0), 2);
    let counts = |value| three(&Score::path(&[[1.5; 2]; 2]).unwrap().compare(&all, value).unwrap());
    assert_eq!([counts(f64::MAX), counts(f64::MIN)], [[2, 0, 0], [0, 0, 2]]);
}

#[test]
fn a_huge_diagonal_that_no_row_uses_changes_nothing() {
    let all = Lex::new(6).unwrap().span();
    let tour = |diagonal: f64| {
        let leg = |a: usize, b: usize| if a == b { diagonal } else { (a * b % 7) as f64 / 10.0 };
        Score::tour(&square(6, leg)).unwrap().compare(&all, 1.2).unwrap()
    };
    assert_eq!(tour(f64::MAX), tour(0.0));
    assert!(three(&tour(0.0)).iter().all(|&count| count > 0));
}
