//! Decides what a table holds and what each column is for. Values decide where they can, and headings where
//! they cannot; what neither settles is asked.

use rust_decimal::Decimal;

use super::column::{Column, Columns, number_in};
use super::naming::{assign_series, assign_symbol};
use super::orders::{self, Likeness};
use super::words::Word;
use super::{Choice, Heading, Role, TableKind, guess, key, lookalike, quantity, side};
use crate::model::text::{listed, quoted, some_of};
use crate::read::grid::Record;
use crate::read::values::codes::Side;
use crate::read::values::trading_symbol;

/// A table's headings, and its first rows without totals and remarks.
pub struct Sample<'a> {
    /// The lines above the header, and the sheet's name.
    pub titles: &'a [String],
    pub headings: &'a [String],
    pub rows: Vec<&'a Record>,
}

pub enum Verdict {
    Sure(Choice),
    /// It is a table of ours, and could be read in more than one way.
    InDoubt {
        why: String,
        guess: Choice,
    },
    /// It lacks a column, so it may be none of ours.
    Incomplete {
        why: String,
        guess: Choice,
    },
    /// It is known to be something else.
    Other(String),
}

pub fn decide(sample: &Sample) -> Verdict {
    let mut columns = Columns::of(sample);
    let mut kind = kind_of(&columns);
    if matches!(kind, TableKind::Positions | TableKind::Contracts) {
        match orders::likeness(&columns, sample.titles) {
            Likeness::Sure => kind = TableKind::Orders,
            Likeness::Maybe(why) if kind == TableKind::Positions => {
                columns.raise_about(Role::Quantity, Some(why))
            }
            Likeness::Maybe(_) | Likeness::No => {}
        }
    }

    match kind {
        TableKind::Positions | TableKind::Shares => return of_a_book(columns, sample),
        TableKind::Orders => assign_orders(&mut columns),
        TableKind::Contracts => {
            assign_contracts(&mut columns);
            assign_the_rest(&mut columns, kind);
            columns.raise_about(Role::Tick, doubt_of_tick(&columns));
        }
        TableKind::Actions | TableKind::Limits => {
            assign_symbol(&mut columns);
            assign_the_rest(&mut columns, kind);
        }
    }
    verdict(columns, kind)
}

fn assign_the_rest(columns: &mut Columns, kind: TableKind) {
    for &role in
        Role::all(kind).iter().filter(|role| !matches!(role, Role::Symbol | Role::OptionType))
    {
        columns.give_by_heading(role, |_| true);
    }
}

/// What looks like positions may turn out to be trades, or shares.
fn of_a_book(mut columns: Columns, sample: &Sample) -> Verdict {
    assign_positions(&mut columns, sample.titles);
    if let Some(why) = lookalike::trade_book(&columns, sample.titles) {
        return Verdict::Other(why);
    }
    if !lookalike::is_of_shares(&columns) {
        return verdict(columns, TableKind::Positions);
    }
    if lookalike::is_book_without_contracts(&columns) {
        columns.give(Role::Contract, columns.with(Role::Symbol).map(|column| column.at));
        columns.doubt = None;
        return verdict(columns, TableKind::Positions);
    }

    let mut columns = Columns::of(sample);
    assign_accounts(&mut columns);
    side::assign(&mut columns);
    assign_symbol(&mut columns);
    quantity::assign(&mut columns);
    if let Some(why) = lookalike::cash_trades(&columns) {
        return Verdict::Other(why);
    }

    columns.give_first(Role::Series, |column| key(column.name) == "series");
    columns.raise(lookalike::doubt_of_several_days(&columns));
    assign_day(&mut columns);
    verdict(columns, TableKind::Shares)
}

fn assign_accounts(columns: &mut Columns) {
    for role in [Role::Client, Role::TradingMember, Role::ClearingMember] {
        columns.give_by_heading(role, |column| {
            !column.mostly(|cell| cell.len() > 1 && Side::of(cell).is_some())
        });
    }
}

fn assign_orders(columns: &mut Columns) {
    assign_accounts(columns);
    side::assign(columns);
    assign_series(columns);
    if !columns.has(Role::Contract) && !columns.has(Role::Expiry) {
        // All its orders may be of shares.
        columns.give(Role::Contract, columns.with(Role::Symbol).map(|column| column.at));
    }
    orders::assign(columns);
    for role in [Role::Lot, Role::Exchange] {
        columns.give_by_heading(role, |_| true);
    }

    // An order's bare date is the day on which it was placed.
    columns.raise(lookalike::doubt_of_several_days(columns));
    columns.give_first(Role::TradeDate, |column| {
        OF_THE_TABLE.contains(&key(column.name).as_str()) && column.holds_dates()
    });
}

