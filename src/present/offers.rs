//! What typing on the home screen finds, and the request that each offer starts.

use std::sync::LazyLock;

use super::Preview;
use super::outlook::UpcomingEvent;
use crate::adjust::dividend::Class;
use crate::market::agenda::{self, Item};
use crate::market::{
    Lists, LoadedSource, Request, Sources, Standing, Start, Unread, examples, symbols,
};
use crate::model::{Action, Date, Grouping, Reading, Rules, Scenario, Symbol};
use crate::read::Content;

#[derive(Debug, Clone, PartialEq)]
pub enum Opens {
    Afresh(Request),
    /// The piece of work at this place among the open ones.
    Work(usize),
}

impl Opens {
    pub fn event(event: &UpcomingEvent) -> Self {
        Self::Afresh(Request::new(
            event.symbol().clone(),
            Start::Event(Some(event.ex_date)),
            event.request.rules,
        ))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Offer {
    pub opens: Opens,
    pub symbol: Symbol,
    pub ex_date: Option<Date>,
    pub what: String,
    pub mark: String,
}

impl Offer {
    fn afresh(request: Request, ex_date: Option<Date>, what: String, mark: &str) -> Self {
        Self {
            symbol: request.symbol.clone(),
            opens: Opens::Afresh(request),
            ex_date,
            what,
            mark: mark.to_owned(),
        }
    }

    fn of_scenario(scenario: Scenario, request: fn(Scenario) -> Request, mark: &str) -> Self {
        let (ex_date, what) = (scenario.terms.ex_date, in_notation(scenario.terms.action.as_ref()));
        Self::afresh(request(scenario), ex_date, what, mark)
    }

    pub fn of_work(at: usize, preview: &Preview, is_unsaved: bool) -> Self {
        let Scenario { symbol, terms, .. } = &preview.scenario;
        let mark = if is_unsaved { "yours, not saved" } else { "yours, saved" }.to_owned();
        let what = in_notation(terms.action.as_ref());
        Self { opens: Opens::Work(at), symbol: symbol.clone(), ex_date: terms.ex_date, what, mark }
    }
}

fn in_notation(action: Option<&Action>) -> String {
    action.map_or("no action".to_owned(), Action::to_string)
}

/// `unclear`, its dividend's class, or nothing. An event that adjusts for another reason is not `ordinary`.
fn mark(item: &Item) -> &'static str {
    if matches!(item.event.reading, Reading::Unclear(_)) {
        return "unclear";
    }
    item.class()
        .filter(|&class| class != Class::Ordinary || !item.adjusts())
        .map_or("", Class::name)
}

fn of_event(item: Item, rules: Rules) -> Offer {
    let mark = [mark(&item), if item.is_upcoming { "" } else { "past" }].join(" ");
    let request = Request::new(item.event.symbol.clone(), Start::Event(item.event.ex_date), rules);
    Offer::afresh(request, item.event.ex_date, item.title(), mark.trim())
}

fn of_document(loaded: &LoadedSource, rules: Rules) -> Option<Offer> {
    if loaded.standing == Standing::ToCompare {
        return None;
    }
    let content = loaded.read().ok()?.content();
    if let Content::Scenario(saved) = content {
        return Some(Offer::of_scenario(Scenario::clone(saved), Request::saved, loaded.layout()));
    }

    let Content::Circular(read) = content else { return None };
    let request = Request::new(read.symbol.clone()?, Start::Circular(loaded.id().clone()), rules);
    let mark = if read.is_official() || loaded.is_named() {
        loaded.layout()
    } else {
        "a note, no circular"
    };
    Some(Offer::afresh(request, read.ex_date, in_notation(read.reading.action()), mark))
}

/// They are read once, by whichever thread asks first.
pub fn of_examples() -> Vec<Offer> {
    static OFFERS: LazyLock<Vec<Offer>> = LazyLock::new(|| {
        let examples = examples::names().filter_map(|name| examples::named(name).ok());
        examples.map(|example| Offer::of_scenario(example, Request::example, "example")).collect()
    });
    OFFERS.clone()
}

/// Documents, the events to come that adjust, the loaded symbols, the examples, then the other events. So a symbol
/// that is typed for a what-if does not open on an ordinary dividend, whose ex-date would cost it its nearer expiries.
pub fn all(
    sources: &Sources,
    with_events: bool,
    rules: Rules,
    today: Date,
    g: Grouping,
) -> Result<Vec<Offer>, Unread> {
    let (quotes, held) = (agenda::quotes(sources)?, symbols::of_accounts(sources, None)?);
    let is_news =
        |item: &Item| item.is_upcoming && (item.adjusts() || item.event.reading.action().is_none());
    let events = if with_events {
        agenda::of_listed_symbols(sources, Lists::All, today)?
    } else {
        Vec::new()
    };
    let (upcoming, others): (Vec<Item>, Vec<Item>) = events.into_iter().partition(is_news);
    let mut offers: Vec<Offer> =
        sources.all().iter().filter_map(|loaded| of_document(loaded, rules)).collect();
    offers.extend(upcoming.into_iter().map(|item| of_event(item, rules)));
    let mut loaded = held;
    loaded.extend(quotes.keys());
    for symbol in loaded {
        let request = Request::new(symbol.clone(), Start::Symbol, rules);
        offers.push(match quotes.get(symbol) {
            Some(quote) => {
                let day = quote.span.filter(|span| span.first == span.last);
                let mark = day.map_or(quote.layout.to_owned(), |day| format!("for {day}"));
                Offer::afresh(request, None, g.count(quote.contracts, "contract"), &mark)
            }
            None => Offer::afresh(request, None, "positions".to_owned(), ""),
        });
    }
    offers.extend(of_examples());
    offers.extend(others.into_iter().map(|item| of_event(item, rules)));
    Ok(offers)
}
