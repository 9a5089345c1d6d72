//! The report of `verify`: other people's figures against the computed ones.

use super::{ReportOptions, findings, with_facts};
use crate::adjust::check::{Check, CheckLine, CheckTopic};
use crate::model::{Grouping, ReportRow};
use crate::present::Preview;
use crate::present::tables::{self, CheckedLine};
use crate::write::{Format, Report};

/// `checks` holds one check for each preview.
pub fn verification<'a>(
    previews: &'a [Preview],
    checks: &[&'a Check],
    output: ReportOptions,
) -> Report<'a> {
    let lines = previews.iter().zip(checks).flat_map(|(preview, check)| {
        check.lines().iter().map(move |line| CheckedLine { preview, line })
    });

    let data = tables::check_for_scripts(lines.clone().collect());
    let mut report = with_facts(previews, data, ReportRow::Event, output);
    report.summary = verdicts(previews, checks, output.grouping);
    report.findings = findings(previews, None, output.grouping);

    if output.format == Format::Table {
        let notable = lines.filter(|row| is_notable(row.line));
        report.tables.push(tables::check_to_read(notable.collect()));
    } else if output.format == Format::Html {
        report.tables.push(tables::check_to_read(lines.collect()));
    }
    report
}

/// In a terminal, hundreds of agreeing strikes would push the verdict out of sight.
fn is_notable(line: &CheckLine) -> bool {
    line.topic != CheckTopic::File && (!line.agrees() || line.is_headline())
}

/// The sentences of each check after its symbol, and last those that all the checks have, said once.
fn verdicts(previews: &[Preview], checks: &[&Check], grouping: Grouping) -> Vec<String> {
    let summaries: Vec<Vec<String>> = checks
        .iter()
        .map(|check| check.summary(grouping).into_iter().map(|(_, text)| text).collect())
        .collect();
    let Some((first, others)) = summaries.split_first() else { return Vec::new() };
    if others.is_empty() {
        return first.clone();
    }

    // A sentence with a heading, such as `Agrees: the lot.`, stays with its symbol even if all have it.
    let mut common = first.clone();
    common.retain(|text| !text.contains(": ") && others.iter().all(|other| other.contains(text)));

    let mut sentences = Vec::new();
    for (preview, summary) in previews.iter().zip(&summaries) {
        let own = summary.iter().filter(|text| !common.contains(text));
        sentences.extend(own.map(|text| format!("{}: {text}", preview.scenario.symbol)));
    }
    sentences.append(&mut common);
    sentences
}
