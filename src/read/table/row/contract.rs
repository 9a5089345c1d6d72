//! Which contract a row is about, by its columns.

use std::borrow::Cow;

use super::Row;
use crate::model::text::quoted;
use crate::model::{Date, Exchange, OptionType, Price};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::values::codes::{Instrument, among, is_cash, is_other_market, option_type};
use crate::read::values::trading_symbol::{self, is_index};

/// The reason that `not_a_stock_contract` gives for a row of the cash market.
pub const OF_SHARES: &str = "of shares";

/// What tells a row's contract from the others of its symbol.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RowContract {
    pub expiry: Date,
    pub option_type: OptionType,
    pub strike: Option<Price>,
}

impl<'a> Row<'a> {
    /// The contract's exchange, by the row's own codes or else by its layout.
    pub fn exchange(&self) -> Option<Exchange> {
        let code =
            self.text(Role::Exchange).or(self.text(Role::Segment)).and_then(|code| code.get(..3));
        match code {
            Some(code) if among(code, &["NSE", "NFO"]) => Some(Exchange::Nse),
            Some(code) if among(code, &["BSE", "BFO"]) => Some(Exchange::Bse),
            // Only BSE writes these for a stock future and a stock option.
            _ if matches!(self.raw(Role::Instrument), "SF" | "SO") => Some(Exchange::Bse),
            _ => self.header.layout.exchange,
        }
    }

    /// The symbol as written, in its own column or at the start of the trading symbol.
    pub fn listed_symbol(&self) -> Result<Cow<'a, str>, Fault> {
        // Angel One leaves some symbols empty.
        if !self.raw(Role::Symbol).is_empty() || !self.header.has(Role::Contract) {
            return Ok(self.raw(Role::Symbol).into());
        }
        let named = trading_symbol::parse(self.raw(Role::Contract))
            .ok_or_else(|| self.unreadable_name())?;
        Ok(named.symbol.into())
    }

    pub fn unreadable_name(&self) -> Fault {
        self.bad_cell(
            Role::Contract,
            "cannot be read as a contract: write it like ACME26AUG200CE or ACME 25-Aug-2026 FUT",
        )
    }

    /// Why a row is not a stock future or option, if it is not, in words that complete "skipped 3 …".
    pub fn not_a_stock_contract(&self) -> Option<&'static str> {
        if self.raw(Role::Deleted) == "Y" {
            return Some("deleted");
        }
        if self.is_of_another_segment() {
            return Some("of other segments");
        }

        let header = self.header;
        let symbol = self.raw(Role::Symbol);
        let name = if header.has(Role::Symbol) { symbol } else { self.raw(Role::Contract) };
        let instrument = Instrument::of(self.raw(Role::Instrument));
        let is_stock =
            matches!(instrument, Some(Instrument::StockFuture | Instrument::StockOption))
                || self.raw(Role::Instrument).eq_ignore_ascii_case("EQUITY");

        if !is_stock && (instrument == Some(Instrument::Index) || is_index(name)) {
            return Some("of indices");
        }
        let must_say_stock = header.has(Role::Instrument) && !header.layout.handmade;
        if instrument == Some(Instrument::Other) || (must_say_stock && !is_stock) {
            return Some("of other instruments");
        }
        if self.is_of_shares() {
            return Some(OF_SHARES);
        }
        if symbol.ends_with("NSETEST") || self.raw(Role::Contract).contains("NSETEST") {
            return Some("of test symbols");
        }
        None
    }

    fn is_of_another_segment(&self) -> bool {
        const SEGMENTS: [&str; 9] =
            ["NFO", "NFO-OPT", "NFO-FUT", "NSE_FO", "BFO", "BFO-OPT", "BFO-FUT", "BSE_FO", "FNO"];
        (self.header.has(Role::Segment) && !among(self.raw(Role::Segment), &SEGMENTS))
            || is_other_market(self.raw(Role::Exchange))
    }

    /// Whether the row says that it is of the cash market, and names no contract.
    fn is_of_shares(&self) -> bool {
        !self.raw(Role::Expiry).contains(|c: char| c.is_ascii_digit())
            && self.header.has(Role::Expiry)
            && self.record.cells().any(|cell| is_cash(cell) || cell.ends_with("-EQ"))
            && !trading_symbol::looks_like_contract(self.raw(Role::Contract))
            && self.price(Role::Strike).is_ok_and(|strike| strike.is_none())
    }

    /// The type that the row's type or instrument states, if either does.
    pub fn stated_type(&self) -> Result<Option<OptionType>, Fault> {
        let stated = self.text(Role::OptionType).filter(|code| !among(code, &["0", "others"]));
        if let Some(code) = stated {
            return option_type(code).map(Some).ok_or_else(|| {
                self.bad_cell(Role::OptionType, "is not an option type: write CE, PE or FUT")
            });
        }

        Ok(match Instrument::of(self.raw(Role::Instrument)) {
            Some(Instrument::StockFuture | Instrument::Future) => Some(OptionType::Future),
            _ => option_type(self.raw(Role::Instrument)),
        })
    }

    /// The type in the last two letters of the row's trading symbol.
    fn type_by_name(&self) -> Option<OptionType> {
        let name = self.raw(Role::Contract);
        option_type(name.get(name.len().checked_sub(2)?..)?)
    }

    fn has_instrument_of_an_option(&self) -> bool {
        let instrument = Instrument::of(self.raw(Role::Instrument));
        matches!(instrument, Some(Instrument::StockOption | Instrument::Option))
    }

    /// Whether a book's row with neither a type nor a strike is a future. Terminals leave both empty, and a book of
    /// futures has neither column. With only one of the two, the other may have been missed.
    fn is_future_by_omission(&self) -> bool {
        let header = self.header;
        header.layout.holds.is_of_accounts()
            && header.has(Role::Strike) == header.has(Role::OptionType)
            && self.text(Role::Instrument).is_none()
    }

    /// The expiry, type and strike, which must agree with each other.
    pub fn contract(&self) -> Result<RowContract, Fault> {
        let expiry = self.need(Role::Expiry, self.expiry()?)?;
        let strike = self.price(Role::Strike)?;
        let option_type = match self.stated_type()?.or_else(|| self.type_by_name()) {
            Some(stated) => stated,
            None if strike.is_none() && self.is_future_by_omission() => OptionType::Future,
            None => OptionType::Both,
        };

        let is_future = option_type == OptionType::Future;
        if is_future && strike.is_some() {
            let written = quoted(self.raw(Role::Strike));
            let why = format!("a future has no strike: clear {written}, or write CE or PE");
            return Err(self.fault(Role::Strike, why));
        }
        if is_future && self.has_instrument_of_an_option() {
            let why = "this says an option, and the type says a future: mend one";
            return Err(self.fault(Role::Instrument, why));
        }
        if !is_future && strike.is_none() {
            let complaint = "is no strike: give one, or write FUT as the option type";
            return Err(self.bad_cell(Role::Strike, complaint));
        }
        Ok(RowContract { expiry, option_type, strike })
    }
}
