mod catalog;
pub mod consumers;
mod fill;
mod in_place;
mod multiset;
mod network;
mod ranks;
mod reversal;
mod routes;
mod rows;
mod search;
mod walks;

use crate::Contest;

/// Every contest within one process.
pub fn contests() -> Vec<Contest> {
    let groups = [
        rows::contests,
        catalog::contests,
        multiset::contests,
        walks::contests,
        in_place::contests,
        fill::contests,
        ranks::contests,
        reversal::contests,
        network::contests,
        search::contests,
        routes::contests,
    ];
    groups.into_iter().flat_map(|group| group()).collect()
}

pub fn factorial(n: usize) -> u64 {
    (1..=n as u64).product()
}

/// The elements in order. Their number is hidden from the compiler, as touton's n is.
fn elements<T: From<u8>>(n: usize) -> Vec<T> {
    (0..std::hint::black_box(n) as u8).map(T::from).collect()
}
