//! Whole notices in the issuers' and brokers' styles, each with the values that it must give.

use std::path::Path;

use crate::read::circular::{CircularItem, CircularProblem, parse};

/// The fields that were read, then the lots by expiry, the strikes and the sorts of doubt.
fn summary(text: &str) -> String {
    let Some(circular) = parse(text) else { return "no event".to_owned() };
    let mut found = vec![
        circular.get(CircularItem::Symbol),
        circular.get(CircularItem::Action),
        circular.get(CircularItem::ExDate),
    ];
    let figures = [
        ("close", CircularItem::Close),
        ("factor", CircularItem::Factor),
        ("old", CircularItem::OldLot),
        ("new", CircularItem::NewLot),
        ("old limit", CircularItem::OldLimit),
        ("limit", CircularItem::NewLimit),
    ];
    for (name, item) in figures.into_iter().filter(|&(_, item)| !circular.get(item).is_empty()) {
        found.push(format!("{name} {}", circular.get(item)));
    }
    found.extend(
        circular.expiry_lots.iter().map(|lot| format!("{} {}", lot.expiry.format("%b"), lot.new)),
    );
    if !circular.strikes.is_empty() {
        found.push(format!("strikes {}", circular.strikes.len()));
    }
    found.extend(circular.doubts.iter().map(|doubt| sort(doubt).to_owned()));
    found.join(" | ")
}

fn sort(doubt: &CircularProblem) -> &'static str {
    match doubt {
        _ if doubt.is_contradiction() => "contradiction",
        CircularProblem::Tie { .. } => "tie",
        CircularProblem::Withdrawn { .. } => "withdrawn",
        CircularProblem::UnreadRows { .. } => "unread",
        _ => "unused",
    }
}

struct Entry {
    want: String,
    notice: String,
}

/// In these files a line that starts `====` holds the summary of the notice below it.
fn entries() -> Vec<Entry> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/circulars");
    let mut entries = Vec::new();
    for name in ["many-exchanges.txt", "many-brokers.txt", "many-pitfalls.txt"] {
        let text = std::fs::read_to_string(folder.join(name)).unwrap().replace("\r\n", "\n");
        for entry in text.split("\n==== ").skip(1) {
            let (want, notice) = entry.split_once('\n').unwrap();
            entries.push(Entry { want: want.to_owned(), notice: notice.to_owned() });
        }
    }
    assert!(!entries.is_empty());
    entries
}

#[test]
fn each_notice_gives_its_summary() {
    let mut faults = Vec::new();
    for Entry { want, notice } in entries() {
        let got = summary(&notice);
        if got.trim() != want.trim() {
            faults.push(format!(
                "want {want}\n got {got}\n{:?}",
                parse(&notice).map(|read| read.doubts)
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn other_line_breaks_may_lose_a_field_but_never_change_one() {
    let mut faults = Vec::new();
    for Entry { want, notice } in entries() {
        let Some(whole) = parse(&notice) else { continue };
        let wrapped = |width| textwrap::fill(&notice, width);
        for text in
            [wrapped(33), wrapped(61), notice.replace('\n', " "), notice.replace('\n', "\r\n\r\n")]
        {
            let Some(circular) = parse(&text).filter(|circular| circular.doubts.is_empty()) else {
                continue;
            };
            let mut fields =
                CircularItem::ALL.into_iter().filter(|&(item, _)| item != CircularItem::Source);
            if fields
                .any(|(item, _)| ![String::new(), whole.get(item)].contains(&circular.get(item)))
            {
                faults.push(format!("want {want}\n got {}\n{text}", summary(&text)));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}
