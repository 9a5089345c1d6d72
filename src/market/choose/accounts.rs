//! Which files give the open orders, or the shares held.

use super::{candidates, days_between};
use crate::market::files::days::Timing;
use crate::market::{FileKind, FullSource, LoadedSource, Request, Sources, UnreadFile};
use crate::model::Date;

/// A folder's file that is this much older than the newest is left out: its export job has ended.
const DAYS_A_FILE_IS_AWAITED: i64 = 31;

#[derive(Default)]
pub struct AccountFiles<'a> {
    /// The newest first.
    pub used: Vec<FullSource<'a>>,
    /// Why a file that should be among them cannot be read.
    pub broken: Vec<String>,
    /// Each named file that is not used, with the newer one that takes its place.
    pub replaced: Vec<(&'a LoadedSource, &'a LoadedSource)>,
    /// The first file of the ex-date or later, where there is none from before it.
    pub too_late: Option<&'a LoadedSource>,
}

/// The files of orders or shares from before an ex-date: the named ones, or else a folder's newest
/// of each [`LoadedSource::series`].
pub fn account_files<'a>(
    sources: &'a Sources,
    request: &Request,
    kind: FileKind,
    ex_date: Option<Date>,
) -> Result<AccountFiles<'a>, UnreadFile> {
    let (later, mut before): (Vec<_>, Vec<_>) = candidates(sources, request, kind)
        .into_iter()
        .partition(|file| file.timing(ex_date) == Timing::OnOrAfter);
    let Some(&best) = before.first() else {
        return Ok(AccountFiles { too_late: later.last().copied(), ..AccountFiles::default() });
    };
    before.retain(|file| file.is_named_by_user() == best.is_named_by_user());

    let mut files = AccountFiles::default();
    for (at, file) in before.iter().enumerate() {
        if let Some(newer) = before.iter().take(at).find(|newer| replaces(newer, file)) {
            if file.is_named_by_user() {
                files.replaced.push((file, newer));
            }
            continue;
        }
        let age = days_between(best.likely_day, file.likely_day);
        if !file.is_named_by_user() && age > DAYS_A_FILE_IS_AWAITED {
            continue;
        }

        match file.read() {
            Ok(file) => files.used.push(file),
            Err(UnreadFile { failure: Some(why), .. }) => files.broken.push(why),
            Err(unread) => return Err(unread),
        }
    }
    Ok(files)
}

/// Whether a file takes the place of an older one of its series. The sheets of a workbook, and the
/// named files of one day, are parts of a whole instead.
fn replaces(newer: &LoadedSource, older: &LoadedSource) -> bool {
    let is_saved_again = !newer.is_named_by_user() && newer.id().file != older.id().file;
    newer.series == older.series && (is_saved_again || newer.is_of_a_later_day_than(older))
}
