//! What there is to say about the inputs: which file was used, which was not, and what stands in the way.

use std::fmt;

use super::Holds;
use super::days::{Known, Span};
use crate::model::text::{day, some_of};
use crate::model::{Action, Date, Exchange, Price, Shares, Symbol};
use crate::read::SourceId;
use crate::read::circular::Doubt;

/// A source as a finding points to it: its identity, and what to call it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cite {
    pub id: SourceId,
    pub name: String,
    pub layout: &'static str,
    pub span: Option<Span>,
}

impl Cite {
    /// `NSE_FO_contract_12062024.csv.gz (contract master, for 13-Jun-2024)`
    pub fn in_full(&self) -> String {
        let when = self.span.map(|span| format!(", for {span}")).unwrap_or_default();
        format!("{} ({}{when})", self.name, self.layout)
    }

    fn day_and_reason(&self) -> String {
        self.span.map_or("no known day".to_owned(), Span::with_reason)
    }
}

impl fmt::Display for Cite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// A file of a folder that is needed, and has not been read in full.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Unread {
    pub source: Cite,
    /// Why it cannot be, if that was tried. An older file is not put in its place: stale figures are worse than none.
    pub failure: Option<String>,
}

/// Why there are no old contracts, or no old positions, to adjust.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Obstacle {
    Unread(Unread),
    /// Nothing earlier is loaded. `master_day` is the date of the last master that is not adjusted.
    AlreadyAdjusted {
        source: Cite,
        holds: Holds,
        last_cum_day: Date,
        master_day: Date,
    },
    /// The scenario's own contracts are of this day.
    ScenarioAdjusted {
        as_of: Date,
    },
    /// A book's trading symbols can be read with the year or the day first.
    TwoReadings(Cite),
    /// A book's lot contradicts the listed one, and nothing says which is right.
    LotInDoubt {
        source: Cite,
        in_book: Shares,
        listed: Shares,
        looks_adjusted: bool,
    },
    /// An action between the file's day and the ex-date cannot be applied.
    Unbridged {
        source: Cite,
        holds: Holds,
        action: Action,
        on: Date,
        why: String,
    },
}

impl Obstacle {
    /// Whether it keeps contracts, or a book, from being adjusted.
    pub fn stops(&self, kind: Holds) -> bool {
        match self {
            Self::Unread(_) | Self::ScenarioAdjusted { .. } => true,
            Self::LotInDoubt { .. } | Self::TwoReadings(_) => kind == Holds::Book,
            Self::AlreadyAdjusted { holds, .. } | Self::Unbridged { holds, .. } => *holds == kind,
        }
    }

