//! The column dialog.

use super::*;
use crate::desk::columns::RememberedColumns;

const UNKNOWN: &str = "Naam,Miti,Bhav,Prakar,Sankhya,Tippani\nHINDPETRO,27-Jun-2024,500,CE,-2700,hedge\nHINDPETRO,25-Jul-2024,560,PE,1350,\n";
const TWO_QUANTITIES: &str = "Symbol,Expiry,Type,Strike,Qty,Position Qty,Units\nHINDPETRO,27-Jun-2024,CE,500,1350,-2700,4050\n";

/// Goes down the columns from the first, and gives each its role by the arrow key.
fn choose(mut station: Station, roles: &[&str]) -> Station {
    for role in roles {
        let chosen = format!("‹ {role} ›");
        for _ in 0..20 {
            if !station.screen().contains(&chosen) {
                station = station.keys("→");
            }
        }
        station = station.shows(&chosen).keys("↓");
    }
    station
}

#[test]
fn an_unknown_table_is_mapped_once_and_read_by_itself_from_then_on() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.csv");
    std::fs::write(&path, UNKNOWN).unwrap();
    let opened = || {
        let mut station = Station::with(&[MASTER]).keys("hindp\nabonus 1:2\n");
        station.state.desk.library.columns = RememberedColumns::load(Some(folder.path())).unwrap();
        station.drop_path(&path)
    };
    let station = opened().shows("Columns of mine.csv").keys("↑p↓");
    let station = choose(station, &["symbol", "expiry", "strike", "option type", "unused"]);
    let station = station
        .shows("No column is the quantity")
        .keys("\n")
        .shows("cannot be read so")
        .keys("↑q")
        .snapshot("columns");
    station.keys("\n").shows("-4,050").shows("1 of 2");
    opened().shows("-4,050").shows("1 of 2");
}

#[test]
fn a_pasted_table_in_doubt_is_asked_about_and_esc_reads_nothing() {
    let asked = || {
        Station::with(&[MASTER])
            .keys("hindp\nabonus 1:2\n")
            .paste(TWO_QUANTITIES)
            .shows("Columns of pasted text")
    };
    asked().keys("⎋3").shows("There is no position");
    let station = choose(
        asked(),
        &["symbol", "expiry", "option type", "strike", "unused", "quantity", "unused"],
    );
    station.shows("-2,700  short").keys("\n").shows("-4,050");
}

#[test]
fn the_reading_of_a_table_can_be_overruled_from_the_files_tab() {
    let book = "symbol,expiry,option_type,strike,quantity,hedged\nHINDPETRO,27-Jun-2024,CE,500,1350,2700\n";
    let station = Station::with(&[MASTER])
        .keys("hindp\nabonus 1:2\n7c")
        .shows("No table of your own")
        .paste(book);
    let station = choose(
        station.shows("2,025").keys("7c"),
        &["symbol", "expiry", "option type", "strike", "unused", "quantity"],
    );
    station.keys("\n").shows("4,050").shows("1 of 1");
}

#[test]
fn no_window_size_crashes_the_dialog() {
    let mut station = Station::with(&[]).paste(UNKNOWN);
    for size in [(44, 14), (45, 15), (80, 24), (250, 60)] {
        station.size = size;
        station = station.keys("↓→").shows("As it would be read");
    }
}

#[test]
fn changed_columns_are_not_dropped_unasked() {
    let station =
        Station::with(&[MASTER]).paste(UNKNOWN).keys("→⎋").shows("drop what you changed?");
    assert!(!station.keys("n").shows("Columns of").keys("⎋y").screen().contains("Columns of"));
}
