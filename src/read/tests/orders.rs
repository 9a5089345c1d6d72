//! Orders that are not open in full, wherever in their file they stand.

use super::*;

/// A table of sell orders with two more columns, in which `last` follows so many rows of `usual`.
fn orders(headings: &str, usual: &str, rows: usize, last: &str) -> String {
    let order = "A,ACME,2026-06-30,FUT,,sell,2700,510";
    let usual = format!("{order},{usual}\n").repeat(rows);
    format!(
        "client,symbol,expiry,option_type,strike,side,quantity,trigger,{headings}\n{usual}{order},{last}\n"
    )
}

#[test]
fn a_sign_that_an_order_is_not_open_in_full_is_asked_about_on_any_line() {
    let cases = [
        ("status,pending qty", "cancelled,", "open,1350", "\"pending qty\" may be a part"),
        ("status,filled qty", "open,", "open,1350", "\"filled qty\" may be a part"),
        ("status,other qty", "open,0", "open,1350", "\"other qty\" may be a part"),
        ("status,remarks", "open,", "partially filled,", "are partly filled"),
        ("status,filled qty", "open,0", "partially filled,", "are partly filled"),
        ("status,remarks", ",hedge", "cancelled,", "by \"status\", some orders are no longer open"),
        ("limit,remarks", "509,", "509,Cancelled by RMS", "no longer open"),
        ("limit,remarks", "509,hedge", "509,expired", "no longer open"),
        ("limit,remarks", "509,hedge", "509,done", "no longer open"),
    ];
    for (headings, usual, last, why) in cases {
        // So many rows are past the first ones, and are read in pieces.
        let error = refusal(orders(headings, usual, 12_000, last));
        let message = error.to_string();
        assert!(message.contains("line 12002") && message.contains(why), "{headings}: {message}");
        assert!(error.question().is_some(), "{headings}");
    }
}

#[test]
fn a_late_remark_or_a_counted_part_is_no_doubt() {
    let cases = [
        ("limit,remarks", "509,", "509,part of a spread", -2700),
        ("status,disclosed qty", "open,", "open,1350", -2700),
        ("status,filled qty", "open,0", "partially filled,1350", -1350),
        ("status,pending qty", "open,2700", "partially filled,1350", -1350),
    ];
    for (headings, usual, last, quantity) in cases {
        let source = read(orders(headings, usual, 3_000, last)).unwrap();
        let Content::Orders(book) = source.content else { panic!("{headings} are no orders") };
        assert_eq!(book.positions["ACME"][3_000].quantity.get(), quantity, "{headings}");
    }
}
