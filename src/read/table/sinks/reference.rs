//! Rows of the small files that fill what a contract list lacks: lots, limits, strike schemes, closes and margin rates.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::{Sink, Taken, Tally};
use crate::model::{Date, MarginInputs, Price, Scheme, Shares, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::Content;
use crate::read::table::row::Row;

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
pub struct LotSink(BTreeMap<Symbol, Vec<(Date, Shares)>>);

impl Sink for LotSink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        let mut lots = Vec::new();
        for &(column, month) in &row.header.months {
            if let Some(lot) = row.shares_at(Some(column))? {
                lots.push((month, lot));
            }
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
pub struct LimitSink(BTreeMap<Symbol, Shares>);

impl Sink for LimitSink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        let Some(limit) = row.shares(Role::Freeze)? else {
            return Ok(Taken::Skipped("without a limit"));
        };
        keep(&mut self.0, row, limit)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Limits(self.0)
    }
}

/// The file gives each symbol two steps for each month. Of the near month, `M1`, the finer step is kept: it is the
/// one around the money.
#[derive(Default)]
pub struct SchemeSink(BTreeMap<Symbol, Scheme>);

impl Sink for SchemeSink {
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
pub struct CloseSink(BTreeMap<Symbol, Price>);

impl Sink for CloseSink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if !row.raw(Role::Series).eq_ignore_ascii_case("EQ") {
            return Ok(Taken::Skipped("of series other than EQ"));
        }
        // A close is of use only with its day.
        row.need(Role::TradeDate, row.date(Role::TradeDate)?)?;

        let Some(close) = row.price(Role::Price)? else {
            return Ok(Taken::Skipped("without a close"));
        };
        keep(&mut self.0, row, close)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Closes(self.0)
    }
}

#[derive(Default)]
pub struct VolatilitySink(BTreeMap<Symbol, Decimal>);

impl Sink for VolatilitySink {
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
pub struct ExposureRateSink(BTreeMap<Symbol, Decimal>);

impl Sink for ExposureRateSink {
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
