//! Rows of any positions file.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::layout::Field;
use super::{Row, Sink, Taken, Tally};
use crate::model::text::{harmless, quoted};
use crate::model::{Code, Position, Quantity, Symbol};
use crate::read::{Book, Content, Fault, is_index, trading_symbol};

/// Members' codes repeat on every row and are shared. Past this many, codes are likely all different.
const MOST_SHARED_CODES: usize = 1 << 16;

#[derive(Default)]
pub struct Positions {
    positions: BTreeMap<Symbol, Vec<Position>>,
    codes: HashSet<Arc<str>>,
    months_only: bool,
}

impl Positions {
    fn code(&mut self, row: &Row, field: Field) -> Code {
        let text = harmless(Some(row.raw(field)).filter(|text| !text.is_empty())?);
        // An apostrophe is what keeps such a code from running as a formula.
        let text = text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(&text);
        if let Some(known) = self.codes.get(text) {
            return Some(known.clone());
        }
        let code: Arc<str> = text.into();
        if self.codes.len() < MOST_SHARED_CODES {
            self.codes.insert(code.clone());
        }
        Some(code)
    }
}

fn quantity(row: &Row) -> Result<Quantity, Fault> {
    let (long, short) = (row.integer(Field::Quantity)?, row.integer(Field::ShortQuantity)?);
    let net =
        row.need(Field::Quantity, long.or(short.map(|_| 0.into())))?.saturating_sub(short.unwrap_or_default().abs());
    let signed = match row.text(Field::Side).map(str::to_ascii_lowercase).as_deref() {
        None => net,
        Some("sell" | "short" | "s") => -net.abs(),
        Some("buy" | "long" | "b" | "l") if !net.is_sign_negative() => net,
        Some(side) => {
            return Err(
                row.fault(Field::Side, format!("{} does not fit a quantity of {net}: write buy or sell", quoted(side)))
            );
        }
    };
    Quantity::new(signed).map_err(|invalid| row.fault(Field::Quantity, invalid.0))
}

impl Sink for Positions {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if row.header.column(Field::Name).is_some() {
            let Some(named) = trading_symbol::parse(row.need(Field::Name, row.text(Field::Name))?)
                .filter(|named| !is_index(&named.symbol))
            else {
                return Ok(Taken::Skipped("not named as a monthly stock future or option"));
            };
            let held = Position::new(named.expiry, named.option_type, named.strike, quantity(row)?);
            let symbol = Symbol::new(&named.symbol).map_err(|invalid| row.fault(Field::Name, invalid.0))?;
            self.positions.entry(symbol).or_default().push(Position { price: row.price(Field::Price)?, ..held });
            self.months_only = true;
            return Ok(Taken::Kept);
        }
        if let Some(why) = row.not_a_stock_contract() {
            return Ok(Taken::Skipped(why));
        }
        let (expiry, option_type, strike) = row.series()?;
        let position = Position {
            clearing_member: self.code(row, Field::ClearingMember),
            trading_member: self.code(row, Field::TradingMember),
            client: self.code(row, Field::Client),
            price: row.price(Field::Price)?,
            lot: row.shares(Field::Lot)?,
            ..Position::new(expiry, option_type, strike, quantity(row)?)
        };
        row.update(&mut self.positions, |positions| positions.push(position))?;
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        let positions = self.positions.into_iter().map(|(symbol, positions)| (symbol, Arc::new(positions))).collect();
        Content::Positions(Book { positions, months_only: self.months_only })
    }
}
