//! The desk's day: what is coming, who holds it, and whether the morning's book is right.

use crate::{Home, MASTER};

const LATER: &str = "NSE_FO_contract_05072024.csv";
const DAY: &str = "NSE_FO_contract_12062024.csv|action-list.csv|--ex-date|2024-06-21";
const CLEARED: &str = "--action|bonus 1:3|--ex-date|2021-07-29|--lot|4000";
const EXISTING: &str = "POWERGRID_CM1_EXISTING_POSITIONS.CSV";
const ADJUSTED: &str = "POWERGRID_CM1_ADJUSTED_POSITIONS.CSV";

/// The rows of `verify` that are no agreement or remark, by some of their columns.
fn breaks(home: &Home, arguments: &str) -> Vec<String> {
    let out = home.run(&format!("verify|{arguments}|--format|csv")).out;
    let rows: Vec<Vec<String>> =
        csv::Reader::from_reader(out.as_bytes()).deserialize().map(Result::unwrap).collect();
    let is_break = |row: &&Vec<String>| !["agrees", "note"].contains(&&*row[1]) && row[2] != "file";
    rows.iter()
        .filter(is_break)
        .map(|row| [10, 4, 6, 7, 9].map(|at| row[at].as_str()).join("|"))
        .collect()
}

#[test]
fn upcoming_lists_what_adjusts_and_who_holds_it() {
    let home = Home::new();
    let upcoming = format!("upcoming|{MASTER}|action-list.csv");
    assert_eq!(
        home.columns(
            &format!("{upcoming}|evening.csv"),
            "symbol last_cum_day status old_lot new_lot new_freeze positions clients"
        ),
        [
            "BPCL,2024-06-20,preview,900,1800,72000,1,1",
            "HINDPETRO,2024-06-20,preview,1350,2025,60750,3,2",
            "TATASTEEL,2024-06-20,undecided,5500,5500,165000,0,0",
            "PNB,2024-06-24,indicative,8000,8294,331760,0,0",
        ]
    );
    assert_eq!(
        home.columns(&format!("{upcoming}|--days|9|--all"), "symbol status positions")[2],
        "PNB,ordinary,"
    );
    assert!(home.columns(&format!("{upcoming}|--days|8"), "symbol").is_empty());
    home.run(&upcoming).exits(0).says("1 ordinary dividend adjusts nothing").says("180.00 or less");
    let judged = format!("{upcoming}|--symbol|TATASTEEL|--reference-price|175");
    assert_eq!(home.columns(&judged, "symbol status"), ["TATASTEEL,preview"]);
    home.run(&format!("{upcoming}|--lot|5")).exits(2).says("add --symbol");
    home.run(&format!("{upcoming}|--symbol|HINDPETR")).exits(2).says("did you mean HINDPETRO");
    home.run(&format!("upcoming|{MASTER}")).exits(2).says("add an action list");
    home.run(&format!("{upcoming}|--from|2025-01-01"))
        .exits(0)
        .says("The action list ends on 25-Jun-2024");
}

#[test]
fn a_status_moves_on_with_the_files() {
    let home = Home::new();
    let status = |files: &str| {
        let done = home.run(&format!("upcoming|{DAY}|--symbol|HINDPETRO|{files}|--format|csv"));
        (done.out.lines().nth(1).unwrap().split(',').nth(4).unwrap().to_owned(), done.status)
    };
    home.write("moved.txt", home.read("circular.txt").replace("June 21", "June 24"));
    home.write(
        "other.txt",
        home.read("circular.txt").replace("1:2", "1:1").replace("1.5", "2").replace("2025", "2700"),
    );
    home.write("book_21062024.csv", home.read("morning-wrong.csv"));
    home.run(&format!("adjust|{DAY}|--symbol|HINDPETRO|--format|annexure|--out|ours.txt")).exits(0);
    for (files, expected, exit) in [
        ("circular.txt", "confirmed", 0),
        ("ours.txt", "preview", 0),
        ("circular-wrong.txt", "differs", 1),
        ("moved.txt", "differs", 1),
        ("other.txt", "differs", 1),
        (LATER, "listed", 0),
        (&format!("{LATER}|circular-wrong.txt"), "differs", 1),
        (&format!("{LATER}|evening.csv|morning.csv"), "listed", 0),
        ("evening.csv|book_21062024.csv", "differs", 1),
    ] {
        assert_eq!(status(files), (expected.to_owned(), exit), "{files}");
    }
}

