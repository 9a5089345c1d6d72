//! What a file shows about the day that it describes. Weighing the clues is the job of `market`.

use std::collections::BTreeSet;

use chrono::{DateTime, NaiveDateTime, Utc};

use crate::model::Date;
use crate::read::values::date;

/// Which day a file of some layout describes, given the date on it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Dating {
    /// The file describes the day that it bears, if it bears one: a bhavcopy, a book, a table of the user's own.
    #[default]
    OwnDay,
    /// An exchange's contract master, written in the evening for the next trading day.
    Master,
    /// A broker's list of the morning on which it was made, which it does not state.
    BrokerList,
    /// Positions that bear the last cum day, and are already adjusted for the next.
    CarriedForward,
}

/// Every date that one file bears.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Clues {
    pub dating: Dating,
    /// The trade dates in the rows, or the date above the header.
    pub stated: BTreeSet<Date>,
    /// When the exchange wrote the file, in India's time.
    pub written: Option<NaiveDateTime>,
    /// The last day on which one of the contracts begins to trade.
    pub latest_start: Option<Date>,
    /// The expiries of all instruments, indices included, in a list that states no day.
    pub expiries: BTreeSet<Date>,
    /// The day on which the file was put into its zip or gzip.
    pub packed: Option<Date>,
    /// The date in the file's name, or the last of two.
    pub in_name: Option<Date>,
    /// The first of two dates in the file's name, as in NSE's name for an action list.
    pub first_in_name: Option<Date>,
    /// 31 December of a year in the file's name, as in `qtyfreeze_2017.csv`.
    pub year_in_name: Option<Date>,
    /// When the file was last changed.
    pub changed: Option<DateTime<Utc>>,
}

impl Clues {
    /// The clues that a file's name alone gives.
    pub fn in_name(name: &str) -> Self {
        let dates = date::all_in_name(name);
        Self {
            in_name: dates.last().map(|(day, _)| *day),
            first_in_name: if let [(first, _), _] = dates.as_slice() { Some(*first) } else { None },
            year_in_name: date::year_in_name(name),
            ..Self::default()
        }
    }
}

/// Words in a name that mark a later version of the same file.
pub const VERSION_WORDS: [&str; 4] = ["corrected", "final", "fixed", "revised"];

/// A name without its dates, a time after them, and the mark of a second copy. The files that one
/// job writes day after day share it: `TM1_20062024 (1).csv` gives `tm1.csv`.
pub fn series_of(name: &str) -> String {
    let stem = without_dates(name).to_lowercase().replace("copy of ", "").replace(" copy", "");

    let mut is_in_brackets = false;
    let mut series = String::new();
    for c in stem.chars() {
        is_in_brackets = (is_in_brackets || c == '(') && c != ')';
        if c.is_alphabetic() || c == '.' || (c.is_numeric() && !is_in_brackets) {
            series.push(c);
        }
    }
    series
}

/// A name without its dates, and without a time that follows one.
fn without_dates(name: &str) -> String {
    let mut stem = String::new();
    let mut rest_from = 0;
    for (_, place) in date::all_in_name(name) {
        stem += name.get(rest_from..place.start).unwrap_or_default();
        rest_from = place.end + length_of_time(name.get(place.end..).unwrap_or_default());
    }
    stem + name.get(rest_from..).unwrap_or_default()
}

/// How many bytes at the start of a text are a time of day, such as `_1530` or `T15-30-12`.
fn length_of_time(text: &str) -> usize {
    let mut runs = text.split(|c: char| !c.is_ascii_digit() && !"T_-. ".contains(c));
    let run = runs.next().unwrap_or_default().trim_end_matches(|c: char| !c.is_ascii_digit());
    let digits = run.bytes().filter(u8::is_ascii_digit).count();
    if digits == 4 || digits == 6 { run.len() } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_files_of_one_job_share_a_series() {
        let cases = [
            ("TM1_20062024.csv", "tm1.csv"),
            ("TM2_20062024 (1).csv", "tm2.csv"),
            ("book 2024-06-20_153012 - Copy.csv", "book.csv"),
            ("20240620_90123.xlsx", "90123.xlsx"),
            ("CF-CA-equities-01-08-2024-to-15-09-2024.csv", "cfcaequitiesto.csv"),
        ];
        for (name, series) in cases {
            assert_eq!(series_of(name), series);
        }
    }
}
