//! Trading days, and expiries by rule. A date in a file always wins over one worked out here.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use chrono::{DateTime, Datelike, Months, NaiveTime, TimeDelta, Utc, Weekday};

use super::Date;

/// The weekdays without trading, and the weekend days with it, of the years that are built in.
static EXCEPTIONS: LazyLock<BTreeSet<Date>> = LazyLock::new(|| {
    let text = include_str!("../../assets/calendar.txt");
    let mut exceptions = BTreeSet::new();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        let mut words = line.split_whitespace();
        let year = words.next().unwrap_or_default();
        exceptions.extend(words.filter_map(|day| format!("{year}-{day}").parse::<Date>().ok()));
    }
    exceptions
});

/// The month and day of the holidays that fall on the same date each year.
const FIXED_HOLIDAYS: [(u32, u32); 6] = [(1, 26), (4, 14), (5, 1), (8, 15), (10, 2), (12, 25)];

/// A date as a number that compares like one: 2021-07-29 is 20210729.
pub fn as_yyyymmdd(date: Date) -> i64 {
    i64::from(date.year()) * 10_000 + i64::from(date.month() * 100 + date.day())
}

/// Gives a year to a contract's month, and returns that month's first day. The month is at most
/// eight months before `day` or three after, since no stock contract runs longer.
pub fn contract_month_near(day: Date, month: u32) -> Option<Date> {
    let earliest = day.checked_sub_months(Months::new(8))?;
    let year = if month < earliest.month() { earliest.year() + 1 } else { earliest.year() };
    Date::from_ymd_opt(year, month, 1)
}

pub fn same_month(a: Date, b: Date) -> bool {
    (a.year(), a.month()) == (b.year(), b.month())
}

pub fn days_apart(a: Date, b: Date) -> i64 {
    (a - b).num_days().abs()
}

const INDIA_AHEAD_OF_UTC: TimeDelta = TimeDelta::minutes(5 * 60 + 30);

/// The day that it is in India at a moment, wherever the computer is.
pub fn day_in_india(moment: DateTime<Utc>) -> Date {
    moment.checked_add_signed(INDIA_AHEAD_OF_UTC).unwrap_or(moment).date_naive()
}

/// The moment at which the market opens on a day: 09:15 in India.
pub fn opening_of(day: Date) -> DateTime<Utc> {
    moment_in_india(day, TimeDelta::minutes(9 * 60 + 15))
}

/// The moment at which the market closes on a day: 15:30 in India.
pub fn close_of(day: Date) -> DateTime<Utc> {
    moment_in_india(day, TimeDelta::minutes(15 * 60 + 30))
}

fn moment_in_india(day: Date, since_midnight: TimeDelta) -> DateTime<Utc> {
    let midnight = day.and_time(NaiveTime::MIN).and_utc();
    midnight.checked_add_signed(since_midnight - INDIA_AHEAD_OF_UTC).unwrap_or(midnight)
}

fn is_weekend(date: Date) -> bool {
    matches!(date.weekday(), Weekday::Sat | Weekday::Sun)
}

/// The date itself, then each day before it.
fn back_from(date: Date) -> impl Iterator<Item = Date> {
    std::iter::successors(Some(date), Date::pred_opt)
}

/// The built-in calendar, and the holidays of any loaded list. A year that neither covers has
/// only the fixed holidays.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Calendar {
    listed_holidays: BTreeSet<Date>,
}

impl Calendar {
    pub fn add_holidays(&mut self, holidays: &BTreeSet<Date>) {
        self.listed_holidays.extend(holidays);
    }

    /// Whether the holidays of this date's year are known.
    pub fn knows_holidays_of(&self, date: Date) -> bool {
        EXCEPTIONS.iter().chain(&self.listed_holidays).any(|known| known.year() == date.year())
    }

    pub fn is_trading_day(&self, date: Date) -> bool {
        if is_weekend(date) {
            return EXCEPTIONS.contains(&date);
        }
        if FIXED_HOLIDAYS.contains(&(date.month(), date.day())) && !self.knows_holidays_of(date) {
            return false;
        }
        !EXCEPTIONS.contains(&date) && !self.listed_holidays.contains(&date)
    }

