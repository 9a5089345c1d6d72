//! What a reader of the notice should be told before relying on it.

use std::fmt;

use rust_decimal::Decimal;

use super::CircularItem;
use crate::model::text::join_in_words;
use crate::model::{Price, Shares};

/// A value as it is shown, and its line. One that the user typed has no line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Seen {
    pub value: String,
    pub line: Option<usize>,
}

impl Seen {
    pub(super) fn on_line(value: impl ToString, line: usize) -> Self {
        Self { value: value.to_string(), line: Some(line) }
    }
}

impl fmt::Display for Seen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{} (line {line})", self.value),
            None => write!(f, "{} (as typed)", self.value),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum CircularProblem {
    /// The terms do not give the printed factor. A rights issue without its close has no `computed` one.
    FactorAgainstTerms { terms: Seen, printed: Seen, computed: Option<Decimal> },
    /// The terms do not turn the old lot into the new one.
    LotsAgainstTerms { terms: Seen, old: Seen, new: Seen, computed: Option<Shares> },
    /// The terms do not give `count` of the printed strikes. The figures are those of the first.
    StrikesAgainstTerms {
        terms: Seen,
        old: Price,
        new: Seen,
        computed: Option<Price>,
        count: usize,
    },
    /// No whole old lot becomes the new one under the terms.
    LotOutOfReach { terms: Seen, new: Seen },
    /// The ex-date does not fit its weekday, the record date or the expiries.
    OddExDate { ex_date: Seen, other: Seen },
    /// The notice calls the action off.
    Withdrawn { line: usize },
    /// A field is plainly given two ways, and the rest of the notice agrees with one.
    Overruled { item: CircularItem, used: Seen, other: Seen },
    /// A field is given several ways, and nothing decides. It is left empty.
    Tie { item: CircularItem, readings: Vec<Seen> },
    /// A field is given only in a worked example, whose figures may be made up. It is left empty.
    OnlyInExample { item: CircularItem, seen: Seen },
    /// A lot or limit is given with nothing to say whether it is the old or the new one.
    OldOrNew { item: CircularItem, seen: Seen },
    /// Rows of figures whose columns were not understood.
    UnreadRows { places: String },
}

impl CircularProblem {
    /// The field to look at, if there is one.
    pub fn item(&self) -> Option<CircularItem> {
        match self {
            Self::FactorAgainstTerms { .. } => Some(CircularItem::Factor),
            Self::LotsAgainstTerms { .. } | Self::LotOutOfReach { .. } => {
                Some(CircularItem::NewLot)
            }
            Self::StrikesAgainstTerms { .. } | Self::Withdrawn { .. } => Some(CircularItem::Action),
            Self::OddExDate { .. } => Some(CircularItem::ExDate),
            Self::Overruled { item, .. }
            | Self::Tie { item, .. }
            | Self::OnlyInExample { item, .. }
            | Self::OldOrNew { item, .. } => Some(*item),
            Self::UnreadRows { .. } => None,
        }
    }

    /// Whether plainly labelled figures disagree, so that the notice or a correction holds a mistake.
    pub fn is_contradiction(&self) -> bool {
        self.is_arithmetic() || matches!(self, Self::Overruled { .. } | Self::OddExDate { .. })
    }

    /// Whether it follows from the fields as they now stand, and not from how they were read.
    pub(super) fn is_arithmetic(&self) -> bool {
        match self {
            Self::FactorAgainstTerms { .. }
            | Self::LotsAgainstTerms { .. }
            | Self::LotOutOfReach { .. }
            | Self::StrikesAgainstTerms { .. } => true,
            Self::OddExDate { .. }
            | Self::Withdrawn { .. }
            | Self::Overruled { .. }
            | Self::Tie { .. }
            | Self::OnlyInExample { .. }
            | Self::OldOrNew { .. }
            | Self::UnreadRows { .. } => false,
        }
    }
}

fn or_none(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "none".to_owned(), |value| value.to_string())
}

impl fmt::Display for CircularProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FactorAgainstTerms { terms, printed, computed: Some(computed) } => {
                write!(f, "The circular's factor is {printed}, but {terms} gives {computed}.")
            }
            Self::FactorAgainstTerms { terms, printed, computed: None } => {
                write!(f, "The circular's factor is {printed}, which {terms} cannot give.")
            }
            Self::LotsAgainstTerms { terms, old, new, computed } => {
                let computed = or_none(*computed);
                write!(
                    f,
                    "The circular's new lot is {new}, but from the old lot of {old}, {terms} gives {computed}."
                )
            }
            Self::StrikesAgainstTerms { terms, old, new, computed, count } => {
                write!(
                    f,
                    "The circular moves the strike {old} to {new}, but {terms} gives {}",
                    or_none(*computed)
                )?;
                if *count > 1 {
                    write!(f, "; {count} strikes disagree in all.")
                } else {
                    f.write_str(".")
                }
            }
            Self::LotOutOfReach { terms, new } => {
                write!(
                    f,
                    "The circular's new lot is {new}, which {terms} cannot make of any old lot."
                )
            }
            Self::OddExDate { ex_date, other } => {
                write!(f, "The circular's ex-date is {ex_date}, which does not fit {other}.")
            }
            Self::Withdrawn { line } => {
                write!(
                    f,
                    "The circular says on line {line} that the action or its notice is withdrawn or put off."
                )
            }
            Self::Overruled { item, used, other } => write!(
                f,
                "The circular gives the {} as {used} and as {other}; the first fits the rest of it better, and was used.",
                item.noun()
            ),
            Self::Tie { item, readings } => {
                let all: Vec<String> =
                    readings.iter().map(|reading| format!("as {reading}")).collect();
                write!(
                    f,
                    "The circular gives the {} {}; nothing decides, so none was used.",
                    item.noun(),
                    join_in_words(&all, "and")
                )
            }
            Self::OnlyInExample { item, seen } => {
                write!(
                    f,
                    "The circular gives the {} only in an example or aside, as {seen}, which was not used.",
                    item.noun()
                )
            }
            Self::OldOrNew { item, seen } => {
                let what = if *item == CircularItem::NewLot { "lot" } else { "limit" };
                write!(
                    f,
                    "The circular gives a {what} of {seen} without saying if it is old or new, so it was not used."
                )
            }
            Self::UnreadRows { places } => {
                write!(f, "The circular has rows of figures on {places} that could not be read.")
            }
        }
    }
}
