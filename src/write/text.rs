//! A report as aligned text. Nothing is cut short: text wraps, and a column that has to go is
//! named.

use std::io::{self, Write};

use textwrap::{Options, WordSplitter};
use unicode_width::UnicodeWidthStr;

use super::layout::{GAP, ShownColumn, TableLayout, width_of};
use super::{Cell, Fact, Remark, Report, Table};
use crate::job::Progress;
use crate::model::Grouping;
use crate::model::text::{harmless, join_in_words};

const INDENT: &str = "  ";
/// The indent of a row's note, where that goes on a line below it.
const NOTE_INDENT: &str = "      ";
/// Where no terminal gives a width, a table's text wraps to this one, and no column is dropped.
const USUAL_WIDTH: usize = 120;
/// A column of text that is wider than this holds sentences, and may go below its row.
const LONGEST_WORD: usize = 12;
/// A column of text is never wrapped to less than this width.
const LEAST_WRAPPED_TEXT: usize = 28;

/// Breaks text only at blanks, so that no number or date is split.
pub fn wrapping(width: usize) -> Options<'static> {
    Options::new(width.max(8)).word_splitter(WordSplitter::NoHyphenation)
}

/// A fact's value, with its origin in brackets if it has one: `4,000 (published)`.
pub fn fact(fact: &Fact, grouping: Grouping) -> String {
    let value = fact.value.shown(grouping);
    match fact.shown_origin() {
        "" => value,
        origin => format!("{value} ({origin})"),
    }
}

/// The heading above a group of rows: `Ladder: BPCL, 27-Jun-2024`.
pub(super) fn heading(title: &str, values: &[Cell], grouping: Grouping) -> String {
    let values: Vec<String> = values.iter().map(|cell| cell.shown(grouping)).collect();
    if values.is_empty() { title.to_owned() } else { format!("{title}: {}", values.join(", ")) }
}

/// A table's columns, made to fit.
struct FittedTable {
    layout: TableLayout,
    room: usize,
    /// The last column of text, where there is no room for it beside the others.
    below: Option<ShownColumn>,
    /// The titles of the columns that had to go.
    dropped: Vec<String>,
}

impl FittedTable {
    /// Makes room in three steps, as far as needed: the note goes below its row, a terminal loses
    /// spare columns, and text wraps.
    fn of(mut layout: TableLayout, terminal_width: Option<usize>) -> Self {
        let room = terminal_width.unwrap_or(USUAL_WIDTH).saturating_sub(INDENT.len());
        let below = if fits_if_wrapped(&layout, room) { None } else { take_note(&mut layout) };

        let mut dropped = Vec::new();
        while terminal_width.is_some() && !fits_if_wrapped(&layout, room) {
            let Some(columns) = layout.drop_spare() else { break };
            dropped.extend(columns);
        }
        dropped.sort_by_key(|shown| shown.column);
        let dropped = dropped.iter().map(|shown| shown.title.to_owned()).collect();

        if fits_if_wrapped(&layout, room) {
            layout.narrow_text(room, LEAST_WRAPPED_TEXT);
        }
        Self { layout, room, below, dropped }
    }

    /// Appends a row's line, and the further lines that its wrapped cells and its note need.
    fn push_row(&self, row: &[Cell], out: &mut Vec<u8>) {
        let grouping = self.layout.grouping;
        let mut text = Vec::new();
        let mut further_lines = Vec::new();
        let mut column_start = INDENT.len();

        out.extend_from_slice(INDENT.as_bytes());
        for shown in &self.layout.columns {
            let Some(cell) = row.get(shown.column) else { continue };
            text.clear();
            cell.push_shown(grouping, &mut text);
            if width_of(&text) > shown.width {
                text =
                    wrap_cell(&cell.shown(grouping), shown.width, column_start, &mut further_lines);
            }

            let blanks = shown.width.saturating_sub(width_of(&text));
            let (before, after) = if shown.has_number { (blanks, GAP) } else { (0, blanks + GAP) };
            out.resize(out.len() + before, b' ');
            out.extend_from_slice(&text);
            out.resize(out.len() + after, b' ');
            column_start += shown.width + GAP;
        }
        // The line ends without blanks.
        while out.pop_if(|last| *last == b' ').is_some() {}
        out.push(b'\n');

        if let Some(below) = &self.below
            && let Some(note @ Cell::Text(_)) = row.get(below.column)
        {
            let options =
                wrapping(self.room).initial_indent(NOTE_INDENT).subsequent_indent(NOTE_INDENT);
            further_lines.push(textwrap::fill(&note.shown(grouping), options));
        }
        for line in further_lines {
            out.extend_from_slice(line.as_bytes());
            out.push(b'\n');
        }
    }
}

