use touton_draw::{Picture, Style};

use crate::options::{
    Choices, LabelOptions, OrderOptions, PictureLimit, SelectionOptions, one_of, whole,
};
use crate::outcome::{CommandResult, Verdict};
use crate::output::Sink;

#[derive(clap::Args)]
pub struct DrawArgs {
    /// What to draw [default: stacks for the flip orders, ribbons for twisted, else strands]
    #[arg(long, value_parser = one_of(STYLES))]
    style: Option<Style>,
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

const STYLES: Choices<Style> = &[
    ("strands", Style::Strands, "A strand for each value"),
    ("ribbons", Style::Ribbons, "Ribbons that turn over when their signs change"),
    ("stacks", Style::Stacks, "A stack of pancakes for each row"),
];

impl DrawArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.order.request(&self.names)?;
        let span = self.selection.of(&request.listing()?)?;
        let picture = self.limit.picture(&request.spelling).spin(request.size.spin);
        let picture = self.style.into_iter().fold(picture, Picture::style);
        let picture = self.wrap.into_iter().fold(picture, Picture::wrap);
        sink.draw(|canvas| picture.listing(&span, canvas)).map(|()| Verdict::Yes)
    }
}
