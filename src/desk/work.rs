//! The open pieces of work, their history, and which of them are saved.

use crate::market::{Edit, Edits, Request, StartingPoint};

const MOST_UNDO_STEPS: usize = 100;

/// A request and what was typed over it. The figures are resolved from these whenever anything
/// changes.
#[derive(Debug, Clone, PartialEq)]
pub struct Work {
    pub request: Request,
    pub edits: Edits,
}

impl From<Request> for Work {
    fn from(request: Request) -> Self {
        Self { request, edits: Edits::default() }
    }
}

impl Work {
    /// Whether any of the work could not be had again from the files.
    pub fn has_typing(&self) -> bool {
        !self.edits.is_empty() || matches!(self.request.start, StartingPoint::Unsaved(_))
    }

    fn has_the_typing_of(&self, other: &Self) -> bool {
        self.request.symbol == other.request.symbol
            && self.request.start == other.request.start
            && self.edits == other.edits
    }
}

#[derive(Debug, Default)]
pub struct History {
    /// The last one is in hand. The others stay open because something was typed into them.
    open: Vec<Work>,
    undo: Vec<Vec<Work>>,
    redo: Vec<Vec<Work>>,
    /// Each piece of work as it stood when it was saved.
    saved: Vec<Work>,
}

impl History {
    pub fn open_work(&self) -> &[Work] {
        &self.open
    }

    pub fn in_hand(&self) -> Option<&Work> {
        self.open.last()
    }

    /// Changes the open work as one step to undo. Opening the first piece is no such step.
    fn change(&mut self, change: impl FnOnce(&mut Vec<Work>)) {
        let before = self.open.clone();
        change(&mut self.open);

        if self.open != before && !before.is_empty() {
            self.undo.push(before);
            self.undo.drain(..self.undo.len().saturating_sub(MOST_UNDO_STEPS));
            self.redo.clear();
        }
    }

    /// Takes up another piece of work, and keeps the one in hand if anything was typed into it.
    pub fn take_up(&mut self, work: Work) {
        self.change(|open| {
            open.retain(|other| other.has_typing() && *other != work);
            open.push(work);
        });
    }

    /// Puts `work` in the place of the one in hand.
    pub fn revise(&mut self, work: Work) {
        self.change(|open| {
            open.pop();
            open.push(work);
        });
    }

    /// Adds to the work in hand without a step to undo.
    pub fn amend(&mut self, edit: Edit) {
        if let Some(work) = self.open.last_mut()
            && work.edits.iter().all(|known| *known != edit)
        {
            work.edits.push(edit);
        }
    }

    pub fn forget_steps(&mut self) {
        self.undo.clear();
        self.redo.clear();
    }

    pub fn undo(&mut self) -> bool {
        let Some(earlier) = self.undo.pop() else { return false };
        self.redo.push(std::mem::replace(&mut self.open, earlier));
        true
    }

    pub fn redo(&mut self) -> bool {
        let Some(later) = self.redo.pop() else { return false };
        self.undo.push(std::mem::replace(&mut self.open, later));
        true
    }

    pub fn mark_saved(&mut self, work: Work) {
        self.saved.push(work);
    }

    /// Makes a piece of work unsaved again, as when the file that held it is written over.
    pub fn forget_saved(&mut self, work: &Work) {
        if let Some(at) = self.saved.iter().position(|saved| saved == work) {
            self.saved.remove(at);
        }
    }

    pub fn is_unsaved(&self, work: &Work) -> bool {
        work.has_typing() && !self.saved.iter().any(|saved| saved.has_the_typing_of(work))
    }
}
