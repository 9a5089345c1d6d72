//! What each command works on: the selected requests, resolved, and a word on each that gives no result.

use std::collections::BTreeSet;

use super::Library;
use super::outlook::{OutlookQuery, USUAL_DAYS, stale_downloads, unlisted_symbols};
use crate::adjust::{DecidedBy, Unready};
use crate::job::Progress;
use crate::market::changes::{self, Changes, ContractDays};
use crate::market::select::{Query, Selection, Selector, Stop};
use crate::market::{
    self, Edit, Edits, FileKind, Gives, Lists, Obstacle, Resolved, Sources, Start, agenda,
};
use crate::model::text::{listed, some_of};
use crate::model::{Date, DoubtCode, Grouping, Invalid, Reading, Rules, Scenario, Subject, Symbol};
use crate::present::outlook::Outlook;
use crate::present::report::Data;
use crate::present::tables::ActionRow;
use crate::present::{DayBook, Preview};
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
        self.library.answer(|sources| {
            let query = &query.under_names_of(sources);
            question(&Selector { sources, query, rules, today })
        })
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
                let of_terms = preview.doubts.iter().filter(|doubt| doubt.about == Subject::Terms);
                let of_sources = of_terms.filter(|doubt| matches!(doubt.code, DoubtCode::Conflict | DoubtCode::Assumed));
                warnings.extend(of_sources.map(|doubt| Remark::warning(&doubt.text)));
                rows.push(ActionRow::of_document(&preview));
            }
            if rows.is_empty() && !sources.has(FileKind::Actions) {
                let why = "the files hold no actions: name an action list, a circular, a scenario or --example";
                return Err(Invalid(why.into()).into());
            }
            let is_wanted = |event: &Event| {
                let on_the_day = query.ex_date().is_none_or(|date| event.ex_date == Some(date));
                query.allows(&event.symbol) && on_the_day && (all || event.reading != Reading::Nothing)
            };
            let mut items = if all || !sources.has(FileKind::Contracts) {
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

    /// The adjustments of contracts that the flags ask for. Among several, one without a result is
    /// still there, with its doubt.
    pub fn adjustments(&mut self) -> Result<Answer, Invalid> {
        self.previews(|preview| preview.obstacle(FileKind::Contracts))
    }

    /// The adjustments to compare with later files. A circular's own figures need no contracts for that.
    pub fn verifications(&mut self) -> Result<Answer, Invalid> {
        self.refuse_a_typed_ladder()?;
        let Answer { mut previews, mut passed } = self.previews(obstacle_to_checking)?;
        previews.retain(|preview| why_no_result(preview, obstacle_to_checking).is_none());

        // Of a day's symbols, a book has only some.
        if previews
            .iter()
            .any(|preview| !preview.later_books.is_empty() && preview.can_be_checked())
        {
            for Preview { scenario, .. } in
                previews.extract_if(.., |preview| has_nothing_to_compare(preview))
            {
                passed.push(if scenario.positions.is_empty() {
                    Remark::note(format!("{} has no position to reconcile.", scenario.symbol))
                } else {
                    Remark::warning(format!(
                        "{} is not reconciled: no later book has it.",
                        scenario.symbol
                    ))
                });
            }
        }
        Ok(Answer { previews, passed })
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
        if !sources.has_announcements()
            && !ContractDays::of(sources, query.exchange).can_be_compared()
        {
            return Err(Invalid(
                "the files announce no events: add an action list, a circular or another day's contracts".into(),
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

    /// What the exchange changed since a day, or between the two newest days.
    pub fn changes(&mut self, from: Option<Date>) -> Result<Changes, Invalid> {
        self.ask(|selector| {
            let changes = changes::since(selector.sources, from, selector.query, selector.rules)?;
            if changes.all.is_empty() && changes.gaps.is_empty() {
                query_is_known(selector)?;
            }
            Ok(changes)
        })
    }

    /// The accounts in the adjustments that the flags ask for, and remarks on what is left out.
    /// `data` is what they must have for there to be a report.
    pub fn accounts(&mut self, data: Data) -> Result<(DayBook, Vec<Remark>), Invalid> {
        self.refuse_a_typed_ladder()?;
        let Answer { previews, mut passed } = self.previews(Preview::obstacle_to_positions)?;
        let day = DayBook::of(previews);
        day.check_reportable()?;
        let sources = &self.library.sources;
        let has_rows = match data {
            Data::Positions => day.with_positions().next().is_some(),
            Data::PositionsAndShares => day.held.iter().any(|preview| {
                !(preview.scenario.positions.is_empty() && preview.scenario.shares.is_empty())
            }),
            Data::Orders => !day.held.is_empty(),
        };
        if !has_rows && !sources.has(FileKind::Book) {
            let remedy = if sources.has(FileKind::Orders) {
                "they have open orders, for which the command is exdate orders"
            } else if sources.has(FileKind::Shares) {
                "they have shares held, which --shares shows"
            } else {
                "add a table with symbol, expiry, option_type, strike and quantity"
            };
            return Err(Invalid(format!("the files hold no positions: {remedy}")));
        }

        if sources.has(FileKind::Book) {
            passed.extend(self.on_other_symbols(&day)?);
        }
        Ok((day, passed))
    }

    /// Remarks on the symbols that are adjusted and not held, or held and not adjusted.
    fn on_other_symbols(&mut self, day: &DayBook) -> Result<Vec<Remark>, Invalid> {
        let ex_date = day.all().find_map(|preview| preview.scenario.terms.ex_date);
        let adjusted: BTreeSet<&Symbol> =
            day.with_positions().map(|preview| &preview.scenario.symbol).collect();
        let others = self.library.answer(|sources| {
            let symbols = market::symbols::held(sources, ex_date)?;
            Ok(some_of(symbols.difference(&adjusted).map(ToString::to_string)))
        })?;
        let mut remarks =
            Vec::from_iter(self.library.answer(|sources| Ok(unlisted_symbols(sources, ex_date)?))?);

        let symbols = day.all().map(|preview| &preview.scenario.symbol);
        let unheld: Vec<String> =
            symbols.filter(|symbol| !adjusted.contains(symbol)).map(ToString::to_string).collect();
        let lacking = listed(&unheld, "or");
        if adjusted.is_empty() && !unheld.is_empty() {
            let others = if others.is_empty() { "no stock contracts" } else { &others };
            remarks.push(Remark::warning(format!(
                "There is no position in {lacking}; the book has {others}."
            )));
        } else if !unheld.is_empty() {
            remarks.push(Remark::note(format!("There is no position in {lacking}.")));
        }
        if adjusted.len() > 1 && !others.is_empty() {
            remarks
                .push(Remark::note(format!("The book's other symbols are left alone: {others}.")));
        }
        Ok(remarks)
    }

    /// The adjustments that the flags ask for and that have open orders. Where none has, they are
    /// all there, since their findings may say why.
    pub fn orders(&mut self) -> Result<Answer, Invalid> {
        self.refuse_a_typed_ladder()?;
        let Answer { mut previews, mut passed } = self.previews(Preview::obstacle_to_orders)?;
        let symbols = previews.iter().filter(|preview| preview.scenario.orders.is_empty());
        let without: Vec<String> =
            symbols.map(|preview| preview.scenario.symbol.to_string()).collect();
        let lacking = format!("There is no open order in {}.", listed(&without, "or"));

        if without.len() < previews.len() {
            previews.retain(|preview| !preview.scenario.orders.is_empty());
            passed.extend((!without.is_empty()).then(|| Remark::note(lacking)));
            return Ok(Answer { previews, passed });
        }

        if !self.library.sources.has(FileKind::Orders) {
            return Err(Invalid(
                "the files hold no open orders: add a table with symbol, expiry, option_type, strike, side, quantity, trigger and limit".into(),
            ));
        }
        // No row is left to carry a doubt, so it must not pass for an empty list.
        let mut doubts = previews.iter().flat_map(|preview| &preview.doubts);
        if let Some(doubt) =
            doubts.find(|doubt| doubt.about == Subject::Orders && doubt.code.is_unsafe())
        {
            return Err(Invalid(doubt.text.trim_end_matches('.').to_owned()));
        }
        passed.extend((!without.is_empty()).then(|| Remark::warning(lacking)));
        Ok(Answer { previews, passed })
    }

    /// A typed ladder would replace the listed contracts, which positions are priced by and later files are held against.
    fn refuse_a_typed_ladder(&self) -> Result<(), Invalid> {
        if self.query.edits.ladder().is_some() {
            return Err(Invalid(
                "--strike and --price make a ladder of their own: leave them out, or use adjust"
                    .to_owned(),
            ));
        }
        Ok(())
    }

    /// What the flags ask for. It is an error if that is one event without a result, or if there is
    /// no result at all and an obstacle is the cause.
    fn previews(&mut self, in_the_way: InTheWay) -> Result<Answer, Invalid> {
        let against = self.against.clone();
        let (Answer { previews, mut passed }, is_whole_day) = self.ask(|selector| {
            let mut selection = selector.events()?;
            selection.requests.iter_mut().for_each(|request| request.against.clone_from(&against));
            let is_whole_day = selection.is_whole_day;
            Ok((resolved(selector.sources, selection, selector.query)?, is_whole_day))
        })?;

        // An ex-date asks for the files of its own day, however old.
        if previews.iter().any(|preview| {
            preview.scenario.terms.ex_date.is_none() && preview.is_given(Gives::Contracts)
        }) {
            passed.extend(stale_downloads(&self.library.sources, self.today));
        }

        let has_a_result =
            previews.iter().any(|preview| why_no_result(preview, in_the_way).is_none());
        for preview in &previews {
            let Some(why) = why_no_result(preview, in_the_way) else { continue };
            let is_only_unclear = is_whole_day && preview.scenario.terms.action.is_none();
            let is_the_answer =
                previews.len() == 1 || (!has_a_result && in_the_way(preview).is_some());
            if is_the_answer && !is_only_unclear {
                return Err(Invalid(why));
            }
            passed.push(Remark::warning(format!("Not adjusted: {why}.")));
        }
        Ok(Answer { previews, passed })
    }
}

/// Finds what stands in the way of one command's result.
type InTheWay = fn(&Preview) -> Option<&Obstacle>;

fn obstacle_to_checking(preview: &Preview) -> Option<&Obstacle> {
    let has_other_figures = preview.later.is_none() && preview.can_be_checked();
    if has_other_figures { None } else { preview.obstacle(FileKind::Contracts) }
}

fn has_nothing_to_compare(preview: &Preview) -> bool {
    let is_unheld = preview.has_book && !preview.later_books.is_empty() && preview.rows() == 0;
    let has_no_later_file = preview.later.is_none() && preview.later_books.is_empty();
    !preview.can_be_checked() && (is_unheld || has_no_later_file || preview.adjusts_nothing())
}

fn why_no_result(preview: &Preview, in_the_way: InTheWay) -> Option<String> {
    let symbol = &preview.scenario.symbol;
    if let Some(withdrawal) = preview.withdrawal() {
        return Some(format!(
            "{symbol}: {}",
            withdrawal.describe(Grouping::None).trim_end_matches('.')
        ));
    }
    in_the_way(preview)
        .map(|obstacle| format!("{symbol}: {obstacle}"))
        .or_else(|| why_unready(preview))
}

/// A mistyped symbol must not pass for one without events.
fn query_is_known(selector: &Selector) -> Result<(), Stop> {
    match &selector.query.symbol {
        Some(symbol) if selector.sources.has(FileKind::Contracts) => {
            selector.plain(symbol).map(drop)
        }
        _ => Ok(()),
    }
}

/// Resolves the selected events. Those of a whole day that adjust nothing are only mentioned.
fn resolved(sources: &Sources, selection: Selection, query: &Query) -> Result<Answer, Stop> {
    let mut answer = Answer::default();
    for circular in &selection.other_days {
        answer.passed.push(Remark::note(format!("{circular} is of another ex-date.")));
    }

    // A price among the flags is one symbol's, so it has no say in which of the day's events adjust.
    let only_the_day: Edits = [Edit::ExDate(query.ex_date())].into_iter().collect();
    let (mut requests, mut ordinary) = (Vec::new(), Vec::new());
    for request in selection.requests {
        if !selection.is_whole_day || !matches!(request.start, Start::Event(_)) {
            requests.push(request);
            continue;
        }

        let trial = Preview::from(whole(market::resolve(sources, &request, &only_the_day))?);
        let symbol = &trial.scenario.symbol;
        match (trial.withdrawal(), &trial.scenario.terms.action) {
            (Some(why), _) => answer
                .passed
                .push(Remark::note(format!("{symbol}: {}", why.describe(Grouping::None)))),
            (None, None) if trial.adjusts_nothing() => answer.passed.push(Remark::note(format!(
                "Not adjusted, as the later contracts show: {}.",
                trial.title()
            ))),
            (None, None) => answer.previews.push(trial),
            (None, Some(_)) if !trial.is_left_alone() => requests.push(request),
            (None, Some(_))
                if trial.outcome.dividend_decided_by() == Some(DecidedBy::LaterContracts) =>
            {
                answer.passed.push(Remark::note(format!(
                    "Not adjusted, as the later contracts show: {}.",
                    trial.title()
                )));
            }
            (None, Some(action)) => ordinary.push(format!("{symbol} {action}")),
        }
    }

    if !ordinary.is_empty() {
        let looks = if ordinary.len() == 1 { "it looks" } else { "they look" };
        answer.passed.push(Remark::note(format!(
            "Not adjusted, as {looks} ordinary: {}.",
            listed(&ordinary, "and")
        )));
    }
    if let (Some(flag), 2..) = (query.edits.iter().find_map(flag_of_one_symbol), requests.len()) {
        return Err(Invalid(format!(
            "{flag} is one symbol's figure, and several are affected: add --symbol"
        ))
        .into());
    }

    for request in &requests {
        answer.previews.push(whole(market::resolve(sources, request, &query.edits))?.into());
    }
    answer.previews.sort_by(|a, b| a.scenario.symbol.cmp(&b.scenario.symbol));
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

fn why_unready(preview: &Preview) -> Option<String> {
    let Preview { scenario, outcome, .. } = preview;
    let has_figures =
        !scenario.contracts.is_empty() || preview.account_rows() > 0 || outcome.old_lot.is_some();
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
    if sources.all().iter().any(|loaded| {
        matches!(loaded.kind(), FileKind::Contracts | FileKind::Book)
            && files.contains(&loaded.id().file)
    }) {
        return Ok(());
    }
    Err(Invalid("the file to compare with holds no contracts or positions: give a contract file or a book of the ex-date or later".into()))
}
