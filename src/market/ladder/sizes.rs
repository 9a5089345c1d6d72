//! Lots, the freeze limit and the strike scheme, from the small files that fill what a contract
//! list lacks.

use super::contracts::WithContracts;
use crate::adjust::new_limit;
use crate::market::action::earlier::{self, Bridge, Carrying};
use crate::market::choose::{self, Choice};
use crate::market::inquiry::{Aim, Inquiry, passed_over};
use crate::market::{FileKind, Finding, FullSource, Gives, Obstacle, Trail, Unread};
use crate::model::calendar::{days_apart, same_month};
use crate::model::{Date, Origin, Scenario, Shares};
use crate::read::Content;

/// Limits are reset about monthly.
const DAYS_A_LIMIT_LASTS: i64 = 35;

/// A lots file's figures for the symbol, brought forward to the last cum day.
pub struct MonthlyLots<'a> {
    pub from: FullSource<'a>,
    pub bridge: Bridge,
    lots: &'a [(Date, Shares)],
}

impl MonthlyLots<'_> {
    pub fn lot_of(&self, expiry: Date) -> Option<Shares> {
        let &(_, lot) = self.lots.iter().find(|(month, _)| same_month(*month, expiry))?;
        self.bridge.lot_after(lot)
    }
}

pub fn with_sizes(
    inquiry: &Inquiry,
    contracts: WithContracts,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    let mut scenario = with_lots(inquiry, contracts.scenario, trail)?;

    for (expiry, lot) in contracts.lots_by_interest {
        if inquiry.lot_of(&scenario, expiry).is_none() {
            scenario.set_lot(Some(expiry), Some(lot), Origin::Inferred);
            trail.say(Finding::LotInferred);
        }
    }

    // An earlier action keeps the limit's number of lots, so the limit needs the lots.
    let scenario = with_limit(inquiry, scenario, trail)?;
    with_scheme(inquiry, scenario, trail)
}

fn origin_after(bridge: &Bridge) -> Origin {
    if bridge.steps.is_empty() { Origin::Published } else { Origin::Carried }
}

/// The usable files of a kind, each with its way to the last cum day. The others are accounted for.
fn usable<'a>(
    inquiry: &Inquiry<'a>,
    scenario: &Scenario,
    kind: FileKind,
    is_lacking: bool,
    trail: &mut Trail,
) -> Result<Vec<(FullSource<'a>, Bridge)>, Unread> {
    let Choice { usable, too_late, rivals, .. } =
        choose::for_request(inquiry.sources, inquiry.request, kind, inquiry.ex_date)?;
    let missed = too_late.iter().find(|file| file.is_named() || (usable.is_empty() && is_lacking));
    if let (Some(missed), Aim::Adjust) = (missed, inquiry.aim) {
        trail.say(Finding::TooLate(missed.cite()));
    }

    let mut bridged = Vec::new();
    for from in usable {
        trail.say_all(passed_over(from, &rivals));
        let bridge = earlier::bridge(inquiry, scenario, &from, Carrying::Sizes)?;
        if let Some(Obstacle::Unbridged { on, .. }) = bridge.gap {
            trail.say(Finding::NotBridged { source: from.cite(), on });
        } else {
            bridged.push((from, bridge));
        }
    }
    Ok(bridged)
}

pub fn monthly_lots<'a>(
    inquiry: &Inquiry<'a>,
    scenario: &Scenario,
    trail: &mut Trail,
) -> Result<Vec<MonthlyLots<'a>>, Unread> {
    let is_lacking =
        scenario.lot.is_none() && scenario.contracts.iter().all(|listed| listed.lot.is_none());
    let mut found = Vec::new();
    for (from, bridge) in usable(inquiry, scenario, FileKind::Lots, is_lacking, trail)? {
        if let Content::Lots(all) = from.content()
            && let Some(lots) = all.get(&inquiry.request.symbol)
        {
            found.push(MonthlyLots { from, bridge, lots });
        }
    }
    Ok(found)
}

