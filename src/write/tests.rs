//! Each format's exact output, and that other people's text stays text in all of them.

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

mod csv {
    use super::*;

    #[test]
    fn holds_only_the_data_with_iso_dates_and_plain_numbers() {
        assert_eq!(
            written(&full_report(), Format::Csv),
            "client,expiry,new_value,rounding\nC1,2021-07-29,1234567.50,2.50\nC2,2021-07-29,,\n"
        );
    }

    #[test]
    fn text_is_quoted_and_never_a_formula() {
        let report = report_of_text(&["=1+1", " @SUM(A1)", "-1", "a,b", "=\"x\"", "a\x1b[2J\nb"]);
        assert_eq!(
            lines(&report, Format::Csv),
            [
                "client",
                "'=1+1",
                "' @SUM(A1)",
                "'-1",
                "\"a,b\"",
                "\"'=\"\"x\"\"\"",
                "a\u{fffd}[2J b"
            ]
        );
    }

    #[test]
    fn a_short_position_keeps_its_bare_sign() {
        let data = table(["Quantity"], vec![[number("-12000")]]).titled("Positions");
        assert_eq!(written(&bare_report(data), Format::Csv), "quantity\n-12000\n");
    }

    #[test]
    fn the_clipboard_has_tabs_and_needs_no_quotes_for_a_comma() {
        let data = table(["Client", "Lot"], vec![["a,b\tc".into(), number("75")]]).titled("Lots");
        assert_eq!(for_clipboard(&data).unwrap(), "client\tlot\na,b c\t75\n");
    }
}

mod json {
    use super::*;

    #[test]
    fn numbers_keep_their_digits_and_the_unknown_is_null() {
        let expected = r#"{
  "title": "Title",
  "summary": ["One sentence."],
  "doubt": "indicative",
  "answer": [
    {"symbol": "ABC", "new_lot": 5333}
  ],
  "facts": [
    {"section": "Inputs", "name": "Old lot", "value": 4000, "origin": "typed"},
    {"section": "Inputs", "name": "Limit", "value": null, "origin": "published"}
  ],
  "findings": [
    {"level": "note", "text": "A note."},
    {"level": "warning", "text": "A warning."}
  ],
  "positions": [
    {"client": "C1", "expiry": "2021-07-29", "new_value": 1234567.50, "rounding": 2.50},
    {"client": "C2", "expiry": "2021-07-29", "new_value": null, "rounding": null}
  ]
}
"#;
        assert_eq!(written(&full_report(), Format::Json), expected);
    }

    fn parsed(report: &Report) -> serde_json::Value {
        serde_json::from_str(&written(report, Format::Json)).unwrap()
    }

    #[test]
    fn text_reads_back_without_its_escape_characters() {
        let json = parsed(&report_of_text(&["=1+1", "<b>\"a\\b\"", "a\x1bb"]));
        let expected = serde_json::json!([
            {"client": "=1+1"}, {"client": "<b>\"a\\b\""}, {"client": "a\u{fffd}b"}
        ]);
        assert_eq!(json["clients"], expected);
    }

    #[test]
    fn a_list_is_whole_and_in_order_whatever_its_length() {
        for len in [0, 1, ROWS_A_PIECE, 2 * ROWS_A_PIECE + 1] {
            let data = TableBuilder::lazy(len, Some).column("Index", |index| *index).titled("Rows");
            let expected: Vec<_> =
                (0..len).map(|index| serde_json::json!({"index": index})).collect();
            assert_eq!(parsed(&bare_report(data))["rows"].as_array(), Some(&expected));
        }
    }
}

mod text_table {
    use super::*;

    #[test]
    fn the_answer_and_warnings_come_first_and_figures_stand_to_the_right() {
        let expected = "\
Title (in doubt: indicative)
One sentence.

  Symbol  New lot
  ABC       5,333

warning: A warning.

Positions
  Client  Expiry          New value  Rounding
  C1      29-Jul-2021  12,34,567.50     +2.50
  C2      29-Jul-2021       unknown

note: A note.

Inputs
  Old lot  4,000 (typed)
  Limit    unknown
";
        assert_eq!(written(&full_report(), Format::Table), expected);
    }

    #[test]
    fn digits_are_grouped_as_the_report_asks() {
        for (grouping, shown) in
            [(Grouping::Western, " 1,234,567.50 "), (Grouping::None, " 1234567.50 ")]
        {
            assert!(written(&Report { grouping, ..full_report() }, Format::Table).contains(shown));
        }
    }

    #[test]
    fn each_group_has_one_heading_and_an_empty_column_is_left_out() {
        // The first group runs across the pieces that the cores write.
        let last = ROWS_A_PIECE + 1;
        let data = TableBuilder::lazy(last + 1, Some)
            .column("Symbol", move |&index| if index < last { "ABC" } else { "XYZ" })
            .grouped()
            .column("Note", |_| "")
            .column("Lot", |_| 75_u32)
            .titled("Lots");
        let expected = format!(
            "Title\n\nLots: ABC\n  Lot\n{}\nLots: XYZ\n  Lot\n   75\n",
            "   75\n".repeat(last)
        );
        assert_eq!(written(&bare_report(data), Format::Table), expected);
    }

