//! Styles, from the terminal's own palette. Colour only ever repeats what a word or a mark says.

use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Padding};

use crate::adjust::check::Verdict;
use crate::model::text::harmless;
use crate::present::Status;

#[derive(Debug, Clone, Copy)]
pub struct Theme {
    pub accent: Style,
    pub strong: Style,
    pub quiet: Style,
    /// What lies behind a dialog.
    pub faded: Style,
    pub selected: Style,
    pub warning: Style,
    pub bad: Style,
    pub good: Style,
}

impl Theme {
    pub fn coloured() -> Self {
        Self::tinted_by(|colour| Style::new().fg(colour))
    }

    /// For a user who has set `NO_COLOR`.
    pub fn plain() -> Self {
        Self::tinted_by(|_| Style::new())
    }

    /// No yellow, white or black: each vanishes on one background or the other.
    fn tinted_by(tint: fn(Color) -> Style) -> Self {
        Self {
            accent: tint(Color::Cyan).bold(),
            strong: Style::new().bold(),
            quiet: Style::new().dim(),
            faded: Style::reset().dim(),
            selected: Style::new().reversed(),
            warning: tint(Color::Magenta),
            bad: tint(Color::Red).bold(),
            good: tint(Color::Green),
        }
    }

    pub fn of_verdict(&self, verdict: Verdict) -> Style {
        match verdict {
            Verdict::Differs => self.bad,
            Verdict::Unchecked => self.warning,
            Verdict::Remark => Style::new(),
            Verdict::Agrees => self.good,
        }
    }

    pub fn of_status(&self, status: Status) -> Style {
        match status {
            Status::Differs => self.bad,
            Status::Undecided | Status::Unclear | Status::Indicative | Status::Unannounced => {
                self.warning
            }
            Status::Confirmed | Status::Listed => self.good,
            Status::Preview => Style::new(),
            Status::Ordinary | Status::Withdrawn => self.quiet,
        }
    }

    /// The word at the left of the header.
    pub fn badge(&self, text: &str) -> Span<'static> {
        Span::styled(format!(" {text} "), self.accent.reversed())
    }

    pub fn pane(&self, title: &str) -> Block<'static> {
        let title = Line::from(vec![
            Span::styled("─", self.quiet),
            Span::styled(format!(" {} ", harmless(title)), self.strong.not_dim()),
        ]);
        self.untitled_pane().title(title)
    }

    pub fn untitled_pane(&self) -> Block<'static> {
        Block::bordered().border_type(BorderType::Rounded).border_style(self.quiet)
    }

    /// A pane of text, with a margin.
    pub fn page(&self, title: &str) -> Block<'static> {
        self.pane(title).padding(Padding::horizontal(1))
    }

    pub fn dialog(&self, title: &str) -> Block<'static> {
        let title = Span::styled(format!("─ {} ", harmless(title)), self.accent);
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(self.accent.not_bold())
            .title(title)
            .padding(Padding::horizontal(1))
    }
}
