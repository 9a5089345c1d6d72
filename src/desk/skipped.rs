//! What becomes of a folder's file that cannot be read: it is broken, or it is none of ours.

use crate::market::{BrokenFile, LoadedSource};
use crate::read::{self, Cause, Dating, FileKind, ReadError, Recognised};
use crate::write::Remark;

/// Words that give away what an empty or damaged file should have held.
const KIND_BY_NAME: [(&str, FileKind, Dating); 10] = [
    ("orders", FileKind::Orders, Dating::OwnDay),
    ("holdings", FileKind::Shares, Dating::OwnDay),
    ("nsefocontract", FileKind::Contracts, Dating::Master),
    ("bhavcopynsefo", FileKind::Contracts, Dating::OwnDay),
    ("contracts", FileKind::Contracts, Dating::OwnDay),
    ("instruments", FileKind::Contracts, Dating::OwnDay),
    ("cfcaequities", FileKind::Actions, Dating::OwnDay),
    ("corporateactions", FileKind::Actions, Dating::OwnDay),
    ("position", FileKind::Book, Dating::OwnDay),
    ("book.", FileKind::Book, Dating::OwnDay),
];

/// A file that gave nothing, and why.
#[derive(Debug, Clone)]
pub struct Skipped {
    pub file: BrokenFile,
    /// `None` for a file that is sound, but is never read from a folder.
    pub error: Option<ReadError>,
}

impl Skipped {
    /// Whether exdate wrote it. Such a file is no news when it lands.
    pub fn is_ours(&self) -> bool {
        self.error.as_ref().is_none_or(|error| error.cause() == Cause::OwnReport)
    }

    /// What the file was meant to be, if it is one of ours that is broken: by its header, by the
    /// files of other days that are named like it, or by the words in its name.
    pub fn meant_as<'a>(
        &self,
        mut others: impl Iterator<Item = &'a LoadedSource>,
    ) -> Option<Recognised> {
        let (Some(error), false) = (&self.error, self.is_ours()) else { return None };
        if error.cause() == Cause::Broken && error.recognised().is_some() {
            return error.recognised();
        }

        let series = read::series_of(&self.file.name);
        let is_in_a_series =
            |other: &&LoadedSource| other.kind().is_of_a_day() || other.kind() == FileKind::Actions;
        let may_be_a_table = error.cause() != Cause::Foreign || error.question().is_some();
        let is_alike = |other: &LoadedSource| {
            let is_a_part = other.kind() == FileKind::Book
                && is_named_as_a_part(&self.file.name, other.name(), may_be_a_table);
            *other.series == series || is_a_part
        };
        if let Some(sibling) = others
            .find(|other| is_alike(other) && is_in_a_series(other) && !other.is_stray_output())
        {
            return Some(sibling.recognised());
        }

        if error.cause() == Cause::Foreign {
            return None;
        }
        let (_, kind, dating) =
            KIND_BY_NAME.into_iter().find(|(word, ..)| series.contains(word))?;
        Some(Recognised { kind, layout: "unreadable file", dating })
    }

    /// A file that is none of ours is only mentioned. A damaged one may be the very one wanted.
    pub fn remark(&self) -> Remark {
        let warns = self.error.as_ref().is_some_and(|error| !error.is_foreign());
        Remark { warns, text: self.file.why.clone() }
    }
}

/// Whether a file is named as another part or version of a book: `TM2` beside `TM1_final`. One that
/// may be a table can also lack the book's last word, or have another: `net_delhi` beside `net_pune`.
fn is_named_as_a_part(name: &str, book: &str, may_be_a_table: bool) -> bool {
    let ((own, ending), (theirs, their_ending)) = (words_and_ending(name), words_and_ending(book));
    let is_of_a_table = ending == their_ending || ["csv", "xls", "xlsx"].contains(&ending.as_str());
    let Some((_, leading)) = theirs.split_last().filter(|_| is_of_a_table) else { return false };

    let differs_only_at_the_end =
        !leading.is_empty() && own.starts_with(leading) && own.len() <= theirs.len();
    own == theirs || (may_be_a_table && differs_only_at_the_end)
}

/// The words of a name without those that mark a version, and its extension.
fn words_and_ending(name: &str) -> (Vec<String>, String) {
    let name = name.to_lowercase();
    let (stem, ending) = name.rsplit_once('.').unwrap_or((&name, ""));
    let words = stem.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let words =
        words.filter(|word| !["v", "copy"].contains(word) && !read::VERSION_WORDS.contains(word));
    (words.map(str::to_owned).collect(), ending.to_owned())
}
