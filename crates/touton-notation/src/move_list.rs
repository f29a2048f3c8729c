//! Lists of moves, such as `flip 2..n, swap 1 2, [2, 3, 1]`.

use std::iter;
use std::str::FromStr;

use touton_order::MoveSet;
use touton_order::check::{MoveKind, Requirement};
use touton_perm::support::{check_size, excerpt};
use touton_perm::{AnyMove, Flip, Reverse, Rotate, Shift, Swap, Twist};

use crate::number::is_digits;
use crate::parse::Parser;
use crate::setting::Notation;

/// The most moves that a list may stand for.
const MOST_MOVES: usize = 1 << 20;

/// A list of moves with commas between them, which stands for moves once n and k are known.
///
/// | Item | Stands for |
/// |---|---|
/// | `flip 3`, `swap 1 2`, `shift n`, `rotate n-1` | One move. Positions count from 1 |
/// | `flip 2..n`, `flip n..2`, `swap 1 2..n` | One for each number of the range, in that order, with both ends |
/// | `flip`, `swap`, `reverse`, `twist`, `rotate`, `shift` | Every move of that kind that changes a row, by its first number and then its second, rising |
/// | `adjacent`, `adjacent-twist`, `sign` | Every swap of neighbours; every twist of neighbours; every twist of one entry |
/// | `largest ITEM`, `jump` | See [`MoveSet::then_largest`] and [`MoveSet::then_jumps`] |
/// | `[2, 3, 1]`, `[-2 -1 3]`, `[2^1 1^0]` | That permutation as a move. It is read from 0 if it holds a 0 |
///
/// It reads all that an [`AnyMove`] prints.
///
/// ```
/// use touton_notation::MoveList;
///
/// let list: MoveList = "swap 1 n..3, [2, 3, 4, 1]".parse()?;
/// let moves = list.moves(4, 1, 1)?;
/// assert!(moves.iter().map(|it| it.to_string()).eq(["swap 1 4", "swap 1 3", "[2 3 4 1]"]));
/// # Ok::<(), touton_notation::MoveListError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MoveList(Vec<ListItem>);

/// Why a list of moves was refused. The message quotes the item at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{item:?}: {fault}")]
pub struct MoveListError {
    item: String,
    fault: String,
}

type ItemError = Box<dyn std::error::Error>;

const KNOWN_ITEMS: &str = "expected flip L, rotate L, shift L, swap I J, twist I J, reverse I J, one \
    of those names alone, adjacent, adjacent-twist, sign, a permutation such as [2, 3, 1], largest \
    before any of those, or jump";

#[derive(Clone, Debug, PartialEq, Eq)]
struct ListItem {
    /// For messages.
    text: String,
    meaning: Meaning,
    /// Whether it starts with `largest`.
    is_by_value: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Meaning {
    /// A kind with a range for each of its numbers.
    Ranges(MoveKind, Vec<NumberRange>),
    Every(MoveKind),
    /// Every move of a kind whose two positions are this far apart.
    Apart(MoveKind, usize),
    Jump,
    /// Its text, which cannot be read until k is known.
    Perm(String),
}

/// Both ends are in it, and it may fall. A lone number is a range of one.
type NumberRange = [Operand; 2];

/// A multiple of n and a number to add: `3` is `(0, 3)`, and `n-2` is `(1, -2)`.
type Operand = (i128, i128);

impl FromStr for MoveList {
    type Err = MoveListError;

    fn from_str(text: &str) -> Result<Self, MoveListError> {
        let mut open_brackets = 0_usize;
        let ends_item = |symbol| {
            match symbol {
                '[' => open_brackets += 1,
                ']' => open_brackets = open_brackets.saturating_sub(1),
                _ => {}
            }
            symbol == ',' && open_brackets == 0
        };
        let item = |item: &str| {
            let (is_by_value, rest) = match item.split_once(char::is_whitespace) {
                Some(("largest", rest)) if rest.trim() != "jump" => (true, rest.trim()),
                _ => (false, item),
            };
            let text = excerpt(item);
            let meaning = read_meaning(rest).map_err(|fault| MoveListError::at(&text, fault))?;
            Ok(ListItem { text, meaning, is_by_value })
        };
        text.split(ends_item).map(str::trim).map(item).collect::<Result<_, _>>().map(Self)
    }
}

/// Joins lists, one after another.
impl<'a> FromIterator<&'a MoveList> for MoveList {
    fn from_iter<I: IntoIterator<Item = &'a MoveList>>(lists: I) -> Self {
        Self(lists.into_iter().flat_map(|list| list.0.clone()).collect())
    }
}

