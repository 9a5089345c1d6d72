//! Which loaded circulars count, and one event's circulars merged into a [`Notice`].
//!
//! A *reminder* is a text in a folder that reads like a circular, but has neither an issuer's
//! reference nor a figure to check. It counts only for an event that nothing else announces.

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::TimeDelta;
use rust_decimal::Decimal;

use super::events::{self, ListScope, ListedEvent};
use crate::adjust::Factor;
use crate::market::files::symbols;
use crate::market::{Citation, FileKind, Finding, FullSource, LoadedSource, Sources};
use crate::model::calendar::days_apart;
use crate::model::{
    Action, ActionKind, ActionReading, Contract, Date, FactorDecimals, PublishedPosition, Scenario,
    Symbol,
};
use crate::read::circular::{Circular, ExpiryLot};
use crate::read::{Content, Event};

/// A reminder's ex-date may be this far from the event's, as it may be from before a postponement.
const DAYS_A_REMINDER_IS_OFF: i64 = 45;
/// The contracts that trade on an ex-date all expire within this time.
const DAYS_TO_THE_FARTHEST_EXPIRY: i64 = 100;

/// A loaded circular with its source.
#[derive(Clone, Copy)]
pub struct LoadedCircular<'a> {
    pub from: FullSource<'a>,
    pub circular: &'a Circular,
}

impl<'a> LoadedCircular<'a> {
    pub fn of(loaded: &'a LoadedSource) -> Option<Self> {
        let from = loaded.read().ok()?;
        if let Content::Circular(circular) = from.content() {
            Some(Self { from, circular })
        } else {
            None
        }
    }

    fn is_a_reminder(self) -> bool {
        !self.from.is_named_by_user() && !self.circular.is_official()
    }

    /// Whether the circular seems to be about this event, though perhaps with a wrong day or wrong
    /// terms.
    fn may_be_about(
        self,
        symbol: Option<&Symbol>,
        ex_date: Option<Date>,
        action: Option<&Action>,
    ) -> bool {
        let circular = self.circular;
        if circular.symbol.as_ref() != symbol {
            return false;
        }
        if circular.ex_date == ex_date {
            return true;
        }

        let is_near = match (circular.ex_date, ex_date) {
            (Some(a), Some(b)) => days_apart(a, b) <= DAYS_A_REMINDER_IS_OFF,
            _ => true,
        };
        let is_alike = match (circular.reading.action(), action) {
            (Some(a), Some(b)) => {
                a.is_only(ActionKind::Dividend) == b.is_only(ActionKind::Dividend)
            }
            _ => true,
        };
        is_near && is_alike
    }

    /// Whether two circulars are about one event. A folder's circular without a date must also give
    /// the same action.
    fn is_of_same_event_as(self, other: &Circular, sources: &Sources) -> bool {
        let circular = self.circular;
        let is_same_day = match (circular.ex_date, other.ex_date) {
            (Some(a), Some(b)) => a == b,
            _ => {
                self.from.is_named_by_user() || circular.reading.action() == other.reading.action()
            }
        };
        self.is_annexure_of(other, sources) || (circular.symbol == other.symbol && is_same_day)
    }

    fn is_annexure_of(self, owner: &Circular, sources: &Sources) -> bool {
        if !self.from.is_named_by_user() || !self.circular.is_only_an_annexure() {
            return false;
        }
        let named = loaded(sources).filter(|other| other.from.is_named_by_user());
        let symbols: Vec<Symbol> =
            named.filter_map(|other| other.circular.symbol.clone()).collect();
        owner.owns(self.circular, self.from.name(), &symbols)
    }

    /// Whether this is the annexure of another circular that was named.
    pub fn has_an_owner(self, sources: &Sources) -> bool {
        let mut owners = loaded(sources)
            .filter(|other| other.from.is_named_by_user() && !other.circular.is_only_an_annexure());
        owners.any(|owner| self.is_annexure_of(owner.circular, sources))
    }

