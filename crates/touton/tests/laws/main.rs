//! The laws of a listing, written once. A new order is one line of `orders!`.

mod allocation;
mod boxed;
mod boxed_order;
mod constrained;
mod exhaustive;
mod faults;
mod flip;
mod listing;
mod naive;
mod naive_flip;
mod own;
mod pruning;
mod repeats;
mod sampled;
mod walks;

use boxed_order::{Make, boxed_order};
use itertools::Itertools;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use touton::catalog::{AnyOrder, OrderName, Recipe};
use touton::heap::Heap;
use touton::multiset::{Arrangements, Combinations, CoolLex, Multiset};
use touton::prelude::*;

fn seeded(cases: u32) -> TestRunner {
    let rng_seed = RngSeed::Fixed(1);
    TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

/// Some row that is not the first of any order.
fn scrambled(n: usize, k: usize) -> Result<Perm, OrderError> {
    touton::support::check_size(n, k)?;
    Ok(Perm::from_entries((0..n).map(|at| ((at + n / 2) % n, (at * at + 1) % k)), k)?)
}

/// An order from the catalog, whose faults of size are those of the order itself.
fn by_name(recipe: Recipe) -> Result<AnyOrder, OrderError> {
    recipe.order().map_err(|refusal| match refusal {
        touton::catalog::CatalogError::Order(refusal) => refusal,
        other => panic!("{other}"),
    })
}

macro_rules! orders {
    ($($name:ident: $make:expr, $naive:expr, up to $small:literal $(, pruned by $end:ident)?;)*) => {$(
        mod $name {
            use super::*;

            const MAKE: Make = |n| $make(n).map(boxed_order);

            #[test]
            fn obeys_the_laws_on_every_small_row() {
                (0..=$small).for_each(|n| exhaustive::check(&MAKE(n).unwrap(), &$naive(n)));
            }

            #[test]
            fn obeys_the_laws_on_large_samples() {
                sampled::check(MAKE, &sampled::SIZES);
            }

            #[test]
            #[ignore = "it takes several seconds"]
            fn obeys_the_laws_at_more_sizes() {
                sampled::check(MAKE, &sampled::MORE_SIZES);
                faults::check_largest(MAKE);
            }

            #[test]
            fn has_none_of_the_reported_faults() {
                faults::check(MAKE);
            }

            #[test]
            fn allocates_nothing_after_set_up() {
                allocation::check(MAKE);
            }

            $(
                #[test]
                fn prunes() {
                    pruning::check($make, pruning::End::$end);
                }
            )?
        }
    )*};
}

orders! {
    min_flip: MinFlip::new, |n| naive::min_flip(n, 1, 1), up to 8, pruned by Suffix;
    min_flip_signed: |n| MinFlip::coloured(n, 2), |n| naive::min_flip(n, 2, 1), up to 6, pruned by Suffix;
    min_flip_3: |n| MinFlip::coloured(n, 3), |n| naive::min_flip(n, 3, 1), up to 5, pruned by Suffix;
    min_flip_16: |n| MinFlip::coloured(n, 16), |n| naive::min_flip(n, 16, 1), up to 3;
    min_flip_128: |n| MinFlip::coloured(n, 128), |n| naive::min_flip(n, 128, 1), up to 2;
    min_flip_spin: |n| MinFlip::with_spin(n, 5, 8), |n| naive::min_flip(n, 5, 3), up to 4, pruned by Suffix;
    min_flip_component: |n| scrambled(n, 6).map(|first| MinFlip::component(&first, 4)), |n| naive::component(n, 6, 4), up to 4, pruned by Suffix;
    min_flip_no_spin: |n| scrambled(n, 2).map(|first| MinFlip::component(&first, 0)), |n| naive::component(n, 2, 0), up to 6, pruned by Suffix;
    max_flip: MaxFlip::new, |n| naive::max_flip(n, 1), up to 8;
    max_flip_signed: |n| MaxFlip::coloured(n, 2), |n| naive::max_flip(n, 2), up to 6;
    plain_changes: PlainChanges::new, naive::plain_changes, up to 8;
    twisted: Twisted::new, naive::twisted, up to 6;
    twisted_from_elsewhere: |n| Twisted::new(n)?.starting_at(&scrambled(n, 2)?), |n| naive::twisted(n).restarted(), up to 5;
    rotation: Rotation::new, naive::rotation, up to 8;
    corbett: Corbett::new, naive::corbett, up to 8;
    lex: Lex::new, naive::lex, up to 8, pruned by Prefix;
    colex: Colex::new, naive::colex, up to 8, pruned by Suffix;
    colex_from_elsewhere: |n| Colex::new(n)?.starting_at(&scrambled(n, 1)?), |n| naive::colex(n).restarted(), up to 6, pruned by Suffix;
    heap: Heap::new, naive::heap, up to 8;
    named_twisted: |n| by_name(Recipe::new(OrderName::Twisted).n(n)), naive::twisted, up to 4;
    named_component: |n| by_name(Recipe::new(OrderName::MinFlip).spin(4).start(&scrambled(n, 6)?)), |n| naive::component(n, 6, 4), up to 3;
}

/// No items, counts of 0, one value, no repeats, and lopsided counts.
const SMALL_COUNTS: [&[usize]; 18] = [
    &[],
    &[0, 0],
    &[1],
    &[5],
    &[0, 2, 0, 1, 0],
    &[0, 1, 1, 0, 1],
    &[2, 2],
    &[2, 2, 2],
    &[2, 1, 1],
    &[1, 1, 2],
    &[3, 3],
    &[1, 1, 1, 1, 1, 1],
    &[1, 3, 1, 2],
    &[2, 1, 3, 1, 2],
    &[8, 8],
    &[30, 2],
    &[1, 30, 1],
    &[2, 70],
];

/// Rows on each side of one, two and four vectors, counts past 64 and 128 bits, and the most values
/// that fit a byte and one more.
fn large_counts() -> impl Iterator<Item = Vec<usize>> {
    let even = [(4, 4), (12, 2), (1, 17), (2, 16), (11, 3), (8, 8), (13, 5), (1, 256), (1, 257)];
    let uneven = [vec![2, 2, 2, 2, 2, 2, 1], vec![40, 0, 1, 3, 1], vec![1, 150, 2, 150]];
    let largest_in_words = [vec![1; 19], vec![30, 31]];
    let even = even.into_iter().map(|(copies, values)| vec![copies; values]);
    even.chain(uneven).chain(largest_in_words)
}

/// Each n and r up to 7, which takes in r=0, r=n and r above n, and then some longer listings.
fn small_choices() -> impl Iterator<Item = (usize, usize)> {
    (0..7).cartesian_product(0..8).chain([(22, 3), (70, 2), (300, 1)])
}

const LARGE_CHOICES: [(usize, usize); 9] =
    [(20, 6), (49, 6), (30, 25), (33, 17), (64, 32), (65, 4), (140, 70), (256, 3), (257, 3)];

mod multiset {
    use super::*;

    #[test]
    fn obeys_the_laws_on_every_small_row() {
        for counts in SMALL_COUNTS {
            repeats::check_small(&Multiset::new(counts).unwrap(), naive::multiset(counts));
        }
    }

    #[test]
    #[ignore = "it takes several seconds"]
    fn obeys_the_laws_on_large_samples() {
        for counts in large_counts() {
            let free = |prefix: &[usize]| naive::left_over(&counts, prefix);
            let (listing, count) = (Multiset::new(&counts).unwrap(), naive::multinomial(&counts));
            repeats::check_large(&listing, count, |row| naive::sorted_successor(row, free));
        }
    }
}

mod cool_lex {
    use super::*;

    #[test]
    fn obeys_the_laws_on_every_small_row() {
        for counts in SMALL_COUNTS {
            repeats::check_small(&CoolLex::new(counts).unwrap(), naive::cool_lex(counts));
        }
    }

    #[test]
    #[ignore = "it takes several seconds"]
    fn obeys_the_laws_on_large_samples() {
        for counts in large_counts() {
            let (listing, count) = (CoolLex::new(&counts).unwrap(), naive::multinomial(&counts));
            repeats::check_large(&listing, count, naive::cool_lex_successor);
        }
    }

    #[test]
    fn its_generator_and_the_universal_cycle_hold_every_row() {
        let up_to_eight_items = (0..4).map(|_| 0..4).multi_cartesian_product();
        for counts in up_to_eight_items.filter(|counts| counts.iter().sum::<usize>() <= 8) {
            repeats::check_cool_lex_extras(&counts);
        }
    }
}

mod arrangements {
    use super::*;

    #[test]
    fn obey_the_laws_on_every_small_row() {
        for (n, r) in small_choices() {
            repeats::check_small(
                &Arrangements::new(n, r).unwrap(),
                (0..n).permutations(r).collect(),
            );
        }
    }

    #[test]
    fn obey_the_laws_on_large_samples() {
        for (n, r) in LARGE_CHOICES {
            let free = |prefix: &[usize]| naive::left_over(&vec![1; n], prefix);
            let count = naive::multinomial(&[r, n - r]) * naive::factorial(r);
            let successor = |row: &[usize]| naive::sorted_successor(row, free);
            repeats::check_large(&Arrangements::new(n, r).unwrap(), count, successor);
        }
    }
}

mod combinations {
    use super::*;

    #[test]
    fn obey_the_laws_on_every_small_row() {
        for (n, r) in small_choices().chain([(16, 8), (40, 37)]) {
            repeats::check_small(
                &Combinations::new(n, r).unwrap(),
                (0..n).combinations(r).collect(),
            );
        }
    }

    #[test]
    fn obey_the_laws_on_large_samples() {
        // The largest that is ranked in words, and two whose entries are far apart.
        for (n, r) in LARGE_CHOICES.into_iter().chain([(61, 30), (1000, 3), (1500, 8)]) {
            let free = |prefix: &[usize]| {
                (prefix.last().map_or(0, |last| last + 1)..=n - r + prefix.len()).collect()
            };
            let successor = |row: &[usize]| naive::sorted_successor(row, free);
            let count = naive::multinomial(&[r, n - r]);
            repeats::check_large(&Combinations::new(n, r).unwrap(), count, successor);
        }
    }
}
