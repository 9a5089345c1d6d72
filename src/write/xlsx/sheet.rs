//! One sheet of a workbook: the lines above a table, its header, its cells and the warnings below.

use std::collections::HashMap;

use chrono::Datelike;
use rust_decimal::Decimal;
use rust_xlsxwriter::{
    Color, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

use super::MOST_ROWS_IN_MEMORY;
use super::look::{Look, to_the_left, usual_looks};
use crate::model::text::harmless;
use crate::model::{Date, Grouping};
use crate::write::{Cell, Table, TableLayout};

const WIDEST_COLUMN: usize = 110;
/// A cell holds little more text than this, so longer text is cut.
const LONGEST_TEXT: usize = 32_000;
const PAPER_A4: u8 = 9;
const POINTS_A_LINE: u32 = 15;
const HEADER_BACKGROUND: Color = Color::RGB(0xdde6f1);
const WARNING_TEXT: Color = Color::RGB(0x9a3412);

/// One sheet being filled with a table.
pub struct SheetWriter<'a> {
    sheet: &'a mut Worksheet,
    grouping: Grouping,
    header_row: u32,
    /// In a long table, the look that is set on each whole column. A cell of that look is written
    /// without a format, which is quicker.
    usual: Vec<Option<Look>>,
    /// Whether each column has both numbers and text, and so stands to the left.
    mixed: Vec<bool>,
    /// The formats made so far, by look and by whether the column is mixed.
    formats: HashMap<(Look, bool), Format>,
}

impl<'a> SheetWriter<'a> {
    /// Adds a sheet, and writes the lines above its table and the table's header.
    pub fn start(
        workbook: &'a mut Workbook,
        name: &str,
        table: &Table,
        layout: &TableLayout,
        lines_above: &[String],
    ) -> Result<Self, XlsxError> {
        let grouping = layout.grouping;
        let (sheet, usual) = if table.len() > MOST_ROWS_IN_MEMORY {
            (workbook.add_worksheet_with_constant_memory()?, usual_looks(table, grouping))
        } else {
            (workbook.add_worksheet(), Vec::new())
        };

        // An empty row parts the table from any lines above it.
        let header_row = if lines_above.is_empty() { 0 } else { lines_above.len() as u32 + 1 };
        sheet.set_name(name)?;
        sheet.set_freeze_panes(header_row + 1, 0)?.set_repeat_rows(header_row, header_row)?;
        sheet.set_landscape().set_paper_size(PAPER_A4).set_print_fit_to_pages(1, 0);
        for (column, look) in (0..).zip(&usual) {
            if let Some(look) = look {
                sheet.set_column_format(column, &look.format(grouping))?;
            }
        }

        let mixed = layout.columns.iter().map(|shown| shown.has_number && shown.has_text).collect();
        let mut writer =
            Self { sheet, grouping, header_row, usual, mixed, formats: HashMap::new() };
        writer.write_lines_above(lines_above)?;
        writer.write_header(layout)?;
        Ok(writer)
    }

    /// The first line is the title.
    fn write_lines_above(&mut self, lines: &[String]) -> Result<(), XlsxError> {
        for (row, line) in (0..).zip(lines) {
            let format =
                if row == 0 { Format::new().set_bold().set_font_size(14) } else { Format::new() };
            self.sheet.write_string_with_format(row, 0, line, &format)?;
        }
        Ok(())
    }

    /// Writes the columns' titles, each aligned like its cells, and sets the columns' widths.
    fn write_header(&mut self, layout: &TableLayout) -> Result<(), XlsxError> {
        let header = Format::new()
            .set_bold()
            .set_background_color(HEADER_BACKGROUND)
            .set_border_bottom(FormatBorder::Thin);

        for (column, shown) in (0..).zip(&layout.columns) {
            let format = if shown.has_number && !shown.has_text {
                header.clone().set_align(FormatAlign::Right)
            } else {
                to_the_left(header.clone())
            };
            self.sheet.write_string_with_format(self.header_row, column, shown.title, &format)?;
            self.sheet.set_column_width(column, (shown.width.min(WIDEST_COLUMN) + 4) as u16)?;
        }
        Ok(())
    }

