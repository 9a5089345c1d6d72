//! Known actions between a file's day and the ex-date, which are applied to its figures first.

use super::closes;
use super::other_events::{self, OtherEvent};
use crate::adjust::{Outcome, Rule, whatif};
use crate::market::files::days::Side;
use crate::market::inquiry::{Aim, Inquiry, subject_of};
use crate::market::ladder::{contracts, evidence};
use crate::market::{Cite, Finding, Gives, LoadedSource, Obstacle, Trail, Unread, choose};
use crate::model::{Action, Date, Kind, Ruling, Scenario, Shares};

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

/// The way from a file's day to the last cum day.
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

    /// The lot on the file's day that gives this one on the last cum day.
    pub fn lot_before(&self, last: Shares) -> Option<Shares> {
        self.steps.iter().rev().try_fold(last, |lot, step| step.rule.lot_before(lot))
    }

    /// Says what was applied to a file that is used, and what is in doubt on the way.
    pub fn report(&self, from: &LoadedSource, trail: &mut Trail) {
        for Step { action, on, is_undecided, sources, .. } in &self.steps {
            trail.say(Finding::AppliedFirst {
                action: action.clone(),
                on: *on,
                to: from.cite(),
                is_undecided: *is_undecided,
            });
            for source in sources {
                trail.cite(source.clone(), Gives::EarlierAction);
            }
        }
        trail.say_all(self.doubts.iter().cloned());
    }
}

/// What is to be brought forward.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Carrying {
    Prices,
    /// Lots or a limit, which no dividend changes.
    Sizes,
}

/// The way from a file's day to the last cum day. `scenario` has the figures found so far.
pub fn bridge(
    inquiry: &Inquiry,
    scenario: &Scenario,
    from: &LoadedSource,
    carrying: Carrying,
) -> Result<Bridge, Unread> {
    let mut bridge = Bridge::default();
    let (Some(span), Some(ex_date), Aim::Adjust) = (from.span, inquiry.ex_date, inquiry.aim) else {
        return Ok(bridge);
    };

    for mut other in other_events::with_unannounced(inquiry, span.first, ex_date)? {
        if other.is_the_event_of(inquiry) || other.scenario.terms.is_unclear_but_left_alone() {
            continue;
        }
        let Some(action) = other.scenario.terms.action.clone() else {
            bridge.doubts.push(Finding::EarlierUnclear { text: other.text, on: other.on });
            continue;
        };
        if carrying == Carrying::Sizes && action.is_only(Kind::Dividend) {
            continue;
        }

        if carrying == Carrying::Prices && action.has(Kind::Dividend) {
            judge_dividend(inquiry, scenario, &mut other, &bridge)?;
        }
        if let Some((closes, close)) = closes::last_cum_close(inquiry, &other.scenario.terms)? {
            other.scenario.terms.close.get_or_insert(close);
            other.sources.push(closes.cite());
        }
        let outcome = Outcome::of(&other.scenario);
        if outcome.rule.changes_nothing() {
            continue;
        }

        if let Some(on) = other.days().find(|&day| span.side_of(day) != Side::Before) {
            bridge.doubts.push(Finding::MayBeAdjusted {
                source: from.cite(),
                on,
                about: subject_of(from),
            });
        }
        if span.side_of(other.on) != Side::Before {
            continue;
        }
        if let Some(why) = why_not_applicable(&outcome) {
            bridge.gap = Some(Obstacle::Unbridged {
                source: from.cite(),
                kind: from.kind(),
                action,
                on: other.on,
                why,
            });
            break;
        }

        let (mut terms, rule) = (other.scenario, outcome.rule);
        terms.terms.ruling =
            Some(if rule.dividend().is_some() { Ruling::Adjusted } else { Ruling::LeftAlone });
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
    Ok(bridge)
}

/// Gives an earlier dividend the price of its own time to be judged by, and the ruling of any file after it.
fn judge_dividend(
    inquiry: &Inquiry,
    scenario: &Scenario,
    other: &mut OtherEvent,
    so_far: &Bridge,
) -> Result<(), Unread> {
    let Inquiry { sources, request, .. } = inquiry;
    let Some(&before) = choose::contracts(sources, request, Some(other.on))?.offered.first() else {
        other.scenario.share_price = scenario.spot();
        return Ok(());
    };

    let mut figures = contracts::figures_of(inquiry, before.listing);
    for step in
        so_far.steps.iter().filter(|step| before.from.side_of(Some(step.on)) == Side::Before)
    {
        figures = step.carry(figures);
    }
    (other.scenario.contracts, other.scenario.share_price) =
        (figures.contracts, figures.share_price);
    if other.scenario.spot().is_none() {
        other.scenario.share_price =
            closes::loaded_close(inquiry, Some(other.on))?.map(|(_, close)| close);
    }

    if let Some(later) =
        choose::evidence(sources, &request.symbol, before.listing.exchange, other.on)?
    {
        let listed = evidence::listed(&later);
        if other_events::next_action(inquiry, scenario, other.on, &listed).is_none() {
            other.scenario.terms.ruling = evidence::ruling(&other.scenario, &listed);
        }
    }
    Ok(())
}

fn why_not_applicable(outcome: &Outcome) -> Option<String> {
    match (&outcome.unready, outcome.rule) {
        (Some(why), _) => Some(format!("which cannot be applied: {why}")),
        (None, Rule::Close) => Some("when its contracts expired early".to_owned()),
        (None, _) => None,
    }
}
