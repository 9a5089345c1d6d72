//! Questions about days: when contracts end, and which day a file describes.

use fastrand::Rng;

use super::{Drill, RightAnswer, Share};
use crate::learn::specimens::master_name;
use crate::model::Calendar;
use crate::model::text::format_weekday;

/// Takes choices of which the first is right, and rotates them so that it lands in a random place.
fn rotated(mut choices: Vec<String>, rng: &mut Rng) -> Option<RightAnswer> {
    let right = rng.u32(..u32::try_from(choices.len()).ok()?) as usize;
    choices.rotate_right(right);
    Some(RightAnswer::OneOf { choices, right })
}

pub fn early_expiry(rng: &mut Rng) -> Option<Drill> {
    let calendar = Calendar::default();
    let ex_date = Share::ex_date(rng)?;
    let last_cum_day = format_weekday(calendar.trading_day_before(ex_date));
    let due = format_weekday(*calendar.expiries_from(ex_date).get(1)?);
    let ex_date = format_weekday(ex_date);

    let question = format!(
        "ABC goes ex on {ex_date} with a demerger. What becomes of a future that is due on {due}?"
    );
    let choices = vec![
        format!("It expires on {last_cum_day}, and settles in shares"),
        format!("It expires on {ex_date}, and settles in shares"),
        format!("It runs to {due}, with its price and lot adjusted"),
        format!("It expires on {last_cum_day}, and settles in cash"),
    ];
    let working = "No factor can mend a demerger. Every contract ends on the last cum day, and is \
                   settled by delivery.";

    let answer = rotated(choices, rng)?;
    Some(Drill::new("ABC demerger".to_owned(), question, answer, vec![working.to_owned()]))
}

pub fn day_of_master(rng: &mut Rng) -> Option<Drill> {
    let calendar = Calendar::default();
    let written = Share::ex_date(rng)?;

    let question = format!(
        "NSE wrote {} on the evening of {}. Which day's contracts does it list?",
        master_name(written),
        format_weekday(written)
    );
    let days = [calendar.trading_day_after(written), calendar.trading_day_before(written), written];
    let working =
        "A master is named for the evening on which it is written, and lists the next trading day.";

    let answer = rotated(days.map(format_weekday).into(), rng)?;
    Some(Drill::new("NSE's contract master".to_owned(), question, answer, vec![working.to_owned()]))
}

pub fn file_to_adjust(rng: &mut Rng) -> Option<Drill> {
    let calendar = Calendar::default();
    let ex_date = Share::ex_date(rng)?;
    let last_cum_day = calendar.trading_day_before(ex_date);
    let evening_before = calendar.trading_day_before(last_cum_day);

    let question = format!(
        "ABC goes ex with a bonus on {}, and its last cum day is {}. Which master has the old \
         strikes to start from?",
        format_weekday(ex_date),
        format_weekday(last_cum_day)
    );
    let working = format!(
        "The master of {}'s evening lists {}. That of the last cum evening lists the ex-date, and \
         is already adjusted.",
        format_weekday(evening_before),
        format_weekday(last_cum_day)
    );

    let answer = rotated([evening_before, last_cum_day, ex_date].map(master_name).into(), rng)?;
    Some(Drill::new("ABC bonus".to_owned(), question, answer, vec![working]))
}
