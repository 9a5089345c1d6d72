//! What is coming: each event with its status, who holds it, and what is due.

use std::ops::RangeInclusive;

use super::accounts::orders_that_fire;
use super::facts::arrow;
use super::holders::Holders;
use super::pages::check_detail;
use super::{Preview, Status};
use crate::adjust::check::{Check, Topic, Verdict};
use crate::adjust::{self, Rule, Unready};
use crate::market::{Class, Finding, Request};
use crate::model::text::{day, weekday};
use crate::model::{Date, Doubt, DoubtCode, Grouping, RowOf, Subject, Symbol};
use crate::write::Remark;

pub struct UpcomingEvent {
    pub request: Request,
    pub ex_date: Date,
    pub preview: Preview,
    pub status: Status,
    /// `None` without a book.
    pub holders: Option<Holders>,
    /// The open orders that it touches, and how many of those would fire.
    pub orders: (usize, usize),
    /// What disagrees, in a few sentences.
    differences: String,
    /// A later book was reconciled, and has no break.
    pub book_agrees: bool,
    /// A figure in it was typed, and is in no file.
    pub is_typed: bool,
}

impl UpcomingEvent {
    /// `check` is the preview's own.
    pub fn new(
        request: Request,
        ex_date: Date,
        preview: Preview,
        check: Option<&Check>,
        g: Grouping,
    ) -> Self {
        let differing = check.filter(|check| check.has(Verdict::Differs));
        let is_reconciled = check.is_some_and(|check| {
            check.has_topic(Topic::Position) && !check.has_in(Verdict::Unchecked, Topic::Position)
        });
        let status = Status::of(&preview, differing.is_some());
        Self {
            status,
            holders: Holders::of(&preview),
            orders: if preview.adjusts_nothing() { (0, 0) } else { orders_that_fire(&preview) },
            book_agrees: is_reconciled && status != Status::Differs,
            differences: differences(&preview, differing, g),
            request,
            ex_date,
            preview,
            is_typed: false,
        }
    }

    /// The doubts on its row. Whatever the contracts and the book are, an event that adjusts nothing
    /// changes no figure of theirs.
    pub fn doubts(&self) -> impl Iterator<Item = &Doubt> {
        let adjusts = !matches!(self.status, Status::Ordinary | Status::Withdrawn);
        self.preview
            .doubts_on(RowOf::Event)
            .filter(move |doubt| adjusts || doubt.about == Subject::Terms)
    }

    pub fn unsafe_doubt(&self) -> Option<&Doubt> {
        self.doubts().find(|doubt| doubt.code.is_unsafe())
    }

    /// Whether it is worth a line. A withdrawn event is only if somebody holds it.
    pub fn is_news(&self) -> bool {
        self.status != Status::Withdrawn || self.held_by().is_some()
    }

    pub fn symbol(&self) -> &Symbol {
        &self.request.symbol
    }

    /// `Strikes are divided by 1.5. The lot goes 1,350 → 2,025.`
    pub fn effect(&self, g: Grouping) -> String {
        let outcome = &self.preview.outcome;
        let strikes = match (outcome.rule, outcome.rule.dividend(), outcome.rule.factor()) {
            (Rule::Pending, ..) => return String::new(),
            (Rule::Close, ..) => {
                return "Every contract expires on the last cum day, and settles in shares."
                    .to_owned();
            }
            _ if self.status == Status::Ordinary => return "Nothing is adjusted.".to_owned(),
            (_, None, None) => return "Nothing is adjusted at this price.".to_owned(),
            (_, Some(dividend), None) => {
                let would = if self.status == Status::Undecided { "would come" } else { "comes" };
                return format!("{} {would} off every strike.", g.of(dividend));
            }
            (rule, _, Some(_)) => super::changes::on_strikes(rule, g),
        };
        let (lot, limit) = (
            arrow(outcome.old_lot, outcome.new_lot, g),
            arrow(outcome.freeze.old, outcome.freeze.new, g),
        );
        format!("{strikes}, lot {lot}, freeze limit {limit}.")
    }

    /// Its doubts, without those that its status already gives.
    pub fn further_warnings(&self) -> Vec<Remark> {
        let said = match self.status {
            Status::Differs => Some(DoubtCode::Conflict),
            Status::Unclear => Some(DoubtCode::Unclear),
            Status::Undecided => Some(DoubtCode::Undecided),
            Status::Indicative => Some(DoubtCode::Indicative),
            Status::Preview
            | Status::Confirmed
            | Status::Listed
            | Status::Unannounced
            | Status::Ordinary
            | Status::Withdrawn => None,
        };
        let further =
            self.doubts().filter(|doubt| Some(doubt.code) != said || doubt.about != Subject::Terms);
        further.map(|doubt| Remark::warning(&doubt.text)).collect()
    }

