//! What the user typed. Edits are kept apart from what was loaded and are laid over it last, so no
//! file can undo them.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;

use super::generated::{self, TypedLadder};
use crate::market::Finding;
use crate::model::text::text_or_empty;
use crate::model::{
    Action, Calendar, CarryMethod, Date, FactorDecimals, FreezeRule, Origin, Position, Price,
    Ruling, Scenario, Scheme, Shares, Subject,
};
use crate::read::circular::Circular;

/// One change. `None` clears a value.
#[derive(Debug, Clone, PartialEq)]
pub enum Edit {
    Action(Action),
    ExDate(Option<Date>),
    Close(Option<Price>),
    /// The newest loaded price is to stand in for a close that is not known.
    UseLoadedClose,
    ReferencePrice(Option<Price>),
    Announced(Option<Date>),
    /// The old lot of one expiry, or of all.
    Lot {
        expiry: Option<Date>,
        lot: Option<Shares>,
    },
    Freeze(Option<Shares>),
    FuturesPrice {
        expiry: Date,
        price: Option<Price>,
    },
    StrikeTick(Price),
    FuturesTick(Option<Price>),
    Decimals(FactorDecimals),
    FreezeRule(FreezeRule),
    CarryMethod(CarryMethod),
    Scheme(Option<Scheme>),
    /// In percent.
    MarginRate(Option<Decimal>),
    Ladder(TypedLadder),
    AddPosition(Position),
    RemovePosition(Position),
    /// The circular that the work starts from, as the user corrected it.
    Circular(Arc<Circular>),
    /// A scenario's own positions give way to the book that was opened after it.
    UseOpenedBook,
    /// The book's positions were pasted at this moment, so that no file holds them.
    PastedBook(Option<DateTime<Utc>>),
}

/// Edits in the order they were made. A later one wins.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Edits(Vec<Edit>);

impl FromIterator<Edit> for Edits {
    fn from_iter<I: IntoIterator<Item = Edit>>(edits: I) -> Self {
        Self(edits.into_iter().collect())
    }
}

impl Edits {
    pub fn push(&mut self, edit: Edit) {
        self.0.push(edit);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Edit> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// What `pick` finds in the last edit in which it finds anything.
    fn latest<'a, T>(&'a self, pick: impl FnMut(&'a Edit) -> Option<T>) -> Option<T> {
        self.0.iter().rev().find_map(pick)
    }

    pub fn action(&self) -> Option<&Action> {
        self.latest(|edit| match edit {
            Edit::Action(action) => Some(action),
            _ => None,
        })
    }

    pub fn ex_date(&self) -> Option<Date> {
        self.ex_date_or(None)
    }

    /// The typed ex-date, or else the one that a source states. `None` if the user cleared it.
    pub fn ex_date_or(&self, stated: Option<Date>) -> Option<Date> {
        let typed = self.latest(|edit| match edit {
            Edit::ExDate(date) => Some(*date),
            _ => None,
        });
        typed.unwrap_or(stated)
    }

    pub fn circular(&self) -> Option<&Circular> {
        self.latest(|edit| match edit {
            Edit::Circular(circular) => Some(circular.as_ref()),
            _ => None,
        })
    }

    /// The lot that was typed for this expiry or for all, unless it was cleared again.
    pub fn lot_of(&self, wanted: Date) -> Option<Shares> {
        let typed = self.latest(|edit| match edit {
            Edit::Lot { expiry, lot } if expiry.is_none_or(|expiry| expiry == wanted) => Some(*lot),
            _ => None,
        });
        typed.flatten()
    }

    pub fn ladder(&self) -> Option<&TypedLadder> {
        self.latest(|edit| match edit {
            Edit::Ladder(ladder) => Some(ladder),
            _ => None,
        })
    }

    /// Whether the edits give something to adjust without any file: strikes, or a lot.
    pub fn has_figures(&self) -> bool {
        self.iter().any(|edit| matches!(edit, Edit::Ladder(_) | Edit::Lot { .. }))
    }

    pub fn has_reference_price(&self) -> bool {
        self.iter().any(|edit| matches!(edit, Edit::ReferencePrice(Some(_))))
    }

    pub fn wants_loaded_close(&self) -> bool {
        self.0.contains(&Edit::UseLoadedClose)
    }

    /// The same edits, with a stand-in for a close that they and the files leave unknown.
    pub fn with_loaded_close(&self) -> Self {
        self.iter().cloned().chain([Edit::UseLoadedClose]).collect()
    }

    pub fn uses_opened_book(&self) -> bool {
        self.0.contains(&Edit::UseOpenedBook)
    }

    /// Applies the edits to a scenario, the ladder first. Returns the findings on them, such as on
    /// a lot that was typed for an expiry that the scenario lacks.
    pub fn lay_over(&self, scenario: &mut Scenario, calendar: &Calendar) -> Vec<Finding> {
        let mut findings = Vec::new();
        if let Some(ladder) = self.ladder() {
            let ex_date = self.ex_date_or(scenario.terms.ex_date);
            findings.extend(ladder.lay_over(scenario, ex_date, calendar));
        }
        findings.extend(self.iter().filter_map(|edit| edit.lay_over(scenario, calendar)));
        findings
    }
}

impl Edit {
    /// The input that this edit replaces. Saved doubts about that input end with it.
    fn replaces(&self, scenario: &Scenario) -> Option<Subject> {
        match self {
            Self::Action(action) if scenario.terms.action.as_ref() != Some(action) => {
                Some(Subject::Terms)
            }
            Self::Freeze(_) => Some(Subject::Limit),
            Self::MarginRate(Some(_)) => Some(Subject::Margin),
            _ => None,
        }
    }

