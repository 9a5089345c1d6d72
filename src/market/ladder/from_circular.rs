//! A circular's own old figures: its annexure as a ladder, its lots by expiry, and what can be
//! worked back.

use std::collections::BTreeSet;

use crate::adjust::{Outcome, Rule, new_limit, old_limit};
use crate::market::action::notice::Notice;
use crate::market::inquiry::Inquiry;
use crate::market::{AuditTrail, Finding, UsedFor};
use crate::model::calendar::same_month;
use crate::model::{
    Contract, Figure, FreezeRule, Grouping, OptionType, Origin, Price, PublishedRow, Scenario,
    Shares,
};
use crate::read::circular::{Circular, ExpiryLot, StrikeRow};

/// Makes the annexure's old strikes, prices and lots the contracts.
pub fn with_annexure(mut scenario: Scenario) -> Scenario {
    let Some(published) = scenario.published.clone() else { return scenario };

    let strikes: BTreeSet<_> =
        published.rows_of(Figure::Strike).map(|row| (row.expiry, row.old)).collect();
    let options =
        strikes.into_iter().map(|(expiry, old)| Contract::new(expiry, OptionType::Both, Some(old)));
    scenario.contracts = options.collect();

    for row in published.rows_of(Figure::Future) {
        scenario.set_futures_price(row.expiry, Some(row.old));
    }
    for row in published.rows_of(Figure::Lot) {
        scenario.set_lot(
            Some(row.expiry),
            Shares::new(row.old.value().trunc()).ok(),
            Origin::Published,
        );
    }
    scenario
}

/// Whether a circular has strikes or a lot to show without any file.
pub fn has_old_figures(Notice { circular, .. }: &Notice) -> bool {
    let has_rows = !circular.published.rows.is_empty() || !circular.strikes.is_empty();
    has_rows || circular.old_lot.or(circular.published.lot).is_some()
}

/// Adds a circular's strikes that name no expiry, and its old limit where the contracts have none.
/// Reports an old lot or limit that the circular prints and the contracts contradict.
pub fn with_printed_figures(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut AuditTrail,
) -> Scenario {
    let Some(Notice { circular, .. }) = &inquiry.notice else { return scenario };
    place_undated_strikes(inquiry, &mut scenario, circular, trail);

    let alive =
        scenario.contracts.iter().filter(|contract| scenario.lives_to_ex_date(contract.expiry));
    let lots: Vec<Shares> = alive.filter_map(|contract| contract.lot).collect();
    if let (Some(printed), Some(&listed)) = (circular.old_lot, lots.first())
        && !lots.contains(&printed)
    {
        trail.add(Finding::CircularsOldLot { printed, listed });
    }

    if let (Some(printed), Some(listed)) = (circular.old_freeze, scenario.freeze)
        && printed != listed
    {
        trail.add(Finding::CircularsOldLimit { printed, listed });
    }
    scenario.freeze = scenario.freeze.or(circular.old_freeze);
    scenario
}

/// A table that names no expiry holds for all of them, so it is shown and checked under the
/// nearest.
fn place_undated_strikes(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    circular: &Circular,
    trail: &mut AuditTrail,
) {
    let undated = circular.undated_strikes().count();
    if undated == 0 {
        return;
    }

    // Beside tables that do name their expiries, such a table is of some other expiry.
    if undated < circular.strikes.len() {
        if let Some(published) = &mut scenario.published {
            let rows = Grouping::None.with_noun(undated, "strike");
            published
                .lost
                .push(format!("{rows} have no expiry that could be read, and were not checked"));
        }
        return;
    }

    let listed = inquiry.nearest_expiry(scenario);
    let nearest =
        listed.or_else(|| inquiry.calendar().expiries_from(inquiry.ex_date?).first().copied());
    trail.add(Finding::StrikesWithoutExpiry(nearest));
    let Some(expiry) = nearest else { return };
    let Scenario { contracts, published: Some(published), .. } = scenario else { return };

    let has_a_file = trail.has_source_for(UsedFor::Contracts);
    for &StrikeRow { old, new, .. } in circular.undated_strikes() {
        let row = PublishedRow { figure: Figure::Strike, expiry, old, new };
        if !published.rows.contains(&row) {
            published.rows.push(row);
        }
        if !has_a_file
            && !contracts.iter().any(|listed| listed.expiry == expiry && listed.strike == Some(old))
        {
            contracts.push(Contract::new(expiry, OptionType::Both, Some(old)));
        }
    }
}

