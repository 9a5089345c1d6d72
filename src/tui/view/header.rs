//! The two lines above every tab: what is being adjusted, and the tabs' labels.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;
use unicode_width::UnicodeWidthStr;

use crate::adjust::check::Verdict;
use crate::model::ReportRow;
use crate::model::text::{capitalised, format_date, harmless};
use crate::present::{Preview, Status};
use crate::tui::state::State;
use crate::tui::work::Tab;
use crate::write::cut_to_width;

/// The row of the window that the tabs' labels stand on.
const TABS_ROW: u16 = 1;

/// In a narrower window, only the tab on show keeps its name.
const WIDTH_FOR_ALL_NAMES: u16 = 78;

pub fn draw(frame: &mut Frame, area: Rect, state: &State) {
    let lines = vec![title_line(state, area.width.into()), tabs_line(state, area.width)];
    frame.render_widget(Paragraph::new(lines), area);
}

/// The scenario that the header and the status line describe. There is none while a quiz is open.
pub fn subject(state: &State) -> Option<&Preview> {
    if state.dialogs.quiz().is_some() {
        None
    } else if state.work.tab == Tab::Learn {
        state.learning.lesson().map(|lesson| &lesson.preview)
    } else {
        state.preview()
    }
}

fn title_line(state: &State, width: usize) -> Line<'static> {
    let theme = &state.theme;
    if let Some(quiz) = state.dialogs.quiz() {
        let subject = Span::styled(format!(" {}", quiz.drill.subject), theme.strong);
        return Line::from(vec![theme.badge("Question"), subject]);
    }
    let Some(preview) = subject(state) else {
        let about = Span::raw(" Corporate actions on stock futures and options");
        return Line::from(vec![theme.badge("exdate"), about]);
    };

    if state.work.tab == Tab::Positions
        && state.work.accounts.whole_day
        && let Some(ex_date) = preview.scenario.terms.ex_date
    {
        let ex_date = Span::styled(format!(" ex {}", format_date(ex_date)), theme.strong);
        return Line::from(vec![theme.badge("All symbols"), ex_date]);
    }
    event_line(preview, state, width)
}

/// The symbol and the action, then the ex-date and the status as far as there is room.
fn event_line(preview: &Preview, state: &State, width: usize) -> Line<'static> {
    let theme = &state.theme;
    let symbol = preview.scenario.symbol.as_str();
    let date = match preview.scenario.terms.ex_date {
        Some(date) => format!("   ex {}", date.format("%a %d-%b-%Y")),
        None => "   no ex-date".to_owned(),
    };
    let status = status_of(preview, state);
    let mark = status.map_or("", |status| status.marked().trim_start());
    let (in_words, in_short) = match (&preview.scenario.terms.action, preview.withdrawal()) {
        (Some(action), _) => (action.in_words(), capitalised(&action.to_string())),
        (None, Some(_)) => ("Withdrawn".to_owned(), "Withdrawn".to_owned()),
        (None, None) => ("No action yet".to_owned(), "No action".to_owned()),
    };

    // The action is given in words wherever they fit, since `1:3` alone may be taken for 3:1.
    let badge = theme.badge(symbol);
    let room = width.saturating_sub(badge.width() + 2);
    let words_fit = in_words.width() + date.len() + mark.width() + 2 <= room;
    let action = cut_to_width(if words_fit { in_words } else { in_short }, room);

    let mut line = Line::from(vec![badge, Span::styled(format!(" {action}"), theme.strong)]);
    if line.width() + date.len() < width {
        line.push_span(date);
    }

    let room = width.saturating_sub(line.width() + 1);
    if let Some(status) = status
        && mark.width() < room
    {
        line.push_span(Span::styled(format!("{mark:>room$}"), theme.of_status(status)));
    }
    line
}

/// The status of an event that has a day. Whether a later book differs is known only once the Check
/// tab or the home screen has checked it.
fn status_of(preview: &Preview, state: &State) -> Option<Status> {
    let ex_date = preview.scenario.terms.ex_date?;
    let is_a_draft = state.dialogs.draft().is_some();
    if state.work.tab == Tab::Learn || is_a_draft || state.practice.hides_statuses() {
        return None;
    }

    // Without the Check tab's result, the home screen's will do if it is for the same terms.
    let differs = match state.check() {
        Some(check) => check.has(Verdict::Differs),
        None if preview.later_books.is_empty() => false,
        None => {
            let outlook = state.views.outlook.latest()?;
            let event = outlook.find(&preview.scenario.symbol, Some(ex_date))?;
            if event.preview.scenario.terms != preview.scenario.terms {
                return None;
            }
            event.status == Status::Differs
        }
    };
    Some(Status::of(preview, differs))
}

fn label(tab: Tab, state: &State, width: u16) -> String {
    let key = tab as usize + 1;
    if width >= WIDTH_FOR_ALL_NAMES || tab == state.work.tab {
        format!(" {key} {} ", tab.name())
    } else {
        format!(" {key} ")
    }
}

/// The tabs' labels, and at the right the doubts or else the source.
fn tabs_line(state: &State, width: u16) -> Line<'static> {
    let theme = &state.theme;
    let mut line = Line::default();
    for tab in Tab::ALL {
        let style = if tab == state.work.tab { theme.accent.underlined() } else { Style::new() };
        line.push_span(Span::styled(label(tab, state, width), style));
    }

    let Some(preview) = subject(state) else { return line };
    let room = usize::from(width).saturating_sub(line.width() + 1);

    if !state.practice.hides_statuses() {
        let doubts = preview.codes_on(ReportRow::Event);
        if !doubts.is_empty() && doubts.len() + 3 <= room {
            let doubts = format!("! {doubts}");
            line.push_span(Span::styled(format!("{doubts:>room$}"), theme.warning));
            return line;
        }
    }

    if let Some(source) = preview.scenario.sources.first().map(|source| harmless(source))
        && source.width() + 2 <= room
    {
        line.push_span(Span::styled(format!("{source:>room$}"), theme.quiet));
    }
    line
}

/// The tab under a click.
pub fn tab_at(state: &State, column: u16, row: u16) -> Option<Tab> {
    if row != TABS_ROW {
        return None;
    }

    let mut label_end = 0;
    for tab in Tab::ALL {
        label_end += label(tab, state, state.drawn.width).len();
        if usize::from(column) < label_end {
            return Some(tab);
        }
    }
    None
}
