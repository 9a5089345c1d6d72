//! Rows of an action list, merged into one event for each symbol and ex-date.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::{Sink, Taken, Tally};
use crate::model::text::harmless;
use crate::model::{Action, ActionKind, ActionPart, ActionReading, Date, Price, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::{Content, Event};
use crate::read::table::memo::Memo;
use crate::read::table::row::Row;
use crate::read::values::notation::{self, DividendSort};

const MOST_ROWS_AN_EVENT: usize = 50;

/// What one row says of an action.
#[derive(Clone)]
struct Purpose {
    text: Arc<str>,
    reading: ActionReading,
}

impl Purpose {
    /// The text is tidied, and read without a face value.
    fn read(written: &str) -> Self {
        let text = harmless(written).split_whitespace().collect::<Vec<_>>().join(" ");
        Self { reading: notation::read(&text, None), text: text.into() }
    }

    /// Whether this row says what an earlier one did, in the same words or in others.
    fn repeats(&self, earlier: &Self) -> bool {
        earlier.text == self.text
            || (earlier.reading.action().is_some()
                && earlier.reading == self.reading
                && notation::dividend_sorts(&earlier.text) == notation::dividend_sorts(&self.text))
    }
}

#[derive(Default)]
pub struct ActionSink {
    /// The rows of each ex-date and symbol.
    events: BTreeMap<(Option<Date>, Symbol), Vec<Purpose>>,
    /// A list repeats the same few thousand texts.
    purposes: Memo<Purpose>,
}

impl Sink for ActionSink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if row.text(Role::Series).is_some_and(|series| !series.eq_ignore_ascii_case("EQ")) {
            return Ok(Taken::Skipped("of series other than EQ"));
        }

        let written = row.raw(Role::Purpose);
        let mut purpose =
            self.purposes.get_or_try(written, || Ok::<_, Fault>(Purpose::read(written)))?;
        // NSE gives a rights issue's premium, to which the face value is added. So that reading is not shared.
        let face_value = row.price(Role::FaceValue)?;
        if purpose.reading.action().is_some_and(|action| action.has(ActionKind::Rights)) {
            purpose.reading = notation::read(&purpose.text, face_value);
        }

        // BSE marks some names with a trailing sign.
        let symbol = Symbol::new(row.raw(Role::Symbol).trim_end_matches(['*', '#', '$']))
            .or_else(|_| row.symbol())?;
        let rows = self.events.entry((row.date(Role::ExDate)?, symbol)).or_default();
        if rows.iter().any(|earlier| purpose.repeats(earlier)) {
            return Ok(Taken::Skipped("repeated"));
        }
        if rows.len() >= MOST_ROWS_AN_EVENT {
            return Err(row.fault(
                Role::Purpose,
                "one symbol has more than 50 different actions on one ex-date: check the file",
            ));
        }

        // Most events have one row.
        rows.reserve_exact(1);
        rows.push(purpose);
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        let mut events = Vec::with_capacity(self.events.len());
        for ((ex_date, symbol), mut rows) in self.events {
            let Purpose { text, reading } = if rows.len() == 1 {
                rows.remove(0)
            } else {
                let texts: Vec<&str> = rows.iter().map(|row| row.text.as_ref()).collect();
                Purpose { text: texts.join(" / ").into(), reading: merge(rows) }
            };
            events.push(Event { symbol, ex_date, reading, text });
        }
        Content::Actions(events)
    }
}

/// What several rows of one event say together. One unclear row makes the event unclear, and a part that two rows
/// state counts once.
fn merge(rows: Vec<Purpose>) -> ActionReading {
    let mut parts = Vec::new();
    let mut dividends = Vec::new();
    let mut caveat = None;
    for Purpose { text, reading } in rows {
        match reading {
            ActionReading::Nothing => {}
            ActionReading::Unclear(_) => return reading,
            ActionReading::Action(action, note) => {
                let earlier: Vec<ActionPart> = parts.clone();
                let others =
                    action.parts().iter().filter(|part| part.kind() != ActionKind::Dividend);
                parts.extend(others.filter(|part| !earlier.contains(part)));
                dividends.push(dividends_of(&text, &action));
                caveat = caveat.or(note);
            }
        }
    }

    let (dividends, doubt) = counted_once(dividends);
    parts.extend(dividends.into_iter().map(|dividend| ActionPart::Dividend(dividend.amount)));
    if parts.is_empty() {
        return ActionReading::Nothing;
    }
    match Action::new(parts) {
        Ok(action) => ActionReading::Action(action, caveat.or(doubt)),
        Err(why) => ActionReading::Unclear(why.0),
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Dividend {
    amount: Price,
    sort: DividendSort,
}

fn dividends_of(text: &str, action: &Action) -> Vec<Dividend> {
    let amounts = action.parts().iter().filter_map(|part| match part {
        ActionPart::Dividend(amount) => Some(*amount),
        _ => None,
    });
    let sorts =
        notation::dividend_sorts(text).into_iter().chain(std::iter::repeat(DividendSort::Plain));
    amounts.zip(sorts).map(|(amount, sort)| Dividend { amount, sort }).collect()
}

fn total(dividends: &[Dividend]) -> Decimal {
    dividends.iter().map(|dividend| dividend.amount.value()).sum()
}

/// The dividends of all rows, without those that a row only states again, and what is in doubt about the sum.
fn counted_once(mut rows: Vec<Vec<Dividend>>) -> (Vec<Dividend>, Option<String>) {
    // The fullest row comes first, so that the order of the rows cannot change the sum.
    rows.sort_by_key(|row| std::cmp::Reverse((row.len(), total(row))));
    rows.retain(|row| !row.is_empty());

    let mut counted: Vec<Dividend> = Vec::new();
    let mut doubt = None;
    if let Some(sum) = total_of_single_rows(&rows) {
        rows.remove(0);
        doubt = Some(format!(
            "The list has a dividend of {sum}, and others that add up to it. It is taken as their total: check the \
             announcement."
        ));
    }

    for row in rows {
        let earlier = counted.clone();
        // After `Interim 6 + Special 4`, a row `Dividend 10` only states their sum.
        let is_their_total = earlier.len() > 1 && total(&earlier) == total(&row);
        if is_their_total {
            continue;
        }

        for dividend in row.into_iter().filter(|dividend| !earlier.contains(dividend)) {
            if let Some(like) = earlier.iter().find(|other| other.sort == dividend.sort) {
                doubt = Some(format!(
                    "The list has dividends of {} and {} on separate rows. They are added up, but one may correct \
                     the other: check the announcement.",
                    like.amount, dividend.amount
                ));
            }
            counted.push(dividend);
        }
    }
    (counted, doubt)
}

/// The first row's amount, if it is a plain `Dividend 10` and the other rows, such as `Interim 6` and `Special 4`,
/// add up to it.
fn total_of_single_rows(rows: &[Vec<Dividend>]) -> Option<Price> {
    let (first, others) = rows.split_first()?;
    let [Dividend { amount, sort: DividendSort::Plain }] = first.as_slice() else { return None };
    (others.len() > 1 && total(&others.concat()) == amount.value()).then_some(*amount)
}
