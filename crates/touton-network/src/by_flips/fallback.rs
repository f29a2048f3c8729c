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

use touton_order::{OrderError, Perm};

/// The most flips that a sorting may need to hold.
const MOST_FLIPS: usize = 1 << 24;

/// Pancakes that lie together both now and in the earlier stack.
#[derive(Clone, Copy, Default)]
struct Run {
    start: usize,
    end: usize,
    /// How often they have been flipped since.
    flips: usize,
}

/// The lengths of flips with spin 1 that sort a stack.
pub fn sort_from_the_bottom(stack: &Perm) -> Result<Vec<usize>, OrderError> {
    let (sides, mut earlier, mut lengths) = (stack.k(), Vec::from_iter(stack.entries()), vec![]);
    while !earlier.is_empty() {
        let mut places = vec![0; earlier.len()];
        earlier.iter().enumerate().for_each(|(place, &(index, _))| places[index] = place);
        let mut runs = vec![Run { end: earlier.len(), ..Run::default() }];
        for (index, &place) in places.iter().enumerate().rev().take(stack.n().isqrt()) {
            let (above, flips) = take_out(&mut runs, place);
            let depth = 1 + runs[..above].iter().map(|run| run.end - run.start).sum::<usize>();
            let mut colour = (earlier[place].1 + flips) % sides;
            if depth == index + 1 && colour == 0 {
                continue;
            }
            if depth > 1 {
                flip(&mut runs[..above]);
                colour = (colour + 1) % sides;
                lengths.push(depth);
            }
            // The flip that takes it down gives it its last turn.
            let turns = sides - 1 - colour;
            if lengths.len() + turns >= MOST_FLIPS {
                return Err(OrderError::TooLongToStore { limit: MOST_FLIPS });
            }
            flip(&mut runs);
            lengths.extend(iter::repeat_n(1, turns).chain([index + 1]));
        }
        let written_out = runs.iter().flat_map(|&Run { start, end, flips }| {
            let place = move |at| if flips % 2 == 0 { at } else { start + end - 1 - at };
            let pancakes = (start..end).map(place).map(|place| earlier[place]);
            pancakes.map(move |(index, colour)| (index, (colour + flips) % sides))
        });
        earlier = written_out.collect();
    }
    Ok(lengths)
}

/// Takes out a pancake, which cuts its run in two. It gives the runs above it, and its flips.
fn take_out(runs: &mut Vec<Run>, place: usize) -> (usize, usize) {
    let at = runs.iter().take_while(|run| !(run.start..run.end).contains(&place)).count();
    let mut halves = [Run { end: place, ..runs[at] }, Run { start: place + 1, ..runs[at] }];
    halves.rotate_left(runs[at].flips % 2);
    runs.splice(at..=at, halves);
    (at + 1, halves[0].flips)
}

fn flip(runs: &mut [Run]) {
    runs.reverse();
    runs.iter_mut().for_each(|run| run.flips += 1);
}
