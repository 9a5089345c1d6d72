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
use crate::model::text::day;
use crate::model::{Date, Grouping, Invalid};
use crate::read::{self, Choices};
pub use address::Address;
use chrono::{DateTime, TimeDelta, Utc};
use http::{Client, Failure};
use store::Kept;

/// A dated file is missing on holidays, and until the evening.
const DAYS_BACK: usize = 7;

/// An address without a day is overwritten at about this hour in India, and has the day before's file until then.
const HOUR_OF_RENEWAL: i64 = 6;

#[derive(Debug, Clone)]
pub struct Fetch {
    sources: Vec<Address>,

    day: Date,
    /// The day of whatever an address without one has now.
    current: Date,
    pub folder: PathBuf,
    client: Client,
}

/// What one source gave.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    Kept(Kept),
    /// `address` is the one to open by hand.
    Failed {
        address: String,
        why: String,
    },
}

impl Outcome {
    pub fn kept(&self) -> Option<&Kept> {
        if let Self::Kept(kept) = self { Some(kept) } else { None }
    }

    pub fn describe(&self, g: Grouping) -> String {
        match self {
            Self::Kept(kept) => {
                format!(
                    "{} of {}, {}: {}",
                    kept.layout,
                    day(kept.day),
                    g.count(kept.rows, "row"),
                    read::name_of(&kept.path)
                )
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
    ) -> Result<Self, Invalid> {
        let today = day_in_india(now);
        let folder = folder.ok_or_else(|| {
            Invalid("there is no data folder to download into: set HOME".to_owned())
        })?;
        if let Some(date) = date.filter(|&date| date > today) {
            return Err(Invalid(format!(
                "{} is still to come: give today or an earlier day",
                day(date)
            )));
        }
        // Upstox has only today's list, which is of no use for a past day.
        let upstox = date.is_none_or(|date| date == today).then(Address::of_upstox);
        let usual = || upstox.into_iter().chain(Address::of_nse()).collect();
        let sources = settings.fetch_sources.clone().unwrap_or_else(usual);
        if sources.is_empty() {
            return Err(Invalid(
                "fetch_sources lists no address: add one, or remove the setting".to_owned(),
            ));
        }

        Ok(Self {
            sources,

            day: date.unwrap_or(today),
            current: day_in_india(now - TimeDelta::hours(HOUR_OF_RENEWAL)),
            folder,
            client: Client::default(),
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
        mut tell: impl FnMut(&Outcome),
    ) -> Result<Vec<Outcome>, Invalid> {
        std::fs::create_dir_all(&self.folder).map_err(|error| {
            Invalid(format!(
                "{} cannot be made ({error}): check that you may write there",
                self.folder.display()
            ))
        })?;

        let (kept, (sender, receiver)) = (Mutex::default(), mpsc::channel());
        let mut outcomes = Vec::new();
        progress.name(Grouping::None.count(self.sources.len(), "file"));
        progress.begin(self.sources.len());
        std::thread::scope(|scope| {
            for (at, source) in self.sources.iter().enumerate() {
                let (sender, kept) = (sender.clone(), &kept);
                scope.spawn(move || {
                    sender.send((at, self.ask(source, kept, choices, progress))).is_ok()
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

    /// Only a missing file leads to the day before. After any other answer that could pass off an old file as new.
    fn ask(
        &self,
        source: &Address,
        kept: &Mutex<Vec<Kept>>,
        choices: &Choices,
        progress: &Progress,
    ) -> Outcome {
        let days = std::iter::successors(Some(self.day), Date::pred_opt)
            .take(if source.is_dated() { DAYS_BACK + 1 } else { 1 });
        for day in days.take_while(|_| !progress.is_cancelled()) {
            let address = source.on(day);
            let named_for = if source.is_dated() || source.has_span() { day } else { self.current };
            let why = match self.client.get(&address, progress) {
                Err(Failure::Missing(_)) if source.is_dated() => continue,
                Err(failure) => failure.to_string(),
                Ok(bytes) => {
                    // One at a time, so that two files of one kind get two names.
                    let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
                    match store::keep(&self.folder, &bytes, named_for, &kept, choices) {
                        Ok(file) => {
                            kept.push(file.clone());
                            return Outcome::Kept(file);
                        }
                        Err(why) => format!("it is no file to keep ({why})"),
                    }
                }
            };
            return Outcome::Failed { address, why };
        }
        let why =
            format!("there is no such file for {} or the {DAYS_BACK} days before", day(self.day));
        Outcome::Failed { address: source.on(self.day), why }
    }
}

#[cfg(test)]
mod tests;
