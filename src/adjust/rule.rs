//! What an action does to one price or one lot.
//!
//! A strike or futures price loses an extraordinary dividend, meets the factor, and goes to the
//! nearest tick. A lot meets the factor the other way, and goes to the nearest share.

use chrono::Days;
use rust_decimal::Decimal;

use super::dividend::{DividendBasis, DividendClass, DividendTest, Threshold};
use super::factor::PooledRights;
use super::finding::Assumption;
use super::{DecidedBy, Factor, ResultFinding, Unready, round};
use crate::model::{Action, ActionKind, Calendar, Price, Ruling, Scenario, Shares, Terms};

/// A price before and after, with the value that was rounded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MovedPrice {
    pub old: Price,
    pub unrounded: Decimal,
    pub tick: Price,
    /// `None` where the price falls to zero or below, or leaves the range of prices.
    pub new: Option<Price>,
}

impl MovedPrice {
    /// What rounding added.
    pub fn rounding(&self) -> Option<Decimal> {
        self.new.map(|new| new.value() - self.unrounded)
    }
}

/// What happens to a symbol's contracts on the ex-date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// Prices lose the dividend, then meet the factor. With neither, nothing changes.
    Adjust { dividend: Option<Decimal>, factor: Option<Factor> },
    /// Every contract expires early, and nothing maps old to new.
    Close,
    /// There is no usable action yet.
    Pending,
}

impl Rule {
    pub const NO_CHANGE: Self = Self::Adjust { dividend: None, factor: None };

    /// The rule for a scenario's terms. What it rests on is added to `findings`.
    pub fn of(scenario: &Scenario, findings: &mut Vec<ResultFinding>) -> Result<Self, Unready> {
        let terms = &scenario.terms;
        if terms.is_unclear_but_left_alone() {
            return Ok(Self::NO_CHANGE);
        }
        let action = terms.action.as_ref().ok_or(Unready::NoAction)?;
        if scenario.adjusted_as_of().is_some() {
            return Err(Unready::AlreadyAdjusted);
        }
        if action.ends_contracts() {
            report_early_expiry(scenario, action, findings);
            return Ok(Self::Close);
        }

        let factor = factor_in_force(scenario, action, findings)?;
        let dividend = match action.dividend() {
            Some(amount) => deducted_dividend(scenario, amount, findings),
            None => None,
        };

        if dividend.is_some() && factor.is_some() {
            findings.push(ResultFinding::Assumed(Assumption::DividendWithFactor));
        }
        if action.has(ActionKind::Consolidation) {
            findings.push(ResultFinding::Assumed(Assumption::Consolidation));
        }
        if action.has(ActionKind::Rights) && factor.is_some_and(|factor| !factor.multiplies_prices)
        {
            findings.push(ResultFinding::Assumed(Assumption::RightsWithFactor));
        }
        Ok(Self::Adjust { dividend, factor })
    }

    pub fn factor(self) -> Option<Factor> {
        if let Self::Adjust { factor, .. } = self { factor } else { None }
    }

    pub fn dividend(self) -> Option<Decimal> {
        if let Self::Adjust { dividend, .. } = self { dividend } else { None }
    }

    pub fn changes_nothing(self) -> bool {
        matches!(self, Self::Adjust { dividend: None, factor: None })
    }

    /// A price less the dividend: what a holder still has in the share.
    pub fn ex_dividend(self, price: Price) -> Decimal {
        self.dividend().map_or(price.value(), |dividend| price.value() - dividend)
    }

    /// The price after the action that is worth the same as `old` before it.
    pub fn equivalent_price(self, old: Price) -> Option<Decimal> {
        let Self::Adjust { factor, .. } = self else { return None };
        let ex_dividend = self.ex_dividend(old);
        Some(factor.map_or(ex_dividend, |factor| factor.on_price(ex_dividend)))
    }

    /// A strike or futures price moved to the nearest tick, with its working. A price that nothing
    /// changes stays as it is, even off the tick.
    pub fn price(self, old: Price, tick: Price) -> Option<MovedPrice> {
        let unrounded = self.equivalent_price(old)?;
        let new = if self.changes_nothing() { Some(old) } else { round::to_tick(unrounded, tick) };
        Some(MovedPrice { old, unrounded, tick, new })
    }

    /// The new price of [`Self::price`], without its working, and so quick enough for a large book.
    pub fn new_price(self, old: Price, tick: Price) -> Option<Price> {
        let Self::Adjust { factor, .. } = self else { return None };
        if self.changes_nothing() {
            return Some(old);
        }

        let ex_dividend = self.ex_dividend(old);
        match factor {
            None => round::quotient_to_tick(ex_dividend, Decimal::ONE, tick),
            Some(factor) if factor.multiplies_prices => {
                round::quotient_to_tick(factor.on_price(ex_dividend), Decimal::ONE, tick)
            }
            Some(factor) => round::quotient_to_tick(ex_dividend, factor.value(), tick),
        }
    }

    pub fn unrounded_lot(self, old: Shares) -> Option<Decimal> {
        let Self::Adjust { factor, .. } = self else { return None };
        Some(factor.map_or(old.value(), |factor| factor.on_shares(old.value())))
    }

    /// The new lot, to the nearest whole share. A dividend leaves a lot as it is.
    pub fn lot(self, old: Shares) -> Option<Shares> {
        Shares::new(round::to_places(self.unrounded_lot(old)?, 0)).ok()
    }

    /// The old lot that gives this new one, if one does.
    pub fn lot_before(self, new: Shares) -> Option<Shares> {
        let unrounded = self.factor().map_or(new.value(), |factor| factor.on_price(new.value()));
        Shares::new(round::to_places(unrounded, 0)).ok().filter(|&old| self.lot(old) == Some(new))
    }

