//! Every statistic and pair against its definition, on every kind of listing.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use itertools::Itertools;
use touton_constraints::{Constraints, Symmetry};
use touton_multiset::{Arrangements, Combinations, CoolLex, Multiset};
use touton_order::kernel::Kernel;
use touton_order::listing::Row;
use touton_order::{Lex, Listing, Rank, Span};
use touton_pancake::MinFlip;
use touton_search::{Search, SearchErrorKind, Statistic};

const WITH_REPEATS: [&str; 12] = [
    "inv", "des", "asc", "maj", "peaks", "valleys", "records", "lis", "231", "1[32]", "[21]3", "1",
];
const OF_PERMUTATIONS: [&str; 4] = ["fix", "exc", "displacement", "cyc"];

fn naive(name: &str, row: &[usize]) -> u32 {
    let n = row.len();
    let places = |test: &dyn Fn(usize) -> bool| (0..n).filter(|&at| test(at)).count();
    let triples = |test: &dyn Fn([usize; 3]) -> bool| {
        (0..n).array_combinations().filter(|&it| test(it)).count()
    };
    let falls = |at: usize| at + 1 < n && row[at] > row[at + 1];
    let rises = |at: usize| at + 1 < n && row[at] < row[at + 1];
    let orbit = |start: usize| std::iter::successors(Some(start), |&at| Some(row[at])).take(n);
    let value = match name {
        "inv" => row.iter().array_combinations().filter(|[a, b]| a > b).count(),
        "des" => places(&falls),
        "asc" => places(&rises),
        "maj" => (0..n).filter(|&at| falls(at)).map(|at| at + 1).sum(),
        "peaks" => places(&|at| rises(at) && falls(at + 1)),
        "valleys" => places(&|at| falls(at) && rises(at + 1)),
        "records" => places(&|at| row[..at].iter().all(|&it| it < row[at])),
        "lis" => {
            let longest = |so_far: &[usize], at: usize| {
                (0..at).filter(|&it| row[it] < row[at]).map(|it| so_far[it]).max()
            };
            let mut ending_at = Vec::new();
            (0..n).for_each(|at| ending_at.push(1 + longest(&ending_at, at).unwrap_or(0)));
            ending_at.into_iter().max().unwrap_or(0)
        }
        "231" => triples(&|[a, b, c]| row[c] < row[a] && row[a] < row[b]),
        "1[32]" => triples(&|[a, b, c]| c == b + 1 && row[a] < row[c] && row[c] < row[b]),
        "[21]3" => triples(&|[a, b, c]| b == a + 1 && row[b] < row[a] && row[a] < row[c]),
        "1" => n,
        "fix" => places(&|at| row[at] == at),
        "exc" => places(&|at| row[at] > at),
        "displacement" => (0..n).map(|at| row[at].abs_diff(at)).sum(),
        "cyc" => places(&|at| orbit(at).all(|it| it >= at)),
        _ => unreachable!(),
    };
    value as u32
}

fn parsed(names: &[&str]) -> Vec<Statistic> {
    names.iter().map(|name| name.parse().unwrap()).collect()
}

fn check(span: &Span<impl Listing>, names: &[&str]) {
    let (width, len) = (span.order().width(), span.len().to_u64().unwrap());
    let values = (0..len).map(|at| {
        let mut row = vec![0; width];
        span.order().unrank_many(&[span.start() + at], &mut row).unwrap();
        names.iter().map(|name| naive(name, &row)).collect_vec()
    });
    let values = values.collect_vec();
    let singles = (0..names.len()).map(|at| vec![at]);
    let pairs = (0..names.len()).combinations_with_replacement(2);
    for chosen in singles.chain(pairs).chain([(0..names.len()).collect()]) {
        let mut expected = BTreeMap::<_, Rank>::new();
        for row in &values {
            *expected.entry(chosen.iter().map(|&at| row[at]).collect_vec()).or_default() += 1_u8;
        }
        let names = chosen.iter().map(|&at| names[at]).collect_vec();
        for method in ["prefixes", "rows"] {
            let found =
                Search::new().max_threads(1).method(method).distribution(&parsed(&names), span);
            assert_eq!(found.as_ref(), Ok(&expected), "{names:?} by {method} of {span:?}");
        }
    }
}

fn check_with_a_slice(listing: impl Listing, names: &[&str]) {
    check(&listing.span(), names);
    check(&listing.span().shard(2, 5).unwrap().skip(1_u8), names);
}

