//! An order that is chosen at run time, against the same order as a type.

use std::hint::black_box;

use touton::catalog::OrderName;
use touton::prelude::*;

use super::consumers::{checksum, opaque};
use super::rows::sum_rows;
use crate::{Contest, for_plain_orders};

pub fn contests() -> Vec<Contest> {
    let mut contests = vec![by_name("twisted", Twisted::new(8).unwrap())];
    for_plain_orders!(11, |name, order| contests.push(by_name(name, order)));
    contests
}

fn by_name(name: &str, typed: impl Order) -> Contest {
    let named = black_box(name).parse::<OrderName>().unwrap().order(typed.n(), typed.k()).unwrap();
    let work = format!("rows by name, {name}, n={}, black_box", typed.n());
    let contest = || Contest::new(&work, typed.count().to_u64().unwrap(), "row");
    // Every whole order has the same checksum, but its first half tells it from the others.
    let check = contest()
        .ours("AnyOrder", sum_rows(named.span().split().0, checksum))
        .rival("the order's own type", sum_rows(typed.span().split().0, checksum));
    contest()
        .ours("AnyOrder", sum_rows(named.span(), opaque))
        .rival("the order's own type", sum_rows(typed.span(), opaque))
        .checked_by(check)
}
