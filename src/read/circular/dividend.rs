//! The amount of a dividend, which a circular may give in parts, as a total, or both.

use std::collections::BTreeSet;

use rust_decimal::Decimal;

use super::figures::{ends_sentence, rupees};
use crate::read::tokens::{Token, behind, phrase, places};

const TOTAL: &str = "total|totalling|totaling|aggregate|aggregating";

/// One amount, and the word before "dividend" that tells it from the others.
struct Mention {
    at: usize,
    amount: Decimal,
    sort: String,
    /// It is named as a share of another amount.
    included: bool,
}

/// An amount in rupees that is not a face value or a price.
fn paid(tokens: &[Token], at: usize) -> Option<Decimal> {
    let mut lead = behind(tokens, at, 6).take_while(|token| token.number().is_none() && !token.is("dividend"));
    let is_other = lead.any(|token| token.is("face|price")) || phrase(tokens, at + 1, "/? -? each").is_some();
    rupees(tokens, at).filter(|_| !is_other)
}

fn mention(tokens: &[Token], at: usize) -> Option<Mention> {
    let goes_on = |&next: &usize| {
        !ends_sentence(tokens, next) && !tokens.get(next).is_some_and(|t| t.is("dividend|strike|strikes|lot"))
    };
    // `Rs 5 per share as special dividend`
    let leading = || (at.saturating_sub(12)..at).rev().take_while(goes_on).find_map(|earlier| paid(tokens, earlier));
    let following = || (at + 1..at + 40).take_while(goes_on).find_map(|later| paid(tokens, later));
    let labelled = || {
        let next = phrase(tokens, at + 1, "amount? pershare? (? in? rs|inr|₹? .? pershare? )? :|of|-|=?")?;
        let is_list_marker = tokens.get(next)?.text.len() == 1 && phrase(tokens, next + 1, ".|)").is_some();
        tokens.get(next)?.number().filter(|_| phrase(tokens, next + 1, "%|percent").is_none() && !is_list_marker)
    };
    let is_led = behind(tokens, at, 3).any(|token| token.is("as"));
    let amount = leading().filter(|_| is_led).or_else(following).or_else(labelled).or_else(leading)?;
    let sort = behind(tokens, at, 2).find(|token| token.is("interim|final|special") || token.is(TOTAL));
    let included = behind(tokens, at, 4).any(|token| token.is("including|includes|inclusive|comprising"));
    Some(Mention { at, amount, sort: sort.map(|token| token.text.to_lowercase()).unwrap_or_default(), included })
}

/// The whole sum and where it is first spoken of, given the places of the word "dividend".
pub fn sum(tokens: &[Token], spoken: impl Iterator<Item = usize>) -> Option<(usize, Decimal)> {
    let mentions: Vec<Mention> = spoken.take(50).filter_map(|at| mention(tokens, at)).collect();
    let first = mentions.first()?;
    let near_one = |at: usize| mentions.iter().any(|mention| mention.at.abs_diff(at) < 30);
    let mut totals = places(tokens, TOTAL).map(|(at, _)| at).filter(|&at| near_one(at));
    // A company's whole payout is a total too, but it is in crores or lakhs.
    let a_share =
        |at: usize| paid(tokens, at).filter(|_| phrase(tokens, at + 1, "crore|crores|cr|lakh|lakhs|million").is_none());
    if let Some(total) = totals.find_map(|at| (at..at + 8).find_map(a_share)) {
        return Some((first.at, total));
    }
    if mentions.iter().any(|mention| mention.included) {
        return Some((first.at, mentions.iter().map(|mention| mention.amount).max()?));
    }
    let named: BTreeSet<(&str, Decimal)> =
        mentions.iter().filter(|m| !m.sort.is_empty()).map(|m| (m.sort.as_str(), m.amount)).collect();
    let parts = named.iter().try_fold(Decimal::ZERO, |sum, (_, amount)| sum.checked_add(*amount))?;
    // An unnamed amount is the only one, or the regular dividend beside a special one, or else says the parts again.
    let unnamed = mentions
        .iter()
        .find(|m| m.sort.is_empty() && m.amount != parts)
        .filter(|_| named.iter().all(|part| part.0 == "special"));
    Some((first.at, parts.checked_add(unnamed.map_or(Decimal::ZERO, |mention| mention.amount))?))
}
