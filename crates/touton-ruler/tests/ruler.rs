//! The loopless counter against counting and reflecting by definition.

use touton_ruler::{GrayCode, Ruler};

/// Every word, slowest digit last; `reflect` turns every other copy of the faster list round.
fn words(bases: &[usize], reflect: bool) -> Vec<Vec<usize>> {
    let Some((&base, faster)) = bases.split_last() else { return vec![vec![]] };
    let mut list = Vec::new();
    for digit in 0..base {
        let mut copy = words(faster, reflect);
        if reflect && digit % 2 == 1 {
            copy.reverse();
        }
        list.extend(copy.into_iter().map(|word| [word, vec![digit]].concat()));
    }
    list
}

#[test]
fn every_start_of_every_small_radix_matches_the_definition() {
    for choice in (0..=4).flat_map(|levels| words(&vec![4; levels], false)) {
        let bases: Vec<_> = choice.iter().map(|digit| digit + 1).collect();
        let (plain, gray) = (words(&bases, false), words(&bases, true));
        for start in 0..plain.len() {
            // Seeking a used counter must leave nothing of its old state.
            let mut ruler =
                Ruler::starting_at(bases.clone(), &plain[start * 7 % plain.len()]).unwrap();
            ruler.seek(&plain[start]).unwrap();
            let mut code = GrayCode::new(bases.clone()).unwrap();
            (0..start).for_each(|_| _ = code.advance());
            assert!(ruler.bases().eq(bases.clone()));
            for at in start..plain.len() {
                assert!(ruler.reading().eq(plain[at].clone()), "{bases:?} at {at}");
                assert_eq!(code.word(), gray[at]);
                let tick = ruler.next();
                assert_eq!(code.advance(), tick);
                let expected = plain.get(at + 1).map(|next| {
                    let level = (0..bases.len()).rfind(|&i| next[i] != plain[at][i]).unwrap();
                    let change = gray[at + 1][level] as isize - gray[at][level] as isize;
                    (level, next[level], change * (level as isize + 1))
                });
                assert_eq!(tick.map(|t| (t.level(), t.digit(), t.signed_level())), expected);
            }
            assert_eq!(ruler.next(), None);
        }
    }
}

#[test]
fn a_huge_base_does_not_overflow() {
    let ticks = Ruler::starting_at([usize::MAX, 2], &[usize::MAX - 2, 0]).unwrap();
    assert!(ticks.take(3).map(|tick| tick.signed_level()).eq([1, 2, -1]));
}

#[test]
fn bad_input_is_named() {
    let message =
        |bases: [usize; 2], reading| Ruler::starting_at(bases, reading).unwrap_err().to_string();
    assert!(message([2, 0], &[0, 0]).contains("base at level 1 is 0"));
    assert!(message([2, 3], &[0]).contains("has 1 digits, but must have 2"));
    assert!(message([2, 1], &[0, 1]).contains("level 1 is 1"));
}
