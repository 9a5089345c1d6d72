//! The home screen: the coming events, what is due for the chosen one, and whatever typing finds.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::ladder::ExpiryLadder;
use super::table::{self, FRAME_HEIGHT, ListLine, TableView};
use super::{Drawn, height_of, page, text_input};
use crate::market::FileKind;
use crate::model::text::{format_date, harmless};
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::present::pages::Block;
use crate::present::tables::{self, NetHeld};
use crate::tui::home::Search;
use crate::tui::home::lines::{self, HomeLine};
use crate::tui::keys::Focus;
use crate::tui::state::State;
use crate::write::Remark;

/// The two lines at the top: the day and what is loaded, then the line to type in.
pub fn draw_header(frame: &mut Frame, area: Rect, search: &Search, state: &State) {
    let [title, second] = Layout::vertical([Length(1), Length(1)]).areas(area);
    frame.render_widget(title_line(state, area.width), title);

    let [prompt, input] = Layout::horizontal([Length(3), Fill(1)]).areas(second);
    frame.render_widget(Line::styled(" ›", state.theme.accent), prompt);
    text_input::draw_placeholder(frame, input, &search.input, "type a symbol", state);
    if state.focus() == Focus::Home {
        text_input::draw_focused(frame, input, &search.input, state);
    } else {
        text_input::draw_idle(frame, input, &search.input, state);
    }
}

fn title_line(state: &State, width: u16) -> Line<'static> {
    let theme = &state.theme;
    let outlook = state.views.outlook.latest();

    let today = outlook.map_or(state.desk.today, |outlook| outlook.today);
    let date = today.format("%a %d-%b-%Y");
    let date = if today == state.desk.today {
        Span::styled(format!("  {date}"), theme.strong)
    } else {
        Span::styled(format!("  As of {date}"), theme.warning.bold())
    };
    let mut line = Line::from(vec![theme.badge("exdate"), date]);

    let room = usize::from(width).saturating_sub(line.width() + 1);
    let loaded = match outlook {
        Some(outlook) if outlook.loaded.width() < room => outlook.loaded.as_str(),
        _ => "",
    };
    line.push_span(format!("{loaded:>room$}"));
    line
}

pub fn draw(frame: &mut Frame, area: Rect, search: &Search, state: &State) -> Drawn {
    if !search.is_empty() {
        return draw_found(frame, area, search, state);
    }
    match state.views.outlook.latest() {
        Some(outlook) if !outlook.events.is_empty() && state.views.outlook.trouble.is_none() => {
            draw_coming_up(frame, area, outlook, search, state)
        }
        _ => draw_without_events(frame, area, search, state),
    }
}

/// The offers on show. The home screen has one cursor for all its lines, of which `lines_above`
/// come before the first offer.
fn draw_offers(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    lines_above: usize,
    search: &Search,
    state: &State,
) -> Drawn {
    let shown = lines::offers(state, search);
    let table = tables::offers(&state.home.offers, &shown);
    let selected = search.selected.checked_sub(lines_above);
    let has_cursor = selected.is_some_and(|row| row < shown.len());

    let view = TableView { has_cursor, ..TableView::new(&table, selected.unwrap_or(0)) };
    let mut drawn = view.draw_titled(frame, area, title, state);
    if let Some(rows) = &mut drawn.clickable {
        rows.cursor = search.selected.cast_signed() - lines_above.cast_signed();
    }
    drawn
}

/// What the typed text finds, and under it the line that starts a what-if.
fn draw_found(frame: &mut Frame, area: Rect, search: &Search, state: &State) -> Drawn {
    let [list, last] = Layout::vertical([Fill(1), Length(1)]).areas(area);
    let what_if = ListLine {
        text: format!("What-if on {}", harmless(search.input.text().trim()).to_uppercase()),
        style: Style::new(),
        is_selected: search.selected == search.found.len(),
    };
    what_if.draw(frame, last, state);

    if search.found.is_empty() {
        let hint = Block::hint(
            "No loaded symbol or example is like that. Enter starts a what-if, which needs only \
             its price. For its real contracts, press Ctrl-F to download them or Ctrl-O to open a \
             file.",
        );
        return page::draw(frame, list, "Found", &[hint], state);
    }
    draw_offers(frame, list, "Found", 0, search, state)
}

