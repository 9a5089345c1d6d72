//! Tables of things as they were read or compared: contracts, checks and the picker's offers.

use crate::adjust::check::Line;
use crate::market::Resolved;
use crate::model::Symbol;
use crate::present::Supply;
use crate::present::offers::Offer;
use crate::write::{Builder, Table};

pub fn contracts(listings: &[Resolved]) -> Table<'_> {
    let scenarios = listings.iter().map(|listing| &listing.scenario);
    Builder::of(scenarios.flat_map(|scenario| scenario.contracts.iter().map(move |contract| (scenario, contract))))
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

pub fn checked<'a>(lines: Vec<(&'a Symbol, &'a Line)>, with_symbol: bool, supply: Supply) -> Table<'a> {
    let has_which = with_symbol || lines.iter().any(|(_, line)| !line.which.is_empty());
    let has_differences = with_symbol || lines.iter().any(|(_, line)| !line.off_by.is_empty());
    Builder::of(lines)
        .col("Symbol", |(symbol, _)| *symbol)
        .only_if(with_symbol)
        .col("Result", |(_, line)| line.verdict.label())
        .col("Item", |(_, line)| line.topic.name())
        .col("Expiry", |(_, line)| line.expiry)
        .extra(2, "Of", |(_, line)| line.which.as_str())
        .only_if(has_which)
        .extra(1, "Old", |(_, line)| line.old)
        .col("Published", |(_, line)| line.published)
        .col("Computed", |(_, line)| line.computed)
        .col("Off by", |(_, line)| line.off_by.as_str())
        .only_if(has_differences)
        .extra(3, "Detail", move |(_, line)| supply.detail(line))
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
