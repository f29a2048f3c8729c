//! The papers' results, beyond the laws that every order obeys.

use std::collections::BTreeSet;

use touton_pancake::{
    Components, Flip, Listing, MaxFlip, MinFlip, Order, OrderError, Perm, Rank, paper,
};

fn small_sizes() -> impl Iterator<Item = (usize, usize)> {
    [(7, 1), (5, 2), (4, 3), (3, 5), (2, 9)]
        .into_iter()
        .flat_map(|(most, k)| (0..=most).map(move |n| (n, k)))
}

fn flipped(stack: &Perm, len: usize, spin: usize) -> Perm {
    let mut stack = stack.clone();
    stack.apply(Flip::with_spin(len, spin)).unwrap();
    stack
}

#[test]
fn the_four_algorithms_agree() -> Result<(), OrderError> {
    for (n, k) in small_sizes() {
        let order = MinFlip::coloured(n, k)?;
        let rows = paper::greedy(n, k)?;
        assert!(order.iter().eq(rows.iter().cloned()));
        assert_eq!(paper::recursive(n, k)?, rows);
        assert!(paper::FlipSequence::new(n, k)?.eq(order.moves()));
        let mut flips = order.moves().chain(order.closing_move());
        for (rank, row) in rows.iter().enumerate() {
            let mut next = row.clone();
            assert_eq!(paper::successor(&mut next), flips.next());
            assert_eq!(next, rows[(rank + 1) % rows.len()]);
        }
    }
    Ok(())
}

#[test]
fn algorithms_that_store_the_listing_refuse_a_long_one() {
    let too_long = Err(OrderError::TooLongToStore { limit: 1 << 20 });
    assert_eq!([paper::greedy(10, 1), paper::recursive(500, 2)], [too_long.clone(), too_long]);
}

#[test]
fn a_spin_lists_what_its_flips_reach() -> Result<(), OrderError> {
    for (n, k, spin) in
        (1..=3).flat_map(|n| (1..=6).flat_map(move |k| (0..k).map(move |s| (n, k, s))))
    {
        let first = MinFlip::coloured(n, k)?.last();
        let (mut reached, mut waiting) = (BTreeSet::from([first.clone()]), vec![first.clone()]);
        while let Some(stack) = waiting.pop() {
            let neighbours = (1..=n).map(|len| flipped(&stack, len, spin));
            waiting.extend(neighbours.filter(|next| reached.insert(next.clone())));
        }
        let (component, components) =
            (MinFlip::component(&first, spin), Components::new(n, k, spin + k)?);
        assert_eq!(component.iter().collect::<BTreeSet<_>>(), reached);
        assert_eq!(components.size(), reached.len().into());
        assert_eq!(components.count() * reached.len(), MinFlip::coloured(n, k)?.count());
        assert_eq!(components.sides(), (1..).find(|flips| flips * spin % k == 0).unwrap());
        for stack in MinFlip::coloured(n, k)?.iter() {
            let refusal = (!reached.contains(&stack)).then_some(OrderError::OtherComponent);
            assert_eq!(component.rank(&stack).err(), refusal);
        }
        let whole = match components.count() {
            count if count == 1_u8.into() => Ok(spin),
            components => Err(OrderError::Disconnected { k, spin, components }),
        };
        assert_eq!(MinFlip::with_spin(n, k, spin + 2 * k).map(|order| order.spin()), whole);
    }
    Ok(())
}

#[test]
fn the_longest_flips_get_stuck_with_three_sides_or_more() -> Result<(), OrderError> {
    for (n, k) in [(2, 3), (2, 4), (3, 3), (4, 3)] {
        assert_eq!(MaxFlip::coloured(n, k), Err(OrderError::MaxFlipStuck { k }));
        let flipped = |perm: &Perm, &len: &usize| {
            let mut next = perm.clone();
            next.apply(Flip::new(len)).ok().map(|()| next)
        };
        let path = touton_order::greedy::path(Perm::identity(n, k)?, (1..=n).rev(), flipped, 9999);
        assert_eq!(Rank::from(path.count() * k), MinFlip::coloured(n, k)?.count() * 2_u8);
    }
    Ok(())
}

#[test]
fn totals_are_the_sums_of_the_flips() -> Result<(), OrderError> {
    for (n, k) in small_sizes() {
        let order = MinFlip::coloured(n, k)?;
        let path: usize = order.moves().map(Flip::len).sum();
        let cycle = path + order.closing_move().map_or(0, Flip::len);
        assert_eq!(
            (order.pancakes_in_path(), order.pancakes_in_cycle()),
            (path.into(), cycle.into())
        );
        assert!(
            (order.average_flip_length() - cycle as f64 / order.iter().count() as f64).abs()
                < 1e-12
        );
    }
    Ok(())
}

/// Adds the pancakes flipped by every Hamilton cycle that goes on from `at` through the stacks whose
/// bits are in `left`, and ends at stack 0.
fn cycles(next: &[Vec<usize>], at: usize, left: u64, flipped: usize, totals: &mut Vec<usize>) {
    for (len, &stack) in (1..).zip(&next[at]) {
        if stack == 0 && left == 0 {
            totals.push(flipped + len);
        } else if left >> stack & 1 == 1 {
            cycles(next, stack, left ^ 1 << stack, flipped + len, totals);
        }
    }
}

#[test]
#[ignore = "it takes several seconds"]
fn no_hamilton_cycle_flips_fewer_pancakes() -> Result<(), OrderError> {
    let mut costlier = 0;
    for (n, k) in [(3, 1), (4, 1), (2, 2), (3, 2), (2, 3), (2, 4)] {
        let order = MinFlip::coloured(n, k)?;
        let stacks: Vec<_> = order.iter().collect();
        let number = |stack: Perm| stacks.iter().position(|it| *it == stack).unwrap();
        let next = |stack| (1..=n).map(|len| number(flipped(stack, len, 1))).collect();
        let mut totals = Vec::new();
        cycles(
            &Vec::from_iter(stacks.iter().map(next)),
            0,
            (1 << stacks.len()) - 2,
            0,
            &mut totals,
        );
        assert_eq!(totals.iter().min().map(|&least| least.into()), Some(order.pancakes_in_cycle()));
        costlier +=
            totals.iter().filter(|&&total| order.pancakes_in_cycle() < total.into()).count();
    }
    assert!(costlier > 0, "the search found no other cycles");
    Ok(())
}
