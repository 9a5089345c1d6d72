//! The commands that list what the files hold: `contracts`, `actions`, `upcoming` and `changes`.

use super::{CommandContext, check_figures_have_one_symbol, flag_of_one_symbol};
use crate::desk::advice;
use crate::desk::library::fully_read;
use crate::desk::outlook::{OutlookQuery, USUAL_DAYS};
use crate::job::Progress;
use crate::market::changes::{self, ContractChanges, ContractDays};
use crate::market::select::{NoAnswer, Query, Selector};
use crate::market::{self, Edit, FileKind, ListScope, Resolved, UnreadFile, agenda};
use crate::model::{
    ActionReading, Date, DoubtCode, Grouping, InvalidValue, Scenario, Subject, Symbol,
};
use crate::present::Preview;
use crate::present::outlook::Outlook;
use crate::present::tables::ActionRow;
use crate::read::Event;
use crate::write::Remark;

/// Which of the action lists' events `exdate actions` prints.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ActionsWanted {
    /// The events that may adjust a loaded contract.
    Adjusting,
    All,
}

impl CommandContext {
    /// The contracts as read, of every symbol or the one asked for.
    pub fn contracts(&mut self) -> Result<Vec<Resolved>, InvalidValue> {
        let listings: Vec<Resolved> = self.ask(|selector| {
            let Selector { sources, query, .. } = *selector;
            let requests = selector.listings().map_err(advice::in_words)?;
            check_figures_have_one_symbol(query, requests.iter().map(|request| &request.symbol))?;
            requests
                .iter()
                .map(|request| fully_read(market::as_read(sources, request, &query.edits)))
                .collect()
        })?;

        if listings.iter().all(|listing| listing.scenario.contracts.is_empty()) {
            let why = "the files hold no contracts: name a contract file, a circular with an \
                       annexure, or --example";
            return Err(InvalidValue(why.to_owned()));
        }
        Ok(listings)
    }

    /// The actions of the documents and then of the lists, with warnings on the documents' terms.
    pub fn actions(
        &mut self,
        wanted: ActionsWanted,
    ) -> Result<(Vec<ActionRow>, Vec<Remark>), InvalidValue> {
        self.ask(|selector| {
            let Selector { sources, query, .. } = *selector;
            let mut rows = Vec::new();
            let mut warnings = Vec::new();
            for request in selector.described_events().map_err(advice::in_words)? {
                let preview =
                    Preview::from(fully_read(market::as_read(sources, &request, &query.edits))?);
                warnings.extend(warnings_on_terms(&preview));
                rows.push(ActionRow::of_document(&preview));
            }

            if rows.is_empty() && !sources.has(FileKind::Actions) {
                let why = "the files hold no actions: name an action list, a circular, a scenario \
                           or --example";
                return Err(InvalidValue(why.to_owned()).into());
            }
            rows.extend(listed_actions(selector, wanted)?);
            check_figures_have_one_symbol(query, rows.iter().map(|row| &row.symbol))?;
            Ok((rows, warnings))
        })
    }

    /// The events of some days. Without `from`, the days start with that of the newest contracts.
    pub fn upcoming(
        &mut self,
        from: Option<Date>,
        days: Option<u32>,
        grouping: Grouping,
    ) -> Result<Outlook, InvalidValue> {
        self.check_upcoming_can_be_listed()?;

        // Here the ex-date only chooses the day, and is not laid over each event.
        let ex_date = self.query.ex_date();
        let edits = self.query.edits.iter().filter(|edit| !matches!(edit, Edit::ExDate(_)));
        let outlook_query = OutlookQuery {
            query: Query { edits: edits.cloned().collect(), ..self.query.clone() },
            from: from.or(ex_date),
            days: days.unwrap_or(if ex_date.is_some() { 1 } else { USUAL_DAYS }),
            ..OutlookQuery::new(self.rules, grouping, self.today)
        };

        self.ask(|selector| {
            check_symbol_is_known(selector)?;
            outlook_query.outlook(selector.sources, &Progress::default())
        })
    }

    fn check_upcoming_can_be_listed(&self) -> Result<(), InvalidValue> {
        let query = &self.query;
        if query.has_action() || query.example.is_some() {
            let why =
                "upcoming lists the events of the files: use adjust for an action or an example";
            return Err(InvalidValue(why.to_owned()));
        }
        if query.symbol.is_none()
            && let Some(flag) = flag_of_one_symbol(query)
        {
            return Err(InvalidValue(format!("{flag} is one symbol's figure: add --symbol")));
        }

        let sources = &self.library.sources;
        if !sources.has_announcements()
            && !ContractDays::of(sources, query.exchange).can_be_compared()
        {
            let why = "the files announce no events: add an action list, a circular or another \
                       day's contracts";
            return Err(InvalidValue(why.to_owned()));
        }
        Ok(())
    }

    /// What the exchange changed since a day, or between the two newest days.
    pub fn changes(&mut self, from: Option<Date>) -> Result<ContractChanges, InvalidValue> {
        self.ask(|selector| {
            let changes = changes::since(selector.sources, from, selector.query, selector.rules)?;
            if changes.all.is_empty() && changes.gaps.is_empty() {
                check_symbol_is_known(selector)?;
            }
            Ok(changes)
        })
    }
}

/// A warning for each term that the sources disagree on, or that had to be assumed.
fn warnings_on_terms(preview: &Preview) -> impl Iterator<Item = Remark> {
    preview
        .doubts
        .iter()
        .filter(|doubt| doubt.about == Subject::Terms)
        .filter(|doubt| matches!(doubt.code, DoubtCode::Conflict | DoubtCode::Assumed))
        .map(|doubt| Remark::warning(&doubt.text))
}

fn listed_actions(
    selector: &Selector,
    wanted: ActionsWanted,
) -> Result<Vec<ActionRow>, UnreadFile> {
    let Selector { sources, query, rules, today } = *selector;

    let mut items = if wanted == ActionsWanted::All || !sources.has(FileKind::Contracts) {
        agenda::items(sources, ListScope::NamedFirst, today, |event| {
            is_wanted(event, query, wanted)
        })?
    } else {
        agenda::of_listed_symbols(sources, ListScope::NamedFirst, today)?
    };
    items.retain(|item| is_wanted(&item.event, query, wanted));

    let mut typed = Scenario::new(Symbol::any(), rules);
    query.edits.lay_over(&mut typed, sources.calendar());
    Ok(items.into_iter().map(|item| ActionRow::of_listed(item, &typed)).collect())
}

fn is_wanted(event: &Event, query: &Query, wanted: ActionsWanted) -> bool {
    query.allows(&event.symbol)
        && query.ex_date().is_none_or(|date| event.ex_date == Some(date))
        && (wanted == ActionsWanted::All || event.reading != ActionReading::Nothing)
}

/// A mistyped symbol must not pass for one without events.
fn check_symbol_is_known(selector: &Selector) -> Result<(), NoAnswer> {
    match &selector.query.symbol {
        Some(symbol) if selector.sources.has(FileKind::Contracts) => {
            selector.check_known(symbol).map_err(advice::in_words)
        }
        _ => Ok(()),
    }
}
