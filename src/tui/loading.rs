//! Starting a load, and deciding what to show when it ends.

use std::sync::Arc;

use super::dialog::{Dialog, Form, Picker};
use super::input;
use super::state::{Effect, State, Tab};
use crate::desk::Wanted;
use crate::desk::load::{Job, Loaded};
use crate::desk::{Library, Start};
use crate::read::{self, Content, Progress};

pub enum Purpose {
    Launch(Wanted),
    Open,
    /// The later contracts that the Check tab compares with.
    Against,
}

pub struct Loading {
    pub name: String,
    pub progress: Arc<Progress>,
    purpose: Purpose,
}

pub fn start(state: &mut State, job: Job, purpose: Purpose) {
    if state.loading.is_some() {
        return state.warn("A file is still loading: wait for it, or press Esc to cancel it.");
    }
    let names: Vec<String> = job.paths.iter().chain(&job.data_folder).map(|path| read::name_of(path)).collect();
    let (name, progress) =
        (if names.is_empty() { "pasted text".to_owned() } else { names.join(", ") }, Arc::<Progress>::default());
    state.loads += 1;
    state.effects.push(Effect::Load(state.loads, job, progress.clone()));
    state.loading = Some(Loading { name, progress, purpose });
}

pub fn cancel(state: &mut State) {
    state.loading.take().into_iter().for_each(|loading| loading.progress.cancel());
    state.held.clear();
    state.say("Loading was cancelled. What was loaded before is still here.");
}

pub fn finish(state: &mut State, number: u64, loaded: Loaded) {
    let Some(Loading { purpose, .. }) = state.loading.take_if(|_| number == state.loads) else { return };
    let errors = match purpose {
        Purpose::Against => compare(state, loaded),
        Purpose::Open => take_in(state, loaded),
        Purpose::Launch(wanted) => {
            let errors = take_in(state, loaded);
            open_as_asked(state, &wanted);
            errors
        }
    };
    let held = std::mem::take(&mut state.held);
    if errors.is_empty() {
        state.settle();
        input::handle(state, held);
    } else {
        state.dialogs.push(Dialog::trouble("Not loaded", errors));
    }
    state.settle();
}

/// Opens the symbol or example that the command line named, if it named one.
pub fn open_as_asked(state: &mut State, wanted: &Wanted) {
    match state.desk.chooser(wanted).opening() {
        Ok(None) => {}
        Ok(Some(scenario)) => {
            state.desk.open(scenario);
            state.start_afresh(state.tab);
        }
        Err(why) => state.dialogs.push(Dialog::trouble("Not opened", vec![why.0])),
    }
}

fn compare(state: &mut State, loaded: Loaded) -> Vec<String> {
    let mut later = Library::default();
    let mut errors = later.add(loaded);
    if errors.is_empty() {
        errors.extend(state.desk.compare_with(&later).err().map(|why| why.0));
    }
    if errors.is_empty() {
        state.dialogs.clear();
        state.set_line(Tab::Check, 0);
    }
    errors
}

/// Adds what was read to the library, and goes to whatever it calls for: a scenario, a circular, or the picker.
fn take_in(state: &mut State, loaded: Loaded) -> Vec<String> {
    let g = state.desk.grouping();
    let summary = match loaded.sources.as_slice() {
        [] => return state.desk.library.add(loaded),
        [only] => format!("{}: {}", only.name, only.account(g)),
        several => format!("Loaded {}; the Files tab lists them and what was skipped.", g.count(several.len(), "file")),
    };
    let named = || loaded.sources.iter().filter(|source| source.named);
    let saved = named().find(|source| matches!(source.content, Content::Scenario(_))).map(|source| source.name.clone());
    let circular = named().find_map(|source| {
        if let Content::Circular(read) = &source.content { Some(Form::circular(&source.name, read)) } else { None }
    });
    let in_hand = state.desk.current().map(|preview| &preview.scenario.symbol);
    let holds = |test: &dyn Fn(&Content) -> bool| loaded.sources.iter().any(|source| test(&source.content));
    let held_here = holds(
        &|content| matches!(content, Content::Positions(book) if in_hand.is_some_and(|symbol| book.positions.contains_key(symbol))),
    );
    let to_pick = in_hand.is_none()
        || holds(&|content| !matches!(content, Content::Lots(_) | Content::Limits(_) | Content::Schemes(_)));
    let has_contracts = holds(&|content| matches!(content, Content::Contracts(_)));
    let mut errors = state.desk.library.add(loaded);
    state.offers = state.desk.offers();
    let typed = state
        .dialogs
        .iter()
        .find_map(|dialog| if let Dialog::Picker(picker) = dialog { Some(picker.input.clone()) } else { None });
    state.dialogs.retain(|dialog| !matches!(dialog, Dialog::Picker(_) | Dialog::Browser(_)));
    state.say(summary);
    if let Some(name) = saved {
        errors.extend(state.desk.start(&Start::Document(name)).err().map(|why| why.0));
        state.start_afresh(Tab::Ladder);
    } else if let Some(form) = circular {
        state.dialogs.push(Dialog::Form(form));
    } else if has_contracts && state.desk.adopt_contracts() {
        state.tab = Tab::Check;
    } else if held_here || !to_pick {
        if held_here && state.desk.current().is_some_and(|preview| !preview.scenario.positions.is_empty()) {
            state.say("The loaded positions take the place of those that were here: press u to have them back.");
        }
        state.desk.refill(held_here);
        state.tab = if held_here { Tab::Positions } else { state.tab };
    } else if state.dialogs.is_empty() && (state.tab != Tab::Learn || typed.is_some()) {
        state.dialogs.push(Dialog::Picker(Picker::with(typed.unwrap_or_default(), &state.offers)));
    }
    errors
}
