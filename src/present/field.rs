//! The inputs of a scenario that a user can change, as text. Flags and dialogs both go through here.

use rust_decimal::Decimal;

use crate::market::Edit;
use crate::model::text::{format_date, join_in_words, quoted, text_or_empty};
use crate::model::{
    Action, ActionKind, CarryMethod, Date, FactorDecimals, FreezeRule, InvalidValue, MarginInputs,
    Scenario,
};
use crate::read::circular::parse_scheme;
use crate::read::number::{self, DecimalMark};
use crate::read::{date, notation};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Action,
    ExDate,
    Close,
    ReferencePrice,
    Announced,
    /// The old lot of one expiry, or of all.
    Lot(Option<Date>),
    Freeze,
    FuturesPrice(Date),
    StrikeTick,
    FuturesTick,
    Decimals,
    FreezeRule,
    CarryMethod,
    Scheme,
    MarginRate,
}

impl Field {
    /// The action, and the further fields that some kind of action needs.
    pub const OF_ACTION: [Self; 4] =
        [Self::Action, Self::Close, Self::ReferencePrice, Self::ExDate];

    /// Whether a form for this action shows the field.
    pub fn is_needed_by(self, action: Option<&Action>) -> bool {
        match self {
            Self::Close => action.is_some_and(Action::needs_close),
            Self::ReferencePrice => action.is_some_and(|action| action.has(ActionKind::Dividend)),
            Self::Action
            | Self::ExDate
            | Self::Announced
            | Self::Lot(_)
            | Self::Freeze
            | Self::FuturesPrice(_)
            | Self::StrikeTick
            | Self::FuturesTick
            | Self::Decimals
            | Self::FreezeRule
            | Self::CarryMethod
            | Self::Scheme
            | Self::MarginRate => true,
        }
    }

    /// Every field but the action.
    pub fn for_terms(scenario: &Scenario) -> Vec<Self> {
        let expiries: Vec<Date> = scenario
            .expiries()
            .into_iter()
            .filter(|&expiry| scenario.lives_to_ex_date(expiry))
            .collect();

        let mut fields =
            vec![Self::ExDate, Self::Close, Self::ReferencePrice, Self::Announced, Self::Lot(None)];
        if expiries.len() > 1 {
            fields.extend(expiries.iter().map(|&expiry| Self::Lot(Some(expiry))));
        }
        fields.push(Self::Freeze);
        fields.extend(expiries.into_iter().map(Self::FuturesPrice));
        fields.extend([
            Self::StrikeTick,
            Self::FuturesTick,
            Self::Decimals,
            Self::FreezeRule,
            Self::CarryMethod,
            Self::Scheme,
            Self::MarginRate,
        ]);
        fields
    }

    pub fn label(self) -> String {
        match self {
            Self::Action => "Action",
            Self::ExDate => "Ex-date",
            Self::Close => "Last cum close",
            Self::ReferencePrice => "Reference price",
            Self::Announced => "Announced on",
            Self::Lot(None) => "Old lot",
            Self::Lot(Some(expiry)) => return format!("  for {}", format_date(expiry)),
            Self::Freeze => "Old limit",
            Self::FuturesPrice(expiry) => return format!("Future {}", format_date(expiry)),
            Self::StrikeTick => "Strike tick",
            Self::FuturesTick => "Futures tick",
            Self::Decimals => "Factor decimals",
            Self::FreezeRule => "Freeze rule",
            Self::CarryMethod => "Carry method",
            Self::Scheme => "Strike scheme",
            Self::MarginRate => "Margin rate",
        }
        .to_owned()
    }

