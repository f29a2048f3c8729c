//! Allowed cells that fall into blocks, each with few forbidden cells.
//!
//! The *blocks* are the connected components of the allowed cells, and their counts multiply. A block
//! with m positions and as many items has Σ (-1)ᵏ rₖ (m-k)! rows, by inclusion and exclusion, where rₖ
//! counts the ways to put k rooks on its forbidden cells with no two in a line. That *rook polynomial*
//! is the product of those of the components of the forbidden cells. For a gift draw of two couples:
//!
//! ```text
//! x x . .
//! x x . .     (1 + 4x + 2x²)² = 1 + 8x + 20x² + 16x³ + 4x⁴
//! . . x x
//! . . x x     4! - 8·3! + 20·2! - 16·1! + 4·0! = 4
//! ```
//!
//! Many prefixes leave components of the same shapes, so counts are cached by those shapes.

use alloc::vec;
use alloc::vec::Vec;

use smallvec::{SmallVec, smallvec};
use touton_order::limits::Limits;
use touton_order::rules::{ByteSet, Rules};
use touton_order::{OrderError, Rank};

use super::sets::{allowed_items, components, factorials, union};
use crate::steps::HashMap;

type Polynomial = Vec<Rank>;
type Shape = SmallVec<[u16; 8]>;

pub(super) struct Board {
    blocks: Vec<Block>,
    /// The items of each value that has several.
    repeats: Vec<ByteSet>,
    factorials: Vec<Rank>,
    cache: Cache,
}

struct Block {
    positions: ByteSet,
    items: ByteSet,
    /// For each length of prefix, the items of the later components that are a single cell. Those
    /// are all that derangements have, and counting them takes one step.
    single_cells: Vec<ByteSet>,
    larger: Vec<Component>,
}

/// A component of the forbidden cells.
struct Component {
    /// The same for components that differ only in the names of their positions and items.
    kind: u16,
    positions: ByteSet,
    /// Its items, grouped by the positions that forbid them.
    groups: Vec<ByteSet>,
    /// Its positions in an order that keeps few items in play, with the items that each forbids.
    lines: Vec<(usize, ByteSet)>,
}

impl Board {
    pub fn new(
        rules: &Rules,
        copies: &[ByteSet],
        most_states: usize,
        limits: Limits<'_>,
    ) -> Result<Option<Self>, OrderError> {
        let allowed = allowed_items(rules, copies);
        let (mut blocks, mut kinds) = (Vec::new(), Vec::new());
        for positions in linked((0..rules.width).collect(), &|at| allowed[at]) {
            let items = union(positions.iter().map(|&at| allowed[at]));
            let forbidden = |at: usize| items - allowed[at];
            let (mut single_cells, mut larger) = (vec![ByteSet::EMPTY; rules.width], Vec::new());
            let positions = ByteSet::from_iter(positions);
            for part in linked(positions, &forbidden) {
                limits.check()?;
                if let [at] = part[..]
                    && forbidden(at).len() <= 1
                {
                    single_cells[..=at].iter_mut().for_each(|it| *it = *it | forbidden(at));
                    continue;
                }
                let lines = part.iter().map(|&at| (at, forbidden(at))).collect();
                let component = Component::new(lines, &mut kinds);
                // What a prefix leaves of a component never needs more states than the whole.
                if component.rooks(0, items, most_states).is_none() {
                    return Ok(None);
                }
                larger.push(component);
            }
            blocks.push(Block { positions, items, single_cells, larger });
        }
        let repeats = copies.iter().copied().filter(|it| it.len() > 1).collect();
        let (factorials, cache) = (factorials(rules.copies()), Cache::default());
        Ok(Some(Self { blocks, repeats, factorials, cache }))
    }

    pub fn completions(&self, len: usize, unused: ByteSet) -> Rank {
        let counts = self.blocks.iter().filter_map(|block| self.of_block(block, len, unused));
        let count = counts.reduce(|product, count| product * count).unwrap_or(1_u8.into());
        // The formula tells the copies of a value apart.
        self.repeats.iter().fold(count, |count, &it| count / &self.factorials[(it & unused).len()])
    }

    /// The ways to fill what is left of a block, if anything is.
    fn of_block(&self, block: &Block, len: usize, unused: ByteSet) -> Option<Rank> {
        let positions = Some(from(block.positions, len)).filter(|&count| count > 0)?;
        let (items, singles) =
            ((block.items & unused).len(), (block.single_cells[len] & unused).len());
        let Some(spare) = items.checked_sub(positions) else { return Some(Rank::ZERO) };
        let mut shapes: Vec<_> =
            block.larger.iter().filter_map(|it| it.shape(len, unused)).collect();
        shapes.sort_unstable();
        let mut key: Shape = smallvec![positions as u16, items as u16, singles as u16];
        shapes.iter().for_each(|shape| key.extend_from_slice(shape));

        Some(self.cache.get_or(key, || {
            let binomial =
                |k| &self.factorials[singles] / &self.factorials[k] / &self.factorials[singles - k];
            let mut rooks: Polynomial = (0..=singles).map(binomial).collect();
            for factor in block.larger.iter().filter_map(|it| it.rooks(len, unused, usize::MAX)) {
                let so_far = core::mem::take(&mut rooks);
                (0..).zip(&factor).for_each(|(power, it)| add(&mut rooks, &so_far, power, it));
            }
            let mut sums = [Rank::ZERO; 2];
            for (k, ways) in rooks.iter().enumerate() {
                sums[k % 2] += ways * &self.factorials[items - k];
            }
            (&sums[0] - &sums[1]) / &self.factorials[spare]
        }))
    }
}

