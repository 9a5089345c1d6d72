//! What was typed, and saved scenarios.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{Assumed, Blocked, StaleBook};
use crate::model::Subject::{Contracts, Ladder, Positions};
use crate::model::{OptionType, Position};

pub const TABLES: Tables =
    &[edits_that_miss, typed_ladders, files_opened_with_a_scenario, findings_that_a_scenario_keeps];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

fn july_call(strike: &str) -> Position {
    let quantity = 100.try_into().unwrap();
    let call = Position::new(date("2024-07-25"), OptionType::Call, Some(price(strike)), quantity);
    Position { client: Some("A".into()), ..call }
}

fn edits_that_miss() -> Twins {
    let loaded = Setup::bonus().with_all([cum(), book("book", "A", 1000, 100)]);
    let tidy = loaded.edit(Edit::AddPosition(july_call("1100")));
    let cases = vec![
        tidy.edit(Edit::AddPosition(july_call("1000"))).raises(
            Doubt(Assumed, Positions),
            "A position that was typed is in the book too: check that it is not counted twice.",
        ),
        tidy.edit(Edit::RemovePosition(july_call("1200")))
            .raises(Doubt(Assumed, Positions), "A position that was removed is not in this book."),
        tidy.edit(Edit::Lot { expiry: Some(date("2024-08-29")), lot: Some(shares(125)) }).raises(
            Doubt(Assumed, Contracts),
            "The lot 125 that was typed for 29-Aug-2024 is not used, as these contracts have no \
             such expiry.",
        ),
    ];
    Twins { tidy, cases }
}

fn typed_ladders() -> Twins {
    let empty = generated::TypedLadder {
        strikes: Vec::new(),
        price: None,
        step: None,
        today: date("2024-06-13"),
    };
    let one_strike = generated::TypedLadder { strikes: vec![price("1000")], ..empty.clone() };
    let around_a_price = generated::TypedLadder { price: Some(price("1000")), ..empty };
    let tidy = Setup::bonus().with(cum()).edit(Edit::Ladder(one_strike));
    let cases = vec![
        tidy.with_only([]).raises(
            Note,
            "No file gives an expiry, so the strikes stand under 27-Jun-2024, the nearest by NSE's \
             rule.",
        ),
        tidy.edit(Edit::Ladder(around_a_price))
            .raises(Note, "The strike step, 10.00, is only suggested from the price.")
            .and(Doubt(Assumed, Ladder), "The ladder is generated, not the exchange's own."),
    ];
    Twins { tidy, cases }
}

fn files_opened_with_a_scenario() -> Twins {
    let files =
        [bhavcopy("bhavcopy", "2024-06-18", "NSE", 1000, 100), book("book", "A", 1000, 100)];
    let tidy = Setup::bonus().with_all(files).saved();
    let cases = vec![
        tidy.opened_with(cum())
            .raises(Note, "The scenario holds its own contracts, so cum was not used."),
        tidy.opened_with(book("other", "A", 1000, 300))
            .raises(Explanation, "The scenario holds its own positions, so other was not used."),
        tidy.opened_with(book("book_2024-06-20", "A", 1000, 300)).raises(
            Doubt(StaleBook, Positions),
            "The scenario's positions are older than book_2024-06-20. Open the event from the \
             files to use that book.",
        ),
        tidy.opened_with(limits("limits_2024-06-03", 3000))
            .raises(Note, "What the scenario lacked is from limits_2024-06-03."),
        tidy.ex_date("2024-06-18").raises(
            Doubt(Blocked, Contracts),
            "The scenario's contracts are already adjusted: they are of 18-Jun-2024, on or after \
             the ex-date. Start from a file of the last cum day or earlier.",
        ),
    ];
    Twins { tidy, cases }
}

fn findings_that_a_scenario_keeps() -> Twins {
    let unsaved = Setup::bonus().with(cum());
    let tidy = unsaved.saved();
    let cases = vec![
        unsaved.with(book_with_lot("book", 300, 3)).saved().raises(
            Doubt(Assumed, Positions),
            "The lot column of book counts lots, as its quantities show. The listed lot was used.",
        ),
        unsaved.with(limits("limits", 4000)).saved().raises(
            Note,
            "limits gives a freeze limit of 4000; 3000, from the first source, was used.",
        ),
    ];
    Twins { tidy, cases }
}
