//! A page that needs no other file and prints well.

use std::io::{self, Write};

use super::layout::{ShownColumn, TableLayout};
use super::text::heading;
use super::{Cell, Fact, Remark, Report, Table};
use crate::job::Progress;
use crate::model::Grouping;
use crate::model::text::harmless;

const STYLE: &str = include_str!("../../assets/report.css");
/// A table of more columns is set in smaller type.
const MOST_COLUMNS_IN_FULL_SIZE: usize = 11;
/// The columns of a longer table are judged by a sample of its rows.
const MOST_ROWS_SURVEYED: usize = 20_000;

fn escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Writes the answer and its warnings first, then the tables, the notes and the inputs.
pub fn report(report: &Report, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let grouping = report.grouping;
    progress.begin(report.tables_for_people().iter().map(Table::len).sum());

    write_top(&report.title_for_people(), out)?;
    for sentence in &report.summary {
        writeln!(out, "<p class=\"lead\">{}</p>", escaped(sentence))?;
    }
    if let Some(answer) = &report.answer {
        write_table(None, answer, grouping, out, progress)?;
    }
    write_remarks("Warnings", report.warnings().collect(), out)?;

    for table in report.tables_for_people() {
        write_table(Some(table.title), table, grouping, out, progress)?;
    }
    write_remarks("Notes", report.notes().collect(), out)?;

    writeln!(out, "<div class=\"facts\">")?;
    for (heading, facts) in &report.facts {
        write_facts(heading, facts, grouping, out)?;
    }
    writeln!(out, "</div>\n</body>\n</html>")
}

/// Writes the page as far as its title.
fn write_top(title: &str, out: &mut dyn Write) -> io::Result<()> {
    let title = escaped(title);
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en-IN\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>")?;
    writeln!(out, "<body>\n<h1>{title}</h1>")
}

fn write_remarks(heading: &str, remarks: Vec<&Remark>, out: &mut dyn Write) -> io::Result<()> {
    if remarks.is_empty() {
        return Ok(());
    }
    writeln!(out, "<h2>{heading}</h2>\n<ul>")?;
    for remark in remarks {
        writeln!(out, "<li class=\"{}\">{}</li>", remark.level(), escaped(&remark.text))?;
    }
    writeln!(out, "</ul>")
}

fn write_facts(
    heading: &str,
    facts: &[Fact],
    grouping: Grouping,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "<section>\n<h2>{}</h2>\n<dl>", escaped(heading))?;
    for fact in facts {
        let label = escaped(&fact.label);
        let value = escaped(&fact.value.shown(grouping));
        let origin = escaped(fact.shown_origin());
        writeln!(out, "<dt>{label}</dt><dd>{value} <small>{origin}</small></dd>")?;
    }
    writeln!(out, "</dl>\n</section>")
}

/// The answer has no `title`, since it follows the report's own.
fn write_table(
    title: Option<&str>,
    table: &Table,
    grouping: Grouping,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let markup = TableMarkup::new(title, layout_of(table, grouping));
    table.write_rows(out, progress, |row, headings_before, out| {
        let headings = table.headings_of(row);
        if headings_before != Some(headings) {
            out.extend_from_slice(markup.start_of_group(headings, headings_before).as_bytes());
        }
        markup.push_row(row, out);
    })?;

    if table.len() > 0 {
        writeln!(out, "</tbody></table>\n</div>")?;
    }
    Ok(())
}

/// Which columns a page shows, and which hold numbers. The browser sets their widths. A long table
/// is only sampled, which cannot prove a column empty, so it keeps them all.
fn layout_of(table: &Table, grouping: Grouping) -> TableLayout {
    if table.len() <= MOST_ROWS_SURVEYED {
        return TableLayout::of(table, table.rows(), grouping)
            .without_headings(table)
            .without_empty();
    }

    let stride = table.len() / MOST_ROWS_SURVEYED + 1;
    let sample = (0..table.len()).step_by(stride).map(|index| table.row(index));
    TableLayout::of(table, sample, grouping).without_headings(table)
}

/// The tags of one table, made once for all its rows.
struct TableMarkup<'a> {
    title: Option<&'a str>,
    layout: TableLayout,
    header_cells: String,
    /// The tag that opens a cell of each column.
    cell_openings: Vec<String>,
}

impl<'a> TableMarkup<'a> {
    fn new(title: Option<&'a str>, layout: TableLayout) -> Self {
        let mut header_cells = String::new();
        let mut cell_openings = Vec::new();
        for shown in &layout.columns {
            let class = class_of(shown);
            header_cells += &format!("<th{class}>{}</th>", shown.title);
            cell_openings.push(format!("<td{class}>"));
        }
        Self { title, layout, header_cells, cell_openings }
    }

    /// Closes the group of rows before, if there was one, and opens the next. A group's first
    /// heading starts a section. Further ones, such as the expiry, head tables that stand side by
    /// side within it.
    fn start_of_group(&self, headings: &[Cell], headings_before: Option<&[Cell]>) -> String {
        let (section, captions) = headings.split_at(headings.len().min(1));
        let mut html = match headings_before {
            None => self.start_of_section(section),
            Some(before) if before.starts_with(section) => "</tbody></table>\n".to_owned(),
            Some(_) => format!("</tbody></table>\n</div>\n{}", self.start_of_section(section)),
        };

        let is_wide = self.layout.columns.len() > MOST_COLUMNS_IN_FULL_SIZE;
        html += if is_wide { "<table class=\"wide\">" } else { "<table>" };
        for caption in captions {
            html +=
                &format!("<caption>{}</caption>", escaped(&caption.shown(self.layout.grouping)));
        }
        html + &format!("<thead><tr>{}</tr></thead><tbody>\n", self.header_cells)
    }

    fn start_of_section(&self, section: &[Cell]) -> String {
        let Some(title) = self.title else { return "<div class=\"beside answer\">\n".to_owned() };
        let heading = escaped(&heading(title, section, self.layout.grouping));
        format!("<h2>{heading}</h2>\n<div class=\"beside\">\n")
    }

    fn push_row(&self, row: &[Cell], out: &mut Vec<u8>) {
        let grouping = self.layout.grouping;
        out.extend_from_slice(b"<tr>");
        for (shown, opening) in self.layout.columns.iter().zip(&self.cell_openings) {
            out.extend_from_slice(opening.as_bytes());
            match row.get(shown.column) {
                Some(cell @ Cell::Text(text)) if text.contains(['&', '<', '>', '"']) => {
                    out.extend_from_slice(escaped(&cell.shown(grouping)).as_bytes());
                }
                Some(cell) => cell.push_shown(grouping, out),
                None => {}
            }
            out.extend_from_slice(b"</td>");
        }
        out.extend_from_slice(b"</tr>\n");
    }
}

/// A column's class attribute. The style sets `n` to the right, and picks out `new`.
fn class_of(shown: &ShownColumn) -> &'static str {
    if shown.stands_out {
        " class=\"n new\""
    } else if shown.has_number {
        " class=\"n\""
    } else {
        ""
    }
}
