//! Commands, with what the released `touton` printed for them.
//!
//! A line `$ COMMAND` is followed by its standard output, and then by `[exit CODE]` unless the code
//! is 0. A line that starts with `## ` is a heading. Standard error is not promised.

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use super::FOLDER;
use crate::generated::first_difference;
use crate::manual;

struct Call {
    command: String,
    expected: String,
}

/// Runs the commands in turn, in a folder that holds copies of the stored files.
pub fn check(sh: &Shell) -> Result<()> {
    let calls = calls(&sh.read_file(format!("{FOLDER}/transcript.txt"))?)?;
    let path = manual::path_with_command(sh)?;
    let scratch = sh.create_temp_dir()?;
    for file in sh.read_dir(format!("{FOLDER}/stored"))? {
        sh.copy_file(file, scratch.path())?;
    }
    let _inside = sh.push_dir(scratch.path());
    let mut changed = 0;
    for Call { command, expected } in &calls {
        let output = cmd!(sh, "sh -c {command}").env("PATH", &path).ignore_status().output()?;
        let mut found = String::from_utf8_lossy(&output.stdout).into_owned();
        if !output.status.success() {
            found += &format!("[exit {}]\n", output.status.code().unwrap_or(-1));
        }
        if found != *expected {
            let difference = first_difference(expected, &found, |old, new| old == new);
            let difference = difference.unwrap_or_else(|| "the line ends".into());
            let messages = String::from_utf8_lossy(&output.stderr);
            eprintln!("`{command}` differs from the release, at {difference}\n{messages}");
            changed += 1;
        }
    }
    ensure!(changed == 0, "{changed} commands of {FOLDER}/transcript.txt have changed");
    println!("ok      released: {} commands", calls.len());
    Ok(())
}

fn calls(transcript: &str) -> Result<Vec<Call>> {
    let mut calls: Vec<Call> = Vec::new();
    for line in transcript.split_inclusive('\n').filter(|line| !line.starts_with("## ")) {
        match line.strip_prefix("$ ") {
            Some(command) => {
                calls.push(Call { command: command.trim_end().into(), expected: String::new() });
            }
            None => calls.last_mut().context("output with no command")?.expected += line,
        }
    }
    Ok(calls)
}
