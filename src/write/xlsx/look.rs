//! How a cell looks in a workbook: its alignment, and the format of its number or date.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use rust_xlsxwriter::{Format, FormatAlign};

use crate::model::Grouping;
use crate::write::{Cell, Table};

/// About so many rows of a long table are looked at to find each column's usual look.
const ROWS_SAMPLED: usize = 500;

/// What decides a cell's format. Unlike a format, it is quick to make and to compare.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Look {
    Text,
    Unknown,
    Date,
    Number {
        /// Spreadsheets group by the reader's locale, so a format must spell each Indian comma out.
        /// This is how many there are, such as 2 in 12,34,567, or 0 where the usual commas will do.
        indian_groups: u32,
        decimals: u32,
    },
}

impl Look {
    /// `None` for an empty cell, which is not written.
    pub fn of(cell: &Cell, grouping: Grouping) -> Option<Self> {
        match cell {
            Cell::Empty => None,
            Cell::Unknown => Some(Self::Unknown),
            Cell::Text(_) => Some(Self::Text),
            Cell::Date(_) => Some(Self::Date),
            Cell::Number(number) | Cell::Change(number) => Some(Self::of_number(*number, grouping)),
        }
    }

    fn of_number(number: Decimal, grouping: Grouping) -> Self {
        let digits = number.mantissa().unsigned_abs().checked_ilog10().map_or(0, |power| power + 1);
        let whole_digits = digits.saturating_sub(number.scale());

        // Below a lakh, Indian and Western commas fall in the same place.
        let needs_indian_commas = grouping == Grouping::Indian && whole_digits > 5;
        let indian_groups = if needs_indian_commas { (whole_digits - 2) / 2 } else { 0 };
        Self::Number { indian_groups, decimals: number.scale() }
    }

    pub fn format(self, grouping: Grouping) -> Format {
        let format = Format::new().set_align(FormatAlign::Top);
        match self {
            Self::Text => to_the_left(format.set_num_format("@").set_text_wrap()),
            Self::Unknown => format.set_align(FormatAlign::Right),
            Self::Date => to_the_left(format.set_num_format("dd-mmm-yyyy")),
            Self::Number { indian_groups, decimals } => {
                let whole = match indian_groups {
                    0 if grouping == Grouping::None => "0".to_owned(),
                    0 => "#,##0".to_owned(),
                    groups => format!("{}##0", "##\\,".repeat(groups as usize)),
                };
                let point = if decimals > 0 { "." } else { "" };
                format.set_num_format(format!("{whole}{point}{}", "0".repeat(decimals as usize)))
            }
        }
    }
}

pub fn to_the_left(format: Format) -> Format {
    format.set_align(FormatAlign::Left).set_indent(1)
}

/// The commonest look in each column of a long table, by a sample of its rows.
pub fn usual_looks(table: &Table, grouping: Grouping) -> Vec<Option<Look>> {
    let mut counts_by_column = vec![BTreeMap::<Look, usize>::new(); table.columns.len()];
    let stride = (table.len() / ROWS_SAMPLED).max(1);
    for index in (0..table.len()).step_by(stride) {
        for (counts, cell) in counts_by_column.iter_mut().zip(&table.row(index)) {
            if let Some(look) = Look::of(cell, grouping) {
                *counts.entry(look).or_default() += 1;
            }
        }
    }

    counts_by_column
        .into_iter()
        .map(|counts| counts.into_iter().max_by_key(|&(_, count)| count).map(|(look, _)| look))
        .collect()
}
