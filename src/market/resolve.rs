//! The one question: what was true for this symbol on the last cum day? [`run_stages`] has the
//! steps of the answer in order.

use std::sync::Arc;

use super::action::terms::{self, StatedTerms};
use super::action::{closes, other_events};
use super::holdings::books::{self, BooksUsed};
use super::holdings::{accounts, later_books, margin_rates};
use super::inquiry::{Inquiry, ResolveMode};
use super::ladder::{contracts, from_circular, later_contracts, sizes};
use super::{
    AuditTrail, Edits, FileKind, Finding, Obstacle, Request, SourceUse, Sources, StartingPoint,
    UnreadFile, UsedFor, changes,
};
use crate::adjust::check::{LaterBook, LaterListing};
use crate::model::{Origin, Position, Scenario};

/// The inputs of an adjustment, with where they came from and what is in doubt about them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Resolved {
    pub scenario: Scenario,
    pub findings: Vec<Finding>,
    /// Where each figure that was loaded came from.
    pub uses: Vec<SourceUse>,
    /// The contracts of the ex-date or later, to check the result against.
    pub later: Option<LaterListing>,
    /// The books of the ex-date or later, each to be reconciled.
    pub later_books: Vec<LaterBook>,
    /// Whether some book covers the symbol. If so, no positions means that nobody holds it.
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
    pub fn unread(&self) -> Option<&UnreadFile> {
        self.findings.iter().find_map(|finding| match finding {
            Finding::Obstacle(Obstacle::Unread(unread)) => Some(unread),
            _ => None,
        })
    }
}

/// The terms, and the contracts, lots, limit and positions of the last cum day, with the edits laid
/// over them.
///
/// Resolving never fails. What prevents an answer is an [`Obstacle`] among the findings, and the
/// edits still show.
pub fn resolve(sources: &Sources, request: &Request, edits: &Edits) -> Resolved {
    answer(sources, request, edits, ResolveMode::Adjust)
}

/// The contracts as their files have them: no earlier action is applied, and no later file refused.
pub fn as_read(sources: &Sources, request: &Request, edits: &Edits) -> Resolved {
    answer(sources, request, edits, ResolveMode::AsRead)
}

/// An event's terms and contracts, without positions or edits.
pub(super) fn without_books(sources: &Sources, request: &Request) -> Result<Scenario, UnreadFile> {
    let edits = Edits::default();
    let stated = event_terms(sources, request, &edits)?;
    let (inquiry, scenario, mut trail) =
        begin(sources, request, &edits, ResolveMode::Adjust, stated);
    Ok(contracts::with_contracts(&inquiry, scenario, &mut trail)?.scenario)
}

/// Finds the terms, runs the stages, and turns a stop at an unread file into an obstacle.
fn answer(sources: &Sources, request: &Request, edits: &Edits, mode: ResolveMode) -> Resolved {
    let symbol = sources.name_in_force(&request.symbol).clone();
    let request = &Request { symbol, ..request.clone() };

    let (stated, unread) = match event_terms(sources, request, edits) {
        Ok(stated) => (stated, None),
        Err(unread) => (terms::stated(sources, request, edits), Some(unread)),
    };
    let (inquiry, scenario, mut trail) = begin(sources, request, edits, mode, stated);
    let result = match unread {
        Some(unread) => Err(unread),
        None => run_stages(&inquiry, scenario.clone(), &mut trail),
    };

    // While a file is unread, the terms and the edits are all that there is to show.
    let mut resolved = result.unwrap_or_else(|unread| {
        trail.findings.insert(0, Finding::Obstacle(Obstacle::Unread(unread)));
        with_edits(&inquiry, scenario, &mut trail).into()
    });

    cite_sources(&mut resolved.scenario, &trail.uses, sources);
    Resolved { findings: trail.findings, uses: trail.uses, ..resolved }
}

/// The terms that the sources state. Unless an action was typed, two days' contracts may add to
/// them.
fn event_terms(
    sources: &Sources,
    request: &Request,
    edits: &Edits,
) -> Result<StatedTerms, UnreadFile> {
    let stated = terms::stated(sources, request, edits);
    if edits.action().is_some() {
        return Ok(stated);
    }
    changes::with_inferred_terms(sources, request, stated)
}