    fn held_by(&self) -> Option<&Holders> {
        self.holders.as_ref().filter(|holders| holders.positions > 0)
    }

    /// `3 positions of 2 clients. 4 open orders, of which 1 would fire.`
    pub fn held(&self, g: Grouping) -> String {
        let positions = match &self.holders {
            None => String::new(),
            Some(Holders { positions: 0, .. }) => "Nobody in the book holds it.".to_owned(),
            Some(Holders { positions, clients, .. }) => {
                format!("{} of {}.", g.count(positions, "position"), g.count(clients, "client"))
            }
        };
        match self.orders {
            (0, _) => positions,
            (open, firing) => {
                format!(
                    "{positions} {}, of which {} would fire.",
                    g.count(open, "open order"),
                    g.of(firing)
                )
            }
        }
    }
}

/// What disagrees with a preview, in a few sentences. `differing` is its check, if that has differences.
fn differences(preview: &Preview, differing: Option<&Check>, g: Grouping) -> String {
    // The check says what the circular and the later contracts do.
    let is_in_the_check = |finding: &&Finding| {
        matches!(finding, Finding::CircularDiffers(_) | Finding::LaterDiffers { .. })
    };
    let conflicts = preview
        .findings
        .iter()
        .filter(|finding| finding.class() == Class::Doubt(DoubtCode::Conflict, Subject::Terms));
    let mut sentences: Vec<String> = conflicts
        .filter(|finding| !is_in_the_check(finding))
        .map(|finding| finding.describe(g))
        .collect();

    if let Some(check) = differing {
        sentences.push(check.differences(g));
        let lines = check.lines().iter().take_while(|line| line.verdict == Verdict::Differs);
        sentences.extend(
            lines
                .filter(|line| line.is_headline())
                .map(check_detail)
                .filter(|cause| !cause.is_empty()),
        );
    }
    sentences.dedup();
    sentences.join(" ")
}

/// The events of some days.
pub struct Outlook {
    pub days: RangeInclusive<Date>,
    /// The day that "today" and "tomorrow" count from.
    pub today: Date,
    /// By ex-date and symbol.
    pub events: Vec<UpcomingEvent>,
    /// `contracts of 13-Jun, book of 12-Jun`
    pub loaded: String,
    /// Why the list may be incomplete.
    pub warnings: Vec<Remark>,
    pub g: Grouping,
}

impl Outlook {
    pub fn adjusting(&self) -> impl Iterator<Item = &UpcomingEvent> {
        self.events.iter().filter(|event| event.status != Status::Ordinary)
    }

    /// `17 ordinary dividends adjust nothing`
    pub fn ordinary(&self) -> Option<String> {
        let count = self.events.len() - self.adjusting().count();
        (count > 0).then(|| {
            format!(
                "{} adjust{} nothing",
                self.g.count(count, "ordinary dividend"),
                if count == 1 { "s" } else { "" }
            )
        })
    }

    pub fn find(&self, symbol: &Symbol, ex_date: Option<Date>) -> Option<&UpcomingEvent> {
        let at = self.events.binary_search_by(|event| {
            (Some(event.ex_date), event.symbol()).cmp(&(ex_date, symbol))
        });
        self.events.get(at.ok()?)
    }

    fn when(&self, date: Date) -> String {
        match (date - self.today).num_days() {
            -1 => "yesterday".to_owned(),
            0 => "today".to_owned(),
            1 => "tomorrow".to_owned(),
            _ => weekday(date),
        }
    }

    pub fn last_cum_day(&self, event: &UpcomingEvent) -> Option<String> {
        event.preview.scenario.terms.last_cum_day.map(|day| self.when(day))
    }

    /// When the event is due, and what would settle its status.
    pub fn due(&self, event: &UpcomingEvent) -> String {
        let when = match self.last_cum_day(event) {
            _ if event.status == Status::Withdrawn => String::new(),
            Some(last_cum_day) if event.ex_date > self.today => {
                format!("Last cum day {last_cum_day}.")
            }
            _ if event.ex_date == self.today => "Ex-date today.".to_owned(),
            _ => format!("Went ex {}.", self.when(event.ex_date)),
        };
        format!("{when} {}", self.next_step(event)).trim().to_owned()
    }

