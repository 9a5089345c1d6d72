//! Circulars, read by their labels, figures and table rows and not by any issuer's sentences.

mod dividend;
mod figures;
mod identity;
mod item;
mod labels;
mod markup;
mod ratios;
mod tables;
mod terms;

use std::collections::BTreeMap;

pub use item::{Item, parse_scheme};

use super::tokens::{self, Token, places};
use super::{Content, Source};
use crate::model::text::harmless;
use crate::model::{Date, Decimals, Figure, Kind, Price, Published, Reading, Scheme, Shares, Symbol};

/// The heading after which a desk notice of ours holds only remarks, which are not read back.
pub const REMARKS: &str = "Remarks on this preview";

/// A real circular has under 3,000 words and marks outside its tables. Some searches take the square of that.
const MOST_PROSE: usize = 12_000;

/// A value, and the line it was read from.
type Found<T> = Option<(T, usize)>;

/// What a circular says. A field that was not found is empty.
#[derive(Debug, Clone, PartialEq)]
pub struct Circular {
    pub symbol: Option<Symbol>,
    pub reading: Reading,
    pub ex_date: Option<Date>,
    pub close: Option<Price>,
    pub reference_price: Option<Price>,
    pub old_lot: Option<Shares>,
    pub old_freeze: Option<Shares>,
    pub strike_tick: Option<Price>,
    pub futures_tick: Option<Price>,
    pub decimals: Option<Decimals>,
    pub scheme: Option<Scheme>,
    pub published: Published,
    /// The number and text of the line that each item came from.
    evidence: BTreeMap<Item, (usize, String)>,
}

impl Circular {
    pub fn evidence(&self, item: Item) -> Option<&(usize, String)> {
        self.evidence.get(&item)
    }

    /// What its tables gave, in a few words.
    pub fn tables(&self) -> String {
        let g = crate::model::Grouping::None;
        let strikes = g.count(self.published.of(Figure::Strike).count(), "strike");
        format!("{strikes} and {}", g.count(self.published.positions.len(), "example position"))
    }
}

/// `None` if the text is not a circular.
pub(super) fn source(name: &str, text: &str) -> Option<Source> {
    let circular = parse(text)?;
    let rows = circular.published.rows.len() + circular.published.positions.len();
    Some(Source::new(name, "circular", rows, Content::Circular(Box::new(circular))))
}

struct Evidence<'a> {
    lines: Vec<&'a str>,
    items: BTreeMap<Item, (usize, String)>,
}

impl Evidence<'_> {
    fn keep<T>(&mut self, item: Item, found: Found<T>) -> Option<T> {
        let (value, line) = found?;
        let text = self.lines.get(line.saturating_sub(1)).copied().unwrap_or_default();
        self.items.insert(item, (line, harmless(text).split_whitespace().collect::<Vec<_>>().join(" ")));
        Some(value)
    }
}

pub fn parse(text: &str) -> Option<Circular> {
    let text = markup::plain(text);
    let text = text.split(REMARKS).next()?;
    let all = without_page_numbers(tokens::split(text));
    places(&all, "adjustment|adjustments|adjusted|exdate|corporateaction|contracts").next()?;
    let mut seen = Evidence { lines: text.lines().collect(), items: BTreeMap::new() };
    let named = identity::symbol(&labels::paired(all.get(..MOST_PROSE).unwrap_or(&all)));
    let tables = tables::read(&all, named.as_ref().map(|(symbol, _)| symbol));
    let prose = labels::paired(Some(&tables.prose).filter(|prose| prose.len() <= MOST_PROSE)?);
    let reading = seen.keep(Item::Action, terms::read(&prose));
    let symbol = match (named, tables.symbol) {
        (Some(named), Some(in_rows)) if named.0 != in_rows.0 => Some(in_rows),
        (named, in_rows) => named.or(in_rows),
    };
    let symbol = seen.keep(Item::Symbol, symbol);
    let ex_date = seen.keep(Item::ExDate, identity::ex_date(&prose));
    // Any one of these may turn up in other papers.
    if [symbol.is_some(), reading.is_some(), ex_date.is_some(), !tables.rows.is_empty()]
        .iter()
        .filter(|&&found| found)
        .count()
        < 2
    {
        return None;
    }
    let reading = reading.unwrap_or_else(|| Reading::Unclear("the circular's terms were not found".to_owned()));
    let action = reading.action();
    let (lot, freeze) = (figures::sizes(&prose, "lot|lotsize"), figures::sizes(&prose, "freeze"));
    let price = |label| figures::price(&prose, label);
    let is_rights = action.is_some_and(|action| action.has(Kind::Rights));
    let published = Published {
        source: seen.keep(Item::Source, identity::source(&prose)).unwrap_or_default(),
        action: action.cloned(),
        factor: seen.keep(Item::Factor, figures::factor(&prose, action)),
        lot: seen.keep(Item::NewLot, lot.new),
        freeze: seen.keep(Item::NewLimit, freeze.new),
        lost: tables.lost,
        unread: tables.unread,
        rows: tables.rows,
        positions: tables.positions,
    };
    let decimals = price("factor decimals").and_then(|(n, _)| Decimals::try_from(u32::try_from(n.value()).ok()?).ok());
    Some(Circular {
        symbol,
        ex_date,
        close: seen.keep(Item::Close, price("close|closing price|value?").filter(|_| is_rights)),
        reference_price: price("reference price").map(|found| found.0),
        old_lot: seen.keep(Item::OldLot, lot.old),
        old_freeze: seen.keep(Item::OldLimit, freeze.old),
        strike_tick: price("strike tick").map(|found| found.0),
        futures_tick: price("futures tick").map(|found| found.0),
        decimals,
        scheme: seen.keep(Item::Scheme, figures::scheme(&prose)),
        published,
        reading,
        evidence: seen.items,
    })
}

/// `Page 2 of 5` can fall in the middle of a sentence or a table.
fn without_page_numbers(tokens: Vec<Token>) -> Vec<Token> {
    let mut kept = Vec::with_capacity(tokens.len());
    let mut rest = tokens.as_slice();
    while let Some((first, tail)) = rest.split_first() {
        let numbered = |n: &Token| first.is("page") && n.number().is_some() && n.line == first.line;
        rest = match tail {
            [n, of, all, tail @ ..] if numbered(n) && of.is("of|/") && all.number().is_some() => tail,
            [n, tail @ ..] if numbered(n) => tail,
            _ => {
                kept.push(*first);
                tail
            }
        };
    }
    kept
}

#[cfg(test)]
mod tests;
