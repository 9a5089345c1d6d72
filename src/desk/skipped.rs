//! What becomes of a folder's file that cannot be read: either it counts as a broken file of a
//! kind that exdate reads, which puts results in doubt, or it is only listed as skipped.

use crate::market::{BrokenFile, LoadedSource};
use crate::read::{self, Dating, FaultCause, FileKind, ReadError, Recognised};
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
    /// `None` for a saved scenario, which is sound, but is never read from a folder.
    pub error: Option<ReadError>,
}

impl Skipped {
    /// Whether the file is a scenario or a report that exdate wrote. Its arrival in a folder is no news.
    pub fn is_written_by_exdate(&self) -> bool {
        self.error.as_ref().is_none_or(|error| error.cause() == FaultCause::OwnReport)
    }

    /// The kind of input that the file was meant to be, judged by its header, by the loaded files that
    /// are named like it, or by the words in its name. `None` if it was not meant as an input.
    pub fn meant_as<'a>(
        &self,
        others: impl Iterator<Item = &'a LoadedSource>,
    ) -> Option<Recognised> {
        let error = self.error.as_ref()?;
        if self.is_written_by_exdate() {
            return None;
        }
        if error.cause() == FaultCause::Broken && error.recognised().is_some() {
            return error.recognised();
        }

        let series = read::series_of(&self.file.name);
        for other in others {
            let is_named_alike = *other.series == series
                || (other.kind() == FileKind::Book
                    && is_named_as_a_part(&self.file.name, other.name(), error));
            let comes_in_series = other.kind().is_of_a_day() || other.kind() == FileKind::Actions;
            if is_named_alike && comes_in_series && !other.is_own_output_in_folder() {
                return Some(other.recognised());
            }
        }

        if error.cause() == FaultCause::Foreign {
            return None;
        }
        let (_, kind, dating) =
            KIND_BY_NAME.into_iter().find(|(word, ..)| series.contains(word))?;
        Some(Recognised { kind, layout: "unreadable file", dating })
    }

    /// A warning for a file with a mistake in it, which may be the very one wanted, and else a note.
    pub fn remark(&self) -> Remark {
        let warns = self.error.as_ref().is_some_and(|error| !error.is_foreign());
        Remark { warns, text: self.file.why.clone() }
    }
}

/// Whether a file is named as another part or version of a book: `TM2` beside `TM1_final`. If the
/// file may be a table, its name may also lack the book's last word, or end in another: `net_delhi`
/// beside `net_pune`.
fn is_named_as_a_part(name: &str, book_name: &str, error: &ReadError) -> bool {
    let own = SplitName::of(name);
    let book = SplitName::of(book_name);
    if own.extension != book.extension && !["csv", "xls", "xlsx"].contains(&own.extension.as_str())
    {
        return false;
    }
    let Some((_, leading)) = book.words.split_last() else { return false };

    let may_be_a_table = error.cause() != FaultCause::Foreign || error.question().is_some();
    let differs_only_at_the_end = !leading.is_empty()
        && own.words.starts_with(leading)
        && own.words.len() <= book.words.len();
    own.words == book.words || (may_be_a_table && differs_only_at_the_end)
}

/// A file's name in lower case.
struct SplitName {
    /// The words before the extension, without those that mark a version.
    words: Vec<String>,
    extension: String,
}

impl SplitName {
    fn of(name: &str) -> Self {
        let name = name.to_lowercase();
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        let words = stem
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !["", "v", "copy"].contains(word) && !read::VERSION_WORDS.contains(word))
            .map(str::to_owned)
            .collect();
        Self { words, extension: extension.to_owned() }
    }
}
