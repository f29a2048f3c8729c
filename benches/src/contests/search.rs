//! Scores and backtracking, against the best plain loops for the same jobs.

use std::array::from_fn;
use std::cell::Cell;
use std::hint::black_box;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use touton::kernel::Kernel;
use touton::prelude::*;
use touton::search::{Backtrack, Score, Search};

use super::factorial;
use crate::Contest;

const N: usize = 12;
const QUEENS: usize = 13;
const CITIES: usize = 16;

type Table<const N: usize> = [[i32; N]; N];

pub fn contests() -> Vec<Contest> {
    let scores = [quadratic_least(), quadratic_compare(), route(false), route(true), linear()];
    scores.into_iter().chain([queens(), salesman()]).chain(on_two_threads()).collect()
}

fn on_pool(threads: usize, work: impl Fn() -> u64 + Sync) -> impl Fn() -> u64 {
    move || rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&work)
}

/// A symmetric table with zeros on its diagonal, which suits the rivals' updates best.
fn symmetric<const N: usize>(seed: u64) -> Table<N> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let drawn: Table<N> = from_fn(|_| from_fn(|_| rng.i32(1..100)));
    black_box(from_fn(|a| from_fn(|b| if a == b { 0 } else { drawn[a.min(b)][a.max(b)] })))
}

fn floats(table: &Table<N>, divisor: f64) -> [[f64; N]; N] {
    table.map(|row| row.map(|number| f64::from(number) / divisor))
}

/// Enters some work on one thread. It is given a search, and what to divide its tables by: whole
/// numbers take 32-bit lanes, and tenths 64-bit ones.
fn with_scores(
    mut contest: Contest,
    work: impl Fn(Search, f64) -> u64 + Copy + Sync + 'static,
) -> Contest {
    let avx2 = Kernel::all().into_iter().find_map(|(name, it)| it.filter(|_| name == "AVX2"));
    let beside_best = avx2.filter(|&kernel| kernel != Kernel::best());
    for (kernel, set) in [(Some(Kernel::best()), ""), (beside_best, ", AVX2")] {
        let Some(kernel) = kernel else { continue };
        for (numbers, divisor) in [("whole numbers", 1.0), ("tenths", 10.0)] {
            let run = on_pool(1, move || work(Search::new().kernel(kernel), divisor));
            contest = contest.ours(&format!("Score, {numbers}{set}"), run);
        }
    }
    contest
}

fn least(search: Search, score: &Score, divisor: f64) -> u64 {
    let best = search.least(score, &Lex::new(N).unwrap().span(), 1).unwrap();
    (best[0].score() * divisor).round() as u64
}

fn below(search: Search, score: &Score, value: f64) -> u64 {
    search.compare(score, &Lex::new(N).unwrap().span(), value).unwrap().below().to_u64().unwrap()
}

fn quadratic_score(divisor: f64) -> Score {
    Score::quadratic(&floats(&symmetric(1), 1.0), &floats(&symmetric(2), divisor)).unwrap()
}

/// Folds the cost of each row of the same score, in Heap's order. A swap changes O(n) summands.
fn fold_by_swaps(start: i64, fold: impl Fn(i64, i64) -> i64) -> u64 {
    // Of the forms tried, the fastest has 64-bit numbers, and indices masked in place of checks.
    let [flow, distance] = [1, 2].map(symmetric::<N>).map(|table| -> [[i64; 16]; 16] {
        from_fn(|a| from_fn(|b| if a.max(b) < N { table[a][b].into() } else { 0 }))
    });
    let mut row: [usize; N] = from_fn(|at| at);
    let mut cost = (0..N * N).map(|at| flow[at / N][at % N] * distance[at / N][at % N]).sum();
    let mut folded = fold(start, cost);
    let (mut digits, mut level) = ([0; N], 1);
    while level < N {
        if digits[level] == level {
            digits[level] = 0;
            level += 1;
            continue;
        }
        let (i, j) = (if level % 2 == 0 { 0 } else { digits[level] }, level);
        let (from_i, from_j) = (&distance[row[i] & 15], &distance[row[j] & 15]);
        let moved = |k: usize| from_j[row[k] & 15] - from_i[row[k] & 15];
        let change: i64 = (0..N).map(|k| (flow[i][k] - flow[j][k]) * moved(k)).sum();
        // The link between i and j does not change, so what the sum has for it is given back.
        cost += 2 * change + 4 * flow[i][j] * from_i[row[j] & 15];
        row.swap(i, j);
        folded = fold(folded, cost);
        digits[level] += 1;
        level = 1;
    }
    folded as u64
}

