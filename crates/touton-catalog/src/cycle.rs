//! One type for every universal cycle.

use alloc::boxed::Box;

use touton_order::listing::Entry;
use touton_order::{OrderError, Rank};
use touton_rotation::{UniversalCycle, WindowCycle};

/// A universal cycle that is chosen at run time.
#[derive(Clone, Debug)]
pub enum AnyCycle {
    /// Of the arrangements of some of n symbols.
    Windows(WindowCycle),
    /// Of the permutations of a multiset, each without its last item.
    Multiset(touton_multiset::UniversalCycle),
}

/// Overwrites a buffer with the next symbols of a cycle. It must not pass the cycle's end.
pub type FillSymbols<E> = Box<dyn FnMut(&mut [E]) + Send>;

impl AnyCycle {
    /// The number of its symbols.
    pub fn count(&self) -> Rank {
        match self {
            Self::Windows(cycle) => cycle.count(),
            Self::Multiset(cycle) => cycle.count(),
        }
    }

    /// The length of a window.
    pub fn window(&self) -> usize {
        match self {
            Self::Windows(cycle) => cycle.window(),
            Self::Multiset(cycle) => cycle.window(),
        }
    }

    /// The paper's cycle, if it is that one. No other can seek.
    pub fn seekable(&self) -> Option<UniversalCycle> {
        let Self::Windows(cycle) = self else { return None };
        UniversalCycle::new(cycle.n()).ok().filter(|_| cycle.window() + 1 == cycle.n())
    }

    /// Its symbols from a position, in a type that must hold them. Only the paper's cycle starts
    /// without passing over those before.
    ///
    /// # Errors
    /// If the position is past the end of the paper's cycle.
    pub fn symbols_from<E: Entry>(&self, position: &Rank) -> Result<FillSymbols<E>, OrderError> {
        let passed = position.to_u64().map_or(usize::MAX, |it| it as usize);
        Ok(match (self.seekable(), self) {
            (Some(cycle), _) if cycle.n() <= 256 => {
                let (mut bytes, mut piece) = (cycle.bytes_from(position)?, [0; 4096]);
                Box::new(move |out| {
                    for out in out.chunks_mut(piece.len()) {
                        bytes.fill(&mut piece[..out.len()]).expect("a symbol fits");
                        copy(piece.iter().map(|&symbol| symbol.into()), out);
                    }
                })
            }
            (Some(cycle), _) => one_by_one(cycle.symbols_from(position.clone())?),
            (None, Self::Windows(cycle)) => one_by_one(cycle.symbols().skip(passed)),
            (None, Self::Multiset(cycle)) => one_by_one(cycle.symbols().skip(passed)),
        })
    }
}

fn one_by_one<E: Entry>(mut all: impl Iterator<Item = usize> + Send + 'static) -> FillSymbols<E> {
    Box::new(move |out| copy(&mut all, out))
}

fn copy<E: Entry>(symbols: impl Iterator<Item = usize>, out: &mut [E]) {
    out.iter_mut().zip(symbols).for_each(|(slot, symbol)| *slot = E::from_entry(symbol));
}
