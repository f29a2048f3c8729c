use touton_order::kernel::Kernel;

/// Tables are shared between equal kernels, so otherwise the laws would test one kernel many times.
#[test]
fn kernels_differ_and_the_last_is_the_best() {
    let kernels: Vec<_> = Kernel::all().into_iter().filter_map(|(_, kernel)| kernel).collect();
    for (at, kernel) in kernels.iter().enumerate() {
        assert_eq!(kernels.iter().position(|other| other == kernel), Some(at));
    }
    assert_eq!(kernels.last(), Some(&Kernel::best()));
    #[cfg(all(feature = "std", target_arch = "aarch64"))]
    assert_eq!(kernels.len(), 2);
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    assert!(kernels.len() > 1 || !std::is_x86_feature_detected!("avx2"));
}
