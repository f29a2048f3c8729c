//! Arithmetic on lists of scores.

/// The greatest common divisor of some integers, or 1 if they are all 0.
pub(crate) fn common_divisor(values: impl IntoIterator<Item = i128>) -> i128 {
    let mut divisor = 0;
    for value in values {
        // Arithmetic on 128 bits is several times slower, which shows in tests of a few values.
        divisor = match (u64::try_from(divisor), u64::try_from(value.unsigned_abs())) {
            (Ok(divisor), Ok(value)) => num_integer::gcd(divisor, value).into(),
            _ => num_integer::gcd(divisor, value),
        };
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

/// The sums of the first 0, 1, 2, … values.
pub(crate) fn prefix_sums(values: &[i128]) -> Vec<i128> {
    let running = values.iter().scan(0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    std::iter::once(0).chain(running).collect()
}
