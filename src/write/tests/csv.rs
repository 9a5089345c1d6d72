//! CSV, as scripts and spreadsheets read it.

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
        ["client", "'=1+1", "' @SUM(A1)", "'-1", "\"a,b\"", "\"'=\"\"x\"\"\"", "a\u{fffd}[2J b"]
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
