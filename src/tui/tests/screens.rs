//! Each tab and dialog on one symbol, at many window sizes and under any keys.

use super::*;

#[test]
fn an_example_on_every_tab() {
    let station = Station::with(&[])
        .snapshot("first_start")
        .keys("power\n→g230\n")
        .shows("At the old strike 230.00.")
        .keys("↓↑")
        .snapshot("ladder");
    let station = station
        .keys("\n")
        .snapshot("working")
        .keys("⎋2")
        .snapshot("lots")
        .keys("3")
        .snapshot("positions");
    station.keys("4").snapshot("check");
}

#[test]
fn a_wide_window_adds_panes_and_a_narrow_one_drops_them() {
    let mut station =
        Station::with(&[MASTER, "action-list.csv"]).snapshot("calendar").keys("tata\n");
    station.size = (160, 20);
    station = station.snapshot("wide");
    station.size = (44, 14);
    station.snapshot("narrow");
}

#[test]
fn the_ladder_follows_each_key_and_undo_takes_it_back() {
    let station = Station::with(&[MASTER])
        .keys("hindp\nab\t1:2")
        .snapshot("action")
        .keys("⌃ubonus 2:1")
        .shows("two new shares for every one held");
    let station = station
        .shows("176.65")
        .keys("\n")
        .shows("1,350 → 4,050")
        .keys("u")
        .shows("No action yet")
        .keys("r")
        .shows("176.65");
    station
        .keys("t↓↓↓↓1000\n")
        .shows("Lot 1,000 → 3,000 (old one typed)")
        .keys("gnew 166\n")
        .shows("The nearest is the new strike 166.65.");
}

#[test]
fn a_mistake_keeps_the_dialog_and_what_was_typed() {
    let station = Station::with(&[])
        .keys("gail\nabonus 0:0\n")
        .shows("bonus 0:0")
        .shows("! 0:0 is not a ratio");
    let station = station
        .keys("⌃urights 1:5 @ 200\n")
        .shows("▸ Last cum close")
        .keys("\n")
        .shows("! A rights issue needs");
    station.keys("300\n").shows("Factor 0.944444").shows("indicative");
}

#[test]
fn an_unknown_symbol_is_made_on_the_spot() {
    let station = Station::with(&[])
        .keys("zzz\n987")
        .shows("suggested: 10.00")
        .shows("suggested: 750")
        .keys("\n");
    let station = station.shows("[27-Jan-2026]").shows("generated").shows("Lot 750 (estimated)");
    station.keys("asplit 10:2↓1 Apr 2026\n").shows("[28-Apr-2026]").shows("987.00 → 197.40");
}

#[test]
fn a_listed_rights_issue_previews_at_the_loaded_price() {
    Station::with(&[MASTER, "action-list.csv"])
        .keys("pnb rights\n")
        .shows("premium plus its face value")
        .shows("─ indicative+assumed ╮")
        .shows("8,000 → 8,294")
        .keys("a")
        .shows("empty takes the loaded price, 127.00")
        .keys("↓130\n")
        .shows("8,000 → 8,320");
}

#[test]
fn a_bonus_beside_a_small_dividend_is_not_marked_ordinary() {
    let mark = |purpose: &str| {
        let list =
            format!("SYMBOL,SERIES,PURPOSE,FACE VALUE,EX-DATE\nBPCL,EQ,{purpose},10,21-Jun-2024");
        let station = Station::with(&[MASTER]).paste(list).keys("bpcl");
        station
            .state
            .home
            .offers
            .iter()
            .find(|offer| offer.what.contains("dividend 1"))
            .unwrap()
            .mark
            .clone()
    };
    assert_eq!(mark("Dividend - Rs 1 Per Share"), "ordinary");
    assert_eq!(mark("Bonus 1:1/Dividend - Rs 1 Per Share"), "preview");
}

#[test]
fn a_failed_load_keeps_what_was_loaded() {
    let station = Station::with(&[MASTER])
        .keys("bpcl\n⎋o")
        .open("progress-v1.toml")
        .shows("its layout is not known");
    station
        .keys("⎋")
        .shows("progress-v1.toml")
        .keys("⎋7\n")
        .shows("named for 12-Jun-2024")
        .shows("15 rows");
}

