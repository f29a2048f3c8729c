//! Every small network, against a plain search of its stacks.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::Duration;

use touton_network::{Flip, Limits, Listing, MinFlip, Network, OrderError, Perm, Rank};

fn small_networks() -> impl Iterator<Item = Network> {
    let sizes = (0..=7).flat_map(|n| (1..=8).map(move |k| (n, k)));
    let small = sizes.filter(|&(n, k)| MinFlip::coloured(n, k).unwrap().count() <= 6200_u32.into());
    small.flat_map(|(n, k)| (0..k).map(move |spin| Network::with_spin(n, k, spin).unwrap()))
}

fn stacks(network: &Network) -> Vec<Perm> {
    MinFlip::coloured(network.n(), network.k()).unwrap().iter().collect()
}

/// A flip by its definition.
fn flipped(stack: &Perm, len: usize, spin: usize) -> Perm {
    let mut entries: Vec<_> = stack.entries().collect();
    entries[..len].reverse();
    entries[..len].iter_mut().for_each(|entry| entry.1 = (entry.1 + spin) % stack.k());
    Perm::from_entries(entries, stack.k()).unwrap()
}

fn plain_search(start: &Perm, spin: usize) -> BTreeMap<Perm, usize> {
    let (mut distances, mut queue) = (BTreeMap::new(), VecDeque::from([(start.clone(), 0)]));
    while let Some((stack, distance)) = queue.pop_front() {
        if let Entry::Vacant(slot) = distances.entry(stack.clone()) {
            queue.extend((1..=stack.n()).map(|len| (flipped(&stack, len, spin), distance + 1)));
            slot.insert(distance);
        }
    }
    distances
}

fn no_time() -> Limits<'static> {
    Limits::new().time_limit(Duration::ZERO)
}

#[test]
fn neighbours_and_edges_follow_the_definition() {
    for network in small_networks() {
        let mut arcs = BTreeSet::new();
        for stack in stacks(&network) {
            let all = (1..=network.n()).map(|len| (len, flipped(&stack, len, network.spin())));
            let expected: Vec<_> = all.filter(|(_, to)| *to != stack).collect();
            let out = network.neighbours_out(&stack).unwrap();
            assert_eq!(out.map(|(flip, to)| (flip.len(), to)).collect::<Vec<_>>(), expected);
            arcs.extend(expected.into_iter().map(|(_, to)| (stack.clone(), to)));
        }
        let symmetric = arcs.iter().all(|(from, to)| arcs.contains(&(to.clone(), from.clone())));
        assert_eq!(network.is_directed(), 2 * network.spin() % network.k() != 0);
        assert!(symmetric != network.is_directed() || network.n() == 0, "{network:?}");
        assert_eq!(network.edges(), Rank::from(arcs.len() / if symmetric { 2 } else { 1 }));
        assert_eq!(network.vertices(), Rank::from(stacks(&network).len()));
    }
}

#[test]
fn components_are_those_of_a_search_and_copies_of_the_spin_one_network() {
    for network in small_networks() {
        let (mut unseen, mut names) = (BTreeSet::from_iter(stacks(&network)), BTreeSet::new());
        while let Some(first) = unseen.first().cloned() {
            let component = BTreeSet::from_iter(plain_search(&first, network.spin()).into_keys());
            assert_eq!(network.components().size(), Rank::from(component.len()));
            assert_eq!(
                BTreeSet::from_iter(MinFlip::component(&first, network.spin()).iter()),
                component
            );
            assert!(names.insert(first.clone()));
            let mut images = BTreeSet::new();
            for stack in component {
                assert_eq!(network.component_of(&stack).unwrap(), first);
                let image = network.to_spin_one(&stack).unwrap();
                assert_eq!(image.k(), network.components().sides());
                assert!(images.insert(image.clone()));
                for (flip, to) in network.neighbours_out(&stack).unwrap() {
                    assert_eq!(network.to_spin_one(&to).unwrap(), flipped(&image, flip.len(), 1));
                }
                unseen.remove(&stack);
            }
        }
        assert_eq!(network.components().count(), Rank::from(names.len()));
        assert_eq!(network.is_hamiltonian(), names.len() == 1);
    }
}

