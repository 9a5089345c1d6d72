//! Misprints, ties and unread tables are reported, and corrections settle them.

use crate::read::circular::{Circular, CircularItem, CircularProblem, parse};

fn notice(body: &str) -> Circular {
    parse(&format!("Adjustment of contracts in the security ACME\nEx-date : May 23, 2025\n{body}"))
        .unwrap()
}

fn said(circular: &Circular) -> Vec<String> {
    circular.doubts.iter().map(CircularProblem::to_string).collect()
}

#[test]
fn a_misprinted_factor_is_kept_and_reported_until_it_is_corrected() {
    let mut circular = notice(
        "Bonus ratio : 2:1\nAdjustment factor : 1.5\nFor example, a bonus of 1:2 gives 1.5.",
    );
    assert_eq!(
        said(&circular),
        ["The circular's factor is 1.5 (line 4), but bonus 2:1 (line 3) gives 3."]
    );
    assert!(
        circular.doubts[0].is_contradiction()
            && circular.doubts[0].item() == Some(CircularItem::Factor)
    );
    circular.set(CircularItem::Factor, "2").unwrap();
    assert_eq!(
        said(&circular),
        ["The circular's factor is 2 (as typed), but bonus 2:1 (line 3) gives 3."]
    );
    circular.set(CircularItem::Action, "bonus 1:1").unwrap();
    assert_eq!(circular.doubts, []);
}

#[test]
fn lots_and_strikes_are_checked_against_the_terms() {
    let circular = notice(
        "Bonus ratio : 1:1\nOld lot : 500\nNew lot : 1100\nOld strike  New strike\n960 480\n980 999",
    );
    assert_eq!(
        said(&circular),
        [
            "The circular's new lot is 1100 (line 5), but from the old lot of 500 (line 4), bonus 1:1 (line 3) gives 1000.",
            "The circular moves the strike 980.00 to 999.00 (line 8), but bonus 1:1 (line 3) gives 490.00."
        ]
    );
}

#[test]
fn the_arithmetic_chooses_between_two_ratios_and_says_so() {
    let circular =
        notice("A bonus in the ratio 2:1.\nBonus ratio : 1:2\nThe lot is revised from 500 to 750.");
    assert_eq!(circular.get(CircularItem::Action), "bonus 1:2");
    assert!(said(&circular)[0].contains("as bonus 1:2 (line 4) and as bonus 2:1 (line 3)"));
    assert!(circular.doubts[0].is_contradiction());
}

#[test]
fn a_tie_leaves_the_field_empty_until_a_value_is_typed() {
    let mut circular =
        notice("Bonus ratio : 1:1\nRevised market lot : 900\nThe revised market lot would be 950.");
    let tie = "The circular gives the new lot as 900 (line 4) and as 950 (line 5); nothing decides, so none was used.";
    for (item, _) in CircularItem::ALL {
        circular.set(item, &circular.get(item)).unwrap();
    }
    assert_eq!((circular.published.lot, said(&circular)), (None, vec![tie.to_owned()]));
    circular.set(CircularItem::NewLot, "900").unwrap();
    assert_eq!(circular.doubts, []);
}

#[test]
fn an_action_is_called_off_in_many_words_but_not_by_cancelling_orders() {
    let bonus = "Bonus ratio : 1:1\nAdjustment factor : 2";
    for ending in [
        "The bonus issue stands withdrawn and pending orders will be cancelled.",
        "The bonus issue is now withdrawn.",
        "The bonus issue will be withdrawn.",
        "The corporate action is put on hold.",
        "The above circular has been kept in abeyance.",
        "Pursuant to the NCLT order, the bonus issue has been put on hold.",
        "This circular shall be treated as withdrawn.",
        "Terms : bonus 1:1\nThe bonus issue is being withdrawn.",
    ] {
        assert!(notice(&format!("{bonus}\n{ending}")).is_withdrawn(), "{ending}");
    }

    for ending in [
        "Orders placed before the ex-date will be cancelled.",
        "For the bonus we have cancelled all GTT orders and alerts.",
        "All orders pending on the day of the bonus will be cancelled.",
        "The bonus issue will be withdrawn if it is not approved.",
        "In case the bonus issue is put on hold, a separate circular will follow.",
        "Should shareholders not approve it, the bonus issue will be withdrawn.",
        "Terms : bonus 1:1\nThe bonus issue has not been cancelled.",
        "Terms : bonus 1:1\nThis supersedes circular 101, which stands withdrawn.",
        "Alerts set before the corporate action will be cancelled.",
        "Trading in the bonus shares is kept on hold until they are credited.",
        "On the ex-date, every pending request is cancelled and fresh orders must be placed.",
        "The bonus issue, which was put on hold in May, has now been approved.",
    ] {
        assert!(!notice(&format!("{bonus}\n{ending}")).is_withdrawn(), "{ending}");
    }
}

#[test]
fn a_table_with_unknown_columns_is_named() {
    let circular = notice("Bonus ratio : 1:1\nFrom Till\n960 480\n980 490");
    assert_eq!(
        said(&circular),
        ["The circular has rows of figures on lines 5 and 6 that could not be read."]
    );
    let circular = notice("Bonus ratio : 1:1\nOld strike New strike\n960 480\n98O 490\n1000 500");
    assert_eq!(circular.strikes.len(), 2);
    assert_eq!(circular.published.lost, ["rows on line 6 could not be read, and were not checked"]);
}

#[test]
fn repeated_text_gives_few_doubts() {
    let pieces = [
        "bonus 1:2 ",
        "lot 5 for June ",
        "dividend Rs 5 and ",
        "split Rs 5 to ",
        "rights 1:2 at Rs 9 ",
        "symbol A-",
        "for example ",
        "exdate 1/1/2025 ",
        "one share for every ",
        "due to merger ",
        "Old lot New lot\n1 2\n",
        "1\n",
        "in the security (",
        "terms : ",
        "old\nJun\n",
    ];
    for piece in pieces {
        let text = format!(
            "Adjustment of contracts. Symbol : ABC. Bonus ratio : 1:1\n{}",
            piece.repeat(1_000)
        );
        let doubts = parse(&text).map_or(0, |circular| circular.doubts.len());
        assert!(doubts < 40, "{piece}");
    }
}
