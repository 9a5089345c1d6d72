//! The lines around every tab: the header, the tabs, the status line and the footer.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::page;
use crate::adjust::Unready;
use crate::adjust::check::Verdict;
use crate::market::FileKind;
use crate::model::RowOf;
use crate::model::text::{capitalised, day, harmless};
use crate::present::{Preview, Status};
use crate::tui::keys::{Focus, help};
use crate::tui::state::State;
use crate::tui::work::Tab;
use crate::write::cut;

fn subject(state: &State) -> Option<&Preview> {
    if state.dialogs.quiz().is_some() {
        return None;
    }
    if state.work.tab == Tab::Learn {
        state.learning.lesson().map(|lesson| &lesson.preview)
    } else {
        state.preview()
    }
}

pub fn header(state: &State, width: u16) -> Line<'static> {
    let theme = &state.theme;
    let badge = |text: &str| Span::styled(format!(" {text} "), theme.accent.reversed());
    if let Some(asking) = state.dialogs.quiz() {
        return Line::from(vec![
            badge("Question"),
            Span::styled(format!(" {}", asking.drill.subject), theme.strong),
        ]);
    }
    let Some(preview @ Preview { scenario, .. }) = subject(state) else {
        return Line::from(vec![
            badge("exdate"),
            Span::raw(" Corporate actions on stock futures and options"),
        ]);
    };
    if let Some(ex_date) = scenario
        .terms
        .ex_date
        .filter(|_| state.work.tab == Tab::Positions && state.work.accounts.whole_day)
    {
        return Line::from(vec![
            badge("All symbols"),
            Span::styled(format!(" ex {}", day(ex_date)), theme.strong),
        ]);
    }

    let date = scenario
        .terms
        .ex_date
        .map_or("   no ex-date".to_owned(), |date| format!("   ex {}", date.format("%a %d-%b-%Y")));
    let status = status_of(preview, state);
    let mark = status.map_or("", |status| status.marked().trim_start());
    let (words, notation) = match (&scenario.terms.action, preview.withdrawal()) {
        (Some(action), _) => (action.in_words(), capitalised(&action.to_string())),
        (None, Some(_)) => ("Withdrawn".to_owned(), "Withdrawn".to_owned()),
        (None, None) => ("No action yet".to_owned(), "No action".to_owned()),
    };

    // The terms in words keep 1:3 from being taken for 3:1, so they stand wherever there is room.
    let room = usize::from(width).saturating_sub(scenario.symbol.as_str().len() + 4);
    let action =
        if words.width() + date.len() + mark.width() + 2 <= room { words } else { notation };
    let mut line = Line::from(vec![
        badge(scenario.symbol.as_str()),
        Span::styled(format!(" {}", cut(action, room)), theme.strong),
    ]);
    if line.width() + date.len() < width.into() {
        line.push_span(date);
    }

    let room = usize::from(width).saturating_sub(line.width() + 1);
    if let Some(status) = status.filter(|_| mark.width() < room) {
        line.push_span(Span::styled(format!("{mark:>room$}"), theme.of_status(status)));
    }
    line
}

/// The status of an event that has a day. Whether a later book differs is known once it has been checked.
fn status_of(preview: &Preview, state: &State) -> Option<Status> {
    let ex_date = preview.scenario.terms.ex_date?;
    if state.work.tab == Tab::Learn
        || state.dialogs.draft().is_some()
        || state.practice.hides_statuses()
    {
        return None;
    }
    let differs = match state.check() {
        Some(check) => check.has(Verdict::Differs),
        None if preview.later_books.is_empty() => false,
        None => {
            let event =
                state.views.outlook.latest()?.find(&preview.scenario.symbol, Some(ex_date))?;
            (event.preview.scenario.terms == preview.scenario.terms)
                .then_some(event.status == Status::Differs)?
        }
    };
    Some(Status::of(preview, differs))
}

/// Each tab's label. In a narrow window only the one on show keeps its name.
fn labels(state: &State, width: u16) -> impl Iterator<Item = (Tab, String)> {
    (1..).zip(Tab::ALL).map(move |(key, tab)| {
        (
            tab,
            if width >= 78 || tab == state.work.tab {
                format!(" {key} {} ", tab.name())
            } else {
                format!(" {key} ")
            },
        )
    })
}

