//! Lists of moves, against the moves spelled out.

use touton_notation::{AnyMove, MoveList, MoveListError, Perm};

fn moves(text: &str, n: usize, k: usize, spin: usize) -> Result<Vec<AnyMove>, MoveListError> {
    text.parse::<MoveList>()?.moves(n, k, spin)
}

fn spelled(moves: &[AnyMove]) -> String {
    Vec::from_iter(moves.iter().map(AnyMove::to_string)).join(", ")
}

#[test]
fn each_item_stands_for_its_moves_and_they_read_back() {
    for (text, k, spin, expected) in [
        (" flip  3,swap 2 1 ,shift n, rotate n-1", 1, 1, "flip 3, swap 1 2, shift 3, rotate 2"),
        ("flip 2..n, flip n..n-2", 1, 1, "flip 2, flip 3, flip 3, flip 2, flip 1"),
        ("reverse 1..2 n..2", 1, 1, "reverse 1 3, reverse 1 2, reverse 2 3, reverse 2 2"),
        ("flip", 1, 1, "flip 2, flip 3"),
        ("flip", 3, 2, "flip 1, flip 2, flip 3"),
        ("flip", 3, 3, "flip 2, flip 3"),
        ("rotate, shift", 2, 1, "rotate 2, rotate 3, shift 2, shift 3"),
        ("swap, adjacent", 1, 1, "swap 1 2, swap 1 3, swap 2 3, swap 1 2, swap 2 3"),
        ("reverse", 2, 1, "reverse 1 2, reverse 1 3, reverse 2 3"),
        ("twist", 2, 1, "twist 1 1, twist 1 2, twist 1 3, twist 2 2, twist 2 3, twist 3 3"),
        ("[2, 3, 1],[1,2,0], flip 2", 1, 1, "[2 3 1], [2 3 1], flip 2"),
        ("[-2 -1 3]", 2, 1, "[-2 -1 +3]"),
        ("[2^2, 1^0, 3^1]", 3, 1, "[2^2 1^0 3^1]"),
    ] {
        let found = moves(text, 3, k, spin).unwrap();
        assert_eq!(spelled(&found), expected);
        assert_eq!(moves(expected, 3, k, spin).unwrap(), found);
    }
    assert_eq!(moves("flip, swap, adjacent, rotate, shift", 0, 1, 1).unwrap(), []);
}

#[test]
fn a_flip_takes_the_spin() {
    let mut row = Perm::identity(2, 5).unwrap();
    moves("flip 1", 2, 5, 3).unwrap()[0].apply(&mut row).unwrap();
    assert_eq!(row.to_string(), "1^3 2^0");
}

#[test]
fn a_fault_is_named_with_its_item() {
    for (item, k, fault) in [
        ("", 1, "expected flip L"),
        ("flop 2", 1, "expected flip L"),
        ("swap 1", 1, "expected flip L"),
        ("flip 1 2", 1, "expected flip L"),
        ("adjacent 1", 1, "expected flip L"),
        ("flip n+1", 1, "expected numbers"),
        ("flip 2..", 1, "expected numbers"),
        ("flip 99999999999999999999999", 1, "expected numbers"),
        ("flip 0", 1, "from 1 to n=3"),
        ("flip n-3", 1, "from 1 to n=3"),
        ("swap 1 2..4", 1, "from 1 to n=3"),
        ("[1 2 4]", 1, "out of range"),
        ("twist", 3, "needs k=2"),
        ("[-1 2 3]", 3, "sign"),
        ("[1,,2,3]", 1, "empty"),
        ("[1 2 2]", 1, "is repeated"),
        ("[2 1]", 1, "must have n=3"),
        ("[1^2 2^0 3^0]", 2, "colour 2"),
    ] {
        let message = moves(&format!("flip 2, {item}"), 3, k, 1).unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("{item:?}: ")) && message.contains(fault),
            "{message}"
        );
    }
    assert!(moves("swap", 65_535, 1, 1).unwrap_err().to_string().contains("more than 1048576"));
    assert!(moves("flip", 3, 0, 1).is_err());
    assert!(!moves("\u{1b}[2J", 3, 1, 1).unwrap_err().to_string().contains('\u{1b}'));
}

#[test]
fn moves_are_counted_without_being_stored() {
    let list: MoveList = "swap, flip 2..n".parse().unwrap();
    assert_eq!(list.count(100, 1, 1), Ok(100 * 99 / 2 + 99));
    assert_eq!(list.count(5000, 1, 1).unwrap_err(), list.moves(5000, 1, 1).unwrap_err());
}
