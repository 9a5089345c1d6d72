//! The lines around every tab: the header, the tabs, the status line and the footer.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::page;
use crate::adjust::Unready;
use crate::market::FileKind;
use crate::model::RowOf;
use crate::model::text::{day, harmless};
use crate::present::Preview;
use crate::tui::keymap::{self, Focus};
use crate::tui::state::{State, Tab};
use crate::write::cut;

fn subject(state: &State) -> Option<&Preview> {
    if state.asking().is_some() {
        return None;
    }
    if state.tab == Tab::Learn {
        state.lesson().map(|lesson| &lesson.preview)
    } else {
        state.preview()
    }
}

pub fn header(state: &State, width: u16) -> Line<'static> {
    let theme = &state.theme;
    let badge = |text: &str| Span::styled(format!(" {text} "), theme.accent.reversed());
    if let Some(asking) = state.asking() {
        return Line::from(vec![
            badge("Question"),
            Span::styled(format!(" {}", asking.drill.subject), theme.strong),
        ]);
    }
    let Some(Preview { scenario, outcome, .. }) = subject(state) else {
        return Line::from(vec![
            badge("exdate"),
            Span::raw(" Corporate actions on stock futures and options"),
        ]);
    };
    if let Some(ex_date) =
        scenario.terms.ex_date.filter(|_| state.tab == Tab::Positions && state.book.whole_day)
    {
        return Line::from(vec![
            badge("All symbols"),
            Span::styled(format!(" ex {}", day(ex_date)), theme.strong),
        ]);
    }
    let date = scenario
        .terms
        .ex_date
        .map_or("   no ex-date".to_owned(), |date| format!("   ex {}", day(date)));
    let factor = outcome
        .rule
        .factor()
        .map(|factor| format!("   factor {}", factor.value()))
        .unwrap_or_default();
    let (words, notation) = match &scenario.terms.action {
        Some(action) => (action.in_words(), action.to_string()),
        None => ("No action yet".to_owned(), "no action".to_owned()),
    };
    let room = usize::from(width).saturating_sub(scenario.symbol.as_str().len() + 3);
    let options = [
        (&words, &*date, &*factor),
        (&words, &date, ""),
        (&notation, &date, &factor),
        (&notation, &date, ""),
        (&notation, "", ""),
    ];
    // The factor gives way to the words only because the ladder shows it anyway.
    let fits = |(action, date, factor): &(&String, &str, &str)| {
        action.width() + date.len() + factor.len() <= room
    };
    let (action, date, factor) = options.into_iter().find(fits).unwrap_or((&notation, "", ""));
    let action = Span::styled(format!(" {}", cut(action.clone(), room)), theme.strong);
    Line::from(vec![badge(scenario.symbol.as_str()), action, Span::raw(format!("{date}{factor}"))])
}

/// Each tab's label. In a narrow window only the one on show keeps its name.
fn labels(state: &State, width: u16) -> impl Iterator<Item = (Tab, String)> {
    (1..).zip(Tab::ALL).map(move |(key, tab)| {
        (
            tab,
            if width >= 78 || tab == state.tab {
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
                if tab == state.tab { theme.accent.underlined() } else { Style::new() },
            )
        })
        .collect();
    // The doubts stand on every tab, in place of the source.
    let doubts = subject(state).map(|preview| preview.codes_on(RowOf::Event)).unwrap_or_default();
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
    if let Some(loading) = state.loading.as_ref().filter(|loading| !loading.is_unasked()) {
        let what = match loading.progress.stage() {
            stage if stage.is_empty() => format!("Loading {}", loading.name),
            stage => format!("Downloading {stage}"),
        };
        return Some((loading.progress.percent(), format!("Esc cancels  {what}")));
    }
    let (percent, what) = match (&state.writing, state.search(), state.tab) {
        (Some(writing), ..) => (writing.progress.percent(), "Esc cancels  Writing"),
        (_, Some(_), _) => (state.views.outlook.percent()?, "Working out what is coming"),
        (.., Tab::Positions) => (
            state.views.book.percent().or(state.views.listing.percent())?,
            "Esc cancels  Going through the book",
        ),
        (.., Tab::Check) => (state.views.check.percent()?, "Esc cancels  Reconciling"),
        _ => return None,
    };
    Some((percent, what.to_owned()))
}

/// Progress, or what the last key did, or else the selected row's arithmetic.
pub fn status(state: &State, width: u16) -> Vec<Line<'static>> {
    let (theme, g) = (&state.theme, state.desk.grouping());
    let working = || match (state.tab, subject(state)?) {
        (Tab::Learn, preview) => preview.working(state.lesson()?.place, g),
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
        (Tab::Ladder, preview) => preview.working(state.place(preview), g),
        _ => None,
    };
    let (text, style) = match (activity(state), &state.status) {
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
                        && state.search().is_none()
                })
                .unwrap_or_default(),
            Style::new(),
        ),
    };
    page::wrapped(&text, " ", " ", usize::from(width) - 1, style).into_iter().take(3).collect()
}

/// The keys that work now, on at most two lines. The last two, help and quit, always stay.
pub fn footer(state: &State, width: u16) -> Vec<Line<'static>> {
    let mut keys = keymap::footer(state);
    loop {
        let mut lines = vec![Line::default()];
        for (key, word) in &keys {
            let needed = key.width() + word.width() + 2;
            if lines.last().is_some_and(|line| line.width() + needed > usize::from(width)) {
                lines.push(Line::default());
            }
            let spans = [
                Span::styled(format!(" {key}"), state.theme.accent),
                Span::raw(format!(" {word} ")),
            ];
            lines.last_mut().into_iter().for_each(|line| line.extend(spans.clone()));
        }
        if lines.len() <= 2 || keys.len() <= 2 {
            return lines;
        }
        keys.remove(keys.len() - 3);
    }
}
