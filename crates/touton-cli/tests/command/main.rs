//! The real binary, as its users run it.

mod best;
mod check;
mod classes;
mod errors;
mod files;
mod gray;
mod help;
mod inputs;
mod labels;
mod listing;
mod pancakes;
mod readings;
mod repeats;
#[cfg(target_os = "linux")]
mod sinks;

use std::io::Write;
use std::process::{Command, Stdio};

/// Each order, with each kind of k that it takes.
const ORDERS: [(&str, usize); 12] = [
    ("min-flip", 1),
    ("min-flip", 2),
    ("min-flip", 3),
    ("min-flip", 11),
    ("max-flip", 1),
    ("max-flip", 2),
    ("plain-changes", 1),
    ("twisted", 2),
    ("rotation", 1),
    ("corbett", 1),
    ("lex", 1),
    ("colex", 1),
];

/// The command, with its arguments as a shell would split them.
fn touton(arguments: &str) -> Command {
    let mut command = Command::new(insta_cmd::get_cargo_bin("touton"));
    command.args(shlex::split(arguments).unwrap()).env("COLUMNS", "100");
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

#[derive(Debug, PartialEq)]
struct Run {
    code: i32,
    out: Vec<u8>,
    err: String,
}

impl Run {
    #[track_caller]
    fn text(self) -> String {
        assert_eq!((self.code, &self.err[..]), (0, ""));
        String::from_utf8(self.out).unwrap()
    }

    /// As [`text`](Self::text), for a run that may also say how it read its input.
    #[track_caller]
    fn answer(mut self) -> String {
        self.err = self.err.lines().filter(|it| !it.starts_with("touton: note: ")).collect();
        self.text()
    }
}

fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let mut command = touton(arguments);
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let (mut child, input) = (piped.spawn().unwrap(), input.as_ref());
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command that refuses its input may stop reading it.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let err = String::from_utf8(output.stderr).unwrap();
    Run { code: output.status.code().unwrap(), out: output.stdout, err }
}

/// What a run that succeeds in silence prints.
#[track_caller]
fn text(arguments: &str) -> String {
    run(arguments, "").text()
}
