//! Makes a book of the rows that were kept, once all its trading symbols have shown their style.
//!
//! `ACME25SEP2550CE` is September 2025's 2550 call if the year comes first, and the 50 call of 25 September 2025 if
//! the day does. Rows are kept year first, with the other reading as an alternative.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{PositionSink, SymbolRows};
use crate::model::Symbol;
use crate::read::source::Book;
use crate::read::table::row::names::NameStyle;

impl PositionSink {
    /// The book in the style that its trading symbols show, or in both.
    pub(super) fn into_book(self) -> Book {
        let year_first = Book {
            has_expiries_by_rule: self.rows_dated_by_rule > 0,
            without_year: self.without_year,
            shares: self.shares,
            clients_of_finished: self.clients_of_finished,
            ..Book::default()
        };
        let mut rows = self.rows.into_map();
        let style = self.styles.style();

        // An unlikely day-first reading is kept only if another trading symbol in the book has the day first.
        if !self.styles.has_day_first() {
            for of_symbol in rows.values_mut() {
                of_symbol.alternatives.retain(|other| other.is_likely);
            }
        }
        let in_doubt: usize = rows.values().map(|of_symbol| of_symbol.alternatives.len()).sum();
        if in_doubt == 0 || style == Some(NameStyle::YearFirst) {
            return with_rows(year_first, rows);
        }

        // A name read day first states its expiry's day, so only the other rows can still have one by rule.
        let day_first =
            Book { has_expiries_by_rule: self.rows_dated_by_rule > in_doubt, ..year_first.clone() };
        let day_first = with_rows(day_first, read_day_first(rows.clone()));
        if style == Some(NameStyle::DayFirst) {
            return day_first;
        }

        Book {
            other_reading: Some(Box::new(day_first)),
            is_year_first_usual: self.is_year_first_usual,
            ..with_rows(year_first, rows)
        }
    }
}

/// Gives each position that can be read two ways its day-first expiry and strike.
fn read_day_first(mut rows: BTreeMap<Symbol, SymbolRows>) -> BTreeMap<Symbol, SymbolRows> {
    for SymbolRows { positions, alternatives, .. } in rows.values_mut() {
        for other in alternatives {
            if let Some(position) = positions.get_mut(other.place) {
                position.expiry = other.contract.expiry;
                position.strike = other.contract.strike;
            }
        }
    }
    rows
}

fn with_rows(mut book: Book, rows: BTreeMap<Symbol, SymbolRows>) -> Book {
    for (symbol, SymbolRows { positions, days, levels, .. }) in rows {
        if !days.is_empty() {
            book.days.insert(symbol.clone(), days);
        }
        if !levels.is_empty() {
            book.levels.insert(symbol.clone(), Arc::new(levels));
        }
        book.positions.insert(symbol, Arc::new(positions));
    }
    book
}
