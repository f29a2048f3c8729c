//! Tables of searches by score: how well the planner chooses, and what is within reach.

use std::time::Instant;

use touton::catalog::{AnyListing, OrderName, Recipe};
use touton::constraints::Constraints;
use touton::listing::Listing;
use touton::search::{Question, Score, Search};
use touton::{Lex, Span};

const LEAST: Question = Question::Least { count: 1 };

/// What the cells of random tables are.
#[derive(Clone, Copy, Debug)]
enum Cells {
    Digits,
    Tenths,
    Thousands,
    Floats,
}

struct Case {
    name: String,
    score: Score,
    span: Span<AnyListing>,
    question: Question,
}

fn table(rows: usize, columns: usize, mut cell: impl FnMut(usize, usize) -> f64) -> Vec<Vec<f64>> {
    (0..rows).map(|row| (0..columns).map(|column| cell(row, column)).collect()).collect()
}

fn lex(n: usize) -> AnyListing {
    Recipe::new(OrderName::Lex).n(n).listing().unwrap()
}

fn multiset(counts: &[usize]) -> AnyListing {
    Recipe::new(OrderName::Lex).counts(counts).listing().unwrap()
}

impl Case {
    /// A sum of the terms in `kinds`, with random tables.
    fn random(kinds: &str, cells: Cells, listing: &AnyListing, question: Question) -> Self {
        let (width, values) = (listing.width(), listing.value_count());
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = |rows, columns| {
            table(rows, columns, |_, _| match cells {
                Cells::Digits => rng.u8(..10).into(),
                Cells::Tenths => f64::from(rng.u8(..100)) / 10.0,
                Cells::Thousands => rng.u16(..1000).into(),
                Cells::Floats => rng.f64(),
            })
        };
        let term = |kind| match kind {
            "linear" => Score::linear(&random(width, values)),
            "path" => Score::path(&random(values, values)),
            "tour" => Score::tour(&random(values, values)),
            "ordering" => Score::ordering(&random(values, values)),
            _ => Score::quadratic(&random(width, width), &random(values, values)),
        };
        let score = kinds.split('+').map(term).map(Result::unwrap).reduce(|a, b| a + b).unwrap();
        Self::new(&format!("{kinds}, {cells:?}").to_lowercase(), score, listing, question)
    }

    fn new(name: &str, score: Score, listing: &AnyListing, question: Question) -> Self {
        let (width, values) = (listing.width(), listing.value_count());
        let name = format!("{question:?} of {name}, {width} of {values} values");
        Self { name, score, span: listing.span(), question }
    }

    fn seconds(&self, search: Search) -> f64 {
        let Self { score, span, .. } = self;
        let first = span.rows().unwrap().next_row().map(|row| score.of(row).unwrap()).unwrap();
        let start = Instant::now();
        match self.question {
            Question::Least { count } => drop(search.least(score, span, count).unwrap()),
            Question::Compare => drop(search.compare(score, span, first).unwrap()),
            _ => drop(search.histogram(score, span).unwrap()),
        }
        start.elapsed().as_secs_f64()
    }

    /// The least of a few times, if they are short.
    fn least_seconds(&self, search: Search) -> f64 {
        let first = self.seconds(search);
        let again = (0..5).take_while(|_| first < 0.01).map(|_| self.seconds(search));
        again.fold(first, f64::min)
    }
}

fn planner_cases() -> Vec<Case> {
    let signed = Recipe::new(OrderName::Twisted).n(7).listing().unwrap();
    let choices = |name, n, r| Recipe::new(name).n(n).choose(r).listing().unwrap();
    let derangements = AnyListing::constrained(Constraints::derangements(10).listing().unwrap());
    let listings = [
        lex(6),
        lex(9),
        lex(11),
        signed,
        multiset(&[12, 12]),
        multiset(&[3, 3, 3, 3]),
        choices(OrderName::Lex, 40, 4),
        choices(OrderName::Combinations, 30, 7),
        derangements,
    ];
    let questions = [
        (LEAST, Cells::Floats),
        (Question::Least { count: 1000 }, Cells::Thousands),
        (Question::Compare, Cells::Tenths),
        (Question::Histogram, Cells::Digits),
    ];
    let mut cases = Vec::new();
    for listing in &listings {
        for (question, cells) in questions {
            let case = |kinds| Case::random(kinds, cells, listing, question);
            cases.extend(["linear", "tour", "ordering"].map(case));
        }
    }
    cases
}

