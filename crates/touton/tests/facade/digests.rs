//! Listings and samples are promised never to change. Each digest is the SHA-256 of the byte rows that
//! a separate program made from the definition, so no task rewrites them.

use std::fmt::Debug;

use sha2::{Digest, Sha256};
use touton::heap::Heap;
use touton::listing::Listing;
use touton::multiset::{Arrangements, Combinations, CoolLex, FlipOrder, Multiset};
use touton::prelude::*;

fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[track_caller]
fn pin(listing: Result<impl Listing, impl Debug>, expected: &str) {
    let mut bytes = Vec::new();
    listing.unwrap().span().rows().unwrap().for_each(|row| bytes.extend(row));
    assert_eq!(digest(&bytes), expected);
}

/// The first thousand draws with seed 1.
#[track_caller]
fn pin_sample(span: Span<impl Listing>, expected: &str) {
    let mut bytes = vec![0_u8; 1000 * span.order().width()];
    span.sample(1).unwrap().fill(&mut bytes).unwrap();
    assert_eq!(digest(&bytes), expected);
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
    pin(Heap::new(9), "59c3fbc9189fa02166ea718e9f3c1d24e793883b4b2430d79dfe1dbfecb8398e");
    pin(
        Multiset::new(&[3, 1, 4, 3]),
        "353e01d5a7cb1e6f06237fe2ee2be2e537e3c4225c1e4978156722b83ac34e2d",
    );
    pin(
        CoolLex::new(&[3, 1, 4, 3]),
        "da08925c4ec5809962637d9133556c678b994b8ab869272d2025477fb850de77",
    );
    pin(
        Arrangements::new(14, 5),
        "6b893be3881369e22a4485d48336623ec64a17b425d55991d14f037073142d6d",
    );
    pin(
        Combinations::new(30, 6),
        "31037413d4c67f2681b5a8ffcddc04068f8dc2770e5c4d8fa69a99cfaecf0b83",
    );
}

#[test]
fn flip_order_has_its_pinned_digests() {
    let pins: [(&[usize], _); 5] = [
        (&[3, 1, 4, 3], "35cba3e8fd28e65940bfd074b9fc9c9fea770ac987f26862362b133fbee1db1a"),
        (&[1; 8], "67be391056462e70b56e3ddf423ce99a4f29050137adcba702b2475befeacc60"),
        (&[8, 8], "f62d791d960a721e5d20868f326a9d81bd36ad5e5c389f9c52538f226f5e3d23"),
        (&[1, 20, 1, 1], "b0bbb19c52415ad1bfd42cc326c93db502c08821f5c0681c90e57866ad2bdb4c"),
        (&[3, 29], "32ec2d01a4cec36542abe9bc292274ce33045e3559bf169cb6dbf1199c4dfc82"),
    ];
    for (counts, expected) in pins {
        pin(FlipOrder::new(counts), expected);
    }
    let mut first_rows = vec![0; 50_000 * 32];
    FlipOrder::new(&[1; 32]).unwrap().rows().unwrap().fill(&mut first_rows).unwrap();
    assert_eq!(
        digest(&first_rows),
        "2646487434de37426665dbd3f643d5aafcf3060518de8713f7aacbe4de76448d"
    );
}

#[test]
fn samples_have_their_pinned_digests() -> Result<(), Box<dyn std::error::Error>> {
    pin_sample(
        Lex::new(52)?.span(),
        "25681b70b67bec8c8453a1d3b8d0c05fe49c415c5514e23d0984f863d3a2c24d",
    );
    pin_sample(
        MinFlip::coloured(9, 3)?.span(),
        "2a846965b09fe9f3e103beaa312b852ed1568b072817a3e572180d0f74ab65eb",
    );
    pin_sample(
        MinFlip::component(&Perm::parse("3^5 1^3 2^0", 6)?, 4).span(),
        "577e99f1b01acbbb07596afd028976a4af608008862ae18a71af0ad161ce9f9a",
    );
    pin_sample(
        CoolLex::new(&[3, 1, 4, 3])?.span(),
        "dd0612925485d366a73e599986c331353a24636aa7aa18619339abb10e2b4413",
    );
    pin_sample(
        Arrangements::new(20, 6)?.span(),
        "3587e1e4bbddee6366f94372995c82fa3ed637908d29405e00b39f7dbc5d0ebb",
    );
    pin_sample(
        Combinations::new(49, 6)?.span(),
        "7e90111406337040c2528d65f3b707df7f92cb317f7585611e3df39076d2e6b5",
    );
    pin_sample(
        Lex::new(10)?.span().skip(5_u8),
        "8748c941e9484c32cdcba65d9b2af503e97108777d29a08ce079c40153db355b",
    );
    pin_sample(
        Lex::new(30)?.span().skip(5_u8),
        "a7ab5df5b7a5b5f0b368759de2ab7e2961294493ec6e03db4c9afcbc12dccbfe",
    );
    pin_sample(
        Lex::new(50)?.span().skip(5_u8),
        "45e5852350fd4c78ec6315e7179d6011d951376e39b9f136fdb1f581883766ab",
    );
    Ok(())
}

/// Reducing 128 random bits by a remainder would draw the first third of this span twice as often.
/// A whole shuffle starts with the same swaps as a short one, so it shows what that should give.
#[test]
fn a_few_of_many_values_are_the_start_of_the_whole_shuffle()
-> Result<(), Box<dyn std::error::Error>> {
    let whole = Arrangements::new(100, 100)?.span().sample(1)?;
    let ordered = Arrangements::new(100, 5)?.span().sample(1)?;
    let rising = Combinations::new(100, 5)?.span().sample(1)?;
    for (whole, ordered, rising) in itertools::izip!(whole, ordered, rising).take(2000) {
        let mut start = whole[..5].to_vec();
        assert_eq!(*ordered, start);
        start.sort_unstable();
        assert_eq!(*rising, start);
    }
    Ok(())
}

#[test]
fn a_span_near_a_power_of_two_is_sampled_without_bias() -> Result<(), OrderError> {
    let (order, third) = (Lex::new(40)?, 1_u128 << 126);
    let draws = order.span().take(3 * third).sample(1)?.take(3000);
    let early = draws.filter(|row| order.rank(row).unwrap() < third.into()).count();
    assert!((880..1120).contains(&early), "{early}");
    Ok(())
}
