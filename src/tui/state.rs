//! Everything the workstation remembers between keys, and the steps that span its screens.

use std::path::PathBuf;
use std::sync::Arc;

use super::Launch;
use super::background::tasks::BackgroundTask;
use super::background::views::{self, Views};
use super::background::{Background, landed, loading};
use super::dialog::{Dialog, Dialogs, TextInput};
use super::home::{self, Home};
use super::keys::Focus;
use super::learning::practice::{DeskKind, Practice};
use super::learning::{self, Learning};
use super::message_line::MessageLine;
use super::recovery::LeftBehind;
use super::view::{Drawn, Theme};
use super::work::{self, Tab, WorkScreen};
use crate::desk::Desk;
use crate::desk::load::LoadJob;
use crate::desk::watch::WatchedFolder;
use crate::job::Progress;
use crate::learn::MarkedAnswer;
use crate::model::Date;
use crate::model::calendar::day_in_india;
use crate::present::Preview;

/// Something for the event loop to do outside the state.
pub enum Effect {
    /// Read a job's files. The number tells this load from an earlier one that was cancelled.
    Load {
        number: u64,
        job: Box<LoadJob>,
        progress: Arc<Progress>,
    },
    Run(BackgroundTask),
    Watch(Vec<WatchedFolder>),
    Copy(String),
    /// A rehearsal's task was answered.
    Answered(MarkedAnswer),
    Quit,
}

pub struct State {
    /// The loaded files and the open work, which every screen shows some side of.
    pub desk: Desk,

    pub home: Home,
    pub work: WorkScreen,
    pub learning: Learning,
    pub practice: Practice,

    pub background: Background,
    pub views: Views,
    pub left_behind: LeftBehind,

    pub dialogs: Dialogs,
    pub message: MessageLine,

    /// What the event loop has yet to do.
    pub effects: Vec<Effect>,
    pub theme: Theme,
    /// What the last frame measured.
    pub drawn: Drawn,
}

impl State {
    pub fn new(
        desk: Desk,
        launch: Launch,
        progress_file: Option<PathBuf>,
        left_behind: LeftBehind,
        theme: Theme,
    ) -> Self {
        let job = LoadJob {
            paths: launch.files,
            data_folder: desk.settings.data_folder.clone(),
            downloads: desk.downloads.clone().filter(|folder| folder.is_dir()),
            ..LoadJob::default()
        };
        let mut state = Self {
            desk,
            home: Home::default(),
            work: WorkScreen::new(if launch.learn { Tab::Learn } else { Tab::Ladder }),
            learning: Learning::new(progress_file, launch.seed),
            practice: Practice::new(if launch.is_demo { DeskKind::Demo } else { DeskKind::Own }),
            background: Background::default(),
            views: Views::default(),
            left_behind,
            dialogs: Dialogs::default(),
            message: MessageLine::default(),
            effects: Vec::new(),
            theme,
            drawn: Drawn::default(),
        };

        if !launch.learn {
            home::show(&mut state, TextInput::default());
        }
        loading::launch(&mut state, job, launch.query);
        state.settle();
        state
    }

    pub fn focus(&self) -> Focus {
        match self.dialogs.top() {
            Some(dialog) => dialog.focus(),
            None if self.work.tab == Tab::Learn && self.learning.lesson().is_some() => {
                Focus::Lesson
            }
            None => Focus::On(self.work.tab),
        }
    }

    /// The scenario on screen: the draft while one is being typed.
    pub fn preview(&self) -> Option<&Preview> {
        self.dialogs.draft().or(self.desk.current())
    }

    /// Today, even where the desk's own day is made up.
    pub fn real_day(&self) -> Date {
        if self.practice.is_made_up() { day_in_india(chrono::Utc::now()) } else { self.desk.today }
    }

    /// Follows the clock, so that a workstation left open overnight says "today" of the right day.
    pub fn set_today(&mut self, today: Date) {
        if self.desk.set_today(today) {
            self.settle();
        }
    }

    /// Opens other work, and says what became of anything typed into the work that was in hand.
    pub fn switch_work<T>(&mut self, open: impl FnOnce(&mut Desk) -> T) -> T {
        let unsaved = self.unsaved_title();
        let opened = open(&mut self.desk);

        if let Some(title) = unsaved
            && self.desk.current().is_some()
            && self.unsaved_title().as_ref() != Some(&title)
        {
            self.message.say(format!("{title} is kept: s lists it, and u goes back to it."));
        }
        opened
    }

    /// The title of the work in hand, if that work is not saved.
    fn unsaved_title(&self) -> Option<String> {
        let preview = self.desk.current()?;
        if self.desk.is_in_hand_unsaved() { Some(preview.title()) } else { None }
    }

    /// Closes every dialog and resets the cursors, for a scenario that has just been opened.
    pub fn start_afresh(&mut self, tab: Tab) {
        self.work.start_afresh(tab);
        self.dialogs.clear();
    }

    /// Starts on whatever the screen needs and lacks. It runs after every key, load and task, so
    /// that drawing has nothing to work out.
    pub fn settle(&mut self) {
        if !self.background.is_loading() {
            home::offer_examples_if_nothing_else(self);
            match self.desk.unread().cloned() {
                Some(unread) => loading::read_needed(self, &unread),
                None if !self.background.landed.is_empty() => landed::load(self),
                None => self.offer_recovery_and_what_if(),
            }
        }

        views::keep_current(self);
        home::complete_offers(self);
        if self.work.tab == Tab::Learn {
            learning::set_up(self);
        }
        work::keep_cursors_in_range(self);
    }

    fn offer_recovery_and_what_if(&mut self) {
        let open_before = self.dialogs.len();
        self.left_behind.offer(&mut self.dialogs);
        work::offer_what_if(self);

        // Keys typed ahead were not meant as an answer.
        if self.dialogs.len() > open_before {
            self.background.typed_ahead.clear();
        }
    }

    /// Takes note of what only drawing can measure: how far the page on top can scroll, and how
    /// tall it is.
    pub fn keep_measures(&mut self, drawn: Drawn) {
        if let Some(front) = self.practice.in_front_mut() {
            return front.keep_measures(drawn);
        }
        self.drawn = drawn;

        let Some(most) = drawn.most_scroll else { return };
        if self.dialogs.is_empty() {
            self.work.limit_line(self.work.tab, most);
        } else if let Some(Dialog::Page(page)) = self.dialogs.top_mut() {
            page.scroll = page.scroll.min(most);
        }
    }
}
