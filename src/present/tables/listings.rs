//! Tables of things as they were read or compared: contracts, checks and the home screen's offers.

use crate::adjust::check::{Check, Line, Topic};
use crate::market::Resolved;
use crate::model::RowOf;
use crate::present::Preview;
use crate::present::offers::Offer;
use crate::present::remedy::Remedy;
use crate::write::{Builder, Table};

pub fn contracts(listings: &[Resolved]) -> Table<'_> {
    let scenarios = listings.iter().map(|listing| &listing.scenario);
    let rows = scenarios
        .flat_map(|scenario| scenario.contracts.iter().map(move |contract| (scenario, contract)));
    Builder::of(rows)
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

/// A line of a check, with the preview that was checked.
#[derive(Clone, Copy)]
pub struct CheckedLine<'a> {
    pub preview: &'a Preview,
    pub line: &'a Line,
}

/// `their_title` heads the column of the other party's figures.
fn check_columns<'a>(
    table: Builder<'a, CheckedLine<'a>>,
    their_title: &'static str,
) -> Builder<'a, CheckedLine<'a>> {
    table
        .col("Result", |row| row.line.verdict.label())
        .extra(2, "Item", |row| row.line.topic.name())
        .extra(1, "Expiry", |row| row.line.expiry)
        .col("Of", |row| row.line.which.as_str())
        .extra(3, "Old", |row| row.line.old)
        .col(their_title, |row| row.line.published)
        .col("Computed", |row| row.line.computed)
        .extra(4, "Off by", |row| row.line.off_by.as_str())
        .col("Detail", |row| Remedy::ByFlag.detail(row.line))
}

/// Each line of each check, for scripts.
pub fn checked(lines: Vec<CheckedLine<'_>>) -> Table<'_> {
    let table = Builder::of(lines).col("Symbol", |row| &row.preview.scenario.symbol);
    check_columns(table, "Published")
        .col("Client", |row| &row.line.client)
        .col("Doubt", |row| row.preview.codes_on(RowOf::Event))
        .titled("Check")
}

/// The lines of checks for a reader, who looks for the client first.
pub fn checked_to_read(lines: Vec<CheckedLine<'_>>) -> Table<'_> {
    let has_book = lines.iter().any(|row| row.line.topic == Topic::Position);
    let table = Builder::of(lines)
        .col("Symbol", |row| &row.preview.scenario.symbol)
        .grouped()
        .col("Client", |row| &row.line.client);
    check_columns(table, if has_book { "Found" } else { "Published" }).titled("Check")
}

/// `lot`, `CE`, or for a position its contract. The text is short, to leave room for the old figure.
fn item(line: &Line) -> String {
    match line.topic {
        Topic::Position | Topic::Option if !line.which.is_empty() => line.which.clone(),
        Topic::CarryValue => line.topic.name().to_owned(),
        topic => format!("{} {}", topic.name(), line.which).trim_end().to_owned(),
    }
}

/// A check's figures. A book's also show whose they are.
pub fn check_on_screen(check: &Check) -> Table<'_> {
    // A large book's check is not read to its end only to choose a column.
    const FIGURES_SAMPLED: usize = 1_000;
    let mut sample = (0..FIGURES_SAMPLED).map_while(|index| check.figure(index));
    let has_offsets = sample.any(|line| !line.off_by.is_empty());
    let has_book = check.has_topic(Topic::Position);

    Builder::lazy(check.figures(), |index| check.figure(index))
        .col("Result", |line| line.verdict.label())
        .col("Client", |line| &line.client)
        .only_if(has_book)
        .col("Item", |line| item(line))
        .col("Expiry", |line| line.expiry)
        .extra(if has_book { 3 } else { 2 }, "Old", |line| line.old)
        .col(if has_book { "Found" } else { "Published" }, |line| line.published)
        .col("Computed", |line| line.computed)
        .extra(if has_book { 1 } else { 0 }, "Off by", |line| line.off_by.as_str())
        .only_if(has_offsets)
        .extra(4, "Detail", |line| Remedy::ByKey.detail(line))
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
