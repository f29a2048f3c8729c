use core::marker::PhantomData;

use touton_perm::{Move, Perm};

/// Moves and turns a user's items. They only ever swap or rotate, so a panic cannot lose any.
pub(super) struct ItemMover<T, F> {
    turn: F,
    /// Set while `turn` runs. If it panics, the colours are unknown and it must not be called again.
    pub is_turning: bool,
    /// A 0 that LLVM cannot see. Knowing that swapped items are neighbours, it would fuse them into
    /// wide loads, which stall on the narrow stores of the move before.
    zero: usize,
    item: PhantomData<fn(&mut T)>,
}

impl<T, F: FnMut(&mut T, usize)> ItemMover<T, F> {
    pub fn new(turn: F) -> Self {
        Self { turn, is_turning: false, zero: core::hint::black_box(0), item: PhantomData }
    }

    #[inline(always)]
    pub fn apply(&mut self, items: &mut [T], step: Move, k: usize) {
        step.rearrange_with(items, self.zero);
        if k > 1 {
            self.is_turning = true;
            step.turn(items, k, &mut self.turn);
            self.is_turning = false;
        }
    }

    /// Arranges items that stand in their own places as this row, which it uses up.
    pub fn arrange(&mut self, items: &mut [T], row: &mut Perm) {
        arrange(items, row.parts_mut().0);
        self.turn_each(items, row, |colour| colour);
    }

    /// Undoes [`arrange`](Self::arrange), and uses the row up too.
    pub fn put_back(&mut self, items: &mut [T], row: &mut Perm) {
        let k = row.k();
        self.turn_each(items, row, |colour| k - colour);
        put_back(items, row.parts_mut().0);
    }

    fn turn_each(&mut self, items: &mut [T], row: &Perm, amount: impl Fn(usize) -> usize) {
        self.is_turning = true;
        let coloured = items.iter_mut().zip(row.colours()).filter(|(_, colour)| *colour > 0);
        coloured.for_each(|(item, colour)| (self.turn)(item, amount(colour)));
        self.is_turning = false;
    }
}

/// Brings item `sources[i]` to each place i, by swaps. It uses `sources` up, as its record of what is
/// done.
pub fn arrange<T>(items: &mut [T], sources: &mut [u16]) {
    for start in 0..sources.len() {
        // Follow one cycle. Each swap settles a place, and carries the item from `start` onwards.
        let mut at = start;
        loop {
            let source = usize::from(sources[at]);
            sources[at] = at as u16;
            if source == start {
                break;
            }
            items.swap(at, source);
            at = source;
        }
    }
}

/// Sends the item at each place i to `homes[i]`, which undoes [`arrange`]. It uses `homes` up.
pub fn put_back<T>(items: &mut [T], homes: &mut [u16]) {
    for at in 0..homes.len() {
        while usize::from(homes[at]) != at {
            let home = usize::from(homes[at]);
            items.swap(at, home);
            homes.swap(at, home);
        }
    }
}
