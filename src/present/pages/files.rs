//! The page of what is loaded: each file's day, and what it gives to the work in hand.

use std::collections::BTreeMap;

use super::Block;
use crate::market::{Extent, Gives, LoadedSource, Sources};
use crate::model::Grouping;
use crate::model::text::{capitalised, day, listed};
use crate::present::Preview;
use crate::write::Remark;

fn in_words(gives: Gives) -> &'static str {
    match gives {
        Gives::Terms => "the terms",
        Gives::EarlierAction => "an earlier action",
        Gives::Contracts => "the contracts",
        Gives::Details => "prices or open interest",
        Gives::Lot => "the lot",
        Gives::Limit => "the limit",
        Gives::Close => "a close",
        Gives::Scheme => "the strike scheme",
        Gives::Positions => "positions",
        Gives::LaterBook => "the later book to reconcile",
        Gives::Evidence => "the later contracts to check by",
    }
}

/// `Gives HINDPETRO the contracts and the limit.`
fn role(dated: &LoadedSource, preview: Option<&Preview>) -> Option<String> {
    let uses = preview?.uses.iter().filter(|used| used.source.id == dated.source.id);
    let gifts: Vec<String> = uses.map(|used| in_words(used.gives).to_owned()).collect();
    gifts.first()?;
    Some(format!("Gives {} {}.", preview?.scenario.symbol, listed(&gifts, "and")))
}

fn describe<'a>(dated: &LoadedSource, role: Option<String>, g: Grouping) -> Vec<Block<'a>> {
    let source = &dated.source;
    let when = match dated.span {
        Some(span) => format!(" for {}", span.with_reason()),
        None if dated.kind().is_of_a_day() => ", undated".to_owned(),
        None => String::new(),
    };
    let mut blocks = vec![Block::heading(&source.name)];
    blocks.extend(role.map(Block::Figure));
    blocks.push(match &dated.extent {
        Extent::Failed(why) => Block::Remarks(vec![Remark::warning(why)]),
        _ => Block::Text(format!("{}{when}: {}", capitalised(source.layout), source.account(g))),
    });
    if !source.unused_columns.is_empty() && source.columns.is_none() {
        blocks
            .push(Block::Text(format!("Columns not used: {}.", source.unused_columns.join(", "))));
    }
    if !source.warnings.is_empty() {
        blocks.push(Block::Remarks(source.warnings.iter().map(Remark::warning).collect()));
    }
    if let Some(named) = dated.disputed_name() {
        let text = format!("Its name says {}, but its content is believed.", day(named));
        blocks.push(Block::Remarks(vec![Remark::warning(text)]));
    }
    blocks
}

/// `248 files, contract master, from 02-Jan-2024 to 31-Dec-2024`
fn series(layout: &str, files: &[&LoadedSource], g: Grouping) -> Remark {
    let days = || files.iter().filter_map(|dated| dated.span).map(|span| span.first);
    let when = match days().min().zip(days().max()) {
        Some((first, last)) if first == last => format!(", for {}", day(first)),
        Some((first, last)) => format!(", for {} to {}", day(first), day(last)),
        None => String::new(),
    };
    Remark::note(format!("{}: {}{when}", capitalised(layout), g.count(files.len(), "file")))
}

/// The files in use come first.
pub fn files<'a>(
    sources: &Sources,
    skipped: &[Remark],
    preview: Option<&Preview>,
    g: Grouping,
) -> Vec<Block<'a>> {
    let (mut blocks, mut idle) = (Vec::new(), Vec::new());
    let mut unread: BTreeMap<&str, Vec<&LoadedSource>> = BTreeMap::new();
    for dated in sources.all() {
        match role(dated, preview) {
            Some(role) => blocks.extend(describe(dated, Some(role), g)),
            None if dated.extent == Extent::Glance => {
                unread.entry(dated.source.layout).or_default().push(dated)
            }
            None => idle.extend(describe(dated, None, g)),
        }
    }
    blocks.append(&mut idle);
    if !unread.is_empty() {
        let lines = unread.iter().map(|(layout, files)| series(layout, files, g));
        blocks.extend([
            Block::heading("Other days, read when an ex-date needs them"),
            Block::Remarks(lines.collect()),
        ]);
    }
    if blocks.is_empty() {
        blocks.push(Block::hint(
            "No file is loaded. Press o to open a contract file, an action list, a circular or positions, \
             or a whole folder of them.",
        ));
    }
    if !skipped.is_empty() {
        blocks.extend([Block::heading("Skipped"), Block::Remarks(skipped.to_vec())]);
    }
    blocks
}
