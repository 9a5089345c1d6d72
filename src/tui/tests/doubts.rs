//! Every kind of doubt, raised by a folder, and found on the screen, in every format, and after
//! saving and reopening.

use std::io::Read;

use super::*;
use crate::desk::save::IfExists;
use crate::job::Progress;
use crate::market::{Request, StartingPoint};
use crate::model::{DoubtCode, Grouping, ReportRow, Rules, Symbol};
use crate::present::report::{self, ReportOptions, ScriptRows};
use crate::present::{Client, DayBook};
use crate::write::{self, Format, Report};

const ALL: [DoubtCode; 13] = [
    DoubtCode::Blocked,
    DoubtCode::BrokenFile,
    DoubtCode::Conflict,
    DoubtCode::MaybeAdjusted,
    DoubtCode::MissingBook,
    DoubtCode::StaleBook,
    DoubtCode::StaleContracts,
    DoubtCode::Unclear,
    DoubtCode::Undecided,
    DoubtCode::Indicative,
    DoubtCode::WhatIf,
    DoubtCode::Assumed,
    DoubtCode::Calendar,
];

#[test]
fn no_doubt_code_is_left_out() {
    let source = include_str!("../../model/doubt.rs");
    let (_, rest) = source.split_once("pub enum DoubtCode {").unwrap();
    let lines = rest.lines().map(str::trim).take_while(|line| *line != "}");
    let declared: Vec<&str> = lines
        .filter(|line| !line.starts_with("//"))
        .filter_map(|line| line.strip_suffix(','))
        .collect();

    assert_eq!(declared, ALL.map(|code| format!("{code:?}")));
}

