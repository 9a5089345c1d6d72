//! Circulars and bulletins, read by their labels, figures and table rows and not by any issuer's sentences.
//!
//! Start at [`read_whole`], which calls the stages in order:
//!
//! 1. `text` removes markup, and puts labels back beside their values.
//! 2. `tables` takes out the rows of strikes, lots and example positions.
//! 3. `prose` ties each figure that is left to its label, and marks examples and remarks on the past.
//! 4. `fields` chooses each field among its candidates, by the one rule in `candidate`. A notice states its
//!    terms several times over, and the reading on which they agree wins.
//! 5. `checks` holds the chosen fields against each other, and again after each correction (`item`).
//!
//! Whatever is not settled becomes a `doubt`. Throughout, a "place" or `at` is an index into the tokens, and
//! a string such as `"revised|new market? lot"` is a phrase: blanks part its steps, `|` gives choices, `?`
//! makes a step optional, and `exdate` also matches `Ex-Date` (see [`tokens::phrase_end`]).

pub(super) mod annexure;
mod candidate;
mod checks;
mod doubt;
mod fields;
mod item;
mod prose;
mod tables;
mod text;

use std::collections::BTreeMap;

pub use doubt::CircularProblem;
pub use fields::ExpiryLot;
pub use item::{CircularItem, parse_scheme};
pub use tables::StrikeRow;

use crate::model::{
    ActionReading, Date, FactorDecimals, Figure, Grouping, Price, Published, Scheme, Shares, Symbol,
};
use crate::read::grid::{Record, page};
use crate::read::values::tokens::{self, Token};
use fields::{subject, symbol};
use text::pages::PageStarts;
use text::sentence::{has_digit, says, within};
use text::{labels_across, labels_down, markup};

/// The heading after which a desk notice of ours holds only remarks, which are not read back.
pub const REMARKS: &str = "Remarks on this preview";

/// A real circular has under 3,000 words and marks outside its tables.
const MOST_PROSE: usize = 12_000;

/// Every notice has one of these words.
const OF_THE_TRADE: &str = "adjustment|adjustments|adjusted|exdate|exbonus|exdividend|exrights|exsplit|\
    corporateaction|contracts|f&o|marketlot";

/// What a circular says. A field that was not found is empty.
#[derive(Debug, Clone, PartialEq)]
pub struct Circular {
    pub symbol: Option<Symbol>,
    pub reading: ActionReading,
    pub ex_date: Option<Date>,
    pub close: Option<Price>,
    pub reference_price: Option<Price>,
    pub old_lot: Option<Shares>,
    pub old_freeze: Option<Shares>,
    pub strike_tick: Option<Price>,
    pub futures_tick: Option<Price>,
    pub decimals: Option<FactorDecimals>,
    pub scheme: Option<Scheme>,
    pub published: Published,
    /// Each expiry's lots, the nearest first, where they differ. `old_lot` and `published.lot` are the nearest's.
    pub expiry_lots: Vec<ExpiryLot>,
    /// Every strike that its tables move. Those with no expiry have no place in `published`.
    pub strikes: Vec<StrikeRow>,
    /// What to tell whoever relies on it, contradictions first.
    pub doubts: Vec<CircularProblem>,
    /// The words in it that could be a symbol, for the loaded contracts to decide among.
    pub possible_symbols: Vec<Symbol>,
    /// Whether it shows by itself that it announces an adjustment.
    pub is_an_event: bool,
    /// The number and text of the line that each item came from.
    evidence: BTreeMap<CircularItem, (usize, String)>,
}

impl Circular {
    /// The number and text of the line that an item came from.
    pub fn evidence(&self, item: CircularItem) -> Option<&(usize, String)> {
        self.evidence.get(&item)
    }

    fn has_something_to_use(&self) -> bool {
        let has_figures = self.evidence.keys().any(|item| {
            !matches!(item, CircularItem::Symbol | CircularItem::Source | CircularItem::Action)
        });
        self.is_an_event
            || !self.strikes.is_empty()
            || has_figures
            || self.reading.action().is_some()
            || (self.symbol.is_some() && self.evidence(CircularItem::Action).is_some())
    }

    /// Whether it names several symbols, with nothing to choose among them.
    pub fn names_several_symbols(&self) -> bool {
        self.symbol.is_none() && self.has_doubt_about(CircularItem::Symbol)
    }

    pub fn is_withdrawn(&self) -> bool {
        self.doubts.iter().any(|doubt| matches!(doubt, CircularProblem::Withdrawn { .. }))
    }

