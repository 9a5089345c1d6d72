//! What an action does to accounts beside their positions: open orders, shares held, and margin.
//! Each is a [`AccountListing`], so that one filter, one way of adding up and one screen serve all three.

mod margin;
mod orders;
mod shares;
mod totals;

use margin::Margins;
pub use orders::{OpenOrders, TouchedOrders};
pub use shares::SharesHeld;
pub use totals::Totals;

use rust_decimal::Decimal;

use super::Preview;
use super::filter::Filter;
use crate::adjust::totals::HolderLevel;
use crate::model::{Account, Doubt, Grouping, ReportRow, doubt_codes};
use crate::write::{Remark, Table, TableBuilder};

/// One view of the accounts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum AccountView {
    #[default]
    Positions,
    Orders,
    Shares,
    Margin,
}

impl AccountView {
    pub const ALL: [Self; 4] = [Self::Positions, Self::Orders, Self::Shares, Self::Margin];

    pub fn name(self) -> &'static str {
        match self {
            Self::Positions => "Positions",
            Self::Orders => "Open orders",
            Self::Shares => "Shares held",
            Self::Margin => "Margin estimate",
        }
    }

    pub fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % Self::ALL.len()]
    }

    /// The kind of row that the view has, for asking which doubts touch it.
    pub fn row(self) -> ReportRow {
        match self {
            Self::Positions => ReportRow::Position(None),
            Self::Orders => ReportRow::Order(None),
            Self::Shares => ReportRow::Shares,
            Self::Margin => ReportRow::Margin,
        }
    }

    /// The rows that pass a filter. `None` for positions, which are too many to list this way.
    pub fn listing(self, previews: &[Preview], filter: &str) -> Option<Box<dyn AccountListing>> {
        let filter = Filter::new(filter);
        match self {
            Self::Positions => None,
            Self::Orders => Some(Box::new(OpenOrders::of(previews, &filter))),
            Self::Shares => Some(Box::new(SharesHeld::of(previews, &filter))),
            Self::Margin => Some(Box::new(Margins::of(previews, &filter))),
        }
    }
}

/// The rows of one view. Every method takes the previews that the listing was made from.
pub trait AccountListing: Send + Sync {
    fn len(&self) -> usize;

    fn line<'a>(&'a self, previews: &'a [Preview], at: usize) -> Option<AccountLine<'a>>;

    fn table<'a>(
        &self,
        previews: &'a [Preview],
        audience: Audience,
        grouping: Grouping,
    ) -> Table<'a>;

    /// One row in a few sentences, with what a narrow table has no room for.
    fn in_words(&self, previews: &[Preview], at: usize, grouping: Grouping) -> Option<String>;

    fn totals(&self, previews: &[Preview], level: HolderLevel) -> Totals;

    /// The whole view in a sentence or two.
    fn summary(&self, previews: &[Preview], grouping: Grouping) -> String;

    /// What a reader must know about the rows of the preview with this index.
    fn findings(
        &self,
        previews: &[Preview],
        preview_index: usize,
        grouping: Grouping,
    ) -> Vec<Remark>;
}

/// What the rows of every view have in common.
pub struct AccountLine<'a> {
    pub preview: &'a Preview,
    pub account: Account<'a>,
    row: ReportRow,
    /// Somebody must act on the row.
    pub is_flagged: bool,
    /// What the row adds to its holder's totals. `None` is unknown.
    figures: Vec<Option<Decimal>>,
}

/// Who reads a table, which decides the columns that name an account.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    Screen,
    Desk,
    Client,
}

impl Audience {
    /// How readily a table drops its notes for lack of room. The screen says them under the table.
    fn rank_of_notes(self) -> u8 {
        match self {
            Self::Screen => 6,
            Self::Desk | Self::Client => 0,
        }
    }
}

/// Where a row comes from: one of the previews, and one of that preview's positions or orders.
#[derive(Clone, Copy)]
struct RowIndex {
    preview: usize,
    row: usize,
}

