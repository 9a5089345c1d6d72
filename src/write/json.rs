//! JSON, with numbers written digit for digit and `null` for what is unknown.

use std::io::{self, Write};

use super::table::key;
use super::{Cell, Report, Table};
use crate::job::Progress;
use crate::model::text::harmless;

fn push_value(cell: &Cell, out: &mut Vec<u8>) {
    match cell {
        Cell::Empty | Cell::Unknown => out.extend_from_slice(b"null"),
        // Writing to memory cannot fail.
        Cell::Text(text) => drop(serde_json::to_writer(out, &harmless(text))),
        Cell::Date(_) => {
            out.push(b'"');
            cell.push_plain(out);
            out.push(b'"');
        }
        Cell::Number(_) | Cell::Change(_) => cell.push_plain(out),
    }
}

/// A list of objects, one on each line.
fn table(name: &str, table: &Table, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let keys: Vec<String> =
        table.columns.iter().map(|column| format!("\"{}\": ", key(column.title))).collect();
    write!(out, ",\n  \"{}\": [", key(name))?;
    table.write_rows(out, progress, |row, before, out| {
        out.extend_from_slice(if before.is_some() { b",\n    {" } else { b"\n    {" });
        for (at, (key, cell)) in keys.iter().zip(row).enumerate() {
            if at > 0 {
                out.extend_from_slice(b", ");
            }
            out.extend_from_slice(key.as_bytes());
            push_value(cell, out);
        }
        out.push(b'}');
    })?;
    write!(out, "{}]", if table.len() > 0 { "\n  " } else { "" })
}

pub fn report(report: &Report, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let (title, summary) =
        (serde_json::to_string(&report.title)?, serde_json::to_string(&report.summary)?);
    write!(out, "{{\n  \"title\": {title},\n  \"summary\": {summary}")?;
    write!(out, ",\n  \"doubt\": {}", serde_json::to_string(&report.doubt)?)?;
    let others = report.tables.iter().filter(|other| other.title != report.data.title);
    let tables: Vec<&Table> = [&report.data].into_iter().chain(others).collect();
    progress.begin(tables.iter().map(|each| each.len()).sum());
    report.answer.iter().try_for_each(|answer| table("answer", answer, out, progress))?;
    table("facts", &report.facts_table(), out, progress)?;
    table("findings", &report.findings_table(), out, progress)?;
    tables.into_iter().try_for_each(|each| table(each.title, each, out, progress))?;
    writeln!(out, "\n}}")
}