fn read_meaning(item: &str) -> Result<Meaning, ItemError> {
    if item.starts_with('[') {
        return Ok(Meaning::Perm(item.into()));
    }
    let mut words = item.split_whitespace();
    let (name, numbers) = (words.next().unwrap_or_default(), Vec::from_iter(words));
    let (kind, numbers_needed) = match name {
        "flip" => (MoveKind::Flip, 1),
        "rotate" => (MoveKind::Rotate, 1),
        "shift" => (MoveKind::Shift, 1),
        "swap" => (MoveKind::Swap, 2),
        "reverse" => (MoveKind::Reverse, 2),
        "twist" => (MoveKind::Twist, 2),
        "adjacent" if numbers.is_empty() => return Ok(Meaning::Apart(MoveKind::Swap, 1)),
        "adjacent-twist" if numbers.is_empty() => return Ok(Meaning::Apart(MoveKind::Twist, 1)),
        "sign" if numbers.is_empty() => return Ok(Meaning::Apart(MoveKind::Twist, 0)),
        "jump" if numbers.is_empty() => return Ok(Meaning::Jump),
        _ => return Err(KNOWN_ITEMS.into()),
    };
    let ranges: Option<Vec<NumberRange>> = numbers.into_iter().map(read_range).collect();
    match ranges.ok_or("expected numbers such as 3, n or n-1, or ranges such as 2..n")? {
        ranges if ranges.is_empty() => Ok(Meaning::Every(kind)),
        ranges if ranges.len() == numbers_needed => Ok(Meaning::Ranges(kind, ranges)),
        _ => Err(KNOWN_ITEMS.into()),
    }
}

fn read_range(word: &str) -> Option<NumberRange> {
    // `str::parse` would also take a sign.
    let digits = |text: &str| text.parse::<usize>().ok().filter(|_| is_digits(text));
    let number = |text: &str| match text.strip_prefix('n') {
        Some("") => Some((1, 0)),
        Some(rest) => digits(rest.strip_prefix('-')?).map(|less| (1, -(less as i128))),
        None => digits(text).map(|value| (0, value as i128)),
    };
    let (from, to) = word.split_once("..").unwrap_or((word, word));
    Some([number(from)?, number(to)?])
}

impl MoveList {
    /// The moves for rows of n entries with k colours, by priority. Each flip gets this spin.
    ///
    /// # Errors
    /// If an item does not fit n and k, or there would be more than 2²⁰ moves.
    pub fn move_set(&self, n: usize, k: usize, spin: usize) -> Result<MoveSet, MoveListError> {
        self.count(n, k, spin)?;
        let empty = MoveSet::new(n, k).map_err(|fault| MoveListError::at("", fault))?;
        self.0.iter().try_fold(empty, |set, item| {
            let moves = item.moves(n, k, spin)?;
            let set = match item.meaning {
                Meaning::Jump => set.then_jumps(),
                _ if item.is_by_value => set.then_largest(moves),
                _ => set.then(moves),
            };
            set.map_err(|fault| MoveListError::at(&item.text, fault))
        })
    }

    /// The same moves as a plain list, in which `largest` has no effect.
    ///
    /// # Errors
    /// As for [`move_set`](Self::move_set), and if it has `jump`.
    pub fn moves(&self, n: usize, k: usize, spin: usize) -> Result<Vec<AnyMove>, MoveListError> {
        if let Some(item) = self.0.iter().find(|item| item.meaning == Meaning::Jump) {
            let fault = "a jump depends on the row, so it has no place in a plain list of moves";
            return Err(MoveListError::at(&item.text, fault));
        }
        self.move_set(n, k, spin).map(|set| set.moves().into())
    }

    /// The number of moves other than jumps, found without storing them.
    ///
    /// # Errors
    /// As for [`move_set`](Self::move_set).
    pub fn count(&self, n: usize, k: usize, spin: usize) -> Result<usize, MoveListError> {
        self.0.iter().try_fold(0, |count, item| {
            let count = count + item.moves(n, k, spin)?.take(MOST_MOVES + 1).count();
            let fault = format_args!("the list would have more than {MOST_MOVES} moves");
            if count <= MOST_MOVES { Ok(count) } else { Err(MoveListError::at(&item.text, fault)) }
        })
    }

