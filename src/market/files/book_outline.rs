//! A summary of whose positions a book has, so that two large books can be compared at every
//! keystroke. A *holding* is one client's futures, or options, in one symbol.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::BuildHasher;

use compact_str::CompactString;
use foldhash::fast::FixedState;

use crate::model::{Date, OptionType, Position, Symbol};
use crate::read::Book;

/// At most this many of a book's rows or holdings are looked for in another book.
const SAMPLE: usize = 2_000;
/// A book with fewer holdings may well lose a third of them in a day.
const FEWEST_TO_JUDGE: usize = 10;

/// Each member's code, with the farthest expiry that the member holds.
type Members = BTreeMap<CompactString, Date>;

/// The accounts and holdings of a book, mostly as hashes.
#[derive(Debug, Default)]
pub struct BookOutline {
    trading_members: Members,
    clearing_members: Members,
    /// Hashes of the clients' codes, if the book names any.
    clients: HashSet<u64, FixedState>,
    /// Hashes of a client, a symbol, and whether it is held in futures or in options, each with
    /// the farthest expiry that is held.
    holdings: HashMap<u64, Date, FixedState>,
    /// Each symbol, with whether it is held in futures.
    products: BTreeSet<(Symbol, bool)>,
    /// Hashes of a client and a contract, one for each row.
    rows: Vec<u64>,
    /// A sum that is the same for the same positions in any order.
    checksum: u64,
    /// A sum over the rows that leaves out whose they are.
    checksum_without_codes: u64,
}

/// What an earlier book had, and the books that replace it lack.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum MissingFromBook {
    Member(String),
    /// More than a third of the holdings.
    ManyHoldings,
}

/// How many of a sample of one book's rows another book has too.
struct SharedRows {
    found: usize,
    sampled: usize,
}

impl BookOutline {
    pub fn of(book: &Book) -> Self {
        let mut outline = Self::default();
        for (symbol, positions) in &book.positions {
            let mut products = BTreeSet::new();
            for held in positions.iter() {
                products.insert(held.option_type == OptionType::Future);
                outline.add(symbol, held);
            }
            outline
                .products
                .extend(products.into_iter().map(|is_future| (symbol.clone(), is_future)));
        }
        outline
    }

    #[inline]
    fn add(&mut self, symbol: &Symbol, held: &Position) {
        let hasher = FixedState::default();
        let Position { expiry, option_type, strike, .. } = *held;
        let quantity = held.quantity.get();

        note_member(&mut self.trading_members, held.trading_member.as_ref(), expiry);
        note_member(&mut self.clearing_members, held.clearing_member.as_ref(), expiry);

        // A spreadsheet drops the zeros at the start of a code.
        let client = held.client.as_ref().map(|client| client.trim_start_matches('0'));
        if let Some(client) = client {
            self.clients.insert(hasher.hash_one(client));
        }

        let holding = hasher.hash_one((client, symbol, option_type == OptionType::Future));
        let farthest = self.holdings.entry(holding).or_insert(expiry);
        *farthest = expiry.max(*farthest);

        // Quantities add up, so that the way a book splits its rows makes no difference.
        let row = hasher.hash_one((holding, expiry, option_type, strike));
        self.rows.push(row);
        self.checksum = self.checksum.wrapping_add(row.wrapping_mul(quantity.cast_unsigned()));

        let without_codes = hasher.hash_one((symbol, expiry, option_type, strike, quantity));
        self.checksum_without_codes = self.checksum_without_codes.wrapping_add(without_codes);
    }

    pub fn names_clients(&self) -> bool {
        !self.clients.is_empty()
    }

    /// Whether the book names no client and no member, so that only its file's name says whose it
    /// is.
    pub fn is_anonymous(&self) -> bool {
        !self.names_clients() && self.trading_members.is_empty() && self.clearing_members.is_empty()
    }

    pub fn has_the_positions_of(&self, other: &Self) -> bool {
        self.checksum == other.checksum && !self.is_of_other_members_than(other)
    }

    /// Whether both have the same contracts in the same sizes, whatever codes they give the
    /// accounts.
    pub fn is_recoded_from(&self, other: &Self) -> bool {
        const FEWEST_BEYOND_CHANCE: usize = 3;
        self.rows.len() >= FEWEST_BEYOND_CHANCE
            && self.checksum_without_codes == other.checksum_without_codes
    }

