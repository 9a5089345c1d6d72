//! What is held before the action, added up by contract or by client.

use std::cmp::Reverse;
use std::collections::HashMap;

use foldhash::fast::RandomState;

use crate::job::{Cancelled, Progress};
use crate::model::{Account, Date, OptionType, Position, Price, Scenario};

/// Whether a position or an order has a quantity, in a contract that lives to the ex-date.
pub fn is_open_on_ex_date(scenario: &Scenario, trade: &Position) -> bool {
    trade.quantity.get() != 0 && scenario.lives_to_ex_date(trade.expiry)
}

/// Net quantities, by expiry, strike and type.
pub type NetByContract = HashMap<(Date, Option<Price>, OptionType), i64, RandomState>;

/// The net quantity of each contract that somebody holds.
pub fn net_by_contract(
    positions: &[Position],
    progress: &Progress,
) -> Result<NetByContract, Cancelled> {
    let mut nets = NetByContract::default();
    progress.begin(positions.len());
    for held in positions.iter().filter(|held| held.quantity.get() != 0) {
        let net = nets.entry((held.expiry, held.strike, held.option_type)).or_default();
        *net = net.saturating_add(held.quantity.get());
        progress.advance(1)?;
    }
    Ok(nets)
}

/// One client's open positions in a symbol, with the long and the short shares kept apart.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct GrossHolding {
    pub positions: usize,
    pub long: i64,
    /// Zero or below.
    pub short: i64,
}

impl GrossHolding {
    fn add(&mut self, quantity: i64) {
        self.positions += 1;
        if quantity > 0 {
            self.long = self.long.saturating_add(quantity);
        } else {
            self.short = self.short.saturating_add(quantity);
        }
    }
}

/// Each client's open positions. Those with the most shares, long and short together, come first.
pub fn gross_holdings(scenario: &Scenario) -> Vec<(Account<'_>, GrossHolding)> {
    let mut by_account: HashMap<Account, GrossHolding, RandomState> = HashMap::default();
    for held in scenario.positions.iter().skip(example_positions(scenario)) {
        if is_open_on_ex_date(scenario, held) {
            by_account.entry(held.account()).or_default().add(held.quantity.get());
        }
    }

    let mut ranked: Vec<_> = by_account.into_iter().collect();
    ranked.sort_unstable_by_key(|&(account, gross)| {
        (Reverse(gross.long.saturating_sub(gross.short)), account)
    });
    ranked
}

/// How many of the first positions are a circular's examples, which are nobody's.
fn example_positions(scenario: &Scenario) -> usize {
    let Some(published) = &scenario.published else { return 0 };
    let pairs = published.positions.iter().zip(scenario.positions.iter());
    pairs.take_while(|(example, held)| example.before() == **held).count()
}
