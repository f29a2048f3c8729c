//! Patterns, descents, cycles and necklaces, against filters by their definitions.

use touton_constraints::Pattern;

use super::*;

/// The places of a pattern's entries, and those that must follow the entry before at once.
fn occurrences(row: &[usize], values: &[usize], adjacent: &[usize]) -> usize {
    let is_occurrence = |places: &Vec<usize>| {
        adjacent.iter().all(|&at| places[at] == places[at - 1] + 1)
            && (0..values.len())
                .array_combinations()
                .all(|[a, b]| row[places[a]].cmp(&row[places[b]]) == values[a].cmp(&values[b]))
    };
    (0..row.len()).combinations(values.len()).filter(is_occurrence).count()
}

fn random_pattern(rng: &mut Rng, len: usize) -> (Pattern, Vec<usize>, Vec<usize>) {
    let mut values = (0..len).collect_vec();
    rng.shuffle(&mut values);
    let is_classical = rng.bool();
    let adjacent = (1..len).filter(|_| !is_classical && rng.bool()).collect_vec();
    let entry = |at: usize| {
        format!("{}{}", if at == 0 || adjacent.contains(&at) { "" } else { "-" }, values[at])
    };
    let text = (0..len).map(entry).join("");
    let text = if text.contains('-') { text } else { format!("[{text}]") };
    (text.parse().unwrap(), values, adjacent)
}

fn descents(row: &[usize]) -> Vec<usize> {
    row.windows(2).positions(|pair| pair[0] > pair[1]).collect()
}

fn has_cycles(row: &[usize], lengths: &[usize]) -> bool {
    let orbit = |start: usize| std::iter::successors(Some(row[start]), move |&at| Some(row[at]));
    (0..row.len())
        .all(|start| lengths.contains(&(1 + orbit(start).take_while(|&it| it != start).count())))
}

fn check_both(rules: Constraints, rows: &[Vec<usize>]) {
    check(&rules.clone().listing().unwrap(), rows);
    assert_eq!(rules.count(), Ok(rows.len().into()));
}

#[test]
fn random_classes_agree_with_filtering() {
    let rng = &mut Rng::with_seed(3);
    for round in 0..500 {
        let n = if round % 25 == 0 { 7 } else { rng.usize(..7) };
        let (mut rules, mut rows) = (lex(n), (0..n).permutations(n).collect_vec());
        for _ in 0..rng.usize(..3) {
            let len = rng.usize(1..=5).max(rng.usize(..5));
            let (pattern, values, adjacent) = random_pattern(rng, len);
            assert_eq!(pattern.to_string().parse().as_ref(), Ok(&pattern));
            rules = rules.avoid(pattern);
            rows.retain(|row| occurrences(row, &values, &adjacent) == 0);
        }
        if rng.u8(..4) == 0 {
            let positions = (0..n.saturating_sub(1)).filter(|_| rng.bool()).collect_vec();
            rules = rules.descents(positions.clone());
            rows.retain(|row| descents(row) == positions);
        }
        if rng.u8(..3) == 0 {
            let lengths = (1..9).filter(|_| rng.bool()).collect_vec();
            rules = rules.cycle_lengths(lengths.clone());
            rows.retain(|row| has_cycles(row, &lengths));
        }
        if n > 2 && rng.u8(..4) == 0 {
            if rng.bool() {
                rules = Constraints::on(&rules.listing().unwrap());
            }
            rules = rules.before(2, 0).differing_from(0..2);
            rows.retain(|row| {
                row[0] != 0 && row[1] != 1 && row.iter().find(|&&it| it == 0 || it == 2) == Some(&2)
            });
        }
        check_both(rules, &rows);
    }
}

#[test]
fn long_patterns_are_counted_and_avoided() {
    let rng = &mut Rng::with_seed(4);
    for len in (5..=9).cycle().take(40) {
        let (pattern, values, adjacent) = random_pattern(rng, len);
        let class = lex(10).avoid(pattern.clone());
        let listing = class.clone().listing().unwrap();
        assert_eq!(class.count(), Ok(listing.count()));
        for _ in 0..50 {
            // A random row seldom holds a long pattern, so start from the pattern itself.
            let mut row = values.clone();
            while row.len() < 10 {
                let new = rng.usize(..=row.len());
                row.iter_mut().for_each(|value| *value += usize::from(*value >= new));
                row.insert(rng.usize(..=row.len()), new);
            }
            row.swap(rng.usize(..10), rng.usize(..10));
            let found = occurrences(&row, &values, &adjacent);
            assert_eq!(
                (pattern.occurrences(&row), listing.rank(&row).is_ok()),
                (found as u64, found == 0)
            );
        }
    }
}

