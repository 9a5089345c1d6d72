//! Places in a preview's ladder, and finding one by its strike.

use super::Preview;
use crate::adjust::{Expiry, Rung, working};
use crate::model::{Grouping, Invalid, Price};
use crate::read::number;

/// A rung of a preview's ladder, by index.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub expiry: usize,
    pub rung: usize,
}

impl Preview {
    /// The rung at a place, or the nearest there is.
    pub fn at(&self, place: Place) -> Option<(&Expiry, &Rung)> {
        let expiry = self.outcome.expiries.get(place.expiry).or(self.outcome.expiries.last())?;
        Some((expiry, expiry.rungs.get(place.rung).or(expiry.rungs.last())?))
    }

    pub fn at_the_money(&self) -> Place {
        Place {
            expiry: 0,
            rung: self
                .outcome
                .expiries
                .first()
                .map_or(0, |expiry| expiry.at_the_money(self.scenario.spot())),
        }
    }

    /// The place in an expiry of a strike, or of the future, or of the nearest to it.
    pub fn place_of(&self, expiry: usize, strike: Option<Price>) -> Place {
        let expiry = expiry.min(self.outcome.expiries.len().saturating_sub(1));
        let rung = self
            .outcome
            .expiries
            .get(expiry)
            .zip(strike)
            .and_then(|(expiry, strike)| expiry.nearest(strike));
        Place { expiry, rung: rung.unwrap_or(0) }
    }

    /// Finds a strike by its old value, else by its new one, else the nearest of either. `new 175` looks only at new ones.
    pub fn find(&self, from: Place, text: &str, g: Grouping) -> Result<(Place, String), Invalid> {
        let lower = text.trim().to_lowercase();
        let only = ["old", "new"].into_iter().find(|side| lower.starts_with(side));
        let price = number::price(lower.trim_start_matches(only.unwrap_or_default()))?;
        let rungs = self.at(from).map(|(expiry, _)| expiry.rungs.as_slice()).unwrap_or_default();
        let sides = rungs
            .iter()
            .enumerate()
            .flat_map(|(at, rung)| [("old", at, rung.strike), ("new", at, rung.new_strike())]);
        let candidates = sides
            .filter(|(side, ..)| only.is_none_or(|only| only == *side))
            .filter_map(|(side, at, strike)| Some((side, at, strike?)));
        let nearest =
            candidates.min_by_key(|&(side, _, strike)| (strike.distance(price), side == "new"));
        // A strike that is not listed still has an answer.
        let is_old_and_listed = rungs.iter().any(|rung| rung.strike == Some(price));
        let moved = self
            .outcome
            .rule
            .price(price, self.scenario.rules.strike_tick)
            .filter(|_| only != Some("new") && !is_old_and_listed);
        let unlisted = moved.map(|moved| {
            format!("An old strike of {}.", working::price(self.outcome.rule, moved, g))
        });
        let Some((side, rung, strike)) = nearest else {
            return unlisted
                .map(|sum| (from, sum))
                .ok_or_else(|| Invalid("this expiry has no such strikes".to_owned()));
        };
        let how = if strike == price { "At the" } else { "The nearest is the" };
        Ok((
            Place { rung, ..from },
            format!("{how} {side} strike {}. {}", g.of(strike), unlisted.unwrap_or_default()),
        ))
    }

    /// One line of arithmetic for a place.
    pub fn working(&self, place: Place, g: Grouping) -> Option<String> {
        Some(working::price(self.outcome.rule, self.at(place)?.1.moved?, g))
    }
}
