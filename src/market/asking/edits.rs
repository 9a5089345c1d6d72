//! What the user typed. It is kept apart from what was loaded and laid over it last, so no file can undo it.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;

use crate::market::Finding;
use crate::market::ladder::generated::{self, Ladder};
use crate::model::text::shown;
use crate::model::{
    Action, Calendar, CarryMethod, Date, Decimals, FreezeRule, Origin, Position, Price, Ruling,
    Scenario, Scheme, Shares, Subject,
};
use crate::read::circular::Circular;

/// One change. `None` clears a value.
#[derive(Debug, Clone, PartialEq)]
pub enum Edit {
    Action(Action),
    ExDate(Option<Date>),
    Close(Option<Price>),
    /// The newest loaded price is to stand in for a close that is not known.
    LoadedClose,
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
    Decimals(Decimals),
    FreezeRule(FreezeRule),
    CarryMethod(CarryMethod),
    Scheme(Option<Scheme>),
    /// In percent.
    MarginRate(Option<Decimal>),
    Ladder(Ladder),
    AddPosition(Position),
    RemovePosition(Position),
    /// The circular that the work starts from, as the user corrected it.
    Circular(Arc<Circular>),
    /// A scenario's own positions give way to the book that was opened after it.
    UseOpenedBook,
    /// Its positions were pasted at this moment, so that no file holds them.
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

    pub fn action(&self) -> Option<&Action> {
        self.iter()
            .rev()
            .find_map(|edit| if let Edit::Action(action) = edit { Some(action) } else { None })
    }

    /// The typed ex-date, or else the one that a source states.
    pub fn ex_date_or(&self, stated: Option<Date>) -> Option<Date> {
        let typed = self
            .iter()
            .rev()
            .find_map(|edit| if let Edit::ExDate(date) = edit { Some(*date) } else { None });
        typed.unwrap_or(stated)
    }

    pub fn circular(&self) -> Option<&Circular> {
        self.iter().rev().find_map(|edit| {
            if let Edit::Circular(circular) = edit { Some(&**circular) } else { None }
        })
    }

    pub fn lot_of(&self, wanted: Date) -> Option<Shares> {
        self.iter().rev().find_map(|edit| match edit {
            Edit::Lot { expiry, lot } if expiry.is_none_or(|expiry| expiry == wanted) => Some(*lot),
            _ => None,
        })?
    }

    pub fn ladder(&self) -> Option<&Ladder> {
        self.iter()
            .rev()
            .find_map(|edit| if let Edit::Ladder(ladder) = edit { Some(ladder) } else { None })
    }

    /// Whether they give something to adjust without any file: strikes, or a lot.
    pub fn has_figures(&self) -> bool {
        self.iter().any(|edit| matches!(edit, Edit::Ladder(_) | Edit::Lot { .. }))
    }

    pub fn has_reference_price(&self) -> bool {
        self.iter().any(|edit| matches!(edit, Edit::ReferencePrice(Some(_))))
    }

    pub fn wants_loaded_close(&self) -> bool {
        self.0.contains(&Edit::LoadedClose)
    }

    /// The same edits, with a stand-in for a close that they and the files leave unknown.
    pub fn with_loaded_close(&self) -> Self {
        self.iter().cloned().chain([Edit::LoadedClose]).collect()
    }

    pub fn uses_opened_book(&self) -> bool {
        self.0.contains(&Edit::UseOpenedBook)
    }

    /// Returns what there is to say about edits that found nothing to change. They are kept for when they do.
    pub fn lay_over(&self, scenario: &mut Scenario, calendar: &Calendar) -> Vec<Finding> {
        let ex_date = self.ex_date_or(scenario.terms.ex_date);
        let of_ladder =
            self.ladder().and_then(|ladder| ladder.lay_over(scenario, ex_date, calendar));
        of_ladder
            .into_iter()
            .chain(self.iter().filter_map(|edit| edit.lay_over(scenario, calendar)))
            .collect()
    }
}

