//! What describes a layout. Headings are compared in lower case, with letters and digits only.

use crate::model;
use crate::read::columns::{Role, TableKind};
use crate::read::error::Recognised;
use crate::read::source::FileKind;
use crate::read::source::clues::Dating;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    Contracts,
    /// Only the contracts that had a price that day.
    Prices,
    /// One expiry's strikes, each with its call and its put.
    OptionChain,
    Lots,
    Limits,
    Schemes,
    Actions,
    Positions,
    /// The clearing house's positions on one side of an action.
    ClearedPositions,
    /// The closing prices of shares.
    Closes,
    Orders,
    /// Shares held.
    Shares,
    Volatilities,
    /// Extreme loss margins.
    ExposureRates,
}

impl Holds {
    /// Whether its rows are what some account has in a contract, and so are written as people write those.
    pub fn is_of_accounts(self) -> bool {
        matches!(self, Self::Positions | Self::Orders)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dates {
    Written,
    NseSeconds,
    UnixSeconds,
    UnixMillis,
}

/// A role and its headings, the likeliest first. One that ends in `*` may go on in any way.
pub type Column = (Role, &'static str);

#[derive(Debug)]
pub struct Sign {
    pub heading: &'static str,
    pub value: &'static str,
}

#[derive(Debug)]
pub struct Layout {
    pub name: &'static str,
    pub holds: Holds,
    /// The layout is recognised by having all of these. Several quantities are added up.
    pub needs: &'static [Column],
    pub may_have: &'static [Column],
    /// Where its headings are common ones: all the others that it may have. A table with any more is
    /// somebody else's, or has been added to.
    pub only_others: Option<&'static str>,
    /// What the first row must hold, where another layout has the same header.
    pub first_row: Option<Sign>,
    pub in_paise: &'static [Role],
    pub dates: Dates,
    pub dating: Dating,
    /// Whose contracts they are, unless a row says otherwise.
    pub exchange: Option<model::Exchange>,
    /// NSE gives the first quantity that is frozen, one more than the limit.
    pub freeze_plus_one: bool,
    /// People make these by hand, so remarks and short rows are expected, and a zero is a mistake.
    pub handmade: bool,
    /// An option's price is not its premium, and is not read.
    pub prices_futures_only: bool,
    /// Its maker writes trading symbols with the year first.
    pub year_first: bool,
}

impl Layout {
    pub fn recognised(&self) -> Recognised {
        let kind = match self.holds {
            Holds::Contracts | Holds::Prices | Holds::OptionChain => FileKind::Contracts,
            Holds::Lots => FileKind::Lots,
            Holds::Limits => FileKind::Limits,
            Holds::Schemes => FileKind::Schemes,
            Holds::Actions => FileKind::Actions,
            Holds::Positions | Holds::ClearedPositions => FileKind::Book,
            Holds::Closes => FileKind::Closes,
            Holds::Orders => FileKind::Orders,
            Holds::Shares => FileKind::Shares,
            Holds::Volatilities => FileKind::Volatilities,
            Holds::ExposureRates => FileKind::ExposureRates,
        };
        Recognised { kind, layout: self.name, dating: self.dating }
    }
}

pub const BASE: Layout = Layout {
    name: "",
    holds: Holds::Contracts,
    needs: &[],
    may_have: &[],
    only_others: None,
    first_row: None,
    in_paise: &[],
    dates: Dates::Written,
    dating: Dating::OwnDay,
    exchange: None,
    freeze_plus_one: false,
    handmade: false,
    prices_futures_only: false,
    year_first: false,
};

/// The layout of a table whose columns were decided one by one.
pub fn own(kind: TableKind, keys: &[String]) -> &'static Layout {
    const BOOK: Layout =
        Layout { name: "positions table", holds: Holds::Positions, handmade: true, ..BASE };
    let has =
        |headings: &str| headings.split(' ').all(|heading| keys.iter().any(|key| key == heading));
    match kind {
        TableKind::Positions if has("netqty stk") || has("netqty serexp") => {
            &Layout { name: "terminal's net positions", ..BOOK }
        }
        TableKind::Positions => &BOOK,
        TableKind::Orders => &Layout { name: "orders table", holds: Holds::Orders, ..BOOK },
        TableKind::Shares => &Layout { name: "share holdings", holds: Holds::Shares, ..BOOK },
        TableKind::Contracts => &Layout { name: "contracts table", handmade: true, ..BASE },
        TableKind::Actions => {
            &Layout { name: "action list", holds: Holds::Actions, handmade: true, ..BASE }
        }
        TableKind::Limits => &Layout { name: "freeze limits", holds: Holds::Limits, ..BASE },
    }
}
