//! The order in which each kind of table gives out its roles.

use rust_decimal::Decimal;

use super::column::{SampleColumn, SampleColumns, number_in};
use super::heading::DAY_OF_THE_TABLE;
use super::words::Word;
use super::{Heading, Role, TableKind, lookalike, naming, orders, quantity, side};

/// `titles` are the lines above the header, and the sheet's name.
pub fn positions(columns: &mut SampleColumns, titles: &[String]) {
    accounts(columns);
    side::assign(columns);
    naming::assign_contract(columns);
    // Back offices head the client's code just `Code`. If it holds numbers, they may be the scrip's code.
    columns.give_first(Role::Client, |column| {
        column.key == "code"
            && !column.is_empty()
            && !column.holds_numbers()
            && !column.holds_contracts()
    });

    quantity::assign(columns);
    side::drop_if_needless(columns);
    prices_and_lot(columns);
    columns.give_by_heading(Role::Exchange, |_| true);

    columns.raise(side::doubt(columns).or_else(|| lookalike::doubt_of_trades(columns)));
    day_of_the_table(columns);
    columns.raise(lookalike::doubt_of_past_rows(columns));
    columns.raise(doubt_of_futures(columns, titles));
}

fn prices_and_lot(columns: &mut SampleColumns) {
    if columns.has(Role::Contract) && !columns.has(Role::Strike) {
        // In a broker's export the close is the day before's, so the last price comes first.
        columns.give_by_heading(Role::Price, |column| {
            column.heading.has(Word::Last) && may_hold_numbers(column)
        });
    }

    // A bare `Rate` is the price of entry, and so the average. `Premium` may be that too, so it is the last choice.
    columns.give_by_heading(Role::Price, |column| {
        may_hold_numbers(column) && !column.is_headed(&["rate", "premium"])
    });
    columns.give_by_heading(Role::Price, |column| may_hold_numbers(column) && column.key != "rate");
    columns.give_by_heading(Role::Average, may_hold_numbers);
    columns.give_by_heading(Role::Lot, may_hold_numbers);
    columns.give_first(Role::Average, |column| may_hold_numbers(column) && column.key == "rate");
}

fn may_hold_numbers(column: &SampleColumn) -> bool {
    column.values.is_empty() || column.any(|cell| number_in(cell).is_some())
}

/// Rows with only a symbol and an expiry are taken for futures if a title says so.
fn doubt_of_futures(columns: &SampleColumns, titles: &[String]) -> Option<String> {
    if columns.has_any(&[Role::Contract, Role::Strike, Role::OptionType, Role::Instrument]) {
        return None;
    }
    let mut titles = titles.iter().map(|title| Heading::new(title));
    if titles.any(|title| title.has(Word::Future) && !title.has(Word::Options)) {
        return None;
    }
    Some("it has no strike or option type column, so its rows may or may not be futures".to_owned())
}

/// `Err` says why the rows are trades in shares, and not what is held.
pub fn shares(columns: &mut SampleColumns) -> Result<(), String> {
    accounts(columns);
    side::assign(columns);
    naming::assign_symbol(columns);
    quantity::assign(columns);
    if let Some(why) = lookalike::cash_trades(columns) {
        return Err(why);
    }

    columns.give_first(Role::Series, |column| column.key == "series");
    columns.raise(lookalike::doubt_of_several_days(columns));
    day_of_the_table(columns);
    Ok(())
}

pub fn orders(columns: &mut SampleColumns) {
    accounts(columns);
    side::assign(columns);
    naming::assign_contract(columns);
    if !columns.has_any(&[Role::Contract, Role::Expiry]) {
        // All its orders may be of shares, whose symbols then stand where contracts' names would.
        columns.change(Role::Symbol, Role::Contract);
    }

    orders::assign(columns);
    columns.give_by_heading(Role::Lot, |_| true);
    columns.give_by_heading(Role::Exchange, |_| true);

    columns.raise(lookalike::doubt_of_several_days(columns));
    // A bare `Date` is the day on which an order was placed, so it does not date the table.
    columns.give_first(Role::TradeDate, |column| {
        column.is_headed(&DAY_OF_THE_TABLE) && column.holds_dates()
    });
}

