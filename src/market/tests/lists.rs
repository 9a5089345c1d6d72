//! Which action list has the last word.

use super::*;

fn named_list() -> Setup {
    Setup::event().with_all([cum(), bonus_list().called("list_2024-06-10")])
}

fn put_off_by_a_week() -> File {
    list(&[("2024-06-28", "bonus 1:1")]).called("list_2024-06-14")
}

#[test]
fn a_named_list_is_overruled_by_a_newer_one_that_is_named_too() {
    let setup = named_list().with(put_off_by_a_week());
    let moved = "The bonus 1:1 has moved to 28-Jun-2024, by the newer list list_2024-06-14.";

    assert_eq!(setup.resolve().scenario.terms.action, None);
    assert!(setup.said().contains(moved));
}

#[test]
fn a_named_list_is_not_overruled_by_a_newer_one_in_a_folder() {
    let setup = named_list().with(put_off_by_a_week().in_folder());

    assert_eq!(setup.resolve().scenario.terms.action.unwrap().to_string(), "bonus 1:1");
    assert!(!setup.said().contains("has moved"));
}
