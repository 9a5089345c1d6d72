//! The kinds of table, and the uses that a column can have.

use serde::{Deserialize, Serialize};

/// The kinds of table that a user can make.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TableKind {
    Positions,
    Contracts,
    Actions,
    Limits,
    Orders,
    Shares,
}

impl TableKind {
    pub const ALL: [Self; 6] =
        [Self::Positions, Self::Orders, Self::Shares, Self::Contracts, Self::Actions, Self::Limits];

    pub fn label(self) -> &'static str {
        match self {
            Self::Positions => "positions",
            Self::Contracts => "contracts",
            Self::Actions => "actions",
            Self::Limits => "limits",
            Self::Orders => "orders",
            Self::Shares => "shares held",
        }
    }
}

/// What a column is used for. These names are written to the file of remembered choices.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Unused,
    Symbol,
    /// A trading symbol or description, which names a whole contract.
    Contract,
    /// A code that says whether the row is a stock's future or option.
    Instrument,
    /// The exchange's segment, in a list of everything.
    Segment,
    Exchange,
    Expiry,
    OptionType,
    Strike,
    /// The shares in one lot.
    Lot,
    Freeze,
    Price,
    /// The price at which a position was entered.
    Average,
    Tick,
    Token,
    OpenInterest,
    ClearingMember,
    TradingMember,
    Client,
    /// Shares held: net, or long beside a short quantity. Several such columns are added up.
    Quantity,
    /// Shares sold. Each such column is taken off the quantity.
    ShortQuantity,
    /// The number of lots held.
    Lots,
    /// Buy or sell, beside a quantity that has no sign.
    Side,
    Purpose,
    ExDate,
    FaceValue,
    Series,
    /// The day that the row describes.
    TradeDate,
    Trigger,
    /// An order's limit price.
    Limit,
    /// Whether an order is open.
    Status,
    StrikeInPaise,
    PriceInPaise,
    AverageInPaise,
    TickInPaise,
    // The rest are only in the exchanges' layouts.
    SharePrice,
    /// A volatility or a margin rate.
    Rate,
    /// When the exchange wrote the row.
    Written,
    /// The contract's first day of trading.
    StartDate,
    /// The expiry as moved by a merger or demerger.
    ActualExpiry,
    Deleted,
    Month,
    // These three give a strike scheme: the gap between strikes, and how many are listed on each side of the price.
    Step,
    EachSide,
    EachSideInAll,
}

impl Role {
    pub(in crate::read) const COUNT: usize = Self::EachSideInAll as usize + 1;

    /// The roles that a user can give to the columns of a kind of table, `Unused` first.
    pub fn all(kind: TableKind) -> &'static [Self] {
        use Role::*;
        match kind {
            TableKind::Positions => &[
                Unused,
                Symbol,
                Contract,
                Expiry,
                OptionType,
                Strike,
                Quantity,
                ShortQuantity,
                Lots,
                Side,
                Price,
                Average,
                Lot,
                Client,
                TradingMember,
                ClearingMember,
                Instrument,
                Exchange,
                TradeDate,
                StrikeInPaise,
                PriceInPaise,
                AverageInPaise,
            ],
            TableKind::Contracts => &[
                Unused,
                Symbol,
                Contract,
                Expiry,
                OptionType,
                Strike,
                Lot,
                Freeze,
                Price,
                Tick,
                Token,
                OpenInterest,
                Instrument,
                Exchange,
                TradeDate,
                StrikeInPaise,
                PriceInPaise,
                TickInPaise,
            ],
            TableKind::Actions => &[Unused, Symbol, ExDate, Purpose, FaceValue, Series],
            TableKind::Limits => &[Unused, Symbol, Freeze],
            TableKind::Orders => &[
                Unused,
                Symbol,
                Contract,
                Expiry,
                OptionType,
                Strike,
                Side,
                Quantity,
                ShortQuantity,
                Lots,
                Trigger,
                Limit,
                Status,
                Price,
                Lot,
                Client,
                TradingMember,
                ClearingMember,
                TradeDate,
                Instrument,
                Exchange,
                StrikeInPaise,
                PriceInPaise,
            ],
            TableKind::Shares => &[
                Unused,
                Symbol,
                Quantity,
                ShortQuantity,
                Side,
                Client,
                TradingMember,
                ClearingMember,
                Series,
                TradeDate,
            ],
        }
    }

    /// The role for the same figure in rupees, where this one is in paise.
    pub fn in_rupees(self) -> Self {
        match self {
            Self::StrikeInPaise => Self::Strike,
            Self::PriceInPaise => Self::Price,
            Self::AverageInPaise => Self::Average,
            Self::TickInPaise => Self::Tick,
            other => other,
        }
    }

    /// Whether several columns may have it.
    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Unused | Self::Quantity | Self::ShortQuantity)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::Symbol => "symbol",
            Self::Contract => "trading symbol",
            Self::Instrument => "instrument",
            Self::Segment => "segment",
            Self::Exchange => "exchange",
            Self::Expiry => "expiry",
            Self::OptionType => "option type",
            Self::Strike => "strike",
            Self::Lot => "lot size",
            Self::Freeze => "freeze limit",
            Self::Price => "price",
            Self::Average => "average price",
            Self::Tick => "tick",
            Self::Trigger => "trigger",
            Self::Limit => "limit price",
            Self::Status => "status",
            Self::Rate => "rate",
            Self::StrikeInPaise => "strike in paise",
            Self::PriceInPaise => "price in paise",
            Self::AverageInPaise => "average in paise",
            Self::TickInPaise => "tick in paise",
            Self::Token => "token",
            Self::OpenInterest => "open interest",
            Self::ClearingMember => "clearing member",
            Self::TradingMember => "trading member",
            Self::Client => "client",
            Self::Quantity => "quantity",
            Self::ShortQuantity => "short quantity",
            Self::Lots => "number of lots",
            Self::Side => "side",
            Self::Purpose => "purpose",
            Self::ExDate => "ex-date",
            Self::FaceValue => "face value",
            Self::Series => "series",
            Self::SharePrice => "share price",
            Self::TradeDate => "date",
            Self::Written => "time of writing",
            Self::StartDate => "start date",
            Self::ActualExpiry => "actual expiry",
            Self::Deleted => "deleted",
            Self::Month => "month",
            Self::Step => "step",
            Self::EachSide => "strikes on each side",
            Self::EachSideInAll => "strikes on each side in all",
        }
    }
}
