//! Who holds a symbol, in a few figures.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::Preview;
use crate::adjust::totals::Level;
use crate::market::FileKind;
use crate::model::Code;

const MOST_HOLDERS_NAMED: usize = 20;

/// The open positions that live to the ex-date, and the accounts that they are in.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Holders {
    pub positions: usize,
    pub clients: usize,
    /// Those with the most shares, long and short together.
    pub largest: Vec<Holder>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Holder {
    pub member: Code,
    pub client: Code,
    pub positions: usize,
    pub long: i64,
    pub short: i64,
}

impl Holders {
    pub(super) fn of(preview: &Preview) -> Option<Self> {
        let scenario = &preview.scenario;
        if !preview.has_book || preview.obstacle(FileKind::Book).is_some() {
            return None;
        }
        // A circular's example positions are nobody's.
        let examples = scenario.published.iter().flat_map(|published| &published.positions);
        let printed = examples
            .zip(scenario.positions.iter())
            .take_while(|(example, held)| example.before() == **held)
            .count();
        let open = scenario
            .positions
            .iter()
            .skip(printed)
            .filter(|held| held.quantity.get() != 0 && scenario.survives(held.expiry));
        let mut accounts: HashMap<_, (usize, i64, i64), RandomState> = HashMap::default();
        for held in open {
            let (count, long, short) = accounts.entry(Level::Client.key(held)).or_default();
            let side = if held.quantity.get() > 0 { long } else { short };
            (*count, *side) = (*count + 1, side.saturating_add(held.quantity.get()));
        }
        let mut ranked: Vec<_> = accounts
            .into_iter()
            .map(|(key, (count, long, short))| {
                (short.saturating_sub(long), key, count, long, short)
            })
            .collect();
        ranked.sort_unstable();
        let largest = ranked.iter().take(MOST_HOLDERS_NAMED).map(
            |&(_, [clearing, trading, client], positions, long, short)| Holder {
                member: trading.clone().or(clearing.clone()),
                client: client.clone(),
                positions,
                long,
                short,
            },
        );
        Some(Self {
            positions: ranked.iter().map(|&(_, _, count, ..)| count).sum(),
            clients: ranked.len(),
            largest: largest.collect(),
        })
    }
}
