//! An event's terms as the sources state them: a scenario's own, else its circulars', else the
//! action list's.

use super::events::{self, ListScope, ListedEvent};
use super::notice::{self, LoadedCircular, Notice};
use super::overruled::EventStatus;
use crate::market::{Citation, Edits, Finding, FullSource, Request, Sources, StartingPoint};
use crate::model::{Action, ActionKind, ActionPart, ActionReading, Date, Rules, Scenario, Symbol};
use crate::read::{Event, SourceId};

/// An event's terms, with where they are from and what is in doubt about them.
pub struct StatedTerms {
    /// The terms, with nothing yet from a file of contracts, sizes or positions.
    pub scenario: Scenario,
    pub notice: Option<Notice>,
    pub sources: Vec<Citation>,
    pub findings: Vec<Finding>,
}

impl From<Scenario> for StatedTerms {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, notice: None, sources: Vec::new(), findings: Vec::new() }
    }
}

/// The terms that a request starts from.
pub fn stated(sources: &Sources, request: &Request, edits: &Edits) -> StatedTerms {
    let Request { symbol, rules, .. } = request;
    match &request.start {
        StartingPoint::Saved(own) | StartingPoint::Unsaved(own) | StartingPoint::Example(own) => {
            Scenario::clone(own).into()
        }
        StartingPoint::Event(ex_date) => of_event(sources, symbol, *ex_date, *rules),
        StartingPoint::Circular(id) => of_circular(sources, request, id, edits),
        StartingPoint::Symbol => {
            let notice = notice_of_typed_event(sources, symbol, edits);
            from_notice_and_list(sources, symbol, *rules, notice, None)
        }
    }
}

/// The terms of one circular as the user corrected it, and of the others of its event.
fn of_circular(sources: &Sources, request: &Request, id: &SourceId, edits: &Edits) -> StatedTerms {
    let Request { symbol, rules, .. } = request;
    let Some(mut lead) = sources.get(id).and_then(LoadedCircular::of) else {
        return Scenario::new(symbol.clone(), *rules).into();
    };
    if let Some(corrected) = edits.circular() {
        lead.circular = corrected;
    }

    let notice = Notice::led_by(sources, lead);
    let listed = notice.circular.ex_date.and_then(|date| in_list(sources, symbol, Some(date)));
    let mut stated = from_notice_and_list(sources, symbol, *rules, Some(notice), listed);
    stated.findings.extend(lead.doubts_as_notice_of(symbol, sources));
    stated
}

/// A circular of the typed action and day, which has the figures to check the result by.
fn notice_of_typed_event(sources: &Sources, symbol: &Symbol, edits: &Edits) -> Option<Notice> {
    let notice = Notice::of_day(sources, symbol, edits.ex_date()?)?;
    let is_typed_action = notice.circular.reading.action() == Some(edits.action()?);
    is_typed_action.then_some(notice)
}

/// The terms that the circulars and the lists give for a symbol and an ex-date.
pub fn of_event(
    sources: &Sources,
    symbol: &Symbol,
    ex_date: Option<Date>,
    rules: Rules,
) -> StatedTerms {
    let notice = ex_date.and_then(|date| Notice::of_day(sources, symbol, date));
    let mut stated =
        from_notice_and_list(sources, symbol, rules, notice, in_list(sources, symbol, ex_date));
    stated.scenario.terms.ex_date = ex_date;
    stated
}

fn in_list<'a>(
    sources: &'a Sources,
    symbol: &Symbol,
    ex_date: Option<Date>,
) -> Option<ListedEvent<'a>> {
    events::ever_listed(sources, ListScope::All, ex_date..=ex_date, Some(symbol)).pop()
}

