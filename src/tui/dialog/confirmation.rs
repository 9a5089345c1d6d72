//! Questions that take a yes or a no. Esc closes one and decides nothing.

use std::path::PathBuf;

use super::{Dialog, form};
use crate::desk::load::LoadedFiles;
use crate::desk::recovery::LeftWork;
use crate::desk::save::IfExists;
use crate::market::Edit;
use crate::model::Grouping;
use crate::present::Preview;
use crate::present::pages::Block;
use crate::read::FileId;
use crate::tui::background::loading;
use crate::tui::keys::Command;
use crate::tui::recovery;
use crate::tui::state::{Effect, State};
use crate::tui::work::Tab;
use crate::write::Remark;

pub enum Confirmation {
    /// Holds the title of each piece of work that quitting would lose.
    Quit(Vec<String>),
    LeaveRehearsal,
    /// The form below wants to write over this file.
    Overwrite(PathBuf),
    /// Holds why the files cannot be adjusted for this ex-date.
    WhatIf(String),
    /// A book was opened over a scenario that holds positions of its own.
    UseBook {
        name: String,
        own_positions: usize,
    },
    /// Earlier runs left this unsaved work.
    Restore(Vec<LeftWork>),
    /// Text of a kind was pasted, and `earlier` is pasted text of the same kind.
    ReplacePasted {
        earlier: Vec<FileId>,
        new: Box<LoadedFiles>,
    },
    /// The dialog below has changes that closing it would drop.
    DropChanges,
}

impl Confirmation {
    pub fn blocks<'a>(&self, grouping: Grouping) -> Vec<Block<'a>> {
        let mut blocks = self.context(grouping);
        blocks.extend([Block::Gap, Block::Figure(self.question()), Block::Gap]);
        blocks
    }

    /// What the user must know to answer.
    fn context<'a>(&self, grouping: Grouping) -> Vec<Block<'a>> {
        match self {
            Self::Quit(unsaved) => titled_list(
                "This work is not saved. To keep it, press n, open it and press w:",
                unsaved.iter().cloned(),
            ),
            Self::Restore(copies) => titled_list(
                "exdate last ended with work that was not saved:",
                copies.iter().flat_map(|copy| &copy.scenarios).map(Preview::title_of),
            ),
            Self::WhatIf(why) => vec![Block::Text(format!("{why}."))],
            Self::UseBook { own_positions, .. } => {
                let positions = grouping.with_noun(*own_positions, "position");
                vec![Block::Text(format!("This scenario holds {positions} of its own."))]
            }
            Self::ReplacePasted { .. } => {
                let text = "A table of this kind was pasted before, and is in no file. It cannot \
                            be brought back once it is replaced.";
                vec![Block::Text(text.to_owned())]
            }
            Self::LeaveRehearsal | Self::Overwrite(_) | Self::DropChanges => Vec::new(),
        }
    }

    fn question(&self) -> String {
        match self {
            Self::Quit(_) => "Quit all the same?".to_owned(),
            Self::LeaveRehearsal => "Leave the rehearsal? There will be no debrief.".to_owned(),
            Self::Overwrite(path) => format!("{} already exists. Replace it?", path.display()),
            Self::WhatIf(_) => "Go on as a what-if, with no ex-date?".to_owned(),
            Self::UseBook { name, .. } => format!("Use those of {name} instead?"),
            Self::Restore(_) => "Restore it? Esc asks again at the next start.".to_owned(),
            Self::ReplacePasted { .. } => {
                "Replace it? n keeps both, and Esc drops the new one.".to_owned()
            }
            Self::DropChanges => "Close it, and drop what you changed?".to_owned(),
        }
    }
}

fn titled_list<'a>(title: &str, items: impl Iterator<Item = String>) -> Vec<Block<'a>> {
    vec![Block::Text(title.to_owned()), Block::Remarks(items.map(Remark::note).collect())]
}

pub fn update(state: &mut State, command: Command) {
    match command {
        Command::Yes => answer_yes(state),
        Command::No => answer_no(state),
        _ => {}
    }
}

fn answer_yes(state: &mut State) {
    let Some(Dialog::Confirm(confirmation)) = state.dialogs.pop() else { return };
    match confirmation {
        // In a rehearsal, `learning/practice.rs` catches `Quit`, and closes only the rehearsal.
        Confirmation::Quit(_) | Confirmation::LeaveRehearsal => state.effects.push(Effect::Quit),
        Confirmation::Overwrite(_) => form::submit(state, IfExists::Replace),
        Confirmation::WhatIf(_) => {
            state.desk.edit([Edit::ExDate(None)]);
            state.message.warn(
                "A what-if: the action is applied to the files as they are. u brings the ex-date \
                 back.",
            );
        }
        Confirmation::UseBook { .. } => {
            state.desk.edit([Edit::UseOpenedBook]);
            state.work.tab = Tab::Positions;
            state
                .message
                .say("The book takes the place of the scenario's positions. u brings those back.");
        }
        Confirmation::Restore(copies) => recovery::restore(state, copies),
        Confirmation::ReplacePasted { earlier, new } => {
            state.desk.forget(&earlier);
            loading::take_in_pasted(state, *new);
        }
        Confirmation::DropChanges => drop(state.dialogs.pop()),
    }
}

fn answer_no(state: &mut State) {
    let Some(Dialog::Confirm(confirmation)) = state.dialogs.pop() else { return };
    match confirmation {
        Confirmation::Restore(copies) => recovery::decline(copies, &mut state.message),
        Confirmation::ReplacePasted { new, .. } => loading::take_in_pasted(state, *new),
        Confirmation::Quit(_)
        | Confirmation::LeaveRehearsal
        | Confirmation::Overwrite(_)
        | Confirmation::WhatIf(_)
        | Confirmation::UseBook { .. }
        | Confirmation::DropChanges => {}
    }
}
