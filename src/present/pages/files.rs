//! The table of what is loaded: each file's kind and day, what it is used for, and any problem.

use std::collections::BTreeMap;

use super::Block;
use crate::market::{LoadedSource, ReadState, SourceUse, Sources, UsedFor};
use crate::model::Grouping;
use crate::model::text::{capitalised, format_date, join_in_words};
use crate::present::Preview;
use crate::read::FileId;
use crate::write::{Cell, Fact, Remark, Table, TableBuilder};

fn in_words(input: UsedFor) -> &'static str {
    match input {
        UsedFor::Terms => "action",
        UsedFor::EarlierAction => "earlier action",
        UsedFor::Contracts => "contracts",
        UsedFor::Details => "prices",
        UsedFor::Lot => "lot",
        UsedFor::Limit => "freeze limit",
        UsedFor::Close => "close",
        UsedFor::Scheme => "strike scheme",
        UsedFor::Positions => "positions",
        UsedFor::Orders => "open orders",
        UsedFor::Shares => "shares held",
        UsedFor::MarginRate => "margin rate",
        UsedFor::LaterBook => "reconciliation",
        UsedFor::LaterContracts => "check",
    }
}

/// What a row of the Files tab stands for.
#[derive(Clone)]
enum RowFiles<'a> {
    Loaded(&'a LoadedSource),
    /// A folder's files of one layout that no ex-date has needed yet.
    OtherDays(Vec<&'a LoadedSource>),
    /// A file that was not loaded, and why.
    Skipped(&'a FileId, &'a Remark),
}

/// One row of the Files tab.
#[derive(Clone)]
pub struct FileRow<'a> {
    files: RowFiles<'a>,
    /// What the open symbol takes from the file.
    inputs: Vec<UsedFor>,
    /// The file of its kind that the open symbol uses instead.
    instead: Option<&'a LoadedSource>,
}

/// The files in use come first, then the broken ones, the unused, those of other days and the skipped.
pub fn files<'a>(
    sources: &'a Sources,
    skipped: &'a BTreeMap<FileId, Remark>,
    preview: Option<&Preview>,
) -> Vec<FileRow<'a>> {
    let uses = preview.map(|preview| preview.uses.as_slice()).unwrap_or_default();
    let mut rows = Vec::new();
    let mut other_days_by_layout: BTreeMap<&str, Vec<&LoadedSource>> = BTreeMap::new();

    for loaded in sources.all() {
        if loaded.read_state == ReadState::FirstRows {
            other_days_by_layout.entry(loaded.layout()).or_default().push(loaded);
        } else {
            rows.push(FileRow::loaded(loaded, uses, sources));
        }
    }
    rows.sort_by_key(|row| (row.inputs.is_empty(), row.problems().is_empty()));

    rows.extend(
        other_days_by_layout.into_values().map(|files| FileRow::unused(RowFiles::OtherDays(files))),
    );
    rows.extend(skipped.iter().map(|(file, why)| FileRow::unused(RowFiles::Skipped(file, why))));
    rows
}

