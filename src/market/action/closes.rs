//! The share's prices that terms depend on: the last cum close, and a dividend's reference price.

use super::other_events;
use crate::adjust::dividend::{DividendClass, DividendTest};
use crate::adjust::{Outcome, round};
use crate::market::choose::{self, LoadedClose};
use crate::market::inquiry::Inquiry;
use crate::market::ladder::quotes;
use crate::market::{AuditTrail, Finding, UnreadFile, UsedFor};
use crate::model::{Action, ActionKind, Date, Price, Ruling, Scenario, Terms};

/// Gives a scenario those of the share's prices that it needs and still lacks.
pub fn with_closes(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut AuditTrail,
) -> Result<Scenario, UnreadFile> {
    add_last_cum_close(inquiry, &mut scenario.terms, trail)?;
    add_stand_in_close(inquiry, &mut scenario, trail)?;
    add_reference_price(inquiry, &mut scenario.terms, trail)?;
    add_cash_close(inquiry, &mut scenario, trail)?;
    add_later_price(inquiry, &mut scenario)?;
    Ok(scenario)
}

/// The close that a rights issue, a merger or a demerger needs, if that day's bhavcopy is loaded.
pub fn last_cum_close<'a>(
    inquiry: &Inquiry<'a>,
    terms: &Terms,
) -> Result<Option<LoadedClose<'a>>, UnreadFile> {
    let Some(ex_date) = terms.ex_date else { return Ok(None) };
    if !terms.action.as_ref().is_some_and(Action::needs_close) {
        return Ok(None);
    }
    let last_cum_day = inquiry.calendar().trading_day_before(ex_date);
    choose::close_on(inquiry.sources, inquiry.request, last_cum_day)
}

fn add_last_cum_close(
    inquiry: &Inquiry,
    terms: &mut Terms,
    trail: &mut AuditTrail,
) -> Result<(), UnreadFile> {
    let Some(LoadedClose { from, price: close }) = last_cum_close(inquiry, terms)? else {
        return Ok(());
    };

    if terms.close.is_none() || terms.has_stand_in_close() {
        terms.close = Some(close);
        terms.stand_in_close = None;
        inquiry.record_source(from, UsedFor::Close, trail);
        trail.add(Finding::CloseFrom { source: from.cite(), close });
    }

    if terms.close == Some(close) {
        terms.final_close = Some(close);
    } else {
        trail.add(Finding::OtherClose { source: from.cite(), close });
    }
    Ok(())
}

/// Where the user asked for it and nothing better is known, the newest price stands in for the last
/// cum close.
fn add_stand_in_close(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    trail: &mut AuditTrail,
) -> Result<(), UnreadFile> {
    let terms = &scenario.terms;
    let is_needed = terms.close.is_none() && terms.action.as_ref().is_some_and(Action::needs_close);
    let is_printed = scenario.published_for_terms().is_some_and(|printed| {
        printed.factor.is_some() || printed.lot.is_some() || !printed.rows.is_empty()
    });
    let is_factor_known = is_printed || terms.listed_factor.is_some();
    if !inquiry.edits.wants_loaded_close() || !is_needed || is_factor_known {
        return Ok(());
    }

    // A master's prices are those of the evening before the day that it describes.
    let mut close = scenario.spot();
    let priced_on = close.and(scenario.as_of).map(|day| inquiry.calendar().trading_day_before(day));
    let newest = choose::newest_close(inquiry.sources, inquiry.request, priced_on, terms.ex_date)?;
    if let Some(newest) = newest {
        inquiry.record_source(newest.from, UsedFor::Close, trail);
        close = Some(newest.price);
    }

    scenario.terms.close = close;
    scenario.terms.stand_in_close = close;
    Ok(())
}

