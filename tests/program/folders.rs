//! What a folder must never do to a result. The passing of days is in the library's simulation.

use crate::{BONUS, Home, MASTER};

const DAY: &str = "--ex-date|2024-06-21";

/// A folder with the master and the action list.
fn desk() -> Home {
    let home = Home::new();
    for name in [MASTER, "action-list.csv"] {
        home.write(&format!("in/{name}"), home.read(name));
    }
    home
}

fn book(rows: &str) -> String {
    format!(
        "client,symbol,expiry,option_type,strike,quantity\n{}\n",
        rows.replace('@', "2024-06-27")
    )
}

#[test]
fn no_report_of_ours_is_read_back_in_any_format() {
    let home = desk();
    home.write("in/book_20062024.csv", home.read("evening.csv"));
    let what_if = format!("--symbol|HINDPETRO|{DAY}|--action|bonus 2:1");
    let reports = [
        "upcoming|in".to_owned(),
        "actions|in".to_owned(),
        "contracts|in".to_owned(),
        format!("adjust|in|{what_if}"),
        format!("adjust|in|{DAY}"),
        format!("positions|in|{what_if}"),
        format!("positions|in|{what_if}|--client|A"),
        format!("verify|in|{DAY}|--against|morning.csv"),
    ];
    let answers = || {
        [
            home.run("upcoming|in|--format|csv").out,
            home.run(&format!("positions|in|{DAY}|--format|csv")).out,
        ]
    };
    let before = answers();

    for (number, report) in reports.iter().enumerate() {
        for format in ["table", "csv", "json", "html", "xlsx"] {
            home.run(&format!("{report}|--format|{format}|--out|in/{number}{format}_20062024"))
                .exits(0);
        }
    }
    home.run(&format!("adjust|in|{what_if}|--format|annexure|--out|in/circular.txt")).exits(0);

    assert_eq!(answers(), before);
    assert!(!home.run("upcoming|in").err.contains("warning: skipped"));
}

#[test]
fn a_table_from_contracts_serves_where_there_is_no_other() {
    let home = desk();
    home.write("only/list.csv", home.read("action-list.csv"));
    home.run("contracts|in|--out|only/contracts.csv").exits(0);
    assert_eq!(home.columns(&format!("upcoming|only|{DAY}|--symbol|BPCL"), "new_lot"), ["1800"]);
}

#[test]
fn a_reminder_confirms_nothing_and_gives_only_an_event_that_no_list_has() {
    let home = desk();
    let row = |note: &str| {
        home.write("in/todo.txt", format!("Tell clients: adjustment of HINDPETRO F&O, {note}\n"));
        home.columns("upcoming|in|--symbol|HINDPETRO", "ex_date action status doubt")
    };
    let as_listed = "2024-06-21,bonus 1:2,preview,";

    for note in [
        "bonus 1:2, ex-date 21-Jun-2024",
        "bonus 3:1, ex-date 21-Jun-2024",
        "bonus 1:2, ex-date 20-Jun-2024",
    ] {
        assert_eq!(row(note), [as_listed]);
    }
    assert_eq!(
        row("dividend Rs 40 per share, ex-date 26-Jun-2024"),
        [as_listed, "2024-06-26,dividend 40,preview,assumed"]
    );
}

