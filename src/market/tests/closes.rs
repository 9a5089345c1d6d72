//! The close that a rights issue takes from the cash bhavcopies.

use super::*;

fn rights() -> Setup {
    Setup::typed("rights 1:4 @ 500", EX_DATE)
}

fn last_cum_close() -> File {
    closes("c", "20-JUN-2024", "1000")
}

#[test]
fn only_the_last_cum_days_close_settles_a_rights_issue() {
    let other_days = [closes("a", "19-JUN-2024", "990"), closes("b", "21-JUN-2024", "900")];
    assert_eq!(rights().with_all(other_days).resolve().scenario.terms.close, None);

    let settled = rights().with_all([cum(), last_cum_close()]);
    assert_eq!(settled.resolve().scenario.terms.close, Some(price("1000")));
    assert!(!settled.said().contains("indicative"));
    check_figures(&settled, vec![(vec![], AS_LISTED, &[])]);
}

#[test]
fn a_typed_close_that_is_not_the_bhavcopys_is_a_warning() {
    let typed = rights().close("1010").with(last_cum_close());
    assert!(typed.said().contains("!c gives a last cum close of 1000.00"));
}

#[test]
fn an_earlier_rights_issue_takes_its_own_close() {
    let files = vec![cum(), last_cum_close(), list(&[(EX_DATE, "rights 1:4 @ 500")])];
    let dividend = Setup::typed("dividend 30", "2024-07-05");
    check_figures(&dividend, vec![(files, "900 990 / 111 / 3330 /", &[])]);
}

#[test]
fn a_cash_close_stands_in_for_a_price_on_the_basis_of_the_ex_date() {
    let close = closes("c", "19-JUN-2024", "1000");
    let dividend = Setup::typed("dividend 30", "2024-06-26").with_all([bare("mine"), close]);

    assert_eq!(dividend.resolve().scenario.share_price, Some(price("1000")));
    assert_eq!(dividend.with(bonus_list()).resolve().scenario.share_price, Some(price("500")));
}
