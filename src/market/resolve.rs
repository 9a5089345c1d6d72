//! The one question: what was true for this symbol on the eve of its ex-date?

use std::collections::BTreeMap;

use super::days::Side;
use super::notice::Notice;
use super::{
    Cite, Edits, FileKind, Finding, LoadedSource, Obstacle, Request, Sources, Start, Unread, terms,
};
use crate::adjust::check::{LaterBook, Listed};
use crate::model::{Action, Date, Origin, Scenario, Shares};
use crate::read::Dating;

/// What a source was used for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Gives {
    Terms,
    EarlierAction,
    Contracts,
    /// Prices, ticks or open interest that the contracts' own file lacks.
    Details,
    Lot,
    Limit,
    Scheme,
    /// A rights issue's last cum close, or a dividend's reference price.
    Close,
    Positions,
    Evidence,
    LaterBook,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Use {
    pub source: Cite,
    pub gives: Gives,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Resolved {
    pub scenario: Scenario,
    pub findings: Vec<Finding>,
    /// Where each figure that was loaded came from.
    pub uses: Vec<Use>,
    /// The contracts of the ex-date or later, to check the result against.
    pub later: Option<Listed>,
    /// The same for the positions.
    pub later_book: Option<LaterBook>,
    /// Some book speaks for the symbol, so that no positions means that nobody holds it.
    pub has_book: bool,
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

/// The terms, and the contracts, lots, limit and positions of the last cum day, with the edits laid over them.
///
/// It never fails. What keeps it from an answer is an [`Obstacle`] among the findings, and the edits still show.
pub fn resolve(sources: &Sources, request: &Request, edits: &Edits) -> Resolved {
    let mut eve = Eve::new(sources, request, edits, Aim::Adjust);
    let gathered = eve.gather();
    eve.lay_edits();
    let checked = gathered.and_then(|()| eve.add_closes()).and_then(|()| eve.add_evidence());
    eve.finish(checked)
}

/// The same contracts as their files have them: no earlier action is applied, and a later file is not refused.
pub fn as_read(sources: &Sources, request: &Request, edits: &Edits) -> Resolved {
    let mut eve = Eve::new(sources, request, edits, Aim::List);
    let gathered = eve.gather();
    eve.lay_edits();
    let gathered = gathered.and_then(|()| eve.add_closes());
    eve.finish(gathered)
}

/// The terms and the contracts alone.
pub(super) fn without_books(
    sources: &Sources,
    request: &Request,
    edits: &Edits,
) -> Result<Scenario, Unread> {
    let mut eve = Eve::new(sources, request, edits, Aim::Adjust);
    eve.add_contracts()?;
    eve.lay_edits();
    Ok(eve.scenario)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Adjust,
    List,
}

/// A scenario being put together. `contracts`, `sizes`, `books` and `evidence` each add their part.
pub(super) struct Eve<'a> {
    pub sources: &'a Sources,
    pub request: &'a Request,
    pub edits: &'a Edits,
    pub aim: Aim,
    /// The ex-date and action as they will be once the edits are laid over.
    pub ex_date: Option<Date>,
    pub action: Option<Action>,
    /// The ex-date that the sources give for this event, whatever was typed.
    pub stated_ex_date: Option<Date>,
    pub notice: Option<Notice>,
    /// Kept for the expiries that turn out to have no lot.
    pub lots_by_interest: BTreeMap<Date, Shares>,
    pub scenario: Scenario,
    pub findings: Vec<Finding>,
    pub uses: Vec<Use>,
    pub later: Option<Listed>,
    /// The books that speak for the eve, and the undated ones that turned out to be later.
    pub books: Vec<&'a LoadedSource>,
    pub undated_later_books: Vec<&'a LoadedSource>,
    pub later_book: Option<LaterBook>,
}

impl<'a> Eve<'a> {
    fn new(sources: &'a Sources, request: &'a Request, edits: &'a Edits, aim: Aim) -> Self {
        let stated = terms::stated(sources, request, edits);
        let terms = &stated.scenario.terms;
        Self {
            sources,
            request,
            edits,
            aim,
            ex_date: edits.ex_date_or(terms.ex_date),
            action: edits.action().or(terms.action.as_ref()).cloned(),
            stated_ex_date: terms.ex_date,
            notice: stated.notice,
            lots_by_interest: BTreeMap::new(),
            scenario: stated.scenario,
            findings: stated.findings,
            uses: stated
                .sources
                .into_iter()
                .map(|source| Use { source, gives: Gives::Terms })
                .collect(),
            later: None,
            books: Vec::new(),
            undated_later_books: Vec::new(),
            later_book: None,
        }
    }

    fn gather(&mut self) -> Result<(), Unread> {
        if !matches!(self.request.start, Start::Example(_)) {
            self.add_contracts()?;
            self.add_lots()?;
            self.infer_lots();
            self.add_limit()?;
            self.add_scheme()?;
        }
        if self.aim == Aim::Adjust {
            self.add_books()?;
            self.warn_of_other_events();
        }
        self.work_back();
        Ok(())
    }

    fn lay_edits(&mut self) {
        let calendar = self.sources.calendar();
        for finding in self.edits.lay_over(&mut self.scenario, calendar) {
            self.say(finding);
        }
        let terms = &mut self.scenario.terms;
        if terms.last_cum_day.is_none() {
            terms.last_cum_day = terms.ex_date.map(|ex_date| calendar.trading_day_before(ex_date));
            let days = [terms.last_cum_day, terms.ex_date];
            days.into_iter().flatten().for_each(|day| self.rely_on_calendar(day));
        }
        if self.scenario.origins.strikes == Origin::Generated {
            self.scenario.expiries().into_iter().for_each(|expiry| self.rely_on_calendar(expiry));
        }
        if let Some(as_of) = self.scenario.adjusted_as_of().filter(|_| self.aim == Aim::Adjust) {
            self.say(Finding::Obstacle(Obstacle::ScenarioAdjusted { as_of }));
        }
    }

    fn finish(mut self, outcome: Result<(), Unread>) -> Resolved {
        if let Err(unread) = outcome {
            self.findings.insert(0, Finding::Obstacle(Obstacle::Unread(unread)));
        }
        // Evidence is no part of the scenario, and a circular was cited with its issuer when its terms were taken.
        let is_listed_terms = |used: &&Use| {
            used.gives == Gives::Terms
                && self
                    .sources
                    .get(&used.source.id)
                    .is_some_and(|from| from.kind() == FileKind::Actions)
        };
        let of_figures = self.uses.iter().filter(|used| {
            ![Gives::Evidence, Gives::LaterBook, Gives::Terms].contains(&used.gives)
        });
        for cited in of_figures
            .chain(self.uses.iter().filter(is_listed_terms))
            .map(|used| used.source.in_full())
        {
            if !self.scenario.sources.contains(&cited) {
                self.scenario.sources.push(cited);
            }
        }
        let has_book = !self.books.is_empty() || !self.scenario.positions.is_empty();
        let Self { scenario, findings, uses, later, later_book, .. } = self;
        Resolved { scenario, findings, uses, later, later_book, has_book }
    }

    pub fn say(&mut self, finding: Finding) {
        if !self.findings.contains(&finding) {
            self.findings.push(finding);
        }
    }

    pub fn cite(&mut self, source: Cite, gives: Gives) {
        let used = Use { source, gives };
        if !self.uses.contains(&used) {
            self.uses.push(used);
        }
    }

    /// Notes that a file gives an old figure, and says what is in doubt about its day.
    pub fn take_from(&mut self, from: &LoadedSource, gives: Gives) {
        self.cite(from.cite(), gives);
        if let Some(named) = from.disputed_name() {
            self.say(Finding::NameDisagrees { source: from.cite(), named });
        }
        if self.request.own_scenario().is_some() {
            self.say(Finding::FillsScenario(from.cite()));
        }
        let Some(ex_date) = self.ex_date.filter(|_| self.aim == Aim::Adjust) else { return };
        if from.side_of(Some(ex_date)) == Side::Either {
            self.say(Finding::MayBeAdjusted { source: from.cite(), on: ex_date });
        } else if from.span.is_none() && from.kind() == FileKind::Lots {
            self.say(Finding::TakenAtItsWord(from.cite()));
        }
    }

    pub fn rely_on_calendar(&mut self, day: Date) {
        if !self.sources.calendar().covers(day) {
            self.say(Finding::UnknownHolidays { year: chrono::Datelike::year(&day) });
        }
    }

    /// Says that the only contracts, or the only book, are of the ex-date or later.
    pub fn refuse(&mut self, too_late: &LoadedSource) -> Result<(), Unread> {
        // Read in full, it may turn out to lack the symbol, or to be of another day than its start suggests.
        too_late.content()?;
        if too_late.source.clues.dating == Dating::CarriedForward {
            self.say(Finding::Obstacle(Obstacle::AdjustedPositions(too_late.cite())));
            return Ok(());
        }
        let (calendar, Some(ex_date)) = (self.sources.calendar(), self.ex_date) else {
            return Ok(());
        };
        let last_cum_day = calendar.trading_day_before(ex_date);
        let master_day = calendar.trading_day_before(last_cum_day);
        let (source, holds) = (too_late.cite(), too_late.kind());
        self.say(Finding::Obstacle(Obstacle::AlreadyAdjusted {
            source,
            holds,
            last_cum_day,
            master_day,
        }));
        Ok(())
    }

    /// Says which of a folder's files lost only by their time of change.
    pub fn mention_rivals(&mut self, used: &LoadedSource, rivals: &[&LoadedSource]) {
        let others: Vec<Cite> = rivals
            .iter()
            .filter(|rival| rival.source.layout == used.source.layout)
            .map(|rival| rival.cite())
            .collect();
        if !others.is_empty() {
            self.say(Finding::PassedOver { used: used.cite(), others });
        }
    }
}