    #[test]
    fn a_narrow_terminal_puts_the_note_below_and_names_the_column_that_it_drops() {
        let data = TableBuilder::of([()])
            .column("Client", |()| "C1")
            .column("Quantity", |()| 12_000_u32)
            .droppable_column(1, "Carry value in rupees, to the paisa", |()| 1_u32)
            .column("Detail", |()| "the strike moved, and the quantity was never adjusted")
            .titled("Breaks");
        let report = Report { terminal_width: Some(40), ..bare_report(data) };
        let expected = "\
Title

Breaks
  Client  Quantity
  C1        12,000
      the strike moved, and the
      quantity was never adjusted
  (A wider window also shows Carry value
  in rupees, to the paisa.)
";
        assert_eq!(written(&report, Format::Table), expected);
    }

    #[test]
    fn long_text_wraps_under_its_own_column() {
        let rows = vec![["C1".into(), "the strike moved, and the quantity did not".into()]];
        let data = table(["Client", "Detail"], rows).titled("Breaks");
        let report = Report { terminal_width: Some(40), ..bare_report(data) };
        assert_eq!(
            lines(&report, Format::Table)[3..],
            [
                "  Client  Detail",
                "  C1      the strike moved, and the",
                "          quantity did not"
            ]
        );
    }

    #[test]
    fn no_escape_character_reaches_the_terminal() {
        let mut report = report_of_text(&["a\x1b[2Jb", "=1+1"]);
        report.title = "\x1b]0;x\x07".to_owned();
        report.findings = vec![Remark::warning("one\ntwo\u{202e}")];
        assert_eq!(
            written(&report, Format::Table),
            "\u{fffd}]0;x\u{fffd}\n\nwarning: one two\u{fffd}\n\nClients\n  Client\n  a\u{fffd}[2Jb\n  =1+1\n"
        );
    }

    #[test]
    fn text_is_cut_between_words() {
        assert_eq!(cut_to_width("lot 1,23,456".to_owned(), 12), "lot 1,23,456");
        assert_eq!(cut_to_width("lot 1,23,456".to_owned(), 11), "lot…");
    }
}

mod page {
    use super::*;

    fn body(report: &Report) -> String {
        written(report, Format::Html).split_once("<body>\n").unwrap().1.to_owned()
    }

    #[test]
    fn has_every_part_in_order() {
        let expected = r#"<h1>Title (in doubt: indicative)</h1>
<p class="lead">One sentence.</p>
<div class="beside answer">
<table><thead><tr><th>Symbol</th><th class="n">New lot</th></tr></thead><tbody>
<tr><td>ABC</td><td class="n">5,333</td></tr>
</tbody></table>
</div>
<h2>Warnings</h2>
<ul>
<li class="warning">A warning.</li>
</ul>
<h2>Positions</h2>
<div class="beside">
<table><thead><tr><th>Client</th><th>Expiry</th><th class="n">New value</th><th class="n">Rounding</th></tr></thead><tbody>
<tr><td>C1</td><td>29-Jul-2021</td><td class="n">12,34,567.50</td><td class="n">+2.50</td></tr>
<tr><td>C2</td><td>29-Jul-2021</td><td class="n">unknown</td><td class="n"></td></tr>
</tbody></table>
</div>
<h2>Notes</h2>
<ul>
<li class="note">A note.</li>
</ul>
<div class="facts">
<section>
<h2>Inputs</h2>
<dl>
<dt>Old lot</dt><dd>4,000 <small>typed</small></dd>
<dt>Limit</dt><dd>unknown <small></small></dd>
</dl>
</section>
</div>
</body>
</html>
"#;
        assert_eq!(body(&full_report()), expected);
    }

    #[test]
    fn a_symbol_starts_a_section_and_its_expiries_stand_side_by_side() {
        let data = TableBuilder::of([("ABC", "Jul"), ("ABC", "Aug"), ("XYZ", "Jul")])
            .column("Symbol", |row| row.0)
            .column("Expiry", |row| row.1)
            .grouped()
            .column("Lot", |_| 75_u32)
            .standing_out()
            .titled("Lots");
        let [july, august] = ["Jul", "Aug"].map(|month| {
            format!(
                "<table><caption>{month}</caption><thead><tr><th class=\"n new\">Lot</th></tr></thead><tbody>\n\
                 <tr><td class=\"n new\">75</td></tr>\n</tbody></table>\n"
            )
        });
        let expected = format!(
            "<h2>Lots: ABC</h2>\n<div class=\"beside\">\n{july}{august}</div>\n\
             <h2>Lots: XYZ</h2>\n<div class=\"beside\">\n{july}</div>\n"
        );
        assert!(body(&bare_report(data)).contains(&expected));
    }

