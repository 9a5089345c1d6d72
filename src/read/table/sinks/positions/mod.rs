//! Rows of any file of positions or of open orders. An order is read as the position that it would trade.

mod book;
mod orders;
mod sides;

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::clients::ClientGroups;
use super::{Sink, Taken, Tally, shares};
use crate::model::{AccountCode, Date, Levels, Position, Quantity, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::{Content, ShareRow};
use crate::read::table::memo::BySymbol;
use crate::read::table::row::Row;
use crate::read::table::row::contract::{OF_SHARES, RowContract};
use crate::read::table::row::furniture::client_heading;
use crate::read::table::row::names::{ContractNames, Meaning, NameStyle, StylesSeen};
use crate::read::values::trading_symbol;
use sides::SidesSeen;

/// Why an order that no longer waits is skipped.
pub const FINISHED: &str = "finished or cancelled";

#[derive(Default)]
pub struct PositionSink {
    are_orders: bool,
    rows: BySymbol<SymbolRows>,
    /// A book's rows of the cash market.
    shares: BTreeMap<Symbol, Vec<ShareRow>>,
    clients_of_finished: HashSet<AccountCode>,
    groups: ClientGroups,

    names: ContractNames,
    styles: StylesSeen,
    /// How many rows have their expiry's day by rule.
    rows_dated_by_rule: usize,
    /// The expiries whose year is a stand-in, each with whether the file gives its day.
    without_year: BTreeMap<Date, bool>,
    is_year_first_usual: bool,

    sides: SidesSeen,
    /// What to say of the first sale that stands in an unused column.
    unused_side_warning: Option<String>,
    first_line_without_average: Option<u64>,
}

/// What the rows of one symbol gave.
#[derive(Default, Clone)]
struct SymbolRows {
    positions: Vec<Position>,
    alternatives: Vec<Alternative>,
    /// Each position's day, in a table of the user's own with a date column.
    days: Vec<Date>,
    /// Each order's trigger and limit.
    levels: Vec<Levels>,
}

/// The day-first meaning of one position's name.
#[derive(Clone)]
struct Alternative {
    /// The position's place among those of its symbol.
    place: usize,
    contract: RowContract,
    is_likely: bool,
}

impl Sink for PositionSink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if let Some(client) = client_heading(row.record) {
            return Ok(self.begin_group(&client, row));
        }
        match row.not_a_stock_contract() {
            Some(OF_SHARES) => return Ok(self.keep_shares(row)),
            Some(why) => return Ok(Taken::Skipped(why)),
            None => {}
        }
        if orders::is_finished(row)? {
            return Ok(self.skip_finished(row));
        }

        let text = row.raw(Role::Contract);
        if !text.is_empty()
            && let Some(name) = self.names.get(text)
        {
            let meaning = name.meaning_in(row)?;
            return self.keep(row, &name.named.symbol, meaning.contract, Some(meaning));
        }

        let has_columns = row.header.has(Role::Symbol) && row.header.has(Role::Expiry);
        let is_named_by_columns = !row.header.has(Role::Contract)
            || (has_columns && (row.header.has(Role::Strike) || text.is_empty()));
        if is_named_by_columns {
            return self.keep(row, row.raw(Role::Symbol), row.contract()?, None);
        }
        self.take_unreadable_name(row)
    }

    fn append(&mut self, more: Content) -> bool {
        let (Content::Positions(mut book) | Content::Orders(mut book)) = more else { return false };
        // Rows that were read apart did not know the client's heading above them.
        if self.groups.has_begun() || book.has_expiries_by_rule {
            return false;
        }

        for (symbol, positions) in book.positions {
            if let Ok(rows) = self.rows.entry(symbol.as_str()) {
                rows.positions.append(&mut Arc::unwrap_or_clone(positions));
                rows.levels.extend_from_slice(&book.levels.remove(&symbol).unwrap_or_default());
            }
        }
        self.clients_of_finished.extend(book.clients_of_finished);
        true
    }

    fn finish(mut self: Box<Self>, tally: &mut Tally) -> Content {
        if let Some(line) = self.first_line_without_average {
            tally.notes.push(format!(
                "Some average prices are no numbers, and were left out, first on line {line}."
            ));
        }
        if let Some(warning) = self.unused_side_warning.take() {
            tally.warnings.push(warning);
        }

        let are_orders = self.are_orders;
        let book = self.into_book();
        if book.other_reading.is_some() {
            let note = "Its trading symbols can be read with the year first or with the day first.";
            tally.notes.push(note.to_owned());
        }
        if are_orders { Content::Orders(book) } else { Content::Positions(book) }
    }
}

impl PositionSink {
    pub fn of_orders() -> Self {
        Self { are_orders: true, ..Self::default() }
    }

    fn begin_group(&mut self, client: &str, row: &Row) -> Taken {
        let positions = self.rows.values_mut().flat_map(|rows| &mut rows.positions);
        let holdings =
            self.shares.values_mut().flatten().filter_map(|row| row.holding.as_mut().ok());
        let earlier =
            positions.map(|held| &mut held.client).chain(holdings.map(|held| &mut held.client));
        self.groups.begin(client, row, earlier)
    }

