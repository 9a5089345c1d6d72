//! Lots, the freeze limit and the strike scheme, from the small files that fill what a contract
//! list lacks.

use super::contracts::WithContracts;
use crate::adjust::new_limit;
use crate::market::action::earlier::{self, CarriedFigures, EarlierActions};
use crate::market::choose::{self, ChosenFiles};
use crate::market::inquiry::{Inquiry, ResolveMode, passed_over};
use crate::market::{AuditTrail, FileKind, Finding, FullSource, Obstacle, UnreadFile, UsedFor};
use crate::model::calendar::same_month;
use crate::model::{Date, Origin, Scenario, Shares};
use crate::read::Content;

/// Limits are reset about monthly.
const DAYS_A_LIMIT_LASTS: i64 = 35;

/// A lots file's figures for the symbol, brought forward to the last cum day.
pub struct MonthlyLots<'a> {
    pub from: FullSource<'a>,
    pub earlier: EarlierActions,
    lots: &'a [(Date, Shares)],
}

impl MonthlyLots<'_> {
    pub fn lot_of(&self, expiry: Date) -> Option<Shares> {
        let &(_, lot) = self.lots.iter().find(|(month, _)| same_month(*month, expiry))?;
        self.earlier.lot_after(lot)
    }
}

/// Gives a scenario the lots, the limit and the scheme that its contracts lack.
pub fn with_sizes(
    inquiry: &Inquiry,
    contracts: WithContracts,
    trail: &mut AuditTrail,
) -> Result<Scenario, UnreadFile> {
    let mut scenario = with_lots(inquiry, contracts.scenario, trail)?;

    for (expiry, lot) in contracts.lots_by_interest {
        if inquiry.lot_of(&scenario, expiry).is_none() {
            scenario.set_lot(Some(expiry), Some(lot), Origin::Inferred);
            trail.add(Finding::LotInferred);
        }
    }

    // An earlier action keeps the limit's number of lots, so the limit needs the lots.
    let scenario = with_limit(inquiry, scenario, trail)?;
    with_scheme(inquiry, scenario, trail)
}

fn origin_after(earlier: &EarlierActions) -> Origin {
    if earlier.actions.is_empty() { Origin::Published } else { Origin::Carried }
}

/// The usable files of a kind, each with the actions since its day. The others get a finding,
/// though a folder's file that is too late gets one only if the figure `is_lacking`.
fn usable_files<'a>(
    inquiry: &Inquiry<'a>,
    scenario: &Scenario,
    kind: FileKind,
    is_lacking: bool,
    trail: &mut AuditTrail,
) -> Result<Vec<(FullSource<'a>, EarlierActions)>, UnreadFile> {
    let ChosenFiles { usable, too_late, rivals, .. } =
        choose::for_request(inquiry.sources, inquiry.request, kind, inquiry.ex_date)?;

    let has_no_source = is_lacking && usable.is_empty();
    if inquiry.mode == ResolveMode::Adjust
        && let Some(missed) = too_late.iter().find(|file| file.is_named_by_user() || has_no_source)
    {
        trail.add(Finding::TooLate(missed.cite()));
    }

    let mut files = Vec::new();
    for from in usable {
        trail.add_all(passed_over(from, &rivals));
        let earlier = earlier::actions_since(inquiry, scenario, &from, CarriedFigures::Sizes)?;
        if let Some(Obstacle::EarlierActionNotApplicable { on, .. }) = earlier.obstacle {
            trail.add(Finding::SizesNotCarried { source: from.cite(), on });
        } else {
            files.push((from, earlier));
        }
    }
    Ok(files)
}

/// The symbol's lots in each usable lots file, the best first.
pub fn monthly_lots<'a>(
    inquiry: &Inquiry<'a>,
    scenario: &Scenario,
    trail: &mut AuditTrail,
) -> Result<Vec<MonthlyLots<'a>>, UnreadFile> {
    let is_lacking =
        scenario.lot.is_none() && scenario.contracts.iter().all(|listed| listed.lot.is_none());

    let mut found = Vec::new();
    for (from, earlier) in usable_files(inquiry, scenario, FileKind::Lots, is_lacking, trail)? {
        if let Content::Lots(all) = from.content()
            && let Some(lots) = all.get(&inquiry.request.symbol)
        {
            found.push(MonthlyLots { from, earlier, lots });
        }
    }
    Ok(found)
}

