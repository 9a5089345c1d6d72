//! The positions of one symbol or of several that pass a filter, and what they add up to.

use std::ops::Range;

use super::Preview;
use super::facts::arrow;
use super::filter::Filter;
use crate::adjust::book::{CarriedPosition, Trouble};
use crate::adjust::totals::{ByHolder, HolderLevel, PositionTotal};
use crate::adjust::working::signed;
use crate::adjust::{Outcome, Rule};
use crate::job::parallel::{self, ROWS_A_PIECE};
use crate::job::{Cancelled, Progress};
use crate::model::{Account, CarryMethod, Doubt, Grouping, Position, ReportRow, Scenario};
use crate::write::Remark;

/// A position, by the index of its preview and its own index in that.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PositionIndex {
    pub preview: u32,
    pub position: u32,
}

impl PositionIndex {
    pub fn look_up(self, previews: &[Preview]) -> Option<(&Preview, &Position)> {
        let preview = previews.get(self.preview as usize)?;
        Some((preview, preview.scenario.positions.get(self.position as usize)?))
    }

    /// Whose position it is, at a level.
    pub fn holder(self, previews: &[Preview], level: HolderLevel) -> Option<Account<'_>> {
        let (_, held) = self.look_up(previews)?;
        Some(level.key(held))
    }
}

/// A holder's total in one symbol.
#[derive(Debug, Clone, Copy)]
pub struct HolderTotal {
    pub preview_index: u32,
    pub total: PositionTotal,
}

impl HolderTotal {
    fn of_one_position(index: PositionIndex, previews: &[Preview]) -> Option<Self> {
        let (preview, held) = index.look_up(previews)?;
        let carried = CarriedPosition::of(held, &preview.scenario, &preview.outcome);
        Some(Self {
            preview_index: index.preview,
            total: PositionTotal::of(index.position, held, &carried),
        })
    }

    /// The holder's first position, which names the holder.
    pub fn first_position(&self) -> PositionIndex {
        PositionIndex { preview: self.preview_index, position: self.total.first }
    }
}

/// Which of the optional columns of a table of positions have something to show.
#[derive(Debug, Clone, Copy, Default)]
pub struct BookColumns {
    pub members: bool,
    pub entry_prices: bool,
    pub delivery: bool,
    /// The new strike and quantity, which exist only if some contract lives on.
    pub new_side: bool,
    pub notes: bool,
    pub doubts: bool,
    pub symbols: bool,
}

impl BookColumns {
    fn of(previews: &[Preview], sums: &[SymbolSums]) -> Self {
        let mut has = Self { symbols: previews.len() > 1, ..Self::default() };
        for (preview, sums) in previews.iter().zip(sums).filter(|(_, sums)| !sums.is_empty()) {
            has.members |= sums.has_members;
            has.entry_prices |= sums.has_entry_price;
            has.delivery |= preview.outcome.rule == Rule::Close;
            has.new_side |= preview.outcome.rule != Rule::Close;
            has.notes |= sums.total.flagged > 0;
            has.doubts |= sums.has_doubt;
        }
        has
    }
}

/// What one symbol's positions come to, as far as they pass the filter.
#[derive(Debug, Clone, Copy)]
struct SymbolSums {
    /// This total is of no one holder, so its `first` position is always given as 0.
    total: PositionTotal,
    /// How many positions have each of [`Trouble::ALL`].
    troubles: [usize; Trouble::ALL.len()],
    has_premium: bool,
    has_members: bool,
    has_entry_price: bool,
    has_doubt: bool,
}

impl SymbolSums {
    fn new() -> Self {
        Self {
            total: PositionTotal::starting_at(0),
            troubles: [0; Trouble::ALL.len()],
            has_premium: false,
            has_members: false,
            has_entry_price: false,
            has_doubt: false,
        }
    }

    fn is_empty(&self) -> bool {
        self.total.positions == 0
    }

    fn add_position(&mut self, held: &Position, carried: &CarriedPosition, doubts: &[Doubt]) {
        self.total.add(&PositionTotal::of(0, held, carried));
        if carried.is_flagged() {
            for trouble in carried.troubles() {
                self.troubles[trouble as usize] += 1;
            }
        }

        self.has_premium |= carried.strike.is_some() && carried.old_price.is_some();
        self.has_members |= held.trading_member.is_some() || held.clearing_member.is_some();
        self.has_entry_price |= held.average.is_some();
        self.has_doubt |=
            doubts.iter().any(|doubt| doubt.touches(ReportRow::Position(held.strike)));
    }

    fn add(&mut self, other: &Self) {
        self.total.add(&other.total);
        for (count, more) in self.troubles.iter_mut().zip(other.troubles) {
            *count += more;
        }

        self.has_premium |= other.has_premium;
        self.has_members |= other.has_members;
        self.has_entry_price |= other.has_entry_price;
        self.has_doubt |= other.has_doubt;
    }
}

