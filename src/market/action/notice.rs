//! One event's circulars taken together.

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::TimeDelta;

use super::events::{self, InList, Lists};
use crate::adjust::Factor;
use crate::market::files::symbols;
use crate::market::{Cite, FileKind, Finding, FullSource, LoadedSource, Sources};
use crate::model::calendar::days_apart;
use crate::model::{
    Action, Contract, Date, Decimals, Kind, PublishedPosition, Reading, Scenario, Symbol,
};
use crate::read::circular::Circular;
use crate::read::{Content, Event};

/// A reminder may have the date from before a postponement.
const DAYS_A_REMINDER_IS_OFF: i64 = 45;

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

    /// Whether it lies in a folder, and has neither an issuer's reference nor a figure to check.
    fn is_a_reminder(self) -> bool {
        !self.from.is_named() && !self.circular.is_official()
    }

    /// Whether it seems to speak of this event, though perhaps with a wrong day or wrong terms.
    fn is_about(
        self,
        symbol: Option<&Symbol>,
        ex_date: Option<Date>,
        action: Option<&Action>,
    ) -> bool {
        let mine = self.circular;
        let is_near = mine
            .ex_date
            .zip(ex_date)
            .is_none_or(|(a, b)| days_apart(a, b) <= DAYS_A_REMINDER_IS_OFF);
        let is_a_dividend = |action: &Action| action.is_only(Kind::Dividend);
        let is_alike = mine
            .reading
            .action()
            .zip(action)
            .is_none_or(|(a, b)| is_a_dividend(a) == is_a_dividend(b));
        mine.symbol.as_ref() == symbol && (mine.ex_date == ex_date || (is_near && is_alike))
    }

    /// Whether the two speak of one event. A folder's circular without a date must also give the same action.
    fn is_of_event(self, other: &Circular, sources: &Sources) -> bool {
        let (mine, is_named) = (self.circular, self.from.is_named());
        let same_day = match mine.ex_date.zip(other.ex_date) {
            Some((a, b)) => a == b,
            None => is_named || mine.reading.action() == other.reading.action(),
        };
        self.is_annexure_of(other, sources) || (mine.symbol == other.symbol && same_day)
    }

    fn is_annexure_of(self, owner: &Circular, sources: &Sources) -> bool {
        if !self.from.is_named() || !self.circular.is_only_an_annexure() {
            return false;
        }
        let named = loaded(sources).filter(|other| other.from.is_named());
        let symbols: Vec<Symbol> =
            named.filter_map(|other| other.circular.symbol.clone()).collect();
        owner.owns(self.circular, self.from.name(), &symbols)
    }

    /// Whether it is the annexure of another circular that was named.
    pub fn has_an_owner(self, sources: &Sources) -> bool {
        let mut owners = loaded(sources)
            .filter(|other| other.from.is_named() && !other.circular.is_only_an_annexure());
        owners.any(|owner| self.is_annexure_of(owner.circular, sources))
    }

    /// What casts doubt on taking it for a notice about this symbol.
    pub fn doubts_as_notice_of(self, symbol: &Symbol, sources: &Sources) -> Vec<Finding> {
        let (circular, source) = (self.circular, self.from.cite());
        let mut listed =
            circular.names.iter().filter(|name| symbols::is_in_contracts(sources, name));
        let mut findings = Vec::new();

        match &circular.symbol {
            Some(own) if own == symbol => {}
            None if listed.clone().any(|name| name == symbol) => {
                findings.push(Finding::SymbolAmongWords(source.clone()));
            }
            own => findings.extend(
                own.as_ref()
                    .or(listed.next())
                    .cloned()
                    .map(|own| Finding::CircularOfAnotherName { source: source.clone(), own }),
            ),
        }
        if !circular.is_an_event && circular.reading.action().is_some() {
            findings.push(Finding::NoNoticeByItself(source));
        }
        findings
    }
}

