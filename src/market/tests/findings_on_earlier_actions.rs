//! The symbol's other actions, between a file's day and the ex-date.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{
    Assumed, Blocked, MissingBook, StaleBook, StaleContracts, Unclear, Undecided,
};
use crate::model::Subject::{Contracts, Ladder, Positions, Terms};

pub const TABLES: Tables = &[
    contracts_from_before_another_action,
    other_files_from_before_another_action,
    a_scenario_from_before_another_action,
    a_reference_price_from_before_a_bonus,
];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

fn contracts_from_before_another_action() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), bonus_list()]);
    let cases = vec![
        tidy.with(after("split 2:1"))
            .raises(Note, "Applied first: split 2:1, ex 18-Jun-2024, since cum is from before it."),
        tidy.with(after("dividend 20")).raises(
            Doubt(Undecided, Contracts),
            "Applied first: dividend 20, ex 18-Jun-2024, since cum is from before it. That \
             dividend is undecided: load a file from after it to be sure.",
        ),
        tidy.with(after("Scheme Of Arrangement")).raises(
            Doubt(Unclear, Contracts),
            "\"Scheme Of Arrangement\" went ex on 18-Jun-2024, after the day of a file used here. \
             Its terms are unclear, so it was not applied: load a file from after it to be sure.",
        ),
        tidy.with(after("demerger")).raises(
            Doubt(Blocked, Ladder),
            "cum is from before the demerger of 18-Jun-2024, when its contracts expired early. A \
             file of 18-Jun-2024 or later is needed.",
        ),
        tidy.with(after("rights 1:4 @ 500")).raises(
            Doubt(Blocked, Ladder),
            "cum is from before the rights 1:4 @ 500 of 18-Jun-2024, which cannot be applied: a \
             rights issue needs the share's last close before the ex-date. A file of 18-Jun-2024 \
             or later is needed.",
        ),
    ];
    Twins { tidy, cases }
}

/// A list in which the bonus comes three days after this action.
fn after(action: &str) -> File {
    list(&[("2024-06-18", action), (EX_DATE, "bonus 1:1")])
}

fn other_files_from_before_another_action() -> Twins {
    let newer = master("newer", "2024-06-19", &[500, 550], 200);
    let tidy = Setup::bonus().with_all([newer, after("split 2:1")]);
    let cases = vec![
        tidy.with(book("book_2024-06-14", "A", 1000, 130)).raises(
            Doubt(MissingBook, Positions),
            "Positions of book_2024-06-14 that expired or are not whole lots could not be brought \
             through the earlier action, and are left out: 1.",
        ),
        tidy.with_all([cum(), book("book_2024-06-20", "A", 1000, 100)]).raises(
            Doubt(StaleBook, Positions),
            "book_2024-06-20 looks as if it was never adjusted for the split 2:1 of 18-Jun-2024. \
             Have it put right, or name the book from before that day.",
        ),
        tidy.with_all([after("demerger"), book("book_2024-06-14", "A", 1000, 100)]).raises(
            Doubt(Blocked, Positions),
            "book_2024-06-14 is from before the demerger of 18-Jun-2024, when its contracts \
             expired early. A file of 18-Jun-2024 or later is needed.",
        ),
        tidy.with_all([after("demerger"), lots("lots_2024-06-03", 100)]).raises(
            Explanation,
            "lots_2024-06-03 was not used: it cannot be brought through the action of 18-Jun-2024.",
        ),
    ];
    Twins { tidy, cases }
}

fn a_scenario_from_before_another_action() -> Twins {
    let tidy = Setup::bonus().with(cum()).saved().with(bonus_list());
    let cases = vec![tidy.with(after("split 2:1")).raises(
        Doubt(StaleContracts, Contracts),
        "The scenario is from before the split 2:1 of 18-Jun-2024, which was not applied to it.",
    )];
    Twins { tidy, cases }
}

fn a_reference_price_from_before_a_bonus() -> Twins {
    let tidy = Setup::typed("dividend 30", "2024-07-05").announced("2024-06-19").with(cum());
    let with_bonus = tidy.with(bonus_list());
    let cases = vec![
        with_bonus.with(closes("closes", "18-JUN-2024", "1010")).raises(
            Note,
            "The reference price, 1010.00, is from before a bonus or split, and is taken as \
             505.00.",
        ),
        with_bonus.reference_price("1010").raises(
            Doubt(Assumed, Terms),
            "The reference price, 1010.00, is from before a bonus or split, and is taken as \
             505.00. If it was divided already, leave out the day of the announcement.",
        ),
    ];
    Twins { tidy, cases }
}
