//! Commands, with what the released `touton` printed for them.
//!
//! A line `$ COMMAND` is followed by its standard output, and then by `[exit CODE]` unless the code
//! is 0. A line that starts with `## ` is a heading. Standard error is not promised.
//! A line `? COMMAND` has no output yet: the next freeze records it.

use std::ffi::OsString;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, TempDir, cmd};

use super::FOLDER;
use crate::generated::first_difference;
use crate::manual;

const TRANSCRIPT: &str = "xtask/released/transcript.txt";

struct Call {
    command: String,
    expected: String,
}

/// What a command printed.
struct Printed {
    /// Its standard output and exit code, in the transcript's form.
    promised: String,
    messages: String,
}

/// A scratch folder with copies of the stored files, in which `touton` is the current build.
struct Sandbox {
    folder: TempDir,
    path: OsString,
}

impl Sandbox {
    fn new(sh: &Shell) -> Result<Self> {
        let sandbox = Self { folder: sh.create_temp_dir()?, path: manual::path_with_command(sh)? };
        for file in sh.read_dir(format!("{FOLDER}/stored"))? {
            sh.copy_file(file, sandbox.folder.path())?;
        }
        Ok(sandbox)
    }

    fn run(&self, sh: &Shell, command: &str) -> Result<Printed> {
        let _inside = sh.push_dir(self.folder.path());
        let output =
            cmd!(sh, "sh -c {command}").env("PATH", &self.path).ignore_status().output()?;
        let mut promised = String::from_utf8_lossy(&output.stdout).into_owned();
        if !output.status.success() {
            promised += &format!("[exit {}]\n", output.status.code().unwrap_or(-1));
        }
        Ok(Printed { promised, messages: String::from_utf8_lossy(&output.stderr).into_owned() })
    }
}

/// Records the output of each `?` line, and changes nothing else.
pub fn freeze(sh: &Shell) -> Result<()> {
    let (sandbox, mut frozen) = (Sandbox::new(sh)?, String::new());
    for line in sh.read_file(TRANSCRIPT)?.split_inclusive('\n') {
        match line.strip_prefix("? ").map(str::trim_end) {
            Some(command) => {
                frozen += &format!("$ {command}\n{}", sandbox.run(sh, command)?.promised);
            }
            None => frozen += line,
        }
    }
    Ok(sh.write_file(TRANSCRIPT, frozen)?)
}

/// Runs the recorded commands in turn, and fails if any prints something else.
pub fn check(sh: &Shell) -> Result<()> {
    let (calls, sandbox) = (calls(&sh.read_file(TRANSCRIPT)?)?, Sandbox::new(sh)?);
    let mut changed = 0;
    for Call { command, expected } in &calls {
        let Printed { promised: found, messages } = sandbox.run(sh, command)?;
        if found != *expected {
            let difference = first_difference(expected, &found, |old, new| old == new);
            let difference = difference.unwrap_or_else(|| "the line ends".into());
            eprintln!("`{command}` differs from the release, at {difference}\n{messages}");
            changed += 1;
        }
    }
    ensure!(changed == 0, "{changed} commands of {TRANSCRIPT} have changed");
    println!("ok      released: {} commands", calls.len());
    Ok(())
}

fn calls(transcript: &str) -> Result<Vec<Call>> {
    let mut calls: Vec<Call> = Vec::new();
    let is_recorded = |line: &&str| !line.starts_with("## ") && !line.starts_with("? ");
    for line in transcript.split_inclusive('\n').filter(is_recorded) {
        match line.strip_prefix("$ ") {
            Some(command) => {
                calls.push(Call { command: command.trim_end().into(), expected: String::new() });
            }
            None => calls.last_mut().context("output with no command")?.expected += line,
        }
    }
    Ok(calls)
}
