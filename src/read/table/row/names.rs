//! Which contract a book's row is about, by its trading symbol and whatever columns stand beside it.
//!
//! `ACME25SEP2550CE` is September 2025's 2550 call, or 25 September 2025's 50 call. A future's name is never in
//! doubt, and most options' names give a real expiry only one way. Those show the style of the rest of the book.

use std::rc::Rc;

use chrono::{Datelike, Utc};

use super::Row;
use super::contract::RowContract;
use crate::model::calendar::contract_month_near;
use crate::model::{Calendar, Date, OptionType, Price};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::table::memo::Memo;
use crate::read::values::trading_symbol::{
    self, NameReading, NamedExpiry, TradingSymbol, is_real_expiry,
};

/// Before this year, `26JUN1420CE` is taken to have no second meaning.
const FIRST_DAY_FIRST_YEAR: i32 = 2021;

/// How a trading symbol gives its expiry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NameStyle {
    YearFirst,
    DayFirst,
    OnlyMonth,
    /// A day and a month, without a year.
    DayAndMonth,
}

/// The contract that a trading symbol means, and any other that it may mean.
#[derive(Clone, Copy)]
pub struct Meaning {
    pub contract: RowContract,
    pub style: NameStyle,
    /// The day-first meaning, where `contract` is the year-first one and both are possible.
    pub other: Option<RowContract>,
    /// Whether the other meaning counts even in a book where no other name has the day first.
    pub is_other_likely: bool,
}

impl Meaning {
    fn only(contract: RowContract, style: NameStyle) -> Self {
        Self { contract, style, other: None, is_other_likely: false }
    }
}

/// The trading symbols of a book. Each is parsed once, however many rows have it.
#[derive(Default)]
pub struct ContractNames {
    known: Memo<Rc<ContractName>>,
}

impl ContractNames {
    /// `None` if the text is no trading symbol.
    pub fn get(&self, text: &str) -> Option<Rc<ContractName>> {
        self.known.get_or_try(text, || ContractName::parse(text).map(Rc::new).ok_or(())).ok()
    }
}

pub struct ContractName {
    pub named: TradingSymbol,
    /// What the name means by itself. `None` without a year.
    meaning: Option<Meaning>,
}

impl ContractName {
    fn parse(text: &str) -> Option<Self> {
        let named = trading_symbol::parse(text)?;
        // No stock contract is listed more than a few months ahead.
        let last_year = Utc::now().year() + 1;
        Some(Self { meaning: meaning_with_year(&named, last_year), named })
    }

    /// The meaning that agrees with the row's other columns.
    pub fn meaning_in(&self, row: &Row) -> Result<Meaning, Fault> {
        let expiry = row.expiry()?;
        let strike = row.price(Role::Strike)?;
        if row.stated_type()?.is_some_and(|stated| stated != self.named.option_type) {
            return Err(disagreement(row));
        }
        if let Some(expiry) = expiry {
            return self.meaning_on(expiry, strike).ok_or_else(|| disagreement(row));
        }

        let Some(meaning) = self.meaning.or_else(|| self.meaning_without_year()) else {
            return Err(row.bad_cell(Role::Contract, "gives no real expiry: add an expiry column"));
        };
        if strike.is_none() {
            return Ok(meaning);
        }

        // The strike's column tells the two meanings apart.
        match meaning.other {
            Some(other) if other.strike == strike => Ok(Meaning::only(other, NameStyle::DayFirst)),
            _ if meaning.contract.strike == strike => Ok(Meaning { other: None, ..meaning }),
            _ => Err(disagreement(row)),
        }
    }

    /// The meaning that has the row's expiry, and its strike if it states one.
    fn meaning_on(&self, expiry: Date, strike: Option<Price>) -> Option<Meaning> {
        let named = &self.named;
        let mut readings = named.day_first.into_iter().chain([named.terms]);
        let terms = readings.find(|terms| {
            terms.expiry.allows(expiry) && (strike.is_none() || strike == terms.strike)
        })?;
        let contract = contract_of(named, terms, expiry);

        // September 2025's 2550 call may expire on the 25th, as the 50 call of the other style would.
        if named.terms != terms && named.terms.expiry.allows(expiry) && strike.is_none() {
            return Some(Meaning {
                contract: contract_of(named, named.terms, expiry),
                style: NameStyle::YearFirst,
                other: Some(contract),
                is_other_likely: true,
            });
        }

        let style = match terms.expiry {
            NamedExpiry::Day(_) => NameStyle::DayFirst,
            NamedExpiry::Month(_) | NamedExpiry::NoYear { .. } => NameStyle::YearFirst,
        };
        Some(Meaning::only(contract, style))
    }

