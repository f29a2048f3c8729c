//! The help, which is also the listing of the promised command line.

use insta::assert_snapshot;

use crate::{run, text};

fn pages() -> Vec<String> {
    let overview = text("--help");
    let commands = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        commands.map_while(|line| line.split_whitespace().next()).filter(|&it| it != "help");
    [overview.clone()].into_iter().chain(names.map(|name| text(&format!("{name} -h")))).collect()
}

#[test]
fn the_command_line_is_as_promised() {
    assert_snapshot!("help", pages().join("\n\n"));
}

#[test]
fn every_example_runs() {
    let pages = pages().concat();
    let examples: Vec<_> =
        pages.lines().filter_map(|line| line.strip_prefix("  touton ")).collect();
    assert!(examples.len() > 28);
    for example in examples {
        let example = example.split(" -o ").next().unwrap();
        let printed =
            example.split(" | touton ").fold(String::new(), |input, it| run(it, input).text());
        assert!(!printed.is_empty(), "{example}");
    }
}
