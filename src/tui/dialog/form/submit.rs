//! What Enter does in each form. A refused form stays open with all that was typed.

use std::sync::Arc;

use super::{Form, FormPurpose};
use crate::adjust::Unready;
use crate::desk::Settings;
use crate::desk::export::{Export, ExportJob, Exported};
use crate::desk::save::{IfExists, SaveError};
use crate::job::Progress;
use crate::market::{Edit, Request, generated};
use crate::model::InvalidValue;
use crate::model::text::capitalised;
use crate::present::typed::{self, FieldMistake};
use crate::present::{Field, Preview};
use crate::read::SourceId;
use crate::read::circular::{Circular, CircularItem};
use crate::tui::background::{Writing, tasks, views};
use crate::tui::dialog::{Confirmation, Dialog};
use crate::tui::state::State;
use crate::tui::work::{AccountsChoice, Tab};
use crate::write::Format;

/// The row that takes the focus when a mistake is of no row in particular.
const FIRST_ROW: usize = 0;

/// Accepts the form on top. `if_exists` says what an export or a save does to a file of its name.
pub fn submit(state: &mut State, if_exists: IfExists) {
    let Some(Dialog::Form(form)) = state.dialogs.pop() else { return };

    let accepted = match &form.purpose {
        FormPurpose::Export(_) | FormPurpose::Save if state.background.writing.is_some() => {
            let why = "another file is still being written: wait for it";
            Err((FIRST_ROW, InvalidValue(why.to_owned())))
        }
        FormPurpose::Export(_) => return export(state, form, if_exists),
        FormPurpose::Save => return save(state, form, if_exists),
        FormPurpose::Action | FormPurpose::Terms => make_edits(state, &form),
        FormPurpose::Symbol => open_made_up_symbol(state, &form),
        FormPurpose::Position => add_position(state, &form),
        FormPurpose::Circular(id, as_read) => open_circular(state, &form, id, as_read),
        FormPurpose::GoTo => go_to_strike(state, &form),
        FormPurpose::Filter => return set_filter(state, &form),
    };
    if let Err(mistake) = accepted {
        reopen(state, form, mistake);
    }
}

/// Opens a refused form again, on the row with the mistake.
fn reopen(state: &mut State, mut form: Form, (row, why): FieldMistake) {
    // Enter on a finished field moves on to one that is still empty, without scolding.
    let moves_on = row > form.focus && form.rows.get(row).is_some_and(|row| row.text().is_empty());
    form.error = if moves_on { None } else { Some(capitalised(&why.0)) };
    form.focus = row;
    state.dialogs.push(Dialog::Form(form));
}

fn make_edits(state: &mut State, form: &Form) -> Result<(), FieldMistake> {
    if let Some(mistake) = &form.mistake {
        return Err(mistake.clone());
    }
    let Some(draft) = &form.draft else { return Ok(()) };

    // The action form stays open until there is a result, or the contracts are already adjusted.
    if matches!(form.purpose, FormPurpose::Action)
        && let Some(why) = &draft.outcome.unready
        && *why != Unready::AlreadyAdjusted
    {
        let field = if *why == Unready::NoClose { Field::Close } else { Field::Action };
        return Err((form.index_of(field), InvalidValue(why.to_string())));
    }

    state.desk.edit(form.edits.clone());
    if state.work.tab == Tab::Files {
        state.work.tab = Tab::Ladder;
    }
    Ok(())
}

fn open_made_up_symbol(state: &mut State, form: &Form) -> Result<(), FieldMistake> {
    let recipe = typed::symbol(&form.texts())?;
    let desk = &state.desk;
    let calendar = desk.library.sources.calendar();
    let scenario = generated::scenario(recipe, desk.settings.rules(), desk.today, calendar);

    state.switch_work(|desk| desk.open(Request::unsaved(scenario)));
    state.start_afresh(Tab::Ladder);
    if let Some(preview) = state.desk.current() {
        state.dialogs.push(Dialog::Form(Form::action(&state.desk, preview).opened_automatically()));
    }
    Ok(())
}

fn add_position(state: &mut State, form: &Form) -> Result<(), FieldMistake> {
    state.desk.edit([Edit::AddPosition(typed::position(&form.texts())?)]);

    // The new position is the last row of the plain, unfiltered view.
    state.work.accounts = AccountsChoice::default();
    state.work.set_line(Tab::Positions, usize::MAX);
    Ok(())
}

