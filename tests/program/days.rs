//! Which day a file describes, and what the commands make of files from either side of an ex-date.

use crate::{BONUS, Home, MASTER};

const LATER: &str = "NSE_FO_contract_05072024.csv";

/// A table of ABC's calls at these strikes, each with this open interest.
fn calls(strikes: impl Iterator<Item = u32>, open_interest: impl Fn(u32) -> u32) -> String {
    let rows =
        strikes.map(|strike| format!("ABC,2026-02-24,CE,{strike},{}\n", open_interest(strike)));
    format!("symbol,expiry,option_type,strike,open_interest\n{}", rows.collect::<String>())
}

#[test]
fn later_files_alone_are_refused_by_every_command_but_the_one_that_lists_them() {
    let home = Home::new();
    home.write("book_2024-06-21.csv", home.read("book.csv"));
    home.write(
        "terms.txt",
        "Adjustment of contracts\nSymbol : HINDPETRO\nBonus issue ratio : 1:2\nEx-Date : June 21, 2024\n",
    );
    let refused = [
        format!("adjust|{LATER}|{BONUS}"),
        format!("adjust|{LATER}|{BONUS}|--lot|1350"),
        format!("adjust|{LATER}|action-list.csv|--ex-date|2024-06-21"),
        format!("adjust|{LATER}|terms.txt"),
        format!("verify|{LATER}|{BONUS}|--against|{LATER}"),
        format!("positions|{LATER}|book.csv|{BONUS}"),
        format!("positions|{MASTER}|book_2024-06-21.csv|{BONUS}"),
        format!("positions|{MASTER}|book_2024-06-21.csv|action-list.csv|--ex-date|2024-06-21"),
    ];
    for run in refused {
        assert_eq!(home.run(&run).exits(2).says("is already adjusted").says("20-Jun-2024").out, "");
    }
    assert_eq!(home.columns(&format!("contracts|{LATER}|{BONUS}"), "lot")[0], "2025");
    assert_eq!(
        home.columns(&format!("positions|{LATER}|book.csv|{BONUS}|--lot|1350"), "new_quantity")[0],
        "-6075"
    );
}

#[test]
fn a_circular_joins_its_own_day_and_no_other() {
    let (home, files) =
        (Home::new(), format!("{MASTER}|action-list.csv|labels-down-then-values.txt"));
    let symbols = |day: &str| {
        let mut symbols = home.columns(&format!("adjust|{files}|--ex-date|{day}"), "symbol note");
        symbols.dedup();
        symbols
    };
    assert_eq!(symbols("2024-06-21"), ["BPCL,", "HINDPETRO,", "TATASTEEL,undecided"]);
    assert_eq!(symbols("2024-06-25|--close|130"), ["PNB,"]);
}

#[test]
fn a_notice_of_ours_in_a_folder_decides_nothing() {
    let home = Home::new();
    [MASTER, "action-list.csv"]
        .iter()
        .for_each(|name| home.write(&format!("in/{name}"), home.read(name)));
    let run = "adjust|in|--symbol|TATASTEEL";
    home.run(&format!("{run}|--format|annexure|--out|in/notice.txt")).exits(0);
    assert_eq!(home.columns(run, "note"), ["undecided"; 2]);
}

#[test]
fn files_of_one_name_in_two_folders_are_two_and_a_file_named_twice_is_one() {
    let home = Home::new();
    ["a/book.csv", "b/book.csv"].iter().for_each(|path| home.write(path, home.read("book.csv")));
    let rows = |files: &str| {
        home.columns(&format!("positions|{files}|{BONUS}|--lot|1350"), "client").len()
    };
    assert_eq!([rows("a/book.csv|b/book.csv"), rows("a/book.csv|b/../a/book.csv|a")], [8, 4]);
}

#[test]
fn a_saved_book_is_not_swapped_for_a_loaded_one() {
    let home = Home::new();
    home.write("other.csv", "symbol,expiry,option_type,quantity\nHINDPETRO,2024-06-27,FUT,1350\n");
    let run = "positions|scenario-v1.toml|other.csv";
    assert_eq!(home.columns(run, "new_quantity"), ["-6075", "141750", "-2025", ""]);
    home.run(run).says("warning: The scenario holds its own positions, so other.csv was not used.");
}

#[test]
fn a_version_2_scenario_opens() {
    let home = Home::new();
    assert_eq!(
        home.columns("positions|scenario-v2.toml", "client new_strike new_quantity"),
        ["A1,333.35,-4050", "A2,,2025"]
    );
    home.run("verify|scenario-v2.toml").exits(0).says("60,750");
}

