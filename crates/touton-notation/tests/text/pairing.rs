//! The rule that pairs two lists of labels.

use touton_notation::labels::{Mismatch, align, are_default, find, pair};

#[test]
fn equal_labels_are_paired_before_similar_ones() {
    assert_eq!(pair(&["a", "A", "New York"], &["New.York", "A", "a"]), Ok(vec![2, 1, 0]));
    assert_eq!(pair(&["a", "a", "b"], &["a", "a", "b"]), Ok(vec![0, 1, 2]));
    assert_eq!(find("a", &["A", "a"]), Some(1));
    assert_eq!(find("new york", &["Oslo", "New York"]), Some(1));
    assert_eq!(find("ab", &["a b", "a.b"]), None);
}

#[test]
fn numbers_are_compared_as_numbers() {
    assert_eq!(
        pair(&["1", "2.5", "-1", "25"], &["X25", "-1.0", "X2.50", "01"]),
        Ok(vec![3, 2, 1, 0])
    );
    assert_eq!(pair(&["1st Street", "Straße"], &["STRASSE", "X1st.Street"]), Ok(vec![1, 0]));
    for (one, other) in
        [("1.5", "15"), ("-1", "1"), ("9007199254740993", "9007199254740992"), ("+", "-")]
    {
        assert_eq!(pair(&[one], &[other]), Err(Mismatch::Missing(one.into())));
    }
}

#[test]
fn labels_must_pair_one_to_one() {
    assert_eq!(pair(&["a b", "a-b"], &["a.b", "AB"]), Err(Mismatch::Repeated("a b".into())));
    assert_eq!(pair(&["a", "a", "b"], &["a", "b", "c"]), Err(Mismatch::Repeated("a".into())));
    assert_eq!(align(&["a"], &["0", "1"]), Err(Mismatch::Lengths(1, 2)));
}

#[test]
fn default_labels_are_positions_unless_the_other_side_holds_them() {
    for labels in [["0", "1"], ["1", "2"], ["V1", "V2"], ["column_0", "column_1"]] {
        assert!(are_default(&labels));
        assert_eq!(align(&["b", "a"], &labels), Ok(vec![0, 1]));
        assert_eq!(align(&[labels[1], labels[0]], &labels), Ok(vec![1, 0]));
    }
    assert!(!are_default(&["1", "0"]) && !are_default(&["2", "3"]));
    assert_eq!(align(&["a", "b"], &["a", "c"]), Err(Mismatch::Missing("b".into())));
}