/// Joins what an event's circulars and its entry in a list say. The circulars' terms win. The list
/// gives the terms where they have none, and otherwise only confirms or disputes them.
fn from_notice_and_list(
    sources: &Sources,
    symbol: &Symbol,
    rules: Rules,
    notice: Option<Notice>,
    listed: Option<ListedEvent>,
) -> StatedTerms {
    let mut stated = StatedTerms { notice, ..Scenario::new(symbol.clone(), rules).into() };
    if let Some(notice) = &stated.notice {
        notice.apply_to(&mut stated.scenario);
        stated.sources.clone_from(&notice.sources);
        stated.findings.clone_from(&notice.findings);

        // A list may keep an event that a circular has called off.
        if notice.is_withdrawn {
            return stated;
        }
    }
    let Some(listed) = listed else { return stated };

    match listed.status {
        EventStatus::Current => add_listed(&mut stated, listed),
        EventStatus::Moved { by, to } => add_overruled(&mut stated, listed.event, by, Some(to)),
        EventStatus::Withdrawn { by } => add_overruled(&mut stated, listed.event, by, None),
    }
    if let Some(why) = events::broken_list(sources).and_then(|list| list.failure) {
        stated.findings.push(Finding::BrokenList(why));
    }
    stated
        .findings
        .extend(notice::reminders_against(sources, listed.event).map(Finding::ReminderIgnored));
    stated
}

/// Says that a newer list has moved or withdrawn an event, whose terms are then not taken.
fn add_overruled(stated: &mut StatedTerms, event: &Event, by: FullSource, moved_to: Option<Date>) {
    let newer = by.cite();
    if stated.notice.is_some() {
        stated.findings.push(Finding::CircularNotInNewerList(newer));
    } else {
        let text = event.reading.action().map_or(event.text.to_string(), Action::to_string);
        stated.findings.push(Finding::Withdrawn { text, newer, moved_to });
    }
}

/// Takes the list's terms where no circular has given any, and says where the two differ.
fn add_listed(stated: &mut StatedTerms, ListedEvent { event, list, rival, .. }: ListedEvent) {
    let has_circular = stated.notice.is_some();
    let terms = &mut stated.scenario.terms;

    if let Some(printed) = &terms.action {
        match event.reading.action() {
            Some(action) if !says_the_same(printed, action) => {
                stated.findings.push(Finding::ListDiffersFromCircular {
                    source: list.cite(),
                    action: action.clone(),
                });
            }
            _ => stated.sources.push(list.cite()),
        }
        return;
    }

    match &event.reading {
        ActionReading::Action(action, caveat) => {
            terms.action = Some(action.clone());
            terms.caveat.clone_from(caveat);
        }
        ActionReading::Unclear(_) | ActionReading::Nothing if has_circular => return,
        ActionReading::Unclear(why) => {
            terms.caveat =
                Some(format!("The list says \"{}\", which is unclear: {why}.", event.text));
        }
        ActionReading::Nothing => {}
    }
    terms.ex_date = event.ex_date;
    // A circular is issued only for a dividend that is adjusted, even if its amount could not be
    // read.
    terms.from_list = !has_circular;

    stated.sources.push(list.cite());
    if let Some((other, action)) = rival {
        stated.findings.push(Finding::ListsDiffer {
            used: list.cite(),
            other: other.cite(),
            action: action.clone(),
        });
    }
}

/// Whether two sources describe one action. A circular leaves out an ordinary dividend beside a
/// bonus, and a list knows a rights issue's price only roughly.
pub fn says_the_same(a: &Action, b: &Action) -> bool {
    let dividends_agree = match (a.dividend(), b.dividend()) {
        (Some(a), Some(b)) => a == b,
        _ => true,
    };
    dividends_agree && without_amounts(a).eq(without_amounts(b))
}

/// An action's parts, without any dividend and without a rights issue's price.
fn without_amounts(action: &Action) -> impl Iterator<Item = ActionPart> {
    let parts = action.parts().iter().filter(|part| part.kind() != ActionKind::Dividend);
    parts.map(|&part| match part {
        ActionPart::Rights(ratio, _) => ActionPart::Rights(ratio, None),
        other => other,
    })
}