    /// Whether it is the ex-date that stands in the way, so that a what-if without one would go on.
    pub fn is_of_the_ex_date(&self) -> bool {
        !matches!(self, Self::Unread(_) | Self::LotInDoubt { .. } | Self::TwoReadings(_))
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unread(Unread { failure: Some(why), .. }) => f.write_str(why),
            Self::Unread(Unread { source, .. }) => write!(f, "{source} is needed, and has yet to be read"),
            Self::AlreadyAdjusted { source, holds, last_cum_day, master_day } => {
                let (last_cum_day, master_day) = (day(*last_cum_day), day(*master_day));
                write!(f, "{source} is already adjusted: it describes {}. ", source.day_and_reason())?;
                if source.span.is_some_and(|span| span.known == Known::Name) {
                    f.write_str("If that is not its day, rename it. ")?;
                }
                if *holds == Holds::Book {
                    return write!(f, "The book of the last cum day, {last_cum_day}, is needed");
                }
                write!(
                    f,
                    "Contracts of the last cum day, {last_cum_day}, or earlier are needed: NSE's master dated \
                     {master_day}, or a bhavcopy or broker's list of {last_cum_day}"
                )
            }
            Self::ScenarioAdjusted { as_of } => write!(
                f,
                "The scenario's contracts are already adjusted: they are of {}, on or after the ex-date. Start from \
                 a file of the last cum day or earlier",
                day(*as_of)
            ),
            Self::TwoReadings(source) => write!(
                f,
                "The trading symbols of {source} can be read with the year or the day first. Give the ex-date, load the \
                 contracts, or add an expiry column"
            ),
            Self::LotInDoubt { source, in_book, listed, looks_adjusted: true } => write!(
                f,
                "{source} looks already adjusted: its lot is {in_book}, which is what the listed {listed} becomes. \
                 The book of the last cum day is needed"
            ),
            Self::LotInDoubt { source, in_book, listed, .. } => write!(
                f,
                "{source} gives a lot of {in_book}, and the contracts {listed}. Give the right old lot, or say what \
                 that column holds"
            ),
            Self::Unbridged { source, action, on, why, .. } => {
                let on = day(*on);
                write!(f, "{source} is from before the {action} of {on}, {why}. A file of {on} or later is needed")
            }
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Finding {
    Obstacle(Obstacle),

    NameDisagrees {
        source: Cite,
        named: Date,
    },
    /// It was used, and may lie on either side of this date.
    MayBeAdjusted {
        source: Cite,
        on: Date,
    },
    /// Lots, limits or a book of the ex-date or later.
    TooLate(Cite),
    /// Undated, and so taken to be from before the ex-date.
    TakenAtItsWord(Cite),
    UnknownHolidays {
        year: i32,
    },

    AppliedFirst {
        action: Action,
        on: Date,
        to: Cite,
        is_undecided: bool,
    },
    /// An event between a file's day and the ex-date whose terms could not be read.
    EarlierUnclear {
        text: String,
        on: Date,
    },
    /// An action after a saved scenario's day, which changes nothing that it holds.
    EarlierNotApplied {
        action: Action,
        on: Date,
    },
    /// A source gives what seems to be this same action for another day.
    OtherExDate {
        on: Date,
        contracts_are_later: bool,
    },
    /// Positions that could not be brought through an earlier action.
    LeftBehind {
        source: Cite,
        positions: usize,
    },
    /// Lots or a limit that could not be.
    NotBridged {
        source: Cite,
        on: Date,
    },

    /// Contract files that differ in date or lot from the one that was used.
    NotUsed {
        used: Cite,
        others: Vec<Cite>,
    },
    /// A folder's files that only their time of change ranks lower.
    PassedOver {
        used: Cite,
        others: Vec<Cite>,
    },
    /// A folder has later contracts than the file that was named.
    NewerInFolder {
        used: Cite,
        newer: Cite,
    },
    OtherExchange {
        used: Exchange,
        other: Exchange,
        source: Cite,
    },
    OnlyBse,
    NotOfTheCircularsTime(Cite),
    /// The only contracts are of the ex-date or later.
    CircularStandsIn(Cite),
    ScenarioKeepsContracts(Cite),
    ScenarioKeepsBook(Cite),
    /// It gave the scenario something that it lacked.
    FillsScenario(Cite),

    OtherPrices {
        used: Cite,
        other: Cite,
    },
    SeveralLimits(Cite),
    OtherLimit {
        source: Cite,
        limit: Shares,
        kept: Shares,
    },
    LimitFrom {
        source: Cite,
        may_be_stale: bool,
    },
    OtherLot {
        source: Cite,
        expiry: Date,
        lot: Shares,
        kept: Shares,
    },
    NoLotFor {
        source: Cite,
        expiry: Date,
    },
    CloseFrom {
        source: Cite,
        close: Price,
    },
    /// The bhavcopy's close, where another was given.
    OtherClose {
        source: Cite,
        close: Price,
    },
    /// `may_be_later` where the close of the announcement's own day is not loaded.
    ReferenceFrom {
        source: Cite,
        may_be_later: bool,
    },
    ClosesDisagree {
        before: Price,
        own: Price,
    },
    LotInferred,
    /// Its lot column counts lots.
    LotsAreCounts(Cite),
    /// It is newer than the contracts, or the action changes no quantity.
    BooksLot {
        source: Cite,
        in_book: Shares,
        listed: Shares,
    },
    SchemeFrom(Cite),
    CircularsOldLot {
        printed: Shares,
        listed: Shares,
    },
    CircularsOldLimit {
        printed: Shares,
        listed: Shares,
    },
    CircularsClash(Cite),
    CircularInDoubt {
        source: Cite,
        doubt: Doubt,
    },
    /// The expiry that they are shown under, if one is known.
    StrikesWithoutExpiry(Option<Date>),
    ListDiffers {
        source: Cite,
        action: Action,
    },

    OtherSymbolsHeld {
        source: Cite,
        positions: usize,
        symbols: Vec<Symbol>,
    },
    ExpiriesByRule(Cite),
    BooksAdded(Cite),
    OtherBooks {
        used: Cite,
        others: Vec<Cite>,
        in_doubt: bool,
    },
    BookSuperseded {
        source: Cite,
        by: Cite,
    },

    /// `what` is a lot or a future's price.
    TypedForOtherExpiry {
        what: String,
        expiry: Date,
    },
    RemovedIsGone,

    LaterAgrees(Cite),
    /// `what` is the comparison's own summary.
    LaterDiffers {
        source: Cite,
        what: String,
    },
    /// Another action lies between the ex-date and the later file.
    LaterAction {
        source: Cite,
        action: Action,
        on: Date,
    },
    LaterUnread(String),
}

impl Finding {
    /// Whether a figure may be wrong, as opposed to something that is only good to know.
    pub fn warns(&self) -> bool {
        match self {
            Self::AppliedFirst { is_undecided, .. } => *is_undecided,
            Self::OtherBooks { in_doubt, .. } => *in_doubt,
            Self::LimitFrom { may_be_stale, .. } => *may_be_stale,
            Self::StrikesWithoutExpiry(expiry) => expiry.is_none(),
            Self::TakenAtItsWord(_)
            | Self::LotInferred
            | Self::CloseFrom { .. }
            | Self::ReferenceFrom { .. }
            | Self::UnknownHolidays { .. }
            | Self::NotUsed { .. }
            | Self::PassedOver { .. }
            | Self::OtherExchange { .. }
            | Self::NewerInFolder { .. }
            | Self::OnlyBse
            | Self::NotOfTheCircularsTime(_)
            | Self::CircularStandsIn(_)
            | Self::ScenarioKeepsContracts(_)
            | Self::FillsScenario(_)
            | Self::OtherPrices { .. }
            | Self::OtherLimit { .. }
            | Self::OtherLot { .. }
            | Self::NoLotFor { .. }
            | Self::SchemeFrom(_)
            | Self::OtherSymbolsHeld { .. }
            | Self::ExpiriesByRule(_)
            | Self::RemovedIsGone
            | Self::LaterAgrees(_) => false,
            _ => true,
        }
    }

    /// Whether it still holds for a saved scenario. The others are about what is loaded beside it, and are found anew.
    pub fn is_saved(&self) -> bool {
        !matches!(
            self,
            Self::Obstacle(_)
                | Self::ScenarioKeepsContracts(_)
                | Self::ScenarioKeepsBook(_)
                | Self::EarlierNotApplied { .. }
                | Self::OtherExDate { .. }
                | Self::LaterAgrees(_)
                | Self::LaterDiffers { .. }
                | Self::LaterAction { .. }
                | Self::LaterUnread(_)
        )
    }

    /// Whether it is the same for every symbol of a file.
    pub fn is_about_a_whole_file(&self) -> bool {
        matches!(
            self,
            Self::NameDisagrees { .. }
                | Self::NotUsed { .. }
                | Self::PassedOver { .. }
                | Self::NewerInFolder { .. }
                | Self::OtherExchange { .. }
                | Self::LimitFrom { .. }
                | Self::CircularInDoubt { .. }
        )
    }

    pub fn is_about_the_terms(&self) -> bool {
        matches!(self, Self::CircularInDoubt { .. } | Self::CircularsClash(_) | Self::ListDiffers { .. })
    }

    pub fn describe(&self) -> String {
        let names = |sources: &[Cite]| some_of(sources.iter().map(Cite::to_string));
        match self {
            Self::Obstacle(obstacle) => format!("{obstacle}."),
            Self::NameDisagrees { source, named } => format!(
                "{source} has {} in its name, but its content is believed: it describes {}.",
                day(*named),
                source.day_and_reason()
            ),
            Self::MayBeAdjusted { source, on } => format!(
                "{source} may be already adjusted for {}: it describes {}. Check a strike and the lot, or put the \
                 day it was made in its name.",
                day(*on),
                source.day_and_reason()
            ),
            Self::TooLate(source) => {
                format!("{source} is already adjusted, and was not used: it describes {}.", source.day_and_reason())
            }
            Self::TakenAtItsWord(source) => {
                format!("{source} has no date, and is taken to be from before the ex-date.")
            }
            Self::UnknownHolidays { year } => format!(
                "The holidays of {year} are not known, so its last cum days and expiries by rule assume none. \
                 Load NSE's holiday list."
            ),
            Self::AppliedFirst { action, on, to, is_undecided } => format!(
                "Applied first: {action}, ex {}, since {to} is from before it.{}",
                day(*on),
                if *is_undecided { " That dividend is undecided: load a file from after it to be sure." } else { "" }
            ),
            Self::EarlierUnclear { text, on } => format!(
                "\"{text}\" went ex on {}, after the day of a file used here. Its terms are unclear, so it was not \
                 applied: load a file from after it to be sure.",
                day(*on)
            ),
            Self::EarlierNotApplied { action, on } => {
                format!("The scenario is from before the {action} of {}, which was not applied to it.", day(*on))
            }
            Self::OtherExDate { on, contracts_are_later } => format!(
                "A loaded list or circular has this action on {}{}: check the ex-date.",
                day(*on),
                if *contracts_are_later { ", and by that date these contracts are already adjusted" } else { "" }
            ),
            Self::LeftBehind { source, positions } => format!(
                "Positions of {source} that expired or are not whole lots could not be brought through the earlier \
                 action, and are left out: {positions}."
            ),
            Self::NotBridged { source, on } => {
                format!("{source} was not used: it cannot be brought through the action of {}.", day(*on))
            }
            Self::NotUsed { used, others } => {
                format!("The contracts are from {used}. Not used, as of another date or lot: {}.", names(others))
            }
            Self::PassedOver { used, others } => {
                format!("{used} was changed last, so it is used in place of {}.", names(others))
            }
            Self::NewerInFolder { used, newer } => format!("{used} is used, as it was named, though {newer} is newer."),
            Self::OtherExchange { used, other, source } => format!(
                "The contracts are {}'s. Those of {} in {source} are left out: --exchange {} gives them.",
                used.name(),
                other.name(),
                other.name().to_lowercase()
            ),
            Self::OnlyBse => "The contracts are BSE's.".to_owned(),
            Self::NotOfTheCircularsTime(source) => {
                format!("{source} is not from the weeks before this ex-date, so it gives no old figure.")
            }
            Self::CircularStandsIn(source) => {
                format!("{source} is already adjusted, so the old figures are the circular's own.")
            }
            Self::ScenarioKeepsContracts(source) => {
                format!("The scenario holds its own contracts, so {source} was not used.")
            }
            Self::ScenarioKeepsBook(source) => {
                format!("The scenario holds its own positions, so {source} was not used.")
            }
            Self::FillsScenario(source) => format!("What the scenario lacked is from {source}."),
            Self::OtherPrices { used, other } => format!("The futures prices are from {used}; {other} gives others."),
            Self::SeveralLimits(source) => format!(
                "{source} gives more than one freeze limit; a symbol has one, and the nearest expiry's was used."
            ),
            Self::OtherLimit { source, limit, kept } => {
                format!("{source} gives a freeze limit of {limit}; {kept}, from the first source, was used.")
            }
            Self::LimitFrom { source, may_be_stale } => format!(
                "The freeze limit is from {}.{}",
                source.in_full(),
                if *may_be_stale { " Limits are reset about monthly, so it may be stale." } else { "" }
            ),
            Self::OtherLot { source, expiry, lot, kept } => {
                format!("{source} gives a lot of {lot} for {}; {kept}, from the first source, was used.", day(*expiry))
            }
            Self::NoLotFor { source, expiry } => format!("{source} has no lot for the month of {}.", day(*expiry)),
            Self::SchemeFrom(source) => {
                format!("The strike scheme is from {source}; the exchange may set another for the ex-date.")
            }
            Self::CircularsOldLot { printed, listed } => {
                format!("The circular's old lot is {printed}; the contract file's, {listed}, was used.")
            }
            Self::CircularsOldLimit { printed, listed } => {
                format!("The circular's old limit is {printed}; the contract file's, {listed}, was used.")
            }
            Self::CircularsClash(source) => {
                format!("{source} gives other terms or figures, which were not used: check it by itself.")
            }
            Self::CircularInDoubt { source, doubt } => format!("{source}: {doubt}"),
            Self::StrikesWithoutExpiry(Some(expiry)) => {
                format!("The circular's strikes name no expiry, and are shown under the nearest, {}.", day(*expiry))
            }
            Self::StrikesWithoutExpiry(None) => {
                "The circular's strikes name no expiry, and are not shown or checked: give the ex-date.".to_owned()
            }
            Self::LotInferred => {
                "The old lot is inferred from the open interest, as its greatest common divisor.".to_owned()
            }
            Self::CloseFrom { source, close } => format!("The last cum close, {close}, is from {source}."),
            Self::OtherClose { source, close } => {
                format!("{source} gives a last cum close of {close}, which was not used.")
            }
            Self::ReferenceFrom { source, may_be_later } => format!(
                "The reference price is the close in {}.{}",
                source.in_full(),
                if *may_be_later {
                    " If the announcement came after the market closed, it is the next close."
                } else {
                    ""
                }
            ),
            Self::ClosesDisagree { before, own } => format!(
                "The close before the announcement's day, {before}, and that day's own, {own}, lie on either side of the \
                 threshold. The second counts if the market had closed: give the right one as the reference price."
            ),
            Self::LotsAreCounts(source) => {
                format!("The lot column of {source} counts lots, as its quantities show. The listed lot was used.")
            }
            Self::BooksLot { source, in_book, listed } => {
                format!(
                    "{source} gives a lot of {in_book}, and the contracts {listed}. The book's was used for its positions."
                )
            }
            Self::ListDiffers { source, action } => {
                format!("{source} gives {action} for this day; the circular's terms were used.")
            }
            Self::OtherSymbolsHeld { source, positions, symbols } => format!(
                "Positions of other symbols in {source}, left alone: {positions} ({}).",
                some_of(symbols.iter().map(Symbol::to_string))
            ),
            Self::ExpiriesByRule(source) => format!("{source} names only months, so expiry days are by NSE's rule."),
            Self::BooksAdded(source) => format!(
                "The positions in {source} are added to those of another file: check that none is counted twice."
            ),
            Self::OtherBooks { used, others, .. } => format!(
                "A folder gives one book of each layout, here {used}. Not used: {}. Name books to have them added up.",
                names(others)
            ),
            Self::BookSuperseded { source, by } => {
                format!("{source} was not used: {by} is a later book of the same accounts.")
            }
            Self::TypedForOtherExpiry { what, expiry } => {
                format!(
                    "The {what} that was typed for {} is not used, as these contracts have no such expiry.",
                    day(*expiry)
                )
            }
            Self::RemovedIsGone => "A position that was removed is not in this book.".to_owned(),
            Self::LaterAgrees(source) => format!("The later contracts in {} agree.", source.in_full()),
            Self::LaterDiffers { source, what } => {
                format!("The later contracts in {} do not agree. {what}", source.in_full())
            }
            Self::LaterAction { source, action, on } => {
                format!("{source} is from after the {action} of {} too, so it cannot check this result.", day(*on))
            }
            Self::LaterUnread(why) => format!("A later file could not be read to check this result. {why}."),
        }
    }
}