    /// Whether it has an issuer's reference, or prints a figure that can be checked. Anything less
    /// may be somebody's reminder.
    pub fn is_official(&self) -> bool {
        let published = &self.published;
        let has_reference = has_digit(&published.source);
        let has_headline =
            published.factor.is_some() || published.lot.is_some() || published.freeze.is_some();
        let has_rows = !published.rows.is_empty()
            || !published.positions.is_empty()
            || !self.strikes.is_empty();
        has_reference || has_headline || has_rows
    }

    /// The rows of strike tables that name no expiry.
    pub fn undated_strikes(&self) -> impl Iterator<Item = &StrikeRow> {
        self.strikes.iter().filter(|row| row.expiry.is_none())
    }

    /// What its tables gave, in a few words.
    pub fn summary_of_tables(&self) -> String {
        let strikes =
            self.published.rows_of(Figure::Strike).count() + self.undated_strikes().count();
        let strikes = Grouping::None.with_noun(strikes, "strike");
        let positions =
            Grouping::None.with_noun(self.published.positions.len(), "example position");
        format!("{strikes} and {positions}")
    }

    /// Whether an item was found, or is at least in doubt.
    fn speaks_of(&self, item: CircularItem) -> bool {
        self.evidence(item).is_some() || self.has_doubt_about(item)
    }

    fn has_doubt_about(&self, item: CircularItem) -> bool {
        self.doubts.iter().any(|doubt| doubt.item() == Some(item))
    }
}

/// `None` if the text is not a circular. `is_vouched_for` means that the user has said what it is
/// about, so that it need not show all of that itself.
pub(super) fn parse_notice(text: &str, is_vouched_for: bool) -> Option<Circular> {
    if !is_vouched_for {
        return parse(text);
    }

    // A file of settings has labels and figures too, but none of a sentence's small words.
    let has_sentences = says(opening(&tokens::split(text)), "the|of|to|in|on|for|is|:");
    read_whole(text, "").filter(|circular| has_sentences && circular.has_something_to_use())
}

/// Whether a text that is no circular is still a notice to members or clients, by its words and its sentences.
pub(super) fn is_another_notice(text: &str) -> bool {
    let all = tokens::split(text);
    says(opening(&all), OF_THE_TRADE) && says(opening(&all), "is|are|has|have|will|shall")
}

/// `None` unless the text shows by itself that it announces an adjustment.
pub fn parse(text: &str) -> Option<Circular> {
    let plain = markup::plain(text);
    if !says(opening(&tokens::split(&plain)), OF_THE_TRADE) {
        return None;
    }
    read_whole(text, "").filter(|circular| circular.is_an_event)
}

/// Reads a text as a circular, whether or not it is one. `None` if it is far too long.
/// `title` is that of a workbook's sheet.
pub fn read_whole(text: &str, title: &str) -> Option<Circular> {
    let pages = PageStarts::of(text);
    let plain = page::of_text(markup::plain(text).split(REMARKS).next()?);
    let labelled = labels_across::paired(&plain);
    let grid: Vec<Record> =
        (1..).zip(labelled.lines()).map(|(number, line)| Record::of_tabbed(line, number)).collect();
    let all = prose::without_page_numbers(tokens::split(&labelled));

    // A first look at the symbol lets the tables tell it from a client's code.
    let likely_symbol = symbol::read(&labels_down::paired(opening(&all)), None, &mut Vec::new());
    let tables =
        tables::read(&all, &grid, title, likely_symbol.as_ref().map(|found| &found.value))?;
    let words = labels_down::paired(&tables.prose);

    let mut circular = fields::read(&words, tables, &plain, &pages);
    circular.cross_check();
    circular.is_an_event =
        !subject::is_about_something_else(opening(&all)) && is_an_event(&circular, &words);
    Some(circular)
}

/// As much of a text as is searched for what it is about.
fn opening<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    within(tokens, 0..MOST_PROSE)
}

/// Whether a text announces an adjustment. A symbol, an action, an ex-date or rows may each turn up in
/// other papers, so it takes two of them.
fn is_an_event(circular: &Circular, words: &[Token]) -> bool {
    let has_symbol = circular.speaks_of(CircularItem::Symbol);
    let has_ex_date = circular.speaks_of(CircularItem::ExDate);
    let has_rows = !circular.published.rows.is_empty() || !circular.strikes.is_empty();
    let has_action = circular.speaks_of(CircularItem::Action)
        || circular.names_several_symbols()
        || subject::speaks_of_early_expiry(words);

    let signs = [has_symbol, has_action, has_ex_date, has_rows];
    signs.into_iter().filter(|&is_shown| is_shown).count() >= 2
        && (has_action || has_rows || subject::speaks_of_adjusting(words))
}

#[cfg(test)]
mod tests;
