//! The Ladder tab: an option chain, under one line of the factor, the lot and the freeze limit.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block as Pane, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::table::{self, Shown};
use super::{Drawn, page};
use crate::adjust::{Expiry, Rule, Rung};
use crate::market::{FileKind, Finding, Obstacle};
use crate::model::text::day;
use crate::model::{Grouping, Origin, RowOf};
use crate::present::pages::{self, Block};
use crate::present::tables::{self, NetHeld};
use crate::present::{Place, Preview};
use crate::tui::state::State;
use crate::write::Remark;

pub fn draw(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    if let Some(obstacle) = preview.obstacle(FileKind::Contracts) {
        return in_the_way(frame, area, "Ladder", obstacle, state);
    }
    let (place, nothing_held) = (state.work.place(preview), NetHeld::default());
    let held = state.net_held().unwrap_or(&nothing_held);

    let area = with_headline_above(frame, area, preview, place, state);
    let area = with_warnings_below(frame, area, preview, state);
    if state.work.is_side_by_side(preview, area.width) {
        return side_by_side(frame, area, preview, held, state);
    }
    let pane = pane_with_expiries(preview, place, area.width, state);
    chain(frame, area, pane, Chain { preview, place, has_cursor: true, held }, state)
}

/// The factor, lot and freeze limit, on as few lines as they fit. Returns the area left.
fn with_headline_above(
    frame: &mut Frame,
    area: Rect,
    preview: &Preview,
    place: Place,
    state: &State,
) -> Rect {
    const GAP: &str = "    ";
    let mut lines: Vec<Line> = Vec::new();
    for fact in pages::headline(preview, place, state.desk.grouping()) {
        let origin =
            if fact.origin.is_empty() { String::new() } else { format!(" ({})", fact.origin) };
        let spans = [
            Span::raw(format!("{} ", fact.label)),
            Span::styled(fact.value.shown(state.desk.grouping()), state.theme.strong),
            Span::styled(origin, state.theme.quiet),
        ];

        let width = GAP.len() + spans.iter().map(Span::width).sum::<usize>();
        match lines.last_mut().filter(|line| line.width() + width <= area.width.into()) {
            Some(line) => line.extend([Span::raw(GAP)].into_iter().chain(spans)),
            None => lines.push([Span::raw(" ")].into_iter().chain(spans).collect()),
        }
    }

    let [top, rest] = Layout::vertical([Length(lines.len() as u16), Fill(1)]).areas(area);
    frame.render_widget(Paragraph::new(lines), top);
    rest
}

/// Says why there is nothing to show, and which keys help.
pub fn in_the_way(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    obstacle: &Obstacle,
    state: &State,
) -> Drawn {
    let hint = match obstacle {
        Obstacle::Unread(unread) if unread.failure.is_none() && !state.background.is_loading() => {
            "Enter reads it."
        }
        Obstacle::Unread(unread) if unread.failure.is_none() => "",
        Obstacle::Unread(_) | Obstacle::BrokenBook(_) => "Press o to open a complete file.",
        _ => "Press o to open that file, or t to change the ex-date. With none, it is a what-if.",
    };
    let mut blocks = vec![Block::Remarks(vec![Remark::warning(format!("{obstacle}."))])];
    if !hint.is_empty() {
        blocks.push(Block::hint(hint));
    }
    page::draw(frame, area, title, &blocks, 0, state)
}

/// As many expiries as there is room for, each kept at the selected strike.
fn side_by_side(
    frame: &mut Frame,
    area: Rect,
    preview: &Preview,
    held: &NetHeld,
    state: &State,
) -> Drawn {
    const NARROWEST: u16 = 26;
    let (place, all) = (state.work.place(preview), preview.outcome.expiries.len());
    let count = usize::from(area.width / NARROWEST).clamp(1, all.max(1));
    let strike = preview.at(place).and_then(|(_, rung)| rung.strike);
    let panes = Layout::horizontal(vec![Fill(1); count]).split(area);

    let mut drawn = Drawn::default();
    for (expiry, &pane) in (table::first_shown(place.expiry, count, all)..).zip(panes.iter()) {
        let has_cursor = expiry == place.expiry;
        let own = strikes(
            frame,
            pane,
            Chain { preview, place: preview.place_of(expiry, strike), has_cursor, held },
            state,
        );
        if has_cursor {
            drawn = own;
        }
    }
    drawn
}

/// The line between the strikes below the price and those above it.
fn money_line(preview: &Preview, expiry: &Expiry, g: Grouping) -> Option<(usize, String)> {
    let price = expiry.future().and_then(Rung::before).or(preview.scenario.spot())?;
    let above = expiry.rungs.iter().position(|rung| rung.strike > Some(price))?;
    let new = expiry.future().and_then(Rung::after).filter(|&new| new != price);
    let name = if expiry.future().and_then(Rung::before).is_some() { "future" } else { "price" };
    let new = new.map(|new| format!(" → {}", g.of(new))).unwrap_or_default();
    Some((above, format!("{name} {}{new}", g.of(price))))
}

