//! Which trading days a source may describe: by its content, else by its name, else by the time
//! at which it was last changed.

use std::fmt;
use std::sync::Arc;

use chrono::{Days, Months, Timelike};

use super::loaded::ReadState;
use crate::model::calendar::{close_of, day_in_india, days_apart};
use crate::model::text::format_date;
use crate::model::{Calendar, Date, Exchange, Position};
use crate::read::{Clues, Content, Dating, FileKind, Source};

/// In days. No run of holidays, and no expired contract left in a list, lasts longer.
const A_WEEK: i64 = 7;
const OPENING_HOUR: u32 = 9;

/// The clue that a source's days are taken from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DatedBy {
    /// The file gives its trade date.
    TradeDate,
    /// A master, written on this day for the next.
    MasterWrittenOn(Date),
    /// A master with this day in its name.
    MasterNamedFor(Date),
    /// Positions that the clearing house adjusted after the close of this day.
    CarriedForwardFrom(Date),
    /// A date in the file's name.
    FileName,
    /// The time that an archive records for the file.
    ArchiveTime,
    /// The expiries of the file's contracts.
    Expiries,
    /// The time at which the file was last changed.
    TimeOfChange,
}

/// The first and last day that a source may describe. For most they are one day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DaySpan {
    pub first: Date,
    pub last: Date,
    pub dated_by: DatedBy,
}

/// Where a source lies against an ex-date.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Timing {
    Before,
    /// The source may be of a day on either side.
    Unsure,
    /// The source is already adjusted.
    OnOrAfter,
}

impl DaySpan {
    pub fn on(day: Date, dated_by: DatedBy) -> Self {
        Self { first: day, last: day, dated_by }
    }

    pub fn timing(self, ex_date: Date) -> Timing {
        if self.last < ex_date {
            Timing::Before
        } else if self.first < ex_date {
            Timing::Unsure
        } else {
            Timing::OnOrAfter
        }
    }

    pub fn contains(self, day: Date) -> bool {
        (self.first..=self.last).contains(&day)
    }

    /// The first day, if the span is narrow enough for that day to stand for all of it.
    pub fn as_of(self) -> Option<Date> {
        (days_apart(self.first, self.last) <= A_WEEK).then_some(self.first)
    }

    pub fn is_master(self) -> bool {
        matches!(self.dated_by, DatedBy::MasterWrittenOn(_) | DatedBy::MasterNamedFor(_))
    }

    /// `13-Jun-2024, as a master written on 12-Jun-2024`
    pub fn with_reason(self) -> String {
        match self.dated_by {
            DatedBy::TradeDate => self.to_string(),
            DatedBy::MasterWrittenOn(on) => {
                format!("{self}, as a master written on {}", format_date(on))
            }
            DatedBy::MasterNamedFor(on) => {
                format!("{self}, as a master named for {}", format_date(on))
            }
            DatedBy::CarriedForwardFrom(on) => {
                format!("{self}, as positions carried forward from {}", format_date(on))
            }
            DatedBy::FileName => format!("{self}, by its name"),
            DatedBy::ArchiveTime => format!("{self}, by the time in its archive"),
            DatedBy::Expiries => format!("{self}, by its expiries"),
            DatedBy::TimeOfChange => format!("{self}, by the time it was last changed"),
        }
    }
}

impl fmt::Display for DaySpan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last {
            f.write_str(&format_date(self.first))
        } else {
            write!(f, "a day from {} to {}", format_date(self.first), format_date(self.last))
        }
    }
}

/// The days that a source may describe, by its content or its name. `None` for a file that gives no
/// clue, such as an undated table of the user's own.
pub fn by_content(
    source: &Source,
    kind: FileKind,
    read_state: &ReadState,
    calendar: &Calendar,
) -> Option<DaySpan> {
    let clues = &source.clues;
    // Two dates in an action list's name are the ex-dates that were asked for, and not its day.
    if kind == FileKind::Actions && clues.first_in_name.is_some() {
        return None;
    }

    match clues.dating {
        Dating::OwnDay => by_own_day(clues),
        Dating::CarriedForward => {
            let &day = clues.stated.first()?;
            Some(DaySpan::on(calendar.trading_day_after(day), DatedBy::CarriedForwardFrom(day)))
        }
        Dating::Master | Dating::BrokerList => of_contract_list(source, read_state, calendar),
    }
}

/// The trade dates in a file's rows, or else the date in its name.
fn by_own_day(clues: &Clues) -> Option<DaySpan> {
    match (clues.stated.first(), clues.stated.last()) {
        (Some(&first), Some(&last)) => Some(DaySpan { first, last, dated_by: DatedBy::TradeDate }),
        _ => clues.in_name.map(|day| DaySpan::on(day, DatedBy::FileName)),
    }
}

