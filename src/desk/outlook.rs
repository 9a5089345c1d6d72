//! Working out the coming events. Nothing here touches state, so it can run on any thread.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use chrono::Days;

use super::library::fully_read;
use super::work::Work;
use super::{advice, warnings};
use crate::job::{Progress, parallel};
use crate::market::select::{NoAnswer, Query, Selector};
use crate::market::{self, Edits, FileKind, Request, Sources, StartingPoint, UnreadFile, agenda};
use crate::model::calendar::days_apart;
use crate::model::{Action, ActionKind, Date, Grouping, Rules, Symbol};
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::present::{Preview, Status};
use crate::read::FileId;

/// Enough events to be worth handing to a thread.
const EVENTS_A_PIECE: usize = 4;

/// How many days an outlook covers unless the user says.
pub const USUAL_DAYS: u32 = 30;

/// Contracts of a day further from today than this are being replayed, and their day then stands
/// for today.
const DAYS_FILES_ARE_CURRENT: i64 = 30;

/// Which days to look at, and with what.
#[derive(Clone)]
pub struct OutlookQuery {
    pub rules: Rules,
    pub grouping: Grouping,
    pub today: Date,
    pub query: Query,
    /// The first day. `None` means the day that the newest contracts describe.
    pub from: Option<Date>,
    pub days: u32,
    /// An earlier first day to hold on to, so that an event stays in sight while newer files
    /// arrive.
    pub kept_from: Option<Date>,
    /// The open work that something was typed into.
    pub typed: Vec<Work>,
    /// The files that were given to compare with, for each ex-date.
    pub against: BTreeMap<Date, Vec<FileId>>,
}

impl OutlookQuery {
    pub fn new(rules: Rules, grouping: Grouping, today: Date) -> Self {
        Self {
            rules,
            grouping,
            today,
            query: Query::default(),
            from: None,
            days: USUAL_DAYS,
            kept_from: None,
            typed: Vec::new(),
            against: BTreeMap::new(),
        }
    }

    fn selector<'a>(&self, sources: &'a Sources, query: &'a Query) -> Selector<'a> {
        Selector { sources, query, rules: self.rules, today: self.today }
    }

    fn resolve(&self, sources: &Sources, work: &Work) -> Result<Preview, NoAnswer> {
        let edits: Edits = work.edits.iter().chain(self.query.edits.iter()).cloned().collect();
        let resolved = market::resolve(sources, &work.request, &edits.with_loaded_close());
        fully_read(resolved).map(Preview::from)
    }

    /// The work on an event, with its result. That is the open work which has the event's ex-date and
    /// action, or else the event as loaded. Work with another action is a what-if, and does not count.
    pub fn work_on(
        &self,
        sources: &Sources,
        symbol: &Symbol,
        ex_date: Date,
    ) -> Result<(Work, Preview), NoAnswer> {
        let untouched = Work::from(Request {
            exchange: self.query.exchange,
            compare_with: self.against.get(&ex_date).cloned().unwrap_or_default(),
            ..Request::new(symbol.clone(), StartingPoint::Event(Some(ex_date)), self.rules)
        });
        let as_loaded = self.resolve(sources, &untouched)?;
        let stated = as_loaded.scenario.terms.action.as_ref();

        // The latest work comes first.
        for work in self.typed.iter().rev() {
            if work.request.symbol != *symbol || !work.request.is_from_files() {
                continue;
            }
            let as_typed = self.resolve(sources, work)?;
            let terms = &as_typed.scenario.terms;
            if terms.ex_date == Some(ex_date)
                && let Some(typed) = &terms.action
                && stated.is_none_or(|stated| is_same_action(stated, typed))
            {
                return Ok((work.clone(), as_typed));
            }
        }
        Ok((untouched, as_loaded))
    }

    /// The results of one ex-date that adjust something, as a command for that day gives them.
    pub fn adjustments_on(
        &self,
        sources: &Sources,
        ex_date: Date,
    ) -> Result<Vec<Preview>, NoAnswer> {
        let selector = self.selector(sources, &self.query);
        let mut previews = Vec::new();
        for request in selector.events_on(ex_date).map_err(advice::in_words)? {
            let (_, preview) = self.work_on(sources, &request.symbol, ex_date)?;
            if !preview.adjusts_nothing() {
                previews.push(preview);
            }
        }
        Ok(previews)
    }