    /// Whether the books overlap, and some client has the very same contract in both. Where only
    /// one of them names clients, the overlap alone decides.
    pub fn shares_a_contract_with(&self, other: &Self) -> bool {
        let (fewer, more) =
            if self.rows.len() < other.rows.len() { (self, other) } else { (other, self) };
        let can_tell = self.names_clients() == other.names_clients();
        self.overlaps(other) && (!can_tell || fewer.rows_also_in(more).found > 0)
    }

    /// Whether the other book has two thirds of this one's rows, as a corrected copy would. Where
    /// only one of them names clients, the rows cannot be compared, and it is taken to.
    pub fn is_mostly_in(&self, other: &Self) -> bool {
        let SharedRows { found, sampled } = self.rows_also_in(other);
        self.names_clients() != other.names_clients() || found * 3 >= sampled * 2
    }

    fn rows_also_in(&self, other: &Self) -> SharedRows {
        let mut wanted: HashSet<u64, FixedState> = self.rows.iter().copied().take(SAMPLE).collect();
        let sampled = wanted.len();
        let found = other.rows.iter().filter(|row| wanted.remove(row)).count();
        SharedRows { found, sampled }
    }

    fn is_of_other_members_than(&self, other: &Self) -> bool {
        are_apart(&self.trading_members, &other.trading_members)
            || are_apart(&self.clearing_members, &other.clearing_members)
    }

    /// Whether some account may be in both books.
    pub fn shares_an_account_with(&self, other: &Self) -> bool {
        let are_other_clients = self.names_clients()
            && other.names_clients()
            && self.clients.is_disjoint(&other.clients);
        !self.is_of_other_members_than(other) && !are_other_clients
    }

    /// Whether some account has one symbol's futures, or its options, in both books. Adding such
    /// books up may count a position twice.
    pub fn overlaps(&self, other: &Self) -> bool {
        if self.is_of_other_members_than(other) {
            return false;
        }
        if !self.names_clients() || !other.names_clients() {
            return !self.products.is_disjoint(&other.products);
        }

        let (fewer, more) =
            if self.holdings.len() < other.holdings.len() { (self, other) } else { (other, self) };
        fewer.holdings.keys().take(SAMPLE).any(|holding| more.holdings.contains_key(holding))
    }

    /// What this book holds beyond `day`, and none of the newer books has. A day's trading does not
    /// take away a whole member, or over a third of the holdings.
    pub fn lost_in(&self, newer: &[&Self], day: Date) -> Option<MissingFromBook> {
        let trading: Vec<_> = newer.iter().map(|book| &book.trading_members).collect();
        let clearing: Vec<_> = newer.iter().map(|book| &book.clearing_members).collect();
        let member = lost_member(&self.trading_members, &trading, day)
            .or_else(|| lost_member(&self.clearing_members, &clearing, day));
        if member.is_some() {
            return member;
        }

        // A holding that names its client never matches one that does not.
        if newer.iter().any(|book| book.names_clients() != self.names_clients()) {
            return None;
        }

        let mut alive = 0;
        let mut lost = 0;
        for (holding, _) in self.holdings.iter().filter(|(_, expiry)| **expiry > day).take(SAMPLE) {
            alive += 1;
            lost += usize::from(newer.iter().all(|book| !book.holdings.contains_key(holding)));
        }
        (alive >= FEWEST_TO_JUDGE && lost * 3 > alive).then_some(MissingFromBook::ManyHoldings)
    }
}

fn note_member(members: &mut Members, code: Option<&CompactString>, expiry: Date) {
    let Some(code) = code else { return };
    if let Some(farthest) = members.get_mut(code) {
        *farthest = expiry.max(*farthest);
    } else {
        members.insert(code.clone(), expiry);
    }
}

/// Whether both books name members, and have none in common.
fn are_apart(a: &Members, b: &Members) -> bool {
    !a.is_empty() && !b.is_empty() && a.keys().all(|member| !b.contains_key(member))
}

fn lost_member(old: &Members, newer: &[&Members], day: Date) -> Option<MissingFromBook> {
    // A book that names no member may have any.
    if newer.iter().any(|members| members.is_empty()) {
        return None;
    }
    let mut alive = old.iter().filter(|(_, expiry)| **expiry > day).map(|(member, _)| member);
    let lost = alive.find(|member| newer.iter().all(|members| !members.contains_key(*member)))?;
    Some(MissingFromBook::Member(lost.to_string()))
}