/// Brokers write a tick of five paise as 5. Only the dearest futures have a tick of five rupees.
fn doubt_of_tick(columns: &Columns) -> Option<String> {
    let tick = columns.with(Role::Tick)?;
    let ticks: Vec<Decimal> = tick.values.iter().filter_map(|cell| number_in(cell)).collect();
    let has_options = columns
        .with(Role::Strike)
        .is_some_and(|strike| strike.any(|cell| number_in(cell) > Some(Decimal::ZERO)));

    let least = ticks.iter().filter(|tick| !tick.is_zero()).min()?;
    let may_be_paise = *least >= Decimal::from(5) || (has_options && *least >= Decimal::ONE);
    may_be_paise
        .then(|| format!("{} holds {least}, which may be paise and not rupees", tick.shown()))
}

fn choice(columns: &Columns, kind: TableKind) -> Choice {
    Choice { kind, roles: columns.all.iter().map(|column| column.role).collect() }
}

fn proposal(columns: &Columns, kind: TableKind) -> Choice {
    let mut proposal = choice(columns, kind);
    // Half of a pair would look settled, and leave only the other half to choose.
    let is_unsettled = |role: &Role| {
        columns.unsettled.contains(if *role == Role::ShortQuantity {
            &Role::Quantity
        } else {
            role
        })
    };
    for role in proposal.roles.iter_mut().filter(|role| is_unsettled(role)) {
        *role = Role::Unused;
    }
    proposal
}

fn verdict(mut columns: Columns, kind: TableKind) -> Verdict {
    let missing = choice(&columns, kind).missing();
    if missing.is_empty() {
        return match headed_twice(&columns).or(columns.doubt.take()) {
            Some(why) => Verdict::InDoubt { why, guess: proposal(&columns, kind) },
            None => Verdict::Sure(choice(&columns, kind)),
        };
    }
    let why = match columns.with(Role::Lots) {
        Some(lots) if missing == [Role::Lot] => {
            format!(
                "{} counts lots, and no column gives the lot size: add one, or the quantity in shares",
                lots.shown()
            )
        }
        _ => format!(
            "this looks like a table of {}, but it has no {} column: add or rename one. It has {}",
            kind.label(),
            listed(&missing.iter().map(|role| role.label().to_owned()).collect::<Vec<_>>(), "or"),
            some_of(columns.all.iter().filter(|column| !column.name.is_empty()).map(Column::shown))
        ),
    };
    let is_a_book = (columns.has(Role::Quantity) || columns.has(Role::Lots))
        && [Role::Contract, Role::Strike, Role::OptionType]
            .into_iter()
            .any(|role| columns.has(role));
    guess::by_values(&mut columns, kind);
    let guess = proposal(&columns, kind);
    if is_a_book { Verdict::InDoubt { why, guess } } else { Verdict::Incomplete { why, guess } }
}

fn kind_of(columns: &Columns) -> TableKind {
    let has_rows = columns.all.iter().any(|column| !column.is_empty());
    let names = |role| {
        columns
            .all
            .iter()
            .any(|column| column.heading.names(role) && !(has_rows && column.is_empty()))
    };
    let has_heading = |role| columns.all.iter().any(|column| column.heading.names(role));
    let has_contracts = columns.all.iter().any(|column| {
        column.heading.has_any(&[Word::Expiry, Word::Strike])
            || column.mostly(trading_symbol::looks_like_contract)
    });
    let is_a_listing = [Role::Freeze, Role::Tick, Role::OpenInterest].into_iter().any(has_heading);
    let is_held = quantity::is_stated(columns);
    if names(Role::ExDate) && (names(Role::Purpose) || !is_held) && !(is_held && has_contracts) {
        TableKind::Actions
    } else if names(Role::Freeze) && !has_contracts {
        TableKind::Limits
    } else if is_held || names(Role::Client) || (quantity::is_hinted(columns) && !is_a_listing) {
        TableKind::Positions
    } else if has_heading(Role::Expiry) || has_heading(Role::Strike) {
        TableKind::Contracts
    } else {
        TableKind::Positions
    }
}