impl Edit {
    /// The input that this edit puts another in the place of, so that saved doubts about it end.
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
    fn lay_over(&self, scenario: &mut Scenario, calendar: &Calendar) -> Option<Finding> {
        let of_one_expiry = match *self {
            Self::Lot { expiry: Some(expiry), lot } => {
                Some((expiry, format!("lot {}", shown(lot))))
            }
            Self::FuturesPrice { expiry, price } => {
                Some((expiry, format!("futures price {}", shown(price))))
            }
            _ => None,
        };
        if let Some((expiry, what)) =
            of_one_expiry.filter(|(expiry, _)| !scenario.expiries().contains(expiry))
        {
            return Some(Finding::TypedForOtherExpiry { what: what.trim_end().to_owned(), expiry });
        }
        if let Some(subject) = self.replaces(scenario) {
            scenario.settle_doubts(&subject);
        }

        let (terms, rules, origins) =
            (&mut scenario.terms, &mut scenario.rules, &mut scenario.origins);
        match *self {
            Self::Action(ref action) => {
                if terms.action.as_ref() != Some(action) {
                    terms.forget_what_was_shown();
                }
                (terms.action, terms.caveat, terms.from_list) = (Some(action.clone()), None, false);
            }
            Self::ExDate(ex_date) => {
                if terms.ex_date != ex_date {
                    (terms.ex_date, terms.last_cum_day, terms.final_close) = (ex_date, None, None);
                    terms.forget_what_was_shown();
                }
                generated::move_to_ex_date(scenario, calendar);
            }
            Self::Close(close) => (terms.close, terms.stand_in_close) = (close, None),
            Self::ReferencePrice(price) => terms.reference_price = price,
            Self::Announced(date) => {
                terms
                    .ruling
                    .take_if(|ruling| *ruling == Ruling::InDoubt && terms.announced != date);
                terms.announced = date;
            }
            Self::Lot { expiry, lot } => scenario.set_lot(expiry, lot, Origin::Typed),
            Self::Freeze(limit) => {
                (scenario.freeze, origins.freeze) = (limit, Origin::Typed);
                scenario.contracts.iter_mut().for_each(|contract| contract.freeze = None);
            }
            Self::FuturesPrice { expiry, price } => {
                origins.prices = Origin::Typed;
                scenario.set_futures_price(expiry, price);
            }
            Self::StrikeTick(tick) => rules.strike_tick = tick,
            Self::FuturesTick(tick) => rules.futures_tick = tick,
            Self::Decimals(decimals) => rules.factor_decimals = decimals,
            Self::FreezeRule(rule) => rules.freeze_rule = rule,
            Self::CarryMethod(method) => rules.carry_method = method,
            Self::Scheme(scheme) => (scenario.scheme, origins.scheme) = (scheme, Origin::Typed),
            Self::MarginRate(rate) => scenario.margin.typed = rate,
            Self::AddPosition(ref position) => {
                let is_there =
                    scenario.positions.iter().any(|held| held.is_the_holding_of(position));
                Arc::make_mut(&mut scenario.positions).push(position.clone());
                return is_there.then_some(Finding::TypedIsInBook);
            }
            Self::RemovePosition(ref position) => {
                // A newer book may have the same holding at other prices.
                let held = || scenario.positions.iter();
                let at = held()
                    .rposition(|held| held == position)
                    .or_else(|| held().rposition(|held| held.is_the_holding_of(position)));
                let Some(at) = at else { return Some(Finding::RemovedIsGone) };
                Arc::make_mut(&mut scenario.positions).remove(at);
            }
            // These concern what the others are laid over.
            Self::Circular(_)
            | Self::Ladder(_)
            | Self::LoadedClose
            | Self::UseOpenedBook
            | Self::PastedBook(_) => {}
        }
        None
    }
}
