//! What Enter does in each form. A refused form stays open with all that was typed.

use std::path::PathBuf;

use super::{Dialog, Form, Purpose, Question};
use crate::adjust::Unready;
use crate::desk::Settings;
use crate::desk::save::{Existing, SaveError};
use crate::market::{Edit, Request, generated};
use crate::model::Invalid;
use crate::model::text::capitalised;
use crate::present::Field;
use crate::present::typed::{self, Mistake};
use crate::read::SourceId;
use crate::read::circular::{Circular, Item};
use crate::tui::state::{State, Tab};
use crate::write::Format;

enum Refusal {
    Mistake(Mistake),
    Exists(PathBuf),
}

impl From<Mistake> for Refusal {
    fn from(mistake: Mistake) -> Self {
        Self::Mistake(mistake)
    }
}

impl From<SaveError> for Refusal {
    fn from(error: SaveError) -> Self {
        match error {
            SaveError::Exists(path) => Self::Exists(path),
            error => Self::Mistake((0, Invalid(error.to_string()))),
        }
    }
}

pub fn submit(state: &mut State, if_there: Existing) {
    let Some(Dialog::Form(mut form)) = state.dialogs.pop() else { return };
    match accept(state, &form, if_there) {
        Ok(()) => {}
        Err(Refusal::Exists(path)) => {
            state.dialogs.extend([Dialog::Form(form), Dialog::Question(Question::Overwrite(path))])
        }
        Err(Refusal::Mistake((row, why))) => {
            // Enter on a finished field moves on to one that is still empty, without scolding.
            let moves_on = row > form.focus && form.rows.get(row).is_some_and(|row| row.text().is_empty());
            (form.focus, form.error) = (row, (!moves_on).then(|| capitalised(&why.0)));
            state.dialogs.push(Dialog::Form(form));
        }
    }
}

fn accept(state: &mut State, form: &Form, if_there: Existing) -> Result<(), Refusal> {
    let texts = form.texts();
    let text = |row: usize| texts.get(row).copied().unwrap_or_default();
    let path = Settings::expand(text(0).trim());
    match &form.purpose {
        Purpose::Action | Purpose::Terms => edit(state, form)?,
        Purpose::Symbol => {
            let (desk, recipe) = (&state.desk, typed::symbol(&texts)?);
            let scenario =
                generated::scenario(recipe, desk.settings.rules(), desk.today, desk.library.sources.calendar());
            state.take_up(|desk| desk.open(Request::made(scenario)));
            state.start_afresh(Tab::Ladder);
        }
        Purpose::Position => {
            state.desk.edit([Edit::AddPosition(typed::position(&texts)?)]);
            state.book = Default::default();
            state.set_line(Tab::Positions, usize::MAX);
        }
        Purpose::Circular(id, read) => confirm(state, form, id, read)?,
        Purpose::Export => {
            let what = state.desk.exports().into_iter().find(|what| what.name() == text(2));
            let Some((what, format)) = what.zip(Format::named(text(1))) else { return Ok(()) };
            let path = if path.extension().is_none() && !path.is_dir() {
                path.with_extension(format.extension())
            } else {
                path
            };
            let written = state.desk.export(what, format, &path, if_there)?;
            state.say(format!("Exported to {}", written.display()));
        }
        Purpose::Save => {
            let written = state.desk.save(&path, if_there)?;
            if state.desk.is_in_hand_unsaved() {
                state.warn(format!(
                    "Saved to {}, but for figures that are not in use: n lists them.",
                    written.display()
                ));
            } else {
                state.say(format!("Saved to {}", written.display()));
            }
        }
        Purpose::GoTo => {
            let Some(preview) = state.desk.current() else { return Ok(()) };
            let (place, how) =
                preview.find(state.place(preview), text(0), state.desk.grouping()).map_err(|why| (0, why))?;
            state.move_to(place);
            state.say(how);
        }
        Purpose::Filter => {
            (state.book.filter, state.book.view) = (text(0).trim().to_owned(), None);
            state.set_line(Tab::Positions, 0);
        }
    }
    Ok(())
}

fn edit(state: &mut State, form: &Form) -> Result<(), Mistake> {
    form.doubt.clone().map_or(Ok(()), Err)?;
    let Some(draft) = &form.draft else { return Ok(()) };
    if let (Purpose::Action, Some(why)) = (&form.purpose, &draft.outcome.unready)
        && *why != Unready::AlreadyAdjusted
    {
        return Err((
            form.index_of(if *why == Unready::NoClose { Field::Close } else { Field::Action }),
            Invalid(why.to_string()),
        ));
    }
    state.desk.edit(form.edits.clone());
    if state.tab == Tab::Files {
        state.tab = Tab::Ladder;
    }
    Ok(())
}

fn confirm(state: &mut State, form: &Form, id: &SourceId, read: &Circular) -> Result<(), Mistake> {
    let mut circular = read.clone();
    for (at, (row, (item, _))) in form.rows.iter().zip(Item::ALL).enumerate().filter(|(_, (row, _))| row.edited) {
        circular.set(item, row.text()).map_err(|why| (at, why))?;
    }
    let mut opened = Ok(());
    state.take_up(|desk| opened = desk.open_circular(id, circular));
    opened.map_err(|why| (0, why))?;
    state.start_afresh(if state.desk.check().is_some() { Tab::Check } else { Tab::Ladder });
    Ok(())
}
