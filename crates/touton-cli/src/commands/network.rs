use std::io::Write;

use touton::Network;
use touton::prelude::*;
use touton_notation::Spelling;

use super::yes_or_no;
use crate::options::{Colours, MemoryLimit, Names, PictureLimit};
use crate::outcome::{Answer, Outcome, refuse};
use crate::output::{Content, Progress, Sink};

#[derive(clap::Args)]
pub struct Describe {
    #[command(flatten)]
    colours: Colours,
    /// What to print
    #[arg(long, default_value = "text")]
    format: GraphFormat,
    #[command(flatten)]
    memory: MemoryLimit,
    #[command(flatten)]
    picture: PictureLimit,
    #[command(flatten)]
    names: Names,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum GraphFormat {
    /// The numbers of vertices, edges and components
    Text,
    /// Two stacks a line, as networkx reads them
    Edges,
    /// For Graphviz
    Dot,
    /// A picture, with the min-flip cycle highlighted
    Svg,
}

impl Describe {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let mut size = self.colours.size()?;
        let spelling = self.names.spelling(&mut size)?;
        let network = Network::with_spin(size.n()?, size.k, size.spin)?;
        sink.announce(match self.format {
            GraphFormat::Text | GraphFormat::Edges => Content::Text,
            GraphFormat::Dot => Content::Dot,
            GraphFormat::Svg => Content::Svg,
        })?;
        match self.format {
            GraphFormat::Text => summarise(&network, sink)?,
            GraphFormat::Svg => {
                sink.draw(|canvas| self.picture.picture(&spelling).network(&network, canvas))?;
            }
            GraphFormat::Edges if spelling.label_list().is_some() => {
                refuse!("an edge list cannot quote labels: use --format dot or svg")
            }
            GraphFormat::Edges | GraphFormat::Dot => self.export(&network, &spelling, sink)?,
        }
        Ok(Answer::Yes)
    }

    fn export(&self, network: &Network, spelling: &Spelling, sink: &mut Sink) -> Outcome<()> {
        let stacks = MinFlip::coloured(network.n(), network.k())?;
        // Labels may repeat, so vertices go by their numbers.
        let numbers = self.names.numbers(network.k());
        let name = |stack: &Perm| numbers.perm_text(stack, ',');
        // The graph streams, but whatever reads it must hold at least its text.
        let text_bytes = network.edges() * (2 * name(&stacks.first()).len() + 2);
        touton::support::check_memory(text_bytes, self.memory.bytes)?;

        let (dot, directed) = (self.format == GraphFormat::Dot, network.is_directed());
        let (kind, link) = if directed { ("digraph", "->") } else { ("graph", "--") };
        let mut progress = Progress::beside(sink, || network.vertices(), "stacks");
        if dot {
            writeln!(sink, "{kind} pancakes {{")?;
        }
        for stack in stacks.iter() {
            let from = name(&stack);
            if dot {
                writeln!(
                    sink,
                    r#"  "{from}" [label="{}"];"#,
                    dot_text(&spelling.perm_text(&stack, ' '))
                )?;
            }
            for (flip, to) in network.neighbours_out(&stack)? {
                match (directed || stack < to).then(|| name(&to)) {
                    Some(to) if dot => {
                        writeln!(sink, r#"  "{from}" {link} "{to}" [label={}];"#, flip.len())?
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

fn summarise(network: &Network, sink: &mut Sink) -> Outcome<()> {
    writeln!(sink, "vertices: {}", network.vertices())?;
    writeln!(sink, "edges: {}", network.edges())?;
    writeln!(sink, "components: {}", network.components().count())?;
    writeln!(sink, "hamiltonian: {}", yes_or_no(network.is_hamiltonian()))?;
    if let Some(cycle) = network.hamilton_cycle() {
        writeln!(sink, "fewest-pancakes: {}", cycle.pancakes_in_cycle())?;
    }
    Ok(())
}
