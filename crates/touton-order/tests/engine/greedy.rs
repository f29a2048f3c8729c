use touton_order::{Flip, OrderError, Perm, greedy};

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

#[test]
fn a_path_through_permutations_is_refused_before_any_work() -> Result<(), OrderError> {
    let refusal = |n, len, limit| {
        greedy::perm_path(Perm::identity(n, 1).unwrap(), [Flip::new(len)], limit).err()
    };
    assert_eq!(refusal(8, 2, 5040), None);
    assert_eq!(
        refusal(8, 2, 5039),
        Some(OrderError::MemoryLimit { needed: 5040_u32.into(), limit: 5039 })
    );
    assert!(matches!(refusal(3, 4, 99), Some(OrderError::Perm(_))));
    Ok(())
}

#[test]
fn a_sparse_path_needs_memory_only_for_its_rows() -> Result<(), OrderError> {
    let path = |limit| greedy::perm_path(Perm::identity(20, 1)?, [2, 3].map(Flip::new), limit);
    assert_eq!(path(1000)?.collect::<Result<Vec<_>, _>>()?.len(), 6);
    assert!(matches!(path(200)?.last(), Some(Err(OrderError::MemoryLimit { limit: 200, .. }))));
    Ok(())
}
