//! The report of each command, as the one value that every format is written from.

use super::tables::{self, ActionRow};
use super::{Holdings, Preview, Supply, facts};
use crate::adjust::book::Level;
use crate::adjust::check::Check;
use crate::market::Resolved;
use crate::model::Grouping;
use crate::write::{Fact, Format, Remark, Report, Table};

fn bare<'a>(title: String, data: Table<'a>, g: Grouping) -> Report<'a> {
    let (summary, facts, findings, tables) = Default::default();
    Report { title, summary, facts, findings, data, tables, subject: None, grouping: g }
}

/// A heading, and the facts under it.
type Section = (&'static str, fn(&Preview) -> Vec<Fact>);

const INPUTS: Section = ("Inputs", facts::inputs);
const EVERYTHING: [Section; 3] = [("Result", facts::result), INPUTS, ("Rules and settings", facts::rules)];

/// A report on some adjustments, with their inputs, rules and findings.
fn about<'a>(previews: &'a [Preview], data: Table<'a>, sections: &[Section], g: Grouping) -> Report<'a> {
    let mut report = bare(format!("Adjustments of {}", g.count(previews.len(), "symbol")), data, g);
    if let [only] = previews {
        (report.title, report.subject) = (only.title(), Some((&only.scenario, &only.outcome)));
    }
    for preview in previews {
        let prefix = prefix(previews, preview);
        report.facts.extend(sections.iter().map(|(heading, facts)| (format!("{prefix}{heading}"), facts(preview))));
        report.findings.extend(prefixed(&prefix, preview.findings(g)));
    }
    report
}

fn prefix(previews: &[Preview], preview: &Preview) -> String {
    if previews.len() > 1 { format!("{}: ", preview.scenario.symbol) } else { String::new() }
}

fn prefixed(prefix: &str, remarks: Vec<Remark>) -> impl Iterator<Item = Remark> {
    remarks.into_iter().map(move |remark| Remark { text: format!("{prefix}{}", remark.text), ..remark })
}

/// Adds the positions' findings, and for people, their tables.
fn add_books<'a>(report: &mut Report<'a>, previews: &'a [Preview], format: Format) {
    let views: Vec<(&Preview, Holdings)> =
        previews.iter().map(|preview| (preview, Holdings::of(preview, "", None))).collect();
    for (preview, view) in &views {
        report.findings.extend(prefixed(&prefix(previews, preview), view.findings(preview, report.grouping)));
    }
    if format == Format::Csv || views.iter().all(|(_, view)| view.rows.is_empty()) {
        return;
    }
    let has_members = views.iter().any(|(_, view)| view.has_members);
    report.tables.push(tables::book_in_full(previews, has_members, report.grouping));
    for level in Level::ALL.into_iter().filter(|&level| has_members || level == Level::Client) {
        let totals = views
            .iter()
            .flat_map(|(preview, view)| view.totals_by(preview, level).into_iter().map(|total| (*preview, total)));
        report.tables.push(tables::totals_in_full(totals.collect(), level, has_members));
    }
}

pub fn adjustment<'a>(previews: &'a [Preview], format: Format, g: Grouping) -> Report<'a> {
    let mut report = about(previews, tables::adjusted(previews), &EVERYTHING, g);
    report.tables = vec![tables::lots_in_full(previews), tables::ladder_in_full(previews)];
    if !matches!(format, Format::Csv | Format::Annexure) {
        add_books(&mut report, previews, format);
    }
    report.findings.sort_by_key(|remark| !remark.warns);
    report
}

pub fn positions<'a>(previews: &'a [Preview], format: Format, g: Grouping) -> Report<'a> {
    let mut report = about(previews, tables::book_for_scripts(previews), &EVERYTHING, g);
    add_books(&mut report, previews, format);
    if matches!(format, Format::Xlsx | Format::Html) {
        report.tables.extend([tables::lots_in_full(previews), tables::ladder_in_full(previews)]);
    }
    report.findings.sort_by_key(|remark| !remark.warns);
    report
}

/// `checks` holds one check for each preview.
pub fn verification<'a>(previews: &'a [Preview], checks: &'a [Check], format: Format, g: Grouping) -> Report<'a> {
    let lines = || {
        previews
            .iter()
            .zip(checks)
            .flat_map(|(preview, check)| check.lines().iter().map(|line| (&preview.scenario.symbol, line)))
    };
    let sections: &[Section] = if format == Format::Table { &[INPUTS] } else { &EVERYTHING };
    let mut report = about(previews, tables::checked(lines().collect(), true, Supply::ByFlag), sections, g);
    for (preview, check) in previews.iter().zip(checks) {
        report
            .summary
            .extend(check.summary(g).into_iter().map(|(_, text)| format!("{}{text}", prefix(previews, preview))));
    }
    // In a terminal, hundreds of agreeing strikes would push the verdict out of sight.
    if format == Format::Table {
        let notable = previews.iter().zip(checks).flat_map(|(preview, check)| {
            check
                .figures()
                .filter(|line| !line.agrees() || line.is_headline())
                .map(|line| (&preview.scenario.symbol, line))
        });
        report.tables.push(tables::checked(notable.collect(), previews.len() > 1, Supply::ByFlag));
    }
    report
}

pub fn contracts<'a>(listings: &'a [Resolved], g: Grouping) -> Report<'a> {
    let table = tables::contracts(listings);
    let title = format!("{} of {}", g.count(table.len(), "contract"), g.count(listings.len(), "symbol"));
    let mut report = bare(title, table, g);
    for Resolved { scenario, findings, .. } in listings {
        let saved = scenario.warnings.iter().map(Remark::warning).chain(scenario.notes.iter().map(Remark::note));
        // Of many symbols, only what concerns a whole file is worth a line.
        let found = findings.iter().filter(|finding| listings.len() == 1 || finding.is_about_a_whole_file());
        for remark in saved.chain(found.map(|finding| Remark { warns: finding.warns(), text: finding.describe() })) {
            if !report.findings.contains(&remark) {
                report.findings.push(remark);
            }
        }
    }
    report.findings.sort_by_key(|remark| !remark.warns);
    report
}

pub fn actions<'a>(rows: &'a [ActionRow], g: Grouping) -> Report<'a> {
    bare(g.count(rows.len(), "action"), tables::actions(rows), g)
}
