//! What the workstation's pages say, as blocks for it to lay out.

mod chart;
mod columns;
mod contract;
mod files;
mod position;
mod sizes;
mod whatif;

pub use chart::{Chart, charts};
pub use columns::as_read;
pub use contract::explain_rung;
pub use files::{FileRow, files, files_table};
pub use position::{explain_position, position_facts};
pub use sizes::{headline, lot_and_freeze};
pub use whatif::{beside_neighbours, pinned};

use super::remedy::Remedy;
use super::{Preview, facts};
use crate::adjust::check::{CheckLine, CheckTopic};
use crate::model::Grouping;
use crate::model::text::capitalised;
use crate::write::{Fact, Remark, Table};

/// One part of a page.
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

    pub fn findings(preview: &Preview, grouping: Grouping) -> Self {
        let findings = preview.remarks(grouping);
        if findings.is_empty() { Self::Text("None.".to_owned()) } else { Self::Remarks(findings) }
    }
}

/// The findings, then the inputs and rules.
pub fn notes<'a>(preview: &Preview, grouping: Grouping) -> Vec<Block<'a>> {
    vec![
        Block::heading("Warnings and notes"),
        Block::findings(preview, grouping),
        Block::heading("Inputs"),
        Block::Facts(facts::inputs(preview)),
        Block::heading("Rules and settings"),
        Block::Facts(facts::rules(preview)),
    ]
}

/// What a line of a check says beside its figures, as a sentence. Empty if it says nothing.
pub fn check_detail(line: &CheckLine) -> String {
    let detail = Remedy::ByKey.detail(line);
    if detail.is_empty() {
        detail
    } else if line.topic == CheckTopic::Position {
        format!("{}.", capitalised(&detail))
    } else {
        format!("{}: {detail}.", capitalised(line.topic.name()))
    }
}
