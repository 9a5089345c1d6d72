//! What each command works on: the selected requests, resolved, and a word on each that gives no result.

use std::collections::BTreeSet;

use super::Library;
use super::outlook::{OutlookQuery, USUAL_DAYS, stale_downloads};
use crate::adjust::{DecidedBy, Unready};
use crate::market::agenda;
use crate::market::select::{Query, Selection, Selector, Stop};
use crate::market::{
    self, Edit, Edits, FileKind, Gives, Lists, Obstacle, Request, Resolved, Sources, Start,
};
use crate::model::text::{listed, some_of};
use crate::model::{Date, Grouping, Invalid, Progress, Reading, Rules, Scenario, Symbol};
use crate::present::Preview;
use crate::present::outlook::Outlook;
use crate::present::tables::ActionRow;
use crate::read::{Event, FileId};
use crate::write::Remark;

pub struct CommandContext {
    pub library: Library,
    pub query: Query,
    pub rules: Rules,
    pub today: Date,
    /// The files given to compare with.
    pub against: Vec<FileId>,
}

/// The adjustments to report, and remarks on those that are left out.
#[derive(Default)]
pub struct Answer {
    pub previews: Vec<Preview>,
    pub passed: Vec<Remark>,
    /// Those of them that only lack their terms or a close. A statement must not pass over them.
    pub pending: Vec<Preview>,
    /// The first obstacle among those, which is the error if nothing is left to report.
    refusal: Option<Invalid>,
}

pub(super) fn whole(resolved: Resolved) -> Result<Resolved, Stop> {
    match resolved.unread() {
        Some(unread) => Err(unread.clone().into()),
        None => Ok(resolved),
    }
}

impl CommandContext {
    fn ask<T>(&mut self, question: impl Fn(&Selector) -> Result<T, Stop>) -> Result<T, Invalid> {
        let (query, rules, today) = (&self.query, self.rules, self.today);
        self.library.answer(|sources| question(&Selector { sources, query, rules, today }))
    }

    /// The contracts as read, of every symbol or the one asked for.
    pub fn contracts(&mut self) -> Result<Vec<Resolved>, Invalid> {
        let listings: Vec<Resolved> = self.ask(|selector| {
            let as_read =
                |request| whole(market::as_read(selector.sources, request, &selector.query.edits));
            selector.listings()?.iter().map(as_read).collect()
        })?;
        if listings.iter().all(|listing| listing.scenario.contracts.is_empty()) {
            return Err(Invalid(
                "the files hold no contracts: name a contract file, a circular with an annexure, or --example".into(),
            ));
        }
        Ok(listings)
    }

    /// The actions that the flags select. Without `all`, only those that may adjust a loaded contract.
    pub fn actions(&mut self, all: bool) -> Result<(Vec<ActionRow>, Vec<Remark>), Invalid> {
        self.ask(|selector| {
            let (sources, query) = (selector.sources, selector.query);
            let (mut rows, mut warnings) = (Vec::new(), Vec::new());
            for request in selector.described()? {
                let preview = Preview::from(whole(market::as_read(sources, &request, &query.edits))?);
                let of_terms = preview.inputs.iter().filter(|finding| finding.is_about_the_terms());
                warnings.extend(of_terms.map(|finding| Remark::warning(finding.describe())));
                rows.push(ActionRow::of_document(&preview));
            }
            if rows.is_empty() && sources.of_kind(FileKind::Actions).next().is_none() {
                let why = "the files hold no actions: name an action list, a circular, a scenario or --example";
                return Err(Invalid(why.into()).into());
            }
            let is_wanted = |event: &Event| {
                let on_the_day = query.ex_date().is_none_or(|date| event.ex_date == Some(date));
                query.allows(&event.symbol) && on_the_day && (all || event.reading != Reading::Nothing)
            };
            let mut items = if all || sources.of_kind(FileKind::Contracts).next().is_none() {
                agenda::items(sources, Lists::Nearest, selector.today, is_wanted)?
            } else {
                agenda::of_listed_symbols(sources, Lists::Nearest, selector.today)?
            };
            items.retain(|item| is_wanted(&item.event));
            let mut typed = Scenario::new(Symbol::any(), selector.rules);
            query.edits.lay_over(&mut typed, sources.calendar());
            rows.extend(items.into_iter().map(|item| ActionRow::of_listed(item, &typed)));
            Ok((rows, warnings))
        })
    }

