//! The tick that a future's adjusted price is rounded to. A strike's tick is simply a setting.

use crate::model::calendar::as_yyyymmdd;
use crate::model::{Date, Price, Scenario};

/// A future's tick: the one that is set, else the file's, else that of the exchange's price bands.
/// The band goes by the share's price before the action, or failing that by the future's `price`.
pub fn tick_of_future(scenario: &Scenario, in_file: Option<Price>, price: Price) -> Price {
    if let Some(given) = scenario.rules.futures_tick.or(in_file) {
        return given;
    }
    by_price_band(scenario.spot().unwrap_or(price), scenario.terms.ex_date.or(scenario.as_of))
}

/// The exchange's futures tick for a share's price on a date. Without a date, today's table
/// applies.
///
/// Every future had a tick of 0.05 until 8 July 2024, when shares under Rs 250 went to 0.01. The
/// coarser ticks of dearer shares came on 15 April 2025.
pub fn by_price_band(price: Price, on: Option<Date>) -> Price {
    let paise = match on.map_or(i64::MAX, as_yyyymmdd) {
        ..20240708 => 5,
        _ if price < rupees(250) => 1,
        20240708..20250415 => 5,
        _ if price <= rupees(1_000) => 5,
        _ if price <= rupees(5_000) => 10,
        _ if price <= rupees(10_000) => 50,
        _ if price <= rupees(20_000) => 100,
        _ => 500,
    };
    Price::from_paise(paise)
}

fn rupees(whole: u32) -> Price {
    Price::from_paise(whole * 100)
}