pub fn tabs(state: &State, width: u16) -> Line<'static> {
    let theme = &state.theme;
    let mut line: Line = labels(state, width)
        .map(|(tab, label)| {
            Span::styled(
                label,
                if tab == state.work.tab { theme.accent.underlined() } else { Style::new() },
            )
        })
        .collect();
    // The doubts stand on every tab, in place of the source.
    let doubts = subject(state)
        .filter(|_| !state.practice.hides_statuses())
        .map(|preview| preview.codes_on(RowOf::Event))
        .unwrap_or_default();
    if !doubts.is_empty() && line.width() + doubts.len() + 4 <= width.into() {
        let room = usize::from(width) - line.width() - 1;
        line.push_span(Span::styled(format!("{:>room$}", format!("! {doubts}")), theme.warning));
        return line;
    }

    let source = subject(state)
        .and_then(|preview| preview.scenario.sources.first())
        .map(|source| harmless(source));
    let room = usize::from(width).saturating_sub(line.width() + 1);
    line.extend(
        source
            .filter(|source| source.width() + 2 <= room)
            .map(|source| Span::styled(format!("{source:>room$}"), theme.quiet)),
    );
    line
}

/// The tab under a click.
pub fn tab_at(state: &State, column: u16, row: u16) -> Option<Tab> {
    let mut end = 0;
    let reached = |(_, label): &(Tab, String)| {
        end += label.len();
        usize::from(column) < end
    };
    labels(state, state.drawn.width).find(reached).map(|(tab, _)| tab).filter(|_| row == 1)
}

/// What the user is waiting for, and how far it has come.
pub fn activity(state: &State) -> Option<(u64, String)> {
    if let Some(loading) = state.background.awaited_load() {
        let what = match loading.progress.stage() {
            stage if stage.is_empty() => format!("Loading {}", loading.name),
            stage => format!("Downloading {stage}"),
        };
        return Some((loading.progress.percent(), format!("Esc cancels  {what}")));
    }
    let (percent, what) = match (&state.background.writing, state.dialogs.search(), state.work.tab)
    {
        (Some(writing), ..) => (writing.progress.percent(), "Esc cancels  Writing"),
        (_, Some(_), _) => (state.views.outlook.percent()?, "Working out what is coming"),
        (.., Tab::Positions) => (
            state.views.book.percent().or(state.views.listing.percent())?,
            "Esc cancels  Reading the positions",
        ),
        (.., Tab::Check) => (state.views.check.percent()?, "Esc cancels  Reconciling"),
        _ => return None,
    };
    Some((percent, what.to_owned()))
}

/// Progress, or what the last key did, or else the selected row's arithmetic.
pub fn status(state: &State, width: u16) -> Vec<Line<'static>> {
    let (theme, g) = (&state.theme, state.desk.grouping());
    let working = || match (state.work.tab, subject(state)?) {
        (Tab::Learn, preview) => preview.working(state.learning.lesson()?.place, g),
        (_, preview) if preview.obstacle(FileKind::Contracts).is_some() => None,
        (_, preview)
            if preview.outcome.unready == Some(Unready::NoAction) && state.dialogs.is_empty() =>
        {
            Some("Press a to enter the action, such as bonus 1:2.".to_owned())
        }
        (_, Preview { outcome: crate::adjust::Outcome { unready: Some(why), .. }, .. })
            if state.dialogs.is_empty() =>
        {
            Some(format!("Press a: {why}."))
        }
        (Tab::Ladder, preview) => preview.working(state.work.place(preview), g),
        _ => None,
    };
    let (text, style) = match (activity(state), state.message.remark()) {
        (Some((percent, what)), _) => (
            format!("{:░<10} {percent:>3}%  {what}", "█".repeat(percent as usize / 10)),
            theme.accent,
        ),
        (_, Some(remark)) if remark.warns => (format!("! {}", remark.text), theme.warning),
        (_, Some(remark)) => (remark.text.clone(), theme.good),
        _ => (
            working()
                .filter(|_| {
                    matches!(state.focus(), Focus::On(_) | Focus::Lesson | Focus::Form)
                        && state.dialogs.search().is_none()
                })
                .unwrap_or_default(),
            Style::new(),
        ),
    };
    page::wrapped(&text, " ", " ", usize::from(width) - 1, style).into_iter().take(3).collect()
}

/// One line of the keys that matter. The last two, which lead to all the others, always stay.
pub fn footer(state: &State, width: u16) -> Line<'static> {
    let mut keys = help::footer(state)
        .iter()
        .map(|binding| (binding.label, binding.footer))
        .collect::<Vec<_>>();
    while keys.len() > 2
        && keys.iter().map(|(key, word)| key.width() + word.width() + 3).sum::<usize>()
            > usize::from(width) + 1
    {
        keys.remove(keys.len() - 3);
    }

    let spans = keys.into_iter().flat_map(|(key, word)| {
        [Span::styled(format!(" {key}"), state.theme.accent), Span::raw(format!(" {word} "))]
    });
    spans.collect()
}