/// Makes from the terms what the stages read, the scenario that they fill, and their trail.
fn begin<'a>(
    sources: &'a Sources,
    request: &'a Request,
    edits: &'a Edits,
    mode: ResolveMode,
    stated: StatedTerms,
) -> (Inquiry<'a>, Scenario, AuditTrail) {
    let terms = &stated.scenario.terms;
    let inquiry = Inquiry {
        sources,
        request,
        edits,
        mode,
        ex_date: edits.ex_date_or(terms.ex_date),
        action: edits.action().or(terms.action.as_ref()).cloned(),
        stated_ex_date: terms.ex_date,
        notice: stated.notice,
    };

    let uses =
        stated.sources.into_iter().map(|source| SourceUse { source, used_for: UsedFor::Terms });
    (inquiry, stated.scenario, AuditTrail { findings: stated.findings, uses: uses.collect() })
}

fn run_stages(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut AuditTrail,
) -> Result<Resolved, UnreadFile> {
    // A built-in example takes no contracts or sizes from files, which may be of another year.
    if !matches!(inquiry.request.start, StartingPoint::Example(_)) {
        let contracts = contracts::with_contracts(inquiry, scenario, trail)?;
        scenario = sizes::with_sizes(inquiry, contracts, trail)?;
    }

    // Positions need the lots, so they come after them. A book with a lot column may supply a
    // missing one.
    let mut books = BooksUsed::default();
    if inquiry.mode == ResolveMode::Adjust {
        (scenario, books) = books::with_positions(inquiry, scenario, trail)?;
        trail.add_all(other_events::findings(inquiry, &scenario));
        trail.add_all(changes::doubt_if_already_adjusted(inquiry, &scenario)?);
        scenario = accounts::with_orders_and_shares(inquiry, scenario, &books, trail)?;
    }

    // Lots and a limit are worked back from a circular only where no file gave them. What was typed
    // comes last, and so wins over both.
    scenario = from_circular::worked_back(inquiry, scenario);
    scenario = with_edits(inquiry, scenario, trail);

    // The closes come after the edits, which may give their days.
    scenario = closes::with_closes(inquiry, scenario, trail)?;

    // A margin is of use only with positions, and a typed rate is among the edits.
    if !scenario.positions.is_empty() {
        scenario = margin_rates::with_rates(inquiry, scenario, trail)?;
    }

    // Typed strikes are not the exchange's, so no later file can check their result.
    let mut later = None;
    let mut later_books = Vec::new();
    if inquiry.mode == ResolveMode::Adjust && inquiry.edits.ladder().is_none() {
        later = later_contracts::check_against(inquiry, &mut scenario, trail)?;
        later_books = later_books::to_reconcile(inquiry, &scenario, &books, trail)?;
    }

    Ok(Resolved {
        later,
        later_books,
        has_book: !books.parts.is_empty() || !scenario.positions.is_empty(),
        blocked_positions: Arc::new(books.blocked),
        ..scenario.into()
    })
}

/// Lays the edits over a scenario, and checks the dates that it then has against the calendar.
fn with_edits(inquiry: &Inquiry, mut scenario: Scenario, trail: &mut AuditTrail) -> Scenario {
    let calendar = inquiry.calendar();
    trail.add_all(inquiry.edits.lay_over(&mut scenario, calendar));

    if let Some(ex_date) = scenario.terms.ex_date {
        if scenario.terms.last_cum_day.is_none() {
            let last_cum_day = calendar.trading_day_before(ex_date);
            scenario.terms.last_cum_day = Some(last_cum_day);
            trail.add_all(inquiry.calendar_doubt(last_cum_day));
            trail.add_all(inquiry.calendar_doubt(ex_date));
        }
        if !calendar.is_trading_day(ex_date) {
            trail.add(Finding::NoTradingDay(ex_date));
        }
    }

    if scenario.origins.strikes == Origin::Generated {
        for expiry in scenario.expiries() {
            trail.add_all(inquiry.calendar_doubt(expiry));
        }
    }

    if inquiry.mode == ResolveMode::Adjust
        && let Some(as_of) = scenario.adjusted_as_of()
    {
        trail.add(Finding::Obstacle(Obstacle::ScenarioAdjusted { as_of }));
    }
    scenario
}

/// Names in the scenario the files that its figures are from, and then the lists.
fn cite_sources(scenario: &mut Scenario, uses: &[SourceUse], sources: &Sources) {
    // Later files are no part of the scenario, and a circular was cited with its issuer already.
    let of_figures = uses.iter().filter(|used| {
        ![UsedFor::LaterContracts, UsedFor::LaterBook, UsedFor::Terms].contains(&used.used_for)
    });
    let of_lists = uses.iter().filter(|used| {
        used.used_for == UsedFor::Terms
            && sources.get(&used.source.id).is_some_and(|from| from.kind() == FileKind::Actions)
    });

    for cited in of_figures.chain(of_lists).map(|used| used.source.in_full()) {
        if !scenario.sources.contains(&cited) {
            scenario.sources.push(cited);
        }
    }
}
