//! The rows of a listing, added up by client or by member.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rust_decimal::Decimal;

use super::{AccountLine, names_a_member};
use crate::adjust::totals::HolderLevel;
use crate::model::{Account, AccountCode, DoubtCode, Symbol};
use crate::write::{Cell, Table, TableBuilder};

/// How a listing's totals are headed.
pub(super) struct Headings {
    /// The table's title at each of [`HolderLevel::ALL`].
    pub titles: [&'static str; 3],
    /// One for each of a line's figures.
    pub figures: &'static [&'static str],
    /// Rupees and counts can be added up across symbols, and shares cannot.
    pub by_symbol: bool,
}

#[derive(Clone)]
struct ListingTotal {
    holder: [AccountCode; 3],
    symbol: Option<Symbol>,
    figures: Vec<Option<Decimal>>,
    doubts: BTreeSet<DoubtCode>,
}

pub struct Totals {
    level: HolderLevel,
    headings: &'static Headings,
    rows: Arc<Vec<ListingTotal>>,
    has_members: bool,
    has_doubts: bool,
}

impl Totals {
    pub(super) fn of<'a>(
        lines: impl Iterator<Item = AccountLine<'a>>,
        level: HolderLevel,
        headings: &'static Headings,
    ) -> Self {
        let mut totals: BTreeMap<(Account, Option<&Symbol>), ListingTotal> = BTreeMap::new();
        for line in lines {
            let holder = level.of(line.account);
            let symbol =
                if headings.by_symbol { Some(&line.preview.scenario.symbol) } else { None };
            let total = totals.entry((holder, symbol)).or_insert_with(|| ListingTotal {
                holder: holder.map(AccountCode::clone),
                symbol: symbol.cloned(),
                figures: vec![Some(Decimal::ZERO); headings.figures.len()],
                doubts: BTreeSet::new(),
            });

            for (sum, figure) in total.figures.iter_mut().zip(line.figures) {
                *sum = add(*sum, figure);
            }
            total.doubts.extend(line.preview.doubts_on(line.row).map(|doubt| doubt.code));
        }

        Self {
            level,
            headings,
            has_members: totals.keys().any(|&(holder, _)| names_a_member(holder)),
            has_doubts: totals.values().any(|total| !total.doubts.is_empty()),
            rows: Arc::new(totals.into_values().collect()),
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn has_members(&self) -> bool {
        self.has_members
    }

    pub fn account(&self, at: usize) -> Option<Account<'_>> {
        self.rows.get(at).map(|total| total.holder.each_ref())
    }

    pub fn table<'a>(&self) -> Table<'a> {
        let rows = self.rows.clone();
        let level = self.level;
        let mut table = TableBuilder::lazy(rows.len(), move |at| rows.get(at).cloned())
            .column("CM", |total| code(&total.holder[0]))
            .only_if(self.has_members || level == HolderLevel::ClearingMember)
            .column("TM", |total| code(&total.holder[1]))
            .only_if(
                level == HolderLevel::TradingMember
                    || (self.has_members && level == HolderLevel::Client),
            )
            .column("Client", |total| code(&total.holder[2]))
            .only_if(level == HolderLevel::Client)
            .column("Symbol", |total| Cell::from(total.symbol.as_ref()))
            .only_if(self.headings.by_symbol);

        for (at, title) in self.headings.figures.iter().enumerate() {
            table = table.column(title, move |total| {
                Cell::or_unknown(total.figures.get(at).copied().flatten())
            });
        }

        table
            .droppable_column(1, "Doubt", |total| {
                total.doubts.iter().map(|code| code.name()).collect::<Vec<_>>().join("+")
            })
            .only_if(self.has_doubts)
            .titled(self.headings.titles[level as usize])
    }
}

/// A sum with an unknown term is unknown.
pub(super) fn add(sum: Option<Decimal>, term: Option<Decimal>) -> Option<Decimal> {
    sum?.checked_add(term?)
}

fn code(code: &AccountCode) -> Cell {
    code.as_deref().unwrap_or("(none)").into()
}
