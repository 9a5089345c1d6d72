//! What to tell a user whose flags select nothing: what is wrong, and which flag mends it.

use crate::market::agenda::AgendaItem;
use crate::market::select::{NoAnswer, SelectError};
use crate::model::text::{format_date, join_in_words, list_first_few};
use crate::model::{InvalidValue, Symbol};
use crate::read::is_index;

/// Words a refusal for the user. A file that is still to be read is passed on as it is.
pub fn in_words(error: SelectError) -> NoAnswer {
    let advice = match error {
        SelectError::Unread(unread) => return NoAnswer::Unread(unread),
        SelectError::UnknownExample(why) => why.0,
        SelectError::UnknownSymbol { symbol, similar } => on_unknown_symbol(&symbol, &similar),
        SelectError::ExampleOfOtherSymbol(symbol) => {
            format!("the example is of {symbol}: drop --symbol")
        }
        SelectError::NotOnExchange { symbol, exchange } => {
            format!("no file has {}'s contracts of {symbol}: drop --exchange", exchange.name())
        }
        SelectError::CircularOfSeveralSymbols { file_name } => {
            format!("{file_name}: it names several symbols: give only the part that is about one")
        }
        SelectError::CircularWithoutSymbol { file_name } => {
            format!("{file_name}: no symbol was found in it: give --symbol")
        }
        SelectError::ActionForSeveralEvents => {
            "--action fits one event, and the files describe several: add --symbol or --ex-date"
                .to_owned()
        }
        SelectError::NothingToWorkOn => {
            "there is nothing to work on: name a file, run exdate fetch, give --strike, or try \
             --example powergrid-2021"
                .to_owned()
        }
        SelectError::NoSymbol => {
            "the files name no symbol with contracts: add a contract file, or give --symbol"
                .to_owned()
        }
        SelectError::SeveralSymbols(symbols) => {
            let names = list_first_few(symbols.iter().map(ToString::to_string));
            format!("the files have several symbols ({names}): choose one with --symbol")
        }
        SelectError::NoListedEvent => {
            "the action list has no event for these contracts and this date: see exdate actions, \
             or give --action"
                .to_owned()
        }
        SelectError::SeveralListedEvents(items) => {
            let events = list_first_few(items.iter().map(describe_event));
            format!("the action list has several events ({events}): choose a day with --ex-date")
        }
        SelectError::NotOneEvent => {
            "the flags do not fit exactly one event: add --symbol, or pick one here".to_owned()
        }
    };
    NoAnswer::Refused(InvalidValue(advice))
}

fn on_unknown_symbol(symbol: &Symbol, similar: &[String]) -> String {
    if is_index(symbol.as_str()) {
        return format!(
            "{symbol} is an index, and index contracts are never adjusted: give a stock's symbol"
        );
    }

    let hint = if similar.is_empty() {
        "check the symbol, or list them all with exdate contracts".to_owned()
    } else {
        format!("did you mean {}?", join_in_words(similar, "or"))
    };
    format!("no file has contracts of {symbol}: {hint}")
}

/// `HINDPETRO bonus 1:2 on 21-Jun-2024`
fn describe_event(item: &AgendaItem) -> String {
    let ex_date = item.event.ex_date.map_or("no date".to_owned(), format_date);
    format!("{} {} on {ex_date}", item.event.symbol, item.title())
}
