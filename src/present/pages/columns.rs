//! What a table's first rows become under a choice of columns.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use std::collections::BTreeMap;

use super::Block;
use crate::model::text::capitalised;
use crate::model::{OpenOrder, Position, Shareholding, Shares, Symbol};
use crate::read::columns::ColumnChoice;
use crate::read::{Book, ColumnQuestion, Content, ContractFile, Event};
use crate::write::{Remark, Table, TableBuilder};

/// No more than a dialog can show.
const MOST_ROWS: usize = 12;

/// A table of the rows as they would be read. The error is a warning that says why they cannot be.
pub fn as_read<'a>(
    question: &ColumnQuestion,
    choice: &ColumnChoice,
) -> Result<Block<'a>, Block<'a>> {
    let content = choice.check(question.headings.len()).and_then(|()| question.preview(choice));
    match content {
        Ok(content) => Ok(table(content).map_or(Block::Gap, Block::Table)),
        Err(why) => Err(Block::Remarks(vec![Remark::warning(format!("{}.", capitalised(&why)))])),
    }
}

/// `None` for the kinds of content that the dialog has no table for.
fn table<'a>(content: Content) -> Option<Table<'a>> {
    match content {
        Content::Positions(book) => Some(positions(&book)),
        Content::Orders(book) => Some(orders(&book)),
        Content::Shares(holdings) => Some(shares(&holdings)),
        Content::Contracts(file) => Some(contracts(&file)),
        Content::Actions(events) => Some(actions(events)),
        Content::Limits(by_symbol) => Some(limits(by_symbol)),
        Content::Lots(_)
        | Content::Schemes(_)
        | Content::Closes(_)
        | Content::Volatilities(_)
        | Content::ExposureRates(_)
        | Content::Circular(_)
        | Content::Scenario(_)
        | Content::Holidays(_)
        | Content::NewNames(_) => None,
    }
}

fn positions<'a>(book: &Book) -> Table<'a> {
    let rows: Vec<(Symbol, Position)> = book
        .positions
        .iter()
        .flat_map(|(symbol, all)| all.iter().map(|held| (symbol.clone(), held.clone())))
        .take(MOST_ROWS)
        .collect();
    let has_client = rows.iter().any(|(_, held)| held.client.is_some());
    let has_price = rows.iter().any(|(_, held)| held.price.is_some());
    let has_lot = rows.iter().any(|(_, held)| held.lot.is_some());

    TableBuilder::of(rows)
        .droppable_column(1, "Client", |(_, held)| held.client.as_deref().map(str::to_owned))
        .only_if(has_client)
        .column("Symbol", |(symbol, _)| symbol.to_string())
        .column("Expiry", |(_, held)| held.expiry)
        .column("Type", |(_, held)| held.option_type.code())
        .column("Strike", |(_, held)| held.strike)
        .column("Quantity", |(_, held)| held.quantity.get())
        .column("Side", |(_, held)| side(held))
        .droppable_column(2, "Lot", |(_, held)| held.lot)
        .only_if(has_lot)
        .droppable_column(3, "Price", |(_, held)| held.price)
        .only_if(has_price)
        .titled("Positions")
}

fn side(held: &Position) -> &'static str {
    match held.quantity.get() {
        ..0 => "short",
        0 => "closed",
        1.. => "long",
    }
}

fn orders<'a>(book: &Book) -> Table<'a> {
    let mut rows = Vec::new();
    for (symbol, trades) in &book.positions {
        let Some(levels) = book.levels.get(symbol) else { continue };
        for (trade, &levels) in trades.iter().zip(levels.iter()) {
            rows.push((symbol.clone(), trade.clone(), levels));
        }
    }

    TableBuilder::of(rows.into_iter().take(MOST_ROWS))
        .droppable_column(1, "Client", |(_, trade, _)| trade.client.as_deref().map(str::to_owned))
        .column("Symbol", |(symbol, ..)| symbol.to_string())
        .column("Expiry", |(_, trade, _)| trade.expiry)
        .column("Type", |(_, trade, _)| trade.option_type.code())
        .column("Strike", |(_, trade, _)| trade.strike)
        .column("Side", |&(_, ref trade, levels)| OpenOrder { trade, levels }.side())
        .column("Quantity", |(_, trade, _)| trade.quantity.get().abs())
        .column("Trigger", |(.., levels)| levels.trigger)
        .column("Limit", |(.., levels)| levels.limit)
        .titled("Open orders")
}

fn shares<'a>(holdings: &BTreeMap<Symbol, Vec<Shareholding>>) -> Table<'a> {
    let rows = holdings
        .iter()
        .flat_map(|(symbol, all)| all.iter().map(|holding| (symbol.clone(), holding.clone())));
    TableBuilder::of(rows.take(MOST_ROWS))
        .column("Client", |(_, holding)| holding.client.as_deref().map(str::to_owned))
        .column("Symbol", |(symbol, _)| symbol.to_string())
        .column("Shares", |(_, holding)| holding.quantity.get())
        .titled("Shares held")
}

fn contracts<'a>(file: &ContractFile) -> Table<'a> {
    let mut rows = Vec::new();
    for (symbol, listings) in &file.listings {
        let contracts = listings.iter().flat_map(|listing| &listing.contracts);
        rows.extend(contracts.map(|&contract| (symbol.clone(), contract)));
    }

    TableBuilder::of(rows.into_iter().take(MOST_ROWS))
        .column("Symbol", |(symbol, _)| symbol.to_string())
        .column("Expiry", |(_, contract)| contract.expiry)
        .column("Type", |(_, contract)| contract.option_type.code())
        .column("Strike", |(_, contract)| contract.strike)
        .droppable_column(1, "Lot", |(_, contract)| contract.lot)
        .droppable_column(2, "Limit", |(_, contract)| contract.freeze)
        .droppable_column(3, "Price", |(_, contract)| contract.price)
        .titled("Contracts")
}

fn actions<'a>(events: Vec<Event>) -> Table<'a> {
    TableBuilder::of(events.into_iter().take(MOST_ROWS))
        .column("Symbol", |event| event.symbol.to_string())
        .column("Ex-date", |event| event.ex_date)
        .column("Action", |event| match event.reading.action() {
            Some(action) => action.to_string(),
            None => format!("none read: {}", event.text),
        })
        .titled("Actions")
}

fn limits<'a>(limits: BTreeMap<Symbol, Shares>) -> Table<'a> {
    TableBuilder::of(limits.into_iter().take(MOST_ROWS))
        .column("Symbol", |(symbol, _)| symbol.to_string())
        .column("Freeze limit", |&(_, limit)| limit)
        .titled("Limits")
}
