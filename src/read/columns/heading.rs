//! What a heading says that its column is.

use super::Role;
use super::words::Word::*;
use super::words::{self, Word};

/// Headings of the day that a whole table describes.
pub const DAY_OF_THE_TABLE: [&str; 14] = [
    "positiondate",
    "posdate",
    "bookdate",
    "asof",
    "ason",
    "asofdate",
    "asondate",
    "businessdate",
    "bizdt",
    "reportdate",
    "reportingdate",
    "rptgdt",
    "eoddate",
    "valuationdate",
];

/// A heading in lower case, with letters and digits only, and without a unit such as `(Rs)`.
pub fn key(heading: &str) -> String {
    if heading.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return heading.to_ascii_lowercase();
    }

    let lower = heading.to_lowercase();
    let units = ["(rs)", "(rs.)", "(inr)", "(in rs)", "(shares)", "(units)", "(in units)"];
    let bare = units.iter().find_map(|unit| lower.strip_suffix(unit)).unwrap_or(&lower);
    bare.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// A heading has a role if it has all the needed words, and no others but the allowed ones.
struct Pattern {
    role: Role,
    needed: &'static [Word],
    allowed: &'static [Word],
}

const fn pattern(role: Role, needed: &'static [Word], allowed: &'static [Word]) -> Pattern {
    Pattern { role, needed, allowed }
}

/// For each role, the likeliest first. Quantities and sides have rules of their own.
const PATTERNS: &[Pattern] = &[
    pattern(Role::Symbol, &[Symbol], &[]),
    pattern(Role::Symbol, &[Symbol], &[Name, Code, Exchange, Stock, Underlying]),
    pattern(Role::Symbol, &[Stock], &[Name]),
    pattern(Role::Symbol, &[Underlying], &[Name, Stock, Code]),
    pattern(Role::Symbol, &[Stock, Code], &[Exchange]),
    pattern(Role::Symbol, &[Name], &[]),
    pattern(Role::Symbol, &[Trading, Symbol], &[]),
    pattern(Role::Symbol, &[Instrument], &[Name]),
    pattern(Role::Symbol, &[Contract], &[Name]),
    pattern(Role::Expiry, &[Expiry], &[Date, Series, Contract, Day]),
    pattern(Role::Strike, &[Strike], &[Price, Options]),
    pattern(Role::OptionType, &[OptionType], &[Type, Options, Future]),
    pattern(Role::OptionType, &[Options, Type], &[Future]),
    pattern(Role::OptionType, &[Type], &[]),
    pattern(Role::OptionType, &[Options], &[]),
    pattern(Role::OptionType, &[Instrument, Type], &[]),
    pattern(Role::Instrument, &[Instrument], &[Name, Type]),
    pattern(Role::Lot, &[Lot, Size], &[Market]),
    pattern(Role::Lot, &[Market, Lot], &[Quantity]),
    pattern(Role::Lot, &[Contract, Size], &[]),
    pattern(Role::Lot, &[Lot], &[Quantity]),
    pattern(Role::Freeze, &[Freeze], &[Quantity]),
    pattern(Role::Price, &[Price], &[]),
    pattern(Role::Price, &[Settlement, Price], &[]),
    pattern(Role::Price, &[Future, Price], &[]),
    pattern(Role::Price, &[Close], &[Price]),
    pattern(Role::Price, &[Last], &[Price, Market]),
    pattern(Role::Price, &[Market, Price], &[]),
    pattern(Role::Average, &[Net, Average], &[Price, Entry]),
    pattern(Role::Average, &[Average], &[Price, Entry, Open]),
    pattern(Role::Average, &[Entry, Price], &[]),
    pattern(Role::Average, &[Net, Price], &[]),
    pattern(Role::Tick, &[Tick], &[Size]),
    pattern(Role::Token, &[Token], &[]),
    pattern(Role::OpenInterest, &[Open, Interest], &[]),
    pattern(Role::OpenInterest, &[OpenInterest], &[]),
    pattern(Role::Exchange, &[Exchange], &[Segment, Name]),
    pattern(Role::Exchange, &[Segment], &[]),
    pattern(Role::ClearingMember, &[Clearing], &[Member, Code]),
    pattern(Role::TradingMember, &[Trading, Member], &[Code]),
    pattern(Role::TradingMember, &[Broker], &[Code]),
    pattern(Role::Client, &[Client], &[Code]),
    pattern(Role::Client, &[Client, Name], &[]),
    pattern(Role::ExDate, &[Ex, Date], &[]),
    pattern(Role::Purpose, &[Purpose], &[]),
    pattern(Role::Purpose, &[Action], &[]),
    pattern(Role::Purpose, &[Description], &[]),
    pattern(Role::FaceValue, &[Face, Value], &[]),
    pattern(Role::Series, &[Series], &[]),
];

/// Words that leave a heading meaning the whole position, as in `Total Open Qty`. `Day Qty` is only a part.
const OF_A_WHOLE_POSITION: [Word; 9] =
    [Quantity, Position, Holding, Open, Close, Total, Last, Size, Net];

/// What a column of quantities counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counts {
    Net,
    /// A quantity, with nothing more said.
    Plain,
    Long,
    Short,
    Bought,
    Sold,
    /// What was brought forward from the day before, or is carried forward to the next.
    Carried,
    /// Less than a whole position, as under `Day Qty`, `B/F Buy Qty` or `Buy Lots`.
    Part,
    Lots,
    /// A quantity that its other words do not explain.
    Unexplained,
}

