//! Each check, given figures that are right and figures with one known fault.

mod books;
mod circulars;
mod contracts;
mod signs;

use std::sync::Arc;

use super::{CheckLine, CheckTopic, LaterBook};
use crate::adjust::tests::setup::date;
use crate::model::Position;

const EX_DATE: &str = "2025-12-01";

/// A book that was saved before the ex-date's open.
fn morning_book(positions: &[Position]) -> LaterBook {
    LaterBook {
        name: "book.csv".to_owned(),
        days: Some(date(EX_DATE)..=date(EX_DATE)),
        positions: Arc::new(positions.to_vec()),
        values: None,
        has_trades: false,
        awaited: Arc::default(),
    }
}

/// A book that was saved after the open.
fn traded_book(positions: &[Position]) -> LaterBook {
    LaterBook { has_trades: true, ..morning_book(positions) }
}

/// The lines of one topic, each as `verdict | which | off by | detail`, without the empty parts.
fn said_of(topic: CheckTopic, lines: &[CheckLine]) -> Vec<String> {
    lines.iter().filter(|line| line.topic == topic).map(in_words).collect()
}

fn in_words(line: &CheckLine) -> String {
    let mut parts = vec![line.verdict.label(), &line.label, &line.off_by, &line.detail];
    parts.retain(|part| !part.is_empty());
    parts.join(" | ")
}
