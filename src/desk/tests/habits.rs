//! Ways of keeping a folder, and what each saves into it through a day.

use std::collections::BTreeSet;
use std::path::Path;

use chrono::{Days, TimeDelta};

use super::files;
use super::market::{Market, Position, Terms};
use crate::model::Date;
use crate::model::calendar::{close_of, opening_of};

/// How the books are kept.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Books {
    /// One a day under its date, and on an ex-date the morning's as well.
    Tidy,
    /// Each is written over the last.
    OneName,
    /// Each day's rows are added to one file with a date column.
    RunningFile,
    FuturesApartFromOptions,
    /// Only the morning's is ever saved, so none has the last cum day's trades.
    MorningsOnly,
    /// Each member has its own, and one misses the last cum day.
    LateMember,
    /// The last cum day's lacks a member.
    MemberLeftOut,
    /// The last cum day's is empty, or has a typing error in its first row.
    Broken,
}

impl Books {
    pub const ALL: [Self; 8] = [
        Self::Tidy,
        Self::OneName,
        Self::RunningFile,
        Self::FuturesApartFromOptions,
        Self::MorningsOnly,
        Self::LateMember,
        Self::MemberLeftOut,
        Self::Broken,
    ];

    /// Whether the last cum day's positions can be had for certain, that evening or afterwards.
    pub fn gives_the_positions(self, is_that_evening: bool) -> bool {
        match self {
            Self::Tidy | Self::RunningFile | Self::FuturesApartFromOptions => true,
            Self::OneName => is_that_evening,
            Self::MorningsOnly | Self::LateMember | Self::MemberLeftOut | Self::Broken => false,
        }
    }
}

/// What else a desk does, beside any way with its books.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Habit {
    /// Each action list is kept, and looks only forward.
    OldLists,
    /// Reports are saved into the folder.
    Exports,
    /// Somebody leaves a note with the terms misremembered.
    Reminders,
    /// Downloads leave second copies.
    Copies,
    /// The bhavcopy is saved only on the first day and on ex-dates.
    MissedBhavcopies,
    /// The back office adjusts nothing that it should, and deducts an ordinary dividend.
    Slips,
}

impl Habit {
    pub const ALL: [Self; 6] = [
        Self::OldLists,
        Self::Exports,
        Self::Reminders,
        Self::Copies,
        Self::MissedBhavcopies,
        Self::Slips,
    ];
}

#[derive(Clone, Copy, PartialEq)]
pub enum Time {
    Morning,
    Evening,
}

pub struct Folder<'a> {
    pub path: &'a Path,
    pub books: Books,
    pub habits: &'a [Habit],
}

impl Folder<'_> {
    pub fn has(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    pub fn save(&self, name: &str, bytes: impl AsRef<[u8]>, day: Date, time: Time) {
        let moment = match time {
            Time::Morning => opening_of(day) - TimeDelta::hours(1),
            Time::Evening => close_of(day) + TimeDelta::hours(1),
        };
        let mut names = vec![name.to_owned()];
        if self.has(Habit::Copies) {
            names.push(name.replace('.', " (1)."));
        }

        for name in &names {
            std::fs::write(self.path.join(name), &bytes).unwrap();
            let file = std::fs::File::options().write(true).open(self.path.join(name)).unwrap();
            file.set_modified(moment.into()).unwrap();
        }
    }

    /// The book that the back office makes of the evening's, which is `market`'s unless it slips.
    pub fn morning_book(
        &self,
        market: &Market,
        day: Date,
        evening: BTreeSet<Position>,
    ) -> BTreeSet<Position> {
        let Some(event) = market.event_on(day) else { return market.book() };
        if !self.has(Habit::Slips) {
            return market.book();
        }

        let Terms::OrdinaryDividend(amount) = event.terms else { return evening };
        let deducted = evening.into_iter().map(|held| {
            let deduction = if held.symbol == event.symbol { amount } else { 0 };
            Position { strike: held.strike.map(|old| old - deduction), ..held }
        });
        deducted.collect()
    }

    pub fn save_book(
        &self,
        book: &BTreeSet<Position>,
        day: Date,
        time: Time,
        is_last_cum_evening: bool,
    ) {
        let stem = if time == Time::Morning { "morning" } else { "book" };
        let save_part = |part: &str, is_in_it: &dyn Fn(&Position) -> bool| {
            self.save(
                &format!("{stem}{part}_{day}.csv"),
                files::book(book.iter().filter(|held| is_in_it(held))),
                day,
                time,
            );
        };

        match (self.books, time) {
            (Books::OneName, _) => self.save("positions.csv", files::book(book), day, time),
            (Books::RunningFile, Time::Evening) => {
                let header = format!("Position Date,{}\n", files::BOOK_HEADER);
                let so_far =
                    std::fs::read_to_string(self.path.join("history.csv")).unwrap_or(header);
                let rows: String =
                    book.iter().map(|held| format!("{day},{}", files::book_row(held))).collect();
                self.save("history.csv", so_far + &rows, day, time);
            }
            (Books::FuturesApartFromOptions, _) => {
                save_part("-futures", &|held| held.strike.is_none());
                save_part("-options", &|held| held.strike.is_some());
            }
            (Books::MorningsOnly, Time::Evening) => {}
            (Books::LateMember, _) => {
                save_part("-TM1", &|held| files::member_of(held.client) == "TM1");
                if !is_last_cum_evening {
                    save_part("-TM2", &|held| files::member_of(held.client) == "TM2");
                }
            }
            (Books::MemberLeftOut, _) if is_last_cum_evening => {
                save_part("", &|held| files::member_of(held.client) == "TM1")
            }
            (Books::Broken, _) if is_last_cum_evening => {
                let spoilt =
                    files::book(book).replacen("\nTM", "\nTM1,A1,ALDER,2024-10-31,FUT,,4O0\nTM", 1);
                let text = if book.len().is_multiple_of(2) { String::new() } else { spoilt };
                self.save(&format!("book_{day}.csv"), text, day, time);
            }
            _ => save_part("", &|_| true),
        }
    }

    /// The exchange's files of the evening, and whatever people leave.
    pub fn save_downloads(&self, market: &Market, day: Date) {
        if !self.has(Habit::MissedBhavcopies)
            || day == market.days[0]
            || market.event_on(day).is_some()
        {
            self.save(
                &format!("BhavCopy_{day}.csv"),
                files::bhavcopy(market, day),
                day,
                Time::Evening,
            );
        }

        if self.has(Habit::OldLists) {
            let name = format!("CF-CA-equities-{day}-to-{}.csv", day + Days::new(39));
            self.save(&name, files::action_list(market, day, day), day, Time::Evening);
        } else {
            self.save(
                "CF-CA-equities.csv",
                files::action_list(market, day, day - Days::new(20)),
                day,
                Time::Evening,
            );
        }

        let next =
            market.events.iter().find(|event| event.adjusts() && event.listed_for(day) > Some(day));
        if self.has(Habit::Reminders)
            && let Some(event) = next
        {
            let ex_date = event.listed_for(day).unwrap().format("%d-%b-%Y");
            let note = format!(
                "Tell clients: adjustment of {} F&O, bonus 3:1, ex-date {ex_date}\n",
                event.symbol
            );
            self.save("todo.txt", note, day, Time::Evening);
        }
    }
}