/// One expiry's strikes, and what is held at them.
#[derive(Clone, Copy)]
pub struct Chain<'a> {
    pub preview: &'a Preview,
    pub place: Place,
    pub has_cursor: bool,
    pub held: &'a NetHeld,
}

/// What a ladder's title says after its expiry: where the strikes came from, and any doubt about them.
fn remarks_in_title(preview: &Preview, state: &State) -> String {
    let origin = preview.scenario.origins.strikes;
    let remarks = [
        if origin == Origin::Published { String::new() } else { origin.label().to_owned() },
        if state.practice.hides_statuses() {
            String::new()
        } else {
            preview.codes_on(RowOf::Contract(None))
        },
        if preview.outcome.rule == Rule::Close {
            "expires early".to_owned()
        } else {
            String::new()
        },
    ];
    remarks.iter().filter(|remark| !remark.is_empty()).map(|remark| format!(", {remark}")).collect()
}

/// A pane whose title has the expiries as tabs, as many as fit around the chosen one.
fn pane_with_expiries(preview: &Preview, place: Place, width: u16, state: &State) -> Pane<'static> {
    const TAB_WIDTH: usize = 9;
    let (all, theme, remarks) =
        (&preview.outcome.expiries, &state.theme, remarks_in_title(preview, state));
    let count = (usize::from(width).saturating_sub(remarks.width() + 10) / TAB_WIDTH).max(1);

    let mut title = Line::default();
    let tabs = all.iter().enumerate().skip(table::first_shown(place.expiry, count, all.len()));
    for (at, expiry) in tabs.take(count) {
        title.push_span(Span::styled("─", theme.quiet));
        title.push_span(if at == place.expiry {
            Span::styled(format!("[{}]", day(expiry.date)), theme.accent.not_dim())
        } else {
            Span::styled(format!(" {} ", expiry.date.format("%d-%b")), Style::new().not_dim())
        });
    }

    let pane = theme.frame().title(title);
    match remarks.strip_prefix(", ") {
        Some(remarks) => {
            pane.title(Line::styled(format!(" {remarks} "), theme.strong.not_dim()).right_aligned())
        }
        None => pane,
    }
}

/// One expiry's ladder in a pane of its own.
pub fn strikes(frame: &mut Frame, area: Rect, shown: Chain, state: &State) -> Drawn {
    let expiry =
        shown.preview.at(shown.place).map(|(expiry, _)| day(expiry.date)).unwrap_or_default();
    let pane = state.theme.pane(&format!("{expiry}{}", remarks_in_title(shown.preview, state)));
    chain(frame, area, pane, shown, state)
}

fn chain(frame: &mut Frame, area: Rect, pane: Pane, shown: Chain, state: &State) -> Drawn {
    let Chain { preview, place, has_cursor, held } = shown;
    let Some((expiry, _)) = preview.at(place) else {
        let hint = if preview.scenario.contracts.is_empty() {
            "There are no strikes: press o to open a contract file from before the ex-date, or s to make a ladder."
        } else {
            "Every loaded contract expires before the ex-date: press t to change the date, or o to open a later file."
        };
        return page::draw(frame, area, "Ladder", &[Block::hint(hint)], 0, state);
    };

    let style = |index: usize| match expiry.rungs.get(index) {
        Some(rung) if !rung.flags.is_empty() => state.theme.warning,
        Some(rung) if rung.strike.is_none() || held.is_held(expiry, rung) => state.theme.strong,
        _ => Style::new(),
    };
    let rows = tables::chain(preview, expiry, held, area.width);
    let rule = money_line(preview, expiry, state.desk.grouping());
    Shown { has_cursor, rule, is_centred: true, ..Shown::new(&rows, place.rung, &style) }
        .in_block(frame, area, pane, state)
}

/// The first warning goes under the ladder, and `n` shows them all. Returns the area left.
fn with_warnings_below(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Rect {
    // In a rehearsal, a doubt about the files would give the planted fault away.
    let is_shown = |finding: &Finding| {
        !state.practice.hides_statuses() || matches!(finding, Finding::OfResult(_))
    };
    let found = preview.remarks_on(is_shown, state.desk.grouping());
    let mut warnings = found.iter().filter(|remark| remark.warns);
    let Some(first) = warnings.next().filter(|_| area.height >= 12) else { return area };

    let text = match warnings.count() {
        0 => first.text.clone(),
        more => format!(
            "{} Press n for {}.",
            first.text,
            state.desk.grouping().count(more, "more warning")
        ),
    };
    let lines = page::wrapped(&text, " ! ", "   ", area.width.into(), state.theme.warning);
    let height = (lines.len() as u16).min(area.height / 4);
    let [rest, strip] = Layout::vertical([Fill(1), Length(height)]).areas(area);
    frame.render_widget(Paragraph::new(lines), strip);
    rest
}
