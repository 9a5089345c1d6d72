//! Keeps a row's figures, once it is known which column each is in.

use rust_decimal::Decimal;

use super::heading::{FigureColumn, Noun};
use super::{StrikeRow, TableScanner};
use crate::model::{Date, Figure, Price, PublishedRow, Shares};
use crate::read::circular::text::month::ExpiryMonth;
use crate::read::circular::text::vocabulary::{Age, Label};

/// A row's cell under a column of figures.
#[derive(Clone, Copy)]
pub struct FigureCell {
    pub column: FigureColumn,
    /// `None` if the cell is empty.
    pub value: Option<Decimal>,
}

/// A lot or a limit in a table.
#[derive(Debug, Clone, Copy)]
pub struct PrintedSizeRow {
    pub label: Label,
    pub age: Option<Age>,
    pub month: Option<ExpiryMonth>,
    pub shares: Shares,
    pub line: usize,
}

/// How many pairs of prices stand side by side in a row.
pub fn count_pairs(row: &[FigureCell]) -> usize {
    row.iter().filter(|cell| cell.column == FigureColumn::NEW_STRIKE).count().max(1)
}

/// The item for one of several pairs of columns, where there is one for each or one for all.
fn for_pair<T: Copy>(items: &[T], pair: usize, pairs: usize) -> Option<T> {
    match items {
        [only] => Some(*only),
        _ if items.len() == pairs => items.get(pair).copied(),
        _ => None,
    }
}

fn prices(row: &[FigureCell], noun: Noun, age: Age) -> Vec<Option<Price>> {
    let under = row.iter().filter(|cell| cell.column == FigureColumn::new(noun, age));
    under.map(|cell| Price::new(cell.value?).ok()).collect()
}

impl TableScanner<'_> {
    /// Keeps each pair of an old and a new price in a row, which may have a pair for each expiry.
    /// `under_strike` is what the columns of strikes hold: in a future's row, that is its price.
    pub(super) fn keep_prices(
        &mut self,
        row: &[FigureCell],
        expiries: &[Option<Date>],
        under_strike: Figure,
        line: usize,
    ) {
        for (noun, figure) in [(Noun::Strike, under_strike), (Noun::FuturesPrice, Figure::Future)] {
            let olds = prices(row, noun, Age::Old);
            let news = prices(row, noun, Age::New);
            let pairs = news.len();

            for (pair, &new) in news.iter().enumerate() {
                let old = for_pair(&olds, pair, pairs).flatten();
                let own_expiry = for_pair(expiries, pair, pairs).flatten();
                let expiry = own_expiry.or(for_pair(&self.expiries_above, pair, pairs));

                // The expiries above are not one for each pair, so it is unknown which is this one's.
                let is_out_of_line = expiry.is_none() && !self.expiries_above.is_empty();
                match (old, new) {
                    (Some(old), Some(new)) if !is_out_of_line => {
                        self.keep_pair(figure, StrikeRow { expiry, old, new, line })
                    }
                    (None, None) => {}
                    // One old column serves several expiries, of which some may not list the strike.
                    (Some(_), None) if olds.len() < pairs => {}
                    _ => self.found.spoilt_lines.push(line),
                }
            }
        }
    }

    pub(super) fn keep_pair(&mut self, figure: Figure, row: StrikeRow) {
        if let StrikeRow { expiry: Some(expiry), old, new, .. } = row {
            self.found.rows.push(PublishedRow { figure, expiry, old, new });
        }
        if figure == Figure::Strike {
            self.found.strikes.push(row);
        }
    }

    pub(super) fn keep_sizes(
        &mut self,
        row: &[FigureCell],
        month: Option<ExpiryMonth>,
        line: usize,
    ) {
        for &FigureCell { column: FigureColumn { noun, age }, value } in row {
            let label = match noun {
                Noun::Lot => Label::Lot,
                Noun::Limit => Label::Limit,
                Noun::Strike | Noun::FuturesPrice | Noun::Other => continue,
            };
            match value.map(Shares::new) {
                Some(Ok(shares)) => {
                    self.found.sizes.push(PrintedSizeRow { label, age, month, shares, line })
                }
                Some(Err(_)) => self.found.spoilt_lines.push(line),
                None => {}
            }
        }
    }
}
