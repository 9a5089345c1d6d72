//! Circulars and bulletins, read by their labels, figures and table rows and not by any issuer's sentences.
//!
//! Rows of tables are taken out first. In the prose that is left, every figure that could be a field's is gathered
//! with its line. A notice states its terms several times over, and the reading on which they agree is chosen.

mod across;
pub(super) mod annexure;
mod arithmetic;
mod asides;
mod candidate;
mod contradictions;
mod doubt;
mod ex_date;
mod expiries;
mod factor;
mod identity;
mod item;
mod labels;
mod markup;
mod mentions;
mod noise;
mod places;
mod prose;
mod scheme;
mod sentence;
mod sizes;
mod stamps;
mod subject;
mod tables;
mod terms;
mod vocabulary;

use std::collections::BTreeMap;

pub use doubt::CircularProblem;
pub use expiries::ExpiryLot;
pub use item::{Item, parse_scheme};
pub use tables::StrikeRow;

use super::grid::{Record, page};
use super::values::tokens;
use crate::model::text::{harmless, some_of};
use crate::model::{Action, Date, Decimals, Price, Published, Reading, Scheme, Shares, Symbol};
use arithmetic::Witnesses;
use places::Places;
use prose::Prose;
use sentence::{says, within};
use vocabulary::{Age, Label};

/// The heading after which a desk notice of ours holds only remarks, which are not read back.
pub const REMARKS: &str = "Remarks on this preview";

/// A real circular has under 3,000 words and marks outside its tables.
const MOST_PROSE: usize = 12_000;

/// Every notice has one of these words.
const OF_THE_TRADE: &str = "adjustment|adjustments|adjusted|exdate|exbonus|exdividend|exrights|exsplit|\
    corporateaction|contracts|f&o|marketlot";

/// A value, and the line it was read from.
type Found<T> = Option<(T, usize)>;

/// What a circular says. A field that was not found is empty.
#[derive(Debug, Clone, PartialEq)]
pub struct Circular {
    pub symbol: Option<Symbol>,
    pub reading: Reading,
    pub ex_date: Option<Date>,
    pub close: Option<Price>,
    pub reference_price: Option<Price>,
    pub old_lot: Option<Shares>,
    pub old_freeze: Option<Shares>,
    pub strike_tick: Option<Price>,
    pub futures_tick: Option<Price>,
    pub decimals: Option<Decimals>,
    pub scheme: Option<Scheme>,
    pub published: Published,
    /// Each expiry's lots, the nearest first, where they differ. `old_lot` and `published.lot` are the nearest's.
    pub expiry_lots: Vec<ExpiryLot>,
    /// Every strike that its tables move. Those with no expiry have no place in `published`.
    pub strikes: Vec<StrikeRow>,
    /// What to tell whoever relies on it, contradictions first.
    pub doubts: Vec<CircularProblem>,
    /// The words in it that could be a symbol, for the loaded contracts to decide among.
    pub names: Vec<Symbol>,
    /// It shows by itself that it announces an adjustment.
    pub is_an_event: bool,
    /// The number and text of the line that each item came from.
    evidence: BTreeMap<Item, (usize, String)>,
}

impl Circular {
    pub fn evidence(&self, item: Item) -> Option<&(usize, String)> {
        self.evidence.get(&item)
    }

    fn has_something_to_use(&self) -> bool {
        let has_figures = self
            .evidence
            .keys()
            .any(|item| !matches!(item, Item::Symbol | Item::Source | Item::Action));
        self.is_an_event
            || !self.strikes.is_empty()
            || has_figures
            || self.reading.action().is_some()
            || (self.symbol.is_some() && self.evidence(Item::Action).is_some())
    }

    pub fn names_several(&self) -> bool {
        self.symbol.is_none() && self.doubts.iter().any(|doubt| doubt.item() == Some(Item::Symbol))
    }

    pub fn is_withdrawn(&self) -> bool {
        self.doubts.iter().any(|doubt| matches!(doubt, CircularProblem::Withdrawn { .. }))
    }

