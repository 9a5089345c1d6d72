//! The fields in which inputs are typed.

use super::*;
use crate::market::{Edit, Edits};
use crate::model::{Calendar, FreezeRule, OptionType, Shares};
use crate::present::{Field, typed};

fn type_into(scenario: &mut Scenario, field: Field, text: &str) {
    let edits: Edits = [field.parse(text).unwrap()].into_iter().collect();
    edits.lay_over(scenario, &Calendar::default());
}

#[test]
fn a_field_shows_what_was_typed_into_it() {
    let cases = [
        (Field::Action, "Bonus 1:3", "bonus 1:3"),
        (Field::ExDate, "18/06/2026", "18-Jun-2026"),
        (Field::Close, "1,528.5", "1528.50"),
        (Field::Lot(None), " 300 ", "300"),
        (Field::Freeze, "", ""),
        (Field::FuturesPrice(date("2026-06-30")), "530", "530.00"),
        (Field::StrikeTick, "0.01", "0.01"),
        (Field::Decimals, "4", "4"),
        (Field::CarryMethod, "MCCIL", "mccil"),
        (Field::Scheme, "2.5 20-1-20", "2.5 20-1-20"),
        (Field::MarginRate, "17.7%", "17.7"),
    ];
    for (field, text, shown) in cases {
        let mut scenario = abc("bonus 1:2");
        type_into(&mut scenario, field, text);
        assert_eq!(field.text_in(&scenario), shown, "{field:?}");
    }
}

#[test]
fn some_words_have_a_meaning_of_their_own() {
    assert_eq!(Field::Close.parse("Loaded").unwrap(), Edit::UseLoadedClose);
    assert_eq!(Field::Close.parse(" ").unwrap(), Edit::Close(None));
    assert_eq!(
        Field::FreezeRule.parse("by factor").unwrap(),
        Edit::FreezeRule(FreezeRule::ByFactor)
    );
}

#[test]
fn a_mistake_says_what_to_type() {
    let cases = [
        (Field::FreezeRule, "lots", "\"lots\" is not known: use same-lots or by-factor"),
        (Field::Decimals, "six", "\"six\" is not a count: give 2 to 12"),
        (
            Field::MarginRate,
            "0.2",
            "0.2 is not a margin rate: give a percentage from 1 to 100, such as 17.7",
        ),
    ];
    for (field, text, message) in cases {
        assert_eq!(field.parse(text).unwrap_err().0, message);
    }
}

#[test]
fn the_lot_of_every_expiry_is_shown_only_while_they_agree() {
    let mut scenario = example("powergrid-2021");
    let september = date("2021-09-30");
    assert_eq!(Field::Lot(None).text_in(&scenario), "4000");
    assert!(Field::for_terms(&scenario).contains(&Field::Lot(Some(september))));

    type_into(&mut scenario, Field::Lot(Some(september)), "2000");
    assert_eq!(Field::Lot(None).text_in(&scenario), "");
    assert_eq!(Field::Lot(Some(september)).text_in(&scenario), "2000");
}

#[test]
fn a_typed_position_takes_its_fields_in_order() {
    let texts = ["(550)", "30-Jun-2026", "fut", "ignored", "528.1", "ANU", "TM1", "CM1", "510"];
    let held = typed::position(&texts).unwrap();

    assert_eq!(
        (held.quantity.get(), held.option_type, held.strike),
        (-550, OptionType::Future, None)
    );
    assert_eq!((held.price, held.average), (Some(price("528.1")), Some(price("510"))));
    assert_eq!(held.account().map(|code| code.as_deref().unwrap()), ["CM1", "TM1", "ANU"]);
}

#[test]
fn a_mistake_in_a_form_names_its_field() {
    let cases = [
        (["550", "30-Jun-2026", "XX", ""], 2, "\"XX\" is not a type: write CE, PE or FUT"),
        (["550", "30-Jun-2026", "CE", ""], 3, "this is needed: type a value"),
    ];
    for (texts, field, message) in cases {
        let (index, why) = typed::position(&texts).unwrap_err();
        assert_eq!((index, why.0.as_str()), (field, message));
    }

    let recipe = typed::symbol(&["abc", "528", "", "275"]).unwrap();
    assert_eq!((recipe.step, recipe.lot, recipe.freeze), (None, Shares::try_from(275).ok(), None));
}
