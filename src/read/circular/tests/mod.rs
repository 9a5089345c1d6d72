//! The specimens, however they are saved, and single sentences in many wordings.

mod doubts;
mod generated;
mod notices;

use super::*;

macro_rules! specimen {
    ($name:literal) => {
        include_str!(concat!("../../../../tests/fixtures/circulars/", $name, ".txt"))
    };
}

/// Each specimen with its symbol, action, ex-date, close, factor, lots, limits and number of rows.
const SPECIMENS: [(&str, &str); 14] = [
    (specimen!("bonus-and-split"), "BAJFINANCE|bonus 4:1 + split 2:1|16-Jun-2025||10|75|750|||2"),
    (specimen!("bonus-of-preference-shares"), "TVSMOTOR||25-Aug-2025|||||||0"),
    (specimen!("bse-bonus-in-words"), "M&M|bonus 1:1|21-Dec-2017|||||||0"),
    (specimen!("bse-split-in-words"), "CNBK|split 10:2|15-May-2024||5|1350|6750|||0"),
    (specimen!("consolidation"), "360ONE|consolidation 1:10|04-Jun-2026||0.1|||||0"),
    (specimen!("demerger"), "ITC|demerger|06-Jan-2025|||||||0"),
    (specimen!("dividend-as-percentage"), "COALINDIA|dividend 15.25|21-Nov-2023|||||||0"),
    (specimen!("dividend-in-parts"), "TCS|dividend 76|17-Jan-2025||||175|||0"),
    (specimen!("dividend-two-column"), "CANBK|dividend 3.22|14-Jun-2024|||||||3"),
    (specimen!("labels-down-then-values"), "HINDPETRO|bonus 1:2|21-Jun-2024||1.5||2025||60750|2"),
    (specimen!("merger"), "HDFC|merger|13-Jul-2023|||||||0"),
    (
        specimen!("rights-two-tranches"),
        "TATASTEEL|rights 4:25 @ 510 + rights 2:25 @ 615|31-Jan-2018|||||||0",
    ),
    (
        specimen!("rights-with-working"),
        "GRASIM|rights 6:179 @ 1812|10-Jan-2024|2064.05|0.996040||477||19080|1",
    ),
    (specimen!("split-by-face-values"), "TATASTEEL|split 10:1|28-Jul-2022||10|425|4250|||2"),
];

fn digest(text: &str) -> String {
    let circular = parse(text).unwrap();
    let items = CircularItem::ALL
        .into_iter()
        .filter(|(item, _)| !matches!(item, CircularItem::Source | CircularItem::Scheme));
    let rows = circular.published.rows.len() + circular.published.positions.len();
    items
        .map(|(item, _)| circular.get(item))
        .chain([rows.to_string()])
        .collect::<Vec<_>>()
        .join("|")
}

