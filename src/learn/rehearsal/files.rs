//! What lies in the desk's folder at each task. A fault is in a file only for the task that should
//! find it, so that a miss does not spoil the tasks after it.

use super::case::{Case, Fault};
use super::{Stage, Step};
use crate::learn::drill::master_name;
use crate::learn::specimens::{self, Figures, File, a_tick_off, book_row, master_rows};
use crate::model::{Calendar, Date, Kind};
use crate::read::notation;

/// It has been renamed, so that only its content tells its day.
pub const TONIGHTS_FILE: &str = "contracts_tonight.csv";
pub const CIRCULAR: &str = "circular.txt";

fn day_before(day: Date) -> Date {
    Calendar::default().trading_day_before(day)
}

pub fn for_step(case: &Case, step: Step) -> Option<Vec<File>> {
    let (fault, mut files) = (case.fault_in(step), vec![action_list(case)?]);
    if step.stage() == Stage::Announcement {
        let yesterday = day_before(case.announced);
        files.extend([
            master(case, yesterday, None)?,
            closes(case, yesterday),
            book(case, yesterday, None)?,
        ]);
        return Some(files);
    }

    files.push(closes(case, case.last_cum_day));
    files.extend(evening_books(case, fault)?);
    if step == Step::TonightsFile {
        let written =
            if fault.is_some() { case.last_cum_day } else { day_before(case.last_cum_day) };
        let (_, tonights) = master(case, written, None)?;
        files.extend([
            master(case, day_before(case.announced), None)?,
            (TONIGHTS_FILE.to_owned(), tonights),
        ]);
        return Some(files);
    }

    files.push(master(case, day_before(case.last_cum_day), None)?);
    if step >= Step::Circular {
        files.push((CIRCULAR.to_owned(), circular(case, fault)?));
    }
    if step.stage() == Stage::Morning {
        files.push(master(case, case.last_cum_day, fault)?);
    }
    if step >= Step::Book {
        files.push(book(case, case.ex_date, fault)?);
    }
    Some(files)
}

/// The last two evenings' books, as far as the back office's job has written them.
fn evening_books(case: &Case, fault: Option<Fault>) -> Option<Vec<File>> {
    let older = book(case, day_before(case.last_cum_day), None)?;
    let (name, mut text) = book(case, case.last_cum_day, None)?;
    match fault {
        Some(Fault::StaleBook) => return Some(vec![older]),
        Some(Fault::BrokenBook) => {
            text.truncate(text.find(&format!(",{}", case.share.symbol))? + 4)
        }
        _ => {}
    }
    Some(vec![older, (name, text)])
}

pub fn book_name(day: Date) -> String {
    specimens::dated_name("book", day)
}

fn action_list(case: &Case) -> Option<File> {
    let dividend = notation::action(&format!("dividend {}", case.other_dividend)).ok()?;
    specimens::action_list([
        (&case.share.symbol, &case.action, case.ex_date),
        (&case.other.symbol, &dividend, case.other_ex_date()),
    ])
}

fn closes(case: &Case, date: Date) -> File {
    let close = if date == case.last_cum_day { case.close } else { case.share.price() };
    specimens::closes(date, [(&case.share.symbol, close), (&case.other.symbol, case.other.price())])
}

fn master(case: &Case, written: Date, fault: Option<Fault>) -> Option<File> {
    let mut rows = if written < case.last_cum_day {
        master_rows(&case.preview, Figures::Old, 1_000, written)?
    } else if case.kind == Kind::Demerger {
        let mut smaller = case.share.clone();
        smaller.rupees = smaller.rupees * 4 / 5;
        master_rows(
            &smaller.preview(None, case.ex_date, smaller.price()),
            Figures::Old,
            2_000,
            written,
        )?
    } else {
        let off = (fault == Some(Fault::TickOffInContracts)).then(|| case.victim());
        master_rows(&case.preview, Figures::New(off), 1_000, written)?
    };
    rows.extend(master_rows(&case.other_contracts(), Figures::Old, 3_000, written)?);
    Some((master_name(written), specimens::master(rows)))
}

fn book(case: &Case, date: Date, fault: Option<Fault>) -> Option<File> {
    let (symbol, mut rows) = (&case.share.symbol, Vec::new());
    for held in case.preview.scenario.positions.iter() {
        let (carried, old_quantity) = (case.carried(held), held.quantity.get());
        // The position that a fault touches is opened on the last cum day, so the day before's book lacks it.
        if date == day_before(case.last_cum_day) && held == case.victim() {
            continue;
        }

        if date < case.ex_date {
            rows.push(book_row(symbol, held, held.strike, old_quantity));
        } else if fault == Some(Fault::OldStrike) && held == case.victim() {
            rows.push(book_row(
                symbol,
                held,
                held.strike,
                carried.quantity.unwrap_or(old_quantity),
            ));
        } else if !carried.has_ended() {
            rows.push(book_row(symbol, held, carried.strike, carried.quantity?));
        }
    }

    let others = case.other_positions.iter();
    rows.extend(others.map(|held| book_row(&case.other.symbol, held, None, held.quantity.get())));
    Some(specimens::book(date, rows))
}

fn circular(case: &Case, fault: Option<Fault>) -> Option<String> {
    let faulty_row = case.serial(case.victim());
    specimens::circular(&case.preview, |serial, new| match fault {
        Some(Fault::LostRow) if Some(serial) == faulty_row => None,
        Some(Fault::TickOffInCircular) if Some(serial) == faulty_row => a_tick_off(new),
        _ => Some(new),
    })
}
