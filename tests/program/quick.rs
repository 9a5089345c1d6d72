//! From a fresh start to an answer: `fetch`, and what-ifs that need no file.

use crate::mirror::{Mirror, answer};
use crate::{Home, MASTER};

const CONFIG: &str = ".config/exdate/config.toml";

/// A home whose settings name a mirror with the master and the action list, for any day.
fn with_mirror() -> (Home, Mirror) {
    let home = Home::new();
    let (master, list) = (home.read(MASTER), home.read("action-list.csv"));
    let mirror = Mirror::start(move |path, stream| match path {
        "/list" => answer(stream, "200 OK", list.as_bytes()),
        _ if path.starts_with("/master") => answer(stream, "200 OK", master.as_bytes()),
        _ => answer(stream, "403 Forbidden", b""),
    });
    set_sources(&home, &mirror, &["master_{ddmmyyyy}", "list"]);
    (home, mirror)
}

fn set_sources(home: &Home, mirror: &Mirror, paths: &[&str]) {
    let addresses: Vec<String> =
        paths.iter().map(|path| format!("{}/{path}", mirror.address)).collect();
    home.write(CONFIG, format!("fetch_sources = {addresses:?}"));
}

/// The settings are always named, so that no platform's other place for them can leave the default addresses in force.
fn fetch(home: &Home, more: &str) -> crate::Done {
    home.run(&format!("fetch|--config|{CONFIG}{more}"))
}

#[test]
fn downloads_serve_every_later_command_unless_a_file_is_named() {
    let (home, mirror) = with_mirror();
    fetch(&home, "|--date|2024-06-12")
        .exits(0)
        .says("Contract master of 12-Jun-2024, 15 rows")
        .says("downloads");
    assert_eq!(home.columns("upcoming", "symbol new_lot")[..2], ["BPCL,1800", "HINDPETRO,2025"]);
    home.write("own.csv", "symbol,expiry,option_type,strike,lot\nBPCL,2024-06-27,CE,600,100\n");
    assert_eq!(
        home.columns("adjust|own.csv|--ex-date|2024-06-21|--symbol|BPCL", "new_lot"),
        ["200"]
    );
    for what_if in ["--lot|10", "--symbol|ACME|--lot|10"] {
        assert_eq!(
            home.columns(&format!("adjust|--action|bonus 1:1|{what_if}"), "new_lot"),
            ["20"]
        );
    }
    assert_eq!(mirror.requests().len(), 2);
}

#[test]
fn a_refusal_says_what_to_do_by_hand_and_fails_only_if_nothing_came() {
    let (home, mirror) = with_mirror();
    set_sources(&home, &mirror, &["closed", "list"]);
    fetch(&home, "")
        .exits(0)
        .says(&format!("{}/closed", mirror.address))
        .says("save the file into");
    set_sources(&home, &mirror, &["closed"]);
    fetch(&home, "").exits(2).says("refuses (403)").says("save the file into");
    fetch(&home, "|--date|2099-01-01").exits(2).says("still to come");
}

#[test]
fn a_proxy_in_the_environment_is_used() {
    let (home, mirror) = with_mirror();
    let proxy = Mirror::start(|_, stream| answer(stream, "403 Forbidden", b""));
    let status = home
        .command()
        .env("HTTP_PROXY", &proxy.address)
        .args(["fetch", "--config", CONFIG])
        .output()
        .unwrap()
        .status;
    assert_eq!((status.code(), mirror.requests().len(), proxy.requests().len()), (Some(2), 0, 2));
}

#[test]
#[cfg(unix)]
fn a_new_user_reaches_an_adjusted_ladder_in_25_keys_and_downloads_once() {
    let (home, mirror) = with_mirror();
    set_sources(&home, &mirror, &["master_{ddmmyyyy}"]);
    let keys = ["\x06", "hindp\r", "abonus 1:2\r"];
    assert!(keys.concat().len() <= 25);
    let start = || crate::pty::Pty::start(home.0.path(), (80, 24), &["--config", CONFIG], false);
    let mut pty = start();
    pty.expect("Ctrl-F downloads")
        .send(keys[0])
        .send(keys[1])
        .expect("No action yet")
        .send(keys[2]);
    pty.expect("1,350 → 2,025")
        .expect("333.35")
        .expect("e export")
        .send("qy")
        .until("the end", |pty| !pty.terminal.screen().alternate_screen());
    pty.child.wait().unwrap();
    start().expect("10 contracts");
    assert_eq!(mirror.requests().len(), 1);
}

#[test]
fn strikes_need_no_file_or_symbol() {
    let home = Home::new();
    let strikes =
        |flags: &str| home.columns(&format!("adjust|{flags}"), "old_strike new_strike new_lot");
    assert_eq!(
        strikes("--action|bonus 1:3|--strike|235,230|--strike|230|--lot|4000"),
        ["230.00,172.50,5333", "235.00,176.25,5333"]
    );
    assert_eq!(
        strikes("--action|dividend 3.22|--strike|95,100"),
        ["95.00,91.80,", "100.00,96.80,"]
    );
    for grouped in ["1,400", "1,050", "1400,1,420.5"] {
        home.run(&format!("adjust|--action|bonus 1:1|--strike|{grouped}"))
            .exits(2)
            .says("could be one price or two");
    }
    home.run("adjust|--action|bonus 1:1|--strike|100|--ex-date|2024-06-21")
        .exits(0)
        .says("under 27-Jun-2024, the nearest by");
    let listed =
        strikes(&format!("{MASTER}|--symbol|HINDPETRO|--action|bonus 1:2|--strike|530,531"));
    assert_eq!(listed, ["530.00,353.35,2025", "530.00,353.35,2025", "531.00,354.00,2025"]);
}

