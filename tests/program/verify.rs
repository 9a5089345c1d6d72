//! `verify`, on circulars and on the morning after.

use crate::{BONUS, Home, MASTER};

const AFTER: &str = "NSE_FO_contract_05072024.csv";
const CIRCULAR: &str = "labels-down-then-values.txt";

#[test]
fn adjust_says_when_its_circular_prints_another_figure_or_is_withdrawn() {
    let home = Home::new();
    let notice = "Adjustment of contracts in the security HINDPETRO\nBonus issue ratio: 1:2\nEx-Date: June 21, 2024\n";
    home.write("lot.txt", format!("{notice}Revised market lot: 4500\n"));
    home.write("off.txt", format!("{notice}The bonus issue stands withdrawn.\n"));
    home.run(&format!("adjust|{MASTER}|lot.txt"))
        .exits(0)
        .says("warning: The circular does not agree with this result. Differs: the lot.");
    for files in [
        "lot.txt|off.txt",
        "off.txt|lot.txt",
        "action-list.csv|off.txt|--symbol|HINDPETRO|--ex-date|2024-06-21",
    ] {
        home.run(&format!("adjust|{MASTER}|{files}")).exits(2).says("withdrawn");
    }
}

#[test]
fn the_examples_agree_with_every_published_strike() {
    let home = Home::new();
    for (example, strikes) in [
        ("powergrid-2021", 177),
        ("ntpc", 106),
        ("gail", 112),
        ("kotak", 79),
        ("bajf", 9),
        ("adani", 70),
        ("canbk", 159),
    ] {
        home.run(&format!("verify|--example|{example}"))
            .exits(0)
            .says(&format!(" {strikes} strikes"));
    }
    home.run("verify|--example|powergrid-2021|--freeze|200000")
        .exits(0)
        .says("by the by-factor rule");
    home.run("verify|--example|powergrid-2021|--action|bonus 3:1").exits(1);
}

#[test]
fn a_worked_back_figure_is_not_counted_as_checked() {
    let home = Home::new();
    home.run(&format!("verify|{CIRCULAR}"))
        .exits(0)
        .says("Not checked: the lot and the limit.")
        .says("worked back: give it (--lot)");
    home.run(&format!("verify|{CIRCULAR}|--lot|1350|--freeze|40500"))
        .exits(0)
        .says("Agrees: the factor, the lot, the limit and 2 strikes.");
    home.run(&format!("verify|{CIRCULAR}|--lot|1300")).exits(1).says("75 shares higher");
    home.run("verify|demerger.txt")
        .exits(0)
        .says("Nothing could be compared, so nothing is confirmed.");
    home.run("verify|--example|itc").exits(2).says("nothing to compare with");
}

#[test]
fn a_mistake_in_a_circular_is_a_difference() {
    let home = Home::new();
    let altered =
        |from, to| home.piped("verify|-", &home.read(CIRCULAR).replace(from, to)).exits(1);
    altered("333.35", "333.30").says("333.30").says("1 tick lower");
    altered("\n1.5\n", "\n2\n").says("Differs: the factor.");
    home.piped("verify|-", &home.read(CIRCULAR).replace("\n2\nOPTSTK", "\n4\nOPTSTK"))
        .exits(0)
        .says("some rows were not checked; missing: 2 to 3");
    home.piped("verify", &home.read("split-by-face-values.txt").replace("8500", "8400"))
        .exits(1)
        .says("Differs: 1 position size.");
}

#[test]
fn a_circular_and_a_contract_file_are_set_side_by_side() {
    let home = Home::new();
    home.run(&format!("verify|{CIRCULAR}|{MASTER}"))
        .exits(0)
        .says("the lot, the limit")
        .says("only in the circular: 1; only in the contracts: 3");
    home.run(&format!("verify|{CIRCULAR}|{AFTER}"))
        .exits(0)
        .says("is already adjusted, so the old figures are the circular's own");
}

#[test]
fn several_circulars_are_each_checked_and_one_events_are_merged() {
    let home = Home::new();
    home.write(
        "lots.txt",
        "Adjustment of contracts in the security HINDPETRO. Bonus ratio : 1:2. Existing lot : 1350",
    );
    let done = home
        .run(&format!("verify|{CIRCULAR}|lots.txt|split-by-face-values.txt"))
        .exits(0)
        .says("Adjustments of 2 symbols");
    done.says("HINDPETRO: Agrees: the factor, the lot and 2 strikes.").says("TATASTEEL: Agrees:");
}

#[test]
fn the_morning_after_is_matched_by_token() {
    let home = Home::new();
    let against = |file: &str| home.run(&format!("verify|{MASTER}|{BONUS}|--against|{file}"));
    against(AFTER)
        .exits(0)
        .says("3 options and 1 future matched by token; as usual, others came and went: 5 expired, 1 withdrawn, 1 new.");
    against(MASTER).exits(1).says("was never adjusted").says("before the ex-date");
    for (from, to, what) in [
        ("37335", "37340", "1 option"),
        (",2025,", ",2024,", "the lot"),
        ("6.075100E+04", "6.075200E+04", "the limit"),
    ] {
        home.write("after.csv", home.read(AFTER).replace(from, to));
        against("after.csv").exits(1).says(&format!("Differs: {what}."));
    }
    home.write("later.csv", "symbol,expiry,strike\nHINDPETRO,2025-01-30,400\n");
    against("later.csv").exits(2).says("Nothing could be compared");
}

