//! The layouts of the files that exchanges and brokers write, as data.
//!
//! To add one, put a [`Layout`] in the `LAYOUTS` of the file that suits it, and a few of its rows in `read/tests`.
//! List it in `docs/tables.md`. No other code changes, unless it has no header:
//! `header/known.rs` must then tell it by its rows.
//!
//! | File | Layouts of |
//! |---|---|
//! | `exchanges.rs` | Masters, bhavcopies and reference files |
//! | `broker_lists.rs` | Brokers' lists of instruments |
//! | `broker_books.rs` | Brokers' exports of positions and orders |
//! | `clearing.rs` | NSE Clearing's files of positions |
//!
//! Headings are written as keys: in lower case, with letters and digits only. `Strike Price` is `strikeprice`.

mod broker_books;
pub mod broker_lists;
pub mod clearing;
pub mod exchanges;

use crate::model;
use crate::read::columns::{Role, TableKind};
use crate::read::error::Recognised;
use crate::read::grid::Record;
use crate::read::source::FileKind;
use crate::read::source::clues::Dating;

/// The layouts that are known by their headings. The first that fits a table is the table's.
pub fn with_headings() -> impl Iterator<Item = &'static Layout> {
    exchanges::LAYOUTS.iter().chain(broker_lists::LAYOUTS).chain(broker_books::LAYOUTS)
}

/// What a table's rows are, and so which sink reads them.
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
    /// Whether the rows are positions or orders. Those may leave out an expiry's year, or a future's type.
    pub fn is_of_accounts(self) -> bool {
        matches!(self, Self::Positions | Self::Orders)
    }
}

/// How a layout gives its dates.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateForm {
    Written,
    NseSeconds,
    UnixSeconds,
    UnixMillis,
}

/// A role, and the headings that its column may have, the likeliest first: `(Lot, "newbrdlotqty minlot")`. A heading
/// that ends in `*` matches any that starts so.
type LayoutColumn = (Role, &'static str);

/// A value that stands under a heading.
#[derive(Debug)]
struct Telltale {
    heading: &'static str,
    value: &'static str,
}

#[derive(Debug)]
pub struct Layout {
    pub name: &'static str,
    pub holds: Holds,
    /// The layout is recognised by having all of these, also any whose role is `Unused`. Several quantities are
    /// added up.
    needs: &'static [LayoutColumn],
    may_have: &'static [LayoutColumn],
    /// For a layout whose headings are common ones: all the others that it may have. A table with any more is
    /// somebody else's, or has been added to.
    only_others: Option<&'static str>,
    /// What the first row must hold, where another layout has the same header.
    first_row: Option<Telltale>,
    pub in_paise: &'static [Role],
    pub dates: DateForm,
    pub dating: Dating,
    /// Whose contracts they are, unless a row says otherwise.
    pub exchange: Option<model::Exchange>,
    /// NSE gives the first quantity that is frozen, one more than the limit.
    pub freeze_plus_one: bool,
    /// People make these by hand, so remarks and short rows are expected, and a zero is a mistake.
    pub handmade: bool,
    /// An option's price is not its premium, and is not read.
    pub prices_futures_only: bool,
    /// The broker writes trading symbols with the year first, so `ACME25JAN2450CE` is of January 2025.
    pub year_first: bool,
}

impl Layout {
    /// Whether a table with the headings of these keys is of this layout.
    pub fn fits(&self, keys: &[String], first_row: Option<&Record>) -> bool {
        self.needs.iter().all(|(_, headings)| column_headed(headings, keys).is_some())
            && self.has_no_other_heading(keys)
            && self.has_its_telltale(keys, first_row)
    }

    fn has_no_other_heading(&self, keys: &[String]) -> bool {
        let Some(others) = self.only_others else { return true };
        let used = self.needs.iter().chain(self.may_have).map(|&(_, headings)| headings);
        let known: Vec<&str> =
            used.chain([others]).flat_map(|headings| headings.split(' ')).collect();
        keys.iter().all(|key| key.is_empty() || known.contains(&key.as_str()))
    }

    fn has_its_telltale(&self, keys: &[String], first_row: Option<&Record>) -> bool {
        let Some(telltale) = &self.first_row else { return true };
        let Some(column) = keys.iter().position(|key| key == telltale.heading) else {
            return false;
        };
        first_row.is_some_and(|row| row.cell(column).eq_ignore_ascii_case(telltale.value))
    }

    /// The role of each column of a table in this layout.
    pub fn roles(&self, keys: &[String]) -> Vec<Role> {
        let mut roles = vec![Role::Unused; keys.len()];
        for &(role, headings) in self.needs.iter().chain(self.may_have) {
            if let Some(slot) = column_headed(headings, keys).and_then(|at| roles.get_mut(at)) {
                *slot = role;
            }
        }
        roles
    }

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

/// The column that has the likeliest of some headings.
fn column_headed(headings: &str, keys: &[String]) -> Option<usize> {
    headings.split(' ').find_map(|heading| match heading.strip_suffix('*') {
        Some(start) => keys.iter().position(|key| key.starts_with(start)),
        None => keys.iter().position(|key| key == heading),
    })
}

/// What a layout has unless it says otherwise.
const BASE: Layout = Layout {
    name: "",
    holds: Holds::Contracts,
    needs: &[],
    may_have: &[],
    only_others: None,
    first_row: None,
    in_paise: &[],
    dates: DateForm::Written,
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

    match kind {
        TableKind::Positions if is_of_a_terminal(keys) => {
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

/// Whether the headings are those of a dealing terminal's net positions. That only changes the layout's name.
fn is_of_a_terminal(keys: &[String]) -> bool {
    column_headed("netqty", keys).is_some() && column_headed("stk serexp", keys).is_some()
}
