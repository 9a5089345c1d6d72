//! The workstation's speed, in a pseudo-terminal.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::percentile;
use crate::pty::Pty;

/// From starting the program until the events are on the screen.
pub fn first_screen(home: &Path, name: &str, files: &[&str]) {
    let start = |_| {
        let started = Instant::now();
        let mut pty = Pty::start(home, (80, 24), files, false);
        pty.expect("ordinary dividends");
        started.elapsed()
    };
    println!("{name:<40} {:>8.1} ms", percentile(&mut (0..21).map(start).collect::<Vec<_>>(), 50));
}

/// Sends the keys, then asks for a frame every few milliseconds until the text shows.
fn longest_wait(pty: &mut Pty, name: &str, keys: &str, text: &str) {
    const FOCUS_GAINED: &str = "\x1b[I";
    let (started, mut longest, mut next) = (Instant::now(), Duration::ZERO, keys);
    while next == keys || !pty.terminal.screen().contents().contains(text) {
        assert!(
            started.elapsed().as_secs() < 90,
            "never saw {text:?} in\n{}",
            pty.terminal.screen().contents()
        );
        pty.catch_up().raw.clear();
        let asked = Instant::now();
        pty.send(next).until("a frame", Pty::is_whole_frame);
        (longest, next) = (longest.max(asked.elapsed()), FOCUS_GAINED);
    }
    println!(
        "  {name:<38} {:>8.1} ms, of {:.1} s in all",
        longest.as_secs_f64() * 1e3,
        started.elapsed().as_secs_f64()
    );
}

pub fn large_book(home: &Path, files: &[&str], book: &str, later: &str) {
    println!("The longest wait for a frame, with a million positions");
    let mut pty = Pty::start(home, (80, 24), files, false);
    pty.expect("ordinary dividends")
        .send("hindp bonus\r")
        .expect("2,025")
        .send(&format!("o{book}"))
        .expect("book");
    longest_wait(&mut pty, "opening", "\r", "of 10,00,000");
    pty.send("e\x15out.xlsx").expect("out.xlsx");
    longest_wait(&mut pty, "exporting a workbook", "\r", "Exported to");
    assert!(
        home.join("out.xlsx").metadata().unwrap().len() > 10 << 20,
        "the workbook lacks most of the book"
    );
    pty.send("w\x15saved.toml").expect("saved.toml");
    longest_wait(&mut pty, "saving a scenario", "\r", "Saved to");
    pty.send("/PE").expect("PE");
    longest_wait(&mut pty, "filtering", "\r", "matching");
    longest_wait(&mut pty, "totalling", "b", "By client");
    pty.send(&format!("4m{later}")).expect("later");
    longest_wait(&mut pty, "reconciling", "\r", "Agrees");
}

/// From writing a key to the last byte of its frame.
fn latency(pty: &mut Pty, name: &str, keys: &[&str]) {
    let press = |key: &&str| {
        pty.raw.clear();
        let started = Instant::now();
        pty.send(key).until("a frame", Pty::is_whole_frame);
        started.elapsed()
    };
    let mut times: Vec<Duration> =
        keys.iter().cycle().take(keys.len() * (600 / keys.len())).map(press).collect();
    println!(
        "  {name:<38} {:>8.2} ms, 99% within {:.2} ms",
        percentile(&mut times, 50),
        percentile(&mut times, 99)
    );
}

pub fn keys(home: &Path, master: &str, book: &str) {
    let (up, down, page_up, page_down, back) = ("\x1b[A", "\x1b[B", "\x1b[5~", "\x1b[6~", "\x7f");
    for size in [(80, 24), (160, 45)] {
        println!("A key at {}x{}", size.0, size.1);
        let mut pty = Pty::start(home, size, &[master], false);
        pty.expect("Symbols");
        latency(&mut pty, "typing on the home screen", &["h", "i", "n", back, back, back]);
        pty.send("hindp\r").expect("No action yet").send("abonus 1:").expect("bonus 1:");
        latency(&mut pty, "typing an action, with its preview", &["2", back, "3", back]);
        pty.send("2\r").expect("2,025");
        latency(&mut pty, "moving in the ladder", &[down, down, "\x1b[C", up, up, "\x1b[D"]);
        let stat = format!("/proc/{}/stat", pty.child.process_id().unwrap());
        let ticks = || {
            std::fs::read_to_string(&stat).ok().map(|stat| {
                stat.split(' ').skip(13).take(2).flat_map(str::parse::<u64>).sum::<u64>()
            })
        };
        let before = ticks();
        std::thread::sleep(Duration::from_secs(3));
        before.zip(ticks()).into_iter().for_each(|(a, b)| {
            println!("  {:<38} {:>8} clock ticks", "CPU over three idle seconds", b - a)
        });
        pty.send(&format!("o{book}\r")).expect("of 10,00,000");
        latency(
            &mut pty,
            "scrolling a million positions",
            &[down, page_down, page_down, up, page_up],
        );
    }
}
