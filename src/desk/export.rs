//! The workstation's exports: which there are, and writing one. An [`ExportJob`] holds all that it
//! needs, so it can run on any thread.

use std::io::{self, Write};
use std::path::PathBuf;

use super::Settings;
use super::outlook::OutlookQuery;
use super::save::{self, IfExists, SaveError};
use super::statements::{self, Statements};
use crate::job::Progress;
use crate::market::select::NoAnswer;
use crate::market::{FileKind, Sources, UnreadFile};
use crate::model::{Grouping, InvalidValue, Scenario};
use crate::present::report::{self, ReportOptions, ScriptRows};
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
    /// The exports that a result has something for. The dialog adds `Statement` if a client is selected.
    pub(super) fn all_for(preview: &Preview) -> Vec<Self> {
        let scenario = &preview.scenario;
        let mut exports = Vec::new();

        if preview.obstacle(FileKind::Contracts).is_none() {
            exports.push(Self::Ladder);
        }
        if !scenario.positions.is_empty() && preview.obstacle_to_positions().is_none() {
            exports.push(Self::Positions);
        }
        if scenario.terms.ex_date.is_some() && preview.has_book {
            exports.push(Self::Day);
        }
        if !scenario.orders.is_empty() {
            exports.push(Self::Orders);
        }
        if preview.has_book || preview.account_rows() > 0 {
            exports.push(Self::Statements);
        }
        if preview.can_be_checked() {
            exports.push(Self::Check);
        }
        exports
    }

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

    /// The export of this name, or else the ladder.
    pub fn named(name: &str) -> Self {
        let others = [
            Self::Positions,
            Self::Day,
            Self::Orders,
            Self::Statement,
            Self::Statements,
            Self::Check,
        ];
        others.into_iter().find(|export| export.name() == name).unwrap_or(Self::Ladder)
    }

    /// What the export dialog says of the export.
    pub fn hint(self, client: Option<&Client>) -> String {
        let holds = match (self, client) {
            (Self::Ladder, _) => "Every old and new strike, with the lot and the freeze limit",
            (Self::Positions, _) => "Every client's positions in this symbol",
            (Self::Day, _) => "Every client's positions in all symbols of the ex-date",
            (Self::Orders, _) => "Every client's open orders in all symbols of the ex-date",
            (Self::Statement, Some(client)) => {
                &format!("Client {}'s statement, fit to send", client.code)
            }
            (Self::Statement | Self::Statements, _) => {
                "A folder with every affected client's statement. For one alone, export from its \
                 row in Positions"
            }
            (Self::Check, _) => "The published figures and later files against the result",
        };
        format!("{holds}. ←→ choose another report.")
    }

    /// CSV, unless that would leave out a client's orders or shares.
    pub fn usual_format(self, preview: &Preview) -> Format {
        let has_more = !(preview.scenario.orders.is_empty() && preview.scenario.shares.is_empty());
        match self {
            Self::Statements => Format::Html,
            Self::Statement if has_more => Format::Html,
            Self::Ladder
            | Self::Positions
            | Self::Day
            | Self::Orders
            | Self::Statement
            | Self::Check => Format::Csv,
        }
    }

    /// Whether the export needs the other results of the ex-date.
    pub fn is_of_the_day(self) -> bool {
        match self {
            Self::Day | Self::Orders | Self::Statement | Self::Statements => true,
            Self::Ladder | Self::Positions | Self::Check => false,
        }
    }

    /// A name for the export's file or folder, which starts with whatever it is about.
    pub fn suggested(
        self,
        scenario: &Scenario,
        client: Option<&Client>,
        format: Format,
        settings: &Settings,
    ) -> String {
        let subject = match (self, client) {
            (Self::Day | Self::Orders | Self::Statements, _) => "all",
            (Self::Statement, Some(client)) => client.code.as_str(),
            (Self::Ladder | Self::Positions | Self::Statement | Self::Check, _) => {
                scenario.symbol.as_str()
            }
        };
        let ending = match self {
            Self::Statements => self.name().to_owned(),
            Self::Day => format!("positions.{}", format.extension()),
            _ => format!("{}.{}", self.name(), format.extension()),
        };
        save::suggested(subject, scenario.terms.ex_date, &ending, settings)
    }
}

