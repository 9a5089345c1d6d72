//! Which column of a book is the quantity held.

use std::collections::HashMap;

use rust_decimal::Decimal;

use super::Role;
use super::column::{Column, Columns};
use super::heading::Counts;
use super::words::Word;

fn counting<'c, 'a>(columns: &'c Columns<'a>, counts: Counts) -> Vec<&'c Column<'a>> {
    // A "Position" of Long and Short is the side.
    let is_words =
        |column: &Column| column.mostly(|cell| !cell.contains(|c: char| c.is_ascii_digit()));
    let counts_shares = |column: &&Column| column.heading.counts().is_some() && !is_words(column);
    let mut found: Vec<&Column> = columns
        .free()
        .filter(|column| column.heading.counts() == Some(counts) && counts_shares(column))
        .collect();

    // One of a pair, such as what was sold, may well be empty. A whole position's column may not.
    if matches!(counts, Counts::Net | Counts::Plain | Counts::Lots) {
        let is_whole = |column: &&Column| {
            matches!(column.heading.counts(), Some(Counts::Net | Counts::Plain | Counts::Lots))
        };
        let has_a_full_one =
            columns.free().filter(counts_shares).filter(is_whole).any(|column| !column.is_empty());
        if has_a_full_one
            || balances(columns).is_some_and(|all| all.iter().any(|net| !net.is_zero()))
        {
            found.retain(|column| !column.is_empty());
        }
    }
    found
}

fn first(columns: &Columns, counts: Counts) -> Option<usize> {
    counting(columns, counts).first().map(|column| column.at)
}

/// Whether some column can only be a quantity that is held.
pub fn is_stated(columns: &Columns) -> bool {
    let has = |counts| first(columns, counts).is_some();
    has(Counts::Net)
        || has(Counts::Plain)
        || has(Counts::Long)
        || (has(Counts::Bought) && has(Counts::Sold))
}

pub fn is_hinted(columns: &Columns) -> bool {
    columns.free().any(|column| column.heading.counts().is_some() && column.holds_numbers())
}

/// The net quantity wins. Then comes a plain one, then long less short, then lots.
pub fn assign(columns: &mut Columns) {
    if let Some(net) = first(columns, Counts::Net) {
        columns.give(Role::Quantity, Some(net));
        columns.raise_about(
            Role::Quantity,
            rival(columns, &[Counts::Net]).or_else(|| leaves_out_carried(columns)),
        );
        columns.raise_about(
            Role::Quantity,
            has_lost_its_sign(columns).or_else(|| does_not_fit_lots(columns)),
        );
    } else if let Some(plain) = first(columns, Counts::Plain) {
        columns.give(Role::Quantity, Some(plain));
        columns.raise_about(Role::Quantity, rival(columns, &[Counts::Plain, Counts::Unexplained]));
        columns.raise_about(
            Role::Quantity,
            leaves_out_carried(columns).or_else(|| is_not_the_balance(columns)),
        );
        columns.raise_about(Role::Quantity, does_not_fit_lots(columns));
    } else if let Some(closing) = carried_forward(columns) {
        columns.give(Role::Quantity, Some(closing));
    } else if assign_pair(columns, Counts::Long, Counts::Short)
        || assign_pair(columns, Counts::Bought, Counts::Sold)
    {
        let other = columns.free().find(|column| {
            column.holds_numbers()
                && column.heading.counts().is_some_and(|counts| counts != Counts::Lots)
        });
        let other =
            other.or(columns.with(Role::Quantity).filter(|bought| bought.heading.has(Word::Day)));
        columns.raise_about(
            Role::Quantity,
            other.map(|other| {
                format!(
                    "it has no net quantity, and {} may be a part of the position or not",
                    other.shown()
                )
            }),
        );
    } else if let Some(lots) = first(columns, Counts::Lots) {
        columns.give(Role::Lots, Some(lots));
        columns.raise_about(Role::Lots, rival(columns, &[Counts::Lots, Counts::Unexplained]));
    } else {
        columns.give_first(Role::Quantity, |column| {
            column.heading.counts().is_some() && column.holds_numbers()
        });
        let guess = columns.with(Role::Quantity);
        columns.raise_about(
            Role::Quantity,
            guess.map(|guess| {
                format!(
                    "it has no net quantity, and {} may not be the whole position",
                    guess.shown()
                )
            }),
        );
    }
}

fn assign_pair(columns: &mut Columns, long: Counts, short: Counts) -> bool {
    let (Some(long), Some(short)) = (first(columns, long), first(columns, short)) else {
        return false;
    };
    columns.give(Role::Quantity, Some(long));
    columns.give(Role::ShortQuantity, Some(short));
    true
}