    /// Writes the row of this index among the sheet's rows of the table.
    pub fn write_row(&mut self, index: usize, cells: &[Cell]) -> Result<(), XlsxError> {
        let row = self.header_row + 1 + index as u32;
        for (column, cell) in (0..).zip(cells) {
            self.write_cell(row, column, cell)?;
        }
        Ok(())
    }

    fn write_cell(&mut self, row: u32, column: u16, cell: &Cell) -> Result<(), XlsxError> {
        let grouping = self.grouping;
        let Some(look) = Look::of(cell, grouping) else { return Ok(()) };

        let is_mixed = self.mixed.get(usize::from(column)) == Some(&true);
        let format = if self.usual.get(usize::from(column)) == Some(&Some(look)) {
            None
        } else {
            Some(&*self.formats.entry((look, is_mixed)).or_insert_with(|| {
                let format = look.format(grouping);
                if is_mixed { to_the_left(format) } else { format }
            }))
        };

        match cell {
            Cell::Date(date) => {
                write_number(self.sheet, row, column, serial_number(*date)?, format)
            }
            Cell::Number(number) | Cell::Change(number) => {
                write_number(self.sheet, row, column, nearest_float(*number), format)
            }
            Cell::Text(_) | Cell::Unknown | Cell::Empty => {
                write_text(self.sheet, row, column, cell.shown(grouping), format)
            }
        }
    }

    /// Writes each warning across the width of a table of so many rows, after an empty row.
    pub fn write_warnings(
        &mut self,
        warnings: &[String],
        rows: usize,
        layout: &TableLayout,
    ) -> Result<(), XlsxError> {
        let format =
            Format::new().set_font_color(WARNING_TEXT).set_text_wrap().set_align(FormatAlign::Top);
        let last_column = layout.columns.len() as u16 - 1;
        let first_row = self.header_row + rows as u32 + 2;

        for (row, warning) in (first_row..).zip(warnings) {
            // A merged cell does not grow with its text, so its lines are estimated.
            let lines = warning.chars().count() / layout.width().max(40) + 1;
            self.sheet.merge_range(row, 0, row, last_column, &harmless(warning), &format)?;
            self.sheet.set_row_height(row, POINTS_A_LINE * lines as u32)?;
        }
        Ok(())
    }
}

/// Without a format, the cell takes its column's.
fn write_number(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    number: f64,
    format: Option<&Format>,
) -> Result<(), XlsxError> {
    match format {
        Some(format) => sheet.write_number_with_format(row, column, number, format)?,
        None => sheet.write_number(row, column, number)?,
    };
    Ok(())
}

/// Text is written as a string, so that no spreadsheet takes it for a formula.
fn write_text(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    mut text: String,
    format: Option<&Format>,
) -> Result<(), XlsxError> {
    text.truncate(text.floor_char_boundary(LONGEST_TEXT));
    match format {
        Some(format) => sheet.write_string_with_format(row, column, text, format)?,
        None => sheet.write_string(row, column, text)?,
    };
    Ok(())
}

/// A date as the number of days that a workbook holds it as.
fn serial_number(date: Date) -> Result<f64, XlsxError> {
    Ok(ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?
        .to_excel())
}

/// A workbook holds only floats. The nearest one to our digits shows those digits.
fn nearest_float(number: Decimal) -> f64 {
    const EXACT_IN_A_FLOAT: u128 = 1 << 53;
    match 10_u64.checked_pow(number.scale()) {
        // One division of two exact numbers gives the nearest float.
        Some(power) if number.mantissa().unsigned_abs().max(power.into()) < EXACT_IN_A_FLOAT => {
            number.mantissa() as f64 / power as f64
        }
        _ => number.to_string().parse().unwrap_or(f64::NAN),
    }
}
