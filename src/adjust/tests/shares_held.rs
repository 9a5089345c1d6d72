//! Shares after an action, and how they stand against the same account's contracts.

use std::sync::Arc;

use super::setup::*;
use crate::adjust::Outcome;
use crate::adjust::shares::{ShareCover, covers, entitlement};
use crate::model::{Position, Shareholding};

/// The covers after an action, where the old lot is 4,000.
fn covers_after(terms: &str, holdings: &[Shareholding], book: &[Position]) -> Vec<ShareCover> {
    let mut scenario = scenario(terms, &[], 4_000);
    scenario.shares = Arc::new(holdings.to_vec());
    scenario.positions = Arc::new(book.to_vec());
    covers(&scenario, &Outcome::of(&scenario))
}

#[test]
fn an_entitlement_drops_the_fraction_of_each_tranche() {
    assert_eq!(entitlement(1_000, &action("rights 3:25 @ 1800")), Some(120));
    assert_eq!(entitlement(1_008, &action("rights 3:25 @ 1800")), Some(120));
    assert_eq!(entitlement(110, &action("rights 4:25 @ 510 + rights 2:25 @ 615")), Some(17 + 8));
}

#[test]
fn only_shares_held_in_a_rights_issue_bring_an_entitlement() {
    assert_eq!(entitlement(-1_000, &action("rights 3:25 @ 1800")), Some(0));
    assert_eq!(entitlement(1_000, &action("bonus 3:25")), None);
}

#[test]
fn a_rounded_lot_leaves_one_share_of_an_exact_hedge_uncovered() {
    let book = [
        of_client("A", future(-8_000)),
        of_client("A", future(-4_000)),
        of_client("A", call("230", -4_000)),
        of_client("B", future(4_000)),
    ];
    let covers = covers_after("bonus 1:3", &[holding("A", 12_000)], &book);

    assert_eq!(covers.len(), 1);
    assert_eq!((covers[0].new_shares, covers[0].new_futures), (Some(16_000), Some(-15_999)));
    assert_eq!((covers[0].old_net(), covers[0].new_net()), (0, Some(1)));
}

#[test]
fn a_dividend_is_paid_on_the_shares_and_adds_none() {
    let covers = covers_after("dividend 3.22", &[holding("A", 1_000)], &[]);
    assert_eq!((covers[0].new_shares, covers[0].dividend), (Some(1_000), Some(3_220.into())));
}

#[test]
fn on_an_early_expiry_the_shares_to_give_are_set_against_those_held() {
    let holdings = [holding("COVERED", 5_000), holding("PARTLY", 1_000)];
    let book = [
        of_client("COVERED", future(-4_000)),
        of_client("PARTLY", future(-4_000)),
        of_client("NAKED", call("190", -4_000)),
        of_client("TAKER", future(4_000)),
    ];
    let covers = covers_after("merger, 200", &holdings, &book);

    let shortfalls: Vec<_> = covers
        .iter()
        .map(|cover| (cover.holding.client.as_deref().unwrap(), cover.shortfall().unwrap()))
        .collect();
    assert_eq!(shortfalls, [("COVERED", 0), ("PARTLY", 3_000), ("NAKED", 4_000)]);
}

#[test]
fn shares_that_name_no_member_cover_nothing_if_two_members_have_such_a_client() {
    let book = [
        under_member("TM1", of_client("A", future(-4_000))),
        under_member("TM2", of_client("A", future(-8_000))),
    ];

    let of_one = &covers_after("bonus 1:1", &[holding("A", 4_000)], &book[..1])[0];
    assert_eq!((of_one.is_ambiguous, of_one.new_futures), (false, Some(-8_000)));

    let of_two = &covers_after("bonus 1:1", &[holding("A", 4_000)], &book)[0];
    assert_eq!((of_two.is_ambiguous, of_two.new_futures), (true, None));
}