/// A heading, as the words that it is made of.
#[derive(Debug, Clone)]
pub struct Heading {
    words: Vec<Word>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        Self { words: words::of(text) }
    }

    /// `Long/(Short)` above numbers of shares is a quantity with its sign.
    pub(super) fn take_side_as_quantity(&mut self) {
        for word in self.words.iter_mut().filter(|word| **word == Side) {
            *word = Quantity;
        }
    }

    pub(super) fn has(&self, word: Word) -> bool {
        self.words.contains(&word)
    }

    pub(super) fn has_any(&self, words: &[Word]) -> bool {
        words.iter().any(|&word| self.has(word))
    }

    /// Whether it has all the needed words, and no others but the allowed ones.
    pub(super) fn is(&self, needed: &[Word], allowed: &[Word]) -> bool {
        !self.words.is_empty()
            && needed.iter().all(|&word| self.has(word))
            && self.words.iter().all(|word| needed.contains(word) || allowed.contains(word))
    }

    /// Whether all its words are known.
    pub fn is_known(&self) -> bool {
        !self.words.is_empty() && !self.has(Unknown)
    }

    /// How well it names a role, the best being lowest.
    pub(super) fn rank(&self, role: Role) -> Option<usize> {
        PATTERNS
            .iter()
            .position(|pattern| pattern.role == role && self.is(pattern.needed, pattern.allowed))
    }

    pub fn names(&self, role: Role) -> bool {
        self.rank(role).is_some()
    }

    /// Whether it names a column that some table uses.
    pub fn is_of_use(&self) -> bool {
        self.is_known()
            && (self.counts().is_some()
                || PATTERNS.iter().any(|pattern| self.is(pattern.needed, pattern.allowed)))
    }

    /// Whether it is clear without the heading above it, in a header of two rows. `Expiry` is, but `Qty` may stand
    /// under `Buy`.
    pub fn needs_no_group_heading(&self) -> bool {
        self.has_any(&[
            Symbol, Stock, Instrument, Expiry, Strike, OptionType, Type, Client, Side, Last, Net,
            Size,
        ])
    }

    /// For a sheet's name, the words that say which view of a book it is, as in `Day` and `Net Positions`.
    pub fn view(&self) -> Vec<Word> {
        [Day, Net, Brought, Carried, Open, Close, Total, Last]
            .into_iter()
            .filter(|&word| self.has(word))
            .collect()
    }

    /// Whether it is `Side`, or a heading such as `Action` or `Transaction Type`.
    pub fn may_name_the_side(&self) -> bool {
        self.is(&[], &[Side, Action, Type, Position, Trade, Order, Net, Code])
    }

    pub fn is_net(&self) -> bool {
        self.has(Net)
    }

    pub fn is_of_positions_or_contracts(&self) -> bool {
        self.counts().is_some() || self.names(Role::Expiry)
    }

    /// Whether it is the quantity of a book, which no list of contracts has.
    pub fn is_quantity_held(&self) -> bool {
        matches!(self.counts(), Some(Counts::Net | Counts::Plain))
    }

    /// What its column counts, if it is a column of quantities.
    pub(super) fn counts(&self) -> Option<Counts> {
        const OTHER_THINGS: [Word; 11] =
            [Profit, Price, Average, Value, Freeze, Date, Time, Type, Side, Product, Interest];

        let is_bare = self.is(&[], &[Net, Long, Short, Buy, Sell]) || self.is(&[Size], &[]);
        let is_counted =
            self.has_any(&[Quantity, Position, Holding, Lots, Contracts, Lot]) || is_bare;
        if !is_counted || self.has_any(&OTHER_THINGS) || self.names(Role::Lot) {
            return None;
        }

        if self.has_any(&[Lots, Contracts, Lot]) {
            let allowed = [&OF_A_WHOLE_POSITION[..], &[Lots, Contracts, Lot, Code]].concat();
            return Some(if self.is(&[], &allowed) { Counts::Lots } else { Counts::Part });
        }
        // `Position No` numbers the rows.
        if self.has(Code) && !self.has(Quantity) {
            return None;
        }
        Some(self.counts_of_shares())
    }

    fn counts_of_shares(&self) -> Counts {
        if self.has_any(&[Brought, Carried]) {
            if self.has_any(&[Buy, Sell, Long, Short]) { Counts::Part } else { Counts::Carried }
        } else if self.is(&[Long], &OF_A_WHOLE_POSITION) {
            Counts::Long
        } else if self.is(&[Short], &OF_A_WHOLE_POSITION) {
            Counts::Short
        } else if self.has(Buy) && !self.has(Unknown) {
            Counts::Bought
        } else if self.has(Sell) && !self.has(Unknown) {
            Counts::Sold
        } else if self.has(Day) {
            Counts::Part
        } else if self.is(&[Net], &OF_A_WHOLE_POSITION) || self.is(&[Close], &OF_A_WHOLE_POSITION) {
            Counts::Net
        } else if self.is(&[], &OF_A_WHOLE_POSITION) || self.is(&[Quantity, Code], &[]) {
            Counts::Plain
        } else {
            Counts::Unexplained
        }
    }
}
