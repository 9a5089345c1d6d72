//! Tables of strikes and lots.

use crate::adjust::working::unrounded;
use crate::adjust::{Expiry, Orders, Rule, Rung};
use crate::model::{Contract, OptionType, Price, Shares, trading_symbol};
use crate::present::Preview;
use crate::write::{Builder, Cell, Table};

type Step<'a> = (&'a Preview, &'a Expiry, &'a Rung);

fn steps(previews: &[Preview]) -> impl Iterator<Item = Step<'_>> + Clone {
    previews.iter().flat_map(|preview| {
        preview
            .outcome
            .expiries
            .iter()
            .flat_map(move |expiry| expiry.rungs.iter().map(move |rung| (preview, expiry, rung)))
    })
}

fn note(&(preview, _, rung): &Step) -> String {
    let mut notes: Vec<&str> = rung.flags.iter().map(|(flag, _)| flag.label()).collect();
    if preview.outcome.rule == Rule::Close {
        notes.push("expires early");
    }
    if preview.outcome.is_undecided() {
        notes.push(super::UNDECIDED);
    }
    notes.join("; ")
}

/// A figure after the action: unknown if it should exist and is missing, empty if there is to be none.
fn after(preview: &Preview, value: Option<impl Into<Cell>>) -> Cell {
    if matches!(preview.outcome.rule, Rule::Adjust { .. }) { Cell::or_unknown(value) } else { Cell::Empty }
}

/// The name of one of a rung's contracts, at its old or new strike.
fn name(&(preview, expiry, rung): &Step, option_type: OptionType, strike: Option<Price>) -> Option<String> {
    (strike.is_some() == rung.strike.is_some())
        .then(|| trading_symbol(&preview.scenario.symbol, expiry.date, option_type, strike))
}

/// `first` heads the column that marks the future and flagged rows.
fn columns<'a>(
    table: Builder<'a, Step<'a>>,
    first: &'static str,
    steps: impl Iterator<Item = Step<'a>> + Clone,
) -> Builder<'a, Step<'a>> {
    let any = |test: fn(&Step) -> bool| steps.clone().any(|step| test(&step));
    let has_interest = any(|(.., rung)| rung.contracts.iter().any(|contract| contract.open_interest.is_some()));
    let mark = |step: &Step| {
        let flagged = if step.2.flags.is_empty() { "" } else { "!" };
        format!("{}{flagged}", if step.2.strike.is_none() { "FUT" } else { "" })
    };
    let interest = |side| {
        move |(.., rung): &Step| {
            rung.open_interest(if rung.strike.is_none() && side == OptionType::Call {
                OptionType::Future
            } else {
                side
            })
        }
    };
    table
        .col(first, mark)
        .only_if(any(|(.., rung)| rung.strike.is_none() || !rung.flags.is_empty()))
        .col("Old strike", |(.., rung)| Cell::or_unknown(rung.before()))
        .col("New strike", |(preview, _, rung)| after(preview, rung.after()))
        .extra(if has_interest { 3 } else { 1 }, "Unrounded", |(.., rung)| {
            rung.moved.map(|moved| unrounded(moved.unrounded))
        })
        .extra(if has_interest { 4 } else { 2 }, "Rounded", |(.., rung)| {
            rung.moved.and_then(|moved| moved.rounding()).map(|by| Cell::Change(unrounded(by)))
        })
        .extra(2, "CE/FUT OI", interest(OptionType::Call))
        .only_if(has_interest)
        .extra(2, "PE OI", interest(OptionType::Put))
        .only_if(has_interest)
        .extra(
            if any(|(preview, ..)| preview.outcome.rule == Rule::Close || preview.outcome.is_undecided()) {
                0
            } else {
                5
            },
            "Note",
            note,
        )
        .only_if(any(|step| !note(step).is_empty()))
}

fn of_expiry<'a>(preview: &'a Preview, expiry: &'a Expiry, first: &'static str) -> Builder<'a, Step<'a>> {
    let steps = expiry.rungs.iter().map(move |rung| (preview, expiry, rung));
    columns(Builder::of(steps.clone()), first, steps)
}

/// One expiry's ladder for the screen. The future's row holds its base price, and a strike is named by its call.
pub fn ladder<'a>(preview: &'a Preview, expiry: &'a Expiry) -> Table<'a> {
    of_expiry(preview, expiry, "")
        .extra(7, "Old trading symbol", |step| name(step, step.2.leading_type(), step.2.strike))
        .extra(6, "New trading symbol", |step| name(step, step.2.leading_type(), step.2.new_strike()))
        .only_if(matches!(preview.outcome.rule, Rule::Adjust { .. }))
        .titled("Ladder")
}

pub fn ladder_to_copy<'a>(preview: &'a Preview, expiry: &'a Expiry) -> Table<'a> {
    of_expiry(preview, expiry, "Type")
        .col("Expiry", |step| step.1.date)
        .col("Old lot", |step| step.1.old_lot)
        .col("New lot", |step| step.1.new_lot)
        .titled("Ladder")
}

pub fn ladder_in_full(previews: &[Preview]) -> Table<'_> {
    let table =
        Builder::of(steps(previews)).col("Symbol", |step| &step.0.scenario.symbol).col("Expiry", |step| step.1.date);
    columns(table.grouped(), "Type", steps(previews)).titled("Ladder")
}

/// A contract with its step of the ladder. A symbol that has a lot and no contracts gets one row without either.
#[derive(Clone, Copy)]
struct ContractRow<'a> {
    preview: &'a Preview,
    step: Option<Step<'a>>,
    contract: Option<&'a Contract>,
}

