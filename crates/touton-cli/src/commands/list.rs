//! The commands on a run of rows: `list`, `count` and `draw`.

use std::io::Write;

use touton::Rank;
use touton::listing::Way;
use touton_draw::{Picture, Style};

use crate::options::{
    Choices, LabelOptions, ListingRequest, OrderOptions, OutputOptions, PictureLimit,
    SelectionOptions, one_of, whole,
};
use crate::outcome::{CommandResult, Verdict};
use crate::output::Sink;

#[derive(clap::Args)]
pub struct ListArgs {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    /// Print those rows from last to first. Ranks and moves are those of the forward order
    #[arg(long, help_heading = "Which rows")]
    reverse: bool,
    #[command(flatten)]
    style: OutputOptions,
}

impl ListArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let way = if self.reverse { Way::Backwards } else { Way::Forwards };
        printer.span(&self.selection.going(way, &request.listing()?)?, way).map(|()| Verdict::Yes)
    }
}

#[derive(clap::Args)]
#[command(mut_arg("n", |n| n.help("The number of elements, or a range such as 1..12")))]
pub struct CountArgs {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    #[command(flatten)]
    names: LabelOptions,
}

impl CountArgs {
    pub fn run(mut self, sink: &mut Sink) -> CommandResult {
        let sizes = self.order.rows.size.n.clone();
        let Some(sizes) = sizes.filter(|sizes| sizes.start() < sizes.end()) else {
            writeln!(sink, "{}", self.count(&self.order.request(&self.names)?)?)?;
            return Ok(Verdict::Yes);
        };
        // A fault of the options shows at the last size, and should not wait for the others.
        self.request_at(*sizes.end())?.check_constraints()?;
        for n in sizes {
            let request = self.request_at(n)?;
            // Rows that are too short for a position or a value cannot meet its constraint.
            let fits = request.check_constraints().is_ok();
            writeln!(sink, "{}", if fits { self.count(&request)? } else { Rank::ZERO })?;
            sink.flush()?;
        }
        Ok(Verdict::Yes)
    }

    fn request_at(&mut self, n: usize) -> CommandResult<ListingRequest> {
        self.order.rows.size.n = Some(n..=n);
        self.order.request(&self.names)
    }

    fn count(&self, request: &ListingRequest) -> CommandResult<Rank> {
        if self.selection.is_whole() {
            return request.count();
        }
        Ok(self.selection.of(&request.listing()?)?.len())
    }
}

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
