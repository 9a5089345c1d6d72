//! Rows of any file of positions or of open orders. An order is read as the position that it would trade.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use rust_decimal::Decimal;

use super::memo::BySymbol;
use super::names::{Meaning, Names, Style, StylesSeen};
use super::series::{OF_SHARES, Series};
use super::shares::{self, is_of_the_cash_market};
use super::{Row, Sink, Taken, Tally, furniture};
use crate::model::text::{harmless, quoted};
use crate::model::{Code, Date, Levels, Position, Quantity, Symbol};
use crate::read::columns::{OrderStatus, Role};
use crate::read::fault::Fault;
use crate::read::source::{Book, Content, ShareRow};
use crate::read::values::codes::{Side, among};
use crate::read::values::trading_symbol;

/// Why an order that no longer waits is skipped.
pub const FINISHED: &str = "finished or cancelled";

/// The day-first meaning of one position's name.
#[derive(Clone)]
struct Alternative {
    /// The position's place among those of its symbol.
    place: usize,
    series: Series,
    is_likely: bool,
}

#[derive(Default, Clone)]
struct Held {
    positions: Vec<Position>,
    alternatives: Vec<Alternative>,
    /// Each position's day, in a table of the user's own with a date column.
    days: Vec<Date>,
    /// Each order's trigger and limit.
    levels: Vec<Levels>,
}

#[derive(Default)]
pub struct Positions {
    are_orders: bool,
    clients_of_finished: HashSet<Code>,
    held: BySymbol<Held>,
    /// A book's rows of the cash market.
    shares: BTreeMap<Symbol, Vec<ShareRow>>,

    names: Names,
    styles: StylesSeen,
    /// How many rows have their expiry's day by rule.
    days_by_rule: usize,
    /// The expiries whose year is a stand-in.
    without_year: BTreeMap<Date, bool>,
    is_year_first_usual: bool,
    has_sides: bool,
    first_line_without_side: Option<u64>,
    first_line_without_average: Option<u64>,
    /// What to say of the first sale that stands in an unused column.
    unread_sale: Option<String>,
    /// The client that the last heading among the rows named.
    group: Code,
}

impl Positions {
    pub fn of_orders() -> Self {
        Self { are_orders: true, ..Self::default() }
    }

    /// Gives the rows so far the client whose heading stands above the header, now that another shows it to be one.
    fn name_first_client(&mut self, row: &Row) {
        let Some(client) = furniture::client_above_header(row) else { return };
        let positions = self.held.values_mut().flat_map(|held| &mut held.positions);
        let holdings =
            self.shares.values_mut().flatten().filter_map(|row| row.holding.as_mut().ok());

        for code in
            positions.map(|held| &mut held.client).chain(holdings.map(|held| &mut held.client))
        {
            code.get_or_insert_with(|| harmless(&client).as_ref().into());
        }
    }

    /// An order that has ended still shows that the file speaks of its client.
    fn skip_finished(&mut self, row: &Row) -> Taken {
        self.clients_of_finished.insert(code(row, Role::Client).or_else(|| self.group.clone()));
        Taken::Skipped(FINISHED)
    }

    /// A book's shares are kept beside its positions.
    fn keep_shares(&mut self, row: &Row) -> Taken {
        let Some((symbol, kept)) = shares::in_a_book(row, &self.group).filter(|_| !self.are_orders)
        else {
            return Taken::Skipped(OF_SHARES);
        };
        self.shares.entry(symbol).or_default().push(kept);
        Taken::Skipped("of shares, which are kept apart")
    }

