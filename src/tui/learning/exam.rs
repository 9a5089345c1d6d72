//! The test, taken inside the workstation.

use super::quiz::{Quiz, QuizKind};
use super::{Learning, record};
use crate::learn::{self, Exam, MarkedAnswer};
use crate::present::pages::Block;
use crate::tui::dialog::Dialog;
use crate::tui::state::State;
use crate::write::Remark;

/// A test that has been begun. Esc leaves it to be taken up again.
pub struct Sitting {
    exam: Exam,
    answered: usize,
}

fn sitting(learning: &mut Learning) -> Option<&mut Sitting> {
    learning.course.as_mut()?.sitting.as_mut()
}

/// Begins the test, or goes on with the one that was left.
pub fn start(state: &mut State) {
    let today = state.real_day();
    let Some(course) = &mut state.learning.course else { return };

    if course.sitting.is_none() {
        let seed = course.trainer.seed.unwrap_or_else(learn::fresh_seed);
        let Some(mut exam) = Exam::new(seed, today, state.desk.grouping()) else {
            return state.message.warn(format!("The seed {seed} gives no test: use another."));
        };
        if let Err(why) = course.trainer.progress.begin_test(seed) {
            state.message.warn(why);
        }
        exam.attempt = course.trainer.progress.attempts(seed);
        course.sitting = Some(Sitting { exam, answered: 0 });
    }
    ask_next(state);
}

/// Takes the answer to the open question. `None` passes the question over.
pub fn answer(state: &mut State, marked: Option<MarkedAnswer>) {
    let Some(sitting) = sitting(&mut state.learning) else { return };
    if let Some(question) = sitting.exam.questions.get_mut(sitting.answered) {
        question.marked = marked;
    }
    sitting.answered += 1;
    ask_next(state);
}

fn ask_next(state: &mut State) {
    let Some(Sitting { exam, answered }) = sitting(&mut state.learning) else { return };
    let Some(question) = exam.questions.get(*answered) else { return finish(state) };

    let title = format!("The test: question {} of {}", *answered + 1, exam.questions.len());
    state.dialogs.ask(Quiz::new(title, question.drill.clone(), QuizKind::Test));
}

/// Notes the score, writes the record, and shows the result.
fn finish(state: &mut State) {
    let Some(course) = &mut state.learning.course else { return };
    let Some(Sitting { exam, .. }) = course.sitting.take() else { return };

    let mut remarks = Vec::new();
    if let Err(why) = course.trainer.progress.record_test_score(exam.right()) {
        remarks.push(Remark::warning(why));
    }

    let stem = format!("seed-{}", exam.seed);
    let settings = &state.desk.settings;
    let written =
        record::write_to_free_name(&exam.record(), "exdate-test", exam.date, &stem, settings);
    remarks.push(match written {
        Ok(path) => Remark::note(format!("The record to print is {}", path.display())),
        Err(error) => Remark::warning(format!("{error}.")),
    });

    let mut blocks = vec![Block::Figure(exam.result()), Block::Remarks(remarks)];
    blocks.extend(exam.misses());
    state.dialogs.push(Dialog::page("The test", blocks));
}
