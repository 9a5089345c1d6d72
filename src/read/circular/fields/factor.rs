//! The printed factor, and the close that a rights factor rests on.

use rust_decimal::Decimal;

use crate::adjust::Rule;
use crate::model::{Action, ActionKind, Price};
use crate::read::circular::candidate::{Candidate, Located, Standing, choose, distinct};
use crate::read::circular::checks::arithmetic::{
    Witnesses, bare_factor, exact_factor, gives_factor, partial_factors, prints_as,
};
use crate::read::circular::prose::Prose;
use crate::read::circular::text::vocabulary::Label;
use crate::read::circular::{CircularItem, CircularProblem};

/// A figure just below 1 with so many decimals is no price or lot, wherever it stands in a rights notice.
const DECIMALS_OF_A_FACTOR: u32 = 4;
/// A factor with fewer decimals fits too many closes to vouch for one.
const DECIMALS_THAT_FIX_A_CLOSE: u32 = 6;

/// Every figure that could be the factor.
pub fn candidates(prose: &Prose) -> Vec<Candidate<Decimal>> {
    let mut all: Vec<_> = prose.under(Label::Factor).map(|mention| mention.figure).collect();

    if prose.names(ActionKind::Rights) && !all.iter().any(Candidate::is_stated) {
        for (at, token) in prose.tokens.iter().enumerate() {
            if let Some(value) = token.number().filter(looks_like_rights_factor) {
                all.push(prose.given_at(at, value));
            }
        }
    }

    all.retain(|found| bare_factor(found.value).is_some());
    distinct(all, Decimal::eq)
}

fn looks_like_rights_factor(value: &Decimal) -> bool {
    let half = Decimal::new(5, 1);
    value.scale() >= DECIMALS_OF_A_FACTOR && half < *value && *value < Decimal::ONE
}

/// The candidates for the close. Any other price is a loose one: only the factor can show that it is the close.
pub fn closes(prose: &Prose) -> Vec<Candidate<Price>> {
    let mut all = prose.prices(Label::Close);
    for price in prose.prices(Label::Price) {
        all.push(Candidate { standing: Standing::Loose, ..price });
    }
    distinct(all, Price::eq)
}

/// Chooses the close of a rights issue.
pub fn close(
    action: Option<&Action>,
    witnesses: &Witnesses,
    doubts: &mut Vec<CircularProblem>,
) -> Option<Located<Price>> {
    let action = action.filter(|action| action.has(ActionKind::Rights))?;

    let mut closes = witnesses.closes.clone();
    if witnesses.factors.iter().any(Candidate::is_stated) {
        // With the factor in hand, an example's made-up close is not worth a warning.
        closes.retain(|close| {
            close.is_stated() || is_fixed_by_factor(close.value, action, witnesses)
        });
    }
    choose(CircularItem::Close, closes, |close| support_of_close(close, action, witnesses), doubts)
}

/// Many closes give the same lot and much the same strikes, so those cannot vouch for one that is not stated.
fn support_of_close(close: &Candidate<Price>, action: &Action, witnesses: &Witnesses) -> usize {
    if close.is_stated() {
        witnesses.support_at(action, Some(close.value))
    } else {
        usize::from(is_fixed_by_factor(close.value, action, witnesses))
    }
}

fn is_fixed_by_factor(close: Price, action: &Action, witnesses: &Witnesses) -> bool {
    witnesses.factors.iter().any(|printed| {
        printed.is_stated()
            && printed.value.scale() >= DECIMALS_THAT_FIX_A_CLOSE
            && gives_factor(action, Some(close), printed.value)
    })
}

/// Chooses the factor of the whole action.
pub fn read(
    action: Option<&Action>,
    close: Option<Price>,
    witnesses: &Witnesses,
    doubts: &mut Vec<CircularProblem>,
) -> Option<Located<Decimal>> {
    // A dividend's circular may print the amount under this label.
    if action.is_some_and(|action| action.parts().iter().all(|part| !part.kind().has_factor())) {
        return None;
    }
    let exact = action.and_then(|action| exact_factor(action, close));
    let parts = action.map(partial_factors).unwrap_or_default();

    let mut rivals = witnesses.factors.clone();
    // A bonus with a split may print each part's factor too, and those are no rivals of the whole's.
    rivals.retain(|printed| {
        let is_of_the_whole = exact.is_some_and(|exact| prints_as(exact, printed.value));
        let is_of_a_part = parts.iter().any(|&part| prints_as(part, printed.value));
        (is_of_the_whole || !is_of_a_part) && !is_shortened(printed, &witnesses.factors)
    });
    choose(
        CircularItem::Factor,
        rivals,
        |printed| support_of_factor(printed.value, exact, witnesses),
        doubts,
    )
}

/// Whether the same factor is printed with more decimals elsewhere, and no less firmly.
fn is_shortened(factor: &Candidate<Decimal>, all: &[Candidate<Decimal>]) -> bool {
    all.iter().any(|other| {
        other.standing >= factor.standing
            && other.value.scale() > factor.value.scale()
            && prints_as(other.value, factor.value)
    })
}

/// The terms vouch for a factor if they can, and else the lots and strikes do.
fn support_of_factor(printed: Decimal, exact: Option<Decimal>, witnesses: &Witnesses) -> usize {
    if let Some(exact) = exact {
        return usize::from(prints_as(exact, printed));
    }
    let Some(factor) = bare_factor(printed) else { return 0 };
    witnesses.support_of_rule(Rule::Adjust { dividend: None, factor: Some(factor) })
}
