//! One coming event: its status, who holds it, and what it does, in words.

use crate::adjust::check::{Check, CheckTopic, Verdict};
use crate::adjust::dividend_test;
use crate::adjust::{Rule, Unready};
use crate::market::{Finding, FindingClass, Request};
use crate::model::{Date, Doubt, DoubtCode, Grouping, ReportRow, Subject, Symbol};
use crate::present::accounts::TouchedOrders;
use crate::present::changes::effect_on_strikes;
use crate::present::facts::arrow;
use crate::present::holders::Holders;
use crate::present::pages::check_detail;
use crate::present::{Preview, Status};
use crate::write::Remark;

pub struct UpcomingEvent {
    pub request: Request,
    pub ex_date: Date,
    pub preview: Preview,
    pub status: Status,
    /// `None` without a book.
    pub holders: Option<Holders>,
    pub orders: TouchedOrders,
    /// What disagrees, in a few sentences.
    pub(super) differences: String,
    /// A later book was reconciled, and has no break.
    pub book_agrees: bool,
    /// One of the event's figures was typed, and is in no file.
    pub is_typed: bool,
}

impl UpcomingEvent {
    /// `check` is the preview's own.
    pub fn new(
        request: Request,
        ex_date: Date,
        preview: Preview,
        check: Option<&Check>,
        grouping: Grouping,
    ) -> Self {
        let differing = check.filter(|check| check.has(Verdict::Differs));
        let status = Status::of(&preview, differing.is_some());
        let is_reconciled = check.is_some_and(|check| {
            check.has_topic(CheckTopic::Position)
                && !check.has_in(Verdict::Unchecked, CheckTopic::Position)
        });

        Self {
            status,
            holders: Holders::of(&preview),
            orders: TouchedOrders::of(&preview),
            book_agrees: is_reconciled && status != Status::Differs,
            differences: differences(&preview, differing, grouping),
            request,
            ex_date,
            preview,
            is_typed: false,
        }
    }

    pub fn symbol(&self) -> &Symbol {
        &self.request.symbol
    }

    /// The doubts on the event's row. An event that adjusts nothing has only those about its terms,
    /// since a doubt about the contracts or the book could not change its result.
    pub fn doubts(&self) -> impl Iterator<Item = &Doubt> {
        let adjusts = !matches!(self.status, Status::Ordinary | Status::Withdrawn);
        self.preview
            .doubts_on(ReportRow::Event)
            .filter(move |doubt| adjusts || doubt.about == Subject::Terms)
    }

    pub fn unsafe_doubt(&self) -> Option<&Doubt> {
        self.doubts().find(|doubt| doubt.code.is_unsafe())
    }