/// A file's name and what it holds.
type NamedText = (&'static str, String);

fn list(action: &str, ex_date: &str) -> NamedText {
    ("list.csv", format!("symbol,ex_date,action\nABC,{ex_date},{action}\n"))
}

fn bhavcopy(day: &str) -> NamedText {
    let header = "TradDt,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp,SttlmPric,NewBrdLotQty";
    (
        "bhavcopy.csv",
        format!(
            "{header}\n{day},STF,ABC,2024-07-25,,,1000,100\n{day},STO,ABC,2024-07-25,1000,CE,9,100\n"
        ),
    )
}

fn book(name: &'static str, rows: &[(&str, u32)]) -> NamedText {
    let rows = rows
        .iter()
        .map(|(member, strike)| format!("{member},A{member},ABC,2024-07-25,CE,{strike},200\n"));
    (
        name,
        format!(
            "trading_member,client,symbol,expiry,option_type,strike,quantity\n{}",
            rows.collect::<String>()
        ),
    )
}

/// A tidy folder for ABC's bonus of 21 June 2024.
fn tidy() -> Vec<NamedText> {
    vec![
        list("bonus 1:1", "2024-06-21"),
        bhavcopy("2024-06-20"),
        book("book_20062024.csv", &[("M1", 1000)]),
    ]
}

/// The files that raise a doubt, which replace the tidy folder's first, second or third, and the
/// keys to press.
fn raising(code: DoubtCode) -> (Vec<NamedText>, &'static str) {
    let with = |at: usize, files: Vec<NamedText>| {
        let mut folder = tidy();
        folder.splice(at..=at, files);
        folder
    };
    let files = match code {
        DoubtCode::Blocked => with(1, vec![bhavcopy("2024-06-21")]),
        DoubtCode::BrokenFile => with(
            2,
            vec![("book_20062024.csv", String::new()), book("book_19062024.csv", &[("M1", 1000)])],
        ),
        DoubtCode::Conflict => {
            let circular = "Adjustment of contracts\nCircular No: NSE/FAOP/1\nSymbol : ABC\nBonus issue ratio : 2:1\nEx-Date : June 21, 2024\n";
            [tidy(), vec![("circular.txt", circular.to_owned())]].concat()
        }
        DoubtCode::MaybeAdjusted => with(2, vec![book("book_20062024.csv", &[("M1", 500)])]),
        DoubtCode::MissingBook => {
            [tidy(), vec![book("book_19062024.csv", &[("M1", 1000), ("M2", 1000)])]].concat()
        }
        DoubtCode::StaleBook => with(2, vec![book("book_19062024.csv", &[("M1", 1000)])]),
        DoubtCode::StaleContracts => with(1, vec![bhavcopy("2024-05-02")]),
        DoubtCode::Unclear => with(0, vec![list("Scheme Of Arrangement", "2024-06-21")]),
        DoubtCode::Undecided => with(0, vec![list("dividend 20", "2024-06-21")]),
        DoubtCode::Indicative => with(0, vec![list("rights 1:4 @ 500", "2024-06-21")]),
        DoubtCode::WhatIf => return (tidy(), "abonus 3:1\n"),
        DoubtCode::Assumed => with(0, vec![list("consolidation 1:10", "2024-06-21")]),
        DoubtCode::Calendar => with(0, vec![list("bonus 1:1", "2024-06-22")])
            .into_iter()
            .take(2)
            .chain([book("book_21062024.csv", &[("M1", 1000)])])
            .collect(),
    };
    (files, "")
}

/// The workstation on a folder, with ABC's event open.
fn opened(files: &[NamedText], folder: &std::path::Path) -> Station {
    for (name, text) in files {
        std::fs::write(folder.join(name), text).unwrap();
    }
    let mut station = Station::with(&[]).drop_path(folder);
    let offers = station.state.desk.offers(true).unwrap();
    let ex_date = offers
        .iter()
        .filter(|offer| offer.symbol.as_str() == "ABC")
        .find_map(|offer| offer.ex_date);
    station.state.desk.open(Request::new(
        Symbol::new("ABC").unwrap(),
        StartingPoint::Event(ex_date),
        Rules::default(),
    ));
    station.state.settle();
    station = station.settled();
    station.state.dialogs.clear();
    station.size = (120, 40);
    station
}

fn text_of(report: &Report, format: Format) -> String {
    let mut bytes = Vec::new();
    write::report(report, format, &mut bytes, &Progress::default()).unwrap();
    if format != Format::Xlsx {
        return String::from_utf8(bytes).unwrap();
    }
    let (mut workbook, mut text) =
        (zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap(), String::new());
    workbook.by_name("xl/sharedStrings.xml").unwrap().read_to_string(&mut text).unwrap();
    text
}

/// The report that has a doubt on its rows: the positions if it touches them, else the ladder.
/// Without a row of either, it is the list of events.
fn reported(station: &Station, format: Format) -> String {
    let preview = station.state.desk.current().unwrap();
    let output = ReportOptions { format, grouping: Grouping::None, progress: &Progress::default() };
    let held = DayBook::of([preview.clone()]).held;

    if format == Format::Annexure {
        return text_of(
            &report::adjustment(std::slice::from_ref(preview), output).unwrap(),
            format,
        );
    }
    if !held.is_empty() {
        return text_of(&report::positions(&held, ScriptRows::Positions, output).unwrap(), format);
    }
    let outlook = station.state.views.outlook.latest().unwrap();
    text_of(&report::upcoming(outlook, &outlook.adjusting().collect::<Vec<_>>(), format), format)
}

fn statement_is_refused(station: &Station) -> bool {
    let day = DayBook::of(station.state.desk.day_of_work().unwrap().previews().unwrap());
    Client { code: "AM1".to_owned(), members: Vec::new() }.own_previews(&day).is_err()
}

#[test]
fn a_tidy_folder_raises_no_doubt() {
    let folder = tempfile::tempdir().unwrap();
    let station = opened(&tidy(), folder.path());
    assert_eq!(station.state.desk.current().unwrap().doubts, []);
    assert!(!statement_is_refused(&station));
}

#[test]
fn every_doubt_stays_with_its_figures() {
    for code in ALL {
        let (folder, (files, keys), name) =
            (tempfile::tempdir().unwrap(), raising(code), code.name());
        let mut station = opened(&files, folder.path()).keys(keys);
        let preview = station.state.desk.current().unwrap().clone();
        assert_eq!(preview.codes_on(ReportRow::Event), name, "{:?}", preview.doubts);
        assert_eq!(statement_is_refused(&station), code.is_unsafe(), "{name}");

        // An annexure has no positions, and so none of their doubts.
        let is_of_the_ladder = preview.codes_on(ReportRow::Contract(None)) == name;
        for format in
            Format::ALL.into_iter().filter(|&format| format != Format::Annexure || is_of_the_ladder)
        {
            assert!(reported(&station, format).contains(name), "{name} in {format:?}");
        }

        let saved = folder.path().join("saved.toml");
        station
            .state
            .desk
            .to_save()
            .unwrap()
            .write(&saved, IfExists::Keep, &Default::default())
            .unwrap();
        station.state.dialogs.clear();
        station.keys("3").shows(name);

        let mut reopened = Station::with(&[]).drop_path(&saved);
        assert_eq!(reopened.state.desk.current().unwrap().codes_on(ReportRow::Event), name);
        assert_eq!(statement_is_refused(&reopened), code.is_unsafe(), "{name}, reopened");
        reopened.size = (120, 40);
        reopened.shows(name);
    }
}

#[test]
fn a_blocked_symbol_stays_in_the_days_book_and_stops_its_holders_statement() {
    let folder = tempfile::tempdir().unwrap();
    let mut files = tidy();
    files[0].1 += "XYZ,2024-06-21,bonus 1:1\nXYZ,2024-06-20,demerger\n";
    files[2].1 += "M1,AM1,XYZ,2024-07-25,FUT,,50\n";
    files.push((
        "xyz_18062024.csv",
        "symbol,expiry,option_type,strike,lot\nXYZ,2024-07-25,FUT,,50\n".to_owned(),
    ));

    let station =
        opened(&files, folder.path()).keys("3d").shows("2 positions in 2 symbols").shows("blocked");
    assert!(statement_is_refused(&station));
}

#[test]
fn today_moves_on_overnight() {
    let mut station = Station::with(&[]).shows("Mon 05-Jan-2026");
    station.state.set_today("2026-01-06".parse().unwrap());
    station.settled().shows("Tue 06-Jan-2026");
}