/// A row that belongs to an account in one symbol.
trait OfAccount {
    fn preview(&self) -> &Preview;
    fn account(&self) -> Account<'_>;
}

/// Starts a table with the columns that say whose each row is.
fn account_columns<'a, T: OfAccount + 'a>(
    table: TableBuilder<'a, T>,
    previews: &[Preview],
    has_members: bool,
    audience: Audience,
) -> TableBuilder<'a, T> {
    let is_for_client = audience == Audience::Client;
    let shows_members = has_members && !is_for_client;

    table
        .droppable_column(9, "CM", |row| row.account()[0].as_deref().map(str::to_owned))
        .only_if(shows_members)
        .droppable_column(8, "TM", |row| row.account()[1].as_deref().map(str::to_owned))
        .only_if(shows_members)
        .column("Client", |row| row.account()[2].as_deref().map(str::to_owned))
        .only_if(!is_for_client)
        .column("Symbol", |row| row.preview().scenario.symbol.to_string())
        .only_if(audience != Audience::Screen || previews.len() > 1)
}

fn names_a_member([clearing, trading, _]: Account) -> bool {
    clearing.is_some() || trading.is_some()
}

/// The gravest doubt about the rows of a view, with the codes of any others.
pub fn gravest_doubt(previews: &[Preview], view: AccountView) -> Option<String> {
    let mut doubts: Vec<&Doubt> =
        previews.iter().flat_map(|preview| preview.doubts_on(view.row())).collect();
    doubts.sort_by_key(|doubt| (doubt.code, &doubt.text));
    doubts.dedup();

    let (gravest, others) = doubts.split_first()?;
    let more = if others.is_empty() {
        String::new()
    } else {
        format!(" Also {}.", doubt_codes(others.iter().copied()))
    };
    Some(format!("Rows with ? are in doubt ({}). {}{more}", gravest.code.name(), gravest.text))
}

/// A short text with the mark of a row that needs a person, or is in doubt.
fn marked(text: &str, is_flagged: bool, preview: &Preview, row: ReportRow) -> String {
    if is_flagged {
        format!("{text} !")
    } else if preview.doubts_on(row).next().is_some() {
        format!("{text} ?")
    } else {
        text.to_owned()
    }
}

/// A view other than the positions, as it stands on screen.
pub struct ListingView {
    pub previews: Vec<Preview>,
    pub listing: Box<dyn AccountListing>,
    pub totals: Option<Totals>,
    pub summary: String,
}

impl ListingView {
    pub fn of(
        previews: Vec<Preview>,
        view: AccountView,
        filter: &str,
        level: Option<HolderLevel>,
        grouping: Grouping,
    ) -> Option<Self> {
        // A book that cannot be adjusted says nothing against the orders.
        let previews = match view {
            AccountView::Orders => previews,
            AccountView::Positions | AccountView::Shares | AccountView::Margin => {
                previews.into_iter().map(Preview::for_positions).collect()
            }
        };

        let listing = view.listing(&previews, filter)?;
        let totals = level.map(|level| listing.totals(&previews, level));
        let summary = listing.summary(&previews, grouping);
        Some(Self { previews, listing, totals, summary })
    }

    pub fn len(&self) -> usize {
        self.totals.as_ref().map_or(self.listing.len(), Totals::len)
    }

    pub fn table(&self, grouping: Grouping) -> Table<'_> {
        match &self.totals {
            Some(totals) => totals.table(),
            None => self.listing.table(&self.previews, Audience::Screen, grouping),
        }
    }

    /// The row on a line, unless the lines are totals.
    pub fn line(&self, at: usize) -> Option<AccountLine<'_>> {
        if self.totals.is_some() {
            return None;
        }
        self.listing.line(&self.previews, at)
    }

    /// The account on a line, which may be a holder's total.
    pub fn account(&self, at: usize) -> Option<Account<'_>> {
        match &self.totals {
            Some(totals) => totals.account(at),
            None => self.line(at).map(|line| line.account),
        }
    }
}
