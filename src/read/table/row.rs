//! A row's cells as checked values. Each error names its column.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::header::Header;
use super::layout::{Dates, Field};
use super::records::Record;
use crate::model::text::quoted;
use crate::model::{Date, Exchange, Invalid, OptionType, Price, Shares, Symbol};
use crate::read::{Fault, date, is_index, number};

pub struct Row<'a> {
    record: &'a Record,
    pub header: &'a Header,
}

fn among(text: &str, choices: &[&str]) -> bool {
    choices.iter().any(|choice| choice.eq_ignore_ascii_case(text))
}

/// A date as written, or as the seconds or milliseconds that its layout counts.
pub fn date_in(text: &str, header: &Header) -> Result<Date, Invalid> {
    let count = || i64::try_from(number::integer(text, header.mark).ok()?).ok().filter(|_| text.len() > 8);
    let counted = match header.layout.dates {
        Dates::NseSeconds => count().and_then(date::moment_of_nse_seconds).map(|moment| moment.date()),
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
    pub fn raw(&self, field: Field) -> &'a str {
        self.header.column(field).map_or("", |column| self.record.cell(column))
    }

    fn value_at(&self, column: usize) -> Option<&'a str> {
        let cell = self.record.cell(column);
        let may_be_nothing = cell.len() <= 4 && !cell.ends_with(|c: char| c.is_ascii_digit());
        Some(cell).filter(|cell| {
            !(may_be_nothing
                && among(cell, &["", "-", "--", "–", "—", "NA", "N/A", "N.A.", "#N/A", "null", "none", "nan", "nil"]))
        })
    }

    /// A cell, unless it is empty or says that it is.
    pub fn text(&self, field: Field) -> Option<&'a str> {
        self.value_at(self.header.column(field)?)
    }

    fn fault_at(&self, column: usize, invalid: Invalid) -> Fault {
        Fault::from(invalid).within(format!("column {} ({})", column + 1, self.header.name(column)))
    }

    pub fn fault(&self, field: Field, message: impl Into<String>) -> Fault {
        let invalid = Invalid(message.into());
        match self.header.column(field) {
            Some(column) => self.fault_at(column, invalid),
            None => invalid.into(),
        }
    }

    fn parse_at<T>(
        &self,
        column: Option<usize>,
        parse: impl Fn(&str) -> Result<Option<T>, Invalid>,
    ) -> Result<Option<T>, Fault> {
        let Some((column, text)) = column.and_then(|column| Some((column, self.value_at(column)?))) else {
            return Ok(None);
        };
        parse(text).map_err(|invalid| self.fault_at(column, invalid))
    }

    pub fn need<T>(&self, field: Field, value: Option<T>) -> Result<T, Fault> {
        value.ok_or_else(|| {
            self.fault(field, format!("{} gives no value, and one is needed: fill it in", quoted(self.raw(field))))
        })
    }

    pub fn date(&self, field: Field) -> Result<Option<Date>, Fault> {
        self.parse_at(self.header.column(field), |text| date_in(text, self.header).map(Some))
    }

    /// Whose contract it is, by the row's own codes or else by its layout.
    pub fn exchange(&self) -> Option<Exchange> {
        let code = self.text(Field::Exchange).or(self.text(Field::Segment)).and_then(|code| code.get(..3));
        match code {
            Some(code) if among(code, &["NSE", "NFO"]) => Some(Exchange::Nse),
            Some(code) if among(code, &["BSE", "BFO"]) => Some(Exchange::Bse),
            _ if matches!(self.raw(Field::Instrument), "SF" | "SO") => Some(Exchange::Bse),
            _ => self.header.layout.exchange,
        }
    }

    /// A price in rupees. Files write 0 where there is none, and exchanges write -1 for a future's strike.
    pub fn price(&self, field: Field) -> Result<Option<Price>, Fault> {
        let layout = self.header.layout;
        self.parse_at(self.header.column(field), |text| {
            let value = number::decimal(text, self.header.mark)?;
            if value.is_zero()
                || (value.is_sign_negative() && field == Field::Strike && (!layout.handmade || value == -Decimal::ONE))
            {
                return Ok(None);
            }
            if layout.in_paise.contains(&field) && field == Field::Strike && !value.is_integer() {
                return Err(Invalid(format!(
                    "{} is not whole paise, as this layout's strikes are: use the file as downloaded",
                    quoted(text)
                )));
            }
            Price::new(if layout.in_paise.contains(&field) { value * Decimal::new(1, 2) } else { value }).map(Some)
        })
    }

    pub fn integer(&self, field: Field) -> Result<Option<Decimal>, Fault> {
        self.parse_at(self.header.column(field), |text| number::integer(text, self.header.mark).map(Some))
    }

    /// A count that is never negative, such as a token or open interest.
    pub fn count<T: TryFrom<Decimal>>(&self, field: Field) -> Result<Option<T>, Fault> {
        let checked = |value: Decimal| T::try_from(value).ok().filter(|_| value.is_integer());
        let bad =
            || self.fault(field, format!("{} is not a count in range: give a whole number", quoted(self.raw(field))));
        self.integer(field)?.map(|value| checked(value).ok_or_else(bad)).transpose()
    }

    pub fn shares_at(&self, column: Option<usize>) -> Result<Option<Shares>, Fault> {
        self.parse_at(column, |text| match number::integer(text, self.header.mark)? {
            value if value.is_zero() && !self.header.layout.handmade => Ok(None),
            value => Shares::new(value).map(Some),
        })
    }

    pub fn shares(&self, field: Field) -> Result<Option<Shares>, Fault> {
        self.shares_at(self.header.column(field))
    }

    pub fn symbol(&self) -> Result<Symbol, Fault> {
        Symbol::new(self.raw(Field::Symbol)).map_err(|invalid| self.fault(Field::Symbol, invalid.0))
    }

    /// Changes the value that a map holds for this row's symbol.
    pub fn update<V: Default>(&self, map: &mut BTreeMap<Symbol, V>, change: impl FnOnce(&mut V)) -> Result<(), Fault> {
        match map.get_mut(self.raw(Field::Symbol)) {
            Some(value) => change(value),
            None => change(map.entry(self.symbol()?).or_default()),
        }
        Ok(())
    }

    /// Why a row is not a stock future or option, if it is not.
    pub fn not_a_stock_contract(&self) -> Option<&'static str> {
        let (instrument, segment, symbol) =
            (self.raw(Field::Instrument), self.raw(Field::Segment), self.raw(Field::Symbol));
        let has = |field| self.header.column(field).is_some();
        let is_stock = among(instrument, &["OPTSTK", "FUTSTK", "STO", "STF", "SO", "SF", "EQUITY"]);
        if self.raw(Field::Deleted) == "Y" {
            Some("deleted")
        } else if has(Field::Segment)
            && !among(segment, &["NFO", "NFO-OPT", "NFO-FUT", "NSE_FO", "BFO", "BFO-OPT", "BFO-FUT", "BSE_FO"])
        {
            Some("of other segments")
        } else if !is_stock
            && (among(instrument, &["OPTIDX", "FUTIDX", "IDO", "IDF", "IO", "IF", "INDEX"]) || is_index(symbol))
        {
            Some("of indices")
        } else if !is_stock && has(Field::Instrument) && !self.header.layout.handmade {
            Some("of other instruments")
        } else {
            symbol.ends_with("NSETEST").then_some("of test symbols")
        }
    }

    /// The expiry, type and strike, which must agree with each other.
    pub fn series(&self) -> Result<(Date, OptionType, Option<Price>), Fault> {
        let (expiry, strike) = (self.need(Field::Expiry, self.date(Field::Expiry)?)?, self.price(Field::Strike)?);
        let says_future = among(self.raw(Field::Instrument), &["FUTSTK", "STF", "SF", "FUT"]);
        let option_type = match self.text(Field::OptionType) {
            Some(code) if among(code, &["CE", "C", "CALL", "CA"]) => OptionType::Call,
            Some(code) if among(code, &["PE", "P", "PUT", "PA"]) => OptionType::Put,
            Some(code) if among(code, &["XX", "FUT", "F", "FF", "FUTURE", "FUTURES", "FUTSTK"]) => OptionType::Future,
            Some(code) => {
                return Err(self
                    .fault(Field::OptionType, format!("{} is not an option type: write CE, PE or FUT", quoted(code))));
            }
            None if says_future => OptionType::Future,
            None => OptionType::Both,
        };
        let written = || quoted(self.raw(Field::Strike));
        match (option_type, strike) {
            (OptionType::Future, Some(_)) => {
                Err(self
                    .fault(Field::Strike, format!("a future has no strike: clear {}, or write CE or PE", written())))
            }
            (OptionType::Future, None) | (_, Some(_)) => Ok((expiry, option_type, strike)),
            (_, None) => Err(self.fault(
                Field::Strike,
                format!("{} is no strike: give one, or write FUT as the option type", written()),
            )),
        }
    }

    pub fn first_filled(&self) -> &'a str {
        self.record.cells().find(|cell| !cell.is_empty()).unwrap_or_default()
    }

    /// What a line is, if it is part of the table's frame and not data.
    pub fn furniture(&self) -> Option<&'static str> {
        let column = self.header.column(Field::Symbol).or(self.header.column(Field::Name))?;
        let (cell, heading) = (self.record.cell(column), self.header.name(column));
        if cell.eq_ignore_ascii_case(heading) {
            return Some("repeating the header");
        }
        let first = self.first_filled();
        // TOTAL is also a symbol, but its rows have dates.
        let is_dated = || [Field::Expiry, Field::ExDate].into_iter().any(|field| self.text(field).is_some());
        if among(first.trim_end_matches(':'), &["total", "totals", "subtotal", "grand total"]) && !is_dated() {
            return Some("of totals");
        }
        let is_comment = first.starts_with("# ") || first.starts_with("```");
        (is_comment && self.record.filled_len() < self.header.named_width()).then_some("of comment")
    }

    /// Whether this could be a sentence under the table.
    pub fn is_remark(&self) -> bool {
        self.record.filled_len() <= 2 && self.first_filled().contains(' ')
    }
}
