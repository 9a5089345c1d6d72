//! Doubts: reasons not to rely on a figure. They are part of a result, so that they stay with it
//! when it is saved, piped or sent.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::Price;

/// The kinds of doubt, the gravest first. Scripts read their names in the `doubt` column, and
/// scenario files hold them. `docs/doubts.md` says what each means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DoubtCode {
    Blocked,
    BrokenFile,
    Conflict,
    MaybeAdjusted,
    MissingBook,
    StaleBook,
    StaleContracts,
    Unclear,
    Undecided,
    Indicative,
    WhatIf,
    Assumed,
    Calendar,
}

impl DoubtCode {
    pub fn name(self) -> &'static str {
        match self {
            Self::Blocked => "blocked",
            Self::BrokenFile => "broken-file",
            Self::Conflict => "conflict",
            Self::MaybeAdjusted => "maybe-adjusted",
            Self::MissingBook => "missing-book",
            Self::StaleBook => "stale-book",
            Self::StaleContracts => "stale-contracts",
            Self::Unclear => "unclear",
            Self::Undecided => "undecided",
            Self::Indicative => "indicative",
            Self::WhatIf => "what-if",
            Self::Assumed => "assumed",
            Self::Calendar => "calendar",
        }
    }

    /// Whether an input may be the wrong one. The other codes only say that a figure is not final.
    pub fn is_unsafe(self) -> bool {
        match self {
            Self::Blocked
            | Self::BrokenFile
            | Self::Conflict
            | Self::MaybeAdjusted
            | Self::MissingBook
            | Self::StaleBook
            | Self::StaleContracts => true,
            Self::Unclear
            | Self::Undecided
            | Self::Indicative
            | Self::WhatIf
            | Self::Assumed
            | Self::Calendar => false,
        }
    }
}

/// What a doubt is about. That decides which rows carry it, and which new input settles it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Subject {
    /// The action or its ex-date.
    Terms,
    /// The old strikes and lots, from which positions take their lot too.
    Contracts,
    /// The old strikes alone.
    Ladder,
    /// Only these old strikes.
    Strikes(Vec<Price>),
    /// The old freeze limit.
    Limit,
    Positions,
    Orders,
    /// The shares held.
    Shares,
    /// The margin rate.
    Margin,
    /// The later files that the result is compared with.
    Check,
}

/// A row of a report, for asking which doubts touch it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReportRow {
    /// The line that stands for the whole event.
    Event,
    /// A contract, at this old strike.
    Contract(Option<Price>),
    /// A position, at this old strike.
    Position(Option<Price>),
    /// An open order, at this old strike.
    Order(Option<Price>),
    /// An account's shares, beside its futures.
    Shares,
    /// A future's margin.
    Margin,
}

impl ReportRow {
    /// The old strike of the row's contract, if that is an option.
    fn strike(self) -> Option<Price> {
        match self {
            Self::Contract(strike) | Self::Position(strike) | Self::Order(strike) => strike,
            Self::Event | Self::Shares | Self::Margin => None,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Doubt {
    pub code: DoubtCode,
    pub about: Subject,
    /// The cause and the remedy.
    pub text: String,
}

impl Doubt {
    /// Whether a row rests on what is in doubt, and so must be marked.
    pub fn touches(&self, row: ReportRow) -> bool {
        use ReportRow::{Contract, Event, Margin, Order, Position, Shares};
        match &self.about {
            Subject::Terms | Subject::Contracts => true,
            Subject::Strikes(strikes) => row.strike().is_some_and(|old| strikes.contains(&old)),
            Subject::Ladder => matches!(row, Event | Contract(_)),
            Subject::Limit => matches!(row, Event | Contract(_) | Order(_)),
            Subject::Positions => matches!(row, Event | Position(_) | Shares | Margin),
            Subject::Orders => matches!(row, Event | Order(_)),
            Subject::Shares => matches!(row, Event | Shares),
            Subject::Margin => row == Margin,
            Subject::Check => row == Event,
        }
    }
}

/// The codes of some doubts, each once and the gravest first: `stale-book+indicative`.
pub fn doubt_codes<'a>(doubts: impl IntoIterator<Item = &'a Doubt>) -> String {
    let codes: BTreeSet<DoubtCode> = doubts.into_iter().map(|doubt| doubt.code).collect();
    codes.into_iter().map(DoubtCode::name).collect::<Vec<_>>().join("+")
}
