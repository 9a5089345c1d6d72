//! What the workstation offers to open, and taking up a piece of work from an offer, the command
//! line, a circular or an earlier run.

use std::sync::Arc;

use super::Desk;
use crate::adjust::whatif;
use crate::desk::advice;
use crate::desk::work::Work;
use crate::market::select::{NoAnswer, Query, Selector};
use crate::market::{Edit, Request, StartingPoint, UnreadFile};
use crate::model::{Doubt, InvalidValue, Scenario, Subject};
use crate::present::offers::{self, Offer, Opens};
use crate::read::circular::Circular;
use crate::read::{Content, SourceId};

impl Desk {
    /// What the files offer. The open work is listed by [`Self::own_offers`].
    pub fn offers(&self, with_events: bool) -> Result<Vec<Offer>, UnreadFile> {
        let rules = self.settings.rules();
        offers::all(&self.library.sources, with_events, rules, self.today, self.grouping())
    }

    /// The pieces of work that something was typed into, the latest first.
    pub fn own_offers(&self) -> Vec<Offer> {
        let typed =
            self.history.open_work().iter().enumerate().filter(|(_, work)| work.has_typing());
        typed
            .rev()
            .map(|(at, work)| {
                Offer::of_work(at, &self.preview(work), self.history.is_unsaved(work))
            })
            .collect()
    }

    /// Takes up a piece of work. What was typed into the last one stays open.
    pub fn open(&mut self, work: impl Into<Work>) {
        self.history.take_up(work.into());
        self.refresh();
    }

    pub fn open_offer(&mut self, opens: &Opens) {
        match opens {
            Opens::Request(request) => self.open(self.work_for(request)),
            Opens::Work(at) => {
                if let Some(work) = self.history.open_work().get(*at) {
                    self.open(work.clone());
                }
            }
        }
    }

    /// An event opens with what was typed for it before, and anything else afresh.
    fn work_for(&self, request: &Request) -> Work {
        if let StartingPoint::Event(Some(ex_date)) = request.start
            && let Ok((work, _)) =
                self.outlook_query().work_on(&self.library.sources, &request.symbol, ex_date)
        {
            return work;
        }
        Work::from(Request { exchange: request.exchange.or(self.exchange), ..request.clone() })
    }

    /// Opens what the command line asks for, and returns whether it asks for anything. Its flags
    /// count as saved.
    pub fn open_as_asked(&mut self, query: &Query) -> Result<bool, NoAnswer> {
        let sources = &self.library.sources;
        let selector = Selector { sources, query, rules: self.settings.rules(), today: self.today };
        let Some(request) = selector.opening().map_err(advice::in_words)? else { return Ok(false) };

        self.open(Work { request, edits: query.edits.clone() });
        if let Some(opened) = self.history.in_hand().cloned() {
            self.history.mark_saved(opened);
        }
        Ok(true)
    }

    /// Opens the work that an earlier run left. That is where this run's history starts: undoing
    /// cannot close it.
    pub fn restore(&mut self, scenarios: Vec<Scenario>) {
        for scenario in scenarios {
            self.open(Request::unsaved(scenario));
        }
        self.history.forget_steps();
    }

    /// Opens a circular as the user confirmed it. Figures and positions that were typed for its
    /// event go with it.
    pub fn open_circular(&mut self, id: &SourceId, circular: Circular) -> Result<(), InvalidValue> {
        let Some(symbol) = circular.symbol.clone() else {
            return Err(InvalidValue("no symbol was found: type it".to_owned()));
        };
        let start = StartingPoint::Circular(id.clone());
        let mut work = Work::from(Request::new(symbol, start, self.settings.rules()));

        // The earlier work stays open if the circular overrules anything that was typed into it.
        let mut replaces_earlier = false;
        if let Some(earlier) = self.work_on_event_of(&circular) {
            let kept = earlier.edits.iter().filter(|edit| !gives_way(edit, &circular));
            work.edits = kept.cloned().collect();
            work.request.exchange = earlier.request.exchange;

            let mut dropped = earlier.edits.iter().filter(|edit| gives_way(edit, &circular));
            replaces_earlier = dropped.all(|edit| is_restated(edit, &circular));
        }
        if !self.is_as_read(id, &circular) {
            work.edits.push(Edit::Circular(Arc::new(circular)));
        }

        if replaces_earlier {
            self.history.revise(work);
        } else {
            self.history.take_up(work);
        }
        self.refresh();
        Ok(())
    }

    /// The work in hand, if it is on the circular's symbol and not on another ex-date.
    fn work_on_event_of(&self, circular: &Circular) -> Option<&Work> {
        let work = self.history.in_hand()?;
        let is_of_the_day = match (self.current.as_ref()?.scenario.terms.ex_date, circular.ex_date)
        {
            (Some(in_hand), Some(stated)) => in_hand == stated,
            _ => true,
        };
        let is_of_the_symbol = circular.symbol.as_ref() == Some(&work.request.symbol);
        (work.request.is_from_files() && is_of_the_symbol && is_of_the_day).then_some(work)
    }

    /// Whether the user confirmed a circular without correcting it.
    fn is_as_read(&self, id: &SourceId, confirmed: &Circular) -> bool {
        let Some(Ok(file)) = self.library.sources.get(id).map(|file| file.read()) else {
            return false;
        };
        matches!(file.content(), Content::Circular(read) if **read == *confirmed)
    }

    /// Opens a scenario whose old figures are the new ones of the result in hand.
    pub fn carry_forward(&mut self) -> Result<(), InvalidValue> {
        let Some(preview) = &self.current else { return Ok(()) };
        let mut next = whatif::carry_forward(&preview.scenario, &preview.outcome)?;

        // What was in doubt about this action is in doubt about the next one's old figures.
        for doubt in &preview.doubts {
            let about = match &doubt.about {
                Subject::Terms => Subject::Contracts,
                Subject::Strikes(_) | Subject::Check => continue,
                kept @ (Subject::Contracts
                | Subject::Ladder
                | Subject::Limit
                | Subject::Positions
                | Subject::Orders
                | Subject::Shares
                | Subject::Margin) => kept.clone(),
            };
            next.doubts.push(Doubt { about, ..doubt.clone() });
        }

        self.open(Request::unsaved(next));
        Ok(())
    }
}

/// Whether an edit is of a term that the circular gives itself.
fn gives_way(edit: &Edit, circular: &Circular) -> bool {
    match edit {
        Edit::Action(_) | Edit::Circular(_) => true,
        Edit::ExDate(_) => circular.ex_date.is_some(),
        _ => false,
    }
}

/// Whether the circular says just what an edit does.
fn is_restated(edit: &Edit, circular: &Circular) -> bool {
    match edit {
        Edit::Action(action) => circular.reading.action() == Some(action),
        Edit::ExDate(date) => *date == circular.ex_date,
        _ => false,
    }
}
