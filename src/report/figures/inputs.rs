//! The input files and their checksums.

use sha2::{Digest, Sha256};

use super::{Drawn, Figure, Space};
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::text::count;

pub const FIGURE: Figure = Figure { name: "inputs", title: "The input files", needs: "a plan", draw };

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let source = &facts.run.scenario;
    let mut table = Table::new(["File", "Bytes", "SHA-256"]);
    let mut row = |name: &str, bytes: usize, sum: &str| {
        table.row([Cell::words(name), Cell::figure(count(bytes)), Cell::figure(sum)])
    };
    let scenario: String = Sha256::digest(&source.text).iter().map(|byte| format!("{byte:02x}")).collect();
    row("The scenario, as UTF-8", source.text.len(), &scenario);
    for input in source.inputs.iter().filter(|input| input.sha256 != scenario) {
        row(&input.name, input.bytes as usize, &input.sha256);
    }
    Drawn::table(table, "A file with the same checksum is the file that was used.")
}
