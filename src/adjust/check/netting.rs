//! Two books netted by account and contract, so that the way each splits its rows makes no break.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use super::breaks::HeldContract;
use crate::job::{Cancelled, Progress};
use crate::model::{Account, OptionType, Position};

/// One account's net holding in one contract.
pub struct NetHolding {
    /// The account's number in [`NumberedAccounts`].
    pub account: u32,
    pub contract: HeldContract,
    pub quantity: i64,
    /// A future's carry value, where that of each of its rows is known.
    pub value: Option<Decimal>,
    /// The index of the holding's first row in its book.
    pub first: u32,
}

/// Which of an account's three codes a book gives. An empty book counts as giving them all.
#[derive(Clone, Copy)]
pub struct CodesGiven {
    clearing_member: bool,
    trading_member: bool,
    pub client: bool,
}

impl CodesGiven {
    pub fn in_book(positions: &[Position]) -> Self {
        let is_empty = positions.is_empty();
        Self {
            clearing_member: is_empty
                || positions.iter().any(|held| held.clearing_member.is_some()),
            trading_member: is_empty || positions.iter().any(|held| held.trading_member.is_some()),
            client: is_empty || positions.iter().any(|held| held.client.is_some()),
        }
    }

    pub fn shared_with(self, other: Self) -> Self {
        Self {
            clearing_member: self.clearing_member && other.clearing_member,
            trading_member: self.trading_member && other.trading_member,
            client: self.client && other.client,
        }
    }

    /// A position's account, by these codes only.
    fn account_of(self, held: &Position) -> Account<'_> {
        [
            if self.clearing_member { &held.clearing_member } else { &None },
            if self.trading_member { &held.trading_member } else { &None },
            if self.client { &held.client } else { &None },
        ]
    }
}

/// The accounts of two books, told apart by the codes that both give, and numbered as they appear.
pub struct NumberedAccounts<'a> {
    in_both: CodesGiven,
    numbers: HashMap<Account<'a>, u32, RandomState>,
    pub in_order: Vec<Account<'a>>,
}

impl<'a> NumberedAccounts<'a> {
    pub fn new(in_both: CodesGiven) -> Self {
        Self { in_both, numbers: HashMap::default(), in_order: Vec::new() }
    }

    /// The number of a position's account. An account that is new gets the next one.
    pub fn number(&mut self, held: &'a Position) -> u32 {
        let account = self.in_both.account_of(held);
        *self.numbers.entry(account).or_insert_with(|| {
            self.in_order.push(account);
            self.in_order.len() as u32 - 1
        })
    }

    /// A book's holdings in the order of account and contract, without those that net to nothing.
    /// `carry_value` gives the value of the future in a row of this index.
    pub fn netted(
        &mut self,
        positions: &'a [Position],
        carry_value: impl Fn(usize, &Position) -> Option<Decimal>,
        progress: &Progress,
    ) -> Result<Vec<NetHolding>, Cancelled> {
        let mut nets = Vec::with_capacity(positions.len());
        for (at, held) in positions.iter().enumerate() {
            progress.advance(1)?;
            let is_future = held.option_type == OptionType::Future;
            nets.push(NetHolding {
                account: self.number(held),
                contract: HeldContract::of(held),
                quantity: held.quantity.get(),
                value: if is_future { carry_value(at, held) } else { None },
                first: at as u32,
            });
        }

        // Rows of one account and contract become neighbours, and are added into the first of them.
        nets.sort_unstable_by_key(|net| (net.account, net.contract, net.first));
        nets.dedup_by(|more, net| {
            let is_same = more.account == net.account && more.contract == net.contract;
            if is_same {
                net.quantity = net.quantity.saturating_add(more.quantity);
                net.value = net.value.and_then(|value| value.checked_add(more.value?));
            }
            is_same
        });
        nets.retain(|net| net.quantity != 0);
        Ok(nets)
    }
}

/// Takes one account's holdings from the front of a netted book.
pub fn take_account<'n>(nets: &mut &'n [NetHolding], account: u32) -> &'n [NetHolding] {
    let count = nets.iter().take_while(|net| net.account == account).count();
    nets.split_off(..count).unwrap_or_default()
}
