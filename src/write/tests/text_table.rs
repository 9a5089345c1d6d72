//! The text table, fitted to a terminal.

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
    let expected =
        format!("Title\n\nLots: ABC\n  Lot\n{}\nLots: XYZ\n  Lot\n   75\n", "   75\n".repeat(last));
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
        ["  Client  Detail", "  C1      the strike moved, and the", "          quantity did not"]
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
