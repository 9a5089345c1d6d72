//! The workbook, read back as a spreadsheet would read it.

use super::*;

fn opened(report: &Report) -> Xlsx<Cursor<Vec<u8>>> {
    Xlsx::new(Cursor::new(bytes(report, Format::Xlsx))).unwrap()
}

fn rows(report: &Report, sheet: &str) -> Vec<Vec<Data>> {
    opened(report).worksheet_range(sheet).unwrap().rows().map(<[Data]>::to_vec).collect()
}

fn string(text: &str) -> Data {
    Data::String(text.to_owned())
}

#[test]
fn the_answer_is_the_first_sheet_or_else_the_inputs_are() {
    assert_eq!(
        opened(&full_report()).sheet_names(),
        ["Answer", "Positions", "Findings", "Summary"]
    );
    assert_eq!(
        opened(&bare_report(positions())).sheet_names(),
        ["Summary", "Positions", "Findings"]
    );
}

#[test]
fn the_answer_stands_between_the_title_and_the_warnings() {
    let first_cells: Vec<String> =
        rows(&full_report(), "Answer").iter().map(|row| row[0].to_string()).collect();
    assert_eq!(
        first_cells,
        [
            "Title (in doubt: indicative)",
            "One sentence.",
            "",
            "Symbol",
            "ABC",
            "",
            "Warning: A warning."
        ]
    );
}

#[test]
fn numbers_and_dates_are_real_and_the_unknown_is_a_word() {
    let rows = rows(&full_report(), "Positions");
    assert_eq!(rows[0], ["Client", "Expiry", "New value", "Rounding"].map(string));
    assert_eq!(calamine::DataType::as_date(&rows[1][1]), Some(date("2021-07-29")));
    assert!(matches!(rows[1][1], Data::DateTime(_)));
    assert_eq!(rows[1][2..], [Data::Float(1_234_567.5), Data::Float(2.5)]);
    assert_eq!(rows[2][2..], [string("unknown"), Data::Empty]);
}

#[test]
fn lakhs_get_their_commas_from_the_format() {
    let mut parts = zip::ZipArchive::new(Cursor::new(bytes(&full_report(), Format::Xlsx))).unwrap();
    let mut styles = String::new();
    parts.by_name("xl/styles.xml").unwrap().read_to_string(&mut styles).unwrap();
    assert!(styles.contains(r###"formatCode="##\,##\,##0.00""###), "{styles}");
}

#[test]
fn text_is_never_a_formula() {
    let report = report_of_text(&["=1+1", "<b>", "007", "a\x1bb"]);
    assert_eq!(
        rows(&report, "Clients").concat(),
        ["Client", "=1+1", "<b>", "007", "a\u{fffd}b"].map(string)
    );
    assert!(opened(&report).worksheet_formula("Clients").unwrap().is_empty());
}

#[test]
fn a_table_too_long_to_hold_in_memory_is_whole_and_in_order() {
    let len = 10_001;
    let data = TableBuilder::lazy(len, Some).column("Index", |index| *index).titled("Rows");
    let expected: Vec<Data> = (0..len).map(|index| Data::Float(index as f64)).collect();
    assert_eq!(rows(&bare_report(data), "Rows").concat()[1..], expected);
}
