//! How input is read.

use touton_notation::{Notation, Parser, Spelling};

use super::KnownSize;

#[derive(clap::Args)]
pub struct NotationOption {
    /// How to read a permutation that could be read in two ways
    #[arg(long, help_heading = "Input")]
    notation: Option<NotationName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum NotationName {
    /// The values in their order, in any brackets
    OneLine,
    /// Each value maps to the next, as in (1 3 2)(4)
    Cycles,
    /// Pairs with the value first
    #[value(alias = "value-color")]
    ValueColour,
    /// Pairs with the colour first, as in Sage
    #[value(alias = "color-value")]
    ColourValue,
}

#[derive(clap::Args)]
pub struct HeaderOption {
    /// The first line is a header, whatever it looks like
    #[arg(long = "header", help_heading = "Input")]
    pub is_present: bool,
}

impl NotationOption {
    /// The parser of permutations of this size. One that is valid as numbers is numbers.
    pub fn parser(&self, size: &KnownSize, spelling: &Spelling) -> Parser {
        let parser = Parser::permutations(size.k);
        let parser = size.known_n().into_iter().fold(parser, Parser::with_n);
        self.settle(parser, spelling)
    }

    /// Gives a parser the notation, the labels and the base.
    pub fn settle(&self, parser: Parser, spelling: &Spelling) -> Parser {
        let parser = parser.zero_based(spelling.is_zero_based()).numbers_first(true);
        let parser = spelling.label_list().into_iter().fold(parser, Parser::with_labels);
        match self.notation {
            None => parser,
            Some(NotationName::OneLine) => parser.with_notation(Notation::OneLine),
            Some(NotationName::Cycles) => parser.with_notation(Notation::Cycles),
            Some(NotationName::ValueColour) => parser.with_notation(Notation::ValueColour),
            Some(NotationName::ColourValue) => parser.with_notation(Notation::ColourValue),
        }
    }
}
