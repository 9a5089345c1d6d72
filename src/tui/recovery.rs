//! Unsaved work across runs: offering what earlier runs left, and keeping this run's own copy.

use std::path::Path;

use super::dialog::{Confirmation, Dialog, Dialogs};
use super::message_line::MessageLine;
use super::state::State;
use super::work::Tab;
use crate::desk::recovery::{self, LeftWork, Recovery};
use crate::model::Scenario;
use crate::present::Preview;

/// The unsaved work of earlier runs.
#[derive(Default)]
pub struct LeftBehind {
    /// The copies that the user has not been asked about yet.
    to_offer: Vec<LeftWork>,
    /// A message for each copy that cannot be read, until it has been shown.
    unreadable: Vec<String>,
    /// The copies that were restored, until this run's own recovery copy holds their work.
    restored: Vec<LeftWork>,
}

impl LeftBehind {
    pub fn in_folder(folder: &Path) -> Self {
        let (to_offer, unreadable) = recovery::left_behind(folder);
        Self { to_offer, unreadable, restored: Vec::new() }
    }

    /// Asks whether to restore the work, and says which copies cannot be read. It does so once.
    pub fn offer(&mut self, dialogs: &mut Dialogs) {
        if !self.to_offer.is_empty() {
            dialogs.confirm(Confirmation::Restore(std::mem::take(&mut self.to_offer)));
        }
        if !self.unreadable.is_empty() {
            dialogs.warn("Recovery", std::mem::take(&mut self.unreadable));
        }
    }
}

pub fn restore(state: &mut State, copies: Vec<LeftWork>) {
    let scenarios: Vec<_> = copies.iter().flat_map(|copy| copy.scenarios.clone()).collect();
    let others = if scenarios.len() > 1 { "; s lists the rest" } else { "" };
    state.desk.restore(scenarios);
    state.left_behind.restored = copies;

    // The other dialogs stay: what the files of this start have raised is still to be answered.
    state.dialogs.retain(|dialog| !matches!(dialog, Dialog::Home(_)));
    state.work.start_afresh(Tab::Ladder);
    state.message.say(format!("Restored, and not saved yet: w saves it{others}."));
}

/// Sets the copies aside, so that they are not offered again.
pub fn decline(copies: Vec<LeftWork>, message: &mut MessageLine) {
    for copy in copies {
        match copy.decline() {
            Ok(folder) => message.say(format!(
                "Not restored. Should you want it after all, it is in {}.",
                folder.display()
            )),
            Err(error) => message
                .warn(format!("It could not be set aside ({error}), and will be offered again.")),
        }
    }
}

/// Keeps the recovery copy in step with the desk. Dropping the keeper, also in a panic, waits
/// until the copy is written.
pub struct RecoveryKeeper {
    /// `None` where no copy is kept, as in the demo.
    recovery: Option<Recovery>,
    /// The revision of the desk that the copy is of.
    revision: u64,
}

impl RecoveryKeeper {
    pub fn new(recovery: Option<Recovery>) -> Self {
        Self { recovery, revision: 0 }
    }

    /// Has the unsaved work written to the copy, if the desk has changed since the last call.
    pub fn follow(&mut self, state: &mut State) {
        if self.revision != state.desk.revision() {
            self.revision = state.desk.revision();
            self.keep(state.desk.unsaved().iter().map(Preview::to_save).collect(), state);
        }
    }

    /// Empties the copy, for a user who has chosen to quit.
    pub fn discard(&self, state: &mut State) {
        self.keep(Vec::new(), state);
    }

    fn keep(&self, scenarios: Vec<Scenario>, state: &mut State) {
        if let Some(recovery) = &self.recovery {
            recovery.keep(scenarios, std::mem::take(&mut state.left_behind.restored));
        }
    }
}
