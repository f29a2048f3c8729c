//! Every order in which some tasks can be done, when each needs others first: the linear extensions
//! of a partial order.

use touton::prelude::*;
use touton::search::Backtrack;

/// Each task, and the tasks that it needs.
const TASKS: [(&str, &[usize]); 10] = [
    ("fetch", &[]),
    ("configure", &[0]),
    ("generate", &[0]),
    ("compile", &[1, 2]),
    ("lint", &[2]),
    ("document", &[2]),
    ("test", &[3]),
    ("benchmark", &[3]),
    ("package", &[3, 5]),
    ("publish", &[4, 6, 8]),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (order, mut orderings) = (Lex::new(TASKS.len())?, 0_u64);
    // The state has a bit for each task that is done.
    Backtrack::new(&order)?.for_each(
        0_u32,
        |done, prefix| {
            let task = usize::from(prefix[prefix.len() - 1]);
            let (_, needs) = TASKS[task];
            needs.iter().all(|need| done >> need & 1 == 1).then_some(done | 1 << task)
        },
        |_, row| {
            orderings += 1;
            if orderings <= 3 {
                let names: Vec<_> = row.iter().map(|&task| TASKS[usize::from(task)].0).collect();
                println!("{}", names.join(", "));
            }
        },
    );
    println!("{orderings} of the {} orders will do", order.count());
    Ok(())
}
