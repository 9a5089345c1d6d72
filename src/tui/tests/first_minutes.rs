//! What a new user meets: the demo, the list of commands, the mouse and a what-if.

use super::*;

fn demo() -> Station {
    Station::with(&[]).keys("\n")
}

#[test]
fn the_demo_is_the_first_choice_has_a_break_to_find_and_leaves_nothing_behind() {
    let station = demo().snapshot("demo").keys("\n").shows("DIFFERS  DEMO3").shows("DEMO: ");
    let station = station.keys("⌃f").shows("downloads nothing").keys("⌃c").shows("left the demo");
    assert!(!station.quit && station.state.desk.library.sources.all().is_empty());
}

#[test]
fn a_command_is_found_by_its_words_and_runs_on_its_own_tab() {
    let station = demo().keys("↓↓↓\n:").snapshot("commands");
    station.keys("open orders\n").shows("1 would fire if left");

    // A colon within a search is part of a ratio.
    demo().keys("acme 1:2").shows("› acme 1:2").shows("bonus 1:2");
}

#[test]
fn a_click_selects_a_row_and_a_second_opens_it() {
    let station = Station::with(&[MASTER, "action-list.csv"]).events(click(30, 5));
    let station = station.shows("─ HINDPETRO bonus 1:2").events(click(30, 5)).shows("Factor 1.5");

    // The line at the future's price is no row, and those below it are counted without it.
    let station = station.events(click(30, 6)).shows("500.00 ÷ 1.5").events(click(30, 7));
    station.shows("500.00 ÷ 1.5").events(click(30, 8)).shows("530.00 ÷ 1.5");
}

#[test]
fn a_new_symbol_opens_on_the_action_and_a_half_typed_one_keeps_the_ladder() {
    let station = Station::with(&[]).keys("zzz\n500\nbonus 1:1").shows("500.00 → 250.00");
    let station = station.keys(" + sp").shows("500.00 → 250.00").shows("did you mean split");
    station.keys("\n").shows("▸ Action").keys("lit 10:5\n").shows("500.00 → 125.00");
}

#[test]
fn the_test_is_taken_in_the_workstation_and_leaves_a_record() {
    let folder = tempfile::tempdir().unwrap();
    let mut station = Station::with(&[]);
    station.state.desk.settings.export_folder = Some(folder.path().to_owned());

    let station = station.keys(&format!("⌃l{}\n", "↓".repeat(30))).shows("question 1 of 20");
    let station = station.answer(true).keys("⎋\n").shows("question 2 of 20").keys(&"\n".repeat(19));
    station.shows("Score: 1 of 20").keys("⎋").shows("1 of 20");

    let record = std::fs::read_to_string(folder.path().join("exdate-test-2026-01-05-seed-7.html"));
    assert!(record.unwrap().contains("Score: 1 of 20"));
}
