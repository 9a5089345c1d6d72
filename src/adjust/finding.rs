//! What a user should know before relying on a result.

use std::fmt;

use super::Unready;
use super::dividend::DividendTest;
use super::ladder::Flag;
use crate::model::text::{format_date, list_first_few};
use crate::model::{Date, Grouping, Origin, Price};

/// A rule that no published case confirms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Assumption {
    DividendWithFactor,
    Consolidation,
    RightsWithFactor,
    RightsWithoutDiscount,
    RecentThreshold,
}

impl Assumption {
    fn describe(self) -> &'static str {
        match self {
            Self::DividendWithFactor => {
                "the dividend comes off first, then the factor applies. No real case confirms this; \
                 dividends seen beside a bonus were ordinary and left out"
            }
            Self::Consolidation => {
                "a consolidation follows the published rule, for which no real case was seen"
            }
            Self::RightsWithFactor => {
                "the rights issue and the change in share count make one factor. No real case confirms this"
            }
            Self::RightsWithoutDiscount => {
                "rights priced at or above the close bring no adjustment"
            }
            Self::RecentThreshold => {
                "the dividend was announced under the threshold in force on the ex-date. \
                 That threshold was then new: give the announcement date to be sure"
            }
        }
    }
}

/// An old figure that may have been worked back, generated or estimated, for want of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DerivedInput {
    Ladder,
    Lot,
    Limit,
}

impl fmt::Display for DerivedInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ladder => "ladder",
            Self::Lot => "old lot",
            Self::Limit => "old limit",
        })
    }
}

/// What settled whether a dividend is deducted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecidedBy {
    ReferencePrice,
    /// Figures are published only for a dividend that is adjusted.
    Circular,
    LaterContracts,
    /// An estimate from some other price of the share, or the fact that the user typed the
    /// dividend.
    Estimate,
    /// The dividend is undecided, and deducted meanwhile.
    Undecided,
}

/// Something that a result rests on, or lacks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ResultFinding {
    /// The contract file is dated more than a month before the ex-date.
    Stale(Date),
    /// Every contract expires early. A demerger's are listed afresh, and a merger's are not.
    Closes {
        last_day: Option<Date>,
        relisted: bool,
    },
    /// The rights factor rests on this close, which no bhavcopy or circular has confirmed.
    Indicative {
        close: Price,
        /// The close was not given: the loaded price stands in for it.
        is_stand_in: bool,
    },
    /// Which options settle in shares rests on this stand-in for the last cum close.
    IndicativeDelivery(Price),
    /// There is an action, but no result.
    Unready(Unready),
    /// The circular's factor is used, since the terms are too few to compute one.
    PrintedFactor,
    /// Whether the dividend is deducted, and what decided that.
    Dividend {
        test: DividendTest,
        deducted: bool,
        decided_by: DecidedBy,
    },
    Assumed(Assumption),
    /// Old strikes or prices that carry a flag.
    Flagged(Flag, Vec<Price>),
    /// Contracts that expire before the ex-date, and so are left out.
    Expired {
        contracts: usize,
        expiries: Vec<Date>,
    },
    NoExDate,
    NoContracts,
    UnknownLot,
    LotVanishes,
    UnknownLimit,
    /// An input that nobody published or typed.
    Derived(DerivedInput, Origin),
    /// The futures tick came from the exchange's table.
    TickByRule(Price),
    /// Futures prices start from the loaded price, and the exchange's from the settlement price.
    FuturesByFormula,
    /// What needs the user's eye in the way the action was read.
    Caveat(String),
    /// Why no action could be read from a list or circular.
    UnclearTerms(String),
}

