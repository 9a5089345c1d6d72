//! Saving the work in hand as a scenario file, and knowing which work is unsaved.

use std::path::{Path, PathBuf};

use super::Desk;
use crate::desk::save::{self, IfExists, SaveError};
use crate::desk::work::Work;
use crate::job::Progress;
use crate::market::Finding;
use crate::model::Scenario;
use crate::present::Preview;
use crate::write;

/// A piece of work as it stood when the user asked to save it.
pub struct SaveJob {
    scenario: Scenario,
    work: Work,
    /// The scenario holds all that was typed.
    pub is_whole: bool,
}

impl SaveJob {
    /// Returns where the file went.
    pub fn write(
        &self,
        path: &Path,
        if_exists: IfExists,
        progress: &Progress,
    ) -> Result<PathBuf, SaveError> {
        save::atomically(path, if_exists, |out| {
            write::scenario(&self.scenario, out)?;
            // A save that was cancelled meanwhile leaves no file.
            Ok(progress.advance(0)?)
        })
    }
}

impl Desk {
    /// Each piece of work with something typed that is in no scenario file. An export does not
    /// count: it cannot be opened again.
    pub fn unsaved(&self) -> Vec<Preview> {
        let unsaved = self.history.open_work().iter().filter(|work| self.history.is_unsaved(work));
        unsaved.map(|work| self.preview(work)).collect()
    }

    pub fn is_in_hand_unsaved(&self) -> bool {
        self.history.in_hand().is_some_and(|work| self.history.is_unsaved(work))
    }

    /// The work in hand, ready to be written on any thread.
    pub fn to_save(&self) -> Option<SaveJob> {
        let preview = self.current.as_ref()?;
        let work = self.history.in_hand()?;

        // A scenario holds figures, and so has no place for one typed for an expiry that it lacks.
        let loses_a_figure = preview
            .findings
            .iter()
            .any(|finding| matches!(finding, Finding::TypedForOtherExpiry { .. }));
        Some(SaveJob { scenario: preview.to_save(), work: work.clone(), is_whole: !loses_a_figure })
    }

    /// Takes note that some work was written to a file.
    pub fn mark_saved(&mut self, saving: SaveJob, written: &Path) {
        if let Some(replaced) = self.saved_in.remove(written) {
            self.history.forget_saved(&replaced);
        }
        if saving.is_whole {
            self.saved_in.insert(written.to_owned(), saving.work.clone());
            self.history.mark_saved(saving.work);
        }
        self.revision += 1;
    }
}
