//! A row's cells as checked values. Each error names its column.

pub mod contract;
pub mod furniture;
pub mod names;
mod quantity;

use std::str::FromStr;

use chrono::Datelike;
use rust_decimal::{Decimal, RoundingStrategy};

use super::header::Header;
use super::layouts::DateForm;
use crate::model::text::{harmless, quoted};
use crate::model::{AccountCode, Date, InvalidValue, OptionType, Price, Shares, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::grid::{CellType, Record, is_nothing};
use crate::read::values::codes::option_type;
use crate::read::values::date;
use crate::read::values::number::{self, DecimalMark};

/// The length of `29th September`.
const LONGEST_DAY_AND_MONTH: usize = 14;

/// A record under its header, so that its cells can be asked for by their roles.
pub struct Row<'a> {
    pub record: &'a Record,
    pub header: &'a Header,
}

impl<'a> Row<'a> {
    pub fn new(record: &'a Record, header: &'a Header) -> Self {
        Self { record, header }
    }

    /// A cell as written. Empty if the layout has no such column.
    #[inline]
    pub fn raw(&self, role: Role) -> &'a str {
        self.header.column(role).map_or("", |column| self.record.cell(column))
    }

    /// A cell, unless it is empty or has a mark for no value, such as `-`.
    #[inline]
    pub fn text(&self, role: Role) -> Option<&'a str> {
        self.text_at(self.header.column(role)?)
    }

    #[inline]
    fn text_at(&self, column: usize) -> Option<&'a str> {
        Some(self.record.cell(column)).filter(|cell| !is_nothing(cell))
    }

    /// The decimal mark of a cell. One that a sheet or JSON holds as a number has a point, whatever the table's is.
    fn decimal_mark(&self, column: Option<usize>) -> DecimalMark {
        if column.is_some_and(|column| self.record.is_number(column)) {
            DecimalMark::Point
        } else {
            self.header.decimal_mark
        }
    }

    /// The row as a message names it, such as `line 7`.
    pub fn name(&self) -> String {
        self.header.start.medium.row_name(self.record.line)
    }

    /// A fault in the column of a role.
    pub fn fault(&self, role: Role, message: impl Into<String>) -> Fault {
        let invalid = InvalidValue(message.into());
        match self.header.column(role) {
            Some(column) => self.fault_at(column, invalid),
            None => invalid.into(),
        }
    }

    /// A fault whose message starts with the cell, in quotes, and goes on with `complaint`.
    #[cold]
    pub fn bad_cell(&self, role: Role, complaint: &str) -> Fault {
        self.fault(role, format!("{} {complaint}", quoted(self.raw(role))))
    }

    #[cold]
    fn fault_at(&self, column: usize, invalid: InvalidValue) -> Fault {
        let heading = self.header.heading(column);
        Fault::from(invalid).within(format!("column {} ({heading})", column + 1))
    }

    /// `None` if there is no such column, or its cell has no value.
    #[inline]
    fn parse_at<T>(
        &self,
        column: Option<usize>,
        parse: impl Fn(&str) -> Result<Option<T>, InvalidValue>,
    ) -> Result<Option<T>, Fault> {
        let Some(column) = column else { return Ok(None) };
        let Some(text) = self.text_at(column) else { return Ok(None) };
        parse(text).map_err(|invalid| self.fault_at(column, invalid))
    }

    /// The value of a cell that the row cannot do without.
    pub fn need<T>(&self, role: Role, value: Option<T>) -> Result<T, Fault> {
        value.ok_or_else(|| self.bad_cell(role, "gives no value, and one is needed: fill it in"))
    }

    #[inline]
    pub fn date(&self, role: Role) -> Result<Option<Date>, Fault> {
        self.parse_at(self.header.column(role), |text| {
            self.header.dates_read.get_or_try(text, || date_in(text, self.header)).map(Some)
        })
    }

    /// The expiry. A book may write it without a year, as `29-Dec`, and the year likeliest today then stands in.
    pub fn expiry(&self) -> Result<Option<Date>, Fault> {
        self.date(Role::Expiry).or_else(|fault| {
            let Some((day, month)) = self.day_without_year() else { return Err(fault) };
            let stand_in = names::stand_in_expiry(month).and_then(|expiry| expiry.with_day(day));
            stand_in.map(Some).ok_or(fault)
        })
    }

    /// The day and month of an expiry that is written like `29-Dec`.
    pub fn day_without_year(&self) -> Option<(u32, u32)> {
        let text = self.text(Role::Expiry).filter(|text| text.len() <= LONGEST_DAY_AND_MONTH)?;
        let may_lack_year =
            self.header.layout.holds.is_of_accounts() && self.date(Role::Expiry).is_err();
        if may_lack_year { date::day_and_month(text) } else { None }
    }

    /// A price in rupees. Files write 0 where there is none, and exchanges write -1 for a future's strike.
    #[inline]
    pub fn price(&self, role: Role) -> Result<Option<Price>, Fault> {
        self.price_at(self.header.column(role), role)
    }

    /// The price in a column. `role` says whether it is in paise, and whether it is a strike.
    #[inline]
    pub fn price_at(&self, column: Option<usize>, role: Role) -> Result<Option<Price>, Fault> {
        let Some(column) = column else { return Ok(None) };
        let is_in_paise = self.header.in_paise.contains(&role);

        // Most prices are plainly whole paise, and need no decimal arithmetic.
        let cell = self.record.cell(column);
        let paise = if is_in_paise {
            cell.parse().ok()
        } else if self.header.decimal_mark == DecimalMark::Point {
            number::plain_paise(cell)
        } else {
            None
        };
        if let Some(paise @ 1..) = paise {
            return Ok(Some(Price::from_paise(paise)));
        }

        self.parse_at(Some(column), |text| {
            let value = number::decimal(text, self.decimal_mark(Some(column)))?;
            let is_of_a_future = role == Role::Strike
                && value.is_sign_negative()
                && (!self.header.layout.handmade || value >= -Decimal::ONE);
            if value.is_zero() || is_of_a_future {
                return Ok(None);
            }

            if is_in_paise && role == Role::Strike && !value.is_integer() {
                return Err(InvalidValue(format!(
                    "{} is not whole paise, as this layout's strikes are: use the file as downloaded",
                    quoted(text)
                )));
            }
            Price::new(if is_in_paise { value * Decimal::new(1, 2) } else { value }).map(Some)
        })
    }

    /// The average entry price, rounded to the six decimals that a price holds. `None` where it is zero or less, as
    /// brokers give it for a closed position.
    pub fn average(&self) -> Result<Option<Price>, Fault> {
        let column = self.header.column(Role::Average);
        self.parse_at(column, |text| {
            let mut value = number::decimal(text, self.decimal_mark(column))?;
            if self.header.in_paise.contains(&Role::Average) {
                value /= Decimal::ONE_HUNDRED;
            }
            let rounded = value.round_dp_with_strategy(6, RoundingStrategy::MidpointAwayFromZero);
            Ok(Price::new(rounded).ok())
        })
    }

    pub fn decimal(&self, role: Role) -> Result<Option<Decimal>, Fault> {
        let column = self.header.column(role);
        self.parse_at(column, |text| number::decimal(text, self.decimal_mark(column)).map(Some))
    }

    pub fn integer(&self, role: Role) -> Result<Option<Decimal>, Fault> {
        self.integer_at(self.header.column(role))
    }

    fn integer_at(&self, column: Option<usize>) -> Result<Option<Decimal>, Fault> {
        self.parse_at(column, |text| number::integer(text, self.decimal_mark(column)).map(Some))
    }

    /// A count that is never negative, such as a token or open interest.
    pub fn count<T: TryFrom<Decimal> + FromStr>(&self, role: Role) -> Result<Option<T>, Fault> {
        let Some(text) = self.text(role) else { return Ok(None) };
        if let Ok(count) = text.parse() {
            return Ok(Some(count));
        }

        let whole = self.integer(role)?.filter(Decimal::is_integer);
        match whole.and_then(|value| T::try_from(value).ok()) {
            Some(count) => Ok(Some(count)),
            None => Err(self.bad_cell(role, "is not a count in range: give a whole number")),
        }
    }

    /// A lot or a limit. Exchanges and brokers write 0 where there is none.
    pub fn shares(&self, role: Role) -> Result<Option<Shares>, Fault> {
        self.shares_at(self.header.column(role))
    }

    pub fn shares_at(&self, column: Option<usize>) -> Result<Option<Shares>, Fault> {
        // Lots and limits repeat, and a limit's notation is slow to read.
        self.parse_at(column, |text| {
            self.header.sizes_read.get_or_try(text, || {
                let value = number::integer(text, self.decimal_mark(column))?;
                if value.is_zero() && !self.header.layout.handmade {
                    return Ok(None);
                }
                Shares::new(value).map(Some)
            })
        })
    }

    pub fn symbol(&self) -> Result<Symbol, Fault> {
        Symbol::new(self.raw(Role::Symbol)).map_err(|invalid| self.fault(Role::Symbol, invalid.0))
    }

    /// The code of a client or a member.
    pub fn code(&self, role: Role) -> AccountCode {
        let cell = self.raw(role);
        if cell.is_empty() {
            return None;
        }

        let text = harmless(cell);
        // In `'=A1`, the apostrophe only keeps a spreadsheet from running the code as a formula, and is dropped.
        let formula = text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']));
        Some(formula.unwrap_or(&text).into())
    }

    /// Refuses an error, or a formula without its result, in a column that is used. `#N/A` is what a look-up gives
    /// for no value, and passes where a row can do without one.
    pub fn check_cells(&self) -> Result<(), Fault> {
        if !self.record.may_be_broken() {
            return Ok(());
        }

        for (column, &role) in self.header.roles.iter().enumerate() {
            if matches!(role, Role::Unused | Role::Average) {
                continue;
            }
            let cell = self.record.cell(column);
            let why = match self.record.cell_type(column) {
                CellType::Text | CellType::Number => continue,
                CellType::Error if cell == "#N/A" && self.can_do_without(role) => continue,
                CellType::Error => {
                    format!("the {} is the error {}: mend the cell", role.label(), quoted(cell))
                }
                CellType::Uncalculated => format!(
                    "the {} is a formula that was never calculated: open the workbook in a spreadsheet, and save it again",
                    role.label()
                ),
            };
            return Err(self.fault_at(column, InvalidValue(why)));
        }
        Ok(())
    }

    fn can_do_without(&self, role: Role) -> bool {
        const OPTIONAL: [Role; 9] = [
            Role::Price,
            Role::Lot,
            Role::Freeze,
            Role::Tick,
            Role::Token,
            Role::OpenInterest,
            Role::FaceValue,
            Role::Instrument,
            Role::Exchange,
        ];
        if role == Role::Strike {
            return option_type(self.raw(Role::OptionType)) == Some(OptionType::Future);
        }
        OPTIONAL.contains(&role)
    }
}

/// Reads a cell as a timestamp if the layout has those, or else as a written date.
pub fn date_in(text: &str, header: &Header) -> Result<Date, InvalidValue> {
    date_of_timestamp(text, header).map_or_else(|| date::parse(text), Ok)
}

fn date_of_timestamp(text: &str, header: &Header) -> Option<Date> {
    let mark = header.decimal_mark;
    match header.layout.dates {
        DateForm::NseSeconds => Some(date::moment_of_nse_seconds(timestamp(text, mark)?)?.date()),
        DateForm::UnixSeconds => date::from_unix_millis(timestamp(text, mark)?.checked_mul(1000)?),
        DateForm::UnixMillis => date::from_unix_millis(timestamp(text, mark)?),
        DateForm::Written => None,
    }
}

/// A number of up to eight digits is no timestamp: it may be a date such as `20240627`.
fn timestamp(text: &str, mark: DecimalMark) -> Option<i64> {
    if text.len() <= 8 {
        return None;
    }
    i64::try_from(number::integer(text, mark).ok()?).ok()
}
