//! A view of the positions of one symbol or of several: filtered, and perhaps added up.

use std::ops::Range;

use super::Preview;
use super::filter::Filter;
use crate::adjust::book::{Carried, Trouble};
use crate::adjust::totals::{ByHolder, Level, Total};
use crate::adjust::working::signed;
use crate::adjust::{Outcome, Rule};
use crate::job::parallel::{self, ROWS_A_PIECE};
use crate::job::{Cancelled, Progress};
use crate::model::{CarryMethod, Doubt, Grouping, Position, RowOf, Scenario};
use crate::write::Remark;

/// A position, by its place among the previews and within its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Row {
    pub preview: u32,
    pub position: u32,
}

impl Row {
    pub fn within(self, previews: &[Preview]) -> Option<(&Preview, &Position)> {
        let preview = previews.get(self.preview as usize)?;
        Some((preview, preview.scenario.positions.get(self.position as usize)?))
    }
}

/// A holder's total in one symbol.
#[derive(Debug, Clone, Copy)]
pub struct Summed {
    pub preview: u32,
    pub total: Total,
}

impl Summed {
    /// The holder's first position.
    pub fn first(&self) -> Row {
        Row { preview: self.preview, position: self.total.first }
    }
}

/// Which of the optional columns have something to show.
#[derive(Debug, Clone, Copy, Default)]
pub struct Columns {
    pub members: bool,
    pub average: bool,
    pub delivery: bool,
    /// Some contract lives on.
    pub new_side: bool,
    pub notes: bool,
    pub doubts: bool,
    pub symbols: bool,
}

/// What one symbol's positions in the view come to.
#[derive(Debug, Clone, Copy)]
struct Sums {
    total: Total,
    troubles: [usize; Trouble::ALL.len()],
    has_premium: bool,
    has_members: bool,
    has_average: bool,
    has_doubt: bool,
}

impl Sums {
    fn new() -> Self {
        let (troubles, has_premium, has_members, has_average, has_doubt) = Default::default();
        Self {
            total: Total::starting_at(0),
            troubles,
            has_premium,
            has_members,
            has_average,
            has_doubt,
        }
    }

    fn count(&mut self, held: &Position, row: &Carried, doubts: &[Doubt]) {
        self.has_doubt |= doubts.iter().any(|doubt| doubt.touches(RowOf::Position(held.strike)));
        self.total.add(&Total::of(0, held, row));
        if row.is_flagged() {
            row.troubles().for_each(|trouble| self.troubles[trouble as usize] += 1);
        }
        self.has_premium |= row.strike.is_some() && row.old_price.is_some();
        self.has_members |= held.trading_member.is_some() || held.clearing_member.is_some();
        self.has_average |= held.average.is_some();
    }

    fn add(&mut self, other: &Self) {
        self.total.add(&other.total);
        self.troubles.iter_mut().zip(other.troubles).for_each(|(count, more)| *count += more);
        self.has_premium |= other.has_premium;
        self.has_members |= other.has_members;
        self.has_average |= other.has_average;
        self.has_doubt |= other.has_doubt;
    }
}

#[derive(Debug, Clone)]
pub struct Holdings {
    /// The positions that pass the filter, symbol after symbol.
    pub rows: Vec<Row>,
    pub columns: Columns,
    /// One for each preview.
    sums: Vec<Sums>,
}

impl Holdings {
    pub fn of(previews: &[Preview], filter: &str, progress: &Progress) -> Result<Self, Cancelled> {
        Self::gather(previews, filter, Carried::of, progress)
    }

    /// Quicker, and enough for all but [`Self::summary`].
    pub fn in_outline(previews: &[Preview], progress: &Progress) -> Result<Self, Cancelled> {
        Self::gather(previews, "", Carried::in_outline, progress)
    }