    /// The row's shares with the sign of its side. Either every open row has a side, or none has.
    fn signed(&mut self, row: &Row, shares: Decimal) -> Result<Decimal, Fault> {
        if !row.header.has(Role::Side) || shares.is_zero() {
            return Ok(shares);
        }
        let cell = row.raw(Role::Side);
        let fault = |why: String| Err(row.fault(Role::Side, why));
        let is_minus = cell == "-"
            && row
                .header
                .column(Role::Side)
                .is_some_and(|side| row.header.name(side).contains("+/-"));
        let signed = match Side::of(cell).or(is_minus.then_some(Side::Short)) {
            Some(Side::Short) => -shares.abs(),
            Some(Side::Long) if shares.is_sign_positive() => shares,
            Some(Side::Long) => {
                return fault(format!(
                    "{} does not fit a quantity of {shares}: write buy or sell",
                    quoted(cell)
                ));
            }
            None if !cell.is_empty()
                && (row.text(Role::Side).is_some() || shares.is_sign_positive()) =>
            {
                return fault(format!("{} is not a side: write buy or sell", quoted(cell)));
            }
            None if self.has_sides => {
                return fault(
                    "this row has no side, and others have one: write buy or sell".to_owned(),
                );
            }
            None => {
                self.first_line_without_side.get_or_insert(row.record.line);
                return Ok(shares);
            }
        };
        if let Some(line) = self.first_line_without_side {
            let noun = row.header.start.medium.row_noun();
            return fault(format!(
                "this row has a side, and {noun} {line} has none: write buy or sell there"
            ));
        }
        self.has_sides = true;
        Ok(signed)
    }

    fn keep(
        &mut self,
        row: &Row,
        symbol: &str,
        series: Series,
        meaning: Option<Meaning>,
    ) -> Result<Taken, Fault> {
        let Some(shares) = net_quantity(row)? else {
            return Ok(Taken::Skipped("without a net quantity"));
        };
        let levels = if self.are_orders { Some(levels(row, shares)?) } else { None };
        if self.are_orders && shares.is_zero() {
            return Ok(self.skip_finished(row));
        }
        let quantity = Quantity::new(self.signed(row, shares)?)
            .map_err(|invalid| row.fault(Role::Quantity, invalid.0))?;
        if self.unread_sale.is_none() {
            self.unread_sale = unread_sale(row);
        }
        let average = row.average().unwrap_or_else(|_| {
            self.first_line_without_average.get_or_insert(row.record.line);
            None
        });
        let position = Position {
            clearing_member: code(row, Role::ClearingMember),
            trading_member: code(row, Role::TradingMember),
            client: code(row, Role::Client).or_else(|| self.group.clone()),
            price: row.price(Role::Price)?,
            average,
            lot: row.shares(Role::Lot)?,
            ..Position::new(series.expiry, series.option_type, series.strike, quantity)
        };
        let style = meaning.map(|meaning| meaning.style);
        let has_only_a_day = row.day_without_year().is_some() || style == Some(Style::OnlyDay);
        if has_only_a_day || style == Some(Style::NoYear) {
            self.without_year.insert(series.expiry, has_only_a_day);
            self.days_by_rule += 1;
        }

        let held = self.held.entry(symbol).map_err(|invalid| row.fault(Role::Symbol, invalid.0))?;
        if let Some(meaning) = meaning {
            self.styles.see(&meaning);
            self.is_year_first_usual = row.header.layout.year_first;
            if meaning.style == Style::YearFirst && row.text(Role::Expiry).is_none() {
                self.days_by_rule += 1;
            }
            if let Some(series) = meaning.other {
                held.alternatives.push(Alternative {
                    place: held.positions.len(),
                    series,
                    is_likely: meaning.is_other_likely,
                });
            }
        }
        if row.header.has_own_date_column() {
            held.days.push(row.need(Role::TradeDate, row.date(Role::TradeDate)?)?);
        }
        held.levels.extend(levels);
        held.positions.push(position);
        Ok(Taken::Kept)
    }
}

pub fn code(row: &Row, role: Role) -> Code {
    let text = harmless(Some(row.raw(role)).filter(|text| !text.is_empty())?);
    // An apostrophe is what keeps such a code from running as a formula.
    Some(
        text.strip_prefix('\'')
            .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
            .unwrap_or(&text)
            .into(),
    )
}