#[test]
fn without_tokens_it_is_matched_by_strike() {
    let home = Home::new();
    let table = |strikes: &str| {
        strikes.split(' ').fold("symbol,expiry,strike,lot\n".to_owned(), |table, k| {
            format!("{table}ABC,2024-06-27,{k},100\n")
        })
    };
    home.write("before.csv", table("100 110 120"));
    let against = |strikes, dividend| {
        home.write("after.csv", table(strikes));
        home.run(&format!("verify|before.csv|--action|dividend {dividend}|--against|after.csv"))
    };
    against("96.8 100 106.8 110 120", "3.22")
        .exits(0)
        .says("2 options and 0 futures matched by expiry, type and strike")
        .says("Not checked: the limit.");
    against("96.8 106.75 116.8", "3.22").exits(1).says("1 tick lower");
    against("100 110 120", "3.22").exits(1).says("never adjusted");
    against("100 110 120 130", "10").exits(1).says("never adjusted");
    against("95 105 115", "3.22").exits(1).says("none of the previewed strikes");
}

#[test]
fn our_own_notice_reads_back_to_the_same_figures() {
    let home = Home::new();
    home.write("lots.csv", "symbol,expiry,option_type,strike,lot,freeze,price\nM&M,2025-12-30,FUT,,75,3000,7010.5\nM&M,2026-01-27,CE,6100,100,3000,\n");
    let runs = ["powergrid-2021", "kotak", "bajf", "adani", "canbk"]
        .map(|example| format!("--example|{example}"));
    let others = [
        "lots.csv|--action|split 10:3|--ex-date|2025-12-26|--strike-tick|0.01".to_owned(),
        "lots.csv|--action|dividend 5|--reference-price|7000".to_owned(),
    ];
    for run in runs.iter().chain(&others) {
        home.run(&format!("adjust|{run}|--format|annexure|--out|notice.txt|--force")).exits(0);
        assert!(home.read("notice.txt").contains("not an exchange document"));
        let columns =
            "symbol expiry old_strike new_strike new_price old_lot new_lot old_freeze new_freeze";
        assert_eq!(
            home.columns("adjust|notice.txt", columns),
            home.columns(&format!("adjust|{run}"), columns),
            "{run}"
        );
        home.run("verify|notice.txt").exits(0).says("Agrees: ");
    }
}

#[test]
fn every_command_says_where_a_circulars_figures_disagree() {
    let home = Home::new();
    home.write("c.txt", home.read(CIRCULAR).replace("\n1.5\n", "\n2\n"));
    for command in ["adjust", "actions", "contracts", "positions|book.csv", "verify"] {
        home.run(&format!("{command}|c.txt|--format|csv"))
            .says("warning: c.txt: The circular's factor is 2 (line");
    }
}

#[test]
fn lots_by_expiry_and_strikes_without_an_expiry_are_checked() {
    let home = Home::new();
    let terms = "Adjustment of Futures and Options contracts\nSymbol : ABC\nBonus issue ratio : 1:1\nEx-date : July 10, 2024\n";
    home.write(
        "lots.txt",
        format!("{terms}The revised market lot is 150 for July and 250 from August onwards.\n"),
    );
    assert_eq!(
        home.columns("adjust|lots.txt", "expiry old_lot new_lot"),
        ["2024-07-25,75,150", "2024-08-29,125,250", "2024-09-26,125,250"]
    );
    assert_eq!(home.columns("verify|lots.txt", "result"), ["not checked"; 4]);
    home.write(
        "strikes.txt",
        format!("{terms}Old strike   New strike\n100.00  50.00\n110.00  56.00\n"),
    );
    home.run("verify|strikes.txt")
        .exits(1)
        .says("Differs: 1 strike.")
        .says("under the nearest, 25-Jul-2024");
}

#[test]
fn under_an_ordinary_dividend_a_trade_is_no_break_but_a_lower_strike_is() {
    let home = Home::new();
    let write_book = |day, strike, quantity| {
        let header = "client,symbol,expiry,option_type,strike,quantity,lot,date";
        let row = format!("C1,ABC,2026-06-30,CE,{strike},{quantity},300,2026-06-{day}");
        let spread = [2400, 2390]
            .map(|strike| format!("C2,ABC,2026-06-30,PE,{strike},300,300,2026-06-{day}\n"));
        home.write(
            &format!("in/book_{day}062026.csv"),
            format!("{header}\n{row}\n{}", spread.concat()),
        );
    };
    let verify =
        "verify|in|--symbol|ABC|--action|dividend 10|--reference-price|2500|--ex-date|2026-06-16";
    write_book(15, 2500, 600);

    write_book(17, 2500, 900);
    assert_eq!(home.columns(verify, "result published")[0], "not checked,900");

    write_book(17, 2490, 300);
    assert_eq!(home.columns_with_status(verify, "result", 1)[0], "DIFFERS");
}
