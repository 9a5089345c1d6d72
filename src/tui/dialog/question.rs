//! Questions that take a yes or a no. Esc closes one and decides nothing.

use std::path::PathBuf;

use super::{Dialog, submit};
use crate::desk::load::Loaded;
use crate::desk::recovery::Left;
use crate::desk::save::Existing;
use crate::market::Edit;
use crate::model::Grouping;
use crate::present::Preview;
use crate::present::pages::Block;
use crate::read::FileId;
use crate::tui::loading;
use crate::tui::state::{Effect, State, Tab};
use crate::write::Remark;

pub enum Question {
    /// Each piece of work that would be lost.
    Quit(Vec<String>),
    LeaveRehearsal,
    /// The form below wants to write over this file.
    Overwrite(PathBuf),
    /// Why the files cannot be adjusted for this ex-date.
    WhatIf(String),
    /// A book was opened over a scenario that holds so many positions of its own.
    UseBook {
        name: String,
        own: usize,
    },
    Restore(Vec<Left>),
    /// Text of a kind was pasted, and `earlier` is pasted text of the same kind.
    ReplacePasted {
        earlier: Vec<FileId>,
        new: Box<Loaded>,
    },
    /// The dialog below has changes that closing it would drop.
    DropChanges,
}

impl Question {
    pub fn blocks<'a>(&self, g: Grouping) -> Vec<Block<'a>> {
        let list =
            |lines: Vec<String>| Block::Remarks(lines.into_iter().map(Remark::note).collect());
        let (lead, question) = match self {
            Self::Quit(unsaved) => (
                vec![
                    Block::Text(
                        "This work is not saved. To keep it, press n, open it and press w:".to_owned(),
                    ),
                    list(unsaved.clone()),
                ],
                "Quit all the same?".to_owned(),
            ),
            Self::LeaveRehearsal => {
                (Vec::new(), "Leave the rehearsal? There will be no debrief.".to_owned())
            }
            Self::Overwrite(path) => {
                (Vec::new(), format!("{} already exists. Replace it?", path.display()))
            }
            Self::WhatIf(why) => (
                vec![Block::Text(format!("{why}."))],
                "Go on as a what-if, with no ex-date?".to_owned(),
            ),
            Self::UseBook { name, own } => (
                vec![Block::Text(format!(
                    "This scenario holds {} of its own.",
                    g.count(*own, "position")
                ))],
                format!("Use those of {name} instead?"),
            ),
            Self::ReplacePasted { .. } => (
                vec![Block::Text("A table of this kind was pasted before, and is in no file. It cannot be brought back once it is replaced.".to_owned())],
                "Replace it? n keeps both, and Esc drops the new one.".to_owned(),
            ),
            Self::DropChanges => (Vec::new(), "Close it, and drop what you changed?".to_owned()),
            Self::Restore(left) => {
                let titles =
                    left.iter().flat_map(|left| &left.scenarios).map(Preview::title_of).collect();
                (
                    vec![
                        Block::Text("exdate last ended with work that was not saved:".to_owned()),
                        list(titles),
                    ],
                    "Restore it? Esc asks again at the next start.".to_owned(),
                )
            }
        };
        lead.into_iter().chain([Block::Gap, Block::Figure(question), Block::Gap]).collect()
    }
}

pub fn yes(state: &mut State) {
    let Some(Dialog::Question(question)) = state.dialogs.pop() else { return };
    match question {
        Question::Quit(_) | Question::LeaveRehearsal => state.effects.push(Effect::Quit),
        Question::Overwrite(_) => submit::submit(state, Existing::Replace),
        Question::WhatIf(_) => {
            state.desk.edit([Edit::ExDate(None)]);
            state.warn("A what-if: the action is applied to the files as they are. u brings the ex-date back.");
        }
        Question::UseBook { .. } => {
            state.desk.edit([Edit::UseOpenedBook]);
            state.tab = Tab::Positions;
            state.say("The book takes the place of the scenario's positions. u brings those back.");
        }
        Question::ReplacePasted { earlier, new } => {
            state.desk.forget(&earlier);
            loading::take_pasted(state, *new);
        }
        Question::DropChanges => drop(state.dialogs.pop()),
        Question::Restore(left) => {
            let scenarios: Vec<_> = left.iter().flat_map(|left| left.scenarios.clone()).collect();
            let others = if scenarios.len() > 1 { "; s lists the rest" } else { "" };
            state.desk.restore(scenarios);
            state.restored = left;
            // What the files of this start have raised is still to be answered.
            let mut waiting = std::mem::take(&mut state.dialogs);
            waiting.retain(|dialog| !matches!(dialog, Dialog::Home(_)));
            state.start_afresh(Tab::Ladder);
            state.dialogs = waiting;
            state.say(format!("Restored, and not saved yet: w saves it{others}."));
        }
    }
}

pub fn no(state: &mut State) {
    match state.dialogs.pop() {
        Some(Dialog::Question(Question::Restore(left))) => decline(state, left),
        Some(Dialog::Question(Question::ReplacePasted { new, .. })) => {
            loading::take_pasted(state, *new)
        }
        _ => {}
    }
}

fn decline(state: &mut State, left: Vec<Left>) {
    for left in left {
        match left.decline() {
            Ok(folder) => state.say(format!(
                "Not restored. Should you want it after all, it is in {}.",
                folder.display()
            )),
            Err(error) => state
                .warn(format!("It could not be set aside ({error}), and will be offered again.")),
        }
    }
}
