//! Which of a book's positions are short. Either every open row has a side, or none has.

use rust_decimal::Decimal;

use crate::model::text::quoted;
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::table::row::Row;
use crate::read::values::codes::Side;

/// Whether the rows so far have had sides.
#[derive(Default)]
pub struct SidesSeen {
    has_sides: bool,
    first_line_without_side: Option<u64>,
}

impl SidesSeen {
    /// The row's shares with the sign of its side.
    pub fn signed(&mut self, row: &Row, shares: Decimal) -> Result<Decimal, Fault> {
        if !row.header.has(Role::Side) || shares.is_zero() {
            return Ok(shares);
        }

        let Some(side) = side_of(row) else { return self.without_side(row, shares) };
        let signed = with_sign(row, side, shares)?;

        if let Some(line) = self.first_line_without_side {
            let earlier = row.header.start.medium.row_name(line);
            let why =
                format!("this row has a side, and {earlier} has none: write buy or sell there");
            return Err(row.fault(Role::Side, why));
        }
        self.has_sides = true;
        Ok(signed)
    }

    fn without_side(&mut self, row: &Row, shares: Decimal) -> Result<Decimal, Fault> {
        // A dash or `N/A` might mean short, so it passes for empty only beside a quantity that is short already.
        let is_empty = row.raw(Role::Side).is_empty()
            || (row.text(Role::Side).is_none() && shares.is_sign_negative());
        if !is_empty {
            return Err(row.unreadable_side());
        }
        if self.has_sides {
            let why = "this row has no side, and others have one: write buy or sell";
            return Err(row.fault(Role::Side, why));
        }

        self.first_line_without_side.get_or_insert(row.record.line);
        Ok(shares)
    }
}

/// Shares with the sign of their side. A purchase of a quantity below zero is a fault.
pub fn with_sign(row: &Row, side: Side, shares: Decimal) -> Result<Decimal, Fault> {
    match side {
        Side::Short => Ok(-shares.abs()),
        Side::Long if shares.is_sign_positive() => Ok(shares),
        Side::Long => {
            let complaint = format!("does not fit a quantity of {shares}: write buy or sell");
            Err(row.bad_cell(Role::Side, &complaint))
        }
    }
}

/// A dash is a side only under a heading such as `+/-`.
fn side_of(row: &Row) -> Option<Side> {
    let column = row.header.column(Role::Side)?;
    let cell = row.record.cell(column);
    let is_minus = cell == "-" && row.header.heading(column).contains("+/-");
    Side::of(cell).or(is_minus.then_some(Side::Short))
}

/// The warning for a row that says "sell" in a column that is not used.
pub fn unused_side_warning(row: &Row) -> Option<String> {
    let mut columns = row.header.may_hide_sides.iter().copied();
    let column = columns.find(|&column| is_word_for_a_sale(row.record.cell(column)))?;
    Some(format!(
        "The column {} is not used, and holds {} on {}. If it is the side, shorts were read as longs.",
        quoted(row.header.heading(column)),
        quoted(row.record.cell(column)),
        row.name()
    ))
}

/// A single letter could be any code.
fn is_word_for_a_sale(cell: &str) -> bool {
    cell.len() > 1 && Side::of(cell) == Some(Side::Short)
}