#[test]
fn the_widest_classes_have_their_rows() {
    let falling = lex(256).avoid("12".parse().unwrap()).listing().unwrap();
    check(&falling, &[(0..256).rev().collect()]);
    let both = lex(256).avoid("132".parse().unwrap()).avoid("123".parse().unwrap());
    assert_eq!(both.count().unwrap().bits(), 256);
    assert_eq!(count(lex(256).descents([0])), "255");
}

#[test]
fn rows_with_repeats_or_choices_take_descents_and_symmetries() {
    for counts in
        (0..3).map(|_| 0..4).multi_cartesian_product().chain([vec![4, 4], vec![2; 4], vec![1; 5]])
    {
        let items = (0..counts.len()).flat_map(|value| vec![value; counts[value]]).collect_vec();
        let n = items.len();
        let all = Multiset::new(&counts).unwrap().iter().map(|row| row.to_vec()).collect_vec();
        for r in [n, n / 2] {
            let starts = all.iter().map(|row| row[..r].to_vec()).dedup();
            let positions = (1..r.saturating_sub(1)).step_by(3).collect_vec();
            let rows = starts.clone().filter(|row| descents(row) == positions).collect_vec();
            check_both(Constraints::from_counts(&counts, r).descents(positions), &rows);
            check_both(
                Constraints::combinations(&counts, r),
                &starts.filter(|row| row.is_sorted()).collect_vec(),
            );
        }
        for (symmetry, turns, is_mirrored) in [
            (Symmetry::Rotation, n, false),
            (Symmetry::Reflection, 1, true),
            (Symmetry::RotationAndReflection, n, true),
        ] {
            let is_least = |row: &&Vec<usize>| {
                let mut turned = (0..turns).map(|by| [&row[by..], &row[..by]].concat());
                turned.all(|it| **row <= it && (!is_mirrored || row.iter().le(it.iter().rev())))
            };
            let (rules, rows) =
                (Constraints::from_counts(&counts, n).up_to(symmetry), all.iter().filter(is_least));
            match counts.iter().all(|&count| count == 1) {
                true => assert_eq!(rules.count(), Ok(rows.count().into())),
                false => check_both(rules, &rows.cloned().collect_vec()),
            }
        }
    }
}

#[test]
fn patterns_are_read_in_each_form() {
    for (text, shown) in [
        ("021", "132"),
        (" 2-41-3", "2[41]3"),
        ("1-2-3", "123"),
        ("[012]", "[123]"),
        ("[1]2", "12"),
        ("21-34", "[21][34]"),
    ] {
        assert_eq!(text.parse::<Pattern>().unwrap().to_string(), shown);
    }
    for text in [
        "",
        "0123456789",
        "122",
        "243",
        "1 2",
        "1,2",
        "2[41",
        "2]1",
        "[]1",
        "[[12]]",
        "-12",
        "1--2",
        "[12]-3",
        "é",
        "１",
    ] {
        assert!(
            text.parse::<Pattern>().unwrap_err().to_string().contains("2[41]3 or 2-41-3"),
            "{text}"
        );
    }
}

#[test]
fn bad_classes_are_refused() {
    let pattern = || "1324".parse().unwrap();
    refused(Constraints::from_counts(&[2, 1], 3).avoid(pattern()), Listing, "distinct values");
    refused(Constraints::from_counts(&[1; 4], 3).cycle_lengths([1]), Listing, "use them all");
    refused(lex(4).avoid(pattern()).up_to(Symmetry::Rotation), Listing, "does not combine");
    refused(lex(4).descents([3]), Shape, "below 3");
    refused(lex(4).cycle_lengths([0]), Shape, "from 1");
    refused(lex(30).avoid(pattern()).max_memory(1 << 20), Memory, "`max_memory`");
    refused(lex(200).cycle_lengths([7, 90]), Memory, "`max_memory`");
    refused(lex(30).avoid(pattern()).cancel_on(&AtomicBool::new(true)), Cancelled, "cancelled");
}
