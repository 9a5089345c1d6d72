//! Rows of the small files that fill what a contract list lacks: lots, limits, strike schemes and closes.

use std::collections::BTreeMap;

use super::{Row, Sink, Taken, Tally};
use crate::model::{Date, Price, Scheme, Shares, Symbol};
use crate::read::columns::Role;
use crate::read::{Content, Fault};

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