impl ResultFinding {
    pub fn describe(&self, grouping: Grouping) -> String {
        match self {
            Self::Stale(date) => format!(
                "The contracts are as they stood on {}, over a month before the ex-date. \
                 Strikes, lot and limit may change by then: use a later file.",
                format_date(*date)
            ),
            Self::Closes { last_day, relisted } => {
                let date =
                    last_day.map(|date| format!(", {},", format_date(date))).unwrap_or_default();
                let afterwards = if *relisted {
                    "Fresh contracts are listed on the ex-date; no old strike maps to a new one."
                } else {
                    "There are no new strikes."
                };
                format!(
                    "Every contract expires on the last cum day{date} and settles physically. \
                     {afterwards}"
                )
            }
            Self::Unready(why) => format!("There is no result yet: {why}."),
            Self::Indicative { close, is_stand_in: true } | Self::IndicativeDelivery(close) => {
                format!(
                    "The last cum close is not known. The loaded price, {}, stands in for it, so the \
                 result is indicative.",
                    grouping.format(close)
                )
            }
            Self::Indicative { close, is_stand_in: false } => format!(
                "The rights factor is indicative unless {} is the last cum close. Until then the \
                 lot can still move.",
                grouping.format(close)
            ),
            Self::PrintedFactor => "The factor is taken as printed: computing it needs the issue \
                                    price and the last cum close."
                .into(),
            Self::Dividend { test, deducted, decided_by } => {
                describe_dividend(test, *deducted, *decided_by, grouping)
            }
            Self::Assumed(assumption) => format!("Assumed: {}.", assumption.describe()),
            Self::Flagged(flag, olds) => {
                let olds = list_first_few(olds.iter().map(|old| grouping.format(old)));
                format!("{}: {olds}.", flag.describe())
            }
            Self::Expired { contracts, expiries } => format!(
                "Left out, as expired before the ex-date: {} of {}.",
                grouping.with_noun(contracts, "contract"),
                list_first_few(expiries.iter().copied().map(format_date))
            ),
            Self::NoExDate => "No ex-date is given, so all expiries are adjusted.".into(),
            Self::NoContracts => {
                "No contract is alive on the ex-date: load a contract file from just before it."
                    .into()
            }
            Self::UnknownLot => {
                "The old lot is unknown, so the new one is too: give it, or load a lots file."
                    .into()
            }
            Self::LotVanishes => {
                "The new lot rounds to no whole share, or is beyond range: check the terms.".into()
            }
            Self::UnknownLimit => {
                "The freeze limit is unknown, and cannot be derived from the lot.".into()
            }
            Self::Derived(input, Origin::WorkedBack) => format!(
                "The {input} is worked back from the published new figure, so it cannot confirm \
                 that figure."
            ),
            Self::Derived(input, origin) => {
                format!("The {input} is {}, not the exchange's own.", origin.label())
            }
            Self::TickByRule(tick) => {
                format!("The futures tick, {tick}, is from the exchange's price bands, not a file.")
            }
            Self::FuturesByFormula => {
                "Futures prices follow the circulars' formula, from the loaded price. \
                 The exchange starts from the last cum day's settlement price."
                    .into()
            }
            Self::Caveat(text) | Self::UnclearTerms(text) => text.clone(),
        }
    }
}

fn describe_dividend(
    test: &DividendTest,
    deducted: bool,
    decided_by: DecidedBy,
    grouping: Grouping,
) -> String {
    let measure = test.describe(grouping);
    let amount = grouping.format(test.amount);
    match decided_by {
        DecidedBy::Circular => format!("{measure} It is deducted, as published."),
        DecidedBy::LaterContracts if deducted => format!(
            "The dividend of {amount} is deducted: the later contracts were adjusted for it."
        ),
        DecidedBy::LaterContracts => format!(
            "The dividend of {amount} is left out: the later contracts were not adjusted for it."
        ),
        DecidedBy::Undecided => format!(
            "{measure} It is undecided, and deducted here, until a circular, later contracts or \
             the reference price decides it."
        ),
        DecidedBy::ReferencePrice | DecidedBy::Estimate if deducted => {
            format!("{measure} It is deducted here.")
        }
        DecidedBy::ReferencePrice | DecidedBy::Estimate => format!("{measure} It is left out."),
    }
}

/// How the dividend was measured against its threshold. A result has at most one such finding.
pub fn dividend_test(findings: &[ResultFinding]) -> Option<DividendTest> {
    findings.iter().find_map(|finding| match finding {
        ResultFinding::Dividend { test, .. } => Some(*test),
        _ => None,
    })
}
