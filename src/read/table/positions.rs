//! Rows of any positions file.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rust_decimal::Decimal;

use super::memo::BySymbol;
use super::names::{Meaning, Names, Style, StylesSeen};
use super::series::Series;
use super::{Row, Sink, Taken, Tally, furniture};
use crate::model::text::{harmless, quoted};
use crate::model::{Code, Date, Position, Quantity, Symbol};
use crate::read::columns::{Role, Side};
use crate::read::{Book, Content, Fault, trading_symbol};

/// The day-first meaning of one position's name.
struct Alternative {
    /// The position's place among those of its symbol.
    place: usize,
    series: Series,
    is_likely: bool,
}

#[derive(Default)]
struct Held {
    positions: Vec<Position>,
    alternatives: Vec<Alternative>,
    /// Each position's day, in a table of the user's own with a date column.
    days: Vec<Date>,
}

#[derive(Default)]
pub struct Positions {
    held: BySymbol<Held>,

    names: Names,
    styles: StylesSeen,
    /// How many rows have their expiry's day by rule.
    days_by_rule: usize,
    /// The expiries whose year is a stand-in.
    without_year: BTreeSet<Date>,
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
        let Some(shares) = shares(row)? else {
            return Ok(Taken::Skipped("without a net quantity"));
        };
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
        if meaning.is_some_and(|meaning| meaning.style == Style::NoYear)
            || row.month_without_year().is_some()
        {
            self.without_year.insert(series.expiry);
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
fn shares(row: &Row) -> Result<Option<Decimal>, Fault> {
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
            self.group = Some(harmless(&client).as_ref().into());
            return Ok(Taken::Skipped("of client headings"));
        }
        if let Some(why) = row.not_a_stock_contract() {
            return Ok(Taken::Skipped(why));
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
        if has_terms || trading_symbol::may_be_contract(text) || shares(row)?.is_none() {
            return Err(row.unreadable_name());
        }
        Ok(Taken::Skipped("not named as a monthly stock future or option"))
    }

    /// Under a client's heading, rows are that client's.
    fn append(&mut self, more: Content) -> bool {
        let (Content::Positions(book), None) = (more, &self.group) else { return false };
        if book.months_only {
            return false;
        }
        for (symbol, positions) in book.positions {
            if let Ok(held) = self.held.entry(symbol.as_str()) {
                held.positions.append(&mut Arc::unwrap_or_clone(positions));
            }
        }
        true
    }

    fn finish(self: Box<Self>, tally: &mut Tally) -> Content {
        if let Some(line) = self.first_line_without_average {
            tally.notes.push(format!(
                "Some average prices are no numbers, and were left out, first on line {line}."
            ));
        }
        tally.warnings.extend(self.unread_sale);
        let book = |held, months_only| Book {
            without_year: self.without_year.clone(),
            ..book(held, months_only)
        };
        let held = self.held.into_map();
        let style = self.styles.style();
        // An expiry that is not real counts only in a book that has shown the day first elsewhere.
        let is_possible = |other: &Alternative| other.is_likely || self.styles.has_day_first();
        let in_doubt = held
            .values()
            .flat_map(|held| &held.alternatives)
            .filter(|other| is_possible(other))
            .count();
        if in_doubt == 0 || style == Some(Style::YearFirst) {
            return Content::Positions(book(held, self.days_by_rule > 0));
        }
        let mut day_first = BTreeMap::new();
        for (symbol, Held { positions, alternatives, days }) in &held {
            let mut positions = positions.clone();
            for other in alternatives.iter().filter(|other| is_possible(other)) {
                if let Some(position) = positions.get_mut(other.place) {
                    (position.expiry, position.strike) = (other.series.expiry, other.series.strike);
                }
            }
            day_first.insert(
                symbol.clone(),
                Held { positions, alternatives: Vec::new(), days: days.clone() },
            );
        }
        let day_first = book(day_first, self.days_by_rule > in_doubt);
        if style == Some(Style::DayFirst) {
            return Content::Positions(day_first);
        }
        tally.notes.push(
            "Its trading symbols can be read with the year first or with the day first.".to_owned(),
        );
        Content::Positions(Book {
            other_reading: Some(Box::new(day_first)),
            is_year_first_usual: self.is_year_first_usual,
            ..book(held, self.days_by_rule > 0)
        })
    }
}

fn book(held: BTreeMap<Symbol, Held>, months_only: bool) -> Book {
    let mut book = Book { months_only, ..Book::default() };
    for (symbol, Held { positions, days, .. }) in held {
        if !days.is_empty() {
            book.days.insert(symbol.clone(), days);
        }
        book.positions.insert(symbol, Arc::new(positions));
    }
    book
}
