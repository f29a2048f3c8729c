//! Cycles, statistics and the like, against their definitions.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use touton_perm::{AnyMove, Flip, MAX_N, Perm, PermError};

fn perms() -> impl Strategy<Value = Perm> {
    (0..=12_usize, 1..=6_usize).prop_flat_map(|(n, k)| {
        let indices = Just(Vec::from_iter(0..n)).prop_shuffle();
        (indices, prop::collection::vec(0..k, n))
            .prop_map(move |(indices, colours)| Perm::from_coloured(&indices, &colours, k).unwrap())
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn cycles_follow_the_function_and_give_it_back(perm in perms()) {
        let (images, cycles) = (perm.to_indices(), perm.cycles());
        assert!(cycles.is_sorted());
        assert_eq!(cycles.concat().len(), perm.n());
        for cycle in &cycles {
            assert_eq!(cycle.iter().min(), cycle.first());
            let mut next = cycle.clone();
            next.rotate_left(1);
            assert!(cycle.iter().map(|&index| images[index]).eq(next));
        }
        assert_eq!(Perm::from_cycles(perm.n(), &cycles).unwrap().to_indices(), images);
    }

    #[test]
    fn the_order_is_the_first_power_that_is_the_identity(perm in perms()) {
        let identity = Perm::identity(perm.n(), perm.k()).unwrap();
        let mut powers = std::iter::successors(Some(perm.clone()), |it| it.compose(&perm).ok());
        let order = powers.position(|power| power == identity).unwrap() + 1;
        assert_eq!(perm.order(), Some(order as u128));
    }

    #[test]
    fn inversions_parity_and_descents_are_counted_by_pairs(perm in perms()) {
        let row = perm.to_indices();
        let pairs = (0..row.len()).flat_map(|right| (0..right).map(move |left| (left, right)));
        let inverted: Vec<_> = pairs.filter(|&(left, right)| row[left] > row[right]).collect();
        assert_eq!(perm.inversions(), inverted.len());
        assert_eq!(perm.is_even(), inverted.len() % 2 == 0);
        let neighbours = inverted.iter().filter(|pair| pair.0 + 1 == pair.1);
        assert!(perm.descents().eq(neighbours.map(|pair| pair.0)));
    }

    #[test]
    fn a_slice_is_arranged_as_the_row(perm in perms()) {
        let mut items: Vec<_> = (0..perm.n()).map(|index| (index, 0)).collect();
        perm.apply_to(&mut items).unwrap();
        items.iter_mut().zip(perm.colours()).for_each(|(item, colour)| item.1 += colour);
        assert!(perm.entries().eq(items));
    }
}

#[test]
fn the_largest_sizes_do_not_overflow() {
    let reversed = Perm::from_entries((0..MAX_N).rev().map(|index| (index, 0)), 1).unwrap();
    assert_eq!(reversed.inversions(), 2_147_385_345);

    // With a cycle for each prime up to a bound, the order is their product.
    let with_primes_to = |most: usize| {
        let primes = (2..=most).filter(|&it| (2..it).all(|factor| it % factor != 0));
        let mut indices = 0..;
        let cycles = primes.map(|len| Vec::from_iter(indices.by_ref().take(len)));
        Perm::from_cycles(2000, cycles).unwrap().order()
    };
    assert_eq!(with_primes_to(101), Some(232_862_364_358_497_360_900_063_316_880_507_363_070));
    assert_eq!(with_primes_to(103), None);
}

#[test]
fn bad_cycles_and_slices_are_refused() {
    let refusal = |n, cycles: &[&[usize]]| Perm::from_cycles(n, cycles).unwrap_err();
    assert!(matches!(refusal(3, &[&[0, 1], &[1, 2]]), PermError::Repeated { index: 1, .. }));
    assert!(matches!(refusal(3, &[&[0, 3]]), PermError::IndexOutOfRange { index: 3, .. }));
    assert!(matches!(refusal(usize::MAX, &[]), PermError::TooLong { .. }));
    let mut items = [1, 2, 3];
    assert!(Perm::from_indices(&[1, 0]).unwrap().apply_to(&mut items).is_err());
    assert_eq!(items, [1, 2, 3]);
}

/// Sage's `a * b` applies `a` first, so it takes i to b(a(i)).
#[test]
fn a_product_from_left_to_right_is_compose_the_other_way_round() {
    let (a, b) = ([1, 0, 2], [0, 2, 1]);
    let product = Perm::from_indices(&b).unwrap().compose(&Perm::from_indices(&a).unwrap());
    assert_eq!(product.unwrap().to_indices(), a.map(|image| b[image]));
}

#[test]
fn a_permutation_as_a_move_does_what_the_move_that_made_it_does() {
    let (flip, row) = (AnyMove::from(Flip::new(2)), Perm::parse("3^1 1^0 2^2", 3).unwrap());
    let after = |step: &AnyMove, mut row: Perm| step.apply(&mut row).map(|()| row);
    let as_perm = AnyMove::from(after(&flip, Perm::identity(3, 3).unwrap()).unwrap());
    assert_eq!(as_perm.to_string(), "[2^1 1^1 3^0]");
    assert_eq!(after(&as_perm, row.clone()), after(&flip, row));
    assert!(after(&as_perm, Perm::identity(3, 2).unwrap()).is_err());
}
