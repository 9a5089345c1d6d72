//! What an action does to one price or one lot.

use chrono::Days;
use rust_decimal::Decimal;

use super::dividend::{Basis, Class, Test, Threshold};
use super::finding::Assumption;
use super::{DecidedBy, Factor, ResultFinding, Unready, round};
use crate::model::calendar::ordinal;
use crate::model::{Action, Calendar, Date, Kind, Price, Ruling, Scenario, Shares};

/// A price before and after, with the value that was rounded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Moved {
    pub old: Price,
    pub unrounded: Decimal,
    pub tick: Price,
    /// `None` where the price falls to zero or below, or leaves the range of prices.
    pub new: Option<Price>,
}

impl Moved {
    /// What rounding added.
    pub fn rounding(&self) -> Option<Decimal> {
        self.new.map(|new| new.value() - self.unrounded)
    }
}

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
            let by_calendar = || Some(Calendar::default().trading_day_before(terms.ex_date?));
            let last_day = terms.last_cum_day.or_else(by_calendar);
            findings.push(ResultFinding::Closes { last_day, relisted: action.has(Kind::Demerger) });
            if terms.has_stand_in_close()
                && scenario.positions.iter().any(|held| held.strike.is_some())
            {
                findings.extend(terms.close.map(ResultFinding::IndicativeDelivery));
            }
            return Ok(Self::Close);
        }
        let factor = factor(scenario, action, findings)?;
        let dividend = action.dividend().filter(|&amount| deducts(scenario, amount, findings));
        let assumptions = [
            (dividend.is_some() && factor.is_some(), Assumption::DividendWithFactor),
            (action.has(Kind::Consolidation), Assumption::Consolidation),
            (
                action.has(Kind::Rights) && factor.is_some_and(|f| !f.multiplies),
                Assumption::RightsWithFactor,
            ),
        ];
        findings.extend(
            assumptions
                .into_iter()
                .filter(|(made, _)| *made)
                .map(|(_, what)| ResultFinding::Assumed(what)),
        );
        Ok(Self::Adjust { dividend, factor })
    }

    pub fn factor(self) -> Option<Factor> {
        if let Self::Adjust { factor, .. } = self { factor } else { None }
    }

    pub fn dividend(self) -> Option<Decimal> {
        if let Self::Adjust { dividend, .. } = self { dividend } else { None }
    }

    pub fn changes_nothing(self) -> bool {
        self == Self::NO_CHANGE
    }

    /// A price less the dividend: what a holder still has in the share.
    pub fn ex_dividend(self, price: Price) -> Decimal {
        self.dividend().map_or(price.value(), |dividend| price.value() - dividend)
    }

    /// The price after the action that is worth the same as `old` before it.
    pub fn comparable(self, old: Price) -> Option<Decimal> {
        let Self::Adjust { factor, .. } = self else { return None };
        Some(factor.map_or(self.ex_dividend(old), |factor| factor.on_price(self.ex_dividend(old))))
    }

    pub fn price(self, old: Price, tick: Price) -> Option<Moved> {
        let unrounded = self.comparable(old)?;
        let new = if self.changes_nothing() { Some(old) } else { round::to_tick(unrounded, tick) };
        Some(Moved { old, unrounded, tick, new })
    }

    /// The new price of [`Self::price`], without its working.
    pub fn new_price(self, old: Price, tick: Price) -> Option<Price> {
        let (rest, one) = (self.ex_dividend(old), Decimal::ONE);
        match self {
            Self::Close | Self::Pending => None,
            Self::Adjust { dividend: None, factor: None } => Some(old),
            Self::Adjust { factor: None, .. } => round::quotient_to_tick(rest, one, tick),
            Self::Adjust { factor: Some(factor), .. } if factor.multiplies => {
                round::quotient_to_tick(factor.on_price(rest), one, tick)
            }
            Self::Adjust { factor: Some(factor), .. } => {
                round::quotient_to_tick(rest, factor.value(), tick)
            }
        }
    }

    pub fn unrounded_lot(self, old: Shares) -> Option<Decimal> {
        let Self::Adjust { factor, .. } = self else { return None };
        Some(factor.map_or(old.value(), |factor| factor.on_shares(old.value())))
    }

    pub fn lot(self, old: Shares) -> Option<Shares> {
        Shares::new(round::to_places(self.unrounded_lot(old)?, 0)).ok()
    }

    /// The old lot that gives this new one, if one does.
    pub fn lot_before(self, new: Shares) -> Option<Shares> {
        let unrounded = self.factor().map_or(new.value(), |factor| factor.on_price(new.value()));
        Shares::new(round::to_places(unrounded, 0)).ok().filter(|&old| self.lot(old) == Some(new))
    }
}

