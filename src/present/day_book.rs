//! The accounts of an ex-date, as both front ends report them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::client::affects_somebody;
use super::{Client, Preview};
use crate::model::{
    Account, Doubt, DoubtCode, Invalid, OpenOrder, Position, RowOf, Shareholding, Subject,
};

/// An ex-date's results, by whether somebody has a position, an order or shares in them.
pub struct DayBook {
    pub held: Vec<Preview>,
    pub unheld: Vec<Preview>,
}

impl DayBook {
    pub fn of(previews: impl IntoIterator<Item = Preview>) -> Self {
        let all = previews.into_iter().map(Preview::for_positions);
        let (held, unheld) = all.partition(|Preview { scenario, .. }| {
            !(scenario.positions.is_empty()
                && scenario.orders.is_empty()
                && scenario.shares.is_empty())
        });
        Self { held, unheld }
    }

    pub fn all(&self) -> impl Iterator<Item = &Preview> {
        self.held.iter().chain(&self.unheld)
    }

    pub fn with_positions(&self) -> impl Iterator<Item = &Preview> {
        self.held.iter().filter(|preview| !preview.scenario.positions.is_empty())
    }

    /// The first doubt on whether the files have everybody's rows of these kinds. A blocked book has them.
    fn doubt_about(&self, subjects: &[Subject]) -> Option<(&Preview, &Doubt)> {
        self.all().find_map(|preview| {
            let mut doubts = preview
                .doubts
                .iter()
                .filter(|doubt| doubt.code.is_unsafe() && doubt.code != DoubtCode::Blocked);
            let doubt = doubts.find(|doubt| {
                subjects.contains(&doubt.about)
                    || (doubt.code == DoubtCode::BrokenFile && doubt.about == Subject::Contracts)
            })?;
            Some((preview, doubt))
        })
    }

    pub(super) fn doubt_of_the_accounts(&self) -> Option<(&Preview, &Doubt)> {
        self.doubt_about(&[Subject::Positions, Subject::Orders, Subject::Shares])
    }

    /// Refuses a report in which every position would be blocked, or no row would be left to carry
    /// a doubt about the books.
    pub fn check_reportable(&self) -> Result<(), Invalid> {
        if self.with_positions().any(|preview| preview.obstacle_to_positions().is_none()) {
            return Ok(());
        }
        let blocked = self
            .with_positions()
            .next()
            .and_then(|first| Some((first, first.doubts_on(RowOf::Position(None)).next()?)));
        match blocked.or_else(|| self.doubt_about(&[Subject::Positions])) {
            Some((preview, doubt)) => Err(Invalid(format!(
                "{}: {}",
                preview.scenario.symbol,
                doubt.text.trim_end_matches('.')
            ))),
            None => Ok(()),
        }
    }

    /// Sorts the day's rows by client code in one pass, so that each statement need not read them all.
    pub fn by_client(&self) -> impl Iterator<Item = ClientsOfCode> {
        let mut by_code: BTreeMap<Option<String>, BTreeMap<usize, Rows>> = BTreeMap::new();
        for (place, Preview { scenario, .. }) in self.held.iter().enumerate() {
            for held in scenario.positions.iter() {
                rows_of(&mut by_code, held.account(), place).positions.push(held);
            }
            for order in scenario.orders.iter() {
                rows_of(&mut by_code, order.trade.account(), place).orders.push(order);
            }
            for holding in scenario.shares.iter() {
                rows_of(&mut by_code, holding.account(), place).shares.push(holding);
            }
        }
        by_code
            .into_values()
            .map(|rows| self.narrowed(rows))
            .filter(|part| part.day.affects_somebody())
    }

    fn affects_somebody(&self) -> bool {
        self.held.iter().any(affects_somebody)
    }

    fn narrowed(&self, rows: BTreeMap<usize, Rows>) -> ClientsOfCode {
        let mut held = Vec::new();
        for (place, rows) in rows {
            let Some(mut preview) = self.held.get(place).cloned() else { continue };
            preview.scenario.positions = Arc::new(rows.positions.into_iter().cloned().collect());
            preview.scenario.orders = Arc::new(rows.orders.into_iter().cloned().collect());
            preview.scenario.shares = Arc::new(rows.shares.into_iter().cloned().collect());
            held.push(preview);
        }
        ClientsOfCode { clients: Client::all_in(&held), day: Self { held, unheld: Vec::new() } }
    }
}

/// The rows of one client code, whatever its capitals, and the people that it stands for.
pub struct ClientsOfCode {
    /// Empty for the rows that have no client code.
    pub clients: Vec<Client>,
    pub day: DayBook,
}

#[derive(Default)]
struct Rows<'a> {
    positions: Vec<&'a Position>,
    orders: Vec<&'a OpenOrder>,
    shares: Vec<&'a Shareholding>,
}

fn rows_of<'m, 'a>(
    by_code: &'m mut BTreeMap<Option<String>, BTreeMap<usize, Rows<'a>>>,
    [.., client]: Account,
    place: usize,
) -> &'m mut Rows<'a> {
    let code = client.as_deref().map(str::to_ascii_uppercase);
    by_code.entry(code).or_default().entry(place).or_default()
}