/// A dividend's reference price is the close before its announcement: the previous day's, or that
/// day's own if the market had closed.
fn add_reference_price(
    inquiry: &Inquiry,
    terms: &mut Terms,
    trail: &mut AuditTrail,
) -> Result<(), UnreadFile> {
    let Inquiry { sources, request, ex_date, .. } = *inquiry;
    let Some(amount) = terms.action.as_ref().and_then(Action::dividend) else { return Ok(()) };
    let Some(announced) = terms.announced else { return Ok(()) };
    let day_before = inquiry.calendar().trading_day_before(announced);

    // Only a typed reference price is divided for a bonus or split since. A saved one already was.
    if let Some(given) = terms.reference_price {
        let rebased = on_the_new_basis(inquiry, given, day_before, ex_date)?;
        if rebased != given && inquiry.edits.has_reference_price() {
            terms.reference_price = Some(rebased);
            trail.add(Finding::ReferencePriceRebased { old: given, new: rebased, is_typed: true });
        }
        return Ok(());
    }

    let Some(previous) = choose::close_on(sources, request, day_before)? else { return Ok(()) };
    inquiry.record_source(previous.from, UsedFor::Close, trail);
    let before = on_the_new_basis(inquiry, previous.price, day_before, ex_date)?;
    if before != previous.price {
        trail.add(Finding::ReferencePriceRebased {
            old: previous.price,
            new: before,
            is_typed: false,
        });
    }

    // The hour of the announcement is not known, so the two closes must class the dividend alike.
    let same_day = choose::close_on(sources, request, announced)?;
    if let Some(same_day) = same_day {
        let own = on_the_new_basis(inquiry, same_day.price, announced, ex_date)?;
        let [by_own, by_before] = [own, before]
            .map(|price| DividendTest::new(amount, Some(announced), Some(price), None).class());
        if by_own != by_before {
            inquiry.record_source(same_day.from, UsedFor::Close, trail);
            trail.add(Finding::ClosesDisagree { before, own });
            terms.ruling.get_or_insert(Ruling::InDoubt);
            return Ok(());
        }
    }

    terms.reference_price = Some(before);
    let may_be_later = same_day.is_none() && inquiry.calendar().is_trading_day(announced);
    trail.add(Finding::ReferenceFrom { source: previous.from.cite(), may_be_later });
    Ok(())
}

/// A price of one day as it compares with a dividend of a later ex-date: divided by the factor of
/// any bonus or split in between.
fn on_the_new_basis(
    inquiry: &Inquiry,
    price: Price,
    day: Date,
    ex_date: Option<Date>,
) -> Result<Price, UnreadFile> {
    let Some(ex_date) = ex_date else { return Ok(price) };
    let others = other_events::with_unannounced(inquiry, day, ex_date)?;
    let factors = others.iter().filter_map(|other| Outcome::of(&other.scenario).rule.factor());
    let rebased = factors
        .filter(|factor| !factor.multiplies_prices)
        .fold(price.value(), |price, factor| factor.on_price(price));
    Ok(Price::new(round::to_paise(rebased)).unwrap_or(price))
}

/// The share's newest cash close from before an ex-date, on that day's basis.
pub fn rebased_close<'a>(
    inquiry: &Inquiry<'a>,
    ex_date: Option<Date>,
) -> Result<Option<LoadedClose<'a>>, UnreadFile> {
    let Some(close) = choose::recent_close(inquiry.sources, inquiry.request, ex_date)? else {
        return Ok(None);
    };
    let Some(day) = close.from.first_day() else { return Ok(None) };
    let price = on_the_new_basis(inquiry, close.price, day, ex_date)?;
    Ok(Some(LoadedClose { price, ..close }))
}

/// Where the contracts have no prices, a cash close judges a dividend.
fn add_cash_close(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    trail: &mut AuditTrail,
) -> Result<(), UnreadFile> {
    let is_dividend =
        scenario.terms.action.as_ref().is_some_and(|action| action.has(ActionKind::Dividend));
    if is_dividend
        && scenario.spot().is_none()
        && let Some(close) = rebased_close(inquiry, scenario.terms.ex_date)?
    {
        scenario.share_price = Some(close.price);
        trail.record_use(close.from.cite(), UsedFor::Close);
    }
    Ok(())
}

/// With no price from before the ex-date, a later one still shows a listed dividend to be ordinary.
fn add_later_price(inquiry: &Inquiry, scenario: &mut Scenario) -> Result<(), UnreadFile> {
    let terms = &scenario.terms;
    let Some(amount) = terms.action.as_ref().and_then(Action::dividend) else { return Ok(()) };
    if !terms.from_list || scenario.spot().is_some() || !inquiry.request.is_from_files() {
        return Ok(());
    }

    let price = quotes::price(inquiry.sources, &scenario.symbol)?;
    if DividendTest::new(amount, terms.ex_date, None, price).class()
        == Some(DividendClass::Ordinary)
    {
        scenario.share_price = price;
    }
    Ok(())
}
