//! The forms in which serde stores our types. Users keep these in files, so never edit one.
//!
//! Tokens describe a value in serde's data model. They fix the names, order and integer widths of
//! the fields, and so the stored form in every format, text or binary.

use anyhow::Result;
use serde_test::{Configure, Token, assert_tokens};
use touton_order::{Perm, Rank};

/// Panics if a type is written in another form, or if its released form is no longer read.
pub fn check() -> Result<()> {
    let perm = Perm::from_signed(&[3, -1, 2])?;
    let column = |name, values: [u16; 3]| {
        let start = [Token::Str(name), Token::Seq { len: Some(3) }];
        [&start[..], &values.map(Token::U16), &[Token::SeqEnd]].concat()
    };
    let stored_perm = [
        vec![Token::Struct { name: "Perm", len: 3 }],
        column("indices", [2, 0, 1]),
        column("colours", [0, 1, 0]),
        vec![Token::Str("k"), Token::U16(2), Token::StructEnd],
    ]
    .concat();
    assert_tokens(&perm.clone().readable(), &stored_perm);
    assert_tokens(&perm.compact(), &stored_perm);

    for digits in ["0", "137", "815915283247897734345611269596115894272000000000"] {
        let rank: Rank = digits.parse()?;
        assert_tokens(&rank.clone().readable(), &[Token::Str(digits)]);
        assert_tokens(&rank.compact(), &[Token::Str(digits)]);
    }
    println!("ok      released: serde's forms");
    Ok(())
}
