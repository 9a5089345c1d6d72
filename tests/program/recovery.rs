//! However the workstation ends, the next start has what was typed.

use std::io::{Read, Write};

use portable_pty::native_pty_system;

use crate::Home;
use crate::pty::{Pty, command, size};

const TYPED: &str = "gail\rabonus 2:3\r";
const OFFER: &str = "Restore it?";

fn start(home: &Home) -> Pty {
    Pty::start(home.0.path(), (80, 24), &[], false)
}

#[test]
fn after_a_signal_every_piece_of_work_and_the_open_form_are_offered() {
    let home = Home::new();
    let mut pty = start(&home);
    pty.expect("type a symbol").send(TYPED).expect("2,667 → 4,445");
    // While that run is alive, its work is its own.
    let mut second = start(&home);
    assert!(!second.expect("type a symbol").terminal.screen().contents().contains(OFFER));
    pty.send("sntpc\rasplit 10:1").expect("one share becomes ten").signal("TERM");
    assert_eq!(pty.child.wait().unwrap().exit_code(), 143);
    let mut pty = start(&home);
    pty.expect("GAIL bonus 2:3").expect("NTPC split 10:1").send("y").expect("4,000 → 40,000");
    pty.send("u").expect("nothing to undo");
    pty.send("sgail\r").expect("2,667 → 4,445").send("q").expect("Quit all the same?").send("y");
    assert!(pty.child.wait().unwrap().success());
    assert!(!start(&home).expect("type a symbol").terminal.screen().contents().contains(OFFER));
}

#[test]
fn restoring_work_does_not_drop_the_question_about_a_file() {
    let home = Home::new();
    let mut pty = start(&home);
    pty.expect("type a symbol").send(TYPED).expect("2,667 → 4,445").signal("TERM");
    pty.child.wait().unwrap();
    home.write("mine.csv", "Naam,Miti,Bhav,Prakar,Sankhya\nACME,25-Aug-2026,200,CE,-1000\n");
    let mut pty = Pty::start(home.0.path(), (80, 24), &["mine.csv"], false);
    pty.expect(OFFER).send("y").expect("Restored").expect("Columns of mine.csv");
}

#[test]
#[cfg(target_os = "linux")]
fn the_copy_is_written_as_the_work_is_done_and_outlives_a_kill() {
    let home = Home::new();
    let mut pty = start(&home);
    pty.expect("type a symbol").send(TYPED).expect("2,667 → 4,445");
    let runs =
        || home.path(".local/share/exdate/recovery").read_dir().into_iter().flatten().flatten();
    let is_written = || runs().any(|run| run.path().join("000.toml").exists());
    assert!((0..6_000).any(|_| is_written() || {
        std::thread::sleep(std::time::Duration::from_millis(10));
        false
    }));
    pty.signal("KILL");
    pty.child.wait().unwrap();
    let mut pty = start(&home);
    pty.expect(OFFER).send("\x03");
    assert!(pty.child.wait().unwrap().success());
    start(&home).expect(OFFER).send("n").expect("Not restored");
    assert!(!start(&home).expect("type a symbol").terminal.screen().contents().contains(OFFER));
}

#[test]
fn a_closed_terminal_ends_it_cleanly_with_or_without_a_signal() {
    for sends_a_signal in [true, false] {
        let (home, pair) = (Home::new(), native_pty_system().openpty(size(80, 24)).unwrap());
        let mut command = command(home.0.path(), &[], false);
        command.set_controlling_tty(sends_a_signal);
        let mut child = pair.slave.spawn_command(command).unwrap();
        let (mut output, mut keys) =
            (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
        let (mut terminal, mut buffer) = (vt100::Parser::default(), [0; 4096]);
        for (text, answer) in [("type a symbol", TYPED), ("2,667 → 4,445", "")] {
            while !terminal.screen().contents().contains(text) {
                let count = output.read(&mut buffer).unwrap();
                terminal.process(&buffer[..count]);
            }
            keys.write_all(answer.as_bytes()).unwrap();
        }
        drop((output, keys, pair));
        assert_eq!(child.wait().unwrap().exit_code(), 129, "with a signal: {sends_a_signal}");
        start(&home).expect("GAIL bonus 2:3").expect(OFFER);
    }
}
