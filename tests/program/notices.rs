//! Circulars as ordinary programs print them, and notices that say less than a circular does.

use std::collections::BTreeSet;

use super::*;

const NOTICE: &str = "Adjustment of F&O contracts of ZORVA: bonus 1:1. Ex-date: August 14, 2026.\n";

#[test]
fn every_strike_of_a_printed_circular_is_read_under_its_expiry() {
    let printed = [
        ("libreoffice-merged-expiry.pdf", 125, 123),
        ("chromium-two-level-heading.pdf", 300, 78),
        ("reportlab-wrapped-cells.pdf", 450, 80),
        ("fpdf-side-by-side.pdf", 5200, 134),
        ("annexure-in-workbook.zip", 400, 68),
    ];
    let (home, folder) =
        (Home::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/printed"));

    for (name, lot, strikes) in printed {
        let lines =
            home.columns(&format!("verify|{folder}/{name}|--lot|{lot}"), "item result expiry old");
        let agreeing: BTreeSet<_> =
            lines.iter().filter(|line| line.starts_with("strike,agrees")).collect();
        assert_eq!(agreeing.len(), strikes, "{name}");
        assert!(!lines.iter().any(|line| line.starts_with("file,not checked")), "{name}");
    }
}

#[test]
fn expiries_side_by_side_are_read_with_tabs_with_blanks_and_without_their_places() {
    let heading = "Expiry 25-AUG-2026\t\tExpiry 29-SEP-2026\nOld Strike\tNew Strike\tOld Strike\tNew Strike\n";
    let with_tabs = format!("{heading}400.00\t200.00\t420.00\t210.00\n");
    let lined_up = "25-AUG-2026             29-SEP-2026\n\
                    Old Strike  New Strike  Old Strike  New Strike\n\
                    400.00      200.00      420.00      210.00\n";

    let home = Home::new();
    for table in [&with_tabs, lined_up, &with_tabs.replace("\t\t", " ").replace('\t', " ")] {
        home.write("notice.txt", format!("{NOTICE}{table}"));
        let rows = home.columns("adjust|notice.txt", "expiry old_strike new_strike");
        assert_eq!(rows, ["2026-08-25,400.00,200.00", "2026-09-29,420.00,210.00"], "{table}");
    }
}

#[test]
fn rows_that_cannot_be_read_are_not_checked_and_their_page_is_named() {
    let table = "Expiry\tOld Strike\tNew Strike\n25-AUG-2026\t400.00\t200.00\n\x0c25-AUX-2026\t420.00\t210.00\n";
    let home = Home::new();
    home.write("notice.txt", format!("{NOTICE}{table}"));
    home.run("verify|notice.txt")
        .exits(0)
        .says("Agrees: 1 strike.")
        .says("Rows on page 2 could not be read");
}

#[test]
fn an_annexure_that_is_named_beside_its_circular_is_checked() {
    let home = Home::new();
    home.write("notice.txt", NOTICE);
    home.write(
        "annexure.csv",
        "Expiry,Old Strike,New Strike\n25-AUG-2026,400,200\n25-AUG-2026,420,215\n",
    );
    home.run("verify|annexure.csv|notice.txt").exits(1).says("Differs: 1 strike.");
}

#[test]
fn what_the_user_gives_wins_and_the_rest_is_still_read() {
    let home = Home::new();
    home.write(
        "bare.txt",
        "Zorva Textiles gives bonus shares in the ratio 1:1. The lot size goes from 350 to 700.",
    );
    home.run("adjust|bare.txt").exits(2);
    assert_eq!(
        home.columns("adjust|bare.txt|--symbol|ZORVA|--ex-date|2026-08-14", "symbol new_lot")[0],
        "ZORVA,700"
    );

    home.write("notice.txt", NOTICE);
    assert_eq!(
        home.columns("actions|notice.txt|--symbol|ZORVATEX", "symbol factor"),
        ["ZORVATEX,2"]
    );
    home.run("actions|notice.txt|--symbol|ZORVATEX").says("calls its company ZORVA");
}

#[test]
fn a_symbol_without_a_label_is_one_of_the_loaded_contracts() {
    let home = Home::new();
    home.write(
        "message.txt",
        "FOR ALL CLIENTS\nHINDPETRO goes ex-bonus (1:2) on 21-Jun-2024. Your F&O lot grows.",
    );
    home.run("actions|message.txt").exits(2).says("give --symbol");
    let rows = home.columns(&format!("adjust|message.txt|{MASTER}"), "symbol new_lot");
    assert_eq!(rows[0], "HINDPETRO,2025");
}

#[test]
fn a_figure_belongs_to_its_label_and_a_stamp_has_none() {
    let cases = [
        ("Quotes at 07:25 on the day. Bonus of one share for every two held.", ",1.5,"),
        ("Bonus ratio 1:10. Posted 14-Aug-2026 10:30, at https://example.test/1:5", ",1.1,"),
        (
            "Copy 850f41af09a7, saved 2026-08-12T10:26:04.273415\nThe Rs. 54.00 per share dividend comes off.",
            ",,54.00",
        ),
        (
            "- Corporate action: Dividend\n- Face value: Rs 2/- per share\n- Dividend amount: Rs 17/- per share",
            ",,17.00",
        ),
        ("Bonus 1:1\nRecord date\tEx-Bonus Date\n14-Sep-2022\t13-Sep-2022", "2022-09-13,2,"),
        ("Rights 1:7. A factor has been set. It comes to 0.975000.", ",0.975,"),
        ("For this bonus the adjustment factor is 1.25", ",1.25,"),
        ("It is a demerger, and all contracts shall expire on August 14, 2026.", "2026-08-17,,"),
    ];
    let home = Home::new();
    for (text, want) in cases {
        home.write(
            "notice.txt",
            format!("Adjustment of F&O contracts in the security ZORVA\n{text}\n"),
        );
        assert_eq!(
            home.columns("actions|notice.txt|--all", "ex_date factor dividend"),
            [want],
            "{text}"
        );
    }
}

#[test]
fn an_expiry_without_a_year_takes_it_from_the_ex_date() {
    let home = Home::new();
    let flags = "--action|bonus 1:1|--lot|500|--ex-date|2021-12-22";
    for book in [
        "Contract,Qty\nZORVA 27th Jan FUT,500\n",
        "Symbol,Expiry,Type,Strike,Qty\nZORVA,27-Jan,FUT,,500\n",
    ] {
        home.write("held.csv", book);
        let rows = home.columns(&format!("positions|held.csv|{flags}"), "expiry new_quantity");
        assert_eq!(rows, ["2022-01-27,1000"], "{book}");
    }
    home.run("positions|held.csv|--action|bonus 1:1|--lot|500").says("without a year");
}

#[test]
fn strikes_keep_their_expiries_when_a_page_ends_one_of_the_tables() {
    let heading = |tables: usize| {
        format!("{}{}\n", "Old Strike\tNew Strike\t".repeat(tables), "\t\t".repeat(3 - tables))
    };
    let first_page = format!(
        "Expiry 25-AUG-2026\t\tExpiry 29-SEP-2026\t\tExpiry 27-OCT-2026\n{}400\t200\t420\t210\t440\t220\n",
        heading(3)
    );
    let home = Home::new();
    home.write("n.txt", format!("{NOTICE}{first_page}{}500\t250\t520\t260\t\t\n", heading(2)));

    let lines = home.columns("verify|n.txt|--lot|100", "item expiry old");
    assert!(lines.contains(&"strike,2026-09-29,520.00".to_owned()), "{lines:?}");
}

#[test]
fn an_annexure_without_a_symbol_goes_to_the_circular_that_its_name_gives() {
    let home = Home::new();
    home.write("z.txt", NOTICE);
    home.write("q.txt", NOTICE.replace("ZORVA", "QUILL").replace("1:1", "3:1"));
    home.write("ZORVA_annexure.csv", "Expiry,Old Strike,New Strike\n25-Aug-2026,400,200\n");
    home.write("QUILL_annexure.csv", "Expiry,Old Strike,New Strike\n25-Aug-2026,800,200\n");

    let mut lines = home.columns(
        "verify|z.txt|q.txt|ZORVA_annexure.csv|QUILL_annexure.csv",
        "item symbol result old",
    );
    lines.retain(|line| line.starts_with("strike"));
    assert_eq!(lines, ["strike,QUILL,agrees,800.00", "strike,ZORVA,agrees,400.00"]);
}

#[test]
fn a_symbol_or_an_action_that_a_text_does_not_vouch_for_is_warned_of() {
    let home = Home::new();
    home.write(
        "n.txt",
        "BPCL has declared a bonus of 1:1. Ex-date 21 Jun 2024. F&O contracts will be adjusted.\n",
    );
    home.run(&format!("adjust|n.txt|{MASTER}")).exits(0).says("labels no symbol");
    home.run(&format!("adjust|n.txt|{MASTER}|--symbol|HINDPETRO"))
        .exits(0)
        .says("calls its company BPCL");

    home.write(
        "m.txt",
        "Dear investor, a dividend of Rs 6,000 has been credited to your bank account.\n",
    );
    home.run("adjust|m.txt|--symbol|ABC|--strike|10000").says("does not read as a notice");
}

#[test]
fn a_book_keeps_its_printed_day_its_first_client_and_only_what_is_on_show() {
    let home = Home::new();
    let read = |text: &str, columns| {
        home.write("b.xls", text);
        home.columns("positions|b.xls|--lot|500|--action|bonus 1:1|--ex-date|2026-12-23", columns)
    };
    let header = "Symbol,Expiry,Type,Strike,Net Qty\n";

    let without_years = format!("{header}ABC,28 Jan,CE,100,500\nABC,25 Aug,CE,100,500\n");
    assert_eq!(read(&without_years, "expiry"), ["2027-01-28", "2026-08-25"]);

    assert_eq!(read("Contract,Qty\nABC 28 JAN 100 CE,500\n", "expiry"), ["2027-01-28"]);

    let row = "ABC,29-Dec-2026,CE,100,500\n";
    assert_eq!(
        read(&format!("Client : A1\n{header}{row}Client : A2\n{row}"), "client"),
        ["A1", "A2"]
    );

    let cells = |line: &str| format!("<tr><td>{}</td></tr>", line.trim().replace(',', "</td><td>"));
    let sorted = cells(row).replace("<td>500", "<td><span style='display: none'>1</span>500");
    assert_eq!(
        read(&format!("<html><table>{}{sorted}</table></html>", cells(header)), "old_quantity"),
        ["500"]
    );

    home.write(
        "e.csv",
        "Symbol,Expiry,Type,Strike,Net Qty,Buy Qty,Sell Qty\nABC,29-Dec-2026,CE,100,,0,500\n",
    );
    assert_eq!(
        home.columns("positions|e.csv|--lot|500|--action|bonus 1:1", "old_quantity"),
        ["-500"]
    );
}