    /// The adjustments of contracts that the flags ask for.
    pub fn adjustments(&mut self) -> Result<Answer, Invalid> {
        self.previews(|preview| preview.obstacle(FileKind::Contracts))
    }

    /// The same, to be compared. A circular's own figures can be, without any contracts.
    pub fn verifications(&mut self) -> Result<Answer, Invalid> {
        self.refuse_a_typed_ladder()?;
        let mut answer = self.previews(|preview| {
            let has_other_figures = preview.later.is_none() && preview.can_be_checked();
            preview.obstacle(FileKind::Contracts).filter(|_| !has_other_figures)
        })?;
        // Of a day's symbols, a book has only some.
        let is_unheld = |preview: &mut Preview| {
            preview.has_book && preview.later_book.is_some() && preview.rows() == 0
        };
        let is_left_out = |preview: &mut Preview| {
            !preview.can_be_checked()
                && (is_unheld(preview) || (preview.later.is_none() && preview.later_book.is_none()))
        };
        if answer
            .previews
            .iter()
            .any(|preview| preview.later_book.is_some() && preview.can_be_checked())
        {
            for Preview { scenario, .. } in answer.previews.extract_if(.., is_left_out) {
                answer.passed.push(if scenario.positions.is_empty() {
                    Remark::note(format!("{} has no position to reconcile.", scenario.symbol))
                } else {
                    Remark::warning(format!(
                        "{} is not reconciled: no later book speaks of it.",
                        scenario.symbol
                    ))
                });
            }
        }
        Ok(answer)
    }

    /// The events of some days. Without `from`, the days start with that of the newest contracts.
    pub fn upcoming(
        &mut self,
        from: Option<Date>,
        days: Option<u32>,
        g: Grouping,
    ) -> Result<Outlook, Invalid> {
        let (query, sources) = (&self.query, &self.library.sources);
        if query.edits.action().is_some() || query.example.is_some() {
            return Err(Invalid(
                "upcoming lists the events of the files: use adjust for an action or an example"
                    .into(),
            ));
        }
        if let Some(flag) =
            query.edits.iter().find_map(flag_of_one_symbol).filter(|_| query.symbol.is_none())
        {
            return Err(Invalid(format!("{flag} is one symbol's figure: add --symbol")));
        }
        if !sources.has_announcements() {
            return Err(Invalid(
                "the files announce no events: add an action list or a circular, or run exdate fetch".into(),
            ));
        }
        let edits =
            query.edits.iter().filter(|edit| !matches!(edit, Edit::ExDate(_))).cloned().collect();
        let outlook_query = OutlookQuery {
            query: Query { edits, ..query.clone() },
            from: from.or(query.ex_date()),
            days: days.unwrap_or(if query.ex_date().is_some() { 1 } else { USUAL_DAYS }),
            ..OutlookQuery::new(self.rules, g, self.today)
        };
        self.ask(|selector| {
            query_is_known(selector)?;
            outlook_query.outlook(selector.sources, &Progress::default())
        })
    }

    /// The same, for those that somebody holds a position in.
    pub fn positions(&mut self) -> Result<Answer, Invalid> {
        self.refuse_a_typed_ladder()?;
        let Answer { previews, mut passed, pending, refusal } =
            self.previews(Preview::obstacle_to_positions)?;
        let (held, unheld): (Vec<Preview>, Vec<Preview>) =
            previews.into_iter().partition(|preview| !preview.scenario.positions.is_empty());
        if let Some(why) = refusal.filter(|_| held.is_empty()) {
            return Err(why);
        }
        if held.is_empty() && self.library.sources.of_kind(FileKind::Book).next().is_none() {
            return Err(Invalid(
                "the files hold no positions: add a table with symbol, expiry, option_type, strike and quantity".into(),
            ));
        }
        let ex_date = held.iter().chain(&unheld).find_map(|preview| preview.scenario.terms.ex_date);
        let adjusted: BTreeSet<&Symbol> =
            held.iter().map(|preview| &preview.scenario.symbol).collect();
        let others = self.library.answer(|sources| {
            let symbols = market::symbols::of(sources, FileKind::Book, ex_date)?;
            Ok(some_of(symbols.difference(&adjusted).map(ToString::to_string)))
        })?;
        let lacking = listed(
            &unheld.iter().map(|preview| preview.scenario.symbol.to_string()).collect::<Vec<_>>(),
            "or",
        );
        if held.is_empty() && !unheld.is_empty() {
            passed.push(Remark::warning(format!(
                "There is no position in {lacking}; the book has {others}."
            )));
        } else if !unheld.is_empty() {
            passed.push(Remark::note(format!("There is no position in {lacking}.")));
        }
        if held.len() > 1 && !others.is_empty() {
            passed
                .push(Remark::note(format!("The book's other symbols are left alone: {others}.")));
        }
        Ok(Answer { previews: held, passed, pending, refusal: None })
    }