fn with_lots(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    for monthly in monthly_lots(inquiry, &scenario, trail)? {
        for expiry in scenario.expiries() {
            let source = monthly.from.cite();
            match (monthly.lot_of(expiry), scenario.lot_of(expiry)) {
                (Some(lot), None) => {
                    scenario.set_lot(Some(expiry), Some(lot), origin_after(&monthly.bridge));
                    inquiry.take_from(monthly.from, Gives::Lot, trail);
                    monthly.bridge.report(&monthly.from, trail);
                }
                (Some(lot), Some(kept)) if lot != kept => {
                    trail.say(Finding::OtherLot { source, expiry, lot, kept })
                }
                (None, None) => trail.say(Finding::NoLotFor { source, expiry }),
                (_, Some(_)) => {}
            }
        }
    }
    Ok(scenario)
}

fn with_limit(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    for (from, bridge) in
        usable(inquiry, &scenario, FileKind::Limits, scenario.freeze.is_none(), trail)?
    {
        let Content::Limits(limits) = from.content() else { continue };
        let Some(&limit) = limits.get(&inquiry.request.symbol) else { continue };
        if let Some(limit) = limit_after(inquiry, &scenario, limit, &bridge) {
            offer_limit(inquiry, &mut scenario, from, limit, &bridge, trail);
        } else if let Some(step) = bridge.steps.first() {
            trail.say(Finding::NotBridged { source: from.cite(), on: step.on });
        }
    }
    Ok(scenario)
}

/// A limit after the earlier actions. Each takes the lot of its time, which is worked back.
fn limit_after(
    inquiry: &Inquiry,
    scenario: &Scenario,
    mut limit: Shares,
    bridge: &Bridge,
) -> Option<Shares> {
    let nearest = scenario
        .expiries()
        .into_iter()
        .find(|&expiry| Some(expiry) >= inquiry.ex_date)
        .or(inquiry.ex_date);
    let mut lot = nearest
        .and_then(|expiry| inquiry.lot_of(scenario, expiry))
        .and_then(|lot| bridge.lot_before(lot));
    for step in &bridge.steps {
        limit = new_limit(step.rule, inquiry.request.rules.freeze_rule, limit, lot)?;
        lot = lot.and_then(|lot| step.rule.lot(lot));
    }
    Some(limit)
}

/// The first source to give a limit is believed.
pub fn offer_limit(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    from: FullSource,
    limit: Shares,
    bridge: &Bridge,
    trail: &mut Trail,
) {
    if let Some(kept) = scenario.freeze {
        if kept != limit {
            trail.say(Finding::OtherLimit { source: from.cite(), limit, kept });
        }
        return;
    }

    (scenario.freeze, scenario.origins.freeze) = (Some(limit), origin_after(bridge));
    inquiry.take_from(from, Gives::Limit, trail);
    bridge.report(&from, trail);

    // A limit cannot be fresher than the contracts are, however far off the ex-date is.
    let days = from.first_day().zip(scenario.as_of.or(inquiry.ex_date));
    let is_fresh = days.is_some_and(|(its_day, day)| {
        its_day >= day || days_apart(its_day, day) <= DAYS_A_LIMIT_LASTS
    });
    trail.say(Finding::LimitFrom { source: from.cite(), may_be_stale: !is_fresh });
}

/// The scheme is that of the fresh strikes, so a file of the ex-date serves too: the newest is taken.
fn with_scheme(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    if scenario.scheme.is_some() {
        return Ok(scenario);
    }
    let choice = choose::for_request(inquiry.sources, inquiry.request, FileKind::Schemes, None)?;
    if let Some(from) = choice.usable.first()
        && let Content::Schemes(schemes) = from.content()
    {
        scenario.scheme = schemes.get(&inquiry.request.symbol).copied();
        scenario.origins.scheme = Origin::Published;
        trail.cite(from.cite(), Gives::Scheme);
        trail.say(Finding::SchemeFrom(from.cite()));
    }
    Ok(scenario)
}
