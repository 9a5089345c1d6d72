//! Which trading days a source may describe: by its content, else by its name, else by the time
//! at which it was last changed.

use std::fmt;

use chrono::{Days, Months, Timelike};

use crate::model::calendar::{close_of, day_in_india, days_apart};
use crate::model::text::day;
use crate::model::{Calendar, Date, Exchange};
use crate::read::{Clues, Content, Dating, FileKind, Source};

/// No run of holidays, and no expired contract left in a list, lasts longer.
const A_WEEK: i64 = 7;
const OPENING_HOUR: u32 = 9;

/// How a span is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Known {
    /// The file gives its trade date.
    Stated,
    /// A master, written on this day for the next.
    Written(Date),
    /// A master with this day in its name.
    MasterNamed(Date),
    /// Positions that the clearing house adjusted after the close of this day.
    CarriedFrom(Date),
    Name,
    Packed,
    Expiries,
    /// By the time at which the file was last changed.
    Changed,
}

/// The first and last day that a source may describe. For most they are one day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub first: Date,
    pub last: Date,
    pub known: Known,
}

/// Where a source lies against an ex-date.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Before,
    Either,
    /// On the ex-date or later, so already adjusted.
    After,
}

impl Span {
    pub fn on(day: Date, known: Known) -> Self {
        Self { first: day, last: day, known }
    }

    pub fn side_of(self, ex_date: Date) -> Side {
        if self.last < ex_date {
            Side::Before
        } else if self.first < ex_date {
            Side::Either
        } else {
            Side::After
        }
    }

    fn holds(self, day: Date) -> bool {
        (self.first..=self.last).contains(&day)
    }

    /// Its first day, if it is narrow enough for that to stand for all of it.
    pub fn as_of(self) -> Option<Date> {
        Some(self.first).filter(|&first| days_apart(first, self.last) <= A_WEEK)
    }

    pub fn is_master(self) -> bool {
        matches!(self.known, Known::Written(_) | Known::MasterNamed(_))
    }

