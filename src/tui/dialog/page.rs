//! A page to read and close, such as the help, a working or a debrief.

use super::Dialog;
use crate::learn::Rehearsal;
use crate::present::pages::Block;
use crate::tui::keys::Command;
use crate::tui::learning::practice;
use crate::tui::state::State;

pub struct TextPage {
    pub title: &'static str,
    pub blocks: Vec<Block<'static>>,
    pub scroll: usize,
    /// The rehearsal that the page is the debrief of.
    pub debriefed: Option<Box<Rehearsal>>,
}

impl TextPage {
    pub fn new(title: &'static str, blocks: Vec<Block<'static>>) -> Self {
        Self { title, blocks, scroll: 0, debriefed: None }
    }
}

pub fn update(state: &mut State, command: Command) {
    let Some(Dialog::Page(page)) = state.dialogs.top_mut() else { return };
    match command {
        Command::Step(by) => page.scroll = page.scroll.saturating_add_signed(by),
        Command::Export => practice::export_debrief(state),
        Command::ToLesson => practice::open_first_lesson_of_debrief(state),
        _ => {}
    }
}
