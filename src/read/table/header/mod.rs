//! What is known about a table before its rows are read: its layout, its columns' roles and its decimal mark.
//!
//! `known` is tried first, for exchanges' and brokers' layouts. `own` takes any other table, once `find` has found
//! its header.

pub mod find;
pub mod known;
pub mod own;

use super::layouts::{Holds, Layout};
use super::memo::Memo;
use crate::model::text::{harmless, join_in_words, quoted};
use crate::model::{Date, Shares};
use crate::read::columns::{ColumnChoice, Heading, OrderWatch, Role};
use crate::read::error::ReadFailure;
use crate::read::grid::Medium;
use crate::read::source::ColumnQuestion;
use crate::read::source::table_start::TableStart;
use crate::read::values::date;
use crate::read::values::number::DecimalMark;

/// How many lines of titles may stand above a header.
pub const MOST_TITLES: usize = 20;
/// A file with more columns than this, such as a contract master, is not split beyond its last used one.
const WIDE_TABLE: usize = 30;

#[derive(Debug, Clone)]
pub struct Header {
    pub(super) layout: &'static Layout,
    pub(super) start: TableStart,
    /// One for each column.
    pub(super) roles: Vec<Role>,
    /// The roles whose cells are in paise. In `roles`, a strike in paise is a plain `Strike`.
    pub(super) in_paise: Vec<Role>,
    /// The columns whose shares are added up.
    pub(super) long_columns: Vec<usize>,
    /// The columns whose shares are taken off.
    pub(super) short_columns: Vec<usize>,
    pub(super) decimal_mark: DecimalMark,
    /// The columns are known by their places, so cells past the last heading are expected.
    pub(super) by_position: bool,
    /// The columns that are months, in a lots file.
    pub(super) months: Vec<(usize, Date)>,
    /// How the columns were taken, in a table of the user's own.
    choice: Option<ColumnChoice>,
    /// The choice is one that the user made before.
    pub(super) is_remembered: bool,
    /// The quantity is headed as net, so an empty cell means a closed position, as terminals write one.
    pub(super) is_quantity_net: bool,
    /// The unused columns of a book whose first rows show no short. They are watched for a word such as `Sell`.
    pub(super) may_hide_sides: Vec<usize>,
    /// What to look out for in a desk's own table of orders.
    pub(super) order_watch: OrderWatch,
    pub(super) dates_read: Memo<Date>,
    /// Lots and freeze limits.
    pub(super) sizes_read: Memo<Option<Shares>>,
    /// The width without the empty headings that trailing delimiters make.
    pub(super) named_width: usize,
    /// The last column of each role.
    column_of_role: [Option<usize>; Role::COUNT],
}

impl Header {
    fn new(layout: &'static Layout, start: &TableStart, roles: &[Role]) -> Self {
        let mut in_paise = layout.in_paise.to_vec();
        in_paise.extend(
            roles.iter().filter(|&&role| role != role.in_rupees()).map(|role| role.in_rupees()),
        );
        let roles: Vec<Role> = roles.iter().map(|role| role.in_rupees()).collect();

        let mut column_of_role = [None; Role::COUNT];
        for (column, &role) in roles.iter().enumerate().filter(|(_, role)| **role != Role::Unused) {
            column_of_role[role as usize] = Some(column);
        }
        let quantity_heading =
            column_of_role[Role::Quantity as usize].and_then(|column| start.headings.get(column));

        Self {
            layout,
            in_paise,
            long_columns: columns_with(Role::Quantity, &roles),
            short_columns: columns_with(Role::ShortQuantity, &roles),
            decimal_mark: decimal_mark(start, &roles),
            by_position: !start.is_headed && !layout.handmade,
            months: if layout.holds == Holds::Lots { months(&start.headings) } else { Vec::new() },
            choice: None,
            is_remembered: false,
            is_quantity_net: layout.handmade
                && quantity_heading.is_some_and(|heading| Heading::new(heading).is_net()),
            may_hide_sides: Vec::new(),
            order_watch: OrderWatch::default(),
            dates_read: Memo::default(),
            sizes_read: Memo::default(),
            named_width: named_width(&start.headings, &roles),
            column_of_role,
            start: start.shortened(),
            roles,
        }
    }