/// A text with its prose wrapped to another width, and its tables as they were.
fn rewrapped(text: &str, width: usize) -> String {
    let lines = text.lines().map(|line| {
        let is_row = line.contains("  ") || line.contains('|') || line.contains("OPTSTK");
        if is_row { line.to_owned() } else { textwrap::fill(line, width) }
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// An item as it is read from a small notice with one sentence in it.
fn item(sentence: &str, item: CircularItem) -> String {
    parse(&format!(
        "Adjustment of contracts. Symbol : ABC\n{sentence}\n1 OPTSTK ABC 27-JUN-2024 10.00 5.00"
    ))
    .unwrap()
    .get(item)
}

#[test]
fn every_specimen_is_read_however_it_is_saved() {
    for (text, want) in SPECIMENS {
        let spaced = text.replace('\n', "\n\n");
        for variant in [
            text.to_owned(),
            text.replace('\n', "\r\n"),
            text.replace(' ', "\u{a0}"),
            spaced,
            rewrapped(text, 41),
            rewrapped(text, 57),
            rewrapped(text, 72),
        ] {
            assert_eq!(digest(&variant), want, "{variant}");
        }
    }
}

#[test]
fn the_ex_date_is_told_from_other_days() {
    let sentences = [
        "The record date is July 30, 2021 and the ex-date is July 29, 2021.",
        "At the end of day on July 28, 2021, the 'ex-date' being July 29, 2021.",
        "Changes apply from July 29, 2021, the ex-date. The board met on July 20, 2021.",
        "The ex-date, which is also the record date, is 29/07/2021.",
        "The day before the ex-date is July 28, 2021. The share trades ex-bonus from 29 Jul 2021.",
        "Date: July 28, 2021. These changes are effective from Thursday, July 29, 2021.",
    ];
    for sentence in sentences {
        assert_eq!(item(sentence, CircularItem::ExDate), "29-Jul-2021", "{sentence}");
    }
    assert_eq!(
        item("Date: July 28, 2021. The record date is July 30, 2021.", CircularItem::ExDate),
        ""
    );
}

#[test]
fn terms_are_found_in_many_wordings() {
    let cases = [
        ("A 1:2 bonus issue was approved.", "bonus 1:2"),
        ("It will issue two bonus shares for every five shares.", "bonus 2:5"),
        ("Bonus : 1 for 3", "bonus 1:3"),
        ("Each share is split in the ratio of 1:5.", "split 5:1"),
        ("Stock split: face value from 10 to 2.", "split 10:2"),
        (
            "Rights in the ratio 1:15 at a premium of Rs 1,247 on a face value of Rs 10.",
            "rights 1:15 @ 1257",
        ),
        ("A dividend of Rs 24 and a special dividend of Rs 6 per share.", "dividend 30"),
        (
            "A final dividend of Rs 6 and a special dividend of Rs 6. The final dividend of Rs 6 is due in May.",
            "dividend 12",
        ),
        ("A dividend of Rs 8.50 per share, including a special dividend of Rs 2.", "dividend 8.5"),
        ("Rs 18 per share as interim dividend, a total of Rs 900 crore.", "dividend 18"),
        ("The face value will change from Rs. 2 to Re. 1 (stock split).", "split 2:1"),
        ("On the sub-division of 1 (one) equity share into 5 (five) equity shares.", "split 5:1"),
        ("Bonus issue: for every 3 shares held, one equity share will be allotted.", "bonus 1:3"),
        ("A bonus of twenty one shares for every ten shares.", ""),
        ("On account of a bonus of 1:1 and a final dividend of Rs 29.50.", "bonus 1:1"),
        (
            "A bonus of 1:1, and a dividend of Rs 29.50, which is deducted first.",
            "bonus 1:1 + dividend 29.5",
        ),
        ("Dividend (Rs. per share) 15.75", "dividend 15.75"),
        ("Under a scheme of arrangement, contracts expire and are introduced again.", "demerger"),
        ("A bonus issue was approved on terms to be announced.", ""),
    ];
    for (sentence, want) in cases {
        assert_eq!(item(sentence, CircularItem::Action), want, "{sentence}");
    }
}

#[test]
fn a_formula_is_not_a_figure() {
    let text = "Bonus ratio : 1:1. Adjustment factor:\n1. Multiply the old market lot by the adjustment factor i.e. 2.\n\
                The freeze limit is in Annexure - 2.";
    assert_eq!(
        [CircularItem::Factor, CircularItem::OldLot, CircularItem::NewLot, CircularItem::NewLimit]
            .map(|which| item(text, which)),
        ["2", "", "", ""]
    );
}

#[test]
fn each_item_knows_its_line() {
    let circular = parse(specimen!("dividend-two-column")).unwrap();
    assert_eq!(
        circular.evidence(CircularItem::ExDate),
        Some(&(16, "Ex-date & effective date 14-June-2024".to_owned()))
    );
    assert_eq!(
        (circular.evidence(CircularItem::NewLot), circular.get(CircularItem::Source)),
        (None, "NSE/FAOP/00001".to_owned())
    );
}

#[test]
fn lost_rows_are_reported() {
    let lost = |from: &str, to: &str| {
        parse(&specimen!("dividend-two-column").replace(from, to))
            .unwrap()
            .published
            .lost
            .join("; ")
    };
    assert_eq!(lost("", ""), "");
    assert!(lost("2  OPTSTK  CANBK  27-JUN-2024  80.00  76.80\n", "").contains("missing: 2"));
    assert!(lost("  74.80", "").contains("line 22"));
    assert!(lost("116.80", "1l6.8O").contains("line 25"));
}

#[test]
fn a_broken_example_row_is_named() {
    let circular =
        parse("Adjustment. Symbol : ABC. Bonus ratio : 1:1\nCM1 TM1 Cli1 CE 29/07/2021 230\n115 4000 8000").unwrap();
    assert_eq!(circular.published.positions, []);
    assert_eq!(circular.published.lost, ["rows on line 2 could not be read, and were not checked"]);
}

#[test]
fn other_text_is_no_circular() {
    assert_eq!(parse("Minutes of the meeting: lunch at 1:30, then the annual bonus."), None);
    assert_eq!(parse(&format!("{}{}", specimen!("merger"), "split Rs 5 ".repeat(5_000))), None);
}
