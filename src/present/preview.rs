//! A scenario with its result, and the doubts that go with it.

use std::fmt;
use std::sync::Arc;

use super::remedy;
use crate::adjust::Outcome;
use crate::adjust::book::needs_listed_lot;
use crate::adjust::check::{self, Check, LaterBook, LaterListing, Verdict};
use crate::market::{
    self, FileKind, Finding, FindingClass, Obstacle, Resolved, SourceUse, UsedFor,
};
use crate::model::text::format_date;
use crate::model::{
    Doubt, DoubtCode, Grouping, Position, ReportRow, Scenario, Subject, Symbol, doubt_codes,
};
use crate::write::Remark;

/// One symbol's adjustment, from which every table, page and report is made.
#[derive(Debug, Clone, PartialEq)]
pub struct Preview {
    pub scenario: Scenario,
    pub outcome: Outcome,
    /// All that there is to say about the result and its inputs.
    pub findings: Vec<Finding>,
    /// The findings that are doubts, the gravest first.
    pub doubts: Vec<Doubt>,
    /// Where each figure that was loaded came from.
    pub uses: Vec<SourceUse>,
    /// The contracts of the ex-date or later, to check the result against.
    pub later: Option<LaterListing>,
    /// The books of the ex-date or later, each to be reconciled.
    pub later_books: Vec<LaterBook>,
    /// Some book covers the symbol, so that no positions means that nobody holds it.
    pub has_book: bool,
    /// The positions of a book that an obstacle keeps from being adjusted.
    pub blocked_positions: Arc<Vec<Position>>,
    /// The published figures against the result.
    pub printed: Option<Check>,
}

impl From<Resolved> for Preview {
    fn from(resolved: Resolved) -> Self {
        let Resolved {
            scenario,
            mut findings,
            uses,
            later,
            later_books,
            has_book,
            blocked_positions,
        } = resolved;
        let outcome = Outcome::of(&scenario);

        let printed = check_against_printed(&scenario, &outcome);
        if let Some(check) = &printed
            && scenario.published_for_terms().is_some()
            && check.has(Verdict::Differs)
        {
            findings.push(Finding::CircularDiffers(check.differences(Grouping::None)));
        }

        let findings = market::open_findings(&scenario, &outcome, findings);
        let mut preview = Self {
            scenario,
            outcome,
            findings,
            doubts: Vec::new(),
            uses,
            later,
            later_books,
            has_book,
            blocked_positions,
            printed,
        };

        // Where the book itself is sound, the obstacle to its positions is that they lack a lot.
        if let Some(obstacle) = preview.obstacle_to_positions()
            && !obstacle.stops(FileKind::Book)
        {
            preview.findings.push(Finding::NoLotForPositions(obstacle.clone()));
        }
        preview.doubts = doubts_among(preview.findings.iter());
        preview
    }
}

fn check_against_printed(scenario: &Scenario, outcome: &Outcome) -> Option<Check> {
    if outcome.unready.is_some() {
        return None;
    }
    let published = scenario.published.as_ref()?;
    Some(Check::new(check::against_printed(scenario, outcome, published)))
}

/// The doubts that some findings raise, each once and the gravest first.
fn doubts_among<'a>(findings: impl Iterator<Item = &'a Finding>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for finding in findings {
        if let FindingClass::Doubt(code, about) = finding.class() {
            let doubt = Doubt { code, about, text: finding.describe(Grouping::None) };
            // A saved scenario holds what was found when it was made, and some of that is found again.
            if !doubts.contains(&doubt) {
                doubts.push(doubt);
            }
        }
    }
    doubts.sort_by_key(|doubt| doubt.code);
    doubts
}

/// A finding in words. All but a plain note is a warning.
pub(super) fn remark_on(finding: &Finding, grouping: Grouping) -> Remark {
    Remark {
        warns: finding.class() != FindingClass::Note,
        text: remedy::with_flag(finding, grouping),
    }
}

/// Where a finding stands among the remarks. The lowest rank comes first.
fn rank(finding: &Finding) -> u8 {
    if matches!(finding, Finding::Obstacle(_)) {
        return 0;
    }
    match finding.class() {
        FindingClass::Doubt(code, _) if code.is_unsafe() => 1,
        FindingClass::Doubt(..) | FindingClass::Explanation => 2,
        FindingClass::Note => 3,
    }
}

/// A doubt as the reason for a refusal. It is written after its symbol, and without its full stop.
#[derive(Clone, Copy)]
pub(super) struct SymbolDoubt<'a> {
    symbol: &'a Symbol,
    pub doubt: &'a Doubt,
}

impl<'a> SymbolDoubt<'a> {
    pub fn new(preview: &'a Preview, doubt: &'a Doubt) -> Self {
        Self { symbol: &preview.scenario.symbol, doubt }
    }
}

impl fmt::Display for SymbolDoubt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.symbol, self.doubt.text.trim_end_matches('.'))
    }
}

impl Preview {
    pub fn of(scenario: Scenario) -> Self {
        Resolved::from(scenario).into()
    }

    /// `POWERGRID bonus 1:3, ex 29-Jul-2021`
    pub fn title(&self) -> String {
        Self::title_of(&self.scenario)
    }

