//! The report of each command, as the one value that every format is written from.

mod accounts;

use std::collections::HashSet;

pub use accounts::{Data, beside_statement, orders, positions, statement};

use super::outlook::{Outlook, UpcomingEvent};
use super::tables::{self, ActionRow, Working};
use super::{Holdings, Preview, Status, facts, remark_on};
use crate::adjust::check::{Check, Topic};
use crate::job::{Cancelled, Progress};
use crate::market::{Finding, Resolved};
use crate::model::text::{day, listed};
use crate::model::{Grouping, RowOf, doubt_codes};
use crate::write::{Format, Remark, Report, Table};

/// What a report is made for.
#[derive(Clone, Copy)]
pub struct Output<'p> {
    pub format: Format,
    pub g: Grouping,
    pub progress: &'p Progress,
}

/// Each remark once, warnings first. One that does not hold for every symbol starts with those that it holds for.
fn merged<'p>(remarks: impl ExactSizeIterator<Item = (&'p Preview, Vec<Remark>)>) -> Vec<Remark> {
    let everyone = remarks.len();
    let all = facts::with_symbols(remarks, Remark::clone);
    let named = |(remark, symbols): (Remark, Vec<String>)| match symbols.len() {
        count if count >= everyone => remark,
        _ => Remark { text: format!("{}: {}", listed(&symbols, "and"), remark.text), ..remark },
    };
    let mut remarks: Vec<Remark> = all.into_iter().map(named).collect();
    remarks.sort_by_key(|remark| !remark.warns);
    remarks
}

/// A preview's findings, and those on its positions. Beside other symbols, what else the book holds is no news.
pub fn findings(previews: &[Preview], holdings: Option<&Holdings>, g: Grouping) -> Vec<Remark> {
    let is_wanted = |finding: &Finding| {
        previews.len() == 1 || !matches!(finding, Finding::OtherSymbolsHeld { .. })
    };
    merged(previews.iter().enumerate().map(|(at, preview)| {
        let mut remarks = preview.remarks_on(is_wanted, g);
        remarks.extend(holdings.into_iter().flat_map(|holdings| holdings.findings(at, preview, g)));
        (preview, remarks)
    }))
}

/// `, ex 21-Jun-2024`, if that is the day of them all.
fn common_ex_date(previews: &[Preview]) -> String {
    let first = previews.first().and_then(|first| first.scenario.terms.ex_date);
    let common =
        first.filter(|_| previews.iter().all(|preview| preview.scenario.terms.ex_date == first));
    common.map(|ex_date| format!(", ex {}", day(ex_date))).unwrap_or_default()
}

/// The codes of the doubts that all the previews' rows of a kind have between them.
fn codes_on(previews: &[Preview], row: RowOf) -> String {
    doubt_codes(previews.iter().flat_map(|preview| preview.doubts_on(row)))
}

/// A report on some adjustments, with their inputs and rules. `row` is the kind of row that it has.
fn about<'a>(previews: &'a [Preview], data: Table<'a>, row: RowOf, output: Output) -> Report<'a> {
    let title = format!(
        "Adjustments of {}{}",
        output.g.count(previews.len(), "symbol"),
        common_ex_date(previews)
    );
    let mut report = Report::new(title, data, output.g);
    if let [only] = previews {
        (report.title, report.subject) = (only.title(), Some((&only.scenario, &only.outcome)));
    }
    report.doubt = codes_on(previews, row);
    report.facts = facts::sections(previews, output.format);
    report
}

fn ladders(previews: &[Preview], format: Format) -> Vec<Table<'_>> {
    let ladder = tables::ladder_in_full(
        previews,
        if format == Format::Html { Working::LeftOut } else { Working::Shown },
    );
    // The answer has one lot and one limit already, and a reader needs no more unless the expiries differ.
    let is_for_reading = matches!(format, Format::Table | Format::Html);
    if is_for_reading && !previews.iter().any(|preview| preview.outcome.lots_vary()) {
        return vec![ladder];
    }
    vec![tables::lots_in_full(previews), ladder]
}

/// The terms in words, so that 1:3 cannot be taken for 3:1. Scripts have them among the facts.
fn in_words(previews: &[Preview], format: Format) -> Vec<String> {
    match (previews, format) {
        ([only], Format::Table | Format::Html | Format::Xlsx) => only
            .scenario
            .terms
            .action
            .iter()
            .map(|action| format!("{}.", action.in_words()))
            .collect(),
        _ => Vec::new(),
    }
}

pub fn adjustment<'a>(previews: &'a [Preview], output: Output) -> Result<Report<'a>, Cancelled> {
    let mut report = about(previews, tables::adjusted(previews), RowOf::Contract(None), output);
    (report.summary, report.answer) =
        (in_words(previews, output.format), Some(tables::answer(previews)));
    report.tables = ladders(previews, output.format);
    if matches!(output.format, Format::Csv | Format::Annexure) {
        report.findings = findings(previews, None, output.g);
        return Ok(report);
    }
    let holdings = Holdings::in_outline(previews, output.progress)?;
    report.findings = findings(previews, Some(&holdings), output.g);
    report.tables.extend(accounts::books(previews, holdings, output)?);
    Ok(report)
}

