//! `network` and `distances`.

use std::io::Write;

use touton::Network;
use touton::catalog::{AnyListing, OrderName};
use touton::limits::Limits;
use touton::network::Graph;
use touton::prelude::*;
use touton_notation::Spelling;

use crate::options::{By, LabelOptions, NotationOption, PictureLimit, RowOptions, named};
use crate::outcome::{CommandResult, Verdict, refuse, tell};
use crate::output::{Content, ProgressMeter, Sink, yes_or_no};

#[derive(clap::Args)]
pub struct NetworkArgs {
    #[command(flatten)]
    by: By,
    /// What to print
    #[arg(long, default_value = "text")]
    format: GraphFormat,
    #[command(flatten)]
    picture: PictureLimit,
    #[command(flatten)]
    rows: RowOptions,
    #[command(flatten)]
    names: LabelOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum GraphFormat {
    /// The numbers of vertices, edges and components
    Text,
    /// The two ends of one edge on each line, as networkx reads them
    Edges,
    /// For Graphviz
    Dot,
    /// A picture, with the min-flip cycle or another order highlighted
    Svg,
}

impl NetworkArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.rows.request(None, &NotationOption::default(), &self.names)?;
        let (listing, spelling, spin) = (request.listing()?, &request.spelling, request.size.spin);
        let (n, k, is_order) = (listing.width(), listing.k(), listing.as_order().is_some());
        let is_network = is_order && !self.by.is_given();
        let listing = if is_order { OrderName::MinFlip.order(n, k)?.into() } else { listing };
        let network = Network::with_spin(n, k, spin)?;
        let graph = || self.by.graph(listing.clone(), spin, self.rows.memory.bytes);
        sink.announce(match self.format {
            GraphFormat::Text | GraphFormat::Edges => Content::Text,
            GraphFormat::Dot => Content::Dot,
            GraphFormat::Svg => Content::Svg,
        })?;
        let picture = self.picture.picture(spelling);
        match self.format {
            GraphFormat::Text if is_network => summarise(&network, sink),
            GraphFormat::Text => summarise_graph(&graph()?, self.rows.memory.bytes, sink),
            GraphFormat::Svg if is_network => sink.draw(|canvas| picture.network(&network, canvas)),
            GraphFormat::Svg => {
                graph().and_then(|it| sink.draw(|canvas| picture.graph(&it, canvas)))
            }
            GraphFormat::Edges if spelling.label_list().is_some() => {
                refuse!("an edge list cannot quote labels: use --format dot or svg")
            }
            _ => self.export(&graph()?, is_network, spelling, sink),
        }
        .map(|()| Verdict::Yes)
    }

    fn export(
        &self,
        graph: &Graph<AnyListing>,
        is_network: bool,
        spelling: &Spelling,
        sink: &mut Sink,
    ) -> CommandResult<()> {
        let (listing, limits) = (graph.listing(), Limits::from(self.rows.memory.bytes));
        let edges = ProgressMeter::watch(limits, |limits, _| graph.edges(limits))?;
        // Labels may repeat, so vertices go by their numbers.
        let (numbers, n) = (self.names.spelling_in(None, listing.k()), listing.n());
        let name = |row: &[usize]| numbers.text(row, n).replace(' ', ",");
        // The graph streams, but whatever reads it must hold at least its text. Moves that make no edge
        // must not start a walk through every vertex, unchecked.
        let name_len = graph.start(None)?.map_or(0, |row| name(&row).len() + 1);
        limits.check_memory((edges.count * 2_u8).max(graph.vertices()) * name_len)?;

        let dot = self.format == GraphFormat::Dot;
        let (kind, link) = if edges.is_directed { ("digraph", "->") } else { ("graph", "--") };
        let mut progress = ProgressMeter::beside(sink, || graph.vertices(), "rows");
        if dot {
            writeln!(sink, "{kind} {} {{", if is_network { "pancakes" } else { "cayley" })?;
        }
        for row in listing.iter() {
            let from = name(&row);
            if dot {
                writeln!(sink, r#"  "{from}" [label="{}"];"#, dot_text(&spelling.text(&row, n)))?;
            }
            let is_kept = |(to, _): &(_, _)| edges.is_directed || row < *to;
            for (to, step) in graph.neighbours(&row)?.into_iter().filter(is_kept) {
                let label = || match (step, step.and_then(named)) {
                    (_, Some(Move::Flip(flip))) if is_network => flip.len().to_string(),
                    (Some(step), _) => format!(r#""{step}""#),
                    (None, _) => "jump".into(),
                };
                match dot {
                    true => {
                        writeln!(sink, r#"  "{from}" {link} "{}" [label={}];"#, name(&to), label())?
                    }
                    false => writeln!(sink, "{from} {}", name(&to))?,
                }
            }
            progress.count_row();
        }
        if dot {
            writeln!(sink, "}}")?;
        }
        Ok(())
    }
}

/// Graphviz reads escapes and HTML entities even inside quotes.
fn dot_text(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', r#"\""#).replace('&', "&amp;")
}

fn summarise(network: &Network, sink: &mut Sink) -> CommandResult<()> {
    writeln!(sink, "vertices: {}", network.vertices())?;
    writeln!(sink, "edges: {}", network.edges())?;
    writeln!(sink, "components: {}", network.components().count())?;
    writeln!(sink, "hamiltonian: {}", yes_or_no(network.is_hamiltonian()))?;
    if let Some(cycle) = network.hamilton_cycle() {
        writeln!(sink, "fewest-pancakes: {}", cycle.pancakes_in_cycle())?;
    }
    Ok(())
}

fn summarise_graph(graph: &Graph<AnyListing>, memory: u64, sink: &mut Sink) -> CommandResult<()> {
    let edges = ProgressMeter::watch(memory.into(), |limits, _| graph.edges(limits))?;
    writeln!(sink, "vertices: {}", graph.vertices())?;
    writeln!(sink, "edges: {}", edges.count)?;
    writeln!(sink, "directed: {}", yes_or_no(edges.is_directed))?;
    sink.flush()?;
    match ProgressMeter::watch(memory.into(), |limits, _| graph.components(limits)) {
        Ok(components) => writeln!(sink, "components: {components}")?,
        Err(refusal) => tell(format_args!("note: the components are not counted: {refusal}")),
    }
    Ok(())
}

#[derive(clap::Args)]
pub struct DistancesArgs {
    #[command(flatten)]
    by: By,
    /// Count from this row, whose length sets N [default: the sorted row, or else the first]
    #[arg(long, value_name = "PERM")]
    start: Option<String>,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    rows: RowOptions,
    #[command(flatten)]
    names: LabelOptions,
}

impl DistancesArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.rows.request(None, &self.notation, &self.names)?;
        let (listing, start) = request.listing_and_start(self.start.as_deref())?;
        let (spin, rows, mut counts) = (request.size.spin, listing.count(), Vec::new());
        let is_network = !self.by.is_given() && listing.as_order().is_some();
        let network = Network::with_spin(listing.width(), listing.k(), spin)?;
        ProgressMeter::watch(self.rows.memory.bytes.into(), |limits, progress| {
            let print = |count: u64| -> CommandResult<()> {
                progress
                    .suspend(|| writeln!(sink, "{} {count}", counts.len()).and(sink.flush()))?;
                counts.push(count);
                Ok(())
            };
            if is_network {
                return network.for_each_distance(limits, print);
            }
            let graph = self.by.graph(listing, spin, self.rows.memory.bytes)?;
            graph.for_each_distance(start.as_deref(), limits, print)
        })?;
        let reached = Rank::from(counts.iter().sum::<u64>());
        if reached < rows && is_network {
            let components = network.components().count();
            tell(format_args!("note: this counts one of {} components", components.brief()));
        } else if reached < rows {
            tell(format_args!("note: these moves reach {reached} of the {rows} rows"));
        }
        Ok(Verdict::Yes)
    }
}