    pub fn title_of(scenario: &Scenario) -> String {
        let mut title = scenario.symbol.to_string();
        if let Some(action) = &scenario.terms.action {
            title += &format!(" {action}");
        }
        if let Some(ex_date) = scenario.terms.ex_date {
            title += &format!(", ex {}", format_date(ex_date));
        }
        title
    }

    /// Every finding in words: what stands in the way first, then warnings, then notes.
    pub fn remarks(&self, grouping: Grouping) -> Vec<Remark> {
        self.remarks_on(|_| true, grouping)
    }

    /// Some of the findings in words, in the order of [`Self::remarks`].
    pub fn remarks_on(
        &self,
        is_wanted: impl Fn(&Finding) -> bool,
        grouping: Grouping,
    ) -> Vec<Remark> {
        let mut wanted: Vec<&Finding> =
            self.findings.iter().filter(|finding| is_wanted(finding)).collect();
        wanted.sort_by_key(|finding| rank(finding));

        let mut remarks = Vec::new();
        for remark in wanted.into_iter().map(|finding| remark_on(finding, grouping)) {
            if !remarks.contains(&remark) {
                remarks.push(remark);
            }
        }
        remarks
    }

    pub fn doubts_on(&self, row: ReportRow) -> impl Iterator<Item = &Doubt> {
        self.doubts.iter().filter(move |doubt| doubt.touches(row))
    }

    /// What a row's `doubt` column holds.
    pub fn codes_on(&self, row: ReportRow) -> String {
        if self.doubts.is_empty() { String::new() } else { doubt_codes(self.doubts_on(row)) }
    }

    /// Whether the terms themselves have a doubt of this kind.
    pub fn terms_have_doubt(&self, code: DoubtCode) -> bool {
        self.doubts.iter().any(|doubt| doubt.code == code && doubt.about == Subject::Terms)
    }

    /// The finding that a newer list has withdrawn or moved the event, unless terms were typed for it.
    pub fn withdrawal(&self) -> Option<&Finding> {
        if self.scenario.terms.action.is_some() {
            return None;
        }
        self.findings.iter().find(|finding| matches!(finding, Finding::Withdrawn { .. }))
    }

    /// Whether the event is an ordinary dividend, or was withdrawn.
    pub fn adjusts_nothing(&self) -> bool {
        self.outcome.rule.changes_nothing() || self.withdrawal().is_some()
    }

    /// Whether some file supplies this input.
    pub fn is_given(&self, input: UsedFor) -> bool {
        self.uses.iter().any(|used| used.used_for == input)
    }

    /// How many rows a pass over its books takes.
    pub fn book_rows(&self) -> usize {
        self.scenario.positions.len()
            + self.later_books.iter().map(|book| book.positions.len()).sum::<usize>()
    }

    /// How many rows its books, open orders and shares have together.
    pub fn account_rows(&self) -> usize {
        self.book_rows() + self.scenario.orders.len() + self.scenario.shares.len()
    }

    /// Why there are no contracts, or no positions, to adjust.
    pub fn obstacle(&self, kind: FileKind) -> Option<&Obstacle> {
        self.findings.iter().find_map(|finding| match finding {
            Finding::Obstacle(obstacle) if obstacle.stops(kind) => Some(obstacle),
            _ => None,
        })
    }

    /// Why the positions cannot be adjusted. They need the contracts only for a lot.
    pub fn obstacle_to_positions(&self) -> Option<&Obstacle> {
        self.obstacle(FileKind::Book)
            .or_else(|| self.obstacle_to_lots(self.scenario.positions.iter()))
    }

    /// Why the open orders cannot be adjusted. Like positions, they need the contracts only for a lot.
    pub fn obstacle_to_orders(&self) -> Option<&Obstacle> {
        self.obstacle_to_lots(self.scenario.orders.trades().iter())
    }

    /// The obstacle to the contracts, if these positions or orders need a lot from them.
    fn obstacle_to_lots<'t>(
        &self,
        trades: impl Iterator<Item = &'t Position>,
    ) -> Option<&Obstacle> {
        let obstacle = self.obstacle(FileKind::Contracts)?;
        if needs_listed_lot(&self.scenario, self.outcome.rule, trades) {
            Some(obstacle)
        } else {
            None
        }
    }

    /// The preview as a view of positions shows it. Where an obstacle stands in their way, they are
    /// still all there, marked `blocked` and without new figures.
    pub fn for_positions(mut self) -> Self {
        if self.obstacle_to_positions().is_none() {
            return self;
        }

        if !self.blocked_positions.is_empty() {
            self.scenario.positions = self.blocked_positions.clone();
        }
        let mut without_terms = self.scenario.clone();
        without_terms.terms.action = None;
        Self { outcome: Outcome::of(&without_terms), ..self }
    }

    /// The scenario with what was said of its inputs, complete in itself.
    pub fn to_save(&self) -> Scenario {
        let mut scenario = self.scenario.clone();
        let saved = self.findings.iter().filter(|finding| finding.is_kept_when_saved());

        for doubt in doubts_among(saved.clone()) {
            if !scenario.doubts.contains(&doubt) {
                scenario.doubts.push(doubt);
            }
        }
        for note in saved.filter(|finding| !matches!(finding.class(), FindingClass::Doubt(..))) {
            let text = remedy::with_flag(note, Grouping::None);
            if !scenario.notes.contains(&text) {
                scenario.notes.push(text);
            }
        }
        scenario
    }
}
