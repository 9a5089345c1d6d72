//! A symbol's volatility and extreme loss margin, from NSE's daily files.

use rust_decimal::Decimal;

use crate::market::inquiry::Inquiry;
use crate::market::{FileKind, Finding, FullSource, Gives, Trail, Unread, choose};
use crate::model::{Date, Scenario, Subject};
use crate::read::Content;

/// A weekend and a holiday may lie between the days of two current files.
const DAYS_A_RATE_IS_CURRENT: i64 = 4;

/// A typed rate needs no file, and a saved scenario keeps its own.
pub fn with_rates(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    if scenario.margin.typed.is_some() {
        return Ok(scenario);
    }

    let volatility = match scenario.margin.volatility {
        Some(_) => None,
        None => newest(inquiry, FileKind::Volatilities, inquiry.ex_date, trail)?,
    };
    scenario.margin.volatility = scenario.margin.volatility.or(volatility.map(|(_, rate)| rate));
    if scenario.margin.volatility.is_none() {
        return Ok(scenario);
    }

    // The exposure file is published ahead, so the ex-date's own is the right one.
    let day_after = inquiry.ex_date.and_then(|ex_date| ex_date.succ_opt());
    let exposure = match scenario.margin.extreme_loss {
        Some(_) => None,
        None => newest(inquiry, FileKind::ExposureRates, day_after, trail)?,
    };
    if let Some((_, rate)) = exposure {
        scenario.margin.extreme_loss = Some(rate);
        scenario.settle_doubts(&Subject::Margin);
    }

    let newest_day = inquiry.sources.newest_day();
    let today = inquiry.last_cum_day().into_iter().chain(newest_day).min();
    for (file, _) in volatility.into_iter().chain(exposure) {
        trail.cite(file.cite(), Gives::MarginRate);
        if file
            .likely_day
            .zip(today)
            .is_none_or(|(day, today)| (today - day).num_days() > DAYS_A_RATE_IS_CURRENT)
        {
            trail.say(Finding::OldMarginFile(file.cite()));
        }
    }
    if scenario.margin.extreme_loss.is_none() {
        trail.say(Finding::NoExposureFile);
    }
    Ok(scenario)
}

/// The symbol's figure in the best file of a kind from before a day. A broken file costs only the margin.
fn newest<'a>(
    inquiry: &Inquiry<'a>,
    kind: FileKind,
    before: Option<Date>,
    trail: &mut Trail,
) -> Result<Option<(FullSource<'a>, Decimal)>, Unread> {
    let choice = match choose::for_request(inquiry.sources, inquiry.request, kind, before) {
        Ok(choice) => choice,
        Err(Unread { failure: Some(why), .. }) => {
            trail.say(Finding::AccountsUnread { why, about: Subject::Margin });
            return Ok(None);
        }
        Err(unread) => return Err(unread),
    };

    let Some(&file) = choice.usable.first() else {
        trail.say_all(choice.too_late.first().map(|file| Finding::AccountsTooLate(file.cite())));
        return Ok(None);
    };
    let (Content::Volatilities(rates) | Content::ExposureRates(rates)) = file.content() else {
        return Ok(None);
    };
    Ok(rates.get(&inquiry.request.symbol).map(|&rate| (file, rate)))
}
