//! Taking over the terminal, and giving it back on exit, error, panic or signal.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

use super::LoopEvent;

/// The status of a Rust program that panics.
const PANICKED: u8 = 101;
/// The status of a program that a hang-up signal ends.
pub const HUNG_UP: u8 = 129;

static IS_TAKEN_OVER: AtomicBool = AtomicBool::new(false);

/// The terminal, for as long as the workstation has it.
pub struct Screen {
    /// Never dropped: its destructor prints if the terminal is gone, and that printing panics.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

/// Gives the terminal back. Each step is tried whatever became of the one before, since not every
/// terminal knows every mode. A second call does nothing, or it would move the cursor back over a
/// panic's message.
fn restore() {
    if !IS_TAKEN_OVER.swap(false, Ordering::SeqCst) {
        return;
    }

    let mut out = io::stdout();
    let _ = execute!(out, EndSynchronizedUpdate);
    let _ = execute!(out, DisableMouseCapture);
    let _ = execute!(out, DisableBracketedPaste);
    let _ = execute!(out, LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

impl Screen {
    /// Takes the terminal over. From then on, a panic on any thread gives it back, is reported, and
    /// ends the event loop through `stop`.
    pub(super) fn enter(captures_mouse: bool, stop: Sender<LoopEvent>) -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !crate::read::panic_is_caught() {
                restore();
                report(panic);
                let _ = stop.send(LoopEvent::Stop(PANICKED));
            }
        }));

        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let screen = Self { terminal: ManuallyDrop::new(Terminal::new(backend)?) };

        IS_TAKEN_OVER.store(true, Ordering::SeqCst);
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen)?;
        // An old Windows console has no paste mode; a paste then arrives as keys.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        if captures_mouse {
            execute!(io::stdout(), EnableMouseCapture)?;
        }
        Ok(screen)
    }

    /// Draws a frame, marked so that the terminal shows it all at once. Nothing is drawn after a
    /// panic on another thread has given the terminal back.
    pub fn draw<T: Default>(&mut self, view: impl FnOnce(&mut Frame) -> T) -> io::Result<T> {
        let mut drawn = T::default();
        if IS_TAKEN_OVER.load(Ordering::SeqCst) {
            queue!(self.terminal.backend_mut(), BeginSynchronizedUpdate)?;
            self.terminal.draw(|frame| drawn = view(frame))?;
            execute!(self.terminal.backend_mut(), EndSynchronizedUpdate)?;
        }
        Ok(drawn)
    }

    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        queue!(self.terminal.backend_mut(), CopyToClipboard::to_clipboard_from(text))?;
        self.terminal.backend_mut().flush()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

/// Stops the event loop on a signal, and when the terminal is closed without one. The keyboard's
/// reader cannot tell that: it takes the end of input for no input, and tries again for ever.
#[cfg(unix)]
pub(super) fn watch_for_the_end(stop: &Sender<LoopEvent>) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    let on_signal = stop.clone();
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let _ = on_signal.send(LoopEvent::Stop(128 + signal as u8));
        }
    });

    let on_hang_up = stop.clone();
    std::thread::spawn(move || {
        // `poll` always reports a hang-up, so with no flags it waits for nothing else.
        let out = io::stdout();
        let mut watched = [PollFd::new(&out, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched.iter().any(|fd| fd.revents().intersects(PollFlags::HUP | PollFlags::ERR)) {
            let _ = on_hang_up.send(LoopEvent::Stop(HUNG_UP));
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub(super) fn watch_for_the_end(_: &Sender<LoopEvent>) -> io::Result<()> {
    Ok(())
}