/// Whether a row is an order that no longer waits.
fn is_finished(row: &Row) -> Result<bool, Fault> {
    if !row.header.has(Role::Status) {
        return Ok(false);
    }
    let cell = row.raw(Role::Status);
    let unknown = || {
        let why = "does not say whether the order is still open: write open, complete or cancelled";
        row.fault(Role::Status, format!("{} {why}", quoted(cell)))
    };
    Ok(OrderStatus::of(cell).ok_or_else(unknown)? == OrderStatus::Finished)
}

/// An order's levels. It must have a side, which a quantity's sign cannot stand in for.
fn levels(row: &Row, shares: Decimal) -> Result<Levels, Fault> {
    let side = row.raw(Role::Side);
    if Side::of(side).is_none() && !shares.is_zero() {
        return Err(
            row.fault(Role::Side, format!("{} is not a side: write buy or sell", quoted(side)))
        );
    }
    let is_at_market = among(row.raw(Role::Limit), &["market", "mkt"]);
    let limit = if is_at_market { None } else { row.price(Role::Limit)? };
    Ok(Levels { trigger: row.price(Role::Trigger)?, limit })
}

fn unread_sale(row: &Row) -> Option<String> {
    let is_sale = |&&column: &&usize| {
        row.record.cell(column).len() > 1 && Side::of(row.record.cell(column)) == Some(Side::Short)
    };
    let &column = row.header.may_hide_sides.iter().find(is_sale)?;
    Some(format!(
        "The column {} is not used, and holds {} on {} {}. If it is the side, shorts were read as longs.",
        quoted(row.header.name(column)),
        quoted(row.record.cell(column)),
        row.header.start.medium.row_noun(),
        row.record.line
    ))
}

/// The shares held, before any side is applied. `None` for a closed position whose net quantity is left empty.
pub fn net_quantity(row: &Row) -> Result<Option<Decimal>, Fault> {
    let is_merged =
        |&role: &Role| row.header.column(role).is_some_and(|column| row.record.is_merged(column));
    if let Some(role) =
        [Role::Quantity, Role::ShortQuantity, Role::Lots].into_iter().find(is_merged)
    {
        return Err(row.fault(
            role,
            "it is merged with the cell above, so it may be each row's or their sum: give each row its own",
        ));
    }
    if !row.header.has(Role::Quantity) {
        let lots = row.need(Role::Lots, row.integer(Role::Lots)?)?;
        let lot = row.need(Role::Lot, row.shares(Role::Lot)?)?;
        return Ok(Some(lots.saturating_mul(lot.value())));
    }

    let mut net: Option<Decimal> = None;
    for &column in &row.header.longs {
        if let Some(long) = row.integer_at(Some(column))? {
            net = Some(net.unwrap_or_default().saturating_add(long));
        }
    }
    for &column in &row.header.shorts {
        if let Some(short) = row.integer_at(Some(column))? {
            net = Some(net.unwrap_or_default().saturating_sub(short.abs()));
        }
    }
    if net.is_none() && row.header.is_quantity_net {
        return Ok(None);
    }
    row.need(Role::Quantity, net).map(Some)
}