/// Opens a circular as it was read, with the user's corrections.
fn open_circular(
    state: &mut State,
    form: &Form,
    id: &SourceId,
    as_read: &Circular,
) -> Result<(), FieldMistake> {
    let mut circular = as_read.clone();
    for (index, (row, (item, _))) in form.rows.iter().zip(CircularItem::ALL).enumerate() {
        if row.is_edited {
            circular.set(item, row.text()).map_err(|why| (index, why))?;
        }
    }
    state.switch_work(|desk| desk.open_circular(id, circular)).map_err(|why| (FIRST_ROW, why))?;

    let can_be_checked = state.desk.current().is_some_and(Preview::can_be_checked);
    state.start_afresh(if can_be_checked { Tab::Check } else { Tab::Ladder });
    Ok(())
}

fn go_to_strike(state: &mut State, form: &Form) -> Result<(), FieldMistake> {
    let Some(preview) = state.desk.current() else { return Ok(()) };
    let found =
        preview.find_strike(state.work.place(preview), form.first_text(), state.desk.grouping());
    let (place, how_it_was_found) = found.map_err(|why| (FIRST_ROW, why))?;

    state.work.move_to(preview, place);
    state.message.say(how_it_was_found);
    Ok(())
}

fn set_filter(state: &mut State, form: &Form) {
    form.first_text().trim().clone_into(&mut state.work.accounts.filter);
    state.work.set_line(Tab::Positions, 0);
}

fn export(state: &mut State, form: Form, if_exists: IfExists) {
    let FormPurpose::Export(client) = &form.purpose else { return };
    let [name_row, format_row, report_row] = form.rows.as_slice() else { return };
    let Some(day) = state.desk.day_of_work() else { return };
    let Some(format) = Format::named(format_row.text()) else { return };
    let report = Export::named(report_row.text());

    let mut path = Settings::expand(name_row.text().trim());
    if path.extension().is_none() && !path.is_dir() && report != Export::Statements {
        path.set_extension(format.extension());
    }

    let rows = if report == Export::Statements {
        // Statements are many files, so they are always written on another thread.
        usize::MAX
    } else if report.is_of_the_day() {
        views::rows_loaded(&state.desk)
    } else {
        day.preview.account_rows()
    };
    let job = ExportJob {
        export: report,
        work: day,
        client: client.clone(),
        format,
        path,
        if_exists,
        grouping: state.desk.grouping(),
    };
    write_in_background(state, form, rows, move |progress| job.run(progress), tell_exported);
}

fn tell_exported(state: &mut State, exported: Exported) {
    match exported {
        Exported::File(path) => state.message.say(format!("Exported to {}", path.display())),
        Exported::Folder(statements) => {
            state.message.say(statements.summary(state.desk.grouping()));
            if !statements.refused.is_empty() {
                state.dialogs.warn("Statements refused", statements.refused);
            }
        }
    }
}

fn save(state: &mut State, form: Form, if_exists: IfExists) {
    let Some(saving) = state.desk.to_save() else { return };
    let path = Settings::expand(form.first_text().trim());
    let rows = state.desk.current().map_or(0, Preview::account_rows);

    let work = move |progress: &_| Ok((saving.write(&path, if_exists, progress)?, saving));
    write_in_background(state, form, rows, work, |state, (written, saving)| {
        let path = written.display();
        if saving.is_whole {
            state.message.say(format!("Saved to {path}"));
        } else {
            state.message.warn(format!(
                "Saved to {path}, but for figures that are not in use: n lists them."
            ));
        }
        state.desk.mark_saved(saving, &written);
    });
}

/// Does `work`, which writes about so many `rows`. If that fails, the form comes back.
fn write_in_background<T: Send + 'static>(
    state: &mut State,
    form: Form,
    rows: usize,
    work: impl FnOnce(&Progress) -> Result<T, SaveError> + Send + 'static,
    on_success: fn(&mut State, T),
) {
    let progress = Arc::<Progress>::default();
    state.background.writing = Some(Writing { form, progress: progress.clone() });

    let finish = move |state: &mut State, result| {
        let Some(Writing { form, progress }) = state.background.writing.take() else { return };
        match result {
            Ok(written) => on_success(state, written),
            Err(_) if progress.is_cancelled() => {
                state.message.say("Cancelled. No file was left half written.");
            }
            Err(SaveError::Exists(path)) => {
                state.dialogs.push(Dialog::Form(form));
                state.dialogs.confirm(Confirmation::Overwrite(path));
            }
            Err(error @ SaveError::Failed { .. }) => {
                reopen(state, form, (FIRST_ROW, InvalidValue(error.to_string())));
            }
        }
    };
    tasks::start(state, rows, move || work(&progress), finish);
}
