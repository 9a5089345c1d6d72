//! The Ladder tab: an option chain, with the expiries, the contract and the findings beside it where there is room.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;
use unicode_width::UnicodeWidthStr;

use super::table::{self, Shown};
use super::{Drawn, page};
use crate::adjust::{Expiry, Rule, Rung};
use crate::market::{FileKind, Obstacle};
use crate::model::text::day;
use crate::model::{Grouping, Origin, RowOf};
use crate::present::pages::{self, Block};
use crate::present::tables::{self, NetHeld};
use crate::present::{Place, Preview};
use crate::tui::state::State;
use crate::write::{Fact, Remark};

pub fn draw(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    let place = state.place(preview);
    if let Some(obstacle) = preview.obstacle(FileKind::Contracts) {
        return in_the_way(frame, area, "Ladder", obstacle, state);
    }
    let (count, nothing_held) = (preview.outcome.expiries.len() as u16, NetHeld::default());
    let (held, is_side_by_side) =
        (state.net_held().unwrap_or(&nothing_held), state.is_side_by_side(preview, area.width));
    let ladders = |frame: &mut Frame, area: Rect| {
        if is_side_by_side {
            side_by_side(frame, area, preview, held, state)
        } else {
            strikes(frame, area, preview, place, true, held, state)
        }
    };
    if area.width >= 120 {
        let [middle, right] =
            Layout::horizontal([Fill(1), Length(if area.width >= 140 { 42 } else { 34 })])
                .areas(area);
        let list = if count > 0 && !is_side_by_side { (count + 2).min(area.height / 3) } else { 0 };
        let [top, rest] = Layout::vertical([Length(list), Fill(1)]).areas(right);
        let lines = contract(preview, place, rest, state);
        let [above, below] =
            Layout::vertical([Length(lines.len() as u16 + 2), Fill(1)]).areas(rest);
        expiries(frame, top, preview, place, state);
        frame.render_widget(Paragraph::new(lines).block(state.theme.page("Contract")), above);
        findings(frame, below, preview, state);
        return ladders(frame, middle);
    }
    let area = warnings(frame, area, preview, state);
    if area.width < 72 || is_side_by_side {
        return ladders(frame, area);
    }
    let side = if area.width >= 90 { 34 } else { 29 };
    let [left, right] = Layout::horizontal([Length(side), Fill(1)]).areas(area);
    // While a form has half the screen, the lot and limit matter more than the list of expiries.
    let [above, below] = Layout::vertical([
        Length(if area.height >= 13 && count > 0 { (count + 2).min(area.height / 3) } else { 0 }),
        Fill(1),
    ])
    .areas(left);
    expiries(frame, above, preview, place, state);
    let title = preview
        .outcome
        .rule
        .factor()
        .map_or("Contract".to_owned(), |factor| format!("Factor {}", factor.value()));
    frame.render_widget(
        Paragraph::new(contract(preview, place, below, state)).block(state.theme.page(&title)),
        below,
    );
    ladders(frame, right)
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
        Obstacle::Unread(unread) if unread.failure.is_none() && state.loading.is_none() => {
            "Enter reads it."
        }
        Obstacle::Unread(unread) if unread.failure.is_none() => "",
        Obstacle::Unread(_) | Obstacle::BrokenBook(_) => "Press o to open a sound file.",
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
    let (place, all) = (state.place(preview), preview.outcome.expiries.len());
    let count = usize::from(area.width / NARROWEST).clamp(1, all.max(1));
    let strike = preview.at(place).and_then(|(_, rung)| rung.strike);
    let mut drawn = Drawn::default();
    for (expiry, &pane) in (table::first_shown(place.expiry, count, all)..)
        .zip(Layout::horizontal(vec![Fill(1); count]).split(area).iter())
    {
        drawn = strikes(
            frame,
            pane,
            preview,
            preview.place_of(expiry, strike),
            expiry == place.expiry,
            held,
            state,
        );
    }
    drawn
}

/// The line between the strikes below the price and those above it.
fn money_line(preview: &Preview, expiry: &Expiry, g: Grouping) -> Option<(usize, String)> {
    let price = expiry.future().and_then(Rung::before).or(preview.scenario.spot())?;
    let above = expiry.rungs.iter().position(|rung| rung.strike > Some(price))?;
    let new = expiry.future().and_then(Rung::after).filter(|&new| new != price);
    Some((
        above,
        format!(
            "{}{}",
            g.of(price),
            new.map(|new| format!(" → {}", g.of(new))).unwrap_or_default()
        ),
    ))
}

