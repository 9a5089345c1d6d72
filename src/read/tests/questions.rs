//! Questions about a table's columns, and the choices that answer them.

use super::*;
use crate::read::columns::{ColumnChoice, Role, TableKind};

const VERSION_1: &str = include_str!("../../../tests/fixtures/tables/columns-v1.toml");
const UNKNOWN: &str = "Naam,Miti,Bhav,Prakar,Sankhya\nACME,25-Aug-2026,200,CE,-500\n";

fn positions_by(roles: &[Role]) -> ColumnChoice {
    ColumnChoice { kind: TableKind::Positions, roles: roles.to_vec() }
}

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
    // No figure is proposed: the strike and the quantity could be either number.
    let roles = [Role::Symbol, Role::Expiry, Role::Unused, Role::OptionType, Role::Unused];
    assert_eq!(question.guess.roles, roles);

    let choice =
        positions_by(&[Role::Symbol, Role::Expiry, Role::Strike, Role::OptionType, Role::Quantity]);
    let Content::Positions(book) = question.preview(&choice).unwrap() else {
        panic!("not positions")
    };
    assert_eq!(held(&book), [SHORT_CALL]);
    let mut choices = Choices::default();
    choices.remember(question, choice);
    assert_eq!(choices.to_toml().unwrap(), VERSION_1.replace("columns = 1", "columns = 2"));
}

#[test]
fn choices_of_version_1_open_and_later_ones_are_refused() {
    let choices = Choices::from_toml("columns.toml", VERSION_1.as_bytes()).unwrap();
    assert_eq!(
        held_under(&UNKNOWN.replace(',', ";").replace("Naam", " NAAM"), &choices),
        [SHORT_CALL]
    );
    let error = Choices::from_toml("columns.toml", b"exdate_columns = 3\nnew = 1").unwrap_err();
    assert!(error.to_string().contains("install a newer exdate"));
}

#[test]
fn a_preview_says_what_is_wrong_with_a_choice() {
    let error = refusal(UNKNOWN);
    let preview = |roles: &[Role]| {
        error
            .question()
            .unwrap()
            .preview(&ColumnChoice { kind: TableKind::Positions, roles: roles.to_vec() })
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
    choices.remember(question, positions_by(&[Role::Contract, Role::Quantity]));
    assert_eq!(held_under(text, &choices), [FUTURE, SHORT_CALL]);
}

#[test]
fn a_choice_overrules_what_was_recognised() {
    let text = "Instrument,Qty,Net Qty\nACME26AUGFUT,1000,7\n";
    let question = read(text).unwrap().column_question.unwrap();
    assert_eq!(question.guess.roles, [Role::Contract, Role::Unused, Role::Quantity]);
    let mut choices = Choices::default();
    choices.remember(
        &question,
        ColumnChoice {
            kind: TableKind::Positions,
            roles: vec![Role::Contract, Role::Quantity, Role::Unused],
        },
    );
    assert_eq!(held_under(text, &choices), [FUTURE]);
}

#[test]
fn a_lot_is_never_proposed_as_the_quantity_and_several_columns_add_up() {
    let text = "Contract,brdLtQty,cfBuyQty,cfSellQty,Sold today\nACME26AUG200CE,500,500,250,750\n";
    let error = refusal(text);
    let question = error.question().unwrap();
    assert_eq!(question.guess.missing(), [Role::Quantity]);

    let mut choices = Choices::default();
    let roles =
        [Role::Contract, Role::Lot, Role::Quantity, Role::ShortQuantity, Role::ShortQuantity];
    choices.remember(question, positions_by(&roles));
    let saved = Choices::from_toml("columns.toml", choices.to_toml().unwrap().as_bytes()).unwrap();
    assert_eq!(held_under(text, &saved), [SHORT_CALL]);
}

#[test]
fn a_tick_that_may_be_paise_is_asked_about_and_can_be_chosen_so() {
    let error = refusal("Symbol,Expiry,Strike,Option type,Tick\nACME,25-Aug-2026,20000,CE,5\n");
    let question = error.question().unwrap();
    assert_eq!(question.why, "\"Tick\" holds 5, which may be paise and not rupees.");
    assert_eq!(question.guess.roles[4], Role::Unused);

    let roles =
        vec![Role::Symbol, Role::Expiry, Role::StrikeInPaise, Role::OptionType, Role::TickInPaise];
    let read = question.preview(&ColumnChoice { kind: TableKind::Contracts, roles }).unwrap();
    let Content::Contracts(file) = read else { panic!("not contracts") };
    let contract = file.listings["ACME"][0].contracts[0];
    assert_eq!(
        [contract.strike, contract.tick].map(|price| price.unwrap().to_string()),
        ["200.00", "0.05"]
    );
}

#[test]
fn a_question_shows_rows_of_stocks_however_many_of_an_index_come_first() {
    let indices = "NIFTY,25-Aug-2026,24000,CE,75\n".repeat(5_000);
    let error = refusal(UNKNOWN.replace("ACME", &format!("{indices}ACME")));
    let rows = &error.question().unwrap().rows;
    assert_eq!(rows.iter().map(|row| row[0].as_str()).collect::<Vec<_>>(), ["NIFTY", "ACME"]);
}