pub fn contracts(columns: &mut SampleColumns) {
    naming::assign_contract(columns);
    day_of_the_table(columns);
    if columns.has(Role::Symbol) {
        columns.change(Role::Contract, Role::Unused);
    }
    columns.raise(doubt_of_positions(columns));

    the_rest(columns, TableKind::Contracts);
    columns.raise_about(Role::Tick, doubt_of_tick(columns));
}

/// Why a list of contracts may be a book: it has sides, or signed counts other than the change in open interest.
fn doubt_of_positions(columns: &SampleColumns) -> Option<String> {
    let held = columns.free().find(|column| {
        let is_of_interest = column.heading.has_any(&[Word::OpenInterest, Word::Interest]);
        (holds_signed_counts(column) && !is_of_interest) || column.holds_side_words()
    })?;
    Some(format!(
        "no column is headed as a quantity, but {} looks like part of a position",
        held.shown()
    ))
}

fn holds_signed_counts(column: &SampleColumn) -> bool {
    column.has_negatives()
        && column.values.iter().all(|cell| number_in(cell).is_some_and(|count| count.scale() == 0))
}

/// Why the ticks may be in paise, as brokers write five paise as 5. Only the dearest futures have a tick of five
/// rupees, and in a list with options even a smallest tick of one rupee is suspect.
fn doubt_of_tick(columns: &SampleColumns) -> Option<String> {
    let tick = columns.with(Role::Tick)?;
    let ticks: Vec<Decimal> = tick.values.iter().filter_map(|cell| number_in(cell)).collect();
    let has_options = columns
        .with(Role::Strike)
        .is_some_and(|strike| strike.any(|cell| number_in(cell) > Some(Decimal::ZERO)));

    let least = ticks.iter().filter(|tick| !tick.is_zero()).min()?;
    let least_suspect = if has_options { Decimal::ONE } else { Decimal::from(5) };
    let may_be_paise = *least >= least_suspect;
    may_be_paise
        .then(|| format!("{} holds {least}, which may be paise and not rupees", tick.shown()))
}

/// A list of actions or of limits.
pub fn by_symbol(columns: &mut SampleColumns, kind: TableKind) {
    naming::assign_symbol(columns);
    the_rest(columns, kind);
}

/// Gives out the kind's remaining roles by heading alone. The symbol and the option type are left to `naming`, which
/// looks at their values too.
fn the_rest(columns: &mut SampleColumns, kind: TableKind) {
    for &role in Role::all(kind) {
        if !matches!(role, Role::Symbol | Role::OptionType) {
            columns.give_by_heading(role, |_| true);
        }
    }
}

fn accounts(columns: &mut SampleColumns) {
    for role in [Role::Client, Role::TradingMember, Role::ClearingMember] {
        columns.give_by_heading(role, |column| !column.holds_side_words());
    }
    // A broker may put its own name first, as in `dhanClientId`.
    columns.give_first(Role::Client, |column| column.key.ends_with("clientid"));
}

/// Finds the column that says which day the table describes. A bare `Date` may be the day on which
/// each position was opened, so it counts only if every row has the same.
fn day_of_the_table(columns: &mut SampleColumns) {
    const ROWS_THAT_SHOW_A_TRADE_DATE_IS_COMMON: usize = 3;

    columns.give_first(Role::TradeDate, |column| {
        let is_one_day = column.cells.windows(2).all(|pair| pair.first() == pair.last());
        let names_the_day = match column.key.as_str() {
            "date" => is_one_day,
            "tradedate" => {
                is_one_day && column.cells.len() >= ROWS_THAT_SHOW_A_TRADE_DATE_IS_COMMON
            }
            heading => DAY_OF_THE_TABLE.contains(&heading),
        };
        names_the_day && column.holds_dates()
    });
}
