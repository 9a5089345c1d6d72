//! A symbol's volatility and extreme loss margin, from NSE's daily files.

use rust_decimal::Decimal;

use crate::market::inquiry::Inquiry;
use crate::market::{AuditTrail, FileKind, Finding, FullSource, UnreadFile, UsedFor, choose};
use crate::model::{Date, Scenario, Subject};
use crate::read::Content;

/// A weekend and a holiday may lie between the days of two current files.
const DAYS_A_RATE_IS_CURRENT: i64 = 4;

/// Gives a scenario the rates that its margin is made of. A typed rate needs no file, and a saved
/// scenario keeps its own.
pub fn with_rates(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut AuditTrail,
) -> Result<Scenario, UnreadFile> {
    if scenario.margin.typed.is_some() {
        return Ok(scenario);
    }

    let mut used = Vec::new();
    if scenario.margin.volatility.is_none() {
        let found = newest_rate(inquiry, FileKind::Volatilities, inquiry.ex_date, trail)?;
        let Some((file, rate)) = found else { return Ok(scenario) };
        scenario.margin.volatility = Some(rate);
        used.push(file);
    }

    // The exposure file is published ahead, so the ex-date's own is the right one.
    let day_after = inquiry.ex_date.and_then(|ex_date| ex_date.succ_opt());
    if scenario.margin.extreme_loss.is_none()
        && let Some((file, rate)) = newest_rate(inquiry, FileKind::ExposureRates, day_after, trail)?
    {
        scenario.margin.extreme_loss = Some(rate);
        scenario.settle_doubts(&Subject::Margin);
        used.push(file);
    }

    for file in used {
        trail.record_use(file.cite(), UsedFor::MarginRate);
        if !is_current(inquiry, file) {
            trail.add(Finding::OldMarginFile(file.cite()));
        }
    }
    if scenario.margin.extreme_loss.is_none() {
        trail.add(Finding::NoExposureFile);
    }
    Ok(scenario)
}

/// Whether a file is recent on the last cum day, or on the newest loaded day if that is earlier.
fn is_current(inquiry: &Inquiry, file: FullSource) -> bool {
    let needed = [inquiry.last_cum_day(), inquiry.sources.newest_day()].into_iter().flatten().min();
    let (Some(day), Some(needed)) = (file.likely_day, needed) else { return false };
    (needed - day).num_days() <= DAYS_A_RATE_IS_CURRENT
}

/// The symbol's figure in the best file of a kind from before a day. A broken file costs only the
/// margin.
fn newest_rate<'a>(
    inquiry: &Inquiry<'a>,
    kind: FileKind,
    before: Option<Date>,
    trail: &mut AuditTrail,
) -> Result<Option<(FullSource<'a>, Decimal)>, UnreadFile> {
    let chosen = match choose::for_request(inquiry.sources, inquiry.request, kind, before) {
        Ok(chosen) => chosen,
        Err(UnreadFile { failure: Some(why), .. }) => {
            trail.add(Finding::AccountsUnread { why, about: Subject::Margin });
            return Ok(None);
        }
        Err(unread) => return Err(unread),
    };

    let Some(&file) = chosen.usable.first() else {
        if let Some(too_late) = chosen.too_late.first() {
            trail.add(Finding::AccountsTooLate(too_late.cite()));
        }
        return Ok(None);
    };
    let (Content::Volatilities(rates) | Content::ExposureRates(rates)) = file.content() else {
        return Ok(None);
    };
    Ok(rates.get(&inquiry.request.symbol).map(|&rate| (file, rate)))
}
