//! A workbook with real numbers and dates, frozen headers and fitted columns.

use std::collections::HashMap;
use std::io::{self, Write};

use chrono::Datelike;
use rust_decimal::Decimal;
use rust_xlsxwriter::{Color, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::text::Layout;
use super::{Cell, Report, Table};
use crate::model::Grouping;

/// A sheet holds 1,048,576 rows; a longer table goes on over further sheets.
const ROWS_A_SHEET: usize = 1_000_000;
const WIDEST: usize = 110;
const LONGEST_TEXT: usize = 32_000;

struct Styles {
    g: Grouping,
    /// For the summary, whose values of every sort share a column.
    left: bool,
    known: HashMap<String, Format>,
}

impl Styles {
    fn of(&mut self, pattern: String) -> &Format {
        let left = self.left;
        self.known.entry(pattern).or_insert_with_key(|pattern| {
            let format = Format::new().set_num_format(pattern).set_align(FormatAlign::Top);
            let format = if pattern == "@" { format.set_text_wrap() } else { format };
            if left || pattern.starts_with(['d', '@']) {
                format.set_align(FormatAlign::Left).set_indent(1)
            } else {
                format
            }
        })
    }

    /// Spreadsheets group by the reader's locale, so Indian commas are placed by the number's size.
    fn number(&mut self, number: Decimal) -> &Format {
        let digits = number.abs().trunc().to_string().len();
        let whole = match self.g {
            Grouping::Indian if digits > 5 => format!("{}##0", "##\\,".repeat((digits - 2) / 2)),
            Grouping::None => "0".to_owned(),
            _ => "#,##0".to_owned(),
        };
        let decimals = "0".repeat(number.scale() as usize);
        self.of(if decimals.is_empty() { whole } else { format!("{whole}.{decimals}") })
    }

    fn put(&mut self, sheet: &mut Worksheet, row: u32, column: u16, cell: &Cell) -> Result<(), XlsxError> {
        match cell {
            Cell::Empty => return Ok(()),
            Cell::Unknown if !self.left => {
                sheet.write_string_with_format(row, column, "unknown", &Format::new().set_align(FormatAlign::Right))
            }
            Cell::Text(_) | Cell::Unknown => {
                let text: String = cell.shown(self.g).chars().take(LONGEST_TEXT).collect();
                sheet.write_string_with_format(row, column, text, self.of("@".to_owned()))
            }
            Cell::Date(date) => {
                let date = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?;
                sheet.write_datetime_with_format(row, column, date, self.of("dd-mmm-yyyy".to_owned()))
            }
            // A workbook holds only floats. The nearest one to our digits shows those digits.
            Cell::Number(number) | Cell::Change(number) => {
                let nearest: f64 = number.to_string().parse().unwrap_or(f64::NAN);
                sheet.write_number_with_format(row, column, nearest, self.number(*number))
            }
        }
        .map(drop)
    }
}

/// Writes a table below `top` lines of heading.
fn sheets(workbook: &mut Workbook, table: &Table, top: &[&String], g: Grouping) -> Result<(), XlsxError> {
    let layout = Layout::of(table, table.rows(), g);
    let mut styles = Styles { g, left: !top.is_empty(), known: HashMap::new() };
    let header =
        Format::new().set_bold().set_background_color(Color::RGB(0xdde6f1)).set_border_bottom(FormatBorder::Thin);
    for (part, start) in (0..table.len().max(1)).step_by(ROWS_A_SHEET).enumerate() {
        let sheet = if table.len() > 10_000 {
            workbook.add_worksheet_with_constant_memory()?
        } else {
            workbook.add_worksheet()
        };
        sheet.set_name(if part == 0 { table.title.to_owned() } else { format!("{} {}", table.title, part + 1) })?;
        for (row, line) in (0..).zip(top) {
            let format = if row == 0 { Format::new().set_bold().set_font_size(14) } else { Format::new() };
            sheet.write_string_with_format(row, 0, *line, &format)?;
        }
        let first = if top.is_empty() { 0 } else { top.len() as u32 + 1 };
        for ((at, column), width) in (0..).zip(&table.columns).zip(layout.widths()) {
            let right = layout.is_number(at.into()) && top.is_empty();
            let (align, indent) = if right { (FormatAlign::Right, 0) } else { (FormatAlign::Left, 1) };
            let format = header.clone().set_align(align).set_indent(indent);
            sheet.write_string_with_format(first, at, column.title, &format)?;
            sheet.set_column_width(at, (width.min(WIDEST) + 4) as u16)?;
        }
        for (row, index) in (first + 1..).zip(start..table.len().min(start + ROWS_A_SHEET)) {
            (0..).zip(&table.row(index)).try_for_each(|(column, cell)| styles.put(sheet, row, column, cell))?;
        }
        sheet
            .set_freeze_panes(first + 1, 0)?
            .set_repeat_rows(first, first)?
            .set_landscape()
            .set_paper_size(9)
            .set_print_fit_to_pages(1, 0);
    }
    Ok(())
}

pub fn report(report: &Report, out: &mut (impl Write + Send)) -> io::Result<()> {
    let mut workbook = Workbook::new();
    let mut build = || {
        let top: Vec<&String> = [&report.title].into_iter().chain(&report.summary).collect();
        sheets(&mut workbook, &report.facts_table(), &top, report.grouping)?;
        let findings = report.findings_table();
        for table in report.all_tables().chain([&findings]) {
            sheets(&mut workbook, table, &[], report.grouping)?;
        }
        workbook.save_to_buffer()
    };
    out.write_all(&build().map_err(io::Error::other)?)
}
