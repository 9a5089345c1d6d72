//! A book's own lots against the listed ones.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::earlier::Bridge;
use super::resolve::{Eve, Gives};
use super::{Finding, LoadedSource, Obstacle};
use crate::adjust::{Factor, Rule};
use crate::model::{Date, Kind, Origin, Position, Shares};

impl Eve<'_> {
    /// Returns whether the book can be used, which its `samples` show. Lots that only it has go to the contracts too.
    pub fn accepts_lots_of(
        &mut self,
        from: &LoadedSource,
        samples: &[Position],
        positions: &mut Arc<Vec<Position>>,
        bridge: &Bridge,
    ) -> bool {
        // A book may list closed positions, and a count of lots is then nought or anything.
        let with_a_lot = || {
            samples
                .iter()
                .filter_map(|held| Some((held, held.lot?)))
                .filter(|(held, _)| held.quantity.get() != 0)
        };
        let mut listed: BTreeMap<Date, Option<Shares>> = BTreeMap::new();
        let mut own: BTreeMap<Date, Option<Shares>> = BTreeMap::new();
        let (mut contradiction, mut are_counts) = (None, true);
        for (held, lot) in with_a_lot() {
            own.entry(held.expiry)
                .and_modify(|known| *known = known.filter(|&known| known == lot))
                .or_insert(Some(lot));
            let listed = listed
                .entry(held.expiry)
                .or_insert_with(|| bridge.lot_before(self.listed_lot(held.expiry)?));
            let Some(listed) = *listed else { continue };
            are_counts &= lot.get().checked_mul(listed.get()) == Some(held.quantity.get().abs());
            if lot != listed {
                contradiction.get_or_insert((lot, listed));
            }
        }
        let (source, Some((in_book, listed))) = (from.cite(), contradiction) else {
            self.lend_lots(from, own, bridge);
            return true;
        };
        let is_typed = own.keys().all(|&expiry| self.edits.lot_of(expiry).is_some());
        let is_newer =
            from.span.zip(self.scenario.as_of).is_some_and(|(span, as_of)| span.first > as_of);
        let changes_lots =
            self.action.as_ref().is_some_and(|action| !action.is_only(Kind::Dividend));
        let looks_adjusted = self.new_lot_of(listed) == Some(in_book);
        if is_typed || are_counts {
            Arc::make_mut(positions).iter_mut().for_each(|held| held.lot = None);
            if !is_typed {
                self.say(Finding::LotsAreCounts(source));
            }
        } else if is_newer || !changes_lots {
            self.say(Finding::BooksLot { source, in_book, listed });
        } else {
            self.say(Finding::Obstacle(Obstacle::LotInDoubt {
                source,
                in_book,
                listed,
                looks_adjusted,
            }));
            return false;
        }
        true
    }

    /// The eve's lot, unless it is only derived and so no match for a book's own.
    fn listed_lot(&self, expiry: Date) -> Option<Shares> {
        let is_derived = matches!(self.scenario.origins.lot, Origin::WorkedBack | Origin::Inferred);
        self.edits.lot_of(expiry).or(self.scenario.lot_of(expiry).filter(|_| !is_derived))
    }

    fn new_lot_of(&self, old: Shares) -> Option<Shares> {
        let factor = Factor::of(
            self.action.as_ref()?,
            self.scenario.terms.close,
            self.scenario.rules.factor_decimals,
        );
        Rule::Adjust { dividend: None, factor: factor.ok()? }.lot(old)
    }

    /// Gives the contracts of an expiry the one lot that the book has for it, if they have none.
    fn lend_lots(
        &mut self,
        from: &LoadedSource,
        own: BTreeMap<Date, Option<Shares>>,
        bridge: &Bridge,
    ) {
        let expiries = self.scenario.expiries();
        for (expiry, lot) in own {
            if let Some(lot) = lot.and_then(|lot| bridge.lot_after(lot))
                && expiries.contains(&expiry)
                && self.lot_on_the_eve(expiry).is_none()
            {
                self.scenario.set_lot(Some(expiry), Some(lot), Origin::Published);
                self.take_from(from, Gives::Lot);
            }
        }
    }
}
