//! What two days' contracts show of one symbol, beside what was announced for those days.

use rust_decimal::Decimal;

use super::Interval;
use crate::adjust::compare::{self, Comparison, Movement};
use crate::adjust::dividend::{Class, Test};
use crate::adjust::{Factor, Rule, round};
use crate::market::action::{agenda, other_events, terms};
use crate::market::{FileKind, Request, Sources, Start, Unread};
use crate::model::{Action, Date, Kind, Part, Price, Rules, Scenario, Symbol};
use crate::read::Listing;

/// An event of a list or a circular. It has no action if its words are unclear.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Announced {
    pub on: Date,
    pub action: Option<Action>,
    /// It is a dividend that looks too small to be adjusted.
    pub looks_ordinary: bool,
}

pub struct Observed<'a> {
    pub old: &'a Listing,
    /// `None` if the later file lacks the symbol.
    pub new: Option<&'a Listing>,
    pub comparison: Comparison,
    /// A bhavcopy shows every old contract to expire early, on this day.
    pub ended_on: Option<Date>,
    pub rules: Rules,
    pub sources: &'a Sources,
    pub interval: Interval<'a>,
    pub symbol: &'a Symbol,
}

impl<'a> Observed<'a> {
    /// `None` if the earlier file lacks the symbol.
    pub fn of(
        sources: &'a Sources,
        interval: &Interval<'a>,
        symbol: &'a Symbol,
        rules: Rules,
    ) -> Result<Option<Self>, Unread> {
        let (Some(old), new) = interval.listings(symbol) else { return Ok(None) };
        let mut comparison =
            compare::compare(&old.contracts, new.map_or(&[], |new| &new.contracts), rules);

        if comparison.movement == Movement::Stayed && may_be_fresh(&comparison, interval, old, new)
        {
            comparison.movement = Movement::Unknown;
        }

        let mut ends_on = old.ends_on;
        for file in sources.of_kind(FileKind::Contracts) {
            if ends_on.is_none()
                && file.is_bhavcopy()
                && !file.is_broken()
                && file.first_day() == Some(interval.first_day)
            {
                ends_on =
                    interval.listing_in(file.read()?, symbol).and_then(|listing| listing.ends_on);
            }
        }
        let last_expiry = old.contracts.last().map(|last| last.expiry);
        let ended_on = ends_on
            .filter(|&day| day < interval.last_day && last_expiry >= Some(interval.last_day));
        Ok(Some(Self {
            old,
            new,
            comparison,
            ended_on,
            rules,
            sources,
            interval: *interval,
            symbol,
        }))
    }

    /// What the exchange did, if the contracts show that it did something, and what.
    pub fn rule(&self) -> Option<Rule> {
        match self.comparison.movement {
            _ if self.ended_on.is_some() => Some(Rule::Close),
            Movement::By(rule) => Some(rule),
            Movement::Stayed | Movement::Unexplained | Movement::Unknown => None,
        }
    }

    /// Whether nothing was done. A demerger's fresh contracts can have old tokens and strikes, but are fewer.
    pub fn is_left_alone(&self) -> bool {
        self.comparison.movement == Movement::Stayed
            && self.ended_on.is_none()
            && !self.comparison.are_many_gone()
    }

    /// The rule as an action. Contracts cannot tell a bonus from a split, which adjust alike.
    pub fn action(&self) -> Option<Action> {
        let rule = self.rule()?;
        if rule == Rule::Close {
            return Action::new(vec![if self.new.is_some() {
                Part::Demerger
            } else {
                Part::Merger
            }])
            .ok();
        }
        let factor = rule.factor().map(|factor| {
            let kind = match factor.value() {
                _ if factor.multiplies => Kind::Rights,
                value if value < Decimal::ONE => Kind::Consolidation,
                value if value >= Decimal::from(5) => Kind::Split,
                _ => Kind::Bonus,
            };
            Part::Factor(kind, factor.value())
        });
        let dividend =
            rule.dividend().and_then(|amount| Price::new(amount).ok()).map(Part::Dividend);
        Action::new(factor.into_iter().chain(dividend).collect()).ok()
    }

    /// The symbol's events of an interval.
    pub fn announced(&self) -> Result<Vec<Announced>, Unread> {
        let Self { sources, interval, symbol, .. } = *self;
        let mut days =
            other_events::days_with_events(sources, symbol, interval.first_day..=interval.last_day);
        days.remove(&interval.first_day);

        // The price is the one that the event itself is judged by.
        let mut price = Scenario::spot_of(self.old.share_price, &self.old.contracts);
        if price.is_none() && !days.is_empty() {
            let request = Request::new(symbol.clone(), Start::Symbol, self.rules);
            let close = agenda::recent_close(sources, &request, Some(interval.last_day))?;
            price = close.map(|(_, close)| close).or(agenda::price(sources, symbol)?);
        }
        let announced = |on: Date| {
            let terms = terms::of_event(sources, symbol, Some(on), self.rules).scenario.terms;
            let dividend = terms.action.as_ref().filter(|action| action.is_only(Kind::Dividend));
            let class = dividend
                .and_then(Action::dividend)
                .and_then(|amount| Test::new(amount, Some(on), None, price).class());
            Announced {
                on,
                looks_ordinary: terms.from_list && class == Some(Class::Ordinary),
                action: terms.action,
            }
        };
        Ok(days.into_iter().map(announced).collect())
    }