    /// What an event's status means, and what would settle it.
    pub fn next_step(&self, event: &UpcomingEvent) -> String {
        let (preview, is_past) = (&event.preview, event.ex_date <= self.today);
        let is_held = event.held_by().is_some();
        let has_circular = preview.scenario.published.is_some();
        let said = |is_wanted: fn(&Finding) -> bool| {
            let remarks = preview.remarks_on(is_wanted, self.g).into_iter();
            remarks.map(|remark| remark.text).collect::<Vec<_>>().join(" ")
        };
        let next = match event.status {
            Status::Ordinary => said(|finding| matches!(finding, Finding::NothingShown { .. })),
            Status::Unannounced => format!(
                "No loaded list has it, but the exchange's contracts show it. {}",
                said(|finding| matches!(finding, Finding::ExDateUnknown { has_book: false, .. }))
            ),
            Status::Withdrawn => {
                return preview.withdrawal().map(|why| why.describe(self.g)).unwrap_or_default();
            }
            Status::Differs => event.differences.clone(),
            Status::Unclear => {
                let why = preview
                    .outcome
                    .unready
                    .as_ref()
                    .filter(|why| **why != Unready::NoAction)
                    .map(|why| format!("No result: {why}."));
                format!(
                    "{} A circular, or the typed terms, would settle it.",
                    why.or(preview.scenario.terms.caveat.clone()).unwrap_or_default()
                )
            }
            Status::Undecided => format!(
                "{} A circular, later contracts or the reference price would settle it.",
                nearness(preview, self.g)
            ),
            Status::Indicative => {
                "Awaiting the last cum close: load that day's cash bhavcopy, or the circular."
                    .to_owned()
            }
            Status::Preview if has_circular => {
                "The circular has no figures yet. Awaiting the next one.".to_owned()
            }
            Status::Preview if is_past => {
                "No circular or later contracts are loaded to confirm it.".to_owned()
            }
            Status::Preview => "Awaiting circular.".to_owned(),
            Status::Confirmed => {
                "The circular agrees. Awaiting the ex-date's contracts.".to_owned()
            }
            Status::Listed if is_held && !event.book_agrees => {
                "The exchange's contracts agree. Awaiting the morning's book.".to_owned()
            }
            Status::Listed => "The exchange's contracts agree.".to_owned(),
        };
        let sentences = [
            next,
            said(|finding| matches!(finding, Finding::Revised(_))),
            if event.book_agrees { "The later book agrees.".to_owned() } else { String::new() },
            if event.is_typed { "It rests on what you typed.".to_owned() } else { String::new() },
        ];
        sentences
            .iter()
            .map(|text| text.trim())
            .filter(|text| !text.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// What is other than it was in an earlier outlook, in a few words each.
    pub fn changes_since(&self, before: &Self) -> Vec<String> {
        let (mut changes, mut warned) = (Vec::new(), Vec::new());
        for event in &self.events {
            let (symbol, status) = (event.symbol(), event.status.name());
            if let Some(known) =
                before.find(symbol, Some(event.ex_date)).map(|was| was.further_warnings())
                && event.further_warnings().iter().any(|warning| !known.contains(warning))
            {
                warned.push(format!("{symbol} has a new warning"));
            }
            let figures = |event: &UpcomingEvent| {
                (
                    event.preview.outcome.rule,
                    event.preview.outcome.new_lot,
                    event.preview.outcome.freeze.new,
                )
            };
            changes.push(match before.find(symbol, Some(event.ex_date)) {
                None if event.status == Status::Ordinary => continue,
                None => format!("{symbol} goes ex on {}", day(event.ex_date)),
                Some(was) if was.status != event.status && event.status == Status::Differs => {
                    format!("{symbol} now differs")
                }
                Some(was) if was.status != event.status => format!("{symbol} is now {status}"),
                Some(_) if event.status == Status::Ordinary => continue,
                Some(was) if event.book_agrees && !was.book_agrees => {
                    format!("{symbol}'s later book agrees")
                }
                Some(was) if figures(was) != figures(event) => {
                    format!("{symbol} has other figures")
                }
                Some(was) if was.held_by() != event.held_by() => {
                    format!("{symbol} has other holders")
                }
                Some(was) if was.orders != event.orders => {
                    format!("{symbol} has other open orders")
                }
                Some(was) if was.differences != event.differences => {
                    format!("{symbol} differs in other ways")
                }
                Some(_) => continue,
            });
        }
        let is_gone = |was: &&UpcomingEvent| {
            self.days.contains(&was.ex_date) && self.find(was.symbol(), Some(was.ex_date)).is_none()
        };
        changes.extend(
            before
                .adjusting()
                .filter(is_gone)
                .map(|was| format!("{} is no longer on {}", was.symbol(), day(was.ex_date))),
        );
        changes.append(&mut warned);
        changes
    }
}

/// `It is adjusted only if the reference price was 180.00 or less.`
fn nearness(preview: &Preview, g: Grouping) -> String {
    let test = preview.outcome.findings.iter().find_map(|finding| match finding {
        adjust::ResultFinding::Dividend { test, .. } => Some(test),
        _ => None,
    });
    let highest = test.map(|test| g.of(test.threshold.highest_price(test.amount)));
    highest
        .map(|price| {
            format!("It is adjusted if the close before its announcement was {price} or less.")
        })
        .unwrap_or_default()
}