impl Sink for Positions {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if let Some(client) = furniture::client_heading(row) {
            if self.group.is_none() {
                self.name_first_client(row);
            }
            self.group = Some(harmless(&client).as_ref().into());
            return Ok(Taken::Skipped("of client headings"));
        }
        match row.not_a_stock_contract() {
            Some(OF_SHARES) => return Ok(self.keep_shares(row)),
            Some(why) => return Ok(Taken::Skipped(why)),
            None if is_finished(row)? => return Ok(self.skip_finished(row)),
            None => {}
        }
        let text = row.raw(Role::Contract);
        if let Some(name) =
            Some(text).filter(|text| !text.is_empty()).and_then(|text| self.names.get(text))
        {
            let meaning = name.meaning_in(row)?;
            return self.keep(row, &name.named.symbol, meaning.series, Some(meaning));
        }
        let has_columns = row.header.has(Role::Symbol) && row.header.has(Role::Expiry);
        if !row.header.has(Role::Contract)
            || (has_columns && (row.header.has(Role::Strike) || text.is_empty()))
        {
            return self.keep(row, row.raw(Role::Symbol), row.series()?, None);
        }
        row.need(Role::Contract, row.text(Role::Contract))?;
        if text.contains("INR")
            && text.ends_with(['E', 'T'])
            && trading_symbol::looks_like_contract(text)
        {
            return Ok(Taken::Skipped("of other segments"));
        }
        let has_terms = row.date(Role::Expiry).is_ok_and(|expiry| expiry.is_some())
            || row.price(Role::Strike)?.is_some();
        if has_terms || trading_symbol::may_be_contract(text) || net_quantity(row)?.is_none() {
            return Err(row.unreadable_name());
        }
        if is_of_the_cash_market(row) {
            return Ok(self.keep_shares(row));
        }
        Ok(Taken::Skipped("not named as a monthly stock future or option"))
    }

    /// Under a client's heading, rows are that client's.
    fn append(&mut self, more: Content) -> bool {
        let (Content::Positions(mut book) | Content::Orders(mut book), None) = (more, &self.group)
        else {
            return false;
        };
        if book.months_only {
            return false;
        }
        for (symbol, positions) in book.positions {
            if let Ok(held) = self.held.entry(symbol.as_str()) {
                held.positions.append(&mut Arc::unwrap_or_clone(positions));
                held.levels.extend(book.levels.remove(&symbol).unwrap_or_default());
            }
        }
        self.clients_of_finished.extend(book.clients_of_finished);
        true
    }

    fn finish(self: Box<Self>, tally: &mut Tally) -> Content {
        if let Some(line) = self.first_line_without_average {
            tally.notes.push(format!(
                "Some average prices are no numbers, and were left out, first on line {line}."
            ));
        }

        tally.warnings.extend(self.unread_sale.clone());

        let (are_orders, book) = (self.are_orders, self.into_book());
        if book.other_reading.is_some() {
            tally.notes.push(
                "Its trading symbols can be read with the year first or with the day first."
                    .to_owned(),
            );
        }
        if are_orders { Content::Orders(book) } else { Content::Positions(book) }
    }
}

impl Positions {
    /// The book in the style that its trading symbols show, or in both.
    fn into_book(self) -> Book {
        let beside = Book {
            without_year: self.without_year,
            shares: self.shares,
            clients_of_finished: self.clients_of_finished,
            ..Book::default()
        };
        let (held, style) = (self.held.into_map(), self.styles.style());

        // An expiry that is not real counts only in a book that has shown the day first elsewhere.
        let is_possible = |other: &&Alternative| other.is_likely || self.styles.has_day_first();
        let in_doubt =
            held.values().flat_map(|held| &held.alternatives).filter(is_possible).count();
        if in_doubt == 0 || style == Some(Style::YearFirst) {
            return book(held, self.days_by_rule > 0, beside);
        }

        let mut day_first = held.clone();
        for Held { positions, alternatives, .. } in day_first.values_mut() {
            for other in alternatives.iter().filter(is_possible) {
                if let Some(position) = positions.get_mut(other.place) {
                    (position.expiry, position.strike) = (other.series.expiry, other.series.strike);
                }
            }
        }
        let day_first = book(day_first, self.days_by_rule > in_doubt, beside.clone());
        if style == Some(Style::DayFirst) {
            return day_first;
        }

        Book {
            other_reading: Some(Box::new(day_first)),
            is_year_first_usual: self.is_year_first_usual,
            ..book(held, self.days_by_rule > 0, beside)
        }
    }
}

/// `beside` has what the book holds apart from its rows of contracts.
fn book(held: BTreeMap<Symbol, Held>, months_only: bool, beside: Book) -> Book {
    let mut book = Book { months_only, ..beside };
    for (symbol, Held { positions, days, levels, .. }) in held {
        if !days.is_empty() {
            book.days.insert(symbol.clone(), days);
        }
        if !levels.is_empty() {
            book.levels.insert(symbol.clone(), levels);
        }
        book.positions.insert(symbol, Arc::new(positions));
    }
    book
}
