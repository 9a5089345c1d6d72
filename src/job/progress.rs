//! How far some long work has come, and the way to stop it from another thread.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// The state that a piece of work shares with whoever watches it.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
    stage: Mutex<String>,
}

/// The work was stopped, and has no result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("it was cancelled")]
pub struct Cancelled;

impl Progress {
    /// Starts a stage of so many steps: bytes, rows or symbols.
    pub fn begin(&self, steps: usize) {
        self.done.store(0, Relaxed);
        self.total.store(steps as u64, Relaxed);
    }

    /// Says which part of the work is in hand, where it has several.
    pub fn set_stage(&self, stage: String) {
        if let Ok(mut known) = self.stage.lock() {
            *known = stage;
        }
    }

    pub fn stage(&self) -> String {
        self.stage.lock().map(|stage| stage.clone()).unwrap_or_default()
    }

    /// Adds steps to the stage in hand.
    pub fn add_steps(&self, steps: u64) {
        self.total.fetch_add(steps, Relaxed);
    }

    /// Counts steps as done. The error tells the work to stop.
    pub fn advance(&self, steps: usize) -> Result<(), Cancelled> {
        self.done.fetch_add(steps as u64, Relaxed);
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    pub fn percent(&self) -> u64 {
        let done = self.done.load(Relaxed);
        let total = self.total.load(Relaxed);
        (done * 100).checked_div(total).unwrap_or(0).min(100)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

impl From<Cancelled> for std::io::Error {
    fn from(cancelled: Cancelled) -> Self {
        Self::other(cancelled)
    }
}