/// Times each method that applies and is not hopeless, beside its estimate.
///
/// # Panics
/// If some planned search takes over three times as long as the fastest method.
pub fn planner() {
    println!("\n| Search | Planned, ms | Against the fastest | Methods: ms (estimate) |");
    println!("|---|--:|--:|---|");
    let mut ratios = Vec::new();
    for case in planner_cases() {
        let estimate =
            |search: Search| search.estimate(&case.score, &case.span, case.question).ok();
        let planned = case.least_seconds(Search::new());
        let (mut fastest, mut methods) = (f64::MAX, Vec::new());
        for method in Search::methods() {
            let forced = Search::new().method(method);
            let Some(expected) = estimate(forced).map(|it| it.seconds()) else { continue };
            let is_chosen = estimate(Search::new()).is_some_and(|it| it.method() == method);
            if is_chosen || expected < 20.0 * planned {
                let seconds = case.least_seconds(forced);
                fastest = fastest.min(seconds);
                methods.push(format!("{method} {:.2} ({:.2})", 1e3 * seconds, 1e3 * expected));
            }
        }
        let (name, methods, ratio) = (&case.name, methods.join("; "), planned / fastest);
        println!("| {name} | {:.2} | {ratio:.2} | {methods} |", 1e3 * planned);
        ratios.push(ratio);
    }
    ratios.sort_by(f64::total_cmp);
    let (median, worst) = (ratios[ratios.len() / 2], ratios[ratios.len() - 1]);
    println!(
        "\nOf {} searches, the median ratio is {median:.2} and the worst {worst:.2}.",
        ratios.len()
    );
    assert!(worst <= 3.0, "the planner chose a method that is over three times too slow");
}

fn time(case: &Case) {
    let estimate = Search::new().estimate(&case.score, &case.span, case.question).unwrap();
    let (name, method, seconds) = (&case.name, estimate.method(), case.seconds(Search::new()));
    println!("| {name} | {method} | {seconds:.3} | {:.3} |", estimate.seconds());
}

const REACH_HEADER: &str = "\n| Search | Method | Seconds | Estimate |\n|---|---|--:|--:|";

/// The largest searches for the best rows that fit the default memory, or take some seconds.
pub fn reach_of_best_rows() {
    println!("{REACH_HEADER}");
    let best = |kinds, n| time(&Case::random(kinds, Cells::Floats, &lex(n), LEAST));
    [200, 256].into_iter().for_each(|n| best("linear", n));
    time(&Case::random("linear", Cells::Floats, &lex(200), Question::Least { count: 100 }));
    [24, 25].into_iter().for_each(|n| best("tour", n));
    best("path", 24);
    [25, 27].into_iter().for_each(|n| best("ordering", n));
    best("tour+linear+ordering", 22);
    best("quadratic", 13);
}

/// The same for counts.
pub fn reach_of_counts() {
    println!("{REACH_HEADER}");
    let greater = |n| table(n, n, |a, b| f64::from(a > b));
    let products = |n| table(n, n, |i, value| (i * value) as f64);
    let histogram = |name, score: Result<_, _>, n| {
        time(&Case::new(name, score.unwrap(), &lex(n), Question::Histogram));
    };
    [18, 22].into_iter().for_each(|n| histogram("descents", Score::path(&greater(n)), n));
    [21, 23].into_iter().for_each(|n| histogram("inversions", Score::ordering(&greater(n)), n));
    [18, 20].into_iter().for_each(|n| histogram("Σ i·p[i]", Score::linear(&products(n)), n));
    let compare =
        |kinds, cells, listing| time(&Case::random(kinds, cells, &listing, Question::Compare));
    compare("linear", Cells::Digits, multiset(&[100, 100]));
    compare("linear", Cells::Tenths, multiset(&[100, 100]));
    compare("linear", Cells::Floats, multiset(&[25, 25]));
    compare("linear", Cells::Floats, lex(15));
    compare("quadratic", Cells::Floats, lex(13));
}

/// The time to make some large listings with constraints.
pub fn reach_of_constraints() {
    println!("\n| Listing | Seconds |\n|---|--:|");
    let mut grid = Constraints::on(&Lex::new(100).unwrap());
    for cell in 0..100 {
        grid = if cell % 10 > 0 { grid.before(cell - 1, cell) } else { grid };
        grid = if cell >= 10 { grid.before(cell - 10, cell) } else { grid };
    }
    let derangements =
        [24, 26].map(|n| (format!("derangements of {n}"), Constraints::derangements(n)));
    for (name, constraints) in derangements.into_iter().chain([("a 10×10 grid".into(), grid)]) {
        let start = Instant::now();
        constraints.listing().unwrap();
        println!("| {name} | {:.2} |", start.elapsed().as_secs_f64());
    }
}
