//! The values that options take, and the lone options that several commands share.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use touton_draw::Picture;
use touton_notation::{Decimal, Spelling};

/// Reads a number, with a plainer complaint than the standard library's.
pub fn whole(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "it is too large",
        _ => "expected a whole number from 0",
    })
}

/// The names that an option takes, each with its value and its help. One with no help is hidden.
pub type Choices<T> = &'static [(&'static str, T, &'static str)];

pub fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    let listed = choices.iter().map(|it| PossibleValue::new(it.0).help(it.2).hide(it.2.is_empty()));
    let value = |name: String| choices.iter().find(|it| it.0 == name).expect("it is listed").1;
    PossibleValuesParser::new(listed).map(value)
}

/// Makes an option mean yes when it stands alone, and take `=no`.
pub fn switch(option: clap::Arg) -> clap::Arg {
    let answers = PossibleValuesParser::new(["yes", "no"]).map(|it| it == "yes");
    let option = option.value_parser(answers).value_name("no").hide_possible_values(true);
    option.num_args(0..=1).require_equals(true).default_missing_value("yes")
}

pub fn decimal() -> impl TypedValueParser<Value = Decimal> {
    let marks = PossibleValuesParser::new(["point", "comma"]);
    marks.map(|it| if it == "point" { Decimal::Point } else { Decimal::Comma })
}

#[derive(clap::Args)]
pub struct EncodingOption {
    /// The encoding of input that has no byte order mark, such as windows-1252 or utf-16le
    #[arg(long = "encoding", default_value = "utf-8", value_parser = encoding, help_heading = "Input")]
    pub name: &'static Encoding,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as windows-1252")
}

#[derive(Clone, Copy, clap::Args)]
pub struct MemoryLimit {
    /// The most memory to use, such as 500MB or 4GiB
    #[arg(long = "max-memory", value_name = "SIZE", default_value = "1GiB", value_parser = bytes)]
    pub bytes: u64,
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    parse_size::parse_size(text).map_err(|_| "expected a size below 16 EiB, such as 500MB or 4GiB")
}

#[derive(clap::Args)]
pub struct PictureLimit {
    /// The most rows or stacks to draw
    #[arg(long, value_name = "ROWS", default_value_t = 1000, value_parser = whole)]
    max_rows: usize,
}

impl PictureLimit {
    /// A picture with this limit, whose values are spelled so.
    pub fn picture(&self, spelling: &Spelling) -> Picture {
        let picture = Picture::new().max_rows(self.max_rows).zero_based(spelling.is_zero_based());
        spelling.label_list().into_iter().fold(picture, Picture::labels)
    }
}
