//! An export from the workstation. It holds all that it needs, so it can run on any thread.

use std::path::PathBuf;

use super::Settings;
use super::outlook::OutlookQuery;
use super::save::{self, Existing, SaveError};
use super::statements::{self, Statements};
use crate::job::Progress;
use crate::market::select::Stop;
use crate::market::{Sources, Unread};
use crate::model::{Grouping, Invalid, Scenario};
use crate::present::report::{self, Data, Output};
use crate::present::{Client, DayBook, Preview};
use crate::write::{self, Format};

/// What an export holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Export {
    Ladder,
    Positions,
    /// The positions in every symbol of the ex-date.
    Day,
    /// The open orders in every symbol of the ex-date.
    Orders,
    /// One client's positions, orders and shares in every symbol of the ex-date.
    Statement,
    /// Every affected client's statement, in a folder.
    Statements,
    Check,
}

impl Export {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ladder => "ladder",
            Self::Positions => "positions",
            Self::Day => "day",
            Self::Orders => "orders",
            Self::Statement => "statement",
            Self::Statements => "statements",
            Self::Check => "check",
        }
    }

    pub fn named(name: &str) -> Self {
        let others = [
            Self::Positions,
            Self::Day,
            Self::Orders,
            Self::Statement,
            Self::Statements,
            Self::Check,
        ];
        others.into_iter().find(|what| what.name() == name).unwrap_or(Self::Ladder)
    }

    /// What the export dialog says of it.
    pub fn hint(self, client: Option<&Client>) -> String {
        let holds = match (self, client) {
            (Self::Ladder, _) => {
                "Every old and new strike, with the lot and the freeze limit".to_owned()
            }
            (Self::Positions, _) => "Every client's positions in this symbol".to_owned(),
            (Self::Day, _) => "Every client's positions in all symbols of the ex-date".to_owned(),
            (Self::Orders, _) => {
                "Every client's open orders in all symbols of the ex-date".to_owned()
            }
            (Self::Statement, Some(client)) => {
                format!("Client {}'s statement, fit to send", client.code)
            }
            (Self::Statement | Self::Statements, _) => {
 "A folder with every affected client's statement. For one alone, export from its row in Positions".to_owned()
            }
            (Self::Check, _) => {
                "The published figures and later files against the result".to_owned()
            }
        };
        format!("{holds}. ←→ choose another report.")
    }

    /// CSV, unless that would leave out a client's orders or shares.
    pub fn usual_format(self, preview: &Preview) -> Format {
        let has_more = !(preview.scenario.orders.is_empty() && preview.scenario.shares.is_empty());
        match self {
            Self::Statements => Format::Html,
            Self::Statement if has_more => Format::Html,
            _ => Format::Csv,
        }
    }

    /// Whether it needs the other results of the ex-date.
    pub fn is_of_the_day(self) -> bool {
        matches!(self, Self::Day | Self::Orders | Self::Statement | Self::Statements)
    }

    /// A name for its file or folder, which starts with whatever it is about.
    pub fn suggested(
        self,
        scenario: &Scenario,
        client: Option<&Client>,
        format: Format,
        settings: &Settings,
    ) -> String {
        let (subject, what) = match (self, client) {
            (Self::Statements, _) => {
                return save::suggested("all", scenario.terms.ex_date, self.name(), settings);
            }
            (Self::Day, _) => ("all", "positions"),
            (Self::Orders, _) => ("all", self.name()),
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
    pub fn previews(&self) -> Result<Vec<Preview>, Stop> {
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
        Ok(previews)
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

/// What an export wrote.
pub enum Exported {
    File(PathBuf),
    Folder(Statements),
}

impl Exporting {
    /// The results that it draws on.
    fn previews(&self) -> Result<Vec<Preview>, Invalid> {
        if !self.what.is_of_the_day() {
            return Ok(vec![self.of.preview.clone()]);
        }
        self.of.previews().map_err(|stop| match stop {
            Stop::Refused(why) => why,
            Stop::Unread(Unread { failure: Some(why), .. }) => Invalid(why),
            Stop::Unread(unread) => {
                Invalid(format!("{} is needed: press d on the Positions tab first", unread.source))
            }
        })
    }

    fn day(&self) -> Result<DayBook, Invalid> {
        let day = DayBook::of(self.previews()?);
        day.check_reportable().map(|()| day)
    }

    /// The results as its report shows them.
    fn reported(&self) -> Result<Vec<Preview>, Invalid> {
        match (self.what, &self.client) {
            (Export::Ladder | Export::Check, _) => self.previews(),
            (Export::Orders, _) => {
                let previews = self.previews()?.into_iter();
                Ok(previews.filter(|preview| !preview.scenario.orders.is_empty()).collect())
            }
            (Export::Statement, Some(client)) => client.share_of(&self.day()?),
            _ => Ok(self.day()?.held),
        }
    }

    pub fn run(&self, progress: &Progress) -> Result<Exported, SaveError> {
        let output = Output { format: self.format, g: self.g, progress };
        if self.what == Export::Statements {
            let day = self
                .day()
                .map_err(|why| SaveError::Failed { path: self.path.clone(), why: why.0 })?;
            return statements::write_all(&day, &self.path, self.if_there, output)
                .map(Exported::Folder);
        }

        let written = save::atomically(&self.path, self.if_there, |out| {
            let previews = self.reported().map_err(std::io::Error::other)?;
            let check =
                if self.what == Export::Check { self.of.preview.check(progress)? } else { None };
            let report = match (self.what, &self.client, &check) {
                (_, _, Some(check)) => report::verification(&previews, &[check], output),
                (Export::Statement, Some(client), _) => {
                    report::statement(&previews, client, Data::Positions, output)?
                }
                (Export::Ladder, ..) => report::adjustment(&previews, output)?,
                (Export::Orders, ..) => report::orders(&previews, output),
                _ => report::positions(&previews, Data::Positions, output)?,
            };
            write::report(&report, self.format, out, progress)
        });
        written.map(Exported::File)
    }
}
