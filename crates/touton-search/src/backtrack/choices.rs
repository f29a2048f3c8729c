//! What may follow a prefix, as a set of bits. The listing's own family or [`Rules`] give the answer.

use alloc::boxed::Box;
use alloc::sync::Arc;

use touton_order::listing::Listing;
use touton_order::rules::{ByteSet, Draw, Rules};

/// Gives the entries that can follow a prefix. Each shorter prefix must be the last of its length that
/// was asked about.
pub(super) type Walker = Box<dyn FnMut(&[u8]) -> ByteSet>;
pub(super) type NewWalker = Arc<dyn Fn() -> Walker + Send + Sync>;

/// A family offers only the entries that lead to some row.
pub(super) fn of_family(listing: impl Listing) -> NewWalker {
    Arc::new(move || {
        let mut cursor = listing.cursor();
        Box::new(move |prefix| cursor.choices(prefix).unwrap_or_default())
    })
}

pub(super) fn of_rules(rules: Rules) -> NewWalker {
    Arc::new(move || {
        let (mut path, rules) = (vec![rules.start()], rules.clone());
        Box::new(move |prefix| {
            if let Some((&entry, shorter)) = prefix.split_last() {
                path.truncate(prefix.len());
                path.push(path[shorter.len()].clone());
                rules.take(&mut path[prefix.len()], entry);
            }
            rules.choices(prefix.len(), &path[prefix.len()])
        })
    })
}

/// [`Rules::choices`] in a few instructions, for the common case of short rows of up to 64 values. Each
/// set then fits a register, and comes from the one before.
#[derive(Clone, Copy)]
pub(super) struct Masks {
    pub first: u64,
    /// For each entry, the copies of its element, and the entries that go with the last of those.
    spent: [(usize, u64); 64],
    /// The highest entry that a rising row can start with. Each position allows one more.
    highest: u64,
}

impl Masks {
    pub fn new(rules: &Rules) -> Option<Self> {
        let (values, is_rising) = (rules.values(), rules.draw == Draw::Rising);
        (values <= 64 && (1..=rules.copies().min(64)).contains(&rules.width)).then_some(())?;
        let mut spent = [(0, 0); 64];
        for (entry, element) in (0..values).map(|entry| (entry, rules.element(entry))) {
            let goes = |&it: &usize| rules.element(it) == element || is_rising && it < entry;
            spent[entry] =
                (rules.counts[element], (0..values).filter(goes).map(|it| 1 << it).sum());
        }
        let first = rules.choices(0, &rules.start()).iter().map(|entry| 1 << entry).sum();
        let highest = if is_rising { 1 << (values - rules.width) } else { 0 };
        Some(Self { first, spent, highest })
    }

    /// The entries that can follow a prefix, given those that could stand last in it.
    #[inline(always)]
    pub fn after(&self, before: u64, prefix: &[u8]) -> u64 {
        let (copies, spent) = self.spent[usize::from(prefix[prefix.len() - 1] % 64)];
        if copies > 1 && prefix.iter().filter(|&it| spent >> it & 1 == 1).count() < copies {
            return before;
        }
        before & !spent | self.highest << prefix.len()
    }
}

/// A set of entries.
pub(super) trait Choices: Copy + Default + PartialEq {
    /// Removes the least entry.
    fn pop(&mut self) -> Option<u8>;
}

impl Choices for u64 {
    #[inline(always)]
    fn pop(&mut self) -> Option<u8> {
        let entry = (*self != 0).then(|| self.trailing_zeros() as u8)?;
        *self &= *self - 1;
        Some(entry)
    }
}

impl Choices for ByteSet {
    #[inline(always)]
    fn pop(&mut self) -> Option<u8> {
        ByteSet::pop(self)
    }
}
