//! What is known about a table before its rows are read: its layout, its columns' roles and its decimal mark.

use super::layout::{Holds, Layout};
use super::memo::Memo;
use super::start::Start;
use crate::model::text::{harmless, listed, quoted};
use crate::model::{Date, Shares};
use crate::read::columns::{Choice, Heading, Role};
use crate::read::fault::Fault;
use crate::read::grid::Medium;
use crate::read::source::Question;
use crate::read::values::date;
use crate::read::values::number::Mark;

#[derive(Debug, Clone)]
pub struct Header {
    pub(super) layout: &'static Layout,
    pub(super) start: Start,
    /// One for each column.
    pub(super) roles: Vec<Role>,
    pub(super) in_paise: Vec<Role>,
    /// The columns whose shares are added up, and those whose shares are taken off.
    pub(super) longs: Vec<usize>,
    pub(super) shorts: Vec<usize>,
    pub(super) mark: Mark,
    /// Cells past the last heading are expected.
    pub(super) by_position: bool,
    /// The columns that are months, in a lots file.
    pub(super) months: Vec<(usize, Date)>,
    /// For a table of the user's own.
    pub(super) choice: Option<Choice>,
    pub(super) is_remembered: bool,
    /// Terminals leave the net quantity of a closed position empty.
    pub(super) is_quantity_net: bool,
    /// The unused columns of a book whose first rows have no short. Later rows, or later days' files, may name one there.
    pub(super) may_hide_sides: Vec<usize>,
    pub(super) dates: Memo<Date>,
    pub(super) sizes: Memo<Option<Shares>>,
    columns: [Option<usize>; Role::COUNT],
    named_width: usize,
}

impl Header {
    pub(super) fn new(layout: &'static Layout, start: &Start, roles: Vec<Role>) -> Self {
        let mut in_paise = layout.in_paise.to_vec();
        in_paise.extend(
            roles.iter().filter(|&&role| role != role.in_rupees()).map(|role| role.in_rupees()),
        );
        let roles: Vec<Role> = roles.into_iter().map(Role::in_rupees).collect();
        let places_of = |wanted| {
            (0..roles.len()).filter(|&column| roles.get(column) == Some(&wanted)).collect()
        };

        let mut columns = [None; Role::COUNT];
        for (column, &role) in roles.iter().enumerate().filter(|(_, role)| **role != Role::Unused) {
            columns[role as usize] = Some(column);
        }
        let quantity =
            columns[Role::Quantity as usize].and_then(|column| start.headings.get(column));
        let is_named =
            |(heading, role): (&String, &Role)| !heading.is_empty() || *role != Role::Unused;
        Self {
            layout,
            in_paise,
            longs: places_of(Role::Quantity),
            shorts: places_of(Role::ShortQuantity),
            mark: decimal_mark(start, &roles),
            by_position: !start.is_headed && !layout.handmade,
            months: if layout.holds == Holds::Lots { months(&start.headings) } else { Vec::new() },
            choice: None,
            is_remembered: false,
            is_quantity_net: layout.handmade
                && quantity.is_some_and(|heading| Heading::new(heading).is_net()),
            may_hide_sides: Vec::new(),
            dates: Memo::default(),
            sizes: Memo::default(),
            columns,
            named_width: start
                .headings
                .iter()
                .zip(&roles)
                .rposition(is_named)
                .map_or(0, |last| last + 1),
            start: start.shortened(),
            roles,
        }
    }

    #[inline]
    pub(super) fn column(&self, role: Role) -> Option<usize> {
        self.columns[role as usize]
    }

