//! Taking over the terminal, and giving it back on exit, error, panic or signal.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event,
};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

use super::Message;

/// The status of a Rust program that panics.
const PANICKED: i32 = 101;

pub struct Screen(Terminal<CrosstermBackend<BufWriter<Stdout>>>);

/// Each step is tried whatever became of the one before, since not every terminal knows every mode.
fn restore() {
    let mut out = io::stdout();
    let _ = execute!(out, EndSynchronizedUpdate);
    let _ = execute!(out, DisableMouseCapture);
    let _ = execute!(out, DisableBracketedPaste);
    let _ = execute!(out, LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

impl Screen {
    pub fn enter(mouse: bool) -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !crate::read::panic_is_caught() {
                restore();
                report(panic);
                std::process::exit(PANICKED);
            }
        }));
        let screen = Self(Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?);
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen)?;
        // An old Windows console has no paste mode; a paste then arrives as keys.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        if mouse {
            execute!(io::stdout(), EnableMouseCapture)?;
        }
        Ok(screen)
    }

    /// Draws a frame, marked so that the terminal shows it all at once.
    pub fn draw<T: Default>(&mut self, view: impl FnOnce(&mut Frame) -> T) -> io::Result<T> {
        let mut drawn = T::default();
        queue!(self.0.backend_mut(), BeginSynchronizedUpdate)?;
        self.0.draw(|frame| drawn = view(frame))?;
        execute!(self.0.backend_mut(), EndSynchronizedUpdate)?;
        Ok(drawn)
    }

    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        queue!(self.0.backend_mut(), CopyToClipboard::to_clipboard_from(text))?;
        self.0.backend_mut().flush()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

/// The next event and all that came with it. The more it looks like a paste, the longer a pause is waited out.
fn batch() -> io::Result<Vec<Event>> {
    let patience = |count| match count {
        ..=8 => Duration::from_micros(50),
        9..=100 => Duration::from_millis(15),
        _ => Duration::from_millis(200),
    };
    let mut events = vec![event::read()?];
    while event::poll(patience(events.len()))? {
        events.push(event::read()?);
    }
    Ok(events)
}

pub fn forward_input(sender: Sender<Message>) {
    std::thread::spawn(move || {
        while batch().is_ok_and(|events| sender.send(Message::Input(events)).is_ok()) {}
        sender.send(Message::Stop(2)).is_ok()
    });
}

#[cfg(unix)]
pub fn forward_signals(sender: Sender<Message>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    std::thread::spawn(move || {
        signals.forever().next().is_some_and(|signal| sender.send(Message::Stop(128 + signal as u8)).is_ok())
    });
    Ok(())
}

#[cfg(not(unix))]
pub fn forward_signals(_: Sender<Message>) -> io::Result<()> {
    Ok(())
}
