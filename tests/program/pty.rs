//! The real binary in a pseudo-terminal, with a model of the screen that it draws.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a hung program waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    pub child: Box<dyn Child + Send + Sync>,
    pub master: Box<dyn MasterPty + Send>,
    pub terminal: vt100::Parser,
    /// Every byte that the program has written.
    pub raw: Vec<u8>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
}

pub fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, pixel_width: 0, pixel_height: 0 }
}

/// `exdate`, with `home` as both its home and its working folder.
pub fn command(home: &Path, arguments: &[&str], no_color: bool) -> CommandBuilder {
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_exdate"));
    command.args(arguments);
    command.cwd(home);
    command.env("HOME", home);
    command.env("NO_COLOR", if no_color { "1" } else { "" });
    let outside = std::env::vars_os().map(|(name, _)| name.to_string_lossy().into_owned());
    outside
        .filter(|name| name.starts_with("XDG_") || name.to_uppercase().ends_with("_PROXY"))
        .for_each(|name| command.env_remove(name));
    command
}

impl Pty {
    pub fn start(
        home: &Path,
        (cols, rows): (u16, u16),
        arguments: &[&str],
        no_color: bool,
    ) -> Self {
        let pair = native_pty_system().openpty(size(cols, rows)).unwrap();
        let child = pair.slave.spawn_command(command(home, arguments, no_color)).unwrap();
        let (mut reader, (sender, output)) =
            (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                if sender.send(buffer[..count].to_vec()).is_err() {
                    break;
                }
            }
        });
        let keys = pair.master.take_writer().unwrap();
        let terminal = vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0);
        Self { child, master: pair.master, terminal, raw: Vec::new(), keys, output }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn signal(&mut self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Reads output until the condition holds.
    pub fn until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        while !holds(self) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("never saw {what:?} in:\n{}", self.terminal.screen().contents());
            };
            self.terminal.process(&bytes);
            self.raw.extend(bytes);
        }
        self
    }

    /// Takes in what arrives within the time between a held key's repeats.
    pub fn catch_up(&mut self) -> &mut Self {
        std::thread::sleep(Duration::from_millis(5));
        self.output.try_iter().for_each(|bytes| self.terminal.process(&bytes));
        self
    }

    /// Whether the output so far ends with the mark of a finished frame.
    pub fn is_whole_frame(&self) -> bool {
        self.raw.ends_with(b"\x1b[?2026l")
    }

    pub fn expect(&mut self, text: &str) -> &mut Self {
        self.until(text, |pty| {
            pty.is_whole_frame() && pty.terminal.screen().contents().contains(text)
        })
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
