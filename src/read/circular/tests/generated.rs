//! Notices built from random terms, wordings and distracting numbers give the right terms, or none.

use fastrand::Rng;
use rust_decimal::Decimal;

use crate::adjust::{Factor, Rule};
use crate::model::text::{format_date, text_or_empty};
use crate::model::{Action, Date, FactorDecimals, Price, Shares};
use crate::read::circular::{CircularItem, parse};
use crate::read::values::notation;

const BONUS: [&str; 5] = [
    "Bonus issue ratio : {a}:{b}",
    "The board approved bonus shares in the proportion of {a}:{b}.",
    "It will allot {a} bonus equity shares of Rs. 10/- (Rupees Ten only) each for every {b} shares held.",
    "For every {b} shares held, {a} new shares are given as a bonus.",
    "This follows a {a}-for-{b} bonus issue.",
];
const SPLIT: [&str; 4] = [
    "Stock split ratio : {a}:{b}",
    "The sub-division takes the face value from Rs. {a}/- to Rs. {b}/- per share.",
    "Stock split\nOld face value : Rs {a}\nNew face value : Rs {b}",
    "Shares of Rs {a} each are split into shares of Rs {b} each.",
];
const RIGHTS: [&str; 3] = [
    "Rights ratio : {a}:{b}\nIssue price : Rs. {price}",
    "It offers {a} rights shares for every {b} shares held at a price of Rs {price} per share.",
    "There is a rights issue in the ratio of {a}:{b} at Rs. {price}/- per share.",
];
const DIVIDEND: [&str; 4] = [
    "Dividend amount per share : Rs {price}",
    "It declared an interim dividend of Rs. {price} per equity share of face value Rs. 2 each.",
    "Futures are carried at the settlement price less Rs. {price} (dividend amount).",
    "The company pays Rs {price} per share as special dividend, in all Rs {n} crore.",
];
const EX_DATE: [&str; 4] = [
    "Ex-date : {ex}",
    "Contracts change at the end of day on {cum}, the ex-date being {ex}.",
    "The changes are effective from {ex}.",
    "The record date is {later} and the ex-date is {ex}.",
];
const FACTOR: [&str; 3] = [
    "Adjustment factor : {factor}",
    "The adjustment factor for this action shall be {factor}.",
    "No factor is given here.",
];
const LOTS: [&str; 6] = [
    "The revised market lot would be {new}.",
    "Existing market lot - {old}; Adjusted market lot - {new} ({old} * {factor})",
    "The lot size will change from {old} to {new}.",
    "The lot size will be {new} instead of {old}.",
    "Old lot size  New lot size\n{old}  {new}",
    "Adjusted lot = old lot x adjustment factor = {old} x {factor} = {new}.",
];
const DISTRACTIONS: [&str; 12] = [
    "For the market lot see Circular no. {n}/2025.",
    "The adjustment factor is explained in Annexure - {small}.",
    "Download Ref No: NSE/FAOP/{n}",
    "The market lot applies to the May 2025 expiry.",
    "Suppose that on the pre-ex-date ({cum}) the future closes at {n}. It opens near {n}.\nNote that this is made up.",
    "For example, a lot size of {n} would be a new lot size of {n}.\nNote that this is made up.",
    "Strikes now run from Rs {n} to Rs {n}.",
    "Call 022-{n}{n} before 15:30 on {cum}.",
    "The face value is Rs. 10/- (Rupees Ten only) each.",
    "Its last bonus, of {small}:7, was in 2017.",
    "A position of {small} lots stays at {small} lots.",
    "The factor is rounded to {small} decimals, and the margin is {small}%.",
];

