//! Tables of old and new strikes: a row for each rung for people, and for each contract for scripts.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::new_figure;
use crate::adjust::working::unrounded;
use crate::adjust::{Expiry, Rule, Rung};
use crate::market::FileKind;
use crate::model::{Contract, DoubtCode, OptionType, Price, ReportRow, Shares, trading_symbol};
use crate::present::Preview;
use crate::write::{Cell, Table, TableBuilder};

/// `FUT` for the future's row, and `!` for a flagged one.
pub(super) fn mark(rung: &Rung) -> String {
    let future = if rung.strike.is_none() { "FUT" } else { "" };
    let flagged = if rung.flags.is_empty() { "" } else { "!" };
    format!("{future}{flagged}")
}

pub(super) fn flag_labels(rung: &Rung) -> Vec<&'static str> {
    rung.flags.iter().map(|(flag, _)| flag.label()).collect()
}

/// The new figure before it was rounded to the tick.
pub(super) fn before_rounding(rung: &Rung) -> Option<Cell> {
    Some(unrounded(rung.moved?.unrounded).into())
}

/// What rounding to the tick added.
pub(super) fn rounding(rung: &Rung) -> Option<Cell> {
    Some(Cell::Change(unrounded(rung.moved?.rounding()?)))
}

/// Whether a ladder shows how each figure was rounded. A page leaves that out, to set the expiries side by side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Working {
    Shown,
    LeftOut,
}

#[derive(Clone, Copy)]
struct RungRow<'a> {
    preview: &'a Preview,
    expiry: &'a Expiry,
    rung: &'a Rung,
}

impl RungRow<'_> {
    fn note(&self) -> String {
        let mut notes = flag_labels(self.rung);
        if self.preview.outcome.rule == Rule::Close {
            notes.push("expires early");
        }
        if self.preview.terms_have_doubt(DoubtCode::Undecided) {
            notes.push(DoubtCode::Undecided.name());
        }
        notes.join("; ")
    }

    fn doubt(&self) -> String {
        self.preview.codes_on(ReportRow::Contract(self.rung.before()))
    }

    /// The future's open interest shares a column with the calls'.
    fn call_or_future_interest(&self) -> Option<u64> {
        let is_future = self.rung.strike.is_none();
        self.rung.open_interest(if is_future { OptionType::Future } else { OptionType::Call })
    }
}

fn rung_rows(preview: &Preview) -> impl Iterator<Item = RungRow<'_>> {
    preview.outcome.rungs().map(move |(expiry, rung)| RungRow { preview, expiry, rung })
}

/// `rows` are the table's own, and decide which columns it needs.
fn rung_columns<'a>(
    table: TableBuilder<'a, RungRow<'a>>,
    rows: &[RungRow],
    working: Working,
) -> TableBuilder<'a, RungRow<'a>> {
    let mut contracts = rows.iter().flat_map(|row| &row.rung.contracts);
    let has_interest = contracts.any(|contract| contract.open_interest.is_some());

    table
        .column("Type", |row| mark(row.rung))
        .only_if(rows.iter().any(|row| !mark(row.rung).is_empty()))
        .column("Old strike", |row| Cell::or_unknown(row.rung.before()))
        .column("New strike", |row| new_figure(row.preview, row.rung.after()))
        .standing_out()
        .droppable_column(2, "Unrounded", |row| before_rounding(row.rung))
        .only_if(working == Working::Shown)
        .droppable_column(3, "Rounded", |row| rounding(row.rung))
        .only_if(working == Working::Shown)
        .droppable_column(1, "CE/FUT OI", RungRow::call_or_future_interest)
        .only_if(has_interest)
        .droppable_column(1, "PE OI", |row| row.rung.open_interest(OptionType::Put))
        .only_if(has_interest)
        .column("Note", RungRow::note)
        .only_if(rows.iter().any(|row| !row.note().is_empty()))
        .droppable_column(1, "Doubt", RungRow::doubt)
        .only_if(rows.iter().any(|row| !row.doubt().is_empty()))
}

/// One expiry's ladder, for the clipboard.
pub fn ladder_to_copy<'a>(preview: &'a Preview, expiry: &'a Expiry) -> Table<'a> {
    let rows: Vec<RungRow> =
        expiry.rungs.iter().map(|rung| RungRow { preview, expiry, rung }).collect();
    rung_columns(TableBuilder::of(rows.clone()), &rows, Working::Shown)
        .column("Expiry", |row| row.expiry.date)
        .column("Old lot", |row| row.expiry.old_lot)
        .column("New lot", |row| row.expiry.new_lot)
        .titled("Ladder")
}

