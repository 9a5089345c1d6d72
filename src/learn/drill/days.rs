//! Questions about days: when contracts end, and which day a file describes.

use fastrand::Rng;

use super::{Answer, Drill, Share};
use crate::model::text::weekday;
use crate::model::{Calendar, Date};

/// NSE's name for the master that it writes on an evening.
pub fn master_name(written: Date) -> String {
    format!("NSE_FO_contract_{}.csv", written.format("%d%m%Y"))
}

/// The first of the choices is the right one, until they are turned round by the seed.
fn first_of(mut choices: Vec<String>, rng: &mut Rng) -> Option<Answer> {
    let right = rng.u32(..u32::try_from(choices.len()).ok()?) as usize;
    choices.rotate_right(right);
    Some(Answer::OneOf { choices, right })
}

pub fn early_expiry(rng: &mut Rng) -> Option<Drill> {
    let (calendar, ex_date) = (Calendar::default(), Share::ex_date(rng)?);
    let (last_cum_day, due) =
        (calendar.trading_day_before(ex_date), *calendar.expiries_from(ex_date).get(1)?);
    let question = format!(
        "ABC goes ex on {} with a demerger. What becomes of a future that is due on {}?",
        weekday(ex_date),
        weekday(due)
    );
    let choices = vec![
        format!("It expires on {}, and settles in shares", weekday(last_cum_day)),
        format!("It expires on {}, and settles in shares", weekday(ex_date)),
        format!("It runs to {}, with its price and lot adjusted", weekday(due)),
        format!("It expires on {}, and settles in cash", weekday(last_cum_day)),
    ];
    let working = "No factor can mend a demerger. Every contract ends on the last cum day, and is settled by delivery.";
    Some(Drill::new(
        "ABC demerger".to_owned(),
        question,
        first_of(choices, rng)?,
        vec![working.to_owned()],
    ))
}

pub fn day_of_master(rng: &mut Rng) -> Option<Drill> {
    let (calendar, written) = (Calendar::default(), Share::ex_date(rng)?);
    let question = format!(
        "NSE wrote {} on the evening of {}. Which day's contracts does it list?",
        master_name(written),
        weekday(written)
    );
    let days = [calendar.trading_day_after(written), calendar.trading_day_before(written), written];
    let working =
        "A master is named for the evening on which it is written, and lists the next trading day.";
    let answer = first_of(days.map(weekday).into(), rng)?;
    Some(Drill::new("NSE's contract master".to_owned(), question, answer, vec![working.to_owned()]))
}

pub fn file_to_adjust(rng: &mut Rng) -> Option<Drill> {
    let (calendar, ex_date) = (Calendar::default(), Share::ex_date(rng)?);
    let last_cum_day = calendar.trading_day_before(ex_date);
    let evening_before = calendar.trading_day_before(last_cum_day);
    let question = format!(
        "ABC goes ex with a bonus on {}, and its last cum day is {}. Which master has the old strikes to start from?",
        weekday(ex_date),
        weekday(last_cum_day)
    );
    let working = format!(
        "The master of {}'s evening lists {}. That of the last cum evening lists the ex-date, and is already adjusted.",
        weekday(evening_before),
        weekday(last_cum_day)
    );
    let answer = first_of([evening_before, last_cum_day, ex_date].map(master_name).into(), rng)?;
    Some(Drill::new("ABC bonus".to_owned(), question, answer, vec![working]))
}
