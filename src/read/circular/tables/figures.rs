//! Keeps a row's figures, once it is known which column each is in.

use rust_decimal::Decimal;

use super::heading::{Column, Noun};
use super::{StrikeRow, Tables};
use crate::model::{Date, Figure, Price, PublishedRow, Shares};
use crate::read::circular::expiries::Month;
use crate::read::circular::vocabulary::{Age, Label};

/// A row's cell under each column of figures. `None` is an empty one.
pub type Values = [(Column, Option<Decimal>)];

/// A lot or a limit in a table.
#[derive(Debug, Clone, Copy)]
pub struct SizeRow {
    pub label: Label,
    pub age: Option<Age>,
    pub month: Option<Month>,
    pub shares: Shares,
    pub line: usize,
}

/// The item for one of several pairs of columns, where there is one for each or one for all.
fn for_pair<T: Copy>(items: &[T], pair: usize, pairs: usize) -> Option<T> {
    match items {
        [only] => Some(*only),
        _ if items.len() == pairs => items.get(pair).copied(),
        _ => None,
    }
}

fn prices(values: &Values, noun: Noun, age: Age) -> Vec<Option<Price>> {
    let under = values.iter().filter(|(column, _)| *column == Column { noun, age: Some(age) });
    under.map(|(_, value)| Price::new((*value)?).ok()).collect()
}

impl Tables<'_> {
    /// Expiries may stand side by side, each with its own old and new strike.
    pub(super) fn keep_prices(
        &mut self,
        values: &Values,
        expiries: &[Option<Date>],
        is_future: bool,
        line: usize,
    ) {
        for noun in [Noun::Strike, Noun::FuturesPrice] {
            let (olds, news) = (prices(values, noun, Age::Old), prices(values, noun, Age::New));
            let figure = if is_future || noun == Noun::FuturesPrice {
                Figure::Future
            } else {
                Figure::Strike
            };

            for (pair, &new) in news.iter().enumerate() {
                let old = for_pair(&olds, pair, news.len()).flatten();
                let expiry = for_pair(expiries, pair, news.len()).flatten().or(for_pair(
                    &self.expiries_above,
                    pair,
                    news.len(),
                ));
                // The expiries above are not one for each pair, so it is unknown which is this one's.
                let is_out_of_line = expiry.is_none() && !self.expiries_above.is_empty();
                match (old, new) {
                    (Some(old), Some(new)) if !is_out_of_line => {
                        self.keep_pair(figure, StrikeRow { expiry, old, new, line })
                    }
                    (None, None) => {}
                    (Some(_), None) if olds.len() < news.len() => {}
                    _ => self.unread.push(line),
                }
            }
        }
    }

    pub(super) fn keep_pair(&mut self, figure: Figure, row: StrikeRow) {
        if let StrikeRow { expiry: Some(expiry), old, new, .. } = row {
            self.rows.push(PublishedRow { figure, expiry, old, new });
        }
        if figure == Figure::Strike {
            self.strikes.push(row);
        }
    }

    pub(super) fn keep_sizes(&mut self, values: &Values, month: Option<Month>, line: usize) {
        for &(Column { noun, age }, value) in values {
            let label = match noun {
                Noun::Lot => Label::Lot,
                Noun::Limit => Label::Limit,
                Noun::Strike | Noun::FuturesPrice | Noun::Other => continue,
            };
            match value.map(Shares::new) {
                Some(Ok(shares)) => self.sizes.push(SizeRow { label, age, month, shares, line }),
                Some(Err(_)) => self.unread.push(line),
                None => {}
            }
        }
    }
}