    /// It would take the place of the listed contracts, which positions are priced by and later files are held against.
    fn refuse_a_typed_ladder(&self) -> Result<(), Invalid> {
        if self.query.edits.ladder().is_some() {
            return Err(Invalid(
                "--strike and --price make a ladder of their own: leave them out, or use adjust"
                    .to_owned(),
            ));
        }
        Ok(())
    }

    /// Among several, one that cannot be worked out is passed over with a warning.
    fn previews(
        &mut self,
        in_the_way: fn(&Preview) -> Option<&Obstacle>,
    ) -> Result<Answer, Invalid> {
        let against = self.against.clone();
        let Answer { previews, mut passed, mut pending, .. } = self.ask(|selector| {
            let mut selection = selector.events()?;
            selection.requests.iter_mut().for_each(|request| request.against.clone_from(&against));
            resolved(selector.sources, selection, selector.query)
        })?;
        // An ex-date asks for the files of its own day, however old.
        if previews.iter().any(|preview| {
            preview.scenario.terms.ex_date.is_none() && preview.is_given(Gives::Contracts)
        }) {
            passed.extend(stale_downloads(&self.library.sources, self.today));
        }
        let (is_alone, mut ready, mut refusal) = (previews.len() == 1, Vec::new(), None);
        for preview in previews {
            let obstacle = in_the_way(&preview)
                .map(|obstacle| format!("{}: {obstacle}", preview.scenario.symbol));
            refusal = refusal.or(obstacle.clone());
            match obstacle.or_else(|| why_unready(&preview)) {
                None => ready.push(preview),
                Some(why) if is_alone => return Err(Invalid(why)),
                Some(why) => {
                    passed.push(Remark::warning(format!("Not adjusted: {why}.")));
                    if preview.outcome.unready.is_some() {
                        pending.push(preview);
                    }
                }
            }
        }
        match refusal.map(Invalid) {
            Some(why) if ready.is_empty() => Err(why),
            refusal => Ok(Answer { previews: ready, passed, pending, refusal }),
        }
    }
}

/// A mistyped symbol must not pass for one without events.
fn query_is_known(selector: &Selector) -> Result<(), Stop> {
    match &selector.query.symbol {
        Some(symbol) if selector.sources.of_kind(FileKind::Contracts).next().is_some() => {
            selector.plain(symbol).map(drop)
        }
        _ => Ok(()),
    }
}

fn resolved(sources: &Sources, selection: Selection, query: &Query) -> Result<Answer, Stop> {
    let mut answer = Answer::default();
    for circular in &selection.other_days {
        answer.passed.push(Remark::note(format!("{circular} is of another ex-date.")));
    }
    // A price among the flags is one symbol's, so it has no say in which of the day's events adjust.
    let only_the_day: Edits = [Edit::ExDate(query.ex_date())].into_iter().collect();
    let (mut requests, mut ordinary): (Vec<Request>, Vec<String>) = Default::default();
    for request in selection.requests {
        let is_listed = selection.is_whole_day && matches!(request.start, Start::Event(_));
        let trial = if is_listed {
            Some(whole(market::resolve(sources, &request, &only_the_day))?)
        } else {
            None
        };
        let trial = trial.map(Preview::from);
        match trial.as_ref().and_then(why_left_out) {
            Some(LeftOut::Ordinary(event)) => ordinary.push(event),
            Some(LeftOut::Other(remark)) => answer.passed.push(remark),
            None => {
                requests.push(request);
                continue;
            }
        }
        answer.pending.extend(trial.filter(|trial| trial.outcome.unready.is_some()));
    }
    if !ordinary.is_empty() {
        let looks = if ordinary.len() == 1 { "it looks" } else { "they look" };
        answer.passed.push(Remark::note(format!(
            "Not adjusted, as {looks} ordinary: {}.",
            listed(&ordinary, "and")
        )));
    }
    if let Some(flag) =
        query.edits.iter().find_map(flag_of_one_symbol).filter(|_| requests.len() > 1)
    {
        return Err(Invalid(format!(
            "{flag} is one symbol's figure, and several are affected: add --symbol"
        ))
        .into());
    }
    for request in &requests {
        answer.previews.push(whole(market::resolve(sources, request, &query.edits))?.into());
    }
    Ok(answer)
}

