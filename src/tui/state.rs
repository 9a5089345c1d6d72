//! Everything the workstation remembers between keys.

use std::path::PathBuf;
use std::sync::Arc;

use crossterm::event::Event;

use super::Launch;
use super::derived::{self, BookChoice, Views};
use super::dialog::{Asking, Dialog, Entry, Form, Question, Search};
use super::home::{self, Home};
use super::keymap::Focus;
use super::learning::Learning;
use super::loading::{self, Loading};
use super::practice::Practice;
use super::tasks::Task;
use super::update::stepped;
use super::view::{Drawn, Theme};
use crate::adjust::check::Check;
use crate::desk::Desk;
use crate::desk::load::Job;
use crate::desk::recovery::Left;
use crate::desk::watch::{Changes, Folder};
use crate::job::Progress;
use crate::learn::{Lesson, Marked, Rehearsal};
use crate::market::{FileKind, Obstacle};
use crate::model::calendar::day_in_india;
use crate::model::{Date, Position, Price, Symbol};
use crate::present::accounts::ListingView;
use crate::present::offers::{self, Offer, Opens};
use crate::present::pages::{self, FileRow};
use crate::present::{BookView, Neighbours, Place, Preview, tables};
use crate::write::Remark;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Ladder,
    Lots,
    Positions,
    Check,
    Learn,
    WhatIf,
    Files,
}

impl Tab {
    pub const ALL: [Self; 7] = [
        Self::Ladder,
        Self::Lots,
        Self::Positions,
        Self::Check,
        Self::Learn,
        Self::WhatIf,
        Self::Files,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ladder => "Ladder",
            Self::Lots => "Lot & freeze",
            Self::Positions => "Positions",
            Self::Check => "Check",
            Self::Learn => "Learn",
            Self::WhatIf => "What-if",
            Self::Files => "Files",
        }
    }
}

/// Something for the event loop to do outside the state.
pub enum Effect {
    Load(u64, Box<Job>, Arc<Progress>),
    Work(Task),
    Watch(Vec<Folder>),
    Copy(String),
    /// To the task of a rehearsal.
    Answered(Marked),
    Quit,
}

/// The ladder's cursor, held by value so that it stays put when the terms change.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cursor {
    pub symbol: Symbol,
    pub expiry: Date,
    pub strike: Option<Price>,
}

/// An export or a scenario that is being written, and the form to come back to if that fails.
pub struct Running {
    pub form: Form,
    pub progress: Arc<Progress>,
}

pub struct State {
    pub desk: Desk,
    pub offers: Vec<Offer>,
    pub tab: Tab,
    /// `None` is at the money.
    pub cursor: Option<Cursor>,
    /// For each tab, its selected line or how far its page is scrolled.
    lines: [usize; Tab::ALL.len()],
    pub side_by_side: Option<bool>,
    /// How far the What-if tab's cursor is from the terms in hand, and for which revision of the desk.
    pub what_if: (u64, isize),
    pub book: BookChoice,
    pub home: Home,
    pub views: Views,
    pub writing: Option<Running>,
    /// What has changed in the loaded folders, until it can be read.
    pub landed: Changes,
    /// Set up when its tab is first shown, so that nothing else touches the progress file.
    pub learning: Option<Learning>,
    /// The workstation of a rehearsal or the demo, which stands in front of this one.
    pub practice: Option<Box<Practice>>,
    /// In that workstation, the rehearsal.
    pub rehearsal: Option<Box<Rehearsal>>,
    pub is_demo: bool,
    pub progress_file: Option<PathBuf>,
    seed: Option<u64>,
    /// The last one has the keyboard.
    pub dialogs: Vec<Dialog>,
    /// What the last key did. The next key clears it.
    pub status: Option<Remark>,
    pub loading: Option<Loading>,
    pub loads: u64,
    /// Keys typed ahead of a load that they depend on.
    pub held: Vec<Event>,
    pub effects: Vec<Effect>,
    /// The unsaved work of earlier runs, and messages on any that cannot be read, until the user has been asked.
    left: (Vec<Left>, Vec<String>),
    /// Such work that was restored, until this run's own recovery copy holds it.
    pub restored: Vec<Left>,
    /// The obstacle that a what-if was last offered for.
    asked_about: Option<Obstacle>,
    pub theme: Theme,
    pub drawn: Drawn,
}

