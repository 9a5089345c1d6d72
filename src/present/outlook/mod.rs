//! What is coming: the events of some days, when each is due, and what has changed since the last look.

mod event;

use std::ops::RangeInclusive;

pub use event::UpcomingEvent;

use super::Status;
use crate::adjust::Outcome;
use crate::market::Finding;
use crate::model::text::{format_date, format_weekday};
use crate::model::{Date, Grouping, Symbol};
use crate::write::Remark;

/// The events of some days.
pub struct Outlook {
    pub days: RangeInclusive<Date>,
    /// The day that "today" and "tomorrow" count from.
    pub today: Date,
    /// Sorted by ex-date and symbol.
    pub events: Vec<UpcomingEvent>,
    /// `contracts of 13-Jun, book of 12-Jun`
    pub loaded: String,
    /// Why the list may be incomplete.
    pub warnings: Vec<Remark>,
    pub grouping: Grouping,
}

impl Outlook {
    /// Every event but the ordinary dividends.
    pub fn adjusting(&self) -> impl Iterator<Item = &UpcomingEvent> {
        self.events.iter().filter(|event| event.status != Status::Ordinary)
    }

    /// `17 ordinary dividends adjust nothing`
    pub fn ordinary_in_words(&self) -> Option<String> {
        let count = self.events.len() - self.adjusting().count();
        if count == 0 {
            return None;
        }

        let adjust = if count == 1 { "adjusts" } else { "adjust" };
        Some(format!("{} {adjust} nothing", self.grouping.with_noun(count, "ordinary dividend")))
    }

    pub fn find(&self, symbol: &Symbol, ex_date: Option<Date>) -> Option<&UpcomingEvent> {
        let wanted = (ex_date?, symbol);
        let found =
            self.events.binary_search_by(|event| (event.ex_date, event.symbol()).cmp(&wanted));
        self.events.get(found.ok()?)
    }

    /// `tomorrow`, or `Fri 21-Jun`
    fn relative_day(&self, date: Date) -> String {
        match (date - self.today).num_days() {
            -1 => "yesterday".to_owned(),
            0 => "today".to_owned(),
            1 => "tomorrow".to_owned(),
            _ => format_weekday(date),
        }
    }

    pub fn last_cum_day(&self, event: &UpcomingEvent) -> Option<String> {
        event.preview.scenario.terms.last_cum_day.map(|date| self.relative_day(date))
    }

    /// When the event is due, and what would settle its status.
    pub fn due(&self, event: &UpcomingEvent) -> String {
        format!("{} {}", self.when_due(event), self.next_step(event)).trim().to_owned()
    }

    fn when_due(&self, event: &UpcomingEvent) -> String {
        if event.status == Status::Withdrawn {
            return String::new();
        }
        if event.ex_date == self.today {
            return "Ex-date today.".to_owned();
        }
        if event.ex_date > self.today
            && let Some(last_cum_day) = self.last_cum_day(event)
        {
            return format!("Last cum day {last_cum_day}.");
        }
        format!("Went ex {}.", self.relative_day(event.ex_date))
    }

    /// What an event's status means, what would settle it, and what else it rests on.
    pub fn next_step(&self, event: &UpcomingEvent) -> String {
        let status = event.status_in_words(self.today, self.grouping);
        if event.status == Status::Withdrawn {
            return status;
        }

        let revisions = event
            .findings_in_words(|finding| matches!(finding, Finding::SizeRevised(_)), self.grouping);
        let mut sentences = vec![status.trim(), revisions.trim()];
        if event.book_agrees {
            sentences.push("The later book agrees.");
        }
        if event.is_typed {
            sentences.push("It rests on what you typed.");
        }

        sentences.retain(|sentence| !sentence.is_empty());
        sentences.join(" ")
    }

    /// What has changed since an earlier outlook, in a few words each. A new warning on an
    /// event comes last, since one stale book gives every event the same.
    pub fn changes_since(&self, before: &Self) -> Vec<Remark> {
        let mut changes = Vec::new();
        let mut new_warnings = Vec::new();
        for event in &self.events {
            let symbol = event.symbol();
            match before.find(symbol, Some(event.ex_date)) {
                None => changes.extend(arrival(event)),
                Some(was) => {
                    changes.extend(main_change(was, event));
                    if has_new_warning(was, event) {
                        new_warnings.push(Remark::warning(format!("{symbol} has a new warning")));
                    }
                }
            }
        }

        for was in before.adjusting().filter(|was| self.days.contains(&was.ex_date)) {
            if self.find(was.symbol(), Some(was.ex_date)).is_none() {
                let day = format_date(was.ex_date);
                changes.push(Remark::note(format!("{} is no longer on {day}", was.symbol())));
            }
        }

        changes.append(&mut new_warnings);
        changes
    }
}

/// The news of an event that was not listed before. An ordinary dividend is none.
fn arrival(event: &UpcomingEvent) -> Option<Remark> {
    let news = format!("{} goes ex on {}", event.symbol(), format_date(event.ex_date));
    match event.status {
        Status::Ordinary => None,
        Status::Differs => Some(Remark::warning(format!("{news}, but differs"))),
        _ if event.unsafe_doubt().is_some() => {
            Some(Remark::warning(format!("{news}, with a warning")))
        }
        _ => Some(Remark::note(news)),
    }
}

/// The weightiest way in which an event has changed, if it has.
fn main_change(was: &UpcomingEvent, event: &UpcomingEvent) -> Option<Remark> {
    let symbol = event.symbol();
    if was.status != event.status {
        if event.status == Status::Differs {
            return Some(Remark::warning(format!("{symbol} now differs")));
        }
        return Some(Remark::note(format!("{symbol} is now {}", event.status.name())));
    }

    if event.status == Status::Ordinary {
        None
    } else if event.book_agrees && !was.book_agrees {
        Some(Remark::note(format!("{symbol}'s later book agrees")))
    } else if !have_same_figures(&was.preview.outcome, &event.preview.outcome) {
        Some(Remark::note(format!("{symbol} has other figures")))
    } else if was.held_by() != event.held_by() {
        Some(Remark::note(format!("{symbol} has other holders")))
    } else if was.orders != event.orders {
        Some(Remark::note(format!("{symbol} has other open orders")))
    } else if was.differences != event.differences {
        Some(Remark::warning(format!("{symbol} differs in other ways")))
    } else {
        None
    }
}

fn have_same_figures(one: &Outcome, other: &Outcome) -> bool {
    one.rule == other.rule && one.new_lot == other.new_lot && one.freeze.new == other.freeze.new
}

fn has_new_warning(was: &UpcomingEvent, event: &UpcomingEvent) -> bool {
    let known = was.further_warnings();
    event.further_warnings().iter().any(|warning| !known.contains(warning))
}
