//! A rights issue: its ratio and its full issue price.

use std::ops::Range;

use rust_decimal::Decimal;

use super::TermsCandidate;
use super::ratios::{self, REACH, RatioCandidate};
use crate::model::{ActionKind, ActionPart, Price};
use crate::read::circular::candidate::{Candidate, distinct};
use crate::read::circular::prose::Prose;
use crate::read::circular::text::sentence::{rupees, says, says_at, sentence, within};
use crate::read::circular::text::vocabulary::{EACH, Label};
use crate::read::values::tokens::{behind, phrase_end};

/// Every reading of a rights issue: each ratio with each issue price.
pub fn readings(prose: &Prose, all_ratios: &[RatioCandidate]) -> Vec<TermsCandidate> {
    let ratios = ratios::of_kind(all_ratios, ActionKind::Rights);
    if let Some(both) = two_tranches(prose, &ratios) {
        return vec![both];
    }

    let prices = issue_prices(prose, 0..prose.tokens.len());
    let mut readings = Vec::new();
    for found in ratios {
        for price in &prices {
            readings.push(Candidate {
                value: vec![ActionPart::Rights(found.value.ratio, Some(price.value))],
                line: found.line,
                standing: found.standing.min(price.standing),
            });
        }
        if prices.is_empty() {
            readings.push(found.with(vec![ActionPart::Rights(found.value.ratio, None)]));
        }
    }
    readings
}

/// Fully and partly paid shares may be offered together, each with its ratio and then its price.
fn two_tranches(prose: &Prose, ratios: &[RatioCandidate]) -> Option<TermsCandidate> {
    let mut stated: Vec<_> = ratios.iter().filter(|found| found.is_stated()).collect();
    stated.sort_by_key(|found| found.value.at);
    let [first, second, ..] = stated.as_slice() else { return None };

    let first_price = issue_prices(prose, first.value.at..second.value.at).first()?.value;
    let second_price = issue_prices(prose, second.value.at..second.value.at + REACH).first()?.value;
    if first_price == second_price || !says(&prose.tokens, "partly") {
        return None;
    }

    Some(first.with(vec![
        ActionPart::Rights(first.value.ratio, Some(first_price)),
        ActionPart::Rights(second.value.ratio, Some(second_price)),
    ]))
}

/// The full prices that are stated, or follow from the premium and the face value.
fn issue_prices(prose: &Prose, range: Range<usize>) -> Vec<Candidate<Price>> {
    let labelled = prose.under(Label::IssuePrice).filter(|mention| range.contains(&mention.at));
    let mut amounts: Vec<Candidate<Decimal>> = labelled.map(|mention| mention.figure).collect();
    if !amounts.iter().any(Candidate::is_stated) {
        amounts.extend(premium_and_face(prose, &range));
    }
    // An unlabelled price may be only what is paid on application, so it does not displace that sum.
    amounts.extend(range.filter_map(|at| offered_at(prose, at)));

    let stated = amounts.into_iter().filter(Candidate::is_stated);
    distinct(stated.filter_map(|amount| amount.as_price()), Price::eq)
}

/// `at Rs 120` or `at a price of Rs 120`, in a sentence about the offer.
fn offered_at(prose: &Prose, at: usize) -> Option<Candidate<Decimal>> {
    const AT_A_PRICE: [&str; 2] = ["at|@", "at|for a|the? price of?"];
    const OF_TRADING: &str = "close|closes|closed|trades|traded|trading|settled|stood";

    let tokens = &prose.tokens;
    let amount = rupees(tokens, at)?;
    let sign_at =
        at - behind(tokens, at, 2).take_while(|token| token.is(".") || token.is_currency()).count();
    let start = (sign_at.saturating_sub(4)..sign_at).find(|&start| {
        AT_A_PRICE.iter().any(|words| phrase_end(tokens, start, words) == Some(sign_at))
    })?;

    let is_of_trading = behind(tokens, start, 3).any(|word| word.is(OF_TRADING));
    let is_premium = says_at(tokens, at + 1, "/? -? premium");
    let whole = sentence(tokens, at);
    let is_of_offer = prose.names_within(ActionKind::Rights, whole.clone())
        || says(within(tokens, whole), "ratio|every|offered|issued");
    (is_of_offer && !is_of_trading && !is_premium).then(|| prose.given_at(at, amount))
}

/// The premium plus the face value, which has its label or is given as `Rs 10 each`.
fn premium_and_face(prose: &Prose, range: &Range<usize>) -> Option<Candidate<Decimal>> {
    let tokens = &prose.tokens;
    let premium = first_stated(prose, Label::Premium, range)?;
    let face_value = match first_stated(prose, Label::FaceValue, range) {
        Some(labelled) => labelled.value,
        None => range
            .clone()
            .filter(|&at| says_at(tokens, at + 1, EACH))
            .find_map(|at| rupees(tokens, at))?,
    };
    Some(premium.with(premium.value.checked_add(face_value)?))
}

fn first_stated(prose: &Prose, label: Label, range: &Range<usize>) -> Option<Candidate<Decimal>> {
    let in_range = prose.under(label).filter(|mention| range.contains(&mention.at));
    in_range.map(|mention| mention.figure).find(Candidate::is_stated)
}
