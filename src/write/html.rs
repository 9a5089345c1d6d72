//! A page that needs no other file and prints well.

use std::io::{self, Write};

use super::layout::{Layout, Slot};
use super::text::heading;
use super::{Cell, Fact, Remark, Report, Table};
use crate::job::Progress;
use crate::model::Grouping;

const STYLE: &str = include_str!("../../assets/report.css");
/// A table of more columns is set in smaller type.
const MOST_COLUMNS_IN_FULL_SIZE: usize = 11;
const MOST_ROWS_SURVEYED: usize = 20_000;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn report(report: &Report, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let (title, g) = (escaped(&report.title_for_people()), report.grouping);
    progress.begin(report.for_people().iter().map(Table::len).sum());
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en-IN\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(
        out,
        "<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>"
    )?;
    report
        .summary
        .iter()
        .try_for_each(|line| writeln!(out, "<p class=\"lead\">{}</p>", escaped(line)))?;
    report.answer.iter().try_for_each(|answer| table(None, answer, g, out, progress))?;
    remarks("Warnings", report.warnings().collect(), out)?;
    report
        .for_people()
        .iter()
        .try_for_each(|each| table(Some(each.title), each, g, out, progress))?;
    remarks("Notes", report.notes().collect(), out)?;
    writeln!(out, "<div class=\"facts\">")?;
    report.facts.iter().try_for_each(|(heading, all)| facts(heading, all, g, out))?;
    writeln!(out, "</div>\n</body>\n</html>")
}

fn remarks(heading: &str, remarks: Vec<&Remark>, out: &mut dyn Write) -> io::Result<()> {
    if remarks.is_empty() {
        return Ok(());
    }
    writeln!(out, "<h2>{heading}</h2>\n<ul>")?;
    for remark in remarks {
        writeln!(out, "<li class=\"{}\">{}</li>", remark.level(), escaped(&remark.text))?;
    }
    writeln!(out, "</ul>")
}

fn facts(heading: &str, facts: &[Fact], g: Grouping, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<section>\n<h2>{}</h2>\n<dl>", escaped(heading))?;
    for fact in facts {
        let origin = if fact.value == Cell::Unknown { "" } else { &fact.origin };
        let [label, value, origin] = [&*fact.label, &fact.value.shown(g), origin].map(escaped);
        writeln!(out, "<dt>{label}</dt><dd>{value} <small>{origin}</small></dd>")?;
    }
    writeln!(out, "</dl>\n</section>")
}

/// The first heading of a table's rows starts a section. Further ones, such as the expiry, head tables that stand
/// side by side within it.
fn table(
    title: Option<&str>,
    table: &Table,
    g: Grouping,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    // The browser sets the widths. To spare a long table a second pass, its columns stay even if they are empty.
    let layout = if table.len() > MOST_ROWS_SURVEYED {
        let sample = (0..table.len())
            .step_by(table.len() / MOST_ROWS_SURVEYED + 1)
            .map(|index| table.row(index));
        Layout::of(table, sample, g).without_headings(table)
    } else {
        Layout::of(table, table.rows(), g).without_headings(table).without_empty()
    };
    let class = |slot: &Slot| match (slot.stands_out, slot.is_number) {
        (true, _) => " class=\"n new\"",
        (false, true) => " class=\"n\"",
        (false, false) => "",
    };
    let header: String =
        layout.slots.iter().map(|slot| format!("<th{}>{}</th>", class(slot), slot.title)).collect();
    let openings: Vec<String> =
        layout.slots.iter().map(|slot| format!("<td{}>", class(slot))).collect();
    let size = if layout.slots.len() > MOST_COLUMNS_IN_FULL_SIZE { " class=\"wide\"" } else { "" };
    let start = |headings: &[Cell], before: Option<&[Cell]>| {
        let (section, caption) = headings.split_at(headings.len().min(1));
        let mut start = before.map_or("", |_| "</tbody></table>\n").to_owned();
        if before.is_none_or(|before| !before.starts_with(section)) {
            start += before.map_or("", |_| "</div>\n");
            start.extend(
                title.map(|title| format!("<h2>{}</h2>\n", escaped(&heading(title, section, g)))),
            );
            start += if title.is_some() {
                "<div class=\"beside\">\n"
            } else {
                "<div class=\"beside answer\">\n"
            };
        }
        let caption: String = caption
            .iter()
            .map(|cell| format!("<caption>{}</caption>", escaped(&cell.shown(g))))
            .collect();
        format!("{start}<table{size}>{caption}<thead><tr>{header}</tr></thead><tbody>\n")
    };
    table.write_rows(out, progress, |row, before, out| {
        let headings = table.headings_of(row);
        if before != Some(headings) {
            out.extend_from_slice(start(headings, before).as_bytes());
        }
        out.extend_from_slice(b"<tr>");
        for (slot, opening) in layout.slots.iter().zip(&openings) {
            out.extend_from_slice(opening.as_bytes());
            match row.get(slot.column) {
                Some(cell @ Cell::Text(text)) if text.contains(['&', '<', '>', '"']) => {
                    out.extend_from_slice(escaped(&cell.shown(g)).as_bytes());
                }
                Some(cell) => cell.push_shown(g, out),
                None => {}
            }
            out.extend_from_slice(b"</td>");
        }
        out.extend_from_slice(b"</tr>\n");
    })?;
    if table.len() > 0 { writeln!(out, "</tbody></table>\n</div>") } else { Ok(()) }
}
