//! The share's prices that terms depend on: the last cum close, and a dividend's reference price.

use super::{agenda, other_events};
use crate::adjust::dividend::{Class, Test};
use crate::adjust::{Outcome, round};
use crate::market::inquiry::Inquiry;
use crate::market::{Finding, FullSource, Gives, Trail, Unread, choose};
use crate::model::{Action, Date, Kind, Price, Ruling, Scenario, Terms};

/// Gives only what is still missing.
pub fn with_closes(
    inquiry: &Inquiry,
    scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    let scenario = with_last_cum_close(inquiry, scenario, trail)?;
    let scenario = with_stand_in_close(inquiry, scenario, trail)?;
    let scenario = with_reference_price(inquiry, scenario, trail)?;
    let scenario = with_cash_close(inquiry, scenario, trail)?;
    with_later_price(inquiry, scenario)
}

/// The close that a rights issue, a merger or a demerger needs, if that day's bhavcopy is loaded.
pub fn last_cum_close<'a>(
    inquiry: &Inquiry<'a>,
    terms: &Terms,
) -> Result<Option<(FullSource<'a>, Price)>, Unread> {
    match (&terms.action, terms.ex_date) {
        (Some(action), Some(ex_date)) if action.needs_close() => choose::close(
            inquiry.sources,
            inquiry.request,
            inquiry.calendar().trading_day_before(ex_date),
        ),
        _ => Ok(None),
    }
}

fn with_last_cum_close(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    let Some((from, close)) = last_cum_close(inquiry, &scenario.terms)? else {
        return Ok(scenario);
    };

    let terms = &mut scenario.terms;
    if terms.close.is_none() || terms.has_stand_in_close() {
        (terms.close, terms.stand_in_close) = (Some(close), None);
        inquiry.take_from(from, Gives::Close, trail);
        trail.say(Finding::CloseFrom { source: from.cite(), close });
    }
    if terms.close == Some(close) {
        terms.final_close = Some(close);
    } else {
        trail.say(Finding::OtherClose { source: from.cite(), close });
    }
    Ok(scenario)
}

/// Where it was asked for and nothing better is known, the newest price stands in for the last cum close.
fn with_stand_in_close(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    let terms = &scenario.terms;
    let is_needed = terms.close.is_none() && terms.action.as_ref().is_some_and(Action::needs_close);
    let is_printed = scenario.published_for_terms().is_some_and(|printed| {
        printed.factor.is_some() || printed.lot.is_some() || !printed.rows.is_empty()
    });
    if !inquiry.edits.wants_loaded_close()
        || !is_needed
        || is_printed
        || terms.listed_factor.is_some()
    {
        return Ok(scenario);
    }

    // A master's prices are those of the evening before the day that it describes.
    let priced_on =
        scenario.spot().and(scenario.as_of).map(|day| inquiry.calendar().trading_day_before(day));
    let mut close = scenario.spot();
    if let Some((from, newest)) =
        choose::newest_close(inquiry.sources, inquiry.request, priced_on, terms.ex_date)?
    {
        inquiry.take_from(from, Gives::Close, trail);
        close = Some(newest);
    }
    (scenario.terms.close, scenario.terms.stand_in_close) = (close, close);
    Ok(scenario)
}

