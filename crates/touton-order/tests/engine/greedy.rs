use touton_order::{OrderError, greedy};

#[test]
fn a_path_passes_over_moves_that_cannot_be_made_and_stops_at_its_limit() {
    let path = |limit| {
        greedy::path(2_u8, [-1, 3], |at, &by| at.checked_add_signed(by).filter(|&it| it < 5), limit)
    };
    let whole = [(2, None), (1, Some(-1)), (0, Some(-1)), (3, Some(3))].map(Ok);
    assert!(path(4).eq(whole.clone()));
    for limit in 0..4 {
        let refusal = Err(OrderError::TooLongToStore { limit });
        assert!(path(limit).eq(whole.iter().take(limit).cloned().chain([refusal])));
    }
}