    /// Notes in a fault which layout the table has.
    pub(super) fn blame(&self, fault: Fault) -> Fault {
        fault.in_layout(self.layout.recognised())
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// Whether it is a table of the user's own that says on each row which day it describes.
    pub(super) fn has_own_date_column(&self) -> bool {
        self.layout.handmade && self.has(Role::TradeDate)
    }

    pub(super) fn name(&self, column: usize) -> &str {
        self.start.headings.get(column).map_or("", String::as_str)
    }

    /// The width without the empty headings that trailing delimiters make.
    pub(super) fn named_width(&self) -> usize {
        self.named_width
    }

    /// How many cells of each row must be split off.
    pub(super) fn wanted_width(&self) -> usize {
        let last = self.columns.into_iter().flatten().max().unwrap_or(0);
        if self.roles.len() > 30 && self.months.is_empty() && !self.layout.handmade {
            last + 1
        } else {
            usize::MAX
        }
    }

    /// The symbol's column, in an exchange's or broker's list of contracts, where other symbols need no reading.
    pub(super) fn filter_column(&self) -> Option<usize> {
        self.column(Role::Symbol).filter(|_| {
            matches!(self.layout.holds, Holds::Contracts | Holds::Prices) && !self.layout.handmade
        })
    }

    pub(super) fn unused(&self) -> Vec<String> {
        let mut unused = Vec::new();
        for (column, &role) in self.roles.iter().enumerate() {
            if role != Role::Unused
                || self.months.iter().any(|(month_column, _)| *month_column == column)
            {
                continue;
            }
            if !self.name(column).is_empty() {
                unused.push(harmless(self.name(column)).into_owned());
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

    /// What the user should know about how the columns were taken. One that was not used may be misspelt.
    pub(super) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.is_remembered {
            notes.push(self.how_decided().to_owned());
        }
        let name = |role| self.column(role).map(|column| quoted(self.name(column)));
        if self.choice.is_some() && self.longs.len() + self.shorts.len() > 1 {
            let names = |columns: &[usize]| -> Vec<String> {
                columns.iter().map(|&column| quoted(self.name(column))).collect()
            };
            let taken_off: String =
                names(&self.shorts).iter().map(|name| format!(" less {name}")).collect();
            notes
                .push(format!("The quantity is {}{taken_off}.", names(&self.longs).join(" plus ")));
        }
        if let Some(side) = self.column(Role::Side).filter(|&side| {
            self.choice.is_some() && !Heading::new(self.name(side)).may_name_the_side()
        }) {
            notes.push(format!("The side is from {}.", quoted(self.name(side))));
        }
        if let (None, Some(lots), Some(lot)) =
            (name(Role::Quantity), name(Role::Lots), name(Role::Lot))
        {
            notes.push(format!("The quantity is {lots} times {lot}."));
        }
        let is_named_here =
            self.choice.is_some() && self.layout.handmade && self.layout.holds != Holds::Actions;
        if is_named_here && !self.unused().is_empty() {
            let unused: Vec<String> = self.unused().iter().map(|name| quoted(name)).collect();
            notes.push(format!("Columns not used: {}.", listed(&unused, "and")));
        }
        notes
    }

    /// `None` for an exchange's or broker's layout.
    pub(super) fn question(&self, why: String) -> Option<Question> {
        Some(super::own::question(&self.start, why, self.choice.clone()?))
    }
}

fn months(headings: &[String]) -> Vec<(usize, Date)> {
    headings
        .iter()
        .enumerate()
        .filter_map(|(at, heading)| Some((at, date::month_heading(heading)?)))
        .collect()
}

/// The mark that the first rows' amounts prove. Without proof, semicolons hint at decimal commas.
fn decimal_mark(start: &Start, roles: &[Role]) -> Mark {
    let amounts = [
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
    for (column, _) in roles.iter().enumerate().filter(|(_, role)| amounts.contains(role)) {
        let texts =
            start.rows.iter().filter(|row| !row.is_number(column)).map(|row| row.cell(column));
        shown.extend(texts.filter(|cell| cell.contains(['.', ','])).filter_map(Mark::shown_by));
    }
    let delimiter = if let Medium::Text(dialect) = start.medium { dialect.delimiter } else { b',' };
    match (shown.contains(&Mark::Point), shown.contains(&Mark::Comma)) {
        (false, true) => Mark::Comma,
        (true, true) if delimiter != b',' => Mark::Unknown,
        (false, false) if delimiter == b';' => Mark::Unknown,
        _ => Mark::Point,
    }
}
