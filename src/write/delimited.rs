//! CSV: one header row, ISO dates, ungrouped numbers, and no text that a spreadsheet would run.

use std::io::{self, Write};

use super::table::script_name;
use super::{Cell, Table};
use crate::job::Progress;
use crate::model::text::harmless;

pub fn table(
    delimiter: u8,
    table: &Table,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let names: Vec<String> = table.columns.iter().map(|column| script_name(column.title)).collect();
    writeln!(out, "{}", names.join(&char::from(delimiter).to_string()))?;

    progress.begin(table.len());
    table.write_rows(out, progress, |row, _, out| {
        for cell in row {
            match cell {
                Cell::Empty => {}
                Cell::Text(text) => push_text(text, delimiter, out),
                other => other.push_plain(out),
            }
            out.push(delimiter);
        }
        // The line's end takes the place of the last delimiter.
        out.pop();
        out.push(b'\n');
    })
}

fn push_text(text: &str, delimiter: u8, out: &mut Vec<u8>) {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return out.extend_from_slice(text.as_bytes());
    }

    // Harmless text has no line breaks.
    let text = harmless(text);
    // An apostrophe keeps a spreadsheet from taking the text for a formula.
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let field = if text.contains(['"', char::from(delimiter)]) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    };
    out.extend_from_slice(field.as_bytes());
}
