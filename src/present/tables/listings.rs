//! Tables of things as they were read or compared: contracts, checks and the home screen's offers.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use crate::adjust::check::{Check, CheckLine, CheckTopic};
use crate::market::Resolved;
use crate::model::ReportRow;
use crate::present::Preview;
use crate::present::offers::Offer;
use crate::present::remedy::Remedy;
use crate::write::{Table, TableBuilder};

pub fn contracts(listings: &[Resolved]) -> Table<'_> {
    let scenarios = listings.iter().map(|listing| &listing.scenario);
    let rows = scenarios
        .flat_map(|scenario| scenario.contracts.iter().map(move |contract| (scenario, contract)));
    TableBuilder::of(rows)
        .column("Symbol", |(scenario, _)| &scenario.symbol)
        .column("Expiry", |(_, contract)| contract.expiry)
        .column("Option type", |(_, contract)| contract.option_type.code())
        .column("Strike", |(_, contract)| contract.strike)
        .column("Lot", |(scenario, contract)| contract.lot.or(scenario.lot))
        .column("Freeze", |(scenario, contract)| contract.freeze.or(scenario.freeze))
        .column("Price", |(_, contract)| contract.price)
        .column("Tick", |(_, contract)| contract.tick)
        .column("Token", |(_, contract)| contract.token.map(|token| token.to_string()))
        .column("Open interest", |(_, contract)| contract.open_interest)
        .titled("Contracts")
}

/// A line of a check, with the preview that was checked.
#[derive(Clone, Copy)]
pub struct CheckedLine<'a> {
    pub preview: &'a Preview,
    pub line: &'a CheckLine,
}

/// `their_title` heads the column of the other party's figures.
fn check_columns<'a>(
    table: TableBuilder<'a, CheckedLine<'a>>,
    their_title: &'static str,
) -> TableBuilder<'a, CheckedLine<'a>> {
    table
        .column("Result", |row| row.line.verdict.label())
        .droppable_column(2, "Item", |row| row.line.topic.name())
        .droppable_column(1, "Expiry", |row| row.line.expiry)
        .column("Of", |row| row.line.label.as_str())
        .droppable_column(3, "Old", |row| row.line.old)
        .column(their_title, |row| row.line.published)
        .column("Computed", |row| row.line.computed)
        .droppable_column(4, "Off by", |row| row.line.off_by.as_str())
        .column("Detail", |row| Remedy::ByFlag.detail(row.line))
}

/// Each line of each check, for scripts.
pub fn check_for_scripts(lines: Vec<CheckedLine<'_>>) -> Table<'_> {
    let table = TableBuilder::of(lines).column("Symbol", |row| &row.preview.scenario.symbol);
    check_columns(table, "Published")
        .column("Client", |row| &row.line.client)
        .column("Doubt", |row| row.preview.codes_on(ReportRow::Event))
        .titled("Check")
}

/// The lines of checks for a reader, who looks for the client first.
pub fn check_to_read(lines: Vec<CheckedLine<'_>>) -> Table<'_> {
    let has_book = lines.iter().any(|row| row.line.topic == CheckTopic::Position);
    let table = TableBuilder::of(lines)
        .column("Symbol", |row| &row.preview.scenario.symbol)
        .grouped()
        .column("Client", |row| &row.line.client);
    check_columns(table, if has_book { "Found" } else { "Published" }).titled("Check")
}

/// `lot`, `CE`, or for a position its contract. The text is short, to leave room for the old figure.
fn item(line: &CheckLine) -> String {
    match line.topic {
        CheckTopic::Position | CheckTopic::Option if !line.label.is_empty() => line.label.clone(),
        CheckTopic::CarryValue => line.topic.name().to_owned(),
        topic => format!("{} {}", topic.name(), line.label).trim_end().to_owned(),
    }
}

/// The figures of a check, for the screen. The check of a book also shows each line's client.
pub fn check_on_screen(check: &Check) -> Table<'_> {
    // A large book's check is not read to its end only to choose a column.
    const FIGURES_SAMPLED: usize = 1_000;
    let mut sample = (0..FIGURES_SAMPLED).map_while(|index| check.figure(index));
    let has_offsets = sample.any(|line| !line.off_by.is_empty());
    let has_book = check.has_topic(CheckTopic::Position);

    TableBuilder::lazy(check.figures(), |index| check.figure(index))
        .column("Result", |line| line.verdict.label())
        .column("Client", |line| &line.client)
        .only_if(has_book)
        .column("Item", |line| item(line))
        .column("Expiry", |line| line.expiry)
        .droppable_column(if has_book { 3 } else { 2 }, "Old", |line| line.old)
        .column(if has_book { "Found" } else { "Published" }, |line| line.published)
        .column("Computed", |line| line.computed)
        .droppable_column(if has_book { 1 } else { 0 }, "Off by", |line| line.off_by.as_str())
        .only_if(has_offsets)
        .droppable_column(4, "Detail", |line| Remedy::ByKey.detail(line))
        .titled("Check")
}

/// The offers at these indices.
pub fn offers<'a>(offers: &'a [Offer], shown: &'a [usize]) -> Table<'a> {
    TableBuilder::lazy(shown.len(), |line| offers.get(*shown.get(line)?))
        .column("Symbol", |offer| &offer.symbol)
        .column("Ex-date", |offer| offer.ex_date)
        .column("What", |offer| offer.what.as_str())
        .column("", |offer| offer.mark.as_str())
        .titled("Symbols")
}