fn quadratic_least() -> Contest {
    let contest = Contest::new("quadratic least, n=12", factorial(N), "row");
    with_scores(contest, |search, divisor| least(search, &quadratic_score(divisor), divisor))
        .rival("Heap's algorithm, O(n) updates", || fold_by_swaps(i64::MAX, i64::min))
}

fn quadratic_compare() -> Contest {
    const VALUE: i64 = 300_000;
    let contest = Contest::new("quadratic compare, n=12", factorial(N), "row");
    let by_swaps = || fold_by_swaps(0, |below, cost| below + i64::from(cost < VALUE));
    with_scores(contest, |search, divisor| {
        below(search, &quadratic_score(divisor), VALUE as f64 / divisor)
    })
    .rival("Heap's algorithm, O(n) updates", by_swaps)
}

fn route(is_tour: bool) -> Contest {
    let name = if is_tour { "tour least, n=12" } else { "path least, n=12" };
    let legs = symmetric::<N>(3);
    let contest = with_scores(Contest::new(name, factorial(N), "row"), move |search, divisor| {
        let legs = floats(&legs, divisor);
        let score = if is_tour { Score::tour(&legs) } else { Score::path(&legs) };
        least(search, &score.unwrap(), divisor)
    });
    let by_flips = if is_tour { least_by_flips::<true> } else { least_by_flips::<false> };
    contest.rival("min-flip, O(1) updates", move || by_flips(&legs))
}

/// A flip reverses a prefix of the path, so it changes one leg.
fn least_by_flips<const IS_TOUR: bool>(legs: &Table<N>) -> u64 {
    let mut path: [usize; N] = from_fn(|city| city);
    let mut length: i32 = path.windows(2).map(|leg| legs[leg[0]][leg[1]]).sum();
    let mut least = i32::MAX;
    MinFlip::new(N).unwrap().permute(&mut path).unwrap().for_each(
        #[inline(always)]
        |path, flip| {
            if let Some(cut) = flip.map(Flip::len).filter(|&len| len < path.len()) {
                length += legs[path[cut - 1]][path[cut]] - legs[path[0]][path[cut]];
            }
            least = least.min(length + if IS_TOUR { legs[path[N - 1]][path[0]] } else { 0 });
        },
    );
    least as u64
}

fn linear() -> Contest {
    const VALUE: i32 = 500;
    let costs = symmetric::<N>(4);
    let by_rows = move || {
        let cost = |row: &[u8]| {
            costs.iter().zip(row).map(|(costs, &it)| costs[usize::from(it)]).sum::<i32>()
        };
        Lex::new(N)
            .unwrap()
            .rows()
            .unwrap()
            .fold(0, |below, row| below + u64::from(cost(row) < VALUE))
    };
    let contest = Contest::new("linear compare, n=12", factorial(N), "row");
    let contest = with_scores(contest, move |search, divisor| {
        below(search, &Score::linear(&floats(&costs, divisor)).unwrap(), f64::from(VALUE) / divisor)
    });
    contest.rival("rows and a closure", by_rows)
}

/// The columns that the queens so far attack along each diagonal.
#[derive(Clone, Copy, Default)]
struct Diagonals {
    left: u32,
    right: u32,
}

