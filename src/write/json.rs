//! JSON, with numbers written digit for digit and `null` for what is unknown.

use std::io::{self, Write};

use super::table::script_name;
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

/// Writes a table as one more member of the report: a list of objects, one on each line.
fn write_table(
    name: &str,
    table: &Table,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let keys: Vec<String> =
        table.columns.iter().map(|column| format!("\"{}\": ", script_name(column.title))).collect();

    write!(out, ",\n  \"{}\": [", script_name(name))?;
    table.write_rows(out, progress, |row, headings_before, out| {
        let is_first_row = headings_before.is_none();
        out.extend_from_slice(if is_first_row { b"\n    {" } else { b",\n    {" });
        for (at, (key, cell)) in keys.iter().zip(row).enumerate() {
            if at > 0 {
                out.extend_from_slice(b", ");
            }
            out.extend_from_slice(key.as_bytes());
            push_value(cell, out);
        }
        out.push(b'}');
    })?;
    if table.len() > 0 {
        write!(out, "\n  ")?;
    }
    write!(out, "]")
}

pub fn report(report: &Report, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    write!(out, "{{\n  \"title\": {}", serde_json::to_string(&report.title)?)?;
    write!(out, ",\n  \"summary\": {}", serde_json::to_string(&report.summary)?)?;
    write!(out, ",\n  \"doubt\": {}", serde_json::to_string(&report.doubt)?)?;

    // A table for people that has the title of the one for scripts only repeats it.
    let mut tables = vec![&report.data];
    tables.extend(report.tables.iter().filter(|table| table.title != report.data.title));
    progress.begin(tables.iter().map(|table| table.len()).sum());

    if let Some(answer) = &report.answer {
        write_table("answer", answer, out, progress)?;
    }
    write_table("facts", &report.facts_table(), out, progress)?;
    write_table("findings", &report.findings_table(), out, progress)?;
    for table in tables {
        write_table(table.title, table, out, progress)?;
    }
    writeln!(out, "\n}}")
}
