//! Workbooks. Each visible sheet is read as a grid, and sheets of one kind are joined.

use std::cell::Cell;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Reader, SheetType, SheetVisible, Xls, Xlsx};

use super::parts::{FilePart, gather};
use super::{book_days, sheets};
use crate::model::text::quoted;
use crate::read::error::ReadFailure;
use crate::read::fault::Fault;
use crate::read::grid::Sheet;
use crate::read::request::ReadRequest;
use crate::read::source::{Source, own_output};
use crate::read::table;

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread will become an error message, so that nothing should report it.
pub fn panic_is_caught() -> bool {
    CATCHING.get()
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "the workbook is damaged or encrypted ({error}): save it again as .xlsx or CSV"
    ))
}

/// The workbook library can panic on a damaged file.
fn caught(
    read: impl FnOnce() -> Result<Vec<Source>, ReadFailure>,
) -> Result<Vec<Source>, ReadFailure> {
    CATCHING.set(true);
    let result = catch_unwind(AssertUnwindSafe(read));
    CATCHING.set(false);
    result.unwrap_or_else(|_| Err(damaged("its structure is broken").into()))
}

pub fn xlsx(name: &str, bytes: &[u8], request: ReadRequest) -> Result<Vec<Source>, ReadFailure> {
    caught(|| {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let listed = workbook.sheets_metadata().to_vec();
        read_sheets(name, &listed, request, |title| {
            let merged = workbook.merge_cells_by_sheet_name(title).map_err(damaged)?;
            let mut cells = workbook.worksheet_cells_reader(title).map_err(damaged)?;

            let mut sheet = Sheet::default();
            while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
                request.progress.advance(0)?;
                let (row, column) = cell.pos;
                match cell.formula {
                    Some(_) => sheet.put_formula(row, column, &cell.value.into())?,
                    None => sheet.put_value(row, column, &cell.value.into())?,
                }
            }
            sheet.finish(&merged)?;
            Ok(sheet)
        })
    })
}

pub fn xls(name: &str, bytes: &[u8], request: ReadRequest) -> Result<Vec<Source>, ReadFailure> {
    caught(|| {
        let mut workbook = Xls::new(Cursor::new(bytes)).map_err(damaged)?;
        let listed = workbook.sheets_metadata().to_vec();
        read_sheets(name, &listed, request, |title| {
            let range = workbook.worksheet_range(title).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();

            let mut sheet = Sheet::default();
            for (row, column, data) in range.used_cells() {
                sheet.put_value(top + row as u32, left + column as u32, data)?;
            }
            sheet.finish(&workbook.merge_cells_by_sheet_name(title).map_err(damaged)?)?;
            Ok(sheet)
        })
    })
}

/// `load` gives the cells of the sheet with a title.
fn read_sheets(
    name: &str,
    listed: &[calamine::Sheet],
    request: ReadRequest,
    mut load: impl FnMut(&str) -> Result<Sheet, Fault>,
) -> Result<Vec<Source>, ReadFailure> {
    let titles: Vec<&str> = listed.iter().map(|about| about.name.as_str()).collect();
    if request.glance && own_output::is_report_workbook(&titles) {
        return Err(own_output::refusal().into());
    }

    let mut parts = Vec::new();
    let mut notes = Vec::new();
    for about in listed {
        if about.typ != SheetType::WorkSheet {
            notes.push(format!("Passed over the sheet {}, a chart or macro.", quoted(&about.name)));
        } else if about.visible != SheetVisible::Visible {
            notes.push(format!("Passed over the hidden sheet {}.", quoted(&about.name)));
        } else {
            let sources = match load(&about.name) {
                Ok(sheet) => sources_in(sheet, name, &about.name, request),
                Err(fault) => Err(fault.into()),
            };
            parts.push(FilePart { name: format!("sheet {}", about.name), sources });
        }
    }

    let if_none = if notes.is_empty() {
        "the workbook is empty"
    } else {
        "its only sheets with content are hidden, or charts"
    };
    let mut sources = sheets::joined(gather(parts, if_none)?)?;
    if let Some(first) = sources.first_mut() {
        first.notes.append(&mut notes);
    }
    Ok(sources)
}

fn sources_in(
    mut sheet: Sheet,
    name: &str,
    title: &str,
    request: ReadRequest,
) -> Result<Vec<Source>, ReadFailure> {
    if sheet.is_empty() {
        return Ok(Vec::new());
    }
    Ok(book_days::split(table::read_sheet(name, title, &mut sheet, request)?))
}
