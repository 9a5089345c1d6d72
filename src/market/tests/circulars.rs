//! Which circulars belong to an event, and what each adds to it.

use super::*;

/// The circular of the bonus, with an annexure of July's old and new strikes.
fn with_annexure(name: &'static str, strikes: &[(u32, u32)]) -> File {
    let header = "Symbol  Expiry date  Old Strike Price  New Strike Price";
    let mut file = bonus_circular().called(name).and_line(header);
    for (old, new) in strikes {
        file = file.and_line(&format!("ABC  25-JUL-2024  {old}.00  {new}.00"));
    }
    file
}

#[test]
fn a_circular_of_another_company_or_another_day_adds_nothing_to_an_event() {
    let alone = Setup::event().with_all([cum(), bonus_circular()]);
    let of_xyz = circular("Bonus issue ratio : 1:2", "June 21, 2024").replacing("ABC", "XYZ");
    let of_september = circular("Bonus issue ratio : 1:2", "September 20, 2024");

    for other in [of_xyz.called("xyz"), of_september.called("september")] {
        let both = alone.with(other);
        assert_eq!(both.resolve().scenario.sources, alone.resolve().scenario.sources);
        check_figures(&both, vec![(vec![], AS_LISTED, &[])]);
    }
}

#[test]
fn a_second_circular_adds_the_strikes_that_the_first_lacks_and_repeats_none() {
    let first = with_annexure("first", &[(1000, 500), (1100, 550)]);
    let second = with_annexure("second", &[(1100, 550), (1200, 600)]);
    let resolved = Setup::opening(first).with(second).resolve();

    assert_eq!(old_figures(&resolved), "1000 1100 1200 / ? / ? /");
    assert_eq!(resolved.scenario.published.unwrap().rows.len(), 3);
}

#[test]
fn typed_terms_are_checked_by_the_circular_of_the_same_action_and_day() {
    let typed = Setup::bonus().with_all([cum(), bonus_circular().and_line("New lot : 250")]);
    assert_eq!(typed.resolve().scenario.published.unwrap().lot, Some(shares(250)));
    assert!(
        typed.said().contains("!The circular does not agree with this result. Differs: the lot.")
    );

    assert_eq!(typed.action("bonus 1:2").resolve().scenario.published, None);
    assert_eq!(typed.ex_date("2024-06-24").resolve().scenario.published, None);
}

#[test]
fn a_typed_limit_ends_a_saved_doubt_about_the_limit() {
    let circular = bonus_circular().and_line("Old freeze limit : 4000");
    let saved = Setup::opening(circular).with(cum()).saved();
    let doubt = "!The circular's old limit is 4000; the contract file's, 3000, was used.";
    check_figures(&saved, vec![(vec![], AS_LISTED, &[doubt])]);

    let typed = saved.edit(Edit::Freeze(Some(shares(4000))));
    check_figures(&typed, vec![(vec![], "1000 1100 / 100 / 4000 /", &[])]);
}

#[test]
fn strikes_without_an_expiry_are_checked_under_the_nearest() {
    let circular = bonus_circular().and_line("Old strike  New strike\n1000 500\n1100 550");
    let published = Setup::opening(circular).with(cum()).resolve().scenario.published.unwrap();
    let rows: Vec<_> = published.rows.iter().map(|row| (row.expiry, row.old)).collect();

    let july = date("2024-07-25");
    assert_eq!(rows, [(july, price("1000")), (july, price("1100"))]);
}

#[test]
fn a_tick_that_only_the_second_circular_states_is_used() {
    let with_ticks = bonus_circular()
        .called("ticks")
        .and_line("Strike tick : 0.10")
        .and_line("Futures tick : 0.50");
    let rules = Setup::opening(bonus_circular()).with(with_ticks).resolve().scenario.rules;

    assert_eq!(rules.strike_tick.to_string(), "0.10");
    assert_eq!(rules.futures_tick.unwrap().to_string(), "0.50");
}

#[test]
fn circulars_that_differ_only_on_a_far_months_lot_clash() {
    let [first, alike, other] =
        [("first", 250), ("alike", 250), ("other", 300)].map(|(name, far)| {
            bonus_circular()
                .called(name)
                .and_line("Expiry Date    Existing Market Lot    Revised Market Lot")
                .and_line("27-Jun-2024    100    200")
                .and_line(&format!("25-Jul-2024    125    {far}"))
        });
    let clashes = |second| {
        let findings = Setup::opening(first.clone()).with(second).resolve().findings;
        findings.iter().any(|finding| matches!(finding, Finding::CircularsClash(_)))
    };

    assert!(!clashes(alike));
    assert!(clashes(other));
}
