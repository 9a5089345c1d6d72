//! A rights issue: its ratio and its full issue price.

use std::ops::Range;

use rust_decimal::Decimal;

use super::Terms;
use super::ratios::{self, Given, REACH};
use crate::model::{Kind, Part, Price};
use crate::read::circular::candidate::{Candidate, Standing, distinct};
use crate::read::circular::prose::Prose;
use crate::read::circular::sentence::{rupees, says, sentence, within};
use crate::read::circular::vocabulary::Label;
use crate::read::values::tokens::{behind, phrase};

pub fn readings(prose: &Prose, given: &[Given]) -> Vec<Terms> {
    let ratios = ratios::of_kind(given, Kind::Rights);
    if let Some(both) = two_tranches(prose, &ratios) {
        return vec![both];
    }
    let prices = issue_prices(prose, 0..prose.tokens.len());
    let mut readings = Vec::new();
    for Given { ratio, .. } in ratios {
        for price in &prices {
            let standing = ratio.standing.min(price.standing);
            readings.push(Terms {
                value: vec![Part::Rights(ratio.value, Some(price.value))],
                line: ratio.line,
                standing,
            });
        }
        if prices.is_empty() {
            readings.push(ratio.with(vec![Part::Rights(ratio.value, None)]));
        }
    }
    readings
}

/// Fully and partly paid shares may be offered together, each with its ratio and then its price.
fn two_tranches(prose: &Prose, ratios: &[Given]) -> Option<Terms> {
    let mut stated: Vec<&Given> = ratios.iter().filter(|given| given.ratio.is_stated()).collect();
    stated.sort_by_key(|given| given.at);
    let [first, second, ..] = stated.as_slice() else { return None };
    let one = issue_prices(prose, first.at..second.at).first()?.value;
    let other = issue_prices(prose, second.at..second.at + REACH).first()?.value;
    let parts = vec![
        Part::Rights(first.ratio.value, Some(one)),
        Part::Rights(second.ratio.value, Some(other)),
    ];
    (one != other && says(&prose.tokens, "partly")).then(|| first.ratio.with(parts))
}

/// The full prices that are stated, or follow from the premium and the face value.
fn issue_prices(prose: &Prose, range: Range<usize>) -> Vec<Candidate<Price>> {
    let labelled = prose.under(Label::IssuePrice).filter(|mention| range.contains(&mention.at));
    let mut amounts: Vec<Candidate<Decimal>> = labelled.map(|mention| mention.figure).collect();
    // An unlabelled price may be only what is paid on application.
    if !amounts.iter().any(Candidate::is_stated) {
        amounts.extend(premium_and_face(prose, &range));
    }
    amounts.extend(range.clone().filter_map(|at| offered_at(prose, at)));
    amounts.retain(Candidate::is_stated);
    distinct(
        amounts
            .iter()
            .filter_map(|amount| Some(amount.with(Price::new(amount.value).ok()?)))
            .collect(),
        Price::eq,
    )
}

/// `at Rs 120` or `at a price of Rs 120`, in a sentence about the offer.
fn offered_at(prose: &Prose, at: usize) -> Option<Candidate<Decimal>> {
    let tokens = &prose.tokens;
    let amount = rupees(tokens, at)?;
    let sign =
        at - behind(tokens, at, 2).take_while(|token| token.is(".") || token.is_currency()).count();
    let leads_here = |start: &usize| {
        ["at|@", "at|for a|the? price of?"]
            .iter()
            .any(|words| phrase(tokens, *start, words) == Some(sign))
    };
    let start = (sign.saturating_sub(4)..sign).find(leads_here)?;
    let is_of_trading = behind(tokens, start, 3)
        .any(|word| word.is("close|closes|closed|trades|traded|trading|settled|stood"));
    let is_premium = phrase(tokens, at + 1, "/? -? premium").is_some();
    let whole = sentence(tokens, at);
    let is_of_offer = prose.names(Kind::Rights, whole.clone())
        || says(within(tokens, whole), "ratio|every|offered|issued");
    (is_of_offer && !is_of_trading && !is_premium).then(|| prose.stated(at, amount))
}

fn premium_and_face(prose: &Prose, range: &Range<usize>) -> Option<Candidate<Decimal>> {
    let stated = |label| {
        prose.under(label).find(|mention| mention.figure.is_stated() && range.contains(&mention.at))
    };
    let premium = stated(Label::Premium)?.figure;
    let of_each = |at: usize| {
        rupees(&prose.tokens, at).filter(|_| phrase(&prose.tokens, at + 1, "/? -? each").is_some())
    };
    let face = stated(Label::FaceValue)
        .map(|face| face.figure.value)
        .or_else(|| range.clone().find_map(of_each))?;
    Some(Candidate {
        value: premium.value.checked_add(face)?,
        line: premium.line,
        standing: Standing::Stated,
    })
}