fn draw_without_events(frame: &mut Frame, area: Rect, search: &Search, state: &State) -> Drawn {
    let mut blocks = why_no_events(state);
    if let Some(outlook) = state.views.outlook.latest() {
        blocks.push(Block::Remarks(outlook.warnings.clone()));
    }

    let text_height = page::height(&blocks, area.width, state).min(area.height / 2);
    let demo_lines = u16::from(lines::shows_demo(state, search));
    let [above, demo_area, below] =
        Layout::vertical([Length(text_height), Length(demo_lines), Fill(1)]).areas(area);

    let demo = ListLine {
        text: "Try the demo: a made-up desk with events, clients and orders".to_owned(),
        style: state.theme.strong,
        is_selected: search.selected == 0,
    };
    demo.draw(frame, demo_area, state);
    page::draw(frame, above, "Coming up", &blocks, state);

    let has_no_files = state.desk.library.sources.all().is_empty();
    let title = if has_no_files { "Examples: real actions to try" } else { "Symbols" };
    draw_offers(frame, below, title, demo_lines.into(), search, state)
}

/// Why no event is listed, and how to get some.
fn why_no_events(state: &State) -> Vec<Block<'static>> {
    let sources = &state.desk.library.sources;
    let outlook = &state.views.outlook;

    if let Some(why) = &outlook.trouble {
        return vec![page::warning(why)];
    }
    if state.background.is_loading() || outlook.percent().is_some() {
        return vec![Block::Text("Reading the files…".to_owned())];
    }
    if sources.all().is_empty() {
        let text = "With real data, this screen lists what goes ex and who holds it.";
        return vec![
            Block::Text(text.to_owned()),
            Block::hint("Ctrl-F downloads today's contracts, for any symbol. So does Ctrl-D."),
            Block::hint(
                "Ctrl-O opens your own: a contract master, an action list, a book or a folder.",
            ),
        ];
    }
    if let Some(outlook) = outlook.latest()
        && sources.has_announcements()
    {
        let [first, last] = [*outlook.days.start(), *outlook.days.end()].map(format_date);
        return vec![Block::Text(format!("Nothing goes ex from {first} to {last}."))];
    }
    if sources.has(FileKind::Contracts) {
        // The outlook's warnings say which file to save.
        return Vec::new();
    }
    vec![Block::hint(
        "With an action list or a circular, this screen lists what goes ex. Ctrl-F downloads a \
         list, and Ctrl-O opens one.",
    )]
}

/// The events, the user's own work, and the detail of the selected line, one below the other.
fn draw_coming_up(
    frame: &mut Frame,
    area: Rect,
    outlook: &Outlook,
    search: &Search,
    state: &State,
) -> Drawn {
    let events = lines::events(state, search);
    let has_ordinary = lines::ordinary_dividends(state, search).is_some();
    let event_lines = events.len() + usize::from(has_ordinary);

    // The user's own work takes up to a quarter of the height, and the detail at least a third.
    let own_height = match lines::offers(state, search).len() {
        0 => 0,
        count => (count.min(100) as u16 + FRAME_HEIGHT).min(area.height / 4).max(FRAME_HEIGHT + 1),
    };
    let least_detail_height = (area.height / 3).max(6);
    let room = area.height.saturating_sub(own_height + least_detail_height).max(FRAME_HEIGHT + 2);
    let list_height = (height_of(event_lines) + FRAME_HEIGHT).min(room);
    let [list, own, below] =
        Layout::vertical([Length(list_height), Length(own_height), Fill(1)]).areas(area);

    let drawn = draw_events(frame, list, outlook, &events, search, state);
    if own_height > 0 {
        draw_offers(frame, own, "Your work", event_lines, search, state);
    }
    draw_detail(frame, below, outlook, lines::selected(state, search), state);
    drawn
}

