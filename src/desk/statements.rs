//! Writing the statement of every affected client into one folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::save::{self, IfExists, SaveError};
use crate::job::Progress;
use crate::model::text::quoted;
use crate::model::{Date, Grouping, InvalidValue};
use crate::present::report::{self, ReportOptions};
use crate::present::{Client, DayBook, Preview};
use crate::write::{self, Format};

/// A client's code and members are cut to this many characters, so that no file name is too long.
const LONGEST_CODE: usize = 80;

/// What became of the clients' statements.
pub struct Statements {
    pub folder: PathBuf,
    pub written: usize,
    /// Each client that got none, with the reason.
    pub refused: Vec<String>,
}

impl Statements {
    pub fn summary(&self, grouping: Grouping) -> String {
        let written = grouping.with_noun(self.written, "statement");
        let refused = match self.refused.len() {
            0 => String::new(),
            count => format!("; {} refused", grouping.format(count)),
        };
        format!("Wrote {written} to {}{refused}", self.folder.display())
    }
}

/// Gives each client a file name of its own, also where a file system ignores capitals.
struct FileNames {
    ex_date: Option<Date>,
    format: Format,
    taken: HashSet<String>,
}

impl FileNames {
    fn new(day: &DayBook, format: Format) -> Self {
        let ex_date = day.all().find_map(|preview| preview.scenario.terms.ex_date);
        Self { ex_date, format, taken: HashSet::new() }
    }

    fn next(&mut self, client: &Client) -> String {
        let whole = [std::slice::from_ref(&client.code), &client.members].concat().join("-");
        let subject: String = whole.chars().take(LONGEST_CODE).collect();
        let extension = self.format.extension();

        let mut name = save::file_name(&subject, self.ex_date, &format!("statement.{extension}"));
        let mut number = 1;
        while !self.taken.insert(name.to_ascii_lowercase()) {
            number += 1;
            name =
                save::file_name(&subject, self.ex_date, &format!("statement-{number}.{extension}"));
        }
        name
    }
}

/// Writes a statement for each affected client. Nothing is written if an input that all statements
/// rest on is unsafe, or if one would replace a file unasked.
pub fn write_all(
    day: &DayBook,
    folder: &Path,
    if_exists: IfExists,
    output: ReportOptions,
) -> Result<Statements, SaveError> {
    let count = count_writable(day, folder, if_exists, output.format)?;
    std::fs::create_dir_all(folder).map_err(|error| {
        SaveError::failed(folder, format!("{}: choose another folder", error.kind()))
    })?;

    let mut done = Statements { folder: folder.to_owned(), written: 0, refused: Vec::new() };
    let mut names = FileNames::new(day, output.format);
    output.progress.begin(count);
    for of_code in day.by_client() {
        if of_code.clients.is_empty() {
            done.refused.push(
                "Some positions or orders have no client code, and are in no statement.".to_owned(),
            );
        }
        for client in &of_code.clients {
            let path = folder.join(names.next(client));
            match client.own_previews(&of_code.day) {
                Ok(own) => {
                    write_one(&own, client, &path, if_exists, output)?;
                    done.written += 1;
                }
                Err(why) => done.refused.push(refusal(client, &why, &path)),
            }
            output.progress.advance(1).map_err(|cancelled| SaveError::failed(folder, cancelled))?;
        }
    }
    Ok(done)
}

/// How many clients there are to write for, or why no statement may be written.
///
/// This goes through the clients on its own. Each client's part of the day holds a copy of the
/// ladders, so keeping all parts for the writing would take memory for every client at once.
fn count_writable(
    day: &DayBook,
    folder: &Path,
    if_exists: IfExists,
    format: Format,
) -> Result<usize, SaveError> {
    if !Format::OF_STATEMENTS.contains(&format) {
        let why = "that format cannot hold a whole statement: choose html, xlsx, table or json";
        return Err(SaveError::failed(folder, why));
    }
    Client::check_accounts(day).map_err(|why| SaveError::failed(folder, why))?;

    let clients: Vec<Client> = day.by_client().flat_map(|of_code| of_code.clients).collect();
    if clients.is_empty() {
        let why = "no client code has a position or order that is adjusted";
        return Err(SaveError::failed(folder, why));
    }

    if if_exists == IfExists::Keep {
        let mut names = FileNames::new(day, format);
        for client in &clients {
            let path = folder.join(names.next(client));
            if path.exists() {
                return Err(SaveError::Exists(path));
            }
        }
    }
    Ok(clients.len())
}

fn write_one(
    own: &[Preview],
    client: &Client,
    path: &Path,
    if_exists: IfExists,
    output: ReportOptions,
) -> Result<PathBuf, SaveError> {
    // One statement's own progress would make that of the whole go back and forth.
    let progress = &Progress::default();
    save::atomically(path, if_exists, |out| {
        let statement = report::statement(
            own,
            client,
            report::ScriptRows::Positions,
            ReportOptions { progress, ..output },
        )?;
        write::report(&statement, output.format, out, progress)
    })
}

fn refusal(client: &Client, why: &InvalidValue, path: &Path) -> String {
    let under: String =
        client.members.iter().map(|member| format!(" under {}", quoted(member))).collect();
    let earlier = if path.exists() { " An earlier statement is still in the folder." } else { "" };
    format!("No statement for {}{under}: {why}.{earlier}", quoted(&client.code))
}
