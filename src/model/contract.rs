//! Listed contracts and the scheme by which strikes are listed.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Date, Price, Shares, Symbol};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Exchange {
    Nse,
    Bse,
}

impl Exchange {
    pub const ALL: [Self; 2] = [Self::Nse, Self::Bse];

    pub fn name(self) -> &'static str {
        match self {
            Self::Nse => "NSE",
            Self::Bse => "BSE",
        }
    }
}

/// What a contract is: a future, a call or a put.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub enum OptionType {
    #[serde(rename = "FUT")]
    Future,
    /// A strike that stands for its call and its put.
    #[default]
    #[serde(rename = "")]
    Both,
    #[serde(rename = "CE")]
    Call,
    #[serde(rename = "PE")]
    Put,
}

impl OptionType {
    pub fn code(self) -> &'static str {
        match self {
            Self::Future => "FUT",
            Self::Both => "",
            Self::Call => "CE",
            Self::Put => "PE",
        }
    }

    /// Whether the two can name the same contract.
    pub fn covers(self, other: Self) -> bool {
        match (self, other) {
            (Self::Both, Self::Call | Self::Put) | (Self::Call | Self::Put, Self::Both) => true,
            _ => self == other,
        }
    }
}

/// One future or option of a symbol. What its file does not give is `None`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contract {
    pub expiry: Date,
    #[serde(default)]
    pub option_type: OptionType,
    /// `None` for a future.
    pub strike: Option<Price>,
    pub lot: Option<Shares>,
    /// The order freeze limit.
    pub freeze: Option<Shares>,
    pub price: Option<Price>,
    pub tick: Option<Price>,
    /// The exchange's number for the contract, which an adjustment leaves as it is.
    pub token: Option<u64>,
    pub open_interest: Option<u64>,
}

impl Contract {
    pub fn new(expiry: Date, option_type: OptionType, strike: Option<Price>) -> Self {
        Self {
            expiry,
            option_type,
            strike,
            lot: None,
            freeze: None,
            price: None,
            tick: None,
            token: None,
            open_interest: None,
        }
    }

    /// Orders contracts by expiry, the future first, then by strike.
    pub fn key(&self) -> (Date, Option<Price>, OptionType) {
        (self.expiry, self.strike, self.option_type)
    }

    pub fn is_future(&self) -> bool {
        self.option_type == OptionType::Future
    }
}

/// NSE's name for a contract, such as `VEDL25APR287.5CE`. A strike that stands for both has no
/// suffix.
pub fn trading_symbol(
    symbol: &Symbol,
    expiry: Date,
    option_type: OptionType,
    strike: Option<Price>,
) -> String {
    let strike = strike.map(|strike| strike.value().normalize().to_string()).unwrap_or_default();
    let month = expiry.format("%y%b").to_string().to_uppercase();
    format!("{symbol}{month}{strike}{}", option_type.code())
}

/// The step between fresh strikes and how many are listed on each side of the money.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scheme {
    pub step: Price,
    pub each_side: u8,
    /// Further strikes that may be enabled during the day.
    pub intraday: Option<u8>,
}

/// `2.5 10-1-10 4` is the step; the strikes below, at and above the money; and the intraday ones.
impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}-1-{}", self.step.value().normalize(), self.each_side, self.each_side)?;
        if let Some(intraday) = self.intraday {
            write!(f, " {intraday}")?;
        }
        Ok(())
    }
}