    /// `13-Jun-2024, as a master written on 12-Jun-2024`
    pub fn with_reason(self) -> String {
        match self.known {
            Known::Stated => self.to_string(),
            Known::Written(on) => format!("{self}, as a master written on {}", day(on)),
            Known::MasterNamed(on) => format!("{self}, as a master named for {}", day(on)),
            Known::CarriedFrom(on) => {
                format!("{self}, as positions carried forward from {}", day(on))
            }
            Known::Name => format!("{self}, by its name"),
            Known::Packed => format!("{self}, by the time in its archive"),
            Known::Expiries => format!("{self}, by its expiries"),
            Known::Changed => format!("{self}, by the time it was last changed"),
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last {
            f.write_str(&day(self.first))
        } else {
            write!(f, "a day from {} to {}", day(self.first), day(self.last))
        }
    }
}

/// `None` for a file that gives no clue, such as an undated table of the user's own.
pub fn span(source: &Source, kind: FileKind, is_whole: bool, calendar: &Calendar) -> Option<Span> {
    let clues = &source.clues;
    // Two dates in an action list's name are the ex-dates that were asked for, and not its day.
    if kind == FileKind::Actions && clues.first_in_name.is_some() {
        return None;
    }
    if clues.dating == Dating::OwnDay {
        let stated = clues.stated.first().zip(clues.stated.last());
        let stated = stated.map(|(&first, &last)| Span { first, last, known: Known::Stated });
        return stated.or(clues.in_name.map(|day| Span::on(day, Known::Name)));
    }
    if clues.dating == Dating::CarriedForward {
        return clues
            .stated
            .first()
            .map(|&day| Span::on(calendar.trading_day_after(day), Known::CarriedFrom(day)));
    }
    let bounds = by_expiries(source, is_whole, calendar);
    if clues.dating == Dating::Master
        && let Some(span) = master(source, calendar)
    {
        return Some(within(span, bounds));
    }
    let packed = clues.packed.filter(|&packed| {
        // An archive made long after its first contract expired was packed again by somebody.
        bounds.is_none_or(|bounds| {
            packed >= bounds.first && (packed - bounds.last).num_days() <= A_WEEK
        })
    });
    let made = match (packed, clues.in_name) {
        // Packing again can only make the time later, so an earlier name casts doubt on it.
        (Some(packed), Some(named))
            if named < packed && bounds.is_none_or(|bounds| bounds.holds(named)) =>
        {
            Span { first: named, last: packed, known: Known::Packed }
        }
        (Some(packed), _) => Span::on(packed, Known::Packed),
        (None, Some(named)) => Span::on(named, Known::Name),
        (None, None) => return bounds,
    };
    Some(within(list_made_on(made, clues, calendar), bounds))
}

/// The day on which a file was last changed, where that says more than `known` and can be believed.
/// `newest_dated` is the newest day that any file describes by its content or name.
pub fn by_time_of_change(
    source: &Source,
    kind: FileKind,
    known: Option<Span>,
    newest_dated: Option<Date>,
    calendar: &Calendar,
) -> Option<Span> {
    let changed = source.clues.changed?;
    let day = day_in_india(changed);
    let on_the_day = Span::on(day, Known::Changed);

    // A list cannot have been got later than it was saved, whatever its name says.
    if kind == FileKind::Actions {
        return known.is_none_or(|named| named.first > day).then_some(on_the_day);
    }
    if let Some(known) = known {
        let narrows_it = known.known == Known::Expiries && known.holds(day);
        return narrows_it.then(|| list_made_on(on_the_day, &source.clues, calendar));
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
    Some(Span { first, last, known: Known::Changed })
}

/// The last day on which a file could have been made, by the expiries in it.
fn last_possible_day(source: &Source) -> Option<Date> {
    match &source.content {
        Content::Contracts(file) => file.nearest_expiry(),
        // A book may go on showing positions that have expired.
        Content::Positions(book) | Content::Orders(book) => {
            book.samples.values().flat_map(|held| held.iter()).map(|held| held.expiry).max()
        }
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

/// The date in a source's name, where its content says otherwise.
pub fn disputed_name(source: &Source, span: Span) -> Option<Date> {
    let named = source.clues.in_name?;
    let agrees = match span.known {
        Known::Name | Known::MasterNamed(_) | Known::Changed => true,
        Known::Written(written) | Known::CarriedFrom(written) => {
            named == written || named == span.first
        }
        Known::Stated => span.holds(named),
        Known::Packed => source.clues.packed == Some(named),
        Known::Expiries => false,
    };
    if agrees { None } else { Some(named) }
}

/// NSE writes its master in the evening, for the next trading day.
fn master(source: &Source, calendar: &Calendar) -> Option<Span> {
    let clues = &source.clues;
    let written = clues.written.map(|moment| moment.date()).or(clues.stated.first().copied());
    let (made, known) = match (written, clues.in_name) {
        (Some(written), _) => (written, Known::Written(written)),
        (None, Some(named)) => (named, Known::MasterNamed(named)),
        (None, None) => return None,
    };
    let next = calendar.trading_day_after(made);
    // Contracts are listed the evening before they start, which shows a holiday that the calendar lacks.
    let starts =
        clues.latest_start.filter(|&start| start > made && days_apart(start, made) <= A_WEEK);
    let in_the_night = clues.written.is_some_and(|moment| moment.hour() < OPENING_HOUR);
    Some(match starts {
        Some(start) => Span::on(start.max(next), known),
        None if in_the_night && calendar.is_trading_day(made) => Span::on(made, known),
        // Whether BSE dates its master by the day of writing or the day described is not known.
        None if exchanges(source).contains(&Exchange::Bse) => {
            Span { first: made, last: next, known }
        }
        None if !calendar.covers(next) => {
            Span { first: next, last: calendar.trading_day_after(next), known }
        }
        None => Span::on(next, known),
    })
}

/// A broker's list is that morning's. One made on a day without trading, or a master known only by when it was
/// packed, may also be the next trading day's.
fn list_made_on(made: Span, clues: &Clues, calendar: &Calendar) -> Span {
    let may_be_next = clues.dating == Dating::Master || !calendar.is_trading_day(made.last);
    let last = if may_be_next { calendar.trading_day_after(made.last) } else { made.last };
    Span { first: calendar.trading_day_on_or_before(made.first), last, ..made }
}

/// A list cannot hold contracts that did not exist yet. It may have kept expired ones, so a later date only
/// widens the doubt.
fn within(span: Span, bounds: Option<Span>) -> Span {
    match bounds {
        Some(bounds) if span.last < bounds.first => bounds,
        Some(bounds) if span.first > bounds.last && span.known != Known::Packed => {
            Span { last: span.last, ..bounds }
        }
        _ => span,
    }
}

/// A list is of no day after its nearest expiry, nor of one before its farthest stock contract was listed. With
/// weekly options in it, it is of the week up to that nearest expiry.
fn by_expiries(source: &Source, is_whole: bool, calendar: &Calendar) -> Option<Span> {
    let Content::Contracts(file) = &source.content else { return None };
    let farthest = file
        .listings
        .values()
        .flatten()
        .filter_map(|listing| listing.contracts.last())
        .map(|c| c.expiry);
    let predecessor_month = farthest.max().or(source.clues.expiries.first().copied())?;
    let predecessor =
        calendar.monthly_expiry(predecessor_month.checked_sub_months(Months::new(3))?)?;
    // BSE's expiry may fall some days before NSE's.
    let slack = if exchanges(source).contains(&Exchange::Bse) { 6 } else { 0 };
    let mut first = calendar.trading_day_after(predecessor.checked_sub_days(Days::new(slack))?);
    let mut live = source.clues.expiries.range(first..).copied();
    let (last, third) = (live.next()?, live.nth(1));
    if is_whole && third.is_some_and(|third| days_apart(third, last) <= 2 * A_WEEK + 1) {
        let week_before = calendar.trading_day_on_or_before(last.checked_sub_days(Days::new(7))?);
        first = first.max(calendar.trading_day_after(week_before));
    }
    Some(Span { first, last, known: Known::Expiries })
}

/// The exchanges whose contracts a source is known to hold.
pub fn exchanges(source: &Source) -> Vec<Exchange> {
    let Content::Contracts(file) = &source.content else { return Vec::new() };
    let has = |exchange: &Exchange| {
        file.listings.values().flatten().any(|listing| listing.exchange == Some(*exchange))
    };
    Exchange::ALL.into_iter().filter(has).collect()
}