impl Diagonals {
    #[inline]
    fn with_queen(self, column: u8) -> Option<Self> {
        let (Self { left, right }, queen) = (self, 1 << column);
        ((left | right) & queen == 0)
            .then_some(Self { left: (left | queen) << 1, right: (right | queen) >> 1 })
    }
}

fn place_queen(attacked: &Diagonals, prefix: &[u8]) -> Option<Diagonals> {
    attacked.with_queen(prefix[prefix.len() - 1])
}

/// The entries of a set, from the least.
fn members(mut set: u32) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as u8)?;
        set &= set - 1;
        Some(least)
    })
}

/// Both ask the same question of each unused column.
fn queens() -> Contest {
    fn recurse(unused: u32, attacked: Diagonals, solutions: &mut u64) {
        *solutions += u64::from(unused == 0);
        for column in members(unused) {
            if let Some(attacked) = attacked.with_queen(column) {
                recurse(unused ^ 1 << column, attacked, solutions);
            }
        }
    }
    Contest::new("13 queens", 1, "search")
        .ours("Backtrack", || {
            let (backtrack, mut solutions) =
                (Backtrack::new(&Lex::new(QUEENS).unwrap()).unwrap(), 0);
            backtrack.for_each(Diagonals::default(), place_queen, |_, _| solutions += 1);
            solutions
        })
        .rival("hand-written recursion", || {
            let mut solutions = 0;
            recurse((1 << black_box(QUEENS)) - 1, Diagonals::default(), &mut solutions);
            solutions
        })
}

/// The shortest tour from the last city. A path is dropped when it is as long as the best tour.
fn salesman() -> Contest {
    const HOME: usize = CITIES - 1;
    fn recurse(legs: &Table<CITIES>, unused: u32, at: usize, length: i32, least: &mut i32) {
        if unused == 0 {
            *least = (*least).min(length + legs[at][HOME]);
        }
        for city in members(unused).map(usize::from) {
            let length = length + legs[at][city];
            if length < *least {
                recurse(legs, unused ^ 1 << city, city, length, least);
            }
        }
    }
    // Every tour leaves each city once, so each leg counts only for its excess over the city's
    // shortest. That makes the bound much sharper.
    let legs = symmetric::<CITIES>(5).map(|legs| {
        let shortest = legs.into_iter().filter(|&leg| leg > 0).min().unwrap_or(0);
        legs.map(|leg| leg - shortest)
    });
    Contest::new("branch and bound, 16 cities", 1, "search")
        .ours("Backtrack", move || {
            let least = Cell::new(i32::MAX);
            Backtrack::new(&Lex::new(HOME).unwrap()).unwrap().for_each(
                (HOME, 0),
                |&(at, length), prefix| {
                    let city = usize::from(prefix[prefix.len() - 1]);
                    let length = length + legs[at][city];
                    (length < least.get()).then_some((city, length))
                },
                |&(at, length), _| least.set(least.get().min(length + legs[at][HOME])),
            );
            least.get() as u64
        })
        .rival("hand-written recursion", move || {
            let mut least = i32::MAX;
            recurse(&legs, (1 << black_box(HOME)) - 1, HOME, 0, &mut least);
            least as u64
        })
}

fn on_two_threads() -> [Contest; 2] {
    let score = || least(Search::new(), &quadratic_score(10.0), 10.0);
    let queens = || {
        let (backtrack, solutions) =
            (Backtrack::new(&Lex::new(QUEENS).unwrap()).unwrap(), AtomicU64::new(0));
        backtrack.par_for_each(Diagonals::default(), place_queen, |_, _| {
            _ = solutions.fetch_add(1, Relaxed)
        });
        solutions.into_inner()
    };
    [
        Contest::new("quadratic least, n=12, two threads", factorial(N), "row")
            .ours("two threads", on_pool(2, score))
            .rival("one thread", on_pool(1, score)),
        Contest::new("13 queens, two threads", 1, "search")
            .ours("two threads", on_pool(2, queens))
            .rival("one thread", on_pool(1, queens)),
    ]
}
