//! What the fuzzer and the seeded mutation tests call. It is not part of the released library.
//!
//! Each entry point takes any input, and panics only if exdate does, or breaks a rule stated here.

use rust_decimal::Decimal;

use crate::Adjustment;
use crate::desk::load::LoadedFiles;
use crate::desk::{Desk, Settings};
use crate::job::Progress;
use crate::market::{LoadedSource, Provenance, ReadState, StartingPoint};
use crate::model::text::format_date;
use crate::model::{ActionReading, Date, Grouping, Scenario};
use crate::present::Preview;
use crate::present::offers::{Offer, Opens};
use crate::present::report::{self, ReportOptions};
use crate::read::circular::{self, Circular, CircularItem};
use crate::read::grid::page::{self, PageLine};
use crate::read::number::{self, DecimalMark};
use crate::read::{self, Choices, Content, ReadRequest, Source, date, notation};
use crate::write::{self, Format, Report};

const FILE_NAME: &str = "fuzzed";
const ESCAPE: u8 = 0x1b;

/// Whatever is read as an action reads the same again from its own notation. Applied, it keeps
/// strikes and lots in their order, and never raises both.
pub fn notation(text: &str) {
    let Ok(action) = notation::action(text) else { return };
    assert_eq!(notation::action(&action.to_string()).as_ref(), Ok(&action));
    // Putting it into words has only to end without a panic.
    action.in_words();

    let Ok(adjustment) = Adjustment::new(text, Some(2_500.into())) else { return };
    let strike = Decimal::from(2_500);
    let lot = 1_000;
    let new_strike = adjustment.strike(strike);
    let new_lot = adjustment.lot(lot);

    if let (Ok(new), Ok(highest)) = (&new_strike, adjustment.strike(99_999_999.into())) {
        assert!(*new <= highest, "{action} turns the strikes round");
    }
    if let (Ok(new), Ok(largest)) = (&new_lot, adjustment.lot(9_999_999_999)) {
        assert!(*new <= largest, "{action} turns the lots round");
    }
    if let (Ok(new_strike), Ok(new_lot)) = (new_strike, new_lot) {
        assert!(new_strike <= strike || new_lot <= lot, "{action} raises the strike and the lot");
    }
}

/// Whatever is read as a date or a number reads the same again as it is shown.
pub fn values(text: &str) {
    let dates = [date::parse(text).ok(), date::in_name(text), date::month_heading(text)];
    for date in dates.into_iter().flatten() {
        assert_eq!(date::parse(&format_date(date)), Ok(date));
    }

    if let Ok(price) = number::price(text) {
        assert_eq!(number::price(&Grouping::Indian.format(price)), Ok(price));
    }
    for mark in
        [DecimalMark::Comma, DecimalMark::Unknown].into_iter().chain(DecimalMark::shown_by(text))
    {
        if let Ok(amount) = number::decimal(text, mark) {
            assert_eq!(number::decimal(&amount.to_string(), DecimalMark::Point), Ok(amount));
        }
        if let Ok(count) = number::integer(text, mark)
            && count.is_integer()
        {
            assert_eq!(number::integer(&Grouping::Indian.format(count.trunc()), mark), Ok(count));
        }
    }
}

/// Whatever a notice gives has its evidence, and can be typed into its form again without
/// changing a figure or a doubt.
pub fn notice(text: &str) {
    let Some(read) = circular::read_whole(text, "") else { return };
    check_evidence(&read, text);

    let mut typed = read.clone();
    for item in [
        CircularItem::Symbol,
        CircularItem::Action,
        CircularItem::ExDate,
        CircularItem::OldLot,
        CircularItem::NewLot,
    ] {
        let shown = read.get(item);
        assert!(shown.is_empty() || typed.set(item, &shown).is_ok(), "{shown}");
    }
    assert_eq!(without_caveat(typed), without_caveat(read));
}

/// Typing an action clears the caveat on how it was read, even if it is the same action.
fn without_caveat(mut circular: Circular) -> Circular {
    if let ActionReading::Action(_, caveat) = &mut circular.reading {
        *caveat = None;
    }
    circular
}

/// Each item that was found names a line of the text, and a lot or a limit stands on that line.
fn check_evidence(circular: &Circular, text: &str) {
    for (item, _) in CircularItem::ALL {
        let value = circular.get(item);
        if value.is_empty() {
            continue;
        }
        let evidence = circular.evidence(item);
        assert!(evidence.is_some(), "{item:?} has no evidence");
        let Some((number, line)) = evidence else { continue };
        assert!((1..=line_count(text)).contains(number), "{item:?} is on line {number}");

        // An amount in rupees and paise is put together from its words, and may pass for a size.
        let is_a_size = [
            CircularItem::OldLot,
            CircularItem::NewLot,
            CircularItem::OldLimit,
            CircularItem::NewLimit,
        ]
        .contains(&item);
        if is_a_size && !text.to_lowercase().contains("pais") {
            let digits: String = line.chars().filter(char::is_ascii_digit).collect();
            assert!(digits.contains(&value), "{item:?} is {value}, which is not in {line:?}");
        }
    }
}

