//! The home screen: the coming events, what is due for the chosen one, and whatever typing finds.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::ladder::Chain;
use super::table::{self, Shown};
use super::{Drawn, form, ladder, page};
use crate::market::FileKind;
use crate::model::text::{day, harmless};

use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::present::pages::Block;
use crate::present::tables::{self, NetHeld};
use crate::tui::dialog::Dialog;
use crate::tui::home::Search;
use crate::tui::home::lines::{self as home, HomeLine as Chosen};
use crate::tui::state::State;
use crate::write::Remark;

/// The two lines at the top: the day and what is loaded, then the line to type in.
pub fn top(frame: &mut Frame, area: Rect, search: &Search, state: &State) {
    let (theme, outlook) = (&state.theme, state.views.outlook.latest());
    let [first, second] = Layout::vertical([Length(1), Length(1)]).areas(area);
    let today = outlook.map_or(state.desk.today, |outlook| outlook.today);
    let date = today.format("%a %d-%b-%Y");
    let date = if today == state.desk.today {
        Span::styled(format!("  {date}"), theme.strong)
    } else {
        Span::styled(format!("  As of {date}"), theme.warning.bold())
    };
    let mut title = Line::from(vec![Span::styled(" exdate ", theme.accent.reversed()), date]);
    let room = usize::from(area.width).saturating_sub(title.width() + 1);
    let loaded =
        outlook.map(|outlook| outlook.loaded.as_str()).filter(|loaded| loaded.width() < room);
    title.push_span(format!("{:>room$}", loaded.unwrap_or_default()));
    frame.render_widget(title, first);
    let [prompt, line] = Layout::horizontal([Length(3), Fill(1)]).areas(second);
    frame.render_widget(Line::styled(" ›", theme.accent), prompt);
    if search.input.text().is_empty() {
        frame.render_widget(Line::styled("type a symbol", theme.quiet), line);
    }
    form::entry(
        frame,
        line,
        &search.input,
        matches!(state.dialogs.top(), Some(Dialog::Home(_))),
        state,
    );
}

pub fn draw(frame: &mut Frame, area: Rect, search: &Search, state: &State) -> Drawn {
    if !search.is_empty() {
        return found(frame, area, search, state);
    }
    match state
        .views
        .outlook
        .latest()
        .filter(|outlook| !outlook.events.is_empty() && state.views.outlook.trouble.is_none())
    {
        Some(outlook) => coming_up(frame, area, outlook, search, state),
        None => without_events(frame, area, search, state),
    }
}

/// The offers on show, whose lines come after `above` others.
fn offers(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    above: usize,
    search: &Search,
    state: &State,
) -> Drawn {
    let shown = home::offers(state, search);
    let (rows, at) =
        (tables::offers(&state.home.offers, &shown), search.selected.checked_sub(above));
    let has_cursor = at.is_some_and(|at| at < shown.len());
    let mut drawn = Shown { has_cursor, ..Shown::new(&rows, at.unwrap_or(0), &table::plain) }
        .in_pane(frame, area, title, state);
    if let Some(rows) = &mut drawn.clickable {
        rows.selected = search.selected.cast_signed() - above.cast_signed();
    }
    drawn
}

fn found(frame: &mut Frame, area: Rect, search: &Search, state: &State) -> Drawn {
    let [list, last] = Layout::vertical([Fill(1), Length(1)]).areas(area);
    let make = format!("What-if on {}", harmless(search.input.text().trim()).to_uppercase());
    frame.render_widget(
        table::list_line(
            make,
            search.selected == search.found.len(),
            last.width,
            Style::new(),
            state,
        ),
        last,
    );
    if search.found.is_empty() {
        let hint = Block::hint(
            "No loaded symbol or example is like that. Enter starts a what-if, which needs only its price. For its real contracts, press Ctrl-F to download them or Ctrl-O to open a file.",
        );
        return page::draw(frame, list, "Found", &[hint], 0, state);
    }
    offers(frame, list, "Found", 0, search, state)
}

