//! Prints the speed table as Markdown. An argument picks the contests whose names contain it.

mod gray;
mod searches;
mod times;

use std::time::{Duration, Instant};

use touton_benches::{Contest, Role, contests, programs};

/// A contest goes on for this long, within these bounds on its rounds.
const TIME: Duration = Duration::from_secs(8);
const ROUNDS: std::ops::Range<usize> = 3..25;

fn main() -> std::io::Result<()> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    println!("| Work | Entrant | Time, ns | Speed |\n|---|---|--:|--:|");
    let folder = std::env::current_exe()?.with_file_name("");
    let all = contests().into_iter().chain(programs::contests(&folder));
    all.filter(|contest| contest.name.contains(&filter)).for_each(report);
    let tables = [
        ("large ranks", times::large_ranks as fn()),
        ("sorts", times::sorts),
        ("gray codes", gray::gray_codes),
        ("reach of best rows", searches::reach_of_best_rows),
        ("reach of counts", searches::reach_of_counts),
        ("reach of constraints", searches::reach_of_constraints),
        ("planner", searches::planner),
    ];
    for (name, table) in tables {
        if name.contains(&filter) {
            table();
        }
    }
    Ok(())
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Each entrant's median nanoseconds a unit. They take turns, as a machine's speed drifts.
fn measure(contest: &mut Contest) -> Vec<f64> {
    let expected = contest.check();
    let (mut times, start) = (vec![Vec::new(); contest.entrants.len()], Instant::now());
    for _ in (0..ROUNDS.end).take_while(|&round| round < ROUNDS.start || start.elapsed() < TIME) {
        for (at, entrant) in contest.entrants.iter_mut().enumerate() {
            let start = Instant::now();
            let result = (entrant.run)();
            times[at].push(start.elapsed().as_nanos() as f64 / contest.units as f64);
            assert_eq!(result, expected, "{}: {} gives another result", contest.name, entrant.name);
        }
    }
    times.into_iter().map(median).collect()
}

/// One of ours shows its speed against the fastest rival. A peer beside them shows the speed of our
/// slowest against it.
fn report(mut contest: Contest) {
    let times = measure(&mut contest);
    let entrants = || contest.entrants.iter().zip(times.iter().copied());
    let rivals = entrants().filter(|(entrant, _)| entrant.role == Role::Rival);
    let fastest_rival = rivals.map(|(_, time)| time).fold(f64::MAX, f64::min);
    let ours = entrants().filter(|(entrant, _)| entrant.role == Role::Ours);
    let our_slowest = ours.map(|(_, time)| time).fold(0.0, f64::max);
    let mut work = format!("{} (a {})", contest.name, contest.unit);
    for (entrant, time) in entrants() {
        let speed = match entrant.role {
            Role::Rival => String::new(),
            Role::Ours => format!("{:.2}×", fastest_rival / time),
            Role::Beside => format!("ours {:.2}×", time / our_slowest),
        };
        // Only a contest's first line names the work.
        let work = std::mem::take(&mut work);
        println!("| {work} | {} | {time:.2} | {speed} |", entrant.name);
    }
}