struct Made {
    text: String,
    action: Action,
    ex_date: Date,
    factor: Option<Decimal>,
    old_lot: Shares,
    new_lot: Shares,
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

fn make(rng: &mut Rng) -> Made {
    let price = Decimal::new(rng.i64(100..30_000), 2);
    let (mut a, mut b) = (rng.u32(1..6), rng.u32(1..30));
    let (terms, wording) = match rng.u8(..4) {
        0 => (format!("bonus {a}:{b}"), pick(rng, &BONUS)),
        1 => {
            (a, b) = [(10, 1), (10, 2), (10, 5), (5, 1), (5, 2), (2, 1)][rng.usize(..6)];
            (format!("split {a}:{b}"), pick(rng, &SPLIT))
        }
        2 => (format!("rights {a}:{b} @ {price}"), pick(rng, &RIGHTS)),
        _ => (format!("dividend {price}"), pick(rng, &DIVIDEND)),
    };
    let action = notation::action(&terms).unwrap();
    let factor =
        Factor::of(&action, Price::new(Decimal::from(400)).ok(), FactorDecimals::default())
            .unwrap();
    let old_lot = Shares::new((25 * rng.u32(2..200)).into()).unwrap();
    let new_lot = Rule::Adjust { dividend: None, factor }.lot(old_lot).unwrap();
    let ex_date = Date::from_yo_opt(2025, rng.u32(5..360)).unwrap();

    let mut parts = vec![wording, pick(rng, &EX_DATE)];
    if factor.is_some() {
        parts.extend([pick(rng, &FACTOR), pick(rng, &LOTS)]);
    }
    parts.extend((0..rng.u8(1..5)).map(|_| pick(rng, &DISTRACTIONS)));
    rng.shuffle(&mut parts);
    let mut text = format!(
        "Adjustment of Futures and Options contracts in the security ACME\n{}",
        parts.join("\n")
    );
    let format = pick(rng, &["%B %d, %Y", "%d-%b-%Y", "%d/%m/%Y", "%A, %d %B %Y"]);
    let factor = factor.map(Factor::value);
    let values = [
        ("{a}", a.to_string()),
        ("{b}", b.to_string()),
        ("{price}", price.to_string()),
        ("{factor}", text_or_empty(factor)),
        ("{old}", old_lot.to_string()),
        ("{new}", new_lot.to_string()),
        ("{ex}", ex_date.format(format).to_string()),
        ("{cum}", ex_date.pred_opt().unwrap().format(format).to_string()),
        ("{later}", ex_date.succ_opt().unwrap().format(format).to_string()),
        ("{small}", rng.u8(2..7).to_string()),
    ];
    for (name, value) in values {
        text = text.replace(name, &value);
    }
    while text.contains("{n}") {
        text = text.replacen("{n}", &rng.u32(10..9_000).to_string(), 1);
    }
    Made { text, action, ex_date, factor, old_lot, new_lot }
}

#[test]
fn a_generated_notice_gives_its_own_terms_or_none() {
    const NOTICES: u64 = 250;
    let mut read_in_full = 0;
    for seed in 0..NOTICES {
        let made = make(&mut Rng::with_seed(seed));
        let circular = parse(&made.text).unwrap();
        let truth = [
            (CircularItem::Symbol, "ACME".to_owned()),
            (CircularItem::Action, made.action.to_string()),
            (CircularItem::ExDate, format_date(made.ex_date)),
            (CircularItem::Close, "400.00".to_owned()),
            (CircularItem::Factor, text_or_empty(made.factor)),
            (CircularItem::OldLot, made.old_lot.to_string()),
            (CircularItem::NewLot, made.new_lot.to_string()),
        ];
        for (item, want) in truth {
            let got = circular.get(item);
            assert!(
                got.is_empty() || got == want,
                "{item:?} is {got}, not {want}, in\n{}",
                made.text
            );
        }
        assert!(
            !circular.doubts.iter().any(|doubt| doubt.is_contradiction()),
            "{:?} in\n{}",
            circular.doubts,
            made.text
        );
        let has_lot = made.factor.is_none() || circular.published.lot.is_some();
        read_in_full +=
            u64::from(circular.reading.action().is_some() && circular.ex_date.is_some() && has_lot);
    }
    // Refusing everything would be safe, and of no use.
    assert!(read_in_full * 100 >= NOTICES * 95, "only {read_in_full} were read in full");
}
