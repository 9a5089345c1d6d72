//! What the workstation's pages say, as blocks for it to lay out.

mod chart;
mod contract;
mod whatif;

pub use chart::{Chart, charts};
pub use contract::{contract, explain, explain_position, lot_and_freeze, position_lines};
pub use whatif::whatif;

use super::{Library, Preview, facts};
use crate::adjust::check::Line;
use crate::model::Grouping;
use crate::model::text::{capitalised, day};
use crate::write::{Fact, Remark, Table};

pub enum Block<'a> {
    Heading(String),
    Text(String),
    /// Arithmetic or a result, to stand out from the text.
    Figure(String),
    /// What is missing, and which key supplies it.
    Hint(String),
    Facts(Vec<Fact>),
    Table(Table<'a>),
    Remarks(Vec<Remark>),
    Gap,
}

impl Block<'_> {
    pub fn heading(text: impl Into<String>) -> Self {
        Self::Heading(text.into())
    }

    pub fn hint(text: impl Into<String>) -> Self {
        Self::Hint(text.into())
    }

    pub fn findings(preview: &Preview, g: Grouping) -> Self {
        let findings = preview.findings(g);
        if findings.is_empty() { Self::Text("None.".to_owned()) } else { Self::Remarks(findings) }
    }
}

/// The findings, then the inputs and rules.
pub fn notes<'a>(preview: &Preview, g: Grouping) -> Vec<Block<'a>> {
    vec![
        Block::heading("Findings"),
        Block::findings(preview, g),
        Block::heading("Inputs"),
        Block::Facts(facts::inputs(preview)),
        Block::heading("Rules and settings"),
        Block::Facts(facts::rules(preview)),
    ]
}

/// A check's detail for the workstation, where a key does what a flag does on the command line.
pub fn with_keys(detail: &str) -> String {
    ["(--lot)", "(--freeze)", "(--close)"].iter().fold(detail.to_owned(), |text, flag| text.replace(flag, "(press t)"))
}

/// What stands under the Check table for its selected line.
pub fn check_detail(line: &Line) -> String {
    let detail = with_keys(&line.detail);
    if detail.is_empty() { detail } else { format!("{}: {detail}.", capitalised(line.topic.name())) }
}

/// What is loaded, with dates, and what was skipped.
pub fn files<'a>(library: &Library, g: Grouping) -> Vec<Block<'a>> {
    let mut blocks = Vec::new();
    for source in &library.sources {
        let date = source.date.map_or("no date".to_owned(), day);
        blocks.extend([
            Block::heading(&source.name),
            Block::Text(format!("{}, {date}: {}", capitalised(source.layout), source.account(g))),
        ]);
    }
    if blocks.is_empty() {
        blocks.push(Block::hint(
            "No file is loaded. Press o to open a contract file, an action list, a circular or positions, \
             or a folder to take the newest of each kind.",
        ));
    }
    if !library.skipped.is_empty() {
        blocks.extend([Block::heading("Skipped"), Block::Remarks(library.skipped.iter().map(Remark::note).collect())]);
    }
    blocks
}
