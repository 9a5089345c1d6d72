//! The Ladder tab: an option chain, under one line of the factor, the lot and the freeze limit.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block as Pane, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::table::{self, Divider, TableView};
use super::{Drawn, page};
use crate::adjust::{Expiry, Rule, Rung};
use crate::market::{FileKind, Finding, Obstacle};
use crate::model::text::format_date;
use crate::model::{Grouping, Origin, ReportRow};
use crate::present::pages::{self, Block};
use crate::present::tables::{self, NetHeld};
use crate::present::{LadderPlace, Preview};
use crate::tui::state::State;

pub fn draw(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    if let Some(obstacle) = preview.obstacle(FileKind::Contracts) {
        return draw_obstacle(frame, area, "Ladder", obstacle, state);
    }
    let place = state.work.place(preview);
    let nothing_held = NetHeld::default();
    let held = state.net_held().unwrap_or(&nothing_held);
    let ladder = ExpiryLadder { preview, place, has_cursor: true, held };

    let area = with_headline_above(frame, area, preview, place, state);
    let area = with_warning_below(frame, area, preview, state);
    if state.work.is_side_by_side(preview, area.width) {
        return draw_side_by_side(frame, area, ladder, state);
    }
    let pane = pane_with_expiries(preview, place, area.width, state);
    ladder.draw_in_pane(frame, area, pane, state)
}

/// Says why there is nothing to show, and which keys help.
pub fn draw_obstacle(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    obstacle: &Obstacle,
    state: &State,
) -> Drawn {
    let mut blocks = vec![page::warning(obstacle)];
    if let Some(hint) = remedy_for(obstacle, state) {
        blocks.push(Block::hint(hint));
    }
    page::draw(frame, area, title, &blocks, state)
}

fn remedy_for(obstacle: &Obstacle, state: &State) -> Option<&'static str> {
    match obstacle {
        Obstacle::Unread(unread) if unread.failure.is_none() => {
            if state.background.is_loading() {
                None
            } else {
                Some("Enter reads it.")
            }
        }
        Obstacle::Unread(_) | Obstacle::BrokenBook(_) => Some("Press o to open a complete file."),
        _ => Some(
            "Press o to open that file, or t to change the ex-date. With none, it is a what-if.",
        ),
    }
}

