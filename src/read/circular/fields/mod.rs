//! Chooses each field of a circular among its candidates: the terms first, since the rest are checked
//! against them. Each file here finds one field, or one pair of them.

mod ex_date;
mod expiry_lots;
mod factor;
mod issuer;
pub mod scheme;
mod sizes;
pub mod subject;
pub mod symbol;
mod terms;

use std::collections::BTreeMap;

pub use expiry_lots::ExpiryLot;

use super::candidate::{Candidate, Located};
use super::checks::arithmetic::{self, Witnesses};
use super::prose::Prose;
use super::tables::{self, StrikeRow, Tables};
use super::text::capitals;
use super::text::pages::PageStarts;
use super::text::vocabulary::{Age, Label};
use super::{Circular, CircularItem, CircularProblem};
use crate::model::text::{harmless, list_first_few};
use crate::model::{Action, ActionReading, Date, FactorDecimals, Price, Published};
use crate::read::values::tokens::Token;

/// The number and text of the line that each item came from.
struct Evidence<'a> {
    lines: Vec<&'a str>,
    items: BTreeMap<CircularItem, (usize, String)>,
}

impl Evidence<'_> {
    /// Notes an item's line, and passes its value on.
    fn keep<T>(&mut self, item: CircularItem, found: Option<Located<T>>) -> Option<T> {
        let Located { value, line } = found?;
        let text = self.lines.get(line.saturating_sub(1)).copied().unwrap_or_default();
        let tidied = harmless(text).split_whitespace().collect::<Vec<_>>().join(" ");
        self.items.insert(item, (line, tidied));
        Some(value)
    }
}

/// Reads every field. `words` are the tokens outside the tables, and `text` has the lines to quote as evidence.
pub fn read(words: &[Token], tables: Tables, text: &str, pages: &PageStarts) -> Circular {
    let prose = Prose::new(words);
    let mut evidence = Evidence { lines: text.lines().collect(), items: BTreeMap::new() };
    let mut doubts = Vec::new();

    let all_lots = sizes::gather(&prose, &tables.sizes, Label::Lot);
    let witnesses = Witnesses {
        factors: factor::candidates(&prose),
        closes: factor::closes(&prose),
        old_lots: sizes::of_age(&all_lots, Age::Old),
        new_lots: sizes::of_age(&all_lots, Age::New),
        strikes: &tables.strikes,
    };

    let symbol = evidence
        .keep(CircularItem::Symbol, symbol::read(words, tables.symbol.as_ref(), &mut doubts));
    let is_symbol_in_doubt = doubts.iter().any(|doubt| doubt.item() == Some(CircularItem::Symbol));
    let reading = if symbol.is_none() && is_symbol_in_doubt {
        ActionReading::Unclear(
            "it names several symbols: give the part that is about one".to_owned(),
        )
    } else {
        let found =
            evidence.keep(CircularItem::Action, terms::read(&prose, &witnesses, &mut doubts));
        found.unwrap_or_else(|| {
            ActionReading::Unclear("the circular's terms were not found".to_owned())
        })
    };
    let action = reading.action();

    let ex_date = checked_ex_date(&prose, action, &tables.strikes, &mut doubts);
    let ex_date = evidence.keep(CircularItem::ExDate, ex_date);
    let close = evidence.keep(CircularItem::Close, factor::close(action, &witnesses, &mut doubts));
    let factor =
        evidence.keep(CircularItem::Factor, factor::read(action, close, &witnesses, &mut doubts));
    let rule = action.and_then(|action| arithmetic::rule(action, close, factor));

    let lots = sizes::without_factor(all_lots, rule, factor);
    let expiry_lots = expiry_lots::read(&lots, ex_date, rule);
    let nearest_lots = expiry_lots::of_nearest(lots, &expiry_lots);
    let lot =
        sizes::read(nearest_lots, CircularItem::OldLot, CircularItem::NewLot, rule, &mut doubts);
    if action.is_some_and(Action::ends_contracts) {
        // A merger or demerger adjusts no lot, so it does not matter whether one is old or new.
        doubts.retain(|doubt| !matches!(doubt, CircularProblem::OldOrNew { .. }));
    }

    let limits = sizes::gather(&prose, &tables.sizes, Label::Limit);
    let limits = sizes::without_factor(limits, rule, factor);
    let limit =
        sizes::read(limits, CircularItem::OldLimit, CircularItem::NewLimit, rule, &mut doubts);

    let lost = lost_rows(&prose, &tables, pages, &mut doubts);
    Circular {
        published: Published {
            source: evidence.keep(CircularItem::Source, issuer::read(words)).unwrap_or_default(),
            action: action.cloned(),
            factor,
            lot: evidence.keep(CircularItem::NewLot, lot.new),
            freeze: evidence.keep(CircularItem::NewLimit, limit.new),
            lost,
            unread: Vec::new(),
            rows: tables.rows,
            positions: tables.positions,
        },
        symbol,
        ex_date,
        close,
        reference_price: first_stated(&prose, Label::ReferencePrice),
        old_lot: evidence.keep(CircularItem::OldLot, lot.old),
        old_freeze: evidence.keep(CircularItem::OldLimit, limit.old),
        strike_tick: first_stated(&prose, Label::StrikeTick),
        futures_tick: first_stated(&prose, Label::FuturesTick),
        decimals: decimals(&prose),
        scheme: evidence.keep(CircularItem::Scheme, scheme::read(words)),
        expiry_lots,
        strikes: tables.strikes,
        doubts,
        reading,
        possible_symbols: capitals::possible_symbols(words),
        // The caller sets this after the cross-check.
        is_an_event: false,
        evidence: evidence.items,
    }
}