    /// The coming events, each with its result and status, and the warnings on the files as a whole.
    pub fn outlook(&self, sources: &Sources, progress: &Progress) -> Result<Outlook, NoAnswer> {
        // This only stops at the unread files that may show a change of name, to have them read.
        market::unlisted::read_for_names(sources, None)?;
        let first_day = match self.from {
            Some(from) => from,
            None => agenda::day_described(sources, self.today)?.unwrap_or(self.today),
        };
        let days = self.days_in_sight(first_day);

        let going_ex = self.going_ex(sources, &days)?;
        let mut events = self.upcoming_events(sources, &going_ex, progress)?;
        events.retain(UpcomingEvent::is_news);

        // With no event to carry the doubt, a broken list must not pass for a quiet month.
        if let Some(broken) = market::broken_list(sources)
            && events.iter().all(|event| event.status == Status::Ordinary)
        {
            return Err(broken.into());
        }

        let replayed_day = agenda::newest_day(sources, FileKind::Contracts)
            .filter(|&day| days_apart(day, self.today) > DAYS_FILES_ARE_CURRENT);
        Ok(Outlook {
            days,
            today: replayed_day.unwrap_or(self.today),
            events,
            loaded: describe_loaded(sources),
            warnings: warnings::on_outlook(sources, first_day, self.today)?,
            grouping: self.grouping,
        })
    }

    /// The days from `first` on, and back to `kept_from` if that is recent.
    fn days_in_sight(&self, first: Date) -> RangeInclusive<Date> {
        let further_days = Days::new(self.days.saturating_sub(1).into());
        let last = first.checked_add_days(further_days).unwrap_or(first);
        let kept = self
            .kept_from
            .filter(|&kept| kept < first && days_apart(kept, first) <= DAYS_FILES_ARE_CURRENT);
        kept.unwrap_or(first)..=last
    }

    /// Each ex-date and symbol of these days, announced or not, in order.
    fn going_ex(
        &self,
        sources: &Sources,
        days: &RangeInclusive<Date>,
    ) -> Result<Vec<(Date, Symbol)>, UnreadFile> {
        let query = &self.query.under_names_of(sources);
        let mut going_ex = agenda::events_with_contracts(sources, days.clone())?;
        going_ex.extend(self.selector(sources, query).unannounced(days.clone())?);

        going_ex.retain(|(_, symbol)| query.allows(symbol));
        going_ex.sort_unstable();
        going_ex.dedup();
        Ok(going_ex)
    }

    /// Works the events out on every core.
    fn upcoming_events(
        &self,
        sources: &Sources,
        going_ex: &[(Date, Symbol)],
        progress: &Progress,
    ) -> Result<Vec<UpcomingEvent>, NoAnswer> {
        let mut events = Vec::new();
        progress.begin(going_ex.len());
        parallel::in_order(
            going_ex.len(),
            EVENTS_A_PIECE,
            |range| -> Result<Vec<UpcomingEvent>, NoAnswer> {
                let piece = going_ex.get(range).unwrap_or_default();
                piece
                    .iter()
                    .map(|(day, symbol)| self.upcoming_event(sources, symbol, *day, progress))
                    .collect()
            },
            |piece| -> Result<(), NoAnswer> {
                let piece = piece?;
                progress.advance(piece.len())?;
                events.extend(piece);
                Ok(())
            },
        )?;
        Ok(events)
    }

    fn upcoming_event(
        &self,
        sources: &Sources,
        symbol: &Symbol,
        ex_date: Date,
        progress: &Progress,
    ) -> Result<UpcomingEvent, NoAnswer> {
        let (work, preview) = self.work_on(sources, symbol, ex_date)?;
        let check = if preview.printed.is_none() && preview.is_left_alone() {
            None
        } else {
            // One check's own progress would make that of the whole go back and forth.
            preview.check(&Progress::default())?
        };
        // This stops the work if it has been cancelled.
        progress.advance(0)?;

        let request = work.request.clone();
        let mut event =
            UpcomingEvent::new(request, ex_date, preview, check.as_ref(), self.grouping);
        event.is_typed = work.has_typing();
        Ok(event)
    }
}

/// A rights factor passes for any rights issue. It cannot be held against the list's terms, since
/// the close that it rests on is not known.
fn is_same_action(stated: &Action, typed: &Action) -> bool {
    let are_rights = stated.is_only(ActionKind::Rights) && typed.is_only(ActionKind::Rights);
    market::says_the_same(stated, typed) || (are_rights && typed.printed_factor().is_some())
}

/// `contracts of 13-Jun, book of 12-Jun`
fn describe_loaded(sources: &Sources) -> String {
    let mut phrases = Vec::new();
    for (kind, noun) in [(FileKind::Contracts, "contracts"), (FileKind::Book, "book")] {
        if sources.of_kind(kind).next().is_none() {
            continue;
        }
        phrases.push(match agenda::newest_day(sources, kind) {
            Some(day) => format!("{noun} of {}", day.format("%d-%b")),
            None => format!("undated {noun}"),
        });
    }
    phrases.join(", ")
}
