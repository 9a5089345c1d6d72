//! The lines of a table that are its frame, and not its data: totals, rules, comments and repeated headers.

use super::Row;
use crate::read::columns::{Heading, Role};
use crate::read::grid::Record;
use crate::read::values::codes::among;
use crate::read::values::trading_symbol;

/// `Total`, `Grand total:`, `ACME Total`, `Total for A1` and a terminal's `(ALL)`.
pub fn is_total(cell: &str) -> bool {
    let is_the_word = |word: Option<&str>| {
        word.is_some_and(|word| among(word, &["total", "totals", "subtotal", "grandtotal"]))
    };
    let words = || cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    cell.eq_ignore_ascii_case("(all)")
        || is_the_word(words().next())
        || is_the_word(words().next_back())
}

/// `Total` or `A1 Total` in place of a client, but not `Total Securities Ltd`. Such a row may repeat its contract.
fn is_all_clients(client: &str) -> bool {
    let is_last_word = |word: &str| among(word, &["total", "totals", "subtotal", "(all)"]);
    !client.ends_with(|c: char| c.is_ascii_digit())
        && client.trim_end_matches(':').rsplit([' ', '-']).next().is_some_and(is_last_word)
}

pub fn client_heading(row: &Row) -> Option<String> {
    client_in(row.record.cell(0)).filter(|_| row.record.filled().count() == 1)
}

/// The first client's heading may stand above the table's own header.
pub fn client_above_header(row: &Row) -> Option<String> {
    row.header.start.titles.iter().rev().find_map(|title| client_in(title))
}

fn client_in(heading: &str) -> Option<String> {
    let (label, rest) = heading.split_once(':')?;
    let code: Vec<&str> =
        rest.split_whitespace().take_while(|word| !matches!(*word, "-" | "–" | "—")).collect();
    (Heading::new(label).names(Role::Client) && !code.is_empty()).then(|| code.join(" "))
}

fn is_rule(record: &Record) -> bool {
    let is_of_rule = |cell: &str| cell.bytes().all(|byte| b"-=_*:+ ".contains(&byte));
    record.cells().all(is_of_rule) && record.cells().any(|cell| cell.len() > 2)
}

fn repeats(record: &Record, headings: &[String]) -> bool {
    headings
        .iter()
        .enumerate()
        .all(|(column, heading)| record.cell(column).eq_ignore_ascii_case(heading))
}

fn is_remark(record: &Record) -> bool {
    let first = record.filled().next().unwrap_or_default();
    record.filled().count() <= 2
        && first.contains([' ', ':', '*'])
        && trading_symbol::parse(first).is_none()
        && !trading_symbol::looks_like_contract(first)
}

/// Whether a row can show what the columns hold, before their roles are known.
pub fn is_plainly_data(record: &Record, headings: &[String]) -> bool {
    let is_sparse = record.filled().count() * 4 < headings.len() * 3;
    let is_a_total = record.filled().next().is_some_and(is_total)
        || (is_sparse && record.filled().any(is_total));
    let is_a_remark = record.filled().count() < headings.len() && is_remark(record);
    !(is_a_total || is_a_remark || is_rule(record) || repeats(record, headings))
}

/// What a line is, if it is part of the frame, in words that complete "skipped 3 …".
pub fn of(row: &Row) -> Option<&'static str> {
    let (record, header) = (row.record, row.header);
    // TOTAL is also a symbol, but its rows have dates.
    let is_dated = |role| row.raw(role).contains(|c: char| c.is_ascii_digit());
    let is_comment = ["# ", "```", "* "].iter().any(|mark| record.cell(0).starts_with(mark));
    if is_comment && record.filled_len() < header.named_width() {
        return Some("of comment");
    }
    if is_all_clients(row.raw(Role::Client)) {
        return Some("of totals");
    }
    if is_dated(Role::Expiry) || is_dated(Role::ExDate) {
        return None;
    }
    let column = header.column(Role::Symbol).or(header.column(Role::Contract))?;
    // In a table of the user's own, a second header with other columns starts another table.
    let is_heading = record.cell(column).eq_ignore_ascii_case(header.name(column));
    if is_heading && (!header.layout.handmade || repeats(record, &header.start.headings)) {
        return Some("repeating the header");
    }
    let is_labelled_total = if header.layout.handmade {
        let name = row.raw(Role::Contract);
        record.filled().any(is_total)
            && (is_total(name) || !trading_symbol::looks_like_contract(name))
    } else {
        record.filled().next().is_some_and(is_total) && !is_dated(Role::TradeDate)
    };
    if is_labelled_total {
        return Some("of totals");
    }
    if is_rule(record) || record.cell(column).starts_with("---") {
        Some("of ruled lines")
    } else {
        None
    }
}

/// Whether a row that cannot be read could be a sentence under the table, or a sum without a label.
pub fn may_be_footer(row: &Row) -> bool {
    let naming = [
        Role::Symbol,
        Role::Contract,
        Role::Expiry,
        Role::ExDate,
        Role::Strike,
        Role::OptionType,
        Role::Client,
        Role::Side,
    ];
    is_remark(row.record) || naming.into_iter().all(|role| row.raw(role).is_empty())
}
