//! The kinds of question, and the lesson that teaches each.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::sums::DrillEvent;
use super::{Drill, MadeUpAction, days, sums};
use crate::model::Grouping;

/// What answers are counted under.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DrillTopic {
    Factor,
    Strike,
    Lot,
    Limit,
    Position,
    Dividend,
    Annexure,
    Demerger,
    Files,
}

impl DrillTopic {
    pub const ALL: [Self; 9] = {
        use DrillTopic::*;
        [Factor, Strike, Lot, Limit, Position, Dividend, Annexure, Demerger, Files]
    };

    pub fn name(self) -> &'static str {
        match self {
            Self::Factor => "Factor",
            Self::Strike => "Strike",
            Self::Lot => "Lot",
            Self::Limit => "Limit",
            Self::Position => "Position",
            Self::Dividend => "Dividend",
            Self::Annexure => "Annexure",
            Self::Demerger => "Demerger",
            Self::Files => "Files",
        }
    }
}

/// A kind of question.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum QuestionKind {
    /// The lot that keeps a contract's value.
    SameValue,
    Factor(MadeUpAction),
    Strike(MadeUpAction),
    Lot(MadeUpAction),
    Limit,
    /// Whether a dividend is large enough to be adjusted.
    Threshold,
    EarlyExpiry,
    Position,
    /// The new trigger of a stop.
    Trigger,
    DayOfMaster,
    FileToAdjust,
    /// Which row of an annexure is wrong.
    Annexure,
}

/// Every kind of question with its lesson's name, in the order of the lessons, and so from easy to
/// hard.
pub const SYLLABUS: [(&str, QuestionKind); 18] = [
    ("why", QuestionKind::SameValue),
    ("bonus", QuestionKind::Factor(MadeUpAction::PlainBonus)),
    ("bonus", QuestionKind::Strike(MadeUpAction::PlainBonus)),
    ("split", QuestionKind::Factor(MadeUpAction::Split)),
    ("split", QuestionKind::Lot(MadeUpAction::Split)),
    ("rounding", QuestionKind::Strike(MadeUpAction::Bonus)),
    ("rounding", QuestionKind::Lot(MadeUpAction::Bonus)),
    ("freeze", QuestionKind::Limit),
    ("rights", QuestionKind::Strike(MadeUpAction::Rights)),
    ("rights", QuestionKind::Lot(MadeUpAction::Rights)),
    ("dividends", QuestionKind::Threshold),
    ("dividends", QuestionKind::Strike(MadeUpAction::Dividend)),
    ("demerger", QuestionKind::EarlyExpiry),
    ("positions", QuestionKind::Position),
    ("orders", QuestionKind::Trigger),
    ("files", QuestionKind::DayOfMaster),
    ("files", QuestionKind::FileToAdjust),
    ("timeline", QuestionKind::Annexure),
];

impl QuestionKind {
    pub fn topic(self) -> DrillTopic {
        match self {
            Self::Factor(_) => DrillTopic::Factor,
            Self::Strike(_) => DrillTopic::Strike,
            Self::SameValue | Self::Lot(_) => DrillTopic::Lot,
            Self::Limit => DrillTopic::Limit,
            Self::Threshold => DrillTopic::Dividend,
            Self::EarlyExpiry => DrillTopic::Demerger,
            Self::Position | Self::Trigger => DrillTopic::Position,
            Self::DayOfMaster | Self::FileToAdjust => DrillTopic::Files,
            Self::Annexure => DrillTopic::Annexure,
        }
    }

    /// The name of the lesson that teaches this kind of question.
    pub fn lesson(self) -> &'static str {
        SYLLABUS.into_iter().find(|&(_, kind)| kind == self).map_or("", |(lesson, _)| lesson)
    }

    pub fn drill(self, rng: &mut Rng, grouping: Grouping) -> Option<Drill> {
        match self {
            Self::SameValue => sums::same_value(rng, grouping),
            Self::Factor(terms) => DrillEvent::new(rng, terms, grouping)?.factor(),
            Self::Strike(terms) => DrillEvent::new(rng, terms, grouping)?.strike(rng),
            Self::Lot(terms) => DrillEvent::new(rng, terms, grouping)?.lot(),
            Self::Limit => DrillEvent::new(rng, MadeUpAction::Bonus, grouping)?.limit(),
            Self::Position => DrillEvent::new(rng, MadeUpAction::Bonus, grouping)?.position(rng),
            Self::Trigger => DrillEvent::new(rng, MadeUpAction::Bonus, grouping)?.trigger(rng),
            Self::Annexure => DrillEvent::new(rng, MadeUpAction::Bonus, grouping)?.annexure(rng),
            Self::Threshold => sums::threshold(rng, grouping),
            Self::EarlyExpiry => days::early_expiry(rng),
            Self::DayOfMaster => days::day_of_master(rng),
            Self::FileToAdjust => days::file_to_adjust(rng),
        }
    }
}