/// Why no event is listed, and how to get some.
fn why_none(state: &State) -> Vec<Block<'static>> {
    let (sources, outlook) = (&state.desk.library.sources, &state.views.outlook);
    let mut blocks = match (&outlook.trouble, outlook.latest()) {
        (Some(why), _) => vec![Block::Remarks(vec![Remark::warning(format!("{why}."))])],
        _ if state.background.is_loading() || outlook.percent().is_some() => {
            vec![Block::Text("Reading the files…".to_owned())]
        }
        _ if sources.all().is_empty() => vec![
            Block::Text(
                "With real data, this screen lists what goes ex and who holds it.".to_owned(),
            ),
            Block::hint("Ctrl-F downloads today's contracts, for any symbol. So does Ctrl-D."),
            Block::hint(
                "Ctrl-O opens your own: a contract master, an action list, a book or a folder.",
            ),
        ],
        (None, Some(outlook)) if sources.has_announcements() => {
            let (first, last) = (day(*outlook.days.start()), day(*outlook.days.end()));
            vec![Block::Text(format!("Nothing goes ex from {first} to {last}."))]
        }
        // The warnings say which file to save.
        _ if sources.has(FileKind::Contracts) => Vec::new(),
        _ => vec![Block::hint(
            "With an action list or a circular, this screen lists what goes ex. Ctrl-F downloads a list, and Ctrl-O opens one.",
        )],
    };
    blocks.extend(outlook.latest().map(|outlook| Block::Remarks(outlook.warnings.clone())));
    blocks
}

fn without_events(frame: &mut Frame, area: Rect, search: &Search, state: &State) -> Drawn {
    let blocks = why_none(state);
    let height = page::lines(&blocks, area.width - 4, state).len() as u16 + 2;
    let offers_demo = home::offers_demo(state, search);
    let heights = [Length(height.min(area.height / 2)), Length(u16::from(offers_demo)), Fill(1)];
    let [above, demo, below] = Layout::vertical(heights).areas(area);
    let text = "Try the demo: a made-up desk with events, clients and orders".to_owned();
    frame.render_widget(
        table::list_line(text, search.selected == 0, demo.width, state.theme.strong, state),
        demo,
    );
    page::draw(frame, above, "Coming up", &blocks, 0, state);
    let title = if state.desk.library.sources.all().is_empty() {
        "Examples: real actions to try"
    } else {
        "Symbols"
    };
    offers(frame, below, title, offers_demo.into(), search, state)
}

fn status_style(event: &UpcomingEvent, state: &State) -> Style {
    match event.unsafe_doubt() {
        _ if state.practice.hides_statuses() => Style::new(),
        Some(_) => state.theme.bad,
        None => state.theme.of_status(event.status),
    }
}

/// What the chosen line says for itself.
fn detail<'a>(
    outlook: &Outlook,
    chosen: Option<Chosen>,
    state: &State,
) -> (String, Vec<Block<'a>>) {
    let (g, mut warnings) = (outlook.g, outlook.warnings.clone());
    let (title, mut blocks) = match chosen {
        Some(Chosen::Event(event)) if state.practice.hides_statuses() => {
            (event.preview.title(), vec![Block::Text(event.effect(g))])
        }
        Some(Chosen::Event(event)) => {
            warnings.extend(event.further_warnings());
            let figures = format!("{} {}", event.effect(g), event.held(g));
            (
                event.preview.title(),
                vec![Block::Text(figures.trim().to_owned()), Block::Text(outlook.due(event))],
            )
        }
        Some(Chosen::OrdinaryDividends) => {
            let text = "At the loaded price they are well under the threshold, so no strike moves. Enter shows or hides them.";
            ("Ordinary dividends".to_owned(), vec![Block::Text(text.to_owned())])
        }
        _ => {
            ("Your work".to_owned(), vec![Block::Text("Enter opens it as you left it.".to_owned())])
        }
    };
    blocks.retain(|block| !matches!(block, Block::Text(text) if text.is_empty()));
    // The status line has the news until the next key.
    warnings.extend(
        state.home.news.iter().filter(|_| state.message.remark().is_none()).map(Remark::note),
    );
    blocks.push(Block::Remarks(warnings));
    (title, blocks)
}

