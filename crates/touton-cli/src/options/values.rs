//! The values of options that several commands take.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use touton_notation::Decimal;

/// Reads a number, with a plainer complaint than the standard library's.
pub fn whole(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "it is too large",
        _ => "expected a whole number from 0",
    })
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
