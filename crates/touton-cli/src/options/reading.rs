//! How input is read.

use touton_notation::{Notation, Parser, Reader, Spelling, Subject};

use super::size::KnownSize;
use super::values::{Choices, one_of, switch};

#[derive(clap::Args, Default)]
pub struct NotationOption {
    /// How to read a permutation that could be read in two ways
    #[arg(long, value_parser = one_of(NOTATIONS), help_heading = "Input")]
    notation: Option<Notation>,
}

const NOTATIONS: Choices<Notation> = &[
    ("one-line", Notation::OneLine, "The values in their order, in any brackets"),
    ("cycles", Notation::Cycles, "Each value maps to the next, as in (1 3 2)(4)"),
    ("value-colour", Notation::ValueColour, "Pairs with the value first"),
    ("colour-value", Notation::ColourValue, "Pairs with the colour first, as in Sage"),
    ("value-color", Notation::ValueColour, ""),
    ("color-value", Notation::ColourValue, ""),
];

#[derive(clap::Args)]
#[command(mut_arg("header", switch))]
pub struct HeaderOption {
    /// The first line of the table is, or is not, a header
    #[arg(long, help_heading = "Input")]
    pub header: Option<bool>,
}

impl HeaderOption {
    pub fn reader<S: Subject>(&self, subject: S) -> Reader<S> {
        self.header.into_iter().fold(Reader::new(subject), Reader::with_header)
    }
}

impl NotationOption {
    /// The parser of permutations of this size.
    pub fn parser(&self, size: &KnownSize, spelling: &Spelling) -> Parser {
        let parser = Parser::permutations(size.k);
        let parser = size.known_n().into_iter().fold(parser, Parser::with_n);
        self.settle(parser, spelling)
    }

    /// Gives a parser the notation, the labels and the base.
    pub fn settle(&self, parser: Parser, spelling: &Spelling) -> Parser {
        let parser = parser.zero_based(spelling.is_zero_based());
        let parser = spelling.label_list().into_iter().fold(parser, Parser::with_labels);
        self.notation.into_iter().fold(parser, Parser::with_notation)
    }
}