    /// The fewest of the events that together give what the contracts show.
    pub fn causes<'e>(&self, events: &'e [Announced]) -> Vec<&'e Announced> {
        const MOST_WEIGHED: usize = 6;
        let clear: Vec<&Announced> =
            events.iter().filter(|event| event.action.is_some()).take(MOST_WEIGHED).collect();
        let mut choices: Vec<u32> = (1..1 << clear.len()).collect();
        choices.sort_by_key(|choice| choice.count_ones());

        let chosen = |choice: u32| -> Vec<&Announced> {
            clear
                .iter()
                .enumerate()
                .filter(|(at, _)| choice >> at & 1 == 1)
                .map(|(_, &event)| event)
                .collect()
        };
        choices.into_iter().map(chosen).find(|events| self.is_given_by(events)).unwrap_or_default()
    }

    /// Whether a rights issue gives this factor at a close that the share may well have had.
    fn may_come_of_rights(&self, action: &Action, factor: Factor) -> bool {
        let spot = Scenario::spot_of(self.old.share_price, &self.old.contracts);
        let mut strikes: Vec<Price> =
            self.old.contracts.iter().filter_map(|old| old.strike).collect();
        strikes.sort_unstable();
        let Some(price) = spot.or(strikes.get(strikes.len() / 2).copied()) else { return false };
        let leeway =
            Decimal::new(if spot.is_some() && self.interval.is_short() { 115 } else { 150 }, 2);

        let on_a_rupee = |factor: Factor| factor.on_price(Decimal::ONE);
        let at = |close: Decimal| {
            let factor = Factor::of(
                action,
                Price::new(round::to_paise(close)).ok(),
                self.rules.factor_decimals,
            );
            Some(factor.ok()?.map_or(Decimal::ONE, on_a_rupee))
        };
        // Without an issue price, free shares would give the lowest factor.
        let ratios = action.parts().iter().filter_map(|part| {
            if let Part::Rights(ratio, _) = part { Some(ratio.a() / ratio.b()) } else { None }
        });
        let lowest = at(price.value() * leeway)
            .unwrap_or(Decimal::ONE / (Decimal::ONE + ratios.sum::<Decimal>()));
        (lowest..=at(price.value() / leeway).unwrap_or(Decimal::ONE)).contains(&on_a_rupee(factor))
    }

    pub fn is_given_by(&self, events: &[&Announced]) -> bool {
        let actions = || events.iter().filter_map(|event| event.action.as_ref());
        let Some(rule) = self.rule() else { return false };
        if rule == Rule::Close || actions().any(Action::ends_contracts) {
            return rule == Rule::Close && actions().all(Action::ends_contracts);
        }
        if let [Announced { action: Some(action), .. }] = events
            && action.has(Kind::Rights)
            && action.printed_factor().is_none()
        {
            return rule.factor().is_some_and(|factor| self.may_come_of_rights(action, factor));
        }

        // Each action rounds to the tick. A dividend beside a factor may be an ordinary one.
        let (tick, strikes) =
            (self.rules.strike_tick, self.old.contracts.iter().filter_map(|old| old.strike));
        let is_exact = events.len() == 1 && rule.dividend().and(rule.factor()).is_none();
        let slack = if is_exact { Decimal::ZERO } else { tick.value() };
        [true, false].into_iter().any(|deducts_beside_a_factor| {
            let step = |strike: Price, action: &Action| {
                let factor = Factor::of(action, None, self.rules.factor_decimals).ok()?;
                let dividend =
                    action.dividend().filter(|_| deducts_beside_a_factor || factor.is_none());
                Rule::Adjust { dividend, factor }.new_price(strike, tick)
            };
            strikes.clone().all(|strike| {
                match (actions().try_fold(strike, step), rule.new_price(strike, tick)) {
                    (Some(announced), Some(shown)) => announced.distance(shown) <= slack,
                    (announced, shown) => announced == shown,
                }
            })
        })
    }
}

/// Whether contracts that seem to have stayed may be a demerger's fresh ones: within one layout,
/// a quarter are gone overnight, or every token is another.
fn may_be_fresh(
    comparison: &Comparison,
    interval: &Interval,
    old: &Listing,
    new: Option<&Listing>,
) -> bool {
    let has_tokens = |listing: &Listing| listing.contracts.iter().any(|one| one.token.is_some());
    let has_other_tokens =
        !comparison.is_by_token && has_tokens(old) && new.is_some_and(has_tokens);
    let are_many_gone = interval.is_short() && comparison.are_many_gone();
    interval.before.layout() == interval.after.layout() && (has_other_tokens || are_many_gone)
}
