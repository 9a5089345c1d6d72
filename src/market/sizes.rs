//! Lots, the freeze limit and the strike scheme, from the small files that fill what a contract list lacks.

use super::choose::{self, Choice};
use super::earlier::{Bridge, Carrying};
use super::resolve::{Aim, Eve, Gives};
use super::{FileKind, Finding, LoadedSource, Obstacle, Standing, Unread};
use crate::adjust::new_limit;
use crate::model::calendar::{days_apart, same_month};
use crate::model::{Date, Origin, Shares};
use crate::read::Content;

/// Limits are reset about monthly.
const DAYS_A_LIMIT_LASTS: i64 = 35;

/// A lots file's figures for the symbol, brought forward to the eve.
pub struct MonthlyLots<'a> {
    pub from: &'a LoadedSource,
    pub bridge: Bridge,
    lots: &'a [(Date, Shares)],
}

impl MonthlyLots<'_> {
    pub fn lot_of(&self, expiry: Date) -> Option<Shares> {
        let &(_, lot) = self.lots.iter().find(|(month, _)| same_month(*month, expiry))?;
        self.bridge.lot_after(lot)
    }
}

fn origin_after(bridge: &Bridge) -> Origin {
    if bridge.steps.is_empty() { Origin::Published } else { Origin::Carried }
}

impl<'a> Eve<'a> {
    /// The usable files of a kind, each with its way to the eve. The others are accounted for.
    fn usable_sizes(
        &mut self,
        kind: FileKind,
        is_lacking: bool,
    ) -> Result<Vec<(&'a LoadedSource, Bridge)>, Unread> {
        let Choice { usable, too_late, rivals, .. } =
            choose::for_request(self.sources, self.request, kind, self.ex_date)?;
        let missed = |dated: &&&LoadedSource| {
            dated.standing == Standing::Named || (usable.is_empty() && is_lacking)
        };
        if let Some(too_late) = too_late.iter().find(missed).filter(|_| self.aim == Aim::Adjust) {
            self.say(Finding::TooLate(too_late.cite()));
        }
        let mut bridged = Vec::new();
        for from in usable {
            self.mention_rivals(from, &rivals);
            let bridge = self.bridge(from, Carrying::Sizes)?;
            match bridge.gap {
                Some(Obstacle::Unbridged { on, .. }) => {
                    self.say(Finding::NotBridged { source: from.cite(), on })
                }
                _ => bridged.push((from, bridge)),
            }
        }
        Ok(bridged)
    }

    pub fn monthly_lots(&mut self) -> Result<Vec<MonthlyLots<'a>>, Unread> {
        let is_lacking =
            self.scenario.lot.is_none() && self.scenario.contracts.iter().all(|c| c.lot.is_none());
        let mut found = Vec::new();
        for (from, bridge) in self.usable_sizes(FileKind::Lots, is_lacking)? {
            if let Content::Lots(all) = &from.source.content
                && let Some(lots) = all.get(&self.request.symbol)
            {
                found.push(MonthlyLots { from, bridge, lots });
            }
        }
        Ok(found)
    }

    pub fn add_lots(&mut self) -> Result<(), Unread> {
        for monthly in self.monthly_lots()? {
            for expiry in self.scenario.expiries() {
                let (source, origin) = (monthly.from.cite(), origin_after(&monthly.bridge));
                match (monthly.lot_of(expiry), self.scenario.lot_of(expiry)) {
                    (Some(lot), None) => {
                        self.scenario.set_lot(Some(expiry), Some(lot), origin);
                        self.take_from(monthly.from, Gives::Lot);
                        self.show_bridge(monthly.from, &monthly.bridge);
                    }
                    (Some(lot), Some(kept)) if lot != kept => {
                        self.say(Finding::OtherLot { source, expiry, lot, kept })
                    }
                    (None, None) => self.say(Finding::NoLotFor { source, expiry }),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    pub fn add_limit(&mut self) -> Result<(), Unread> {
        for (from, bridge) in self.usable_sizes(FileKind::Limits, self.scenario.freeze.is_none())? {
            let Content::Limits(limits) = &from.source.content else { continue };
            let Some(&limit) = limits.get(&self.request.symbol) else { continue };
            match (self.limit_after(limit, &bridge), bridge.steps.first()) {
                (Some(limit), _) => self.offer_limit(from, limit, &bridge),
                (None, Some(step)) => {
                    self.say(Finding::NotBridged { source: from.cite(), on: step.on })
                }
                (None, None) => {}
            }
        }
        Ok(())
    }

    /// Keeping its number of lots takes the lot of the time, which is worked back from the eve's.
    fn limit_after(&self, mut limit: Shares, bridge: &Bridge) -> Option<Shares> {
        let nearest = self
            .scenario
            .expiries()
            .into_iter()
            .find(|&expiry| Some(expiry) >= self.ex_date)
            .or(self.ex_date);
        let mut lot = nearest
            .and_then(|expiry| self.lot_on_the_eve(expiry))
            .and_then(|lot| bridge.lot_before(lot));
        for step in &bridge.steps {
            limit = new_limit(step.rule, self.request.rules.freeze_rule, limit, lot)?;
            lot = lot.and_then(|lot| step.rule.lot(lot));
        }
        Some(limit)
    }

    pub fn lot_on_the_eve(&self, expiry: Date) -> Option<Shares> {
        self.edits.lot_of(expiry).or(self.scenario.lot_of(expiry))
    }

    /// The first source to give a limit is believed.
    pub fn offer_limit(&mut self, from: &LoadedSource, limit: Shares, bridge: &Bridge) {
        match self.scenario.freeze {
            Some(kept) if kept == limit => {}
            Some(kept) => self.say(Finding::OtherLimit { source: from.cite(), limit, kept }),
            None => {
                (self.scenario.freeze, self.scenario.origins.freeze) =
                    (Some(limit), origin_after(bridge));
                self.take_from(from, Gives::Limit);
                self.show_bridge(from, bridge);
                let days = from.span.zip(self.ex_date.or(self.scenario.as_of));
                let is_fresh = days
                    .is_some_and(|(span, day)| days_apart(span.first, day) <= DAYS_A_LIMIT_LASTS);
                self.say(Finding::LimitFrom { source: from.cite(), may_be_stale: !is_fresh });
            }
        }
    }

    /// The scheme is that of the fresh strikes, so a file of the ex-date serves too: the newest is taken.
    pub fn add_scheme(&mut self) -> Result<(), Unread> {
        if self.scenario.scheme.is_some() {
            return Ok(());
        }
        let choice = choose::for_request(self.sources, self.request, FileKind::Schemes, None)?;
        if let Some(from) = choice.usable.first()
            && let Content::Schemes(schemes) = &from.source.content
        {
            self.scenario.scheme = schemes.get(&self.request.symbol).copied();
            self.scenario.origins.scheme = Origin::Published;
            self.cite(from.cite(), Gives::Scheme);
            self.say(Finding::SchemeFrom(from.cite()));
        }
        Ok(())
    }
}
