//! Knows exdate's own reports by their content, so that one which is saved into a folder is never
//! read back as a book, a list or a circular. The reports of every released version must match.

use crate::read::circular;
use crate::read::columns::key;
use crate::read::decode;
use crate::read::fault::{Fault, FaultCause};

/// For each CSV report, columns that no other table has together.
const CSV_REPORTS: [&[&str]; 7] = [
    &["change", "old", "new", "factor", "dividend"],
    &["lastcumday", "status", "oldlot", "newlot"],
    &["oldstrike", "newstrike", "oldlot", "newlot"],
    &["oldstrike", "newstrike", "oldquantity", "newquantity"],
    &["result", "item", "published", "computed"],
    &["exdate", "kind", "factor", "dividend", "action"],
    &["oldstrike", "newstrike", "oldqty", "newqty"],
];

const CONTRACTS_COLUMNS: [&str; 10] = [
    "symbol",
    "expiry",
    "optiontype",
    "strike",
    "lot",
    "freeze",
    "price",
    "tick",
    "token",
    "openinterest",
];

/// What only our text reports, pages and desk notices say.
const PHRASES: [&str; 6] = [
    "a preview, not an exchange document",
    "This is a preview. The exchange's circular",
    "exdate desk notice",
    "It is not an exchange document.",
    circular::REMARKS,
    "<html lang=\"en-IN\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\"",
];

pub fn refusal() -> Fault {
    Fault::because(FaultCause::OwnReport, "exdate wrote it, so it is no source")
}

/// Whether headings are those of the `contracts` command, the one table of ours that may be read back as a source.
pub fn is_contracts_header(keys: &[String]) -> bool {
    keys.get(..CONTRACTS_COLUMNS.len()).is_some_and(|first| first == CONTRACTS_COLUMNS)
}

/// Whether a table's headings are a report's. A spreadsheet may have saved it again.
pub fn is_report_header<'a>(headings: impl Iterator<Item = &'a str>) -> bool {
    let keys: Vec<String> = headings.map(key).collect();
    CSV_REPORTS
        .iter()
        .any(|columns| columns.iter().all(|column| keys.iter().any(|key| key == column)))
}

/// Whether a workbook's sheets are those of a report other than `contracts`.
pub fn is_report_workbook(sheets: &[&str]) -> bool {
    let has = |name| sheets.contains(&name);
    has("Summary") && has("Findings") && (has("Answer") || has("Ladder") || !has("Contracts"))
}

/// Whether the start of a text is that of a report, in any format.
pub fn is_report_text(start: &[u8]) -> bool {
    let text = decode::text(start);
    let mut lines = text.lines().map(str::trim);
    let first = lines.next().unwrap_or_default();

    // A JSON report opens with its title and its summary. That of `contracts` may be read back.
    if first == "{" {
        let title = lines.next().and_then(|line| line.strip_prefix("\"title\": \""));
        let has_summary = lines.next().is_some_and(|line| line.starts_with("\"summary\": ["));
        return has_summary && title.is_some_and(|title| !is_count_of("contract", title));
    }

    is_report_header(first.split([',', ';', '\t']))
        || ["event", "action", "contract", "change"]
            .into_iter()
            .any(|noun| is_count_of(noun, first))
        || lines.take(6).any(is_answer_header)
        || PHRASES.iter().any(|phrase| text.contains(phrase))
}

/// Whether a title starts like `3 events`.
fn is_count_of(noun: &str, title: &str) -> bool {
    let mut words = title.split(' ');
    words.next().is_some_and(is_count)
        && words.next().is_some_and(|word| word.trim_end_matches('s') == noun)
        && words.next().is_none_or(|word| word == "from" || word == "of")
}

fn is_count(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_ascii_digit() || c == ',')
}

/// Whether a line heads the table that a text report leads with.
fn is_answer_header(line: &str) -> bool {
    line.starts_with("Symbol  ") && line.contains("  Action  ") && line.contains("  Old lot")
}
