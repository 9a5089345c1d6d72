//! The scenario: everything one adjustment needs, and the layout of its saved file.

use std::sync::Arc;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{
    Action, Contract, Date, Doubt, Exchange, FactorDecimals, MarginInputs, OptionType, OrderList,
    Position, Price, Published, Scheme, Shareholding, Shares, Subject, Symbol, embedded,
};

/// The version of the scenario files that this release writes.
pub const SCENARIO_VERSION: u32 = 4;

/// Where an input came from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// In a circular or an exchange's or broker's file.
    #[default]
    Published,
    Typed,
    /// Derived from the published new figure, so it cannot confirm that figure.
    WorkedBack,
    Generated,
    Estimated,
    /// A lot, from the open interest.
    Inferred,
    /// The result of an earlier action.
    Carried,
}

impl Origin {
    pub fn label(self) -> &'static str {
        match self {
            Self::Published => "published",
            Self::Typed => "typed",
            Self::WorkedBack => "worked back",
            Self::Generated => "generated",
            Self::Estimated => "estimated",
            Self::Inferred => "inferred",
            Self::Carried => "carried forward",
        }
    }
}

/// Where each of a scenario's old figures came from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Origins {
    pub strikes: Origin,
    pub lot: Origin,
    pub freeze: Origin,
    pub prices: Origin,
    pub scheme: Origin,
}

impl Origins {
    pub fn all(origin: Origin) -> Self {
        Self { strikes: origin, lot: origin, freeze: origin, prices: origin, scheme: origin }
    }
}

/// How the order freeze limit follows a change of lot. The exchange has used both ways.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FreezeRule {
    /// An order may hold as many lots as before.
    #[default]
    SameLots,
    /// The limit is scaled like a lot.
    ByFactor,
}

impl FreezeRule {
    pub const ALL: [Self; 2] = [Self::SameLots, Self::ByFactor];

    pub fn name(self) -> &'static str {
        match self {
            Self::SameLots => "same-lots",
            Self::ByFactor => "by-factor",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::SameLots => Self::ByFactor,
            Self::ByFactor => Self::SameLots,
        }
    }
}

/// How a futures position's value is carried over the ex-date.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CarryMethod {
    /// Old quantity times old price.
    #[default]
    NseClearing,
    /// Metropolitan Clearing's method: new quantity times adjusted price.
    Mccil,
}

impl CarryMethod {
    pub const ALL: [Self; 2] = [Self::NseClearing, Self::Mccil];

    pub fn name(self) -> &'static str {
        match self {
            Self::NseClearing => "nse-clearing",
            Self::Mccil => "mccil",
        }
    }
}

/// The settings that change a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rules {
    pub factor_decimals: FactorDecimals,
    pub freeze_rule: FreezeRule,
    pub strike_tick: Price,
    /// Replaces the contract file's tick and the exchange's table.
    pub futures_tick: Option<Price>,
    pub carry_method: CarryMethod,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            factor_decimals: FactorDecimals::default(),
            freeze_rule: FreezeRule::default(),
            strike_tick: Price::from_paise(5),
            futures_tick: None,
            carry_method: CarryMethod::default(),
        }
    }
}

/// Whether the exchange adjusts for a dividend, or for an unclear event, as the files show it: by
/// later contracts, or by the closes around the announcement.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ruling {
    Adjusted,
    LeftAlone,
    /// The two closes that could be its reference price lie on either side of the threshold.
    InDoubt,
}

/// The action and the dates and prices that it depends on.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Terms {
    pub action: Option<Action>,
    pub ex_date: Option<Date>,
    pub last_cum_day: Option<Date>,
    /// The last cum close, for a rights issue.
    pub close: Option<Price>,
    /// The last cum close as a bhavcopy gives it. A `close` that equals this one is final.
    pub final_close: Option<Price>,
    /// The newest loaded price, where that stands in for a close that is not known yet.
    pub stand_in_close: Option<Price>,
    /// The close before a dividend was announced.
    pub reference_price: Option<Price>,
    /// The day on which a dividend was announced, which decides its threshold.
    pub announced: Option<Date>,
    pub ruling: Option<Ruling>,
    /// The factor of a rights issue whose close is not known, as later contracts show it.
    #[serde(with = "embedded::decimal")]
    pub listed_factor: Option<Decimal>,
    /// No list or circular has the action. It was worked out from two days' contracts.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unannounced: bool,
    /// The action came from an action list, where most dividends are ordinary.
    pub from_list: bool,
    /// What needs the user's eye in the way the action was read.
    pub caveat: Option<String>,
}

impl Terms {
    /// Whether no action could be read, and later contracts show that nothing was adjusted.
    pub fn is_unclear_but_left_alone(&self) -> bool {
        self.action.is_none() && self.ruling == Some(Ruling::LeftAlone)
    }

    /// Drops what later contracts showed. It no longer holds once the action or its day is changed.
    pub fn forget_later_evidence(&mut self) {
        self.ruling = None;
        self.listed_factor = None;
        self.unannounced = false;
    }

    /// Whether the newest loaded price stands in for the last cum close.
    pub fn has_stand_in_close(&self) -> bool {
        self.close.is_some() && self.close == self.stand_in_close
    }
}

