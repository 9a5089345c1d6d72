//! A symbol's contracts on the last cum day: the best file's, filled from the other files of its
//! days.

use std::collections::{BTreeMap, BTreeSet};

use super::{from_circular, open_interest, sizes};
use crate::market::action::earlier::{self, CarriedFigures, EarlierActions};
use crate::market::choose::{self, ChosenContracts, FileListing};
use crate::market::inquiry::{Inquiry, ResolveMode, passed_over};
use crate::market::{AuditTrail, FileKind, Finding, FullSource, UnreadFile, UsedFor};
use crate::model::{
    Contract, Date, DoubtCode, Exchange, Origin, Origins, Price, Scenario, Shares, Subject,
};
use crate::read::Listing;

/// A folder's contracts are stale after this long, since lots and limits are revised about monthly.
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
struct CarriedListing<'a> {
    from: FullSource<'a>,
    /// The contracts as the file has them.
    listing: &'a Listing,
    /// The contracts after the earlier actions.
    figures: Scenario,
    earlier: EarlierActions,
}

/// Gives a scenario its old contracts, unless it has its own.
pub fn with_contracts(
    inquiry: &Inquiry,
    scenario: Scenario,
    trail: &mut AuditTrail,
) -> Result<WithContracts, UnreadFile> {
    let Inquiry { sources, request, ex_date, notice, .. } = inquiry;
    if !scenario.contracts.is_empty() {
        trail.add_all(unused_beside_scenario(inquiry)?);
        return Ok(scenario.into());
    }

    let mut chosen = choose::contracts(sources, request, *ex_date)?;
    if chosen.offered.is_empty() && inquiry.mode == ResolveMode::AsRead && notice.is_none() {
        chosen = choose::contracts(sources, request, None)?;
    }

    let mut found = from_chosen(inquiry, scenario, &chosen, trail)?;
    found.scenario = from_circular::with_printed_figures(inquiry, found.scenario, trail);
    Ok(found)
}

/// The contracts of the chosen files, or the circular's where those do not serve.
fn from_chosen(
    inquiry: &Inquiry,
    scenario: Scenario,
    chosen: &ChosenContracts,
    trail: &mut AuditTrail,
) -> Result<WithContracts, UnreadFile> {
    let Some(best) = chosen.offered.first() else {
        return Ok(without_a_file(inquiry, scenario, chosen, trail)?.into());
    };
    if let Some(notice) = &inquiry.notice
        && !notice.fits(&best.listing.contracts, inquiry.ex_date)
    {
        trail.add(Finding::NotOfTheCircularsTime(best.from.cite()));
        return Ok(from_circular::with_annexure(scenario).into());
    }

    let found = from_files(inquiry, scenario, &chosen.offered, trail)?;
    report_choice(inquiry, &found.scenario, best.from, chosen, trail);
    Ok(found)
}

/// With no contracts from before the ex-date, a circular's own figures may serve.
fn without_a_file(
    inquiry: &Inquiry,
    scenario: Scenario,
    chosen: &ChosenContracts,
    trail: &mut AuditTrail,
) -> Result<Scenario, UnreadFile> {
    if let Some(too_late) = chosen.files.too_late.first() {
        if inquiry.notice.as_ref().is_some_and(from_circular::has_old_figures) {
            trail.add(Finding::CircularStandsIn(too_late.cite()));
        } else {
            trail.add_all(inquiry.refusal_of(too_late.read()?));
        }
    }
    Ok(if inquiry.notice.is_some() { from_circular::with_annexure(scenario) } else { scenario })
}

/// A listing as a scenario without terms.
pub fn figures_of(inquiry: &Inquiry, listing: &Listing) -> Scenario {
    let mut figures = Scenario::new(inquiry.request.symbol.clone(), inquiry.request.rules);
    figures.contracts.clone_from(&listing.contracts);
    figures.freeze = listing.contracts.iter().find_map(|contract| contract.freeze);
    figures.share_price = listing.share_price;
    figures
}

