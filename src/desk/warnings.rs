//! Warnings about the loaded files as a whole: what is missing or too old for events to be seen.

use crate::market::{self, FileKind, Provenance, Sources, UnreadFile, agenda};
use crate::model::Date;
use crate::model::text::{format_date, list_first_few};
use crate::write::Remark;

/// NSE gives its action list to a browser, and probably not to a program.
const SAVE_THE_LIST: &str = "To see what is coming, save the CSV of NSE's corporate actions, from \
    nseindia.com/companies-listing/corporate-filings-actions, and open it here.";

/// Why the events from `first_day` on may be too few, or too many.
pub fn on_outlook(
    sources: &Sources,
    first_day: Date,
    today: Date,
) -> Result<Vec<Remark>, UnreadFile> {
    let mut warnings = Vec::new();

    if sources.has(FileKind::Actions) && !sources.has(FileKind::Contracts) {
        let which = if sources.has(FileKind::Book) {
            "only the book's symbols are listed"
        } else {
            "shares without futures are listed too"
        };
        warnings.push(Remark::warning(format!(
            "No contracts are loaded, so {which}, and no dividend can be judged."
        )));
    }
    if sources.has(FileKind::Contracts) && !sources.has_announcements() {
        warnings.push(Remark::warning(format!(
            "No action list is loaded, so an adjustment shows only once the contracts have it. \
             {SAVE_THE_LIST}"
        )));
    }

    if let Some(end) = market::last_day_covered(sources)
        && end < first_day
    {
        warnings.push(Remark::warning(format!(
            "The action list ends on {}, so it says nothing of these days. Load a newer one.",
            format_date(end)
        )));
    }
    warnings.extend(stale_downloads(sources, today));

    for circular in agenda::unplaced_circulars(sources) {
        warnings.push(Remark::warning(format!(
            "{circular} gives no symbol or no ex-date, so it has no day here. Open it by name to \
             say which."
        )));
    }
    warnings.extend(unlisted_symbols(sources, None)?);
    Ok(warnings)
}

/// Downloads load without being named, so that their age is easily overlooked.
pub fn stale_downloads(sources: &Sources, today: Date) -> Option<Remark> {
    let best = sources.of_kind(FileKind::Contracts).next()?;
    if best.provenance != Provenance::Downloaded {
        return None;
    }

    let newest = agenda::newest_day(sources, FileKind::Contracts)?;
    if newest >= sources.calendar().trading_day_on_or_before(today) {
        return None;
    }
    let text =
        format!("The newest download describes {}. Fetch again for today's.", format_date(newest));
    Some(Remark::warning(text))
}

/// The warning on held symbols that the current contracts lack, whose events cannot be seen.
pub fn unlisted_symbols(
    sources: &Sources,
    ex_date: Option<Date>,
) -> Result<Option<Remark>, UnreadFile> {
    let unlisted = market::unlisted::held(sources, ex_date)?;
    if unlisted.is_empty() {
        return Ok(None);
    }
    Ok(Some(Remark::warning(format!(
        "The book holds {}, which the current contracts lack. If a name has changed, load \
         symbolchange.csv or older contracts.",
        list_first_few(unlisted.iter().map(ToString::to_string))
    ))))
}
