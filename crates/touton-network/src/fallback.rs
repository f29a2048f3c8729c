//! A sorting that needs no search, for when the search runs out of time.
//!
//! It brings each pancake, largest first, to the top, turns it, and flips it down to its place.
//! Making those flips one pancake at a time would take seconds on a large stack, far past a time
//! limit. So the stack is held as a few *runs* of an earlier stack, which a flip moves whole:
//!
//! ```text
//! earlier stack   a b c d e      runs   [a b c d e]
//! bring c up      c b a d e             [c] [a b] reversed, [d e]
//! flip it down    e d a b               [d e] reversed, [a b]        and c is in its place
//! ```
//!
//! Each pancake adds a run, so every √n pancakes the stack is written out anew. That is O(n√n) in all.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use touton_order::support::add_colours;
use touton_pancake::{OrderError, Perm};

/// The most flips that a sorting may need to hold.
const MOST_FLIPS: usize = 1 << 24;

/// The lengths of flips with spin 1 that sort a stack.
pub fn sort_from_the_bottom(stack: &Perm) -> Result<Vec<usize>, OrderError> {
    let (sides, most_runs) = (stack.k(), stack.n().isqrt() + 2);
    let (mut stack, mut lengths) = (Unsorted::new(stack), Vec::new());
    for len in (1..=stack.earlier.len()).rev() {
        if stack.runs.len() > most_runs {
            stack.write_out();
        }
        let Largest { depth, mut colour, runs_above } = stack.take_out(len - 1);
        if depth == len && colour == 0 {
            continue;
        }
        if depth > 1 {
            stack.flip(runs_above);
            colour = (colour + 1) % sides;
            lengths.push(depth);
        }
        // The flip that takes it down gives it its last turn.
        let turns = sides - 1 - colour;
        if lengths.len() + turns >= MOST_FLIPS {
            return Err(OrderError::TooLongToStore { limit: MOST_FLIPS });
        }
        stack.flip(stack.runs.len());
        lengths.extend(iter::repeat_n(1, turns).chain([len]));
    }
    Ok(lengths)
}

#[derive(Clone, Copy)]
struct Pancake {
    index: u16,
    colour: u16,
}

/// Pancakes that lie together both now and in the earlier stack.
#[derive(Clone, Copy)]
struct CommonRun {
    start: u16,
    end: u16,
    is_reversed: bool,
    /// What has been added to their colours since.
    turn: u16,
}

/// Where the largest pancake lay.
struct Largest {
    /// 1 for the top.
    depth: usize,
    colour: usize,
    runs_above: usize,
}

/// The pancakes that are not yet in their places.
struct Unsorted {
    sides: usize,
    earlier: Vec<Pancake>,
    /// By index, where each pancake is in `earlier`.
    places: Vec<u16>,
    /// From the top.
    runs: Vec<CommonRun>,
}

impl Unsorted {
    fn new(stack: &Perm) -> Self {
        let (indices, colours) = stack.parts();
        let pancakes =
            indices.iter().zip(colours).map(|(&index, &colour)| Pancake { index, colour });
        Self::of_one_run(pancakes.collect(), stack.k())
    }

    fn of_one_run(earlier: Vec<Pancake>, sides: usize) -> Self {
        let mut places = vec![0; earlier.len()];
        for (place, pancake) in earlier.iter().enumerate() {
            places[usize::from(pancake.index)] = place as u16;
        }
        let whole = CommonRun { start: 0, end: earlier.len() as u16, is_reversed: false, turn: 0 };
        Self { sides, earlier, places, runs: vec![whole] }
    }

    fn write_out(&mut self) {
        let mut pancakes = Vec::with_capacity(self.earlier.len());
        for run in &self.runs {
            let start = pancakes.len();
            pancakes.extend(self.earlier[run.start.into()..run.end.into()].iter().map(|pancake| {
                Pancake { colour: add_colours(pancake.colour, run.turn, self.sides), ..*pancake }
            }));
            if run.is_reversed {
                pancakes[start..].reverse();
            }
        }
        *self = Self::of_one_run(pancakes, self.sides);
    }

    /// Takes out the largest pancake, which has this index. That cuts its run in two.
    fn take_out(&mut self, index: usize) -> Largest {
        let place = self.places[index];
        let at = self.runs.iter().take_while(|run| !(run.start..run.end).contains(&place)).count();
        let run = self.runs[at];
        let mut halves = [CommonRun { end: place, ..run }, CommonRun { start: place + 1, ..run }];
        if run.is_reversed {
            halves.reverse();
        }
        self.runs.splice(at..=at, halves);
        let above: usize =
            self.runs[..=at].iter().map(|run| usize::from(run.end - run.start)).sum();
        let colour = add_colours(self.earlier[usize::from(place)].colour, run.turn, self.sides);
        Largest { depth: above + 1, colour: colour.into(), runs_above: at + 1 }
    }

    /// Flips this many runs.
    fn flip(&mut self, runs: usize) {
        let spin = u16::from(self.sides > 1);
        self.runs[..runs].reverse();
        for run in &mut self.runs[..runs] {
            run.is_reversed = !run.is_reversed;
            run.turn = add_colours(run.turn, spin, self.sides);
        }
    }
}

#[cfg(test)]
mod tests {
    use touton_pancake::Flip;

    use super::*;

    #[test]
    fn the_flips_are_those_made_one_pancake_at_a_time() {
        for (n, sides) in [(0, 1), (1, 3), (101, 1), (101, 2), (307, 5)] {
            let entries =
                (0..n).map(|position| ((position * 37 + 5) % n, position * position % sides));
            let mut stack = Perm::from_entries(entries, sides).unwrap();
            let found = sort_from_the_bottom(&stack).unwrap();
            let mut expected = Vec::new();
            for len in (1..=n).rev() {
                while stack.get(len - 1) != Some((len - 1, 0)) {
                    let depth = stack.indices().position(|index| index == len - 1).unwrap() + 1;
                    let is_ready = stack.get(0) == Some((len - 1, sides - 1));
                    expected.push(if is_ready { len } else { depth });
                    stack.apply(Flip::new(expected[expected.len() - 1])).unwrap();
                }
            }
            assert_eq!(found, expected, "n={n}, k={sides}");
        }
    }
}
