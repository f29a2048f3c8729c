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
        let request = self.rows.unordered(&NotationOption::default(), &self.names)?;
        let (mut listing, spelling, spin) =
            (request.listing()?, &request.spelling, request.size.spin);
        let (n, k) = (listing.width(), listing.k());
        let is_network = !self.by.is_given() && listing.as_order().is_some();
        if listing.as_order().is_some() {
            listing = OrderName::MinFlip.order(n, k)?.into();
        }
        let network = Network::with_spin(n, k, spin)?;
        let graph = || self.by.graph(listing.clone(), spin, self.rows.memory.bytes);
        sink.announce(match self.format {
            GraphFormat::Text | GraphFormat::Edges => Content::Text,
            GraphFormat::Dot => Content::Dot,
            GraphFormat::Svg => Content::Svg,
        })?;
        let picture = self.picture.picture(spelling);
        match self.format {
            GraphFormat::Text if is_network => summarise(&network, sink)?,
            GraphFormat::Text => summarise_graph(&graph()?, self.rows.memory.bytes.into(), sink)?,
            GraphFormat::Svg if is_network => {
                sink.draw(|canvas| picture.network(&network, canvas))?
            }
            GraphFormat::Svg => {
                let graph = graph()?;
                sink.draw(|canvas| picture.graph(&graph, canvas))?
            }
            GraphFormat::Edges if spelling.label_list().is_some() => {
                refuse!("an edge list cannot quote labels: use --format dot or svg")
            }
            GraphFormat::Edges | GraphFormat::Dot => {
                self.export(&graph()?, is_network, spelling, sink)?
            }
        }
        Ok(Verdict::Yes)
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
        let (numbers, n) = (self.names.numbers(listing.k()), listing.value_count() / listing.k());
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
            for (to, step) in graph.neighbours(&row)? {
                let label = || match (step, step.and_then(named)) {
                    (_, Some(Move::Flip(flip))) if is_network => flip.len().to_string(),
                    (Some(step), _) => format!(r#""{step}""#),
                    (None, _) => "jump".into(),
                };
                match (edges.is_directed || row < to).then(|| name(&to)) {
                    Some(to) if dot => {
                        writeln!(sink, r#"  "{from}" {link} "{to}" [label={}];"#, label())?
                    }
                    Some(to) => writeln!(sink, "{from} {to}")?,
                    None => {}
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

fn summarise_graph(
    graph: &Graph<AnyListing>,
    limits: Limits<'_>,
    sink: &mut Sink,
) -> CommandResult<()> {
    let edges = ProgressMeter::watch(limits, |limits, _| graph.edges(limits))?;
    writeln!(sink, "vertices: {}", graph.vertices())?;
    writeln!(sink, "edges: {}", edges.count)?;
    writeln!(sink, "directed: {}", yes_or_no(edges.is_directed))?;
    sink.flush()?;
    match ProgressMeter::watch(limits, |limits, _| graph.components(limits)) {
        Ok(components) => writeln!(sink, "components: {components}")?,
        Err(refusal) => tell(format_args!("note: the components are not counted: {refusal}")),
    }
    Ok(())
}
