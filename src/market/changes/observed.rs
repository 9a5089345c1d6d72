//! What two days' contracts show of one symbol, beside what was announced for those days.

use rust_decimal::Decimal;

use super::Interval;
use crate::adjust::compare::{self, ContractComparison, StrikeMovement};
use crate::adjust::dividend::{DividendClass, DividendTest};
use crate::adjust::{Factor, Rule, round};
use crate::market::action::{other_events, terms};
use crate::market::files::name_changes::have_tokens;
use crate::market::ladder::quotes;
use crate::market::{FileKind, Request, Sources, StartingPoint, UnreadFile, choose};
use crate::model::{Action, ActionKind, ActionPart, Date, Price, Rules, Scenario, Symbol};
use crate::read::Listing;

/// An event of a list or a circular. It has no action if its words are unclear.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Announced {
    pub on: Date,
    pub action: Option<Action>,
    /// The event is a dividend that looks too small to be adjusted.
    pub looks_ordinary: bool,
}

impl Announced {
    pub fn ends_contracts(&self) -> bool {
        self.action.as_ref().is_some_and(Action::ends_contracts)
    }
}

/// One symbol's contracts in the two files of an interval, compared.
pub struct Observed<'a> {
    pub old: &'a Listing,
    /// `None` if the later file lacks the symbol.
    pub new: Option<&'a Listing>,
    pub comparison: ContractComparison,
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
    ) -> Result<Option<Self>, UnreadFile> {
        let Some(old) = interval.old_listing(symbol) else { return Ok(None) };
        let new = interval.new_listing(symbol);

        let mut comparison =
            compare::compare(&old.contracts, new.map_or(&[], |new| &new.contracts), rules);
        if comparison.movement == StrikeMovement::Stayed
            && may_be_fresh(&comparison, interval, old, new)
        {
            comparison.movement = StrikeMovement::Unknown;
        }

        let last_expiry = old.contracts.last().map(|last| last.expiry);
        let ended_on = early_expiry(sources, interval, symbol, old)?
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

    /// The rule that the exchange applied. `None` if the strikes stayed, or fit no rule.
    pub fn rule(&self) -> Option<Rule> {
        if self.ended_on.is_some() {
            return Some(Rule::Close);
        }
        match self.comparison.movement {
            StrikeMovement::By(rule) => Some(rule),
            StrikeMovement::Stayed | StrikeMovement::Unexplained | StrikeMovement::Unknown => None,
        }
    }

    /// Whether the exchange left the contracts alone. Unmoved strikes do not prove it: a demerger's
    /// fresh contracts can have the old tokens and strikes, but are fewer.
    pub fn is_left_alone(&self) -> bool {
        self.comparison.movement == StrikeMovement::Stayed
            && self.ended_on.is_none()
            && !self.comparison.are_many_gone()
    }

    /// The action that the rule suggests. Contracts that end and are listed afresh mean a demerger.
    pub fn action(&self) -> Option<Action> {
        let rule = self.rule()?;
        if rule == Rule::Close {
            let part = if self.new.is_some() { ActionPart::Demerger } else { ActionPart::Merger };
            return Action::new(vec![part]).ok();
        }

        let mut parts = Vec::new();
        if let Some(factor) = rule.factor() {
            parts.push(ActionPart::Factor(likely_kind(factor), factor.value()));
        }
        if let Some(amount) = rule.dividend().and_then(|amount| Price::new(amount).ok()) {
            parts.push(ActionPart::Dividend(amount));
        }
        Action::new(parts).ok()
    }

    /// The symbol's announced events of the interval.
    pub fn announced(&self) -> Result<Vec<Announced>, UnreadFile> {
        let Self { sources, interval, symbol, .. } = *self;
        let mut days =
            other_events::days_with_events(sources, symbol, interval.first_day..=interval.last_day);
        days.remove(&interval.first_day);
        if days.is_empty() {
            return Ok(Vec::new());
        }

        let price = self.share_price()?;
        Ok(days.into_iter().map(|on| self.announced_on(on, price)).collect())
    }

    /// The price that a dividend is judged by, which is the one that its own event would use.
    fn share_price(&self) -> Result<Option<Price>, UnreadFile> {
        if let Some(spot) = self.spot() {
            return Ok(Some(spot));
        }
        let request = Request::new(self.symbol.clone(), StartingPoint::Symbol, self.rules);
        let close = choose::recent_close(self.sources, &request, Some(self.interval.last_day))?;
        let newest = quotes::price(self.sources, self.symbol)?;
        Ok(close.map(|close| close.price).or(newest))
    }

    /// The share's price in the earlier file.
    fn spot(&self) -> Option<Price> {
        Scenario::spot_of(self.old.share_price, &self.old.contracts)
    }

    fn announced_on(&self, on: Date, price: Option<Price>) -> Announced {
        let terms = terms::of_event(self.sources, self.symbol, Some(on), self.rules).scenario.terms;
        let dividend = terms.action.as_ref().filter(|action| action.is_only(ActionKind::Dividend));
        let class = dividend
            .and_then(Action::dividend)
            .and_then(|amount| DividendTest::new(amount, Some(on), None, price).class());
        Announced {
            on,
            looks_ordinary: terms.from_list && class == Some(DividendClass::Ordinary),
            action: terms.action,
        }
    }

    /// The fewest of the events that together give what the contracts show.
    pub fn causes<'e>(&self, events: &'e [Announced]) -> Vec<&'e Announced> {
        const MOST_WEIGHED: usize = 6;
        let clear: Vec<&Announced> =
            events.iter().filter(|event| event.action.is_some()).take(MOST_WEIGHED).collect();

        // Each subset of the events is a mask with one bit for each. The smallest are tried first.
        let mut masks: Vec<u32> = (1..1 << clear.len()).collect();
        masks.sort_by_key(|mask| mask.count_ones());
        for mask in masks {
            let in_mask = clear.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
            let subset: Vec<&Announced> = in_mask.map(|(_, &event)| event).collect();
            if self.is_given_by(&subset) {
                return subset;
            }
        }
        Vec::new()
    }

    /// Whether a rights issue gives this factor at a close that the share may well have had.
    fn may_come_of_rights(&self, action: &Action, factor: Factor) -> bool {
        // The close may be above or below the known price by this ratio, in percent.
        const LEEWAY_OF_A_RECENT_PRICE: i64 = 115;
        const LEEWAY_OF_A_GUESS: i64 = 150;

        let spot = self.spot();
        let Some(price) = spot.or_else(|| self.middle_strike()) else { return false };
        let is_price_sure = spot.is_some() && self.interval.is_short();
        let percent = if is_price_sure { LEEWAY_OF_A_RECENT_PRICE } else { LEEWAY_OF_A_GUESS };
        let leeway = Decimal::new(percent, 2);

        // The higher the close, the lower the factor. Without an issue price, free shares would
        // give the lowest.
        let lowest = self.rupee_after(action, price.value() * leeway);
        let lowest = lowest.unwrap_or(Decimal::ONE / (Decimal::ONE + rights_per_share(action)));
        let highest = self.rupee_after(action, price.value() / leeway).unwrap_or(Decimal::ONE);
        (lowest..=highest).contains(&factor.on_price(Decimal::ONE))
    }

    fn middle_strike(&self) -> Option<Price> {
        let mut strikes: Vec<Price> =
            self.old.contracts.iter().filter_map(|old| old.strike).collect();
        strikes.sort_unstable();
        strikes.get(strikes.len() / 2).copied()
    }

    /// What an action makes of a price of one rupee, at this last cum close.
    fn rupee_after(&self, action: &Action, close: Decimal) -> Option<Decimal> {
        let close = Price::new(round::to_paise(close)).ok();
        let factor = Factor::of(action, close, self.rules.factor_decimals).ok()?;
        Some(factor.map_or(Decimal::ONE, |factor| factor.on_price(Decimal::ONE)))
    }

    /// Whether these events, one after another, give what the contracts show.
    pub fn is_given_by(&self, events: &[&Announced]) -> bool {
        let Some(rule) = self.rule() else { return false };
        let actions: Vec<&Action> =
            events.iter().filter_map(|event| event.action.as_ref()).collect();
        if rule == Rule::Close || actions.iter().any(|action| action.ends_contracts()) {
            return rule == Rule::Close && actions.iter().all(|action| action.ends_contracts());
        }

        if let [Announced { action: Some(action), .. }] = events
            && action.has(ActionKind::Rights)
            && action.printed_factor().is_none()
        {
            return rule.factor().is_some_and(|factor| self.may_come_of_rights(action, factor));
        }

        // Each action rounds to the tick, so several together may end a tick from the one rule.
        let tick = self.rules.strike_tick;
        let is_exact = events.len() == 1 && (rule.dividend().is_none() || rule.factor().is_none());
        let slack = if is_exact { Decimal::ZERO } else { tick.value() };

        let strikes = self.old.contracts.iter().filter_map(|old| old.strike);
        let treatments = [DividendBesideFactor::Deducted, DividendBesideFactor::LeftOut];
        treatments.into_iter().any(|treatment| {
            strikes.clone().all(|strike| {
                let announced = self.strike_after(strike, &actions, treatment);
                match (announced, rule.new_price(strike, tick)) {
                    (Some(announced), Some(shown)) => announced.distance(shown) <= slack,
                    (announced, shown) => announced == shown,
                }
            })
        })
    }

    fn strike_after(
        &self,
        mut strike: Price,
        actions: &[&Action],
        treatment: DividendBesideFactor,
    ) -> Option<Price> {
        for action in actions {
            let factor = Factor::of(action, None, self.rules.factor_decimals).ok()?;
            let dividend = match treatment {
                DividendBesideFactor::LeftOut if factor.is_some() => None,
                DividendBesideFactor::LeftOut | DividendBesideFactor::Deducted => action.dividend(),
            };
            strike = Rule::Adjust { dividend, factor }.new_price(strike, self.rules.strike_tick)?;
        }
        Some(strike)
    }
}

