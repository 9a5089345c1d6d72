//! Each format's exact output, and that other people's text stays text in all of them.

mod csv;
mod json;
mod notice;
mod page;
mod text_table;
mod workbook;

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Xlsx};
use rust_decimal::Decimal;

use super::*;
use crate::job::parallel::ROWS_A_PIECE;
use crate::model::{Contract, Date, OptionType, Origin, Price, Rules, Scheme, Shares, Symbol};
use crate::read::notation;

fn date(text: &str) -> Date {
    text.parse().unwrap()
}

fn number(text: &str) -> Cell {
    Cell::Number(text.parse().unwrap())
}

fn table<const N: usize>(
    titles: [&'static str; N],
    rows: Vec<[Cell; N]>,
) -> TableBuilder<'static, [Cell; N]> {
    let mut builder = TableBuilder::of(rows);
    for (at, title) in titles.into_iter().enumerate() {
        builder = builder.column(title, move |row| row[at].clone());
    }
    builder
}

/// A row with every sort of value, and a row with an unknown and an empty cell.
fn positions() -> Table<'static> {
    let expiry = Cell::Date(date("2021-07-29"));
    let rows = vec![
        ["C1".into(), expiry.clone(), number("1234567.50"), Cell::Change(Decimal::new(250, 2))],
        ["C2".into(), expiry, Cell::Unknown, Cell::Empty],
    ];
    table(["Client", "Expiry", "New value", "Rounding"], rows).titled("Positions")
}

fn bare_report(data: Table<'static>) -> Report<'static> {
    Report::new("Title".to_owned(), data, Grouping::Indian)
}

/// A report with every part.
fn full_report() -> Report<'static> {
    let answer = table(["Symbol", "New lot"], vec![["ABC".into(), number("5333")]]);
    let facts = vec![
        Fact::new("Old lot", 4_000_u32, "typed"),
        Fact::new("Limit", Cell::Unknown, "published"),
    ];
    Report {
        doubt: "indicative".to_owned(),
        summary: vec!["One sentence.".to_owned()],
        answer: Some(answer.titled("Answer")),
        facts: vec![("Inputs".to_owned(), facts)],
        findings: vec![Remark::note("A note."), Remark::warning("A warning.")],
        ..bare_report(positions())
    }
}

/// A report of one column, which holds these pieces of someone's text.
fn report_of_text(texts: &[&str]) -> Report<'static> {
    let rows = texts.iter().map(|&text| [text.into()]).collect();
    bare_report(table(["Client"], rows).titled("Clients"))
}

fn bytes(source: &Report, format: Format) -> Vec<u8> {
    let mut out = Vec::new();
    report(source, format, &mut out, &Progress::default()).unwrap();
    out
}

fn written(source: &Report, format: Format) -> String {
    String::from_utf8(bytes(source, format)).unwrap()
}

fn lines(source: &Report, format: Format) -> Vec<String> {
    written(source, format).lines().map(str::to_owned).collect()
}

#[test]
fn a_format_is_found_by_its_name_or_a_files_extension() {
    assert_eq!(Format::named(" XLSX "), Some(Format::Xlsx));
    assert_eq!(Format::named("pdf"), None);
    assert_eq!(Format::of_path(Path::new("out/Book.CSV")), Some(Format::Csv));
    assert_eq!(Format::of_path(Path::new("notice.txt")), Some(Format::Table));
    assert_eq!(Format::of_path(Path::new("csv")), None);
}

#[test]
fn a_cancelled_export_fails_in_every_format_that_has_rows() {
    for format in [Format::Csv, Format::Json, Format::Table, Format::Html, Format::Xlsx] {
        let progress = Progress::default();
        progress.cancel();
        let error = report(&full_report(), format, &mut Vec::new(), &progress).unwrap_err();
        assert_eq!(error.to_string(), "it was cancelled", "{format:?}");
    }
}

#[test]
fn a_table_that_follows_another_is_matched_by_its_titles() {
    let first = table(["Client", "Lot"], vec![["C1".into(), number("75")]]).titled("First");
    let second = table(["Other", "Client"], vec![["x".into(), "C2".into()]]).titled("Second");
    assert_eq!(
        written(&bare_report(first.followed_by(second)), Format::Csv),
        "client,lot\nC1,75\nC2,\n"
    );
}
