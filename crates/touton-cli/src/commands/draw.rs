use touton::support::excerpt;

use crate::options::{Names, OrderOptions, PictureLimit, Selection, whole};
use crate::outcome::{Answer, Outcome, refuse};
use crate::output::Sink;
use crate::picture::{Listing, Look};

#[derive(clap::Args)]
pub struct Draw {
    #[command(flatten)]
    order: OrderOptions,
    /// What to draw [default: stacks for the flip orders, ribbons for twisted, else strands]
    #[arg(long)]
    style: Option<Look>,
    /// Wrap into bands of this many rows [default: 24, or 12 stacks]
    #[arg(long, value_name = "ROWS", value_parser = whole)]
    wrap: Option<usize>,
    #[command(flatten)]
    limit: PictureLimit,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    names: Names,
}

impl Draw {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let mut request = self.order.request()?;
        let spelling = self.names.spelling(&mut request.size)?;
        let (n, k) = (request.size.n()?, request.size.k);
        let part = request.order()?.select(&self.selection)?;
        let rows = self.limit.check(&part.row_count(), n)?;
        let look = self.style.unwrap_or(match k {
            _ if request.name.flips() => Look::Stacks,
            2 => Look::Ribbons,
            _ => Look::Strands,
        });
        if look == Look::Ribbons && k != 2 {
            refuse!("ribbons have two sides, so they need -k 2");
        } else if self.wrap == Some(0) {
            refuse!("--wrap is 0, but a band needs at least 1 row");
        }
        let mut title = format!("{}, n = {n}", request.name);
        title.extend((k > 1).then(|| format!(", k = {k}")));
        title.extend((request.size.spin != 1 % k).then(|| format!(", spin {}", request.size.spin)));
        // A longer rank would not fit over its row.
        let first_number = part.first_rank().to_u64().filter(|&rank| rank < 1_000_000);
        if first_number.is_none() {
            title += &format!(", counting from rank {}", excerpt(&part.first_rank().to_string()));
        }
        let first_number = first_number.unwrap_or(0);
        Listing { title, look, wrap: self.wrap, n, rows, first_number, spelling }
            .draw(&*part, sink)?;
        Ok(Answer::Yes)
    }
}
