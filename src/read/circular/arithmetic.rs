//! What a reading of the terms predicts, and whether the notice's other figures bear it out.

use rust_decimal::Decimal;

use super::candidate::Candidate;
use super::tables::StrikeRow;
use crate::adjust::{Factor, Rule, round};
use crate::model::{Action, Decimals, Kind, Part, Price, Shares};

/// So many rows are enough to tell two readings apart.
const SAMPLE: usize = 20;

/// The factor of the terms, to more decimals than a notice prints.
pub fn exact_factor(action: &Action, close: Option<Price>) -> Option<Decimal> {
    Some(Factor::of(action, close, Decimals::try_from(12).ok()?).ok()??.value())
}

/// Whether a printed factor is the exact one, rounded to the decimals that it shows.
pub fn prints_as(exact: Decimal, printed: Decimal) -> bool {
    exact == printed
        || (printed.scale() >= 2 && round::to_places(exact, printed.scale()) == printed)
}

/// The factor of each part, where a bonus and a split come together.
pub fn partial_factors(action: &Action) -> Vec<Decimal> {
    let of_part = |part: &Part| exact_factor(&Action::new(vec![*part]).ok()?, None);
    let factors: Vec<Decimal> = action.parts().iter().filter_map(of_part).collect();
    if factors.len() > 1 { factors } else { Vec::new() }
}

/// The rule of some terms, worked as the notice worked it. `None` where they predict nothing.
pub fn rule(action: &Action, close: Option<Price>, printed: Option<Decimal>) -> Option<Rule> {
    if action.ends_contracts() {
        return None;
    }
    let factor = match Factor::of(action, close, Decimals::default()) {
        Ok(Some(computed)) => {
            let agreeing = printed.filter(|&printed| {
                exact_factor(action, close).is_some_and(|f| prints_as(f, printed))
            });
            let precise = agreeing.filter(|printed| printed.scale() >= 4);
            Some(
                precise
                    .and_then(|printed| Factor::given(printed, computed.multiplies).ok())
                    .unwrap_or(computed),
            )
        }
        Ok(None) => None,
        Err(_) => Some(Factor::given(printed?, printed? < Decimal::ONE).ok()?),
    };
    Some(Rule::Adjust { dividend: action.dividend(), factor })
}

/// Whether a rule gives a row's new strike, at the stated tick or else at either usual one.
pub fn gives_strike(rule: Rule, row: &StrikeRow, tick: Option<Price>) -> bool {
    let ticks = tick.map_or([Price::paise(5), Price::paise(1)], |tick| [tick; 2]);
    ticks
        .into_iter()
        .any(|tick| rule.price(row.old, tick).and_then(|moved| moved.new) == Some(row.new))
}

/// The figures by which a notice states its terms again.
pub struct Witnesses<'t> {
    pub factors: Vec<Candidate<Decimal>>,
    pub closes: Vec<Candidate<Price>>,
    pub old_lots: Vec<Candidate<Shares>>,
    pub new_lots: Vec<Candidate<Shares>>,
    pub strikes: &'t [StrikeRow],
}

impl Witnesses<'_> {
    /// How many of the factor, the lots and the strikes agree with some terms, at the close that suits them best.
    pub fn support(&self, action: &Action) -> usize {
        let closes =
            self.closes.iter().map(|close| Some(close.value)).filter(|_| action.has(Kind::Rights));
        closes.chain([None]).map(|close| self.support_at(action, close)).max().unwrap_or(0)
    }

    pub fn support_at(&self, action: &Action, close: Option<Price>) -> usize {
        let is_printed = |exact| {
            self.factors.iter().any(|found| found.is_stated() && prints_as(exact, found.value))
        };
        let parts = partial_factors(action);
        let factor_agrees =
            exact_factor(action, close).or(action.dividend()).is_some_and(is_printed)
                || (!parts.is_empty() && parts.into_iter().all(is_printed));
        let printed = self.factors.iter().map(|found| Some(found.value)).chain([None]);
        let rules = printed.filter_map(|printed| {
            rule(action, close, printed).filter(|_| rule(action, close, None).is_some())
        });
        usize::from(factor_agrees) + rules.map(|rule| self.support_of_rule(rule)).max().unwrap_or(0)
    }

    /// How many of the lots and the strikes agree with a rule.
    pub fn support_of_rule(&self, rule: Rule) -> usize {
        let becomes_new = |old: &Candidate<Shares>| {
            let is_it = |new: &Candidate<Shares>| {
                rule.lot(old.value) == Some(new.value) && (old.is_stated() || new.is_stated())
            };
            self.new_lots.iter().any(is_it)
        };
        let lots_agree = rule.factor().is_some() && self.old_lots.iter().any(becomes_new);
        let agreeing =
            self.strikes.iter().take(SAMPLE).filter(|row| gives_strike(rule, row, None)).count();
        usize::from(lots_agree) + usize::from(agreeing * 2 > self.strikes.len().min(SAMPLE))
    }
}
