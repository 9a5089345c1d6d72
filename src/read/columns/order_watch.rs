//! Signs, in the columns that are not used, that an order is not what the used ones make of it: it
//! has ended, is partly filled, or has another trigger.
//!
//! The columns are decided from a table's first rows, and such a sign may stand on any row. So each
//! row is watched as it is read, and a sign becomes a question to the user.

use super::column::{SampleColumn, SampleColumns, number_in};
use super::orders::{self, OrderStatus};
use super::words::Word;
use super::{ColumnChoice, Role, Sample, key};
use crate::read::grid::{Record, is_nothing};
use crate::read::values::codes::among;

/// Words that say, anywhere in a remark, that an order has ended.
const ENDED: [&str; 12] = [
    "withdrawn",
    "cancelled",
    "canceled",
    "cxl",
    "reject",
    "rejected",
    "expired",
    "lapsed",
    "executed",
    "filled",
    "complete",
    "completed",
];

/// Words that put the end in the future, as in "good till cancelled" and "to be executed".
const NOT_YET: [&str; 5] = ["till", "until", "be", "not", "if"];

const PARTLY: [&str; 4] = ["part", "partly", "partial", "partially"];
const FILLED: [&str; 4] = ["fill", "filled", "executed", "traded"];

/// The columns in which a sign may stand. The default watches none.
#[derive(Debug, Clone, Default)]
pub struct OrderWatch {
    watched: Vec<WatchedColumn>,
    /// The column of what is filled, which is taken off the quantity.
    filled: Option<usize>,
    /// The unused columns that may give an order's type, such as `SL-M`.
    types: Vec<usize>,
}

#[derive(Debug, Clone)]
struct WatchedColumn {
    at: usize,
    /// The column as a message names it.
    shown: String,
    /// Whether a cell that is not empty is a sign.
    is_sign: fn(&str) -> bool,
    sign: OrderSign,
}

/// What a sign may mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum OrderSign {
    Ended,
    /// A number that may be what was filled, or what is left.
    CountOfAPart,
    /// Words that say so, without a number.
    PartlyFilled,
    AnotherTrigger,
}

/// An order's type, where that bears on its trigger or limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OrderType {
    Market,
    Stop,
}

impl OrderType {
    /// Brokers write `SL-M`, `STOP_LOSS_MARKET`, `RL-MKT` and more. `After Market` and `Market to Limit` keep their limit.
    fn of(cell: &str) -> Option<Self> {
        let letters = key(cell);
        if letters.starts_with("sl") || letters.starts_with("stop") {
            return Some(Self::Stop);
        }
        among(&letters, &["market", "mkt", "marketorder", "mktorder", "rlmkt"])
            .then_some(Self::Market)
    }
}

impl OrderWatch {
    /// The watch under columns that exdate decided by itself.
    pub fn of(sample: &Sample, choice: &ColumnChoice) -> Self {
        let columns = with_roles(sample, choice);
        let mut watch = Self::over(&columns);

        for column in columns.free() {
            watch.add(column, sign_of_an_end(column, &columns), OrderSign::Ended);
            // A trailing stop is a distance, and no level.
            if column.heading.has_any(&[Word::Trigger, Word::Stop]) && !column.key.contains("trail")
            {
                watch.add(column, is_some_number, OrderSign::AnotherTrigger);
            }
        }

        if counts_whole_orders(&columns) {
            for column in columns.free() {
                // That nothing is left matters too, but that nothing is filled does not.
                if orders::is_headed_pending(column) {
                    watch.add(column, is_number, OrderSign::CountOfAPart);
                } else if orders::may_count_a_part(column) {
                    watch.add(column, is_some_number, OrderSign::CountOfAPart);
                }
            }
        }

        watch.add_partly_filled(&columns);
        watch
    }

    /// The watch under the user's own choice of columns, which stands for later days' files too. They
    /// have seen the unused columns, so only a cell that is plainly a status is a sign.
    pub fn under_choice(sample: &Sample, choice: &ColumnChoice) -> Self {
        let columns = with_roles(sample, choice);
        let mut watch = Self::over(&columns);

        if !columns.has(Role::Status) {
            for column in columns.free() {
                watch.add(column, is_finished_status, OrderSign::Ended);
            }
        }

        watch.add_partly_filled(&columns);
        watch
    }

    fn over(columns: &SampleColumns) -> Self {
        let types = columns.free().filter(|column| {
            column.heading.is(&[Word::Type], &[Word::Order, Word::Price])
                || column.key == "booktype"
        });
        Self {
            watched: Vec::new(),
            filled: columns.with(Role::ShortQuantity).map(|column| column.at),
            types: types.map(|column| column.at).collect(),
        }
    }

