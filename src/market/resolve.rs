//! The one question: what was true for this symbol on the last cum day?

use std::sync::Arc;

use super::action::terms::{self, Stated};
use super::action::{closes, other_events};
use super::holdings::books::{self, BooksUsed};
use super::holdings::{accounts, later_books, margin};
use super::inquiry::{Aim, Inquiry};
use super::ladder::{contracts, evidence, printed, sizes};
use super::{
    Edits, FileKind, Finding, Gives, Obstacle, Request, Sources, Start, Trail, Unread, Use, changes,
};
use crate::adjust::check::{LaterBook, Listed};
use crate::model::{Origin, Position, Scenario};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Resolved {
    pub scenario: Scenario,
    pub findings: Vec<Finding>,
    /// Where each figure that was loaded came from.
    pub uses: Vec<Use>,
    /// The contracts of the ex-date or later, to check the result against.
    pub later: Option<Listed>,
    /// The books of the ex-date or later, each to be reconciled.
    pub later_books: Vec<LaterBook>,
    /// Some book speaks for the symbol, so that no positions means that nobody holds it.
    pub has_book: bool,
    /// The positions of a book that an obstacle keeps from being adjusted.
    pub blocked_positions: Arc<Vec<Position>>,
}

impl From<Scenario> for Resolved {
    fn from(scenario: Scenario) -> Self {
        Self {
            has_book: !scenario.positions.is_empty(),
            scenario,
            findings: Vec::new(),
            uses: Vec::new(),
            later: None,
            later_books: Vec::new(),
            blocked_positions: Arc::default(),
        }
    }
}

impl Resolved {
    /// The file that must be read before there is an answer.
    pub fn unread(&self) -> Option<&Unread> {
        self.findings.iter().find_map(|finding| match finding {
            Finding::Obstacle(Obstacle::Unread(unread)) => Some(unread),
            _ => None,
        })
    }
}

/// The terms, and the contracts, lots, limit and positions of the last cum day, with the edits laid
/// over them.
///
/// It never fails. What keeps it from an answer is an [`Obstacle`] among the findings, and the
/// edits still show.
pub fn resolve(sources: &Sources, request: &Request, edits: &Edits) -> Resolved {
    answer(sources, request, edits, Aim::Adjust)
}

/// The contracts as their files have them: no earlier action is applied, and no later file refused.
pub fn as_read(sources: &Sources, request: &Request, edits: &Edits) -> Resolved {
    answer(sources, request, edits, Aim::List)
}

/// An event's terms and contracts alone.
pub(super) fn without_books(sources: &Sources, request: &Request) -> Result<Scenario, Unread> {
    let edits = Edits::default();
    let stated = changes::settled(sources, request, terms::stated(sources, request, &edits))?;
    let (inquiry, stated, mut trail) = begin(sources, request, &edits, Aim::Adjust, stated);
    Ok(contracts::with_contracts(&inquiry, stated, &mut trail)?.scenario)
}

fn answer(sources: &Sources, request: &Request, edits: &Edits, aim: Aim) -> Resolved {
    let request =
        &Request { symbol: sources.name_in_force(&request.symbol).clone(), ..request.clone() };
    let stated = || terms::stated(sources, request, edits);
    let settled = if edits.action().is_none() {
        changes::settled(sources, request, stated())
    } else {
        Ok(stated())
    };
    let unread = settled.as_ref().err().cloned();

    let (inquiry, stated, mut trail) =
        begin(sources, request, edits, aim, settled.unwrap_or_else(|_| stated()));
    let result = unread.map_or_else(|| stages(&inquiry, stated.clone(), &mut trail), Err);
    let mut resolved = result.unwrap_or_else(|unread| {
        trail.findings.insert(0, Finding::Obstacle(Obstacle::Unread(unread)));
        with_edits(&inquiry, stated, &mut trail).into()
    });

    cite_sources(&mut resolved.scenario, &trail.uses, sources);
    Resolved { findings: trail.findings, uses: trail.uses, ..resolved }
}

/// Starts from the terms, on which every later stage depends.
fn begin<'a>(
    sources: &'a Sources,
    request: &'a Request,
    edits: &'a Edits,
    aim: Aim,
    stated: Stated,
) -> (Inquiry<'a>, Scenario, Trail) {
    let terms = &stated.scenario.terms;
    let inquiry = Inquiry {
        sources,
        request,
        edits,
        aim,
        ex_date: edits.ex_date_or(terms.ex_date),
        action: edits.action().or(terms.action.as_ref()).cloned(),
        stated_ex_date: terms.ex_date,
        notice: stated.notice,
    };

    let uses = stated.sources.into_iter().map(|source| Use { source, gives: Gives::Terms });
    (inquiry, stated.scenario, Trail { findings: stated.findings, uses: uses.collect() })
}