#[test]
fn each_break_has_its_likely_cause() {
    let home = Home::new();
    let against = |book: &str| {
        home.write("later.csv", book);
        breaks(&home, &format!("{DAY}|evening.csv|--against|later.csv"))
    };
    let right = home.read("morning.csv");
    let call = |row: &str| against(&right.replace("CE,333.35,4050", row));
    assert!(against(&right).is_empty());
    assert!(call("CE,333.35,6075\nA,HINDPETRO,2024-06-27,CE,333.35,-2025").is_empty());
    assert_eq!(
        call("CE,500,2700"),
        ["A|333.35 CE|2700|4050|never adjusted: it still stands at 500.00"]
    );
    assert_eq!(
        call("CE,500,4050"),
        ["A|333.35 CE|4050|4050|old strike: it still stands at 500.00"]
    );
    assert_eq!(call("CE,333.30,4050"), ["A|333.35 CE|4050|4050|wrong strike: it stands at 333.30"]);
    assert_eq!(
        call("CE,333.35,-4050"),
        ["A|333.35 CE|-4050|4050|wrong side: long and short are swapped"]
    );
    assert_eq!(call("CE,333.35,6075"), ["A|333.35 CE|6075|4050|other quantity: perhaps a trade"]);
    assert_eq!(
        call("PE,333.35,4050"),
        [
            "A|333.35 CE|0|4050|missing: it is not in the later book",
            "A|333.35 PE|4050|0|new: it was not in the old book"
        ]
    );
    home.run(&format!("verify|{DAY}|evening.csv|--against|morning-wrong.csv"))
        .exits(1)
        .says("1 old quantity")
        .says("Trades since the open also show as breaks");
    home.run(&format!("verify|{DAY}|--against|morning.csv"))
        .exits(2)
        .says("add the book of the last cum day");
}

#[test]
fn a_book_that_never_moved_does_not_agree_by_landing_on_its_own_strikes() {
    let home = Home::new();
    home.write(
        "old.csv",
        "symbol,expiry,option_type,strike,quantity\nABC,2024-06-27,CE,500,100\nABC,2024-06-27,CE,510,100\n",
    );
    home.write("later.csv", home.read("old.csv"));
    let found = breaks(&home, "old.csv|--action|dividend 10|--lot|100|--against|later.csv");
    assert!(
        found.len() == 2 && found.iter().all(|row| row.contains("never adjusted")),
        "{found:?}"
    );
}

#[test]
fn an_undated_morning_book_is_not_adjusted_again() {
    let home = Home::new();
    for name in [MASTER, "action-list.csv", "evening.csv", "morning-wrong.csv"] {
        home.write(&format!("in/{name}"), home.read(name));
    }
    let later = std::time::SystemTime::now() + std::time::Duration::from_secs(60);
    std::fs::File::options()
        .write(true)
        .open(home.path("in/morning-wrong.csv"))
        .unwrap()
        .set_modified(later)
        .unwrap();
    // By its own row, BPCL's position could be the old one.
    assert_eq!(
        home.columns("positions|in|--ex-date|2024-06-21|--symbol|BPCL", "old_quantity"),
        ["900"]
    );
    home.run("upcoming|in").exits(1).says("taken to be from after the ex-date");
    home.run(&format!("positions|{DAY}|morning.csv"))
        .exits(0)
        .says("morning.csv looks already adjusted");
}

/// A folder with the master, the action list and these files.
fn desk(files: &[(&str, &str)]) -> Home {
    let home = Home::new();
    [MASTER, "action-list.csv"]
        .into_iter()
        .for_each(|name| home.write(&format!("in/{name}"), home.read(name)));
    for (name, rows) in files {
        home.write(
            &format!("in/{name}"),
            format!("client,symbol,expiry,option_type,strike,quantity\n{rows}\n"),
        );
    }
    home
}

#[test]
fn a_book_of_the_last_cum_day_is_not_displaced_by_an_undated_one() {
    let held = "A,BPCL,2024-06-27,FUT,,900";
    let home = desk(&[("book_20062024.csv", held), ("positions.csv", held)]);
    home.run("upcoming|in")
        .exits(1)
        .says("1 never adjusted")
        .says("taken to be from after the ex-date");
    let home =
        desk(&[("book_20062024.csv", held), ("positions.csv", "A,BPCL,2024-06-27,FUT,,1800")]);
    assert_eq!(
        home.columns("positions|in|--ex-date|2024-06-21", "old_quantity new_quantity"),
        ["900,1800"]
    );
}

