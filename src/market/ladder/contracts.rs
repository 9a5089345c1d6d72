//! A symbol's contracts on the last cum day: the best file's, filled from the other files of its days.

use std::collections::{BTreeMap, BTreeSet};

use super::{interest, printed, sizes};
use crate::market::action::earlier::{self, Bridge, Carrying};
use crate::market::choose::{self, ChosenContracts, Offered};
use crate::market::inquiry::{Aim, Inquiry, passed_over};
use crate::market::{FileKind, Finding, FullSource, Gives, Trail, Unread};
use crate::model::{
    Contract, Date, DoubtCode, Exchange, Origin, Origins, Scenario, Shares, Subject,
};
use crate::read::Listing;

/// Lots and limits are revised about monthly.
const DAYS_CONTRACTS_LAST: i64 = 31;

/// A scenario with its contracts.
pub struct WithContracts {
    pub scenario: Scenario,
    /// The lots that the open interest shows, for expiries that turn out to have no other.
    pub lots_by_interest: BTreeMap<Date, Shares>,
}

impl From<Scenario> for WithContracts {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, lots_by_interest: BTreeMap::new() }
    }
}

/// One file's contracts, brought forward to the last cum day.
struct Candidate<'a> {
    offered: Offered<'a>,
    figures: Scenario,
    bridge: Bridge,
}

pub fn with_contracts(
    inquiry: &Inquiry,
    scenario: Scenario,
    trail: &mut Trail,
) -> Result<WithContracts, Unread> {
    let Inquiry { sources, request, ex_date, notice, .. } = inquiry;
    if !scenario.contracts.is_empty() {
        trail.say_all(unused_beside_scenario(inquiry)?);
        return Ok(scenario.into());
    }

    let mut chosen = choose::contracts(sources, request, *ex_date)?;
    if chosen.offered.is_empty() && inquiry.aim == Aim::List && notice.is_none() {
        chosen = choose::contracts(sources, request, None)?;
    }

    let found = match chosen.offered.first() {
        Some(best)
            if notice
                .as_ref()
                .is_some_and(|notice| !notice.fits(&best.listing.contracts, *ex_date)) =>
        {
            trail.say(Finding::NotOfTheCircularsTime(best.from.cite()));
            printed::with_annexure(scenario).into()
        }
        Some(&best) => {
            let found = from_files(inquiry, scenario, &chosen.offered, trail)?;
            trail.say_all(on_the_choice(inquiry, &found.scenario, best.from, &chosen));
            found
        }
        None => without_a_file(inquiry, scenario, &chosen, trail)?.into(),
    };
    Ok(WithContracts {
        scenario: printed::with_printed_figures(inquiry, found.scenario, trail),
        ..found
    })
}

/// With no contracts from before the ex-date, a circular's own figures may serve.
fn without_a_file(
    inquiry: &Inquiry,
    scenario: Scenario,
    chosen: &ChosenContracts,
    trail: &mut Trail,
) -> Result<Scenario, Unread> {
    if let Some(too_late) = chosen.choice.too_late.first() {
        if inquiry.notice.as_ref().is_some_and(printed::has_old_figures) {
            trail.say(Finding::CircularStandsIn(too_late.cite()));
        } else {
            trail.say_all(inquiry.refusal_of(too_late.read()?));
        }
    }
    Ok(if inquiry.notice.is_some() { printed::with_annexure(scenario) } else { scenario })
}

/// A listing as a scenario without terms.
pub fn figures_of(inquiry: &Inquiry, listing: &Listing) -> Scenario {
    let mut figures = Scenario::new(inquiry.request.symbol.clone(), inquiry.request.rules);
    figures.contracts.clone_from(&listing.contracts);
    figures.freeze = listing.contracts.iter().find_map(|contract| contract.freeze);
    figures.share_price = listing.share_price;
    figures
}

