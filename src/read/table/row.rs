//! A row's cells as checked values. Each error names its column.

use chrono::Datelike;
use std::str::FromStr;

use rust_decimal::{Decimal, RoundingStrategy};

use super::header::Header;
use super::layout::Dates;
use super::names;
use crate::model::text::quoted;
use crate::model::{Date, Invalid, OptionType, Price, Shares, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::grid::{CellType, Record, is_nothing};
use crate::read::values::codes::option_type;
use crate::read::values::date;
use crate::read::values::number::{self, Mark};

pub struct Row<'a> {
    pub record: &'a Record,
    pub header: &'a Header,
}

/// A date as written, or as the seconds or milliseconds that its layout counts.
pub fn date_in(text: &str, header: &Header) -> Result<Date, Invalid> {
    let count =
        || i64::try_from(number::integer(text, header.mark).ok()?).ok().filter(|_| text.len() > 8);
    let counted = match header.layout.dates {
        Dates::NseSeconds => {
            count().and_then(date::moment_of_nse_seconds).map(|moment| moment.date())
        }
        Dates::UnixSeconds => {
            count().and_then(|seconds| date::from_unix_millis(seconds.checked_mul(1000)?))
        }
        Dates::UnixMillis => count().and_then(date::from_unix_millis),
        Dates::Written => None,
    };
    counted.map_or_else(|| date::parse(text), Ok)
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

    #[inline]
    fn value_at(&self, column: usize) -> Option<&'a str> {
        Some(self.record.cell(column)).filter(|cell| !is_nothing(cell))
    }

    fn mark(&self, column: Option<usize>) -> Mark {
        if column.is_some_and(|column| self.record.is_number(column)) {
            Mark::Point
        } else {
            self.header.mark
        }
    }

    /// A cell, unless it is empty or says that it is.
    #[inline]
    pub fn text(&self, role: Role) -> Option<&'a str> {
        self.value_at(self.header.column(role)?)
    }

    #[cold]
    fn fault_at(&self, column: usize, invalid: Invalid) -> Fault {
        Fault::from(invalid).within(format!("column {} ({})", column + 1, self.header.name(column)))
    }

    pub fn fault(&self, role: Role, message: impl Into<String>) -> Fault {
        let invalid = Invalid(message.into());
        match self.header.column(role) {
            Some(column) => self.fault_at(column, invalid),
            None => invalid.into(),
        }
    }

    #[inline]
    fn parse_at<T>(
        &self,
        column: Option<usize>,
        parse: impl Fn(&str) -> Result<Option<T>, Invalid>,
    ) -> Result<Option<T>, Fault> {
        let Some((column, text)) = column.and_then(|column| Some((column, self.value_at(column)?)))
        else {
            return Ok(None);
        };
        parse(text).map_err(|invalid| self.fault_at(column, invalid))
    }

    pub fn need<T>(&self, role: Role, value: Option<T>) -> Result<T, Fault> {
        value.ok_or_else(|| {
            self.fault(
                role,
                format!("{} gives no value, and one is needed: fill it in", quoted(self.raw(role))),
            )
        })
    }

    #[inline]
    pub fn date(&self, role: Role) -> Result<Option<Date>, Fault> {
        self.parse_at(self.header.column(role), |text| {
            self.header.dates.get_or_try(text, || date_in(text, self.header)).map(Some)
        })
    }

    /// A book's expiry may lack its year, which is then a stand-in.
    pub fn expiry(&self) -> Result<Option<Date>, Fault> {
        self.date(Role::Expiry).or_else(|fault| {
            let stand_in = self
                .day_without_year()
                .and_then(|(day, month)| names::stand_in_expiry(month)?.with_day(day));
            stand_in.map(Some).ok_or(fault)
        })
    }

    /// The day and month of an expiry that is written like `29-Dec`.
    pub fn day_without_year(&self) -> Option<(u32, u32)> {
        let text = self.text(Role::Expiry).filter(|text| text.len() <= 14)?;
        let is_in_doubt =
            self.header.layout.holds.is_of_accounts() && self.date(Role::Expiry).is_err();
        if is_in_doubt { date::day_and_month(text) } else { None }
    }

    /// A price in rupees. Files write 0 where there is none, and exchanges write -1 for a future's strike.
    #[inline]
    pub fn price(&self, role: Role) -> Result<Option<Price>, Fault> {
        self.price_at(self.header.column(role), role)
    }

    #[inline]
    pub fn price_at(&self, column: Option<usize>, role: Role) -> Result<Option<Price>, Fault> {
        let Some(column) = column else { return Ok(None) };
        let is_in_paise = self.header.in_paise.contains(&role);
        // Whole paise are most of a contract master's figures, and need no decimal arithmetic.
        if is_in_paise && let Ok(paise @ 1..) = self.record.cell(column).parse::<u32>() {
            return Ok(Some(Price::paise(paise)));
        }

        self.parse_at(Some(column), |text| {
            let value = number::decimal(text, self.mark(Some(column)))?;
            let is_of_a_future = role == Role::Strike
                && value.is_sign_negative()
                && (!self.header.layout.handmade || value >= -Decimal::ONE);
            if value.is_zero() || is_of_a_future {
                return Ok(None);
            }
            if is_in_paise && role == Role::Strike && !value.is_integer() {
                return Err(Invalid(format!(
                    "{} is not whole paise, as this layout's strikes are: use the file as downloaded",
                    quoted(text)
                )));
            }
            Price::new(if is_in_paise { value * Decimal::new(1, 2) } else { value }).map(Some)
        })
    }

    /// An entry price. Brokers work it out to many decimals, and to zero or less for a closed position.
    pub fn average(&self) -> Result<Option<Price>, Fault> {
        let column = self.header.column(Role::Average);
        self.parse_at(column, |text| {
            let mut value = number::decimal(text, self.mark(column))?;
            if self.header.in_paise.contains(&Role::Average) {
                value /= Decimal::ONE_HUNDRED;
            }
            Ok(Price::new(value.round_dp_with_strategy(6, RoundingStrategy::MidpointAwayFromZero))
                .ok())
        })
    }

    pub fn decimal(&self, role: Role) -> Result<Option<Decimal>, Fault> {
        let column = self.header.column(role);
        self.parse_at(column, |text| number::decimal(text, self.mark(column)).map(Some))
    }

    pub fn integer(&self, role: Role) -> Result<Option<Decimal>, Fault> {
        self.integer_at(self.header.column(role))
    }

    pub fn integer_at(&self, column: Option<usize>) -> Result<Option<Decimal>, Fault> {
        self.parse_at(column, |text| number::integer(text, self.mark(column)).map(Some))
    }

    /// A count that is never negative, such as a token or open interest.
    pub fn count<T: TryFrom<Decimal> + FromStr>(&self, role: Role) -> Result<Option<T>, Fault> {
        let Some(text) = self.text(role) else { return Ok(None) };
        if let Ok(count) = text.parse() {
            return Ok(Some(count));
        }

        let whole = self.integer(role)?.filter(Decimal::is_integer);
        let count = whole.and_then(|value| T::try_from(value).ok()).ok_or_else(|| {
            self.fault(
                role,
                format!("{} is not a count in range: give a whole number", quoted(text)),
            )
        });
        count.map(Some)
    }

    pub fn shares_at(&self, column: Option<usize>) -> Result<Option<Shares>, Fault> {
        // Lots and limits repeat, and a limit's notation is slow to read.
        self.parse_at(column, |text| {
            self.header.sizes.get_or_try(text, || match number::integer(text, self.mark(column))? {
                value if value.is_zero() && !self.header.layout.handmade => Ok(None),
                value => Shares::new(value).map(Some),
            })
        })
    }

    pub fn shares(&self, role: Role) -> Result<Option<Shares>, Fault> {
        self.shares_at(self.header.column(role))
    }

    pub fn symbol(&self) -> Result<Symbol, Fault> {
        Symbol::new(self.raw(Role::Symbol)).map_err(|invalid| self.fault(Role::Symbol, invalid.0))
    }

    /// Refuses an error, or a formula without its result, in a column that is used. `#N/A` is what a look-up gives
    /// for no value, and passes where a row can do without one.
    pub fn check_cells(&self) -> Result<(), Fault> {
        const MAY_BE_UNKNOWN: [Role; 9] = [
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
        if !self.record.may_be_broken() {
            return Ok(());
        }
        for (column, &role) in self.header.roles.iter().enumerate() {
            let cell = self.record.cell(column);
            let is_of_a_future =
                || option_type(self.raw(Role::OptionType)) == Some(OptionType::Future);
            let may_be_unknown =
                MAY_BE_UNKNOWN.contains(&role) || (role == Role::Strike && is_of_a_future());
            let why = match self.record.cell_type(column) {
                _ if matches!(role, Role::Unused | Role::Average) => continue,
                CellType::Error if cell == "#N/A" && may_be_unknown => continue,
                CellType::Text | CellType::Number => continue,
                CellType::Error => {
                    format!("the {} is the error {}: mend the cell", role.label(), quoted(cell))
                }
                CellType::Uncalculated => format!(
                    "the {} is a formula that was never calculated: open the workbook in a spreadsheet, and save it again",
                    role.label()
                ),
            };
            return Err(self.fault_at(column, Invalid(why)));
        }
        Ok(())
    }
}