#[test]
fn one_days_books_of_other_accounts_are_added_up_and_any_other_is_named() {
    let future = |client: &str, quantity: u32| format!("{client},BPCL,2024-06-27,FUT,,{quantity}");
    let (a, b, a_after) = (future("A", 900), future("B", 900), future("A", 1800));
    let home = desk(&[
        ("a_20062024.csv", &a),
        ("b_20062024.csv", &b),
        ("a_21062024.csv", &a_after),
        ("b_21062024.csv", &b),
    ]);
    assert_eq!(
        breaks(&home, "in|--ex-date|2024-06-21|--symbol|BPCL"),
        ["B|FUT|900|1800|never adjusted: the quantity is as before"]
    );
    let home = desk(&[("a_20062024.csv", &a), ("copy_20062024.csv", &a), ("a_21062024.csv", &a)]);
    assert_eq!(home.columns("positions|in|--ex-date|2024-06-21", "old_quantity"), ["900"]);
    home.write("right.csv", home.read("in/a_21062024.csv").replace("900", "1800"));
    home.run("verify|in|--ex-date|2024-06-21|--against|right.csv")
        .exits(0)
        .says("a_21062024.csv is not reconciled");
}

#[test]
fn a_dividend_that_was_wrongly_or_only_partly_deducted_is_a_break() {
    let home = desk(&[]);
    let against = |terms: &str, old: &str, later: &str| {
        let book = |rows: &str| {
            format!(
                "client,symbol,expiry,option_type,strike,quantity\n{}\n",
                rows.replace('@', "2024-06-27")
            )
        };
        home.write("old.csv", book(old));
        home.write("later.csv", book(later));
        home.run(&format!("verify|in|old.csv|{terms}|--against|later.csv"))
    };
    home.write(
        "in/action-list.csv",
        format!("{}BPCL,EQ,Dividend Rs 1.5,10,19-Jun-2024\n", home.read("action-list.csv")),
    );
    against("--ex-date|2024-06-19", "A,BPCL,@,CE,620,900", "A,BPCL,@,CE,618.5,900").exits(1);
    let both = "A,TATASTEEL,@,CE,180,5500\nB,TATASTEEL,@,CE,180,5500";
    against("--ex-date|2024-06-21", both, &both.replacen("180", "176.4", 1))
        .exits(1)
        .says("off some strikes");
    against(
        "--ex-date|2024-06-21",
        "A,HINDPETRO,@,FUT,,100\nB,HINDPETRO,@,FUT,,1350",
        "B,HINDPETRO,@,FUT,,2025",
    )
    .exits(1)
    .says("1 missing");
    let calls = "A,ABC,@,CE,500,100\nA,ABC,@,CE,510,100\nA,ABC,@,CE,520,-100";
    let terms = "--symbol|ABC|--action|dividend 10|--lot|100";
    against(terms, calls, &format!("{calls}\nA,ABC,@,PE,400,100"))
        .exits(1)
        .says("3 never adjusted and 1 new");
}

#[test]
fn a_statement_hides_no_doubt() {
    let home = desk(&[(
        "book_20062024.csv",
        "A,BPCL,2024-06-27,FUT,,900\na,BPCL,2024-06-27,FUT,,9000\nA,PNB,2024-06-27,FUT,,8000",
    )]);
    home.write(
        "in/action-list.csv",
        home.read("action-list.csv").replace("25-Jun-2024", "21-Jun-2024"),
    );
    let statement = home.run("positions|in|--ex-date|2024-06-21|--client|A").exits(0).out;
    for part in ["PNB: The new figures are not known yet", "those of 20-Jun-2024", "1,800"] {
        assert!(statement.contains(part) && !statement.contains("9,000"), "{part} in {statement}");
    }
    let what_if = home
        .run("positions|in|--ex-date|2024-06-21|--client|A|--symbol|BPCL|--action|bonus 2:1")
        .out;
    assert!(what_if.contains("what was announced is bonus 1:1"), "{what_if}");
    let undated = desk(&[
        ("book.csv", "A,BPCL,2024-06-27,FUT,,900"),
        ("morning.csv", "A,BPCL,2024-06-27,FUT,,1800"),
    ]);
    let later = std::time::SystemTime::now() + std::time::Duration::from_secs(60);
    std::fs::File::options()
        .write(true)
        .open(undated.path("in/morning.csv"))
        .unwrap()
        .set_modified(later)
        .unwrap();
    undated
        .run("positions|in|--ex-date|2024-06-21|--client|A")
        .exits(2)
        .says("Put each book's day in its name");
    home.run(&format!("positions|{DAY}|morning.csv|--client|A"))
        .exits(2)
        .says("looks already adjusted");
}