    /// What casts doubt on taking this circular for a notice about a symbol.
    pub fn doubts_as_notice_of(self, symbol: &Symbol, sources: &Sources) -> Vec<Finding> {
        let mut findings = Vec::from_iter(self.doubt_of_symbol(symbol, sources));
        if !self.circular.is_an_event && self.circular.reading.action().is_some() {
            findings.push(Finding::TextIsNoNotice(self.from.cite()));
        }
        findings
    }

    fn doubt_of_symbol(self, symbol: &Symbol, sources: &Sources) -> Option<Finding> {
        let source = self.from.cite();
        if let Some(own) = &self.circular.symbol {
            let is_of_another = own != symbol;
            return is_of_another
                .then(|| Finding::CircularOfAnotherName { source, own: own.clone() });
        }

        // A circular with no symbol of its own is judged by those of its words that have contracts.
        if listed_names(sources, self.circular).any(|name| name == symbol) {
            return Some(Finding::SymbolAmongWords(source));
        }
        let other = listed_names(sources, self.circular).next()?;
        Some(Finding::CircularOfAnotherName { source, own: other.clone() })
    }
}

/// The symbol of a circular that the user named.
///
/// `asked`, which they gave, wins unless the circular's own symbol is another stock with contracts.
/// Without either, the symbol is the only one of its words in capitals that has contracts.
pub fn symbol_of(sources: &Sources, circular: &Circular, asked: Option<&Symbol>) -> Option<Symbol> {
    let own = circular.symbol.as_ref();
    if let Some(symbol) = own.filter(|own| symbols::is_in_contracts(sources, own)).or(asked) {
        return Some(symbol.clone());
    }

    let mut listed = listed_names(sources, circular);
    match (listed.next(), listed.next()) {
        (Some(only), None) if !circular.names_several_symbols() => Some(only.clone()),
        _ => own.cloned(),
    }
}

/// The words of a circular that are symbols with contracts.
fn listed_names<'a>(sources: &Sources, circular: &'a Circular) -> impl Iterator<Item = &'a Symbol> {
    circular.possible_symbols.iter().filter(|name| symbols::is_in_contracts(sources, name))
}

/// The circulars that count without being asked for, the best first.
pub fn circulars(sources: &Sources) -> impl Iterator<Item = LoadedCircular<'_>> {
    loaded(sources).filter(|found| is_usable(sources, *found))
}

/// The [`circulars`] of one symbol.
pub fn circulars_of<'a>(
    sources: &'a Sources,
    symbol: &Symbol,
) -> impl Iterator<Item = LoadedCircular<'a>> {
    loaded(sources).filter(move |found| {
        found.circular.symbol.as_ref() == Some(symbol) && is_usable(sources, *found)
    })
}

fn loaded(sources: &Sources) -> impl Iterator<Item = LoadedCircular<'_>> {
    sources.of_kind(FileKind::Circular).filter_map(LoadedCircular::of)
}

/// Every circular counts, except a reminder of an event that a list or a proper circular has.
fn is_usable(sources: &Sources, found: LoadedCircular) -> bool {
    if !found.is_a_reminder() {
        return true;
    }
    let Some(symbol) = &found.circular.symbol else { return true };

    let reach = TimeDelta::days(DAYS_A_REMINDER_IS_OFF);
    let near = match found.circular.ex_date {
        Some(day) => Some(day - reach)..=Some(day + reach),
        None => events::ALL_DAYS,
    };
    for ListedEvent { event, .. } in
        events::ever_listed(sources, ListScope::All, near, Some(symbol))
    {
        if event.reading != ActionReading::Nothing
            && found.may_be_about(Some(symbol), event.ex_date, event.reading.action())
        {
            return false;
        }
    }

    let mut official =
        loaded(sources).filter(|other| !other.is_a_reminder()).map(|other| other.circular);
    !official.any(|other| {
        found.may_be_about(other.symbol.as_ref(), other.ex_date, other.reading.action())
    })
}

