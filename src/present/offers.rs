//! What typing on the home screen finds, and the request that each offer starts.

use std::sync::LazyLock;

use super::Preview;
use super::outlook::UpcomingEvent;
use crate::adjust::dividend::DividendClass;
use crate::market::agenda::{self, AgendaItem};
use crate::market::{
    ListScope, LoadedSource, Provenance, Request, Sources, StartingPoint, UnreadFile, examples,
    symbols,
};
use crate::model::{Action, ActionReading, Date, Grouping, Rules, Scenario, Symbol};
use crate::read::Content;

/// What choosing a line of the home screen opens.
#[derive(Debug, Clone, PartialEq)]
pub enum Opens {
    Request(Request),
    /// The piece of work with this index among the open ones.
    Work(usize),
}

impl Opens {
    pub fn event(event: &UpcomingEvent) -> Self {
        let start = StartingPoint::Event(Some(event.ex_date));
        Self::Request(Request::new(event.symbol().clone(), start, event.request.rules))
    }
}

/// One line of the home screen's list.
#[derive(Debug, Clone, PartialEq)]
pub struct Offer {
    pub opens: Opens,
    pub symbol: Symbol,
    pub ex_date: Option<Date>,
    /// The action, or what is loaded of the symbol.
    pub what: String,
    /// A word or two beside it, such as `example`, `past` or the kind of file.
    pub mark: String,
}

impl Offer {
    fn of_request(request: Request, ex_date: Option<Date>, what: String, mark: &str) -> Self {
        Self {
            symbol: request.symbol.clone(),
            opens: Opens::Request(request),
            ex_date,
            what,
            mark: mark.to_owned(),
        }
    }

    fn of_scenario(scenario: Scenario, request: fn(Scenario) -> Request, mark: &str) -> Self {
        let ex_date = scenario.terms.ex_date;
        let what = in_notation(scenario.terms.action.as_ref());
        Self::of_request(request(scenario), ex_date, what, mark)
    }

    pub fn of_work(index: usize, preview: &Preview, is_unsaved: bool) -> Self {
        let Scenario { symbol, terms, .. } = &preview.scenario;
        let mark = if is_unsaved { "yours, not saved" } else { "yours, saved" }.to_owned();
        let what = in_notation(terms.action.as_ref());
        Self {
            opens: Opens::Work(index),
            symbol: symbol.clone(),
            ex_date: terms.ex_date,
            what,
            mark,
        }
    }
}

fn in_notation(action: Option<&Action>) -> String {
    action.map_or("no action".to_owned(), Action::to_string)
}

/// `unclear`, its dividend's class, or nothing. An event that adjusts for another reason is not `ordinary`.
fn class_in_a_word(item: &AgendaItem) -> &'static str {
    if matches!(item.event.reading, ActionReading::Unclear(_)) {
        return "unclear";
    }
    match item.class() {
        Some(DividendClass::Ordinary) if item.adjusts() => "",
        Some(class) => class.name(),
        None => "",
    }
}

/// Whether an event is still to come, and adjusts or could not be read.
fn is_news(item: &AgendaItem) -> bool {
    item.is_upcoming && (item.adjusts() || item.event.reading.action().is_none())
}

fn of_event(item: AgendaItem, rules: Rules) -> Offer {
    let when = if item.is_upcoming { "" } else { "past" };
    let mark = format!("{} {when}", class_in_a_word(&item));
    let request =
        Request::new(item.event.symbol.clone(), StartingPoint::Event(item.event.ex_date), rules);
    Offer::of_request(request, item.event.ex_date, item.title(), mark.trim())
}

/// The offer of a saved scenario, or of a circular that names its symbol.
fn of_document(loaded: &LoadedSource, rules: Rules) -> Option<Offer> {
    if loaded.provenance == Provenance::ToCompare {
        return None;
    }
    let content = loaded.read().ok()?.content();
    if let Content::Scenario(saved) = content {
        return Some(Offer::of_scenario(Scenario::clone(saved), Request::saved, loaded.layout()));
    }

    let Content::Circular(circular) = content else { return None };
    let request =
        Request::new(circular.symbol.clone()?, StartingPoint::Circular(loaded.id().clone()), rules);
    let mark = if circular.is_official() || loaded.is_named_by_user() {
        loaded.layout()
    } else {
        "a note, no circular"
    };
    Some(Offer::of_request(request, circular.ex_date, in_notation(circular.reading.action()), mark))
}

/// The offer of every symbol that has contracts or is in somebody's account.
fn of_symbols(
    sources: &Sources,
    rules: Rules,
    grouping: Grouping,
) -> Result<Vec<Offer>, UnreadFile> {
    let quotes = agenda::quotes(sources)?;
    let mut loaded = symbols::of_accounts(sources, None)?;
    loaded.extend(quotes.keys());

    let mut offers = Vec::new();
    for symbol in loaded {
        let request = Request::new(symbol.clone(), StartingPoint::Symbol, rules);
        let Some(quote) = quotes.get(symbol) else {
            offers.push(Offer::of_request(request, None, "positions".to_owned(), ""));
            continue;
        };

        let mark = match quote.span {
            Some(span) if span.first == span.last => format!("for {span}"),
            _ => quote.layout.to_owned(),
        };
        offers.push(Offer::of_request(
            request,
            None,
            grouping.with_noun(quote.contracts, "contract"),
            &mark,
        ));
    }
    Ok(offers)
}

/// The examples are read once, by whichever thread asks first.
pub fn of_examples() -> Vec<Offer> {
    static OFFERS: LazyLock<Vec<Offer>> = LazyLock::new(|| {
        let examples = examples::names().filter_map(|name| examples::named(name).ok());
        examples.map(|example| Offer::of_scenario(example, Request::example, "example")).collect()
    });
    OFFERS.clone()
}

/// Every offer, in this order: circulars and scenarios, the coming events that adjust, the loaded
/// symbols, the examples, and the other events. Those come last so that a symbol typed for a what-if
/// does not open on an ordinary dividend, which would leave out the expiries before its ex-date.
pub fn all(
    sources: &Sources,
    with_events: bool,
    rules: Rules,
    today: Date,
    grouping: Grouping,
) -> Result<Vec<Offer>, UnreadFile> {
    let of_symbols = of_symbols(sources, rules, grouping)?;
    let events = if with_events {
        agenda::of_listed_symbols(sources, ListScope::All, today)?
    } else {
        Vec::new()
    };
    let (news, other_events): (Vec<AgendaItem>, Vec<AgendaItem>) =
        events.into_iter().partition(is_news);

    let mut offers: Vec<Offer> =
        sources.all().iter().filter_map(|loaded| of_document(loaded, rules)).collect();
    offers.extend(news.into_iter().map(|item| of_event(item, rules)));
    offers.extend(of_symbols);
    offers.extend(of_examples());
    offers.extend(other_events.into_iter().map(|item| of_event(item, rules)));
    Ok(offers)
}
