//! The commands that report on files. Each asks `desk` for its results, prints them, and gives the
//! exit status.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::output::{self, not_written, say, say_remark};
use super::run::CommandRun;
use crate::adjust::check::{Check, Verdict};
use crate::desk::command::{ActionsWanted, Adjustments};
use crate::desk::load::LoadJob;
use crate::desk::statements;
use crate::job::Cancelled;
use crate::model::{Date, InvalidValue, Subject};
use crate::present::outlook::UpcomingEvent;
use crate::present::report::{self, ReportOptions, ScriptRows};
use crate::present::{Client, DayBook, Preview, Status, changes};
use crate::write::{Format, Remark, Report};

/// The exit status when a check finds a difference, or a statement is refused.
const DIFFERENCE: u8 = 1;

fn interrupted(cancelled: Cancelled) -> InvalidValue {
    InvalidValue(cancelled.to_string())
}

impl CommandRun<'_> {
    fn report_options(&self) -> ReportOptions<'_> {
        ReportOptions {
            format: self.args.format(),
            grouping: self.grouping,
            progress: &self.progress,
        }
    }

    /// Writes a report, with `remarks` on what it leaves out among its findings.
    fn emit(&self, mut report: Report, remarks: Vec<Remark>) -> Result<ExitCode, InvalidValue> {
        report.findings.extend(remarks);
        report.findings.sort_by_key(|remark| !remark.warns);
        output::emit(self.args, report)?;
        Ok(ExitCode::SUCCESS)
    }

    pub fn upcoming(
        &mut self,
        from: Option<Date>,
        days: Option<u32>,
        with_ordinary: bool,
    ) -> Result<ExitCode, InvalidValue> {
        let outlook = self.context.upcoming(from, days, self.grouping)?;
        let events: Vec<&UpcomingEvent> = if with_ordinary {
            outlook.events.iter().collect()
        } else {
            outlook.adjusting().collect()
        };

        self.emit(report::upcoming(&outlook, &events, self.args.format()), Vec::new())?;
        let differs = events.iter().any(|event| event.status == Status::Differs);
        Ok(if differs { DIFFERENCE.into() } else { ExitCode::SUCCESS })
    }

    pub fn changes(&mut self, from: Option<Date>) -> Result<ExitCode, InvalidValue> {
        let found = self.context.changes(from)?;
        self.emit(changes::report(&found, self.args.format(), self.grouping), Vec::new())
    }

    pub fn adjust(&mut self) -> Result<ExitCode, InvalidValue> {
        let Adjustments { previews, remarks } = self.context.adjustments()?;
        let report = report::adjustment(&previews, self.report_options()).map_err(interrupted)?;
        self.emit(report, remarks)
    }

    pub fn positions(&mut self, rows: ScriptRows) -> Result<ExitCode, InvalidValue> {
        let (day, remarks) = self.context.accounts(rows)?;
        let report =
            report::positions(&day.held, rows, self.report_options()).map_err(interrupted)?;
        self.emit(report, remarks)
    }

    pub fn orders(&mut self) -> Result<ExitCode, InvalidValue> {
        let Adjustments { previews, remarks } = self.context.orders()?;
        self.emit(report::orders(&previews, self.report_options()), remarks)
    }

    /// Writes one client's statement. What only its sender should see goes to standard error.
    pub fn statement(
        &mut self,
        client: &Client,
        rows: ScriptRows,
    ) -> Result<ExitCode, InvalidValue> {
        // Asking for `Orders` lets a client have a statement of open orders where there is no book.
        let (day, mut for_the_sender) = self.context.accounts(ScriptRows::Orders)?;
        let own = client.own_previews(&day)?;
        let statement =
            report::statement(&own, client, rows, self.report_options()).map_err(interrupted);

        for_the_sender.retain(|remark| remark.warns);
        if let Ok(statement) = &statement {
            for_the_sender.extend(report::warnings_for_sender(&own, statement, self.grouping));
        }
        for_the_sender.extend(self.orders_left_out(&day, &own, rows));

        // The sender is warned even if the statement could not be written.
        let status = statement.and_then(|statement| self.emit(statement, Vec::new()));
        for_the_sender.iter().for_each(say_remark);
        status
    }

    /// Warnings on open orders that a statement lacks. `own` is the client's share of the `day`.
    fn orders_left_out(&self, day: &DayBook, own: &[Preview], rows: ScriptRows) -> Vec<Remark> {
        let mut warnings = Vec::new();

        let mut orders = day.held.iter().flat_map(|preview| preview.scenario.orders.iter());
        if orders.any(|order| order.trade.client.is_none()) {
            warnings.push(Remark::warning(
                "Some open orders have no client code, and are in no statement.",
            ));
        }

        let has_orders = own.iter().any(|preview| !preview.scenario.orders.is_empty());
        if has_orders && rows != ScriptRows::Orders && self.args.format() == Format::Csv {
            warnings.push(Remark::warning(
                "CSV leaves out the client's open orders: use another format, or exdate orders \
                 --client.",
            ));
        }
        warnings
    }

    pub fn statements(&mut self, folder: &Path) -> Result<ExitCode, InvalidValue> {
        let (day, mut remarks) = self.context.accounts(ScriptRows::Orders)?;
        let done =
            statements::write_all(&day, folder, self.args.if_exists(), self.report_options())
                .map_err(not_written)?;

        remarks.extend(report::findings(&day.held, None, self.grouping));
        for warning in remarks.iter().filter(|remark| remark.warns) {
            say("warning", &warning.text);
        }
        for why in &done.refused {
            say("refused", why);
        }
        say("result", &done.summary(self.grouping));

        Ok(if done.refused.is_empty() { ExitCode::SUCCESS } else { DIFFERENCE.into() })
    }

    pub fn contracts(&mut self) -> Result<ExitCode, InvalidValue> {
        let listings = self.context.contracts()?;
        self.emit(report::contracts(&listings, self.grouping), Vec::new())
    }

    pub fn actions(&mut self, wanted: ActionsWanted) -> Result<ExitCode, InvalidValue> {
        let (rows, warnings) = self.context.actions(wanted)?;
        self.emit(report::actions(&rows, self.grouping), warnings)
    }

    pub fn verify(&mut self, against: Vec<PathBuf>) -> Result<ExitCode, InvalidValue> {
        if !against.is_empty() {
            let job = LoadJob { paths: against, to_compare: true, ..LoadJob::default() };
            self.context.against = self.load(job)?;
            self.context.library.check_comparable(&self.context.against)?;
        }

        let Adjustments { previews, remarks } = self.context.verifications()?;
        let checks: Vec<Check> = previews.iter().map(Preview::verify).collect::<Result<_, _>>()?;
        if checks.is_empty() {
            remarks.iter().for_each(say_remark);
            return Err(InvalidValue(
                "no contract is adjusted on that day, so there is nothing to verify".to_owned(),
            ));
        }

        let checks: Vec<&Check> = checks.iter().collect();
        self.emit(report::verification(&previews, &checks, self.report_options()), remarks)?;
        if checks.iter().any(|check| check.has(Verdict::Differs)) {
            return Ok(DIFFERENCE.into());
        }

        // A later file that could not be compared must not pass for one that agrees.
        let mut doubts = previews.iter().flat_map(|preview| &preview.doubts);
        match doubts.find(|doubt| doubt.about == Subject::Check && doubt.code.is_unsafe()) {
            Some(doubt) => Err(InvalidValue(format!("the check is not complete: {}", doubt.text))),
            None => Ok(ExitCode::SUCCESS),
        }
    }
}
