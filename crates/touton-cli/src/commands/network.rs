use std::io::Write;

use touton::Network;
use touton::network::CayleyGraph;
use touton::prelude::*;
use touton_notation::Spelling;

use crate::options::{By, LabelOptions, MemoryLimit, PictureLimit, SizeOptions};
use crate::outcome::{CommandResult, Verdict, refuse, tell};
use crate::output::{Content, ProgressMeter, Sink, yes_or_no};

#[derive(clap::Args)]
pub struct NetworkArgs {
    #[command(flatten)]
    colours: SizeOptions,
    #[command(flatten)]
    by: By,
    /// What to print
    #[arg(long, default_value = "text")]
    format: GraphFormat,
    #[command(flatten)]
    memory: MemoryLimit,
    #[command(flatten)]
    picture: PictureLimit,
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

/// What an export needs to know of a graph before it visits the vertices.
struct Outline {
    name: &'static str,
    vertices: MinFlip,
    /// How often the text names a vertex, at the least.
    mentions: Rank,
    is_directed: bool,
}

/// An edge that leaves a vertex.
struct OutEdge {
    /// As DOT writes it.
    label: String,
    to: Perm,
}

impl NetworkArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let mut size = self.colours.size()?;
        let spelling = self.names.spelling(&mut size)?;
        let network = Network::with_spin(size.n()?, size.k, size.spin)?;
        let graph = self.by.graph(network.n(), &size, self.memory.bytes)?;
        sink.announce(match self.format {
            GraphFormat::Text | GraphFormat::Edges => Content::Text,
            GraphFormat::Dot => Content::Dot,
            GraphFormat::Svg => Content::Svg,
        })?;
        if self.format == GraphFormat::Edges && spelling.label_list().is_some() {
            refuse!("an edge list cannot quote labels: use --format dot or svg");
        }
        match self.by.is_given() {
            true => self.describe_graph(&graph, &spelling, sink)?,
            false => self.describe_network(&network, &spelling, sink)?,
        }
        Ok(Verdict::Yes)
    }

    fn describe_network(
        &self,
        network: &Network,
        spelling: &Spelling,
        sink: &mut Sink,
    ) -> CommandResult<()> {
        match self.format {
            GraphFormat::Text => summarise(network, sink),
            GraphFormat::Svg => {
                sink.draw(|canvas| self.picture.picture(spelling).network(network, canvas))
            }
            GraphFormat::Edges | GraphFormat::Dot => {
                let outline = Outline {
                    name: "pancakes",
                    vertices: MinFlip::coloured(network.n(), network.k())?,
                    mentions: network.edges() * 2_u8,
                    is_directed: network.is_directed(),
                };
                let edge = |(flip, to): (Flip, _)| OutEdge { label: flip.len().to_string(), to };
                let edges_from =
                    |from: &Perm| Ok(network.neighbours_out(from)?.map(edge).collect());
                self.export(&outline, edges_from, spelling, sink)
            }
        }
    }

    fn describe_graph(
        &self,
        graph: &CayleyGraph,
        spelling: &Spelling,
        sink: &mut Sink,
    ) -> CommandResult<()> {
        match self.format {
            GraphFormat::Text => {
                summarise_graph(graph, By::spare_bytes(graph, self.memory.bytes), sink)
            }
            GraphFormat::Svg => {
                sink.draw(|canvas| self.picture.picture(spelling).cayley_graph(graph, canvas))
            }
            GraphFormat::Edges | GraphFormat::Dot => {
                let edges = graph.edges(By::spare_bytes(graph, self.memory.bytes))?;
                let outline = Outline {
                    name: "cayley",
                    vertices: MinFlip::coloured(graph.n(), graph.k())?,
                    // Moves that make no edge must not start a walk through every vertex, unchecked.
                    mentions: (edges.count() * 2_u8).max(graph.vertices()),
                    is_directed: edges.is_directed(),
                };
                let edge = |(step, to)| OutEdge { label: format!(r#""{step}""#), to };
                let edges_from = |from: &Perm| Ok(edges.neighbours_out(from)?.map(edge).collect());
                self.export(&outline, edges_from, spelling, sink)
            }
        }
    }

    fn export(
        &self,
        outline: &Outline,
        edges_from: impl Fn(&Perm) -> CommandResult<Vec<OutEdge>>,
        spelling: &Spelling,
        sink: &mut Sink,
    ) -> CommandResult<()> {
        let Outline { vertices, is_directed, .. } = outline;
        // Labels may repeat, so vertices go by their numbers.
        let numbers = self.names.numbers(vertices.k());
        let name = |stack: &Perm| numbers.perm_text(stack, ',');
        // The graph streams, but whatever reads it must hold at least its text.
        let (needed, limit) =
            (&outline.mentions * (name(&vertices.first()).len() + 1), self.memory.bytes);
        if needed > limit.into() {
            return Err(OrderError::MemoryLimit { needed, limit }.into());
        }

        let dot = self.format == GraphFormat::Dot;
        let (kind, link) = if *is_directed { ("digraph", "->") } else { ("graph", "--") };
        let mut progress = ProgressMeter::beside(sink, || vertices.count(), "stacks");
        if dot {
            writeln!(sink, "{kind} {} {{", outline.name)?;
        }
        for stack in vertices.iter() {
            let from = name(&stack);
            if dot {
                let label = dot_text(&spelling.perm_text(&stack, ' '));
                writeln!(sink, r#"  "{from}" [label="{label}"];"#)?;
            }
            for OutEdge { label, to } in edges_from(&stack)? {
                match (*is_directed || stack < to).then(|| name(&to)) {
                    Some(to) if dot => {
                        writeln!(sink, r#"  "{from}" {link} "{to}" [label={label}];"#)?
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

fn summarise_graph(graph: &CayleyGraph, max_bytes: u64, sink: &mut Sink) -> CommandResult<()> {
    let edges = graph.edges(max_bytes)?;
    writeln!(sink, "vertices: {}", graph.vertices())?;
    writeln!(sink, "edges: {}", edges.count())?;
    writeln!(sink, "directed: {}", yes_or_no(edges.is_directed()))?;
    sink.flush()?;
    // The components of a Cayley graph all have one size, so a search of one gives their number.
    let search = match graph.distances(max_bytes) {
        Ok(search) => search,
        Err(refusal) => {
            tell(format_args!("note: the components are not counted: {refusal}"));
            return Ok(());
        }
    };
    let (rows, progress) = (search.stacks(), ProgressMeter::new(&graph.vertices(), "stacks"));
    let reached: u64 = search.with_progress(|stacks| progress.advance(stacks)).sum();
    drop(progress);
    Ok(writeln!(sink, "components: {}", rows / reached)?)
}
