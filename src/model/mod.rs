//! The nouns: checked units, contracts, actions, positions and the scenario that holds them.
//!
//! Start at [`Scenario`], which is everything about one symbol before an action. Then read `action.rs` for what can
//! happen to it, and `units.rs` for the prices and quantities that all the rest is made of.

mod account;
mod action;
pub mod calendar;
mod contract;
mod doubt;
mod embedded;
mod margin;
mod order;
mod position;
mod published;
mod scenario;
mod symbol;
pub mod text;
mod units;

pub use account::{Account, Shareholding, may_be_same_account};
pub use action::{Action, ActionKind, ActionPart, ActionReading};
pub use calendar::Calendar;
pub use chrono::NaiveDate as Date;
pub use contract::{Contract, Exchange, OptionType, Scheme, trading_symbol};
pub use doubt::{Doubt, DoubtCode, ReportRow, Subject, doubt_codes};
pub use margin::MarginInputs;
pub use order::{Levels, OpenOrder, OrderList};
pub use position::{AccountCode, Position};
pub use published::{Figure, Published, PublishedPosition, PublishedRow};
pub use scenario::{
    CarryMethod, FreezeRule, Origin, Origins, Rules, Ruling, SCENARIO_VERSION, Scenario, Terms,
};
pub use symbol::Symbol;
pub use text::Grouping;
pub use units::{FactorDecimals, InvalidValue, Price, Quantity, Ratio, Shares};
