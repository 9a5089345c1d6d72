//! A workbook with real numbers and dates, frozen headers and fitted columns.

mod look;
mod sheet;

use std::io::{self, Write};

use rust_xlsxwriter::Workbook;

use self::sheet::SheetWriter;
use super::{Report, Table, TableLayout};
use crate::job::Progress;
use crate::job::parallel::{self, ROWS_A_PIECE};
use crate::model::Grouping;

/// A sheet holds 1,048,576 rows; a longer table goes on over further sheets.
const ROWS_A_SHEET: usize = 1_000_000;
/// A longer sheet is kept on disk while it is made, and packed more lightly.
const MOST_ROWS_IN_MEMORY: usize = 10_000;
/// Progress is counted in steps. Measuring a row is one, putting it into a sheet is this many, and
/// packing it into the file is half of this.
const STEPS_A_ROW: usize = 9;

/// Writes the answer with its warnings, the tables, every finding, and last the inputs and
/// settings. Where there is no answer, the inputs come first in its place.
pub fn report(
    report: &Report,
    out: &mut (dyn Write + Send),
    progress: &Progress,
) -> io::Result<()> {
    let tables = report.all_tables();
    let rows: usize = tables.iter().map(|table| table.len()).sum();
    progress.begin(rows * (1 + STEPS_A_ROW * 3 / 2));

    let mut writer =
        WorkbookWriter { workbook: Workbook::new(), grouping: report.grouping, progress };
    if rows > MOST_ROWS_IN_MEMORY {
        writer.workbook.set_zip_compression_level(1);
    }

    let mut heading = vec![report.title_for_people()];
    heading.extend_from_slice(&report.summary);
    let facts = report.facts_table();

    if let Some(answer) = &report.answer {
        let warnings: Vec<String> =
            report.warnings().map(|warning| format!("Warning: {}", warning.text)).collect();
        writer.add(answer, &heading, &warnings)?;
    } else {
        writer.add(&facts, &heading, &[])?;
    }
    for table in tables {
        writer.add(table, &[], &[])?;
    }
    writer.add(&report.findings_table(), &[], &[])?;
    if report.answer.is_some() {
        writer.add(&facts, &heading, &[])?;
    }

    writer.workbook.save_to_writer(CancellableOutput { out, progress }).map_err(io::Error::other)
}

struct WorkbookWriter<'a> {
    workbook: Workbook,
    grouping: Grouping,
    progress: &'a Progress,
}

impl WorkbookWriter<'_> {
    /// Adds a table on as many sheets as it needs, each with some lines above and warnings below.
    fn add(
        &mut self,
        table: &Table,
        lines_above: &[String],
        warnings: &[String],
    ) -> io::Result<()> {
        let progress = self.progress;
        let layout = TableLayout::of_all(table, self.grouping, progress)?;

        // A table without rows still gets a sheet.
        let first_rows = (0..table.len().max(1)).step_by(ROWS_A_SHEET);
        for (number, first_row) in (1..).zip(first_rows) {
            let name = if number == 1 {
                table.title.to_owned()
            } else {
                format!("{} {number}", table.title)
            };
            let mut sheet =
                SheetWriter::start(&mut self.workbook, &name, table, &layout, lines_above)
                    .map_err(io::Error::other)?;

            let rows = (table.len() - first_row).min(ROWS_A_SHEET);
            fill(&mut sheet, table, first_row, rows, progress)?;
            sheet.write_warnings(warnings, rows, &layout).map_err(io::Error::other)?;
        }
        Ok(())
    }
}

/// Puts so many of a table's rows into a sheet. They are made on every core, and written on this
/// one.
fn fill(
    sheet: &mut SheetWriter,
    table: &Table,
    first_row: usize,
    rows: usize,
    progress: &Progress,
) -> io::Result<()> {
    parallel::in_order(
        rows,
        ROWS_A_PIECE,
        |piece| piece.map(|index| (index, table.row(first_row + index))).collect::<Vec<_>>(),
        |piece| {
            for (index, cells) in &piece {
                sheet.write_row(*index, cells).map_err(io::Error::other)?;
            }
            progress.advance(STEPS_A_ROW * piece.len())?;
            Ok(())
        },
    )
}

/// Stops the packing of a workbook whose export was cancelled.
struct CancellableOutput<'a> {
    out: &'a mut (dyn Write + Send),
    progress: &'a Progress,
}

impl Write for CancellableOutput<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A row packs to about this many bytes.
        const BYTES_A_ROW: usize = 100;
        self.progress.advance(bytes.len() * STEPS_A_ROW / BYTES_A_ROW / 2)?;
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