    pub fn trading_day_on_or_before(&self, date: Date) -> Date {
        back_from(date).find(|&day| self.is_trading_day(day)).unwrap_or(date)
    }

    /// The trading day before a date. That of an ex-date is its last cum day.
    pub fn trading_day_before(&self, date: Date) -> Date {
        self.trading_day_on_or_before(date.pred_opt().unwrap_or(date))
    }

    pub fn trading_day_after(&self, date: Date) -> Date {
        date.iter_days().skip(1).find(|&day| self.is_trading_day(day)).unwrap_or(date)
    }

    /// NSE's expiry in the month of `date`: its last Tuesday from September 2025, and its last
    /// Thursday before. A holiday moves it to the trading day before.
    pub fn monthly_expiry(&self, date: Date) -> Option<Date> {
        let weekday = if as_yyyymmdd(date) >= 20250901 { Weekday::Tue } else { Weekday::Thu };
        let month_end = date.with_day(1)?.checked_add_months(Months::new(1))?.pred_opt()?;
        let due = back_from(month_end).find(|day| day.weekday() == weekday)?;
        Some(self.trading_day_on_or_before(due))
    }

    /// The three expiries that trade on `date`. Four months are tried, as this month's may be past.
    pub fn expiries_from(&self, date: Date) -> Vec<Date> {
        (0..4)
            .filter_map(|ahead| date.checked_add_months(Months::new(ahead)))
            .filter_map(|month| self.monthly_expiry(month))
            .filter(|&expiry| expiry >= date)
            .take(3)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn date(text: &str) -> Date {
        text.parse().unwrap()
    }

    #[test]
    fn expiries_move_to_tuesday_in_september_2025_and_give_way_to_holidays() {
        let from = |day| {
            Calendar::default()
                .expiries_from(date(day))
                .iter()
                .map(Date::to_string)
                .collect::<Vec<_>>()
        };
        assert_eq!(from("2025-08-01"), ["2025-08-28", "2025-09-30", "2025-10-28"]);
        assert_eq!(from("2026-02-25"), ["2026-03-30", "2026-04-28", "2026-05-26"]);
        assert_eq!(from("2026-03-31")[0], "2026-04-28");
    }

    #[test]
    fn the_last_cum_day_skips_weekends_and_holidays_but_not_a_budget_sunday() {
        let cases = [
            ("2025-01-06", "2025-01-03"),
            ("2024-04-18", "2024-04-16"),
            ("2026-02-02", "2026-02-01"),
        ];
        for (ex_date, last_cum_day) in cases {
            assert_eq!(Calendar::default().trading_day_before(date(ex_date)), date(last_cum_day));
            assert_eq!(Calendar::default().trading_day_after(date(last_cum_day)), date(ex_date));
        }
    }

    #[test]
    fn a_holiday_list_covers_a_later_year() {
        let mut calendar = Calendar::default();
        assert_eq!(EXCEPTIONS.len(), 166);
        assert!(
            calendar.knows_holidays_of(date("2026-12-31"))
                && !calendar.knows_holidays_of(date("2027-01-27"))
        );
        calendar.add_holidays(&[date("2027-01-26")].into());
        assert!(calendar.knows_holidays_of(date("2027-01-27")));
        assert_eq!(calendar.trading_day_before(date("2027-01-27")), date("2027-01-25"));
    }

    #[test]
    fn a_year_without_a_list_still_has_republic_day() {
        let expiry = Calendar::default().monthly_expiry(date("2027-01-04"));
        assert_eq!(expiry, Some(date("2027-01-25")));
    }

    #[test]
    fn indias_day_starts_at_half_past_six_in_the_evening_utc() {
        let day = |moment: &str| day_in_india(moment.parse().unwrap());
        assert_eq!(
            [day("2026-01-05T18:29:59Z"), day("2026-01-05T18:30:00Z")],
            ["2026-01-05", "2026-01-06"].map(date)
        );
    }
}
