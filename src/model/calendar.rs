//! Trading days and expiries by rule. Holidays are not known, so a date in a file always wins.

use chrono::{Datelike, Months, Weekday};

use super::Date;

/// A date as a number that compares like one: 2021-07-29 is 20210729.
pub fn ordinal(date: Date) -> i64 {
    i64::from(date.year()) * 10_000 + i64::from(date.month() * 100 + date.day())
}

pub fn same_month(a: Date, b: Date) -> bool {
    (a.year(), a.month()) == (b.year(), b.month())
}

fn back_from(date: Date) -> impl Iterator<Item = Date> {
    std::iter::successors(date.pred_opt(), Date::pred_opt)
}

/// The last cum day, unless it is a holiday.
pub fn weekday_before(date: Date) -> Date {
    back_from(date).find(|day| !matches!(day.weekday(), Weekday::Sat | Weekday::Sun)).unwrap_or(date)
}

/// NSE's expiry in the month of `date`: its last Tuesday from September 2025, its last Thursday before.
pub fn monthly_expiry(date: Date) -> Option<Date> {
    let weekday = if ordinal(date) >= 20250901 { Weekday::Tue } else { Weekday::Thu };
    back_from(date.with_day(1)?.checked_add_months(Months::new(1))?).find(|day| day.weekday() == weekday)
}

/// The three expiries that trade on `date`.
pub fn expiries_from(date: Date) -> Vec<Date> {
    let months = (0..4).filter_map(|ahead| monthly_expiry(date.checked_add_months(Months::new(ahead))?));
    months.filter(|&expiry| expiry >= date).take(3).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expiries_move_to_tuesday_in_september_2025() {
        let found: Vec<String> = expiries_from("2025-08-01".parse().unwrap()).iter().map(Date::to_string).collect();
        assert_eq!(found, ["2025-08-28", "2025-09-30", "2025-10-28"]);
    }

    #[test]
    fn the_day_before_a_monday_is_friday() {
        assert_eq!(weekday_before("2025-01-06".parse().unwrap()).to_string(), "2025-01-03");
    }
}
