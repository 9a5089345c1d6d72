//! The lines under every screen: the status line, and the keys that matter.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{header, page};
use crate::adjust::Unready;
use crate::market::FileKind;
use crate::tui::keys::bindings::Binding;
use crate::tui::keys::{Focus, help};
use crate::tui::state::State;
use crate::tui::work::Tab;

const MOST_STATUS_LINES: usize = 3;

/// However narrow the footer, its last keys stay, such as those for the commands and the help.
const KEYS_THAT_STAY: usize = 2;

/// What the user is waiting for, and how far it has come.
pub struct Activity {
    percent: u64,
    text: String,
}

pub fn activity(state: &State) -> Option<Activity> {
    if let Some(load) = state.background.awaited_load() {
        let stage = load.progress.stage();
        let text = if stage.is_empty() {
            format!("Esc cancels  Loading {}", load.name)
        } else {
            format!("Esc cancels  Downloading {stage}")
        };
        return Some(Activity { percent: load.progress.percent(), text });
    }

    let views = &state.views;
    let (percent, text) = if let Some(writing) = &state.background.writing {
        (writing.progress.percent(), "Esc cancels  Writing")
    } else if state.dialogs.has_home_screen() {
        (views.outlook.percent()?, "Working out what is coming")
    } else {
        match state.work.tab {
            Tab::Positions => {
                let percent = views.book.percent().or(views.listing.percent())?;
                (percent, "Esc cancels  Reading the positions")
            }
            Tab::Check => (views.check.percent()?, "Esc cancels  Reconciling"),
            Tab::Ladder | Tab::Lots | Tab::Learn | Tab::WhatIf | Tab::Files => return None,
        }
    };
    Some(Activity { percent, text: text.to_owned() })
}

/// Progress, or what the last key did, or else the selected row's arithmetic.
pub fn status(state: &State, width: u16) -> Vec<Line<'static>> {
    let theme = &state.theme;
    let (text, style) = match (activity(state), state.message.remark()) {
        (Some(Activity { percent, text }), _) => {
            let bar = "█".repeat(percent as usize / 10);
            (format!("{bar:░<10} {percent:>3}%  {text}"), theme.accent)
        }
        (None, Some(remark)) if remark.warns => (format!("! {}", remark.text), theme.warning),
        (None, Some(remark)) => (remark.text.clone(), theme.good),
        (None, None) => (idle_status(state).unwrap_or_default(), Style::new()),
    };

    let mut lines = page::wrapped(&text, " ", " ", usize::from(width) - 1, style);
    lines.truncate(MOST_STATUS_LINES);
    lines
}

/// What the result on show lacks, or else the arithmetic of the ladder's selected row.
fn idle_status(state: &State) -> Option<String> {
    let focus = state.focus();
    let shows_a_tab = focus.is_a_tab() || focus == Focus::Form;
    if !shows_a_tab || state.dialogs.has_home_screen() {
        return None;
    }

    let preview = header::subject(state)?;
    let grouping = state.desk.grouping();
    if state.work.tab == Tab::Learn {
        return preview.working(state.learning.lesson()?.place, grouping);
    }
    if preview.obstacle(FileKind::Contracts).is_some() {
        return None;
    }

    match &preview.outcome.unready {
        Some(Unready::NoAction) if state.dialogs.is_empty() => {
            Some("Press a to enter the action, such as bonus 1:2.".to_owned())
        }
        Some(why) if state.dialogs.is_empty() => Some(format!("Press a: {why}.")),
        _ if state.work.tab == Tab::Ladder => preview.working(state.work.place(preview), grouping),
        _ => None,
    }
}

/// One line of the keys that matter, as many as fit.
pub fn keys(state: &State, width: u16) -> Line<'static> {
    // The space after the last word may fall outside the window.
    let room = usize::from(width) + 1;
    let mut bindings = help::footer(state);
    while bindings.len() > KEYS_THAT_STAY && width_of(&bindings) > room {
        bindings.remove(bindings.len() - KEYS_THAT_STAY - 1);
    }

    let mut line = Line::default();
    for binding in bindings {
        line.push_span(Span::styled(format!(" {}", binding.label), state.theme.accent));
        line.push_span(format!(" {} ", binding.footer));
    }
    line
}

/// Each binding has a space before, between and after its two texts.
fn width_of(bindings: &[&Binding]) -> usize {
    bindings.iter().map(|binding| binding.label.width() + binding.footer.width() + 3).sum()
}