/// `checks` holds one check for each preview.
pub fn verification<'a>(
    previews: &'a [Preview],
    checks: &[&'a Check],
    output: Output,
) -> Report<'a> {
    let lines = || {
        previews
            .iter()
            .zip(checks)
            .flat_map(|(preview, check)| check.lines().iter().map(move |line| (preview, line)))
    };
    let mut report = about(previews, tables::checked(lines().collect()), RowOf::Event, output);
    let sentences = previews.iter().zip(checks).map(|(preview, check)| {
        (
            preview,
            check.summary(output.g).into_iter().map(|(_, text)| text).collect::<Vec<String>>(),
        )
    });
    report.summary = verdicts(sentences.collect());
    report.findings = findings(previews, None, output.g);
    // For a reader, hundreds of agreeing strikes would push the verdict out of sight.
    if output.format == Format::Table {
        let notable = lines().filter(|(_, line)| {
            line.topic != Topic::File && (!line.agrees() || line.is_headline())
        });
        report.tables.push(tables::checked_to_read(notable.collect()));
    } else if output.format == Format::Html {
        report.tables.push(tables::checked_to_read(lines().collect()));
    }
    report
}

/// Each symbol's verdict under its name, and last what is said of them all.
fn verdicts(sentences: Vec<(&Preview, Vec<String>)>) -> Vec<String> {
    let [(_, first), others @ ..] = sentences.as_slice() else { return Vec::new() };
    if others.is_empty() {
        return first.clone();
    }
    let is_common = |text: &&String| {
        !text.contains(": ") && others.iter().all(|(_, texts)| texts.contains(text))
    };
    let common: Vec<&String> = first.iter().filter(is_common).collect();
    let mut lines = Vec::new();
    for (preview, texts) in &sentences {
        let own = texts.iter().filter(|text| !common.contains(text));
        lines.extend(own.map(|text| format!("{}: {text}", preview.scenario.symbol)));
    }
    lines.extend(common.into_iter().cloned());
    lines
}

pub fn upcoming<'a>(
    outlook: &'a Outlook,
    events: &[&'a UpcomingEvent],
    format: Format,
) -> Report<'a> {
    let (g, days) = (outlook.g, &outlook.days);
    let title = format!(
        "{} from {} to {}",
        g.count(events.len(), "event"),
        day(*days.start()),
        day(*days.end())
    );
    let mut report = Report::new(title, tables::upcoming(outlook, events), g);
    report.doubt = doubt_codes(events.iter().flat_map(|event| event.doubts()));
    let ordinary = outlook.ordinary().filter(|_| events.len() < outlook.events.len());
    report.summary.extend(ordinary.map(|ordinary| format!("{ordinary}: --all lists them.")));
    let warnings = events.iter().map(|event| (&event.preview, event.further_warnings()));
    report.findings = outlook.warnings.iter().cloned().chain(merged(warnings)).collect();

    if matches!(format, Format::Table | Format::Html) {
        report.tables.push(tables::upcoming_to_read(events));
        let steps = events.iter().map(|event| {
            let text = outlook.next_step(event);
            let remark = Remark { warns: event.status == Status::Differs, text };
            (&event.preview, Vec::from_iter((!remark.text.is_empty()).then_some(remark)))
        });
        report.findings.extend(merged(steps));
    }
    report
}

pub fn contracts<'a>(listings: &'a [Resolved], g: Grouping) -> Report<'a> {
    let table = tables::contracts(listings);
    let title =
        format!("{} of {}", g.count(table.len(), "contract"), g.count(listings.len(), "symbol"));
    let (mut report, mut seen) = (Report::new(title, table, g), HashSet::new());
    for Resolved { scenario, findings, .. } in listings {
        let saved = scenario
            .doubts
            .iter()
            .map(|doubt| Remark::warning(&doubt.text))
            .chain(scenario.notes.iter().map(Remark::note));
        // Of many symbols, only what concerns a whole file is worth a line.
        let found = findings
            .iter()
            .filter(|finding| listings.len() == 1 || finding.is_about_a_whole_file());
        let remarks = saved.chain(found.map(|finding| remark_on(finding, g)));
        report.findings.extend(remarks.filter(|remark| seen.insert(remark.clone())));
    }
    report.findings.sort_by_key(|remark| !remark.warns);
    report
}

pub fn actions<'a>(rows: &'a [ActionRow], g: Grouping) -> Report<'a> {
    Report::new(g.count(rows.len(), "action"), tables::actions(rows), g)
}
