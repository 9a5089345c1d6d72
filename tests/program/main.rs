//! The real binary, used as a person or a script would.
#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a helper that cannot do its job should fail its test"
)]

mod accounts;
mod adjust;
mod changes;
mod day;
mod days;
mod folders;
mod layers;
mod learn;
mod manual;
mod mirror;
mod notices;
mod pdf;
#[cfg(unix)]
mod pty;
mod quick;
#[cfg(unix)]
mod recovery;
mod reports;
mod tables;
mod verify;
#[cfg(unix)]
mod workstation;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

const MASTER: &str = "NSE_FO_contract_12062024.csv";
const BONUS: &str = "--symbol|HINDPETRO|--action|bonus 1:2|--ex-date|2024-06-21";

/// What the machine may have set, and no test should depend on.
const OUTSIDE: &str = "XDG_CONFIG_HOME XDG_DATA_HOME COLUMNS ALL_PROXY all_proxy HTTPS_PROXY https_proxy HTTP_PROXY http_proxy NO_PROXY no_proxy";

/// An empty home and working folder, with a copy of the fixtures in it.
struct Home(TempDir);

struct Done {
    status: i32,
    out: String,
    err: String,
}

impl Home {
    fn new() -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
        for path in [fixtures.join("circulars"), fixtures.join("day"), fixtures]
            .iter()
            .flat_map(|folder| folder.read_dir().unwrap())
            .map(|entry| entry.unwrap().path())
        {
            if path.is_file() {
                std::fs::copy(&path, home.0.path().join(path.file_name().unwrap())).unwrap();
            }
        }
        home
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    /// Runs `exdate` with arguments that are separated by `|`.
    fn run(&self, arguments: &str) -> Done {
        self.piped(arguments, "")
    }

    fn command(&self) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_exdate"));
        command.current_dir(self.0.path()).env("HOME", self.0.path());
        for name in OUTSIDE.split(' ') {
            command.env_remove(name);
        }
        command
    }

    fn piped(&self, arguments: &str, input: &str) -> Done {
        let output = self.command().args(arguments.split('|')).write_stdin(input).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Done {
            status: output.status.code().unwrap(),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    /// Some columns of a command's CSV, a line for each row.
    #[track_caller]
    fn columns(&self, arguments: &str, columns: &str) -> Vec<String> {
        self.columns_with_status(arguments, columns, 0)
    }

    #[track_caller]
    fn columns_with_status(&self, arguments: &str, columns: &str, status: i32) -> Vec<String> {
        let done = self.run(&format!("{arguments}|--format|csv")).exits(status);
        let mut table = csv::Reader::from_reader(done.out.as_bytes());
        let rows = table.deserialize::<HashMap<String, String>>().map(Result::unwrap);
        rows.map(|row| {
            columns.split(' ').map(|column| row[column].as_str()).collect::<Vec<_>>().join(",")
        })
        .collect()
    }
}

impl Done {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    /// On either stream.
    #[track_caller]
    fn says(self, text: &str) -> Self {
        assert!(
            self.out.contains(text) || self.err.contains(text),
            "no {text:?} in\n{}{}",
            self.out,
            self.err
        );
        self
    }
}
