//! Files and pipes, as text for the library's reader.

mod records;
mod source;

pub use records::Records;
pub use source::Input;
