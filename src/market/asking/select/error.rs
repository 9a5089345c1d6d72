//! What can be wrong with a query. `desk::advice` puts each case into words, with the flag to give.

use crate::market::UnreadFile;
use crate::market::action::agenda::AgendaItem;
use crate::model::{Exchange, InvalidValue, Symbol};

/// Why a query selects nothing.
#[derive(Debug)]
pub enum SelectError {
    /// A file must be read in full first, or turned out to be broken.
    Unread(UnreadFile),
    /// No example has the name. The message is the one that `examples::named` gives.
    UnknownExample(InvalidValue),
    /// No file has the symbol. `similar` are those that it may be a slip for.
    UnknownSymbol {
        symbol: Symbol,
        similar: Vec<String>,
    },
    /// The example is of this symbol, and another was asked for.
    ExampleOfOtherSymbol(Symbol),
    /// The symbol has contracts, but none of the exchange that was asked for.
    NotOnExchange {
        symbol: Symbol,
        exchange: Exchange,
    },
    CircularOfSeveralSymbols {
        file_name: String,
    },
    CircularWithoutSymbol {
        file_name: String,
    },
    /// One action was typed, and the circulars and scenarios describe several events.
    ActionForSeveralEvents,
    /// No file is loaded, and no figure is typed.
    NothingToWorkOn,
    /// The files name no symbol that has contracts, positions or orders.
    NoSymbol,
    /// The files have all these symbols, and nothing says which is meant.
    SeveralSymbols(Vec<Symbol>),
    /// The action list has no event that fits.
    NoListedEvent,
    /// The action list has all these events that fit.
    SeveralListedEvents(Vec<AgendaItem>),
    /// The workstation opens on one event, and the query fits several.
    NotOneEvent,
}

impl From<UnreadFile> for SelectError {
    fn from(unread: UnreadFile) -> Self {
        Self::Unread(unread)
    }
}
