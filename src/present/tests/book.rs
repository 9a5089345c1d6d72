//! The tables of positions, their totals and the filter.

use super::*;
use crate::adjust::totals::HolderLevel;
use crate::job::Progress;
use crate::model::{CarryMethod, Symbol};
use crate::present::{BookView, pages, tables};

fn view(preview: Preview, filter: &str, level: Option<HolderLevel>) -> BookView {
    BookView::of(vec![preview], filter, level, &Progress::default()).unwrap()
}

fn summary(preview: Preview, filter: &str) -> String {
    view(preview, filter, None).book.summary(GROUPING)
}

#[test]
fn a_position_keeps_its_number_of_lots() {
    let columns = "Client|New strike|New quantity|New price|Carry value|Rounding|New average|Note";
    assert_eq!(
        cells(&tables::book_for_scripts(&[bonus()]), columns),
        [
            // 550 × 528.10 is carried, 826 × 352.05 is 338.30 more, and 510 × 550 ÷ 826 keeps the cost.
            "ANU||826|352.05|2,90,455.00|338.30|339.5884|",
            "ANU|333.35|-413|20.00||-173.55||",
            "BALA|346.65|1,239|||499.35||",
            "BALA|360.00||||||not whole lots",
            "CHITRA||-826|352.05|-2,90,455.00|-338.30||",
        ]
    );
}

#[test]
fn a_position_is_explained_by_the_carry_method_in_force() {
    let mut scenario = abc("bonus 1:2");
    scenario.rules.carry_method = CarryMethod::Mccil;
    let preview = Preview::of(scenario);

    let facts = pages::position_facts(&preview, &preview.scenario.positions[0], GROUPING);
    assert_eq!(
        facts_in_words(&facts),
        [
            "Quantity: 550 is 2 lots × new lot 413 = 826",
            "Entry price: 510.00 → 339.5884, which keeps the cost",
            "To close: 1 order of 826",
            "Carry value: 2,90,793.30 = new quantity × new price",
            "Price: 528.10 → 352.05",
            "Rounding: +338.30 on the value at its strike or price",
        ]
    );
}

#[test]
fn a_total_with_an_unknown_term_is_unknown() {
    let by_client = view(bonus(), "", Some(HolderLevel::Client));
    assert_eq!(
        cells(
            &tables::book_on_screen(&by_client),
            "CM|TM|Client|Old net qty|New net qty|Rounding|Flagged"
        ),
        [
            "(none)|TM1|ANU|275|413|+164.75|0",
            "(none)|TM2|BALA|925|unknown|unknown|1",
            "(none)|TM2|CHITRA|-550|-826|-338.30|0",
        ]
    );

    let by_member = view(bonus(), "", Some(HolderLevel::TradingMember));
    assert_eq!(
        cells(&tables::book_on_screen(&by_member), "TM|Rows|Old net qty|Carry value"),
        ["TM1|2|275|2,90,455.00", "TM2|3|375|-2,90,455.00"]
    );
}

#[test]
fn the_summary_adds_up_what_passes_the_filter() {
    assert_eq!(summary(bonus(), "anu"), "Net 275 → 413; carry value 2,90,455.00; rounding +164.75");
    assert_eq!(
        summary(bonus(), ""),
        "Net 650 → ?; carry value 0.00; rounding unknown; 1 flagged (!)"
    );
}

#[test]
fn after_a_merger_only_futures_and_options_in_the_money_deliver() {
    let at_530 = view(merger_at(Some("530")), "", None);
    assert_eq!(
        cells(&tables::book_on_screen(&at_530), "Type|Delivery"),
        ["FUT|+550", "CE|-275", "PE|0", "CE|0", "FUT|-550"]
    );
    assert_eq!(at_530.book.summary(GROUPING), "Net 275 shares to give");
    assert_eq!(
        summary(merger_at(None), ""),
        "The net delivery is unknown without the last cum close"
    );
}

#[test]
fn every_word_of_a_filter_must_fit() {
    let every_quantity = "550 -275 825 100 -550";
    let cases = [
        ("", every_quantity),
        ("Al", "825 100"),
        ("fut", "550 -550"),
        ("tm2 FUT", "-550"),
        ("520", "825"),
        ("346.65", "825"),
        ("flagged", "100"),
        ("abc", every_quantity),
        ("jun", every_quantity),
        ("30-jun", every_quantity),
        // Two letters do not name a symbol, and a bare number is not looked for in a date.
        ("ab", ""),
        ("30", ""),
        ("anu pe", ""),
    ];
    for (filter, quantities) in cases {
        let passed = cells(&tables::book_on_screen(&view(bonus(), filter, None)), "Old qty");
        assert_eq!(passed.join(" "), quantities, "{filter}");
    }
}

#[test]
fn several_symbols_are_sorted_by_holder() {
    let mut other = abc("split 2:1");
    other.symbol = Symbol::new("XYZ").unwrap();
    let previews = vec![bonus(), Preview::of(other)];
    let view = BookView::of(previews, "fut", None, &Progress::default()).unwrap();

    assert_eq!(
        cells(&tables::book_on_screen(&view), "Client|Symbol|New qty"),
        ["ANU|ABC|826", "ANU|XYZ|1,100", "CHITRA|ABC|-826", "CHITRA|XYZ|-1,100"]
    );
    assert_eq!(
        view.book.summary(GROUPING),
        "4 positions in 2 symbols; carry value 0.00; rounding 0.00"
    );
}