/// One symbol as it stands before an action, with the action's terms and the rules to apply.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    /// Marks the file and gives its version.
    pub exdate_scenario: u32,
    pub symbol: Symbol,
    /// The files or example that the figures came from.
    #[serde(default)]
    pub sources: Vec<String>,
    pub exchange: Option<Exchange>,
    /// The trading day that the contracts describe.
    pub as_of: Option<Date>,
    /// The day on which the last of the contracts really expires, where their file gives that.
    pub ends_on: Option<Date>,
    pub share_price: Option<Price>,
    /// The old lot of every contract that has none of its own.
    pub lot: Option<Shares>,
    /// The old freeze limit.
    pub freeze: Option<Shares>,
    /// What there is to say about the inputs, such as which of two files was used.
    #[serde(default)]
    pub notes: Vec<String>,
    /// Versions 1 and 2 kept their doubts here as bare text. Reading moves them to `doubts`.
    #[serde(default, skip_serializing)]
    pub warnings: Vec<String>,
    /// The doubts about the inputs. Those about the result are found again from the figures.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<Doubt>,
    #[serde(default, with = "embedded")]
    pub contracts: Vec<Contract>,
    #[serde(default, with = "embedded")]
    pub positions: Arc<Vec<Position>>,
    #[serde(default, skip_serializing_if = "OrderList::is_empty")]
    pub orders: OrderList,
    #[serde(default, with = "embedded", skip_serializing_if = "Vec::is_empty")]
    pub shares: Arc<Vec<Shareholding>>,
    #[serde(default, skip_serializing_if = "MarginInputs::is_empty")]
    pub margin: MarginInputs,
    #[serde(default)]
    pub terms: Terms,
    #[serde(default)]
    pub rules: Rules,
    #[serde(default)]
    pub origins: Origins,
    /// The strike scheme: the step between strikes, and how many are listed.
    pub scheme: Option<Scheme>,
    pub published: Option<Published>,
}

impl Scenario {
    pub fn new(symbol: Symbol, rules: Rules) -> Self {
        Self {
            exdate_scenario: SCENARIO_VERSION,
            symbol,
            sources: Vec::new(),
            exchange: None,
            as_of: None,
            ends_on: None,
            share_price: None,
            lot: None,
            freeze: None,
            notes: Vec::new(),
            warnings: Vec::new(),
            doubts: Vec::new(),
            contracts: Vec::new(),
            positions: Arc::default(),
            orders: OrderList::default(),
            shares: Arc::default(),
            margin: MarginInputs::default(),
            terms: Terms::default(),
            rules,
            origins: Origins::default(),
            scheme: None,
            published: None,
        }
    }

    /// The published figures, if they were published for the action as it now stands.
    pub fn published_for_terms(&self) -> Option<&Published> {
        self.published.as_ref().filter(|published| published.action == self.terms.action)
    }

    /// Every expiry of the contracts, nearest first.
    pub fn expiries(&self) -> Vec<Date> {
        let mut expiries: Vec<Date> =
            self.contracts.iter().map(|contract| contract.expiry).collect();
        expiries.sort_unstable();
        expiries.dedup();
        expiries
    }

    /// The day of the contracts, if it is the ex-date or later, so that they must not be adjusted.
    pub fn adjusted_as_of(&self) -> Option<Date> {
        self.as_of.filter(|&as_of| self.terms.ex_date.is_some_and(|ex_date| as_of >= ex_date))
    }

    /// Whether contracts of this expiry are still there on the ex-date.
    pub fn lives_to_ex_date(&self, expiry: Date) -> bool {
        self.terms.ex_date.is_none_or(|ex_date| expiry >= ex_date)
    }

    /// The old lot of an expiry: its contracts' own, or else the scenario's.
    pub fn lot_of(&self, expiry: Date) -> Option<Shares> {
        self.contracts
            .iter()
            .filter(|contract| contract.expiry == expiry)
            .find_map(|contract| contract.lot)
            .or(self.lot)
    }

    pub fn futures_price(&self, expiry: Date) -> Option<Price> {
        self.contracts
            .iter()
            .find(|contract| contract.expiry == expiry && contract.is_future())?
            .price
    }

    /// The share's price, or else the nearest future's, or else the close given for a rights issue.
    pub fn spot(&self) -> Option<Price> {
        Self::spot_of(self.share_price, &self.contracts).or(self.terms.close)
    }

    /// The share's price, or else that of the nearest future that has one.
    pub fn spot_of(share_price: Option<Price>, contracts: &[Contract]) -> Option<Price> {
        let priced =
            contracts.iter().filter(|contract| contract.is_future() && contract.price.is_some());
        share_price.or_else(|| priced.min_by_key(|contract| contract.expiry)?.price)
    }

    /// Drops the saved doubts about an input that has just been replaced.
    pub fn settle_doubts(&mut self, about: &Subject) {
        self.doubts.retain(|doubt| doubt.about != *about);
    }

    /// Sets the old lot of one expiry, or of all.
    pub fn set_lot(&mut self, expiry: Option<Date>, lot: Option<Shares>, origin: Origin) {
        for contract in &mut self.contracts {
            if expiry.is_none_or(|expiry| contract.expiry == expiry) {
                contract.lot = lot;
            }
        }
        if expiry.is_none() {
            self.lot = lot;
        }
        self.origins.lot = origin;
    }

    /// Sets a future's price, listing the future if the contracts lack it.
    pub fn set_futures_price(&mut self, expiry: Date, price: Option<Price>) {
        for contract in &mut self.contracts {
            if contract.expiry == expiry && contract.is_future() {
                contract.price = price;
                return;
            }
        }
        self.contracts.push(Contract { price, ..Contract::new(expiry, OptionType::Future, None) });
    }

    /// The old lot that every expiry has, if they all have the same.
    pub fn common_lot(&self) -> Option<Shares> {
        let mut lots: Vec<Option<Shares>> =
            self.expiries().into_iter().map(|expiry| self.lot_of(expiry)).collect();
        lots.dedup();

        match lots.as_slice() {
            [] => self.lot,
            [only] => *only,
            _ => None,
        }
    }
}
