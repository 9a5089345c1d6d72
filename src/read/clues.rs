//! What a file shows about the day that it describes. Weighing the clues is the job of `market`.

use std::collections::BTreeSet;

use chrono::{DateTime, NaiveDateTime, Utc};

use crate::model::Date;

/// How the files of a layout stand to the dates that they bear.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Dating {
    /// It describes the day that it bears, if it bears one: a bhavcopy, a book, a table of the user's own.
    #[default]
    OwnDay,
    /// An exchange's contract master, written in the evening for the next trading day.
    Master,
    /// A broker's list of the morning on which it was made, which it does not state.
    BrokerList,
    /// Positions that bear the last cum day, and are already adjusted for the next.
    CarriedForward,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Clues {
    pub dating: Dating,
    /// The trade dates in its rows, or the date above its header.
    pub stated: BTreeSet<Date>,
    /// When the exchange wrote it, in India's time.
    pub written: Option<NaiveDateTime>,
    /// The last day on which one of its contracts begins to trade.
    pub latest_start: Option<Date>,
    /// The expiries of all its instruments, indices included, in a list that states no day.
    pub expiries: BTreeSet<Date>,
    /// The day on which it was put into its zip or gzip.
    pub packed: Option<Date>,
    /// The date in its name.
    pub in_name: Option<Date>,
    /// When it was last changed, or the end of a year in its name if that is earlier. This only ranks files
    /// that nothing else tells apart.
    pub changed: Option<DateTime<Utc>>,
}