#[test]
fn the_clearing_houses_files_are_compared_with_their_values() {
    let home = Home::new();
    let run = format!("{EXISTING}|{CLEARED}|--against|{ADJUSTED}");
    home.run(&format!("verify|{run}"))
        .exits(0)
        .says("Agrees: 6 positions and 3 carry values.")
        .says("unconfirmed");
    assert_eq!(
        home.columns(&format!("positions|{EXISTING}|{CLEARED}"), "old_price carry_value")[1],
        "233.00,-932000.00"
    );
    for terms in [
        CLEARED,
        "--action|bonus 1:3|--lot|4000",
        "--action|bonus 1:3|--lot|4000|--ex-date|2021-08-05",
    ] {
        home.run(&format!("positions|{ADJUSTED}|{terms}")).exits(2).says("already adjusted");
    }
    let adjusted = home.read(ADJUSTED);
    home.write(ADJUSTED, adjusted.replacen("932000.00", "931941.75", 1));
    assert_eq!(breaks(&home, &run).len(), 1);
    home.run(&format!("verify|{run}")).exits(1).says("58.25 rupees lower");
    let three_lots = |text: &str, from: &str, to: &str| text.replacen(from, to, 1);
    home.write(EXISTING, three_lots(&home.read(EXISTING), "CE,1,4000", "CE,1,12000"));
    home.write(
        ADJUSTED,
        three_lots(&adjusted, "CE,0,0,0.00,0,0.00,5333", "CE,0,0,0.00,0,0.00,16000"),
    );
    assert!(breaks(&home, &run)[0].contains("16000|15999|quantity times factor"));
}

#[test]
fn a_clearing_file_that_does_not_fit_in_every_respect_is_refused() {
    let home = Home::new();
    let sound = home.read(EXISTING);
    for (from, to, why) in [
        (
            "230.00,CE,1,4000,0.00,0,0.00,0,",
            "230.00,CE,1,4000,0.00,0,0.00,5333,",
            "both before the action and carried",
        ),
        ("235.00,PE,1,", "235.00,PE,", "21 of 22"),
        ("240.00,PE,1,4000", "240.00,PE,1,-4000", "is no long quantity"),
        ("0.00,FF,1,4000,932000.00", "0.00,FF,1,4000,932000.01", "at any price"),
        ("28-Jul-2021,F,S,CM3", "27-Jul-2021,F,S,CM3", "the first row of 28-Jul-2021"),
        ("28-Jul-2021,F,S,CM1", "28-Jul-2021,X,S,CM1", "not F and FUTSTK"),
        ("230.00,CE", "230.00,", "does not go with OPTSTK"),
    ] {
        home.write(EXISTING, sound.replacen(from, to, 1));
        home.run(&format!("positions|{EXISTING}|{CLEARED}")).exits(2).says(why).says(", line ");
    }
    home.write(ADJUSTED, sound);
    home.run(&format!("positions|{ADJUSTED}|{CLEARED}")).exits(2).says("its name says ADJUSTED");
}

#[test]
fn a_statement_has_one_client_and_nothing_of_the_desks() {
    let home = Home::new();
    assert_eq!(
        home.columns(&format!("positions|{DAY}|evening.csv|--client|b"), "client symbol"),
        ["B,BPCL", "B,HINDPETRO"]
    );
    for format in ["table", "html", "json"] {
        let statement = home
            .run(&format!("positions|{DAY}|evening.csv|--client|B|--format|{format}"))
            .exits(0)
            .out;
        assert!(statement.contains("Statement for client B") && statement.contains("373.35"));
        assert!(
            !["RELIANCE", "333.35", "evening.csv", "TATASTEEL"]
                .iter()
                .any(|other| statement.contains(other)),
            "{statement}"
        );
    }
    home.run(&format!("positions|{DAY}|evening.csv|--client|C"))
        .exits(2)
        .says("has no position or order that is adjusted");
    home.write("two.csv", home.read("book.csv").replace("<b>", "007"));
    home.run(&format!("positions|{DAY}|two.csv|--client|007"))
        .exits(2)
        .says("TM1 and ")
        .says("--member");
    assert_eq!(
        home.columns(&format!("positions|{DAY}|two.csv|--client|007|--member|TM2"), "old_quantity"),
        ["-1350"]
    );
}