#[test]
fn a_version_1_scenario_of_the_last_cum_evenings_master_opens_but_is_not_adjusted_again() {
    let home = Home::new();
    let of_the_20th = home
        .read("scenario-v1.toml")
        .replace("12-Jun-2024", "20-Jun-2024")
        .replace("2024-06-12", "2024-06-20");
    home.write("master.toml", &of_the_20th);
    home.write("bhavcopy.toml", of_the_20th.replace("contract master", "bhavcopy"));
    home.run("adjust|master.toml").exits(2).says("already adjusted");
    assert_eq!(home.columns("contracts|master.toml", "strike").len(), 10);
    assert_eq!(home.columns("adjust|bhavcopy.toml", "new_strike")[1], "326.00");
}

#[test]
fn wrong_terms_that_land_on_listed_strikes_are_found_out() {
    let home = Home::new();
    let against = |dividend: u32, after: &str| {
        home.run(&format!(
            "verify|before_2026-02-01.csv|--action|dividend {dividend}|--ex-date|2026-02-02|--against|{after}"
        ))
    };
    let ladder = || (300..=400).step_by(10).chain((315..=385).step_by(10));
    home.write("before_2026-02-01.csv", calls(ladder(), |_| 0));
    for name in ["after_2026-02-02.csv", "after_2026-02-20.csv"] {
        home.write(name, calls(ladder().map(|strike| strike - 10), |_| 0));
    }
    against(10, "after_2026-02-02.csv").exits(0);
    against(30, "after_2026-02-02.csv")
        .exits(1)
        .says("leave 4 old options unmatched")
        .says("a dividend of 10.00 would leave 0");
    against(30, "after_2026-02-20.csv").exits(1);
    against(10, "after_2026-02-20.csv").exits(0);
    home.write("before_2026-02-01.csv", calls(ladder(), |strike| strike));
    against(10, "after_2026-02-02.csv").exits(0);
    against(20, "after_2026-02-02.csv").exits(1);
    home.run("verify|before_2026-02-01.csv|--action|demerger|--ex-date|2026-02-02|--against|after_2026-02-02.csv")
        .exits(2);
}

#[test]
fn weeks_later_the_few_adjusted_strikes_that_are_left_outweigh_many_fresh_ones() {
    let home = Home::new();
    home.write("before_2026-01-30.csv", calls((200..400).step_by(5), |_| 0));
    let survivors: String = (280..320)
        .step_by(5)
        .map(|strike| format!("ABC,2026-02-24,CE,{}.40,0\n", strike - 8))
        .collect();
    home.write("after_2026-02-20.csv", calls((200..400).step_by(5), |_| 0) + &survivors);
    let run =
        "verify|before_2026-01-30.csv|--ex-date|2026-02-02|--against|after_2026-02-20.csv|--action";
    home.run(&format!("{run}|dividend 7.60")).exits(0);
    home.run(&format!("{run}|dividend 10"))
        .exits(1)
        .says("8 adjusted strikes that these terms do not give");
}

#[test]
fn a_demergers_early_expiry_is_told_from_the_last_cum_bhavcopy_and_not_from_tokens() {
    let home = Home::new();
    let bhavcopy = |day: &str, actual: &str| {
        let header =
            "TradDt,FinInstrmTp,FinInstrmId,TckrSymb,XpryDt,FininstrmActlXpryDt,StrkPric,OptnTp";
        format!("{header}\n{day},STO,7,ABC,2025-01-30,{actual},480,CE\n")
    };
    home.write("after.csv", bhavcopy("2025-01-06", "2025-01-30"));
    let verify = |action: &str, day, actual| {
        home.write("before.csv", bhavcopy(day, actual));
        home.run(&format!(
            "verify|before.csv|--action|{action}|--ex-date|2025-01-06|--against|after.csv"
        ))
    };
    verify("demerger", "2025-01-03", "2025-01-03").exits(0).says("expiring early, on 03-Jan-2025");
    verify("demerger", "2025-01-03", "2025-01-30").exits(1).says("no early expiry");
    verify("demerger", "2024-12-30", "2025-01-30")
        .exits(2)
        .says("only the last cum day's bhavcopy shows");
    verify("merger", "2025-01-03", "2025-01-03").exits(1).says("should have expired");
    verify("dividend 20", "2025-01-03", "2025-01-03").exits(1).says("all expired early");
}

#[test]
fn a_halved_lot_is_put_down_to_a_routine_revision() {
    let home = Home::new();
    home.write("after.csv", home.read(LATER).replace(",2025,", ",1012,"));
    home.run(&format!("verify|{MASTER}|{BONUS}|--against|after.csv|--format|csv"))
        .exits(0)
        .says("a routine revision has halved the lot, from 2025 to 1012");

    // A lot that is a little off is no revision, and a typed one may be wrong.
    home.run(&format!("verify|{MASTER}|{BONUS}|--lot|1350|--against|after.csv")).exits(1);
    home.write("after.csv", home.read(LATER).replace(",2025,", ",2026,"));
    home.run(&format!("verify|{MASTER}|{BONUS}|--against|after.csv")).exits(1);
}
