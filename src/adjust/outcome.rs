//! A whole scenario adjusted: the ladder of each expiry, the lots, the limit and the findings.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use super::rule::futures_tick;
use super::{DecidedBy, Freeze, Input, Moved, ResultFinding, Rule, Unready, round};
use crate::model::{Contract, Date, OptionType, Origin, Price, Scenario, Shares};

/// Why a row deserves a second look.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flag {
    Vanishes,
    Collides,
    ExactRatio,
    FinerTick,
}

impl Flag {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Vanishes => {
                "Falls to zero or below, or out of range; what the exchange then does is not known"
            }
            Self::Collides => {
                "Rounds to the same strike as another; what the exchange then does is not known"
            }
            Self::ExactRatio => {
                "The exact ratio would give another tick than the rounded factor does"
            }
            Self::FinerTick => {
                "The file's finer tick would give another strike, though none was ever seen"
            }
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Vanishes => "no price left",
            Self::Collides => "collides",
            Self::ExactRatio => "exact ratio differs",
            Self::FinerTick => "finer tick differs",
        }
    }
}

/// One step of a ladder: the future, or a strike with its call and put.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rung {
    /// `None` for the future.
    pub strike: Option<Price>,
    pub contracts: Vec<Contract>,
    /// The strike's move, or the future's price's.
    pub moved: Option<Moved>,
    /// Each flag, with the figure that the other reading would give.
    pub flags: Vec<(Flag, Option<Price>)>,
}

impl Rung {
    /// The old strike, or the future's old price.
    pub fn before(&self) -> Option<Price> {
        self.strike.or_else(|| self.contracts.first()?.price)
    }

    pub fn after(&self) -> Option<Price> {
        self.moved?.new
    }

    /// `None` for the future, and for a strike with no price left.
    pub fn new_strike(&self) -> Option<Price> {
        self.strike.and(self.after())
    }

    /// The future, or the call and the put, as far as they are listed.
    pub fn types(&self) -> impl Iterator<Item = OptionType> {
        let all = [OptionType::Future, OptionType::Call, OptionType::Put].into_iter();
        all.filter(|&side| self.contracts.iter().any(|contract| contract.option_type.covers(side)))
    }

