//! The tables of strikes and lots, and finding a strike in them.

use super::*;
use crate::job::Progress;
use crate::present::tables::{self, NetHeld, Working};
use crate::present::{LadderPlace, Neighbours, pages};

#[test]
fn the_ladder_shows_each_figure_before_and_after_rounding() {
    let previews = [bonus()];
    let ladder = tables::ladder_in_full(&previews, Working::Shown);
    assert_eq!(
        cells(&ladder, "Type|Old strike|New strike|Unrounded|Rounded|CE/FUT OI|PE OI"),
        [
            "FUT|528.10|352.05|352.0667|-0.0167|55,000|",
            "|500.00|333.35|333.3333|+0.0167|5,500|",
            "|520.00|346.65|346.6667|-0.0167||2,750",
            "|540.00|360.00|360.0000|0.0000||",
        ]
    );
    assert_eq!(
        titles(&tables::ladder_in_full(&previews, Working::LeftOut)),
        "Symbol|Expiry|Type|Old strike|New strike|CE/FUT OI|PE OI"
    );
}

#[test]
fn scripts_get_a_row_for_each_contract_with_its_new_name() {
    let columns = "Old trading symbol|New trading symbol|New strike|New price|New lot|New freeze";
    assert_eq!(
        cells(&tables::contracts_for_scripts(&[bonus()]), columns),
        [
            "ABC26JUNFUT|ABC26JUNFUT||352.05|413|16,520",
            "ABC26JUN500CE|ABC26JUN333.35CE|333.35||413|16,520",
            "ABC26JUN520PE|ABC26JUN346.65PE|346.65||413|16,520",
            "ABC26JUN540CE|ABC26JUN360CE|360.00||413|16,520",
        ]
    );
}

#[test]
fn a_dividend_comes_off_the_strikes_and_leaves_the_lot() {
    let previews = [Preview::of(abc("dividend 10.12"))];
    let rows =
        cells(&tables::contracts_for_scripts(&previews), "New strike|New price|New lot|Note");
    assert_eq!(rows[..2], ["|518.00|275|undecided", "489.90||275|undecided"]);
}

#[test]
fn a_merger_maps_nothing() {
    let previews = [merger_at(None)];
    let columns = "New trading symbol|New strike|New price|New lot|Note";
    assert_eq!(cells(&tables::contracts_for_scripts(&previews), columns), ["||||expires early"; 4]);
}

#[test]
fn a_symbol_with_only_a_lot_still_has_a_row() {
    let previews = [Preview::of(Scenario { contracts: Vec::new(), ..abc("bonus 1:2") })];
    assert_eq!(
        cells(&tables::contracts_for_scripts(&previews), "Expiry|Old lot|New lot|Note"),
        ["|275|413|no contracts are loaded"]
    );
    assert_eq!(
        cells(&tables::lots_in_full(&previews), "Expiry|New lot|Lots an order|Largest order"),
        ["any|413|40|16,520"]
    );
}

#[test]
fn the_chain_has_net_holdings_in_new_lots_and_scaled_premiums() {
    let preview = bonus();
    let held = NetHeld::of(&preview.scenario.positions, &Progress::default()).unwrap();
    let chain = tables::chain(&preview, &preview.outcome.expiries[0], &held, 80);

    // Of two columns with one title, `cells` takes the calls'.
    assert_eq!(
        cells(&chain, "Calls held|New qty|Price|Scaled|Old strike|Puts|Puts held"),
        [
            "0|0|||528.10||",
            "-275|-413|30.00|20.00|500.00||",
            "||||520.00|━━━━╸|+825",
            "+100|unknown|||540.00||"
        ]
    );
}

#[test]
fn the_headline_has_the_published_figures_of_powergrid() {
    let preview = Preview::of(example("powergrid-2021"));
    let headline = pages::headline(&preview, LadderPlace::default(), GROUPING);
    assert_eq!(
        facts_in_words(&headline),
        ["Factor: 1.3333", "Lot: 4,000 → 5,333", "Freeze limit: 2,00,000 → 2,66,660"]
    );
    assert_eq!(headline[2].origin, "old one worked back");
}

#[test]
fn a_strike_is_found_by_its_old_or_its_new_value() {
    let cases = [
        ("520", 2, "At the old strike 520.00."),
        ("new 360", 3, "At the new strike 360.00."),
        ("NEW 500", 3, "The nearest is the new strike 360.00."),
        (
            "old 505",
            1,
            "The nearest is the old strike 500.00. \
             An old strike of 505.00 ÷ 1.5 = 336.6667, to the nearest 0.05 = 336.65.",
        ),
    ];
    for (typed, rung, sentence) in cases {
        let (place, answer) = bonus().find_strike(LadderPlace::default(), typed, GROUPING).unwrap();
        assert_eq!((place.rung, answer.trim_end()), (rung, sentence), "{typed}");
    }
}

#[test]
fn the_what_if_table_works_on_the_strike_at_the_money() {
    let preview = bonus();
    let neighbours = Neighbours::of(&preview, LadderPlace::default());
    assert_eq!(neighbours.title(GROUPING), "What if, for the old strike 520.00 and lot 275");

    let rows = cells(&neighbours.table(&preview), "Action|New strike|New lot|New limit|");
    assert_eq!(rows[neighbours.in_hand], "bonus 1:2|346.65|413|16,520|current");
    assert!(rows.contains(&"bonus 1:1|260.00|550|22,000|".to_owned()), "{rows:?}");
}
