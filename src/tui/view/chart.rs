//! The payoff chart. Its floats are places on a grid, never prices.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::symbols::Marker;
use ratatui::text::Line;
use ratatui::widgets::{Axis, Chart as Plot, Clear, Dataset, GraphType, Paragraph};

use super::{Drawn, page};
use crate::present::pages::Chart;
use crate::tui::state::State;

/// The text under the plot is left out where it would leave the plot fewer rows.
const LEAST_PLOT_HEIGHT: usize = 8;

pub fn draw(frame: &mut Frame, area: Rect, chart: &Chart, state: &State) -> Drawn {
    let theme = &state.theme;
    let legend = Line::raw(" ⠒⠒ before   • after, at the same worth of the share ").right_aligned();
    let pane = theme.dialog(&format!("Payoff of {}", chart.title)).title_bottom(legend);
    let inner = pane.inner(area);

    let text = page::lines(&chart.below, inner.width, state);
    let text_fits = usize::from(inner.height) >= text.len() + LEAST_PLOT_HEIGHT;
    let text_height = if text_fits { text.len() as u16 } else { 0 };
    let [plot_area, text_area] = Layout::vertical([Fill(1), Length(text_height)]).areas(inner);

    // Every other dot is left out, so that the line shows where the two coincide.
    let before: Vec<_> = chart.before.iter().map(on_the_grid).collect();
    let after: Vec<_> = chart.after.iter().step_by(2).map(on_the_grid).collect();
    let line = Dataset::default().data(&before).graph_type(GraphType::Line).marker(Marker::Braille);
    let dots = Dataset::default().data(&after).graph_type(GraphType::Scatter).marker(Marker::Dot);
    let plot = Plot::new(vec![line, dots.style(theme.accent)])
        .x_axis(axis(&chart.prices, state))
        .y_axis(axis(&chart.payoffs, state));

    frame.render_widget(Clear, area);
    frame.render_widget(pane, area);
    frame.render_widget(plot, plot_area);
    frame.render_widget(Paragraph::new(text), text_area);
    Drawn::default()
}

fn on_the_grid(&(x, y): &(u16, u16)) -> (f64, f64) {
    (x.into(), y.into())
}

fn axis(labels: &[String], state: &State) -> Axis<'static> {
    let bounds = [0.0, Chart::SIDE.into()];
    Axis::default().bounds(bounds).labels(labels.to_vec()).style(state.theme.quiet)
}
