//! A report as aligned text. Nothing is cut short: text wraps, and a column that has to go is named.

use std::io::{self, Write};

use textwrap::{Options, WordSplitter};
use unicode_width::UnicodeWidthStr;

use super::layout::{GAP, Layout, Slot, width_of};
use super::{Cell, Fact, Remark, Report, Table};
use crate::job::Progress;
use crate::model::Grouping;
use crate::model::text::{harmless, listed};

const INDENT: &str = "  ";
/// Where no terminal gives a width, a table's text wraps to this one, and no column is dropped.
const USUAL_WIDTH: usize = 120;
const LONGEST_WORD: usize = 12;
const LEAST_WRAPPED_TEXT: usize = 28;

/// Breaks text only at blanks, so that no number or date is split.
pub fn wrapping(width: usize) -> Options<'static> {
    Options::new(width.max(8)).word_splitter(WordSplitter::NoHyphenation)
}

/// `value (origin)`
pub fn fact(fact: &Fact, g: Grouping) -> String {
    let value = fact.value.shown(g);
    if fact.origin.is_empty() || fact.value == Cell::Unknown {
        value
    } else {
        format!("{value} ({})", fact.origin)
    }
}

/// `Ladder: BPCL, 27-Jun-2024`
pub(super) fn heading(title: &str, values: &[Cell], g: Grouping) -> String {
    let values: Vec<String> = values.iter().map(|cell| cell.shown(g)).collect();
    if values.is_empty() { title.to_owned() } else { format!("{title}: {}", values.join(", ")) }
}

/// A table's columns, made to fit.
struct Fitted {
    layout: Layout,
    room: usize,
    /// The last column of text, where there is no room for it beside the others.
    below: Option<Slot>,
    dropped: Vec<String>,
}

impl Fitted {
    fn of(mut layout: Layout, terminal: Option<usize>) -> Self {
        let room = terminal.unwrap_or(USUAL_WIDTH).saturating_sub(INDENT.len());
        let fits = |layout: &Layout| {
            let mut narrowed = layout.clone();
            narrowed.narrow_text(room, LEAST_WRAPPED_TEXT);
            narrowed.width() <= room
        };
        let below = if fits(&layout) { None } else { take_note(&mut layout) };
        let mut dropped = Vec::new();
        while terminal.is_some() && !fits(&layout) {
            let Some(slots) = layout.drop_spare() else { break };
            dropped.extend(slots);
        }
        dropped.sort_by_key(|slot| slot.column);
        if fits(&layout) {
            layout.narrow_text(room, LEAST_WRAPPED_TEXT);
        }
        Self {
            layout,
            room,
            below,
            dropped: dropped.iter().map(|slot| slot.title.to_owned()).collect(),
        }
    }

    fn push_row(&self, row: &[Cell], out: &mut Vec<u8>) {
        let (g, mut text, mut further) = (self.layout.g, Vec::new(), Vec::<String>::new());
        let mut start = INDENT.len();
        out.extend_from_slice(INDENT.as_bytes());
        for (slot, cell) in
            self.layout.slots.iter().filter_map(|slot| Some((slot, row.get(slot.column)?)))
        {
            text.clear();
            cell.push_shown(g, &mut text);
            if width_of(&text) > slot.width {
                let whole = cell.shown(g);
                let mut lines = textwrap::wrap(&whole, wrapping(slot.width)).into_iter();
                text = lines.next().unwrap_or_default().as_bytes().to_vec();
                further.resize(further.len().max(lines.len()), String::new());
                for (line, more) in further.iter_mut().zip(lines) {
                    *line =
                        format!("{line}{}{more}", " ".repeat(start.saturating_sub(line.width())));
                }
            }
            let blanks = slot.width.saturating_sub(width_of(&text));
            let (before, after) = if slot.is_number { (blanks, GAP) } else { (0, blanks + GAP) };
            out.resize(out.len() + before, b' ');
            out.extend_from_slice(&text);
            out.resize(out.len() + after, b' ');
            start += slot.width + GAP;
        }
        while out.pop_if(|last| *last == b' ').is_some() {}
        out.push(b'\n');
        if let Some(cell @ Cell::Text(_)) =
            self.below.as_ref().and_then(|slot| row.get(slot.column))
        {
            let options = wrapping(self.room).initial_indent("      ").subsequent_indent("      ");
            further.push(textwrap::fill(&cell.shown(g), options));
        }
        for line in further {
            out.extend_from_slice(line.as_bytes());
            out.push(b'\n');
        }
    }
}

/// Takes out a long column of text that ends the table, or that only a spare column follows.
fn take_note(layout: &mut Layout) -> Option<Slot> {
    let at = layout.slots.iter().rposition(|slot| slot.rank == 0)?;
    let note = layout.slots.get(at)?;
    (note.is_text && note.width > LONGEST_WORD).then(|| layout.slots.remove(at))
}

struct Text<'a> {
    out: &'a mut dyn Write,
    terminal: Option<usize>,
    g: Grouping,
    progress: &'a Progress,
}

impl Text<'_> {
    /// A sentence after a label. It is wrapped only for a terminal, so that a script can search for it.
    fn line(&mut self, label: &str, text: &str) -> io::Result<()> {
        let (indent, text) = (" ".repeat(label.width()), harmless(text));
        match self.terminal {
            Some(width) => {
                let options = wrapping(width).initial_indent(label).subsequent_indent(&indent);
                writeln!(self.out, "{}", textwrap::fill(&text, options))
            }
            None => writeln!(self.out, "{label}{text}"),
        }
    }

    /// `title` is left out for the table that follows the report's own.
    fn table(&mut self, title: Option<&str>, table: &Table) -> io::Result<()> {
        let g = self.g;
        let fitted = Fitted::of(
            Layout::of_all(table, g, self.progress)?.without_headings(table).without_empty(),
            self.terminal,
        );
        let header = fitted.layout.header();
        table.write_rows(self.out, self.progress, |row, before, out| {
            let headings = table.headings_of(row);
            if before != Some(headings) {
                let above = title
                    .map(|title| format!("{}\n", heading(title, headings, g)))
                    .unwrap_or_default();
                out.extend_from_slice(format!("\n{above}{INDENT}{header}\n").as_bytes());
            }
            fitted.push_row(row, out);
        })?;
        if fitted.dropped.is_empty() {
            return Ok(());
        }
        self.line(
            INDENT,
            &format!("(A wider window also shows {}.)", listed(&fitted.dropped, "and")),
        )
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
        facts.iter().try_for_each(|each| {
            self.line(&format!("{INDENT}{:width$}  ", each.label), &fact(each, self.g))
        })
    }
}

pub(super) fn report(report: &Report, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let mut text = Text { out, terminal: report.terminal_width, g: report.grouping, progress };
    progress.begin(report.for_people().iter().map(|table| 2 * table.len()).sum());
    text.line("", &report.title_for_people())?;
    report.summary.iter().try_for_each(|line| text.line("", line))?;
    report.answer.iter().try_for_each(|answer| text.table(None, answer))?;
    text.remarks(report.warnings())?;
    report.for_people().iter().try_for_each(|table| text.table(Some(table.title), table))?;
    text.remarks(report.notes())?;
    report.facts.iter().try_for_each(|(heading, facts)| text.facts(heading, facts))
}
