//! Asks a folder the same question through the commands' path and through the workstation's.

use std::path::Path;

use crate::desk::command::CommandContext;
use crate::desk::export::{Export, ExportJob};
use crate::desk::load::{self, LoadJob};
use crate::desk::save::IfExists;
use crate::desk::{Desk, Library, Settings};
use crate::job::Progress;
use crate::market::select::Query;
use crate::market::{Edit, Request, StartingPoint};
use crate::model::{Date, Grouping, InvalidValue, Rules, Symbol};
use crate::present::Client;
use crate::present::outlook::Outlook;
use crate::present::report::{self, ReportOptions, ScriptRows};
use crate::write::{self, Format};

const GROUPING: Grouping = Grouping::None;

fn load(folder: &Path) -> load::LoadedFiles {
    load::files(
        &LoadJob { paths: vec![folder.to_owned()], ..LoadJob::default() },
        &Progress::default(),
    )
}

/// A folder as the commands see it on one day.
pub struct Commands(pub CommandContext);

impl Commands {
    pub fn on(folder: &Path, today: Date) -> Self {
        let mut library = Library::default();
        assert_eq!(library.add(load(folder)), [""; 0]);
        Self(CommandContext {
            library,
            query: Query::default(),
            rules: Rules::default(),
            today,
            against: Vec::new(),
        })
    }

    pub fn upcoming(&mut self, from: Date, days: u32) -> Result<Outlook, InvalidValue> {
        self.0.query = Query::default();
        self.0.upcoming(Some(from), Some(days), GROUPING)
    }

    /// The day's positions, or one client's statement.
    pub fn positions(
        &mut self,
        ex_date: Date,
        client: Option<&Client>,
        format: Format,
    ) -> Result<Vec<u8>, InvalidValue> {
        self.0.query.edits = [Edit::ExDate(Some(ex_date))].into_iter().collect();
        let (day, _) = self.0.accounts(ScriptRows::Positions)?;
        let progress = &Progress::default();
        let output = ReportOptions { format, grouping: GROUPING, progress };

        let own = client.map(|client| client.own_previews(&day)).transpose()?;
        let report = match own.as_ref().zip(client) {
            Some((own, client)) => report::statement(own, client, ScriptRows::Positions, output),
            None => report::positions(&day.held, ScriptRows::Positions, output),
        };

        let mut bytes = Vec::new();
        write::report(&report.unwrap(), format, &mut bytes, progress).unwrap();
        Ok(bytes)
    }
}

/// What [`Commands::positions`] gives as CSV, exported from the workstation with one symbol open.
pub fn exported_positions(
    folder: &Path,
    today: Date,
    symbol: &str,
    ex_date: Date,
    client: Option<&Client>,
) -> Option<Vec<u8>> {
    let mut desk = Desk::new(Settings::default(), today);
    desk.add(load(folder));
    let outlook_query = desk.outlook_query();
    desk.library.answer(|sources| outlook_query.adjustments_on(sources, ex_date)).ok()?;
    desk.open(Request::new(
        Symbol::new(symbol).unwrap(),
        StartingPoint::Event(Some(ex_date)),
        Rules::default(),
    ));

    let out = tempfile::tempdir().unwrap();
    let export = ExportJob {
        export: if client.is_some() { Export::Statement } else { Export::Day },
        work: desk.day_of_work()?,
        client: client.cloned(),
        format: Format::Csv,
        path: out.path().join("out.csv"),
        if_exists: IfExists::Keep,
        grouping: GROUPING,
    };
    export.run(&Progress::default()).ok()?;
    std::fs::read(export.path).ok()
}
