//! The accounts of an ex-date, as both front ends report them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::client::affects_somebody;
use super::preview::SymbolDoubt;
use super::{Client, Preview};
use crate::model::{
    Account, Doubt, DoubtCode, InvalidValue, OpenOrder, Position, ReportRow, Shareholding, Subject,
};

/// An ex-date's results, by whether somebody has a position, an order or shares in them.
pub struct DayBook {
    pub held: Vec<Preview>,
    pub unheld: Vec<Preview>,
}

impl DayBook {
    pub fn of(previews: impl IntoIterator<Item = Preview>) -> Self {
        let (held, unheld) = previews.into_iter().map(Preview::for_positions).partition(is_held);
        Self { held, unheld }
    }

    pub fn all(&self) -> impl Iterator<Item = &Preview> {
        self.held.iter().chain(&self.unheld)
    }

    pub fn with_positions(&self) -> impl Iterator<Item = &Preview> {
        self.held.iter().filter(|preview| !preview.scenario.positions.is_empty())
    }

    /// The first doubt on whether the files have everybody's positions, orders and shares.
    pub(super) fn doubt_of_missing_accounts(&self) -> Option<SymbolDoubt<'_>> {
        self.doubt_of_missing_rows(&[Subject::Positions, Subject::Orders, Subject::Shares])
    }

    fn doubt_of_missing_rows(&self, subjects: &[Subject]) -> Option<SymbolDoubt<'_>> {
        self.all().find_map(|preview| {
            let doubt = preview.doubts.iter().find(|doubt| may_hide_rows(doubt, subjects))?;
            Some(SymbolDoubt::new(preview, doubt))
        })
    }

    /// Refuses a report on positions if all of them are blocked. A report without any is refused if a
    /// doubt says that some may be missing, since it would have no row to show that doubt on.
    pub fn check_reportable(&self) -> Result<(), InvalidValue> {
        if self.with_positions().any(|preview| preview.obstacle_to_positions().is_none()) {
            return Ok(());
        }

        let doubt = self
            .doubt_of_the_first_book()
            .or_else(|| self.doubt_of_missing_rows(&[Subject::Positions]));
        match doubt {
            Some(doubt) => Err(InvalidValue(doubt.to_string())),
            None => Ok(()),
        }
    }

    fn doubt_of_the_first_book(&self) -> Option<SymbolDoubt<'_>> {
        let first = self.with_positions().next()?;
        let gravest = first.doubts_on(ReportRow::Position(None)).next()?;
        Some(SymbolDoubt::new(first, gravest))
    }

    /// The part of the day that each affected client code has. The rows are sorted by code in one
    /// pass, so that each statement need not read them all.
    pub fn by_client(&self) -> impl Iterator<Item = ClientsOfCode> {
        let mut sorted = RowsByCode::default();
        for (index, Preview { scenario, .. }) in self.held.iter().enumerate() {
            for held in scenario.positions.iter() {
                sorted.rows_of(held.account(), index).positions.push(held);
            }
            for order in scenario.orders.iter() {
                sorted.rows_of(order.trade.account(), index).orders.push(order);
            }
            for holding in scenario.shares.iter() {
                sorted.rows_of(holding.account(), index).shares.push(holding);
            }
        }

        let of_each_code = sorted.0.into_values().map(|rows| self.narrowed_to(rows));
        of_each_code.filter(|of_code| of_code.day.held.iter().any(affects_somebody))
    }

    fn narrowed_to(&self, rows: RowsByPreview) -> ClientsOfCode {
        let mut held = Vec::new();
        for (index, rows) in rows {
            let Some(mut preview) = self.held.get(index).cloned() else { continue };
            preview.scenario.positions = Arc::new(rows.positions.into_iter().cloned().collect());
            preview.scenario.orders = rows.orders.into_iter().collect();
            preview.scenario.shares = Arc::new(rows.shares.into_iter().cloned().collect());
            held.push(preview);
        }

        ClientsOfCode { clients: Client::all_in(&held), day: Self { held, unheld: Vec::new() } }
    }
}

fn is_held(Preview { scenario, .. }: &Preview) -> bool {
    !scenario.positions.is_empty() || !scenario.orders.is_empty() || !scenario.shares.is_empty()
}

/// Whether a doubt means that the files may lack somebody's rows of these kinds. `Blocked` does not:
/// the rows are all there, and only cannot be adjusted.
fn may_hide_rows(doubt: &Doubt, subjects: &[Subject]) -> bool {
    if !doubt.code.is_unsafe() || doubt.code == DoubtCode::Blocked {
        return false;
    }
    subjects.contains(&doubt.about)
        || (doubt.code == DoubtCode::BrokenFile && doubt.about == Subject::Contracts)
}

/// The rows of one client code, whatever its capitals, and the people that it stands for.
pub struct ClientsOfCode {
    /// Empty for the rows that have no client code.
    pub clients: Vec<Client>,
    pub day: DayBook,
}

/// What one client code has in one symbol.
#[derive(Default)]
struct ClientRows<'a> {
    positions: Vec<&'a Position>,
    orders: Vec<OpenOrder<'a>>,
    shares: Vec<&'a Shareholding>,
}

/// One client code's rows, by the index of their preview.
type RowsByPreview<'a> = BTreeMap<usize, ClientRows<'a>>;

/// The day's rows, by client code in capitals.
#[derive(Default)]
struct RowsByCode<'a>(BTreeMap<Option<String>, RowsByPreview<'a>>);

impl<'a> RowsByCode<'a> {
    fn rows_of(&mut self, [.., client]: Account, preview: usize) -> &mut ClientRows<'a> {
        let code = client.as_deref().map(str::to_ascii_uppercase);
        self.0.entry(code).or_default().entry(preview).or_default()
    }
}
