//! Which events a command is about.

use super::*;
use crate::market::select::{Query, Selector};
use crate::model::Rules;

/// The symbols that are selected by a setup's files and edits, where no flag gives one.
fn selected(setup: &Setup) -> Vec<String> {
    let sources = setup.sources();
    let query = Query { edits: setup.edits.clone(), ..Query::default() };
    let selector = Selector {
        sources: &sources,
        query: &query,
        rules: Rules::default(),
        today: date("2024-06-13"),
    };

    let requests = selector.events().unwrap().requests;
    requests.iter().map(|request| request.symbol.as_str().to_owned()).collect()
}

#[test]
fn a_folders_circular_is_selected_only_where_none_is_named() {
    let of_xyz = bonus_circular().replacing("ABC", "XYZ").called("xyz").in_folder();
    let folder = Setup::event().with(of_xyz);

    assert_eq!(selected(&folder), ["XYZ"]);
    assert_eq!(selected(&folder.with(bonus_circular())), ["ABC"]);
}

#[test]
fn the_circular_of_an_earlier_action_says_which_symbol_a_typed_one_is_for() {
    let two_symbols = bare("mine").and_line("XYZ,2024-07-25,CE,500");
    let dividend = Setup::typed("dividend 30", "2024-07-05");

    assert_eq!(selected(&dividend.with_all([two_symbols, bonus_circular()])), ["ABC"]);
}

#[test]
fn the_workstation_opens_on_the_one_event_that_the_flags_fit() {
    let setup = Setup::bonus().with(cum());
    let sources = setup.sources();
    let opening = |query: &Query| {
        let selector = Selector {
            sources: &sources,
            query,
            rules: Rules::default(),
            today: date("2024-06-13"),
        };
        selector.opening().unwrap().map(|request| request.symbol.to_string())
    };

    assert_eq!(opening(&Query::default()), None);
    assert_eq!(opening(&Query { edits: setup.edits.clone(), ..Query::default() }).unwrap(), "ABC");
}
