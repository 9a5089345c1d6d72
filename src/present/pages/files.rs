//! The table of what is loaded: each file's kind and day, what it is used for, and any problem.

use std::collections::BTreeMap;

use super::Block;
use crate::market::{Extent, Gives, LoadedSource, Sources};
use crate::model::Grouping;
use crate::model::text::{capitalised, day, listed};
use crate::present::Preview;
use crate::read::FileId;
use crate::write::{Builder, Cell, Fact, Remark, Table};

fn in_words(gives: Gives) -> &'static str {
    match gives {
        Gives::Terms => "action",
        Gives::EarlierAction => "earlier action",
        Gives::Contracts => "contracts",
        Gives::Details => "prices",
        Gives::Lot => "lot",
        Gives::Limit => "freeze limit",
        Gives::Close => "close",
        Gives::Scheme => "strike scheme",
        Gives::Positions => "positions",
        Gives::Orders => "open orders",
        Gives::Shares => "shares held",
        Gives::MarginRate => "margin rate",
        Gives::LaterBook => "reconciliation",
        Gives::Evidence => "check",
    }
}

#[derive(Clone)]
enum Of<'a> {
    File(&'a LoadedSource),
    /// A folder's files of one layout that no ex-date has needed yet.
    OtherDays(Vec<&'a LoadedSource>),
    Skipped(&'a FileId, &'a Remark),
}

/// One row of the Files tab.
#[derive(Clone)]
pub struct FileRow<'a> {
    of: Of<'a>,
    /// What the open symbol takes from it.
    gives: Vec<Gives>,
    /// The file of its kind that the open symbol uses instead.
    instead: Option<&'a LoadedSource>,
}

/// The files in use come first, then the broken ones, the unused, those of other days and the skipped.
pub fn files<'a>(
    sources: &'a Sources,
    skipped: &'a BTreeMap<FileId, Remark>,
    preview: Option<&Preview>,
) -> Vec<FileRow<'a>> {
    let uses = preview.map_or(&[][..], |preview| &preview.uses);
    let (mut rows, mut other_days) = (Vec::new(), BTreeMap::<&str, Vec<&LoadedSource>>::new());

    for loaded in sources.all() {
        if loaded.extent == Extent::Glance {
            other_days.entry(loaded.layout()).or_default().push(loaded);
            continue;
        }
        let gives =
            uses.iter().filter(|used| used.source.id == *loaded.id()).map(|used| used.gives);
        let mut used = uses.iter().filter_map(|used| sources.get(&used.source.id));
        rows.push(FileRow {
            of: Of::File(loaded),
            gives: gives.collect(),
            instead: used.find(|used| used.kind() == loaded.kind()),
        });
    }
    rows.sort_by_key(|row| (row.gives.is_empty(), row.problems().is_empty()));

    let others = other_days
        .into_values()
        .map(Of::OtherDays)
        .chain(skipped.iter().map(|(file, why)| Of::Skipped(file, why)));
    rows.extend(others.map(|of| FileRow { of, gives: Vec::new(), instead: None }));
    rows
}

