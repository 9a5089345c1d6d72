//! What a reading of the terms predicts, and whether the notice's other figures bear it out.

use rust_decimal::Decimal;

use crate::adjust::{Factor, Rule, round};
use crate::model::{Action, ActionKind, FactorDecimals, Price, Shares};
use crate::read::circular::candidate::Candidate;
use crate::read::circular::tables::StrikeRow;

/// So many rows are enough to tell two readings apart.
const SAMPLE_ROWS: usize = 20;
/// More decimals than any notice prints.
const EXACT_DECIMALS: u32 = 12;
/// A factor with fewer decimals is taken to be exact, and not rounded.
const FEWEST_ROUNDED_DECIMALS: u32 = 2;
/// A factor with so many decimals is the one that the notice worked with.
const WORKING_DECIMALS: u32 = 4;

/// The factor of the terms, to more decimals than a notice prints.
pub fn exact_factor(action: &Action, close: Option<Price>) -> Option<Decimal> {
    let decimals = FactorDecimals::try_from(EXACT_DECIMALS).ok()?;
    Factor::of(action, close, decimals).ok()?.map(Factor::value)
}

/// Whether a printed factor is the exact one, rounded to the decimals that it shows.
pub fn prints_as(exact: Decimal, printed: Decimal) -> bool {
    let decimals = printed.scale();
    exact == printed
        || (decimals >= FEWEST_ROUNDED_DECIMALS && round::to_places(exact, decimals) == printed)
}

/// Whether the terms give a printed factor.
pub fn gives_factor(action: &Action, close: Option<Price>, printed: Decimal) -> bool {
    exact_factor(action, close).is_some_and(|exact| prints_as(exact, printed))
}

/// The factor of each part, where a bonus and a split come together.
pub fn partial_factors(action: &Action) -> Vec<Decimal> {
    let parts = action.parts().iter().filter_map(|part| Action::new(vec![*part]).ok());
    let factors: Vec<Decimal> = parts.filter_map(|part| exact_factor(&part, None)).collect();
    if factors.len() > 1 { factors } else { Vec::new() }
}

/// A printed factor with no terms to go by. One below 1 multiplies prices, as that of rights does.
pub fn bare_factor(printed: Decimal) -> Option<Factor> {
    Factor::as_printed(printed).ok()
}

/// The rule of some terms. It uses the `printed` factor where that is the terms' own, rounded, or where
/// they give none, as for rights without a close. `None` where they predict nothing.
pub fn rule(action: &Action, close: Option<Price>, printed: Option<Decimal>) -> Option<Rule> {
    if action.ends_contracts() {
        return None;
    }

    let factor = match Factor::of(action, close, FactorDecimals::default()) {
        Ok(Some(computed)) => {
            let as_printed = printed
                .filter(|&printed| gives_factor(action, close, printed))
                .filter(|printed| printed.scale() >= WORKING_DECIMALS)
                .and_then(|printed| Factor::given(printed, computed.multiplies_prices).ok());
            Some(as_printed.unwrap_or(computed))
        }
        Ok(None) => None,
        Err(_) => Some(printed.and_then(bare_factor)?),
    };
    Some(Rule::Adjust { dividend: action.dividend(), factor })
}

/// Whether a rule gives a row's new strike, at the stated tick or else at either usual one.
pub fn gives_strike(rule: Rule, row: &StrikeRow, tick: Option<Price>) -> bool {
    let ticks = tick.map_or([Price::from_paise(5), Price::from_paise(1)], |tick| [tick; 2]);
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
        let without_close = self.support_at(action, None);
        if !action.has(ActionKind::Rights) {
            return without_close;
        }
        let at_each_close =
            self.closes.iter().map(|close| self.support_at(action, Some(close.value)));
        at_each_close.fold(without_close, usize::max)
    }

    /// How many of the factor, the lots and the strikes agree with some terms at one close.
    pub fn support_at(&self, action: &Action, close: Option<Price>) -> usize {
        let by_factor = usize::from(self.factor_agrees(action, close));
        // Terms that predict nothing by themselves get no credit for what a printed factor predicts.
        let Some(unaided) = rule(action, close, None) else { return by_factor };

        let as_printed =
            self.factors.iter().filter_map(|printed| rule(action, close, Some(printed.value)));
        let by_rule = as_printed.chain([unaided]).map(|rule| self.support_of_rule(rule)).max();
        by_factor + by_rule.unwrap_or(0)
    }

    /// How many of the lots and the strikes agree with a rule.
    pub fn support_of_rule(&self, rule: Rule) -> usize {
        usize::from(self.lots_agree(rule)) + usize::from(self.most_strikes_agree(rule))
    }

    /// A notice may print the whole factor, that of each part, or a dividend in the factor's place.
    fn factor_agrees(&self, action: &Action, close: Option<Price>) -> bool {
        let whole = exact_factor(action, close).or(action.dividend());
        let parts = partial_factors(action);
        whole.is_some_and(|whole| self.states_factor(whole))
            || (!parts.is_empty() && parts.into_iter().all(|part| self.states_factor(part)))
    }

    fn states_factor(&self, exact: Decimal) -> bool {
        self.factors.iter().any(|printed| printed.is_stated() && prints_as(exact, printed.value))
    }

    /// Whether some old lot becomes some new one, and at least one of the two is stated.
    fn lots_agree(&self, rule: Rule) -> bool {
        rule.factor().is_some()
            && self.old_lots.iter().any(|old| {
                self.new_lots.iter().any(|new| {
                    rule.lot(old.value) == Some(new.value) && (old.is_stated() || new.is_stated())
                })
            })
    }

    fn most_strikes_agree(&self, rule: Rule) -> bool {
        let sample = self.strikes.iter().take(SAMPLE_ROWS);
        let agreeing = sample.clone().filter(|row| gives_strike(rule, row, None)).count();
        agreeing * 2 > sample.len()
    }
}
