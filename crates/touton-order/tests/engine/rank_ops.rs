//! A rank's operators and stored form, against `u128` and published values.

use std::panic::catch_unwind;

use touton_order::{Lex, Listing, Rank};

fn factorial(n: usize) -> Rank {
    Lex::new(n).unwrap().count()
}

#[test]
fn operators_are_those_of_integers() {
    let numbers = [1, 2, 7, 1 << 53, u64::MAX].map(u128::from);
    for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a.max(b), a.min(b)))) {
        let rank = Rank::from(a);
        assert_eq!([&rank - b, &rank / b, &rank % b], [a - b, a / b, a % b].map(Rank::from));
        let mut changed = rank;
        changed *= b;
        changed += 5_u8;
        changed -= 1_u8;
        changed /= 2_u8;
        changed %= 1000_u32;
        assert_eq!(changed, Rank::from((a * b + 4) / 2 % 1000));
    }
    assert_eq!(factorial(100) / factorial(98), Rank::from(9900_u32));
    assert_eq!(factorial(100) - factorial(99), factorial(99) * 99_u8);
    // Wilson's theorem, for the prime 101.
    assert_eq!(factorial(100) % 101_u8, Rank::from(100_u8));
}

#[test]
fn operators_panic_where_integers_do() {
    assert!(catch_unwind(|| factorial(40) - factorial(41)).is_err());
    assert!(catch_unwind(|| Rank::ZERO - 1_u8).is_err());
    assert!(catch_unwind(|| factorial(40) / 0_u8).is_err());
    assert!(catch_unwind(|| factorial(4) % Rank::ZERO).is_err());
}

#[test]
fn a_float_is_the_nearest_one() {
    assert_eq!(factorial(170).to_f64(), 7.257415615307999e306);
    assert_eq!(factorial(10_000).to_f64(), f64::INFINITY);
    // Between 2¹³⁰ and the next float, a tie goes to the even one, and anything more goes up.
    let tie = Rank::from(1_u128 << 127) * 8_u8 + (1_u128 << 77);
    let power = (1_u128 << 127) as f64 * 8.0;
    assert_eq!([tie.to_f64(), (tie + 1_u8).to_f64()], [power, power.next_up()]);
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_rank_is_exact_and_is_checked_when_read() {
    let text = r#""815915283247897734345611269596115894272000000000""#;
    assert_eq!(serde_json::to_string(&factorial(40)).unwrap(), text);
    assert_eq!(serde_json::from_str::<Rank>(text).unwrap(), factorial(40));
    for bad in [r#""""#, r#""-1""#, r#""1e5""#, "8.2e47"] {
        assert!(serde_json::from_str::<Rank>(bad).is_err(), "{bad}");
    }
}
