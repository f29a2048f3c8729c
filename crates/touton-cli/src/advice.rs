//! The libraries' errors and warnings name no option. These add the one that would help.

use touton::catalog::{CatalogError, Setting};
use touton::multiset::MultisetError;
use touton::search::SearchError;
use touton::{OrderError, PermError};
use touton_draw::DrawError;
use touton_notation::{ErrorKind, Warning, WarningKind};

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
            CatalogError::Missing { name, setting, .. } => {
                failure!("{name} needs {}", option_for(setting))
            }
            CatalogError::Unsupported { name, setting: Setting::Spin, .. } => {
                failure!("--spin is for min-flip, not {name}")
            }
            CatalogError::Unsupported { setting, reason, .. } => {
                failure!("{} does not apply here: {reason}", option_for(setting))
            }
            CatalogError::NoMoves => failure!("--moves does not apply here: {error}"),
            _ => failure!("{error}"),
        }
    }
}

fn option_for(setting: Setting) -> String {
    match setting {
        Setting::N | Setting::K => format!("-{setting}"),
        Setting::Counts => "--counts or --distinct".into(),
        _ => format!("--{setting}"),
    }
}

impl From<SearchError> for Failure {
    fn from(error: SearchError) -> Self {
        failure!("{}", with_option_names(&error.to_string()))
    }
}

/// A message of the searches or constraints, which name the limit on memory as Rust and Python do.
pub fn with_option_names(message: &str) -> String {
    message.replace("`max_memory`", "--max-memory")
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
        let advice = match error.kind() {
            ErrorKind::Colours => "Give the number of colours with -k",
            ErrorKind::Cycles => "For cycles, give --notation cycles",
            ErrorKind::ColourFirst => "To read them so, give --notation colour-value",
            ErrorKind::Ambiguous => "To read the values as they stand, give --notation one-line",
            ErrorKind::SizeUnknown => "Or give -n",
            ErrorKind::UnannouncedHeader => "If so, give --header",
            _ => return failure!("{error}"),
        };
        failure!("{error}. {advice}")
    }
}

/// Passes on a doubt about the input.
pub fn warn(warning: &Warning) {
    let advice = match warning.kind() {
        WarningKind::Skipped => return tell(format_args!("note: {warning}")),
        WarningKind::MaybeCycle => "Settle it with --notation cycles or --notation one-line",
        WarningKind::MaybeColourFirst => {
            "Settle it with --notation colour-value or --notation value-colour"
        }
        WarningKind::MaybeHeader => "Give --header to skip it, or --notation one-line to keep it",
        WarningKind::MaybeLabels => "Only rank and check read numeric --labels first",
        WarningKind::LengthChanges => "Give -n to refuse other lengths",
        WarningKind::BaseChanges => {
            "Give --header if the first line is one, or --zero-based for cycles, repeats or choices \
             from 0"
        }
        _ => return tell(format_args!("warning: {warning}")),
    };
    tell(format_args!("warning: {warning}. {advice}"));
}