#[test]
fn an_undated_table_does_not_outrank_dated_contracts() {
    let home = desk();
    home.write(
        "in/contracts.csv",
        "symbol,expiry,option_type,strike,lot\nHINDPETRO,2024-08-29,CE,333.35,2025\n",
    );
    assert_eq!(
        home.columns(&format!("upcoming|in|{DAY}|--symbol|HINDPETRO"), "old_lot doubt"),
        ["1350,"]
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_stale_master_in_the_data_folder_does_not_hide_a_download() {
    let home = desk();
    home.write("config.toml", "data_folder = 'in'\n");
    home.write(
        ".local/share/exdate/downloads/master.csv",
        home.read("NSE_FO_contract_05072024.csv"),
    );
    let run = "adjust|--config|config.toml|--symbol|HINDPETRO|--action|bonus 1:1";
    assert_eq!(home.columns(run, "old_lot")[0], "2025");
}

#[test]
fn a_broken_list_is_not_replaced_by_an_older_one_in_silence() {
    let home = desk();
    home.write("in/list_12062024.csv", home.read("action-list.csv"));
    home.write("in/list_13062024.csv", "");
    std::fs::remove_file(home.path("in/action-list.csv")).unwrap();

    assert_eq!(home.columns(&format!("upcoming|in|{DAY}|--symbol|BPCL"), "doubt"), ["broken-file"]);
    home.run("upcoming|in|--from|2024-08-01").exits(2).says("list_13062024.csv: the file is empty");
}

#[test]
fn an_unadjusted_book_is_a_break_whatever_else_is_unknown() {
    let home = Home::new();
    let verify = |terms: &str, old: &str, later: &str| {
        home.write("old.csv", book(old));
        home.write("later.csv", book(later));
        home.run(&format!("verify|old.csv|{DAY}|{terms}|--against|later.csv"))
    };
    let (call, future) = ("A,PNB,@,CE,130,8000", "A,PNB,@,FUT,,8000");

    verify("--action|bonus 1:2", call, call).exits(1).says("1 never adjusted");
    verify("--action|bonus 1:2", future, future).exits(1).says("1 never adjusted");
    verify("--action|bonus 1:2|--lot|3000", call, call).exits(1).says("1 never adjusted");

    let rights = format!("{MASTER}|--symbol|PNB|--action|rights 1:5 @ 100|--close|loaded");
    verify(&rights, call, call).exits(1).says("1 never adjusted");
    verify(&rights, call, "A,PNB,@,CE,125.05,8317").exits(0).says("only indicative");
}

#[test]
fn after_the_open_only_what_trades_cannot_explain_is_a_break() {
    let home = desk();
    home.write("in/book_20062024.csv", book("A,HINDPETRO,@,CE,500,2700"));
    let verify = |rows: &str| {
        home.write("in/book_24062024.csv", book(rows));
        home.run(&format!("verify|in|{BONUS}"))
    };

    verify("A,HINDPETRO,@,CE,333.35,2025\nB,HINDPETRO,@,FUT,,-2025").exits(0);
    verify("A,HINDPETRO,@,CE,333.35,2700").exits(1);
    verify("A,HINDPETRO,@,CE,500,4050").exits(1);
}

#[test]
fn the_desks_later_book_and_the_clearing_houses_each_set_the_exit_status() {
    let home = Home::new();
    let adjusted = home.read("POWERGRID_CM1_ADJUSTED_POSITIONS.CSV");
    let old = "positions|POWERGRID_CM1_EXISTING_POSITIONS.CSV|--action|bonus 1:3|--ex-date|2021-07-29|--lot|4000";
    let rows =
        home.columns(old, "client symbol expiry option_type new_strike new_quantity").join("\n");
    home.write(
        "in/POWERGRID_CM1_EXISTING_POSITIONS.CSV",
        home.read("POWERGRID_CM1_EXISTING_POSITIONS.CSV"),
    );
    let verify = |own: &str, cleared: &str| {
        home.write("in/book_29072021.csv", book(own));
        home.write("in/POWERGRID_CM1_ADJUSTED_POSITIONS.CSV", cleared);
        home.run("verify|in|--action|bonus 1:3|--ex-date|2021-07-29|--lot|4000")
    };

    verify(&rows, &adjusted).exits(0).says("Agrees: 12 positions");
    verify(&rows.replacen("5333", "4000", 1), &adjusted).exits(1).says("in book_29072021.csv");
    verify(&rows, &adjusted.replace("172.50", "230.00")).exits(1).says("in POWERGRID_CM1_ADJUSTED");
}

#[test]
fn a_broken_morning_book_does_not_pass_for_one_that_agrees() {
    let home = desk();
    home.write("in/NSE_FO_contract_05072024.csv", home.read("NSE_FO_contract_05072024.csv"));
    home.write("in/book_20062024.csv", home.read("evening.csv"));
    home.write("in/book_21062024.csv", "");
    home.run(&format!("verify|in|{BONUS}")).exits(2).says("the check is not complete");
}

#[test]
fn a_statement_of_nothing_names_no_other_clients_symbol() {
    let home = desk();
    home.write("in/book_20062024.csv", book("A,BOLT,@,FUT,,400\nB,ZENO,@,FUT,,250"));
    let refused = home.run(&format!("positions|in|{DAY}|--client|A")).exits(2);
    assert!(refused.out.is_empty() && !refused.err.contains("ZENO"), "{}", refused.err);
}

#[test]
fn saved_doubts_open_from_every_version() {
    let home = Home::new();
    let warning =
        "warnings = [\"b.csv looks already adjusted: its strikes fit the new contracts.\"]";
    home.write("v2.toml", home.read("scenario-v2.toml").replace("warnings = []", warning));

    assert_eq!(home.columns("positions|v2.toml", "doubt"), ["maybe-adjusted"; 2]);
    assert_eq!(
        home.columns("positions|scenario-v3.toml", "new_quantity doubt"),
        ["4050,stale-book"]
    );
    for scenario in ["v2.toml|--client|A1", "scenario-v3.toml|--client|A"] {
        home.run(&format!("positions|{scenario}")).exits(2).says("no statement is made");
    }
}

#[test]
fn one_days_books_are_added_up_only_if_they_share_no_position() {
    let cases = [
        ("A,HINDPETRO,@,PE,500,2700", vec!["4050,", "2025,"]),
        ("A,HINDPETRO,@,CE,500,1350\nB,BPCL,@,FUT,,900\nC,BPCL,@,FUT,,900", vec!["conflict"]),
    ];
    for (rows, wanted) in cases {
        let home = desk();
        home.write("in/delhi_20062024.csv", book("A,HINDPETRO,@,CE,500,1350"));
        home.write("in/mumbai_20062024.csv", book(rows));
        let found =
            home.columns(&format!("positions|in|{DAY}|--symbol|HINDPETRO"), "new_quantity doubt");
        assert_eq!(found.len(), wanted.len(), "{found:?}");
        assert!(wanted.iter().all(|end| found.iter().any(|row| row.ends_with(end))), "{found:?}");
    }
}

#[test]
fn a_broken_book_is_known_by_the_books_named_like_it() {
    for name in ["TM2_20062024.csv", "TM1_20062024_corrected.csv"] {
        let home = desk();
        home.write("in/TM1_20062024.csv", book("A,HINDPETRO,@,CE,500,1350"));
        home.write(&format!("in/{name}"), "");
        let run = home.run(&format!("positions|in|{DAY}|--client|A"));
        assert!(
            run.err.contains(&format!("error: HINDPETRO: {name}"))
                || run.err.contains(&format!("error: BPCL: {name}")),
            "{}",
            run.err
        );
    }
}

#[test]
fn a_title_dates_a_book() {
    let home = desk();
    home.write(
        "in/book.csv",
        format!("Net position as on 18-Jun-2024\n\n{}", book("A,HINDPETRO,@,CE,500,1350")),
    );
    home.write("in/other_21062024.csv", book("B,BPCL,@,FUT,,1800"));
    assert_eq!(
        home.columns(&format!("positions|in|{DAY}|--symbol|HINDPETRO"), "doubt"),
        ["stale-book"]
    );
}

#[test]
fn a_book_that_missed_the_last_action_is_unsafe_for_the_next() {
    let home = desk();
    home.write("in/more.csv", "symbol,ex_date,action\nHINDPETRO,2024-06-24,dividend 50\n");
    for (held, doubt) in [("CE,500,1350", "stale-book"), ("CE,333.35,2025", "")] {
        home.write("in/book_21062024.csv", book(&format!("A,HINDPETRO,@,{held}")));
        assert_eq!(home.columns("positions|in|--ex-date|2024-06-24", "doubt"), [doubt]);
    }
}

#[test]
fn an_empty_file_blocks_only_if_it_is_named_as_a_part_of_the_book() {
    let cases = [
        ("net_pune_20062024.csv", "net_delhi_20062024.csv", 2),
        ("TM1_20062024_final.csv", "TM2_20062024_corrected.csv", 2),
        ("TM1_20062024.csv", "TM1_ledger_20062024.csv", 0),
        ("TM1_20062024.csv", "TM1_20062024.done", 0),
    ];
    for (sound, empty, status) in cases {
        let home = desk();
        home.write(&format!("in/{sound}"), book("A,HINDPETRO,@,CE,500,1350"));
        home.write(&format!("in/{empty}"), "");
        home.run(&format!("positions|in|{DAY}|--client|A")).exits(status);
    }
}
