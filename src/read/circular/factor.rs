//! The printed factor, and the close that a rights factor rests on.

use rust_decimal::Decimal;

use super::arithmetic::{Witnesses, exact_factor, partial_factors, prints_as};
use super::candidate::{Candidate, Standing, choose, distinct};
use super::prose::Prose;
use super::vocabulary::Label;
use super::{CircularProblem, Found, Item};
use crate::adjust::{Factor, Rule};
use crate::model::{Action, Kind, Price};

/// A figure below 1 with so many decimals is no price or lot, wherever it stands in a rights notice.
const DECIMALS_OF_A_FACTOR: u32 = 4;

pub fn candidates(prose: &Prose) -> Vec<Candidate<Decimal>> {
    let mut all: Vec<_> = prose.under(Label::Factor).map(|mention| mention.figure).collect();

    if prose.places_of(Kind::Rights).next().is_some() && !all.iter().any(Candidate::is_stated) {
        for (at, token) in prose.tokens.iter().enumerate() {
            let is_one =
                |value: &Decimal| value.scale() >= DECIMALS_OF_A_FACTOR && *value < Decimal::ONE;
            let is_near_one = |value: &Decimal| *value > Decimal::new(5, 1);
            all.extend(
                token
                    .number()
                    .filter(is_one)
                    .filter(is_near_one)
                    .map(|value| prose.stated(at, value)),
            );
        }
    }

    all.retain(|found| Factor::given(found.value, false).is_ok());
    distinct(all, Decimal::eq)
}

/// Any other price is a loose candidate: only the factor can show that it is the close.
pub fn closes(prose: &Prose) -> Vec<Candidate<Price>> {
    let mut all = prose.prices(Label::Close);
    all.extend(
        prose
            .prices(Label::Price)
            .into_iter()
            .map(|price| Candidate { standing: Standing::Loose, ..price }),
    );
    distinct(all, Price::eq)
}

pub fn close(
    action: Option<&Action>,
    witnesses: &Witnesses,
    doubts: &mut Vec<CircularProblem>,
) -> Found<Price> {
    let action = action.filter(|action| action.has(Kind::Rights))?;
    let gives_factor = |close: Price| {
        let is_it = |found: &Candidate<Decimal>| {
            found.is_stated()
                && found.value.scale() >= 6
                && exact_factor(action, Some(close)).is_some_and(|f| prints_as(f, found.value))
        };
        witnesses.factors.iter().any(is_it)
    };
    // Many closes give the same lot and much the same strikes, so those cannot vouch for one that is not stated.
    let support = |close: &Candidate<Price>| {
        if close.is_stated() {
            witnesses.support_at(action, Some(close.value))
        } else {
            usize::from(gives_factor(close.value))
        }
    };
    let mut closes = witnesses.closes.clone();
    if witnesses.factors.iter().any(Candidate::is_stated) {
        // With the factor in hand, an example's made-up close is not worth a warning.
        closes.retain(|close| close.is_stated() || gives_factor(close.value));
    }
    choose(Item::Close, closes, support, doubts)
}

pub fn read(
    action: Option<&Action>,
    close: Option<Price>,
    witnesses: &Witnesses,
    doubts: &mut Vec<CircularProblem>,
) -> Found<Decimal> {
    // A dividend's circular may print the amount under this label.
    if action.is_some_and(|action| action.parts().iter().all(|part| !part.kind().has_factor())) {
        return None;
    }
    let exact = action.and_then(|action| exact_factor(action, close));
    let agrees = |printed: Decimal| exact.is_some_and(|exact| prints_as(exact, printed));
    let parts = action.map(partial_factors).unwrap_or_default();
    let is_of_a_part =
        |printed: Decimal| !agrees(printed) && parts.iter().any(|&part| prints_as(part, printed));
    let is_shortened = |found: &Candidate<Decimal>| {
        let in_full = |other: &Candidate<Decimal>| {
            other.standing >= found.standing
                && other.value.scale() > found.value.scale()
                && prints_as(other.value, found.value)
        };
        witnesses.factors.iter().any(in_full)
    };
    let rivals =
        witnesses.factors.iter().filter(|found| !is_of_a_part(found.value) && !is_shortened(found));
    let support = |found: &Candidate<Decimal>| match (
        exact,
        Factor::given(found.value, found.value < Decimal::ONE),
    ) {
        (None, Ok(factor)) => {
            witnesses.support_of_rule(Rule::Adjust { dividend: None, factor: Some(factor) })
        }
        _ => usize::from(agrees(found.value)),
    };
    choose(Item::Factor, rivals.copied().collect(), support, doubts)
}