fn factor(
    scenario: &Scenario,
    action: &Action,
    findings: &mut Vec<ResultFinding>,
) -> Result<Option<Factor>, Unready> {
    let printed = scenario.published_for_terms().and_then(|published| published.factor);
    let close = scenario.terms.close;
    if let (Some(listed), None, None) = (scenario.terms.listed_factor, close, printed) {
        return Factor::given(listed, true).map(Some);
    }
    let factor = match (Factor::of(action, close, scenario.rules.factor_decimals), printed) {
        (Err(Unready::NoClose | Unready::NoIssuePrice), Some(printed)) => {
            findings.push(ResultFinding::PrintedFactor);
            return Factor::given(printed, printed < Decimal::ONE).map(Some);
        }
        (computed, _) => computed?,
    };
    if let (Some(pool), Some(close)) = (super::factor::Pool::of(action)?, close) {
        if pool.price() >= close.value() {
            findings.push(ResultFinding::Assumed(Assumption::RightsWithoutDiscount));
        }
        let is_printed = printed.is_some() && factor.map(Factor::value) == printed;
        if !is_printed && scenario.terms.final_close != Some(close) {
            let is_stand_in = scenario.terms.has_stand_in_close();
            findings.push(ResultFinding::Indicative { close, is_stand_in });
        }
    }
    Ok(factor)
}

/// A dividend is deducted unless something shows that it is ordinary. An estimate can show that only for one from
/// an action list, where most are.
fn deducts(scenario: &Scenario, amount: Decimal, findings: &mut Vec<ResultFinding>) -> bool {
    let terms = &scenario.terms;
    let test = Test::new(
        amount,
        terms.announced.or(terms.ex_date),
        terms.reference_price,
        scenario.spot(),
    );
    let is_ordinary = test.class() == Some(Class::Ordinary);
    let (decided_by, deducted) = if matches!(test.basis, Basis::Reference(_)) {
        (DecidedBy::ReferencePrice, !is_ordinary)
    } else if scenario.published_for_terms().is_some() {
        (DecidedBy::Circular, true)
    } else if terms.ruling == Some(Ruling::InDoubt) {
        (DecidedBy::Nothing, true)
    } else if let Some(ruling) = terms.ruling {
        (DecidedBy::LaterContracts, ruling == Ruling::Adjusted)
    } else if test.class() == Some(Class::Borderline) || (test.class().is_none() && terms.from_list)
    {
        (DecidedBy::Nothing, true)
    } else {
        (DecidedBy::Estimate, !(is_ordinary && terms.from_list))
    };
    findings.push(ResultFinding::Dividend { test, deducted, decided_by });
    let half_a_year_before =
        terms.ex_date.and_then(|ex_date| ex_date.checked_sub_days(Days::new(183)));
    let is_open =
        matches!(decided_by, DecidedBy::ReferencePrice | DecidedBy::Estimate | DecidedBy::Nothing);
    if is_open && terms.announced.is_none() && Threshold::on(half_a_year_before) != test.threshold {
        findings.push(ResultFinding::Assumed(Assumption::RecentThreshold));
    }
    deducted
}

/// The exchange's futures tick for a share's price on a date; today's table where no date is known.
pub fn futures_tick(price: Price, on: Option<Date>) -> Price {
    let rupees = |whole: u32| Price::paise(whole * 100);
    let paise = match on.map_or(i64::MAX, ordinal) {
        ..20240708 => 5,
        _ if price < rupees(250) => 1,
        20240708..20250415 => 5,
        _ => {
            let bands = [(1_000, 5), (5_000, 10), (10_000, 50), (20_000, 100)];
            bands.into_iter().find(|&(top, _)| price <= rupees(top)).map_or(500, |(_, tick)| tick)
        }
    };
    Price::paise(paise)
}
