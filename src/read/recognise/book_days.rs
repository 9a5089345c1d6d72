//! Splits a book whose date column has several days into a book for each day.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::model::{Date, Position, Symbol};
use crate::read::source::clues::Clues;
use crate::read::source::{Book, Content, Source};

pub fn split(mut source: Source) -> Vec<Source> {
    let Content::Positions(book) = &mut source.content else { return vec![source] };
    let days = std::mem::take(&mut book.days);
    if days.is_empty() || source.clues.stated.len() < 2 {
        return vec![source];
    }

    let books = by_day(std::mem::take(book), &days);
    let sources = books.into_iter().map(|(day, book)| Source {
        rows: book.positions.values().map(|positions| positions.len() as u64).sum(),
        content: Content::Positions(book),
        // A date in the name can be that of only one of the days.
        clues: Clues { stated: [day].into(), in_name: None, ..source.clues.clone() },
        ..source.clone()
    });
    sources.collect()
}

/// `days` has the day of each of the book's positions.
fn by_day(mut book: Book, days: &BTreeMap<Symbol, Vec<Date>>) -> BTreeMap<Date, Book> {
    let positions = std::mem::take(&mut book.positions);
    let mut other_readings =
        book.other_reading.take().map(|other| by_day(*other, days)).unwrap_or_default();

    let mut held: BTreeMap<Date, BTreeMap<Symbol, Arc<Vec<Position>>>> = BTreeMap::new();
    for (symbol, positions) in &positions {
        for (position, day) in positions.iter().zip(days.get(symbol).into_iter().flatten()) {
            let of_symbol = held.entry(*day).or_default().entry(symbol.clone()).or_default();
            Arc::make_mut(of_symbol).push(position.clone());
        }
    }

    // A day on which only shares are held is a book too, and shows that the positions were closed.
    for day in book.shares.values().flatten().filter_map(|row| row.day) {
        held.entry(day).or_default();
    }

    let mut books = BTreeMap::new();
    for (day, positions) in held {
        let other_reading = other_readings.remove(&day).map(Box::new);
        let mut shares = book.shares.clone();
        for rows in shares.values_mut() {
            rows.retain(|row| row.day.is_none_or(|own| own == day));
        }
        books.insert(day, Book { positions, other_reading, shares, ..book.clone() });
    }
    books
}