/// Takes one file's contracts as the base, and fills them from the others that agree with it.
fn from_files(
    inquiry: &Inquiry,
    scenario: Scenario,
    best_first: &[FileListing],
    trail: &mut AuditTrail,
) -> Result<WithContracts, UnreadFile> {
    let mut carried: Vec<CarriedListing> = Vec::new();
    let mut unused = Vec::new();
    for &FileListing { from, listing } in best_first {
        let best = carried.first().map_or(from, |best| best.from);
        let is_in_reach = choose::are_of_the_same_days(&best, &from)
            && from.timing(inquiry.ex_date) == best.timing(inquiry.ex_date);
        if !is_in_reach {
            unused.push(from.cite());
            continue;
        }

        let earlier = earlier::actions_since(inquiry, &scenario, &from, CarriedFigures::Prices)?;
        match earlier.obstacle {
            None => {
                let figures = earlier.carry(figures_of(inquiry, listing));
                carried.push(CarriedListing { from, listing, figures, earlier });
            }
            Some(obstacle) if carried.is_empty() => {
                trail.add(Finding::Obstacle(obstacle));
                return Ok(scenario.into());
            }
            Some(_) => unused.push(from.cite()),
        }
    }

    prefer_a_full_list(&mut carried);
    let Some((base, others)) = carried.split_first() else { return Ok(scenario.into()) };
    let mut scenario = from_base(inquiry, scenario, base, trail);
    let mut lots_by_interest = lots_shown_by(inquiry, base);

    for other in others {
        if !lots_agree(&scenario, &other.figures)
            || !share_most_strikes(&base.figures, &other.figures)
        {
            unused.push(other.from.cite());
            continue;
        }
        fill_from(inquiry, &mut scenario, other, base.from, trail);
        if lots_by_interest.is_empty() {
            lots_by_interest = lots_shown_by(inquiry, other);
        }
    }

    if !unused.is_empty() {
        trail.add(Finding::ContractsNotUsed { used: base.from.cite(), others: unused });
    }
    Ok(WithContracts { scenario, lots_by_interest })
}

/// Gives a scenario the base file's contracts, and records where they are from.
fn from_base(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    base: &CarriedListing,
    trail: &mut AuditTrail,
) -> Scenario {
    let CarriedListing { from, listing, figures, earlier } = base;
    scenario.settle_doubts(&Subject::Ladder);
    // A scenario that was saved as blocked, yet with positions, lacked only the contracts' lot.
    if !scenario.positions.is_empty() {
        scenario.doubts.retain(|doubt| doubt.code != DoubtCode::Blocked);
    }

    scenario.contracts.clone_from(&figures.contracts);
    scenario.share_price = figures.share_price;
    scenario.freeze = scenario.freeze.or(figures.freeze);
    scenario.exchange = listing.exchange;
    scenario.as_of = from.span.and_then(|span| span.as_of());
    scenario.ends_on = listing.ends_on;

    if let Some(last) = earlier.actions.last() {
        scenario.as_of = Some(last.on);
        scenario.ends_on = None;
        scenario.origins =
            Origins { scheme: scenario.origins.scheme, ..Origins::all(Origin::Carried) };
    }

    inquiry.record_source(*from, UsedFor::Contracts, trail);
    earlier.report(from, trail);
    let limits: BTreeSet<Shares> =
        listing.contracts.iter().filter_map(|contract| contract.freeze).collect();
    if limits.len() > 1 {
        trail.add(Finding::SeveralLimits(from.cite()));
    }
    scenario
}

/// The lots that a file's open interest shows, where the file itself lacks some.
fn lots_shown_by(inquiry: &Inquiry, file: &CarriedListing) -> BTreeMap<Date, Shares> {
    let contracts = &file.listing.contracts;
    if inquiry.mode == ResolveMode::AsRead
        || contracts.iter().all(|contract| contract.lot.is_some())
    {
        return BTreeMap::new();
    }
    let shown = open_interest::lots(contracts).into_iter();
    shown.filter_map(|(expiry, lot)| Some((expiry, file.earlier.lot_after(lot)?))).collect()
}

/// Adds the prices, ticks, open interest and newer strikes that the base file lacks.
fn fill_from(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    other: &CarriedListing,
    base: FullSource,
    trail: &mut AuditTrail,
) {
    let CarriedListing { from, listing, figures, earlier } = other;

    // The last cum day's settlement prices are the very ones that the exchange adjusts.
    let has_final_prices =
        from.is_bhavcopy() && from.span.is_some() && from.first_day() == inquiry.last_cum_day();
    if fill_details(&mut scenario.contracts, &figures.contracts, has_final_prices) {
        let (used, other) = if has_final_prices { (*from, base) } else { (base, *from) };
        trail.add(Finding::OtherPrices { used: used.cite(), other: other.cite() });
    }

    if from.is_dated() && from.is_of_a_later_day_than(&base) {
        add_contracts_listed_since(&mut scenario.contracts, &figures.contracts);
    }
    scenario.share_price = scenario.share_price.or(figures.share_price);
    scenario.ends_on =
        listing.ends_on.filter(|&day| Some(day) < inquiry.ex_date).or(scenario.ends_on);

    inquiry.record_source(*from, UsedFor::Details, trail);
    earlier.report(from, trail);
    if let Some(limit) = figures.freeze {
        sizes::offer_limit(inquiry, scenario, *from, limit, earlier, trail);
    }
}