impl State {
    pub fn new(
        desk: Desk,
        launch: Launch,
        progress_file: Option<PathBuf>,
        left: (Vec<Left>, Vec<String>),
        theme: Theme,
    ) -> Self {
        let (data_folder, downloads) = (
            desk.settings.data_folder.clone(),
            desk.downloads.clone().filter(|folder| folder.is_dir()),
        );
        let job = Job { paths: launch.files, data_folder, downloads, ..Job::default() };
        let mut state = Self {
            desk,
            offers: Vec::new(),
            tab: if launch.learn { Tab::Learn } else { Tab::Ladder },
            cursor: None,
            lines: Default::default(),
            side_by_side: None,
            what_if: (0, 0),
            book: BookChoice::default(),
            home: Home::default(),
            views: Views::default(),
            writing: None,
            landed: Changes::default(),

            learning: None,
            practice: None,
            rehearsal: None,
            is_demo: launch.is_demo,
            progress_file,
            seed: launch.seed,
            dialogs: Vec::new(),
            status: None,
            loading: None,
            loads: 0,
            held: Vec::new(),
            effects: Vec::new(),
            left,
            restored: Vec::new(),
            asked_about: None,
            theme,
            drawn: Drawn::default(),
        };
        if !launch.learn {
            state.go_home(Entry::default());
        }
        loading::launch(&mut state, job, launch.query);
        state.settle();
        state
    }

    /// What is typed on the home screen, while that is on show.
    pub fn search(&self) -> Option<&Search> {
        self.dialogs
            .iter()
            .find_map(|dialog| if let Dialog::Home(search) = dialog { Some(search) } else { None })
    }

    pub fn search_mut(&mut self) -> Option<&mut Search> {
        self.dialogs
            .iter_mut()
            .find_map(|dialog| if let Dialog::Home(search) = dialog { Some(search) } else { None })
    }

    /// Puts the open work before what the files offer, and finds what is typed among them again.
    pub fn renew_offers(&mut self) {
        self.offers.retain(|offer| !matches!(offer.opens, Opens::Work(_)));
        self.offers.splice(..0, self.desk.own_offers());
        for dialog in &mut self.dialogs {
            if let Dialog::Home(search) = dialog {
                *search = Search::with(search.input.clone(), search.selected, &self.offers);
            }
        }
    }

    pub fn go_home(&mut self, typed: Entry) {
        self.dialogs.push(Dialog::Home(Search::with(typed, 0, &[])));
        self.renew_offers();
        home::select_work(self);
    }

    /// Opens other work, and says what became of anything typed into the work that was in hand.
    pub fn take_up(&mut self, open: impl FnOnce(&mut Desk)) {
        let unsaved =
            self.desk.current().filter(|_| self.desk.is_in_hand_unsaved()).map(Preview::title);
        open(&mut self.desk);
        let is_left = |title: &String| {
            self.desk
                .current()
                .is_some_and(|now| now.title() != *title || !self.desk.is_in_hand_unsaved())
        };
        if let Some(title) = unsaved.filter(is_left) {
            self.say(format!("{title} is kept: s lists it, and u goes back to it."));
        }
    }

    /// Makes the edits that an open form has so far.
    pub fn accept_draft(&mut self) {
        for dialog in &self.dialogs {
            if let Dialog::Form(form) = dialog {
                self.desk.edit(form.edits.clone());
            }
        }
    }