    fn add(&mut self, column: &SampleColumn, is_sign: fn(&str) -> bool, sign: OrderSign) {
        self.watched.push(WatchedColumn { at: column.at, shown: column.shown(), is_sign, sign });
    }

    fn add_partly_filled(&mut self, columns: &SampleColumns) {
        if counts_whole_orders(columns) {
            for column in columns.free().chain(columns.with(Role::Status)) {
                self.add(column, says_partly_filled, OrderSign::PartlyFilled);
            }
        }
    }

    /// Why a row that would be counted as an open order may be none, or another one.
    #[inline]
    pub fn doubt_of(&self, row: &Record) -> Option<String> {
        let WatchedColumn { shown, sign, .. } =
            self.watched.iter().find(|column| self.has_sign(column, row))?;

        Some(match sign {
            OrderSign::Ended => format!(
                "by {shown}, some orders are no longer open, and would be counted: give each order a status, in a column headed status"
            ),
            OrderSign::CountOfAPart => {
                format!("{shown} may be a part of each order that is no longer open")
            }
            OrderSign::PartlyFilled => {
                "some orders are partly filled, and no column says how much is left: add the pending quantity".to_owned()
            }
            OrderSign::AnotherTrigger => format!(
                "{shown} may be the trigger of a second order in each row: give each order a row of its own"
            ),
        })
    }

    fn has_sign(&self, column: &WatchedColumn, row: &Record) -> bool {
        let cell = row.cell(column.at);
        if is_nothing(cell) || !(column.is_sign)(cell) {
            return false;
        }

        let says_how_much = self.filled.is_some_and(|at| is_some_number(row.cell(at)));
        !(column.sign == OrderSign::PartlyFilled && says_how_much)
    }

    #[inline]
    pub fn type_of(&self, row: &Record) -> Option<OrderType> {
        self.types.iter().find_map(|&at| OrderType::of(row.cell(at)))
    }
}

fn with_roles<'a>(sample: &Sample<'a>, choice: &ColumnChoice) -> SampleColumns<'a> {
    let mut columns = SampleColumns::of(sample);
    for (at, &role) in choice.roles.iter().enumerate() {
        columns.give(role, at);
    }
    columns
}

/// Whether the quantity is the whole order's. A pending quantity is right whatever was filled.
fn counts_whole_orders(columns: &SampleColumns) -> bool {
    !columns.with(Role::Quantity).is_some_and(orders::is_pending_quantity)
}

/// The test of whether a cell in this unused column shows that an order has ended.
fn sign_of_an_end(column: &SampleColumn, columns: &SampleColumns) -> fn(&str) -> bool {
    // Under these headings anything but a no is a sign. A live order may have a `Reject reason` or a `Cancel` button.
    let flags = ["cancelled", "canceled", "rejected", "cxl"];
    if column.is_headed(&flags)
        || column.is_headed(&["canceltime", "cancelledtime", "cancelledat", "cancelledon"])
    {
        return |cell| !says_no(cell);
    }
    if column.is_headed(&["active", "isactive", "live"]) {
        return says_no;
    }

    // Beside a status, a remark such as "replaces a cancelled order" need not be about this one.
    if columns.has(Role::Status) { starts_with_an_end } else { says_ended }
}

fn has_word(remark: &str, words: &[&str]) -> bool {
    remark.split(|letter: char| !letter.is_alphabetic()).any(|word| among(word, words))
}

fn is_finished_status(cell: &str) -> bool {
    OrderStatus::of(cell) == Some(OrderStatus::Finished)
}

/// `Rejected: margin not sufficient`
fn starts_with_an_end(remark: &str) -> bool {
    remark
        .split(|letter: char| !letter.is_alphabetic())
        .next()
        .is_some_and(|word| among(word, &ENDED))
        && !says_partly_filled(remark)
}

fn says_ended(remark: &str) -> bool {
    if is_finished_status(remark) || starts_with_an_end(remark) {
        return true;
    }
    has_word(remark, &ENDED) && !has_word(remark, &NOT_YET) && !says_partly_filled(remark)
}

fn says_partly_filled(cell: &str) -> bool {
    let starts_so = cell.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("part"));
    let is_the_status = starts_so && OrderStatus::of(cell).is_some();
    is_the_status || (has_word(cell, &PARTLY) && has_word(cell, &FILLED))
}

fn says_no(cell: &str) -> bool {
    among(cell, &["no", "n", "false"]) || number_in(cell).is_some_and(|number| number.is_zero())
}

fn is_number(cell: &str) -> bool {
    number_in(cell).is_some()
}

fn is_some_number(cell: &str) -> bool {
    number_in(cell).is_some_and(|number| !number.is_zero())
}