    fn gather(
        previews: &[Preview],
        filter: &str,
        carry: impl Fn(&Position, &Scenario, &Outcome) -> Carried + Sync,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let (filter, mut rows, mut all_sums) = (Filter::new(filter), Vec::new(), Vec::new());
        progress.begin(previews.iter().map(|preview| preview.scenario.positions.len()).sum());
        for (preview, Preview { scenario, outcome, doubts, .. }) in (0..).zip(previews) {
            let look_at = |piece: Range<usize>| {
                let (mut passed, mut sums) = (Vec::new(), Sums::new());
                for (position, held) in (piece.start as u32..)
                    .zip(scenario.positions.get(piece.clone()).unwrap_or_default())
                {
                    let row = carry(held, scenario, outcome);
                    if filter.passes(&scenario.symbol, held, &row) {
                        passed.push(Row { preview, position });
                        sums.count(held, &row, doubts);
                    }
                }
                (passed, sums, piece.len())
            };
            let mut sums = Sums::new();
            parallel::in_order(
                scenario.positions.len(),
                ROWS_A_PIECE,
                look_at,
                |(passed, more, seen)| {
                    rows.extend(passed);
                    sums.add(&more);
                    progress.advance(seen)
                },
            )?;
            all_sums.push(sums);
        }
        let held = || previews.iter().zip(&all_sums).filter(|(_, sums)| sums.total.positions > 0);
        let columns = Columns {
            members: held().any(|(_, sums)| sums.has_members),
            average: held().any(|(_, sums)| sums.has_average),
            delivery: held().any(|(preview, _)| preview.outcome.rule == Rule::Close),
            new_side: held().any(|(preview, _)| preview.outcome.rule != Rule::Close),
            notes: held().any(|(_, sums)| sums.total.flagged > 0),
            doubts: held().any(|(_, sums)| sums.has_doubt),
            symbols: previews.len() > 1,
        };
        Ok(Self { rows, columns, sums: all_sums })
    }

    /// Brings each holder's positions together, where there are several symbols.
    pub fn sort_by_holder(&mut self, previews: &[Preview]) {
        if self.columns.symbols {
            let holder = |row: &Row| row.within(previews).map(|(_, held)| Level::Client.key(held));
            self.rows.sort_by(|a, b| holder(a).cmp(&holder(b)));
        }
    }

    /// Each client's total in each symbol.
    pub fn by_client(
        &self,
        previews: &[Preview],
        progress: &Progress,
    ) -> Result<Vec<Summed>, Cancelled> {
        let mut adders = adders(previews, Level::Client);
        let total = |row: &Row| {
            let (Preview { scenario, outcome, .. }, held) = row.within(previews)?;
            Some(Summed {
                preview: row.preview,
                total: Total::of(row.position, held, &Carried::of(held, scenario, outcome)),
            })
        };
        let work_out = |piece: Range<usize>| {
            self.rows.get(piece).unwrap_or_default().iter().filter_map(total).collect()
        };
        progress.begin(self.rows.len());
        parallel::in_order(self.rows.len(), ROWS_A_PIECE, work_out, |totals: Vec<Summed>| {
            totals.iter().for_each(|one| add(&mut adders, one));
            progress.advance(totals.len())
        })?;
        Ok(gathered(adders, previews, Level::Client))
    }

    /// The clients' totals, added up for a level of member.
    pub fn rolled_up(by_client: &[Summed], previews: &[Preview], level: Level) -> Vec<Summed> {
        let mut adders = adders(previews, level);
        by_client.iter().for_each(|one| add(&mut adders, one));
        gathered(adders, previews, level)
    }

    /// The sums over the whole view, in one sentence. Shares of several symbols cannot be added up.
    pub fn summary(&self, g: Grouping) -> String {
        let mut sum = Total::starting_at(0);
        self.sums.iter().for_each(|sums| sum.add(&sums.total));
        let flagged = if sum.flagged > 0 {
            format!("; {} flagged (!)", g.of(sum.flagged))
        } else {
            String::new()
        };
        let symbols = self.sums.iter().filter(|sums| sums.total.positions > 0).count();
        let size = match sum.delivery {
            _ if self.columns.symbols => {
                format!("{} in {}", g.count(sum.positions, "position"), g.count(symbols, "symbol"))
            }
            Some(shares) if self.columns.delivery => {
                return format!(
                    "Net {} to {}{flagged}",
                    g.count(shares.abs(), "share"),
                    if shares < 0 { "give" } else { "take" }
                );
            }
            None => {
                return format!("The net delivery is unknown without the last cum close{flagged}");
            }
            Some(_) => {
                format!("Net {}", super::facts::arrow(Some(sum.old_quantity), sum.new_quantity, g))
            }
        };
        let rounding = sum.rounding.map_or("unknown".to_owned(), |by| signed(by, g));
        format!("{size}; carry value {}; rounding {rounding}{flagged}", g.or_unknown(sum.value))
    }