/// The number of lines, whichever way each one ends.
fn line_count(text: &str) -> usize {
    text.replace("\r\n", "\n").split(['\r', '\n']).count()
}

/// Rebuilding a text's tables loses no character, and rebuilding those of pages invents none.
pub fn page(text: &str) {
    assert_eq!(printed_characters(&page::of_text(text)), printed_characters(text));

    let pages = text.split(page::NEW_PAGE).enumerate();
    let pages = pages.map(|(number, page)| placed_lines(page, number)).collect();
    assert!(printed_characters(&page::of_pages(pages)) <= printed_characters(text));
}

fn printed_characters(text: &str) -> usize {
    text.chars().filter(|c| !c.is_whitespace()).count()
}

/// A text's lines as a PDF's page would have them, so close that they may be wrapped cells.
fn placed_lines(text: &str, page_number: usize) -> Vec<PageLine> {
    (0_u32..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty())
        .map(|(at, line)| {
            PageLine::new(page::cells_of(line), f64::from(at) * 0.6, 1.0, page_number)
        })
        .collect()
}

/// Bytes as a file, as far as reading it. An error names the file and has no control character,
/// and a table accounts for its rows.
pub fn table(bytes: &[u8]) {
    sources_in(bytes);
}

fn sources_in(bytes: &[u8]) -> Vec<Source> {
    // A PDF goes to a child process, which only the real program can start.
    if bytes.trim_ascii_start().starts_with(b"%PDF") {
        return Vec::new();
    }

    match read::stream(
        FILE_NAME,
        bytes,
        ReadRequest::whole(&Choices::default(), &Progress::default()),
    ) {
        Ok(sources) => {
            assert!(!sources.is_empty(), "a file gives a source or an error");
            for source in &sources {
                check_rows(source, bytes);
            }
            sources
        }
        Err(error) => {
            let message = error.to_string();
            assert!(message.starts_with(FILE_NAME), "{message}");
            assert!(!message.contains(char::is_control), "{message:?}");
            Vec::new()
        }
    }
}

/// A book has a position for each row that it counts, and no line is counted twice.
fn check_rows(source: &Source, bytes: &[u8]) {
    if let Content::Positions(book) = &source.content {
        let positions: usize = book.positions.values().map(|held| held.len()).sum();
        assert_eq!(positions as u64, source.rows);
    }

    // An archive, a web page, JSON, a circular and a scenario may each have several rows to a line.
    let Ok(text) = str::from_utf8(bytes) else { return };
    let is_prose = matches!(source.content, Content::Circular(_) | Content::Scenario(_));
    if is_prose || text.starts_with("PK") || text.contains(['<', '{']) {
        return;
    }
    let skipped: u64 = source.skipped.values().sum();
    assert!(
        source.rows + skipped <= line_count(text) as u64,
        "{}",
        source.rows_summary(Grouping::None)
    );
}

/// Bytes as a file, through recognition to a saved scenario and the reports.
pub fn file(bytes: &[u8]) {
    let sources: Vec<LoadedSource> = sources_in(bytes)
        .into_iter()
        .map(|source| LoadedSource::new(source, Provenance::Named, ReadState::Whole))
        .collect();
    if sources.is_empty() {
        return;
    }
    let mut desk = Desk::new(Settings::default(), Date::default());
    desk.add(LoadedFiles { sources, ..LoadedFiles::default() });

    let offers = desk.offers(true).unwrap_or_default();
    for offer in offers.iter().filter(|offer| !is_an_example(offer)).take(2) {
        desk.open_offer(&offer.opens);
        let Some(mut scenario) = desk.current().map(Preview::to_save) else { continue };
        check_saving(&scenario);

        // Most files name no action, and without one there is no report.
        scenario.terms.action = scenario.terms.action.or(notation::action("bonus 1:3").ok());
        check_reports(Preview::of(scenario));
    }
}

fn is_an_example(offer: &Offer) -> bool {
    matches!(&offer.opens, Opens::Request(request) if matches!(request.start, StartingPoint::Example(_)))
}

