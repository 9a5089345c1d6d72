//! One event's circulars taken together.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Cite, FileKind, Finding, LoadedSource, Sources, Standing};
use crate::adjust::Factor;
use crate::model::{Contract, Date, Decimals, PublishedPosition, Reading, Scenario, Symbol};
use crate::read::Content;
use crate::read::circular::Circular;

/// A loaded circular with its source.
#[derive(Clone, Copy)]
pub struct Loaded<'a> {
    pub from: &'a LoadedSource,
    pub circular: &'a Circular,
}

impl<'a> Loaded<'a> {
    pub fn of(from: &'a LoadedSource) -> Option<Self> {
        if let Content::Circular(circular) = &from.source.content {
            Some(Self { from, circular })
        } else {
            None
        }
    }

    /// Whether the two speak of one event. A folder's circular without a date must also give the same action.
    pub fn is_of_event(self, other: &Circular) -> bool {
        let (mine, is_named) = (self.circular, self.from.standing == Standing::Named);
        let same_day = match mine.ex_date.zip(other.ex_date) {
            Some((a, b)) => a == b,
            None => is_named || mine.reading.action() == other.reading.action(),
        };
        mine.symbol == other.symbol && same_day
    }
}

/// The circulars that count without being asked for, the best first. A preview of our own is no announcement,
/// so it counts only if it was named.
pub fn circulars(sources: &Sources) -> impl Iterator<Item = Loaded<'_>> {
    let counts =
        |dated: &&LoadedSource| dated.standing == Standing::Named || !dated.source.is_our_preview;
    sources.of_kind(FileKind::Circular).filter(counts).filter_map(Loaded::of)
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
    pub fn led_by(sources: &Sources, lead: Loaded) -> Self {
        let mut notice = Self {
            circular: lead.circular.clone(),
            sources: Vec::new(),
            citations: Vec::new(),
            findings: Vec::new(),
            is_withdrawn: lead.circular.is_withdrawn(),
        };
        notice.cite(lead);
        for other in circulars(sources).filter(|other| other.from.source.id != lead.from.source.id)
        {
            if other.is_of_event(&notice.circular) {
                notice.cite(other);
                notice.merge(other);
            }
        }
        notice
    }

    pub fn of_day(sources: &Sources, symbol: &Symbol, ex_date: Date) -> Option<Self> {
        let is_it = |found: &Loaded| {
            found.circular.symbol.as_ref() == Some(symbol)
                && found.circular.ex_date == Some(ex_date)
        };
        Some(Self::led_by(sources, circulars(sources).find(is_it)?))
    }

    fn cite(&mut self, Loaded { from, circular }: Loaded) {
        self.sources.push(from.cite());
        if from.source.is_our_preview {
            self.findings.push(Finding::OurOwnNotice(from.cite()));
        }
        let doubts = circular.doubts.iter().cloned();
        self.findings
            .extend(doubts.map(|doubt| Finding::CircularInDoubt { source: from.cite(), doubt }));
        self.citations.push(
            format!("{} (circular {})", from.source.name, circular.published.source)
                .replace(" )", ")"),
        );
    }

    fn merge(&mut self, Loaded { from, circular: other }: Loaded) {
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
        mine.unread.extend_from_slice(&theirs.unread);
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