    /// An order that has ended still shows that the file speaks of its client.
    fn skip_finished(&mut self, row: &Row) -> Taken {
        self.clients_of_finished.insert(self.groups.client_of(row));
        Taken::Skipped(FINISHED)
    }

    /// A book's shares are kept beside its positions. Orders for shares are not.
    fn keep_shares(&mut self, row: &Row) -> Taken {
        if self.are_orders {
            return Taken::Skipped(OF_SHARES);
        }
        let Some((symbol, kept)) = shares::in_a_book(row, &self.groups) else {
            return Taken::Skipped(OF_SHARES);
        };
        self.shares.entry(symbol).or_default().push(kept);
        Taken::Skipped("of shares, which are kept apart")
    }

    /// A row whose trading symbol cannot be read is an error if it might be a mistyped stock contract. Otherwise it
    /// is of shares, or is skipped.
    fn take_unreadable_name(&mut self, row: &Row) -> Result<Taken, Fault> {
        let name = row.need(Role::Contract, row.text(Role::Contract))?;
        if is_currency_contract(name) {
            return Ok(Taken::Skipped("of other segments"));
        }

        let has_terms = row.date(Role::Expiry).is_ok_and(|expiry| expiry.is_some())
            || row.price(Role::Strike)?.is_some();
        if has_terms || trading_symbol::may_be_contract(name) || row.net_quantity()?.is_none() {
            return Err(row.unreadable_name());
        }

        if shares::is_of_the_cash_market(row) {
            return Ok(self.keep_shares(row));
        }
        Ok(Taken::Skipped("not named as a monthly stock future or option"))
    }

    /// `meaning` is that of the row's trading symbol, if the contract came from one.
    fn keep(
        &mut self,
        row: &Row,
        symbol: &str,
        contract: RowContract,
        meaning: Option<Meaning>,
    ) -> Result<Taken, Fault> {
        let Some(shares) = row.net_quantity()? else {
            return Ok(Taken::Skipped("without a net quantity"));
        };

        let mut levels = None;
        let signed = if self.are_orders {
            let open = orders::still_open(row, shares)?;
            if open.is_zero() {
                return Ok(self.skip_finished(row));
            }
            let signed = orders::signed(row, open)?;
            levels = Some(orders::levels(row)?);
            orders::check_is_open(row)?;
            signed
        } else {
            self.sides.signed(row, shares)?
        };
        let quantity =
            Quantity::new(signed).map_err(|invalid| row.fault(Role::Quantity, invalid.0))?;
        if self.unused_side_warning.is_none() {
            self.unused_side_warning = sides::unused_side_warning(row);
        }

        let position = self.position(row, contract, quantity)?;
        self.see_missing_year(row, contract.expiry, meaning.map(|meaning| meaning.style));

        let rows = self.rows.entry(symbol).map_err(|invalid| row.fault(Role::Symbol, invalid.0))?;
        if let Some(meaning) = meaning {
            self.styles.see(&meaning);
            self.is_year_first_usual = row.header.layout.year_first;
            if meaning.style == NameStyle::YearFirst && row.text(Role::Expiry).is_none() {
                self.rows_dated_by_rule += 1;
            }
            if let Some(other) = meaning.other {
                rows.alternatives.push(Alternative {
                    place: rows.positions.len(),
                    contract: other,
                    is_likely: meaning.is_other_likely,
                });
            }
        }

        if row.header.has_own_date_column() {
            rows.days.push(row.need(Role::TradeDate, row.date(Role::TradeDate)?)?);
        }
        if let Some(levels) = levels {
            rows.levels.push(levels);
        }
        rows.positions.push(position);
        Ok(Taken::Kept)
    }

    /// An average price that cannot be read is only noted.
    #[inline]
    fn position(
        &mut self,
        row: &Row,
        contract: RowContract,
        quantity: Quantity,
    ) -> Result<Position, Fault> {
        let average = row.average().unwrap_or_else(|_| {
            self.first_line_without_average.get_or_insert(row.record.line);
            None
        });

        Ok(Position {
            clearing_member: row.code(Role::ClearingMember),
            trading_member: row.code(Role::TradingMember),
            client: self.groups.client_of(row),
            price: row.price(Role::Price)?,
            average,
            lot: row.shares(Role::Lot)?,
            ..Position::new(contract.expiry, contract.option_type, contract.strike, quantity)
        })
    }

    /// Notes an expiry whose year neither its column nor the trading symbol gives.
    fn see_missing_year(&mut self, row: &Row, expiry: Date, style: Option<NameStyle>) {
        let has_day = row.day_without_year().is_some() || style == Some(NameStyle::DayAndMonth);
        if has_day || style == Some(NameStyle::OnlyMonth) {
            self.without_year.insert(expiry, has_day);
            self.rows_dated_by_rule += 1;
        }
    }
}

/// Whether a name is like `USDINR24JUNFUT`. E ends both CE and PE, and T ends FUT.
fn is_currency_contract(name: &str) -> bool {
    name.contains("INR") && name.ends_with(['E', 'T']) && trading_symbol::looks_like_contract(name)
}