fn coming_up(
    frame: &mut Frame,
    area: Rect,
    outlook: &Outlook,
    search: &Search,
    state: &State,
) -> Drawn {
    const LEAST_DETAIL: u16 = 6;
    let (events, fold, chosen) = (
        home::events(state, search),
        home::ordinary_dividends(state, search),
        home::selected(state, search),
    );
    let lines = events.len() + usize::from(fold.is_some());
    let own = match home::offers(state, search).len() {
        0 => 0,
        count => (count.min(100) as u16 + 3).min(area.height / 4).max(4),
    };
    let most = area.height.saturating_sub(own + LEAST_DETAIL.max(area.height / 3)).max(5);
    let [list, mine, below] =
        Layout::vertical([Length((lines.min(1_000) as u16 + 3).min(most)), Length(own), Fill(1)])
            .areas(area);
    let drawn = event_list(frame, list, outlook, &events, search, state);
    if own > 0 {
        offers(frame, mine, "Your work", lines, search, state);
    }
    let (title, blocks) = detail(outlook, chosen, state);
    let with_ladder = match chosen {
        Some(Chosen::Event(event))
            if below.width >= 120
                && below.height >= 12
                && !event.preview.outcome.expiries.is_empty() =>
        {
            Some(event)
        }
        _ => None,
    };
    let [text, beside] =
        Layout::horizontal([Fill(1), Fill(u16::from(with_ladder.is_some()))]).areas(below);
    let pane = state.theme.page(&title);
    let (inner, mut lines) =
        (pane.inner(text), page::lines(&blocks, pane.inner(text).width, state));
    // The largest holders fill whatever room is left.
    if let Some(Chosen::Event(UpcomingEvent { holders: Some(holders), .. })) = chosen
        && let Some(room @ 3..) = usize::from(inner.height).checked_sub(lines.len())
        && holders.largest.iter().any(|holder| holder.client.is_some())
    {
        lines.extend(
            page::lines(&[Block::Gap, Block::Table(tables::holders(holders))], inner.width, state)
                .into_iter()
                .take(room),
        );
    }
    page::scrolled(frame, text, pane, lines, 0, "Enter, then n: more");
    if let Some(event) = with_ladder {
        let (preview, held) = (&event.preview, &NetHeld::default());
        ladder::strikes(
            frame,
            beside,
            Chain { preview, place: preview.at_the_money(), has_cursor: false, held },
            state,
        );
    }
    drawn
}

fn event_list(
    frame: &mut Frame,
    area: Rect,
    outlook: &Outlook,
    events: &[&UpcomingEvent],
    search: &Search,
    state: &State,
) -> Drawn {
    let [first, last] = [outlook.days.start(), outlook.days.end()].map(|day| day.format("%d-%b"));
    let (mut pane, fold) = (
        state.theme.pane(&format!("Coming up, {first} to {last}")),
        home::ordinary_dividends(state, search),
    );
    let [rows, last_line] =
        Layout::vertical([Fill(1), Length(u16::from(fold.is_some()))]).areas(pane.inner(area));
    if events.len() >= rows.height.into() {
        pane = pane.title_bottom(
            Line::raw(format!(" {} of {} ", events.len().min(search.selected + 1), events.len()))
                .right_aligned(),
        );
    }
    frame.render_widget(pane, area);
    if let Some(fold) = fold {
        frame.render_widget(
            table::list_line(
                fold,
                search.selected == events.len(),
                last_line.width,
                state.theme.quiet,
                state,
            ),
            last_line,
        );
    }
    let style = |at: usize| events.get(at).map_or(Style::new(), |event| status_style(event, state));
    Shown::new(
        &tables::coming_up(outlook, events, !state.practice.hides_statuses()),
        search.selected,
        &style,
    )
    .draw(frame, rows, state)
}
