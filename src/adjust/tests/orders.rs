//! Open orders: their new levels, their slices, and whether they fire.

use super::setup::*;
use crate::adjust::Outcome;
use crate::adjust::open_orders::MovedOrder;
use crate::model::{Levels, OpenOrder, Position};

fn trigger(level: &str) -> Levels {
    Levels { trigger: Some(price(level)), limit: None }
}

fn limit(level: &str) -> Levels {
    Levels { trigger: None, limit: Some(price(level)) }
}

/// An order after an action, where the old lot is 100 and the old freeze limit 4,000.
fn moved(terms: &str, trade: &Position, levels: Levels) -> MovedOrder {
    let mut scenario = scenario(terms, &[], 100);
    scenario.freeze = shares(4_000);
    MovedOrder::of(OpenOrder { trade, levels }, &scenario, &Outcome::of(&scenario))
}

#[test]
fn an_orders_quantity_and_levels_move_with_its_future() {
    let stop = Levels { trigger: Some(price("510")), limit: Some(price("509")) };
    let order = moved("bonus 1:2", &priced("528", future(-200)), stop);

    assert_eq!(order.trade.quantity, Some(-300));
    assert_eq!(order.levels, Levels { trigger: Some(price("340")), limit: Some(price("339.35")) });
    assert_eq!(order.new_price, Some(price("352")));
}

#[test]
fn an_order_takes_one_more_slice_only_for_what_is_left_over() {
    for (quantity, slices) in [(100, 1), (4_000, 1), (4_100, 2), (-8_000, 2), (-8_100, 3)] {
        let order = moved("bonus 1:2", &future(quantity), Levels::default());
        assert_eq!(order.slices.unwrap().count(), slices, "{quantity}");
    }
}

#[test]
fn a_fall_from_528_to_352_fires_the_triggers_on_its_way() {
    let trade = priced("528", future(-100));
    let cases = [("540", false), ("528", true), ("510", true), ("352", true), ("340", false)];
    for (level, fires) in cases {
        assert_eq!(moved("bonus 1:2", &trade, trigger(level)).fires, Some(fires), "{level}");
    }
}

#[test]
fn a_rise_from_50_to_500_fires_the_triggers_on_its_way() {
    let trade = priced("50", future(100));
    let cases = [("45", false), ("50", true), ("55", true), ("500", true), ("505", false)];
    for (level, fires) in cases {
        let order = moved("consolidation 1:10", &trade, trigger(level));
        assert_eq!(order.fires, Some(fires), "{level}");
    }
}

#[test]
fn an_order_without_a_trigger_fires_at_its_limit_or_better() {
    let buy = priced("528", future(100));
    let sell = priced("528", future(-100));
    let cases = [
        (&buy, "500", true),
        (&buy, "352", true),
        (&buy, "350", false),
        (&sell, "540", false),
        (&sell, "352", true),
        (&sell, "350", true),
    ];
    for (trade, level, fires) in cases {
        assert_eq!(moved("bonus 1:2", trade, limit(level)).fires, Some(fires), "{level} {trade:?}");
    }
}

#[test]
fn without_a_last_price_only_a_market_order_is_known_to_fire() {
    assert_eq!(moved("bonus 1:2", &future(100), Levels::default()).fires, Some(true));
    assert_eq!(moved("bonus 1:2", &future(100), trigger("510")).fires, None);
    assert_eq!(moved("bonus 1:2", &future(100), limit("510")).fires, None);
}

#[test]
fn after_a_merger_an_order_is_void() {
    let order = moved("merger", &priced("528", future(-100)), trigger("510"));
    assert_eq!((order.is_void(), order.levels, order.fires), (true, Levels::default(), None));
}
