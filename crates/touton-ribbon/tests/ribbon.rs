//! The paper's structure, beyond the laws that every order obeys.

use touton_ribbon::{Listing, Order, OrderError, PlainChanges, Twist, Twisted};

#[test]
fn twisted_starts_with_plain_changes_signed_by_parity() -> Result<(), OrderError> {
    for n in 1..=7 {
        for (plain, signed) in PlainChanges::new(n)?.iter().zip(Twisted::new(n)?.iter()) {
            let by_parity =
                plain.indices().enumerate().map(|(at, index)| (index, (at + index) % 2));
            assert!(signed.entries().eq(by_parity), "{signed} is not {plain} signed by parity");
        }
    }
    Ok(())
}

#[test]
fn twisted_ends_one_twist_from_its_start() -> Result<(), OrderError> {
    for n in [1, 2, 3, 8, 40] {
        let order = Twisted::new(n)?;
        assert_eq!(order.last().to_signed()?, Vec::from_iter([-1].into_iter().chain(2..=n as i32)));
        assert_eq!(order.closing_move(), Some(Twist::new(0, 0)));
    }
    Ok(())
}
