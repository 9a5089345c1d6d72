//! What a table's first rows become under a choice of columns.

use super::Block;
use crate::model::text::capitalised;
use crate::model::{Contract, OpenOrder, Position, Symbol};
use crate::read::columns::Choice;
use crate::read::{Book, Content, Event, Question};
use crate::write::{Builder, Remark, Table};

/// No more than a dialog can show.
const MOST_ROWS: usize = 12;

/// The rows as they would be read, or why they cannot be.
pub fn as_read<'a>(question: &Question, choice: &Choice) -> Result<Block<'a>, Block<'a>> {
    let content = choice.check(question.headings.len()).and_then(|()| question.preview(choice));
    match content {
        Ok(content) => Ok(table(content).map_or(Block::Gap, Block::Table)),
        Err(why) => Err(Block::Remarks(vec![Remark::warning(format!("{}.", capitalised(&why)))])),
    }
}

fn table<'a>(content: Content) -> Option<Table<'a>> {
    Some(match content {
        Content::Positions(book) => {
            let rows = book
                .positions
                .iter()
                .flat_map(|(symbol, all)| all.iter().map(|held| (symbol.clone(), held.clone())));
            positions(rows.take(MOST_ROWS).collect())
        }
        Content::Orders(book) => orders(&book),
        Content::Shares(held) => {
            let rows = held
                .iter()
                .flat_map(|(symbol, all)| all.iter().map(|one| (symbol.clone(), one.clone())));
            Builder::of(rows.take(MOST_ROWS))
                .col("Client", |(_, holding)| holding.client.as_deref().map(str::to_owned))
                .col("Symbol", |(symbol, _)| symbol.to_string())
                .col("Shares", |(_, holding)| holding.quantity.get())
                .titled("Shares held")
        }
        Content::Contracts(file) => {
            let mut rows = Vec::new();
            for (symbol, listings) in &file.listings {
                rows.extend(
                    listings
                        .iter()
                        .flat_map(|listing| &listing.contracts)
                        .map(|&one| (symbol.clone(), one)),
                );
            }
            contracts(rows)
        }
        Content::Actions(events) => actions(events),
        Content::Limits(limits) => Builder::of(limits.into_iter().take(MOST_ROWS))
            .col("Symbol", |(symbol, _)| symbol.to_string())
            .col("Freeze limit", |&(_, limit)| limit)
            .titled("Limits"),
        _ => return None,
    })
}

fn positions<'a>(rows: Vec<(Symbol, Position)>) -> Table<'a> {
    let any = |has: fn(&Position) -> bool| rows.iter().any(|(_, held)| has(held));
    let (has_client, has_price, has_lot) = (
        any(|held| held.client.is_some()),
        any(|held| held.price.is_some()),
        any(|held| held.lot.is_some()),
    );
    let side = |held: &Position| match held.quantity.get() {
        ..0 => "short",
        0 => "closed",
        _ => "long",
    };
    Builder::of(rows)
        .extra(1, "Client", |(_, held)| held.client.as_deref().map(str::to_owned))
        .only_if(has_client)
        .col("Symbol", |(symbol, _)| symbol.to_string())
        .col("Expiry", |(_, held)| held.expiry)
        .col("Type", |(_, held)| held.option_type.code())
        .col("Strike", |(_, held)| held.strike)
        .col("Quantity", |(_, held)| held.quantity.get())
        .col("Side", move |(_, held)| side(held))
        .extra(2, "Lot", |(_, held)| held.lot)
        .only_if(has_lot)
        .extra(3, "Price", |(_, held)| held.price)
        .only_if(has_price)
        .titled("Positions")
}

fn orders<'a>(book: &Book) -> Table<'a> {
    let mut rows = Vec::new();
    for (symbol, trades) in &book.positions {
        for (trade, &levels) in trades.iter().zip(book.levels.get(symbol).into_iter().flatten()) {
            rows.push((symbol.clone(), OpenOrder { trade: trade.clone(), levels }));
        }
    }

    Builder::of(rows.into_iter().take(MOST_ROWS))
        .extra(1, "Client", |(_, order)| order.trade.client.as_deref().map(str::to_owned))
        .col("Symbol", |(symbol, _)| symbol.to_string())
        .col("Expiry", |(_, order)| order.trade.expiry)
        .col("Type", |(_, order)| order.trade.option_type.code())
        .col("Strike", |(_, order)| order.trade.strike)
        .col("Side", |(_, order)| order.side())
        .col("Quantity", |(_, order)| order.trade.quantity.get().abs())
        .col("Trigger", |(_, order)| order.levels.trigger)
        .col("Limit", |(_, order)| order.levels.limit)
        .titled("Open orders")
}

fn contracts<'a>(rows: Vec<(Symbol, Contract)>) -> Table<'a> {
    Builder::of(rows.into_iter().take(MOST_ROWS))
        .col("Symbol", |(symbol, _)| symbol.to_string())
        .col("Expiry", |(_, contract)| contract.expiry)
        .col("Type", |(_, contract)| contract.option_type.code())
        .col("Strike", |(_, contract)| contract.strike)
        .extra(1, "Lot", |(_, contract)| contract.lot)
        .extra(2, "Limit", |(_, contract)| contract.freeze)
        .extra(3, "Price", |(_, contract)| contract.price)
        .titled("Contracts")
}

fn actions<'a>(events: Vec<Event>) -> Table<'a> {
    let action = |event: &Event| {
        event.reading.action().map_or(format!("none read: {}", event.text), ToString::to_string)
    };
    Builder::of(events.into_iter().take(MOST_ROWS))
        .col("Symbol", |event| event.symbol.to_string())
        .col("Ex-date", |event| event.ex_date)
        .col("Action", action)
        .titled("Actions")
}
