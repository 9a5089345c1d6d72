//! What is coming: each event with its status, who holds it, and what is due.

use std::ops::RangeInclusive;

use super::Preview;
use super::facts::arrow;
use super::holders::Holders;
use super::pages::check_detail;
use crate::adjust::check::{Check, Topic, Verdict};
use crate::adjust::{self, Rule, Unready};
use crate::market::{FileKind, Finding, Gives, Request};
use crate::model::text::{day, weekday};
use crate::model::{Date, Grouping, Kind, Symbol};
use crate::write::Remark;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Preview,
    Indicative,
    Undecided,
    Confirmed,
    Listed,
    Differs,
    Unclear,
    Ordinary,
}

impl Status {
    pub fn name(self) -> &'static str {
        self.marked().trim_start_matches(|c: char| !c.is_ascii_alphabetic())
    }

    /// With a sign, so that it can be told at a glance without colour.
    pub fn marked(self) -> &'static str {
        match self {
            Self::Preview => "  preview",
            Self::Indicative => "~ indicative",
            Self::Undecided => "? undecided",
            Self::Confirmed => "✓ confirmed",
            Self::Listed => "✓ listed",
            Self::Differs => "! differs",
            Self::Unclear => "? unclear",
            Self::Ordinary => "  ordinary",
        }
    }
}

pub struct UpcomingEvent {
    pub request: Request,
    pub ex_date: Date,
    pub preview: Preview,
    pub status: Status,
    /// `None` without a book.
    pub holders: Option<Holders>,
    /// What disagrees, in a few sentences.
    differences: String,
    /// A later book was reconciled, and has no break.
    pub book_agrees: bool,
    /// A figure in it was typed, and is in no file.
    pub is_typed: bool,
}

/// Whether sources contradict each other on the terms or the day.
fn contradicts(finding: &Finding) -> bool {
    matches!(
        finding,
        Finding::ListDiffers { .. } | Finding::CircularsClash(_) | Finding::OtherExDate { .. }
    )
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
        let differing =
            check.filter(|check| check.has(Verdict::Differs)).map(|check| check.differences(g));
        let contradictions =
            preview.inputs.iter().filter(|finding| contradicts(finding)).map(Finding::describe);
        let sizes = check
            .iter()
            .flat_map(|check| check.lines())
            .take_while(|line| line.verdict == Verdict::Differs);
        let mut causes: Vec<String> = sizes
            .filter(|line| line.is_headline())
            .map(check_detail)
            .filter(|cause| !cause.is_empty())
            .collect();
        causes.dedup();
        let differences =
            contradictions.chain(differing).chain(causes).collect::<Vec<_>>().join(" ");
        let is_reconciled = check.is_some_and(|check| {
            check.has_topic(Topic::Position) && !check.has_in(Verdict::Unchecked, Topic::Position)
        });
        Self {
            status: status(&preview, !differences.is_empty()),
            holders: Holders::of(&preview),
            book_agrees: is_reconciled && differences.is_empty(),
            request,
            ex_date,
            preview,
            differences,
            is_typed: false,
        }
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
            (_, dividend, Some(factor)) => {
                let less = dividend
                    .map(|dividend| format!(" less {}", g.of(dividend)))
                    .unwrap_or_default();
                format!("Strikes{less} {} {}", factor.signs().0, factor.value())
            }
        };
        let (lot, limit) = (
            arrow(outcome.old_lot, outcome.new_lot, g),
            arrow(outcome.freeze.old, outcome.freeze.new, g),
        );
        format!("{strikes}, lot {lot}, limit {limit}.")
    }

    /// The warnings on its inputs, without those that its status already gives.
    pub fn further_warnings(&self, g: Grouping) -> Vec<Remark> {
        let is_said = |finding: &Finding| {
            contradicts(finding)
                || matches!(
                    finding,
                    Finding::Obstacle(_)
                        | Finding::LaterDiffers { .. }
                        | Finding::LoadedClose { .. }
                )
        };
        let of_inputs = self
            .preview
            .inputs
            .iter()
            .filter(|finding| finding.warns() && !is_said(finding))
            .map(Finding::describe);
        let is_further = |finding: &&adjust::ResultFinding| match finding {
            adjust::ResultFinding::Dividend { .. }
            | adjust::ResultFinding::Closes { .. }
            | adjust::ResultFinding::Indicative(_) => false,
            adjust::ResultFinding::Caveat(_) => self.status != Status::Unclear,
            adjust::ResultFinding::UnknownLot => !self.preview.scenario.contracts.is_empty(),
            other => other.warns(),
        };
        let of_result = self
            .preview
            .outcome
            .findings
            .iter()
            .filter(is_further)
            .map(|finding| finding.describe(g));
        of_inputs
            .chain(of_result)
            .filter(|_| self.status != Status::Ordinary)
            .map(Remark::warning)
            .collect()
    }

    fn held_by(&self) -> Option<&Holders> {
        self.holders.as_ref().filter(|holders| holders.positions > 0)
    }

    /// `3 positions of 2 clients.`
    pub fn held(&self, g: Grouping) -> String {
        match &self.holders {
            None => String::new(),
            Some(Holders { positions: 0, .. }) => "Nobody in the book holds it.".to_owned(),
            Some(Holders { positions, clients, .. }) => {
                format!("{} of {}.", g.count(positions, "position"), g.count(clients, "client"))
            }
        }
    }
}