    /// The event's doubts, without those that its status already gives.
    pub fn further_warnings(&self) -> Vec<Remark> {
        let in_the_status = match self.status {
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

        self.doubts()
            .filter(|doubt| Some(doubt.code) != in_the_status || doubt.about != Subject::Terms)
            .map(|doubt| Remark::warning(&doubt.text))
            .collect()
    }

    /// Whether the event is worth a line. A withdrawn one is only if somebody holds it.
    pub fn is_news(&self) -> bool {
        self.status != Status::Withdrawn || self.held_by().is_some()
    }

    /// The holders, if there are any.
    pub(super) fn held_by(&self) -> Option<&Holders> {
        self.holders.as_ref().filter(|holders| holders.positions > 0)
    }

    /// `Strikes ÷ 1.5, lot 1,350 → 2,025, freeze limit 40,500 → 60,750.`
    pub fn effect(&self, grouping: Grouping) -> String {
        let outcome = &self.preview.outcome;
        match outcome.rule {
            Rule::Pending => String::new(),
            Rule::Close => {
                "Every contract expires on the last cum day, and settles in shares.".to_owned()
            }
            Rule::Adjust { .. } if self.status == Status::Ordinary => {
                "Nothing is adjusted.".to_owned()
            }
            Rule::Adjust { dividend: None, factor: None } => {
                "Nothing is adjusted at this price.".to_owned()
            }
            Rule::Adjust { dividend: Some(dividend), factor: None } => {
                let comes = if self.status == Status::Undecided { "would come" } else { "comes" };
                format!("{} {comes} off every strike.", grouping.format(dividend))
            }
            Rule::Adjust { factor: Some(_), .. } => {
                let strikes = effect_on_strikes(outcome.rule, grouping);
                let lot = arrow(outcome.old_lot, outcome.new_lot, grouping);
                let limit = arrow(outcome.freeze.old, outcome.freeze.new, grouping);
                format!("{strikes}, lot {lot}, freeze limit {limit}.")
            }
        }
    }

    /// `3 positions of 2 clients. 4 open orders, of which 1 would fire.`
    pub fn holders_in_words(&self, grouping: Grouping) -> String {
        let positions = match &self.holders {
            None => String::new(),
            Some(Holders { positions: 0, .. }) => "Nobody in the book holds it.".to_owned(),
            Some(Holders { positions, clients, .. }) => {
                let positions = grouping.with_noun(positions, "position");
                format!("{positions} of {}.", grouping.with_noun(clients, "client"))
            }
        };
        if self.orders.open == 0 {
            return positions;
        }

        let orders = self.orders.in_words(grouping);
        if positions.is_empty() { orders } else { format!("{positions} {orders}") }
    }

    /// What the status means, and what would settle it.
    pub(super) fn status_in_words(&self, today: Date, grouping: Grouping) -> String {
        let preview = &self.preview;
        match self.status {
            Status::Ordinary => self.findings_in_words(
                |finding| matches!(finding, Finding::UnclearEventAdjustedNothing { .. }),
                grouping,
            ),
            Status::Unannounced => {
                let on_its_day = self.findings_in_words(
                    |finding| matches!(finding, Finding::ExDateUnknown { has_book: false, .. }),
                    grouping,
                );
                format!("No loaded list has it, but the exchange's contracts show it. {on_its_day}")
            }
            Status::Withdrawn => {
                preview.withdrawal().map(|why| why.describe(grouping)).unwrap_or_default()
            }
            Status::Differs => self.differences.clone(),
            Status::Unclear => {
                format!("{} A circular, or the typed terms, would settle it.", why_unclear(preview))
            }
            Status::Undecided => format!(
                "{} A circular, later contracts or the reference price would settle it.",
                condition_on_dividend(preview, grouping)
            ),
            Status::Indicative => {
                "Awaiting the last cum close: load that day's cash bhavcopy, or the circular."
                    .to_owned()
            }
            Status::Preview if preview.scenario.published.is_some() => {
                "The circular has no figures yet. Awaiting the next one.".to_owned()
            }
            Status::Preview if self.ex_date <= today => {
                "No circular or later contracts are loaded to confirm it.".to_owned()
            }
            Status::Preview => "Awaiting circular.".to_owned(),
            Status::Confirmed => {
                "The circular agrees. Awaiting the ex-date's contracts.".to_owned()
            }
            Status::Listed if self.held_by().is_some() && !self.book_agrees => {
                "The exchange's contracts agree. Awaiting the morning's book.".to_owned()
            }
            Status::Listed => "The exchange's contracts agree.".to_owned(),
        }
    }

    pub(super) fn findings_in_words(
        &self,
        is_wanted: fn(&Finding) -> bool,
        grouping: Grouping,
    ) -> String {
        let remarks = self.preview.remarks_on(is_wanted, grouping);
        remarks.into_iter().map(|remark| remark.text).collect::<Vec<_>>().join(" ")
    }
}

/// What disagrees with a preview, in a few sentences. `differing` is its check, if that has differences.
fn differences(preview: &Preview, differing: Option<&Check>, grouping: Grouping) -> String {
    let conflicts = preview.findings.iter().filter(|finding| is_conflict_beside_the_check(finding));
    let mut sentences: Vec<String> = conflicts.map(|finding| finding.describe(grouping)).collect();

    if let Some(check) = differing {
        sentences.push(check.differences(grouping));
        // A check has its differences first.
        let lines = check.lines().iter().take_while(|line| line.verdict == Verdict::Differs);
        let causes = lines.filter(|line| line.is_headline()).map(check_detail);
        sentences.extend(causes.filter(|cause| !cause.is_empty()));
    }

    sentences.dedup();
    sentences.join(" ")
}

/// Whether a finding is a conflict over the terms. Those with the circular and the later contracts
/// are left out, since the check tells of them.
fn is_conflict_beside_the_check(finding: &Finding) -> bool {
    finding.class() == FindingClass::Doubt(DoubtCode::Conflict, Subject::Terms)
        && !matches!(finding, Finding::CircularDiffers(_) | Finding::LaterDiffers { .. })
}

fn why_unclear(preview: &Preview) -> String {
    match &preview.outcome.unready {
        Some(why) if *why != Unready::NoAction => format!("No result: {why}."),
        _ => preview.scenario.terms.caveat.clone().unwrap_or_default(),
    }
}

/// `It is adjusted if the close before its announcement was 180.00 or less.`
fn condition_on_dividend(preview: &Preview, grouping: Grouping) -> String {
    let Some(test) = dividend_test(&preview.outcome.findings) else {
        return String::new();
    };
    let highest = grouping.format(test.threshold.highest_price(test.amount));
    format!("It is adjusted if the close before its announcement was {highest} or less.")
}
