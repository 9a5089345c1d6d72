//! What there is to say about a result and its inputs: which file was used, which was not, and what
//! stands in the way.
//!
//! A new variant of [`Finding`] needs its sentence in `words` and its seriousness in `class`, and
//! the compiler asks for both. `obstacle` has the findings that prevent a result.

mod citation;
mod class;
mod obstacle;
mod words;

pub use citation::Citation;
pub use class::{FindingClass, open_findings};
pub use obstacle::{Obstacle, UnreadFile};

use rust_decimal::Decimal;

use super::files::book_outline::MissingFromBook;
use crate::adjust::ResultFinding;
use crate::model::{Action, Date, Doubt, Exchange, Price, Shares, Subject, Symbol};
use crate::read::circular::CircularProblem;

/// One thing to tell the user. Where the name leaves a doubt, its sentence in `words` explains it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Finding {
    // Findings that are made elsewhere, or were saved with the scenario.
    Obstacle(Obstacle),
    /// What the arithmetic has to say.
    OfResult(ResultFinding),
    /// The circular prints other figures. The text is the comparison's own summary.
    CircularDiffers(String),
    SavedDoubt(Doubt),
    SavedNote(String),

    // A file's day, and the calendar.
    /// The date in a file's name is not the one that its content gives.
    DateInNameDisagrees {
        source: Citation,
        named: Date,
    },
    /// A file was used, and may lie on either side of this date.
    MayBeAdjusted {
        source: Citation,
        on: Date,
        about: Subject,
    },
    /// Lots, limits or a book of the ex-date or later, which were not used.
    TooLate(Citation),
    /// A lots file has no date, and so is taken to be from before the ex-date.
    UndatedLotsFile(Citation),
    /// The ex-date is a weekend or a holiday.
    NoTradingDay(Date),
    UnknownHolidays {
        year: i32,
    },

    // The terms in action lists.
    /// A newer list lacks the event, whose words are `text`, or has it on another day.
    Withdrawn {
        text: String,
        newer: Citation,
        moved_to: Option<Date>,
    },
    /// `other` gives this action, and is not known to be the older list.
    ListsDiffer {
        used: Citation,
        other: Citation,
        action: Action,
    },
    /// The newest list cannot be read, for this reason.
    BrokenList(String),
    /// A source gives what seems to be this same action for another day.
    OtherExDate {
        on: Date,
        contracts_are_later: bool,
    },
    /// A list or a circular gives this action, and another was typed.
    TypedDiffersFromAnnounced(Action),

    // The terms in circulars.
    CircularInDoubt {
        source: Citation,
        doubt: CircularProblem,
    },
    /// Another circular of the event gives other terms or figures.
    CircularsClash(Citation),
    /// A circular has an event that a newer list lacks, or has on another day.
    CircularNotInNewerList(Citation),
    /// A list gives this action, and the circular, which is used, another.
    ListDiffersFromCircular {
        source: Citation,
        action: Action,
    },
    /// The circular is a preview that exdate wrote.
    OurOwnNotice(Citation),
    /// The terms are from a folder's text that is no circular.
    OnlyAReminder(Citation),
    /// A folder's text that is no circular gives way to a list.
    ReminderIgnored(Citation),
    /// A circular labels no symbol, and has this one among its words.
    SymbolAmongWords(Citation),
    /// A text gives an action, and counts as a notice only because the user said what it is about.
    TextIsNoNotice(Citation),
    /// A circular is taken for a symbol other than the one that was read in it.
    CircularOfAnotherName {
        source: Citation,
        own: Symbol,
    },

    // The terms that two days' contracts show.
    TermsInferred {
        before: Citation,
        after: Citation,
    },
    /// An unannounced action may have gone ex on any day from this one.
    ExDateUnknown {
        earliest: Date,
        has_book: bool,
    },
    /// An unclear event adjusted nothing. `words` say what was unclear.
    UnclearEventAdjustedNothing {
        words: String,
        after: Citation,
    },
    /// A rights issue's factor is taken from the later contracts, for want of the close.
    FactorInferred(Decimal),
    /// The later contracts moved in a way that the rights issue cannot give at any close.
    StrikesDoNotFitRights(Citation),
    /// The old contracts went through this action on an earlier day.
    AdjustmentAlreadyMade {
        source: Citation,
        on: Date,
    },
    /// The later file's strikes are higher than the earlier one's by one factor, unannounced.
    LaterFileMayBeOlder(Citation),
    /// Two files are of one day, and only one of them is adjusted.
    SameDayFilesDiffer {
        used: Citation,
        other: Citation,
    },

    // The share's prices.
    CloseFrom {
        source: Citation,
        close: Price,
    },
    /// The bhavcopy's close, where another was given.
    OtherClose {
        source: Citation,
        close: Price,
    },
    /// The source of the reference price. It `may_be_later` if the close of the announcement's own
    /// day is not loaded.
    ReferenceFrom {
        source: Citation,
        may_be_later: bool,
    },
    /// The closes before and on the day of the announcement lie on either side of the threshold.
    ClosesDisagree {
        before: Price,
        own: Price,
    },
    /// A reference price was divided for a bonus or a split since its day.
    ReferencePriceRebased {
        old: Price,
        new: Price,
        is_typed: bool,
    },

    // Actions between a file's day and the ex-date.
    /// The figures of the file `to` were carried through this earlier action.
    EarlierActionApplied {
        action: Action,
        on: Date,
        to: Citation,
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
    /// Positions that could not be brought through an earlier action.
    PositionsNotCarried {
        source: Citation,
        positions: usize,
    },
    /// Lots or a limit that could not be brought through an earlier action.
    SizesNotCarried {
        source: Citation,
        on: Date,
    },

    // Which contracts were used.
    /// A folder's contracts, where its other files are over a month newer.
    StaleContracts(Citation),
    /// Contract files that differ in date or lot from the one that was used.
    ContractsNotUsed {
        used: Citation,
        others: Vec<Citation>,
    },
    /// A folder's files that only their time of change ranks lower.
    OutrankedByTimeOfChange {
        used: Citation,
        others: Vec<Citation>,
    },
    /// A folder has later contracts than the file that was named.
    NewerInFolder {
        used: Citation,
        newer: Citation,
    },
    OtherExchange {
        used: Exchange,
        other: Exchange,
        source: Citation,
    },
    OnlyBse,
    /// A file has the symbol under another name.
    SymbolUnderOtherName {
        source: Citation,
        written: Symbol,
        symbol: Symbol,
    },
    /// Two files give some future different prices.
    OtherPrices {
        used: Citation,
        other: Citation,
    },
    NotOfTheCircularsTime(Citation),
    /// The only contracts are of the ex-date or later, so the circular gives the old figures.
    CircularStandsIn(Citation),
    /// A circular's strikes name no expiry. They are shown under this one, if one is known.
    StrikesWithoutExpiry(Option<Date>),

    // Lots, the freeze limit and the strike scheme.
    OtherLot {
        source: Citation,
        expiry: Date,
        lot: Shares,
        kept: Shares,
    },
    NoLotFor {
        source: Citation,
        expiry: Date,
    },
    /// The old lot is inferred from the open interest.
    LotInferred,
    CircularsOldLot {
        printed: Shares,
        listed: Shares,
    },
    LimitFrom {
        source: Citation,
        may_be_stale: bool,
    },
    OtherLimit {
        source: Citation,
        limit: Shares,
        kept: Shares,
    },
    SeveralLimits(Citation),
    CircularsOldLimit {
        printed: Shares,
        listed: Shares,
    },
    SchemeFrom(Citation),

    // Which books were used.
    BooksAdded(Vec<Citation>),
    /// Two books that are added up have the same accounts in the same symbols, or differ only in
    /// their account codes.
    BooksOverlap {
        source: Citation,
        other: Citation,
    },
    /// Two of a folder's books differ, and nothing shows that `used` takes the place of `other`.
    RivalBooks {
        used: Citation,
        other: Citation,
    },
    BookSuperseded {
        source: Citation,
        by: Citation,
    },
    /// A book lacks something that the `earlier` book, which it replaces, has.
    BookLacks {
        source: Citation,
        earlier: Citation,
        lost: MissingFromBook,
    },
    /// The book is not from the close of the day that is needed.
    StaleBook {
        source: Citation,
        needed: Date,
    },
    /// An undated book holds the new contracts, and another gives the old positions.
    UndatedBookHoldsNewContracts(Citation),
    /// An undated book was changed on the ex-date or later, and another is of the last cum day.
    UndatedBookSavedLater(Citation),
    /// A book holds the new contracts, and is used all the same.
    BookLooksAdjusted(Citation),
    /// The book is from after this action, and holds the contracts from before it.
    MissedAction {
        source: Citation,
        action: Action,
        on: Date,
    },

    // The positions in a book.
    /// A book was read with a warning, which is `why`.
    BookInDoubt {
        source: Citation,
        why: String,
    },
    OtherSymbolsHeld {
        source: Citation,
        positions: usize,
        /// The first few of those symbols.
        symbols: String,
    },
    /// A book names only months, so the expiry days are taken from the calendar.
    ExpiriesByRule(Citation),
    /// A book gives expiries without a year, and nothing else gives one.
    YearAssumed(Citation),
    /// A book's lot column counts lots.
    LotsAreCounts(Citation),
    /// A book's own lot is used: the book is newer than the contracts, or the action changes no
    /// quantity.
    BooksOwnLotUsed {
        source: Citation,
        in_book: Shares,
        listed: Shares,
    },
    /// The positions need a lot, and this keeps the contracts from giving it.
    NoLotForPositions(Obstacle),
    /// The symbol is held, and the contracts of the whole market lack it.
    HeldSymbolNotListed,
    /// The contracts lack this held symbol, whose positions fit the event's contracts.
    MayBeRenamed {
        source: Citation,
        symbol: Symbol,
    },

    // Orders, shares and margin.
    /// A file of orders, shares or margin rates cannot be read, for this reason.
    AccountsUnread {
        why: String,
        about: Subject,
    },
    /// A file of orders, shares or margin rates is of the ex-date or later.
    AccountsTooLate(Citation),
    /// A named file of orders or shares has a later day's file of the same job beside it.
    AccountsReplaced {
        older: Citation,
        newer: Citation,
    },
    /// A file of orders or shares is from before the last cum day.
    StaleAccounts {
        source: Citation,
        needed: Date,
        about: Subject,
    },
    /// Two files have other orders, or other shares, for one account.
    RivalAccounts {
        used: Citation,
        other: Citation,
        about: Subject,
    },
    /// A book's row of shares on this line cannot be read.
    SharesLeftOut {
        source: Citation,
        line: u64,
    },
    OldMarginFile(Citation),
    NoExposureFile,

    // A saved scenario beside loaded files.
    /// A file gave the scenario something that it lacked.
    FillsScenario(Citation),
    ScenarioKeepsContracts(Citation),
    ScenarioKeepsBook(Citation),
    /// A saved scenario has orders or shares of its own, and this file has others.
    ScenarioKeepsOrdersOrShares(Citation),
    /// A book of a later day than the saved scenario, which keeps its own positions.
    BookNewerThanScenario(Citation),

    // What was typed.
    /// `what` is a lot or a future's price, typed for an expiry that the contracts lack.
    TypedForOtherExpiry {
        what: String,
        expiry: Date,
    },
    /// A typed position is in the book too.
    TypedPositionAlsoInBook,
    /// A position that the user removed is not in the book.
    RemovedPositionNotInBook,
    /// Typed strikes stand under this expiry, for want of a file's.
    ExpiryAssumed(Date),
    StepSuggested(Price),

    // The check against later files.
    LaterAgrees(Citation),
    /// The later contracts do not agree with the result. `what` is the comparison's own summary.
    LaterDiffers {
        source: Citation,
        what: String,
    },
    /// A lot or the limit was revised besides the action, in the check's own words.
    SizeRevised(String),
    /// Another action lies between the ex-date and the later file.
    LaterAction {
        source: Citation,
        action: Action,
        on: Date,
    },
    LaterUnread(String),
    LaterBook(Citation),
    /// A later book was read with a warning, which is `why`.
    LaterBookInDoubt {
        source: Citation,
        why: String,
    },
    /// A part of the old book has no later book to be reconciled with.
    NoLaterBookFor(Citation),
    /// A later book that gives way to one that was named.
    NotReconciled(Citation),
}
