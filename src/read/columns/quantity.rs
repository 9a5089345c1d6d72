//! Which column of a book is the quantity held.

use rust_decimal::Decimal;

use super::Role;
use super::column::{SampleColumn, SampleColumns, differ_under_one_key};
use super::heading::Counts;
use super::words::Word;

/// The free columns that count one thing.
fn counting<'c, 'a>(columns: &'c SampleColumns<'a>, counts: Counts) -> Vec<&'c SampleColumn<'a>> {
    let mut found: Vec<&SampleColumn> =
        columns.free().filter(|column| counted_by(column) == Some(counts)).collect();

    // An empty `Net Qty` is passed over if other columns show a position. An empty `Sell Qty` only means no sales.
    if is_whole_position(counts) && shows_a_position(columns) {
        found.retain(|column| !column.is_empty());
    }
    found
}

/// What a column counts, unless it holds words: a "Position" of Long and Short is the side.
fn counted_by(column: &SampleColumn) -> Option<Counts> {
    let counts = column.heading.counts()?;
    let is_words = column.mostly(|cell| !cell.contains(|c: char| c.is_ascii_digit()));
    (!is_words).then_some(counts)
}

fn is_whole_position(counts: Counts) -> bool {
    matches!(counts, Counts::Net | Counts::Plain | Counts::Lots)
}

/// Whether some column of whole positions has values, or the purchases and sales leave a balance.
fn shows_a_position(columns: &SampleColumns) -> bool {
    columns
        .free()
        .any(|column| !column.is_empty() && counted_by(column).is_some_and(is_whole_position))
        || balances(columns).is_some_and(|all| all.iter().any(|net| !net.is_zero()))
}

fn first<'c, 'a>(columns: &'c SampleColumns<'a>, counts: Counts) -> Option<&'c SampleColumn<'a>> {
    counting(columns, counts).first().copied()
}

fn has(columns: &SampleColumns, counts: Counts) -> bool {
    first(columns, counts).is_some()
}

/// Whether the headings plainly give a quantity that is held.
pub fn is_stated(columns: &SampleColumns) -> bool {
    has(columns, Counts::Net)
        || has(columns, Counts::Plain)
        || has(columns, Counts::Long)
        || (has(columns, Counts::Bought) && has(columns, Counts::Sold))
}

/// Whether some column could be a quantity that is held.
pub fn is_hinted(columns: &SampleColumns) -> bool {
    columns.free().any(may_be_quantity)
}

fn may_be_quantity(column: &SampleColumn) -> bool {
    column.heading.counts().is_some() && column.holds_numbers()
}

/// Finds the quantity held: the net one, or else a plain one, what is carried forward, long less short, or lots, in
/// that order. Each check that follows a choice gives the words of a doubt, if it has one.
pub fn assign(columns: &mut SampleColumns) {
    if let Some(net) = first(columns, Counts::Net) {
        columns.give(Role::Quantity, net.at);
        let doubt = rival(columns, &[Counts::Net])
            .or_else(|| leaves_out_carried(columns))
            .or_else(|| has_lost_its_sign(columns))
            .or_else(|| does_not_fit_lots(columns));
        columns.raise_about(Role::Quantity, doubt);
    } else if let Some(plain) = first(columns, Counts::Plain) {
        columns.give(Role::Quantity, plain.at);
        let doubt = rival(columns, &[Counts::Plain, Counts::Unexplained])
            .or_else(|| leaves_out_carried(columns))
            .or_else(|| is_not_the_balance(columns))
            .or_else(|| does_not_fit_lots(columns));
        columns.raise_about(Role::Quantity, doubt);
    } else if let Some(closing) = carried_forward(columns) {
        columns.give(Role::Quantity, closing);
    } else if let Some([long, short]) = pair(columns, Counts::Long, Counts::Short)
        .or_else(|| pair(columns, Counts::Bought, Counts::Sold))
    {
        columns.give(Role::Quantity, long);
        columns.give(Role::ShortQuantity, short);
        columns.raise_about(Role::Quantity, doubt_of_pair(columns));
    } else if let Some(lots) = first(columns, Counts::Lots) {
        columns.give(Role::Lots, lots.at);
        columns.raise_about(Role::Lots, rival(columns, &[Counts::Lots, Counts::Unexplained]));
    } else {
        columns.give_first(Role::Quantity, may_be_quantity);
        columns.raise_about(Role::Quantity, doubt_of_guess(columns));
    }
}

/// The places of two columns, of which the second is taken off the first.
fn pair(columns: &SampleColumns, long: Counts, short: Counts) -> Option<[usize; 2]> {
    Some([first(columns, long)?.at, first(columns, short)?.at])
}

/// A pair may not be the whole position if it has a third quantity beside it, or is only the day's.
fn doubt_of_pair(columns: &SampleColumns) -> Option<String> {
    let third = columns
        .free()
        .find(|column| may_be_quantity(column) && column.heading.counts() != Some(Counts::Lots));
    let of_the_day = columns.with(Role::Quantity).filter(|bought| bought.heading.has(Word::Day));
    Some(format!(
        "it has no net quantity, and {} may be a part of the position or not",
        third.or(of_the_day)?.shown()
    ))
}

