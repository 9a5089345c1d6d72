//! The positions of an ex-date, as both front ends report them.

use super::Preview;
use crate::model::{Doubt, DoubtCode, Invalid, RowOf, Subject};

/// An ex-date's results, by whether somebody holds a position in them.
pub struct DayBook {
    pub held: Vec<Preview>,
    pub unheld: Vec<Preview>,
}

impl DayBook {
    pub fn of(previews: impl IntoIterator<Item = Preview>) -> Self {
        let all = previews.into_iter().map(Preview::for_positions);
        let (held, unheld) = all.partition(|preview| !preview.scenario.positions.is_empty());
        Self { held, unheld }
    }

    fn all(&self) -> impl Iterator<Item = &Preview> {
        self.held.iter().chain(&self.unheld)
    }

    /// The first doubt on whether the books have everybody's positions. A blocked book has them.
    pub(super) fn doubt_of_the_books(&self) -> Option<(&Preview, &Doubt)> {
        self.all().find_map(|preview| {
            let is_unread = |doubt: &Doubt| {
                doubt.code == DoubtCode::BrokenFile && doubt.about == Subject::Contracts
            };
            let mut doubts = preview
                .doubts
                .iter()
                .filter(|doubt| doubt.code.is_unsafe() && doubt.code != DoubtCode::Blocked);
            Some((
                preview,
                doubts.find(|doubt| doubt.about == Subject::Positions || is_unread(doubt))?,
            ))
        })
    }

    /// Refuses a report in which every position would be blocked, or no row would be left to carry
    /// a doubt about the books.
    pub fn check_reportable(&self) -> Result<(), Invalid> {
        if self.held.iter().any(|preview| preview.obstacle_to_positions().is_none()) {
            return Ok(());
        }
        let blocked = self
            .held
            .first()
            .and_then(|first| Some((first, first.doubts_on(RowOf::Position(None)).next()?)));
        match blocked.or_else(|| self.doubt_of_the_books()) {
            Some((preview, doubt)) => Err(Invalid(format!(
                "{}: {}",
                preview.scenario.symbol,
                doubt.text.trim_end_matches('.')
            ))),
            None => Ok(()),
        }
    }
}
