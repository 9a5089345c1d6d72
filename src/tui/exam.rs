//! The test, taken inside the workstation.

use super::dialog::{Asking, Dialog, Reader, Reason};
use super::state::State;
use crate::desk::save::{self, Existing};
use crate::learn::{self, Exam, Marked};
use crate::present::pages::Block;
use crate::write::{self, Format, Remark};

/// A test that has been begun. Esc leaves it to be taken up again.
pub struct Sitting {
    exam: Exam,
    answered: usize,
}

/// Begins the test, or goes on with the one that was left.
pub fn start(state: &mut State) {
    let (today, g) = (state.real_day(), state.desk.grouping());
    let Some(learning) = &mut state.learning else { return };

    if learning.sitting.is_none() {
        let seed = learning.trainer.seed.unwrap_or_else(learn::fresh_seed);
        let Some(mut exam) = Exam::new(seed, today, g) else {
            return state.warn(format!("The seed {seed} gives no test: use another."));
        };
        let begun = learning.trainer.progress.begin_test(seed);
        exam.attempt = learning.trainer.progress.attempts(seed);
        learning.sitting = Some(Sitting { exam, answered: 0 });
        begun.err().into_iter().for_each(|why| state.warn(why));
    }
    ask_next(state);
}

/// `None` passes the question over.
pub fn answer(state: &mut State, marked: Option<Marked>) {
    let Some(sitting) = state.learning.as_mut().and_then(|learning| learning.sitting.as_mut())
    else {
        return;
    };
    if let Some(question) = sitting.exam.questions.get_mut(sitting.answered) {
        question.marked = marked;
    }
    sitting.answered += 1;
    ask_next(state);
}

fn ask_next(state: &mut State) {
    let Some(Sitting { exam, answered }) =
        state.learning.as_ref().and_then(|learning| learning.sitting.as_ref())
    else {
        return;
    };
    let Some(question) = exam.questions.get(*answered) else { return finish(state) };

    let title = format!("The test: question {} of {}", answered + 1, exam.questions.len());
    state.dialogs.push(Dialog::Asking(Asking::new(title, question.drill.clone(), Reason::Test)));
}

fn finish(state: &mut State) {
    let Some(learning) = &mut state.learning else { return };
    let Some(Sitting { exam, .. }) = learning.sitting.take() else { return };
    let mut remarks = Vec::from_iter(
        learning.trainer.progress.take_test(exam.right()).err().map(Remark::warning),
    );

    let path = save::free_name(
        "exdate-test",
        exam.date,
        &format!("seed-{}", exam.seed),
        &state.desk.settings,
    );
    let written = save::atomically(&path, Existing::Keep, |out| {
        write::report(&exam.record(), Format::Html, out, &Default::default())
    });
    remarks.push(match written {
        Ok(path) => Remark::note(format!("The record to print is {}", path.display())),
        Err(error) => Remark::warning(format!("{error}.")),
    });

    let mut blocks = vec![Block::Figure(exam.result()), Block::Remarks(remarks)];
    blocks.extend(exam.misses());
    state.dialogs.push(Dialog::Reader(Reader::new("The test", blocks)));
}
