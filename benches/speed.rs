//! Times the real binary, as whole processes, against its yardsticks. `docs/speed.md` gives the method.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "a benchmark that cannot run should stop")]

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/program/pty.rs"]
mod pty;

use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use chrono::{Datelike, NaiveDate, TimeDelta};
use pty::Pty;

const EXDATE: &str = env!("CARGO_BIN_EXE_exdate");
const TERMS: [&str; 6] = ["--symbol", "HINDPETRO", "--action", "bonus 1:2", "--ex-date", "2024-06-21"];

fn main() {
    let master = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let Some(master) = master.map(|path| std::fs::canonicalize(path).unwrap()) else {
        return println!("usage: cargo bench --bench speed -- NSE_FO_contract_12062024.csv.gz");
    };
    let scratch = tempfile::tempdir().unwrap();
    let [tenfold, book] = ["tenfold.csv.gz", "book.csv"].map(|name| scratch.path().join(name));
    write_tenfold(&master, &tenfold);
    write_book(&book);
    let [master, tenfold, book] = [&master, &tenfold, &book].map(|path| path.to_str().unwrap());
    let exdate = |command, files: &[&'static str]| [&[EXDATE, command, "--format", "csv"], &TERMS[..], files].concat();
    let [master, tenfold, book]: [&'static str; 3] = [master, tenfold, book].map(|path| &*path.to_owned().leak());
    let folder: &'static str = write_folder(master, &scratch.path().join("masters")).leak();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/adjust.py");
    let runs = [
        ("exdate adjust", exdate("adjust", &[master])),
        ("libdeflate-gunzip -t", vec!["libdeflate-gunzip", "-t", master]),
        ("Polars script", vec!["python3", script, master]),
        ("exdate adjust, a folder of 250 masters", exdate("adjust", &[folder])),
        ("exdate adjust, ten times the rows", exdate("adjust", &[tenfold])),
    ];
    assert_same_answer(&runs[0].1, &runs[2].1);
    processes(&runs, 21, scratch.path());
    csv_crate(master);
    processes(&[("exdate positions, a million rows", exdate("positions", &[master, book]))], 5, scratch.path());
    keys(scratch.path(), master, book);
}

/// Why lines without quotes are not left to the `csv` crate: this only unpacks the master and splits it.
fn csv_crate(master: &str) {
    let split = |_| {
        let (started, mut record) = (Instant::now(), csv::ByteRecord::new());
        let unpacked = flate2::read::GzDecoder::new(File::open(master).unwrap());
        let mut rows = csv::ReaderBuilder::new().flexible(true).buffer_capacity(1 << 18).from_reader(unpacked);
        while rows.read_byte_record(&mut record).unwrap() {}
        started.elapsed()
    };
    let mut times: Vec<Duration> = (0..21).map(split).collect();
    println!("{:<40} {:>8.1} ms", "the csv crate, only splitting", percentile(&mut times, 50));
}

fn write_tenfold(master: &Path, path: &Path) {
    let mut text = String::new();
    flate2::read::GzDecoder::new(File::open(master).unwrap()).read_to_string(&mut text).unwrap();
    let (header, rows) = text.split_at(text.find('\n').unwrap() + 1);
    let mut out = flate2::write::GzEncoder::new(File::create(path).unwrap(), flate2::Compression::default());
    [header].into_iter().chain([rows; 10]).for_each(|part| out.write_all(part.as_bytes()).unwrap());
    out.finish().unwrap();
}

/// The master as if written on each of 250 weekdays, with the ex-date among them. Only the first rows need the new
/// time, and gzip members may follow each other, so the rest is packed once.
fn write_folder(master: &str, folder: &Path) -> String {
    let mut text = String::new();
    flate2::read::GzDecoder::new(File::open(master).unwrap()).read_to_string(&mut text).unwrap();
    let packed = |part: &str| {
        let mut out = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        out.write_all(part.as_bytes()).unwrap();
        out.finish().unwrap()
    };
    let (start, rest) = text.split_at(text.match_indices('\n').nth(2_000).unwrap().0 + 1);
    let column = start.split(',').position(|heading| heading == "StockRcrdDt").unwrap();
    let written = start.lines().nth(1).unwrap().split(',').nth(column).unwrap();
    let (rest, day) = (packed(rest), NaiveDate::from_ymd_opt(2024, 6, 12).unwrap());
    std::fs::create_dir(folder).unwrap();
    let weekdays = (-339..11).map(|offset| (offset, day + TimeDelta::days(offset)));
    for (offset, day) in weekdays.filter(|(_, day)| day.weekday().number_from_monday() <= 5) {
        let moved = start.replace(written, &(written.parse::<i64>().unwrap() + offset * 86_400).to_string());
        let name = format!("NSE_FO_contract_{}.csv.gz", day.format("%d%m%Y"));
        std::fs::write(folder.join(name), [packed(&moved), rest.clone()].concat()).unwrap();
    }
    assert_eq!(folder.read_dir().unwrap().count(), 250);
    folder.to_str().unwrap().to_owned()
}

/// A million positions of 200,000 clients, a tenth of them futures.
fn write_book(path: &Path) {
    let (mut out, mut rng) = (BufWriter::new(File::create(path).unwrap()), fastrand::Rng::with_seed(1));
    writeln!(out, "clearing_member,trading_member,client,symbol,expiry,option_type,strike,quantity,price").unwrap();
    for _ in 0..1_000_000 {
        let (client, expiry) = (rng.u32(..200_000), rng.choice(["2024-06-27", "2024-07-25", "2024-08-29"]).unwrap());
        let contract = match rng.u32(..10) {
            0 => "FUT,".to_owned(),
            side => format!("{},{}", ["CE", "PE"][side as usize % 2], 400 + 20 * rng.u32(..12)),
        };
        let (quantity, price) = (1350 * rng.i64(-80..80), format!("{}.{}5", rng.u32(1..600), rng.u32(..10)));
        writeln!(
            out,
            "CM{},TM{},C{client:06},HINDPETRO,{expiry},{contract},{quantity},{price}",
            client % 20,
            client % 400
        )
        .unwrap();
    }
}

fn assert_same_answer(ours: &[&str], theirs: &[&str]) {
    let table = |words: &[&str]| {
        let out = String::from_utf8(Command::new(words[0]).args(&words[1..]).output().unwrap().stdout).unwrap();
        out.lines().map(|line| line.split(',').take(11).collect::<Vec<_>>().join(",")).collect::<Vec<_>>()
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
            command.args(&words[1..]).env("XDG_CONFIG_HOME", home).stdout(Stdio::null()).stderr(Stdio::null());
            let started = Instant::now();
            assert!(command.status().expect(name).success(), "{name} failed");
            times.push(started.elapsed());
        }
    }
    for ((name, words), times) in runs.iter().zip(&mut times) {
        let timed =
            Command::new("time").args(["-f", "%M"]).args(words).stdout(Stdio::null()).output().expect("GNU time");
        let kib: u64 = String::from_utf8_lossy(&timed.stderr).lines().last().unwrap().parse().unwrap();
        println!("{name:<40} {:>8.1} ms {:>5} MiB", percentile(times, 50), kib / 1024);
    }
}

/// From writing a key to the last byte of its frame.
fn latency(pty: &mut Pty, name: &str, keys: &[&str]) {
    let press = |key: &&str| {
        pty.raw.clear();
        let started = Instant::now();
        pty.send(key).until("a frame", Pty::is_whole_frame);
        started.elapsed()
    };
    let mut times: Vec<Duration> = keys.iter().cycle().take(keys.len() * (600 / keys.len())).map(press).collect();
    println!("  {name:<38} {:>8.2} ms, 99% within {:.2} ms", percentile(&mut times, 50), percentile(&mut times, 99));
}

fn keys(home: &Path, master: &str, book: &str) {
    let (up, down, page_up, page_down, back) = ("\x1b[A", "\x1b[B", "\x1b[5~", "\x1b[6~", "\x7f");
    for size in [(80, 24), (160, 45)] {
        println!("A key at {}x{}", size.0, size.1);
        let mut pty = Pty::start(home, size, &[master], false);
        pty.expect("rows read");
        latency(&mut pty, "typing in the picker", &["h", "i", "n", back, back, back]);
        pty.send("hindp\r").expect("No action yet").send("abonus 1:").expect("bonus 1:");
        latency(&mut pty, "typing an action, with its preview", &["2", back, "3", back]);
        pty.send("2\r").expect("2,025");
        latency(&mut pty, "moving in the ladder", &[down, down, "\x1b[C", up, up, "\x1b[D"]);
        let stat = format!("/proc/{}/stat", pty.child.process_id().unwrap());
        let ticks = || {
            std::fs::read_to_string(&stat)
                .ok()
                .map(|stat| stat.split(' ').skip(13).take(2).flat_map(str::parse::<u64>).sum::<u64>())
        };
        let before = ticks();
        std::thread::sleep(Duration::from_secs(3));
        before
            .zip(ticks())
            .into_iter()
            .for_each(|(a, b)| println!("  {:<38} {:>8} clock ticks", "CPU over three idle seconds", b - a));
        pty.send(&format!("o{book}\r")).expect("of 10,00,000");
        latency(&mut pty, "scrolling a million positions", &[down, page_down, page_down, up, page_up]);
    }
}
