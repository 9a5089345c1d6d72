//! Known actions between a file's day and the ex-date, which are applied to its figures first.

use std::collections::BTreeSet;

use chrono::TimeDelta;

use super::choose::Lists;
use super::days::Side;
use super::resolve::{Aim, Eve, Gives};
use super::{
    Cite, FileKind, Finding, LoadedSource, Obstacle, Standing, Start, Unread, choose, events,
    evidence, notice, terms,
};
use crate::adjust::{Outcome, Rule, whatif};
use crate::model::calendar::days_apart;
use crate::model::{Action, Date, Kind, Reading, Ruling, Scenario, Shares};
use crate::read::Content;

/// A record date taken for the ex-date, or an ex-date that was moved, is off by no more than this.
const DAYS_ONE_ACTION_MOVES: i64 = 10;

/// Another event of the symbol.
pub struct Other {
    pub on: Date,
    /// Another day that a source gives for it.
    also_on: Option<Date>,
    /// Its terms and rules.
    pub scenario: Scenario,
    pub sources: Vec<Cite>,
    /// A list's words for it, where no action could be read from them.
    text: String,
}

impl Other {
    fn days(&self) -> impl Iterator<Item = Date> {
        [Some(self.on), self.also_on].into_iter().flatten()
    }
}

/// An earlier action, worked out.
pub struct Step {
    pub on: Date,
    pub rule: Rule,
    action: Action,
    /// Its terms, with the dividend's fate settled so that it is the same for every file.
    terms: Scenario,
    sources: Vec<Cite>,
    is_undecided: bool,
}

impl Step {
    /// The contracts, limit and positions of `before`, as they stood after this action.
    pub fn carry(&self, before: Scenario) -> Scenario {
        let Scenario { terms, rules, published, .. } = self.terms.clone();
        let before = Scenario { terms, rules, published, as_of: None, ..before };
        whatif::carry_forward(&before, &Outcome::of(&before)).unwrap_or(before)
    }
}

/// The way from a file's day to the eve of the ex-date.
#[derive(Default)]
pub struct Bridge {
    pub steps: Vec<Step>,
    /// An action on the way that cannot be applied.
    pub gap: Option<Obstacle>,
    doubts: Vec<Finding>,
}

impl Bridge {
    pub fn carry(&self, figures: Scenario) -> Scenario {
        self.steps.iter().fold(figures, |figures, step| step.carry(figures))
    }

    pub fn lot_after(&self, lot: Shares) -> Option<Shares> {
        self.steps.iter().try_fold(lot, |lot, step| step.rule.lot(lot))
    }

    /// The lot on the file's day that gives this one on the eve.
    pub fn lot_before(&self, on_the_eve: Shares) -> Option<Shares> {
        self.steps.iter().rev().try_fold(on_the_eve, |lot, step| step.rule.lot_before(lot))
    }
}

/// What is to be brought forward.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Carrying {
    Prices,
    /// Lots or a limit, which no dividend changes.
    Sizes,
}