/// Derives the old lots and limit that a circular leaves out, and no file has given.
pub fn worked_back(inquiry: &Inquiry, mut scenario: Scenario) -> Scenario {
    if let Some(notice) = &inquiry.notice {
        add_expiry_lots(&mut scenario, &notice.circular.expiry_lots);
        work_back_sizes(&mut scenario);
    }
    scenario
}

/// Gives each expiry its own lot, printed or worked back, unless a file has. Each becomes a row to
/// check.
fn add_expiry_lots(scenario: &mut Scenario, lots: &[ExpiryLot]) {
    let rule = Outcome::of(scenario).rule;
    let has_lots = scenario.contracts.iter().any(|contract| contract.lot.is_some());
    let origin = if lots.iter().all(|lot| lot.old.is_some()) {
        Origin::Published
    } else {
        Origin::WorkedBack
    };

    for lot in lots {
        let listed = scenario.expiries().into_iter().find(|&day| same_month(day, lot.expiry));
        let expiry = listed.unwrap_or(lot.expiry);
        let old = lot.old.or_else(|| rule.lot_before(lot.new));
        if !has_lots {
            if listed.is_none() {
                scenario.set_futures_price(expiry, None);
            }
            scenario.set_lot(Some(expiry), old, origin);
        }

        // A row holds every figure as a `Price`, and must have an old one. Where the old lot is not
        // known, the new one fills its place. That is harmless: the check reads only a lot row's
        // `new`, and takes the old lot from the contracts.
        if let Some(published) = &mut scenario.published
            && let Ok(old) = Price::new(old.unwrap_or(lot.new).value())
            && let Ok(new) = Price::new(lot.new.value())
        {
            published.rows.push(PublishedRow { figure: Figure::Lot, expiry, old, new });
        }
    }
}

/// Circulars seldom print the old lot or limit, so they are derived from the new ones.
fn work_back_sizes(scenario: &mut Scenario) {
    let Some(published) = &scenario.published else { return };
    let new_lot = published.lot;
    let printed_limit = published.freeze;
    let Outcome { rule: rule @ Rule::Adjust { .. }, old_lot, .. } = Outcome::of(scenario) else {
        return;
    };

    if old_lot.is_none()
        && let Some(old) = new_lot.and_then(|new| rule.lot_before(new))
    {
        scenario.set_lot(None, Some(old), Origin::WorkedBack);
    }

    let Some(printed_limit) = printed_limit else { return };
    if scenario.freeze.is_none()
        && let Some(old) = old_limit(rule, printed_limit, old_lot.or(scenario.lot))
    {
        scenario.freeze = Some(old);
        scenario.origins.freeze = Origin::WorkedBack;
    }
    scenario.rules.freeze_rule = freeze_rule_giving(printed_limit, scenario, rule);
}

/// The freeze rule that a circular followed: the scenario's own, unless only the other gives the
/// printed limit.
fn freeze_rule_giving(printed: Shares, scenario: &Scenario, rule: Rule) -> FreezeRule {
    let usual = scenario.rules.freeze_rule;
    let freeze = Outcome::of(scenario).freeze;
    let Some(old) = freeze.old else { return usual };

    [usual, usual.other()]
        .into_iter()
        .find(|&freeze_rule| new_limit(rule, freeze_rule, old, freeze.lot) == Some(printed))
        .unwrap_or(usual)
}
