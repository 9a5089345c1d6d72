//! The selected events, resolved. Every command that prints adjusted figures starts here.

use super::no_result::{Goal, why_no_result};
use super::{Adjustments, CommandContext, flag_of_one_symbol};
use crate::adjust::DecidedBy;
use crate::desk::library::fully_read;
use crate::desk::{advice, warnings};
use crate::market::select::{NoAnswer, Query, Selection};
use crate::market::{self, Edit, Edits, Request, Sources, StartingPoint, UsedFor};
use crate::model::text::join_in_words;
use crate::model::{Grouping, InvalidValue};
use crate::present::Preview;
use crate::write::Remark;

impl CommandContext {
    /// The adjustments of contracts that the flags ask for. Among several, one without a result is
    /// still there, with its doubt.
    pub fn adjustments(&mut self) -> Result<Adjustments, InvalidValue> {
        self.adjustments_for(Goal::Contracts)
    }

    /// The adjustments that the flags ask for. Fails if that is one event without a result, or if
    /// there is no result at all and an obstacle is the cause.
    pub(super) fn adjustments_for(&mut self, goal: Goal) -> Result<Adjustments, InvalidValue> {
        let against = self.against.clone();
        let (Adjustments { previews, mut remarks }, is_whole_day) = self.ask(|selector| {
            let mut selection = selector.events().map_err(advice::in_words)?;
            for request in &mut selection.requests {
                request.compare_with.clone_from(&against);
            }
            let is_whole_day = selection.is_whole_day;
            Ok((resolve_all(selector.sources, selection, selector.query)?, is_whole_day))
        })?;

        if previews.iter().any(needs_current_contracts) {
            remarks.extend(warnings::stale_downloads(&self.library.sources, self.today));
        }

        let has_a_result = previews.iter().any(|preview| why_no_result(preview, goal).is_none());
        for preview in &previews {
            let Some(why) = why_no_result(preview, goal) else { continue };
            // In the report of a whole day, an event whose terms are unclear is a row, and no error.
            let is_only_unclear = is_whole_day && preview.scenario.terms.action.is_none();
            let leaves_nothing_to_report =
                previews.len() == 1 || (!has_a_result && goal.obstacle(preview).is_some());
            if leaves_nothing_to_report && !is_only_unclear {
                return Err(InvalidValue(why));
            }
            remarks.push(Remark::warning(format!("Not adjusted: {why}.")));
        }
        Ok(Adjustments { previews, remarks })
    }
}

/// Whether a result rests on today's contracts. An ex-date asks for those of its own day, however
/// old.
fn needs_current_contracts(preview: &Preview) -> bool {
    preview.scenario.terms.ex_date.is_none() && preview.is_given(UsedFor::Contracts)
}

/// Resolves the selected events, in the order of their symbols.
fn resolve_all(
    sources: &Sources,
    selection: Selection,
    query: &Query,
) -> Result<Adjustments, NoAnswer> {
    let mut found = Adjustments::default();
    for circular in &selection.other_days {
        found.remarks.push(Remark::note(format!("{circular} is of another ex-date.")));
    }

    let requests = if selection.is_whole_day {
        those_that_adjust(sources, selection.requests, query, &mut found)?
    } else {
        selection.requests
    };
    if requests.len() > 1
        && let Some(flag) = flag_of_one_symbol(query)
    {
        let why = format!("{flag} is one symbol's figure, and several are affected: add --symbol");
        return Err(InvalidValue(why).into());
    }

    for request in &requests {
        found.previews.push(fully_read(market::resolve(sources, request, &query.edits))?.into());
    }
    found.previews.sort_by(|a, b| a.scenario.symbol.cmp(&b.scenario.symbol));
    Ok(found)
}

/// Returns those of a whole day's requests that are worth resolving with the flags. An event that
/// adjusts nothing becomes a remark in `found`, and one with unclear terms a preview as it stands.
fn those_that_adjust(
    sources: &Sources,
    requests: Vec<Request>,
    query: &Query,
    found: &mut Adjustments,
) -> Result<Vec<Request>, NoAnswer> {
    // A price among the flags is one symbol's, so it has no say in which of the day's events
    // adjust.
    let only_the_day = Edits::from_iter([Edit::ExDate(query.ex_date())]);
    let mut adjusting = Vec::new();
    let mut ordinary = Vec::new();

    for request in requests {
        if !matches!(request.start, StartingPoint::Event(_)) {
            adjusting.push(request);
            continue;
        }

        let trial = Preview::from(fully_read(market::resolve(sources, &request, &only_the_day))?);
        let symbol = &trial.scenario.symbol;
        if let Some(withdrawal) = trial.withdrawal() {
            let why = withdrawal.describe(Grouping::None);
            found.remarks.push(Remark::note(format!("{symbol}: {why}")));
            continue;
        }

        match &trial.scenario.terms.action {
            None if trial.adjusts_nothing() => found.remarks.push(shown_unadjusted(&trial)),
            None => found.previews.push(trial),
            Some(_) if !trial.is_left_alone() => adjusting.push(request),
            Some(_) if trial.outcome.dividend_decided_by() == Some(DecidedBy::LaterContracts) => {
                found.remarks.push(shown_unadjusted(&trial));
            }
            Some(action) => ordinary.push(format!("{symbol} {action}")),
        }
    }

    if !ordinary.is_empty() {
        let they_look = if ordinary.len() == 1 { "it looks" } else { "they look" };
        let events = join_in_words(&ordinary, "and");
        found
            .remarks
            .push(Remark::note(format!("Not adjusted, as {they_look} ordinary: {events}.")));
    }
    Ok(adjusting)
}

fn shown_unadjusted(preview: &Preview) -> Remark {
    Remark::note(format!("Not adjusted, as the later contracts show: {}.", preview.title()))
}
