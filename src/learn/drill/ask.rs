//! The kinds of question, and the lesson that teaches each.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::{Drill, Terms, days, sums};
use crate::model::Grouping;

/// What answers are counted under.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Topic {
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

impl Topic {
    pub const ALL: [Self; 9] = {
        use Topic::*;
        [Factor, Strike, Lot, Limit, Position, Dividend, Annexure, Demerger, Files]
    };

    pub fn name(self) -> &'static str {
        [
            "Factor", "Strike", "Lot", "Limit", "Position", "Dividend", "Annexure", "Demerger",
            "Files",
        ][self as usize]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ask {
    /// The lot that keeps a contract's value.
    SameValue,
    Factor(Terms),
    Strike(Terms),
    Lot(Terms),
    Limit,
    Threshold,
    EarlyExpiry,
    Position,
    /// The new trigger of a stop.
    Trigger,
    DayOfMaster,
    FileToAdjust,
    Annexure,
}

/// Every kind of question with its lesson's name, in the order of the lessons, and so from easy to hard.
pub const SYLLABUS: [(&str, Ask); 18] = [
    ("why", Ask::SameValue),
    ("bonus", Ask::Factor(Terms::PlainBonus)),
    ("bonus", Ask::Strike(Terms::PlainBonus)),
    ("split", Ask::Factor(Terms::Split)),
    ("split", Ask::Lot(Terms::Split)),
    ("rounding", Ask::Strike(Terms::Bonus)),
    ("rounding", Ask::Lot(Terms::Bonus)),
    ("freeze", Ask::Limit),
    ("rights", Ask::Strike(Terms::Rights)),
    ("rights", Ask::Lot(Terms::Rights)),
    ("dividends", Ask::Threshold),
    ("dividends", Ask::Strike(Terms::Dividend)),
    ("demerger", Ask::EarlyExpiry),
    ("positions", Ask::Position),
    ("orders", Ask::Trigger),
    ("files", Ask::DayOfMaster),
    ("files", Ask::FileToAdjust),
    ("timeline", Ask::Annexure),
];

impl Ask {
    pub fn topic(self) -> Topic {
        match self {
            Self::Factor(_) => Topic::Factor,
            Self::Strike(_) => Topic::Strike,
            Self::SameValue | Self::Lot(_) => Topic::Lot,
            Self::Limit => Topic::Limit,
            Self::Threshold => Topic::Dividend,
            Self::EarlyExpiry => Topic::Demerger,
            Self::Position | Self::Trigger => Topic::Position,
            Self::DayOfMaster | Self::FileToAdjust => Topic::Files,
            Self::Annexure => Topic::Annexure,
        }
    }

    /// The name of the lesson that teaches it.
    pub fn lesson(self) -> &'static str {
        SYLLABUS.into_iter().find(|&(_, ask)| ask == self).map_or("", |(lesson, _)| lesson)
    }

    pub fn drill(self, rng: &mut Rng, g: Grouping) -> Option<Drill> {
        match self {
            Self::SameValue => sums::same_value(rng, g),
            Self::Factor(terms) => sums::Sum::new(rng, terms, g)?.factor(),
            Self::Strike(terms) => sums::Sum::new(rng, terms, g)?.strike(rng),
            Self::Lot(terms) => sums::Sum::new(rng, terms, g)?.lot(),
            Self::Limit => sums::Sum::new(rng, Terms::Bonus, g)?.limit(),
            Self::Position => sums::Sum::new(rng, Terms::Bonus, g)?.position(rng),
            Self::Trigger => sums::Sum::new(rng, Terms::Bonus, g)?.trigger(rng),
            Self::Annexure => sums::Sum::new(rng, Terms::Bonus, g)?.annexure(rng),
            Self::Threshold => sums::threshold(rng, g),
            Self::EarlyExpiry => days::early_expiry(rng),
            Self::DayOfMaster => days::day_of_master(rng),
            Self::FileToAdjust => days::file_to_adjust(rng),
        }
    }
}
