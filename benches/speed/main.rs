//! Times the real binary, as whole processes, against its yardsticks. `docs/speed.md` gives the method.
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a benchmark that cannot run should stop"
)]

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/program/pty.rs"]
mod pty;

mod inputs;
mod screen;

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use inputs::Day;

const EXDATE: &str = env!("CARGO_BIN_EXE_exdate");
const TERMS: [&str; 6] =
    ["--symbol", "HINDPETRO", "--action", "bonus 1:2", "--ex-date", "2024-06-21"];

fn main() {
    let given = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let given: Vec<String> = given
        .map(|path| std::fs::canonicalize(path).unwrap().to_str().unwrap().to_owned())
        .collect();
    let [master, list, later_master] = given.as_slice() else {
        return println!(
            "usage: cargo bench --bench speed -- NSE_FO_contract_12062024.csv.gz ACTION_LIST LATER_MASTER [--events]"
        );
    };
    let scratch = tempfile::tempdir().unwrap();
    let home = scratch.path();
    let folder = made(home, "masters", |path| inputs::folder(master, path));
    events(home, [master, list, later_master], &folder);
    if std::env::args().any(|argument| argument == "--events") {
        return;
    }

    let [book, later] = [("book.csv", Day::Before), ("later.csv", Day::After)]
        .map(|(name, day)| made(home, name, |path| inputs::book(path, 1_000_000, day)));
    one_symbol(home, master, &folder);
    many_symbols(home);
    large_book(home, master, &book);
    screen::large_book(home, &[master, list], &book, &later);
    screen::keys(home, master, &book);
}

fn made(home: &Path, name: &str, make: impl FnOnce(&Path)) -> String {
    make(&home.join(name));
    home.join(name).to_str().unwrap().to_owned()
}

fn exdate<'a>(command: &'a str, format: &'a str, files: &[&'a str]) -> Vec<&'a str> {
    [&[EXDATE, command, "--format", format], &TERMS[..], files].concat()
}

/// What reads every symbol: the list of events, and the changes.
fn events(home: &Path, [master, list, later]: [&str; 3], folder: &str) {
    let two_days = made(home, "two days", |path| inputs::newest_two(folder.as_ref(), path));
    let runs = [
        ("libdeflate-gunzip -t", vec!["libdeflate-gunzip", "-t", master]),
        ("exdate upcoming", vec![EXDATE, "upcoming", master, list]),
        ("exdate changes, two masters", vec![EXDATE, "changes", master, later]),
        ("exdate upcoming, two masters", vec![EXDATE, "upcoming", master, later, list]),
    ];
    processes(&runs, 21, home);
    screen::first_screen(home, "the first screen with its events", &[master, list]);
    screen::first_screen(home, "the same on a folder of two days", &[&two_days, list]);
    screen::first_screen(home, "the same on a folder of 250", &[folder, list]);
}

fn one_symbol(home: &Path, master: &str, folder: &str) {
    let tenfold = made(home, "tenfold.csv.gz", |path| inputs::tenfold(master.as_ref(), path));
    let runs = [
        ("exdate adjust", exdate("adjust", "csv", &[master])),
        (
            "Polars script",
            vec!["python3", concat!(env!("CARGO_MANIFEST_DIR"), "/benches/adjust.py"), master],
        ),
        ("libdeflate-gunzip -t", vec!["libdeflate-gunzip", "-t", master]),
        ("exdate adjust, a folder of 250 masters", exdate("adjust", "csv", &[folder])),
        ("exdate adjust, ten times the rows", exdate("adjust", "csv", &[&tenfold])),
    ];
    assert_same_answer(&runs[0].1, &runs[1].1, 11);
    processes(&runs, 21, home);
    csv_crate(master);
}

fn many_symbols(home: &Path) {
    let [few, many] = [500, 5_000]
        .map(|symbols| made(home, &format!("{symbols}"), |path| inputs::market(path, symbols)));
    for command in ["upcoming", "contracts", "positions"] {
        let words =
            |folder| vec![EXDATE, command, folder, "--format", "csv", "--ex-date", "2024-06-21"];
        let names = ["500", "5,000"].map(|symbols| format!("exdate {command}, {symbols} symbols"));
        processes(&[(&names[0], words(few.as_str())), (&names[1], words(many.as_str()))], 5, home);
    }
}

