//! JSON, as scripts read it.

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
        let expected: Vec<_> = (0..len).map(|index| serde_json::json!({"index": index})).collect();
        assert_eq!(parsed(&bare_report(data))["rows"].as_array(), Some(&expected));
    }
}