#[test]
fn distances_and_shortest_sorts_are_those_of_a_search() {
    for network in small_networks() {
        let sorted = Perm::identity(network.n(), network.k()).unwrap();
        let from_sorted = plain_search(&sorted, network.spin());
        let mut counts = vec![0; from_sorted.values().max().unwrap() + 1];
        from_sorted.values().for_each(|&distance| counts[distance] += 1);
        assert_eq!(Vec::from_iter(network.distances(1 << 20).unwrap()), counts, "{network:?}");

        let to_sorted = plain_search(&sorted, network.k() - network.spin());
        for stack in stacks(&network) {
            let proved = network.sort(&stack).unwrap();
            assert_eq!(proved.as_ref().map(|it| it.flips().len()), to_sorted.get(&stack).copied());
            let Some(proved) = proved else { continue };
            let stopped = network.sort_within(&stack, no_time()).unwrap().unwrap();
            assert!(proved.is_shortest() && stopped.lower_bound() <= proved.flips().len());
            assert!(!stopped.is_shortest() || stopped.flips().len() == proved.flips().len());
            for sorting in [proved, stopped] {
                let make = |stack, flip: &Flip| flipped(&stack, flip.len(), flip.spin());
                assert_eq!(sorting.flips().iter().fold(stack.clone(), make), sorted);
            }
        }
    }
}

#[test]
fn huge_networks_are_counted_and_their_searches_refused_at_once() {
    let network = Network::with_spin(30, 4, 2).unwrap();
    assert_eq!(network.components().count(), Rank::from(1_u32 << 30));
    assert_eq!(network.edges(), MinFlip::coloured(30, 4).unwrap().count() * 15_u8);
    let refusal = Network::new(13).unwrap().distances(1 << 30).err().unwrap();
    assert_eq!(refusal.to_string(), "this needs 1.5 GiB of memory, but the limit is 1.0 GiB");
    assert!(matches!(network.distances(u64::MAX), Err(OrderError::MemoryLimit { .. })));
    let past_any_machine = Network::new(20).unwrap().distances(u64::MAX);
    assert!(matches!(past_any_machine, Err(OrderError::OutOfMemory { .. })));
    assert!(network.sort(&Perm::identity(3, 4).unwrap()).is_err());
}

#[test]
fn a_deep_sort_needs_no_deep_call_stack() {
    // Each pancake needs 65,533 turns, and an odd number of whole flips puts them in order.
    let stack = Perm::parse("2^2 1^2", 65_535).unwrap();
    let sorting = Network::coloured(2, 65_535).unwrap().sort(&stack).unwrap().unwrap();
    assert_eq!(sorting.flips(), [Flip::new(2); 65_533]);
    let too_long =
        Perm::from_entries((0..600).map(|index| (index, 1 + index * 100)), 65_535).unwrap();
    let refusal = Network::coloured(600, 65_535).unwrap().sort_within(&too_long, no_time());
    assert!(matches!(refusal, Err(OrderError::TooLongToStore { .. })));
}

#[test]
fn the_smallest_of_the_most_pancakes_is_no_neighbour_of_the_plate() {
    let n = touton_network::MAX_N;
    let upside_down = Perm::from_indices(&Vec::from_iter((0..n).rev())).unwrap();
    let sorting = Network::new(n).unwrap().sort(&upside_down).unwrap().unwrap();
    assert_eq!(sorting.flips(), [Flip::new(n)]);
}

#[test]
fn with_no_time_one_pancake_at_a_time_is_put_in_place() {
    for (n, sides) in [(0, 1), (1, 3), (101, 1), (101, 2), (307, 5)] {
        let entries = (0..n).map(|position| ((position * 37 + 5) % n, position * position % sides));
        let mut stack = Perm::from_entries(entries, sides).unwrap();
        let found = Network::coloured(n, sides).unwrap().sort_within(&stack, no_time());
        let mut expected = Vec::new();
        for len in (1..=n).rev() {
            while stack.get(len - 1) != Some((len - 1, 0)) {
                let depth = stack.indices().position(|index| index == len - 1).unwrap() + 1;
                let is_ready = stack.get(0) == Some((len - 1, sides - 1));
                expected.push(Flip::new(if is_ready { len } else { depth }));
                stack.apply(expected[expected.len() - 1]).unwrap();
            }
        }
        assert_eq!(found.unwrap().unwrap().flips(), expected, "n={n}, k={sides}");
    }
}
