//! Made-up shares and actions.

use fastrand::Rng;
use rust_decimal::Decimal;

use crate::adjust::round;
use crate::market::generated::{self, NewSymbol};
use crate::model::{Action, Calendar, Date, Price, Rules, Shares, Symbol};
use crate::present::Preview;
use crate::read::notation;

/// The year that made-up events fall in. Its holidays are built in.
const YEAR: i32 = 2026;

/// The lowest price in rupees, the strike step in paise and the lot of each size of share.
const SIZES: [(u32, u32, u64); 5] =
    [(180, 250, 3850), (420, 500, 1350), (760, 1000, 875), (1480, 2000, 475), (2650, 5000, 275)];

/// The random numbers that a seed gives for one purpose, such as `drills`. The purpose is stirred
/// into the seed, so that two purposes, or two small seeds, do not start alike.
pub fn stream(seed: u64, purpose: &str) -> Rng {
    let mut rng = Rng::with_seed(seed);
    for byte in purpose.bytes() {
        rng = Rng::with_seed(rng.u64(..) ^ u64::from(byte));
    }
    rng
}

/// One of the choices. Its place is drawn as a u32, so that a seed gives the same on every
/// platform.
pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> Option<T> {
    let count = u32::try_from(choices.len()).ok()?;
    choices.get(rng.u32(..count.max(1)) as usize).cloned()
}

/// The kinds of action that are made up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MadeUpAction {
    /// A bonus whose factor needs no rounding.
    PlainBonus,
    Bonus,
    Split,
    Rights,
    Dividend,
    Demerger,
}

/// A made-up share, with its price in whole rupees and the step between its strikes.
#[derive(Debug, Clone)]
pub struct Share {
    pub symbol: Symbol,
    pub rupees: u32,
    pub step: Price,
    pub lot: Shares,
    pub freeze: Shares,
}

impl Share {
    pub fn new(symbol: &str, rng: &mut Rng) -> Option<Self> {
        let (rupees, step, lot) = pick(rng, &SIZES)?;
        Some(Self {
            symbol: Symbol::new(symbol).ok()?,
            rupees: rupees + rng.u32(..rupees / 5),
            step: Price::from_paise(step),
            lot: Shares::try_from(lot).ok()?,
            freeze: Shares::try_from(lot * pick(rng, &[30, 40, 50])?).ok()?,
        })
    }

    pub fn price(&self) -> Price {
        Price::from_paise(self.rupees * 100)
    }

    /// A fraction of the share's price, to the nearest five paise.
    pub fn price_times(&self, fraction: Decimal) -> Option<Price> {
        round::to_tick(self.price().value() * fraction, Price::from_paise(5))
    }

    /// A trading day in the middle of a month, well clear of the expiries.
    pub fn ex_date(rng: &mut Rng) -> Option<Date> {
        let month = rng.u32(2..=9);
        let day = rng.u32(12..=17);
        Some(Calendar::default().trading_day_after(Date::from_ymd_opt(YEAR, month, day)?))
    }

    pub fn action(&self, terms: MadeUpAction, rng: &mut Rng) -> Option<Action> {
        let text = match terms {
            MadeUpAction::PlainBonus => {
                format!("bonus {}", pick(rng, &["1:4", "3:2", "3:1", "4:1"])?)
            }
            MadeUpAction::Bonus => {
                format!("bonus {}", pick(rng, &["1:2", "1:3", "2:3", "1:5", "2:5", "2:1", "1:6"])?)
            }
            MadeUpAction::Split => {
                format!("split {}", pick(rng, &["10:2", "10:5", "10:1", "5:2", "10:4"])?)
            }
            MadeUpAction::Rights => {
                format!("rights 1:{} @ {}", rng.u32(4..20), self.rupees * 3 / 4)
            }
            MadeUpAction::Dividend => {
                // At 3% of the price and some paise, the dividend is extraordinary.
                format!("dividend {}", Decimal::new((self.rupees * 3 + rng.u32(..100)).into(), 2))
            }
            MadeUpAction::Demerger => "demerger".to_owned(),
        };
        notation::action(&text).ok()
    }

    /// The share's contracts of the three expiries that trade on the ex-date, adjusted.
    pub fn preview(&self, action: Option<Action>, ex_date: Date, close: Price) -> Preview {
        let calendar = Calendar::default();
        let recipe = NewSymbol {
            symbol: self.symbol.clone(),
            price: self.price(),
            step: Some(self.step),
            lot: Some(self.lot),
            freeze: Some(self.freeze),
        };
        let mut scenario = generated::scenario(recipe, Rules::default(), ex_date, &calendar);

        scenario.terms.action = action;
        scenario.terms.close = Some(close);
        scenario.terms.ex_date = Some(ex_date);
        scenario.terms.last_cum_day = Some(calendar.trading_day_before(ex_date));
        Preview::of(scenario)
    }
}
