//! What a command's flags ask for.

use crate::market::{Edits, Sources};
use crate::model::{Date, Exchange, Symbol};

#[derive(Debug, Clone, Default)]
pub struct Query {
    pub example: Option<String>,
    pub symbol: Option<Symbol>,
    pub exchange: Option<Exchange>,
    /// The terms and figures that override the files'.
    pub edits: Edits,
}

impl Query {
    pub fn is_empty(&self) -> bool {
        self.example.is_none() && self.symbol.is_none() && self.edits.is_empty()
    }

    /// Whether the query gives a symbol, an action or an ex-date.
    pub fn names_an_event(&self) -> bool {
        self.symbol.is_some() || self.has_action() || self.ex_date().is_some()
    }

    /// Whether the query is a what-if that names no symbol, and so needs no download.
    pub fn needs_no_files(&self) -> bool {
        self.symbol.is_none() && self.has_action() && self.edits.has_figures()
    }

    pub fn has_action(&self) -> bool {
        self.edits.action().is_some()
    }

    pub fn allows(&self, symbol: &Symbol) -> bool {
        self.symbol.as_ref().is_none_or(|wanted| wanted == symbol)
    }

    /// A copy of the query, with its symbol under the name that the files are read by.
    pub fn under_names_of(&self, sources: &Sources) -> Self {
        Self {
            symbol: self.symbol.as_ref().map(|symbol| sources.name_in_force(symbol).clone()),
            ..self.clone()
        }
    }

    pub fn ex_date(&self) -> Option<Date> {
        self.edits.ex_date()
    }
}
