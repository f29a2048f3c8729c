//! The first program that a user writes.

use touton::prelude::*;

#[test]
#[rustfmt::skip]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Your own data, in place, with the move that made each row.
    let mut stops = ["Oslo", "Rome", "Lima", "Pune"];
    let mut lines = Vec::new();
    MinFlip::new(4)?.permute(&mut stops)?.for_each(|stops, flip| lines.push((stops.join(" "), flip)));
    assert_eq!((lines.len(), &lines[0]), (24, &("Oslo Rome Lima Pune".into(), None)));
    assert_eq!(lines[2], ("Lima Oslo Rome Pune".into(), Some(Flip::new(3))));

    // An ordinary iterator of owned values.
    let signed: Vec<_> = Twisted::new(3)?.iter().map(|signed| signed.to_string()).collect();
    assert_eq!((signed.len(), &signed[47][..]), (48, "-1 +2 +3"));

    // Random access.
    let order = MinFlip::coloured(3, 3)?; // n, k
    let perm = order.unrank(137_u64)?;
    assert_eq!(perm.to_string(), "1^0 3^1 2^2");
    assert_eq!(order.rank(&perm)?, Rank::from(137_u64));

    // The fastest way: rows of indices, here for the first of eight shards.
    let mut fixed_first = 0_u64;
    Lex::new(11)?.span().shard(0, 8)?.rows()?.for_each(|row: &[u8]| fixed_first += u64::from(row[0] == 0));
    assert_eq!(fixed_first, 3_628_800);

    // The same rows in bulk. `fill` returns how many rows it wrote, and 0 at the end.
    let mut rows = Rotation::new(12)?.rows()?;
    let mut buffer = vec![0_u8; 12 * 20_000];
    let mut filled = 0;
    while let more @ 1.. = rows.fill(&mut buffer)? {
        filled += more;
    }
    assert_eq!(filled, 479_001_600);
    Ok(())
}