pub fn files_table<'a>(rows: &'a [FileRow<'a>], grouping: Grouping) -> Table<'a> {
    TableBuilder::of(rows)
        .column("File", move |row| row.name(grouping))
        .column("Kind", |row| row.kind())
        .column("Day", |row| row.day())
        .column("Used for", |row| row.used_for())
        .column("Problem", |row| row.problem_in_a_word())
        .only_if(rows.iter().any(|row| !row.problems().is_empty()))
        .titled("Files")
}

impl<'a> FileRow<'a> {
    fn loaded(file: &'a LoadedSource, uses: &[SourceUse], sources: &'a Sources) -> Self {
        let own_uses = uses.iter().filter(|used| used.source.id == *file.id());
        let mut used_files = uses.iter().filter_map(|used| sources.get(&used.source.id));
        Self {
            files: RowFiles::Loaded(file),
            inputs: own_uses.map(|used| used.used_for).collect(),
            instead: used_files.find(|used| used.kind() == file.kind()),
        }
    }

    fn unused(files: RowFiles<'a>) -> Self {
        Self { files, inputs: Vec::new(), instead: None }
    }

    fn name(&self, grouping: Grouping) -> String {
        match &self.files {
            RowFiles::Loaded(loaded) => loaded.name().to_owned(),
            RowFiles::OtherDays(files) => match files.as_slice() {
                [only] => only.name().to_owned(),
                _ => format!("{} of other days", grouping.with_noun(files.len(), "file")),
            },
            RowFiles::Skipped(file, why) => match file.path().and_then(|path| path.file_name()) {
                Some(name) => name.to_string_lossy().into_owned(),
                None => why.text.clone(),
            },
        }
    }

    fn kind(&self) -> &str {
        match &self.files {
            RowFiles::Loaded(loaded) => loaded.layout(),
            RowFiles::OtherDays(files) => files.first().map_or("", |first| first.layout()),
            RowFiles::Skipped(..) => "skipped",
        }
    }

    fn day(&self) -> Cell {
        let loaded = match &self.files {
            RowFiles::Loaded(loaded) => loaded,
            RowFiles::OtherDays(files) if let [only] = files.as_slice() => only,
            RowFiles::OtherDays(_) | RowFiles::Skipped(..) => return Cell::Empty,
        };
        match loaded.span {
            Some(span) if span.first == span.last => span.first.into(),
            Some(_) => "unsure".into(),
            None if loaded.kind().is_of_a_day() => "undated".into(),
            None => Cell::Empty,
        }
    }

    fn used_for(&self) -> String {
        let names: Vec<String> =
            self.inputs.iter().map(|&input| in_words(input).to_owned()).collect();
        join_in_words(&names, "and")
    }

    pub fn problems(&self) -> Vec<String> {
        let loaded = match &self.files {
            RowFiles::Loaded(loaded) => loaded,
            RowFiles::Skipped(_, why) if why.warns => return vec![why.text.clone()],
            RowFiles::Skipped(..) | RowFiles::OtherDays(_) => return Vec::new(),
        };

        let mut problems = match loaded.read() {
            Ok(file) => file.source().warnings.clone(),
            Err(unread) => unread.failure.iter().map(|why| format!("{why}.")).collect(),
        };
        if let Some(named) = loaded.disputed_date_in_name() {
            problems.push(format!(
                "Its name says {}, but exdate goes by the day in its content.",
                format_date(named)
            ));
        }
        problems
    }

    fn problem_in_a_word(&self) -> &'static str {
        if self.problems().is_empty() {
            return "";
        }
        match &self.files {
            RowFiles::Loaded(loaded) if !loaded.is_broken() => "! warning",
            RowFiles::Loaded(_) | RowFiles::OtherDays(_) | RowFiles::Skipped(..) => "! unread",
        }
    }

    /// What the file is used for, or why it is not, in a sentence.
    pub fn summary(&self) -> String {
        match &self.files {
            RowFiles::Skipped(_, why) => format!("Skipped {}", why.text),
            RowFiles::OtherDays(_) => {
                "Not read yet. It is read when an ex-date needs it.".to_owned()
            }
            RowFiles::Loaded(_) if !self.inputs.is_empty() => {
                format!("Used for: {}.", self.used_for())
            }
            RowFiles::Loaded(_) => match self.instead {
                Some(instead) => {
                    format!("Not used for this symbol: {} is used instead.", instead.name())
                }
                None => "Not used for this symbol.".to_owned(),
            },
        }
    }

    /// All that there is to say about the file.
    pub fn details<'b>(&self, grouping: Grouping) -> Vec<Block<'b>> {
        let mut blocks = vec![Block::heading(self.name(grouping)), Block::Text(self.summary())];
        match &self.files {
            RowFiles::Loaded(loaded) => {
                let problems = self.problems().into_iter().map(Remark::warning).collect();
                blocks.extend([
                    Block::Remarks(problems),
                    Block::Gap,
                    Block::Facts(facts(loaded, grouping)),
                ]);
            }
            RowFiles::OtherDays(files) => {
                let days = files
                    .iter()
                    .map(|file| Fact::new(file.name(), file.span.map(|span| span.to_string()), ""));
                blocks.push(Block::Facts(days.collect()));
            }
            RowFiles::Skipped(..) => {}
        }
        blocks
    }
}

fn facts(loaded: &LoadedSource, grouping: Grouping) -> Vec<Fact> {
    let mut facts = vec![Fact::new("Kind", capitalised(loaded.layout()), "")];
    if let Some(span) = loaded.span {
        facts.push(Fact::new("Day", span.with_reason(), ""));
    }

    if let Ok(file) = loaded.read() {
        let source = file.source();
        facts.push(Fact::new("Rows", source.rows_summary(grouping), ""));
        if !source.unused_columns.is_empty() && source.column_question.is_none() {
            facts.push(Fact::new("Columns not used", source.unused_columns.join(", "), ""));
        }
    }
    facts
}
