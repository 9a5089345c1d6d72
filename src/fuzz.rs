//! What the fuzzer and the seeded mutation tests call. It is not part of the released library.

use crate::desk::load::Loaded;
use crate::desk::{Desk, Settings};
use crate::job::Progress;
use crate::market::{Extent, LoadedSource, Standing, Start};
use crate::model::{Date, Grouping};
use crate::present::Preview;
use crate::present::offers::{Offer, Opens};
use crate::present::report::{self, Output};
use crate::read::circular::{self, Item};
use crate::read::grid::page::{self, Line};
use crate::read::number::{self, Mark};
use crate::read::{self, Choices, Request, Source, date, notation};
use crate::write::{self, Format};

/// Whatever is read as an action reads the same again from its own notation.
pub fn notation(text: &str) {
    if let Ok(action) = notation::action(text) {
        assert_eq!(notation::action(&action.to_string()).as_ref(), Ok(&action));
        let applied = crate::Adjustment::new(text, Some(2_500.into()))
            .and_then(|rule| rule.strike(99_999_999.into()).and(rule.lot(9_999_999_999)));
        assert!(!action.in_words().is_empty() && applied != Ok(0));
    }
}

/// Whatever is read as a date or price reads the same again as it is shown.
pub fn values(text: &str) {
    if let Ok(date) = date::parse(text) {
        assert_eq!(date::parse(&crate::model::text::day(date)), Ok(date));
    }
    if let Ok(price) = number::price(text) {
        assert_eq!(number::price(&Grouping::Indian.of(price)), Ok(price));
    }
    for mark in [Mark::Comma, Mark::Unknown] {
        let _ = (number::decimal(text, mark), number::integer(text, mark), Mark::shown_by(text));
    }
    let _ = (date::in_name(text), date::month_heading(text));
}

/// Whatever a notice gives can be typed into its form again, and changes nothing.
pub fn notice(text: &str) {
    let Some(read) = circular::read_whole(text, "") else { return };
    let mut typed = read.clone();
    for item in [Item::Symbol, Item::Action, Item::ExDate, Item::OldLot, Item::NewLot] {
        let shown = read.get(item);
        assert!(shown.is_empty() || typed.set(item, &shown).is_ok(), "{shown}");
    }
    assert_eq!(typed.doubts, read.doubts);
}

/// Rebuilding a text's tables loses no character, and rebuilding those of pages invents none.
pub fn page(text: &str) {
    let ink = |text: &str| text.chars().filter(|c| !c.is_whitespace()).count();
    assert_eq!(ink(&page::of_text(text)), ink(text));

    let lines = |(number, page): (usize, &str)| {
        let placed = (0_u32..).zip(page.lines()).filter(|(_, line)| !line.trim().is_empty());
        placed
            .map(|(at, line)| Line::new(page::cells_of(line), f64::from(at) * 0.6, 1.0, number))
            .collect()
    };
    assert!(
        ink(&page::of_pages(text.split(page::NEW_PAGE).enumerate().map(lines).collect()))
            <= ink(text)
    );
}

/// Bytes as a file, as far as reading it. No message may hold a control character.
pub fn table(bytes: &[u8]) {
    sources_in(bytes);
}

fn sources_in(bytes: &[u8]) -> Option<Vec<Source>> {
    // A PDF goes to a child process, which only the real program can start.
    if bytes.trim_ascii_start().starts_with(b"%PDF") {
        return None;
    }
    let read = read::stream("f", bytes, Request::whole(&Choices::default(), &Progress::default()));
    read.inspect_err(|error| assert!(!error.to_string().contains(char::is_control))).ok()
}

/// Bytes as a file, through recognition to the reports.
pub fn file(bytes: &[u8]) {
    let Some(sources) = sources_in(bytes) else { return };
    let (mut desk, g) = (Desk::new(Settings::default(), Date::default()), Grouping::Indian);
    let sources = sources
        .into_iter()
        .map(|source| LoadedSource::new(source, Standing::Named, Extent::Whole))
        .collect();
    desk.add(Loaded { sources, ..Loaded::default() });
    let offers = desk.offers(true).unwrap_or_default();
    let is_of_the_file = |offer: &&Offer| !matches!(&offer.opens, Opens::Afresh(request) if matches!(request.start, Start::Example(_)));
    for offer in offers.iter().filter(is_of_the_file).take(2) {
        desk.open_offer(&offer.opens);
        let Some(mut scenario) = desk.current().map(Preview::to_save) else { continue };
        scenario.terms.action = scenario.terms.action.or(notation::action("bonus 1:3").ok());
        let previews = [Preview::of(scenario)];
        let output = Output { format: Format::Table, g, progress: &Progress::default() };
        let checks: Vec<_> = previews.iter().filter_map(|preview| preview.verify().ok()).collect();
        let verification =
            report::verification(&previews, &checks.iter().collect::<Vec<_>>(), output);
        for report in report::adjustment(&previews, output).into_iter().chain([verification]) {
            let mut text = Vec::new();
            assert!(
                write::report(&report, Format::Table, &mut text, output.progress).is_ok()
                    && !text.contains(&0x1b)
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    const PIECES: [&str; 16] = [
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

    /// Seeded edits: a stretch is replaced by an awkward piece, or by another stretch.
    fn mutations(seed: &str, count: usize) -> impl Iterator<Item = String> {
        let (seed, mut rng): (Vec<char>, _) =
            (seed.chars().collect(), fastrand::Rng::with_seed(seed.len() as u64));
        (0..count).map(move |_| {
            let mut text = seed.clone();
            for _ in 0..rng.usize(1..5) {
                let (at, from) = (rng.usize(..=text.len()), rng.usize(..seed.len()));
                let piece: Vec<char> = if rng.bool() {
                    rng.choice(PIECES).unwrap().chars().collect()
                } else {
                    seed[from..].iter().take(rng.usize(..30)).copied().collect()
                };
                text.splice(at..(at + rng.usize(..6)).min(text.len()), piece);
            }
            text.into_iter().collect()
        })
    }

    fn fixtures(folder: &str) -> Vec<Vec<u8>> {
        let paths = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join(folder)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let files: Vec<Vec<u8>> =
            paths.filter(|path| path.is_file()).map(|path| std::fs::read(path).unwrap()).collect();
        assert!(!files.is_empty());
        files
    }

    #[test]
    fn mutated_notation_dates_and_numbers_never_panic() {
        let actions = [
            "bonus 4:1 + split 10:2",
            "rights 4:25 @ 510 + rights 2:25 @ Premium Rs 615/-",
            "AGM/Int Div - Rs 3.22 Per Share",
        ];
        actions.into_iter().flat_map(|seed| mutations(seed, 600)).for_each(|text| notation(&text));
        ["Thursday, July 29, 2021", "29/07/2021", "(-)2,66,660.50", "3.600100E+04"]
            .into_iter()
            .flat_map(|seed| mutations(seed, 600))
            .for_each(|text| values(&text));
    }

    #[test]
    fn mutated_circulars_never_panic() {
        for seed in fixtures("tests/fixtures/circulars") {
            mutations(&String::from_utf8_lossy(&seed), 25).for_each(|text| {
                notice(&text);
                page(&text);
                file(text.as_bytes());
            });
        }
    }

    #[test]
    fn mutated_files_never_panic() {
        for seed in fixtures("tests/fixtures") {
            mutations(&String::from_utf8_lossy(&seed), 40).for_each(|text| file(text.as_bytes()));
        }
    }
}
