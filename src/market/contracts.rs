//! A symbol's contracts on the eve: the best file's, filled from the other files of its days.

use std::collections::{BTreeMap, BTreeSet};

use super::choose::{self, Offered};
use super::earlier::{Bridge, Carrying};
use super::resolve::{Aim, Eve, Gives};
use super::{Finding, LoadedSource, Standing, Unread};
use crate::model::{Contract, Date, Exchange, Origin, Origins, Scenario, Shares};
use crate::read::Listing;

/// One file's contracts, brought forward to the eve.
struct Candidate<'a> {
    offered: Offered<'a>,
    figures: Scenario,
    bridge: Bridge,
}

impl Eve<'_> {
    pub fn add_contracts(&mut self) -> Result<(), Unread> {
        if !self.scenario.contracts.is_empty() {
            return self.mention_unused_contracts();
        }
        let mut chosen = choose::contracts(self.sources, self.request, self.ex_date)?;
        if chosen.offered.is_empty() && self.aim == Aim::List && self.notice.is_none() {
            chosen = choose::contracts(self.sources, self.request, None)?;
        }
        let misfit = self.notice.as_ref().zip(chosen.offered.first());
        let misfit =
            misfit.filter(|(notice, best)| !notice.fits(&best.listing.contracts, self.ex_date));
        let misfit = misfit.map(|(_, best)| best.from);
        let unusable = misfit.or(chosen.choice.too_late.first().copied());
        match (chosen.offered.first().filter(|_| misfit.is_none()), &self.notice) {
            (Some(&best), _) => {
                self.take_contracts(best, &chosen.offered)?;
                self.mention_exchanges(&chosen.elsewhere);
                self.mention_rivals(best.from, &chosen.choice.rivals);
                if let Some(newer) = chosen.choice.newer {
                    self.say(Finding::NewerInFolder {
                        used: best.from.cite(),
                        newer: newer.cite(),
                    });
                }
            }
            (None, Some(_)) => {
                self.take_annexure();
                match unusable {
                    Some(too_late) if misfit.is_none() && !self.has_printed_figures() => {
                        self.refuse(too_late)?
                    }
                    Some(too_late) if misfit.is_none() => {
                        self.say(Finding::CircularStandsIn(too_late.cite()))
                    }
                    Some(other) => self.say(Finding::NotOfTheCircularsTime(other.cite())),
                    None => {}
                }
            }
            (None, None) => {
                if let Some(too_late) = unusable {
                    self.refuse(too_late)?;
                }
            }
        }
        self.add_undated_strikes();
        self.weigh_printed_sizes();
        Ok(())
    }

    /// A listing as a scenario without terms.
    pub fn figures_of(&self, listing: &Listing) -> Scenario {
        let mut figures = Scenario::new(self.request.symbol.clone(), self.request.rules);
        figures.contracts.clone_from(&listing.contracts);
        figures.freeze = listing.contracts.iter().find_map(|contract| contract.freeze);
        figures.share_price = listing.share_price;
        figures
    }

    fn take_contracts(&mut self, best: Offered, all: &[Offered]) -> Result<(), Unread> {
        let (mut candidates, mut unused) = (Vec::new(), Vec::new());
        for &offered in all {
            let is_in_reach = choose::are_of_the_same_days(best.from, offered.from)
                && offered.from.side_of(self.ex_date) == best.from.side_of(self.ex_date);
            if !is_in_reach {
                unused.push(offered.from.cite());
                continue;
            }
            let bridge = self.bridge(offered.from, Carrying::Prices)?;
            match bridge.gap {
                None => candidates.push(Candidate {
                    offered,
                    figures: bridge.carry(self.figures_of(offered.listing)),
                    bridge,
                }),
                Some(gap) if candidates.is_empty() => {
                    self.say(Finding::Obstacle(gap));
                    return Ok(());
                }
                Some(_) => unused.push(offered.from.cite()),
            }
        }
        prefer_a_full_list(&mut candidates);
        let Some((base, others)) = candidates.split_first() else { return Ok(()) };
        self.take_base(base);
        for other in others {
            if lots_agree(&self.scenario, &other.figures)
                && share_most_strikes(&base.figures, &other.figures)
            {
                self.fill_from(other, base.offered.from);
            } else {
                unused.push(other.offered.from.cite());
            }
        }
        if !unused.is_empty() {
            self.say(Finding::NotUsed { used: base.offered.from.cite(), others: unused });
        }
        Ok(())
    }

    fn take_base(&mut self, Candidate { offered, figures, bridge }: &Candidate) {
        let (from, listing, scenario) = (offered.from, offered.listing, &mut self.scenario);
        scenario.contracts.clone_from(&figures.contracts);
        (scenario.share_price, scenario.exchange) = (figures.share_price, listing.exchange);
        (scenario.as_of, scenario.ends_on) =
            (from.span.and_then(|span| span.as_of()), listing.ends_on);
        if let Some(last) = bridge.steps.last() {
            (scenario.as_of, scenario.ends_on) = (Some(last.on), None);
            scenario.origins =
                Origins { scheme: scenario.origins.scheme, ..Origins::all(Origin::Carried) };
        }
        scenario.freeze = scenario.freeze.or(figures.freeze);
        self.note_open_interest(*offered, bridge);
        self.take_from(from, Gives::Contracts);
        self.show_bridge(from, bridge);
        let limits: BTreeSet<Shares> =
            listing.contracts.iter().filter_map(|contract| contract.freeze).collect();
        if limits.len() > 1 {
            self.say(Finding::SeveralLimits(from.cite()));
        }
    }

    fn fill_from(
        &mut self,
        Candidate { offered, figures, bridge }: &Candidate,
        base: &LoadedSource,
    ) {
        let day = offered.from.span.map(|span| span.first);
        let last_cum_day =
            self.ex_date.map(|ex_date| self.sources.calendar().trading_day_before(ex_date));
        // The last cum day's settlement prices are the very ones that the exchange adjusts.
        let has_final_prices =
            choose::is_partial(offered.from) && day.is_some() && day == last_cum_day;
        let twins: BTreeMap<_, &Contract> =
            figures.contracts.iter().map(|twin| (twin.key(), twin)).collect();
        let lots: BTreeMap<Date, Shares> =
            figures.contracts.iter().filter_map(|c| Some((c.expiry, c.lot?))).collect();
        let mut prices_differ = false;
        for contract in &mut self.scenario.contracts {
            contract.lot = contract.lot.or(lots.get(&contract.expiry).copied());
            let Some(twin) = twins.get(&contract.key()) else { continue };
            prices_differ |=
                contract.is_future() && contract.price.zip(twin.price).is_some_and(|(a, b)| a != b);
            contract.price = if has_final_prices {
                twin.price.or(contract.price)
            } else {
                contract.price.or(twin.price)
            };
            contract.tick = contract.tick.or(twin.tick);
            contract.open_interest = contract.open_interest.or(twin.open_interest);
        }
        if day.zip(base.span).is_some_and(|(day, base)| day > base.last) {
            self.add_contracts_listed_since(figures);
        }
        self.scenario.share_price = self.scenario.share_price.or(figures.share_price);
        self.scenario.ends_on = offered
            .listing
            .ends_on
            .filter(|&day| Some(day) < self.ex_date)
            .or(self.scenario.ends_on);
        if prices_differ {
            let (used, other) =
                if has_final_prices { (offered.from, base) } else { (base, offered.from) };
            self.say(Finding::OtherPrices { used: used.cite(), other: other.cite() });
        }
        self.note_open_interest(*offered, bridge);
        self.take_from(offered.from, Gives::Details);
        self.show_bridge(offered.from, bridge);
        if let Some(limit) = figures.freeze {
            self.offer_limit(offered.from, limit, bridge);
        }
    }

    fn add_contracts_listed_since(&mut self, newer: &Scenario) {
        let contracts = &mut self.scenario.contracts;
        let is_known = |new: &Contract| {
            contracts.iter().any(|old| {
                (old.expiry, old.strike) == (new.expiry, new.strike)
                    && old.option_type.covers(new.option_type)
            })
        };
        let added: Vec<Contract> =
            newer.contracts.iter().filter(|new| !is_known(new)).copied().collect();
        contracts.extend(added);
        contracts.sort_by_key(Contract::key);
    }

    fn mention_exchanges(&mut self, elsewhere: &[Offered]) {
        let used = self.scenario.exchange.or(self.request.exchange).unwrap_or(Exchange::Nse);
        for offered in elsewhere {
            if let Some(other) = offered.listing.exchange {
                self.say(Finding::OtherExchange { used, other, source: offered.from.cite() });
            }
        }
        if used == Exchange::Bse && self.request.exchange.is_none() {
            self.say(Finding::OnlyBse);
        }
    }

    fn mention_unused_contracts(&mut self) -> Result<(), Unread> {
        let is_named = |dated: &&LoadedSource| dated.standing == Standing::Named;
        let opened = self.sources.of_kind(super::FileKind::Contracts).filter(is_named);
        if opened.clone().any(|dated| self.request.may_take_from(&dated.source.id.file))
            && let Some(best) =
                choose::contracts(self.sources, self.request, self.ex_date)?.offered.first()
        {
            self.say(Finding::ScenarioKeepsContracts(best.from.cite()));
        }
        Ok(())
    }
}

fn prefer_a_full_list(candidates: &mut [Candidate]) {
    let Some(best) = candidates.first() else { return };
    let is_as_good = |other: &Candidate| {
        choose::may_stand_in_for(other.offered.from, best.offered.from)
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
