//! `resolve` on small made-up files around one story: ABC's 1:1 bonus goes ex on Friday 21 June
//! 2024.
//!
//! `files` makes the files, and `setup` puts a question to them. The files `findings_on_*` raise
//! every kind of finding, and `findings` holds them to that.

mod circulars;
mod closes;
mod days;
mod dividends;
mod earlier_actions;
mod files;
mod findings;
mod findings_on_accounts;
mod findings_on_books;
mod findings_on_changes;
mod findings_on_circulars;
mod findings_on_contracts;
mod findings_on_earlier_actions;
mod findings_on_edits;
mod findings_on_lists;
mod findings_on_results;
mod lists;
mod new_symbols;
mod old_figures;
mod properties;
mod selection;
mod setup;

use super::*;
use crate::model::{Date, Price, Shares};
use crate::read::number;
use files::*;
use setup::*;

fn date(text: &str) -> Date {
    text.parse().unwrap()
}

fn price(text: &str) -> Price {
    number::price(text).unwrap()
}

fn shares(count: u64) -> Shares {
    Shares::try_from(count).unwrap()
}
