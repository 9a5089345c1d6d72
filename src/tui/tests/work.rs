//! Typed work is never lost, and the files follow the ex-date.

use super::*;

const LATER: &str = "NSE_FO_contract_05072024.csv";
const ASKS: &str = "Quit all the same?";

fn text_of(circular: &str) -> String {
    std::fs::read_to_string(format!("{FIXTURES}/circulars/{circular}")).unwrap()
}

/// Presses `key`, gives the form a file of this name in the folder, and accepts it.
fn write_to(station: Station, key: &str, folder: &tempfile::TempDir, name: &str) -> Station {
    station.keys(key).drop_path(folder.path().join(name)).keys("\n")
}

#[test]
fn quitting_asks_about_each_piece_of_work_that_is_in_no_scenario_file() {
    let folder = tempfile::tempdir().unwrap();
    let typed = || Station::with(&[MASTER]).keys("hindp\nabonus 1:2\n");
    write_to(typed().keys("3+1350\n1"), "e", &folder, "ladder.csv")
        .shows("Exported")
        .keys("q")
        .shows(ASKS);
    let other = write_to(
        typed().keys("sbpcl\n").shows("HINDPETRO bonus 1:2 is kept").keys("abonus 1:1\n"),
        "w",
        &folder,
        "a.toml",
    );
    let other = other
        .keys("q")
        .snapshot("quit")
        .keys("nshindp")
        .shows("yours, not saved")
        .keys("\n")
        .shows("1,350 → 2,025");
    assert!(write_to(other, "w", &folder, "b.toml").keys("q").quit);
    let redone =
        write_to(typed().keys("abonus 1:3\nu"), "w", &folder, "c.toml").keys("rq").shows(ASKS);
    assert!(redone.keys("nuq").quit);
    let first = write_to(typed(), "w", &folder, "d.toml").keys("sbpcl\nabonus 1:1\n");
    write_to(first, "w", &folder, "d.toml").keys("yq").shows("· HINDPETRO bonus 1:2");
    Station::with(&[MASTER]).keys("hindp\nabonus 1:2⌃c").shows("what you typed in the open form");
}

#[test]
fn a_corrected_circular_is_unsaved_work_and_outlasts_a_master_opened_over_it() {
    let as_read = || Station::with(&[]).paste(text_of("labels-down-then-values.txt"));
    assert!(as_read().keys("\nq").quit);
    let station =
        as_read().keys("↓↓↓↓↓↓↓2026\n").keys("q").shows(ASKS).keys("n3+(2700)\nt↓↓↓↓↓39150\n");
    let station = station.keys("o").open(MASTER).shows("Differs: the lot").shows("2,026");
    station
        .keys("3")
        .shows("-4,050")
        .keys("1")
        .shows("Freeze limit 39,150 → 58,725 (old one typed)")
        .shows("528.15 → 352.10");
}

#[test]
fn what_was_typed_for_an_event_goes_along_to_its_circular() {
    let typed = Station::with(&[MASTER]).keys("hindp\nabonus 1:2\n3+(2700)\n");
    let station =
        typed.paste(text_of("labels-down-then-values.txt")).keys("\n").shows("Agrees: the factor");
    assert_eq!(station.keys("3").shows("-4,050").state.desk.unsaved().len(), 1);
}

#[test]
fn a_reopened_scenario_keeps_its_positions_unless_the_user_says_otherwise() {
    let folder = tempfile::tempdir().unwrap();
    write_to(
        Station::with(&[MASTER]).keys("hindp\nabonus 1:2\n3+(2700)\n"),
        "w",
        &folder,
        "s.toml",
    );
    let station = Station::with(&[MASTER, "book.csv"])
        .drop_path(folder.path().join("s.toml"))
        .keys("3")
        .shows("1 of 1");
    let station = station
        .keys("o")
        .open("book.csv")
        .shows("Use those of book.csv instead?")
        .keys("n")
        .shows("1 of 1");
    station.keys("o").open("book.csv").keys("y").shows("1 of 4").keys("u").shows("1 of 1");
}

#[test]
fn a_typed_position_stays_when_a_book_is_opened() {
    let station = Station::with(&[MASTER]).keys("hindp\nabonus 1:2\n3+(2700)\no").open("book.csv");
    station.shows("1 of 5").keys("-o").open("book.csv").shows("1 of 4");
}

#[test]
fn a_pasted_book_is_unsaved_work_and_outlasts_another_paste() {
    let book = std::fs::read_to_string(format!("{FIXTURES}/book.csv")).unwrap();
    let station =
        Station::with(&[MASTER, "action-list.csv"]).keys("hindp\n").paste(&book).shows("1 of 4");
    station.paste("symbol,freeze\nHINDPETRO,40500").keys("3").shows("1 of 4").keys("q").shows(ASKS);
}

#[test]
fn a_figure_that_a_scenario_has_no_place_for_is_not_counted_as_saved() {
    let folder = tempfile::tempdir().unwrap();
    let station = Station::with(&[MASTER]).keys("hindp\nabonus 1:2\nt↓↓↓↓↓1300\nt12 Jun 2024\nn");
    write_to(station, "w", &folder, "s.toml").keys("q").shows(ASKS);
    assert!(
        std::fs::read_to_string(folder.path().join("s.toml"))
            .unwrap()
            .contains("The lot 1300 that was typed")
    );
}

