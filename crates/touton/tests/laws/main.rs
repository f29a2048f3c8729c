//! The laws of an order, written once. A new order is one line of `orders!`.

mod allocation;
mod exhaustive;
mod faults;
mod naive;
mod pruning;
mod sampled;
mod walks;

use proptest::test_runner::{Config, RngSeed, TestRunner};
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

macro_rules! orders {
    ($($name:ident: $make:expr, $naive:expr, up to $small:literal $(, pruned by $end:ident)?;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn obeys_the_laws_on_every_small_row() {
                (0..=$small).for_each(|n| exhaustive::check(&$make(n).unwrap(), &$naive(n)));
            }

            #[test]
            fn obeys_the_laws_on_large_samples() {
                sampled::check($make);
            }

            #[test]
            fn has_none_of_the_reported_faults() {
                faults::check($make);
            }

            #[test]
            fn allocates_nothing_after_set_up() {
                allocation::check($make);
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
}