    pub fn premium_note() -> Remark {
        Remark::note(
            "An option's new price is its premium scaled like the strike: only an indication.",
        )
    }

    /// What there is to say about the positions of the preview at this place.
    pub fn findings(&self, at: usize, preview: &Preview, g: Grouping) -> Vec<Remark> {
        let Some(sums) = self.sums.get(at).filter(|sums| sums.total.positions > 0) else {
            return Vec::new();
        };
        let mut remarks = Vec::new();
        for (trouble, count) in Trouble::ALL
            .into_iter()
            .zip(sums.troubles)
            .filter(|&(trouble, count)| count > 0 && trouble != Trouble::ClosedOut)
        {
            remarks.push(Remark::warning(format!(
                "Flagged as \"{}\": {}.",
                trouble.label(),
                g.count(count, "position")
            )));
        }
        if sums.total.delivery.is_none() {
            remarks.push(Remark::warning(
                "Which options settle in shares is unknown until the last cum close is given.",
            ));
        } else if preview.outcome.rule == Rule::Close {
            remarks.push(Remark::note(
                "Delivery is the shares to take, or below zero to give, for futures and options in the money.",
            ));
        }
        if sums.has_premium && preview.outcome.rule.factor().is_some() {
            remarks.push(Self::premium_note());
        }
        if sums.has_average && preview.outcome.rule != Rule::Close {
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

fn adders(previews: &[Preview], level: Level) -> Vec<ByHolder<'_>> {
    previews.iter().map(|preview| ByHolder::new(&preview.scenario.positions, level)).collect()
}

fn add(adders: &mut [ByHolder], one: &Summed) {
    if let Some(adder) = adders.get_mut(one.preview as usize) {
        adder.add(&one.total);
    }
}

/// One symbol's holders stay in the book's order. Those of several are sorted, so that each stands together.
fn gathered(adders: Vec<ByHolder>, previews: &[Preview], level: Level) -> Vec<Summed> {
    let all: Vec<Vec<Total>> = adders.into_iter().map(|adder| adder.totals).collect();
    let mut totals = Vec::with_capacity(all.iter().map(Vec::len).sum());
    for (preview, of_symbol) in (0..).zip(all) {
        totals.extend(of_symbol.into_iter().map(|total| Summed { preview, total }));
    }
    if previews.len() > 1 {
        totals.sort_by_key(|one| one.first().within(previews).map(|(_, held)| level.key(held)));
    }
    totals
}

/// The positions on screen, with the results that they belong to.
pub struct BookView {
    pub previews: Vec<Preview>,
    pub holdings: Holdings,
    /// The totals at the chosen level, if one is chosen.
    pub totals: Option<(Level, Vec<Summed>)>,
}

impl BookView {
    pub fn of(
        previews: Vec<Preview>,
        filter: &str,
        level: Option<Level>,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let previews: Vec<Preview> = previews.into_iter().map(Preview::for_positions).collect();
        let mut holdings = Holdings::of(&previews, filter, progress)?;
        let totals = match level {
            Some(Level::Client) => Some(holdings.by_client(&previews, progress)?),
            Some(level) => Some(Holdings::rolled_up(
                &holdings.by_client(&previews, progress)?,
                &previews,
                level,
            )),
            None => {
                holdings.sort_by_holder(&previews);
                None
            }
        };
        Ok(Self { previews, holdings, totals: level.zip(totals) })
    }

    /// How many lines it has.
    pub fn len(&self) -> usize {
        self.totals.as_ref().map_or(self.holdings.rows.len(), |(_, totals)| totals.len())
    }

    /// The position on a line, unless the lines are totals.
    pub fn position(&self, line: usize) -> Option<(&Preview, &Position)> {
        self.holdings.rows.get(line).filter(|_| self.totals.is_none())?.within(&self.previews)
    }

    /// A position of the client on a line, which may be that client's total.
    pub fn client(&self, line: usize) -> Option<&Position> {
        let row = match &self.totals {
            Some((Level::Client, totals)) => totals.get(line)?.first(),
            Some(_) => return None,
            None => *self.holdings.rows.get(line)?,
        };
        row.within(&self.previews).map(|(_, held)| held).filter(|held| held.client.is_some())
    }

    pub fn is_flagged(&self, line: usize) -> bool {
        self.position(line).is_some_and(|(preview, held)| {
            Carried::of(held, &preview.scenario, &preview.outcome).is_flagged()
        })
    }
}
