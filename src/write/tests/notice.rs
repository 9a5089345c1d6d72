//! The desk notice.

use super::*;

fn rupees(whole: u32) -> Option<Price> {
    Some(Price::from_paise(whole * 100))
}

/// A future and two strikes of POWERGRID in July 2021.
fn powergrid(action: &str) -> Scenario {
    let expiry = date("2021-07-29");
    let mut scenario = Scenario::new(Symbol::new("POWERGRID").unwrap(), Rules::default());
    scenario.terms.action = notation::action(action).ok();
    scenario.terms.ex_date = Some(expiry);
    scenario.lot = Shares::try_from(4_000).ok();
    scenario.contracts =
        [230, 240].map(|strike| Contract::new(expiry, OptionType::Both, rupees(strike))).into();
    scenario.set_futures_price(expiry, rupees(232));
    scenario
}

fn notice(scenario: &Scenario) -> String {
    let outcome = Outcome::of(scenario);
    let mut report = Report::new(String::new(), positions(), Grouping::Indian);
    report.subject = Some((scenario, &outcome));
    report.doubt = "indicative".to_owned();
    report.findings = vec![Remark::note("A note.")];
    written(&report, Format::Annexure)
}

#[test]
fn has_the_particulars_and_numbered_annexures_of_a_circular() {
    let mut scenario = powergrid("bonus 1:3");
    scenario.sources = vec!["fo.csv".to_owned()];
    scenario.scheme =
        Some(Scheme { step: Price::from_paise(250), each_side: 10, intraday: Some(5) });
    let expected = "\
exdate desk notice: adjustment of futures and options contracts
This is a preview, computed by exdate. It is not an exchange document.

Symbol                 : POWERGRID
Terms                  : bonus 1:3
Ex-date                : 29-Jul-2021
Adjustment factor      : 1.333333
Factor decimals        : 6
Existing market lot    : 4000
Revised market lot     : 5333
Strike tick            : 0.05
Futures tick           : 0.05

Annexure 1: strikes
Sr. No.  Instrument  Symbol     Expiry date  Old Strike Price  New Strike Price
      1  OPTSTK      POWERGRID  29-JUL-2021            230.00            172.50
      2  OPTSTK      POWERGRID  29-JUL-2021            240.00            180.00

Annexure 2: futures
Sr. No.  Instrument  Symbol     Expiry date    Old Base Price    New Base Price
      1  FUTSTK      POWERGRID  29-JUL-2021            232.00            174.00

Annexure 3: strike scheme
Symbol     Step value  In-At-Out of the money  Additional intraday
POWERGRID         2.5                 10-1-10                    5

Remarks on this preview
- In doubt: indicative.
- Bonus 1:3, one new share for every three held.
- From fo.csv.
- A note.
";
    assert_eq!(notice(&scenario), expected);
}

#[test]
fn an_estimate_or_a_worked_back_lot_is_not_passed_off_as_known() {
    let mut scenario = powergrid("bonus 1:1");
    scenario.origins.lot = Origin::WorkedBack;
    let notice = notice(&scenario);
    assert!(notice.contains("\nThe strike scheme is not known. A step near 5 is an estimate.\n"));
    assert!(notice.contains("Revised market lot") && !notice.contains("Existing market lot"));
}

#[test]
fn a_demerger_has_no_annexure() {
    let notice = notice(&powergrid("demerger"));
    assert!(!notice.contains("Annexure") && !notice.contains("scheme"), "{notice}");
}

#[test]
fn needs_one_adjustment_to_describe() {
    let error = report(&full_report(), Format::Annexure, &mut Vec::new(), &Progress::default())
        .unwrap_err();
    assert!(error.to_string().starts_with("an annexure describes one symbol's adjustment"));
}
