//! Rows of the small files that fill what a contract list lacks: lots, limits, strike schemes, closes and margin rates.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::{Row, Sink, Taken, Tally};
use crate::model::{Date, MarginInputs, Price, Scheme, Shares, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::Content;

/// Keeps a symbol's value. A second row may repeat it, but not contradict it.
fn keep<V: PartialEq>(map: &mut BTreeMap<Symbol, V>, row: &Row, value: V) -> Result<Taken, Fault> {
    let symbol = row.symbol()?;
    match map.get(&symbol) {
        Some(earlier) if *earlier == value => Ok(Taken::Skipped("repeated")),
        Some(_) => Err(row.fault(
            Role::Symbol,
            format!("{symbol} stands twice, with different figures: remove one row"),
        )),
        None => {
            map.insert(symbol, value);
            Ok(Taken::Kept)
        }
    }
}

#[derive(Default)]
pub struct Lots(BTreeMap<Symbol, Vec<(Date, Shares)>>);

impl Sink for Lots {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        let mut lots = Vec::new();
        for &(column, month) in &row.header.months {
            lots.extend(row.shares_at(Some(column))?.map(|lot| (month, lot)));
        }
        if lots.is_empty() {
            Ok(Taken::Skipped("without a lot"))
        } else {
            keep(&mut self.0, row, lots)
        }
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Lots(self.0)
    }
}

#[derive(Default)]
pub struct Limits(BTreeMap<Symbol, Shares>);

impl Sink for Limits {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        row.shares(Role::Freeze)?
            .map_or(Ok(Taken::Skipped("without a limit")), |limit| keep(&mut self.0, row, limit))
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Limits(self.0)
    }
}

/// Each symbol has two steps a month. The near month's finer step is the one around the money.
#[derive(Default)]
pub struct Schemes(BTreeMap<Symbol, Scheme>);

impl Sink for Schemes {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        let step = row.need(Role::Step, row.price(Role::Step)?)?;
        let each_side: u8 = row.need(Role::EachSide, row.count(Role::EachSide)?)?;
        let intraday =
            row.count::<u8>(Role::EachSideInAll)?.map(|in_all| in_all.saturating_sub(each_side));
        if !row.raw(Role::Month).eq_ignore_ascii_case("M1") {
            return Ok(Taken::Skipped("of later months"));
        }
        let scheme = Scheme { step, each_side, intraday };
        let kept = self.0.entry(row.symbol()?).or_insert(scheme);
        *kept = std::cmp::min_by_key(*kept, scheme, |scheme| scheme.step);
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Schemes(self.0)
    }
}

#[derive(Default)]
pub struct Closes(BTreeMap<Symbol, Price>);

impl Sink for Closes {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if !row.raw(Role::Series).eq_ignore_ascii_case("EQ") {
            return Ok(Taken::Skipped("of series other than EQ"));
        }
        // A close is of use only with its day.
        row.need(Role::TradeDate, row.date(Role::TradeDate)?)?;
        row.price(Role::Price)?
            .map_or(Ok(Taken::Skipped("without a close")), |close| keep(&mut self.0, row, close))
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Closes(self.0)
    }
}

#[derive(Default)]
pub struct Volatilities(BTreeMap<Symbol, Decimal>);

impl Sink for Volatilities {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        let Some(daily) = row.decimal(Role::Rate)? else {
            return Ok(Taken::Skipped("without a volatility"));
        };
        let inputs = MarginInputs { volatility: Some(daily), ..MarginInputs::default() };
        inputs.check().map_err(|invalid| row.fault(Role::Rate, invalid.0))?;
        keep(&mut self.0, row, daily)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Volatilities(self.0)
    }
}

/// A symbol has a row OTM for options far out of the money, and a row OTH for all else.
#[derive(Default)]
pub struct ExposureRates(BTreeMap<Symbol, Decimal>);

impl Sink for ExposureRates {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        match row.raw(Role::Series).to_ascii_uppercase().as_str() {
            "OTH" => {}
            "OTM" => return Ok(Taken::Skipped("of options")),
            _ => {
                return Err(row.fault(
                    Role::Series,
                    "this is neither OTH nor OTM: use the file as downloaded",
                ));
            }
        }

        let percent = row.need(Role::Rate, row.decimal(Role::Rate)?)?;
        let inputs = MarginInputs { extreme_loss: Some(percent), ..MarginInputs::default() };
        inputs.check().map_err(|invalid| row.fault(Role::Rate, invalid.0))?;
        keep(&mut self.0, row, percent)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::ExposureRates(self.0)
    }
}
