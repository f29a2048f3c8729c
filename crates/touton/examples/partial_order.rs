//! Every order in which some tasks can be done, when each needs others first: the linear extensions
//! of a partial order.

use touton::constraints::Constraints;
use touton::prelude::*;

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
    let all = Lex::new(TASKS.len())?;
    let mut constraints = Constraints::on(&all);
    for (task, (_, needs)) in TASKS.iter().enumerate() {
        for &need in *needs {
            constraints = constraints.before(need, task);
        }
    }
    let orderings = constraints.listing()?;
    for row in orderings.iter().take(3) {
        let names: Vec<_> = row.iter().map(|&task| TASKS[task].0).collect();
        println!("{}", names.join(", "));
    }
    println!("{} of the {} orders will do", orderings.count(), all.count());
    Ok(())
}
