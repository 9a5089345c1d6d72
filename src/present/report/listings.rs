//! The reports that list things: the coming events, and contracts and actions as they were read.

use std::collections::HashSet;

use super::merged;
use crate::market::Resolved;
use crate::model::text::format_date;
use crate::model::{Grouping, doubt_codes};
use crate::present::Status;
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::present::preview::remark_on;
use crate::present::tables::{self, ActionRow};
use crate::write::{Format, Remark, Report};

/// `events` are those of the outlook's that are to be listed.
pub fn upcoming<'a>(
    outlook: &'a Outlook,
    events: &[&'a UpcomingEvent],
    format: Format,
) -> Report<'a> {
    let count = outlook.grouping.with_noun(events.len(), "event");
    let title = format!(
        "{count} from {} to {}",
        format_date(*outlook.days.start()),
        format_date(*outlook.days.end())
    );
    let mut report =
        Report::new(title, tables::upcoming_for_scripts(outlook, events), outlook.grouping);
    report.doubt = doubt_codes(events.iter().flat_map(|event| event.doubts()));

    if events.len() < outlook.events.len()
        && let Some(ordinary) = outlook.ordinary_in_words()
    {
        report.summary.push(format!("{ordinary}: --all lists them."));
    }

    let warnings = events.iter().map(|event| (&event.preview, event.further_warnings()));
    report.findings = outlook.warnings.iter().cloned().chain(merged(warnings)).collect();

    if matches!(format, Format::Table | Format::Html) {
        report.tables.push(tables::upcoming_to_read(events));
        let steps = events.iter().map(|event| (&event.preview, next_steps(outlook, event)));
        report.findings.extend(merged(steps));
    }
    report
}

fn next_steps(outlook: &Outlook, event: &UpcomingEvent) -> Vec<Remark> {
    let text = outlook.next_step(event);
    if text.is_empty() {
        return Vec::new();
    }
    vec![Remark { warns: event.status == Status::Differs, text }]
}

pub fn contracts<'a>(listings: &'a [Resolved], grouping: Grouping) -> Report<'a> {
    let table = tables::contracts(listings);
    let contracts = grouping.with_noun(table.len(), "contract");
    let title = format!("{contracts} of {}", grouping.with_noun(listings.len(), "symbol"));
    let mut report = Report::new(title, table, grouping);

    let mut seen = HashSet::new();
    for Resolved { scenario, findings, .. } in listings {
        let saved_doubts = scenario.doubts.iter().map(|doubt| Remark::warning(&doubt.text));
        let saved_notes = scenario.notes.iter().map(Remark::note);
        // Of many symbols, only what concerns a whole file is worth a line.
        let found = findings
            .iter()
            .filter(|finding| listings.len() == 1 || finding.is_about_a_whole_file())
            .map(|finding| remark_on(finding, grouping));

        let remarks = saved_doubts.chain(saved_notes).chain(found);
        report.findings.extend(remarks.filter(|remark| seen.insert(remark.clone())));
    }

    report.findings.sort_by_key(|remark| !remark.warns);
    report
}

pub fn actions<'a>(rows: &'a [ActionRow], grouping: Grouping) -> Report<'a> {
    Report::new(grouping.with_noun(rows.len(), "action"), tables::actions(rows), grouping)
}