/// `offered` has the best first.
fn from_files(
    inquiry: &Inquiry,
    scenario: Scenario,
    offered: &[Offered],
    trail: &mut Trail,
) -> Result<WithContracts, Unread> {
    let (mut candidates, mut unused): (Vec<Candidate>, _) = (Vec::new(), Vec::new());
    for &offered in offered {
        let best = candidates.first().map_or(offered.from, |best| best.offered.from);
        let is_in_reach = choose::are_of_the_same_days(&best, &offered.from)
            && offered.from.side_of(inquiry.ex_date) == best.side_of(inquiry.ex_date);
        if !is_in_reach {
            unused.push(offered.from.cite());
            continue;
        }

        let bridge = earlier::bridge(inquiry, &scenario, &offered.from, Carrying::Prices)?;
        match bridge.gap {
            None => {
                let figures = bridge.carry(figures_of(inquiry, offered.listing));
                candidates.push(Candidate { offered, figures, bridge });
            }
            Some(gap) if candidates.is_empty() => {
                trail.say(Finding::Obstacle(gap));
                return Ok(scenario.into());
            }
            Some(_) => unused.push(offered.from.cite()),
        }
    }

    prefer_a_full_list(&mut candidates);
    let Some((base, others)) = candidates.split_first() else { return Ok(scenario.into()) };
    let mut scenario = from_base(inquiry, scenario, base, trail);
    let mut lots_by_interest = lots_shown_by(inquiry, base);

    for other in others {
        if !lots_agree(&scenario, &other.figures)
            || !share_most_strikes(&base.figures, &other.figures)
        {
            unused.push(other.offered.from.cite());
            continue;
        }
        fill_from(inquiry, &mut scenario, other, base.offered.from, trail);
        if lots_by_interest.is_empty() {
            lots_by_interest = lots_shown_by(inquiry, other);
        }
    }

    if !unused.is_empty() {
        trail.say(Finding::NotUsed { used: base.offered.from.cite(), others: unused });
    }
    Ok(WithContracts { scenario, lots_by_interest })
}

fn from_base(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    base: &Candidate,
    trail: &mut Trail,
) -> Scenario {
    let Candidate { offered: Offered { from, listing }, figures, bridge } = base;
    scenario.settle_doubts(&Subject::Ladder);
    // Positions that are saved beside an obstacle only lacked the contracts' lot.
    if !scenario.positions.is_empty() {
        scenario.doubts.retain(|doubt| doubt.code != DoubtCode::Blocked);
    }
    scenario.contracts.clone_from(&figures.contracts);
    scenario.share_price = figures.share_price;
    scenario.freeze = scenario.freeze.or(figures.freeze);
    scenario.exchange = listing.exchange;
    (scenario.as_of, scenario.ends_on) = (from.span.and_then(|span| span.as_of()), listing.ends_on);

    if let Some(last) = bridge.steps.last() {
        (scenario.as_of, scenario.ends_on) = (Some(last.on), None);
        scenario.origins =
            Origins { scheme: scenario.origins.scheme, ..Origins::all(Origin::Carried) };
    }

    inquiry.take_from(*from, Gives::Contracts, trail);
    bridge.report(from, trail);
    let limits: BTreeSet<Shares> =
        listing.contracts.iter().filter_map(|contract| contract.freeze).collect();
    if limits.len() > 1 {
        trail.say(Finding::SeveralLimits(from.cite()));
    }
    scenario
}

fn lots_shown_by(inquiry: &Inquiry, candidate: &Candidate) -> BTreeMap<Date, Shares> {
    let contracts = &candidate.offered.listing.contracts;
    if inquiry.aim == Aim::List || contracts.iter().all(|contract| contract.lot.is_some()) {
        return BTreeMap::new();
    }
    let shown = interest::lots(contracts).into_iter();
    shown.filter_map(|(expiry, lot)| Some((expiry, candidate.bridge.lot_after(lot)?))).collect()
}

/// Adds the prices, ticks, open interest and newer strikes that the base file lacks.
fn fill_from(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    other: &Candidate,
    base: FullSource,
    trail: &mut Trail,
) {
    let Candidate { offered: Offered { from, listing }, figures, bridge } = other;

    // The last cum day's settlement prices are the very ones that the exchange adjusts.
    let has_final_prices =
        from.is_bhavcopy() && from.span.is_some() && from.first_day() == inquiry.last_cum_day();
    if fill_details(&mut scenario.contracts, &figures.contracts, has_final_prices) {
        let (used, other) = if has_final_prices { (*from, base) } else { (base, *from) };
        trail.say(Finding::OtherPrices { used: used.cite(), other: other.cite() });
    }
    if from.is_dated() && from.is_of_a_later_day_than(&base) {
        add_contracts_listed_since(&mut scenario.contracts, &figures.contracts);
    }
    scenario.share_price = scenario.share_price.or(figures.share_price);
    scenario.ends_on =
        listing.ends_on.filter(|&day| Some(day) < inquiry.ex_date).or(scenario.ends_on);

    inquiry.take_from(*from, Gives::Details, trail);
    bridge.report(from, trail);
    if let Some(limit) = figures.freeze {
        sizes::offer_limit(inquiry, scenario, *from, limit, bridge, trail);
    }
}

