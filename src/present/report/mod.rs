//! The report of each command, as the one value that every format is written from.

mod accounts;
mod listings;
mod verification;

pub use accounts::{ScriptRows, orders, positions, statement, warnings_for_sender};
pub use listings::{actions, contracts, upcoming};
pub use verification::verification;

use super::Preview;
use super::facts::{self, WithSymbols};
use super::filtered_book::FilteredBook;
use super::tables::{self, Working};
use crate::job::{Cancelled, Progress};
use crate::market::Finding;
use crate::model::text::{format_date, join_in_words};
use crate::model::{Grouping, ReportRow, doubt_codes};
use crate::write::{Format, Remark, Report, Table};

/// What a report is made for.
#[derive(Clone, Copy)]
pub struct ReportOptions<'p> {
    pub format: Format,
    pub grouping: Grouping,
    pub progress: &'p Progress,
}

/// The report of `adjust`: the ladders and lots, and the positions where the format has room for them.
pub fn adjustment<'a>(
    previews: &'a [Preview],
    output: ReportOptions,
) -> Result<Report<'a>, Cancelled> {
    let mut report = with_answer(
        previews,
        tables::contracts_for_scripts(previews),
        ReportRow::Contract(None),
        output,
    );
    report.tables = ladders(previews, output.format);
    if matches!(output.format, Format::Csv | Format::Annexure) {
        report.findings = findings(previews, None, output.grouping);
        return Ok(report);
    }

    let book = FilteredBook::in_outline(previews, output.progress)?;
    report.findings = findings(previews, Some(&book), output.grouping);
    report.tables.extend(accounts::book_tables(previews, book, output)?);
    Ok(report)
}

/// Starts a report on some adjustments with its title, inputs and rules. `row` is the kind of row
/// that `data` has.
fn with_facts<'a>(
    previews: &'a [Preview],
    data: Table<'a>,
    row: ReportRow,
    output: ReportOptions,
) -> Report<'a> {
    let symbols = output.grouping.with_noun(previews.len(), "symbol");
    let title = format!("Adjustments of {symbols}{}", common_ex_date(previews));
    let mut report = Report::new(title, data, output.grouping);
    if let [only] = previews {
        report.title = only.title();
        report.subject = Some((&only.scenario, &only.outcome));
    }

    report.doubt = codes_on(previews, &[row]);
    report.facts = facts::sections(previews, output.format);
    report
}

/// Starts a report like [`with_facts`], and leads it with each symbol's new lot and limit.
fn with_answer<'a>(
    previews: &'a [Preview],
    data: Table<'a>,
    row: ReportRow,
    output: ReportOptions,
) -> Report<'a> {
    let mut report = with_facts(previews, data, row, output);
    report.answer = Some(tables::answer(previews));

    // A reader gets the terms in words, so that 1:3 cannot be taken for 3:1. Scripts have them among the facts.
    if let [only] = previews
        && let Some(action) = &only.scenario.terms.action
        && matches!(output.format, Format::Table | Format::Html | Format::Xlsx)
    {
        report.summary = vec![format!("{}.", action.in_words())];
    }
    report
}

/// `, ex 21-Jun-2024`, if that is the ex-date of every preview.
fn common_ex_date(previews: &[Preview]) -> String {
    let mut ex_dates = previews.iter().map(|preview| preview.scenario.terms.ex_date);
    match ex_dates.next().flatten() {
        Some(first) if ex_dates.all(|other| other == Some(first)) => {
            format!(", ex {}", format_date(first))
        }
        _ => String::new(),
    }
}

/// The codes of all the doubts that the previews have on rows of these kinds.
fn codes_on(previews: &[Preview], rows: &[ReportRow]) -> String {
    let doubts = previews.iter().flat_map(|preview| &preview.doubts);
    doubt_codes(doubts.filter(|doubt| rows.iter().any(|&row| doubt.touches(row))))
}

fn ladders(previews: &[Preview], format: Format) -> Vec<Table<'_>> {
    let working = if format == Format::Html { Working::LeftOut } else { Working::Shown };
    let ladder = tables::ladder_in_full(previews, working);

    // The answer has one lot and one limit already, and a reader needs no more unless the expiries differ.
    let is_for_reading = matches!(format, Format::Table | Format::Html);
    if is_for_reading && !previews.iter().any(|preview| preview.outcome.lots_vary()) {
        return vec![ladder];
    }
    vec![tables::lots_in_full(previews), ladder]
}

/// The previews' findings, and those on their positions if `book` is given.
pub fn findings(
    previews: &[Preview],
    book: Option<&FilteredBook>,
    grouping: Grouping,
) -> Vec<Remark> {
    let is_alone = previews.len() == 1;
    merged(previews.iter().enumerate().map(|(index, preview)| {
        // Beside other symbols, what else the book holds is no news.
        let mut remarks = preview.remarks_on(
            |finding| is_alone || !matches!(finding, Finding::OtherSymbolsHeld { .. }),
            grouping,
        );
        if let Some(book) = book {
            remarks.extend(book.findings(index, preview, grouping));
        }
        (preview, remarks)
    }))
}

/// Each remark once, warnings first. One that does not hold for every symbol starts with those that it holds for.
fn merged<'p>(of_each: impl ExactSizeIterator<Item = (&'p Preview, Vec<Remark>)>) -> Vec<Remark> {
    let symbol_count = of_each.len();

    let mut remarks = Vec::new();
    for WithSymbols { item: mut remark, symbols } in facts::with_symbols(of_each, Remark::clone) {
        if symbols.len() < symbol_count {
            remark.text = format!("{}: {}", join_in_words(&symbols, "and"), remark.text);
        }
        remarks.push(remark);
    }

    remarks.sort_by_key(|remark| !remark.warns);
    remarks
}
