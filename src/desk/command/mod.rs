//! What each command works on. A method of [`CommandContext`] gives one command's results, reading
//! files as they are needed, and leaves the printing to `cli`.

mod accounts;
mod adjustments;
mod listings;
mod no_result;
mod verify;

use std::collections::BTreeSet;

use super::Library;
use crate::market::Edit;
use crate::market::select::{NoAnswer, Query, Selector};
use crate::model::{Date, InvalidValue, Rules, Symbol};
use crate::present::Preview;
use crate::read::FileId;
use crate::write::Remark;
pub use listings::ActionsWanted;

/// The files and flags of one command.
pub struct CommandContext {
    pub library: Library,
    pub query: Query,
    pub rules: Rules,
    pub today: Date,
    /// The files given to compare with.
    pub against: Vec<FileId>,
}

/// The adjustments to report.
#[derive(Default)]
pub struct Adjustments {
    pub previews: Vec<Preview>,
    /// A word on each event that is left out, or has no result.
    pub remarks: Vec<Remark>,
}

impl CommandContext {
    /// Asks a question about the flags and files, and again after each file that it needs is read.
    fn ask<T>(
        &mut self,
        question: impl Fn(&Selector) -> Result<T, NoAnswer>,
    ) -> Result<T, InvalidValue> {
        self.library.answer(|sources| {
            let query = &self.query.under_names_of(sources);
            question(&Selector { sources, query, rules: self.rules, today: self.today })
        })
    }

    /// A typed ladder would replace the listed contracts, which positions are priced by and later
    /// files are held against.
    fn refuse_a_typed_ladder(&self) -> Result<(), InvalidValue> {
        if self.query.edits.ladder().is_some() {
            return Err(InvalidValue(
                "--strike and --price make a ladder of their own: leave them out, or use adjust"
                    .to_owned(),
            ));
        }
        Ok(())
    }
}

/// Refuses a flag such as `--lot` where it would be laid over more than one symbol.
fn check_figures_have_one_symbol<'a>(
    query: &Query,
    symbols: impl Iterator<Item = &'a Symbol>,
) -> Result<(), InvalidValue> {
    match flag_of_one_symbol(query) {
        Some(flag) if symbols.collect::<BTreeSet<_>>().len() > 1 => Err(InvalidValue(format!(
            "{flag} is one symbol's figure, and the files have several: add --symbol"
        ))),
        _ => Ok(()),
    }
}

/// The first flag that gives one symbol's own figure, and so cannot serve for several symbols.
fn flag_of_one_symbol(query: &Query) -> Option<&'static str> {
    query.edits.iter().find_map(|edit| match edit {
        Edit::Close(_) => Some("--close"),
        Edit::ReferencePrice(_) => Some("--reference-price"),
        Edit::Lot { .. } => Some("--lot"),
        Edit::Freeze(_) => Some("--freeze"),
        Edit::Ladder(ladder) if ladder.strikes.is_empty() => Some("--price"),
        Edit::Ladder(_) => Some("--strike"),

        Edit::Action(_)
        | Edit::ExDate(_)
        | Edit::UseLoadedClose
        | Edit::Announced(_)
        | Edit::StrikeTick(_)
        | Edit::FuturesTick(_)
        | Edit::Decimals(_)
        | Edit::FreezeRule(_)
        | Edit::CarryMethod(_)
        | Edit::MarginRate(_) => None,

        // Only the workstation makes these.
        Edit::FuturesPrice { .. }
        | Edit::Scheme(_)
        | Edit::AddPosition(_)
        | Edit::RemovePosition(_)
        | Edit::Circular(_)
        | Edit::UseOpenedBook
        | Edit::PastedBook(_) => None,
    })
}