fn fits_if_wrapped(layout: &TableLayout, room: usize) -> bool {
    let mut narrowed = layout.clone();
    narrowed.narrow_text(room, LEAST_WRAPPED_TEXT);
    narrowed.width() <= room
}

/// Returns the first line of a cell that is too wide. The rest go into the lines below its row,
/// under the same column.
fn wrap_cell(
    text: &str,
    width: usize,
    column_start: usize,
    further_lines: &mut Vec<String>,
) -> Vec<u8> {
    let mut pieces = textwrap::wrap(text, wrapping(width)).into_iter();
    let first = pieces.next().unwrap_or_default();

    further_lines.resize(further_lines.len().max(pieces.len()), String::new());
    for (line, piece) in further_lines.iter_mut().zip(pieces) {
        *line += &" ".repeat(column_start.saturating_sub(line.width()));
        *line += &piece;
    }
    first.as_bytes().to_vec()
}

/// Takes out the note: the last of the columns that cannot be dropped, if it holds sentences.
fn take_note(layout: &mut TableLayout) -> Option<ShownColumn> {
    let at = layout.columns.iter().rposition(|shown| shown.rank == 0)?;
    let note = layout.columns.get(at)?;
    if !note.is_all_text || note.width <= LONGEST_WORD {
        return None;
    }
    Some(layout.columns.remove(at))
}

struct TextWriter<'a> {
    out: &'a mut dyn Write,
    terminal_width: Option<usize>,
    grouping: Grouping,
    progress: &'a Progress,
}

impl TextWriter<'_> {
    /// A sentence after a label. It is wrapped only for a terminal, so that a script can search for
    /// it.
    fn line(&mut self, label: &str, text: &str) -> io::Result<()> {
        let text = harmless(text);
        let Some(width) = self.terminal_width else { return writeln!(self.out, "{label}{text}") };

        let indent = " ".repeat(label.width());
        let options = wrapping(width).initial_indent(label).subsequent_indent(&indent);
        writeln!(self.out, "{}", textwrap::fill(&text, options))
    }

    /// A table, with its heading and header above each group of rows. The answer has no `title`,
    /// since it follows the report's own.
    fn table(&mut self, title: Option<&str>, table: &Table) -> io::Result<()> {
        let grouping = self.grouping;
        let layout = TableLayout::of_all(table, grouping, self.progress)?
            .without_headings(table)
            .without_empty();
        let fitted = FittedTable::of(layout, self.terminal_width);
        let header = fitted.layout.header();

        table.write_rows(self.out, self.progress, |row, headings_before, out| {
            let headings = table.headings_of(row);
            if headings_before != Some(headings) {
                out.push(b'\n');
                if let Some(title) = title {
                    out.extend_from_slice(heading(title, headings, grouping).as_bytes());
                    out.push(b'\n');
                }
                out.extend_from_slice(format!("{INDENT}{header}\n").as_bytes());
            }
            fitted.push_row(row, out);
        })?;

        if !fitted.dropped.is_empty() {
            let dropped = join_in_words(&fitted.dropped, "and");
            self.line(INDENT, &format!("(A wider window also shows {dropped}.)"))?;
        }
        Ok(())
    }

    fn remarks<'r>(&mut self, remarks: impl Iterator<Item = &'r Remark>) -> io::Result<()> {
        for (at, remark) in remarks.enumerate() {
            if at == 0 {
                writeln!(self.out)?;
            }
            self.line(&format!("{}: ", remark.level()), &remark.text)?;
        }
        Ok(())
    }

    fn facts(&mut self, heading: &str, facts: &[Fact]) -> io::Result<()> {
        writeln!(self.out, "\n{heading}")?;
        let width = facts.iter().map(|fact| fact.label.width()).max().unwrap_or(0);
        for each in facts {
            self.line(&format!("{INDENT}{:width$}  ", each.label), &fact(each, self.grouping))?;
        }
        Ok(())
    }
}

/// Writes the answer and its warnings first, then the tables, the notes and the inputs.
pub(super) fn report(report: &Report, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    // Each row is made twice: to measure it, and to write it.
    progress.begin(report.tables_for_people().iter().map(|table| 2 * table.len()).sum());
    let mut writer = TextWriter {
        out,
        terminal_width: report.terminal_width,
        grouping: report.grouping,
        progress,
    };

    writer.line("", &report.title_for_people())?;
    for sentence in &report.summary {
        writer.line("", sentence)?;
    }
    if let Some(answer) = &report.answer {
        writer.table(None, answer)?;
    }
    writer.remarks(report.warnings())?;

    for table in report.tables_for_people() {
        writer.table(Some(table.title), table)?;
    }
    writer.remarks(report.notes())?;

    for (heading, facts) in &report.facts {
        writer.facts(heading, facts)?;
    }
    Ok(())
}