/// Draws the factor, lot and freeze limit, on as few lines as they fit. Returns the area left.
fn with_headline_above(
    frame: &mut Frame,
    area: Rect,
    preview: &Preview,
    place: LadderPlace,
    state: &State,
) -> Rect {
    const GAP: &str = "    ";
    let grouping = state.desk.grouping();

    let mut lines: Vec<Line> = Vec::new();
    for fact in pages::headline(preview, place, grouping) {
        let origin =
            if fact.origin.is_empty() { String::new() } else { format!(" ({})", fact.origin) };
        let spans = [
            Span::raw(format!("{} ", fact.label)),
            Span::styled(fact.value.shown(grouping), state.theme.strong),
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

/// Draws the first warning under the ladder; `n` shows them all. Returns the area left.
fn with_warning_below(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Rect {
    const LEAST_HEIGHT_FOR_A_WARNING: u16 = 12;
    if area.height < LEAST_HEIGHT_FOR_A_WARNING {
        return area;
    }
    let grouping = state.desk.grouping();
    let remarks = preview.remarks_on(|finding| may_be_shown(finding, state), grouping);
    let mut warnings = remarks.iter().filter(|remark| remark.warns);
    let Some(first) = warnings.next() else { return area };

    let text = match warnings.count() {
        0 => first.text.clone(),
        more => format!("{} Press n for {}.", first.text, grouping.with_noun(more, "more warning")),
    };
    let lines = page::warning_lines(&text, area.width, state);
    let height = (lines.len() as u16).min(area.height / 4);

    let [rest, strip] = Layout::vertical([Fill(1), Length(height)]).areas(area);
    frame.render_widget(Paragraph::new(lines), strip);
    rest
}

/// In a rehearsal, a doubt about the files would give the planted fault away.
fn may_be_shown(finding: &Finding, state: &State) -> bool {
    !state.practice.hides_statuses() || matches!(finding, Finding::OfResult(_))
}

/// Draws as many expiries around the selected one as there is room for, each at its strike.
fn draw_side_by_side(
    frame: &mut Frame,
    area: Rect,
    selected: ExpiryLadder,
    state: &State,
) -> Drawn {
    const NARROWEST: u16 = 26;
    let ExpiryLadder { preview, place, .. } = selected;
    let strike = preview.rung_at(place).and_then(|(_, rung)| rung.strike);

    let expiries = preview.outcome.expiries.len();
    let count = usize::from(area.width / NARROWEST).clamp(1, expiries.max(1));
    let first = table::first_shown(place.expiry, count, expiries);
    let areas = Layout::horizontal(vec![Fill(1); count]).split(area);

    let mut drawn = Drawn::default();
    for (expiry, &area) in (first..).zip(areas.iter()) {
        let has_cursor = expiry == place.expiry;
        let ladder =
            ExpiryLadder { place: preview.place_of(expiry, strike), has_cursor, ..selected };
        let measured = ladder.draw(frame, area, state);
        if has_cursor {
            drawn = measured;
        }
    }
    drawn
}

/// A pane whose title has the expiries as tabs, as many as fit around the chosen one.
fn pane_with_expiries(
    preview: &Preview,
    place: LadderPlace,
    width: u16,
    state: &State,
) -> Pane<'static> {
    const TAB_WIDTH: usize = 9;
    // Room for the pane's corners and the chosen expiry's year, with some to spare.
    const KEPT_FREE: usize = 10;
    let theme = &state.theme;
    let expiries = &preview.outcome.expiries;
    let remarks = title_remarks(preview, state);

    let room = usize::from(width).saturating_sub(remarks.width() + KEPT_FREE);
    let count = (room / TAB_WIDTH).max(1);
    let first = table::first_shown(place.expiry, count, expiries.len());
    let mut title = Line::default();
    for (index, expiry) in expiries.iter().enumerate().skip(first).take(count) {
        title.push_span(Span::styled("─", theme.quiet));
        title.push_span(if index == place.expiry {
            Span::styled(format!("[{}]", format_date(expiry.date)), theme.accent.not_dim())
        } else {
            Span::styled(format!(" {} ", expiry.date.format("%d-%b")), Style::new().not_dim())
        });
    }

    let pane = theme.untitled_pane().title(title);
    match remarks.strip_prefix(", ") {
        Some(remarks) => {
            pane.title(Line::styled(format!(" {remarks} "), theme.strong.not_dim()).right_aligned())
        }
        None => pane,
    }
}

/// What a ladder's title says after its expiry: where the strikes came from, and any doubt about
/// them. Each remark starts with its comma, as in `, expires early`.
fn title_remarks(preview: &Preview, state: &State) -> String {
    let mut remarks = Vec::new();
    let origin = preview.scenario.origins.strikes;
    if origin != Origin::Published {
        remarks.push(origin.label().to_owned());
    }
    if !state.practice.hides_statuses() {
        remarks.push(preview.codes_on(ReportRow::Contract(None)));
    }
    if preview.outcome.rule == Rule::Close {
        remarks.push("expires early".to_owned());
    }
    remarks.iter().filter(|remark| !remark.is_empty()).map(|remark| format!(", {remark}")).collect()
}

/// One expiry's strikes, and what is held at them.
#[derive(Clone, Copy)]
pub struct ExpiryLadder<'a> {
    pub preview: &'a Preview,
    /// The expiry, and the rung to keep in sight.
    pub place: LadderPlace,
    pub has_cursor: bool,
    pub held: &'a NetHeld,
}

impl ExpiryLadder<'_> {
    /// Draws the ladder in a pane that has its expiry as the title.
    pub fn draw(self, frame: &mut Frame, area: Rect, state: &State) -> Drawn {
        let expiry = self.preview.rung_at(self.place).map(|(expiry, _)| format_date(expiry.date));
        let title = expiry.unwrap_or_default() + &title_remarks(self.preview, state);
        self.draw_in_pane(frame, area, state.theme.pane(&title), state)
    }

    fn draw_in_pane(self, frame: &mut Frame, area: Rect, pane: Pane, state: &State) -> Drawn {
        let Self { preview, place, has_cursor, held } = self;
        let Some((expiry, _)) = preview.rung_at(place) else {
            let hint = Block::hint(why_no_strikes(preview));
            return page::draw(frame, area, "Ladder", &[hint], state);
        };

        let view = TableView {
            table: &tables::chain(preview, expiry, held, area.width),
            selected: place.rung,
            has_cursor,
            style: &|row| match expiry.rungs.get(row) {
                Some(rung) if !rung.flags.is_empty() => state.theme.warning,
                Some(rung) if rung.strike.is_none() || held.is_held(expiry, rung) => {
                    state.theme.strong
                }
                _ => Style::new(),
            },
            divider: money_line(preview, expiry, state.desk.grouping()),
            is_centred: true,
        };
        view.draw_in_pane(frame, area, pane, state)
    }
}

fn why_no_strikes(preview: &Preview) -> &'static str {
    if preview.scenario.contracts.is_empty() {
        "There are no strikes: press o to open a contract file from before the ex-date, or s to \
         make a ladder."
    } else {
        "Every loaded contract expires before the ex-date: press t to change the date, or o to \
         open a later file."
    }
}

/// The line between the strikes below the price and those above it.
fn money_line(preview: &Preview, expiry: &Expiry, grouping: Grouping) -> Option<Divider> {
    let (name, price) = match expiry.future().and_then(Rung::before) {
        Some(price) => ("future", price),
        None => ("price", preview.scenario.spot()?),
    };
    let above_row = expiry.rungs.iter().position(|rung| rung.strike > Some(price))?;

    let old = grouping.format(price);
    let label = match expiry.future().and_then(Rung::after) {
        Some(new) if new != price => format!("{name} {old} → {}", grouping.format(new)),
        _ => format!("{name} {old}"),
    };
    Some(Divider { above_row, label })
}