    #[inline]
    pub(super) fn column(&self, role: Role) -> Option<usize> {
        self.column_of_role[role as usize]
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// Whether the table is the user's own, and says on each row which day it describes.
    pub(super) fn has_own_date_column(&self) -> bool {
        self.layout.handmade && self.has(Role::TradeDate)
    }

    pub(super) fn heading(&self, column: usize) -> &str {
        self.start.headings.get(column).map_or("", String::as_str)
    }

    /// How many cells of each row must be split off.
    pub(super) fn wanted_width(&self) -> usize {
        if self.roles.len() > WIDE_TABLE && self.months.is_empty() && !self.layout.handmade {
            self.column_of_role.into_iter().flatten().max().unwrap_or(0) + 1
        } else {
            usize::MAX
        }
    }

    /// The symbol's column, in an exchange's or broker's list of contracts, where other symbols need no reading.
    pub(super) fn filter_column(&self) -> Option<usize> {
        let is_of_contracts = matches!(self.layout.holds, Holds::Contracts | Holds::Prices);
        if is_of_contracts && !self.layout.handmade { self.column(Role::Symbol) } else { None }
    }

    pub(super) fn note_layout_in(&self, failure: impl Into<ReadFailure>) -> ReadFailure {
        failure.into().in_layout(self.layout.recognised())
    }

    /// The question that lets the user change the columns' roles. `None` for an exchange's or broker's layout.
    pub(super) fn question(&self, why: &str) -> Option<ColumnQuestion> {
        Some(ColumnQuestion::new(&self.start, why, self.choice.clone()?))
    }

    pub(super) fn unused_headings(&self) -> Vec<String> {
        let mut unused = Vec::new();
        for column in columns_with(Role::Unused, &self.roles) {
            if self.months.iter().any(|(month_column, _)| *month_column == column) {
                continue;
            }
            if !self.heading(column).is_empty() {
                unused.push(harmless(self.heading(column)).into_owned());
            } else if self.start.rows.iter().any(|row| !row.cell(column).is_empty()) {
                unused.push(format!("Column {}", column + 1));
            }
        }
        unused
    }

    pub(super) fn how_decided(&self) -> &'static str {
        if self.is_remembered {
            "Its columns were read as you chose for this header before."
        } else {
            "Its columns were worked out from their headings and values."
        }
    }

    /// What the user should know about how the columns were taken.
    pub(super) fn notes(&self) -> Vec<String> {
        let is_own_table = self.choice.is_some();
        let mut notes = Vec::new();

        if self.is_remembered {
            notes.push(self.how_decided().to_owned());
        }
        if is_own_table && self.long_columns.len() + self.short_columns.len() > 1 {
            notes.push(format!("The quantity is {}.", self.sum_in_words()));
        }
        if is_own_table
            && let Some(side) = self.column(Role::Side)
            && !Heading::new(self.heading(side)).may_name_the_side()
        {
            notes.push(format!("The side is from {}.", quoted(self.heading(side))));
        }
        if !self.has(Role::Quantity)
            && let Some(lots) = self.column(Role::Lots)
            && let Some(lot) = self.column(Role::Lot)
        {
            let (lots, lot) = (quoted(self.heading(lots)), quoted(self.heading(lot)));
            notes.push(format!("The quantity is {lots} times {lot}."));
        }

        // A column that was not used may be misspelt.
        if is_own_table && self.layout.handmade && self.layout.holds != Holds::Actions {
            let unused: Vec<String> =
                self.unused_headings().iter().map(|name| quoted(name)).collect();
            if !unused.is_empty() {
                notes.push(format!("Columns not used: {}.", join_in_words(&unused, "and")));
            }
        }
        notes
    }

    /// How the quantity is worked out, such as `"Carried" plus "Bought" less "Sold"`.
    fn sum_in_words(&self) -> String {
        let added: Vec<String> =
            self.long_columns.iter().map(|&column| quoted(self.heading(column))).collect();
        let mut words = added.join(" plus ");
        for &column in &self.short_columns {
            words += &format!(" less {}", quoted(self.heading(column)));
        }
        words
    }
}

fn columns_with(role: Role, roles: &[Role]) -> Vec<usize> {
    (0..roles.len()).filter(|&column| roles.get(column) == Some(&role)).collect()
}

fn named_width(headings: &[String], roles: &[Role]) -> usize {
    let mut columns = headings.iter().zip(roles);
    let last = columns.rposition(|(heading, role)| !heading.is_empty() || *role != Role::Unused);
    last.map_or(0, |last| last + 1)
}

fn months(headings: &[String]) -> Vec<(usize, Date)> {
    headings
        .iter()
        .enumerate()
        .filter_map(|(column, heading)| Some((column, date::month_heading(heading)?)))
        .collect()
}

/// The decimal mark that the first rows' amounts prove, as `227,50` does. A file with semicolons may well have
/// decimal commas, so without proof its mark is unknown.
fn decimal_mark(start: &TableStart, roles: &[Role]) -> DecimalMark {
    const AMOUNTS: [Role; 8] = [
        Role::Strike,
        Role::Price,
        Role::Average,
        Role::Trigger,
        Role::Limit,
        Role::Tick,
        Role::Step,
        Role::FaceValue,
    ];

    let mut shown = Vec::new();
    for (column, _) in roles.iter().enumerate().filter(|(_, role)| AMOUNTS.contains(role)) {
        let texts =
            start.rows.iter().filter(|row| !row.is_number(column)).map(|row| row.cell(column));
        shown.extend(
            texts.filter(|cell| cell.contains(['.', ','])).filter_map(DecimalMark::shown_by),
        );
    }

    let delimiter = if let Medium::Text(dialect) = start.medium { dialect.delimiter } else { b',' };
    match (shown.contains(&DecimalMark::Point), shown.contains(&DecimalMark::Comma)) {
        (false, true) => DecimalMark::Comma,
        (true, true) if delimiter != b',' => DecimalMark::Unknown,
        (false, false) if delimiter == b';' => DecimalMark::Unknown,
        _ => DecimalMark::Point,
    }
}
