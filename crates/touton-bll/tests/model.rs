//! Random operations on a list, against a vector.

use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use touton_bll::{Cursor, Generator, Handle, List, ListError};

/// Counts its drops in a shared table, by its number.
struct Item(usize, Rc<RefCell<Vec<u8>>>);

impl Drop for Item {
    fn drop(&mut self) {
        self.1.borrow_mut()[self.0] += 1;
    }
}

#[derive(Default)]
struct Subject {
    list: List<Item>,
    model: Vec<(usize, Handle)>,
    drops: Rc<RefCell<Vec<u8>>>,
    stale: Vec<Handle>,
}

impl Subject {
    fn add(&mut self, at: usize, insert: impl FnOnce(&mut List<Item>, Item) -> Handle) {
        let number = self.drops.borrow().len();
        self.drops.borrow_mut().push(0);
        self.model.insert(at, (number, insert(&mut self.list, Item(number, self.drops.clone()))));
    }

    fn take(&mut self, at: usize, remove: impl FnOnce(&mut List<Item>) -> Option<Item>) {
        let (number, handle) = self.model.remove(at);
        assert_eq!(remove(&mut self.list).map(|item| item.0), Some(number));
        self.stale.push(handle);
    }

    fn forwards(&self, at: usize) -> Cursor {
        let from = at.checked_sub(1).map(|before| self.model[before].1);
        self.list.cursor(from, self.model[at].1).unwrap()
    }

    fn backwards(&self, at: usize) -> Cursor {
        self.list.turn(self.forwards(at)).unwrap()
    }

    fn apply(&mut self, (operation, a, b): (u8, usize, usize)) {
        let len = self.model.len();
        if operation < 4 || len == 0 {
            return match a % 2 {
                0 => self.add(0, List::push_front),
                _ => self.add(len, List::push_back),
            };
        }
        let (a, b) = (a % len, b % len);
        let (low, high, one, other) = (a.min(b), a.max(b), self.model[a].1, self.model[b].1);
        match operation {
            4 => self.take(0, List::pop_front),
            5 => self.take(len - 1, List::pop_back),
            6 => self.take(a, |list| list.remove(one).ok()),
            7 if high == low + 1 => {
                self.add(high, |list, item| list.insert_between(one, other, item).unwrap());
            }
            7 => {
                assert_eq!(self.list.shift_between(one, one, other), Err(ListError::NotNeighbours))
            }
            8 => {
                self.list.transpose(one, other).unwrap();
                self.model.swap(a, b);
            }
            9 => {
                let entry = self.model.remove(a);
                let at = if b > a { b - 1 } else { b };
                match b.checked_sub(1) {
                    None => self.list.shift_to_front(one),
                    Some(before) => {
                        let before = if before == a { one } else { self.model[at - 1].1 };
                        self.list.shift_between(one, other, before)
                    }
                }
                .unwrap();
                self.model.insert(at, entry);
            }
            10 => {
                self.list.shift_to_back(one).unwrap();
                self.model[a..].rotate_left(1);
            }
            11 => {
                self.list.reverse();
                self.model.reverse();
            }
            12 => {
                self.list
                    .reverse_between(self.list.cursor_front().unwrap(), self.backwards(a))
                    .unwrap();
                self.model[..=a].reverse();
            }
            13 => {
                self.list
                    .reverse_between(self.forwards(a), self.list.cursor_back().unwrap())
                    .unwrap();
                self.model[a..].reverse();
            }
            14 => {
                self.list.reverse_between(self.backwards(high), self.forwards(low)).unwrap();
                self.model[low..=high].reverse();
            }
            _ => {
                let same_way =
                    self.list.reverse_between_checked(self.forwards(a), self.forwards(b));
                assert_eq!(same_way, Err(ListError::NotFacing));
                let result = self.list.reverse_between_checked(self.forwards(a), self.backwards(b));
                assert_eq!(result, if a <= b { Ok(()) } else { Err(ListError::NotFacing) });
                self.model[a..(b + 1).max(a)].reverse();
            }
        }
    }

