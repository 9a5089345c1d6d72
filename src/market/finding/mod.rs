//! What there is to say about a result and its inputs: which file was used, which was not, and what
//! stands in the way.
//!
//! A new variant of [`Finding`] needs its sentence in `words` and its seriousness in `class`, and
//! the compiler asks for both. `obstacle` has the findings that prevent a result.

mod citation;
mod class;
mod obstacle;
mod words;

pub use citation::Cite;
pub use class::{Class, open_findings};
pub use obstacle::{Obstacle, Unread};

use rust_decimal::Decimal;

use super::files::book_outline::Lost;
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
    NameDisagrees {
        source: Cite,
        named: Date,
    },
    /// A file was used, and may lie on either side of this date.
    MayBeAdjusted {
        source: Cite,
        on: Date,
        about: Subject,
    },
    /// Lots, limits or a book of the ex-date or later, which were not used.
    TooLate(Cite),
    /// A lots file has no date, and so is taken to be from before the ex-date.
    TakenAtItsWord(Cite),
    /// The ex-date is a weekend or a holiday.
    NoTradingDay(Date),
    UnknownHolidays {
        year: i32,
    },

    // The terms in action lists.
    /// A newer list lacks the event, whose words are `text`, or has it on another day.
    Withdrawn {
        text: String,
        newer: Cite,
        moved_to: Option<Date>,
    },
    /// `other` gives this action, and is not known to be the older list.
    ListsDiffer {
        used: Cite,
        other: Cite,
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
    Announced(Action),

    // The terms in circulars.
    CircularInDoubt {
        source: Cite,
        doubt: CircularProblem,
    },
    /// Another circular of the event gives other terms or figures.
    CircularsClash(Cite),
    /// A circular has an event that a newer list lacks, or has on another day.
    CircularNotInNewerList(Cite),
    /// A list gives this action, and the circular, which is used, another.
    ListDiffers {
        source: Cite,
        action: Action,
    },
    /// The circular is a preview that exdate wrote.
    OurOwnNotice(Cite),
    /// The terms are from a folder's text that is no circular.
    OnlyAReminder(Cite),
    /// A folder's text that is no circular gives way to a list.
    ReminderIgnored(Cite),
    /// A circular labels no symbol, and has this one among its words.
    SymbolAmongWords(Cite),
    /// A text gives an action, and counts as a notice only because the user said what it is about.
    NoNoticeByItself(Cite),
    /// A circular is taken for a symbol other than the one that was read in it.
    CircularOfAnotherName {
        source: Cite,
        own: Symbol,
    },

    // The terms that two days' contracts show.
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
    /// A rights issue's factor is taken from the later contracts, for want of the close.
    FactorShown(Decimal),
    /// The later contracts moved in a way that the rights issue cannot give at any close.
    NotByRights(Cite),
    /// The old contracts went through this action on an earlier day.
    AlreadyShown {
        source: Cite,
        on: Date,
    },
    /// The later file's strikes are a multiple of the earlier one's.
    MayBeBehind(Cite),
    /// Two files are of one day, and only one of them is adjusted.
    DaysFilesDiffer {
        used: Cite,
        other: Cite,
    },

    // The share's prices.
    CloseFrom {
        source: Cite,
        close: Price,
    },
    /// The bhavcopy's close, where another was given.
    OtherClose {
        source: Cite,
        close: Price,
    },
    /// The source of the reference price. It `may_be_later` if the close of the announcement's own
    /// day is not loaded.
    ReferenceFrom {
        source: Cite,
        may_be_later: bool,
    },
    /// The closes before and on the day of the announcement lie on either side of the threshold.
    ClosesDisagree {
        before: Price,
        own: Price,
    },
    /// A reference price was divided for a bonus or a split since its day.
    NewBasis {
        old: Price,
        new: Price,
        is_typed: bool,
    },

    // Actions between a file's day and the ex-date.
    /// The figures of the file `to` were carried through this earlier action.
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
    /// Positions that could not be brought through an earlier action.
    LeftBehind {
        source: Cite,
        positions: usize,
    },
    /// Lots or a limit that could not be brought through an earlier action.
    NotBridged {
        source: Cite,
        on: Date,
    },

    // Which contracts were used.
    /// A folder's contracts, where its other files are over a month newer.
    StaleContracts(Cite),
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
    /// A file has the symbol under another name.
    OtherName {
        source: Cite,
        written: Symbol,
        symbol: Symbol,
    },
    /// Two files give some future different prices.
    OtherPrices {
        used: Cite,
        other: Cite,
    },
    NotOfTheCircularsTime(Cite),
    /// The only contracts are of the ex-date or later, so the circular gives the old figures.
    CircularStandsIn(Cite),
    /// A circular's strikes name no expiry. They are shown under this one, if one is known.
    StrikesWithoutExpiry(Option<Date>),

    // Lots, the freeze limit and the strike scheme.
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
    /// The old lot is inferred from the open interest.
    LotInferred,
    CircularsOldLot {
        printed: Shares,
        listed: Shares,
    },
    LimitFrom {
        source: Cite,
        may_be_stale: bool,
    },
    OtherLimit {
        source: Cite,
        limit: Shares,
        kept: Shares,
    },
    SeveralLimits(Cite),
    CircularsOldLimit {
        printed: Shares,
        listed: Shares,
    },
    SchemeFrom(Cite),

    // Which books were used.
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
    BookSuperseded {
        source: Cite,
        by: Cite,
    },
    /// A book lacks something that the `earlier` book, which it replaces, has.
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

    // The positions in a book.
    /// A book was read with a warning, which is `why`.
    BookInDoubt {
        source: Cite,
        why: String,
    },
    OtherSymbolsHeld {
        source: Cite,
        positions: usize,
        /// The first few of those symbols.
        symbols: String,
    },
    /// A book names only months, so the expiry days are taken from the calendar.
    ExpiriesByRule(Cite),
    /// A book gives expiries without a year, and nothing else gives one.
    YearAssumed(Cite),
    /// A book's lot column counts lots.
    LotsAreCounts(Cite),
    /// A book's own lot is used: the book is newer than the contracts, or the action changes no
    /// quantity.
    BooksLot {
        source: Cite,
        in_book: Shares,
        listed: Shares,
    },
    /// The positions need a lot, and this keeps the contracts from giving it.
    NoLotForPositions(Obstacle),
    /// The symbol is held, and the contracts of the whole market lack it.
    NotListed,
    /// The contracts lack this held symbol, whose positions fit the event's contracts.
    MayBeRenamed {
        source: Cite,
        symbol: Symbol,
    },

    // Orders, shares and margin.
    /// A file of orders, shares or margin rates cannot be read, for this reason.
    AccountsUnread {
        why: String,
        about: Subject,
    },
    /// A file of orders, shares or margin rates is of the ex-date or later.
    AccountsTooLate(Cite),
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
    OldMarginFile(Cite),
    NoExposureFile,

    // A saved scenario beside loaded files.
    /// A file gave the scenario something that it lacked.
    FillsScenario(Cite),
    ScenarioKeepsContracts(Cite),
    ScenarioKeepsBook(Cite),
    /// A saved scenario has orders or shares of its own, and this file has others.
    ScenarioHasItsOwn(Cite),
    /// A book of a later day than the saved scenario, which keeps its own positions.
    ScenarioOvertaken(Cite),

    // What was typed.
    /// `what` is a lot or a future's price, typed for an expiry that the contracts lack.
    TypedForOtherExpiry {
        what: String,
        expiry: Date,
    },
    /// A typed position is in the book too.
    TypedIsInBook,
    /// A position that the user removed is not in the book.
    RemovedIsGone,
    /// Typed strikes stand under this expiry, for want of a file's.
    ExpiryAssumed(Date),
    StepSuggested(Price),

    // The check against later files.
    LaterAgrees(Cite),
    /// The later contracts do not agree with the result. `what` is the comparison's own summary.
    LaterDiffers {
        source: Cite,
        what: String,
    },
    /// A lot or the limit was revised besides the action, in the check's own words.
    Revised(String),
    /// Another action lies between the ex-date and the later file.
    LaterAction {
        source: Cite,
        action: Action,
        on: Date,
    },
    LaterUnread(String),
    LaterBook(Cite),
    /// A later book was read with a warning, which is `why`.
    LaterBookInDoubt {
        source: Cite,
        why: String,
    },
    /// A part of the old book has no later book to be reconciled with.
    NoLaterBookFor(Cite),
    /// A later book that gives way to one that was named.
    NotReconciled(Cite),
}
