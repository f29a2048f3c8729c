//! Loose constraints. With no memory for a table, a listing must use its formula.

use super::*;

fn factorial(n: usize) -> Rank {
    (1..=n).fold(Rank::from(1_u8), |product, factor| product * factor)
}

fn board(n: usize, allows: impl Fn(usize, usize) -> bool) -> Constraints<'static> {
    lex(n).allowed(&(0..n).map(|at| (0..n).map(|it| allows(at, it)).collect_vec()).collect_vec())
}

fn check_formula(rules: Constraints) {
    let rows = rules.clone().listing().unwrap().iter().map(|row| row.to_vec()).collect_vec();
    check(&rules.max_memory(0).listing().unwrap(), &rows);
}

#[test]
fn random_boards_agree_with_their_tables() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..300 {
        let (values, most) =
            if round % 3 == 0 { (rng.usize(1..5), 2) } else { (rng.usize(1..7), 1) };
        let counts = (0..values).map(|_| rng.usize(0..=3 * most).div_ceil(3)).collect_vec();
        let items: usize = counts.iter().sum();
        let width = if round % 3 == 1 { rng.usize(..=items) } else { items };
        let (odds, blocks) = (rng.u8(2..12), rng.usize(1..3));
        let mut line = |at: usize| {
            (0..values)
                .map(|it| (at + it).is_multiple_of(blocks) && rng.u8(..odds) > 0)
                .collect_vec()
        };
        let allowed = (0..width).map(&mut line).collect_vec();
        check_formula(Constraints::from_counts(&counts, width).allowed(&allowed));
    }
}

#[test]
fn random_partial_orders_agree_with_their_tables() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..300 {
        let mut counts = vec![1; rng.usize(3..8)];
        counts[2] += round % 2;
        let (width, odds) = (counts.iter().sum(), rng.u8(2..6));
        let mut order = (0..counts.len()).collect_vec();
        rng.shuffle(&mut order);
        let mut rules = Constraints::from_counts(&counts, width).before(order[0], order[2]);
        for [&a, &b] in order.iter().array_combinations().filter(|_| rng.u8(..odds) == 0) {
            rules = rules.before(a, b);
        }
        for (position, value) in [(0, 1), (width - 1, 0)] {
            rules = if rng.u8(..3) == 0 { rules.fixed(position, value) } else { rules };
        }
        check_formula(rules);
    }
}

#[test]
fn large_loose_listings_have_their_known_counts_and_round_trip() {
    let derangements = |n: usize| {
        (1..=n).fold(
            Rank::from(1_u8),
            |last, n| if n % 2 == 0 { last * n + 1_u8 } else { last * n - 1_u8 },
        )
    };
    let after_all = (0..29).fold(lex(30), |rules, value| rules.before(value, 29));
    let two_teams = (0..30).cartesian_product(30..60).fold(lex(60), |it, (a, b)| it.before(a, b));
    let zigzag = (1..40).fold(lex(40), |it, at| it.before(at - at % 2, at - 1 + at % 2));
    let alternating = lex(40).descents((1..39).step_by(2)).count().unwrap();
    let cards = Constraints::from_counts(&[4; 13], 52).differing_from((0..52).map(|it| it / 4));
    for (rules, count) in [
        (Constraints::derangements(30), "97581073836835777732377428235481".parse().unwrap()),
        (Constraints::derangements(256), derangements(256)),
        (lex(30).before(0, 1).before(1, 2).before(5, 6), factorial(30) / 12_u8),
        (lex(30).before(0, 1).fixed(0, 7).fixed(29, 8), factorial(28) / 2_u8),
        (after_all, factorial(29)),
        (two_teams, factorial(30) * factorial(30)),
        (zigzag, alternating),
        (lex(100).up_to(Symmetry::RotationAndReflection), factorial(99) / 2_u8),
        (board(40, |at, it| at % 10 == it % 10), 24_u64.pow(10).into()),
        // OEIS A059073: no card of a shuffled deck has the rank of the card that it replaces.
        (cards, "1493804444499093354916284290188948031229880469556".parse().unwrap()),
    ] {
        let listing = rules.listing().unwrap();
        assert_eq!(listing.count(), count);
        let rank = &count / 7_u8 * 3_u8;
        let rows = listing.span().skip(&rank).take(3_u8).iter().collect_vec();
        assert!(rows.is_sorted() && rows.iter().all_unique());
        assert_eq!(listing.rank(&rows[2]), Ok(rank + 2_u8));
    }
}

#[test]
fn a_gift_draw_for_twenty_couples_gives_nobody_their_own_household() {
    let draws = board(40, |giver, receiver| giver / 2 != receiver / 2).listing().unwrap();
    assert!((draws.count().to_f64() / factorial(40).to_f64() - 0.132).abs() < 5e-4);
    for row in draws.span().sample(1).unwrap().take(5) {
        assert!(row.iter().all_unique() && (0..40).all(|giver| row[giver] / 2 != giver / 2));
    }
}

#[test]
fn cycle_lengths_have_one_count_by_their_paths_and_by_their_recurrence() {
    let odd = (1..60).step_by(2).collect_vec();
    for (n, lengths) in
        [(100, &[1, 2][..]), (256, &[2]), (200, &[200]), (60, &odd), (24, &[3, 5, 12])]
    {
        let rules = lex(n).cycle_lengths(lengths.iter().copied());
        let listing = rules.clone().listing().unwrap();
        assert_eq!(Ok(listing.count()), rules.count());
        for row in listing.span().sample(1).unwrap().take(3) {
            let cycles = touton_order::Perm::from_indices(&row).unwrap().cycles();
            assert!(cycles.iter().all(|cycle| lengths.contains(&cycle.len())));
            assert_eq!(listing.unrank(listing.rank(&row).unwrap()), Ok(row));
        }
    }
}
