//! An event's terms as the sources state them: a scenario's own, else its circulars', else the action list's.

use super::choose::Lists;
use super::events::{self, InList};
use super::notice::{Loaded, Notice};
use super::{Cite, Edits, Finding, Request, Sources, Start};
use crate::model::{Action, Date, Kind, Part, Reading, Rules, Scenario, Symbol, Terms};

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
            let lead = sources.get(id).and_then(Loaded::of);
            let lead = lead
                .map(|lead| Loaded { circular: edits.circular().unwrap_or(lead.circular), ..lead });
            let notice = lead.map(|lead| Notice::led_by(sources, lead));
            let ex_date = notice.as_ref().and_then(|notice| notice.circular.ex_date);
            combined(
                symbol,
                rules,
                notice,
                ex_date.and_then(|date| in_list(sources, symbol, Some(date))),
            )
        }
        // A circular of the typed action and day has the figures to check it by.
        Start::Symbol => {
            let notice =
                edits.ex_date_or(None).and_then(|date| Notice::of_day(sources, symbol, date));
            let is_typed = |notice: &Notice| {
                edits.action().is_some_and(|a| notice.circular.reading.action() == Some(a))
            };
            combined(symbol, rules, notice.filter(is_typed), None)
        }
    }
}

pub fn of_event(sources: &Sources, symbol: &Symbol, ex_date: Option<Date>, rules: Rules) -> Stated {
    let notice = ex_date.and_then(|date| Notice::of_day(sources, symbol, date));
    let mut stated = combined(symbol, rules, notice, in_list(sources, symbol, ex_date));
    stated.scenario.terms.ex_date = ex_date;
    stated
}

fn in_list<'a>(sources: &'a Sources, symbol: &Symbol, ex_date: Option<Date>) -> Option<InList<'a>> {
    events::listed(sources, Lists::All, ex_date..=ex_date, Some(symbol), |_| true).pop()
}

fn combined(
    symbol: &Symbol,
    rules: Rules,
    notice: Option<Notice>,
    listed: Option<InList>,
) -> Stated {
    let mut scenario = Scenario::new(symbol.clone(), rules);
    let (mut sources, mut findings) = (Vec::new(), Vec::new());
    if let Some(notice) = &notice {
        notice.state(&mut scenario);
        sources.clone_from(&notice.sources);
        findings.clone_from(&notice.findings);
    }
    // A list keeps an event that was called off.
    if let Some(InList { event, list }) =
        listed.filter(|_| !notice.as_ref().is_some_and(|notice| notice.is_withdrawn))
    {
        match (&scenario.terms.action, event.reading) {
            (Some(printed), Reading::Action(action, _)) if !says_the_same(printed, &action) => {
                findings.push(Finding::ListDiffers { source: list.cite(), action });
            }
            (Some(_), _) => sources.push(list.cite()),
            (None, reading) if notice.is_none() || reading.action().is_some() => {
                let (action, caveat) = match reading {
                    Reading::Action(action, caveat) => (Some(action), caveat),
                    Reading::Unclear(why) => (
                        None,
                        Some(format!("The list says \"{}\", which is unclear: {why}.", event.text)),
                    ),
                    Reading::Nothing => (None, None),
                };
                // A circular is issued only for a dividend that is adjusted, even if its amount could not be read.
                let from_list = notice.is_none();
                scenario.terms =
                    Terms { action, caveat, ex_date: event.ex_date, from_list, ..scenario.terms };
                sources.push(list.cite());
            }
            (None, _) => {}
        }
    }
    Stated { scenario, notice, sources, findings }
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
