//! Which rows carry a doubt, and which doubts a saved scenario keeps.

use std::slice;

use super::*;
use crate::job::Progress;
use crate::model::ReportRow;
use crate::present::accounts::gravest_doubt;
use crate::present::{AccountView, BookView, tables};

fn doubts_on_contracts(preview: &Preview) -> Vec<String> {
    cells(&tables::contracts_for_scripts(slice::from_ref(preview)), "Doubt")
}

fn doubts_on_positions(preview: &Preview) -> Vec<String> {
    cells(&tables::book_for_scripts(slice::from_ref(preview)), "Doubt")
}

#[test]
fn a_doubt_about_the_terms_is_on_every_row() {
    let preview = bonus_in_doubt(DoubtCode::WhatIf, Subject::Terms);
    assert_eq!(doubts_on_contracts(&preview), ["what-if"; 4]);
    assert_eq!(doubts_on_positions(&preview), ["what-if"; 5]);
}

#[test]
fn a_doubt_about_the_book_spares_the_contracts_and_the_orders() {
    let preview = bonus_in_doubt(DoubtCode::StaleBook, Subject::Positions);
    assert_eq!(doubts_on_contracts(&preview), [""; 4]);
    assert_eq!(doubts_on_positions(&preview), ["stale-book"; 5]);

    let previews = [preview];
    assert_eq!(gravest_doubt(&previews, AccountView::Orders), None);
    assert_eq!(
        gravest_doubt(&previews, AccountView::Shares).unwrap(),
        "Rows with ? are in doubt (stale-book). Something is amiss."
    );
}

#[test]
fn a_doubt_about_one_strike_marks_only_the_rows_at_that_strike() {
    let preview = bonus_in_doubt(DoubtCode::Assumed, Subject::Strikes(vec![price("520")]));
    assert_eq!(doubts_on_contracts(&preview), ["", "", "assumed", ""]);

    let view = BookView::of(vec![preview], "", None, &Progress::default()).unwrap();
    assert_eq!(
        cells(&tables::book_on_screen(&view), "Type|Doubt"),
        ["FUT|", "CE|", "PE ?|assumed", "CE !|", "FUT|"]
    );
}

#[test]
fn the_gravest_code_comes_first() {
    let mut scenario = bonus_in_doubt(DoubtCode::StaleBook, Subject::Positions).scenario;
    scenario.terms.action = notation::action("dividend 10").ok();
    let preview = Preview::of(scenario);

    assert_eq!(preview.codes_on(ReportRow::Event), "stale-book+undecided");
    assert_eq!(preview.codes_on(ReportRow::Contract(None)), "undecided");
    assert_eq!(preview.remarks(GROUPING)[0], Remark::warning("Something is amiss."));
}

#[test]
fn saving_keeps_what_was_found_of_the_inputs_and_not_of_the_result_or_later_files() {
    let findings =
        vec![Finding::HeldSymbolNotListed, Finding::LotInferred, Finding::LaterAgrees(a_file())];
    let preview = with_findings(abc("dividend 10"), findings);
    assert_eq!(preview.codes_on(ReportRow::Event), "undecided+assumed");

    let text = Finding::HeldSymbolNotListed.describe(Grouping::None);
    let expected = Scenario {
        doubts: vec![Doubt { code: DoubtCode::Assumed, about: Subject::Positions, text }],
        notes: vec![Finding::LotInferred.describe(Grouping::None)],
        ..abc("dividend 10")
    };
    assert_eq!(preview.to_save(), expected);
}

#[test]
fn a_saved_scenario_has_the_same_doubts_and_saving_it_again_adds_nothing() {
    let findings = vec![Finding::HeldSymbolNotListed, Finding::LotInferred];
    let preview = with_findings(abc("dividend 10"), findings.clone());
    let saved = preview.to_save();
    assert_eq!(Preview::of(saved.clone()).doubts, preview.doubts);

    let found_again = with_findings(saved.clone(), findings);
    assert_eq!(found_again.doubts, preview.doubts);
    assert_eq!(found_again.to_save(), saved);
}