/// The symbol of a circular that the user named. `asked` is the one that they gave.
///
/// That wins, unless the circular's own is another stock with contracts. Without either, it is the
/// only one of its words in capitals that has contracts.
pub fn symbol_of(sources: &Sources, circular: &Circular, asked: Option<&Symbol>) -> Option<Symbol> {
    let is_listed = |symbol: &&Symbol| symbols::is_in_contracts(sources, symbol);
    let own = circular.symbol.as_ref();
    if let Some(symbol) = own.filter(is_listed).or(asked) {
        return Some(symbol.clone());
    }

    let mut listed = circular.names.iter().filter(is_listed);
    match (listed.next(), listed.next()) {
        (Some(only), None) if !circular.names_several() => Some(only.clone()),
        _ => own.cloned(),
    }
}

/// The circulars that count without being asked for, the best first. A reminder counts only for an
/// event that no list or circular has.
pub fn circulars(sources: &Sources) -> impl Iterator<Item = LoadedCircular<'_>> {
    loaded(sources).filter(|found| counts(sources, *found))
}

/// Those of [`circulars`] that are of one symbol.
pub fn circulars_of<'a>(
    sources: &'a Sources,
    symbol: &Symbol,
) -> impl Iterator<Item = LoadedCircular<'a>> {
    loaded(sources).filter(move |found| {
        found.circular.symbol.as_ref() == Some(symbol) && counts(sources, *found)
    })
}

fn loaded(sources: &Sources) -> impl Iterator<Item = LoadedCircular<'_>> {
    sources.of_kind(FileKind::Circular).filter_map(LoadedCircular::of)
}

fn counts(sources: &Sources, found: LoadedCircular) -> bool {
    let (true, Some(symbol)) = (found.is_a_reminder(), &found.circular.symbol) else { return true };

    let reach = TimeDelta::days(DAYS_A_REMINDER_IS_OFF);
    let near = found
        .circular
        .ex_date
        .map_or(events::ALL_DAYS, |day| Some(day - reach)..=Some(day + reach));
    let is_listed = events::ever_listed(sources, Lists::All, near, Some(symbol)).iter().any(
        |InList { event, .. }| {
            event.reading != Reading::Nothing
                && found.is_about(Some(symbol), event.ex_date, event.reading.action())
        },
    );
    let mut official =
        loaded(sources).filter(|other| !other.is_a_reminder()).map(|other| other.circular);
    !is_listed
        && !official.any(|other| {
            found.is_about(other.symbol.as_ref(), other.ex_date, other.reading.action())
        })
}

/// The reminders that speak of a listed event, and so are not used.
pub fn reminders_against(sources: &Sources, event: &Event) -> impl Iterator<Item = Cite> {
    let reminders =
        loaded(sources).filter(|found| found.is_a_reminder() && event.reading != Reading::Nothing);
    let about_it = reminders
        .filter(|found| found.is_about(Some(&event.symbol), event.ex_date, event.reading.action()));
    about_it.map(|found| found.from.cite())
}

/// An event has several circulars, each with some of the figures. The first to give a figure is believed.
#[derive(Debug, Clone)]
pub struct Notice {
    pub circular: Circular,
    pub sources: Vec<Cite>,
    /// Each circular with its issuer and reference.
    citations: Vec<String>,
    /// What is in doubt within each circular, and between them.
    pub findings: Vec<Finding>,
    /// One of them calls the action off, so no other gives its terms.
    pub is_withdrawn: bool,
}

