//! A page that needs no other file and prints well.

use std::io::{self, Write};

use super::text::{Layout, heading};
use super::{Cell, Report, Table};
use crate::model::Grouping;

const STYLE: &str = include_str!("../../assets/report.css");

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn report(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let (title, g) = (escaped(&report.title), report.grouping);
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en-IN\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>")?;
    report.summary.iter().try_for_each(|line| writeln!(out, "<p class=\"lead\">{}</p>", escaped(line)))?;
    writeln!(out, "<div class=\"facts\">")?;
    for (heading, facts) in &report.facts {
        writeln!(out, "<section>\n<h2>{}</h2>\n<dl>", escaped(heading))?;
        for fact in facts {
            let origin = if fact.value == Cell::Unknown { "" } else { &fact.origin };
            let [label, value, origin] = [&*fact.label, &fact.value.shown(g), origin].map(escaped);
            writeln!(out, "<dt>{label}</dt><dd>{value} <small>{origin}</small></dd>")?;
        }
        writeln!(out, "</dl>\n</section>")?;
    }
    writeln!(out, "</div>")?;
    if !report.findings.is_empty() {
        writeln!(out, "<h2>Findings</h2>\n<ul>")?;
        for remark in &report.findings {
            writeln!(out, "<li class=\"{0}\"><span>{0}</span> {1}</li>", remark.level(), escaped(&remark.text))?;
        }
        writeln!(out, "</ul>")?;
    }
    report.for_people().iter().try_for_each(|each| table(each, g, out))?;
    writeln!(out, "</body>\n</html>")
}

fn table(table: &Table, g: Grouping, out: &mut impl Write) -> io::Result<()> {
    let layout = Layout::of(table, table.rows(), g);
    let line = |tag: &str, texts: &mut dyn Iterator<Item = String>| {
        let class = |column| if layout.is_number(column) { " class=\"n\"" } else { "" };
        let cells = texts
            .enumerate()
            .skip(table.headings)
            .map(|(at, text)| format!("<{tag}{}>{}</{tag}>", class(at), escaped(&text)));
        format!("<tr>{}</tr>", cells.collect::<String>())
    };
    let mut under = None;
    for row in table.rows() {
        let heading = heading(table, &row, g);
        if under.as_ref() != Some(&heading) {
            let header = line("th", &mut table.columns.iter().map(|column| column.title.to_owned()));
            let close = if under.is_some() { "</tbody></table>\n" } else { "" };
            let class = if table.columns.len() > 11 { " class=\"wide\"" } else { "" };
            writeln!(out, "{close}<h2>{}</h2>\n<table{class}><thead>{header}</thead><tbody>", escaped(&heading))?;
            under = Some(heading);
        }
        writeln!(out, "{}", line("td", &mut row.iter().map(|cell| cell.shown(g))))?;
    }
    under.map_or(Ok(()), |_| writeln!(out, "</tbody></table>"))
}