fn stages(inquiry: &Inquiry, stated: Scenario, trail: &mut Trail) -> Result<Resolved, Unread> {
    // The old figures. A built-in example takes none: those of another year would spoil it.
    let scenario = if matches!(inquiry.request.start, Start::Example(_)) {
        stated
    } else {
        let contracts = contracts::with_contracts(inquiry, stated, trail)?;
        sizes::with_sizes(inquiry, contracts, trail)?
    };

    // The positions need the lots, and may lend their own.
    let (scenario, books) = match inquiry.aim {
        Aim::Adjust => books::with_positions(inquiry, scenario, trail)?,
        Aim::List => (scenario, BooksUsed::default()),
    };
    if inquiry.aim == Aim::Adjust {
        trail.say_all(other_events::findings(inquiry, &scenario));
        trail.say_all(changes::already_shown(inquiry, &scenario)?);
    }

    let scenario = match inquiry.aim {
        Aim::Adjust => accounts::with_orders_and_shares(inquiry, scenario, &books, trail)?,
        Aim::List => scenario,
    };

    // What is worked back gives way to any file, and every file to what was typed.
    let scenario = printed::worked_back(inquiry, scenario);
    let scenario = with_edits(inquiry, scenario, trail);

    // The closes come after the edits, which may give their days.
    let scenario = closes::with_closes(inquiry, scenario, trail)?;

    // A margin is of use only with positions, and a typed rate is among the edits.
    let scenario = if scenario.positions.is_empty() {
        scenario
    } else {
        margin::with_rates(inquiry, scenario, trail)?
    };

    // A later file cannot have been made from typed strikes.
    if inquiry.aim == Aim::List || inquiry.edits.ladder().is_some() {
        return Ok(scenario.into());
    }
    let (scenario, later) = evidence::with_later_contracts(inquiry, scenario, trail)?;
    Ok(Resolved {
        later,
        later_books: later_books::to_reconcile(inquiry, &scenario, &books, trail)?,
        has_book: !books.parts.is_empty() || !scenario.positions.is_empty(),
        blocked_positions: Arc::new(books.blocked),
        ..scenario.into()
    })
}

fn with_edits(inquiry: &Inquiry, mut scenario: Scenario, trail: &mut Trail) -> Scenario {
    let calendar = inquiry.calendar();
    trail.say_all(inquiry.edits.lay_over(&mut scenario, calendar));

    if let Some(ex_date) = scenario.terms.ex_date {
        if scenario.terms.last_cum_day.is_none() {
            let last_cum_day = calendar.trading_day_before(ex_date);
            scenario.terms.last_cum_day = Some(last_cum_day);
            trail.say_all(
                [last_cum_day, ex_date].into_iter().filter_map(|day| inquiry.calendar_doubt(day)),
            );
        }
        if !calendar.is_trading_day(ex_date) {
            trail.say(Finding::NoTradingDay(ex_date));
        }
    }
    if scenario.origins.strikes == Origin::Generated {
        trail.say_all(
            scenario.expiries().into_iter().filter_map(|expiry| inquiry.calendar_doubt(expiry)),
        );
    }

    if let (Some(as_of), Aim::Adjust) = (scenario.adjusted_as_of(), inquiry.aim) {
        trail.say(Finding::Obstacle(Obstacle::ScenarioAdjusted { as_of }));
    }
    scenario
}

/// Names in the scenario the files that its figures are from, and then the lists.
fn cite_sources(scenario: &mut Scenario, uses: &[Use], sources: &Sources) {
    // Later files are no part of the scenario, and a circular was cited with its issuer already.
    let of_figures = uses
        .iter()
        .filter(|used| ![Gives::Evidence, Gives::LaterBook, Gives::Terms].contains(&used.gives));
    let of_lists = uses.iter().filter(|used| {
        used.gives == Gives::Terms
            && sources.get(&used.source.id).is_some_and(|from| from.kind() == FileKind::Actions)
    });

    for cited in of_figures.chain(of_lists).map(|used| used.source.in_full()) {
        if !scenario.sources.contains(&cited) {
            scenario.sources.push(cited);
        }
    }
}
