//! The open dialogs, one over another.

use super::{Confirmation, Dialog, Form};
use crate::present::Preview;
use crate::present::pages::Block;
use crate::tui::home::Search;
use crate::tui::home::changes::ChangesView;
use crate::tui::learning::quiz::Quiz;
use crate::write::Remark;

/// The dialog on top has the keyboard. With none open, the tab has it.
#[derive(Default)]
pub struct Dialogs {
    /// From the bottom to the top.
    stack: Vec<Dialog>,
}

/// Opening and closing.
impl Dialogs {
    pub fn push(&mut self, dialog: Dialog) {
        self.stack.push(dialog);
    }

    pub fn confirm(&mut self, confirmation: Confirmation) {
        self.push(Dialog::Confirm(confirmation));
    }

    pub fn ask(&mut self, quiz: Quiz) {
        self.push(Dialog::Quiz(Box::new(quiz)));
    }

    /// Opens a page of warnings.
    pub fn warn(&mut self, title: &'static str, warnings: Vec<String>) {
        let remarks = warnings.into_iter().map(Remark::warning).collect();
        self.push(Dialog::page(title, vec![Block::Remarks(remarks)]));
    }

    /// Opens a page, unless it is the one on top already.
    pub fn show_page_once(&mut self, title: &'static str, blocks: Vec<Block<'static>>) {
        if !matches!(self.top(), Some(Dialog::Page(page)) if page.title == title) {
            self.push(Dialog::page(title, blocks));
        }
    }

    pub fn pop(&mut self) -> Option<Dialog> {
        self.stack.pop()
    }

    /// Closes the dialog on top, or asks first if that would drop careful changes.
    pub fn close_or_ask(&mut self) {
        if self.top().is_some_and(Dialog::has_changes_to_lose) {
            self.confirm(Confirmation::DropChanges);
        } else {
            self.pop();
        }
    }

    pub fn retain(&mut self, keep: impl FnMut(&Dialog) -> bool) {
        self.stack.retain(keep);
    }

    pub fn clear(&mut self) {
        self.stack.clear();
    }
}

/// What is open. Except for `top` and `top_mut`, these look through the whole stack.
impl Dialogs {
    pub fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }

    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn top(&self) -> Option<&Dialog> {
        self.stack.last()
    }

    pub fn top_mut(&mut self) -> Option<&mut Dialog> {
        self.stack.last_mut()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Dialog> {
        self.stack.iter_mut()
    }

    pub fn has_home_screen(&self) -> bool {
        self.search().is_some()
    }

    /// What is typed on the home screen, while that screen is open.
    pub fn search(&self) -> Option<&Search> {
        self.stack.iter().find_map(|dialog| {
            let Dialog::Home(search) = dialog else { return None };
            Some(search)
        })
    }

    pub fn search_mut(&mut self) -> Option<&mut Search> {
        self.stack.iter_mut().find_map(|dialog| {
            let Dialog::Home(search) = dialog else { return None };
            Some(search)
        })
    }

    pub fn changes(&self) -> Option<&ChangesView> {
        self.stack.iter().find_map(|dialog| {
            let Dialog::Changes(view) = dialog else { return None };
            Some(view)
        })
    }

    pub fn quiz(&self) -> Option<&Quiz> {
        self.stack.iter().find_map(|dialog| {
            let Dialog::Quiz(quiz) = dialog else { return None };
            Some(&**quiz)
        })
    }

    /// The open forms, from the bottom to the top.
    pub fn forms(&self) -> impl DoubleEndedIterator<Item = &Form> {
        self.stack.iter().filter_map(|dialog| {
            let Dialog::Form(form) = dialog else { return None };
            Some(form)
        })
    }

    /// What an open form would make of the scenario.
    pub fn draft(&self) -> Option<&Preview> {
        self.forms().rev().find_map(|form| form.draft.as_deref())
    }

    /// Whether any dialog holds corrections that took some care.
    pub fn have_changes_to_lose(&self) -> bool {
        self.stack.iter().any(Dialog::has_changes_to_lose)
    }

    /// Whether any dialog holds typing that the user should be asked about before quitting.
    pub fn hold_typed_work(&self) -> bool {
        self.have_changes_to_lose() || self.forms().any(Form::holds_typed_work)
    }
}