/// Fills each contract from its twin among `others`. Returns whether the two files give some future
/// different prices.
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

        prices_differ |= contract.is_future() && differ(contract.price, twin.price);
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
    let added: Vec<Contract> =
        newer.iter().filter(|new| !is_among(new, contracts)).copied().collect();
    contracts.extend(added);
    contracts.sort_by_key(Contract::key);
}

fn is_among(new: &Contract, contracts: &[Contract]) -> bool {
    contracts.iter().any(|old| {
        old.expiry == new.expiry
            && old.strike == new.strike
            && old.option_type.covers(new.option_type)
    })
}

/// Says which files were not used, and whether the one that was is too old.
fn report_choice(
    inquiry: &Inquiry,
    scenario: &Scenario,
    best: FullSource,
    chosen: &ChosenContracts,
    trail: &mut AuditTrail,
) {
    let used = scenario.exchange.or(inquiry.request.exchange).unwrap_or(Exchange::Nse);
    for FileListing { from, listing } in &chosen.on_other_exchange {
        if let Some(other) = listing.exchange {
            trail.add(Finding::OtherExchange { used, other, source: from.cite() });
        }
    }
    if used == Exchange::Bse && inquiry.request.exchange.is_none() {
        trail.add(Finding::OnlyBse);
    }

    trail.add_all(passed_over(best, &chosen.files.rivals));
    if let Some(newer) = chosen.files.newer {
        trail.add(Finding::NewerInFolder { used: best.cite(), newer: newer.cite() });
    }

    // A folder's contracts are stale if they lag far behind both its newest file and the ex-date.
    let reached = inquiry.sources.newest_day().min(inquiry.ex_date);
    if let (Some(reached), Some(span)) = (reached, best.span)
        && (reached - span.last).num_days() > DAYS_CONTRACTS_LAST
        && !best.is_named_by_user()
        && inquiry.mode == ResolveMode::Adjust
    {
        trail.add(Finding::StaleContracts(best.cite()));
    }
}

/// The finding on named contracts that a scenario with its own has no use for.
fn unused_beside_scenario(inquiry: &Inquiry) -> Result<Option<Finding>, UnreadFile> {
    let Inquiry { sources, request, ex_date, .. } = inquiry;
    let candidates = choose::candidates(sources, request, FileKind::Contracts);
    if !candidates.iter().any(|file| file.is_named_by_user()) {
        return Ok(None);
    }
    let chosen = choose::contracts(sources, request, *ex_date)?;
    Ok(chosen.offered.first().map(|best| Finding::ScenarioKeepsContracts(best.from.cite())))
}

/// Where the best file is a bhavcopy, moves a full list that agrees with it to the front.
fn prefer_a_full_list(carried: &mut [CarriedListing]) {
    let Some(best) = carried.first() else { return };
    let full_list = carried.iter().position(|other| {
        choose::may_stand_in_for(&other.from, &best.from)
            && lots_agree(&other.figures, &best.figures)
            && share_most_strikes(&other.figures, &best.figures)
    });

    if let Some(index) = full_list
        && let Some(leading) = carried.get_mut(..=index)
    {
        leading.rotate_right(1);
    }
}

fn lots_agree(base: &Scenario, other: &Scenario) -> bool {
    let mut expiries = other.expiries().into_iter();
    !expiries.any(|expiry| differ(listed_lot(base, expiry), listed_lot(other, expiry)))
}

/// The lot that an expiry's contracts have of their own.
fn listed_lot(scenario: &Scenario, expiry: Date) -> Option<Shares> {
    let mut of_expiry = scenario.contracts.iter().filter(|contract| contract.expiry == expiry);
    of_expiry.find_map(|contract| contract.lot)
}

/// Whether two files both give a figure, and not the same one.
fn differ<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.is_some() && b.is_some() && a != b
}

/// Whether two thirds of the shorter list's strikes are in the longer. If a dividend was adjusted
/// between the two, few are.
fn share_most_strikes(a: &Scenario, b: &Scenario) -> bool {
    const TOO_FEW_TO_TELL: usize = 10;

    let (a, b) = (strikes_of(a), strikes_of(b));
    let fewer = a.len().min(b.len());
    fewer < TOO_FEW_TO_TELL || a.intersection(&b).count() * 3 >= fewer * 2
}

fn strikes_of(scenario: &Scenario) -> BTreeSet<Price> {
    scenario.contracts.iter().filter_map(|contract| contract.strike).collect()
}