/// A master or a broker's list is dated by when it was made, within what its expiries allow.
fn of_contract_list(
    source: &Source,
    read_state: &ReadState,
    calendar: &Calendar,
) -> Option<DaySpan> {
    let clues = &source.clues;
    let bounds = by_expiries(source, read_state, calendar);
    if clues.dating == Dating::Master
        && let Some(span) = of_master(source, calendar)
    {
        return Some(within(span, bounds));
    }

    // An archive made long after its first contract expired was packed again by somebody.
    let packed = clues.packed.filter(|&packed| {
        bounds.is_none_or(|bounds| {
            packed >= bounds.first && (packed - bounds.last).num_days() <= A_WEEK
        })
    });
    let made = match (packed, clues.in_name) {
        // Packing again can only make the time later, so an earlier name casts doubt on it.
        (Some(packed), Some(named))
            if named < packed && bounds.is_none_or(|bounds| bounds.contains(named)) =>
        {
            DaySpan { first: named, last: packed, dated_by: DatedBy::ArchiveTime }
        }
        (Some(packed), _) => DaySpan::on(packed, DatedBy::ArchiveTime),
        (None, Some(named)) => DaySpan::on(named, DatedBy::FileName),
        (None, None) => return bounds,
    };
    Some(within(list_made_on(made, clues, calendar), bounds))
}

/// The day on which a file was last changed, where that says more than `by_content` and can be
/// believed. `newest_dated` is the newest day that any file describes by its content or name.
pub fn by_time_of_change(
    source: &Source,
    kind: FileKind,
    by_content: Option<DaySpan>,
    newest_dated: Option<Date>,
    calendar: &Calendar,
) -> Option<DaySpan> {
    let changed = source.clues.changed?;
    let day = day_in_india(changed);
    let on_the_day = DaySpan::on(day, DatedBy::TimeOfChange);

    // A list cannot have been got later than it was saved, whatever its name says.
    if kind == FileKind::Actions {
        return by_content.is_none_or(|named| named.first > day).then_some(on_the_day);
    }

    // Of the spans that content gives, the time narrows down only one that is known by expiries.
    if let Some(span) = by_content {
        if span.dated_by == DatedBy::Expiries && span.contains(day) {
            return Some(list_made_on(on_the_day, &source.clues, calendar));
        }
        return None;
    }

    // A later time is that of a copy, and says nothing about what the file describes.
    let a_month_on = newest_dated.and_then(|newest| newest.checked_add_months(Months::new(1)));
    let limits = [last_possible_day(source).or(a_month_on), source.clues.year_in_name];
    if limits.into_iter().flatten().any(|limit| day > limit) {
        return None;
    }

    // In the evening the exchange already publishes the next day's contracts, lots and limits.
    let first = calendar.trading_day_on_or_before(day);
    let is_the_desks_own = matches!(kind, FileKind::Book | FileKind::Orders | FileKind::Shares);
    let may_be_next = !is_the_desks_own && changed >= close_of(first);
    let last = if may_be_next { calendar.trading_day_after(first) } else { first };
    Some(DaySpan { first, last, dated_by: DatedBy::TimeOfChange })
}

/// The last day on which a file could have been made, by the expiries in it.
fn last_possible_day(source: &Source) -> Option<Date> {
    match &source.content {
        Content::Contracts(file) => file.nearest_expiry(),
        // A book may go on showing positions that have expired.
        Content::Positions(book) => last_expiry(book.samples.values()),
        Content::Orders(book) => last_expiry(book.positions.values()),
        Content::Lots(lots) => lots.values().flatten().map(|&(month, _)| month).max(),
        Content::Limits(_)
        | Content::Shares(_)
        | Content::Volatilities(_)
        | Content::ExposureRates(_)
        | Content::Schemes(_)
        | Content::Closes(_)
        | Content::Actions(_)
        | Content::Circular(_)
        | Content::Scenario(_)
        | Content::Holidays(_)
        | Content::NewNames(_) => None,
    }
}

fn last_expiry<'a>(of_each_symbol: impl Iterator<Item = &'a Arc<Vec<Position>>>) -> Option<Date> {
    of_each_symbol.flat_map(|positions| positions.iter()).map(|held| held.expiry).max()
}

/// The date in a source's name, where its content says otherwise.
pub fn disputed_name(source: &Source, span: DaySpan) -> Option<Date> {
    let named = source.clues.in_name?;
    let agrees = match span.dated_by {
        DatedBy::FileName | DatedBy::MasterNamedFor(_) | DatedBy::TimeOfChange => true,
        DatedBy::MasterWrittenOn(written) | DatedBy::CarriedForwardFrom(written) => {
            named == written || named == span.first
        }
        DatedBy::TradeDate => span.contains(named),
        DatedBy::ArchiveTime => source.clues.packed == Some(named),
        DatedBy::Expiries => false,
    };
    if agrees { None } else { Some(named) }
}

