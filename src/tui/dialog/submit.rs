//! What Enter does in each form. A refused form stays open with all that was typed.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Dialog, Form, Purpose, Question};
use crate::adjust::Unready;
use crate::desk::Settings;
use crate::desk::export::{Export, Exported, Exporting};
use crate::desk::save::{Existing, SaveError};
use crate::job::Progress;
use crate::market::{Edit, Request, generated};
use crate::model::Invalid;
use crate::model::text::capitalised;
use crate::present::typed::{self, Mistake};
use crate::present::{Field, Preview};
use crate::read::SourceId;
use crate::read::circular::{Circular, Item};
use crate::tui::state::{Running, State, Tab};
use crate::tui::{derived, tasks};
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
    let Some(Dialog::Form(form)) = state.dialogs.pop() else { return };
    match form.purpose {
        Purpose::Export(_) | Purpose::Save if state.writing.is_some() => {
            let why = Invalid("another file is still being written: wait for it".to_owned());
            reopen_if_refused(state, form, Err((0, why).into()));
        }
        Purpose::Export(_) => export(state, form, if_there),
        Purpose::Save => save(state, form, if_there),
        _ => {
            let accepted = accept(state, &form);
            reopen_if_refused(state, form, accepted);
        }
    }
}

/// Writes beside the screen. If that fails, the form comes back.
fn write<T: Send + 'static>(
    state: &mut State,
    form: Form,
    rows: usize,
    work: impl FnOnce(&Progress) -> Result<T, SaveError> + Send + 'static,
    then: fn(&mut State, T),
) {
    let progress = Arc::<Progress>::default();
    state.writing = Some(Running { form, progress: progress.clone() });

    tasks::start(
        state,
        rows,
        move || work(&progress),
        move |state, written| {
            let Some(Running { form, progress }) = state.writing.take() else { return };
            match written {
                Ok(written) => then(state, written),
                Err(_) if progress.is_cancelled() => {
                    state.say("Cancelled. No file was left half written.")
                }
                Err(error) => reopen_if_refused(state, form, Err(error.into())),
            }
        },
    );
}

fn export(state: &mut State, form: Form, if_there: Existing) {
    let (Purpose::Export(client), [name, format, what]) = (&form.purpose, form.rows.as_slice())
    else {
        return;
    };
    let Some((of, format)) = state.desk.day_of_work().zip(Format::named(format.text())) else {
        return;
    };

    let (what, g) = (Export::named(what.text()), state.desk.grouping());
    let mut path = Settings::expand(name.text().trim());
    if path.extension().is_none() && !path.is_dir() && what != Export::Statements {
        path.set_extension(format.extension());
    }
    let rows = match what {
        // Each statement is a file, which takes as long as many rows.
        Export::Statements => usize::MAX,
        _ if what.is_of_the_day() => derived::rows_loaded(state),
        _ => of.preview.account_rows(),
    };

    let job = Exporting { what, of, client: client.clone(), format, path, if_there, g };
    write(state, form, rows, move |progress| job.run(progress), export_ended);
}

fn export_ended(state: &mut State, exported: Exported) {
    match exported {
        Exported::File(path) => state.say(format!("Exported to {}", path.display())),
        Exported::Folder(statements) => {
            state.say(statements.summary(state.desk.grouping()));
            if !statements.refused.is_empty() {
                state.dialogs.push(Dialog::trouble("Statements refused", statements.refused));
            }
        }
    }
}

fn save(state: &mut State, form: Form, if_there: Existing) {
    let Some(saving) = state.desk.to_save() else { return };
    let path = Settings::expand(form.texts().first().copied().unwrap_or_default().trim());
    let rows = state.desk.current().map_or(0, Preview::account_rows);

    let work = move |progress: &_| Ok((saving.write(&path, if_there, progress)?, saving));
    write(state, form, rows, work, |state, (written, saving)| {
        if saving.is_whole {
            state.say(format!("Saved to {}", written.display()));
        } else {
            let written = written.display();
            state.warn(format!(
                "Saved to {written}, but for figures that are not in use: n lists them."
            ));
        }
        state.desk.saved(saving, &written);
    });
}

fn reopen_if_refused(state: &mut State, mut form: Form, accepted: Result<(), Refusal>) {
    match accepted {
        Ok(()) => {}
        Err(Refusal::Exists(path)) => {
            state.dialogs.extend([Dialog::Form(form), Dialog::Question(Question::Overwrite(path))])
        }
        Err(Refusal::Mistake((row, why))) => {
            // Enter on a finished field moves on to one that is still empty, without scolding.
            let moves_on =
                row > form.focus && form.rows.get(row).is_some_and(|row| row.text().is_empty());
            (form.focus, form.error) = (row, (!moves_on).then(|| capitalised(&why.0)));
            state.dialogs.push(Dialog::Form(form));
        }
    }
}

fn accept(state: &mut State, form: &Form) -> Result<(), Refusal> {
    let texts = form.texts();
    let text = |row: usize| texts.get(row).copied().unwrap_or_default();

    match &form.purpose {
        Purpose::Action | Purpose::Terms => edit(state, form)?,
        Purpose::Symbol => {
            let (desk, recipe) = (&state.desk, typed::symbol(&texts)?);
            let scenario = generated::scenario(
                recipe,
                desk.settings.rules(),
                desk.today,
                desk.library.sources.calendar(),
            );
            state.take_up(|desk| desk.open(Request::made(scenario)));
            state.start_afresh(Tab::Ladder);
            let action =
                state.desk.current().map(|preview| Form::action(&state.desk, preview).unasked());
            state.dialogs.extend(action.map(Dialog::Form));
        }
        Purpose::Position => {
            state.desk.edit([Edit::AddPosition(typed::position(&texts)?)]);
            state.book = Default::default();
            state.set_line(Tab::Positions, usize::MAX);
        }
        Purpose::Circular(id, read) => confirm(state, form, id, read)?,
        Purpose::Export(_) | Purpose::Save => {}
        Purpose::GoTo => {
            let Some(preview) = state.desk.current() else { return Ok(()) };
            let (place, how) = preview
                .find(state.place(preview), text(0), state.desk.grouping())
                .map_err(|why| (0, why))?;
            state.move_to(place);
            state.say(how);
        }
        Purpose::Filter => {
            text(0).trim().clone_into(&mut state.book.filter);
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
    for (at, (row, (item, _))) in
        form.rows.iter().zip(Item::ALL).enumerate().filter(|(_, (row, _))| row.edited)
    {
        circular.set(item, row.text()).map_err(|why| (at, why))?;
    }
    let mut opened = Ok(());
    state.take_up(|desk| opened = desk.open_circular(id, circular));
    opened.map_err(|why| (0, why))?;
    state.start_afresh(if state.desk.current().is_some_and(Preview::can_be_checked) {
        Tab::Check
    } else {
        Tab::Ladder
    });
    Ok(())
}
