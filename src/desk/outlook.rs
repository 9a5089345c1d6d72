//! Working out what is coming. It touches no state, so it can run on any thread.

use std::ops::Range;

use std::collections::BTreeMap;

use chrono::Days;

use super::work::Work;
use crate::job::{Progress, parallel};
use crate::market::select::{Query, Selector, Stop};
use crate::market::{self, Edits, FileKind, Request, Sources, Standing, Start, Unread, agenda};
use crate::model::calendar::days_apart;
use crate::model::text::{day, some_of};
use crate::model::{Action, Date, Grouping, Kind, Rules, Symbol};
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::present::{Preview, Status};
use crate::read::FileId;
use crate::write::Remark;

/// Enough events to be worth handing to a thread.
const EVENTS_A_PIECE: usize = 4;

pub const USUAL_DAYS: u32 = 30;

/// NSE gives its action list to a browser, and probably not to a program.
const SAVE_THE_LIST: &str = "To see what is coming, save the CSV of NSE's corporate actions, from \
    nseindia.com/companies-listing/corporate-filings-actions, and open it here.";

/// Contracts of a day further from today than this are being replayed, and their day then stands for today.
const DAYS_FILES_ARE_CURRENT: i64 = 30;

/// Which days to look at, and with what.
#[derive(Clone)]
pub struct OutlookQuery {
    pub rules: Rules,
    pub g: Grouping,
    pub today: Date,
    pub query: Query,
    /// Without it, from the day that the newest contracts describe.
    pub from: Option<Date>,
    pub days: u32,
    /// An earlier first day to hold on to, so that an event stays in sight while newer files arrive.
    pub kept_from: Option<Date>,
    /// The open work that something was typed into.
    pub typed: Vec<Work>,
    /// The files that were given to compare with, for each ex-date.
    pub against: BTreeMap<Date, Vec<FileId>>,
}

impl OutlookQuery {
    pub fn new(rules: Rules, g: Grouping, today: Date) -> Self {
        let (query, from, kept_from, typed, against) = Default::default();
        Self { rules, g, today, query, from, days: USUAL_DAYS, kept_from, typed, against }
    }

    fn resolve(&self, sources: &Sources, work: &Work) -> Result<Preview, Stop> {
        let edits: Edits = work.edits.iter().chain(self.query.edits.iter()).cloned().collect();
        Ok(super::command::whole(market::resolve(
            sources,
            &work.request,
            &edits.with_loaded_close(),
        ))?
        .into())
    }

    /// The work on an event: what was typed for it, unless that made it a what-if, or else the event as loaded.
    pub fn work_on(
        &self,
        sources: &Sources,
        symbol: &Symbol,
        ex_date: Date,
    ) -> Result<(Work, Preview), Stop> {
        let request = Request {
            exchange: self.query.exchange,
            against: self.against.get(&ex_date).cloned().unwrap_or_default(),
            ..Request::new(symbol.clone(), Start::Event(Some(ex_date)), self.rules)
        };
        let as_loaded = Work::from(request);
        let preview = self.resolve(sources, &as_loaded)?;
        let is_from_files =
            |work: &&Work| work.request.symbol == *symbol && work.request.is_from_files();
        for work in self.typed.iter().rev().filter(is_from_files) {
            let typed = self.resolve(sources, work)?;
            let (stated, terms) = (preview.scenario.terms.action.as_ref(), &typed.scenario.terms);
            let is_same = terms
                .action
                .as_ref()
                .is_some_and(|typed| stated.is_none_or(|stated| is_the_same(stated, typed)));
            if terms.ex_date == Some(ex_date) && is_same {
                return Ok((work.clone(), typed));
            }
        }
        Ok((as_loaded, preview))
    }

    /// The results of one ex-date that adjust something: the same as a command's for that day.
    pub fn adjustments_on(&self, sources: &Sources, ex_date: Date) -> Result<Vec<Preview>, Stop> {
        let selector =
            Selector { sources, query: &self.query, rules: self.rules, today: self.today };
        let mut previews = Vec::new();
        for request in selector.day(ex_date)? {
            let (_, preview) = self.work_on(sources, &request.symbol, ex_date)?;
            if !preview.adjusts_nothing() {
                previews.push(preview);
            }
        }
        Ok(previews)
    }