/// A saved scenario opens as it was.
fn check_saving(scenario: &Scenario) {
    let mut saved = Vec::new();
    assert!(write::scenario(scenario, &mut saved).is_ok());

    let opened = read::parse_scenario(FILE_NAME, &String::from_utf8_lossy(&saved));
    assert_eq!(opened.as_ref(), Ok(scenario));
}

/// No report has an escape for a terminal to obey, and a report in JSON is valid JSON.
fn check_reports(preview: Preview) {
    let progress = Progress::default();
    let output =
        ReportOptions { format: Format::Table, grouping: Grouping::Indian, progress: &progress };
    let check = preview.verify().ok();
    let previews = [preview];

    let verification = report::verification(&previews, &Vec::from_iter(&check), output);
    for report in report::adjustment(&previews, output).into_iter().chain([verification]) {
        assert!(!written(&report, Format::Table).contains(&ESCAPE));

        let json = serde_json::from_slice::<serde::de::IgnoredAny>(&written(&report, Format::Json));
        assert!(json.is_ok(), "{json:?}");
    }
}

fn written(report: &Report, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    let result = write::report(report, format, &mut bytes, &Progress::default());
    assert!(result.is_ok(), "{result:?}");
    bytes
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use fastrand::Rng;

    use super::*;

    const AWKWARD_PIECES: [&str; 16] = [
        "",
        "0",
        ":",
        ".",
        ",",
        "-",
        "\n",
        "\"",
        "é",
        "₹",
        "\x1b",
        "(",
        "0:0",
        "99999999999999999999999999999",
        "0.0000001",
        " OPTSTK ",
    ];

    /// The same mutations of a text on every run.
    fn mutations(original: &str, count: usize) -> impl Iterator<Item = String> {
        let mut rng = Rng::with_seed(original.len() as u64);
        let original: Vec<char> = original.chars().collect();
        (0..count).map(move |_| mutated(&original, &mut rng))
    }

    /// Replaces a few stretches, each by an awkward piece or by another stretch.
    fn mutated(original: &[char], rng: &mut Rng) -> String {
        let mut text = original.to_vec();
        for _ in 0..rng.usize(1..5) {
            let start = rng.usize(..=text.len());
            let copied_from = rng.usize(..original.len());
            let piece: Vec<char> = if rng.bool() {
                rng.choice(AWKWARD_PIECES).unwrap().chars().collect()
            } else {
                original[copied_from..].iter().take(rng.usize(..30)).copied().collect()
            };

            let end = (start + rng.usize(..6)).min(text.len());
            text.splice(start..end, piece);
        }
        text.into_iter().collect()
    }

    fn fixtures(folder: &str) -> Vec<String> {
        let mut texts = Vec::new();
        for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap() {
            let path = entry.unwrap().path();
            if path.is_file() {
                texts.push(String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned());
            }
        }
        assert!(!texts.is_empty());
        texts
    }

    #[test]
    fn mutated_actions_break_no_rule() {
        let actions = [
            "bonus 4:1 + split 10:2",
            "rights 4:25 @ 510 + rights 2:25 @ Premium Rs 615/-",
            "AGM/Int Div - Rs 3.22 Per Share",
        ];
        for text in actions.into_iter().flat_map(|action| mutations(action, 600)) {
            notation(&text);
        }
    }

    #[test]
    fn mutated_dates_and_numbers_break_no_rule() {
        let cells = ["Thursday, July 29, 2021", "29/07/2021", "(-)2,66,660.50", "3.600100E+04"];
        for text in cells.into_iter().flat_map(|cell| mutations(cell, 600)) {
            values(&text);
        }
    }

    #[test]
    fn mutated_circulars_break_no_rule() {
        for circular in fixtures("tests/fixtures/circulars") {
            for text in mutations(&circular, 25) {
                notice(&text);
                page(&text);
                file(text.as_bytes());
            }
        }
    }

    #[test]
    fn mutated_files_break_no_rule() {
        for fixture in fixtures("tests/fixtures") {
            for text in mutations(&fixture, 40) {
                file(text.as_bytes());
            }
        }
    }

    #[test]
    fn the_fuzzers_seeds_break_no_rule() {
        type Parser = fn(&str);
        let parsers: [(&str, Parser); 6] = [
            ("notation", notation),
            ("values", values),
            ("notice", notice),
            ("page", page),
            ("table", |text| table(text.as_bytes())),
            ("file", |text| file(text.as_bytes())),
        ];
        for (name, parser) in parsers {
            for seed in fixtures(&format!(".ci/fuzz/seeds/{name}")) {
                parser(&seed);
                mutations(&seed, 100).for_each(|text| parser(&text));
            }
        }
    }
}