/// What became of a dividend that came with a bonus or a split. It may have been an ordinary one.
#[derive(Clone, Copy)]
enum DividendBesideFactor {
    Deducted,
    LeftOut,
}

/// The kind of action that a factor suggests. Contracts cannot tell a bonus from a split, which
/// adjust alike.
fn likely_kind(factor: Factor) -> ActionKind {
    const LEAST_CALLED_A_SPLIT: i64 = 5;

    if factor.multiplies_prices {
        ActionKind::Rights
    } else if factor.value() < Decimal::ONE {
        ActionKind::Consolidation
    } else if factor.value() >= Decimal::from(LEAST_CALLED_A_SPLIT) {
        ActionKind::Split
    } else {
        ActionKind::Bonus
    }
}

/// The new shares that an action's rights offer for each one held.
fn rights_per_share(action: &Action) -> Decimal {
    let ratios = action.parts().iter().filter_map(|part| match part {
        ActionPart::Rights(ratio, _) => Some(ratio.a() / ratio.b()),
        _ => None,
    });
    ratios.sum()
}

/// The day on which all of a symbol's old contracts expire early, by the earlier file or by a
/// bhavcopy of its day.
fn early_expiry(
    sources: &Sources,
    interval: &Interval,
    symbol: &Symbol,
    old: &Listing,
) -> Result<Option<Date>, UnreadFile> {
    if old.ends_on.is_some() {
        return Ok(old.ends_on);
    }
    for file in sources.of_kind(FileKind::Contracts) {
        if file.is_bhavcopy()
            && !file.is_broken()
            && file.first_day() == Some(interval.first_day)
            && let Some(listing) = interval.listing_in(file.read()?, symbol)
            && listing.ends_on.is_some()
        {
            return Ok(listing.ends_on);
        }
    }
    Ok(None)
}

/// Whether contracts that seem to have stayed may be a demerger's fresh ones: within one layout,
/// a quarter are gone overnight, or every token is another.
fn may_be_fresh(
    comparison: &ContractComparison,
    interval: &Interval,
    old: &Listing,
    new: Option<&Listing>,
) -> bool {
    let has_other_tokens = !comparison.is_by_token
        && have_tokens(&old.contracts)
        && new.is_some_and(|new| have_tokens(&new.contracts));
    let are_many_gone = interval.is_short() && comparison.are_many_gone();
    interval.before.layout() == interval.after.layout() && (has_other_tokens || are_many_gone)
}