/// The components of some positions, where two are linked if they share an item.
fn linked(
    positions: ByteSet,
    items: &dyn Fn(usize) -> ByteSet,
) -> impl Iterator<Item = Vec<usize>> {
    components(positions, move |at| {
        positions.iter().filter(|&it| !(items(it) & items(at)).is_empty()).collect()
    })
}

/// How many of some positions a prefix of this length leaves.
fn from(positions: ByteSet, len: usize) -> usize {
    if len < 256 { positions.len() - positions.count_below(len) } else { 0 }
}

/// Adds `factor` · xᵖᵒʷᵉʳ times a polynomial to a sum.
fn add(sum: &mut Polynomial, polynomial: &[Rank], power: usize, factor: &Rank) {
    sum.resize(sum.len().max(polynomial.len() + power), Rank::ZERO);
    sum[power..].iter_mut().zip(polynomial).for_each(|(sum, term)| *sum += term * factor);
}

impl Component {
    /// `kinds` has those that were met so far: for each position, whether it forbids each group.
    fn new(lines: Vec<(usize, ByteSet)>, kinds: &mut Vec<Vec<Vec<bool>>>) -> Self {
        let mut groups = vec![union(lines.iter().map(|line| line.1))];
        let mut sorted = lines.clone();
        sorted.sort_by_key(|line| line.0);
        for &(_, cells) in &sorted {
            groups = groups.iter().flat_map(|&it| [it & cells, it - cells]).collect();
            groups.retain(|group| !group.is_empty());
        }
        let forbids =
            |&(_, cells): &(usize, ByteSet)| groups.iter().map(|&it| it & cells == it).collect();
        let table: Vec<Vec<bool>> = sorted.iter().map(forbids).collect();
        let kind = kinds.iter().position(|it| *it == table).unwrap_or_else(|| {
            kinds.push(table);
            kinds.len() - 1
        });
        let positions = lines.iter().map(|line| line.0).collect();
        Self { kind: kind as u16, positions, groups, lines }
    }

    /// All that its rook polynomial depends on after a prefix, unless no position is left.
    fn shape(&self, len: usize, unused: ByteSet) -> Option<Shape> {
        let positions = Some(from(self.positions, len) as u16).filter(|&count| count > 0)?;
        let sizes = self.groups.iter().map(|&group| (group & unused).len() as u16);
        Some([self.kind, positions].into_iter().chain(sizes).collect())
    }

    /// The rook polynomial of what a prefix leaves. It goes from line to line, with a polynomial for
    /// each set of free items that later lines forbid. Items of a group are alike, so a rook takes
    /// the first.
    fn rooks(&self, len: usize, unused: ByteSet, mut most_states: usize) -> Option<Polynomial> {
        let lines: Vec<_> =
            self.lines.iter().filter(|line| line.0 >= len).map(|line| line.1).collect();
        let one = Rank::from(1_u8);
        let mut states = HashMap::from_iter([(unused, vec![one.clone()])]);
        for (at, &cells) in lines.iter().enumerate() {
            let (later, mut next) = (union(lines[at + 1..].iter().copied()), HashMap::default());
            let groups: Vec<_> =
                self.groups.iter().copied().filter(|&it| it & cells == it).collect();
            for (&free, ways) in &states {
                add(next.entry(free & later).or_default(), ways, 0, &one);
                for choices in groups.iter().map(|&group| group & free) {
                    let Some(first) = choices.iter().next() else { continue };
                    let sum = next.entry(free.without(first) & later).or_default();
                    add(sum, ways, 1, &choices.len().into());
                }
                most_states.checked_sub(next.len())?;
            }
            (most_states, states) = (most_states - next.len(), next);
        }
        states.into_values().next()
    }
}

/// Without `std` there is no lock, so nothing is kept.
#[derive(Default)]
struct Cache(#[cfg(feature = "std")] std::sync::Mutex<HashMap<Shape, Rank>>);

impl Cache {
    #[cfg(not(feature = "std"))]
    fn get_or(&self, _: Shape, count: impl FnOnce() -> Rank) -> Rank {
        count()
    }

    #[cfg(feature = "std")]
    fn get_or(&self, key: Shape, count: impl FnOnce() -> Rank) -> Rank {
        /// A full cache takes up to about 30 MB, and is then emptied.
        const MOST: usize = 1 << 15;
        let counts = || self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(count) = counts().get(&key) {
            return count.clone();
        }
        let (count, mut counts) = (count(), counts());
        if counts.len() >= MOST {
            counts.clear();
        }
        counts.insert(key, count.clone());
        count
    }
}