/// Returns whether the two files give some future different prices.
fn fill_details(
    contracts: &mut [Contract],
    others: &[Contract],
    prefers_their_prices: bool,
) -> bool {
    let twins: BTreeMap<_, &Contract> = others.iter().map(|twin| (twin.key(), twin)).collect();
    let lots: BTreeMap<Date, Shares> =
        others.iter().filter_map(|twin| Some((twin.expiry, twin.lot?))).collect();

    let mut prices_differ = false;
    for contract in contracts {
        contract.lot = contract.lot.or(lots.get(&contract.expiry).copied());
        let Some(twin) = twins.get(&contract.key()) else { continue };
        prices_differ |=
            contract.is_future() && contract.price.zip(twin.price).is_some_and(|(a, b)| a != b);
        contract.price = if prefers_their_prices {
            twin.price.or(contract.price)
        } else {
            contract.price.or(twin.price)
        };
        contract.tick = contract.tick.or(twin.tick);
        contract.open_interest = contract.open_interest.or(twin.open_interest);
    }
    prices_differ
}

fn add_contracts_listed_since(contracts: &mut Vec<Contract>, newer: &[Contract]) {
    let is_known = |new: &Contract| {
        contracts.iter().any(|old| {
            (old.expiry, old.strike) == (new.expiry, new.strike)
                && old.option_type.covers(new.option_type)
        })
    };
    let added: Vec<Contract> = newer.iter().filter(|new| !is_known(new)).copied().collect();
    contracts.extend(added);
    contracts.sort_by_key(Contract::key);
}

/// What there is to say about the files that were not used, and the age of the one that was.
fn on_the_choice(
    inquiry: &Inquiry,
    scenario: &Scenario,
    best: FullSource,
    chosen: &ChosenContracts,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    let used = scenario.exchange.or(inquiry.request.exchange).unwrap_or(Exchange::Nse);
    for offered in &chosen.elsewhere {
        findings.extend(offered.listing.exchange.map(|other| Finding::OtherExchange {
            used,
            other,
            source: offered.from.cite(),
        }));
    }
    if used == Exchange::Bse && inquiry.request.exchange.is_none() {
        findings.push(Finding::OnlyBse);
    }

    findings.extend(passed_over(best, &chosen.choice.rivals));
    findings.extend(
        chosen
            .choice
            .newer
            .map(|newer| Finding::NewerInFolder { used: best.cite(), newer: newer.cite() }),
    );

    // Other files show how far the folder has got, and its contracts have not kept up.
    let reached = inquiry.sources.newest_day().min(inquiry.ex_date);
    let age = reached.zip(best.span).map_or(0, |(reached, span)| (reached - span.last).num_days());
    if age > DAYS_CONTRACTS_LAST && !best.is_named() && inquiry.aim == Aim::Adjust {
        findings.push(Finding::StaleContracts(best.cite()));
    }
    findings
}

/// The finding on named contracts that a scenario with its own has no use for.
fn unused_beside_scenario(inquiry: &Inquiry) -> Result<Option<Finding>, Unread> {
    let Inquiry { sources, request, ex_date, .. } = inquiry;
    if !choose::candidates(sources, request, FileKind::Contracts).iter().any(|file| file.is_named())
    {
        return Ok(None);
    }
    let chosen = choose::contracts(sources, request, *ex_date)?;
    Ok(chosen.offered.first().map(|best| Finding::ScenarioKeepsContracts(best.from.cite())))
}

fn prefer_a_full_list(candidates: &mut [Candidate]) {
    let Some(best) = candidates.first() else { return };
    let is_as_good = |other: &Candidate| {
        choose::may_stand_in_for(&other.offered.from, &best.offered.from)
            && lots_agree(&other.figures, &best.figures)
            && share_most_strikes(&other.figures, &best.figures)
    };
    let at = candidates.iter().position(is_as_good).unwrap_or(0);
    if let Some(leading) = candidates.get_mut(..=at) {
        leading.rotate_right(1);
    }
}

fn lots_agree(base: &Scenario, other: &Scenario) -> bool {
    let lot_in = |scenario: &Scenario, expiry| {
        scenario.contracts.iter().filter(|c| c.expiry == expiry).find_map(|c| c.lot)
    };
    other
        .expiries()
        .into_iter()
        .all(|expiry| lot_in(base, expiry).zip(lot_in(other, expiry)).is_none_or(|(a, b)| a == b))
}

/// Whether most strikes of the shorter list are in the longer. After a dividend between the two, few are.
fn share_most_strikes(a: &Scenario, b: &Scenario) -> bool {
    const TOO_FEW_TO_TELL: usize = 10;
    let strikes = |scenario: &Scenario| {
        scenario.contracts.iter().filter_map(|c| c.strike).collect::<BTreeSet<_>>()
    };
    let (a, b) = (strikes(a), strikes(b));
    let fewer = a.len().min(b.len());
    fewer < TOO_FEW_TO_TELL || a.intersection(&b).count() * 3 >= fewer * 2
}