    /// The meaning of a name such as `ACME AUG FUT`, in a year that stands in.
    fn meaning_without_year(&self) -> Option<Meaning> {
        let terms = self.named.terms;
        let NamedExpiry::NoYear { month, number } = terms.expiry else { return None };
        let by_rule = stand_in_expiry(month)?;

        // In `26 AUG`, the number is the year if it can be, and else the day.
        let day = number.filter(|&number| i32::try_from(number) != Ok(by_rule.year() % 100));
        let (expiry, style) = match day {
            Some(day) => (by_rule.with_day(day)?, NameStyle::DayAndMonth),
            None => (by_rule, NameStyle::OnlyMonth),
        };
        Some(Meaning::only(contract_of(&self.named, terms, expiry), style))
    }
}

/// A month's expiry in the year that is likeliest today. The ex-date or the contracts settle it later.
pub fn stand_in_expiry(month: u32) -> Option<Date> {
    Calendar::default().monthly_expiry(contract_month_near(Utc::now().date_naive(), month)?)
}

fn contract_of(named: &TradingSymbol, terms: NameReading, expiry: Date) -> RowContract {
    RowContract { expiry, option_type: named.option_type, strike: terms.strike }
}

fn disagreement(row: &Row) -> Fault {
    row.bad_cell(
        Role::Contract,
        "does not agree with the row's expiry, type or strike: mend one of them",
    )
}

/// What a name means by itself, if no contract expires after `last_year`.
fn meaning_with_year(named: &TradingSymbol, last_year: i32) -> Option<Meaning> {
    let year_first = match named.terms.expiry {
        NamedExpiry::NoYear { .. } => None,
        NamedExpiry::Day(day) => {
            return Some(Meaning::only(contract_of(named, named.terms, day), NameStyle::DayFirst));
        }
        NamedExpiry::Month(first) => {
            let expiry = Calendar::default().monthly_expiry(first);
            expiry.map(|expiry| contract_of(named, named.terms, expiry))
        }
    };
    let day_first = named.day_first.and_then(|terms| match terms.expiry {
        NamedExpiry::Day(day) if (FIRST_DAY_FIRST_YEAR..=last_year).contains(&day.year()) => {
            Some(contract_of(named, terms, day))
        }
        _ => None,
    });

    // The day-first meaning wins outright if it falls on a real expiry and the year-first one is impossible.
    let is_too_far = year_first.is_some_and(|contract| contract.expiry.year() > last_year);
    let is_on_expiry = day_first.is_some_and(|contract| is_real_expiry(contract.expiry));
    if is_on_expiry && (is_too_far || year_first.is_none()) {
        return Some(Meaning::only(day_first?, NameStyle::DayFirst));
    }

    Some(Meaning {
        contract: year_first?,
        style: NameStyle::YearFirst,
        other: day_first,
        // Where the year would be too far ahead, the other meaning stays open even on a day that is no expiry.
        is_other_likely: is_on_expiry || is_too_far,
    })
}

/// What the names of a book have shown of its style.
#[derive(Default)]
pub struct StylesSeen {
    of_futures: Vec<NameStyle>,
    of_options: Vec<NameStyle>,
}

impl StylesSeen {
    /// Notes a name's style, unless it has no year or may as well be of the other style.
    pub fn see(&mut self, meaning: &Meaning) {
        let is_in_doubt = meaning.other.is_some() && meaning.is_other_likely;
        let has_year = matches!(meaning.style, NameStyle::YearFirst | NameStyle::DayFirst);
        if is_in_doubt || !has_year {
            return;
        }

        let is_future = meaning.contract.option_type == OptionType::Future;
        let seen = if is_future { &mut self.of_futures } else { &mut self.of_options };
        if !seen.contains(&meaning.style) {
            seen.push(meaning.style);
        }
    }

    /// The one style of the book's names, if they show one.
    pub fn style(&self) -> Option<NameStyle> {
        match (self.of_futures.as_slice(), self.of_options.as_slice()) {
            ([style], [of_options]) if style == of_options => Some(*style),
            ([style], []) | ([], [style]) => Some(*style),
            _ => None,
        }
    }

    pub fn has_day_first(&self) -> bool {
        self.of_futures.contains(&NameStyle::DayFirst)
            || self.of_options.contains(&NameStyle::DayFirst)
    }
}