    /// The finding on a lot or a price that was typed for an expiry that the scenario lacks.
    fn missing_expiry(&self, scenario: &Scenario) -> Option<Finding> {
        let (expiry, what) = match *self {
            Self::Lot { expiry: Some(expiry), lot } => {
                (expiry, format!("lot {}", text_or_empty(lot)))
            }
            Self::FuturesPrice { expiry, price } => {
                (expiry, format!("futures price {}", text_or_empty(price)))
            }
            _ => return None,
        };
        if scenario.expiries().contains(&expiry) {
            return None;
        }
        Some(Finding::TypedForOtherExpiry { what: what.trim_end().to_owned(), expiry })
    }

    fn lay_over(&self, scenario: &mut Scenario, calendar: &Calendar) -> Option<Finding> {
        if let Some(finding) = self.missing_expiry(scenario) {
            return Some(finding);
        }
        if let Some(subject) = self.replaces(scenario) {
            scenario.settle_doubts(&subject);
        }

        let Scenario { terms, rules, origins, .. } = scenario;
        match *self {
            Self::Action(ref action) => {
                if terms.action.as_ref() != Some(action) {
                    terms.forget_later_evidence();
                }
                terms.action = Some(action.clone());
                terms.caveat = None;
                terms.from_list = false;
            }
            Self::ExDate(ex_date) => {
                if terms.ex_date != ex_date {
                    terms.ex_date = ex_date;
                    terms.last_cum_day = None;
                    terms.final_close = None;
                    terms.forget_later_evidence();
                }
                generated::move_to_ex_date(scenario, calendar);
            }
            Self::Close(close) => {
                terms.close = close;
                terms.stand_in_close = None;
            }
            Self::ReferencePrice(price) => terms.reference_price = price,
            Self::Announced(date) => {
                if terms.announced != date && terms.ruling == Some(Ruling::InDoubt) {
                    terms.ruling = None;
                }
                terms.announced = date;
            }

            Self::Lot { expiry, lot } => scenario.set_lot(expiry, lot, Origin::Typed),
            Self::Freeze(limit) => {
                origins.freeze = Origin::Typed;
                scenario.freeze = limit;
                scenario.contracts.iter_mut().for_each(|contract| contract.freeze = None);
            }
            Self::FuturesPrice { expiry, price } => {
                origins.prices = Origin::Typed;
                scenario.set_futures_price(expiry, price);
            }
            Self::Scheme(scheme) => {
                origins.scheme = Origin::Typed;
                scenario.scheme = scheme;
            }

            Self::StrikeTick(tick) => rules.strike_tick = tick,
            Self::FuturesTick(tick) => rules.futures_tick = tick,
            Self::Decimals(decimals) => rules.factor_decimals = decimals,
            Self::FreezeRule(rule) => rules.freeze_rule = rule,
            Self::CarryMethod(method) => rules.carry_method = method,

            Self::MarginRate(rate) => scenario.margin.typed = rate,
            Self::AddPosition(ref position) => return add_position(scenario, position),
            Self::RemovePosition(ref position) => return remove_position(scenario, position),

            // These edits decide what the others are laid over, and are read elsewhere.
            Self::Circular(_)
            | Self::Ladder(_)
            | Self::UseLoadedClose
            | Self::UseOpenedBook
            | Self::PastedBook(_) => {}
        }
        None
    }
}

fn add_position(scenario: &mut Scenario, position: &Position) -> Option<Finding> {
    let is_in_book = scenario.positions.iter().any(|held| held.is_same_holding(position));
    Arc::make_mut(&mut scenario.positions).push(position.clone());
    is_in_book.then_some(Finding::TypedPositionAlsoInBook)
}

fn remove_position(scenario: &mut Scenario, position: &Position) -> Option<Finding> {
    // A newer book may have the same holding at other prices.
    let positions = &scenario.positions;
    let exact = positions.iter().rposition(|held| held == position);
    let found = exact.or_else(|| positions.iter().rposition(|held| held.is_same_holding(position)));
    let Some(index) = found else { return Some(Finding::RemovedPositionNotInBook) };

    Arc::make_mut(&mut scenario.positions).remove(index);
    None
}
