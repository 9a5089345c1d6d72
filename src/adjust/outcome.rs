//! A whole scenario adjusted: the ladder of each expiry, the lots, the limit and the findings.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use super::ladder::Flag;
use super::{DecidedBy, DerivedInput, Expiry, Freeze, ResultFinding, Rule, Rung, Unready, round};
use crate::model::{Contract, Date, Origin, Price, Scenario, Shares};

/// Contracts from more days than this before the ex-date may have changed by then.
const DAYS_UNTIL_STALE: i64 = 31;

/// A contract's value at a rung, before and after.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ContractValue {
    pub before: Decimal,
    pub after: Decimal,
    /// The change that is not the dividend.
    pub rounding: Decimal,
}

/// What an action does to a scenario's contracts.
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
        let (rule, unready) = match Rule::of(scenario, &mut findings) {
            Ok(rule) => (rule, None),
            Err(why) => (Rule::Pending, Some(why)),
        };
        let expiries = surviving_expiries(scenario, rule);

        let mut lots: Vec<Shares> =
            expiries.iter().filter_map(|expiry| expiry.old_lot).chain(scenario.lot).collect();
        let old_lot = lots.first().copied();
        let new_lot = old_lot.and_then(|lot| rule.lot(lot));

        if lots.is_empty() && scenario.freeze.is_some() {
            lots = lots_held(scenario);
        }
        let freeze = Freeze::of(rule, scenario.rules.freeze_rule, scenario.freeze, &lots);

        let mut outcome = Self { rule, unready, expiries, old_lot, new_lot, freeze, findings };
        outcome.report_terms(scenario);
        outcome.report_dates(scenario);
        outcome.report_flags();
        outcome.report_unknown_sizes(scenario);
        outcome.report_futures(scenario);
        outcome.report_derived_inputs(scenario);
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
        self.dividend_decided_by() == Some(DecidedBy::Undecided)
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

    /// The value of one contract at a rung: its strike or futures price, times its lot.
    pub fn value(&self, expiry: &Expiry, rung: &Rung) -> Option<ContractValue> {
        let old = rung.before()?;
        let old_lot = expiry.old_lot?.value();
        let after = rung.after()?.value() * expiry.new_lot?.value();
        Some(ContractValue {
            before: round::to_paise(old.value() * old_lot),
            after: round::to_paise(after),
            rounding: round::to_paise(after - self.rule.ex_dividend(old) * old_lot),
        })
    }

    /// Reports what is amiss with the terms. Where there is an action, that goes before the
    /// findings that the rule made.
    fn report_terms(&mut self, scenario: &Scenario) {
        let caveat = scenario.terms.caveat.clone();
        if scenario.terms.action.is_none() {
            if let Some(why) = caveat {
                self.findings.push(ResultFinding::UnclearTerms(why));
            }
            return;
        }

        if let Some(caveat) = caveat {
            self.findings.insert(0, ResultFinding::Caveat(caveat));
        }
        if let Some(why) = &self.unready {
            self.findings.insert(0, ResultFinding::Unready(why.clone()));
        }
    }

    fn report_dates(&mut self, scenario: &Scenario) {
        match (scenario.terms.ex_date, scenario.as_of) {
            (Some(ex_date), Some(as_of)) if (ex_date - as_of).num_days() > DAYS_UNTIL_STALE => {
                self.findings.push(ResultFinding::Stale(as_of));
            }
            (None, _) if self.rule != Rule::Pending => self.findings.push(ResultFinding::NoExDate),
            _ => {}
        }

        let mut expired = scenario.expiries();
        expired.retain(|&date| !scenario.lives_to_ex_date(date));
        if expired.is_empty() {
            return;
        }

        let contracts = scenario
            .contracts
            .iter()
            .filter(|contract| !scenario.lives_to_ex_date(contract.expiry))
            .count();
        self.findings.push(ResultFinding::Expired { contracts, expiries: expired });
        if self.expiries.is_empty() {
            self.findings.push(ResultFinding::NoContracts);
        }
    }

    /// One finding for each flag, with the old strikes and prices that carry it.
    fn report_flags(&mut self) {
        let mut flagged: BTreeMap<Flag, BTreeSet<Price>> = BTreeMap::new();
        for (_, rung) in self.rungs() {
            let Some(old) = rung.before() else { continue };
            for &(flag, _) in &rung.flags {
                flagged.entry(flag).or_default().insert(old);
            }
        }

        for (flag, olds) in flagged {
            self.findings.push(ResultFinding::Flagged(flag, olds.into_iter().collect()));
        }
    }

    /// Reports a lot or limit that is not known, and a lot that the rule leaves no shares in.
    fn report_unknown_sizes(&mut self, scenario: &Scenario) {
        if !matches!(self.rule, Rule::Adjust { .. }) {
            return;
        }

        let old_lots: Vec<Option<Shares>> =
            self.expiries.iter().map(|expiry| expiry.old_lot).chain([self.old_lot]).collect();
        let has_only_the_books_lots =
            self.expiries.is_empty() && scenario.positions.iter().any(|held| held.lot.is_some());
        if old_lots.contains(&None) && !has_only_the_books_lots {
            self.findings.push(ResultFinding::UnknownLot);
        }
        if old_lots.into_iter().flatten().any(|lot| self.rule.lot(lot).is_none()) {
            self.findings.push(ResultFinding::LotVanishes);
        }
        if scenario.freeze.is_none() {
            self.findings.push(ResultFinding::UnknownLimit);
        }
    }

    /// What the adjusted futures prices rest on, if there are any.
    fn report_futures(&mut self, scenario: &Scenario) {
        if self.rule.changes_nothing() {
            return;
        }
        let mut futures = self.expiries.iter().filter_map(Expiry::future);
        let Some((rung, moved)) = futures.find_map(|rung| Some((rung, rung.moved?))) else {
            return;
        };

        let is_tick_given = scenario.rules.futures_tick.is_some()
            || rung.contracts.iter().any(|future| future.tick.is_some());
        if !is_tick_given {
            self.findings.push(ResultFinding::TickByRule(moved.tick));
        }
        self.findings.push(ResultFinding::FuturesByFormula);
    }

    fn report_derived_inputs(&mut self, scenario: &Scenario) {
        let origins = scenario.origins;
        for (input, origin) in [
            (DerivedInput::Ladder, origins.strikes),
            (DerivedInput::Lot, origins.lot),
            (DerivedInput::Limit, origins.freeze),
        ] {
            match origin {
                Origin::WorkedBack | Origin::Generated | Origin::Estimated => {
                    self.findings.push(ResultFinding::Derived(input, origin));
                }
                Origin::Published | Origin::Typed | Origin::Inferred | Origin::Carried => {}
            }
        }
    }

    /// The old lot of an expiry, or the symbol's where there is no expiry.
    pub fn old_lot_of(&self, expiry: Option<&Expiry>) -> Option<Shares> {
        expiry.map_or(self.old_lot, |expiry| expiry.old_lot)
    }

    /// The new lot of an expiry, or the symbol's where there is no expiry.
    pub fn new_lot_of(&self, expiry: Option<&Expiry>) -> Option<Shares> {
        expiry.map_or(self.new_lot, |expiry| expiry.new_lot)
    }

    /// The dividend of an action list that is taken as ordinary, so that nothing is adjusted.
    pub fn ordinary_listed_dividend(&self, scenario: &Scenario) -> Option<Decimal> {
        if !self.rule.changes_nothing() || !scenario.terms.from_list {
            return None;
        }
        scenario.terms.action.as_ref()?.dividend()
    }

    /// Whether the factor was taken as somebody printed it, and not computed from the terms.
    pub fn is_factor_published(&self, scenario: &Scenario) -> bool {
        scenario.terms.action.as_ref().is_some_and(|action| action.printed_factor().is_some())
            || self.findings.contains(&ResultFinding::PrintedFactor)
    }
}

/// The ladder of each expiry that falls on the ex-date or later, nearest first.
fn surviving_expiries(scenario: &Scenario, rule: Rule) -> Vec<Expiry> {
    let mut alive = scenario.contracts.clone();
    alive.retain(|contract| scenario.lives_to_ex_date(contract.expiry));
    alive.sort_by_key(Contract::key);
    alive
        .chunk_by(|a, b| a.expiry == b.expiry)
        .filter_map(|of_one_expiry| Expiry::of(of_one_expiry, scenario, rule))
        .collect()
}

/// The positions' own lots, nearest expiry first. They serve the limit where nothing else gives a
/// lot.
fn lots_held(scenario: &Scenario) -> Vec<Shares> {
    let alive = scenario.positions.iter().filter(|held| scenario.lives_to_ex_date(held.expiry));
    let lots: BTreeSet<(Date, Shares)> =
        alive.filter_map(|held| Some((held.expiry, held.lot?))).collect();
    lots.into_iter().map(|(_, lot)| lot).collect()
}