/// The ex-date as it is named, or else as an early expiry implies it, with a doubt if it looks misprinted.
fn checked_ex_date(
    prose: &Prose,
    action: Option<&Action>,
    strikes: &[StrikeRow],
    doubts: &mut Vec<CircularProblem>,
) -> Option<Located<Date>> {
    let mut ex_date = ex_date::read(prose, doubts);

    // A day is inferred only if nothing so far is in doubt: the symbol, the action or a named ex-date.
    let may_infer = doubts.is_empty();
    if ex_date.is_none() && may_infer && action.is_some_and(Action::ends_contracts) {
        ex_date = ex_date::after_early_expiry(prose);
    }
    if let Some(doubt) = ex_date::misfit(prose, ex_date?, strikes) {
        doubts.push(doubt);
    }
    ex_date
}

/// What to say about the rows that are missing from the tables as they were read.
fn lost_rows(
    prose: &Prose,
    tables: &Tables,
    pages: &PageStarts,
    doubts: &mut Vec<CircularProblem>,
) -> Vec<String> {
    let mut lost = Vec::new();

    let unread = tables::unread(prose, &tables.spoilt_lines);
    if !unread.is_empty() {
        let places = pages.locate(&unread);
        lost.push(format!("rows on {places} could not be read, and were not checked"));
        doubts.push(CircularProblem::UnreadRows { places });
    }

    if !tables.missing_serials.is_empty() {
        lost.push(format!(
            "the annexure's serial numbers have a gap, so some rows were not checked; missing: {}",
            list_first_few(tables.missing_serials.iter().cloned())
        ));
    }
    lost
}

/// A setting such as a tick, which has no rivals to weigh.
fn first_stated(prose: &Prose, label: Label) -> Option<Price> {
    prose.prices(label).into_iter().find(Candidate::is_stated).map(|price| price.value)
}

fn decimals(prose: &Prose) -> Option<FactorDecimals> {
    let count = u32::try_from(first_stated(prose, Label::Decimals)?.value()).ok()?;
    FactorDecimals::try_from(count).ok()
}