/// The day that a master describes. NSE writes it in the evening, for the next trading day.
fn of_master(source: &Source, calendar: &Calendar) -> Option<DaySpan> {
    let clues = &source.clues;
    let written = clues.written.map(|moment| moment.date()).or(clues.stated.first().copied());
    let (made, dated_by) = match (written, clues.in_name) {
        (Some(written), _) => (written, DatedBy::MasterWrittenOn(written)),
        (None, Some(named)) => (named, DatedBy::MasterNamedFor(named)),
        (None, None) => return None,
    };
    let next = calendar.trading_day_after(made);

    // Contracts are listed the evening before they start, which shows a holiday that the calendar
    // lacks.
    if let Some(start) = clues.latest_start
        && start > made
        && days_apart(start, made) <= A_WEEK
    {
        return Some(DaySpan::on(start.max(next), dated_by));
    }

    let is_before_the_open = clues.written.is_some_and(|moment| moment.hour() < OPENING_HOUR);
    if is_before_the_open && calendar.is_trading_day(made) {
        return Some(DaySpan::on(made, dated_by));
    }

    let next_day = DaySpan::on(next, dated_by);
    // Whether BSE dates its master by the day of writing or the day described is not known.
    if exchanges(source).contains(&Exchange::Bse) {
        return Some(DaySpan { first: made, ..next_day });
    }
    // In a year whose holidays are not known, the next day may be one.
    if !calendar.knows_holidays_of(next) {
        return Some(DaySpan { last: calendar.trading_day_after(next), ..next_day });
    }
    Some(next_day)
}

/// The days that a contract list may describe, given when it was `made`. A broker's list describes
/// that same day. One made on a day without trading, or a master, may describe the next trading
/// day.
fn list_made_on(made: DaySpan, clues: &Clues, calendar: &Calendar) -> DaySpan {
    let may_be_next = clues.dating == Dating::Master || !calendar.is_trading_day(made.last);
    let last = if may_be_next { calendar.trading_day_after(made.last) } else { made.last };
    DaySpan { first: calendar.trading_day_on_or_before(made.first), last, ..made }
}

/// Corrects a list's `span` by the `bounds` that its expiries set. A span before them is wrong,
/// since a list cannot hold contracts that did not exist yet. A span after them may be right, since
/// a list may keep expired contracts, so the result then covers both.
fn within(span: DaySpan, bounds: Option<DaySpan>) -> DaySpan {
    match bounds {
        Some(bounds) if span.last < bounds.first => bounds,
        Some(bounds) if span.first > bounds.last && span.dated_by != DatedBy::ArchiveTime => {
            DaySpan { last: span.last, ..bounds }
        }
        _ => span,
    }
}

/// The days that a contract list's expiries allow: from the listing of its farthest stock contract
/// to its nearest expiry. With weekly options in it, only the week up to that expiry.
fn by_expiries(source: &Source, read_state: &ReadState, calendar: &Calendar) -> Option<DaySpan> {
    const MOST_DAYS_BSE_IS_AHEAD: u64 = 6;

    let Content::Contracts(file) = &source.content else { return None };
    let listings = file.listings.values().flatten();
    let last_expiries = listings.filter_map(|listing| Some(listing.contracts.last()?.expiry));
    let farthest = last_expiries.max().or(source.clues.expiries.first().copied())?;

    // A contract is listed when that of three months before expires, which on BSE may be some days
    // before it does on NSE.
    let predecessor = calendar.monthly_expiry(farthest.checked_sub_months(Months::new(3))?)?;
    let slack = if exchanges(source).contains(&Exchange::Bse) { MOST_DAYS_BSE_IS_AHEAD } else { 0 };
    let mut first = calendar.trading_day_after(predecessor.checked_sub_days(Days::new(slack))?);

    // Three expiries within fifteen days must be weekly ones.
    let mut live = source.clues.expiries.range(first..).copied();
    let nearest = live.next()?;
    let third = live.nth(1);
    let has_weeklies = third.is_some_and(|third| days_apart(third, nearest) <= 2 * A_WEEK + 1);
    if has_weeklies && *read_state == ReadState::Whole {
        let week_before =
            calendar.trading_day_on_or_before(nearest.checked_sub_days(Days::new(7))?);
        first = first.max(calendar.trading_day_after(week_before));
    }
    Some(DaySpan { first, last: nearest, dated_by: DatedBy::Expiries })
}

/// The exchanges whose contracts a source is known to hold.
pub fn exchanges(source: &Source) -> Vec<Exchange> {
    let Content::Contracts(file) = &source.content else { return Vec::new() };
    let listings = file.listings.values().flatten();
    Exchange::ALL
        .into_iter()
        .filter(|&exchange| listings.clone().any(|listing| listing.exchange == Some(exchange)))
        .collect()
}
