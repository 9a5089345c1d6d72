//! What the workstation's pages say, as blocks for it to lay out.

mod chart;
mod columns;
mod contract;
mod files;
mod whatif;

pub use chart::{Chart, charts};
pub use columns::as_read;
pub use contract::{explain, explain_position, headline, lot_and_freeze, position_facts};
pub use files::{FileRow, files, files_table};
pub use whatif::{beside_neighbours, pinned};

use super::{Preview, Supply, facts};
use crate::adjust::check::{Line, Topic};
use crate::model::Grouping;
use crate::model::text::capitalised;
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
        let findings = preview.remarks(g);
        if findings.is_empty() { Self::Text("None.".to_owned()) } else { Self::Remarks(findings) }
    }
}

/// The findings, then the inputs and rules.
pub fn notes<'a>(preview: &Preview, g: Grouping) -> Vec<Block<'a>> {
    vec![
        Block::heading("Warnings and notes"),
        Block::findings(preview, g),
        Block::heading("Inputs"),
        Block::Facts(facts::inputs(preview)),
        Block::heading("Rules and settings"),
        Block::Facts(facts::rules(preview)),
    ]
}

pub fn check_detail(line: &Line) -> String {
    match Supply::ByKey.detail(line) {
        detail if detail.is_empty() => detail,
        detail if line.topic == Topic::Position => format!("{}.", capitalised(&detail)),
        detail => format!("{}: {detail}.", capitalised(line.topic.name())),
    }
}
