//! A circular's own old figures: its annexure as a ladder, its lots by expiry, and what can be worked back.

use std::collections::BTreeSet;

use super::Finding;
use super::resolve::{Eve, Gives};
use crate::adjust::{Outcome, Rule, new_limit, old_limit};
use crate::model::calendar::same_month;
use crate::model::{
    Contract, Figure, FreezeRule, OptionType, Origin, Price, PublishedRow, Scenario, Shares,
};
use crate::read::circular::{ExpiryLot, StrikeRow};

impl Eve<'_> {
    /// Makes the annexure's old strikes, prices and lots the contracts.
    pub fn take_annexure(&mut self) {
        let Some(published) = self.scenario.published.clone() else { return };
        let strikes: BTreeSet<_> =
            published.of(Figure::Strike).map(|row| (row.expiry, row.old)).collect();
        self.scenario.contracts = strikes
            .into_iter()
            .map(|(expiry, old)| Contract::new(expiry, OptionType::Both, Some(old)))
            .collect();
        for row in published.of(Figure::Future) {
            self.scenario.set_futures_price(row.expiry, Some(row.old));
        }
        for row in published.of(Figure::Lot) {
            self.scenario.set_lot(
                Some(row.expiry),
                Shares::new(row.old.value().trunc()).ok(),
                Origin::Published,
            );
        }
    }

    /// Whether the circular has strikes or a lot to show without any file.
    pub fn has_printed_figures(&self) -> bool {
        self.notice.as_ref().map(|notice| &notice.circular).is_some_and(|circular| {
            let has_rows = !circular.published.rows.is_empty() || !circular.strikes.is_empty();
            has_rows || circular.old_lot.or(circular.published.lot).is_some()
        })
    }

    /// A table that names no expiry holds for all of them, so it is shown and checked under the nearest.
    pub fn add_undated_strikes(&mut self) {
        let rows: Vec<StrikeRow> = self
            .notice
            .iter()
            .flat_map(|notice| notice.circular.undated_strikes())
            .copied()
            .collect();
        if rows.is_empty() {
            return;
        }
        let listed =
            self.scenario.expiries().into_iter().find(|&expiry| Some(expiry) >= self.ex_date);
        let by_rule = || self.sources.calendar().expiries_from(self.ex_date?).first().copied();
        let Some(expiry) = listed.or_else(by_rule) else {
            return self.say(Finding::StrikesWithoutExpiry(None));
        };
        self.say(Finding::StrikesWithoutExpiry(Some(expiry)));
        let has_a_file = self.uses.iter().any(|used| used.gives == Gives::Contracts);
        let Scenario { contracts, published: Some(published), .. } = &mut self.scenario else {
            return;
        };
        for StrikeRow { old, new, .. } in rows {
            let row = PublishedRow { figure: Figure::Strike, expiry, old, new };
            if !published.rows.contains(&row) {
                published.rows.push(row);
            }
            if !has_a_file
                && !contracts
                    .iter()
                    .any(|listed| listed.expiry == expiry && listed.strike == Some(old))
            {
                contracts.push(Contract::new(expiry, OptionType::Both, Some(old)));
            }
        }
    }

    /// A circular's old lot and limit serve where the contracts have none.
    pub fn weigh_printed_sizes(&mut self) {
        let Some(notice) = &self.notice else { return };
        let (old_lot, old_freeze) = (notice.circular.old_lot, notice.circular.old_freeze);
        let alive = self
            .scenario
            .contracts
            .iter()
            .filter(|contract| self.scenario.survives(contract.expiry));
        let lots: Vec<Shares> = alive.filter_map(|contract| contract.lot).collect();
        if let Some((printed, &listed)) =
            old_lot.zip(lots.first()).filter(|(printed, _)| !lots.contains(printed))
        {
            self.say(Finding::CircularsOldLot { printed, listed });
        }
        if let Some((printed, listed)) =
            old_freeze.zip(self.scenario.freeze).filter(|(a, b)| a != b)
        {
            self.say(Finding::CircularsOldLimit { printed, listed });
        }
        self.scenario.freeze = self.scenario.freeze.or(old_freeze);
    }

    /// Derives what the circular leaves out. It comes last, since any file's figure is better.
    pub fn work_back(&mut self) {
        if let Some(notice) = &self.notice {
            add_expiry_lots(&mut self.scenario, &notice.circular.expiry_lots);
            work_back_sizes(&mut self.scenario);
        }
    }
}

/// Gives each expiry its own lot, printed or worked back, unless a file has. Each becomes a row to check.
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
        let (expiry, old) =
            (listed.unwrap_or(lot.expiry), lot.old.or_else(|| rule.lot_before(lot.new)));
        if !has_lots {
            if listed.is_none() {
                scenario.set_futures_price(expiry, None);
            }
            scenario.set_lot(Some(expiry), old, origin);
        }
        // The check takes the old lot from the contracts where they have the expiry.
        let figures = (Price::new(old.unwrap_or(lot.new).value()), Price::new(lot.new.value()));
        if let (Some(published), (Ok(old), Ok(new))) = (&mut scenario.published, figures) {
            published.rows.push(PublishedRow { figure: Figure::Lot, expiry, old, new });
        }
    }
}

/// Circulars seldom print the old lot or limit, so derive them, and follow the freeze rule that the circular did.
fn work_back_sizes(scenario: &mut Scenario) {
    let Some(published) = &scenario.published else { return };
    let (new_lot, printed_limit) = (published.lot, published.freeze);
    let Outcome { rule: rule @ Rule::Adjust { .. }, old_lot, .. } = Outcome::of(scenario) else {
        return;
    };
    if let (None, Some(old)) = (old_lot, new_lot.and_then(|new| rule.lot_before(new))) {
        scenario.set_lot(None, Some(old), Origin::WorkedBack);
    }
    let Some(printed) = printed_limit else { return };
    if let (None, Some(old)) = (scenario.freeze, old_limit(rule, printed, old_lot.or(scenario.lot)))
    {
        (scenario.freeze, scenario.origins.freeze) = (Some(old), Origin::WorkedBack);
    }
    let (freeze, usual) = (Outcome::of(scenario).freeze, scenario.rules.freeze_rule);
    let gives_it = |by: &FreezeRule| {
        freeze.old.and_then(|old| new_limit(rule, *by, old, freeze.lot)) == Some(printed)
    };
    scenario.rules.freeze_rule = [usual, usual.other()].into_iter().find(gives_it).unwrap_or(usual);
}
