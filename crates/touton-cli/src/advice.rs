//! The libraries' errors and warnings name no option. These add the one that would help.

use touton::catalog::CatalogError;
use touton::multiset::MultisetError;
use touton::search::SearchError;
use touton::{OrderError, PermError};
use touton_draw::DrawError;
use touton_notation::{Decimal, ErrorKind, Notation, Setting, Warning};

use crate::outcome::{Failure, failure, tell};

impl From<OrderError> for Failure {
    fn from(error: OrderError) -> Self {
        match error {
            OrderError::MemoryLimit { .. } => failure!("{error}: raise it with --max-memory"),
            OrderError::Disconnected { k, spin, components, .. } => failure!(
                "spin {spin} shares a factor with k={k}, so the network has {} components: pick \
                 one with --start PERM, or take a spin coprime to k",
                components.brief()
            ),
            _ => failure!("{error}"),
        }
    }
}

impl From<PermError> for Failure {
    fn from(error: PermError) -> Self {
        failure!("{error}")
    }
}

impl From<MultisetError> for Failure {
    fn from(error: MultisetError) -> Self {
        failure!("{error}")
    }
}

impl From<CatalogError> for Failure {
    fn from(error: CatalogError) -> Self {
        match error {
            CatalogError::Order(error) => error.into(),
            CatalogError::WrongColours { name, k, .. } => {
                failure!("{name} needs k={}, but -k is {k}. Min-flip takes any k", name.default_k())
            }
            CatalogError::Unsupported { name, setting: "spin", .. } => {
                failure!("--spin is for min-flip, not {name}")
            }
            CatalogError::Missing { setting, .. } | CatalogError::Unsupported { setting, .. } => {
                Self::Error(
                    error.to_string().replace(&format!("`{setting}`"), &option_for(setting)),
                )
            }
            CatalogError::Constraint(error) => Self::Error(with_option_names(&error.to_string())),
            CatalogError::NoMoves => failure!("--moves does not apply here: {error}"),
            _ => failure!("{error}"),
        }
    }
}

fn option_for(setting: &str) -> String {
    match setting {
        "n" | "k" => format!("-{setting}"),
        "counts" => "--counts or --distinct".into(),
        _ => format!("--{setting}"),
    }
}

impl From<SearchError> for Failure {
    fn from(error: SearchError) -> Self {
        failure!("{}", with_option_names(&error.to_string()))
    }
}

/// A message of the searches or constraints, which name their settings as Rust and Python do.
pub fn with_option_names(message: &str) -> String {
    let names = ["max_memory", "avoid", "cycle_lengths", "up_to", "before"];
    let rename = |text: String, name: &str| {
        text.replace(&format!("`{name}`"), &format!("--{}", name.replace('_', "-")))
    };
    names.into_iter().fold(message.into(), rename)
}

impl From<DrawError> for Failure {
    fn from(error: DrawError) -> Self {
        match error {
            DrawError::TooManyRows { .. } => failure!("{error}: raise it with --max-rows"),
            DrawError::TooManyVertices { .. } => failure!("{error}: set it with --max-rows"),
            DrawError::NotSigned { .. } => failure!("ribbons have two sides, so they need -k 2"),
            DrawError::EmptyBand => failure!("--wrap is 0, but {error}"),
            _ => failure!("{error}"),
        }
    }
}

impl From<touton_notation::Error> for Failure {
    fn from(error: touton_notation::Error) -> Self {
        let flags = Vec::from_iter(error.settings().iter().map(flag_for));
        match (error.kind(), &flags[..]) {
            (_, [flag]) => failure!("{error}. If so, give {flag}"),
            (_, [_, ..]) => failure!("{error}. Give {}, respectively", flags.join(" or ")),
            (ErrorKind::Colours, _) => failure!("{error}. Give the number of colours with -k"),
            (ErrorKind::SizeUnknown, _) => failure!("{error}. Or give -n"),
            (ErrorKind::Encoding, _) => {
                failure!("{error}. Name the encoding, as in --encoding windows-1252 or utf-16le")
            }
            _ => failure!("{error}"),
        }
    }
}

fn flag_for(setting: &Setting) -> &'static str {
    match setting {
        Setting::Notation(Notation::OneLine) => "--notation one-line",
        Setting::Notation(Notation::Cycles) => "--notation cycles",
        Setting::Notation(Notation::ValueColour) => "--notation value-colour",
        Setting::Notation(Notation::ColourValue) => "--notation colour-value",
        Setting::Header(true) => "--header",
        Setting::Header(false) => "--header=no",
        Setting::LabelsHeader(true) => "--labels-header",
        Setting::LabelsHeader(false) => "--labels-header=no",
        Setting::RowLabels(true) => "--row-labels",
        Setting::RowLabels(false) => "--row-labels=no",
        Setting::Decimal(Decimal::Point) => "--decimal point",
        Setting::Decimal(Decimal::Comma) => "--decimal comma",
        Setting::ZeroBased => "--zero-based",
    }
}

pub fn warn(warning: &Warning) {
    match warning {
        Warning::Skipped(_) => tell(format_args!("note: {warning}")),
        _ => tell(format_args!("warning: {warning}. Give -n to refuse other lengths")),
    }
}