/// The result in hand, and what it takes to find the others of its ex-date.
#[derive(Clone)]
pub struct DayOfWork {
    pub preview: Preview,
    pub sources: Sources,
    pub outlook_query: OutlookQuery,
}

impl DayOfWork {
    /// The results of the ex-date. The one in hand stands for its own symbol, whatever was typed
    /// over it.
    pub fn previews(&self) -> Result<Vec<Preview>, NoAnswer> {
        let scenario = &self.preview.scenario;
        let mut previews = match scenario.terms.ex_date {
            Some(ex_date) => self.outlook_query.adjustments_on(&self.sources, ex_date)?,
            None => Vec::new(),
        };

        previews.retain(|other| other.scenario.symbol != scenario.symbol);
        // A result that adjusts nothing is left out like the others, unless it is all there is.
        if previews.is_empty() || !self.preview.adjusts_nothing() {
            previews.push(self.preview.clone());
        }
        previews.sort_by(|a, b| a.scenario.symbol.cmp(&b.scenario.symbol));
        Ok(previews)
    }
}

/// An export as the user asked for it.
pub struct ExportJob {
    pub export: Export,
    pub work: DayOfWork,
    pub client: Option<Client>,
    pub format: Format,
    pub path: PathBuf,
    pub if_exists: IfExists,
    pub grouping: Grouping,
}

/// What an export wrote.
pub enum Exported {
    File(PathBuf),
    Folder(Statements),
}

impl ExportJob {
    /// The results that the export draws on.
    fn previews(&self) -> Result<Vec<Preview>, InvalidValue> {
        if !self.export.is_of_the_day() {
            return Ok(vec![self.work.preview.clone()]);
        }
        self.work.previews().map_err(|stop| match stop {
            NoAnswer::Refused(why) => why,
            NoAnswer::Unread(UnreadFile { failure: Some(why), .. }) => InvalidValue(why),
            NoAnswer::Unread(unread) => InvalidValue(format!(
                "{} is needed: press d on the Positions tab first",
                unread.source
            )),
        })
    }

    fn day(&self) -> Result<DayBook, InvalidValue> {
        let day = DayBook::of(self.previews()?);
        day.check_reportable()?;
        Ok(day)
    }

    /// The results as the export's report shows them.
    fn reported(&self) -> Result<Vec<Preview>, InvalidValue> {
        match (self.export, &self.client) {
            (Export::Ladder | Export::Check, _) => self.previews(),
            (Export::Orders, _) => {
                let previews = self.previews()?.into_iter();
                Ok(previews.filter(|preview| !preview.scenario.orders.is_empty()).collect())
            }
            (Export::Statement, Some(client)) => client.own_previews(&self.day()?),
            (Export::Positions | Export::Day | Export::Statement | Export::Statements, _) => {
                Ok(self.day()?.held)
            }
        }
    }

    pub fn run(&self, progress: &Progress) -> Result<Exported, SaveError> {
        let output = ReportOptions { format: self.format, grouping: self.grouping, progress };
        if self.export == Export::Statements {
            let day = self.day().map_err(|why| SaveError::failed(&self.path, why))?;
            return statements::write_all(&day, &self.path, self.if_exists, output)
                .map(Exported::Folder);
        }

        save::atomically(&self.path, self.if_exists, |out| self.write_report(output, out))
            .map(Exported::File)
    }

    fn write_report(&self, output: ReportOptions, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let previews = self.reported().map_err(io::Error::other)?;
        let check = if self.export == Export::Check {
            self.work.preview.check(output.progress)?
        } else {
            None
        };

        let report = match (self.export, &self.client, &check) {
            (_, _, Some(check)) => report::verification(&previews, &[check], output),
            (Export::Statement, Some(client), _) => {
                report::statement(&previews, client, ScriptRows::Positions, output)?
            }
            (Export::Ladder, ..) => report::adjustment(&previews, output)?,
            (Export::Orders, ..) => report::orders(&previews, output),
            _ => report::positions(&previews, ScriptRows::Positions, output)?,
        };
        write::report(&report, self.format, out, output.progress)
    }
}
