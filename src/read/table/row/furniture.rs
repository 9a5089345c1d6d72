//! The lines of a table that are its frame, and not its data: totals, rules, comments and repeated headers.

use super::Row;
use crate::read::columns::{Heading, Role};
use crate::read::grid::Record;
use crate::read::values::codes::among;
use crate::read::values::trading_symbol;

/// Whether a cell labels a total: `Total`, `Grand total:`, `ACME Total`, `Total for A1` or a terminal's `(ALL)`.
pub fn is_total(cell: &str) -> bool {
    let mut words = cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    cell.eq_ignore_ascii_case("(all)")
        || words.next().is_some_and(is_word_for_total)
        || words.next_back().is_some_and(is_word_for_total)
}

fn is_word_for_total(word: &str) -> bool {
    among(word, &["total", "totals", "subtotal", "grandtotal"])
}

/// Whether a cell says `Total`, `A1 Total` or `Total for A1`, and not `Total Securities Ltd`. This is stricter than
/// [`is_total`], since it must tell a subtotal from a position where both name a contract in full.
fn is_plainly_a_total(cell: &str) -> bool {
    // Most codes are one word that ends in a digit, and need no closer look.
    if cell.ends_with(|c: char| c.is_ascii_digit())
        && cell.bytes().all(|byte| byte.is_ascii_alphanumeric())
    {
        return false;
    }

    let mut words = cell.split([' ', '-', ':']).filter(|word| !among(word, &["", "sub", "grand"]));
    let last = words.clone().next_back().unwrap_or_default();
    if is_word_for_total(last) || last.eq_ignore_ascii_case("(all)") {
        return true;
    }

    // `TOTAL-01` is a code.
    if !cell.contains([' ', ':']) || !words.next().is_some_and(is_word_for_total) {
        return false;
    }
    match (words.next(), words.next()) {
        (Some(code), None) => code.len() == 1 || has_a_digit(code),
        (Some(second), Some(_)) => among(second, &["for", "of"]),
        (None, _) => false,
    }
}

/// Whether a row is labelled as a total in its client's cell or, in a desk's own book, in a column that is not used,
/// such as that of serial numbers.
fn is_subtotal(row: &Row) -> bool {
    let Row { record, header } = *row;
    let client = row.raw(Role::Client);
    if is_plainly_a_total(client) {
        return true;
    }
    if !header.layout.handmade || !header.has(Role::Quantity) {
        return false;
    }

    // Past the first column, `Total` may be a remark on a real position, unless the row's client is left empty.
    let lacks_its_client = header.has(Role::Client) && client.is_empty();
    let searched = if lacks_its_client { header.roles.len() } else { 1 };
    (0..searched).filter(|&column| header.roles.get(column) == Some(&Role::Unused)).any(|column| {
        let label = record.cell(column);
        is_plainly_a_total(label) && !is_a_name_ending_in_total(label, row)
    })
}

/// `Adani Total` is a company. `ACME Total` and `A1 Total` add up the row's own symbol or client.
fn is_a_name_ending_in_total(label: &str, row: &Row) -> bool {
    let first = label.split([' ', '-', ':']).next().unwrap_or_default();
    !is_word_for_total(first)
        && !among(first, &["sub", "grand", row.raw(Role::Symbol), row.raw(Role::Client)])
}

/// Whether a row is a ruled line, such as `-----,-----`.
fn is_rule(record: &Record) -> bool {
    record.cells().all(|cell| cell.bytes().all(|byte| b"-=_*:+ ".contains(&byte)))
        && record.cells().any(|cell| cell.len() > 2)
}

fn repeats_header(record: &Record, headings: &[String]) -> bool {
    headings
        .iter()
        .enumerate()
        .all(|(column, heading)| record.cell(column).eq_ignore_ascii_case(heading))
}

/// Whether a row is a sentence or a label in one or two cells, such as `Prepared by: RK`.
fn is_remark(record: &Record) -> bool {
    let first = record.filled().next().unwrap_or_default();
    record.filled().count() <= 2
        && first.contains([' ', ':', '*'])
        && trading_symbol::parse(first).is_none()
        && !trading_symbol::looks_like_contract(first)
}

/// The client that a row names, if the row is nothing but a group's heading.
pub fn client_heading(record: &Record) -> Option<String> {
    let client = client_in(record.cell(0))?;
    (record.filled().count() == 1).then_some(client)
}

/// The code in `Client: A1 - Rao`, which ends at a dash.
pub fn client_in(heading: &str) -> Option<String> {
    let (label, rest) = heading.split_once(':')?;
    let code: Vec<&str> =
        rest.split_whitespace().take_while(|word| !matches!(*word, "-" | "–" | "—")).collect();
    (Heading::new(label).names(Role::Client) && !code.is_empty()).then(|| code.join(" "))
}

/// Whether a row can show what the columns hold, before their roles are known.
pub fn is_plainly_data(record: &Record, headings: &[String]) -> bool {
    // A total's label may stand in any cell of a row that is less than three quarters full.
    let is_sparse = record.filled().count() * 4 < headings.len() * 3;
    let is_a_total = record.filled().next().is_some_and(is_total)
        || (is_sparse && record.filled().any(is_total));
    let is_a_remark = record.filled().count() < headings.len() && is_remark(record);
    let is_a_heading = client_heading(record).is_some();
    !(is_a_total
        || is_a_heading
        || is_a_remark
        || is_rule(record)
        || repeats_header(record, headings))
}

/// Why a line is skipped, if it is part of the frame, in words that complete "skipped 3 …".
pub fn why_skipped(row: &Row) -> Option<&'static str> {
    let Row { record, header } = *row;
    let is_comment = ["# ", "```", "* "].iter().any(|mark| record.cell(0).starts_with(mark));
    if is_comment && record.filled_len() < header.named_width {
        return Some("of comment");
    }
    if is_subtotal(row) {
        return Some("of totals");
    }
    // TOTAL is also a symbol, but its rows have dates.
    if is_dated(row, Role::Expiry) || is_dated(row, Role::ExDate) {
        return None;
    }

    let column = header.column(Role::Symbol).or(header.column(Role::Contract))?;
    // In a table of the user's own, a second header with other columns starts another table.
    let is_heading = record.cell(column).eq_ignore_ascii_case(header.heading(column));
    if is_heading && (!header.layout.handmade || repeats_header(record, &header.start.headings)) {
        return Some("repeating the header");
    }
    if is_labelled_total(row) {
        return Some("of totals");
    }
    if is_rule(record) || record.cell(column).starts_with("---") {
        return Some("of ruled lines");
    }
    None
}

fn is_dated(row: &Row, role: Role) -> bool {
    has_a_digit(row.raw(role))
}

fn has_a_digit(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
}

/// Whether a row has a total's label. People put that in any cell, and an exchange or a broker in the first.
fn is_labelled_total(row: &Row) -> bool {
    if !row.header.layout.handmade {
        return row.record.filled().next().is_some_and(is_total) && !is_dated(row, Role::TradeDate);
    }
    let name = row.raw(Role::Contract);
    row.record.filled().any(is_total)
        && (is_total(name) || !trading_symbol::looks_like_contract(name))
}

/// Whether a row that cannot be read could be a sentence under the table, or a sum without a label.
pub fn may_be_footer(row: &Row) -> bool {
    let roles_of_a_real_row = [
        Role::Symbol,
        Role::Contract,
        Role::Expiry,
        Role::ExDate,
        Role::Strike,
        Role::OptionType,
        Role::Client,
        Role::Side,
    ];
    is_remark(row.record) || roles_of_a_real_row.into_iter().all(|role| row.raw(role).is_empty())
}
