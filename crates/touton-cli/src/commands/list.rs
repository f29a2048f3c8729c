//! `list` and `count`.

use std::io::Write;
use std::iter;

use touton::Rank;

use crate::options::{Names, OrderOptions, Selection};
use crate::orders::Part;
use crate::outcome::{Answer, Outcome};
use crate::output::{CHUNK, Format, Printer, Progress, Sink, Style};

#[derive(clap::Args)]
pub struct List {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    style: Style,
}

impl List {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let mut request = self.order.request()?;
        let mut printer = self.style.printer(&mut request.size, sink)?;
        let (n, part) = (request.size.n()?, request.order()?.select(&self.selection)?);
        let progress = Progress::beside(sink, || part.row_count(), "rows");
        let mut text = printer.bulk_text(n);
        if text.is_none() && printer.format != Format::Bytes {
            return print_each(&*part, &mut printer, progress, sink).map(|()| Answer::Yes);
        }
        let rows_at_once = text.as_ref().map_or(CHUNK / n.max(1), |text| text.most_rows());
        let (mut fill, mut buffer) = (part.filler()?, vec![0; rows_at_once * n]);
        while let rows @ 1.. = fill(&mut buffer)? {
            printer.begin(n, sink)?;
            let bytes = &buffer[..rows * n];
            sink.write_all(text.as_mut().map_or(bytes, |text| text.spell(bytes)))?;
            progress.advance(rows as u64);
        }
        Ok(Answer::Yes)
    }
}

/// Prints the rows one at a time, with their ranks and moves if the printer shows them.
pub fn print_each(
    part: &dyn Part,
    printer: &mut Printer,
    mut progress: Progress,
    sink: &mut Sink,
) -> Outcome<()> {
    let mut rank = if printer.ranks { part.first_rank() } else { Rank::ZERO }.to_string();
    let moves = if printer.moves { part.moves_in() } else { Box::new(iter::repeat(None)) };
    for (perm, step) in part.perms().zip(moves) {
        printer.row(&perm, &rank, step, sink)?;
        increment(&mut rank);
        progress.count_row();
    }
    Ok(())
}

/// Adds one in decimal. Printing a huge rank afresh would take far longer than its row.
fn increment(digits: &mut String) {
    let nines = digits.len() - digits.trim_end_matches('9').len();
    digits.truncate(digits.len() - nines);
    let raised = digits.pop().map_or(b'1', |digit| digit as u8 + 1);
    digits.extend(iter::once(char::from(raised)).chain(iter::repeat_n('0', nines)));
}

#[derive(clap::Args)]
pub struct Count {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    names: Names,
}

impl Count {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let mut request = self.order.request()?;
        self.names.spelling(&mut request.size)?;
        writeln!(sink, "{}", request.order()?.select(&self.selection)?.row_count())?;
        Ok(Answer::Yes)
    }
}
