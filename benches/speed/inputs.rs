//! The files that the benchmark makes for itself.

use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::Path;

use chrono::{Datelike, NaiveDate, TimeDelta};
use exdate::Decimal;

/// Of the bonus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Day {
    Before,
    After,
}

pub fn tenfold(master: &Path, path: &Path) {
    let mut text = String::new();
    flate2::read::GzDecoder::new(File::open(master).unwrap()).read_to_string(&mut text).unwrap();
    let (header, rows) = text.split_at(text.find('\n').unwrap() + 1);
    let mut out =
        flate2::write::GzEncoder::new(File::create(path).unwrap(), flate2::Compression::default());
    [header].into_iter().chain([rows; 10]).for_each(|part| out.write_all(part.as_bytes()).unwrap());
    out.finish().unwrap();
}

/// The master as if written on each of 250 weekdays, with the ex-date among them. Only the first rows need the new
/// time, and gzip members may follow each other, so the rest is packed once.
pub fn folder(master: &str, folder: &Path) {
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
        let moved = start
            .replace(written, &(written.parse::<i64>().unwrap() + offset * 86_400).to_string());
        let name = format!("NSE_FO_contract_{}.csv.gz", day.format("%d%m%Y"));
        std::fs::write(folder.join(name), [packed(&moved), rest.clone()].concat()).unwrap();
    }
    assert_eq!(folder.read_dir().unwrap().count(), 250);
}

/// The last two days of [`folder`].
pub fn newest_two(all: &Path, folder: &Path) {
    std::fs::create_dir(folder).unwrap();
    for name in ["NSE_FO_contract_20062024.csv.gz", "NSE_FO_contract_21062024.csv.gz"] {
        std::fs::copy(all.join(name), folder.join(name)).unwrap();
    }
}

/// HINDPETRO positions of 200,000 clients, a tenth of them futures.
pub fn book(path: &Path, rows: usize, day: Day) {
    let (mut out, mut rng) =
        (BufWriter::new(File::create(path).unwrap()), fastrand::Rng::with_seed(1));
    writeln!(
        out,
        "clearing_member,trading_member,client,symbol,expiry,option_type,strike,quantity,price"
    )
    .unwrap();
    let (lot, factor) =
        if day == Day::Before { (1350, Decimal::ONE) } else { (2025, Decimal::new(15, 1)) };
    let strike =
        |old: u32| ((Decimal::from(old * 20) / factor).round() / Decimal::from(20)).normalize();
    for _ in 0..rows {
        let (client, expiry) =
            (rng.u32(..200_000), rng.choice(["2024-06-27", "2024-07-25", "2024-08-29"]).unwrap());
        let contract = match rng.u32(..10) {
            0 => "FUT,".to_owned(),
            side => {
                format!("{},{}", ["CE", "PE"][side as usize % 2], strike(400 + 20 * rng.u32(..12)))
            }
        };
        let (quantity, price) =
            (lot * rng.i64(-80..80), format!("{}.{}5", rng.u32(1..600), rng.u32(..10)));
        writeln!(
            out,
            "CM{},TM{},C{client:06},HINDPETRO,{expiry},{contract},{quantity},{price}",
            client % 20,
            client % 400
        )
        .unwrap();
    }
}

/// A folder with the contracts, a bonus and 20 positions of each of so many symbols.
pub fn market(folder: &Path, symbols: usize) {
    std::fs::create_dir(folder).unwrap();
    let file = |name: &str, header: &str, rows: &dyn Fn(usize) -> Vec<String>| {
        let rows: Vec<String> = (0..symbols).flat_map(rows).collect();
        std::fs::write(folder.join(name), format!("{header}\n{}\n", rows.join("\n"))).unwrap();
    };
    let calls = |symbol: usize, last: &str| {
        (0..20).map(|at| format!("S{symbol},2024-06-27,CE,{},{last}", 400 + 10 * at)).collect()
    };
    file("contracts_13062024.csv", "symbol,expiry,option_type,strike,lot", &|symbol| {
        calls(symbol, "500")
    });
    file("book_13062024.csv", "symbol,expiry,option_type,strike,quantity", &|symbol| {
        calls(symbol, "-1000")
    });
    file("actions.csv", "symbol,ex_date,action", &|symbol| {
        vec![format!("S{symbol},2024-06-21,bonus 1:2")]
    });
}

/// A book's rows as open orders, each with a side and a limit.
pub fn orders(book: &str, path: &Path) {
    let (book, mut out) =
        (std::fs::read_to_string(book).unwrap(), BufWriter::new(File::create(path).unwrap()));
    let mut lines = book.lines();
    writeln!(out, "{},side,limit", lines.next().unwrap().replace("price", "ltp")).unwrap();
    for line in lines {
        let side = if line.contains(",-") { "sell" } else { "buy" };
        writeln!(out, "{},{side},100", line.replace(",-", ",")).unwrap();
    }
}
