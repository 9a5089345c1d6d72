//! An export from the workstation. It holds all that it needs, so it can run on any thread.

use std::path::PathBuf;

use super::Settings;
use super::outlook::OutlookQuery;
use super::save::{self, Existing, SaveError};
use crate::market::select::Stop;
use crate::market::{Sources, Unread};
use crate::model::{Grouping, Invalid, Progress, Scenario};
use crate::present::report::{self, Order};
use crate::present::{Client, DayBook, Preview};
use crate::write::{self, Format};

/// What an export holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Export {
    Ladder,
    Positions,
    /// The positions in every symbol of the ex-date.
    Day,
    /// One client's part of those.
    Statement,
    Check,
}

impl Export {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ladder => "ladder",
            Self::Positions => "positions",
            Self::Day => "day",
            Self::Statement => "statement",
            Self::Check => "check",
        }
    }

    pub fn named(name: &str) -> Self {
        let others = [Self::Positions, Self::Day, Self::Statement, Self::Check];
        others.into_iter().find(|what| what.name() == name).unwrap_or(Self::Ladder)
    }

    /// A name for its file, which starts with whatever it is about.
    pub fn suggested(
        self,
        scenario: &Scenario,
        client: Option<&Client>,
        format: Format,
        settings: &Settings,
    ) -> String {
        let (subject, what) = match (self, client) {
            (Self::Day, _) => ("all", "positions"),
            (Self::Statement, Some(client)) => (client.code.as_str(), self.name()),
            _ => (scenario.symbol.as_str(), self.name()),
        };
        save::suggested(
            subject,
            scenario.terms.ex_date,
            &format!("{what}.{}", format.extension()),
            settings,
        )
    }
}

/// The result in hand, and what it takes to find the others of its ex-date.
#[derive(Clone)]
pub struct DayOf {
    pub preview: Preview,
    pub sources: Sources,
    pub outlook_query: OutlookQuery,
}

impl DayOf {
    /// The result in hand stands for its own symbol, whatever was typed over it.
    pub fn book(&self) -> Result<DayBook, Stop> {
        let scenario = &self.preview.scenario;
        let mut previews = match scenario.terms.ex_date {
            Some(ex_date) => self.outlook_query.adjustments_on(&self.sources, ex_date)?,
            None => Vec::new(),
        };

        previews.retain(|other| other.scenario.symbol != scenario.symbol);
        if previews.is_empty() || !self.preview.adjusts_nothing() {
            previews.push(self.preview.clone());
        }
        previews.sort_by(|a, b| a.scenario.symbol.cmp(&b.scenario.symbol));
        Ok(DayBook::of(previews))
    }
}

pub struct Exporting {
    pub what: Export,
    pub of: DayOf,
    pub client: Option<Client>,
    pub format: Format,
    pub path: PathBuf,
    pub if_there: Existing,
    pub g: Grouping,
}

impl Exporting {
    fn previews(&self) -> Result<Vec<Preview>, Invalid> {
        let day = match self.what {
            Export::Ladder | Export::Check => return Ok(vec![self.of.preview.clone()]),
            Export::Positions => DayBook::of([self.of.preview.clone()]),
            Export::Day | Export::Statement => self.of.book().map_err(|stop| match stop {
                Stop::Refused(why) => why,
                Stop::Unread(Unread { failure: Some(why), .. }) => Invalid(why),
                Stop::Unread(unread) => Invalid(format!(
                    "{} is needed: press d on the Positions tab first",
                    unread.source
                )),
            })?,
        };

        day.check_reportable()?;
        match (self.what, &self.client) {
            (Export::Statement, Some(client)) => client.share_of(&day),
            _ => Ok(day.held),
        }
    }

    /// Returns where the file went.
    pub fn run(&self, progress: &Progress) -> Result<PathBuf, SaveError> {
        save::atomically(&self.path, self.if_there, |out| {
            let previews = self.previews().map_err(std::io::Error::other)?;
            let order = Order { format: self.format, g: self.g, progress };
            let check =
                if self.what == Export::Check { self.of.preview.check(progress)? } else { None };
            let report = match (self.what, &self.client, &check) {
                (_, _, Some(check)) => report::verification(&previews, &[check], order),
                (Export::Statement, Some(client), _) => {
                    report::statement(&previews, client, order)?
                }
                (Export::Ladder, ..) => report::adjustment(&previews, order)?,
                _ => report::positions(&previews, order)?,
            };
            write::report(&report, self.format, out, progress)
        })
    }
}