    pub fn outlook(&self, sources: &Sources, progress: &Progress) -> Result<Outlook, Stop> {
        market::unlisted::read_for_names(sources, None)?;
        let described =
            if self.from.is_some() { None } else { agenda::day_described(sources, self.today)? };
        let first = self.from.or(described).unwrap_or(self.today);
        let last =
            first.checked_add_days(Days::new(self.days.saturating_sub(1).into())).unwrap_or(first);
        let is_recent =
            |kept: &Date| *kept < first && days_apart(*kept, first) <= DAYS_FILES_ARE_CURRENT;
        let days = self.kept_from.filter(is_recent).unwrap_or(first)..=last;
        let mut wanted = agenda::with_contracts(sources, days.clone())?;
        let query = &self.query.under_names_of(sources);
        wanted.extend(
            Selector { sources, query, rules: self.rules, today: self.today }
                .unannounced(days.clone())?,
        );
        wanted.retain(|(_, symbol)| query.allows(symbol));
        wanted.sort_unstable();
        wanted.dedup();
        let mut events = Vec::new();
        progress.begin(wanted.len());
        let work_out = |piece: Range<usize>| -> Result<Vec<_>, Stop> {
            let some = wanted.get(piece).unwrap_or_default().iter();
            some.map(|(ex_date, symbol)| self.coming(sources, symbol, *ex_date, progress)).collect()
        };
        parallel::in_order(wanted.len(), EVENTS_A_PIECE, work_out, |some| {
            let some = some?;
            progress.advance(some.len())?;
            events.extend(some);
            Ok::<(), Stop>(())
        })?;
        events.retain(UpcomingEvent::is_news);

        // With no event to carry the doubt, a broken list must not pass for a quiet month.
        if let (Some(broken), true) = (
            market::broken_list(sources),
            events.iter().all(|event| event.status == Status::Ordinary),
        ) {
            return Err(broken.into());
        }
        let replayed = agenda::newest_day(sources, FileKind::Contracts)
            .filter(|&day| days_apart(day, self.today) > DAYS_FILES_ARE_CURRENT);
        let today = replayed.unwrap_or(self.today);
        Ok(Outlook {
            days,
            today,
            events,
            loaded: loaded(sources),
            warnings: warnings(sources, first, self.today)?,
            g: self.g,
        })
    }

    fn coming(
        &self,
        sources: &Sources,
        symbol: &Symbol,
        ex_date: Date,
        progress: &Progress,
    ) -> Result<UpcomingEvent, Stop> {
        let (work, preview) = self.work_on(sources, symbol, ex_date)?;
        // Its own progress would make that of the whole go back and forth.
        let check = if preview.printed.is_none() && preview.is_left_alone() {
            None
        } else {
            preview.check(&Progress::default())?
        };
        progress.advance(0)?;
        let mut event =
            UpcomingEvent::new(work.request.clone(), ex_date, preview, check.as_ref(), self.g);
        event.is_typed = work.has_typing();
        Ok(event)
    }
}

/// A rights factor cannot be held against the list's terms, since the close that it rests on is not known.
fn is_the_same(stated: &Action, typed: &Action) -> bool {
    let are_rights = stated.is_only(Kind::Rights) && typed.is_only(Kind::Rights);
    market::says_the_same(stated, typed) || (are_rights && typed.printed_factor().is_some())
}

/// `contracts of 13-Jun, book of 12-Jun`
fn loaded(sources: &Sources) -> String {
    let of =
        |(kind, noun): (FileKind, &str)| {
            sources.of_kind(kind).next()?;
            Some(agenda::newest_day(sources, kind).map_or(format!("undated {noun}"), |day| {
                format!("{noun} of {}", day.format("%d-%b"))
            }))
        };
    [(FileKind::Contracts, "contracts"), (FileKind::Book, "book")]
        .into_iter()
        .filter_map(of)
        .collect::<Vec<_>>()
        .join(", ")
}

/// Downloads load without being named, so that their age is easily overlooked.
pub(super) fn stale_downloads(sources: &Sources, today: Date) -> Option<Remark> {
    sources
        .of_kind(FileKind::Contracts)
        .next()
        .filter(|best| best.standing == Standing::Downloaded)?;
    let newest = agenda::newest_day(sources, FileKind::Contracts)?;
    let text = format!("The newest download describes {}. Fetch again for today's.", day(newest));
    Some(Remark::warning(text))
        .filter(|_| newest < sources.calendar().trading_day_on_or_before(today))
}

/// Why the events may be too few, or too many.
fn warnings(sources: &Sources, first: Date, today: Date) -> Result<Vec<Remark>, Unread> {
    let (mut warnings, has) = (Vec::new(), |kind| sources.has(kind));
    if has(FileKind::Actions) && !has(FileKind::Contracts) {
        let which = if has(FileKind::Book) {
            "only the book's symbols are listed"
        } else {
            "shares without futures are listed too"
        };
        warnings.push(Remark::warning(format!(
            "No contracts are loaded, so {which}, and no dividend can be judged."
        )));
    }
    if has(FileKind::Contracts) && !sources.has_announcements() {
        warnings.push(Remark::warning(format!(
            "No action list is loaded, so an adjustment shows only once the contracts have it. {SAVE_THE_LIST}"
        )));
    }
    if let Some(end) = market::last_day_covered(sources).filter(|&end| end < first) {
        let end = day(end);
        warnings.push(Remark::warning(format!(
            "The action list ends on {end}, so it says nothing of these days. Load a newer one."
        )));
    }
    warnings.extend(stale_downloads(sources, today));
    for circular in agenda::unplaced_circulars(sources) {
        warnings.push(Remark::warning(format!(
            "{circular} gives no symbol or no ex-date, so it has no day here. Open it by name to say which."
        )));
    }
    warnings.extend(unlisted_symbols(sources, None)?);
    Ok(warnings)
}

/// The warning on held symbols that the current contracts lack, whose events cannot be seen.
pub(super) fn unlisted_symbols(
    sources: &Sources,
    ex_date: Option<Date>,
) -> Result<Option<Remark>, Unread> {
    let unlisted = market::unlisted::held(sources, ex_date)?;
    Ok((!unlisted.is_empty()).then(|| {
        Remark::warning(format!(
            "The book holds {}, which the current contracts lack. If a name has changed, load symbolchange.csv or older contracts.",
            some_of(unlisted.iter().map(ToString::to_string))
        ))
    }))
}
