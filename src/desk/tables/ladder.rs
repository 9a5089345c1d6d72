//! Tables of strikes and lots.

use crate::adjust::working::unrounded;
use crate::adjust::{Expiry, Orders, Rule, Rung};
use crate::desk::Preview;
use crate::model::{Contract, OptionType, Price, Shares, trading_symbol};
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
    let closes = (preview.outcome.rule == Rule::Close).then_some("expires early");
    rung.flags.iter().map(|(flag, _)| flag.label()).chain(closes).collect::<Vec<_>>().join("; ")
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
        .extra(if any(|(preview, ..)| preview.outcome.rule == Rule::Close) { 0 } else { 5 }, "Note", note)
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

/// A contract, or `None` on the one row of a symbol that has a lot and no contracts.
type Listed<'a> = (&'a Preview, Option<(Step<'a>, &'a Contract)>);

fn listed(preview: &Preview) -> impl Iterator<Item = Listed<'_>> {
    let contracts =
        steps(std::slice::from_ref(preview)).flat_map(|step| step.2.contracts.iter().map(move |c| Some((step, c))));
    let lot_alone = preview.scenario.contracts.is_empty() && preview.outcome.old_lot.is_some();
    contracts.chain(lot_alone.then_some(None)).map(move |contract| (preview, contract))
}

/// One row a contract, for scripts.
pub fn adjusted(previews: &[Preview]) -> Table<'_> {
    let old_lot =
        |row: &Listed| row.1.map_or(row.0.outcome.old_lot, |(step, contract)| contract.lot.or(step.1.old_lot));
    let new_strike = |row: &Listed| row.1.and_then(|(step, _)| step.2.new_strike());
    let named = |row: &Listed, strike| {
        let (step, contract) = row.1.filter(|(_, contract)| contract.option_type != OptionType::Both)?;
        name(&step, contract.option_type, strike)
    };
    Builder::of(previews.iter().flat_map(listed))
        .col("Symbol", |row| &row.0.scenario.symbol)
        .col("Expiry", |row| row.1.map(|(_, contract)| contract.expiry))
        .col("Option type", |row| row.1.map(|(_, contract)| contract.option_type.code()))
        .col("Old strike", |row| row.1?.1.strike)
        .col("New strike", new_strike)
        .col("Old price", |row| row.1?.1.price)
        .col("New price", |row| row.1.filter(|(_, contract)| contract.is_future())?.0.2.after())
        .col("Old lot", old_lot)
        .col("New lot", move |row| row.0.outcome.rule.lot(old_lot(row)?))
        .col("Old freeze", |row| row.0.outcome.freeze.old)
        .col("New freeze", |row| row.0.outcome.freeze.new)
        .col("Old trading symbol", move |row| named(row, row.1?.1.strike))
        .col("New trading symbol", move |row| named(row, new_strike(row)).filter(|_| row.0.outcome.rule != Rule::Close))
        .col("Open interest", |row| row.1?.1.open_interest)
        .col("Note", |row| row.1.map_or("no contracts are loaded".to_owned(), |(step, _)| note(&step)))
        .titled("Contracts")
}

type Sized<'a> = (&'a Preview, Option<&'a Expiry>);

/// A row for each expiry, or one for the symbol where it has no contracts.
fn sized(previews: &[Preview]) -> Builder<'_, Sized<'_>> {
    Builder::of(previews.iter().flat_map(|preview| {
        let expiries = &preview.outcome.expiries;
        expiries.iter().map(Some).chain(expiries.is_empty().then_some(None)).map(move |expiry| (preview, expiry))
    }))
}

fn lot_columns<'a>(table: Builder<'a, Sized<'a>>) -> Builder<'a, Sized<'a>> {
    let old = |(preview, expiry): &Sized| expiry.map_or(preview.outcome.old_lot, |expiry| expiry.old_lot);
    let new = move |row: &Sized| old(row).and_then(|lot| row.0.outcome.rule.lot(lot));
    let order = move |size: fn(Shares, Shares) -> i64| {
        move |row: &Sized| after(row.0, row.0.outcome.freeze.new.zip(new(row)).map(|(limit, lot)| size(limit, lot)))
    };
    table
        .col("Expiry", |(_, expiry)| expiry.map_or("any".into(), |expiry| Cell::from(expiry.date)))
        .col("Old lot", move |row| Cell::or_unknown(old(row)))
        .col("New lot", move |row| after(row.0, new(row)))
        .extra(1, "Unrounded", move |row| old(row).and_then(|lot| row.0.outcome.rule.unrounded_lot(lot)).map(unrounded))
        .extra(2, "Lots an order", order(Orders::most_lots))
        .extra(3, "Largest order", order(Orders::largest))
}

pub fn lots(preview: &Preview) -> Table<'_> {
    lot_columns(sized(std::slice::from_ref(preview))).titled("Lots")
}

pub fn lots_in_full(previews: &[Preview]) -> Table<'_> {
    lot_columns(sized(previews).col("Symbol", |row| &row.0.scenario.symbol))
        .col("Old limit", |row| Cell::or_unknown(row.0.outcome.freeze.old))
        .col("New limit", |row| after(row.0, row.0.outcome.freeze.new))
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
