use std::fmt::Debug;
use std::sync::atomic::{AtomicBool, Ordering};

use touton_order::{Colex, Lex, Listing as _, Order, Rank};
use touton_pancake::MinFlip;
use touton_search::SearchErrorKind::{self, Cancelled, Histogram, Listing, Memory, Number, Shape};
use touton_search::{Backtrack, Score, Search, SearchError};

use crate::naive::square;
use crate::on_threads;

#[track_caller]
fn refused(result: Result<impl Debug, SearchError>, kind: SearchErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn bad_tables_and_rows_are_refused() {
    refused(Score::linear(&[vec![1.0], vec![]]), Shape, "row 1 of `table` has length 0");
    refused(Score::path(&[[1.0, 2.0]]), Shape, "`distance` is 1 by 2");
    refused(Score::quadratic(&[[1.0, 2.0]], &[[1.0]]), Shape, "`flow` is 1 by 2");
    refused(Score::tour(&[[0.0, f64::NAN], [0.0; 2]]), Number, "row 0, column 1");
    refused(Score::quadratic(&[[f64::INFINITY]], &[[1.0]]), Number, "`flow` has an infinity");
    refused(Score::linear(&[[f64::NEG_INFINITY]]).unwrap().of(&[0]), Number, "infinity in row 0");
    refused(Score::linear(&[[1e300]]).unwrap().times(1e10), Number, "overflow");
    refused(Score::linear(&[[1.0]]).unwrap().times(f64::NAN), Number, "`factor`");

    let score = Score::linear(&[[1.0, 2.0], [3.0, 5.0]]).unwrap();
    refused(score.of(&[0]), Shape, "has 2 rows, but needs 1");
    refused(score.of(&[0, 2]), Shape, "entry 2 is out of range");
    refused(score.of_many(&[0_u8; 5], &mut [0.0; 2]), Shape, "5 entries cannot make 2 rows");
    refused(score.of_many(&[0_u8; 2], &mut []), Shape, "cannot make 0 rows");
    refused(Score::linear(&[[f64::MAX]; 2]).unwrap().of(&[0, 0]), Number, "overflow");
}

#[test]
fn rows_wider_than_a_byte_are_scored() {
    let score = Score::path(&square(300, |a, b| (1000 * a + b) as f64)).unwrap();
    let mut scores = [0.0; 2];
    score.of_many(&[299_u16, 1, 2, 256], &mut scores).unwrap();
    assert_eq!(scores, [299_001.0, 2256.0]);
}

#[test]
fn searches_are_refused_before_any_work() {
    // Any work on these 20! rows would never end.
    let all = Lex::new(20).unwrap().span();
    let tour = |cell: fn(usize, usize) -> f64| Score::tour(&square(20, cell)).unwrap();
    let score = tour(|a, b| (a + 2 * b) as f64);
    let wrong = score.clone() + Score::path(&[[0.0]]).unwrap();
    refused(wrong.least(&all, 1), Shape, "has 1 column, but needs 20");
    refused(wrong.least(&all.take(0_u8), 0), Shape, "needs 20");
    refused(Score::linear(&[[0.0; 20]; 3]).unwrap().compare(&all, 0.0), Shape, "has 3 rows");
    refused(score.compare(&all, f64::NAN), Number, "`value`");
    refused(score.compare(&all, f64::INFINITY), Number, "`value`");
    refused(Search::new().compare_signs(&[f64::NAN], 0.0), Number, "`numbers`");
    for tolerance in [-1.0, f64::NAN, f64::INFINITY] {
        refused(Search::new().tolerance(tolerance).compare(&score, &all, 0.0), Number, "tolerance");
    }
    refused(tour(|_, _| 1e308).least(&all, 1), Number, "overflow");
    refused(tour(|_, _| 0.5).histogram(&all), Histogram, "whole numbers");
    refused(tour(|_, _| 1e15).histogram(&all), Histogram, "2^53");
    refused(tour(|a, _| a as f64 * 1e6).histogram(&all), Histogram, "380000001 bins");
    refused(Search::new().max_memory(100).histogram(&score, &all), Memory, "100 bytes");
    refused(score.least(&all, usize::MAX), Memory, "1.0 GiB");

    let wide = Lex::new(257).unwrap();
    refused(score.least(&wide.span(), 1), Listing, "257 values");
    refused(Backtrack::new(&wide), Listing, "257 values");
    let component = MinFlip::component(&MinFlip::coloured(3, 4).unwrap().first(), 2);
    refused(Backtrack::new(&component), Listing, "one component");
}

#[test]
fn any_count_of_rows_can_be_asked_for() {
    let (score, all) = (Score::path(&[[0.0; 3]; 3]).unwrap(), Lex::new(3).unwrap().span());
    assert_eq!([0, 6, usize::MAX].map(|count| score.least(&all, count).unwrap().len()), [0, 6, 6]);
}

#[test]
fn every_method_can_be_cancelled() {
    let table = square(18, |a, b| (a * b % 11) as f64);
    let (linear, tour) = (Score::linear(&table).unwrap(), Score::tour(&table).unwrap());
    let (lex, colex) = (Lex::new(18).unwrap().span(), Colex::new(18).unwrap().span().skip(1_u8));
    for threads in [1, 3] {
        let flag = AtomicBool::new(false);
        let cancel = |_: &Rank, _: &Rank| flag.store(true, Ordering::Relaxed);
        let search = || {
            flag.store(false, Ordering::Relaxed);
            Search::new().progress(&cancel).cancel_on(&flag)
        };
        on_threads(threads, || {
            refused(search().compare(&linear, &lex, 0.0), Cancelled, "cancelled");
            refused(search().least(&tour, &lex, 1), Cancelled, "cancelled");
            refused(search().histogram(&tour, &colex), Cancelled, "cancelled");
        });
    }
}

#[test]
#[should_panic(expected = "in the callback")]
fn a_panic_in_progress_stops_every_thread() {
    let has_panicked = AtomicBool::new(false);
    let report = |_: &Rank, _: &Rank| {
        assert!(has_panicked.swap(true, Ordering::Relaxed), "in the callback");
    };
    let score = Score::tour(&square(20, |a, b| (a ^ b) as f64)).unwrap();
    let all = Lex::new(20).unwrap().span();
    on_threads(3, || Search::new().progress(&report).least(&score, &all, 1)).unwrap();
}
