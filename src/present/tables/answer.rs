//! The table that a report leads with: a line for each symbol, old beside new.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use std::sync::OnceLock;

use super::{action, new_figure};
use crate::adjust::{Factor, Rule, Rung};
use crate::model::{Action, ReportRow};
use crate::present::{Preview, Status};
use crate::write::{Cell, Table, TableBuilder};

#[derive(Clone, Copy)]
struct AnswerRow<'a> {
    /// The index of the preview, and of its status.
    index: usize,
    preview: &'a Preview,
}

pub fn answer(previews: &[Preview]) -> Table<'_> {
    let has_ex_dates = previews.iter().any(|preview| preview.scenario.terms.ex_date.is_some());
    let has_limits = previews.iter().any(|preview| preview.outcome.freeze.old.is_some());
    let has_futures =
        previews.iter().filter_map(nearest_future).any(|rung| rung.before().is_some());
    let has_positions = previews.iter().any(|preview| !preview.scenario.positions.is_empty());
    let has_doubts =
        previews.iter().any(|preview| preview.doubts_on(ReportRow::Event).next().is_some());
    // One symbol's ex-date is in the title too, so its column is the first to go.
    let ex_date_rank = if previews.len() > 1 { 1 } else { 5 };
    // A status may take a pass over two books, so each is worked out once, and only if it is written.
    let statuses = vec![OnceLock::new(); previews.len()];

    TableBuilder::of(
        previews.iter().enumerate().map(|(index, preview)| AnswerRow { index, preview }),
    )
    .column("Symbol", |row| &row.preview.scenario.symbol)
    .droppable_column(ex_date_rank, "Ex-date", |row| row.preview.scenario.terms.ex_date)
    .column("Action", |row| action(row.preview))
    .column("Status", move |row| {
        statuses.get(row.index)?.get_or_init(|| row.preview.status()).map(Status::name)
    })
    .only_if(has_ex_dates)
    .droppable_column(2, "Factor", |row| row.preview.outcome.rule.factor().map(Factor::value))
    .column("Old lot", |row| Cell::or_unknown(row.preview.outcome.old_lot))
    .column("New lot", |row| new_figure(row.preview, row.preview.outcome.new_lot))
    .standing_out()
    .column("Old limit", |row| Cell::or_unknown(row.preview.outcome.freeze.old))
    .only_if(has_limits)
    .column("New limit", |row| new_figure(row.preview, row.preview.outcome.freeze.new))
    .standing_out()
    .only_if(has_limits)
    .droppable_column(4, "Old future", |row| nearest_future(row.preview)?.before())
    .only_if(has_futures)
    .droppable_column(4, "New future", |row| nearest_future(row.preview)?.after())
    .standing_out()
    .only_if(has_futures)
    .droppable_column(3, "Positions", |row| row.preview.scenario.positions.len())
    .only_if(has_positions)
    .droppable_column(1, "Doubt", |row| row.preview.codes_on(ReportRow::Event))
    .only_if(has_doubts)
    .titled("Answer")
}

/// The nearest expiry's future, unless the action ends it.
fn nearest_future(preview: &Preview) -> Option<&Rung> {
    if preview.outcome.rule == Rule::Close {
        return None;
    }
    preview.outcome.expiries.first()?.future()
}

/// The answer for a client, who has no use for the desk's figures.
pub fn answer_for_client(previews: &[Preview]) -> Table<'_> {
    TableBuilder::of(previews)
        .column("Symbol", |preview| &preview.scenario.symbol)
        .column("Ex-date", |preview| preview.scenario.terms.ex_date)
        .column("Action", |preview| preview.scenario.terms.action.as_ref().map(Action::in_words))
        .column("Old lot", |preview| preview.outcome.old_lot)
        .column("New lot", |preview| preview.outcome.new_lot)
        .standing_out()
        .titled("Answer")
}
