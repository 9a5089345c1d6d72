//! Tables of strikes and lots.

use crate::adjust::working::unrounded;
use crate::adjust::{Expiry, Orders, Rule, Rung};
use crate::market::FileKind;
use crate::model::{Contract, DoubtCode, OptionType, Price, RowOf, Shares, trading_symbol};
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

/// What marks the future's row and a flagged one.
pub(super) fn mark(rung: &Rung) -> String {
    let flagged = if rung.flags.is_empty() { "" } else { "!" };
    format!("{}{flagged}", if rung.strike.is_none() { "FUT" } else { "" })
}

pub(super) fn flags(rung: &Rung) -> Vec<&'static str> {
    rung.flags.iter().map(|(flag, _)| flag.label()).collect()
}

fn note(preview: &Preview, rung: &Rung) -> String {
    let mut notes = flags(rung);
    if preview.outcome.rule == Rule::Close {
        notes.push("expires early");
    }
    if preview.terms_are(DoubtCode::Undecided) {
        notes.push(DoubtCode::Undecided.name());
    }
    notes.join("; ")
}

/// A figure after the action: unknown if it should exist and is missing, empty if there is to be none.
pub(super) fn after(preview: &Preview, value: Option<impl Into<Cell>>) -> Cell {
    if matches!(preview.outcome.rule, Rule::Adjust { .. }) {
        Cell::or_unknown(value)
    } else {
        Cell::Empty
    }
}

/// The name of one of a rung's contracts, at its old or new strike.
fn name(
    &(preview, expiry, rung): &Step,
    option_type: OptionType,
    strike: Option<Price>,
) -> Option<String> {
    (strike.is_some() == rung.strike.is_some())
        .then(|| trading_symbol(&preview.scenario.symbol, expiry.date, option_type, strike))
}

fn columns<'a>(
    table: Builder<'a, Step<'a>>,
    steps: impl Iterator<Item = Step<'a>> + Clone,
    working: Working,
) -> Builder<'a, Step<'a>> {
    let any = |test: fn(&Step) -> bool| steps.clone().any(|step| test(&step));
    let has_interest =
        any(|(.., rung)| rung.contracts.iter().any(|contract| contract.open_interest.is_some()));
    let call_or_future =
        |rung: &Rung| if rung.strike.is_none() { OptionType::Future } else { OptionType::Call };
    table
        .col("Type", |(.., rung)| mark(rung))
        .only_if(any(|(.., rung)| !mark(rung).is_empty()))
        .col("Old strike", |(.., rung)| Cell::or_unknown(rung.before()))
        .col("New strike", |(preview, _, rung)| after(preview, rung.after()))
        .standing_out()
        .extra(2, "Unrounded", |(.., rung)| rung.moved.map(|moved| unrounded(moved.unrounded)))
        .only_if(working == Working::Shown)
        .extra(3, "Rounded", |(.., rung)| {
            rung.moved.and_then(|moved| moved.rounding()).map(|by| Cell::Change(unrounded(by)))
        })
        .only_if(working == Working::Shown)
        .extra(1, "CE/FUT OI", move |(.., rung)| rung.open_interest(call_or_future(rung)))
        .only_if(has_interest)
        .extra(1, "PE OI", |(.., rung)| rung.open_interest(OptionType::Put))
        .only_if(has_interest)
        .col("Note", |(preview, _, rung)| note(preview, rung))
        .only_if(any(|(preview, _, rung)| !note(preview, rung).is_empty()))
        .extra(1, "Doubt", |(preview, _, rung)| preview.codes_on(RowOf::Contract(rung.before())))
        .only_if(any(|(preview, _, rung)| {
            preview.doubts_on(RowOf::Contract(rung.before())).next().is_some()
        }))
}

/// Whether a ladder shows how each figure was rounded. A page leaves that out, to set the expiries side by side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Working {
    Shown,
    LeftOut,
}

