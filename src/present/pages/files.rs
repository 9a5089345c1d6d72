//! The page of what is loaded: each file's day, and what it gives to the work in hand.

use std::collections::BTreeMap;

use super::Block;
use crate::market::{Extent, Gives, LoadedSource, Sources};
use crate::model::Grouping;
use crate::model::text::{capitalised, day, listed};
use crate::present::Preview;
use crate::read::FileId;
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
        Gives::Orders => "open orders",
        Gives::Shares => "shares held",
        Gives::MarginRate => "the margin rate",
        Gives::LaterBook => "the later book to reconcile",
        Gives::Evidence => "the later contracts to check by",
    }
}

/// `Gives HINDPETRO the contracts and the limit.`
fn role(loaded: &LoadedSource, preview: Option<&Preview>) -> Option<String> {
    let uses = preview?.uses.iter().filter(|used| used.source.id == *loaded.id());
    let gifts: Vec<String> = uses.map(|used| in_words(used.gives).to_owned()).collect();
    gifts.first()?;
    Some(format!("Gives {} {}.", preview?.scenario.symbol, listed(&gifts, "and")))
}

fn describe<'a>(loaded: &LoadedSource, role: Option<String>, g: Grouping) -> Vec<Block<'a>> {
    let mut blocks = vec![Block::heading(loaded.name())];
    let file = match loaded.read() {
        Ok(file) => file,
        Err(unread) => {
            let why = unread.failure.unwrap_or_default();
            blocks.push(Block::Remarks(vec![Remark::warning(format!("Broken. {why}."))]));
            return blocks;
        }
    };

    let source = file.source();
    let when = match loaded.span {
        Some(span) => format!(" for {}", span.with_reason()),
        None if loaded.kind().is_of_a_day() => ", undated".to_owned(),
        None => String::new(),
    };
    blocks.extend(role.map(Block::Figure));
    blocks.push(Block::Text(format!(
        "{}{when}: {}",
        capitalised(source.layout),
        source.account(g)
    )));
    if !source.unused_columns.is_empty() && source.columns.is_none() {
        blocks
            .push(Block::Text(format!("Columns not used: {}.", source.unused_columns.join(", "))));
    }

    if !source.warnings.is_empty() {
        blocks.push(Block::Remarks(source.warnings.iter().map(Remark::warning).collect()));
    }
    if let Some(named) = loaded.disputed_name() {
        let text = format!("Its name says {}, but its content is believed.", day(named));
        blocks.push(Block::Remarks(vec![Remark::warning(text)]));
    }
    blocks
}

/// `248 files, contract master, from 02-Jan-2024 to 31-Dec-2024`
fn series(layout: &str, files: &[&LoadedSource], g: Grouping) -> Remark {
    let days = || files.iter().filter_map(|loaded| loaded.span).map(|span| span.first);
    let when = match days().min().zip(days().max()) {
        Some((first, last)) if first == last => format!(", for {}", day(first)),
        Some((first, last)) => format!(", for {} to {}", day(first), day(last)),
        None => String::new(),
    };
    Remark::note(format!("{}: {}{when}", capitalised(layout), g.count(files.len(), "file")))
}

/// Every file is used, broken, outranked or not ours to read, and they come in that order.
pub fn files<'a>(
    sources: &Sources,
    skipped: &BTreeMap<FileId, Remark>,
    preview: Option<&Preview>,
    g: Grouping,
) -> Vec<Block<'a>> {
    let (mut blocks, mut broken, mut idle) = (Vec::new(), Vec::new(), Vec::new());
    let mut unread: BTreeMap<&str, Vec<&LoadedSource>> = BTreeMap::new();
    for loaded in sources.all() {
        match (role(loaded, preview), &loaded.extent) {
            (_, Extent::Broken(_)) => broken.extend(describe(loaded, None, g)),
            (_, Extent::Glance) => unread.entry(loaded.layout()).or_default().push(loaded),
            (Some(role), Extent::Whole) => blocks.extend(describe(loaded, Some(role), g)),
            (None, Extent::Whole) => {
                idle.extend(describe(loaded, why_idle(loaded, sources, preview), g))
            }
        }
    }

    blocks.append(&mut broken);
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
        blocks.extend([
            Block::heading("Skipped"),
            Block::Remarks(skipped.values().cloned().collect()),
        ]);
    }
    blocks
}

/// Why a file gives the work in hand nothing.
fn why_idle(loaded: &LoadedSource, sources: &Sources, preview: Option<&Preview>) -> Option<String> {
    let preview = preview?;
    let mut used = preview.uses.iter().filter_map(|used| sources.get(&used.source.id));
    let symbol = &preview.scenario.symbol;
    Some(match used.find(|used| used.kind() == loaded.kind()) {
        Some(used) => format!("Not used for {symbol}: outranked by {}.", used.name()),
        None => format!("Not used for {symbol}."),
    })
}
