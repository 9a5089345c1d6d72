//! An event's terms as the sources state them: a scenario's own, else its circulars', else the action list's.

use super::events::{self, Fate, InList, Lists};
use super::notice::{self, LoadedCircular, Notice};
use crate::market::{Cite, Edits, Finding, Request, Sources, Start};
use crate::model::{Action, Date, Kind, Part, Reading, Rules, Scenario, Symbol};

pub struct Stated {
    /// Without anything from a file of contracts, sizes or positions yet.
    pub scenario: Scenario,
    pub notice: Option<Notice>,
    pub sources: Vec<Cite>,
    pub findings: Vec<Finding>,
}

pub fn stated(sources: &Sources, request: &Request, edits: &Edits) -> Stated {
    let (symbol, rules) = (&request.symbol, request.rules);
    match &request.start {
        Start::Saved(own) | Start::Made(own) | Start::Example(own) => Stated {
            scenario: Scenario::clone(own),
            notice: None,
            sources: Vec::new(),
            findings: Vec::new(),
        },
        Start::Event(ex_date) => of_event(sources, symbol, *ex_date, rules),
        Start::Circular(id) => {
            let lead = sources.get(id).and_then(LoadedCircular::of);
            let lead = lead.map(|lead| LoadedCircular {
                circular: edits.circular().unwrap_or(lead.circular),
                ..lead
            });
            let notice = lead.map(|lead| Notice::led_by(sources, lead));
            let ex_date = notice.as_ref().and_then(|notice| notice.circular.ex_date);
            let listed = ex_date.and_then(|date| in_list(sources, symbol, Some(date)));

            let mut stated = combined(sources, symbol, rules, notice, listed);
            stated.findings.extend(
                lead.into_iter().flat_map(|lead| lead.doubts_as_notice_of(symbol, sources)),
            );
            stated
        }
        // A circular of the typed action and day has the figures to check it by.
        Start::Symbol => {
            let notice =
                edits.ex_date_or(None).and_then(|date| Notice::of_day(sources, symbol, date));
            let is_typed = |notice: &Notice| {
                edits.action().is_some_and(|a| notice.circular.reading.action() == Some(a))
            };
            combined(sources, symbol, rules, notice.filter(is_typed), None)
        }
    }
}

pub fn of_event(sources: &Sources, symbol: &Symbol, ex_date: Option<Date>, rules: Rules) -> Stated {
    let notice = ex_date.and_then(|date| Notice::of_day(sources, symbol, date));
    let mut stated = combined(sources, symbol, rules, notice, in_list(sources, symbol, ex_date));
    stated.scenario.terms.ex_date = ex_date;
    stated
}

fn in_list<'a>(sources: &'a Sources, symbol: &Symbol, ex_date: Option<Date>) -> Option<InList<'a>> {
    events::ever_listed(sources, Lists::All, ex_date..=ex_date, Some(symbol)).pop()
}

fn combined(
    sources: &Sources,
    symbol: &Symbol,
    rules: Rules,
    notice: Option<Notice>,
    listed: Option<InList>,
) -> Stated {
    let mut stated = Stated {
        scenario: Scenario::new(symbol.clone(), rules),
        notice,
        sources: Vec::new(),
        findings: Vec::new(),
    };
    if let Some(notice) = &stated.notice {
        notice.state(&mut stated.scenario);
        stated.sources.clone_from(&notice.sources);
        stated.findings.clone_from(&notice.findings);
    }

    // A list may keep an event that a circular has called off.
    let is_called_off = stated.notice.as_ref().is_some_and(|notice| notice.is_withdrawn);
    if let (Some(listed), false) = (listed, is_called_off) {
        add_listed(&mut stated, listed);
        stated.findings.extend(
            events::broken_list(sources).and_then(|list| list.failure).map(Finding::BrokenList),
        );
        stated
            .findings
            .extend(notice::reminders_against(sources, listed.event).map(Finding::ReminderIgnored));
    }
    stated
}

/// Takes the list's terms where no circular has given any, and says where the two differ.
fn add_listed(stated: &mut Stated, InList { event, list, rival, fate }: InList) {
    let has_circular = stated.notice.is_some();
    let overruled = match fate {
        Fate::Stands => None,
        Fate::Moved { by, to } => Some((by, Some(to))),
        Fate::Withdrawn { by } => Some((by, None)),
    };
    if let Some((newer, moved_to)) = overruled {
        let (text, newer) = (
            event.reading.action().map_or(event.text.to_string(), Action::to_string),
            newer.cite(),
        );
        let finding = if has_circular {
            Finding::CircularNotInNewerList(newer)
        } else {
            Finding::Withdrawn { text, newer, moved_to }
        };
        return stated.findings.push(finding);
    }

    let terms = &mut stated.scenario.terms;
    match (&terms.action, &event.reading) {
        (Some(printed), Reading::Action(action, _)) if !says_the_same(printed, action) => {
            return stated
                .findings
                .push(Finding::ListDiffers { source: list.cite(), action: action.clone() });
        }
        (Some(_), _) => return stated.sources.push(list.cite()),
        (None, Reading::Action(action, caveat)) => {
            (terms.action, terms.caveat) = (Some(action.clone()), caveat.clone())
        }
        (None, _) if has_circular => return,
        (None, Reading::Unclear(why)) => {
            terms.caveat =
                Some(format!("The list says \"{}\", which is unclear: {why}.", event.text));
        }
        (None, Reading::Nothing) => {}
    }

    // A circular is issued only for a dividend that is adjusted, even if its amount could not be read.
    (terms.ex_date, terms.from_list) = (event.ex_date, !has_circular);
    stated.sources.push(list.cite());
    if let Some((other, action)) = rival {
        stated.findings.push(Finding::ListsDiffer {
            used: list.cite(),
            other: other.cite(),
            action: action.clone(),
        });
    }
}

/// Whether two sources describe one action. A circular leaves out an ordinary dividend beside a bonus, and a list
/// knows a rights issue's price only roughly.
pub fn says_the_same(a: &Action, b: &Action) -> bool {
    let shape =
        |action: &Action| -> Vec<Part> {
            let others = action.parts().iter().filter(|part| part.kind() != Kind::Dividend);
            others
                .map(|&part| {
                    if let Part::Rights(ratio, _) = part { Part::Rights(ratio, None) } else { part }
                })
                .collect()
        };
    let both_have_dividends = a.dividend().zip(b.dividend());
    shape(a) == shape(b) && both_have_dividends.is_none_or(|(a, b)| a == b)
}