#[test]
fn distributions_over_permutations_agree_with_the_definitions() {
    let names = [&WITH_REPEATS[..], &OF_PERMUTATIONS].concat();
    [0, 1, 2, 6].into_iter().for_each(|n| check_with_a_slice(Lex::new(n).unwrap(), &names));
    check_with_a_slice(MinFlip::new(5).unwrap(), &names);
    let lex = || Constraints::on(&Lex::new(6).unwrap());
    let avoiders = || lex().avoid("1342".parse().unwrap());
    for class in [
        avoiders(),
        avoiders().before(3, 1),
        lex().cycle_lengths([1, 3]),
        lex().differing_from(0..6),
    ] {
        check_with_a_slice(class.listing().unwrap(), &names);
    }
}

#[test]
fn distributions_over_repeats_and_choices_agree_with_the_definitions() {
    let counts = [2, 0, 3, 1, 1];
    check_with_a_slice(Multiset::new(&counts).unwrap(), &WITH_REPEATS);
    check_with_a_slice(CoolLex::new(&counts).unwrap(), &WITH_REPEATS);
    check_with_a_slice(Arrangements::new(6, 4).unwrap(), &WITH_REPEATS);
    check_with_a_slice(Combinations::new(8, 4).unwrap(), &WITH_REPEATS);
    let all = |r| Constraints::from_counts(&counts, r);
    for class in [all(5), all(7).up_to(Symmetry::Rotation), Constraints::combinations(&counts, 4)] {
        check_with_a_slice(class.listing().unwrap(), &WITH_REPEATS);
    }
    check(&Multiset::new(&[258, 1]).unwrap().span().take(3_u8), &WITH_REPEATS[..8]);
}

#[test]
fn every_instruction_set_gives_one_distribution() {
    let (all, span) =
        (Statistic::named().chain(parsed(&["2143"])).collect_vec(), Lex::new(7).unwrap().span());
    let kernels = Kernel::all().into_iter().filter_map(|(_, kernel)| kernel);
    assert!(
        kernels
            .map(|kernel| Search::new().kernel(kernel).distribution(&all, &span).unwrap())
            .all_equal()
    );
}

#[test]
fn rows_of_any_width_and_values_agree_with_the_definitions() {
    let rng = &mut Rng::with_seed(0);
    for (width, rows) in [(0, 2), (1, 3), (5, 1), (9, 1100), (256, 3), (300, 2)] {
        let mut shuffled = |_| (0..width).sorted_by_cached_key(|_| rng.u64(..)).collect_vec();
        let mut permutations = (0..rows).map(&mut shuffled).collect_vec();
        permutations[0].sort();
        let repeats = |scale| {
            permutations.iter().map(|row| row.iter().map(|it| it / 2 * scale).collect()).collect()
        };
        let quick = &WITH_REPEATS[..if width < 100 { 12 } else { 8 }];
        let cases: [(Vec<Vec<usize>>, _); 4] = [
            (permutations.clone(), quick),
            (repeats(1), quick),
            (repeats(1 << 40), quick),
            (permutations.clone(), &OF_PERMUTATIONS),
        ];
        for (rows, names) in cases {
            for (name, statistic) in names.iter().zip(parsed(names)) {
                let mut values = vec![7; rows.len()];
                statistic.of_rows(&rows.concat(), &mut values).unwrap();
                assert_eq!(values, rows.iter().map(|row| naive(name, row)).collect_vec(), "{name}");
                assert_eq!(statistic.of(&Row::from(&rows[0][..])), Ok(values[0]));
            }
        }
    }
}

#[test]
fn bad_requests_are_refused() {
    let unknown = "decents".parse::<Statistic>().unwrap_err().to_string();
    assert!(Statistic::named().all(|it| unknown.contains(&it.to_string())), "{unknown}");
    assert!(parsed(&["cyc"])[0].of(&[0, 0]).is_err() && parsed(&["fix"])[0].of(&[1, 2]).is_err());
    assert!(parsed(&["123456"])[0].of(&[0; 1000]).is_err());

    let (quiet, stop) = (|_: &str| {}, AtomicBool::new(true));
    let guarded = Search::new().warn_with(&quiet).cancel_on(&stop);
    let of_thirty = |names| {
        guarded.distribution(&parsed(names), &Lex::new(30).unwrap().span()).unwrap_err().kind()
    };
    assert_eq!([of_thirty(&["lis"]), of_thirty(&["exc"])], [SearchErrorKind::TooLong; 2]);
    assert_eq!(
        [of_thirty(&["des"]), of_thirty(&[])],
        [SearchErrorKind::Cancelled, SearchErrorKind::Statistic]
    );
    let words = Multiset::new(&[2, 1]).unwrap().span();
    assert!(
        guarded
            .distribution(&parsed(&["fix"]), &words)
            .unwrap_err()
            .to_string()
            .contains("needs a permutation")
    );
    let signed = MinFlip::coloured(3, 2).unwrap().span();
    assert!(
        guarded
            .distribution(&parsed(&["des"]), &signed)
            .unwrap_err()
            .to_string()
            .contains("no colours")
    );
}