pub fn files_table<'a>(rows: &'a [FileRow<'a>], g: Grouping) -> Table<'a> {
    Builder::of(rows)
        .col("File", move |row| row.name(g))
        .col("Kind", |row| row.kind())
        .col("Day", |row| row.day())
        .col("Used for", |row| row.used_for())
        .col("Problem", |row| row.problem_in_a_word())
        .only_if(rows.iter().any(|row| !row.problems().is_empty()))
        .titled("Files")
}

impl FileRow<'_> {
    fn name(&self, g: Grouping) -> String {
        match &self.of {
            Of::File(loaded) => loaded.name().to_owned(),
            Of::OtherDays(files) => match files.as_slice() {
                [only] => only.name().to_owned(),
                _ => format!("{} of other days", g.count(files.len(), "file")),
            },
            Of::Skipped(file, why) => match file.path().and_then(|path| path.file_name()) {
                Some(name) => name.to_string_lossy().into_owned(),
                None => why.text.clone(),
            },
        }
    }

    fn kind(&self) -> &str {
        match &self.of {
            Of::File(loaded) => loaded.layout(),
            Of::OtherDays(files) => files.first().map_or("", |first| first.layout()),
            Of::Skipped(..) => "skipped",
        }
    }

    fn day(&self) -> Cell {
        let loaded = match &self.of {
            Of::File(loaded) => loaded,
            Of::OtherDays(files) if let [only] = files.as_slice() => only,
            Of::OtherDays(_) | Of::Skipped(..) => return Cell::Empty,
        };
        match loaded.span {
            Some(span) if span.first == span.last => span.first.into(),
            Some(_) => "unsure".into(),
            None if loaded.kind().is_of_a_day() => "undated".into(),
            None => Cell::Empty,
        }
    }

    fn used_for(&self) -> String {
        listed(
            &self.gives.iter().map(|&gives| in_words(gives).to_owned()).collect::<Vec<_>>(),
            "and",
        )
    }

    pub fn problems(&self) -> Vec<String> {
        let loaded = match &self.of {
            Of::File(loaded) => loaded,
            Of::Skipped(_, why) if why.warns => return vec![why.text.clone()],
            Of::Skipped(..) | Of::OtherDays(_) => return Vec::new(),
        };
        let mut problems = match loaded.read() {
            Ok(file) => file.source().warnings.clone(),
            Err(unread) => Vec::from_iter(unread.failure.map(|why| format!("{why}."))),
        };
        problems.extend(loaded.disputed_name().map(|named| {
            format!("Its name says {}, but exdate goes by the day in its content.", day(named))
        }));
        problems
    }

    fn problem_in_a_word(&self) -> &'static str {
        match &self.of {
            _ if self.problems().is_empty() => "",
            Of::File(loaded) if !loaded.is_broken() => "! warning",
            _ => "! unread",
        }
    }

    /// What it is used for, or why it is not, in a sentence.
    pub fn summary(&self) -> String {
        match (&self.of, self.instead) {
            (Of::Skipped(_, why), _) => format!("Skipped {}", why.text),
            (Of::OtherDays(_), _) => {
                "Not read yet. It is read when an ex-date needs it.".to_owned()
            }
            _ if !self.gives.is_empty() => format!("Used for: {}.", self.used_for()),
            (_, Some(instead)) => {
                format!("Not used for this symbol: {} is used instead.", instead.name())
            }
            (_, None) => "Not used for this symbol.".to_owned(),
        }
    }

    /// All that there is to say about it.
    pub fn details<'b>(&self, g: Grouping) -> Vec<Block<'b>> {
        let mut blocks = vec![Block::heading(self.name(g)), Block::Text(self.summary())];
        match &self.of {
            Of::File(loaded) => {
                blocks.push(Block::Remarks(
                    self.problems().into_iter().map(Remark::warning).collect(),
                ));
                blocks.extend([Block::Gap, Block::Facts(facts(loaded, g))]);
            }
            Of::OtherDays(files) => {
                let day_of = |file: &LoadedSource| file.span.map(|span| span.to_string());
                blocks.push(Block::Facts(
                    files.iter().map(|file| Fact::new(file.name(), day_of(file), "")).collect(),
                ));
            }
            Of::Skipped(..) => {}
        }
        blocks
    }
}

fn facts(loaded: &LoadedSource, g: Grouping) -> Vec<Fact> {
    let mut facts = vec![Fact::new("Kind", capitalised(loaded.layout()), "")];
    facts.extend(loaded.span.map(|span| Fact::new("Day", span.with_reason(), "")));

    if let Ok(file) = loaded.read() {
        let source = file.source();
        facts.push(Fact::new("Rows", source.account(g), ""));
        if !source.unused_columns.is_empty() && source.columns.is_none() {
            facts.push(Fact::new("Columns not used", source.unused_columns.join(", "), ""));
        }
    }
    facts
}
