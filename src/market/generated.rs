//! A ladder for a symbol that no file has.

use crate::adjust::scheme::strikes_around;
use crate::model::{
    Calendar, Contract, Date, OptionType, Origin, Origins, Price, Rules, Scenario, Scheme, Shares, Symbol,
};

/// What a ladder is generated from.
#[derive(Debug, Clone)]
pub struct Recipe {
    pub symbol: Symbol,
    pub price: Price,
    pub step: Price,
    pub lot: Shares,
    pub freeze: Option<Shares>,
}

/// A future and 21 strikes in each of the three expiries that trade on `day`.
pub fn scenario(recipe: Recipe, rules: Rules, day: Date, calendar: &Calendar) -> Scenario {
    let mut scenario = Scenario::new(recipe.symbol, rules);
    (scenario.lot, scenario.freeze) = (Some(recipe.lot), recipe.freeze);
    let strikes = strikes_around(Scheme { step: recipe.step, each_side: 10, intraday: None }, recipe.price);
    for expiry in calendar.expiries_from(day) {
        scenario.set_futures_price(expiry, Some(recipe.price));
        scenario.contracts.extend(strikes.iter().map(|&strike| Contract::new(expiry, OptionType::Both, Some(strike))));
    }
    scenario.origins = Origins { strikes: Origin::Generated, ..Origins::all(Origin::Typed) };
    scenario.sources.push("generated ladder".to_owned());
    scenario
}

/// Moves a generated ladder to the expiries that trade on its ex-date, unless positions tie it to those it has.
pub(super) fn move_to_ex_date(scenario: &mut Scenario, calendar: &Calendar) {
    let is_movable = scenario.origins.strikes == Origin::Generated && scenario.positions.is_empty();
    let Some(ex_date) = scenario.terms.ex_date.filter(|_| is_movable) else { return };
    let moves: Vec<(Date, Date)> = scenario.expiries().into_iter().zip(calendar.expiries_from(ex_date)).collect();
    for contract in &mut scenario.contracts {
        if let Some(&(_, to)) = moves.iter().find(|(from, _)| *from == contract.expiry) {
            contract.expiry = to;
        }
    }
}
