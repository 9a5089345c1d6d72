//! What there is to say about a result and its inputs: which file was used, which was not, and what stands in the way.

mod cite;
mod class;
mod obstacle;
mod words;

pub use cite::Cite;
pub use class::{Class, open_findings};
pub use obstacle::{Obstacle, Unread};

use rust_decimal::Decimal;

use super::files::book_outline::Lost;
use crate::adjust::ResultFinding;
use crate::model::{Action, Date, Doubt, Exchange, Price, Shares, Subject, Symbol};
use crate::read::circular::CircularProblem;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Finding {
    Obstacle(Obstacle),
    /// What the arithmetic has to say.
    OfResult(ResultFinding),
    /// The circular prints other figures. This is the comparison's own summary.
    CircularDiffers(String),
    SavedDoubt(Doubt),
    SavedNote(String),

    NameDisagrees {
        source: Cite,
        named: Date,
    },
    /// It was used, and may lie on either side of this date.
    MayBeAdjusted {
        source: Cite,
        on: Date,
        about: Subject,
    },
    /// Lots, limits or a book of the ex-date or later.
    TooLate(Cite),
    /// Undated, and so taken to be from before the ex-date.
    TakenAtItsWord(Cite),
    /// The ex-date is a weekend or a holiday.
    NoTradingDay(Date),
    /// A folder's contracts, where its other files are over a month newer.
    StaleContracts(Cite),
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
    /// The circular is a preview that exdate wrote.
    OurOwnNotice(Cite),
    CircularInDoubt {
        source: Cite,
        doubt: CircularProblem,
    },
    /// The expiry that they are shown under, if one is known.
    StrikesWithoutExpiry(Option<Date>),
    /// A newer list lacks the event, whose words are `text`, or has it on another day.
    Withdrawn {
        text: String,
        newer: Cite,
        moved_to: Option<Date>,
    },
    /// The same, for an event that a circular has too.
    CircularNotInNewerList(Cite),
    /// The newest list cannot be read, for this reason.
    BrokenList(String),
    /// `other` gives this action, and is not known to be the older list.
    ListsDiffer {
        used: Cite,
        other: Cite,
        action: Action,
    },
    /// The terms are from a folder's text that is no circular.
    OnlyAReminder(Cite),
    /// A circular labels no symbol, and has this one among its words.
    SymbolAmongWords(Cite),
    /// A text gives an action, and counts as a notice only because the user said what it is about.
    NoNoticeByItself(Cite),
    /// A circular is taken for a symbol other than the one that was read in it.
    CircularOfAnotherName {
        source: Cite,
        own: Symbol,
    },
    ReminderIgnored(Cite),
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
    /// A file of orders, shares or margin rates cannot be read, for this reason.
    AccountsUnread {
        why: String,
        about: Subject,
    },
    /// A file of orders or shares is from before the last cum day.
    StaleAccounts {
        source: Cite,
        needed: Date,
        about: Subject,
    },
    /// Two files have other orders, or other shares, for one account.
    RivalAccounts {
        used: Cite,
        other: Cite,
        about: Subject,
    },
    /// A book's row of shares on this line cannot be read.
    SharesLeftOut {
        source: Cite,
        line: u64,
    },
    /// A saved scenario has orders or shares of its own, and this file has others.
    ScenarioHasItsOwn(Cite),
    OldMarginFile(Cite),
    NoExposureFile,
    /// A file of orders, shares or margin rates is of the ex-date or later.
    AccountsTooLate(Cite),
    /// A book gives expiries without a year, and nothing else gives one.
    YearAssumed(Cite),
    /// An undated book holds the new contracts, and another gives the old positions.
    TakenAsLater(Cite),
    /// An undated book was changed on the ex-date or later, and another is of the last cum day.
    ChangedLater(Cite),
    /// An undated book holds the new contracts, and there is no other.
    LooksAdjusted(Cite),
    /// The book is from after this action, and holds the contracts from before it.
    MissedAction {
        source: Cite,
        action: Action,
        on: Date,
    },
    /// A book of a later day than the saved scenario, which keeps its own positions.
    ScenarioOvertaken(Cite),
    /// The positions need a lot, and this keeps the contracts from giving it.
    NoLotForPositions(Obstacle),
    BooksAdded(Vec<Cite>),
    /// Two named books that are added up have the same accounts in the same symbols.
    BooksOverlap {
        source: Cite,
        other: Cite,
    },
    /// Two of a folder's books differ, and nothing shows that `used` takes the place of `other`.
    RivalBooks {
        used: Cite,
        other: Cite,
    },
    BookLacks {
        source: Cite,
        earlier: Cite,
        lost: Lost,
    },
    /// The book is not from the close of the day that is needed.
    StaleBook {
        source: Cite,
        needed: Date,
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

    /// The terms are those that two days' contracts show.
    TermsShown {
        before: Cite,
        after: Cite,
    },
    /// An unannounced action may have gone ex on any day from this one.
    ExDateUnknown {
        earliest: Date,
        has_book: bool,
    },
    /// An unclear event adjusted nothing. `words` say what was unclear.
    NothingShown {
        words: String,
        after: Cite,
    },
    FactorShown(Decimal),
    /// The old contracts went through this action on an earlier day.
    AlreadyShown {
        source: Cite,
        on: Date,
    },
    /// The later file's strikes are a multiple of the earlier one's.
    MayBeBehind(Cite),
    DaysFilesDiffer {
        used: Cite,
        other: Cite,
    },
    /// The later contracts moved in a way that the rights issue cannot give at any close.
    NotByRights(Cite),
    /// A lot or the limit was revised besides the action, in the check's own words.
    Revised(String),
    /// A file has the symbol under another name.
    OtherName {
        source: Cite,
        written: Symbol,
        symbol: Symbol,
    },
    /// The symbol is held, and the contracts of the whole market lack it.
    NotListed,
    /// The contracts lack this held symbol, whose positions fit the event's contracts.
    MayBeRenamed {
        source: Cite,
        symbol: Symbol,
    },
    /// A reference price was divided for a bonus or a split since its day.
    NewBasis {
        old: Price,
        new: Price,
        is_typed: bool,
    },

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
    /// `why` is the reader's own warning.
    LaterBookInDoubt {
        source: Cite,
        why: String,
    },
    /// A part of the old book has no later book to be reconciled with.
    NoLaterBookFor(Cite),
    /// A later book that gives way to one that was named.
    NotReconciled(Cite),
}

impl Finding {
    /// Whether a saved scenario keeps it. The others follow from the scenario's own figures, or are
    /// about what is loaded beside it, and so are found anew.
    pub fn is_saved(&self) -> bool {
        !matches!(
            self,
            Self::OfResult(_)
                | Self::CircularDiffers(_)
                | Self::SavedDoubt(_)
                | Self::SavedNote(_)
                | Self::Obstacle(Obstacle::ScenarioAdjusted { .. })
                | Self::NoTradingDay(_)
                | Self::ScenarioKeepsContracts(_)
                | Self::ScenarioKeepsBook(_)
                | Self::ScenarioOvertaken(_)
                | Self::LaterAgrees(_)
                | Self::FactorShown(_)
                | Self::LaterAction { .. }
                | Self::LaterUnread(_)
                | Self::LaterBookInDoubt { .. }
                | Self::NoLaterBookFor(_)
                | Self::NotReconciled(_)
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
}
