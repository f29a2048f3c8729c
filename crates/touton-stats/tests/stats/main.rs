//! The tests against brute force in whole numbers, where ties are exact.

mod computed;
mod designs;
mod intervals;
mod large;
mod naive;
mod running;
mod ties;