impl ContractRow<'_> {
    fn rung(&self) -> Option<&Rung> {
        self.step.map(|(.., rung)| rung)
    }

    fn old_lot(&self) -> Option<Shares> {
        let of_expiry = self.step.map_or(self.preview.outcome.old_lot, |(_, expiry, _)| expiry.old_lot);
        self.contract.and_then(|contract| contract.lot).or(of_expiry)
    }

    fn name_at(&self, strike: Option<Price>) -> Option<String> {
        let option_type = self.contract?.option_type;
        name(&self.step?, option_type, strike).filter(|_| option_type != OptionType::Both)
    }
}

fn contract_rows(preview: &Preview) -> Vec<ContractRow<'_>> {
    if preview.scenario.contracts.is_empty() && preview.outcome.old_lot.is_some() {
        return vec![ContractRow { preview, step: None, contract: None }];
    }
    let mut rows = Vec::new();
    for step @ (.., rung) in steps(std::slice::from_ref(preview)) {
        rows.extend(rung.contracts.iter().map(|old| ContractRow { preview, step: Some(step), contract: Some(old) }));
    }
    rows
}

/// One row a contract, for scripts.
pub fn adjusted(previews: &[Preview]) -> Table<'_> {
    Builder::of(previews.iter().flat_map(contract_rows))
        .col("Symbol", |row| &row.preview.scenario.symbol)
        .col("Expiry", |row| row.contract.map(|contract| contract.expiry))
        .col("Option type", |row| row.contract.map(|contract| contract.option_type.code()))
        .col("Old strike", |row| row.contract?.strike)
        .col("New strike", |row| row.rung()?.new_strike())
        .col("Old price", |row| row.contract?.price)
        .col("New price", |row| row.rung().filter(|rung| rung.strike.is_none())?.after())
        .col("Old lot", ContractRow::old_lot)
        .col("New lot", |row| row.preview.outcome.rule.lot(row.old_lot()?))
        .col("Old freeze", |row| row.preview.outcome.freeze.old)
        .col("New freeze", |row| row.preview.outcome.freeze.new)
        .col("Old trading symbol", |row| row.name_at(row.contract?.strike))
        .col("New trading symbol", |row| {
            row.name_at(row.rung()?.new_strike()).filter(|_| row.preview.outcome.rule != Rule::Close)
        })
        .col("Open interest", |row| row.contract?.open_interest)
        .col("Note", |row| row.step.as_ref().map_or("no contracts are loaded".to_owned(), note))
        .titled("Contracts")
}

#[derive(Clone, Copy)]
struct LotRow<'a> {
    preview: &'a Preview,
    expiry: Option<&'a Expiry>,
}

/// A row for each expiry, or one for the symbol where it has no contracts.
fn lot_rows(previews: &[Preview]) -> Builder<'_, LotRow<'_>> {
    let mut rows = Vec::new();
    for preview in previews {
        rows.extend(preview.outcome.expiries.iter().map(|expiry| LotRow { preview, expiry: Some(expiry) }));
        if preview.outcome.expiries.is_empty() {
            rows.push(LotRow { preview, expiry: None });
        }
    }
    Builder::of(rows)
}

fn lot_columns<'a>(table: Builder<'a, LotRow<'a>>) -> Builder<'a, LotRow<'a>> {
    let old = |row: &LotRow| row.expiry.map_or(row.preview.outcome.old_lot, |expiry| expiry.old_lot);
    let new = move |row: &LotRow| old(row).and_then(|lot| row.preview.outcome.rule.lot(lot));
    let order = move |size: fn(Shares, Shares) -> i64| {
        move |row: &LotRow| {
            after(row.preview, row.preview.outcome.freeze.new.zip(new(row)).map(|(limit, lot)| size(limit, lot)))
        }
    };
    table
        .col("Expiry", |row| row.expiry.map_or("any".into(), |expiry| Cell::from(expiry.date)))
        .col("Old lot", move |row| Cell::or_unknown(old(row)))
        .col("New lot", move |row| after(row.preview, new(row)))
        .extra(1, "Unrounded", move |row| row.preview.outcome.rule.unrounded_lot(old(row)?).map(unrounded))
        .extra(2, "Lots an order", order(Orders::most_lots))
        .extra(3, "Largest order", order(Orders::largest))
}

pub fn lots(preview: &Preview) -> Table<'_> {
    lot_columns(lot_rows(std::slice::from_ref(preview))).titled("Lots")
}

pub fn lots_in_full(previews: &[Preview]) -> Table<'_> {
    lot_columns(lot_rows(previews).col("Symbol", |row| &row.preview.scenario.symbol))
        .col("Old limit", |row| Cell::or_unknown(row.preview.outcome.freeze.old))
        .col("New limit", |row| after(row.preview, row.preview.outcome.freeze.new))
        .titled("Lots and limits")
}

/// The value of one contract at a strike, or at the future's price, in each expiry that has it.
pub fn values(preview: &Preview, strike: Option<Price>) -> Table<'_> {
    let valued = preview
        .outcome
        .expiries
        .iter()
        .filter_map(|expiry| Some((expiry.date, preview.outcome.value(expiry, expiry.rung(strike)?)?)));
    Builder::of(valued)
        .col("Expiry", |(expiry, _)| *expiry)
        .col("Value before", |(_, value)| value.before)
        .col("Value after", |(_, value)| value.after)
        .col("By rounding", |(_, value)| Cell::Change(value.rounding))
        .titled("Contract value")
}