    /// An option's premium after the action. It is scaled like the strike, and loses no dividend.
    pub fn new_premium(self, premium: Price, tick: Price) -> Option<Price> {
        Self::Adjust { dividend: None, factor: self.factor() }.new_price(premium, tick)
    }
}

/// In a merger or demerger every contract ends on the last cum day, and an option settles in shares
/// only if it is in the money at that day's close.
fn report_early_expiry(scenario: &Scenario, action: &Action, findings: &mut Vec<ResultFinding>) {
    let terms = &scenario.terms;
    let last_day = terms
        .last_cum_day
        .or_else(|| terms.ex_date.map(|ex_date| Calendar::default().trading_day_before(ex_date)));
    findings.push(ResultFinding::Closes { last_day, relisted: action.has(ActionKind::Demerger) });

    if let Some(close) = terms.close
        && terms.has_stand_in_close()
        && scenario.positions.iter().any(|held| held.strike.is_some())
    {
        findings.push(ResultFinding::IndicativeDelivery(close));
    }
}

/// The factor that the terms give. Where a rights issue lacks its close or its issue price, the
/// circular's printed factor serves, or else the one that later contracts show.
fn factor_in_force(
    scenario: &Scenario,
    action: &Action,
    findings: &mut Vec<ResultFinding>,
) -> Result<Option<Factor>, Unready> {
    let terms = &scenario.terms;
    let printed = scenario.published_for_terms().and_then(|published| published.factor);
    if let Some(listed) = terms.listed_factor
        && terms.close.is_none()
        && printed.is_none()
    {
        return Factor::multiplying(listed).map(Some);
    }

    let computed = Factor::of(action, terms.close, scenario.rules.factor_decimals);
    if let Some(printed) = printed
        && matches!(computed, Err(Unready::NoClose | Unready::NoIssuePrice))
    {
        findings.push(ResultFinding::PrintedFactor);
        return Factor::as_printed(printed).map(Some);
    }
    let factor = computed?;

    if let Some(rights) = PooledRights::of(action)?
        && let Some(close) = terms.close
    {
        if rights.price() >= close.value() {
            findings.push(ResultFinding::Assumed(Assumption::RightsWithoutDiscount));
        }

        // A rights factor is indicative until a circular or the cash bhavcopy confirms the close.
        let is_as_printed = printed.is_some() && factor.map(Factor::value) == printed;
        if !is_as_printed && terms.final_close != Some(close) {
            let is_stand_in = terms.has_stand_in_close();
            findings.push(ResultFinding::Indicative { close, is_stand_in });
        }
    }
    Ok(factor)
}

/// The amount that comes off strikes and futures prices: an extraordinary dividend whole, and
/// nothing of an ordinary one.
fn deducted_dividend(
    scenario: &Scenario,
    amount: Decimal,
    findings: &mut Vec<ResultFinding>,
) -> Option<Decimal> {
    let terms = &scenario.terms;
    let announced = terms.announced.or(terms.ex_date);
    let test = DividendTest::new(amount, announced, terms.reference_price, scenario.spot());
    let DividendDecision { decided_by, deducted } = decide_dividend(scenario, &test);
    findings.push(ResultFinding::Dividend { test, deducted, decided_by });

    let rests_on_threshold = match decided_by {
        DecidedBy::ReferencePrice | DecidedBy::Estimate | DecidedBy::Undecided => true,
        DecidedBy::Circular | DecidedBy::LaterContracts => false,
    };
    if rests_on_threshold && may_predate_threshold(terms, test.threshold) {
        findings.push(ResultFinding::Assumed(Assumption::RecentThreshold));
    }

    deducted.then_some(amount)
}

struct DividendDecision {
    decided_by: DecidedBy,
    deducted: bool,
}

/// A dividend is deducted unless something shows that it is ordinary. The best evidence decides:
/// the reference price, then a circular, then later contracts, then an estimate.
fn decide_dividend(scenario: &Scenario, test: &DividendTest) -> DividendDecision {
    const UNDECIDED: DividendDecision =
        DividendDecision { decided_by: DecidedBy::Undecided, deducted: true };
    let terms = &scenario.terms;
    let class = test.class();

    if matches!(test.basis, DividendBasis::Reference(_)) {
        let deducted = class != Some(DividendClass::Ordinary);
        return DividendDecision { decided_by: DecidedBy::ReferencePrice, deducted };
    }

    if scenario.published_for_terms().is_some() {
        return DividendDecision { decided_by: DecidedBy::Circular, deducted: true };
    }

    if let Some(ruling) = terms.ruling {
        let deducted = match ruling {
            Ruling::Adjusted => true,
            Ruling::LeftAlone => false,
            Ruling::InDoubt => return UNDECIDED,
        };
        return DividendDecision { decided_by: DecidedBy::LaterContracts, deducted };
    }

    // An estimate can leave out only a dividend from an action list, where most are ordinary.
    let deducted = match class {
        Some(DividendClass::Borderline) => return UNDECIDED,
        None if terms.from_list => return UNDECIDED,
        Some(DividendClass::Ordinary) => !terms.from_list,
        Some(DividendClass::Extraordinary) | None => true,
    };
    DividendDecision { decided_by: DecidedBy::Estimate, deducted }
}

/// Whether a dividend may have been announced under an earlier threshold: its announcement date is
/// not given, and the threshold changed in the half year before the ex-date.
fn may_predate_threshold(terms: &Terms, threshold: Threshold) -> bool {
    let half_a_year_before =
        terms.ex_date.and_then(|ex_date| ex_date.checked_sub_days(Days::new(183)));
    terms.announced.is_none() && Threshold::on(half_a_year_before) != threshold
}
