//! Workbooks. Each sheet is turned into text and read like any other table, with rows as lines.

use std::cell::Cell as Flag;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Reader, Xls, Xlsx};

use super::unpack::gather;
use super::{Fault, Request, Source, recognise};

const MOST_TEXT: usize = 256 << 20;

thread_local! {
    static CATCHING: Flag<bool> = const { Flag::new(false) };
}

/// Whether a panic on this thread will become an error message, so that nothing should report it.
pub fn panic_is_caught() -> bool {
    CATCHING.get()
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("the workbook is damaged or encrypted ({error}): save it again as .xlsx or CSV"))
}

/// The workbook library can panic on a damaged file.
fn caught(read: impl FnOnce() -> Result<Vec<Source>, Fault>) -> Result<Vec<Source>, Fault> {
    CATCHING.set(true);
    let result = catch_unwind(AssertUnwindSafe(read));
    CATCHING.set(false);
    result.unwrap_or_else(|_| Err(damaged("its structure is broken")))
}

/// A sheet's cells, given in order, as comma-separated lines.
#[derive(Default)]
struct Sheet {
    text: String,
    row: u32,
    column: u32,
}

impl Sheet {
    fn put(&mut self, (row, column): (u32, u32), data: &Data) -> Result<(), Fault> {
        let value = match data {
            Data::Empty => return Ok(()),
            Data::DateTime(moment) => moment.as_datetime().map(|moment| moment.date().to_string()).unwrap_or_default(),
            // A workbook holds numbers as floats; the shortest text that gives the float is what was entered.
            other => other.to_string(),
        };
        if (row, column) < (self.row, self.column) || row > 1 << 20 || column > 1 << 14 || self.text.len() > MOST_TEXT {
            return Err(damaged("its cells are out of order, or more than 256 MiB"));
        }
        if row > self.row {
            self.text.extend((self.row..row).map(|_| '\n'));
            self.column = 0;
        }
        self.text.extend((self.column..column).map(|_| ','));
        (self.row, self.column) = (row, column);
        self.text.push_str(&format!("\"{}\"", value.replace('"', "\"\"").replace(['\r', '\n'], " ")));
        Ok(())
    }

    fn read(mut self, name: &str, request: Request) -> Result<Vec<Source>, Fault> {
        if self.text.is_empty() {
            return Ok(Vec::new());
        }
        self.text.push('\n');
        Ok(vec![recognise::sheet(name, &self.text, request)?])
    }
}

pub(super) fn xlsx(name: &str, bytes: &[u8], request: Request) -> Result<Vec<Source>, Fault> {
    caught(|| {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let sheets = workbook.sheet_names().into_iter().map(|title| {
            let mut read = || {
                let (mut cells, mut sheet) =
                    (workbook.worksheet_cells_reader(&title).map_err(damaged)?, Sheet::default());
                while let Some(cell) = cells.next_cell().map_err(damaged)?.filter(|_| !request.progress.is_cancelled())
                {
                    sheet.put(cell.get_position(), &cell.get_value().clone().into())?;
                }
                sheet.read(name, request)
            };
            let sources = read();
            (format!("sheet {title}"), sources)
        });
        gather(sheets, "the workbook is empty")
    })
}

pub(super) fn xls(name: &str, bytes: &[u8], request: Request) -> Result<Vec<Source>, Fault> {
    caught(|| {
        let sheets = Xls::new(Cursor::new(bytes)).map_err(damaged)?.worksheets().into_iter().map(|(title, range)| {
            let ((top, left), mut sheet) = (range.start().unwrap_or_default(), Sheet::default());
            let filled = range
                .used_cells()
                .try_for_each(|(row, column, data)| sheet.put((top + row as u32, left + column as u32), data));
            (format!("sheet {title}"), filled.and_then(|()| sheet.read(name, request)))
        });
        gather(sheets, "the workbook is empty")
    })
}
