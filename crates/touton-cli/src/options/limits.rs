//! Limits on work that grows with the number of rows.

use touton_draw::Picture;
use touton_notation::Spelling;

use super::values::whole;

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