    #[test]
    fn markup_stays_text_wherever_it_stands() {
        let markup = "<b>&\"";
        let data = TableBuilder::of([markup])
            .column("Section", |text| *text)
            .column("Caption", |text| *text)
            .grouped()
            .column("Cell", |text| *text)
            .titled("Clients");
        let report = Report {
            title: markup.to_owned(),
            summary: vec![markup.to_owned()],
            facts: vec![(markup.to_owned(), vec![Fact::new(markup, markup, markup)])],
            findings: vec![Remark::warning(markup)],
            ..bare_report(data)
        };

        let page = written(&report, Format::Html);
        assert!(!page.contains("<b>"));
        assert_eq!(page.matches("&lt;b&gt;&amp;&quot;").count(), 11);
    }
}

mod workbook {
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
        let mut parts =
            zip::ZipArchive::new(Cursor::new(bytes(&full_report(), Format::Xlsx))).unwrap();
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
}

mod notice {
    use super::*;

    fn rupees(whole: u32) -> Option<Price> {
        Some(Price::from_paise(whole * 100))
    }

    /// A future and two strikes of POWERGRID in July 2021.
    fn powergrid(action: &str) -> Scenario {
        let expiry = date("2021-07-29");
        let mut scenario = Scenario::new(Symbol::new("POWERGRID").unwrap(), Rules::default());
        scenario.terms.action = notation::action(action).ok();
        scenario.terms.ex_date = Some(expiry);
        scenario.lot = Shares::try_from(4_000).ok();
        scenario.contracts =
            [230, 240].map(|strike| Contract::new(expiry, OptionType::Both, rupees(strike))).into();
        scenario.set_futures_price(expiry, rupees(232));
        scenario
    }

    fn notice(scenario: &Scenario) -> String {
        let outcome = Outcome::of(scenario);
        let mut report = Report::new(String::new(), positions(), Grouping::Indian);
        report.subject = Some((scenario, &outcome));
        report.doubt = "indicative".to_owned();
        report.findings = vec![Remark::note("A note.")];
        written(&report, Format::Annexure)
    }

    #[test]
    fn has_the_particulars_and_numbered_annexures_of_a_circular() {
        let mut scenario = powergrid("bonus 1:3");
        scenario.sources = vec!["fo.csv".to_owned()];
        scenario.scheme =
            Some(Scheme { step: Price::from_paise(250), each_side: 10, intraday: Some(5) });
        let expected = "\
exdate desk notice: adjustment of futures and options contracts
This is a preview, computed by exdate. It is not an exchange document.

Symbol                 : POWERGRID
Terms                  : bonus 1:3
Ex-date                : 29-Jul-2021
Adjustment factor      : 1.333333
Factor decimals        : 6
Existing market lot    : 4000
Revised market lot     : 5333
Strike tick            : 0.05
Futures tick           : 0.05

Annexure 1: strikes
Sr. No.  Instrument  Symbol     Expiry date  Old Strike Price  New Strike Price
      1  OPTSTK      POWERGRID  29-JUL-2021            230.00            172.50
      2  OPTSTK      POWERGRID  29-JUL-2021            240.00            180.00

Annexure 2: futures
Sr. No.  Instrument  Symbol     Expiry date    Old Base Price    New Base Price
      1  FUTSTK      POWERGRID  29-JUL-2021            232.00            174.00

Annexure 3: strike scheme
Symbol     Step value  In-At-Out of the money  Additional intraday
POWERGRID         2.5                 10-1-10                    5

Remarks on this preview
- In doubt: indicative.
- Bonus 1:3, one new share for every three held.
- From fo.csv.
- A note.
";
        assert_eq!(notice(&scenario), expected);
    }

    #[test]
    fn an_estimate_or_a_worked_back_lot_is_not_passed_off_as_known() {
        let mut scenario = powergrid("bonus 1:1");
        scenario.origins.lot = Origin::WorkedBack;
        let notice = notice(&scenario);
        assert!(
            notice.contains("\nThe strike scheme is not known. A step near 5 is an estimate.\n")
        );
        assert!(notice.contains("Revised market lot") && !notice.contains("Existing market lot"));
    }

    #[test]
    fn a_demerger_has_no_annexure() {
        let notice = notice(&powergrid("demerger"));
        assert!(!notice.contains("Annexure") && !notice.contains("scheme"), "{notice}");
    }

    #[test]
    fn needs_one_adjustment_to_describe() {
        let error = report(&full_report(), Format::Annexure, &mut Vec::new(), &Progress::default())
            .unwrap_err();
        assert!(error.to_string().starts_with("an annexure describes one symbol's adjustment"));
    }
}
