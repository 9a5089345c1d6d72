//! Known actions between a file's day and the ex-date, which are applied to its figures first.

use super::closes;
use super::other_events::{self, OtherEvent};
use crate::adjust::{Outcome, Rule, whatif};
use crate::market::files::days::Timing;
use crate::market::inquiry::{Inquiry, ResolveMode, subject_of};
use crate::market::ladder::{contracts, later_contracts};
use crate::market::{
    AuditTrail, Citation, Finding, LoadedSource, Obstacle, UnreadFile, UsedFor, choose,
};
use crate::model::{Action, ActionKind, Date, Ruling, Scenario, Shares};

/// An earlier action, worked out.
pub struct EarlierAction {
    pub on: Date,
    pub rule: Rule,
    action: Action,
    /// The action's terms. Whether a dividend is deducted is settled, so that every file is carried
    /// alike.
    scenario: Scenario,
    sources: Vec<Citation>,
    is_undecided: bool,
}

impl EarlierAction {
    /// The contracts, limit and positions of `before`, as they stood after this action.
    pub fn carry(&self, before: Scenario) -> Scenario {
        let Scenario { terms, rules, published, .. } = self.scenario.clone();
        let before = Scenario { terms, rules, published, as_of: None, ..before };
        whatif::carry_forward(&before, &Outcome::of(&before)).unwrap_or(before)
    }
}

/// The actions between a file's day and the last cum day.
#[derive(Default)]
pub struct EarlierActions {
    /// The actions to apply, in order.
    pub actions: Vec<EarlierAction>,
    /// An action on the way that cannot be applied.
    pub obstacle: Option<Obstacle>,
    doubts: Vec<Finding>,
}

impl EarlierActions {
    /// A file's figures as they stood on the last cum day.
    pub fn carry(&self, figures: Scenario) -> Scenario {
        self.actions.iter().fold(figures, |figures, step| step.carry(figures))
    }

    /// What a lot of the file's day had become by the last cum day.
    pub fn lot_after(&self, lot: Shares) -> Option<Shares> {
        self.actions.iter().try_fold(lot, |lot, step| step.rule.lot(lot))
    }

    /// The lot on the file's day that gives this one on the last cum day.
    pub fn lot_before(&self, last: Shares) -> Option<Shares> {
        self.actions.iter().rev().try_fold(last, |lot, step| step.rule.lot_before(lot))
    }

    /// Says what was applied to a file that is used, and what is in doubt on the way.
    pub fn report(&self, from: &LoadedSource, trail: &mut AuditTrail) {
        for EarlierAction { action, on, is_undecided, sources, .. } in &self.actions {
            trail.add(Finding::EarlierActionApplied {
                action: action.clone(),
                on: *on,
                to: from.cite(),
                is_undecided: *is_undecided,
            });
            for source in sources {
                trail.record_use(source.clone(), UsedFor::EarlierAction);
            }
        }
        trail.add_all(self.doubts.iter().cloned());
    }
}

/// Which figures of a file are carried through the earlier actions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CarriedFigures {
    /// Strikes and prices, with their lots.
    Prices,
    /// Lots or a limit, which no dividend changes.
    Sizes,
}

/// The actions that a file's figures must be carried through. `scenario` has the figures found so
/// far.
pub fn actions_since(
    inquiry: &Inquiry,
    scenario: &Scenario,
    from: &LoadedSource,
    figures: CarriedFigures,
) -> Result<EarlierActions, UnreadFile> {
    let mut earlier = EarlierActions::default();
    if inquiry.mode == ResolveMode::AsRead {
        return Ok(earlier);
    }
    let (Some(span), Some(ex_date)) = (from.span, inquiry.ex_date) else { return Ok(earlier) };

    for mut other in other_events::with_unannounced(inquiry, span.first, ex_date)? {
        if other.is_the_event_of(inquiry) || other.scenario.terms.is_unclear_but_left_alone() {
            continue;
        }
        let Some(action) = other.scenario.terms.action.clone() else {
            earlier.doubts.push(Finding::EarlierUnclear { text: other.text, on: other.on });
            continue;
        };
        if figures == CarriedFigures::Sizes && action.is_only(ActionKind::Dividend) {
            continue;
        }

        // The action is worked out with the prices of its own time.
        if figures == CarriedFigures::Prices && action.has(ActionKind::Dividend) {
            judge_dividend(inquiry, scenario, &mut other, &earlier)?;
        }
        if let Some(close) = closes::last_cum_close(inquiry, &other.scenario.terms)? {
            other.scenario.terms.close.get_or_insert(close.price);
            other.sources.push(close.from.cite());
        }
        let outcome = Outcome::of(&other.scenario);
        if outcome.rule.changes_nothing() {
            continue;
        }

        // An action is applied only to a file that is surely from before it.
        if let Some(on) = other.days().find(|&day| span.timing(day) != Timing::Before) {
            let about = subject_of(from);
            earlier.doubts.push(Finding::MayBeAdjusted { source: from.cite(), on, about });
        }
        if span.timing(other.on) != Timing::Before {
            continue;
        }

        if let Some(why) = why_not_applicable(&outcome) {
            earlier.obstacle = Some(Obstacle::EarlierActionNotApplicable {
                source: from.cite(),
                kind: from.kind(),
                action,
                on: other.on,
                why,
            });
            break;
        }

        let rule = outcome.rule;
        let ruling = if rule.dividend().is_some() { Ruling::Adjusted } else { Ruling::LeftAlone };
        other.scenario.terms.ruling = Some(ruling);
        earlier.actions.push(EarlierAction {
            on: other.on,
            rule,
            action,
            scenario: other.scenario,
            sources: other.sources,
            is_undecided: figures == CarriedFigures::Prices && outcome.is_undecided(),
        });
    }
    Ok(earlier)
}

/// Gives an earlier dividend the price of its own time to be judged by, and the ruling of any file
/// after it.
fn judge_dividend(
    inquiry: &Inquiry,
    scenario: &Scenario,
    other: &mut OtherEvent,
    so_far: &EarlierActions,
) -> Result<(), UnreadFile> {
    let Inquiry { sources, request, .. } = inquiry;
    let Some(&before) = choose::contracts(sources, request, Some(other.on))?.offered.first() else {
        other.scenario.share_price = scenario.spot();
        return Ok(());
    };

    let mut figures = contracts::figures_of(inquiry, before.listing);
    for step in &so_far.actions {
        if before.from.timing(Some(step.on)) == Timing::Before {
            figures = step.carry(figures);
        }
    }
    other.scenario.contracts = figures.contracts;
    other.scenario.share_price = figures.share_price;
    if other.scenario.spot().is_none() {
        other.scenario.share_price =
            closes::rebased_close(inquiry, Some(other.on))?.map(|close| close.price);
    }

    if let Some(later) =
        choose::later_contracts(sources, &request.symbol, before.listing.exchange, other.on)?
    {
        let listed = later_contracts::listed(&later);
        if other_events::next_action(inquiry, scenario, other.on, &listed).is_none() {
            other.scenario.terms.ruling = later_contracts::ruling(&other.scenario, &listed);
        }
    }
    Ok(())
}

/// Why figures cannot be carried through an action, as the end of a sentence about that action.
fn why_not_applicable(outcome: &Outcome) -> Option<String> {
    if let Some(why) = &outcome.unready {
        return Some(format!("which cannot be applied: {why}"));
    }
    if outcome.rule == Rule::Close {
        return Some("when its contracts expired early".to_owned());
    }
    None
}
