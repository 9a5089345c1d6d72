//! Rows of an action list, merged into one event for each symbol and ex-date.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::memo::Memo;
use super::{Row, Sink, Taken, Tally};
use crate::model::text::harmless;
use crate::model::{Action, Date, Kind, Part, Price, Reading, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::{Content, Event};
use crate::read::values::notation::{self, DividendSort};

const MOST_ROWS_AN_EVENT: usize = 50;

/// The text and reading of each row of one event.
type Rows = Vec<(Arc<str>, Reading)>;

#[derive(Default)]
pub struct Actions {
    rows: BTreeMap<(Option<Date>, Symbol), Rows>,
    /// A list repeats the same few thousand texts. Each is kept tidied, with its reading without a face value.
    readings: Memo<(Arc<str>, Reading)>,
}

impl Sink for Actions {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if row.text(Role::Series).is_some_and(|series| !series.eq_ignore_ascii_case("EQ")) {
            return Ok(Taken::Skipped("of series other than EQ"));
        }
        let written = row.raw(Role::Purpose);
        let (text, mut reading) = self.readings.get_or_try(written, || {
            let text = harmless(written).split_whitespace().collect::<Vec<_>>().join(" ");
            let reading = notation::read(&text, None);
            Ok::<_, Fault>((text.into(), reading))
        })?;
        let face_value = row.price(Role::FaceValue)?;
        if reading.action().is_some_and(|action| action.has(Kind::Rights)) {
            reading = notation::read(&text, face_value);
        }
        // BSE marks some names with a trailing sign.
        let symbol = Symbol::new(row.raw(Role::Symbol).trim_end_matches(['*', '#', '$']))
            .or_else(|_| row.symbol())?;
        let rows = self.rows.entry((row.date(Role::ExDate)?, symbol)).or_default();
        let same_dividend =
            |earlier: &str| notation::dividend_sorts(earlier) == notation::dividend_sorts(&text);
        if rows.iter().any(|(earlier, read)| {
            *earlier == text
                || (read.action().is_some() && *read == reading && same_dividend(earlier))
        }) {
            return Ok(Taken::Skipped("repeated"));
        }
        if rows.len() >= MOST_ROWS_AN_EVENT {
            return Err(row.fault(
                Role::Purpose,
                "one symbol has more than 50 different actions on one ex-date: check the file",
            ));
        }
        rows.reserve_exact(1);
        rows.push((text, reading));
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        let mut events = Vec::with_capacity(self.rows.len());
        for ((ex_date, symbol), rows) in self.rows {
            let (text, reading) = match <[_; 1]>::try_from(rows) {
                Ok([only]) => only,
                Err(rows) => {
                    let texts: Vec<&str> = rows.iter().map(|(text, _)| text.as_ref()).collect();
                    (texts.join(" / ").into(), merge(rows))
                }
            };
            events.push(Event { symbol, ex_date, reading, text });
        }
        Content::Actions(events)
    }
}

/// One unclear row makes the event unclear. A part that two rows state is one part.
fn merge(rows: Rows) -> Reading {
    let (mut parts, mut caveat, mut dividends) = (Vec::new(), None, Vec::new());
    for (text, reading) in rows {
        match reading {
            Reading::Nothing => {}
            Reading::Unclear(_) => return reading,
            Reading::Action(action, note) => {
                let earlier: Vec<Part> = parts.clone();
                let others = action.parts().iter().filter(|part| part.kind() != Kind::Dividend);
                parts.extend(others.filter(|part| !earlier.contains(part)));
                dividends.push(dividends_of(&text, &action));
                caveat = caveat.or(note);
            }
        }
    }
    let (dividends, doubt) = counted_once(dividends);
    parts.extend(dividends.into_iter().map(|dividend| Part::Dividend(dividend.amount)));
    if parts.is_empty() {
        return Reading::Nothing;
    }
    match Action::new(parts) {
        Ok(action) => Reading::Action(action, caveat.or(doubt)),
        Err(why) => Reading::Unclear(why.0),
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Dividend {
    amount: Price,
    sort: DividendSort,
}

fn dividends_of(text: &str, action: &Action) -> Vec<Dividend> {
    let amounts = action
        .parts()
        .iter()
        .filter_map(|part| if let Part::Dividend(d) = part { Some(*d) } else { None });
    let sorts =
        notation::dividend_sorts(text).into_iter().chain(std::iter::repeat(DividendSort::Plain));
    amounts.zip(sorts).map(|(amount, sort)| Dividend { amount, sort }).collect()
}

/// The dividends of all rows, without those that a row only states again, and what is in doubt about the sum.
fn counted_once(mut rows: Vec<Vec<Dividend>>) -> (Vec<Dividend>, Option<String>) {
    let total = |dividends: &[Dividend]| {
        dividends.iter().map(|dividend| dividend.amount.value()).sum::<Decimal>()
    };
    // The fullest row comes first, so that the order of the rows cannot change the sum.
    rows.sort_by_key(|row| std::cmp::Reverse((row.len(), total(row))));
    let (mut counted, mut doubt): (Vec<Dividend>, _) = (Vec::new(), None);
    for row in rows {
        let earlier = counted.clone();
        let is_their_total = earlier.len() > 1 && total(&earlier) == total(&row);
        for dividend in
            row.into_iter().filter(|dividend| !is_their_total && !earlier.contains(dividend))
        {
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