pub fn strikes(
    frame: &mut Frame,
    area: Rect,
    preview: &Preview,
    place: Place,
    has_cursor: bool,
    held: &NetHeld,
    state: &State,
) -> Drawn {
    let Some((expiry, _)) = preview.at(place) else {
        let hint = if preview.scenario.contracts.is_empty() {
            "There are no strikes: press o to open a contract file from before the ex-date, or s to make a ladder."
        } else {
            "Every loaded contract expires before the ex-date: press t to change the date, or o to open a later file."
        };
        return page::draw(frame, area, "Ladder", &[Block::hint(hint)], 0, state);
    };
    let mut title = match preview.scenario.origins.strikes {
        Origin::Published => day(expiry.date),
        origin => format!("{}, {}", day(expiry.date), origin.label()),
    };
    let doubts = preview.codes_on(RowOf::Contract(None));
    if !doubts.is_empty() {
        title += &format!(", {doubts}");
    }
    if preview.outcome.rule == Rule::Close {
        title += ", expires early";
    }
    let style = |index: usize| match expiry.rungs.get(index) {
        Some(rung) if !rung.flags.is_empty() => state.theme.warning,
        Some(rung) if rung.strike.is_none() || held.is_held(expiry, rung) => state.theme.strong,
        _ => Style::new(),
    };
    let (rows, rule) = (
        tables::chain(preview, expiry, held, area.width),
        money_line(preview, expiry, state.desk.grouping()),
    );
    Shown { has_cursor, rule, is_centred: true, ..Shown::new(&rows, place.rung, &style) }
        .in_pane(frame, area, &title, state)
}

fn expiries(frame: &mut Frame, area: Rect, preview: &Preview, place: Place, state: &State) {
    let pane = state.theme.pane("Expiry");
    let (inner, all) = (pane.inner(area), &preview.outcome.expiries);
    let lines = all
        .iter()
        .enumerate()
        .skip(table::first_shown(place.expiry, inner.height.into(), all.len()))
        .map(|(at, expiry)| {
            let count = expiry.strikes().count();
            let count = if inner.width > 24 {
                state.desk.grouping().count(count, "strike")
            } else {
                count.to_string()
            };
            let text = format!(
                "{}{count:>width$}",
                day(expiry.date),
                width = usize::from(inner.width).saturating_sub(13)
            );
            table::list_line(text, at == place.expiry, inner.width, Style::new(), state)
        });
    frame.render_widget(Paragraph::new(lines.collect::<Vec<_>>()).block(pane), area);
}

/// A fact on one line if it fits; else its label and origin, then its value.
fn fact_lines(fact: &Fact, width: usize, state: &State) -> Vec<Line<'static>> {
    let origin = if fact.origin.is_empty() { String::new() } else { format!(" ({})", fact.origin) };
    let mut label =
        Line::from(vec![Span::raw(fact.label.clone()), Span::styled(origin, state.theme.quiet)]);
    let value = fact.value.shown(state.desk.grouping());
    if label.width() + 1 + value.width() <= width {
        label.push_span(Span::styled(
            format!("{value:>room$}", room = width - label.width()),
            state.theme.strong,
        ));
        return vec![label];
    }
    let value = page::wrapped(&value, "", "", width, state.theme.strong);
    [label].into_iter().chain(value.into_iter().map(Line::right_aligned)).collect()
}

/// The facts that fit whole in a pane of this size.
fn contract(preview: &Preview, place: Place, pane: Rect, state: &State) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for fact in pages::contract(preview, place, state.desk.grouping()) {
        let more = fact_lines(&fact, usize::from(pane.width - 4), state);
        if lines.len() + more.len() + 2 <= pane.height.into() {
            lines.extend(more);
        }
    }
    lines
}

fn findings(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) {
    let block = Block::findings(preview, state.desk.grouping());
    let pane = state.theme.page("Findings");
    let lines = page::lines(&[block], pane.inner(area).width, state);
    page::scrolled(frame, area, pane, lines, 0, "n more");
}

/// Without room for a pane of findings, the first warning goes under the ladder. Returns the area left.
fn warnings(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Rect {
    let found = preview.remarks(state.desk.grouping());
    let mut warnings = found.iter().filter(|remark| remark.warns);
    let Some(first) = warnings.next().filter(|_| area.height >= 13) else { return area };
    let more = Some(warnings.count())
        .filter(|&more| more > 0)
        .map(|more| format!(" Press n for {more} more."))
        .unwrap_or_default();
    let lines = page::wrapped(
        &format!("{}{more}", first.text),
        " ! ",
        "   ",
        area.width.into(),
        state.theme.warning,
    );
    let [rest, strip] =
        Layout::vertical([Fill(1), Length((lines.len() as u16).min(area.height / 4))]).areas(area);
    frame.render_widget(Paragraph::new(lines), strip);
    rest
}