fn draw_events(
    frame: &mut Frame,
    area: Rect,
    outlook: &Outlook,
    events: &[&UpcomingEvent],
    search: &Search,
    state: &State,
) -> Drawn {
    let [first, last] = [outlook.days.start(), outlook.days.end()].map(|day| day.format("%d-%b"));
    let mut pane = state.theme.pane(&format!("Coming up, {first} to {last}"));
    let ordinary = lines::ordinary_dividends(state, search);
    let [rows, last_line] =
        Layout::vertical([Fill(1), Length(u16::from(ordinary.is_some()))]).areas(pane.inner(area));

    if events.len() >= rows.height.into() {
        let number = events.len().min(search.selected + 1);
        pane = table::with_counter(pane, &format!("{number} of {}", events.len()));
    }
    frame.render_widget(pane, area);

    if let Some(text) = ordinary {
        let is_selected = search.selected == events.len();
        ListLine { text, style: state.theme.quiet, is_selected }.draw(frame, last_line, state);
    }

    let table = tables::coming_up(outlook, events, !state.practice.hides_statuses());
    TableView::new(&table, search.selected)
        .styled(&|row| events.get(row).map_or(Style::new(), |event| style_of(event, state)))
        .draw(frame, rows, state)
}

fn style_of(event: &UpcomingEvent, state: &State) -> Style {
    if state.practice.hides_statuses() {
        Style::new()
    } else if event.unsafe_doubt().is_some() {
        state.theme.bad
    } else {
        state.theme.of_status(event.status)
    }
}

/// What there is to say of the selected line. In a large window an event has its ladder beside
/// that.
fn draw_detail(
    frame: &mut Frame,
    area: Rect,
    outlook: &Outlook,
    selected: Option<HomeLine>,
    state: &State,
) {
    let event = if let Some(HomeLine::Event(event)) = selected { Some(event) } else { None };
    let has_ladder = event.is_some_and(|event| !event.preview.outcome.expiries.is_empty());
    let shows_ladder = has_ladder && area.width >= 120 && area.height >= 12;
    let [text_area, ladder_area] =
        Layout::horizontal([Fill(1), Fill(u16::from(shows_ladder))]).areas(area);

    let (title, blocks) = title_and_detail(outlook, selected, state);
    let pane = state.theme.page(&title);
    let inner = pane.inner(text_area);
    let mut text = page::lines(&blocks, inner.width, state);

    // The largest holders fill whatever room is left, if that holds a gap, a header and one row.
    let room = usize::from(inner.height).saturating_sub(text.len());
    if room >= 3
        && let Some(holders) = event.and_then(|event| event.holders.as_ref())
        && holders.largest.iter().any(|holder| holder.client.is_some())
    {
        let blocks = [Block::Gap, Block::Table(tables::holders(holders))];
        text.extend(page::lines(&blocks, inner.width, state).into_iter().take(room));
    }
    page::draw_lines(frame, text_area, pane, text, 0, "Enter, then n: more");

    if shows_ladder && let Some(UpcomingEvent { preview, .. }) = event {
        let place = preview.at_the_money();
        let ladder = ExpiryLadder { preview, place, has_cursor: false, held: &NetHeld::default() };
        ladder.draw(frame, ladder_area, state);
    }
}

fn title_and_detail<'a>(
    outlook: &Outlook,
    selected: Option<HomeLine>,
    state: &State,
) -> (String, Vec<Block<'a>>) {
    let grouping = outlook.grouping;
    let mut remarks = outlook.warnings.clone();

    let (title, mut paragraphs) = match selected {
        Some(HomeLine::Event(event)) if state.practice.hides_statuses() => {
            (event.preview.title(), vec![event.effect(grouping)])
        }
        Some(HomeLine::Event(event)) => {
            remarks.extend(event.further_warnings());
            let figures =
                format!("{} {}", event.effect(grouping), event.holders_in_words(grouping));
            (event.preview.title(), vec![figures.trim().to_owned(), outlook.due(event)])
        }
        Some(HomeLine::OrdinaryDividends) => {
            let text = "At the loaded price they are well under the threshold, so no strike \
                        moves. Enter shows or hides them.";
            ("Ordinary dividends".to_owned(), vec![text.to_owned()])
        }
        Some(HomeLine::Offer(_) | HomeLine::Demo | HomeLine::NewSymbol) | None => {
            ("Your work".to_owned(), vec!["Enter opens it as you left it.".to_owned()])
        }
    };
    paragraphs.retain(|text| !text.is_empty());

    // The news is not repeated here while the status line may still be showing it.
    if state.message.remark().is_none()
        && let Some(news) = &state.home.news
    {
        remarks.push(Remark::note(news));
    }

    let mut blocks: Vec<Block> = paragraphs.into_iter().map(Block::Text).collect();
    blocks.push(Block::Remarks(remarks));
    (title, blocks)
}
