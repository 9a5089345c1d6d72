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

pub fn draw(frame: &mut Frame, area: Rect, chart: &Chart, state: &State) -> Drawn {
    let theme = &state.theme;
    let legend = Line::raw(" ⠒⠒ before   • after, at the same worth of the share ").right_aligned();
    let pane = theme.dialog(&format!("Payoff of {}", chart.title)).title_bottom(legend);
    let inner = pane.inner(area);
    let below = page::lines(&chart.below, inner.width, state);
    let rows = if usize::from(inner.height) >= below.len() + 8 { below.len() as u16 } else { 0 };
    let [plot, text] = Layout::vertical([Fill(1), Length(rows)]).areas(inner);
    let places = |points: &[(u16, u16)], every| -> Vec<(f64, f64)> {
        points.iter().step_by(every).map(|&(x, y)| (x.into(), y.into())).collect()
    };
    let (before, after) = (places(&chart.before, 1), places(&chart.after, 2));
    let lines = vec![
        Dataset::default().data(&before).graph_type(GraphType::Line).marker(Marker::Braille),
        Dataset::default()
            .data(&after)
            .graph_type(GraphType::Scatter)
            .marker(Marker::Dot)
            .style(theme.accent),
    ];
    let axis = |labels: &[String]| {
        Axis::default().bounds([0.0, Chart::SIDE.into()]).labels(labels.to_vec()).style(theme.quiet)
    };
    frame.render_widget(Clear, area);
    frame.render_widget(pane, area);
    frame.render_widget(
        Plot::new(lines).x_axis(axis(&chart.prices)).y_axis(axis(&chart.payoffs)),
        plot,
    );
    frame.render_widget(Paragraph::new(below), text);
    Drawn::default()
}
