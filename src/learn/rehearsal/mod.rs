//! A guided run through one made-up event, from its announcement to the ex-date's morning.

mod case;
mod debrief;
mod files;
mod tasks;

use std::collections::BTreeSet;

use case::Case;
use tasks::RehearsalTask;

use super::drill::MarkedAnswer;
use super::specimens::Specimen;
use crate::model::text::format_weekday;
use crate::model::{ActionKind, Date, Grouping};

/// The three days of a rehearsal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Announcement,
    Evening,
    Morning,
}

/// What a task is about, in the order of the work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RehearsalStep {
    Preview,
    Holders,
    OtherDividend,
    TonightsFile,
    Folder,
    Circular,
    Delivery,
    Contracts,
    Book,
    ClosingOrder,
}

impl RehearsalStep {
    fn all_of(kind: ActionKind) -> &'static [Self] {
        use RehearsalStep::*;
        match kind {
            ActionKind::Dividend => &[
                Preview,
                Holders,
                OtherDividend,
                TonightsFile,
                Folder,
                Circular,
                Contracts,
                Book,
                ClosingOrder,
            ],
            // No figure is printed for a demerger, and no position is left to close.
            ActionKind::Demerger => {
                &[Preview, Holders, TonightsFile, Folder, Delivery, Contracts, Book]
            }
            ActionKind::Bonus
            | ActionKind::Split
            | ActionKind::Consolidation
            | ActionKind::Rights
            | ActionKind::Merger => {
                &[Preview, Holders, TonightsFile, Folder, Circular, Contracts, Book, ClosingOrder]
            }
        }
    }

    /// The name of the lesson that teaches this step.
    fn lesson(self, kind: ActionKind) -> &'static str {
        match (self, kind) {
            (Self::Preview, ActionKind::Bonus) => "bonus",
            (Self::Preview, ActionKind::Split) => "split",
            (Self::Preview, ActionKind::Rights) => "rights",
            (Self::Preview, ActionKind::Dividend) | (Self::OtherDividend, _) => "dividends",
            (Self::Preview | Self::Delivery, _) => "demerger",
            (Self::Holders | Self::Book, _) => "positions",
            (Self::TonightsFile | Self::Folder, _) => "files",
            (Self::Circular | Self::Contracts, _) => "timeline",
            (Self::ClosingOrder, _) => "freeze",
        }
    }

    fn stage(self) -> Stage {
        match self {
            Self::Preview | Self::Holders | Self::OtherDividend => Stage::Announcement,
            Self::TonightsFile | Self::Folder | Self::Circular | Self::Delivery => Stage::Evening,
            Self::Contracts | Self::Book | Self::ClosingOrder => Stage::Morning,
        }
    }
}

pub struct Rehearsal {
    case: Case,
    pub seed: u64,
    tasks: Vec<RehearsalTask>,
    /// An answer for each task that is done. The marks are shown only in the debrief.
    answers: Vec<MarkedAnswer>,
    /// The tasks whose hint was asked for.
    hints: BTreeSet<usize>,
    grouping: Grouping,
}

impl Rehearsal {
    pub const KINDS: [ActionKind; 5] = [
        ActionKind::Bonus,
        ActionKind::Split,
        ActionKind::Rights,
        ActionKind::Dividend,
        ActionKind::Demerger,
    ];

    pub fn new(kind: ActionKind, seed: u64, grouping: Grouping) -> Option<Self> {
        let case = Case::new(kind, seed)?;
        let tasks = RehearsalStep::all_of(kind)
            .iter()
            .map(|&step| tasks::task(&case, step, grouping))
            .collect::<Option<_>>()?;
        Some(Self { case, seed, tasks, answers: Vec::new(), hints: BTreeSet::new(), grouping })
    }

    pub fn kind(&self) -> ActionKind {
        self.case.kind
    }

    /// The task in hand, or `None` when all are answered.
    pub fn task(&self) -> Option<&RehearsalTask> {
        self.tasks.get(self.answers.len())
    }

    /// The stage of the task in hand. A finished rehearsal stays on the ex-date's morning.
    fn stage(&self) -> Stage {
        self.task().map_or(Stage::Morning, |task| task.step.stage())
    }

    /// Whether an event's status would give the task in hand away.
    pub fn hides_statuses(&self) -> bool {
        self.task().is_some_and(|task| task.step.stage() != Stage::Announcement)
    }

    pub fn today(&self) -> Date {
        match self.stage() {
            Stage::Announcement => self.case.announced,
            Stage::Evening => self.case.last_cum_day,
            Stage::Morning => self.case.ex_date,
        }
    }

    /// `Rehearsal, 3 of 7: last cum evening, Thu 11-Jun`
    pub fn title(&self) -> String {
        let stage = match self.stage() {
            Stage::Announcement => "the announcement",
            Stage::Evening => "last cum evening",
            Stage::Morning => "ex-date morning",
        };
        let number = self.answers.len() + 1;
        format!(
            "Rehearsal, {number} of {}: {stage}, {}",
            self.tasks.len(),
            format_weekday(self.today())
        )
    }

    /// The name and text of each file that the desk has for the task in hand.
    pub fn files(&self) -> Option<Vec<Specimen>> {
        files::for_step(&self.case, self.task()?.step)
    }

    pub fn take_hint(&mut self) {
        self.hints.insert(self.answers.len());
    }

    /// The hint, once it has been asked for.
    pub fn hint(&self) -> Option<&str> {
        if !self.hints.contains(&self.answers.len()) {
            return None;
        }
        Some(&self.task()?.hint)
    }

    pub fn answer(&mut self, marked: MarkedAnswer) {
        self.answers.push(marked);
    }

    pub fn is_clean(&self) -> bool {
        self.task().is_none() && self.answers.iter().all(|marked| marked.right)
    }
}

#[cfg(test)]
mod tests;
