//! Tables as aligned text. The workstation lays out its tables with the same code.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Cell, Fact, Report, Table};
use crate::model::Grouping;

const GAP: usize = 2;
/// Text may be cut to this width to make room. A number is never cut.
const LEAST_TEXT: usize = 12;

struct Slot {
    column: usize,
    title: &'static str,
    rank: u8,
    width: usize,
    is_number: bool,
    may_cut: bool,
}

/// Which columns are shown, and how wide.
pub struct Layout {
    slots: Vec<Slot>,
    g: Grouping,
}

impl Layout {
    /// Wide enough for these rows.
    pub fn of(table: &Table, rows: impl Iterator<Item = impl AsRef<[Cell]>>, g: Grouping) -> Self {
        let slot = |(column, about): (usize, &super::table::Column)| Slot {
            column,
            title: about.title,
            rank: about.rank,
            width: about.title.width(),
            is_number: false,
            may_cut: true,
        };
        let mut slots: Vec<Slot> = table.columns.iter().enumerate().map(slot).collect();
        for row in rows {
            for (slot, cell) in slots.iter_mut().zip(row.as_ref()) {
                slot.width = slot.width.max(cell.shown(g).width());
                slot.is_number |= cell.is_number();
                slot.may_cut &= matches!(cell, Cell::Text(_) | Cell::Empty);
            }
        }
        Self { slots, g }
    }

    pub fn widths(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().map(|slot| slot.width)
    }

    pub fn is_number(&self, column: usize) -> bool {
        self.slots.iter().any(|slot| slot.column == column && slot.is_number)
    }

    fn width(&self) -> usize {
        self.widths().map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
    }

    /// Drops columns by rank, then shortens text, then drops columns from the right, until the rest fit.
    pub fn within(mut self, room: usize) -> Self {
        while self.width() > room && !self.slots.is_empty() {
            let over = self.width() - room;
            let spare = self
                .slots
                .iter()
                .enumerate()
                .filter(|(_, slot)| slot.rank > 0)
                .max_by_key(|(_, slot)| slot.rank)
                .map(|s| s.0);
            let widest = self
                .slots
                .iter_mut()
                .filter(|slot| slot.may_cut && slot.width > LEAST_TEXT)
                .max_by_key(|slot| slot.width);
            match (spare, widest) {
                (Some(at), _) => drop(self.slots.remove(at)),
                (None, Some(slot)) => slot.width = slot.width.saturating_sub(over).max(LEAST_TEXT),
                (None, None) => drop(self.slots.pop()),
            }
        }
        self
    }

    /// Gives the columns some of the room that is left over.
    pub fn spread(mut self, room: usize) -> Self {
        let each = room.saturating_sub(self.width()).checked_div(self.slots.len()).unwrap_or(0).min(3);
        self.slots.iter_mut().for_each(|slot| slot.width += each);
        self
    }

    fn line(&self, text: impl Fn(&Slot) -> String) -> String {
        let mut line = String::new();
        for slot in &self.slots {
            let text = cut(text(slot), slot.width);
            let blanks = " ".repeat(slot.width.saturating_sub(text.width()));
            line.extend(if slot.is_number { [&*blanks, &text, "  "] } else { [&*text, &blanks, "  "] });
        }
        line.truncate(line.trim_end().len());
        line
    }

    pub fn header(&self) -> String {
        self.line(|slot| slot.title.to_owned())
    }

    pub fn row(&self, cells: &[Cell]) -> String {
        self.line(|slot| cells.get(slot.column).map(|cell| cell.shown(self.g)).unwrap_or_default())
    }
}

/// Text shortened to a width, between words where it can be, so that no number is left half shown.
pub fn cut(text: String, width: usize) -> String {
    if text.width() <= width {
        return text;
    }
    let start =
        textwrap::wrap(&text, width.saturating_sub(1).max(1)).first().map(ToString::to_string).unwrap_or_default();
    format!("{start}…")
}

/// `value (origin)`
pub fn fact(fact: &Fact, g: Grouping) -> String {
    let value = fact.value.shown(g);
    if fact.origin.is_empty() || fact.value == Cell::Unknown { value } else { format!("{value} ({})", fact.origin) }
}

/// The heading that a row falls under.
pub(super) fn heading(table: &Table, row: &[Cell], g: Grouping) -> String {
    let values: Vec<String> = row.iter().take(table.headings).map(|cell| cell.shown(g)).collect();
    if values.is_empty() { table.title.to_owned() } else { format!("{}: {}", table.title, values.join(", ")) }
}

pub(super) fn report(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let g = report.grouping;
    writeln!(out, "{}", report.title)?;
    report.summary.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    for (heading, facts) in &report.facts {
        writeln!(out, "\n{heading}")?;
        let width = facts.iter().map(|fact| fact.label.width()).max().unwrap_or(0);
        facts.iter().try_for_each(|each| writeln!(out, "  {:width$}  {}", each.label, fact(each, g)))?;
    }
    for table in report.for_people() {
        let mut layout = Layout::of(table, table.rows(), g);
        layout.slots.retain(|slot| slot.column >= table.headings);
        let mut under = String::new();
        for row in table.rows() {
            let heading = heading(table, &row, g);
            if heading != under {
                writeln!(out, "\n{heading}\n  {}", layout.header())?;
                under = heading;
            }
            writeln!(out, "  {}", layout.row(&row))?;
        }
    }
    if !report.findings.is_empty() {
        writeln!(out, "\nFindings")?;
    }
    report.findings.iter().try_for_each(|remark| writeln!(out, "  {}: {}", remark.level(), remark.text))
}
