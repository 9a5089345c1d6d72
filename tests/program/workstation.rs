//! The workstation in a pseudo-terminal.

use crate::pty::{Pty, size};
use crate::{Home, MASTER};

/// Waits for the end, checks that the terminal is as it was, and gives the exit status.
fn ends(pty: &mut Pty) -> u32 {
    pty.until("the normal screen", |pty| {
        !pty.terminal.screen().alternate_screen() && !pty.terminal.screen().hide_cursor()
    });
    let status = pty.child.wait().unwrap().exit_code();
    assert!(!pty.terminal.screen().bracketed_paste());
    assert!(
        format!("{:?}", pty.master.get_termios().unwrap().local_flags).contains("ICANON"),
        "raw mode was left on"
    );
    status
}

#[test]
fn a_dealer_goes_from_start_to_export() {
    let home = Home::new();
    let mut pty = Pty::start(home.0.path(), (80, 24), &[], false);
    pty.expect("POWERGRID")
        .send("\x0f")
        .expect("Open a file")
        .send("NSE_FO_contract_12\t")
        .expect(&format!("› {MASTER}"));
    pty.send("\r").expect("15 rows read").send("hindp\r").expect("No action yet");
    pty.send("abonus 1:2")
        .expect("one new share for every two held")
        .expect("333.35")
        .send("\r")
        .expect("e export")
        .expect("1,350 → 2,025");
    pty.send("y")
        .expect("clipboard")
        .until("OSC 52", |pty| pty.raw.windows(7).any(|bytes| bytes == b"\x1b]52;c;"));
    pty.send("e").expect("HINDPETRO-ladder.csv").send("\r").expect("Exported to").send("q");
    pty.expect("Quit all the same?").send("y");
    assert_eq!(ends(&mut pty), 0);
    assert!(
        home.read("HINDPETRO-ladder.csv")
            .contains("HINDPETRO,2024-06-27,FUT,,,528.15,352.10,1350,2025,40500,60750")
    );
}

#[test]
fn it_survives_a_tiny_window_and_gives_the_terminal_back_on_sigterm() {
    let home = Home::new();
    let mut pty = Pty::start(home.0.path(), (80, 24), &["--example", "gail"], false);
    pty.expect("2,667 → 5,334");
    for (cols, rows) in [(1, 1), (100, 12)] {
        pty.raw.clear();
        pty.master.resize(size(cols, rows)).unwrap();
        pty.until("a frame", Pty::is_whole_frame);
    }
    pty.expect("too small").signal("TERM");
    assert_eq!(ends(&mut pty), 143);
}

#[test]
fn a_long_paste_arrives_whole_with_or_without_brackets() {
    let home = Home::new();
    let notice =
        home.run("adjust|--example|powergrid-2021|--format|annexure").out.replace('\n', "\r");
    for paste in [format!("\x1b[200~{notice}\x1b[201~"), notice] {
        let mut pty = Pty::start(home.0.path(), (80, 24), &[], false);
        pty.expect("type a symbol")
            .send(&paste)
            .expect("Read 177 strikes")
            .send("\r")
            .expect("Agrees: the factor, the lot and 177 strikes.");
    }
}

#[test]
fn a_key_that_is_held_down_does_not_stop_the_drawing() {
    let home = Home::new();
    let mut pty = Pty::start(home.0.path(), (80, 24), &["--example", "gail"], false);
    pty.expect("2,667 → 5,334").send(&"k".repeat(200));
    // The key is let go only once the cursor has been seen at the end of the ladder.
    let is_at_the_end = |pty: &mut Pty| {
        pty.send("j").catch_up().terminal.screen().contents().contains(" 40 of 40 ")
    };
    assert!((0..6_000).any(|_| is_at_the_end(&mut pty)), "{}", pty.terminal.screen().contents());
}

#[test]
fn no_color_is_honoured() {
    let home = Home::new();
    for no_color in [true, false] {
        let mut pty = Pty::start(home.0.path(), (80, 24), &["--example", "adani"], no_color);
        let screen = pty.expect("300 → 309").terminal.screen();
        let cells = || (0..24).flat_map(|row| (0..80).filter_map(move |col| screen.cell(row, col)));
        assert_eq!(cells().all(|cell| cell.fgcolor() == vt100::Color::Default), no_color);
        assert!(cells().any(|cell| cell.inverse()));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn drills_follow_the_seed_and_progress_is_kept() {
    let home = Home::new();
    home.write(".local/share/exdate/progress.toml", "\0spoilt");
    let mut pty = Pty::start(home.0.path(), (80, 24), &["learn", "--seed", "7"], false);
    pty.expect("damaged")
        .send("\r")
        .expect("The path")
        .send("d")
        .expect("strike 2,400 and a lot of 300")
        .send("900\r")
        .expect("Right: 900.")
        .send("\x03");
    assert_eq!(ends(&mut pty), 0);
    assert!(
        home.read(".local/share/exdate/progress.toml")
            .contains("[topics.lot]\nright = 1\nwrong = 0")
    );
    assert_eq!(home.read(".local/share/exdate/progress.damaged-1.toml"), "\0spoilt");
}