    /// The moves as what a checker requires. The lone name of a kind is not expanded, so it serves
    /// rows of any length.
    ///
    /// # Errors
    /// As for [`move_set`](Self::move_set).
    pub fn requirement(
        &self,
        n: usize,
        k: usize,
        spin: usize,
    ) -> Result<Requirement, MoveListError> {
        match self.0[..] {
            [ListItem { meaning: Meaning::Every(kind), .. }] => Ok(Requirement::Kind(kind)),
            _ => self.move_set(n, k, spin).map(Requirement::Moves),
        }
    }
}

impl MoveListError {
    fn at(item: &str, fault: impl ToString) -> Self {
        Self { item: item.into(), fault: fault.to_string() }
    }
}

/// A short item can stand for billions of moves, so they are made only as they are taken.
type Lazy<T> = Box<dyn Iterator<Item = T>>;

impl ListItem {
    fn moves(&self, n: usize, k: usize, spin: usize) -> Result<Lazy<AnyMove>, MoveListError> {
        self.meaning.moves(n, k, spin).map_err(|fault| MoveListError::at(&self.text, fault))
    }
}

impl Meaning {
    fn moves(&self, n: usize, k: usize, spin: usize) -> Result<Lazy<AnyMove>, ItemError> {
        check_size(n, k)?;
        // The two numbers of each move, from 1. A kind that takes one ignores the second.
        let (kind, numbers): (_, Lazy<(usize, usize)>) = match *self {
            Self::Jump => return Ok(Box::new(iter::empty())),
            Self::Perm(ref text) => {
                let parser = Parser::permutations(k).with_notation(Notation::OneLine);
                let perm = parser.parse(text)?.to_perm()?;
                perm.check_size(n, k)?;
                return Ok(Box::new(iter::once(perm.into())));
            }
            Self::Ranges(kind, ref ranges) => {
                let seconds = ranges.get(1).map_or(Ok(vec![0]), |&range| numbers(range, n))?;
                let pairs = move |first| seconds.clone().into_iter().map(move |it| (first, it));
                (kind, Box::new(numbers(ranges[0], n)?.into_iter().flat_map(pairs)))
            }
            Self::Every(kind @ (MoveKind::Flip | MoveKind::Rotate | MoveKind::Shift)) => {
                let shortest =
                    if kind == MoveKind::Flip && !spin.is_multiple_of(k) { 1 } else { 2 };
                (kind, Box::new((shortest..=n).map(|len| (len, 0))))
            }
            Self::Every(kind) => {
                // Only a twist changes a row when its two positions are the same.
                let gap = usize::from(kind != MoveKind::Twist);
                let pairs = move |first| (first + gap..=n).map(move |last| (first, last));
                (kind, Box::new((1..=n).flat_map(pairs)))
            }
            Self::Apart(kind, gap) => (kind, Box::new((1..).zip(1 + gap..=n))),
        };
        if kind == MoveKind::Twist && k != 2 {
            return Err(format!("a twist needs k=2, but k is {k}").into());
        }
        Ok(Box::new(numbers.map(move |(first, second)| match kind {
            MoveKind::Flip => Flip::with_spin(first, spin).into(),
            MoveKind::Rotate => Rotate::new(first).into(),
            MoveKind::Shift => Shift::new(first).into(),
            MoveKind::Swap => Swap::new(first - 1, second - 1).into(),
            MoveKind::Reverse => Reverse::new(first - 1, second - 1).into(),
            MoveKind::Twist => Twist::new(first - 1, second - 1).into(),
        })))
    }
}

/// The numbers of a range, each from 1 to n.
fn numbers(range: NumberRange, n: usize) -> Result<Vec<usize>, ItemError> {
    let [from, to] = range.map(|(times, plus)| (times * n as i128 + plus).max(0) as usize);
    if from.min(to) == 0 || from.max(to) > n {
        return Err(format!("its positions or length must be from 1 to n={n}").into());
    }
    Ok(if from <= to { (from..=to).collect() } else { (to..=from).rev().collect() })
}