#[test]
fn keys_typed_ahead_wait_for_the_load_and_esc_cancels_it() {
    let mut station = Station::loading(&[MASTER]).shows("Esc cancels");
    station.start("hindp\nabonus 1:2\n");
    station.settled().shows("528.15 → 352.10");
    assert!(
        Station::loading(&[MASTER])
            .keys("⎋")
            .shows("cancelled")
            .state
            .desk
            .library
            .sources
            .all()
            .is_empty()
    );
}

#[test]
fn a_circular_is_confirmed_corrected_and_checked() {
    let text = include_str!("../../../tests/fixtures/circulars/labels-down-then-values.txt");
    let station =
        Station::with(&[]).paste(text.replace('\n', "\r")).keys("↓↓↓").snapshot("circular");
    let station = station
        .keys("↓↓↓1350\n")
        .shows("Agrees: the factor, the lot and 2 strikes.")
        .shows("Not checked: the limit.");
    station
        .keys("o")
        .open(MASTER)
        .shows("Strikes only in the circular: 1; only in the contracts: 3.");
}

#[test]
fn cells_copied_from_a_spreadsheet_are_read_as_a_table() {
    let cells = "Symbol\tExpiry\tStrike\rABC\t27-Jan-2026\t100\rABC\t27-Jan-2026\t110";
    Station::with(&[]).paste(cells).shows("2 rows read").keys("abc\n").shows("110.00");
}

#[test]
fn a_wide_check_table_names_keys_and_not_flags() {
    let mut station = Station::with(&[]).keys("power\n4↓");
    station.size = (140, 40);
    station.shows("the old limit is worked back: give it (press t)");
}

#[test]
fn the_morning_after_is_checked() {
    let station =
        Station::with(&[MASTER]).keys("hindp\nabonus 1:2\n4m").open("NSE_FO_contract_05072024.csv");
    station
        .shows("3 options and 1 future matched by token")
        .keys("abonus 1:3\n")
        .snapshot("differences");
}

#[test]
fn positions_are_loaded_typed_filtered_and_added_up() {
    let station = Station::with(&[MASTER])
        .keys("hindp\nabonus 1:2\no")
        .open("book.csv")
        .keys("↓")
        .snapshot("book");
    let station = station
        .keys("/flagged\n")
        .shows("1 of 1")
        .shows("not whole lots")
        .keys("⎋bb")
        .snapshot("totals");
    station
        .keys("+(2700)\n")
        .shows("5 of 5")
        .shows("-4,050")
        .keys("-")
        .shows("4 of 4")
        .keys("u")
        .shows("of 5");
}

#[test]
fn what_ifs() {
    let station =
        Station::with(&[]).keys("gail\n6↑").snapshot("neighbours").keys("\n").shows("Bonus 2:3");
    station.keys("1g231\n").shows("231.00 ÷ 1.666667 = 138.6000").keys("u").shows("Bonus 1:1");
    Station::with(&[MASTER])
        .keys("hindp\n⎋6↓↓")
        .shows("rights 1:5 @ 422.5")
        .keys("\n")
        .shows("Bonus 1:1");
    Station::with(&[]).keys("adani\n6↑\n").shows("now the terms").keys("1").shows("indicative");
    Station::with(&[])
        .keys("adani\n6")
        .snapshot("closes")
        .keys("c")
        .snapshot("chart")
        .keys("→")
        .shows("2520PE");
    Station::with(&[])
        .keys("canbk\n6")
        .shows("adjusted up to a reference price of 161.00")
        .keys("padividend 4\n")
        .snapshot("pinned");
    let station = Station::with(&[]).keys("power 2023\nadividend 4.75\n6fabonus 1:3\ng205.25\n↓↑");
    station.shows("205.25 ÷ 1.333333 = 153.9375, to the nearest 0.05 = 153.95");
}