    pub fn hint(self) -> &'static str {
        match self {
            Self::Action => "Join two with +. Bonus and rights are new:held.",
            Self::ExDate => "Day first. It decides which files and expiries are used.",
            Self::Close => "The close before the ex-date: for rights, or a merger's deliveries.",
            Self::ReferencePrice => "For a dividend: the close before its announcement.",
            Self::Announced => "For a dividend: decides which threshold applies.",
            Self::Lot(None) => "Shares a contract, for every expiry.",
            Self::Lot(Some(_)) => "The old lot of this expiry alone.",
            Self::Freeze => "The most shares an order may hold.",
            Self::FuturesPrice(_) => "The settlement price on the last cum day.",
            Self::StrikeTick => "Every adjusted strike seen is a multiple of 0.05.",
            Self::FuturesTick => "Empty: the file's tick, else the exchange's table.",
            Self::Decimals => "Six today; circulars to 2021 print four.",
            Self::FreezeRule => "same-lots keeps lots an order; by-factor scales it.",
            Self::CarryMethod => "Old quantity and price, or (mccil) the new ones.",
            Self::MarginRate => "In percent. Empty: from NSE's volatility and exposure files.",
            Self::Scheme => "A step and counts, such as 2.5 20-1-20.",
        }
    }

    /// The values to choose from, where there are only a few.
    pub fn choices(self) -> Vec<&'static str> {
        match self {
            Self::FreezeRule => FreezeRule::ALL.map(FreezeRule::name).into(),
            Self::CarryMethod => CarryMethod::ALL.map(CarryMethod::name).into(),
            Self::Action
            | Self::ExDate
            | Self::Close
            | Self::ReferencePrice
            | Self::Announced
            | Self::Lot(_)
            | Self::Freeze
            | Self::FuturesPrice(_)
            | Self::StrikeTick
            | Self::FuturesTick
            | Self::Decimals
            | Self::Scheme
            | Self::MarginRate => Vec::new(),
        }
    }

    /// The field's value as it would be typed, or nothing if it is unknown.
    pub fn text_in(self, scenario: &Scenario) -> String {
        let Scenario { terms, rules, .. } = scenario;
        match self {
            Self::Action => text_or_empty(terms.action.as_ref()),
            Self::ExDate => text_or_empty(terms.ex_date.map(format_date)),
            Self::Close => text_or_empty(terms.close),
            Self::ReferencePrice => text_or_empty(terms.reference_price),
            Self::Announced => text_or_empty(terms.announced.map(format_date)),
            Self::Lot(Some(expiry)) => text_or_empty(scenario.lot_of(expiry)),
            Self::Lot(None) => text_or_empty(scenario.common_lot()),
            Self::Freeze => text_or_empty(scenario.freeze),
            Self::FuturesPrice(expiry) => text_or_empty(scenario.futures_price(expiry)),
            Self::StrikeTick => rules.strike_tick.to_string(),
            Self::FuturesTick => text_or_empty(rules.futures_tick),
            Self::Decimals => rules.factor_decimals.get().to_string(),
            Self::FreezeRule => rules.freeze_rule.name().to_owned(),
            Self::CarryMethod => rules.carry_method.name().to_owned(),
            Self::Scheme => text_or_empty(scenario.scheme),
            Self::MarginRate => text_or_empty(scenario.margin.typed),
        }
    }

    /// The edit that typing this text makes. Empty text clears a field that may be unknown.
    pub fn parse(self, text: &str) -> Result<Edit, InvalidValue> {
        let text = text.trim();
        Ok(match self {
            Self::Action => Edit::Action(notation::action(text)?),
            Self::ExDate => Edit::ExDate(unless_empty(text, date::parse)?),
            Self::Close if text.eq_ignore_ascii_case("loaded") => Edit::UseLoadedClose,
            Self::Close => Edit::Close(unless_empty(text, number::price)?),
            Self::ReferencePrice => Edit::ReferencePrice(unless_empty(text, number::price)?),
            Self::Announced => Edit::Announced(unless_empty(text, date::parse)?),
            Self::Lot(expiry) => Edit::Lot { expiry, lot: unless_empty(text, number::shares)? },
            Self::Freeze => Edit::Freeze(unless_empty(text, number::shares)?),
            Self::FuturesPrice(expiry) => {
                Edit::FuturesPrice { expiry, price: unless_empty(text, number::price)? }
            }
            Self::StrikeTick => Edit::StrikeTick(number::price(text)?),
            Self::FuturesTick => Edit::FuturesTick(unless_empty(text, number::price)?),
            Self::Decimals => Edit::Decimals(decimals(text)?),
            Self::FreezeRule => Edit::FreezeRule(one_of(text, FreezeRule::ALL, FreezeRule::name)?),
            Self::CarryMethod => {
                Edit::CarryMethod(one_of(text, CarryMethod::ALL, CarryMethod::name)?)
            }
            Self::MarginRate => Edit::MarginRate(unless_empty(text, margin_rate)?),
            Self::Scheme => Edit::Scheme(unless_empty(text, parse_scheme)?),
        })
    }
}

pub(super) fn unless_empty<T>(
    text: &str,
    parse: impl Fn(&str) -> Result<T, InvalidValue>,
) -> Result<Option<T>, InvalidValue> {
    if text.is_empty() { Ok(None) } else { parse(text).map(Some) }
}

/// The choice with this name, in any capitals, and with spaces or underscores for its hyphens.
fn one_of<T: Copy>(
    text: &str,
    all: [T; 2],
    name: fn(T) -> &'static str,
) -> Result<T, InvalidValue> {
    let wanted = text.replace([' ', '_'], "-");
    if let Some(found) = all.into_iter().find(|&choice| name(choice).eq_ignore_ascii_case(&wanted))
    {
        return Ok(found);
    }

    let names = all.map(|choice| name(choice).to_owned());
    Err(InvalidValue(format!("{} is not known: use {}", quoted(text), join_in_words(&names, "or"))))
}

fn decimals(text: &str) -> Result<FactorDecimals, InvalidValue> {
    let Ok(count) = text.parse::<u32>() else {
        return Err(InvalidValue(format!("{} is not a count: give 2 to 12", quoted(text))));
    };
    FactorDecimals::try_from(count)
}

fn margin_rate(text: &str) -> Result<Decimal, InvalidValue> {
    let percent = number::decimal(text.trim_end_matches('%'), DecimalMark::Point)?;
    MarginInputs { typed: Some(percent), ..MarginInputs::default() }.check()?;
    Ok(percent)
}
