//! Which cash bhavcopy gives a share's close.

use chrono::TimeDelta;

use super::candidates;
use crate::market::{FileKind, FullSource, LoadedSource, Request, Sources, UnreadFile};
use crate::model::{Date, Price};
use crate::read::Content;

/// A share's closing price, with the file that it is from.
#[derive(Clone, Copy)]
pub struct LoadedClose<'a> {
    pub from: FullSource<'a>,
    pub price: Price,
}

/// The symbol's close on exactly this day. No other day's will do.
pub fn close_on<'a>(
    sources: &'a Sources,
    request: &Request,
    day: Date,
) -> Result<Option<LoadedClose<'a>>, UnreadFile> {
    let mut of_the_day = candidates(sources, request, FileKind::Closes);
    of_the_day.retain(|file| file.span.is_some_and(|span| span.first == day && span.last == day));
    of_the_day.sort_by_key(|file| file.is_broken());

    for file in of_the_day {
        let from = file.read()?;
        if let Content::Closes(closes) = from.content()
            && let Some(&price) = closes.get(&request.symbol)
        {
            return Ok(Some(LoadedClose { from, price }));
        }
    }
    Ok(None)
}

/// The symbol's close in the newest cash bhavcopy that is from `since` or later, and from before
/// the ex-date.
pub fn newest_close<'a>(
    sources: &'a Sources,
    request: &Request,
    since: Option<Date>,
    ex_date: Option<Date>,
) -> Result<Option<LoadedClose<'a>>, UnreadFile> {
    let days = sources.of_kind(FileKind::Closes).filter_map(LoadedSource::first_day);
    let newest =
        days.filter(|&day| Some(day) >= since && ex_date.is_none_or(|ex_date| day < ex_date)).max();
    newest.map_or(Ok(None), |day| close_on(sources, request, day))
}

/// The newest cash close from before an ex-date, unless it is too old to judge a dividend by.
pub fn recent_close<'a>(
    sources: &'a Sources,
    request: &Request,
    ex_date: Option<Date>,
) -> Result<Option<LoadedClose<'a>>, UnreadFile> {
    const A_QUARTER: TimeDelta = TimeDelta::days(92);

    let until = [ex_date, sources.newest_day()].into_iter().flatten().min();
    newest_close(sources, request, until.map(|day| day - A_QUARTER), ex_date)
}
