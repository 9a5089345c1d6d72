//! Downloading the day's files. Nothing here runs unless the user asks for it.

mod address;
mod http;
mod proxy;
mod store;

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError, mpsc};

use super::Settings;
use crate::job::Progress;
use crate::model::calendar::day_in_india;
use crate::model::text::format_date;
use crate::model::{Date, Grouping, InvalidValue};
use crate::read::{self, Choices};
pub use address::Address;
use chrono::{DateTime, TimeDelta, Utc};
use http::{Failure, HttpClient};
use store::KeptFile;

/// How far back a dated file is looked for. It is missing on holidays, and until the evening.
const DAYS_BACK: usize = 7;

/// An address without a day is overwritten at about this hour in India, and has the day before's
/// file until then.
const HOUR_OF_RENEWAL: i64 = 6;

/// What to download, and where to keep it.
#[derive(Debug, Clone)]
pub struct Fetch {
    sources: Vec<Address>,
    /// The day whose files are wanted.
    day: Date,
    /// The day of the file that an address without a day in it gives now.
    current: Date,
    pub folder: PathBuf,
    client: HttpClient,
}

/// What one source gave.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FetchOutcome {
    Kept(KeptFile),
    /// `address` is the one to open by hand.
    Failed {
        address: String,
        why: String,
    },
}

impl FetchOutcome {
    pub fn kept(&self) -> Option<&KeptFile> {
        match self {
            Self::Kept(kept) => Some(kept),
            Self::Failed { .. } => None,
        }
    }

    pub fn describe(&self, grouping: Grouping) -> String {
        match self {
            Self::Kept(kept) => {
                let rows = grouping.with_noun(kept.rows, "row");
                let name = read::name_of(&kept.path);
                format!("{} of {}, {rows}: {name}", kept.layout, format_date(kept.day))
            }
            Self::Failed { address, why } => format!("Not downloaded, as {why}: {address}"),
        }
    }
}

impl Fetch {
    /// `date` is a past day, where today's files are not wanted.
    pub fn new(
        settings: &Settings,
        folder: Option<PathBuf>,
        date: Option<Date>,
        now: DateTime<Utc>,
    ) -> Result<Self, InvalidValue> {
        let today = day_in_india(now);
        let folder = folder.ok_or_else(|| {
            InvalidValue("there is no data folder to download into: set HOME".to_owned())
        })?;
        let wanted = date.unwrap_or(today);
        if wanted > today {
            return Err(InvalidValue(format!(
                "{} is still to come: give today or an earlier day",
                format_date(wanted)
            )));
        }

        let sources = match &settings.fetch_sources {
            Some(sources) => sources.clone(),
            None if wanted == today => [vec![Address::of_upstox()], Address::of_nse()].concat(),
            // Upstox has only today's list, which is of no use for a past day.
            None => Address::of_nse(),
        };
        if sources.is_empty() {
            return Err(InvalidValue(
                "fetch_sources lists no address: add one, or remove the setting".to_owned(),
            ));
        }

        Ok(Self {
            sources,
            day: wanted,
            current: day_in_india(now - TimeDelta::hours(HOUR_OF_RENEWAL)),
            folder,
            client: HttpClient::default(),
        })
    }

    /// What to do about a source that failed.
    pub fn by_hand(&self) -> String {
        format!(
            "Open such an address in a browser, and save the file into {}",
            self.folder.display()
        )
    }

    /// Asks all sources at once, so that none waits for another, and tells of each outcome as it
    /// comes. Returns them in the order of the sources.
    pub fn run(
        &self,
        choices: &Choices,
        progress: &Progress,
        mut tell: impl FnMut(&FetchOutcome),
    ) -> Result<Vec<FetchOutcome>, InvalidValue> {
        std::fs::create_dir_all(&self.folder).map_err(|error| {
            InvalidValue(format!(
                "{} cannot be made ({error}): check that you may write there",
                self.folder.display()
            ))
        })?;

        let kept = &Mutex::default();
        let (sender, receiver) = mpsc::channel();
        let mut outcomes = Vec::new();
        progress.set_stage(Grouping::None.with_noun(self.sources.len(), "file"));
        progress.begin(self.sources.len());

        std::thread::scope(|scope| {
            for (at, source) in self.sources.iter().enumerate() {
                let sender = sender.clone();
                scope.spawn(move || {
                    // Sending cannot fail, since the receiver outlives the threads.
                    let _ = sender.send((at, self.download(source, kept, choices, progress)));
                });
            }
            drop(sender);

            for (at, outcome) in receiver.iter().take_while(|_| progress.advance(1).is_ok()) {
                tell(&outcome);
                outcomes.push((at, outcome));
            }
        });

        outcomes.sort_by_key(|&(at, _)| at);
        Ok(outcomes.into_iter().map(|(_, outcome)| outcome).collect())
    }

    /// Downloads one source's file. Only a missing file leads to the day before: after any other
    /// answer, that could pass off an old file as new.
    fn download(
        &self,
        source: &Address,
        kept: &Mutex<Vec<KeptFile>>,
        choices: &Choices,
        progress: &Progress,
    ) -> FetchOutcome {
        let tries = if source.is_dated() { DAYS_BACK + 1 } else { 1 };
        for day in std::iter::successors(Some(self.day), Date::pred_opt).take(tries) {
            if progress.is_cancelled() {
                break;
            }

            let address = source.on(day);
            let bytes = match self.client.get(&address, progress) {
                Ok(bytes) => bytes,
                Err(Failure::Missing(_)) if source.is_dated() => continue,
                Err(failure) => return FetchOutcome::Failed { address, why: failure.to_string() },
            };

            // Files are kept one at a time, so that two of one kind get two names.
            let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
            let named_for = if source.is_dated() || source.has_span() { day } else { self.current };
            return match store::keep(&self.folder, &bytes, named_for, &kept, choices) {
                Ok(file) => {
                    kept.push(file.clone());
                    FetchOutcome::Kept(file)
                }
                Err(why) => {
                    FetchOutcome::Failed { address, why: format!("it is no file to keep ({why})") }
                }
            };
        }

        let why = format!(
            "there is no such file for {} or the {DAYS_BACK} days before",
            format_date(self.day)
        );
        FetchOutcome::Failed { address: source.on(self.day), why }
    }
}

#[cfg(test)]
mod tests;
