//! The stored form of a permutation. It has a file of its own, as serde_json changes inference.

#![cfg(feature = "serde")]

use touton_perm::Perm;

#[test]
fn the_stored_form_is_fixed_and_is_checked_when_read() {
    let (perm, text) =
        (Perm::from_signed(&[3, -1, 2]).unwrap(), r#"{"indices":[2,0,1],"colours":[0,1,0],"k":2}"#);
    assert_eq!(serde_json::to_string(&perm).unwrap(), text);
    assert_eq!(serde_json::from_str::<Perm>(text).unwrap(), perm);
    for (old, new, fault) in [
        ("[2,0,1]", "[2,0,0]", "is repeated"),
        ("[2,0,1]", "[3,0,1]", "index 3 is out of range"),
        ("[2,0,1]", "[65538,0,1]", "65538"),
        ("[0,1,0]", "[0,2,0]", "colour 2 is out of range"),
        ("[0,1,0]", "[0,1]", "has 2 entries"),
        (":2}", ":0}", "k is 0"),
        ("indices", "values", "unknown field"),
    ] {
        let error = serde_json::from_str::<Perm>(&text.replace(old, new)).unwrap_err();
        assert!(error.to_string().contains(fault), "{error}");
    }
}