/// The reminders that are about a listed event, and so are not used.
pub fn reminders_against(sources: &Sources, event: &Event) -> impl Iterator<Item = Citation> {
    let reminders = loaded(sources)
        .filter(|found| found.is_a_reminder() && event.reading != ActionReading::Nothing);
    let about_it = reminders.filter(|found| {
        found.may_be_about(Some(&event.symbol), event.ex_date, event.reading.action())
    });
    about_it.map(|found| found.from.cite())
}

/// One event's circulars, merged. Each may have only some of the figures, and the first to give a
/// figure is believed.
#[derive(Debug, Clone)]
pub struct Notice {
    pub circular: Circular,
    pub sources: Vec<Citation>,
    /// Each circular's name, with its issuer and reference.
    references: Vec<String>,
    /// What is in doubt within each circular, and between them.
    pub findings: Vec<Finding>,
    /// One of the circulars calls the action off, so no other gives its terms.
    pub is_withdrawn: bool,
}

impl Notice {
    /// One circular, filled from the others of its event.
    pub fn led_by(sources: &Sources, lead: LoadedCircular) -> Self {
        let mut notice = Self {
            circular: lead.circular.clone(),
            sources: Vec::new(),
            references: Vec::new(),
            findings: Vec::new(),
            is_withdrawn: lead.circular.is_withdrawn(),
        };
        notice.add_source(lead);
        for other in circulars(sources).filter(|other| other.from.id() != lead.from.id()) {
            if other.is_of_same_event_as(&notice.circular, sources) {
                notice.add_source(other);
                notice.merge(other);
            }
        }
        notice
    }

    pub fn of_day(sources: &Sources, symbol: &Symbol, ex_date: Date) -> Option<Self> {
        let lead =
            circulars_of(sources, symbol).find(|found| found.circular.ex_date == Some(ex_date))?;
        Some(Self::led_by(sources, lead))
    }

    /// Names a circular among the sources, with what is in doubt about it.
    fn add_source(&mut self, found: LoadedCircular) {
        let LoadedCircular { from, circular } = found;
        self.sources.push(from.cite());
        let reference = format!("{} (circular {})", from.name(), circular.published.source);
        // A circular without an issuer or reference would end in `(circular )`.
        self.references.push(reference.replace(" )", ")"));

        if from.source().is_own_output {
            self.findings.push(Finding::OurOwnNotice(from.cite()));
        }
        if found.is_a_reminder() {
            self.findings.push(Finding::OnlyAReminder(from.cite()));
        }
        for doubt in &circular.doubts {
            self.findings
                .push(Finding::CircularInDoubt { source: from.cite(), doubt: doubt.clone() });
        }
    }

    /// Takes from another circular of the event whatever figures are still missing.
    fn merge(&mut self, LoadedCircular { from, circular: other }: LoadedCircular) {
        let first = &mut self.circular;
        let (mine, theirs) = (&mut first.published, &other.published);
        let clashes = [
            fill(&mut mine.action, &theirs.action),
            fill(&mut mine.factor, &theirs.factor),
            fill(&mut mine.lot, &theirs.lot),
            fill(&mut mine.freeze, &theirs.freeze),
            fill(&mut first.ex_date, &other.ex_date),
            fill(&mut first.close, &other.close),
            fill(&mut first.reference_price, &other.reference_price),
            fill(&mut first.strike_tick, &other.strike_tick),
            fill(&mut first.futures_tick, &other.futures_tick),
            fill(&mut first.decimals, &other.decimals),
            fill(&mut first.old_lot, &other.old_lot),
            fill(&mut first.old_freeze, &other.old_freeze),
            fill(&mut first.scheme, &other.scheme),
            have_other_lots(&first.expiry_lots, &other.expiry_lots),
        ];
        if clashes.contains(&true) {
            self.findings.push(Finding::CircularsClash(from.cite()));
        }

        let rows: Vec<_> =
            theirs.rows.iter().filter(|row| !mine.rows.contains(row)).copied().collect();
        let positions: Vec<_> =
            theirs.positions.iter().filter(|row| !mine.positions.contains(row)).cloned().collect();
        mine.rows.extend(rows);
        mine.positions.extend(positions);
        mine.lost.extend_from_slice(&theirs.lost);

        first.strikes.extend_from_slice(&other.strikes);
        if first.expiry_lots.is_empty() {
            first.expiry_lots.clone_from(&other.expiry_lots);
        }

        // A withdrawal replaces the action. Otherwise another circular only supplies a missing one,
        // and never after a withdrawal.
        if other.is_withdrawn() || (first.reading.action().is_none() && !self.is_withdrawn) {
            first.reading = other.reading.clone();
        }
        self.is_withdrawn |= other.is_withdrawn();
    }