    pub fn focus(&self) -> Focus {
        let of_tab = if self.tab == Tab::Learn && self.lesson().is_some() {
            Focus::Lesson
        } else {
            Focus::On(self.tab)
        };
        self.dialogs.last().map_or(of_tab, Dialog::focus)
    }

    /// What an open form would make of the scenario.
    pub fn draft(&self) -> Option<&Preview> {
        self.dialogs.iter().rev().find_map(|dialog| {
            if let Dialog::Form(form) = dialog { form.draft.as_deref() } else { None }
        })
    }

    /// The scenario on screen: the draft while one is being typed.
    pub fn preview(&self) -> Option<&Preview> {
        self.draft().or(self.desk.current())
    }

    pub fn place(&self, preview: &Preview) -> Place {
        match self.cursor.as_ref().filter(|cursor| cursor.symbol == preview.scenario.symbol) {
            Some(cursor) => preview.place_of(
                preview.outcome.expiries.partition_point(|expiry| expiry.date < cursor.expiry),
                cursor.strike,
            ),
            None => preview.at_the_money(),
        }
    }

    pub fn move_to(&mut self, place: Place) {
        self.cursor = self.desk.current().and_then(|preview| {
            let (expiry, rung) = preview.at(place)?;
            Some(Cursor {
                symbol: preview.scenario.symbol.clone(),
                expiry: expiry.date,
                strike: rung.strike,
            })
        });
    }

    pub fn line(&self, tab: Tab) -> usize {
        self.lines[tab as usize]
    }

    pub fn set_line(&mut self, tab: Tab, line: usize) {
        self.lines[tab as usize] = line;
    }

    /// The selected position, if the Positions tab is showing positions.
    pub fn selected_position(&self) -> Option<(&Preview, &Position)> {
        self.book_view().filter(|_| self.tab == Tab::Positions)?.position(self.line(Tab::Positions))
    }

    /// Whether the ladder shows every expiry at once. It does by itself where a wide window has nothing else to show.
    pub fn is_side_by_side(&self, preview: &Preview, width: u16) -> bool {
        preview.outcome.expiries.len() > 1
            && self.side_by_side.unwrap_or(width >= 140 && !tables::has_wings(preview))
    }

    /// The terms beside their neighbours, and which of them is selected.
    pub fn neighbours(&self, preview: &Preview) -> (Neighbours, usize) {
        let neighbours = Neighbours::of(preview, self.place(preview));
        let (revision, offset) = self.what_if;
        let at = stepped(
            neighbours.present,
            if revision == self.desk.revision() { offset } else { 0 },
            neighbours.rows.len(),
        );
        (neighbours, at)
    }

    /// Whether the desk's files are made up.
    pub fn is_practice(&self) -> bool {
        self.is_demo || self.rehearsal.is_some()
    }

    /// Today, where the desk's own day is made up.
    pub fn real_day(&self) -> Date {
        if self.is_practice() { day_in_india(chrono::Utc::now()) } else { self.desk.today }
    }

    /// Whether a trainee must find out for themselves what a status or a doubt would tell.
    pub fn hides_statuses(&self) -> bool {
        self.rehearsal.as_ref().is_some_and(|rehearsal| rehearsal.hides_statuses())
    }