#[test]
fn the_entry_price_keeps_the_cost() {
    let home = Home::new();
    home.write("b.csv", "symbol,expiry,option_type,strike,quantity,average\nABC,2026-08-25,FUT,,-4000,233\nABC,2026-08-25,CE,200,4000,25\n");
    let entry = |action: &str| {
        home.columns(
            &format!("positions|b.csv|--lot|4000|--action|{action}"),
            "old_average new_average",
        )
    };
    assert_eq!(entry("bonus 1:3"), ["233.00,174.7609", "25.00,18.7512"]);
    assert_eq!(entry("dividend 7.5"), ["233.00,225.50", "25.00,25.00"]);
    assert_eq!(entry("merger"), ["233.00,", "25.00,"]);
}

#[test]
fn an_early_expiry_gives_the_shares_to_take_or_give() {
    let home = Home::new();
    let merger = "positions|merger.csv|--action|merger|--ex-date|2026-08-13";
    assert_eq!(
        home.columns(&format!("{merger}|--close|2724.30"), "delivery"),
        ["-300", "600", "-300", "0"]
    );
    assert_eq!(
        home.columns(&format!("{merger}|--close|2599.95"), "delivery"),
        ["-300", "0", "-300", "300"]
    );
    assert_eq!(
        home.columns(&format!("{merger}|--close|2600"), "delivery"),
        ["-300", "0", "-300", "0"]
    );
    assert_eq!(home.columns(merger, "delivery"), ["-300", "", "", ""]);
    home.run(merger).says("unknown until the last cum close");
}

#[test]
fn a_report_leads_with_the_answer_and_says_each_thing_once() {
    let home = Home::new();
    let text = home.run(&format!("adjust|{DAY}|evening.csv")).exits(0).out;
    let places =
        ["1,350    2,025", "warning: ", "Ladder: BPCL", "note: ", "Inputs", "Rules and settings"]
            .map(|part| text.find(part));
    assert!(places[0].is_some() && places.is_sorted(), "{text}");
    for once in ["Futures prices follow", "Factor decimals", "(contract master"] {
        assert_eq!(text.matches(once).count(), 1, "{once} in {text}");
    }
    let actions = home.run(&format!("actions|{MASTER}|action-list.csv")).exits(0).out;
    assert!(
        actions.lines().all(|line| line.chars().count() <= 120) && actions.contains("180.00"),
        "{actions}"
    );
}

#[cfg(unix)]
mod on_a_terminal {
    use super::*;
    use crate::pty::Pty;

    #[test]
    fn text_fits_the_window_and_no_note_stands_twice() {
        let home = Home::new();
        for command in ["actions", "upcoming", "positions"] {
            let mut pty = Pty::start(
                home.0.path(),
                (80, 200),
                &[&[command, "evening.csv"], &DAY.split('|').collect::<Vec<_>>()[..]].concat(),
                false,
            );
            pty.until("the account of the files", |pty| {
                pty.terminal.screen().contents().contains("rows read")
            });
            let raw = String::from_utf8_lossy(&pty.raw).into_owned();
            assert!(
                raw.lines().filter(|line| !line.contains("rows read")).all(|line| line
                    .trim_end()
                    .chars()
                    .count()
                    <= 80),
                "{raw}"
            );
            assert!(raw.matches("Futures prices follow").count() <= 1, "{raw}");
        }
    }

    #[test]
    fn files_that_land_in_the_folder_move_an_event_on_to_its_break() {
        let home = Home::new();
        let drop_in = |name: &str, to: &str| home.write(&format!("desk/{to}"), home.read(name));
        [MASTER, "action-list.csv"].into_iter().for_each(|name| drop_in(name, name));
        drop_in("evening.csv", "book_20062024.csv");
        let mut pty = Pty::start(home.0.path(), (80, 24), &["desk"], false);
        let row = |status: &'static str| {
            move |pty: &Pty| {
                pty.terminal
                    .screen()
                    .contents()
                    .lines()
                    .any(|row| row.contains("bonus 1:2") && row.contains(status))
            }
        };
        pty.expect("contracts of 13-Jun, book of 20-Jun")
            .expect("1 ordinary dividend")
            .until("preview", row("preview"));
        drop_in("circular.txt", "circular.txt");
        pty.expect("HINDPETRO is now confirmed").until("confirmed", row("✓ confirmed"));
        drop_in(LATER, LATER);
        pty.expect("HINDPETRO is now listed").until("listed", row("✓ listed"));
        drop_in("morning-wrong.csv", "book_21062024.csv");
        pty.expect("HINDPETRO now differs").until("differs", row("! differs"));
        pty.send("\x1b[B\r").expect("1 old quantity").expect("2,700");
    }
}