    /// Gives a scenario the circulars' terms, rules and published figures.
    pub fn apply_to(&self, scenario: &mut Scenario) {
        let circular = &self.circular;

        let terms = &mut scenario.terms;
        (terms.action, terms.caveat) = match circular.reading.clone() {
            ActionReading::Action(action, caveat) => (Some(action), caveat),
            ActionReading::Unclear(why) => {
                (None, Some(format!("The circular's action is unclear: {why}.")))
            }
            ActionReading::Nothing => (None, None),
        };
        terms.ex_date = circular.ex_date;
        terms.close = circular.close;
        terms.reference_price = circular.reference_price;

        let rules = &mut scenario.rules;
        rules.strike_tick = circular.strike_tick.unwrap_or(rules.strike_tick);
        rules.futures_tick = circular.futures_tick;
        if let Some(decimals) = circular.decimals.or_else(|| printed_decimals(circular)) {
            rules.factor_decimals = decimals;
        }

        scenario.positions =
            Arc::new(circular.published.positions.iter().map(PublishedPosition::before).collect());
        scenario.scheme = circular.scheme;
        scenario.lot = circular.old_lot;
        scenario.published = Some(circular.published.clone());
        scenario.sources.extend_from_slice(&self.references);
    }

    /// Whether these contracts are of the event's time: they share an expiry with its annexure, or
    /// could.
    pub fn fits(&self, contracts: &[Contract], ex_date: Option<Date>) -> bool {
        let printed: BTreeSet<Date> =
            self.circular.published.rows.iter().map(|row| row.expiry).collect();
        let mut expiries = contracts.iter().map(|contract| contract.expiry);
        if !printed.is_empty() {
            return expiries.any(|expiry| printed.contains(&expiry));
        }

        let Some(ex_date) = ex_date else { return !contracts.is_empty() };
        expiries
            .any(|expiry| (0..DAYS_TO_THE_FARTHEST_EXPIRY).contains(&(expiry - ex_date).num_days()))
    }
}

/// Fills an empty figure from another circular's. Returns whether the two clash.
fn fill<T: Clone + PartialEq>(mine: &mut Option<T>, theirs: &Option<T>) -> bool {
    if mine.is_none() {
        mine.clone_from(theirs);
    }
    theirs.is_some() && mine != theirs
}

/// Whether two circulars give one expiry different new lots.
fn have_other_lots(mine: &[ExpiryLot], theirs: &[ExpiryLot]) -> bool {
    mine.iter().any(|own| theirs.iter().any(|lot| lot.expiry == own.expiry && lot.new != own.new))
}

/// The decimals to which the factor was printed. `1.2` and `2` are exact, and say nothing about
/// rounding.
fn printed_decimals(circular: &Circular) -> Option<FactorDecimals> {
    // A factor with this many decimals is taken as rounded, even if the terms do not give it.
    const SURELY_ROUNDED: u32 = 4;

    let printed = circular.published.factor?;
    let action = circular.reading.action()?;
    let decimals = FactorDecimals::try_from(printed.scale()).ok()?;

    // Where the usual decimals give the printed factor, it says nothing new.
    if factor_at(action, circular, FactorDecimals::default()) == Some(printed) {
        return None;
    }
    let is_rounded =
        factor_at(action, circular, decimals) == Some(printed) || printed.scale() >= SURELY_ROUNDED;
    is_rounded.then_some(decimals)
}

fn factor_at(action: &Action, circular: &Circular, decimals: FactorDecimals) -> Option<Decimal> {
    Factor::of(action, circular.close, decimals).ok()?.map(Factor::value)
}