fn flag_of_one_symbol(edit: &Edit) -> Option<&'static str> {
    match edit {
        Edit::Close(_) => Some("--close"),
        Edit::ReferencePrice(_) => Some("--reference-price"),
        Edit::Lot { .. } => Some("--lot"),
        Edit::Freeze(_) => Some("--freeze"),
        Edit::Ladder(ladder) => {
            Some(if ladder.strikes.is_empty() { "--price" } else { "--strike" })
        }
        _ => None,
    }
}

enum LeftOut {
    /// The symbol and its dividend.
    Ordinary(String),
    Other(Remark),
}

/// Why one of a day's listed events needs no more than a mention.
fn why_left_out(preview: &Preview) -> Option<LeftOut> {
    let (outcome, title) = (&preview.outcome, preview.title());
    if outcome.unready == Some(Unready::NoAction) {
        let why = preview.scenario.terms.caveat.as_deref().unwrap_or_default();
        return Some(LeftOut::Other(Remark::warning(format!(
            "Not adjusted, as it looks unclear: {title}. {why}"
        ))));
    }
    match outcome.dividend_decided_by().filter(|_| preview.is_left_alone())? {
        DecidedBy::LaterContracts => Some(LeftOut::Other(Remark::note(format!(
            "Not adjusted, as the later contracts show: {title}."
        )))),
        _ => Some(LeftOut::Ordinary(format!(
            "{} {}",
            preview.scenario.symbol,
            preview.scenario.terms.action.as_ref()?
        ))),
    }
}

fn why_unready(preview: &Preview) -> Option<String> {
    let Preview { scenario, outcome, .. } = preview;
    let has_figures = !scenario.contracts.is_empty()
        || !scenario.positions.is_empty()
        || outcome.old_lot.is_some();
    if !has_figures && scenario.published.is_none() {
        let symbol = &scenario.symbol;
        return Some(format!(
            "{symbol}: no contracts are loaded: name a contract file, run exdate fetch, or give --strike, --price or --lot"
        ));
    }
    let why = outcome.unready.as_ref()?;
    let remedy = match why {
        Unready::NoAction => format!(
            "give --action, such as --action \"bonus 1:3\". {}",
            scenario.terms.caveat.as_deref().unwrap_or_default()
        ),
        Unready::NoClose if scenario.spot().is_none() => {
            "give --close, or load a price and give --close loaded".to_owned()
        }
        Unready::NoClose => format!(
            "give --close{}, or load the last cum day's cash bhavcopy",
            scenario
                .spot()
                .map(|spot| format!(" (--close loaded previews it at the loaded price, {spot})"))
                .unwrap_or_default()
        ),
        Unready::NoIssuePrice => "give it in --action".to_owned(),
        Unready::OutOfRange => "check the terms".to_owned(),
        Unready::AlreadyAdjusted => "check the ex-date".to_owned(),
    };
    Some(format!("{}: {why}: {}", scenario.symbol, remedy.trim_end().trim_end_matches('.')))
}

pub fn check_comparable(sources: &Sources, files: &[FileId]) -> Result<(), Invalid> {
    if sources.all().iter().any(|dated| {
        matches!(dated.kind(), FileKind::Contracts | FileKind::Book)
            && files.contains(&dated.source.id.file)
    }) {
        return Ok(());
    }
    Err(Invalid("the file to compare with holds no contracts or positions: give a contract file or a book of the ex-date or later".into()))
}