    /// Whether it has an issuer's reference, or prints a figure that can be checked. Anything less
    /// may be somebody's reminder.
    pub fn is_official(&self) -> bool {
        let published = &self.published;
        let has_reference = published.source.contains(|c: char| c.is_ascii_digit());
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
    pub fn tables(&self) -> String {
        let g = crate::model::Grouping::None;
        let dated = self.published.of(crate::model::Figure::Strike).count();
        let strikes = g.count(dated + self.undated_strikes().count(), "strike");
        format!("{strikes} and {}", g.count(self.published.positions.len(), "example position"))
    }
}

/// `None` if the text is not a circular. `is_vouched_for` means that the user has said what it is
/// about, so that it need not show all of that itself.
pub(super) fn parse_notice(text: &str, is_vouched_for: bool) -> Option<Circular> {
    if !is_vouched_for {
        return parse(text);
    }

    // A file of settings has words and figures too.
    let has_sentences =
        says(within(&tokens::split(text), 0..MOST_PROSE), "the|of|to|in|on|for|is|:");
    read_whole(text, "").filter(|circular| has_sentences && circular.has_something_to_use())
}

/// Whether a text that is no circular is still a notice to members or clients, by its words and its sentences.
pub(super) fn is_another_notice(text: &str) -> bool {
    let all = tokens::split(text);
    let opening = within(&all, 0..MOST_PROSE);
    says(opening, OF_THE_TRADE) && says(opening, "is|are|has|have|will|shall")
}

struct Evidence<'a> {
    lines: Vec<&'a str>,
    items: BTreeMap<Item, (usize, String)>,
}

impl Evidence<'_> {
    fn keep<T>(&mut self, item: Item, found: Found<T>) -> Option<T> {
        let (value, line) = found?;
        let text = self.lines.get(line.saturating_sub(1)).copied().unwrap_or_default();
        self.items
            .insert(item, (line, harmless(text).split_whitespace().collect::<Vec<_>>().join(" ")));
        Some(value)
    }
}

/// `None` unless the text shows by itself that it announces an adjustment.
pub fn parse(text: &str) -> Option<Circular> {
    let plain = markup::plain(text);
    let all = tokens::split(&plain);
    if !says(within(&all, 0..MOST_PROSE), OF_THE_TRADE) {
        return None;
    }
    read_whole(text, "").filter(|circular| circular.is_an_event)
}

/// Whatever a text gives. `None` if it is far too long. `title` is that of a workbook's sheet.
pub fn read_whole(text: &str, title: &str) -> Option<Circular> {
    let places = Places::of(text);
    let text = page::of_text(markup::plain(text).split(REMARKS).next()?);
    let relabelled = across::labelled(&text);
    let grid: Vec<Record> = (1..)
        .zip(relabelled.lines())
        .map(|(number, line)| Record::of_tabbed(line, number))
        .collect();
    let all = noise::without_page_numbers(tokens::split(&relabelled));

    let opening = within(&all, 0..MOST_PROSE);
    let named = identity::symbol(&labels::paired(opening), &None, &mut Vec::new());
    let tables = tables::read(&all, &grid, title, named.as_ref().map(|(symbol, _)| symbol))?;
    let words = labels::paired(&tables.prose);
    let evidence = Evidence { lines: text.lines().collect(), items: BTreeMap::new() };

    let mut circular = read(&words, tables, evidence, &places);
    circular.is_an_event =
        !subject::is_about_something_else(opening) && is_an_event(&circular, &words);
    Some(circular)
}

/// A symbol, an action or a day may each turn up in other papers.
fn is_an_event(circular: &Circular, words: &[tokens::Token]) -> bool {
    let was_seen = |item| {
        circular.evidence(item).is_some()
            || circular.doubts.iter().any(|doubt| doubt.item() == Some(item))
    };
    let has_rows = !circular.published.rows.is_empty() || !circular.strikes.is_empty();
    let has_action = was_seen(Item::Action)
        || circular.names_several()
        || subject::speaks_of_early_expiry(words);
    let signs = [was_seen(Item::Symbol), has_action, was_seen(Item::ExDate), has_rows];
    signs.iter().filter(|&&found| found).count() >= 2
        && (has_action || has_rows || subject::speaks_of_adjusting(words))
}