/// What one thread finds in a stretch of a symbol's positions.
struct FilteredPiece {
    passed: Vec<PositionIndex>,
    sums: SymbolSums,
    positions_seen: usize,
}

impl FilteredPiece {
    fn of(
        preview_index: u32,
        Preview { scenario, outcome, doubts, .. }: &Preview,
        piece: Range<usize>,
        filter: &Filter,
        carry: impl Fn(&Position, &Scenario, &Outcome) -> CarriedPosition,
    ) -> Self {
        let mut passed = Vec::new();
        let mut sums = SymbolSums::new();

        let positions = scenario.positions.get(piece.clone()).unwrap_or_default();
        for (position, held) in (piece.start as u32..).zip(positions) {
            let carried = carry(held, scenario, outcome);
            if filter.passes(&scenario.symbol, held, &carried) {
                passed.push(PositionIndex { preview: preview_index, position });
                sums.add_position(held, &carried, doubts);
            }
        }
        Self { passed, sums, positions_seen: piece.len() }
    }
}

/// The positions that pass a filter. Methods that take previews need those that it was made from.
#[derive(Debug, Clone)]
pub struct FilteredBook {
    /// Symbol after symbol, until they are sorted by holder.
    pub rows: Vec<PositionIndex>,
    pub columns: BookColumns,
    /// One for each preview.
    sums: Vec<SymbolSums>,
}

impl FilteredBook {
    pub fn of(previews: &[Preview], filter: &str, progress: &Progress) -> Result<Self, Cancelled> {
        Self::gather(previews, &Filter::new(filter), CarriedPosition::of, progress)
    }

    /// Every position, without its prices and values. That is quicker, and enough for all but
    /// [`Self::summary`].
    pub fn in_outline(previews: &[Preview], progress: &Progress) -> Result<Self, Cancelled> {
        Self::gather(previews, &Filter::new(""), CarriedPosition::in_outline, progress)
    }

    /// Filters and adds up the positions on every core. `carry` works out a position's new figures.
    fn gather(
        previews: &[Preview],
        filter: &Filter,
        carry: impl Fn(&Position, &Scenario, &Outcome) -> CarriedPosition + Sync,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let mut rows = Vec::new();
        let mut sums = Vec::new();
        progress.begin(previews.iter().map(|preview| preview.scenario.positions.len()).sum());

        for (index, preview) in (0..).zip(previews) {
            let mut of_symbol = SymbolSums::new();
            parallel::in_order(
                preview.scenario.positions.len(),
                ROWS_A_PIECE,
                |piece| FilteredPiece::of(index, preview, piece, filter, &carry),
                |piece| {
                    rows.extend(piece.passed);
                    of_symbol.add(&piece.sums);
                    progress.advance(piece.positions_seen)
                },
            )?;
            sums.push(of_symbol);
        }

        Ok(Self { rows, columns: BookColumns::of(previews, &sums), sums })
    }

    /// Brings each holder's positions together, where there are several symbols.
    pub fn sort_by_holder(&mut self, previews: &[Preview]) {
        if self.columns.symbols {
            self.rows.sort_by_key(|row| row.holder(previews, HolderLevel::Client));
        }
    }

    /// Each client's total in each symbol.
    pub fn by_client(
        &self,
        previews: &[Preview],
        progress: &Progress,
    ) -> Result<Vec<HolderTotal>, Cancelled> {
        let mut adder = HolderAdder::new(previews, HolderLevel::Client);
        progress.begin(self.rows.len());

        parallel::in_order(
            self.rows.len(),
            ROWS_A_PIECE,
            |piece| {
                let rows = self.rows.get(piece).unwrap_or_default();
                rows.iter().filter_map(|&row| HolderTotal::of_one_position(row, previews)).collect()
            },
            |totals: Vec<HolderTotal>| {
                adder.add(&totals);
                progress.advance(totals.len())
            },
        )?;
        Ok(adder.finish())
    }

    /// The sums over the whole view, in one sentence.
    pub fn summary(&self, grouping: Grouping) -> String {
        let mut sum = PositionTotal::starting_at(0);
        for sums in &self.sums {
            sum.add(&sums.total);
        }

        let figures = self.figures_in_words(&sum, grouping);

        // An early expiry ends every position alike, so their rows have no mark.
        let closed_out = self.sums.iter().map(|sums| sums.troubles[Trouble::ClosedOut as usize]);
        let marked = (sum.flagged as usize).saturating_sub(closed_out.sum());
        if marked == 0 {
            return figures;
        }
        format!("{figures}; {} flagged (!)", grouping.format(marked))
    }