fn with_lots(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut AuditTrail,
) -> Result<Scenario, UnreadFile> {
    for monthly in monthly_lots(inquiry, &scenario, trail)? {
        for expiry in scenario.expiries() {
            let source = monthly.from.cite();
            match (monthly.lot_of(expiry), scenario.lot_of(expiry)) {
                (Some(lot), None) => {
                    scenario.set_lot(Some(expiry), Some(lot), origin_after(&monthly.earlier));
                    inquiry.record_source(monthly.from, UsedFor::Lot, trail);
                    monthly.earlier.report(&monthly.from, trail);
                }
                (Some(lot), Some(kept)) if lot != kept => {
                    trail.add(Finding::OtherLot { source, expiry, lot, kept })
                }
                (None, None) => trail.add(Finding::NoLotFor { source, expiry }),
                (_, Some(_)) => {}
            }
        }
    }
    Ok(scenario)
}

fn with_limit(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut AuditTrail,
) -> Result<Scenario, UnreadFile> {
    let is_lacking = scenario.freeze.is_none();
    for (from, earlier) in usable_files(inquiry, &scenario, FileKind::Limits, is_lacking, trail)? {
        let Content::Limits(limits) = from.content() else { continue };
        let Some(&limit) = limits.get(&inquiry.request.symbol) else { continue };

        if let Some(limit) = limit_after(inquiry, &scenario, limit, &earlier) {
            offer_limit(inquiry, &mut scenario, from, limit, &earlier, trail);
        } else if let Some(step) = earlier.actions.first() {
            trail.add(Finding::SizesNotCarried { source: from.cite(), on: step.on });
        }
    }
    Ok(scenario)
}

/// Carries a limit through the earlier actions. Each needs the lot of its own time, which is worked
/// back from that of the last cum day.
fn limit_after(
    inquiry: &Inquiry,
    scenario: &Scenario,
    mut limit: Shares,
    earlier: &EarlierActions,
) -> Option<Shares> {
    let nearest = inquiry.nearest_expiry(scenario).or(inquiry.ex_date);
    let mut lot = nearest
        .and_then(|expiry| inquiry.lot_of(scenario, expiry))
        .and_then(|lot| earlier.lot_before(lot));

    for step in &earlier.actions {
        limit = new_limit(step.rule, inquiry.request.rules.freeze_rule, limit, lot)?;
        lot = lot.and_then(|lot| step.rule.lot(lot));
    }
    Some(limit)
}

/// Gives a scenario a file's limit, unless it has one. The first source to give a limit is
/// believed.
pub fn offer_limit(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    from: FullSource,
    limit: Shares,
    earlier: &EarlierActions,
    trail: &mut AuditTrail,
) {
    if let Some(kept) = scenario.freeze {
        if kept != limit {
            trail.add(Finding::OtherLimit { source: from.cite(), limit, kept });
        }
        return;
    }

    scenario.freeze = Some(limit);
    scenario.origins.freeze = origin_after(earlier);
    inquiry.record_source(from, UsedFor::Limit, trail);
    earlier.report(&from, trail);

    // The limit's age is measured at the contracts' day, since the ex-date may be weeks ahead.
    let may_be_stale = match (from.first_day(), scenario.as_of.or(inquiry.ex_date)) {
        (Some(files_day), Some(needed)) => (needed - files_day).num_days() > DAYS_A_LIMIT_LASTS,
        _ => true,
    };
    trail.add(Finding::LimitFrom { source: from.cite(), may_be_stale });
}

/// Gives a scenario the strike scheme of the newest file. One of the ex-date or later serves too,
/// since the scheme is for the strikes that are listed afresh.
fn with_scheme(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut AuditTrail,
) -> Result<Scenario, UnreadFile> {
    if scenario.scheme.is_some() {
        return Ok(scenario);
    }

    let chosen = choose::for_request(inquiry.sources, inquiry.request, FileKind::Schemes, None)?;
    if let Some(from) = chosen.usable.first()
        && let Content::Schemes(schemes) = from.content()
    {
        scenario.scheme = schemes.get(&inquiry.request.symbol).copied();
        scenario.origins.scheme = Origin::Published;
        trail.record_use(from.cite(), UsedFor::Scheme);
        trail.add(Finding::SchemeFrom(from.cite()));
    }
    Ok(scenario)
}
