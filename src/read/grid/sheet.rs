//! A workbook's sheet as rows.

use std::collections::BTreeMap;

use calamine::{Data, Dimensions};

use super::{CellType, Grid, Record};
use crate::read::fault::Fault;

const MOST_BYTES: usize = 512 << 20;
/// What a row holds for each of its columns, beside the text.
const BYTES_A_CELL: usize = 20;
// The size of Excel's grid.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;
const UNCALCULATED: &str = "#formula";

#[derive(Clone, Copy)]
struct CellAddress {
    row: u32,
    column: usize,
}

#[derive(Default)]
pub struct Sheet {
    rows: BTreeMap<u32, Record>,
    /// About how much memory the rows take.
    bytes: usize,
    /// Some programs write 0 as the result of every formula, for the spreadsheet to work out when it opens. So these
    /// count as uncalculated, unless another formula has a real result.
    formulas_of_zero: Vec<CellAddress>,
    has_calculated_formula: bool,
}

impl Sheet {
    fn set(&mut self, address: CellAddress, text: &str, cell_type: CellType) -> Result<(), Fault> {
        let record = self.rows.entry(address.row).or_default();
        self.bytes += text.len() + BYTES_A_CELL * (address.column.saturating_sub(record.len()) + 1);
        if address.row > MOST_ROWS || address.column > MOST_COLUMNS || self.bytes > MOST_BYTES {
            return Err(Fault::new(
                "the sheet is damaged, or holds more than 512 MiB: save it as CSV",
            ));
        }

        record.line = u64::from(address.row) + 1;
        record.has_line_ending = true;
        record.set(address.column, text, cell_type);
        Ok(())
    }

    pub fn put_value(&mut self, row: u32, column: u32, data: &Data) -> Result<(), Fault> {
        let address = CellAddress { row, column: column as usize };
        match data {
            Data::Empty => Ok(()),
            Data::DateTime(moment) => {
                let day = moment.as_datetime().map(|moment| moment.date().to_string());
                self.set(address, &day.unwrap_or_else(|| moment.to_string()), CellType::Text)
            }
            // A workbook holds numbers as floats; the shortest text that gives the float is what was entered.
            Data::Int(_) | Data::Float(_) => self.set(address, &data.to_string(), CellType::Number),
            Data::Error(error) => {
                let text = format!("#{}", error.to_string().trim_start_matches('#'));
                self.set(address, &text, CellType::Error)
            }
            other => {
                self.set(address, &other.to_string().replace(['\r', '\n'], " "), CellType::Text)
            }
        }
    }

    pub fn put_formula(&mut self, row: u32, column: u32, result: &Data) -> Result<(), Fault> {
        let address = CellAddress { row, column: column as usize };
        match result {
            Data::Empty => return self.set(address, UNCALCULATED, CellType::Uncalculated),
            Data::Float(0.0) => self.formulas_of_zero.push(address),
            _ => self.has_calculated_formula = true,
        }
        self.put_value(row, column, result)
    }

    /// Completes the sheet after its last cell.
    pub fn finish(&mut self, merged: &[Dimensions]) -> Result<(), Fault> {
        if !self.has_calculated_formula {
            for address in std::mem::take(&mut self.formulas_of_zero) {
                self.set(address, UNCALCULATED, CellType::Uncalculated)?;
            }
        }
        merged.iter().try_for_each(|area| self.spread_down(area))
    }

    /// Gives a merged cell's value to each row that it covers. The value stays in its first column: across columns,
    /// a merged cell is a title or a group's heading.
    fn spread_down(&mut self, area: &Dimensions) -> Result<(), Fault> {
        let (top, left) = area.start;
        let (bottom, _) = area.end;
        if bottom <= top {
            return Ok(());
        }

        let Some(first) = self.rows.get(&top) else { return Ok(()) };
        let column = left as usize;
        let text = first.cell(column).to_owned();
        let cell_type = first.cell_type(column);

        let covered: Vec<u32> = self.rows.range(top + 1..=bottom).map(|(&row, _)| row).collect();
        for row in covered {
            self.set(CellAddress { row, column }, &text, cell_type)?;
            self.rows.entry(row).or_default().merged.push(column);
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.rows.values().all(Record::is_blank)
    }
}

impl Grid for Sheet {
    fn next_row(&mut self, record: &mut Record) -> Result<bool, Fault> {
        let Some((_, row)) = self.rows.pop_first() else { return Ok(false) };
        *record = row;
        Ok(true)
    }
}