    fn figures_in_words(&self, sum: &PositionTotal, grouping: Grouping) -> String {
        let rounding = sum.rounding.map_or("unknown".to_owned(), |by| signed(by, grouping));
        let values =
            format!("carry value {}; rounding {rounding}", grouping.format_or_unknown(sum.value));

        // Shares of several symbols cannot be added up.
        if self.columns.symbols {
            let positions = grouping.with_noun(sum.positions, "position");
            let symbols = self.sums.iter().filter(|sums| !sums.is_empty()).count();
            return format!("{positions} in {}; {values}", grouping.with_noun(symbols, "symbol"));
        }

        let Some(delivery) = sum.delivery else {
            return "The net delivery is unknown without the last cum close".to_owned();
        };
        if self.columns.delivery {
            let verb = if delivery < 0 { "give" } else { "take" };
            return format!("Net {} to {verb}", grouping.with_noun(delivery.abs(), "share"));
        }
        format!("Net {}; {values}", arrow(Some(sum.old_quantity), sum.new_quantity, grouping))
    }

    /// What there is to say about the positions of the preview with this index.
    pub fn findings(&self, index: usize, preview: &Preview, grouping: Grouping) -> Vec<Remark> {
        let Some(sums) = self.sums.get(index).filter(|sums| !sums.is_empty()) else {
            return Vec::new();
        };
        let rule = preview.outcome.rule;
        let mut remarks = Vec::new();

        for (trouble, count) in Trouble::ALL.into_iter().zip(sums.troubles) {
            // That a merger ends the contracts is among the preview's own findings.
            if count > 0 && trouble != Trouble::ClosedOut {
                let positions = grouping.with_noun(count, "position");
                let flagged = format!("Flagged as \"{}\": {positions}.", trouble.label());
                remarks.push(Remark::warning(flagged));
            }
        }

        if sums.total.delivery.is_none() {
            remarks.push(Remark::warning(
                "Which options settle in shares is unknown until the last cum close is given.",
            ));
        } else if rule == Rule::Close {
            remarks.push(Remark::note(
                "Delivery is the shares to take, or below zero to give, for futures and options in the money.",
            ));
        }
        if sums.has_premium && rule.factor().is_some() {
            remarks.push(premium_note());
        }
        if sums.has_entry_price && rule != Rule::Close {
            remarks.push(Remark::note(
                "The new entry price keeps the cost, less any dividend on a future. The exchange does not publish one.",
            ));
        }
        if preview.scenario.rules.carry_method == CarryMethod::Mccil {
            remarks.push(Remark::note(
                "Carry values are by MCCIL's method, so they include what rounding adds or removes.",
            ));
        }
        remarks
    }
}

pub fn premium_note() -> Remark {
    Remark::note("An option's new price is its premium scaled like the strike: only an indication.")
}

/// The clients' totals, added up for a level of member.
pub fn by_member(
    by_client: &[HolderTotal],
    previews: &[Preview],
    level: HolderLevel,
) -> Vec<HolderTotal> {
    let mut adder = HolderAdder::new(previews, level);
    adder.add(by_client);
    adder.finish()
}

/// Adds totals up by holder, and keeps the symbols apart.
struct HolderAdder<'a> {
    previews: &'a [Preview],
    level: HolderLevel,
    /// One for each preview.
    by_symbol: Vec<ByHolder<'a>>,
}

impl<'a> HolderAdder<'a> {
    fn new(previews: &'a [Preview], level: HolderLevel) -> Self {
        let by_symbol =
            previews.iter().map(|preview| ByHolder::new(&preview.scenario.positions, level));
        Self { previews, level, by_symbol: by_symbol.collect() }
    }

    fn add(&mut self, totals: &[HolderTotal]) {
        for more in totals {
            if let Some(of_symbol) = self.by_symbol.get_mut(more.preview_index as usize) {
                of_symbol.add(&more.total);
            }
        }
    }

    /// One symbol's holders stay in the book's order. Those of several symbols are sorted, so that
    /// each holder's totals stand together.
    fn finish(self) -> Vec<HolderTotal> {
        let by_symbol: Vec<Vec<PositionTotal>> =
            self.by_symbol.into_iter().map(|of_symbol| of_symbol.totals).collect();
        let mut totals = Vec::with_capacity(by_symbol.iter().map(Vec::len).sum());
        for (preview_index, of_symbol) in (0..).zip(by_symbol) {
            totals.extend(of_symbol.into_iter().map(|total| HolderTotal { preview_index, total }));
        }

        if self.previews.len() > 1 {
            totals.sort_by_key(|total| total.first_position().holder(self.previews, self.level));
        }
        totals
    }
}