    /// The Files tab's rows.
    pub fn files(&self) -> Vec<FileRow<'_>> {
        pages::files(&self.desk.library.sources, &self.desk.library.skipped, self.desk.current())
    }

    pub fn lesson(&self) -> Option<&Lesson> {
        self.learning.as_ref()?.lesson()
    }

    /// The question that is open, even under the help or the glossary.
    pub fn asking(&self) -> Option<&Asking> {
        self.dialogs
            .iter()
            .find_map(|dialog| if let Dialog::Asking(open) = dialog { Some(&**open) } else { None })
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.status = Some(Remark::note(text));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.status = Some(Remark::warning(text));
    }

    /// Follows the clock, so that a workstation left open overnight says "today" of the right day.
    pub fn set_today(&mut self, today: Date) {
        if self.desk.set_today(today) {
            self.settle();
        }
    }

    /// Starts at the top and at the money, for a scenario that has just been opened.
    pub fn start_afresh(&mut self, tab: Tab) {
        (self.tab, self.cursor, self.book, self.lines) =
            (tab, None, BookChoice::default(), Default::default());
        self.dialogs.clear();
        self.asked_about = None;
    }

    /// Works out what the tab on show needs. Runs after every change, so that drawing never has to.
    pub fn settle(&mut self) {
        if self.loading.is_none() {
            if self.offers.iter().all(|offer| matches!(offer.opens, Opens::Work(_))) {
                self.offers = offers::of_examples();
                self.renew_offers();
            }
            match self.desk.unread().cloned() {
                Some(unread) => loading::read_needed(self, &unread, Default::default()),
                None if !self.landed.is_empty() => loading::take_landed(self),
                None => self.ask_what_is_due(),
            }
        }
        derived::keep_current(self);
        super::home::complete_offers(self);
        if self.tab == Tab::Learn && self.learning.is_none() {
            let (learning, trouble) =
                Learning::new(self.progress_file.clone(), self.seed, self.desk.grouping());
            self.dialogs.extend(trouble.map(|trouble| Dialog::trouble("Progress", vec![trouble])));
            self.learning = Some(learning);
            if self.is_demo {
                self.warn("The demo keeps no progress. To have yours kept, run exdate learn.");
            }
        }
        let lengths = [
            (Tab::Positions, self.book_view().map(BookView::len)),
            (Tab::Positions, self.listing_view().map(ListingView::len)),
            (Tab::Files, (self.tab == Tab::Files).then(|| self.files().len())),
            (Tab::Check, self.check().map(Check::figures)),
        ];
        for (tab, length) in lengths.into_iter().filter_map(|(tab, length)| Some((tab, length?))) {
            self.set_line(tab, self.line(tab).min(length.saturating_sub(1)));
        }
    }

    /// Offers to restore what an earlier run left, and a what-if where the ex-date rules the files out.
    fn ask_what_is_due(&mut self) {
        let (left, troubles) = std::mem::take(&mut self.left);
        let before = self.dialogs.len();
        if !left.is_empty() {
            self.dialogs.push(Dialog::Question(Question::Restore(left)));
        }
        if !troubles.is_empty() {
            self.dialogs.push(Dialog::trouble("Recovery", troubles));
        }
        let in_the_way = self.desk.current().and_then(|preview| {
            let has_only_a_book = preview.scenario.contracts.is_empty();
            preview
                .obstacle(FileKind::Contracts)
                .or(preview.obstacle(FileKind::Book).filter(|_| has_only_a_book))
        });
        if let Some(obstacle) = in_the_way.filter(|obstacle| obstacle.is_of_the_ex_date())
            && self.dialogs.is_empty()
            && self.tab != Tab::Learn
            && self.asked_about.as_ref() != Some(obstacle)
        {
            self.asked_about = Some(obstacle.clone());
            self.dialogs.push(Dialog::Question(Question::WhatIf(obstacle.to_string())));
        }
        // Keys typed ahead were not meant as an answer.
        if self.dialogs.len() > before {
            self.held.clear();
        }
    }

    /// Takes note of what only drawing can measure: how far the page on top can scroll, and how tall it is.
    pub fn fit(&mut self, drawn: Drawn) {
        if let Some(practice) = &mut self.practice {
            return practice.state.fit(drawn);
        }
        match (drawn.most_scroll, self.dialogs.last_mut()) {
            (Some(most), Some(Dialog::Reader(reader))) => reader.scroll = reader.scroll.min(most),
            (Some(most), None) => self.set_line(self.tab, self.line(self.tab).min(most)),
            _ => {}
        }
        self.drawn = drawn;
    }
}