    fn assert_equals_model(&mut self) {
        let (numbers, handles): (Vec<_>, Vec<_>) = self.model.iter().copied().unzip();
        let list = &mut self.list;
        assert_eq!((list.len(), list.is_empty()), (numbers.len(), numbers.is_empty()));
        assert_eq!(list.iter().map(|item| item.0).collect::<Vec<_>>(), numbers);
        assert!(list.iter_mut().rev().map(|item| item.0).eq(numbers.iter().rev().copied()));
        assert!(list.handles().eq(handles.iter().copied()));
        assert_eq!(list.front().map(|item| &item.0), numbers.first());
        assert_eq!(list.back().map(|item| &item.0), numbers.last());
        let ahead: Vec<_> =
            std::iter::successors(list.cursor_front(), |&at| list.advance(at).unwrap()).collect();
        let behind = std::iter::successors(ahead.last().copied(), |&at| list.retreat(at).unwrap());
        assert!(behind.eq(ahead.iter().rev().copied()));
        for (at, cursor) in ahead.iter().enumerate() {
            let before = at.checked_sub(1).map(|before| handles[before]);
            assert_eq!((cursor.reached_from(), cursor.node()), (before, handles[at]));
            let ([one, other], after) =
                (list.neighbours(handles[at]).unwrap(), handles.get(at + 1));
            assert!([[one, other], [other, one]].contains(&[before, after.copied()]));
            assert_eq!(list.get_mut(handles[at]).unwrap().0, numbers[at]);
        }
        for &handle in &self.stale {
            assert_eq!(list.get(handle).err(), Some(ListError::StaleHandle));
            assert_eq!(list.transpose(handle, handle), Err(ListError::StaleHandle));
            assert!(list.remove(handle).is_err());
        }
        for (number, &drops) in self.drops.borrow().iter().enumerate() {
            assert_eq!(drops, u8::from(!numbers.contains(&number)));
        }
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_list_behaves_as_a_vector(operations in prop::collection::vec((0..16_u8, 0..60_usize, 0..60_usize), 0..120)) {
        let mut subject = Subject::default();
        for operation in operations {
            subject.apply(operation);
            subject.assert_equals_model();
        }
        let mut owned = subject.list.into_iter();
        prop_assert_eq!(owned.next_back().map(|item| item.0), subject.model.last().map(|entry| entry.0));
        drop(owned);
        prop_assert!(subject.drops.borrow().iter().all(|&drops| drops == 1));
    }

    #[test]
    fn wrong_reversals_never_hang_or_leak(operations in prop::collection::vec((0..8_u8, 0..99_usize, 0..99_usize), 0..80)) {
        let mut subject = Subject::default();
        (0..9).for_each(|at| subject.add(at, List::push_back));
        for (operation, a, b) in operations {
            let [one, other] = [a, b].map(|at| subject.model[at % subject.model.len()].1);
            let list = &mut subject.list;
            let cursor = |node, side: usize| list.cursor(list.neighbours(node)?[side / 50], node);
            let (Ok(first), Ok(last)) = (cursor(one, a), cursor(other, b)) else { continue };
            match operation {
                0 => _ = list.remove(one),
                1 => _ = list.transpose(one, other),
                2 => _ = last.reached_from().map(|from| list.shift_between(one, from, other)),
                3 => _ = list.reverse_between_checked(first, last),
                4 => subject.add(0, List::push_front),
                _ => _ = list.reverse_between(first, last),
            }
            let len = subject.list.len();
            prop_assert!(subject.list.iter().count() <= len && subject.list.iter_mut().count() <= len);
        }
        subject.list.into_iter().for_each(drop);
        prop_assert!(subject.drops.borrow().iter().all(|&drops| drops == 1));
    }
}

#[test]
fn it_is_an_ordinary_collection() {
    let mut list = List::from([3, 2, 1]);
    list.reverse();
    list.extend([4]);
    list.iter_mut().for_each(|item| *item *= 10);
    let same = List::from([10, 20, 30, 40]);
    assert_eq!(list.clone(), same);
    assert_ne!(list, List::from([10, 20, 40, 30]));
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(&list), hasher.hash_one(&same));
    assert_eq!(format!("{list:?}"), "[10, 20, 30, 40]");
    let mut items = list.iter();
    assert_eq!((items.next(), items.next_back(), items.len()), (Some(&10), Some(&40), 2));
    assert_eq!((items.next_back(), items.next(), items.next()), (Some(&30), Some(&20), None));
    assert_eq!(Vec::from(list), [10, 20, 30, 40]);
}

#[test]
fn emptying_makes_handles_stale() {
    let mut list = List::with_capacity(3);
    let old = ['a', 'b', 'c'].map(|letter| list.push_back(letter));
    while list.pop_back().is_some() {}
    list.reverse();
    let new = ['x', 'y', 'z'].map(|letter| list.push_back(letter));
    assert_eq!(String::from_iter(&list), "xyz");
    assert!(old.iter().all(|&handle| list.get(handle) == Err(ListError::StaleHandle)));
    let refused = list.insert_between(new[0], new[2], '!').unwrap_err();
    assert_eq!((refused.value, refused.reason), ('!', ListError::NotNeighbours));
    assert_eq!(list.cursor(None, new[1]), Err(ListError::NotNeighbours));
}

#[test]
fn a_generator_starts_at_once_on_a_long_list_of_opaque_items() {
    struct Opaque(usize);
    let mut generator = Generator::zaks((0..100_000).map(Opaque));
    let ticks: Vec<_> = (0..24).map(|_| generator.next_row().unwrap().1).collect();
    assert_eq!((ticks[0], ticks[6].map(|tick| tick.level())), (None, Some(2)));
    assert!(generator.into_list().iter().take(5).map(|item| item.0).eq([3, 2, 1, 0, 4]));
}

#[test]
fn a_cursor_is_stale_once_the_node_that_it_came_from_is_removed() {
    let mut list = List::from(['a', 'b', 'c']);
    let first = list.cursor_front().unwrap();
    let second = list.advance(first).unwrap().unwrap();
    list.remove(first.node()).unwrap();
    assert_eq!(list.advance(second), Err(ListError::StaleHandle));

    // The new node takes the old one's slot, and its place beside the cursor.
    list.push_front('x');
    assert_eq!(list.advance(second), Err(ListError::StaleHandle));
    assert_eq!(list.retreat(second), Err(ListError::StaleHandle));
    assert_eq!(list.turn(second), Err(ListError::StaleHandle));
    assert_eq!(
        list.reverse_between(second, list.cursor_back().unwrap()),
        Err(ListError::StaleHandle)
    );
    assert_eq!(String::from_iter(&list), "xbc");
}