impl Eve<'_> {
    /// The symbol's events after one day and before another, in order, from the lists and the circulars.
    pub fn events_between(&self, after: Date, before: Date) -> Vec<Other> {
        let symbol = &self.request.symbol;
        // An event just outside may be the twin of one inside.
        let margin = TimeDelta::days(DAYS_ONE_ACTION_MOVES);
        let within = Some(after - margin)..=Some(before + margin);
        let listed =
            events::listed(self.sources, Lists::All, within.clone(), Some(symbol), |event| {
                event.reading != Reading::Nothing
            });
        let announced = notice::circulars(self.sources)
            .filter(|found| found.circular.symbol.as_ref() == Some(symbol));
        let announced = announced
            .filter_map(|found| found.circular.ex_date)
            .filter(|&day| within.contains(&Some(day)));
        let days: BTreeSet<Date> =
            listed.iter().filter_map(|found| found.event.ex_date).chain(announced).collect();
        let mut others: Vec<Other> = Vec::new();
        for on in days {
            let stated = terms::of_event(self.sources, symbol, Some(on), self.request.rules);
            // What the user corrected in a circular was misread, and is no event.
            if self.edits.circular().is_some()
                && stated.sources.iter().any(|source| self.starts_from(source))
            {
                continue;
            }
            let in_list = listed.iter().find(|found| found.event.ex_date == Some(on));
            let text =
                in_list.map_or("a circular's action".to_owned(), |found| found.event.text.clone());
            let other = Other {
                on,
                also_on: None,
                scenario: stated.scenario,
                sources: stated.sources,
                text,
            };
            // Two sources that differ on an action's day still speak of one action. The circular is believed.
            match others.last_mut() {
                Some(last)
                    if is_twin(last, on, other.scenario.terms.action.as_ref(), &other.sources) =>
                {
                    if stated.notice.is_some() {
                        *last = Other { also_on: Some(last.on), ..other };
                    } else {
                        last.also_on = Some(on);
                    }
                }
                _ => others.push(other),
            }
        }
        others.retain(|other| other.days().any(|day| after < day && day < before));
        others
    }

    fn starts_from(&self, source: &Cite) -> bool {
        matches!(&self.request.start, Start::Circular(id) if *id == source.id)
    }

    /// Whether it is the very event being adjusted, under the date that some source gives it.
    pub fn is_this_event(&self, other: &Other) -> bool {
        let (Some(ex_date), action) = (self.ex_date, self.action.as_ref()) else { return false };
        // With the ex-date typed over, it is still this event, unless the action was typed over too.
        let is_where_it_began = self.request.own_scenario().is_none()
            && other.days().any(|day| Some(day) == self.stated_ex_date);
        let is_corrected = |(typed, stated): (&Action, &Action)| {
            let is_near = days_apart(other.on, ex_date) <= DAYS_ONE_ACTION_MOVES;
            terms::says_the_same(typed, stated) || (is_near && typed.kinds() == stated.kinds())
        };
        if is_where_it_began
            && action.zip(other.scenario.terms.action.as_ref()).is_none_or(is_corrected)
        {
            return true;
        }
        is_twin(other, ex_date, action, &[]) && {
            let on_the_day = terms::of_event(
                self.sources,
                &self.request.symbol,
                Some(ex_date),
                self.request.rules,
            );
            other.days().any(|day| day == ex_date)
                || is_twin(other, ex_date, action, &on_the_day.sources)
        }
    }

    pub fn bridge(&self, from: &LoadedSource, carrying: Carrying) -> Result<Bridge, Unread> {
        let mut bridge = Bridge::default();
        let Some((span, ex_date)) = from.span.zip(self.ex_date).filter(|_| self.aim == Aim::Adjust)
        else {
            return Ok(bridge);
        };
        for mut other in self.events_between(span.first, ex_date) {
            let action = other.scenario.terms.action.clone();
            let only_dividend =
                action.as_ref().is_some_and(|action| action.is_only(Kind::Dividend));
            if self.is_this_event(&other) || (carrying == Carrying::Sizes && only_dividend) {
                continue;
            }
            let Some(action) = action else {
                bridge.doubts.push(Finding::EarlierUnclear { text: other.text, on: other.on });
                continue;
            };
            if carrying == Carrying::Prices && action.has(Kind::Dividend) {
                self.judge_dividend(&mut other, &bridge)?;
            }
            if let Some((closes, close)) = self.last_cum_close(&other.scenario.terms)? {
                other.scenario.terms.close.get_or_insert(close);
                other.sources.push(closes.cite());
            }
            let outcome = Outcome::of(&other.scenario);
            if outcome.rule.changes_nothing() {
                continue;
            }
            if let Some(on) = other.days().find(|&day| span.side_of(day) != Side::Before) {
                bridge.doubts.push(Finding::MayBeAdjusted { source: from.cite(), on });
            }
            if span.side_of(other.on) != Side::Before {
                continue;
            }
            if let Some(why) = why_not_applicable(&outcome) {
                let (source, holds) = (from.cite(), from.kind());
                bridge.gap = Some(Obstacle::Unbridged { source, holds, action, on: other.on, why });
                break;
            } else {
                let (mut terms, rule) = (other.scenario, outcome.rule);
                terms.terms.ruling = Some(if rule.dividend().is_some() {
                    Ruling::Adjusted
                } else {
                    Ruling::LeftAlone
                });
                let is_undecided = carrying == Carrying::Prices && outcome.is_undecided();
                bridge.steps.push(Step {
                    on: other.on,
                    rule,
                    action,
                    terms,
                    sources: other.sources,
                    is_undecided,
                });
            }
        }
        Ok(bridge)
    }

    /// Gives an earlier dividend the price of its own time to be judged by, and the ruling of any file after it.
    fn judge_dividend(&self, other: &mut Other, so_far: &Bridge) -> Result<(), Unread> {
        let before =
            choose::contracts(self.sources, self.request, Some(other.on))?.offered.first().copied();
        let Some(before) = before else {
            other.scenario.share_price = self.scenario.spot();
            return Ok(());
        };
        let mut figures = self.figures_of(before.listing);
        for step in
            so_far.steps.iter().filter(|step| before.from.side_of(Some(step.on)) == Side::Before)
        {
            figures = step.carry(figures);
        }
        (other.scenario.contracts, other.scenario.share_price) =
            (figures.contracts, figures.share_price);
        if let Some(later) =
            choose::evidence(self.sources, &self.request.symbol, before.listing.exchange, other.on)?
        {
            let listed = evidence::listed(&later);
            if self.next_action(other.on, &listed).is_none() {
                other.scenario.terms.ruling = evidence::ruling(&other.scenario, &listed);
            }
        }
        Ok(())
    }

    /// Says what was applied to a file that is used, and what is in doubt on the way.
    pub fn show_bridge(&mut self, from: &LoadedSource, bridge: &Bridge) {
        for step in &bridge.steps {
            let (action, on, is_undecided) = (step.action.clone(), step.on, step.is_undecided);
            self.say(Finding::AppliedFirst { action, on, to: from.cite(), is_undecided });
            step.sources.iter().for_each(|source| self.cite(source.clone(), Gives::EarlierAction));
        }
        bridge.doubts.iter().for_each(|doubt| self.say(doubt.clone()));
    }

    /// Warns where a source has this action on another day, or a saved scenario is from before another action.
    pub fn warn_of_other_events(&mut self) {
        let Some(ex_date) = self.ex_date else { return };
        let (stated, margin) =
            (self.stated_ex_date.unwrap_or(ex_date), TimeDelta::days(DAYS_ONE_ACTION_MOVES + 1));
        for other in self.events_between(ex_date.min(stated) - margin, ex_date.max(stated) + margin)
        {
            if let Some(on) =
                other.days().find(|&day| day != ex_date).filter(|_| self.is_this_event(&other))
            {
                let contracts_are_later = self.scenario.as_of.is_some_and(|as_of| as_of >= on);
                self.say(Finding::OtherExDate { on, contracts_are_later });
            }
            let typed = self
                .edits
                .action()
                .filter(|typed| other.on == ex_date && typed.printed_factor().is_none());
            if let Some((typed, announced)) = typed.zip(other.scenario.terms.action)
                && !terms::says_the_same(&announced, typed)
            {
                self.say(Finding::Announced(announced));
            }
        }
        self.warn_if_called_off(ex_date);
        let Some(as_of) = self.request.own_scenario().and_then(|own| own.as_of) else { return };
        for other in self.events_between(as_of, ex_date) {
            if let Some(action) = self.adjusting(&other).filter(|_| !self.is_this_event(&other)) {
                self.say(Finding::EarlierNotApplied { action, on: other.on });
            }
        }
    }

    /// Downloads are whole lists of the same address, so that one which lacks an event says something by that.
    fn warn_if_called_off(&mut self, ex_date: Date) {
        let of_terms = self.uses.iter().filter(|used| used.gives == Gives::Terms);
        let lists: Vec<&LoadedSource> =
            of_terms.filter_map(|used| self.sources.get(&used.source.id)).collect();
        let Some(used) = lists
            .first()
            .filter(|_| lists.iter().all(|list| list.standing == Standing::Downloaded))
        else {
            return;
        };
        let is_newer = |list: &&LoadedSource| {
            list.standing == used.standing
                && list.source.layout == used.source.layout
                && list.likely_day > used.likely_day
        };
        let lacks_it = |list: &&LoadedSource| {
            let Content::Actions(events) = &list.source.content else { return false };
            events
                .iter()
                .filter_map(|event| event.ex_date)
                .min()
                .is_some_and(|first| first <= ex_date)
                && !events.iter().any(|event| {
                    event.symbol == self.request.symbol && event.ex_date == Some(ex_date)
                })
        };
        if let Some(newer) = self.sources.of_kind(FileKind::Actions).find(is_newer).filter(lacks_it)
        {
            self.say(Finding::NotInNewerList { source: used.cite(), newer: newer.cite() });
        }
    }

    /// Its action, unless it is a dividend that looks ordinary at the price in hand.
    pub fn adjusting(&self, other: &Other) -> Option<Action> {
        let scenario = Scenario { share_price: self.scenario.spot(), ..other.scenario.clone() };
        let changes_nothing = Outcome::of(&scenario).rule.changes_nothing();
        scenario.terms.action.filter(|_| !changes_nothing)
    }
}

/// Whether an action that `sources` give for a day is `other` under another date. One list that has both means two.
fn is_twin(other: &Other, on: Date, action: Option<&Action>, sources: &[Cite]) -> bool {
    let both = other.scenario.terms.action.as_ref().zip(action);
    days_apart(other.on, on) <= DAYS_ONE_ACTION_MOVES
        && both.is_some_and(|(a, b)| terms::says_the_same(a, b))
        && !other.sources.iter().any(|source| sources.contains(source))
}

fn why_not_applicable(outcome: &Outcome) -> Option<String> {
    match (&outcome.unready, outcome.rule) {
        (Some(why), _) => Some(format!("which cannot be applied: {why}")),
        (None, Rule::Close) => Some("when its contracts expired early".to_owned()),
        (None, _) => None,
    }
}