#[test]
fn changing_the_ex_date_chooses_among_a_folders_days_again() {
    let folder = tempfile::tempdir().unwrap();
    let whole_market: String =
        (0..50).map(|n| format!("9{n},FUTSTK,S{n},1406385000,-1,XX,1,5,1,N,2\n")).collect();
    // The two newest days are compared at once.
    for (fixture, name) in
        [(MASTER, MASTER), (LATER, "NSE_FO_contract_04072024.csv"), (LATER, LATER)]
    {
        let text = std::fs::read_to_string(format!("{FIXTURES}/{fixture}")).unwrap();
        std::fs::write(folder.path().join(name), text + &whole_market).unwrap();
    }
    let station = Station::with(&[])
        .drop_path(folder.path())
        .keys("hindp\nabonus 1:2\n")
        .shows("2,025 → 3,038");
    let station = station
        .keys("7")
        .shows("NSE_FO_contract_1206")
        .keys("1t21 Jun 2024")
        .shows("Enter reads it.");
    let station = station
        .keys("\n")
        .shows("1,350 → 2,025")
        .keys("4")
        .shows("Agrees: the lot, the limit and 3 options.");
    station.keys("7").snapshot("files").keys("1u").shows("2,025 → 3,038");
}

#[test]
fn contracts_that_are_already_adjusted_are_offered_only_as_a_what_if() {
    let asked = || Station::with(&[LATER]).keys("hindp\nabonus 1:2↓21 Jun 2024\n");
    let declined = asked().snapshot("already_adjusted").keys("n").shows("is already adjusted");
    declined
        .keys("e")
        .shows("There is no result to export")
        .keys("o")
        .open(MASTER)
        .shows("1,350 → 2,025");
    asked().keys("y").shows("no ex-date").shows("2,025 → 3,038");
}

/// The program in a pseudo-terminal is this test again, told by a variable to be the workstation.
/// Its drawing panics on the What-if tab.
#[test]
#[cfg(unix)]
fn a_panic_gives_the_terminal_back_and_leaves_the_work() {
    use std::io::{Read, Write};

    use ratatui::Frame;

    use crate::desk::recovery;
    use crate::present::Preview;

    const OWN_FOLDER: &str = "EXDATE_TEST_OWN_FOLDER";
    if let Some(folder) = std::env::var_os(OWN_FOLDER) {
        let draw = |frame: &mut Frame, state: &State| {
            assert!(state.work.tab != Tab::WhatIf, "a fault in the drawing");
            view::draw(frame, state)
        };
        runtime::run(
            Desk::new(Settings::default(), Default::default()),
            Launch::default(),
            Some(folder.into()),
            draw,
        )
        .unwrap();
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let pair = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
    let mut command = portable_pty::CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--nocapture", "a_panic_gives_the_terminal_back"]);
    command.env(OWN_FOLDER, folder.path());
    command.env("RUST_BACKTRACE", "0");
    let mut child = pair.slave.spawn_command(command).unwrap();
    drop(pair.slave);
    let (mut output, mut keys) =
        (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
    let (mut terminal, mut buffer, mut sent) = (vt100::Parser::default(), [0; 4096], false);
    while let Ok(count @ 1..) = output.read(&mut buffer) {
        terminal.process(&buffer[..count]);
        if !sent && terminal.screen().contents().contains("type a symbol") {
            keys.write_all(b"gail\rabonus 2:3\r6").unwrap();
            sent = true;
        }
    }
    let screen = terminal.screen();
    assert!(
        !child.wait().unwrap().success() && screen.contents().contains("a fault in the drawing"),
        "{}",
        screen.contents()
    );
    assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
    assert!(format!("{:?}", pair.master.get_termios().unwrap().local_flags).contains("ICANON"));
    let (left, _) = recovery::left_behind(&folder.path().join("recovery"));
    assert_eq!(Preview::title_of(&left[0].scenarios[0]), "GAIL bonus 2:3, ex 09-Jul-2019");
}

fn book_of(client: &str) -> String {
    format!(
        "client,symbol,expiry,option_type,strike,quantity\n{client},HINDPETRO,2024-06-27,CE,500,1350\n"
    )
}

#[test]
fn a_second_pasted_book_replaces_the_first_only_if_the_user_says_so() {
    let asked = || {
        Station::with(&[MASTER])
            .keys("hindp\nabonus 1:2\n")
            .paste(book_of("FIRST"))
            .paste(book_of("SECOND"))
            .shows("Replace it?")
    };
    let clients =
        |mut station: Station| ["FIRST", "SECOND"].map(|client| station.screen().contains(client));

    assert_eq!(clients(asked().keys("y")), [false, true]);
    assert_eq!(clients(asked().keys("n")), [true, true]);
    assert_eq!(clients(asked().keys("⎋")), [true, false]);
}

#[test]
fn corrections_to_a_circular_are_not_dropped_unasked() {
    let station =
        Station::with(&["day/circular.txt"]).keys("BPCL⎋").shows("drop what you changed?");
    let station =
        station.keys("n").shows("BPCL").paste("another\nnotice").shows("Nothing was pasted");
    assert!(station.keys("⎋y").state.dialogs.is_empty());
}
