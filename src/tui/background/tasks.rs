//! Running a piece of work on another thread, unless it is small enough to do at once.

use crate::tui::state::{Effect, State};

/// Work on fewer rows is done at once, which spares the screen a flicker.
const ROWS_IN_A_FRAME: usize = 3_000;

/// Work for another thread.
pub type BackgroundTask = Box<dyn FnOnce() -> Completion + Send>;

/// What is left to do on the drawing thread when a task ends.
pub type Completion = Box<dyn FnOnce(&mut State) + Send>;

/// Does `work`, which goes through about so many `rows`, and gives its result to `then`.
pub fn start<T: Send + 'static>(
    state: &mut State,
    rows: usize,
    work: impl FnOnce() -> T + Send + 'static,
    then: impl FnOnce(&mut State, T) + Send + 'static,
) {
    if rows < ROWS_IN_A_FRAME {
        return then(state, work());
    }

    state.effects.push(Effect::Run(Box::new(move || {
        let result = work();
        Box::new(move |state| then(state, result))
    })));
}

pub fn complete(state: &mut State, completion: Completion) {
    completion(state);
    state.settle();
}