fn doubt_of_guess(columns: &SampleColumns) -> Option<String> {
    let guess = columns.with(Role::Quantity)?;
    Some(format!("it has no net quantity, and {} may not be the whole position", guess.shown()))
}

/// The doubt where another column could be the quantity as well, and has other figures.
fn rival(columns: &SampleColumns, kinds: &[Counts]) -> Option<String> {
    let chosen = columns.quantity_or_lots()?;
    let mut others = kinds.iter().flat_map(|&counts| counting(columns, counts));
    let rival = others.find(|other| is_in_use(other) && !other.agrees_with(chosen))?;
    Some(format!("{} and {} could each be the quantity held", chosen.shown(), rival.shown()))
}

/// An empty column is not in use, nor is an unexplained one that holds only zeros.
fn is_in_use(column: &SampleColumn) -> bool {
    let is_idle = column.heading.counts() == Some(Counts::Unexplained)
        && column.values.iter().all(|cell| *cell == "0");
    column.is_broken || (!column.values.is_empty() && !is_idle)
}

/// Each row's purchases less its sales. `None` without such columns.
fn balances(columns: &SampleColumns) -> Option<Vec<Decimal>> {
    let bought = first(columns, Counts::Bought).or_else(|| first(columns, Counts::Long))?;
    let sold = first(columns, Counts::Sold).or_else(|| first(columns, Counts::Short))?;

    let rows = bought.quantities().into_iter().zip(sold.quantities());
    Some(rows.map(|(bought, sold)| bought.saturating_sub(sold.abs())).collect())
}

/// The place of `C/F Qty`, where it is `B/F Qty` plus what was bought, less what was sold.
fn carried_forward(columns: &SampleColumns) -> Option<usize> {
    let both = counting(columns, Counts::Carried);
    let brought = both.iter().find(|column| column.heading.has(Word::Brought))?;
    let carried = both.iter().find(|column| !column.heading.has(Word::Brought))?;

    let rows = brought.quantities().into_iter().zip(balances(columns)?);
    let closing = rows.map(|(opening, balance)| opening.saturating_add(balance));
    closing.eq(carried.quantities()).then_some(carried.at)
}

/// Some reports give the net quantity's size, and leave its sign to the other columns.
fn has_lost_its_sign(columns: &SampleColumns) -> Option<String> {
    let net = columns.with(Role::Quantity)?;
    if net.has_negatives() || columns.has(Role::Side) {
        return None;
    }

    let mut rows = balances(columns).unwrap_or_default().into_iter().zip(net.quantities());
    let by_balance = rows.any(|(balance, net)| balance < Decimal::ZERO && balance == -net);
    let by_lots = counting(columns, Counts::Lots).iter().any(|lots| lots.has_negatives());
    (by_balance || by_lots)
        .then(|| format!("{} has no minus signs, though other columns show a short", net.shown()))
}

/// A `Qty` of 500 beside 2 lots in one row and 3 in another, of one symbol and expiry, may be the lot size.
fn does_not_fit_lots(columns: &SampleColumns) -> Option<String> {
    let quantity = columns.with(Role::Quantity)?;
    let lots = first(columns, Counts::Lots)?;
    let months = columns.with(Role::Symbol)?.cells.iter().zip(&columns.with(Role::Expiry)?.cells);

    let open_rows = months
        .zip(quantity.quantities().into_iter().zip(lots.quantities()))
        .filter(|(_, (shares, lots))| !shares.is_zero() && !lots.is_zero())
        .map(|(month, (shares, lots))| ((month, shares), lots.abs()));
    differ_under_one_key(open_rows).then(|| {
        format!("{} does not follow {}, so it may be the lot size", quantity.shown(), lots.shown())
    })
}

/// Some terminals give only the day's purchases less its sales as net, and keep what was brought forward apart.
fn leaves_out_carried(columns: &SampleColumns) -> Option<String> {
    let quantity = columns.with(Role::Quantity)?;
    let carried = counting(columns, Counts::Carried).into_iter().find(|column| {
        let is_held = column.quantities().iter().any(|shares| !shares.is_zero());
        // What is carried forward may be the closing quantity, under another name.
        let is_the_same = !column.heading.has(Word::Brought) && column.agrees_with(quantity);
        is_held && !is_the_same
    })?;

    if balances(columns)? != quantity.quantities() {
        return None;
    }
    Some(format!(
        "{} is only what was bought less what was sold, and may leave out {}",
        quantity.shown(),
        carried.shown()
    ))
}

/// Beside purchases and sales that do not add up to it, a plain quantity may be the opening one.
fn is_not_the_balance(columns: &SampleColumns) -> Option<String> {
    let quantity = columns.with(Role::Quantity)?;
    if has(columns, Counts::Carried) || balances(columns)? == quantity.quantities() {
        return None;
    }
    Some(format!(
        "{} is not what was bought less what was sold, so it may not be the net quantity",
        quantity.shown()
    ))
}
