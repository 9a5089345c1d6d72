//! Tables of things as they were read or compared: contracts, checks and the home screen's offers.

use crate::adjust::check::{Check, Line, Topic};
use crate::market::Resolved;
use crate::model::RowOf;

use crate::present::Preview;
use crate::present::Supply;
use crate::present::offers::Offer;
use crate::write::{Builder, Table};

pub fn contracts(listings: &[Resolved]) -> Table<'_> {
    let scenarios = listings.iter().map(|listing| &listing.scenario);
    Builder::of(
        scenarios.flat_map(|scenario| {
            scenario.contracts.iter().map(move |contract| (scenario, contract))
        }),
    )
    .col("Symbol", |(scenario, _)| &scenario.symbol)
    .col("Expiry", |(_, contract)| contract.expiry)
    .col("Option type", |(_, contract)| contract.option_type.code())
    .col("Strike", |(_, contract)| contract.strike)
    .col("Lot", |(scenario, contract)| contract.lot.or(scenario.lot))
    .col("Freeze", |(scenario, contract)| contract.freeze.or(scenario.freeze))
    .col("Price", |(_, contract)| contract.price)
    .col("Tick", |(_, contract)| contract.tick)
    .col("Token", |(_, contract)| contract.token.map(|token| token.to_string()))
    .col("Open interest", |(_, contract)| contract.open_interest)
    .titled("Contracts")
}

type Checked<'a> = (&'a Preview, &'a Line);

fn check_columns<'a>(
    table: Builder<'a, Checked<'a>>,
    theirs: &'static str,
) -> Builder<'a, Checked<'a>> {
    table
        .col("Result", |(_, line)| line.verdict.label())
        .extra(2, "Item", |(_, line)| line.topic.name())
        .extra(1, "Expiry", |(_, line)| line.expiry)
        .col("Of", |(_, line)| line.which.as_str())
        .extra(3, "Old", |(_, line)| line.old)
        .col(theirs, |(_, line)| line.published)
        .col("Computed", |(_, line)| line.computed)
        .extra(4, "Off by", |(_, line)| line.off_by.as_str())
        .col("Detail", |(_, line)| Supply::ByFlag.detail(line))
}

/// Each line of each check, for scripts.
pub fn checked(lines: Vec<Checked<'_>>) -> Table<'_> {
    let table = Builder::of(lines).col("Symbol", |(preview, _)| &preview.scenario.symbol);
    check_columns(table, "Published")
        .col("Client", |(_, line)| &line.client)
        .col("Doubt", |(preview, _)| preview.codes_on(RowOf::Event))
        .titled("Check")
}

/// The same for a reader, who looks for the client first.
pub fn checked_to_read(lines: Vec<Checked<'_>>) -> Table<'_> {
    let theirs = if lines.iter().any(|(_, line)| line.topic == Topic::Position) {
        "Found"
    } else {
        "Published"
    };
    let table = Builder::of(lines).col("Symbol", |(preview, _)| &preview.scenario.symbol).grouped();
    check_columns(table.col("Client", |(_, line)| &line.client), theirs).titled("Check")
}

/// `lot`, `CE`, or for a position its contract. It is short, to leave room for the old figure.
fn item(line: &Line) -> String {
    match line.topic {
        Topic::Position | Topic::Option if !line.which.is_empty() => line.which.clone(),
        Topic::CarryValue => line.topic.name().to_owned(),
        topic => format!("{} {}", topic.name(), line.which).trim_end().to_owned(),
    }
}

/// A check's figures. A book's also show whose they are.
pub fn check_on_screen(check: &Check) -> Table<'_> {
    const ENOUGH: usize = 1_000;
    let any = |test: fn(&Line) -> bool| (0..ENOUGH).map_while(|at| check.figure(at)).any(test);
    let has_book = check.has_topic(Topic::Position);
    Builder::lazy(check.figures(), |at| check.figure(at))
        .col("Result", |line| line.verdict.label())
        .col("Client", |line| &line.client)
        .only_if(has_book)
        .col("Item", |line| item(line))
        .col("Expiry", |line| line.expiry)
        .extra(if has_book { 3 } else { 2 }, "Old", |line| line.old)
        .col(if has_book { "Found" } else { "Published" }, |line| line.published)
        .col("Computed", |line| line.computed)
        .extra(u8::from(has_book), "Off by", |line| line.off_by.as_str())
        .only_if(any(|line| !line.off_by.is_empty()))
        .extra(4, "Detail", |line| Supply::ByKey.detail(line))
        .titled("Check")
}

/// The offers at these indices.
pub fn offers<'a>(offers: &'a [Offer], shown: &'a [usize]) -> Table<'a> {
    Builder::lazy(shown.len(), |line| offers.get(*shown.get(line)?))
        .col("Symbol", |offer| &offer.symbol)
        .col("Ex-date", |offer| offer.ex_date)
        .col("What", |offer| offer.what.as_str())
        .col("", |offer| offer.mark.as_str())
        .titled("Symbols")
}