/// Another column that could be the quantity as well, and has other figures.
fn rival(columns: &Columns, kinds: &[Counts]) -> Option<String> {
    let chosen = columns.with(Role::Quantity).or(columns.with(Role::Lots))?;
    let mut rivals = kinds.iter().flat_map(|&counts| counting(columns, counts));
    let is_idle = |rival: &Column| {
        rival.heading.counts() == Some(Counts::Unexplained)
            && rival.values.iter().all(|cell| *cell == "0")
    };
    let has_figures =
        |rival: &Column| rival.is_broken || !(rival.values.is_empty() || is_idle(rival));
    let rival = rivals.find(|rival| has_figures(rival) && !rival.agrees_with(chosen))?;
    Some(format!("{} and {} could each be the quantity held", chosen.shown(), rival.shown()))
}

/// Each row's purchases less its sales. `None` without such columns.
fn balances(columns: &Columns) -> Option<Vec<Decimal>> {
    let either =
        |a, b| Some(counting(columns, a).first().or(counting(columns, b).first())?.quantities());
    let (bought, sold) =
        (either(Counts::Bought, Counts::Long)?, either(Counts::Sold, Counts::Short)?);
    Some(
        bought
            .into_iter()
            .zip(sold)
            .map(|(bought, sold)| bought.saturating_sub(sold.abs()))
            .collect(),
    )
}

fn is_bought_less_sold(columns: &Columns, quantity: &Column) -> Option<bool> {
    Some(balances(columns)? == quantity.quantities())
}

/// `C/F Qty`, where it is `B/F Qty` plus what was bought, less what was sold.
fn carried_forward(columns: &Columns) -> Option<usize> {
    let (brought, carried): (Vec<&Column>, Vec<&Column>) = counting(columns, Counts::Carried)
        .into_iter()
        .partition(|column| column.heading.has(Word::Brought));
    let closing = brought
        .first()?
        .quantities()
        .into_iter()
        .zip(balances(columns)?)
        .map(|(a, b)| a.saturating_add(b));
    carried.first().filter(|carried| closing.eq(carried.quantities())).map(|carried| carried.at)
}

/// Some reports give the net quantity's size, and leave its sign to the other columns.
fn has_lost_its_sign(columns: &Columns) -> Option<String> {
    let net = columns
        .with(Role::Quantity)
        .filter(|net| !net.has_negatives() && !columns.has(Role::Side))?;
    let is_lost = |(balance, net): (Decimal, Decimal)| balance < Decimal::ZERO && balance == -net;
    let by_balance =
        balances(columns).is_some_and(|all| all.into_iter().zip(net.quantities()).any(is_lost));
    let by_lots = counting(columns, Counts::Lots).iter().any(|lots| lots.has_negatives());
    (by_balance || by_lots)
        .then(|| format!("{} has no minus signs, though other columns show a short", net.shown()))
}

/// One contract month has one lot, so the same quantity cannot be two numbers of lots. It may be the lot size.
fn does_not_fit_lots(columns: &Columns) -> Option<String> {
    let (quantity, lots) =
        (columns.with(Role::Quantity)?, *counting(columns, Counts::Lots).first()?);
    let (symbol, expiry) = (columns.with(Role::Symbol)?, columns.with(Role::Expiry)?);
    let mut seen = HashMap::new();
    let rows =
        symbol.cells.iter().zip(&expiry.cells).zip(quantity.quantities()).zip(lots.quantities());
    let mut open = rows.filter(|((_, shares), lots)| !shares.is_zero() && !lots.is_zero());
    open.any(|(row, lots)| *seen.entry(row).or_insert(lots.abs()) != lots.abs()).then(|| {
        format!("{} does not follow {}, so it may be the lot size", quantity.shown(), lots.shown())
    })
}

/// Some terminals call the day's balance net, beside what was brought forward.
fn leaves_out_carried(columns: &Columns) -> Option<String> {
    let quantity = columns.with(Role::Quantity)?;
    let is_held = |column: &&Column| column.quantities().iter().any(|shares| !shares.is_zero());
    // What is carried forward may be the closing quantity, under another name.
    let is_the_same =
        |column: &Column| !column.heading.has(Word::Brought) && column.agrees_with(quantity);
    let carried = counting(columns, Counts::Carried)
        .into_iter()
        .filter(is_held)
        .find(|column| !is_the_same(column))?;
    if !is_bought_less_sold(columns, quantity)? {
        return None;
    }
    Some(format!(
        "{} is only what was bought less what was sold, and may leave out {}",
        quantity.shown(),
        carried.shown()
    ))
}

/// Beside purchases and sales that do not add up to it, a plain quantity may be the opening one.
fn is_not_the_balance(columns: &Columns) -> Option<String> {
    let quantity = columns.with(Role::Quantity)?;
    if first(columns, Counts::Carried).is_some() || is_bought_less_sold(columns, quantity)? {
        return None;
    }
    Some(format!(
        "{} is not what was bought less what was sold, so it may not be the net quantity",
        quantity.shown()
    ))
}
