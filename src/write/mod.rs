//! Writes a [`Report`] as a text table, CSV, JSON, a workbook, a page or an annexure.
//!
//! Scripts get ISO dates, ungrouped numbers and an empty cell for what is unknown. People get dates
//! as desks write them, grouped digits and the word `unknown`. In every format, text that came from
//! someone's file stays text.

mod annexure;
mod cell;
mod delimited;
mod html;
mod json;
mod layout;
mod table;
pub mod text;
mod xlsx;

use std::io::{self, Write};
use std::path::Path;

pub use cell::Cell;
pub use layout::{TableLayout, cut_to_width};
pub use table::{Table, TableBuilder};

use crate::adjust::Outcome;
use crate::job::Progress;
use crate::model::{Grouping, Scenario};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Table,
    Csv,
    Json,
    Xlsx,
    Html,
    Annexure,
}

impl Format {
    pub const ALL: [Self; 6] =
        [Self::Csv, Self::Xlsx, Self::Html, Self::Json, Self::Table, Self::Annexure];

    /// The formats that can hold a client's positions, orders and shares together.
    pub const OF_STATEMENTS: [Self; 4] = [Self::Html, Self::Xlsx, Self::Table, Self::Json];

    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Csv => "csv",
            Self::Json => "json",
            Self::Xlsx => "xlsx",
            Self::Html => "html",
            Self::Annexure => "annexure",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.name().eq_ignore_ascii_case(name.trim()))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Table | Self::Annexure => "txt",
            Self::Csv | Self::Json | Self::Xlsx | Self::Html => self.name(),
        }
    }

    /// The format that a file's name asks for.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }
}

/// A labelled value and where it came from.
#[derive(Debug, Clone, PartialEq)]
pub struct Fact {
    pub label: String,
    pub value: Cell,
    pub origin: String,
}

impl Fact {
    pub fn new(
        label: impl Into<String>,
        value: impl Into<Cell>,
        origin: impl Into<String>,
    ) -> Self {
        Self { label: label.into(), value: value.into(), origin: origin.into() }
    }

    /// The origin as people see it. An unknown value came from nowhere.
    fn shown_origin(&self) -> &str {
        if self.value == Cell::Unknown { "" } else { &self.origin }
    }
}

/// A finding or another remark, in words.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Remark {
    pub warns: bool,
    pub text: String,
}

impl Remark {
    pub fn note(text: impl Into<String>) -> Self {
        Self { warns: false, text: text.into() }
    }

    pub fn warning(text: impl Into<String>) -> Self {
        Self { warns: true, text: text.into() }
    }

    pub fn level(&self) -> &'static str {
        if self.warns { "warning" } else { "note" }
    }
}

/// Everything that a command has to say, before a format is chosen.
pub struct Report<'a> {
    pub title: String,
    /// The codes of the doubts on its rows, such as `indicative`. People see them after the title.
    pub doubt: String,
    /// The answer in a few sentences, where a table alone does not give it.
    pub summary: Vec<String>,
    /// The answer as a short table, with a line for each symbol.
    pub answer: Option<Table<'a>>,
    /// Inputs, rules and settings, under headings.
    pub facts: Vec<(String, Vec<Fact>)>,
    pub findings: Vec<Remark>,
    /// The table that scripts read, and all that CSV holds.
    pub data: Table<'a>,
    /// The tables that people read. Where there is none, they read `data`.
    pub tables: Vec<Table<'a>>,
    /// The one adjustment that the report is about, which an annexure needs.
    pub subject: Option<(&'a Scenario, &'a Outcome)>,
    pub grouping: Grouping,
    /// Set where the text is for a terminal.
    pub terminal_width: Option<usize>,
}

impl<'a> Report<'a> {
    pub fn new(title: String, data: Table<'a>, grouping: Grouping) -> Self {
        Self {
            title,
            doubt: String::new(),
            summary: Vec::new(),
            answer: None,
            facts: Vec::new(),
            findings: Vec::new(),
            data,
            tables: Vec::new(),
            subject: None,
            grouping,
            terminal_width: None,
        }
    }

    /// The title with its doubts: `PNB rights 1:5 @ 100, ex 25-Jun-2024 (in doubt: indicative)`.
    fn title_for_people(&self) -> String {
        if self.doubt.is_empty() {
            self.title.clone()
        } else {
            format!("{} (in doubt: {})", self.title, self.doubt)
        }
    }

    fn warnings(&self) -> impl Iterator<Item = &Remark> {
        self.findings.iter().filter(|remark| remark.warns)
    }

    fn notes(&self) -> impl Iterator<Item = &Remark> {
        self.findings.iter().filter(|remark| !remark.warns)
    }

    fn tables_for_people(&self) -> &[Table<'a>] {
        if self.tables.is_empty() { std::slice::from_ref(&self.data) } else { &self.tables }
    }

    fn facts_table(&self) -> Table<'_> {
        let facts = self
            .facts
            .iter()
            .flat_map(|(heading, facts)| facts.iter().map(move |fact| (heading.as_str(), fact)));
        TableBuilder::of(facts)
            .column("Section", |(heading, _)| *heading)
            .column("Name", |(_, fact)| fact.label.as_str())
            .column("Value", |(_, fact)| fact.value.clone())
            .column("Origin", |(_, fact)| fact.origin.as_str())
            .titled("Summary")
    }

    fn findings_table(&self) -> Table<'_> {
        TableBuilder::of(&self.findings)
            .column("Level", |remark| remark.level())
            .column("Text", |remark| remark.text.as_str())
            .titled("Findings")
    }

    /// The tables for people, then the one for scripts unless it only repeats one of them.
    fn all_tables(&self) -> Vec<&Table<'a>> {
        let mut all: Vec<&Table> = self.tables.iter().collect();
        if all.iter().all(|table| table.title != self.data.title) {
            all.push(&self.data);
        }
        all
    }
}

/// Writes a report in a format. Cancelling `progress` ends the writing with an error.
pub fn report(
    report: &Report,
    format: Format,
    out: &mut (dyn Write + Send),
    progress: &Progress,
) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    match format {
        Format::Table => text::report(report, &mut out, progress),
        Format::Csv => delimited::table(b',', &report.data, &mut out, progress),
        Format::Json => json::report(report, &mut out, progress),
        Format::Xlsx => xlsx::report(report, &mut out, progress),
        Format::Html => html::report(report, &mut out, progress),
        Format::Annexure => annexure::notice(report, &mut out),
    }?;
    out.flush()
}

/// A table with tabs between its cells, which pastes into a spreadsheet.
pub fn for_clipboard(table: &Table) -> io::Result<String> {
    let mut bytes = Vec::new();
    delimited::table(b'\t', table, &mut bytes, &Progress::default())?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Writes a scenario as the TOML file that it is saved in.
pub fn scenario(scenario: &Scenario, out: &mut dyn Write) -> io::Result<()> {
    let text = toml::to_string(scenario).map_err(io::Error::other)?;
    out.write_all(text.as_bytes())
}

#[cfg(test)]
mod tests;