impl Notice {
    pub fn led_by(sources: &Sources, lead: LoadedCircular) -> Self {
        let mut notice = Self {
            circular: lead.circular.clone(),
            sources: Vec::new(),
            citations: Vec::new(),
            findings: Vec::new(),
            is_withdrawn: lead.circular.is_withdrawn(),
        };
        notice.cite(lead);
        for other in circulars(sources).filter(|other| other.from.id() != lead.from.id()) {
            if other.is_of_event(&notice.circular, sources) {
                notice.cite(other);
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

    fn cite(&mut self, found: LoadedCircular) {
        let LoadedCircular { from, circular } = found;
        self.sources.push(from.cite());
        if from.source().is_own_output {
            self.findings.push(Finding::OurOwnNotice(from.cite()));
        }
        if found.is_a_reminder() {
            self.findings.push(Finding::OnlyAReminder(from.cite()));
        }
        let doubts = circular.doubts.iter().cloned();
        self.findings
            .extend(doubts.map(|doubt| Finding::CircularInDoubt { source: from.cite(), doubt }));
        self.citations.push(
            format!("{} (circular {})", from.name(), circular.published.source).replace(" )", ")"),
        );
    }

    fn merge(&mut self, LoadedCircular { from, circular: other }: LoadedCircular) {
        /// Returns whether the two clash.
        fn fill<T: Clone + PartialEq>(mine: &mut Option<T>, theirs: &Option<T>) -> bool {
            *mine = mine.take().or_else(|| theirs.clone());
            theirs.is_some() && mine != theirs
        }
        let first = &mut self.circular;
        let (mine, theirs) = (&mut first.published, &other.published);
        let clashes = [
            fill(&mut mine.action, &theirs.action),
            fill(&mut mine.factor, &theirs.factor),
            fill(&mut mine.lot, &theirs.lot),
            fill(&mut mine.freeze, &theirs.freeze),
            fill(&mut first.ex_date, &other.ex_date),
            fill(&mut first.close, &other.close),
            fill(&mut first.old_lot, &other.old_lot),
            fill(&mut first.old_freeze, &other.old_freeze),
            fill(&mut first.scheme, &other.scheme),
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
        if other.is_withdrawn() || (first.reading.action().is_none() && !self.is_withdrawn) {
            first.reading = other.reading.clone();
        }
        self.is_withdrawn |= other.is_withdrawn();
    }

    /// Gives a scenario the circulars' terms, rules and published figures.
    pub fn state(&self, scenario: &mut Scenario) {
        let (circular, terms, rules) = (&self.circular, &mut scenario.terms, &mut scenario.rules);
        (terms.action, terms.caveat) = match circular.reading.clone() {
            Reading::Action(action, caveat) => (Some(action), caveat),
            Reading::Unclear(why) => {
                (None, Some(format!("The circular's action is unclear: {why}.")))
            }
            Reading::Nothing => (None, None),
        };
        (terms.ex_date, terms.close, terms.reference_price) =
            (circular.ex_date, circular.close, circular.reference_price);
        rules.strike_tick = circular.strike_tick.unwrap_or(rules.strike_tick);
        rules.futures_tick = circular.futures_tick;
        rules.factor_decimals = circular
            .decimals
            .or_else(|| printed_decimals(circular))
            .unwrap_or(rules.factor_decimals);
        scenario.positions =
            Arc::new(circular.published.positions.iter().map(PublishedPosition::before).collect());
        (scenario.scheme, scenario.lot) = (circular.scheme, circular.old_lot);
        scenario.published = Some(circular.published.clone());
        scenario.sources.extend_from_slice(&self.citations);
    }

    /// Whether these contracts are of the event's time: they share an expiry with its annexure, or could.
    pub fn fits(&self, contracts: &[Contract], ex_date: Option<Date>) -> bool {
        let printed: BTreeSet<Date> =
            self.circular.published.rows.iter().map(|row| row.expiry).collect();
        let is_near = |expiry: Date| {
            ex_date.is_none_or(|ex_date| (0..100).contains(&(expiry - ex_date).num_days()))
        };
        contracts.iter().any(|c| {
            if printed.is_empty() { is_near(c.expiry) } else { printed.contains(&c.expiry) }
        })
    }
}

/// The decimals to which the factor was printed. `1.2` and `2` are exact, and say nothing about rounding.
fn printed_decimals(circular: &Circular) -> Option<Decimals> {
    let (printed, action) = (circular.published.factor?, circular.reading.action()?);
    let decimals = Decimals::try_from(printed.scale()).ok()?;
    let at =
        |decimals| Factor::of(action, circular.close, decimals).ok().flatten().map(Factor::value);
    let gives_it = |decimals| at(decimals) == Some(printed);
    (!gives_it(Decimals::default()) && (gives_it(decimals) || printed.scale() >= 4))
        .then_some(decimals)
}
