//! Listings are promised never to change. Each digest is the SHA-256 of the byte rows that a separate
//! program made from the order's definition, so no task rewrites them.

use sha2::{Digest, Sha256};
use touton::prelude::*;

#[track_caller]
fn pin(order: Result<impl Order, OrderError>, expected: &str) {
    let mut hasher = Sha256::new();
    order.unwrap().rows().unwrap().for_each(|row| hasher.update(row));
    let digest: String = hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(digest, expected);
}

#[test]
fn large_listings_have_their_pinned_digests() {
    pin(MinFlip::new(9), "781f66f48b6fd1d1e7437f90f11a3e6cd4bb9219e06b47858d04064b9ae6c2a2");
    pin(
        MinFlip::coloured(7, 2),
        "7b9c4961c3225da1e833772de2691e1118077540bf5bbee23202ec881d0084db",
    );
    pin(
        MinFlip::coloured(6, 3),
        "df338bf879d34291e52d781f967d1e479941fc9457844ae87d271ab12fbd1032",
    );
    pin(
        MinFlip::with_spin(5, 5, 2),
        "45c4554f7eeb336f56155feb79cf2ac122c86cc8e5f185eae62c190db4807cd8",
    );
    pin(MaxFlip::new(9), "6cdbe0cfa3161d0ceca291b83cdc60bc8f7e082f63e944d09fa9c76c3287cce2");
    pin(
        MaxFlip::coloured(7, 2),
        "a515977c9c9b194feafe66409f8c879f718152c214c25317e8a7e7028fffd15f",
    );
    pin(PlainChanges::new(9), "570b3d305fa8a732ff7d53087a0c7a638f625b908e56031170ad3d88801b0b52");
    pin(Twisted::new(7), "588d26d8e22378f5a5dd01713f53311b9d5fcd1e41a3bc81926080a32753692b");
    pin(Rotation::new(9), "53b247d9191641ca9fd76247aabd18908900777c6a19ebe5c81eec3cefaef0c0");
    pin(Corbett::new(9), "b7e0d6b8b3bc92e5f15066ae0f023763bbc85c1b71dfdaad861b4118f6b0825c");
    pin(Lex::new(9), "9cc94b89f08c8baada98670a82bfc1869b32d8dfcf704eb51c39c9a968eb013e");
    pin(Colex::new(9), "1a9bc45ec25149fca7c14deae63af47f44e93bdc3a1c481078e1253ff3d09c04");
}
