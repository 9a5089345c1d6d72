//! Open orders, shares held and margin.

use super::*;
use crate::present::AccountView;
use crate::present::accounts::{ListingView, OpenOrders};

fn on_screen(preview: Preview, view: AccountView, filter: &str) -> ListingView {
    ListingView::of(vec![preview], view, filter, None, GROUPING).unwrap()
}

fn orders(preview: Preview, columns: &str) -> Vec<String> {
    let previews = [preview];
    cells(&OpenOrders::all(&previews).for_scripts(&previews), columns)
}

#[test]
fn the_order_that_would_fire_comes_first() {
    // The future falls from 528.10 to 352.05: through the stop at 510, and not to the bid of 300.
    // The bid's 41 lots are one more than an order may hold.
    assert_eq!(
        orders(bonus(), "Side|New quantity|New trigger|New limit|Orders|Fires if left"),
        ["sell|826|340.00|339.35|1|yes", "buy|16,933||200.00|2|no"]
    );
    assert_eq!(
        on_screen(bonus(), AccountView::Orders, "").summary,
        "2 orders: 1 would fire if left. New levels are suggestions."
    );
}

#[test]
fn a_merger_voids_every_order() {
    assert_eq!(
        orders(merger_at(None), "New quantity|Fires if left|Note"),
        ["||void: the contract expires on the last cum day"; 2]
    );
}

#[test]
fn orders_are_filtered_by_side_and_by_whether_they_need_a_person() {
    for (filter, sides) in [("buy", "buy"), ("flagged", "sell"), ("anu", "sell buy"), ("bala", "")]
    {
        let view = on_screen(bonus(), AccountView::Orders, filter);
        assert_eq!(cells(&view.table(GROUPING), "Side").join(" "), sides, "{filter}");
    }
}

#[test]
fn shares_grow_by_the_exact_ratio_and_futures_by_their_rounded_lot() {
    let view = on_screen(bonus(), AccountView::Shares, "");
    assert_eq!(
        cells(&view.table(GROUPING), "Client|Type|Old shares|New shares|New futures|New net|Note"),
        ["CHITRA|EQ !|550|825|-826|-1|futures exceed the shares by 1", "DEV|EQ|101|151|0|+151|"]
    );
    assert_eq!(
        view.summary,
        "2 holdings; 1 flagged (!). Net is shares plus futures, so zero is an exact hedge."
    );
}

#[test]
fn margin_is_the_rate_on_a_futures_carry_value() {
    assert_eq!(on_screen(bonus(), AccountView::Margin, "").len(), 0);

    // 20% of 550 × 528.10, and of 550 × (528.10 − 25).
    let mut scenario = abc("dividend 25");
    scenario.margin.typed = Some(20.into());
    let view = on_screen(Preview::of(scenario), AccountView::Margin, "");
    assert_eq!(
        cells(&view.table(GROUPING), "Client|Carry value|Day before|Ex-date"),
        ["ANU|2,76,705.00|58,091.00|55,341.00", "CHITRA|-2,76,705.00|58,091.00|55,341.00"]
    );
    assert_eq!(
        view.summary,
        "Estimated margin 1,16,182.00 → 1,10,682.00, for futures on their own. It leaves out 3 option positions."
    );
}