/// Every ladder of a report, each under its symbol and expiry.
pub fn ladder_in_full(previews: &[Preview], working: Working) -> Table<'_> {
    let rows: Vec<RungRow> = previews.iter().flat_map(rung_rows).collect();
    let table = TableBuilder::of(rows.clone())
        .column("Symbol", |row| &row.preview.scenario.symbol)
        .column("Expiry", |row| row.expiry.date)
        .grouped();
    rung_columns(table, &rows, working).titled("Ladder")
}

/// A contract with its rung. A symbol that has only a lot, or whose contracts are blocked, gets one
/// row without either.
#[derive(Clone, Copy)]
struct ContractRow<'a> {
    preview: &'a Preview,
    on_ladder: Option<RungRow<'a>>,
    contract: Option<&'a Contract>,
}

impl ContractRow<'_> {
    fn rung(&self) -> Option<&Rung> {
        Some(self.on_ladder?.rung)
    }

    /// Only a future has a new price.
    fn new_price(&self) -> Option<Price> {
        let rung = self.rung()?;
        if rung.strike.is_none() { rung.after() } else { None }
    }

    fn old_lot(&self) -> Option<Shares> {
        match (self.contract, self.on_ladder) {
            (Some(contract), Some(row)) => row.expiry.old_lot_of(contract),
            _ => self.preview.outcome.old_lot,
        }
    }

    fn new_trading_symbol(&self) -> Option<String> {
        if self.preview.outcome.rule == Rule::Close {
            return None;
        }
        self.trading_symbol_at(self.rung()?.new_strike())
    }

    /// There is none for a strike that stands for both call and put, or for an option with no strike left.
    fn trading_symbol_at(&self, strike: Option<Price>) -> Option<String> {
        let option_type = self.contract?.option_type;
        let RungRow { preview, expiry, rung } = self.on_ladder?;
        if option_type == OptionType::Both || strike.is_some() != rung.strike.is_some() {
            return None;
        }
        Some(trading_symbol(&preview.scenario.symbol, expiry.date, option_type, strike))
    }

    fn note(&self) -> String {
        match self.on_ladder {
            Some(row) => row.note(),
            None => "no contracts are loaded".to_owned(),
        }
    }
}

fn contract_rows(preview: &Preview) -> Vec<ContractRow<'_>> {
    let has_only_a_lot = preview.scenario.contracts.is_empty() && preview.outcome.old_lot.is_some();
    let is_blocked =
        preview.outcome.expiries.is_empty() && preview.obstacle(FileKind::Contracts).is_some();
    if has_only_a_lot || is_blocked {
        return vec![ContractRow { preview, on_ladder: None, contract: None }];
    }

    let mut rows = Vec::new();
    for row in rung_rows(preview) {
        for contract in &row.rung.contracts {
            rows.push(ContractRow { preview, on_ladder: Some(row), contract: Some(contract) });
        }
    }
    rows
}

/// One row a contract, for scripts.
pub fn contracts_for_scripts(previews: &[Preview]) -> Table<'_> {
    TableBuilder::of(previews.iter().flat_map(contract_rows))
        .column("Symbol", |row| &row.preview.scenario.symbol)
        .column("Expiry", |row| row.contract.map(|contract| contract.expiry))
        .column("Option type", |row| row.contract.map(|contract| contract.option_type.code()))
        .column("Old strike", |row| row.contract?.strike)
        .column("New strike", |row| row.rung()?.new_strike())
        .column("Old price", |row| row.contract?.price)
        .column("New price", ContractRow::new_price)
        .column("Old lot", ContractRow::old_lot)
        .column("New lot", |row| row.preview.outcome.rule.lot(row.old_lot()?))
        .column("Old freeze", |row| row.preview.outcome.freeze.old)
        .column("New freeze", |row| row.preview.outcome.freeze.new)
        .column("Old trading symbol", |row| row.trading_symbol_at(row.contract?.strike))
        .column("New trading symbol", ContractRow::new_trading_symbol)
        .column("Open interest", |row| row.contract?.open_interest)
        .column("Note", ContractRow::note)
        .column("Doubt", |row| {
            row.preview.codes_on(ReportRow::Contract(row.rung().and_then(Rung::before)))
        })
        .titled("Contracts")
}
