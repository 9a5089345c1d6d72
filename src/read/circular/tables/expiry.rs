//! The expiry of a table's rows, where it stands above them or beside only one of them.

use super::{StrikeRow, TableScanner};
use crate::model::{Date, Figure, PublishedRow};
use crate::read::circular::text::month::ExpiryMonth;
use crate::read::circular::text::sentence::says;
use crate::read::grid::Record;
use crate::read::values::tokens::{self, Token};
use crate::read::values::trading_symbol::is_real_expiry;

const MOST_LINES_TO_CAPTION: usize = 8;
/// A line of more tokens than this is a sentence, and no caption.
const LONGEST_CAPTION: usize = 24;
/// A line of no more tokens than this may give an expiry without calling it one.
const LONGEST_BARE_CAPTION: usize = 6;

/// The days in a text or, failing those, the expiries of the months that it names with their years.
pub fn all_in(text: &str) -> Vec<Date> {
    let words = tokens::split(text);
    let days: Vec<Date> = words.iter().filter_map(Token::date).collect();
    if !days.is_empty() {
        return days;
    }
    (0..words.len())
        .filter_map(|at| ExpiryMonth::at_start(words.get(at..)?)?.expiry(None))
        .collect()
}

/// The expiries that a line gives to a table of so many pairs of columns: one for each, or one for all.
fn named_by(line: &Record, pairs: usize) -> Option<Vec<Date>> {
    let text = line.to_tabbed();
    let words = tokens::split(&text);
    if line.len() == 1 && words.len() > LONGEST_CAPTION {
        return None;
    }

    let mut days = all_in(&text);
    let is_called_so = says(&words, "expiry|expiries|expiring|expiration|series")
        || (pairs > 1 && days.len() == pairs);
    // Where a date could be some other day, it counts only if contracts can expire on it.
    if !is_called_so || says(&words, "exdate|record|effective|effect|dated") {
        days.retain(|&day| {
            is_real_expiry(day) && (is_called_so || words.len() <= LONGEST_BARE_CAPTION)
        });
    }
    days.dedup();
    (days.len() == pairs || days.len() == 1).then_some(days)
}

impl TableScanner<'_> {
    /// Takes the expiries from the lines above a row. Without any, those before a page break hold.
    pub(super) fn note_expiries(&mut self, lines_above: &[Record], pairs: usize) {
        let lines = lines_above.iter().rev().filter(|line| !line.is_blank());
        for line in lines.take(MOST_LINES_TO_CAPTION) {
            if let Some(expiries) = named_by(line, pairs) {
                self.expiries_above = expiries;
                return;
            }

            // A new annexure has expiries of its own, unless it is only continued.
            let title = line.to_tabbed().to_lowercase();
            if title.trim_start().starts_with("annex") && !title.contains("cont") {
                self.expiries_above.clear();
                return;
            }
        }
    }

    /// Gives an expiry to rows that have none, where a merged cell printed it beside only one of them.
    /// One expiry's rows are taken to run until the old strike falls.
    pub(super) fn share_merged_expiries(&mut self) {
        for run in self.found.strikes.chunk_by_mut(|above, below| above.old <= below.old) {
            let mut dated = run.iter().filter_map(|row| row.expiry);
            let Some(expiry) = dated.next() else { continue };
            if dated.any(|other| other != expiry) {
                continue;
            }

            for row in run.iter_mut().filter(|row| row.expiry.is_none()) {
                row.expiry = Some(expiry);
                let StrikeRow { old, new, .. } = *row;
                self.found.rows.push(PublishedRow { figure: Figure::Strike, expiry, old, new });
            }
        }
    }
}
