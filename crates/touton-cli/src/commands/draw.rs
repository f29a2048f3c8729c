use touton_draw::Style;

use crate::options::{LabelOptions, OrderOptions, PictureLimit, SelectionOptions, whole};
use crate::outcome::{CommandResult, Verdict};
use crate::output::Sink;

#[derive(clap::Args)]
pub struct DrawArgs {
    /// What to draw [default: stacks for the flip orders, ribbons for twisted, else strands]
    #[arg(long)]
    style: Option<StyleName>,
    /// Wrap into bands of this many rows [default: 24, or 12 stacks]
    #[arg(long, value_name = "ROWS", value_parser = whole)]
    wrap: Option<usize>,
    #[command(flatten)]
    limit: PictureLimit,
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    #[command(flatten)]
    names: LabelOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StyleName {
    /// A strand for each value
    Strands,
    /// Ribbons that turn over when their signs change
    Ribbons,
    /// A stack of pancakes for each row
    Stacks,
}

impl DrawArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.order.request(&self.names)?;
        let span = self.selection.of(&request.listing()?)?;
        let mut picture = self.limit.picture(&request.spelling).spin(request.size.spin);
        if let Some(style) = self.style {
            picture = picture.style(match style {
                StyleName::Strands => Style::Strands,
                StyleName::Ribbons => Style::Ribbons,
                StyleName::Stacks => Style::Stacks,
            });
        }
        if let Some(rows) = self.wrap {
            picture = picture.wrap(rows);
        }
        sink.draw(|canvas| picture.listing(&span, canvas))?;
        Ok(Verdict::Yes)
    }
}