fn status(preview: &Preview, differs: bool) -> Status {
    let (outcome, terms) = (&preview.outcome, &preview.scenario.terms);
    let found = |test: fn(&Finding) -> bool| preview.inputs.iter().any(test);
    let is_indicative = outcome.unready == Some(Unready::NoClose)
        || (terms.action.as_ref().is_some_and(|action| action.has(Kind::Rights))
            && preview.has_loaded_close())
        || outcome.is_indicative();
    let is_dividend = terms.action.as_ref().is_some_and(|action| action.is_only(Kind::Dividend));
    if matches!(
        outcome.unready,
        Some(Unready::NoAction | Unready::NoIssuePrice | Unready::OutOfRange)
    ) {
        Status::Unclear
    } else if is_dividend && preview.scenario.published.is_none() && preview.is_left_alone() {
        Status::Ordinary
    } else if differs {
        Status::Differs
    } else if outcome.is_undecided() {
        Status::Undecided
    } else if found(|one| matches!(one, Finding::LaterAgrees(_))) {
        Status::Listed
    } else if is_indicative {
        Status::Indicative
    } else if is_confirmed(preview) {
        Status::Confirmed
    } else {
        Status::Preview
    }
}

/// A circular confirms by a figure that agrees, or by giving the same terms as a list. One that is in doubt does not.
fn is_confirmed(preview: &Preview) -> bool {
    let Some(printed) =
        preview.printed.as_ref().filter(|_| preview.scenario.published_for_terms().is_some())
    else {
        return false;
    };
    let in_doubt = |finding: &Finding| {
        matches!(finding, Finding::CircularInDoubt { .. } | Finding::OurOwnNotice(_))
    };
    let sources_of_terms = preview.uses.iter().filter(|used| used.gives == Gives::Terms).count();
    !preview.inputs.iter().any(in_doubt) && (printed.has(Verdict::Agrees) || sources_of_terms > 1)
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

    /// What is due, and what would settle the event's status.
    pub fn due(&self, event: &UpcomingEvent) -> String {
        let (preview, is_past) = (&event.preview, event.ex_date <= self.today);
        let when = match self.last_cum_day(event) {
            Some(last_cum_day) if !is_past => format!("Last cum day {last_cum_day}."),
            _ => format!(
                "{} {}.",
                if event.ex_date == self.today { "Ex-date" } else { "Went ex" },
                self.when(event.ex_date)
            ),
        };
        let is_held = event.held_by().is_some();
        let has_circular = preview.scenario.published.is_some();
        let next = match event.status {
            Status::Ordinary => String::new(),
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
                "The last cum close settles it: load that day's cash bhavcopy, or the circular."
                    .to_owned()
            }
            Status::Preview if has_circular => {
                "Its circular confirms no figure yet. The next one, or later contracts, would."
                    .to_owned()
            }
            Status::Preview if is_past => {
                "No circular or later contracts are loaded to confirm it.".to_owned()
            }
            Status::Preview => {
                "No circular is loaded. It comes that evening, and would confirm it.".to_owned()
            }
            Status::Confirmed => {
                "The circular agrees. The ex-date's contracts have the last word.".to_owned()
            }
            Status::Listed if is_held && !event.book_agrees => {
                "The exchange's contracts agree. The morning's book is still to reconcile."
                    .to_owned()
            }
            Status::Listed => "The exchange's contracts agree.".to_owned(),
        };
        let obstacle = preview
            .obstacle(FileKind::Contracts)
            .or(preview.obstacle(FileKind::Book))
            .filter(|_| event.status != Status::Ordinary);
        let sentences = [
            when,
            next,
            if event.book_agrees { "The later book agrees.".to_owned() } else { String::new() },
            obstacle.map(|obstacle| format!("{obstacle}.")).unwrap_or_default(),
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
                before.find(symbol, Some(event.ex_date)).map(|was| was.further_warnings(self.g))
                && event.further_warnings(self.g).iter().any(|warning| !known.contains(warning))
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
