//! What there is to say about the inputs: which file was used, which was not, and what stands in the way.

mod cite;
mod obstacle;
mod words;

pub use cite::Cite;
pub use obstacle::{Obstacle, Unread};

use crate::model::{Action, Date, Exchange, Price, Shares};
use crate::read::circular::CircularProblem;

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
    /// The newest price stands in for the last cum close. `source` is the bhavcopy, if it is from one.
    LoadedClose {
        close: Price,
        source: Option<Cite>,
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
    /// The circular is a preview that exdate wrote.
    OurOwnNotice(Cite),
    CircularInDoubt {
        source: Cite,
        doubt: CircularProblem,
    },
    /// The expiry that they are shown under, if one is known.
    StrikesWithoutExpiry(Option<Date>),
    /// A later download of the action list spans the ex-date, and lacks the event.
    NotInNewerList {
        source: Cite,
        newer: Cite,
    },
    ListDiffers {
        source: Cite,
        action: Action,
    },

    OtherSymbolsHeld {
        source: Cite,
        positions: usize,
        /// The first few of them.
        symbols: String,
    },
    /// `why` is the reader's own warning.
    BookInDoubt {
        source: Cite,
        why: String,
    },
    ExpiriesByRule(Cite),
    /// An undated book holds the new contracts, and another gives the old positions.
    TakenAsLater(Cite),
    /// An undated book was changed on the ex-date or later, and another is of the last cum day.
    ChangedLater(Cite),
    /// An undated book holds the new contracts, and there is no other.
    LooksAdjusted(Cite),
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
    /// A typed position is in the book too.
    TypedIsInBook,
    /// A list or a circular gives this action, and another was typed.
    Announced(Action),
    /// Typed strikes stand under this expiry, for want of a file's.
    ExpiryAssumed(Date),
    StepSuggested(Price),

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
    LaterBook(Cite),
    /// Later books beside the one that is reconciled.
    NotReconciled {
        used: Cite,
        others: Vec<Cite>,
    },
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
            | Self::OurOwnNotice(_)
            | Self::ExpiryAssumed(_)
            | Self::StepSuggested(_)
            | Self::Announced(_)
            | Self::LaterBook(_)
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
                | Self::NotReconciled { .. }
                | Self::LaterBook(_)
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
                | Self::BookInDoubt { .. }
        )
    }

    pub fn is_about_a_book(&self) -> bool {
        matches!(
            self,
            Self::BookInDoubt { .. }
                | Self::LooksAdjusted(_)
                | Self::BooksAdded(_)
                | Self::OtherBooks { .. }
                | Self::BooksLot { .. }
                | Self::LeftBehind { .. }
                | Self::ChangedLater(_)
                | Self::TakenAsLater(_)
                | Self::RemovedIsGone
                | Self::TypedIsInBook
        )
    }

    pub fn is_about_the_terms(&self) -> bool {
        matches!(
            self,
            Self::CircularInDoubt { .. } | Self::CircularsClash(_) | Self::ListDiffers { .. }
        )
    }
}