#[test]
fn a_saved_scenario_reopens_whole_and_nothing_is_overwritten_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.toml");
    std::fs::write(&path, "mine").unwrap();
    let station = Station::with(&[MASTER, "book.csv"])
        .keys("hindp\nabonus 1:2\nw")
        .drop_path(&path)
        .keys("\n")
        .shows("Replace it?")
        .keys("n");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
    let station = station.keys("\ny").shows("Saved to");
    let reopened = Station::with(&[]).drop_path(&path);
    assert_eq!(
        reopened.state.desk.current().unwrap().to_save(),
        station.state.desk.current().unwrap().to_save()
    );
}

#[test]
fn quitting_asks_only_if_something_would_be_lost() {
    assert!(Station::with(&[]).keys("gail\nq").quit);
    let station =
        Station::with(&[]).keys("gail\nabonus 1:2\nq").shows("Quit all the same?").keys("n");
    assert!(!station.quit && station.keys("qy").quit);
}

#[test]
fn text_pasted_as_keys_is_harmless() {
    assert!(!Station::with(&[]).keys("gail\n").events(presses("quickly")).quit);
    assert!(!Station::with(&[]).keys("gail\nabonus 1:2\nq").events(presses("yes indeed")).quit);
    let circular = include_str!("../../../tests/fixtures/circulars/demerger.txt");
    Station::with(&[]).keys("gail\n").events(presses(circular)).shows("Circular: pasted text");
    let release =
        KeyEvent::new_with_kind(KeyCode::Char('q'), KeyModifiers::NONE, KeyEventKind::Release);
    assert!(!Station::with(&[]).keys("gail\n").events(vec![Event::Key(release)]).quit);
}

#[test]
fn the_ladder_is_copied_and_a_tab_is_clicked() {
    let station = Station::with(&[]).keys("bajf\ny");
    assert_eq!(
        station.copied.as_ref().unwrap().lines().nth(1),
        Some("8000.00\t800.00\t800.0000\t0.0000\t2025-08-28\t75\t750")
    );
    assert_eq!(station.events(click(12, 1)).state.work.tab, Tab::Lots);
}

#[test]
fn help_and_the_glossary_open_from_anywhere() {
    Station::with(&[])
        .keys("⌃g")
        .shows("Bhavcopy")
        .keys("⎋gail\na?")
        .shows("accept the form")
        .keys("⎋⎋?")
        .snapshot("help");
}

#[test]
fn no_window_size_crashes_any_screen() {
    let screens = [
        "",
        "⌃o",
        "zzz\n",
        "adani\n",
        "adani\na",
        "adani\nt",
        "itc\n2",
        "power\n3+",
        "power\n3c",
        "power\n4e",
        "adani\np?",
        "⌃l",
        "⌃ld1\n",
        "⌃l\n",
        "⌃l↓↓↓↓↓↓↓↓↓↓↓↓\n⌃t",
        "⌃l↓↓↓↓↓↓↓↓↓↓↓↓\n⌃t\n4",
        "⌃l↓↓↓↓↓↓↓↓↓↓↓↓\n⌃t⌃r",
        "gail\nabonus 1:2\nq",
    ];
    for keys in screens {
        let mut station = Station::with(&[]).keys(keys);
        for size in [1, 2, 43, 44, 45, 71, 72, 120, 130, 250]
            .into_iter()
            .flat_map(|width| [1, 13, 14, 15, 19, 60].map(|height| (width, height)))
        {
            station.size = size;
            let is_refused =
                station.screen().split_whitespace().collect::<String>().contains("toosmall");
            assert!(
                size.0 < 43 || is_refused == (size.0 < 44 || size.1 < 14),
                "{keys:?} at {size:?}"
            );
        }
    }
}

#[test]
fn seeded_key_mashing_never_panics() {
    // No e, w or o: those would touch files.
    let keys: Vec<char> = "\n\n\n\t⎋↑↓←→1234567satgy+-/bpcfdnur?: 0".chars().collect();
    let mut rng = fastrand::Rng::with_seed(3);
    for start in ["hindp\nabonus 1:2\n", "adani\n", "itc\n"] {
        let mashed: String = (0..400).filter_map(|_| rng.choice(&keys)).collect();
        assert!(!Station::with(&[MASTER, "book.csv"]).keys(start).keys(&mashed).quit);
    }
}
