//! Ladders that no file has: typed strikes, or strikes around a price.

use rust_decimal::Decimal;

use crate::adjust::round;
use crate::adjust::scheme::{strikes_around, usual_step};
use crate::market::Finding;
use crate::model::{
    Calendar, Contract, Date, Grouping, OptionType, Origin, Origins, Price, Rules, Scenario,
    Scheme, Shares, Symbol,
};

/// A contract is meant to be worth 5 to 10 lakh rupees.
const USUAL_VALUE: i64 = 750_000;
const STRIKES_EACH_SIDE: u8 = 10;

/// About one percent of the price.
pub fn suggested_step(price: Price) -> Price {
    usual_step(price.value() / Decimal::ONE_HUNDRED)
}

/// A round number of shares that is worth about as much as most contracts are.
pub fn suggested_lot(price: Price) -> Option<Shares> {
    let shares = Decimal::from(USUAL_VALUE) / price.value();
    // A lot of under 100 shares is rounded to a multiple of 5, and a larger one to 25.
    let step = Decimal::from(if shares < Decimal::ONE_HUNDRED { 5 } else { 25 });
    Shares::new((round::to_places(shares / step, 0) * step).max(Decimal::ONE)).ok()
}

/// What a new symbol is made from. What is left out is suggested from the price.
#[derive(Debug, Clone)]
pub struct NewSymbol {
    pub symbol: Symbol,
    pub price: Price,
    pub step: Option<Price>,
    pub lot: Option<Shares>,
    pub freeze: Option<Shares>,
}

/// A future and 21 strikes in each of the three expiries that trade on `day`.
pub fn scenario(recipe: NewSymbol, rules: Rules, day: Date, calendar: &Calendar) -> Scenario {
    let mut scenario = Scenario::new(recipe.symbol, rules);
    scenario.lot = recipe.lot.or_else(|| suggested_lot(recipe.price));
    scenario.freeze = recipe.freeze;
    scenario.origins = Origins::all(Origin::Typed);
    if recipe.lot.is_none() {
        scenario.origins.lot = Origin::Estimated;
    }

    let ladder = TypedLadder {
        strikes: Vec::new(),
        price: Some(recipe.price),
        step: recipe.step,
        today: day,
    };
    if let Some(assumed) = ladder.lay_over(&mut scenario, None, calendar) {
        scenario.notes.push(assumed.describe(Grouping::None));
    }
    scenario
}

/// Strikes that were asked for, in place of the listed ones. Without any, they are generated around
/// the price.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TypedLadder {
    pub strikes: Vec<Price>,
    pub price: Option<Price>,
    pub step: Option<Price>,
    /// The day that decides the expiries where no file or ex-date does.
    pub today: Date,
}

impl TypedLadder {
    /// Puts these strikes in place of a scenario's, whose expiries and lots stay. Returns what had
    /// to be assumed.
    pub fn lay_over(
        &self,
        scenario: &mut Scenario,
        ex_date: Option<Date>,
        calendar: &Calendar,
    ) -> Option<Finding> {
        let mut listed = scenario.expiries();
        listed.retain(|&expiry| Some(expiry) >= ex_date);
        let by_rule = calendar.expiries_from(ex_date.unwrap_or(self.today));
        let expiries = if listed.is_empty() { &by_rule } else { &listed };

        if self.strikes.is_empty()
            && let Some(price) = self.price
        {
            return self.generate(scenario, price, expiries);
        }

        let &nearest = expiries.first()?;
        self.pick(scenario, nearest);
        listed.is_empty().then_some(Finding::ExpiryAssumed(nearest))
    }

    /// Gives each expiry a future at the price, and strikes around it.
    fn generate(
        &self,
        scenario: &mut Scenario,
        price: Price,
        expiries: &[Date],
    ) -> Option<Finding> {
        let step = self.step.unwrap_or_else(|| suggested_step(price));
        let strikes =
            strikes_around(Scheme { step, each_side: STRIKES_EACH_SIDE, intraday: None }, price);

        let mut contracts = Vec::new();
        for &expiry in expiries {
            let mut listed = scenario.contracts.iter().filter(|listed| listed.expiry == expiry);
            let lot = listed.find_map(|listed| listed.lot);

            let future = Contract::new(expiry, OptionType::Future, None);
            contracts.push(Contract { price: Some(price), lot, ..future });
            for &strike in &strikes {
                let option = Contract::new(expiry, OptionType::Both, Some(strike));
                contracts.push(Contract { lot, ..option });
            }
        }

        scenario.contracts = contracts;
        scenario.share_price = None;
        scenario.origins.strikes = Origin::Generated;
        scenario.origins.prices = Origin::Typed;
        scenario.sources.push("generated ladder".to_owned());
        self.step.is_none().then_some(Finding::StepSuggested(step))
    }

    /// Keeps the listed contracts at the strikes. A strike that none has goes under the nearest
    /// expiry.
    fn pick(&self, scenario: &mut Scenario, nearest: Date) {
        let lot = scenario.lot_of(nearest);
        scenario.share_price =
            self.price.or(Scenario::spot_of(scenario.share_price, &scenario.contracts));

        scenario.contracts.retain(|listed| {
            listed.expiry >= nearest
                && listed.strike.is_some_and(|strike| self.strikes.contains(&strike))
        });
        for &strike in &self.strikes {
            if scenario.contracts.iter().all(|listed| listed.strike != Some(strike)) {
                scenario.contracts.push(Contract {
                    lot,
                    ..Contract::new(nearest, OptionType::Both, Some(strike))
                });
            }
        }

        scenario.contracts.sort_by_key(Contract::key);
        scenario.origins.strikes = Origin::Typed;
    }
}

/// Moves a generated ladder to the expiries that trade on its ex-date, unless positions or a file's
/// contracts tie it to those it has.
pub fn move_to_ex_date(scenario: &mut Scenario, calendar: &Calendar) {
    let is_tied =
        !scenario.positions.is_empty() || scenario.as_of.is_some() || scenario.exchange.is_some();
    if is_tied || scenario.origins.strikes != Origin::Generated {
        return;
    }
    let Some(ex_date) = scenario.terms.ex_date else { return };

    // Each expiry moves to the one in the same place among the ex-date's.
    let moves: Vec<(Date, Date)> =
        scenario.expiries().into_iter().zip(calendar.expiries_from(ex_date)).collect();
    for contract in &mut scenario.contracts {
        if let Some(&(_, to)) = moves.iter().find(|(from, _)| *from == contract.expiry) {
            contract.expiry = to;
        }
    }
}
