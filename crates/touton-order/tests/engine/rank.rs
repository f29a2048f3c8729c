use touton_order::{Lex, Listing, OrderError, Rank};

/// Schoolbook multiplication of decimal digits by a small factor.
fn times(digits: &str, factor: u32) -> String {
    let (mut carry, mut product) = (0, Vec::new());
    for digit in digits.chars().rev() {
        carry += digit.to_digit(10).unwrap() * factor;
        product.push((carry % 10).to_string());
        carry /= 10;
    }
    product.extend((carry > 0).then(|| carry.to_string()));
    product.into_iter().rev().collect()
}

#[test]
fn arithmetic_is_exact_across_64_and_128_bits() {
    let (mut rank, mut digits) = (Rank::from(1_u8), String::from("1"));
    for _ in 0..200 {
        let before = rank.clone();
        (rank, digits) = (rank * 3_u8, times(&digits, 3));
        assert_eq!((rank.to_string(), format!("{rank:?}")), (digits.clone(), digits.clone()));
        assert_eq!(digits.parse().as_ref(), Ok(&rank));
        assert_eq!((rank.to_u64(), rank.to_u128()), (digits.parse().ok(), digits.parse().ok()));
        assert_eq!(&before + &before + &before, rank);
        assert_eq!(rank.checked_sub(&before), Some(&before * 2_u8));
        assert_eq!((before.checked_sub(&rank), rank.checked_sub(&rank)), (None, Some(Rank::ZERO)));
        assert_eq!((&rank + 2_u8).checked_div_rem(3_u8), Some((before.clone(), 2_u8.into())));
        assert!(before < rank && rank.checked_div_rem(0_u8).is_none());
    }
    assert_eq!(
        (Rank::from(u128::MAX) + 1_u8).checked_sub(1_u8).unwrap().to_u128(),
        Some(u128::MAX)
    );
    assert_eq!("9".repeat(39).parse::<Rank>().unwrap().to_string(), "9".repeat(39));
}

#[test]
fn only_digits_are_read() {
    for text in ["", "-1", "+1", "1.0", "1e3", " 1", "1_000", "١"] {
        assert!(text.parse::<Rank>().is_err(), "{text}");
    }
    assert_eq!("007".parse(), Ok(Rank::from(7_u8)));
}

#[test]
fn every_form_of_range_picks_its_rows() -> Result<(), OrderError> {
    let span = Lex::new(4)?.span().range(2_u8..20)?;
    let spans = [
        span.range(..),
        span.range(5_u8..),
        span.range(..5_u8),
        span.range(..=5_u8),
        span.range(3_u8..=5),
    ];
    let bounds =
        spans.map(|span| span.map(|it| (it.start().to_u64().unwrap(), it.end().to_u64().unwrap())));
    assert_eq!(bounds, [(2, 20), (5, 20), (2, 5), (2, 6), (3, 6)].map(Ok));
    Ok(())
}

#[test]
fn messages_shorten_large_numbers() -> Result<(), OrderError> {
    let needs = |needed: Rank| OrderError::MemoryLimit { needed, limit: 1023 }.to_string();
    let sizes =
        [(1024, "1.0 KiB"), (1025, "1.1 KiB"), (3 << 19, "1.5 MiB"), (u64::MAX, "16.0 EiB")];
    for (bytes, text) in sizes {
        assert_eq!(
            needs(bytes.into()),
            format!("this needs {text} of memory, but the limit is 1023 bytes")
        );
    }
    // 100! is 9.3 × 10¹⁵⁷.
    assert!(needs(Lex::new(100)?.count()).contains("about 10^158 bytes"));
    Ok(())
}
