//! The home screen, the day's book and the chain.

use super::*;
use crate::desk::watch::FolderChanges;
use crate::tui::background::landed;

const DAY: [&str; 3] = [MASTER, "action-list.csv", "day/evening.csv"];

#[test]
fn a_filtered_book_offers_the_statement_of_the_client_in_sight() {
    let station = Station::with(&DAY).keys("\t/560\ne");
    station.shows("B-2024-06-21-statement.csv").shows("The filter does not narrow an export");
}

#[test]
fn an_event_opens_and_is_found_again_with_what_was_typed() {
    let station = Station::with(&DAY).keys("↓↓").snapshot("home").keys("\nt↓↓175\ns");
    let station = station.shows("It rests on what you typed").shows("Your work");
    assert!(
        !station
            .keys("\n")
            .keys("n")
            .shows("3.60 is 2.06%")
            .keys("⎋")
            .keys("s")
            .screen()
            .contains("undecided")
    );
}

#[test]
fn a_what_if_leaves_the_events_own_row_alone() {
    Station::with(&DAY)
        .keys("\nabonus 3:1\ns")
        .shows("1,800")
        .shows("yours, not saved")
        .keys("\n")
        .shows("900 → 1,800");
}

#[test]
fn ordinary_dividends_unfold_and_the_days_move() {
    let station = Station::with(&DAY)
        .keys("↓↓↓↓\n")
        .shows("dividend 1.5")
        .keys("→→")
        .shows("Nothing goes ex from 27-Jun");
    station.keys("←←").shows("13-Jun to 12-Jul");
}

#[test]
fn a_symbol_does_not_open_on_its_ordinary_dividend() {
    let list = "symbol,ex_date,action\nBPCL,19-Aug-2024,dividend 1\n";
    let station = Station::with(&[MASTER]).paste(list);
    station
        .keys("bpcl\n")
        .shows("no ex-date")
        .shows("27-Jun-2024")
        .keys("⎋sbpcl div\n")
        .shows("ex Mon 19-Aug-2024");
}

#[test]
fn the_days_book_is_by_client_and_exports_a_statement() {
    let folder = tempfile::tempdir().unwrap();
    let station = Station::with(&DAY)
        .keys("\t↓↓")
        .snapshot("days_book")
        .keys("b")
        .shows("4 positions in 2 symbols");
    let path = folder.path().join("b.txt");
    let station = station.keys("↓e↓↓s").shows("B-2024-06-21-statement.csv").keys("↓");
    station.drop_path(&path).keys("\n").shows("Exported");
    let statement = std::fs::read_to_string(path).unwrap();
    assert!(
        statement.contains("client B")
            && statement.contains("310.00")
            && !statement.contains("333.35"),
        "{statement}"
    );
}

#[test]
fn a_later_book_is_reconciled_for_every_event_of_the_day() {
    let station =
        Station::with(&DAY).keys("↓\n4m").open("day/morning-wrong.csv").snapshot("breaks");
    let mut station = station
        .keys("m")
        .open("NSE_FO_contract_05072024.csv")
        .shows("Differs: 1 position")
        .shows("matched by token")
        .keys("s");
    assert_eq!(station.screen().matches("! differs").count(), 2);
}

#[test]
fn the_chain_shows_what_is_held_and_jumps_to_it() {
    let mut station = Station::with(&DAY)
        .keys("↓\n]")
        .shows("560.00 ÷ 1.5")
        .keys("]]")
        .shows("500.00 ÷ 1.5")
        .snapshot("chain");
    station = station.keys("x").snapshot("side_by_side");
    station.size = (160, 16);
    station.keys("x").snapshot("wide_chain");
}

/// More rows than a frame has time for.
fn large_book() -> String {
    let rows = (0..4_000).map(|client| format!("C{client},HINDPETRO,2024-06-27,CE,500,1350\n"));
    format!("client,symbol,expiry,option_type,strike,quantity\n{}", rows.collect::<String>())
}

#[test]
fn a_large_book_is_gone_through_off_the_drawing_thread_and_the_last_choice_wins() {
    let mut station =
        Station::with(&[MASTER]).keys("hindp\nabonus 1:2\n").paste(large_book()).shows("of 4,000");
    station.start("/c39\n");
    station.start("/c399\n");
    station = station.shows("Reading the positions").settled().shows("1 of 11").keys("⎋");
    station.start("b⎋");
    station.settled().shows("It was cancelled").keys("\n").shows("By client");
}

#[test]
fn a_cancelled_export_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.xlsx");
    let mut station = Station::with(&[MASTER])
        .keys("hindp\nabonus 1:2\n")
        .paste(large_book())
        .keys("e")
        .drop_path(path);
    station.start("\n");
    station = station.shows("Writing");
    station.start("⎋");
    station.settled().shows("No file was left half written");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

/// Does what the watcher's thread would. A file counts once two looks have found it the same.
fn after_a_look(mut station: Station) -> Station {
    let mut changes = FolderChanges::default();
    station.folders[0].look(&mut changes);
    station.folders[0].look(&mut changes);
    landed::note(&mut station.state, changes);
    station.settled()
}

#[test]
fn a_file_that_goes_or_is_spoilt_gives_nothing_any_more() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name.trim_start_matches("day/"));
    for name in [MASTER, "action-list.csv", "day/evening.csv", "day/circular.txt"] {
        std::fs::copy(format!("{FIXTURES}/{name}"), path(name)).unwrap();
    }
    let station = Station::with(&[]).drop_path(folder.path()).shows("confirmed");
    std::fs::remove_file(path("circular.txt")).unwrap();
    let station = after_a_look(station).shows("HINDPETRO is now preview");
    std::fs::write(path("evening.csv"), "<html>").unwrap();
    assert!(!after_a_look(station).shows("Not read: evening.csv").screen().contains("Held"));
}

#[test]
fn the_changes_are_one_key_from_home_and_open_their_ladders() {
    let station = Station::with(&[MASTER, "NSE_FO_contract_05072024.csv"])
        .shows("Ctrl-X changes")
        .shows("unannounced");
    let control_x = KeyEvent::new(KeyCode::Char('x'), KeyModifiers::CONTROL);
    let station = station.events(vec![Event::Key(control_x)]).shows("Strikes ÷ 1.5");
    station.keys("\n").shows("HINDPETRO").shows("1,350 → 2,025");
}
