//! What every stage of [`resolve`](super::resolve()) reads, and none changes.

use chrono::Datelike;

use super::action::notice::Notice;
use super::files::days::Timing;
use super::{
    AuditTrail, Edits, FileKind, Finding, FullSource, LoadedSource, Obstacle, Request, Sources,
    UsedFor,
};
use crate::model::{Action, Calendar, Date, Scenario, Shares, Subject};
use crate::read::Dating;

/// What a request is resolved for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ResolveMode {
    Adjust,
    /// Only to list the contracts as their files have them.
    AsRead,
}

/// One question to the sources, with its terms as they will be once the edits are laid over.
pub struct Inquiry<'a> {
    pub sources: &'a Sources,
    pub request: &'a Request,
    pub edits: &'a Edits,
    pub mode: ResolveMode,
    pub ex_date: Option<Date>,
    pub action: Option<Action>,
    /// The ex-date that the sources give for this event, whatever was typed.
    pub stated_ex_date: Option<Date>,
    /// The event's circulars.
    pub notice: Option<Notice>,
}

impl Inquiry<'_> {
    pub fn calendar(&self) -> &Calendar {
        self.sources.calendar()
    }

    pub fn last_cum_day(&self) -> Option<Date> {
        self.ex_date.map(|ex_date| self.calendar().trading_day_before(ex_date))
    }

    /// An expiry's old lot: the typed one, or else the scenario's.
    pub fn lot_of(&self, scenario: &Scenario, expiry: Date) -> Option<Shares> {
        self.edits.lot_of(expiry).or(scenario.lot_of(expiry))
    }

    /// The first of a scenario's expiries that is not before the ex-date.
    pub fn nearest_expiry(&self, scenario: &Scenario) -> Option<Date> {
        scenario.expiries().into_iter().find(|&expiry| Some(expiry) >= self.ex_date)
    }

    /// Notes that a file gives an old figure, and says what is in doubt about its day.
    pub fn record_source(&self, from: FullSource, used_for: UsedFor, trail: &mut AuditTrail) {
        trail.record_use(from.cite(), used_for);
        if let Some(named) = from.disputed_date_in_name() {
            trail.add(Finding::DateInNameDisagrees { source: from.cite(), named });
        }

        let symbol = &self.request.symbol;
        let written = from.name_of(symbol);
        if written != symbol {
            trail.add(Finding::SymbolUnderOtherName {
                source: from.cite(),
                written: written.clone(),
                symbol: symbol.clone(),
            });
        }

        if self.request.own_scenario().is_some() {
            trail.add(Finding::FillsScenario(from.cite()));
        }
        trail.add_all(self.doubt_of_day(from));
    }

    /// The finding on a file that is used, though it may not be from before the ex-date.
    fn doubt_of_day(&self, from: FullSource) -> Option<Finding> {
        let ex_date = self.ex_date?;
        if self.mode == ResolveMode::AsRead {
            return None;
        }

        if from.timing(Some(ex_date)) == Timing::Unsure {
            let about = subject_of(&from);
            return Some(Finding::MayBeAdjusted { source: from.cite(), on: ex_date, about });
        }
        if from.span.is_none() && from.kind() == FileKind::Lots {
            return Some(Finding::UndatedLotsFile(from.cite()));
        }
        None
    }

    /// The finding for a day that was worked out in a year whose holidays are not known.
    pub fn calendar_doubt(&self, day: Date) -> Option<Finding> {
        if self.calendar().knows_holidays_of(day) {
            return None;
        }
        Some(Finding::UnknownHolidays { year: day.year() })
    }

    /// The finding for when the only contracts, or the only book, are of the ex-date or later.
    pub fn refusal_of(&self, too_late: FullSource) -> Option<Finding> {
        let source = too_late.cite();
        if too_late.clues().dating == Dating::CarriedForward {
            return Some(Finding::Obstacle(Obstacle::ClearingFileAlreadyAdjusted(source)));
        }

        let last_cum_day = self.last_cum_day()?;
        let master_day = self.calendar().trading_day_before(last_cum_day);
        let kind = too_late.kind();
        Some(Finding::Obstacle(Obstacle::AlreadyAdjusted {
            source,
            kind,
            last_cum_day,
            master_day,
        }))
    }
}

/// Which figures a doubt about a file is about.
pub fn subject_of(file: &LoadedSource) -> Subject {
    match file.kind() {
        FileKind::Contracts | FileKind::Lots | FileKind::Scenario => Subject::Contracts,
        FileKind::Limits => Subject::Limit,
        FileKind::Schemes => Subject::Ladder,
        FileKind::Book => Subject::Positions,
        FileKind::Orders => Subject::Orders,
        FileKind::Shares => Subject::Shares,
        FileKind::Volatilities | FileKind::ExposureRates => Subject::Margin,
        FileKind::Closes
        | FileKind::Actions
        | FileKind::Circular
        | FileKind::Holidays
        | FileKind::NewNames => Subject::Terms,
    }
}

/// The finding on a folder's files that lost to `used` only by their time of change.
pub fn passed_over(used: FullSource, rivals: &[&LoadedSource]) -> Option<Finding> {
    let alike = rivals.iter().filter(|rival| rival.layout() == used.layout());
    let others: Vec<_> = alike.map(|rival| rival.cite()).collect();
    if others.is_empty() {
        return None;
    }
    Some(Finding::OutrankedByTimeOfChange { used: used.cite(), others })
}
