//! A value that follows from the desk, and is worked out again whenever its key changes.

use std::sync::Arc;

use super::{loading, tasks};
use crate::job::Progress;
use crate::market::UnreadFile;
use crate::market::select::NoAnswer;
use crate::tui::state::State;

pub struct Derived<K, T> {
    /// What the value was last asked for.
    key: Option<K>,
    /// The last value that there was, which may be for an earlier key.
    value: Option<T>,
    running: Option<Arc<Progress>>,
    /// Why there is no value for the key.
    pub trouble: Option<String>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { key: None, value: None, running: None, trouble: None }
    }
}

impl<K: PartialEq, T> Derived<K, T> {
    /// Whether this key was the last one asked for, whatever came of that.
    pub fn is_for(&self, key: &K) -> bool {
        self.key.as_ref() == Some(key)
    }

    /// The value for the last key, unless it is still on its way or has failed.
    pub fn get(&self) -> Option<&T> {
        let is_ready = self.key.is_some() && self.running.is_none() && self.trouble.is_none();
        if is_ready { self.value.as_ref() } else { None }
    }

    pub fn get_for(&self, key: &K) -> Option<&T> {
        if self.is_for(key) { self.get() } else { None }
    }

    /// The last value that there was, even if it is out of date.
    pub fn latest(&self) -> Option<&T> {
        self.value.as_ref()
    }

    /// How far the work has come, while it is running.
    pub fn percent(&self) -> Option<u64> {
        self.running.as_ref().map(|progress| progress.percent())
    }

    pub fn cancel(&mut self) {
        let Some(progress) = self.running.take() else { return };
        progress.cancel();
        self.trouble = Some("It was cancelled. Press Enter to work it out after all".to_owned());
    }

    /// Forgets the key of a run that failed or was cancelled, so that the next `State::settle`
    /// starts it again. Returns whether there was such a run.
    pub fn retry(&mut self) -> bool {
        self.trouble.is_some() && self.key.take().is_some()
    }
}

/// Picks one of the state's derived values.
pub type DerivedField<K, T> = fn(&mut State) -> &mut Derived<K, T>;

/// Works a value out for its key, going through about so many `rows`. Once the value is in,
/// `then` is given the one that it replaced.
pub fn derive<K: PartialEq + 'static, T: Send + 'static>(
    state: &mut State,
    field: DerivedField<K, T>,
    key: K,
    rows: usize,
    work: impl FnOnce(&Progress) -> Result<T, NoAnswer> + Send + 'static,
    then: fn(&mut State, Option<&T>),
) {
    let progress = Arc::<Progress>::default();
    let derived = field(state);
    derived.cancel();
    derived.key = Some(key);
    derived.running = Some(progress.clone());
    derived.trouble = None;

    let this_run = progress.clone();
    let finish = move |state: &mut State, result: Result<T, NoAnswer>| {
        let derived = field(state);
        // A run that was cancelled, or overtaken by a later one, counts for nothing.
        if derived.running.take_if(|running| Arc::ptr_eq(running, &this_run)).is_none() {
            return;
        }

        match result {
            Ok(value) => {
                let old = derived.value.replace(value);
                then(state, old.as_ref());
                // Freeing a million lines takes longer than a frame too.
                tasks::start(state, rows, move || drop(old), |_, ()| {});
            }
            Err(NoAnswer::Refused(why)) => derived.trouble = Some(why.0),
            Err(NoAnswer::Unread(UnreadFile { failure: Some(why), .. })) => {
                derived.trouble = Some(why)
            }
            Err(NoAnswer::Unread(unread)) => {
                // Without its key, the value is asked for again once the file has been read.
                derived.key = None;
                loading::read_needed_soon(state, &unread);
            }
        }
    };
    tasks::start(state, rows, move || work(&progress), finish);
}