fn assign_contracts(columns: &mut Columns) {
    assign_series(columns);
    assign_day(columns);
    if columns.has(Role::Symbol) {
        columns.give(Role::Unused, columns.with(Role::Contract).map(|column| column.at));
    }
    let is_held = |column: &&Column| {
        let is_signed_count = column.has_negatives()
            && column.values.iter().all(|c| number_in(c).is_some_and(|n| n.scale() == 0));
        (is_signed_count && !column.heading.has_any(&[Word::OpenInterest, Word::Interest]))
            || column.mostly(|c| c.len() > 1 && Side::of(c).is_some())
    };
    let held = columns.free().find(is_held);
    columns.raise(held.map(|held| {
        format!(
            "no column is headed as a quantity, but {} looks like part of a position",
            held.shown()
        )
    }));
}

/// Headings of the day that a whole table describes.
pub(super) const OF_THE_TABLE: [&str; 14] = [
    "positiondate",
    "posdate",
    "bookdate",
    "asof",
    "ason",
    "asofdate",
    "asondate",
    "businessdate",
    "bizdt",
    "reportdate",
    "reportingdate",
    "rptgdt",
    "eoddate",
    "valuationdate",
];

/// Finds the column that says which day the table describes. A bare `Date` may be the day on which
/// each position was opened, so it counts only if every row has the same.
fn assign_day(columns: &mut Columns) {
    const ROWS_THAT_SHOW_A_TRADE_DATE_IS_COMMON: usize = 3;

    columns.give_first(Role::TradeDate, |column| {
        let is_one_day = column.cells.windows(2).all(|pair| pair.first() == pair.last());
        let names_the_day = match key(column.name).as_str() {
            "date" => is_one_day,
            "tradedate" => {
                is_one_day && column.cells.len() >= ROWS_THAT_SHOW_A_TRADE_DATE_IS_COMMON
            }
            heading => OF_THE_TABLE.contains(&heading),
        };
        names_the_day && column.holds_dates()
    });
}

fn assign_positions(columns: &mut Columns, titles: &[String]) {
    assign_accounts(columns);
    side::assign(columns);
    assign_series(columns);
    // Back offices head the client's code with that word alone. In figures, it may be the scrip's.
    columns.give_first(Role::Client, |column| {
        key(column.name) == "code"
            && !column.is_empty()
            && !column.holds_numbers()
            && !column.holds_contracts()
    });
    quantity::assign(columns);
    side::drop_if_needless(columns);
    let may_be_numbers =
        |column: &Column| column.values.is_empty() || column.any(|cell| number_in(cell).is_some());
    if columns.has(Role::Contract) && !columns.has(Role::Strike) {
        // In a broker's export, the close is the day before's.
        columns.give_by_heading(Role::Price, |column| {
            column.heading.has(Word::Last) && may_be_numbers(column)
        });
    }
    // A book's bare rate is the one that it was traded at, and a premium may be.
    let is_rate = |column: &Column| key(column.name) == "rate";
    columns.give_by_heading(Role::Price, |column| {
        may_be_numbers(column) && !is_rate(column) && key(column.name) != "premium"
    });
    columns.give_by_heading(Role::Price, |column| may_be_numbers(column) && !is_rate(column));
    for role in [Role::Average, Role::Lot] {
        columns.give_by_heading(role, may_be_numbers);
    }
    columns.give_first(Role::Average, |column| may_be_numbers(column) && is_rate(column));
    columns.give_by_heading(Role::Exchange, |_| true);
    columns.raise(side::doubt(columns).or_else(|| lookalike::doubt_of_trades(columns)));
    assign_day(columns);
    columns.raise(lookalike::doubt_of_past_rows(columns));
    let says_what = [Role::Contract, Role::Strike, Role::OptionType, Role::Instrument]
        .into_iter()
        .any(|r| columns.has(r));
    let is_of_futures = |title: &String| {
        let title = Heading::new(title);
        title.has(Word::Future) && !title.has(Word::Options)
    };
    if !says_what && !titles.iter().any(is_of_futures) {
        columns.raise(Some(
            "it has no strike or option type column, so its rows may or may not be futures"
                .to_owned(),
        ));
    }
}

fn headed_twice(columns: &Columns) -> Option<String> {
    let has_twin = |column: &&Column| {
        columns
            .free()
            .any(|other| key(other.name) == key(column.name) && !other.agrees_with(column))
    };
    let twin = columns
        .all
        .iter()
        .filter(|column| !column.is_free() && !key(column.name).is_empty())
        .find(has_twin)?;
    Some(format!("two columns are headed {}: rename or remove one", quoted(twin.name)))
}
