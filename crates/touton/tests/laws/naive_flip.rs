//! Flip order, word for word from its documentation, with no cache and no short cuts.

use std::collections::{HashSet, VecDeque};

use itertools::Itertools;

use crate::naive;

type Row = Vec<usize>;

pub fn flipped(row: &[usize], len: usize) -> Row {
    row[..len].iter().rev().chain(&row[len..]).copied().collect()
}

fn neighbours(row: &[usize]) -> Vec<Row> {
    (1..=row.len()).map(|len| flipped(row, len)).filter(|other| other != row).collect()
}

fn counts(row: &[usize]) -> Vec<usize> {
    row.iter().sorted().dedup_with_count().map(|(count, _)| count).collect()
}

fn minority_entries(row: &[usize]) -> usize {
    row.len() - counts(row).into_iter().max().unwrap_or(0)
}

fn arrangements(row: &[usize]) -> u128 {
    naive::multinomial(&counts(row)).to_u128().unwrap()
}

fn is_small(row: &[usize]) -> bool {
    row.len() <= 5 || minority_entries(row) <= 2 || arrangements(row) <= 60
}

fn are_joinable(u: &[usize], v: &[usize]) -> bool {
    if !is_small(u) {
        return u.last() != v.last();
    }
    if u == v || arrangements(u) <= 12 {
        return u != v && search(u, v).is_some();
    }
    let zeros = "0".repeat(u.len() - 2);
    let exceptions = [
        format!("1{zeros}1 11{zeros}"),
        format!("1{zeros}2 21{zeros}"),
        "010001 100001".into(),
        "011000 110000".into(),
        "010002 100002".into(),
    ];
    let values = u.iter().copied().unique().collect_vec();
    !values.iter().permutations(values.len()).any(|names| {
        let name = |entry| names.iter().position(|&it| it == entry).unwrap();
        let [u, v] = [u, v].map(|row| row.iter().map(name).join(""));
        exceptions.contains(&format!("{u} {v}")) || exceptions.contains(&format!("{v} {u}"))
    })
}

pub fn listing(counts: &[usize]) -> Vec<Row> {
    let sorted: Row = (0..).zip(counts).flat_map(|(value, &count)| vec![value; count]).collect();
    let n = sorted.len();
    match minority_entries(&sorted) {
        0 => vec![sorted],
        1 => {
            let is_lone_first = n > 2 && sorted[0] != sorted[1];
            let mut rows = vec![if is_lone_first { flipped(&sorted, n) } else { sorted }];
            (0..n - 1).for_each(|step| rows.push(flipped(&rows[step], n - step % 2)));
            rows
        }
        _ => {
            let end = neighbours(&sorted).into_iter().rfind(|end| are_joinable(&sorted, end));
            path(&sorted, &end.unwrap())
        }
    }
}

fn path(u: &[usize], v: &[usize]) -> Vec<Row> {
    if is_small(u) {
        return search(u, v).unwrap();
    }
    let n = u.len();
    let (first, last) = (u[n - 1], v[n - 1]);
    let middle = u.iter().copied().sorted().dedup().filter(|&it| it != first && it != last);
    let blocks = [vec![first], middle.collect(), vec![last]].concat();
    let without = |row: &[usize], value| {
        let mut rest = row.iter().copied().sorted().collect_vec();
        rest.remove(rest.iter().position(|&it| it == value).unwrap());
        rest
    };
    let ending_in =
        |value, rows: Vec<Row>| rows.into_iter().map(move |row| [row, vec![value]].concat());

    let (mut rows, mut start) = (Vec::new(), u[..n - 1].to_vec());
    for (a, b) in blocks.into_iter().tuple_windows() {
        let others = without(&without(u, a), b);
        let ends = others.iter().copied().permutations(2).sorted().dedup();
        let (end, next_start) = ends
            .map(|ends| {
                let rising = without(&without(&others, ends[0]), ends[1]);
                let x = [&ends[..1], &rising, &ends[1..]].concat();
                ([vec![b], x.clone()].concat(), [vec![a], flipped(&x, n - 2)].concat())
            })
            .find(|(end, next)| {
                are_joinable(&start, end) && (b != last || are_joinable(next, &v[..n - 1]))
            })
            .unwrap();
        rows.extend(ending_in(a, path(&start, &end)));
        start = next_start;
    }
    rows.extend(ending_in(last, path(&start, &v[..n - 1])));
    rows
}

fn search(u: &[usize], v: &[usize]) -> Option<Vec<Row>> {
    (1..=u.len()).cartesian_product([false, true]).find_map(|(i, is_reserved)| {
        let backwards = || Some(attempt(v, u, i, is_reserved)?.into_iter().rev().collect());
        attempt(u, v, i, is_reserved).or_else(backwards)
    })
}

fn attempt(start: &[usize], target: &[usize], i: usize, is_reserved: bool) -> Option<Vec<Row>> {
    let reserved = is_reserved.then(|| target.to_vec());
    let second =
        neighbours(start).into_iter().nth_back(i - 1).filter(|it| Some(it) != reserved.as_ref())?;
    let mut path = vec![start.to_vec(), second];
    let mut visited: HashSet<Row> = path.iter().cloned().chain(reserved).collect();
    while (visited.len() as u128) < arrangements(start) {
        let unvisited = |row: &Row| neighbours(row).into_iter().filter(|it| !visited.contains(it));
        path = rotate_until(path, |end| unvisited(end).count() > 0)?;
        let next = unvisited(path.last()?).min_by_key(|row| unvisited(row).count())?;
        visited.insert(next.clone());
        path.push(next);
    }
    if !is_reserved {
        return rotate_until(path, |end| end == target);
    }
    let path = rotate_until(path, |end| neighbours(target).contains(end))?;
    Some([path, vec![target.to_vec()]].concat())
}

fn rotate_until(path: Vec<Row>, qualifies: impl Fn(&Row) -> bool) -> Option<Vec<Row>> {
    if qualifies(path.last()?) {
        return Some(path);
    }
    let mut seen = HashSet::from([path.last()?.clone()]);
    let mut queue = VecDeque::from([path]);
    loop {
        let path = queue.pop_front()?;
        for neighbour in neighbours(path.last()?) {
            let Some(pivot) = path.iter().position(|row| *row == neighbour) else { continue };
            if seen.insert(path[pivot + 1].clone()) {
                let rotated = path[..=pivot].iter().chain(path[pivot + 1..].iter().rev()).cloned();
                if qualifies(&path[pivot + 1]) {
                    return Some(rotated.collect());
                }
                queue.push_back(rotated.collect());
            }
        }
    }
}
