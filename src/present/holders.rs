//! Who holds a symbol, in a few figures.

use super::Preview;
use crate::adjust::held::{self, GrossHolding};
use crate::market::FileKind;
use crate::model::{Account, AccountCode};

const MOST_HOLDERS_NAMED: usize = 20;

/// The open positions that live to the ex-date, and the accounts that they are in.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Holders {
    pub positions: usize,
    pub clients: usize,
    /// The holders with the most shares, long and short together.
    pub largest: Vec<Holder>,
}

impl Holders {
    /// `None` without a book that can be used.
    pub(super) fn of(preview: &Preview) -> Option<Self> {
        if !preview.has_book || preview.obstacle(FileKind::Book).is_some() {
            return None;
        }

        let ranked = held::gross_holdings(&preview.scenario);
        let largest = ranked.iter().take(MOST_HOLDERS_NAMED);
        Some(Self {
            positions: ranked.iter().map(|(_, gross)| gross.positions).sum(),
            clients: ranked.len(),
            largest: largest.map(|&(account, gross)| Holder::new(account, gross)).collect(),
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Holder {
    /// The trading member, or else the clearing member.
    pub member: AccountCode,
    pub client: AccountCode,
    pub gross: GrossHolding,
}

impl Holder {
    fn new([clearing, trading, client]: Account, gross: GrossHolding) -> Self {
        Self { member: trading.clone().or(clearing.clone()), client: client.clone(), gross }
    }
}
