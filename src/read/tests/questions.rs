//! Questions about a table's columns, and the choices that answer them.

use super::*;
use crate::read::columns::{Choice, Role, TableKind};

const VERSION_1: &str = include_str!("../../../tests/fixtures/tables/columns-v1.toml");
const UNKNOWN: &str = "Naam,Miti,Bhav,Prakar,Sankhya\nACME,25-Aug-2026,200,CE,-500\n";

#[track_caller]
fn held_under(text: &str, choices: &Choices) -> Vec<String> {
    let source = read_with(text, choices).unwrap().remove(0);
    assert!(source.notes[0].contains("as you chose"), "{:?}", source.notes);
    let Content::Positions(book) = &source.content else { panic!("not positions") };
    held(book)
}

#[test]
fn an_unknown_table_comes_with_a_guess_that_can_be_previewed_and_remembered() {
    let error = refusal(UNKNOWN);
    let question = error.question().unwrap();
    assert_eq!(question.why, "Too few of its headings are known.");
    assert_eq!(question.rows, [["ACME", "25-Aug-2026", "200", "CE", "-500"]]);
    let Content::Positions(book) = question.preview(&question.guess).unwrap() else {
        panic!("not positions")
    };
    assert_eq!(held(&book), [SHORT_CALL]);
    let mut choices = Choices::default();
    choices.remember(question, question.guess.clone());
    assert_eq!(choices.to_toml().unwrap(), VERSION_1);
}

#[test]
fn choices_of_version_1_open_and_later_ones_are_refused() {
    let choices = Choices::from_toml("columns.toml", VERSION_1.as_bytes()).unwrap();
    assert_eq!(
        held_under(&UNKNOWN.replace(',', ";").replace("Naam", " NAAM"), &choices),
        [SHORT_CALL]
    );
    let error = Choices::from_toml("columns.toml", b"exdate_columns = 2\nnew = 1").unwrap_err();
    assert!(error.to_string().contains("install a newer exdate"));
}

#[test]
fn a_preview_says_what_is_wrong_with_a_choice() {
    let error = refusal(UNKNOWN);
    let preview = |roles: &[Role]| {
        error
            .question()
            .unwrap()
            .preview(&Choice { kind: TableKind::Positions, roles: roles.to_vec() })
            .unwrap_err()
    };
    assert_eq!(
        preview(&[Role::Symbol, Role::Expiry, Role::Strike, Role::Unused, Role::Unused]),
        "no column is the quantity"
    );
    assert_eq!(preview(&[Role::Symbol; 5]), "two columns are the symbol: choose one");
    let swapped =
        preview(&[Role::Expiry, Role::Symbol, Role::Strike, Role::OptionType, Role::Quantity]);
    assert!(swapped.starts_with("line 2, column 1 (Naam): \"ACME\" is not a date"), "{swapped}");
    assert!(TableKind::ALL.iter().all(|&kind| Role::all(kind)[0] == Role::Unused));
}

#[test]
fn a_table_without_a_header_is_asked_about_and_keeps_its_first_row() {
    let text = "ACME26AUGFUT,1000\nACME26AUG200CE,-500\n";
    let error = refusal(text);
    let question = error.question().unwrap();
    assert_eq!(
        (question.why.as_str(), question.headings[1].as_str()),
        ("It has no header.", "Column 2")
    );
    let mut choices = Choices::default();
    choices.remember(question, question.guess.clone());
    assert_eq!(held_under(text, &choices), [FUTURE, SHORT_CALL]);
}

#[test]
fn a_choice_overrules_what_was_recognised() {
    let text = "Instrument,Qty,Net Qty\nACME26AUGFUT,1000,7\n";
    let question = read(text).unwrap().columns.unwrap();
    assert_eq!(question.guess.roles, [Role::Contract, Role::Unused, Role::Quantity]);
    let mut choices = Choices::default();
    choices.remember(
        &question,
        Choice {
            kind: TableKind::Positions,
            roles: vec![Role::Contract, Role::Quantity, Role::Unused],
        },
    );
    assert_eq!(held_under(text, &choices), [FUTURE]);
}