/// Chooses each field in turn, the terms first, since the rest are checked against them.
fn read(
    words: &[tokens::Token],
    tables: tables::Tables,
    mut seen: Evidence,
    places: &Places,
) -> Circular {
    let prose = Prose::new(words);
    let mut doubts = Vec::new();
    let lots = sizes::gather(&prose, &tables.sizes, Label::Lot);
    let witnesses = Witnesses {
        factors: factor::candidates(&prose),
        closes: factor::closes(&prose),
        old_lots: sizes::of_age(&lots, Age::Old),
        new_lots: sizes::of_age(&lots, Age::New),
        strikes: &tables.strikes,
    };
    let symbol = seen.keep(Item::Symbol, identity::symbol(words, &tables.symbol, &mut doubts));
    let reading = if symbol.is_none() && !doubts.is_empty() {
        Reading::Unclear("it names several symbols: give the part that is about one".to_owned())
    } else {
        let found = seen.keep(Item::Action, terms::read(&prose, &witnesses, &mut doubts));
        found.unwrap_or_else(|| Reading::Unclear("the circular's terms were not found".to_owned()))
    };
    let action = reading.action();
    let mut ex_date = ex_date::read(&prose, &mut doubts);
    if ex_date.is_none() && doubts.is_empty() && action.is_some_and(Action::ends_contracts) {
        ex_date = ex_date::after_early_expiry(&prose);
    }
    doubts.extend(ex_date.and_then(|found| ex_date::misfit(&prose, found, &tables.strikes)));
    let ex_date = seen.keep(Item::ExDate, ex_date);
    let close = seen.keep(Item::Close, factor::close(action, &witnesses, &mut doubts));
    let factor = seen.keep(Item::Factor, factor::read(action, close, &witnesses, &mut doubts));

    let rule = action.and_then(|action| arithmetic::rule(action, close, factor));
    let lots = sizes::without_factor(lots, rule, factor);
    let expiry_lots = expiries::lots(&lots, ex_date, rule);
    let lot = sizes::read(
        expiries::of_nearest(lots, &expiry_lots),
        [Item::OldLot, Item::NewLot],
        rule,
        &mut doubts,
    );
    if action.is_some_and(Action::ends_contracts) {
        doubts.retain(|doubt| !matches!(doubt, CircularProblem::OldOrNew { .. }));
    }
    let limits =
        sizes::without_factor(sizes::gather(&prose, &tables.sizes, Label::Limit), rule, factor);
    let limit = sizes::read(limits, [Item::OldLimit, Item::NewLimit], rule, &mut doubts);
    let scheme = seen.keep(Item::Scheme, scheme::read(words));
    let (unread, mut lost) = (tables::unread(&prose, &tables.unread), Vec::new());
    if !unread.is_empty() {
        let places = places.name(&unread);
        lost.push(format!("rows on {places} could not be read, and were not checked"));
        doubts.push(CircularProblem::UnreadRows { places });
    }
    if !tables.gaps.is_empty() {
        lost.push(format!(
            "the annexure's serial numbers have a gap, so some rows were not checked; missing: {}",
            some_of(tables.gaps)
        ));
    }

    let setting =
        |label| Some(prose.prices(label).into_iter().find(|price| price.is_stated())?.value);
    let mut circular = Circular {
        published: Published {
            source: seen.keep(Item::Source, identity::source(words)).unwrap_or_default(),
            action: action.cloned(),
            factor,
            lot: seen.keep(Item::NewLot, lot.new),
            freeze: seen.keep(Item::NewLimit, limit.new),
            lost,
            unread: Vec::new(),
            rows: tables.rows,
            positions: tables.positions,
        },
        symbol,
        ex_date,
        close,
        reference_price: setting(Label::ReferencePrice),
        old_lot: seen.keep(Item::OldLot, lot.old),
        old_freeze: seen.keep(Item::OldLimit, limit.old),
        strike_tick: setting(Label::StrikeTick),
        futures_tick: setting(Label::FuturesTick),
        decimals: setting(Label::Decimals)
            .and_then(|n| Decimals::try_from(u32::try_from(n.value()).ok()?).ok()),
        scheme,
        expiry_lots,
        strikes: tables.strikes,
        doubts,
        reading,
        names: identity::names(words),
        is_an_event: false,
        evidence: seen.items,
    };
    circular.cross_check();
    circular
}

#[cfg(test)]
mod tests;