#[test]
fn a_ladder_is_generated_from_a_price() {
    let home = Home::new();
    let rows = home.columns(
        "adjust|--action|split 10:2|--price|1720|--step|20|--lot|250",
        "old_strike new_strike new_price new_lot",
    );
    assert_eq!((rows.len(), &*rows[0], &*rows[12]), (66, ",,344.00,1250", "1740.00,348.00,,1250"));
    home.run("adjust|--action|split 10:2|--price|1720")
        .exits(0)
        .says("generated")
        .says("20.00, is only suggested");
    home.run("adjust|--action|split 10:2|--step|20").exits(2).says("with --price");
}

#[test]
fn an_action_by_its_printed_factor_is_used_as_printed_and_reads_back() {
    let home = Home::new();
    let by = |action: &str| {
        home.columns(
            &format!("adjust|--action|{action}|--strike|1400|--lot|500|--factor-decimals|2"),
            "new_strike new_lot",
        )
    };
    assert_eq!(
        [by("rights factor 0.990610"), by("bonus factor 1.3333"), by("split factor 5")].concat(),
        ["1386.85,505", "1050.05,667", "280.00,2500"]
    );
    for wrong in [
        "rights factor 1.0095",
        "bonus factor 0.75",
        "dividend factor 2",
        "bonus 1:3 factor 1.5",
        "rights factor 0.9 + rights 1:5 @ 9",
    ] {
        home.run(&format!("adjust|--action|{wrong}|--strike|100")).exits(2);
    }
    home.run(
        "adjust|--symbol|ABC|--action|rights factor 0.990610|--strike|1400|--lot|500|--format|annexure|--out|n.txt",
    )
    .exits(0);
    assert_eq!(home.columns("adjust|n.txt", "new_strike new_lot"), ["1386.85,505"]);
}

#[test]
fn the_newest_loaded_price_stands_in_for_the_close_only_on_request() {
    let home = Home::new();
    let rights =
        format!("adjust|{MASTER}|--symbol|PNB|--action|rights 1:5 @ 100|--ex-date|2024-06-25");
    home.run(&rights).exits(2).says("--close loaded");
    let closes = |day: &str, close: &str| {
        home.write(
            &format!("{day}.csv"),
            format!("SYMBOL,SERIES,CLOSE_PRICE,DATE1\nPNB,EQ,{close},{day}-Jun-2024\n"),
        )
    };
    [("10", "200"), ("20", "130"), ("24", "150"), ("25", "90")]
        .into_iter()
        .for_each(|(day, close)| closes(day, close));
    for (files, lot, is_indicative) in [
        ("10.csv", "8294", true),
        ("10.csv|20.csv|25.csv", "8320", true),
        ("20.csv|24.csv", "8471", false),
    ] {
        let run = format!("{rights}|--close|loaded|{files}");
        assert_eq!(
            (home.columns(&run, "new_lot"), home.run(&run).err.contains("indicative")),
            (vec![lot.to_owned()], is_indicative)
        );
    }
}

#[test]
fn a_typed_figure_that_could_mean_something_else_is_refused() {
    let home = Home::new();
    home.run("adjust|--action|bonus 1:3|--strike|230 235").exits(2).says("has a blank in it");
    home.run("adjust|--action|bonus factor 1,333|--strike|230")
        .exits(2)
        .says("a factor has no comma");
    home.run(&format!("positions|{}|evening.csv|{}|--strike|500", crate::MASTER, crate::BONUS))
        .exits(2)
        .says("use adjust");
}

#[test]
#[cfg(target_os = "linux")]
fn downloads_say_when_they_are_old_or_an_event_has_gone() {
    let home = Home::new();
    let keep = |name: &str, text: String| {
        home.write(&format!(".local/share/exdate/downloads/{name}"), text)
    };
    keep("contract-master-nse_2024-06-12.csv", home.read(crate::MASTER));
    keep("action-list_2024-06-13.csv", home.read("action-list.csv"));
    keep(
        "action-list_2024-06-14.csv",
        home.read("action-list.csv").replace("BPCL,EQ,Bonus 1:1,10,21-Jun-2024\n", ""),
    );
    assert_eq!(home.columns("upcoming|--symbol|BPCL", "status"), [""; 0]);
    assert_eq!(
        home.columns("upcoming|evening.csv|--symbol|BPCL", "status new_lot"),
        ["withdrawn,"]
    );
    home.run("adjust|--symbol|BPCL|--action|split 2:1")
        .exits(0)
        .says("The newest download describes 13-Jun-2024");
    keep("contract-master-nse_2024-07-05.csv", home.read("NSE_FO_contract_05072024.csv"));
    home.run(&format!("verify|{}", crate::BONUS)).exits(0).says("Agrees");
}