fn large_book(home: &Path, master: &str, book: &str) {
    let tenth = made(home, "tenth.csv", |path| inputs::book(path, 100_000, Day::Before));
    let orders = made(home, "orders.csv", |path| inputs::orders(&tenth, path));
    let script =
        |book| vec!["python3", concat!(env!("CARGO_MANIFEST_DIR"), "/benches/positions.py"), book];
    assert_same_answer(&exdate("positions", "csv", &[master, &tenth]), &script(tenth.as_str()), 10);
    let runs = [
        ("a million positions, Polars script", script(book)),
        ("a million positions, to CSV", exdate("positions", "csv", &[master, book])),
        ("a million positions, to JSON", exdate("positions", "json", &[master, book])),
        ("a million positions, to a page", exdate("positions", "html", &[master, book])),
        ("a million positions, to a workbook", exdate("positions", "xlsx", &[master, book])),
    ];
    processes(&runs, 3, home);

    // These two are close, so they need more rounds.
    let runs = [
        ("a tenth of them, to CSV", exdate("positions", "csv", &[master, &tenth])),
        ("as many orders, to CSV", exdate("orders", "csv", &[master, &orders])),
    ];
    processes(&runs, 61, home);
}

/// Why lines without quotes are not left to the `csv` crate: this only unpacks the master and splits it.
fn csv_crate(master: &str) {
    let split = |_| {
        let (started, mut record) = (Instant::now(), csv::ByteRecord::new());
        let unpacked = flate2::read::GzDecoder::new(File::open(master).unwrap());
        let mut rows =
            csv::ReaderBuilder::new().flexible(true).buffer_capacity(1 << 18).from_reader(unpacked);
        while rows.read_byte_record(&mut record).unwrap() {}
        started.elapsed()
    };
    let mut times: Vec<Duration> = (0..21).map(split).collect();
    println!("{:<40} {:>8.1} ms", "the csv crate, only splitting", percentile(&mut times, 50));
}

fn assert_same_answer(ours: &[&str], theirs: &[&str], columns: usize) {
    let table = |words: &[&str]| {
        let out =
            String::from_utf8(Command::new(words[0]).args(&words[1..]).output().unwrap().stdout)
                .unwrap();
        out.lines()
            .map(|line| line.split(',').take(columns).collect::<Vec<_>>().join(","))
            .collect::<Vec<_>>()
    };
    let ours = table(ours);
    assert!(
        ours.len() > 1 && ours == table(theirs),
        "the Polars script must give the same table; is Polars installed?"
    );
}

fn percentile(times: &mut [Duration], percent: usize) -> f64 {
    times.sort();
    times[(times.len() - 1) * percent / 100].as_secs_f64() * 1e3
}

/// Runs the commands in turn, round after round, so that a busy moment falls on all alike.
fn processes(runs: &[(&str, Vec<&str>)], rounds: usize, home: &Path) {
    let mut times = vec![Vec::new(); runs.len()];
    for _ in 0..rounds {
        for ((name, words), times) in runs.iter().zip(&mut times) {
            let mut command = Command::new(words[0]);
            command
                .args(&words[1..])
                .env("XDG_CONFIG_HOME", home)
                .env("XDG_DATA_HOME", home)
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            let started = Instant::now();
            assert!(command.status().expect(name).success(), "{name} failed");
            times.push(started.elapsed());
        }
    }
    for ((name, words), times) in runs.iter().zip(&mut times) {
        let timed = Command::new("time")
            .args(["-f", "%M"])
            .args(words)
            .stdout(Stdio::null())
            .output()
            .expect("GNU time");
        let kib: u64 =
            String::from_utf8_lossy(&timed.stderr).lines().last().unwrap().parse().unwrap();
        println!("{name:<40} {:>8.1} ms {:>5} MiB", percentile(times, 50), kib / 1024);
    }
}
