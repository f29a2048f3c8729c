//! Shortens a delivery route by 2-opt moves. Each one reverses a stretch of the route, in O(1) here.

use touton_bll::{Cursor, List, ListError};

type Stop = (f64, f64);

fn distance(a: &Stop, b: &Stop) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn length(route: &List<Stop>) -> f64 {
    route.iter().zip(route.iter().skip(1)).map(|(a, b)| distance(a, b)).sum()
}

/// Reverses a stretch that starts after `before`, if any such move shortens the route.
fn improve(route: &mut List<Stop>, before: Cursor) -> Result<bool, ListError> {
    let Some(first) = route.advance(before)? else { return Ok(false) };
    let mut last = first;
    while let Some(after) = route.advance(last)? {
        let [a, b, c, d] = [before, first, last, after].map(|cursor| route.get(cursor.node()));
        let (a, b, c, d) = (a?, b?, c?, d?);
        if distance(a, c) + distance(b, d) + 1e-9 < distance(a, b) + distance(c, d) {
            // The walk went from `first` to `last`, so turning `last` makes them face each other.
            route.reverse_between(first, route.turn(last)?)?;
            return Ok(true);
        }
        last = after;
    }
    Ok(false)
}

fn main() -> Result<(), ListError> {
    let scattered = |stop: u32| (f64::from(stop * stop % 1009), f64::from(stop * 389 % 997));
    let mut route: List<Stop> = (0..1000).map(scattered).collect();
    let (start, mut moves) = (length(&route), 0);
    loop {
        let (mut cursor, moves_before) = (route.cursor_front(), moves);
        while let Some(before) = cursor {
            while improve(&mut route, before)? {
                moves += 1;
            }
            cursor = route.advance(before)?;
        }
        if moves == moves_before {
            println!(
                "{moves} reversals shorten the route from {start:.0} to {:.0}",
                length(&route)
            );
            return Ok(());
        }
    }
}
