//! Rows of an action list, merged into one event for each symbol and ex-date.

use std::collections::{BTreeMap, HashMap};

use super::layout::Field;
use super::{Row, Sink, Taken, Tally};
use crate::model::text::harmless;
use crate::model::{Action, Date, Part, Price, Reading, Symbol};
use crate::read::{Content, Event, Fault, notation};

const MOST_ROWS_AN_EVENT: usize = 50;

/// The text and reading of each row of one event.
type Rows = Vec<(String, Reading)>;

#[derive(Default)]
pub struct Actions {
    rows: BTreeMap<(Option<Date>, Symbol), Rows>,
    /// A list repeats the same few thousand texts.
    readings: HashMap<(String, Option<Price>), Reading>,
}

impl Sink for Actions {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if row.text(Field::Series).is_some_and(|series| !series.eq_ignore_ascii_case("EQ")) {
            return Ok(Taken::Skipped("of series other than EQ"));
        }
        let text = harmless(row.raw(Field::Purpose)).split_whitespace().collect::<Vec<_>>().join(" ");
        let known = self.readings.entry((text.clone(), row.price(Field::FaceValue)?));
        let reading = known.or_insert_with_key(|(text, face_value)| notation::read(text, *face_value)).clone();
        // BSE marks some names with a trailing sign.
        let symbol = Symbol::new(row.raw(Field::Symbol).trim_end_matches(['*', '#', '$'])).or_else(|_| row.symbol())?;
        let rows = self.rows.entry((row.date(Field::ExDate)?, symbol)).or_default();
        let same_dividend = |earlier: &str| notation::dividend_sorts(earlier) == notation::dividend_sorts(&text);
        if rows.iter().any(|(earlier, read)| {
            *earlier == text || (read.action().is_some() && *read == reading && same_dividend(earlier))
        }) {
            return Ok(Taken::Skipped("repeated"));
        }
        if rows.len() >= MOST_ROWS_AN_EVENT {
            return Err(row.fault(
                Field::Purpose,
                "one symbol has more than 50 different actions on one ex-date: check the file",
            ));
        }
        rows.push((text, reading));
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        let event = |((ex_date, symbol), rows): (_, Rows)| {
            let text = rows.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>().join(" / ");
            Event { symbol, ex_date, reading: merge(rows.into_iter().map(|(_, reading)| reading)), text }
        };
        Content::Actions(self.rows.into_iter().map(event).collect())
    }
}

/// One unclear row makes the event unclear. Dividends add up; any other part named twice is one part.
fn merge(readings: impl Iterator<Item = Reading>) -> Reading {
    let (mut parts, mut caveat): (Vec<Part>, _) = (Vec::new(), None);
    for reading in readings {
        match reading {
            Reading::Nothing => {}
            Reading::Unclear(_) => return reading,
            Reading::Action(action, note) => {
                let earlier = parts.clone();
                parts.extend(
                    action.parts().iter().filter(|part| matches!(part, Part::Dividend(_)) || !earlier.contains(part)),
                );
                caveat = caveat.or(note);
            }
        }
    }
    if parts.is_empty() {
        return Reading::Nothing;
    }
    Action::new(parts).map_or_else(|why| Reading::Unclear(why.0), |action| Reading::Action(action, caveat))
}
