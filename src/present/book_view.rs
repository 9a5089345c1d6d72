//! The positions as they stand on screen: filtered, and perhaps added up by holder.

use super::Preview;
use super::filtered_book::{self, FilteredBook, HolderTotal};
use crate::adjust::book::CarriedPosition;
use crate::adjust::totals::HolderLevel;
use crate::job::{Cancelled, Progress};
use crate::model::Position;

/// The positions on screen, with the results that they belong to.
pub struct BookView {
    pub previews: Vec<Preview>,
    pub book: FilteredBook,
    /// Where a level is chosen, the lines are these totals and not the positions.
    pub(super) totals: Option<TotalsAtLevel>,
}

pub(super) struct TotalsAtLevel {
    pub level: HolderLevel,
    pub rows: Vec<HolderTotal>,
}

impl TotalsAtLevel {
    fn of(
        book: &FilteredBook,
        previews: &[Preview],
        level: HolderLevel,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let by_client = book.by_client(previews, progress)?;
        let rows = match level {
            HolderLevel::Client => by_client,
            HolderLevel::TradingMember | HolderLevel::ClearingMember => {
                filtered_book::by_member(&by_client, previews, level)
            }
        };
        Ok(Self { level, rows })
    }
}

impl BookView {
    pub fn of(
        previews: Vec<Preview>,
        filter: &str,
        level: Option<HolderLevel>,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let previews: Vec<Preview> = previews.into_iter().map(Preview::for_positions).collect();
        let mut book = FilteredBook::of(&previews, filter, progress)?;

        let mut totals = None;
        match level {
            Some(level) => totals = Some(TotalsAtLevel::of(&book, &previews, level, progress)?),
            None => book.sort_by_holder(&previews),
        }
        Ok(Self { previews, book, totals })
    }

    /// How many lines the view has.
    pub fn len(&self) -> usize {
        match &self.totals {
            Some(totals) => totals.rows.len(),
            None => self.book.rows.len(),
        }
    }

    /// The position on a line, unless the lines are totals.
    pub fn position(&self, line: usize) -> Option<(&Preview, &Position)> {
        if self.totals.is_some() {
            return None;
        }
        self.book.rows.get(line)?.look_up(&self.previews)
    }

    /// A position of the client on a line. The line may be that client's total.
    pub fn client(&self, line: usize) -> Option<&Position> {
        let index = match &self.totals {
            None => *self.book.rows.get(line)?,
            Some(totals) if totals.level == HolderLevel::Client => {
                totals.rows.get(line)?.first_position()
            }
            Some(_) => return None,
        };

        let (_, held) = index.look_up(&self.previews)?;
        if held.client.is_some() { Some(held) } else { None }
    }

    pub fn is_flagged(&self, line: usize) -> bool {
        self.position(line).is_some_and(|(preview, held)| {
            CarriedPosition::of(held, &preview.scenario, &preview.outcome).is_flagged()
        })
    }
}
