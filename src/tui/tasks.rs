//! Work that may take longer than a frame. It runs on another thread, shows its progress, and can be cancelled.

use std::sync::Arc;

use super::loading;
use super::state::{Effect, State};
use crate::job::Progress;
use crate::market::Unread;
use crate::market::select::Stop;

/// Work on fewer rows is done at once, which spares the screen a flicker.
const ROWS_IN_A_FRAME: usize = 3_000;

/// What is left to do on the drawing thread when a task ends.
pub type Done = Box<dyn FnOnce(&mut State) + Send>;
pub type Task = Box<dyn FnOnce() -> Done + Send>;

/// `rows` is about how many the work goes through.
pub fn start<T: Send + 'static>(
    state: &mut State,
    rows: usize,
    work: impl FnOnce() -> T + Send + 'static,
    then: impl FnOnce(&mut State, T) + Send + 'static,
) {
    if rows < ROWS_IN_A_FRAME {
        return then(state, work());
    }
    let task = move || -> Done {
        let result = work();
        Box::new(move |state| then(state, result))
    };
    state.effects.push(Effect::Work(Box::new(task)));
}

/// A value that follows from the desk, and is worked out again whenever its key changes.
pub struct Derived<K, T> {
    key: Option<K>,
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
    pub fn is_for(&self, key: &K) -> bool {
        self.key.as_ref() == Some(key)
    }

    /// The value, unless a newer one is on its way.
    pub fn get(&self) -> Option<&T> {
        self.value
            .as_ref()
            .filter(|_| self.key.is_some() && self.running.is_none() && self.trouble.is_none())
    }

    /// The last value that there was.
    pub fn latest(&self) -> Option<&T> {
        self.value.as_ref()
    }

    pub fn percent(&self) -> Option<u64> {
        self.running.as_ref().map(|progress| progress.percent())
    }

    /// Returns whether anything was running.
    pub fn cancel(&mut self) -> bool {
        let Some(progress) = self.running.take() else { return false };
        progress.cancel();
        self.trouble = Some("It was cancelled. Press Enter to work it out after all".to_owned());
        true
    }

    /// Has it worked out again, if that failed or was cancelled. Returns whether it did.
    pub fn retry(&mut self) -> bool {
        self.key.take_if(|_| self.trouble.is_some()).is_some()
    }
}

/// Which of the state's derived values.
pub type Slot<K, T> = fn(&mut State) -> &mut Derived<K, T>;

/// Works a value out for its key. `then` is given the one that it replaces.
pub fn derive<K: PartialEq + 'static, T: Send + 'static>(
    state: &mut State,
    slot: Slot<K, T>,
    key: K,
    rows: usize,
    work: impl FnOnce(&Progress) -> Result<T, Stop> + Send + 'static,
    then: fn(&mut State, Option<&T>),
) {
    let progress = Arc::<Progress>::default();
    let derived = slot(state);
    derived.cancel();
    (derived.key, derived.running, derived.trouble) = (Some(key), Some(progress.clone()), None);
    let own = progress.clone();
    let finish = move |state: &mut State, result: Result<T, Stop>| {
        let derived = slot(state);
        if derived.running.take_if(|running| Arc::ptr_eq(running, &own)).is_none() {
            return;
        }
        match result {
            Ok(value) => {
                let old = derived.value.replace(value);
                then(state, old.as_ref());
                // Giving back a million lines takes longer than a frame too.
                start(state, rows, move || drop(old), |_, ()| {});
            }
            Err(Stop::Refused(why)) => derived.trouble = Some(why.0),
            Err(Stop::Unread(Unread { failure: Some(why), .. })) => derived.trouble = Some(why),
            Err(Stop::Unread(unread)) => {
                derived.key = None;
                loading::read_needed_soon(state, &unread);
            }
        }
    };
    start(state, rows, move || work(&progress), finish);
}