pub fn ladder_to_copy<'a>(preview: &'a Preview, expiry: &'a Expiry) -> Table<'a> {
    let steps = expiry.rungs.iter().map(move |rung| (preview, expiry, rung));
    columns(Builder::of(steps.clone()), steps, Working::Shown)
        .col("Expiry", |step| step.1.date)
        .col("Old lot", |step| step.1.old_lot)
        .col("New lot", |step| step.1.new_lot)
        .titled("Ladder")
}

pub fn ladder_in_full(previews: &[Preview], working: Working) -> Table<'_> {
    let table = Builder::of(steps(previews))
        .col("Symbol", |step| &step.0.scenario.symbol)
        .col("Expiry", |step| step.1.date);
    columns(table.grouped(), steps(previews), working).titled("Ladder")
}

/// A contract with its step of the ladder. A symbol that has only a lot, or whose contracts are
/// blocked, gets one row without either.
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
        let of_expiry =
            self.step.map_or(self.preview.outcome.old_lot, |(_, expiry, _)| expiry.old_lot);
        self.contract.and_then(|contract| contract.lot).or(of_expiry)
    }

    fn name_at(&self, strike: Option<Price>) -> Option<String> {
        let option_type = self.contract?.option_type;
        name(&self.step?, option_type, strike).filter(|_| option_type != OptionType::Both)
    }
}

fn contract_rows(preview: &Preview) -> Vec<ContractRow<'_>> {
    let has_only_a_lot = preview.scenario.contracts.is_empty() && preview.outcome.old_lot.is_some();
    if has_only_a_lot
        || (preview.outcome.expiries.is_empty() && preview.obstacle(FileKind::Contracts).is_some())
    {
        return vec![ContractRow { preview, step: None, contract: None }];
    }
    let mut rows = Vec::new();
    for step @ (.., rung) in steps(std::slice::from_ref(preview)) {
        rows.extend(rung.contracts.iter().map(|old| ContractRow {
            preview,
            step: Some(step),
            contract: Some(old),
        }));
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
            row.name_at(row.rung()?.new_strike())
                .filter(|_| row.preview.outcome.rule != Rule::Close)
        })
        .col("Open interest", |row| row.contract?.open_interest)
        .col("Note", |row| {
            row.step
                .as_ref()
                .map_or("no contracts are loaded".to_owned(), |step| note(step.0, step.2))
        })
        .col("Doubt", |row| {
            row.preview.codes_on(RowOf::Contract(row.rung().and_then(Rung::before)))
        })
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
        rows.extend(
            preview.outcome.expiries.iter().map(|expiry| LotRow { preview, expiry: Some(expiry) }),
        );
        if preview.outcome.expiries.is_empty() {
            rows.push(LotRow { preview, expiry: None });
        }
    }
    Builder::of(rows)
}

fn lot_columns<'a>(table: Builder<'a, LotRow<'a>>) -> Builder<'a, LotRow<'a>> {
    let old =
        |row: &LotRow| row.expiry.map_or(row.preview.outcome.old_lot, |expiry| expiry.old_lot);
    let new = move |row: &LotRow| old(row).and_then(|lot| row.preview.outcome.rule.lot(lot));
    let order = move |size: fn(Shares, Shares) -> i64| {
        move |row: &LotRow| {
            after(
                row.preview,
                row.preview.outcome.freeze.new.zip(new(row)).map(|(limit, lot)| size(limit, lot)),
            )
        }
    };
    table
        .col("Expiry", |row| row.expiry.map_or("any".into(), |expiry| Cell::from(expiry.date)))
        .col("Old lot", move |row| Cell::or_unknown(old(row)))
        .col("New lot", move |row| after(row.preview, new(row)))
        .extra(1, "Unrounded", move |row| {
            row.preview.outcome.rule.unrounded_lot(old(row)?).map(unrounded)
        })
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
    let valued = preview.outcome.expiries.iter().filter_map(|expiry| {
        Some((expiry.date, preview.outcome.value(expiry, expiry.rung(strike)?)?))
    });
    Builder::of(valued)
        .col("Expiry", |(expiry, _)| *expiry)
        .col("Value before", |(_, value)| value.before)
        .col("Value after", |(_, value)| value.after)
        .col("By rounding", |(_, value)| Cell::Change(value.rounding))
        .titled("Contract value")
}
