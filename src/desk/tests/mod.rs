//! A seeded simulation: files land in a desk's folder day by day, and every answer is held against
//! the truth. An answer must be right, or carry a doubt that the folder really leaves.

mod files;
mod front_ends;
mod habits;
mod market;

use std::collections::{BTreeSet, HashMap};

use front_ends::{Commands, exported_positions};
use habits::{Books, Folder, Habit, Time};
use market::{CLIENTS, Event, Market, Position};

use crate::model::Date;
use crate::present::{Client, Status};
use crate::write::Format;

/// The positions in a CSV report, or `None` if any row has a doubt.
fn sure_positions(csv: &[u8]) -> Option<BTreeSet<String>> {
    let rows: Vec<HashMap<String, String>> =
        csv::Reader::from_reader(csv).deserialize().map(Result::unwrap).collect();
    if rows.iter().any(|row| !row["doubt"].is_empty()) {
        return None;
    }
    let cells = rows.iter().map(|row| {
        ["client", "symbol", "new_strike", "new_quantity"].map(|name| row[name].replace('.', ""))
    });
    let positions: BTreeSet<String> = cells.map(|cells| cells.join(" ")).collect();
    assert_eq!(positions.len(), rows.len(), "a position stands twice");
    Some(positions)
}

fn in_words<'a>(positions: impl Iterator<Item = &'a Position>) -> BTreeSet<String> {
    positions
        .map(|Position { client, symbol, strike, quantity }| {
            let strike = strike.map(|paise| paise.to_string()).unwrap_or_default();
            format!("{client} {symbol} {strike} {quantity}")
        })
        .collect()
}

/// The day's positions and a statement are right where the folder allows, and else marked or
/// refused.
fn check_positions(folder: &Folder, today: Date, event: &Event, truth: &BTreeSet<Position>) {
    let ex_date = event.ex_date().unwrap();
    let is_certain = folder.books.gives_the_positions(today < ex_date);
    let client = Client { code: CLIENTS[0].0.to_owned(), members: Vec::new() };
    let mut commands = Commands::on(folder.path, today);

    for client in [None, Some(&client)] {
        let answer = commands.positions(ex_date, client, Format::Csv);
        assert_eq!(
            answer.clone().ok(),
            exported_positions(folder.path, today, event.symbol, ex_date, client),
            "the front ends differ on {today}"
        );

        let wanted = in_words(
            truth.iter().filter(|held| client.is_none_or(|client| client.code == held.client)),
        );
        match answer.as_deref().map(sure_positions) {
            Ok(Some(positions)) => assert_eq!(positions, wanted, "on {today}"),
            Ok(None) => assert!(!is_certain && client.is_none(), "a needless doubt on {today}"),
            Err(why) => {
                assert!(!is_certain || wanted.is_empty(), "a needless refusal on {today}: {why}")
            }
        }
    }
}

fn check_upcoming(folder: &Folder, market: &Market, today: Date, may_doubt: bool) {
    let outlook = Commands::on(folder.path, today).upcoming(today.succ_opt().unwrap(), 30).unwrap();
    let mut found = BTreeSet::new();
    for event in outlook.adjusting().filter(|event| event.status != Status::Withdrawn) {
        assert_eq!(event.status, Status::Preview, "{} on {today}", event.symbol());
        assert!(
            may_doubt || event.doubts().next().is_none(),
            "on {today}: {:?}",
            event.preview.doubts
        );
        found.insert((
            event.symbol().to_string(),
            event.ex_date,
            event.preview.outcome.new_lot.unwrap().get(),
        ));
    }
    assert_eq!(found, market.upcoming(today), "on {today}");
}

/// A wrong morning book differs and a right one does not, wherever there is an old book to tell by.
fn check_reconciled(folder: &Folder, today: Date, is_wrong: bool) {
    let outlook = Commands::on(folder.path, today).upcoming(today, 1).unwrap();
    let differs = outlook.events.iter().any(|event| event.status == Status::Differs);
    if folder.books.gives_the_positions(false) {
        assert_eq!(differs, is_wrong, "on {today}");
    }
}

/// Goes through the market's days, saving files as a desk would and checking the answers each
/// evening.
fn simulate(seed: u64, books: Books, habits: &[Habit]) {
    println!("seed {seed}, {books:?}, {habits:?}");
    let home = tempfile::tempdir().unwrap();
    let folder = Folder { path: home.path(), books, habits };
    let mut market = Market::new(seed);
    let mut adjusted = BTreeSet::new();

    for pair in market.days.clone().windows(2) {
        let (today, tomorrow) = (pair[0], pair[1]);
        let evening = market.book();
        market.open(today);
        let morning = folder.morning_book(&market, today, evening);
        let is_ex_date = market.event_on(today).is_some();
        let is_wrong = morning != market.book();
        if is_ex_date || (books == Books::MorningsOnly && !morning.is_empty()) {
            folder.save_book(&morning, today, Time::Morning, false);
        }

        market.trade();
        let next = market.event_on(tomorrow);
        folder.save_book(&market.book(), today, Time::Evening, next.is_some());
        folder.save_downloads(&market, today);

        if let Some(event) = market.event_on(today) {
            check_reconciled(&folder, today, is_wrong);
            if event.adjusts() {
                check_positions(&folder, today, event, &adjusted);
            }
        }
        check_upcoming(&folder, &market, today, !books.gives_the_positions(true));
        if let Some(event) = next.filter(|event| event.adjusts()) {
            adjusted = market.adjusted(event);
            check_positions(&folder, today, event, &adjusted);
            export_into(&folder, today, tomorrow);
        }
    }
}

fn export_into(folder: &Folder, today: Date, ex_date: Date) {
    if !folder.has(Habit::Exports) {
        return;
    }
    for format in Format::ALL.into_iter().filter(|&format| format != Format::Annexure) {
        if let Ok(report) = Commands::on(folder.path, today).positions(ex_date, None, format) {
            folder.save(
                &format!("positions_{ex_date}.{}", format.extension()),
                report,
                today,
                Time::Evening,
            );
        }
    }
}

#[test]
fn each_way_of_keeping_books_gives_right_or_marked_answers() {
    for (seed, books) in (0..).zip(Books::ALL) {
        let habits = fastrand::Rng::with_seed(seed).choose_multiple(Habit::ALL, 2);
        simulate(seed, books, &habits);
    }
}

#[test]
fn the_other_habits_change_no_answer() {
    simulate(100, Books::Tidy, &[]);
    simulate(101, Books::Tidy, &Habit::ALL);
}
