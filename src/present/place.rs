//! Places in a preview's ladder, and finding one by its strike.

use super::Preview;
use crate::adjust::{Expiry, Rung, working};
use crate::adjust::{LadderSide, nearest_strike};
use crate::model::{Grouping, InvalidValue, Price};
use crate::read::number;

/// A rung of a preview's ladder, by the index of its expiry and its own index in that.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LadderPlace {
    pub expiry: usize,
    pub rung: usize,
}

impl Preview {
    /// The rung at a place, or the nearest there is.
    pub fn rung_at(&self, place: LadderPlace) -> Option<(&Expiry, &Rung)> {
        let expiry = self.outcome.expiries.get(place.expiry).or(self.outcome.expiries.last())?;
        let rung = expiry.rungs.get(place.rung).or(expiry.rungs.last())?;
        Some((expiry, rung))
    }

    pub(super) fn expiry_at(&self, place: LadderPlace) -> Option<&Expiry> {
        self.rung_at(place).map(|(expiry, _)| expiry)
    }

    /// The old strike at a place. The future has none.
    pub(super) fn strike_at(&self, place: LadderPlace) -> Option<Price> {
        self.rung_at(place).and_then(|(_, rung)| rung.strike)
    }

    /// The place of the nearest expiry's strike at the money.
    pub fn at_the_money(&self) -> LadderPlace {
        let nearest = self.outcome.expiries.first();
        let rung = nearest.map_or(0, |expiry| expiry.at_the_money(self.scenario.spot()));
        LadderPlace { expiry: 0, rung }
    }

    /// The place in an expiry of the strike nearest to this one. Without a strike, the first rung's,
    /// which is the future's.
    pub fn place_of(&self, expiry: usize, strike: Option<Price>) -> LadderPlace {
        let expiries = &self.outcome.expiries;
        let index = expiry.min(expiries.len().saturating_sub(1));
        let rung = strike.and_then(|strike| expiries.get(index)?.nearest(strike));
        LadderPlace { expiry: index, rung: rung.unwrap_or(0) }
    }

    /// Finds a strike by its old value, else by its new one, else the nearest of either, and says
    /// which it found. `new 175` looks only at new ones.
    pub fn find_strike(
        &self,
        from: LadderPlace,
        text: &str,
        grouping: Grouping,
    ) -> Result<(LadderPlace, String), InvalidValue> {
        let query = StrikeQuery::parse(text)?;
        let rungs = self.expiry_at(from).map(|expiry| expiry.rungs.as_slice()).unwrap_or_default();
        let if_unlisted = self.working_of_unlisted_strike(query, rungs, grouping);

        let Some(nearest) = nearest_strike(rungs, query.price, query.side) else {
            return match if_unlisted {
                Some(working) => Ok((from, working)),
                None => Err(InvalidValue("this expiry has no such strikes".to_owned())),
            };
        };

        let how = if nearest.strike == query.price { "At the" } else { "The nearest is the" };
        let answer = format!(
            "{how} {} strike {}. {}",
            word_for(nearest.side),
            grouping.format(nearest.strike),
            if_unlisted.unwrap_or_default()
        );
        Ok((LadderPlace { rung: nearest.rung, ..from }, answer))
    }

    /// The arithmetic of what an old strike would become, if it is not on the ladder.
    fn working_of_unlisted_strike(
        &self,
        query: StrikeQuery,
        rungs: &[Rung],
        grouping: Grouping,
    ) -> Option<String> {
        let is_listed = rungs.iter().any(|rung| rung.strike == Some(query.price));
        if is_listed || query.side == Some(LadderSide::New) {
            return None;
        }

        let rule = self.outcome.rule;
        let moved = rule.price(query.price, self.scenario.rules.strike_tick)?;
        Some(format!("An old strike of {}.", working::price(rule, moved, grouping)))
    }

    /// One line of arithmetic for a place.
    pub fn working(&self, place: LadderPlace, grouping: Grouping) -> Option<String> {
        let (_, rung) = self.rung_at(place)?;
        Some(working::price(self.outcome.rule, rung.moved?, grouping))
    }
}

/// A strike as it is typed to find it: `230`, `old 230` or `new 172.5`.
#[derive(Clone, Copy)]
struct StrikeQuery {
    price: Price,
    /// `None` for either side.
    side: Option<LadderSide>,
}

impl StrikeQuery {
    fn parse(text: &str) -> Result<Self, InvalidValue> {
        let text = text.trim().to_lowercase();
        for side in [LadderSide::Old, LadderSide::New] {
            if text.starts_with(word_for(side)) {
                let price = number::price(text.trim_start_matches(word_for(side)))?;
                return Ok(Self { price, side: Some(side) });
            }
        }
        Ok(Self { price: number::price(&text)?, side: None })
    }
}

fn word_for(side: LadderSide) -> &'static str {
    match side {
        LadderSide::Old => "old",
        LadderSide::New => "new",
    }
}