    pub fn open_interest(&self, option_type: OptionType) -> Option<u64> {
        let of_type =
            self.contracts.iter().filter(|contract| contract.option_type.covers(option_type));
        of_type.filter_map(|contract| contract.open_interest).reduce(u64::saturating_add)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expiry {
    pub date: Date,
    pub old_lot: Option<Shares>,
    pub new_lot: Option<Shares>,
    pub rungs: Vec<Rung>,
}

impl Expiry {
    pub fn strikes(&self) -> impl Iterator<Item = &Rung> {
        self.rungs.iter().filter(|rung| rung.strike.is_some())
    }

    pub fn future(&self) -> Option<&Rung> {
        self.rungs.first().filter(|rung| rung.strike.is_none())
    }

    pub fn rung(&self, strike: Option<Price>) -> Option<&Rung> {
        self.rungs.get(self.rungs.binary_search_by_key(&strike, |rung| rung.strike).ok()?)
    }

    /// The rung whose old strike is nearest to a price.
    pub fn nearest(&self, price: Price) -> Option<usize> {
        let strikes = self
            .rungs
            .iter()
            .enumerate()
            .filter_map(|(at, rung)| Some((rung.strike?.distance(price), at)));
        strikes.min().map(|(_, at)| at)
    }

    /// The rung at the money, or the middle one where no price is known.
    pub fn at_the_money(&self, spot: Option<Price>) -> usize {
        let price = self.future().and_then(Rung::before).or(spot);
        price.and_then(|price| self.nearest(price)).unwrap_or(self.rungs.len() / 2)
    }
}

/// A contract's value at a rung, before and after.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Value {
    pub before: Decimal,
    pub after: Decimal,
    /// The change that is not the dividend.
    pub rounding: Decimal,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome {
    pub rule: Rule,
    /// Why the rule is pending.
    pub unready: Option<Unready>,
    /// The expiries that are alive on the ex-date, nearest first.
    pub expiries: Vec<Expiry>,
    /// The nearest expiry's old lot, or the scenario's own.
    pub old_lot: Option<Shares>,
    pub new_lot: Option<Shares>,
    pub freeze: Freeze,
    pub findings: Vec<ResultFinding>,
}

impl Outcome {
    /// Never fails: without a usable action the old side is laid out and `unready` says why.
    pub fn of(scenario: &Scenario) -> Self {
        let mut findings = Vec::new();
        let ready = Rule::of(scenario, &mut findings);
        let rule = *ready.as_ref().unwrap_or(&Rule::Pending);
        let mut alive: Vec<Contract> =
            scenario.contracts.iter().filter(|c| scenario.survives(c.expiry)).copied().collect();
        alive.sort_by_key(Contract::key);
        let expiries: Vec<Expiry> = alive
            .chunk_by(|a, b| a.expiry == b.expiry)
            .filter_map(|group| expiry(scenario, rule, group))
            .collect();
        let lots: Vec<Shares> =
            expiries.iter().filter_map(|expiry| expiry.old_lot).chain(scenario.lot).collect();
        let counted_in = if lots.is_empty() { lots_held(scenario) } else { lots.clone() };
        let freeze = Freeze::of(rule, scenario.rules.freeze_rule, scenario.freeze, &counted_in);
        let old_lot = lots.first().copied();
        let new_lot = old_lot.and_then(|lot| rule.lot(lot));
        let mut outcome =
            Self { rule, unready: ready.err(), expiries, old_lot, new_lot, freeze, findings };
        outcome.find_on_terms(scenario);
        outcome.find_on_dates(scenario);
        outcome.find_on_figures(scenario);

        outcome
    }

    pub fn dividend_decided_by(&self) -> Option<DecidedBy> {
        self.findings.iter().find_map(|finding| match finding {
            ResultFinding::Dividend { decided_by, .. } => Some(*decided_by),
            _ => None,
        })
    }

    /// Whether a dividend is deducted that the exchange may yet leave alone.
    pub fn is_undecided(&self) -> bool {
        self.dividend_decided_by() == Some(DecidedBy::Nothing)
    }

    /// Whether some expiry has another lot than the nearest.
    pub fn lots_vary(&self) -> bool {
        self.expiries.iter().any(|expiry| expiry.old_lot != self.old_lot)
    }

    /// The tick that the nearest future's price was rounded to.
    pub fn futures_tick(&self) -> Option<Price> {
        self.expiries.iter().find_map(|expiry| expiry.future()?.moved).map(|moved| moved.tick)
    }

    pub fn expiry(&self, date: Date) -> Option<&Expiry> {
        self.expiries.iter().find(|expiry| expiry.date == date)
    }

    pub fn rungs(&self) -> impl Iterator<Item = (&Expiry, &Rung)> {
        self.expiries.iter().flat_map(|expiry| expiry.rungs.iter().map(move |rung| (expiry, rung)))
    }

    pub fn value(&self, expiry: &Expiry, rung: &Rung) -> Option<Value> {
        let (old, lot) = (rung.before()?, expiry.old_lot?.value());
        let after = rung.after()?.value() * expiry.new_lot?.value();
        let rounding = round::to_paise(after - self.rule.ex_dividend(old) * lot);
        Some(Value {
            before: round::to_paise(old.value() * lot),
            after: round::to_paise(after),
            rounding,
        })
    }

    fn find_on_terms(&mut self, scenario: &Scenario) {
        let caveat = scenario.terms.caveat.clone();
        if scenario.terms.action.is_none() {
            return self.findings.extend(caveat.map(ResultFinding::UnclearTerms));
        }
        let unready = self.unready.clone().map(ResultFinding::Unready);
        self.findings.splice(..0, unready.into_iter().chain(caveat.map(ResultFinding::Caveat)));
    }

    fn find_on_dates(&mut self, scenario: &Scenario) {
        let (findings, terms) = (&mut self.findings, &scenario.terms);
        match (terms.ex_date, scenario.as_of) {
            (Some(ex_date), Some(as_of)) if (ex_date - as_of).num_days() > 31 => {
                findings.push(ResultFinding::Stale(as_of))
            }
            (None, _) if self.rule != Rule::Pending => findings.push(ResultFinding::NoExDate),
            _ => {}
        }
        let expiries: Vec<Date> =
            scenario.expiries().into_iter().filter(|&date| !scenario.survives(date)).collect();
        if !expiries.is_empty() {
            let contracts = scenario
                .contracts
                .iter()
                .filter(|contract| !scenario.survives(contract.expiry))
                .count();
            findings.push(ResultFinding::Expired { contracts, expiries });
            if self.expiries.is_empty() {
                findings.push(ResultFinding::NoContracts);
            }
        }
    }

    fn find_on_figures(&mut self, scenario: &Scenario) {
        let mut flagged: BTreeMap<Flag, BTreeSet<Price>> = BTreeMap::new();
        for (_, rung) in self.rungs() {
            rung.flags
                .iter()
                .for_each(|&(flag, _)| flagged.entry(flag).or_default().extend(rung.before()));
        }
        let mut found = Vec::new();
        found.extend(
            flagged
                .into_iter()
                .map(|(flag, olds)| ResultFinding::Flagged(flag, olds.into_iter().collect())),
        );
        if matches!(self.rule, Rule::Adjust { .. }) {
            let lots = || self.expiries.iter().map(|expiry| expiry.old_lot).chain([self.old_lot]);
            let own_lots = self.expiries.is_empty()
                && scenario.positions.iter().any(|held| held.lot.is_some());
            if lots().any(|lot| lot.is_none()) && !own_lots {
                found.push(ResultFinding::UnknownLot);
            }
            if lots().flatten().any(|lot| self.rule.lot(lot).is_none()) {
                found.push(ResultFinding::LotVanishes);
            }
            if scenario.freeze.is_none() {
                found.push(ResultFinding::UnknownLimit);
            }
        }
        let future = self
            .expiries
            .iter()
            .filter_map(Expiry::future)
            .find_map(|rung| Some((rung, rung.moved?)));
        if let Some((rung, moved)) = future.filter(|_| !self.rule.changes_nothing()) {
            let given = scenario.rules.futures_tick.is_some()
                || rung.contracts.iter().any(|c| c.tick.is_some());
            if !given {
                found.push(ResultFinding::TickByRule(moved.tick));
            }
            found.push(ResultFinding::FuturesByFormula);
        }
        let origins = scenario.origins;
        for (what, origin) in [
            (Input::Ladder, origins.strikes),
            (Input::Lot, origins.lot),
            (Input::Limit, origins.freeze),
        ] {
            if matches!(origin, Origin::WorkedBack | Origin::Generated | Origin::Estimated) {
                found.push(ResultFinding::Derived(what, origin));
            }
        }

        self.findings.append(&mut found);
    }
}

/// The positions' own lots, nearest expiry first. They serve the limit where nothing else gives a lot.
fn lots_held(scenario: &Scenario) -> Vec<Shares> {
    let alive = scenario
        .positions
        .iter()
        .filter(|held| scenario.freeze.is_some() && scenario.survives(held.expiry));
    let lots: BTreeSet<(Date, Shares)> =
        alive.filter_map(|held| Some((held.expiry, held.lot?))).collect();
    lots.into_iter().map(|(_, lot)| lot).collect()
}

/// The tick of a future at this price: typed, else the file's, else the exchange's table.
pub fn tick_of_future(scenario: &Scenario, in_file: Option<Price>, price: Price) -> Price {
    let by_table = || {
        futures_tick(scenario.spot().unwrap_or(price), scenario.terms.ex_date.or(scenario.as_of))
    };
    scenario.rules.futures_tick.or(in_file).unwrap_or_else(by_table)
}

fn expiry(scenario: &Scenario, rule: Rule, contracts: &[Contract]) -> Option<Expiry> {
    let date = contracts.first()?.expiry;
    let mut rungs: Vec<Rung> = contracts
        .chunk_by(|a, b| a.strike == b.strike)
        .filter_map(|group| rung(scenario, rule, group))
        .collect();
    let mut reached: BTreeMap<Price, usize> = BTreeMap::new();
    rungs.iter().filter_map(Rung::new_strike).for_each(|new| *reached.entry(new).or_default() += 1);
    for rung in &mut rungs {
        if rung.new_strike().is_some_and(|new| reached.get(&new) > Some(&1)) {
            rung.flags.insert(0, (Flag::Collides, None));
        }
    }
    let old_lot = contracts.iter().find_map(|contract| contract.lot).or(scenario.lot);
    Some(Expiry { date, old_lot, new_lot: old_lot.and_then(|lot| rule.lot(lot)), rungs })
}

fn rung(scenario: &Scenario, rule: Rule, contracts: &[Contract]) -> Option<Rung> {
    let first = contracts.first()?;
    let moved = match first.strike {
        Some(strike) => rule.price(strike, scenario.rules.strike_tick),
        None => first
            .price
            .and_then(|price| rule.price(price, tick_of_future(scenario, first.tick, price))),
    };
    let mut flags = Vec::new();
    if let Some(moved) = moved.filter(|_| !rule.changes_nothing()) {
        let exact =
            rule.factor().and_then(|factor| factor.exactly_on_price(rule.ex_dividend(moved.old)));
        let finer = first.tick.filter(|&tick| first.strike.is_some() && tick < moved.tick);
        let others = [
            (Flag::ExactRatio, exact.and_then(|exact| round::to_tick(exact, moved.tick))),
            (Flag::FinerTick, finer.and_then(|tick| round::to_tick(moved.unrounded, tick))),
        ];
        match moved.new {
            None => flags.push((Flag::Vanishes, None)),
            new => flags
                .extend(others.into_iter().filter(|&(_, other)| other.is_some() && other != new)),
        }
    }
    Some(Rung { strike: first.strike, contracts: contracts.to_vec(), moved, flags })
}