/// It is the close before the announcement: the previous day's, or that day's own if the market had closed.
fn with_reference_price(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    let (Inquiry { sources, request, .. }, terms) = (inquiry, &mut scenario.terms);
    let amount = terms.action.as_ref().and_then(Action::dividend);
    let (Some(amount), Some(announced)) = (amount, terms.announced) else { return Ok(scenario) };
    let day_before = inquiry.calendar().trading_day_before(announced);

    // A saved reference price is on the new basis already.
    if let Some(given) = terms.reference_price {
        let rebased = on_the_new_basis(inquiry, given, day_before, inquiry.ex_date)?;
        if rebased != given && inquiry.edits.has_reference_price() {
            terms.reference_price = Some(rebased);
            trail.say(Finding::NewBasis { old: given, new: rebased, is_typed: true });
        }
        return Ok(scenario);
    }
    let Some((from, before)) = choose::close(sources, request, day_before)? else {
        return Ok(scenario);
    };
    inquiry.take_from(from, Gives::Close, trail);

    let (as_closed, before) =
        (before, on_the_new_basis(inquiry, before, day_before, inquiry.ex_date)?);
    if before != as_closed {
        trail.say(Finding::NewBasis { old: as_closed, new: before, is_typed: false });
    }
    let own = match choose::close(sources, request, announced)? {
        Some((other, own)) => {
            Some((other, on_the_new_basis(inquiry, own, announced, inquiry.ex_date)?))
        }
        None => None,
    };

    let class_at = |price| Test::new(amount, Some(announced), Some(price), None).class();
    match own {
        Some((other, own)) if class_at(own) != class_at(before) => {
            inquiry.take_from(other, Gives::Close, trail);
            trail.say(Finding::ClosesDisagree { before, own });
            terms.ruling = terms.ruling.or(Some(Ruling::InDoubt));
        }
        own => {
            terms.reference_price = Some(before);
            let may_be_later = own.is_none() && inquiry.calendar().is_trading_day(announced);
            trail.say(Finding::ReferenceFrom { source: from.cite(), may_be_later });
        }
    }
    Ok(scenario)
}

/// A price of one day as it compares with a dividend of a later ex-date: divided by the factor of
/// any bonus or split in between.
fn on_the_new_basis(
    inquiry: &Inquiry,
    price: Price,
    of: Date,
    ex_date: Option<Date>,
) -> Result<Price, Unread> {
    let Some(ex_date) = ex_date else { return Ok(price) };
    let others = other_events::with_unannounced(inquiry, of, ex_date)?;
    let factors = others.iter().filter_map(|other| Outcome::of(&other.scenario).rule.factor());
    let rebased = factors
        .filter(|factor| !factor.multiplies)
        .fold(price.value(), |price, factor| factor.on_price(price));
    Ok(Price::new(round::to_paise(rebased)).unwrap_or(price))
}

/// The share's newest cash close from before an ex-date, on that day's basis.
pub fn loaded_close<'a>(
    inquiry: &Inquiry<'a>,
    ex_date: Option<Date>,
) -> Result<Option<(FullSource<'a>, Price)>, Unread> {
    let Some((from, close)) = agenda::recent_close(inquiry.sources, inquiry.request, ex_date)?
    else {
        return Ok(None);
    };
    let Some(day) = from.first_day() else { return Ok(None) };
    Ok(Some((from, on_the_new_basis(inquiry, close, day, ex_date)?)))
}

/// Where the contracts have no prices, a cash close judges a dividend.
fn with_cash_close(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    let is_dividend =
        scenario.terms.action.as_ref().is_some_and(|action| action.has(Kind::Dividend));
    if is_dividend
        && scenario.spot().is_none()
        && let Some((from, close)) = loaded_close(inquiry, scenario.terms.ex_date)?
    {
        scenario.share_price = Some(close);
        trail.cite(from.cite(), Gives::Close);
    }
    Ok(scenario)
}

/// With no price from before the ex-date, a later one still shows a listed dividend to be ordinary.
fn with_later_price(inquiry: &Inquiry, mut scenario: Scenario) -> Result<Scenario, Unread> {
    let terms = &scenario.terms;
    let Some(amount) = terms.action.as_ref().and_then(Action::dividend) else {
        return Ok(scenario);
    };
    if !terms.from_list || scenario.spot().is_some() || !inquiry.request.is_from_files() {
        return Ok(scenario);
    }

    let price = agenda::price(inquiry.sources, &scenario.symbol)?;
    if Test::new(amount, terms.ex_date, None, price).class() == Some(Class::Ordinary) {
        scenario.share_price = price;
    }
    Ok(scenario)
}
