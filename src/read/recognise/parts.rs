//! Gathers the sources among a zip's files or a workbook's sheets.

use crate::model::Symbol;
use crate::read::error::ReadFailure;
use crate::read::fault::Fault;
use crate::read::source::{Content, Source};

/// A zip's file or a workbook's sheet, and what came of reading it.
pub struct FilePart {
    pub name: String,
    pub sources: Result<Vec<Source>, ReadFailure>,
}

/// The sources of all the parts. A part of no known layout gets a note, and a broken one fails the whole file.
/// `if_none` is the message for a file whose parts are all empty.
pub fn gather(
    parts: impl IntoIterator<Item = FilePart>,
    if_none: &str,
) -> Result<Vec<Source>, ReadFailure> {
    let mut sources = Vec::new();
    let mut foreign = Vec::new();
    for part in parts {
        match part.sources {
            Ok(found) => sources.extend(found),
            Err(failure) if failure.fault.is_foreign() => foreign.push((part.name, failure)),
            Err(failure) => return Err(failure.within(part.name)),
        }
    }

    let Some(first) = sources.first_mut() else {
        return Err(match foreign.into_iter().next() {
            Some((name, failure)) => failure.within(name),
            None => Fault::foreign(if_none).into(),
        });
    };
    for (name, failure) in foreign {
        note_unread(first, &name, &failure);
    }
    Ok(with_annexures_joined(sources))
}

fn note_unread(source: &mut Source, part: &str, failure: &ReadFailure) {
    let message = failure.fault.to_string();
    let without_remedy = message.split(": ").next().unwrap_or_default();
    let note = format!("Not read: {part} ({without_remedy}).");

    // A table whose columns the user could name may hold more of the book.
    if failure.question.is_some() && matches!(source.content, Content::Positions(_)) {
        source.warnings.push(note);
    } else {
        source.notes.push(note);
    }
}

/// Joins each annexure to the one circular that owns it. One with no owner, or several, stays a source of its own, and
/// later annexures may then join it.
fn with_annexures_joined(sources: Vec<Source>) -> Vec<Source> {
    let (annexures, mut joined): (Vec<Source>, Vec<Source>) =
        sources.into_iter().partition(is_annexure);

    for annexure in annexures {
        let Content::Circular(more) = &annexure.content else { continue };
        let symbols: Vec<Symbol> = joined.iter().filter_map(symbol_of).cloned().collect();
        let mut owners = joined.iter_mut().filter_map(|source| match &mut source.content {
            Content::Circular(circular) if circular.owns(more, &annexure.name, &symbols) => {
                Some((circular, &mut source.rows))
            }
            _ => None,
        });

        match (owners.next(), owners.next()) {
            (Some((circular, rows)), None) => {
                circular.add_annexure(more, &annexure.name);
                *rows += annexure.rows;
            }
            _ => joined.push(annexure),
        }
    }
    joined
}

fn is_annexure(source: &Source) -> bool {
    matches!(&source.content, Content::Circular(circular) if circular.is_only_an_annexure())
}

fn symbol_of(source: &Source) -> Option<&Symbol> {
    let Content::Circular(circular) = &source.content else { return None };
    circular.symbol.as_ref()
}
