//! Reading the command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};

use crate::commands::Command;
use crate::outcome::{CommandResult, refuse, tell};

/// List every plain, signed or k-coloured permutation, one small move at a time
#[derive(Parser)]
#[command(
    name = "touton",
    bin_name = "touton",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  touton list min-flip -n 3 -k 3
  touton rank lex 3 1 2
  touton list sjt -n 5 | touton check

The exit code is 0 on success, 1 for a negative answer, and 2 for an error."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Write to this file. A failed or interrupted run leaves it as it was
    #[arg(short, long, global = true, value_name = "FILE", display_order = 900)]
    pub output: Option<PathBuf>,
}

/// The arguments, or `None` if they asked for help or the version, which is then printed.
pub fn parse() -> CommandResult<Option<Cli>> {
    let matches = Cli::command().try_get_matches_from(shield_minus_signs(std::env::args_os()));
    let arguments = matches
        .inspect(warn_of_unused_notation)
        .and_then(|matches| Cli::from_arg_matches(&matches));
    let error = match arguments {
        Ok(arguments) => return Ok(Some(arguments)),
        Err(error) => error,
    };
    match error.kind() {
        ErrorKind::DisplayHelp | ErrorKind::DisplayVersion => Ok(error.print().map(|()| None)?),
        ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => error.exit(),
        _ => refuse!("{}", in_one_line(&error.to_string())),
    }
}

/// `list --notation cycles` looks as if it asks for output in cycles, but the option is for input.
fn warn_of_unused_notation(matches: &ArgMatches) {
    // These read no permutation except that of `--start`.
    let names = ["list", "count", "distribution", "unrank", "sample", "draw", "greedy"];
    let Some((_, options)) = matches.subcommand().filter(|it| names.contains(&it.0)) else {
        return;
    };
    let is_given = |name| options.try_contains_id(name).unwrap_or(false);
    if is_given("notation") && !is_given("start") {
        tell(
            "warning: --notation has no effect here: it says how to read --start. To print \
             cycles, give --format cycles",
        );
    }
}

/// Keeps a permutation such as `-3 1 2` from being read as an option, while options may still follow
/// it. An option's own value is joined to it, and any other gets a space in front.
fn shield_minus_signs(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut shielded: Vec<OsString> = Vec::new();
    for argument in arguments {
        let has_sign = matches!(argument.as_encoded_bytes(), [b'-', b'0'..=b'9' | b' ', ..]);
        match shielded.last_mut().filter(|last| has_sign && last.to_str().is_some_and(takes_value))
        {
            Some(option) => option.extend(["=".into(), argument]),
            None if has_sign => shielded.push([" ".into(), argument].into_iter().collect()),
            None => shielded.push(argument),
        }
    }
    shielded
}

fn takes_value(word: &str) -> bool {
    let Some(name) = word.strip_prefix('-').filter(|name| !name.ends_with(char::is_numeric)) else {
        return false;
    };
    let root = Cli::command();
    let options = root.get_subcommands().chain([&root]).flat_map(clap::Command::get_arguments);
    options
        .filter(|option| option.get_action().takes_values() && !option.is_require_equals_set())
        .any(|option| {
            let longs = option.get_long_and_visible_aliases().unwrap_or_default();
            name.strip_prefix('-').is_some_and(|long| longs.contains(&long))
                || option.get_short().is_some_and(|short| name.chars().eq([short]))
        })
}

/// Clap's message without its usage, and without most of any huge value that it quotes.
fn in_one_line(message: &str) -> String {
    let lines = message.trim_start_matches("error:").lines();
    let lines =
        lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let words = lines.flat_map(str::split_whitespace).map(touton_notation::excerpt);
    words.collect::<Vec<_>>().join(" ").replace(" tip:", "; tip:")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_command_is_well_formed_and_has_examples() {
        let root = super::Cli::command();
        for command in root.get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains(&format!("touton {}", command.get_name())), "{command}");
        }
        root.debug_assert();
    }
}
