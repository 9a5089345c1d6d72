//! What lies in the desk's folder at each task. A fault is in a file only for the task that should
//! find it, so that a miss does not spoil the tasks after it.

use super::case::{Case, PlantedFault, day_before};
use super::{RehearsalStep, Stage};
use crate::learn::specimens::{
    self, MasterFigures, Specimen, a_tick_off, book_row, master_name, master_rows,
};
use crate::model::{ActionKind, Date};
use crate::read::notation;

/// A master that has been renamed, so that only its content tells its day.
pub const TONIGHTS_FILE: &str = "contracts_tonight.csv";
pub const CIRCULAR: &str = "circular.txt";

/// The folder's files at one step, which grow in number as the event goes on.
pub fn for_step(case: &Case, step: RehearsalStep) -> Option<Vec<Specimen>> {
    let fault = case.fault_in(step);
    let mut files = vec![action_list(case)?];

    if step.stage() == Stage::Announcement {
        let yesterday = day_before(case.announced);
        files.push(master(case, yesterday, None)?);
        files.push(closes(case, yesterday));
        files.push(book(case, yesterday, None)?);
        return Some(files);
    }

    files.push(closes(case, case.last_cum_day));
    files.extend(evening_books(case, fault)?);
    if step == RehearsalStep::TonightsFile {
        let written =
            if fault.is_some() { case.last_cum_day } else { day_before(case.last_cum_day) };
        let (_, tonights) = master(case, written, None)?;
        files.push(master(case, day_before(case.announced), None)?);
        files.push((TONIGHTS_FILE.to_owned(), tonights));
        return Some(files);
    }

    files.push(master(case, day_before(case.last_cum_day), None)?);
    if step == RehearsalStep::Folder {
        return Some(files);
    }

    files.push((CIRCULAR.to_owned(), circular(case, fault)?));
    if step.stage() == Stage::Evening {
        return Some(files);
    }

    files.push(master(case, case.last_cum_day, fault)?);
    if step != RehearsalStep::Contracts {
        files.push(book(case, case.ex_date, fault)?);
    }
    Some(files)
}

/// The last two evenings' books, as far as the back office's job has written them.
fn evening_books(case: &Case, fault: Option<PlantedFault>) -> Option<Vec<Specimen>> {
    let older = book(case, day_before(case.last_cum_day), None)?;
    if fault == Some(PlantedFault::StaleBook) {
        return Some(vec![older]);
    }

    let (name, mut text) = book(case, case.last_cum_day, None)?;
    if fault == Some(PlantedFault::BrokenBook) {
        // The file ends in the middle of its first symbol.
        text.truncate(text.find(&format!(",{}", case.share.symbol))? + ",ABC".len());
    }
    Some(vec![older, (name, text)])
}

pub fn book_name(day: Date) -> String {
    specimens::dated_name("book", day)
}

fn action_list(case: &Case) -> Option<Specimen> {
    let dividend = notation::action(&format!("dividend {}", case.other_dividend)).ok()?;
    specimens::action_list([
        (&case.share.symbol, &case.action, case.ex_date),
        (&case.other.symbol, &dividend, case.other_ex_date()),
    ])
}

fn closes(case: &Case, date: Date) -> Specimen {
    let close = if date == case.last_cum_day { case.close } else { case.share.price() };
    specimens::closes(date, [(&case.share.symbol, close), (&case.other.symbol, case.other.price())])
}

/// The master written on an evening. It lists the next trading day, so that of the last cum evening
/// is already adjusted, or after a demerger has fresh contracts with other tokens at a lower price.
fn master(case: &Case, written: Date, fault: Option<PlantedFault>) -> Option<Specimen> {
    let mut rows = if written < case.last_cum_day {
        master_rows(&case.preview, MasterFigures::Old, 1_000, written)?
    } else if case.kind == ActionKind::Demerger {
        let mut smaller = case.share.clone();
        smaller.rupees = smaller.rupees * 4 / 5;
        let fresh = smaller.preview(None, case.ex_date, smaller.price());
        master_rows(&fresh, MasterFigures::Old, 2_000, written)?
    } else if fault == Some(PlantedFault::TickOffInContracts) {
        master_rows(&case.preview, MasterFigures::NewWithFaultAt(case.victim()), 1_000, written)?
    } else {
        master_rows(&case.preview, MasterFigures::New, 1_000, written)?
    };

    rows.extend(master_rows(&case.other_contracts(), MasterFigures::Old, 3_000, written)?);
    Some((master_name(written), specimens::master(rows)))
}

fn book(case: &Case, date: Date, fault: Option<PlantedFault>) -> Option<Specimen> {
    let symbol = &case.share.symbol;
    let mut rows = Vec::new();
    for held in case.preview.scenario.positions.iter() {
        // The position that a fault touches is opened on the last cum day, so the day before's
        // book lacks it.
        let is_the_victim = held == case.victim();
        if is_the_victim && date == day_before(case.last_cum_day) {
            continue;
        }

        let carried = case.carried(held);
        let old_quantity = held.quantity.get();
        if date < case.ex_date {
            rows.push(book_row(symbol, held, held.strike, old_quantity));
        } else if is_the_victim && fault == Some(PlantedFault::OldStrike) {
            let quantity = carried.quantity.unwrap_or(old_quantity);
            rows.push(book_row(symbol, held, held.strike, quantity));
        } else if !carried.has_ended() {
            rows.push(book_row(symbol, held, carried.strike, carried.quantity?));
        }
    }

    for held in &case.other_positions {
        rows.push(book_row(&case.other.symbol, held, None, held.quantity.get()));
    }
    Some(specimens::book(date, rows))
}

fn circular(case: &Case, fault: Option<PlantedFault>) -> Option<String> {
    let faulty_row = case.serial(case.victim());
    specimens::circular(&case.preview, |serial, new| match fault {
        Some(PlantedFault::LostRow) if Some(serial) == faulty_row => None,
        Some(PlantedFault::TickOffInCircular) if Some(serial) == faulty_row => a_tick_off(new),
        _ => Some(new),
    })
}
