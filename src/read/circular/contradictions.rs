//! The fields of a circular against each other, as read or as corrected.

use rust_decimal::Decimal;

use super::arithmetic::{exact_factor, gives_strike, prints_as, rule};
use super::doubt::{CircularProblem, Seen};
use super::{Circular, Item};
use crate::adjust::{Rule, round};
use crate::model::{Action, Kind, Part, Price};

impl Circular {
    /// Brings the doubts that rest on arithmetic up to date.
    pub(super) fn cross_check(&mut self) {
        self.doubts.retain(|doubt| !doubt.is_arithmetic());
        let Some(action) = self.reading.action() else { return };
        let mut found: Vec<CircularProblem> =
            self.factor_against_terms(action).into_iter().collect();
        if let Some(rule) = rule(action, self.close, self.published.factor) {
            found.extend(self.lots_against_terms(rule));
            found.extend(self.strikes_against_terms(rule));
        }
        self.doubts.splice(..0, found);
        self.doubts.sort_by_key(|doubt| !doubt.is_contradiction());
    }

    fn seen(&self, item: Item) -> Seen {
        Seen { value: self.get(item), line: self.evidence(item).map(|(line, _)| *line) }
    }

    fn terms(&self) -> Seen {
        let mut terms = self.seen(Item::Action);
        if let Some(close) = self.close {
            terms.value = format!("{} at a close of {close}", terms.value);
        }
        terms
    }

    fn factor_against_terms(&self, action: &Action) -> Option<CircularProblem> {
        let printed = self.published.factor?;
        let exact = exact_factor(action, self.close);
        if exact
            .map_or_else(|| could_be_of_rights(action, printed), |exact| prints_as(exact, printed))
        {
            return None;
        }
        let computed =
            exact.map(|exact| round::to_places(exact, printed.scale().max(6)).normalize());
        Some(CircularProblem::FactorAgainstTerms {
            terms: self.terms(),
            printed: self.seen(Item::Factor),
            computed,
        })
    }

    fn lots_against_terms(&self, rule: Rule) -> Vec<CircularProblem> {
        let mut found = Vec::new();
        let mut check = |old_lot, new_lot, old: Seen, new: Seen| {
            if rule.lot(old_lot) != Some(new_lot) {
                found.push(CircularProblem::LotsAgainstTerms {
                    terms: self.terms(),
                    old,
                    new,
                    computed: rule.lot(old_lot),
                });
            }
        };
        if let (Some(old), Some(new)) = (self.old_lot, self.published.lot) {
            check(old, new, self.seen(Item::OldLot), self.seen(Item::NewLot));
        }
        // The nearest expiry's lots are the fields above.
        for lot in self.expiry_lots.iter().skip(1) {
            if let Some(old) = lot.old {
                let seen = |value: String| Seen { value, line: Some(lot.line) };
                check(old, lot.new, seen(old.to_string()), seen(lot.new.to_string()));
            }
        }
        if self.old_lot.is_none()
            && self.published.lot.is_some_and(|new| rule.lot_before(new).is_none())
        {
            found.push(CircularProblem::LotOutOfReach {
                terms: self.terms(),
                new: self.seen(Item::NewLot),
            });
        }
        found.dedup();
        found
    }

    fn strikes_against_terms(&self, rule: Rule) -> Option<CircularProblem> {
        // A reference price may show that the dividend is an ordinary one, which is not deducted.
        let dividend = rule.dividend().filter(|_| self.reference_price.is_none());
        let rules = [rule, Rule::Adjust { dividend, factor: rule.factor() }];
        let mut wrong = self
            .strikes
            .iter()
            .filter(|row| !rules.iter().any(|&rule| gives_strike(rule, row, self.strike_tick)));
        let first = wrong.next()?;
        Some(CircularProblem::StrikesAgainstTerms {
            terms: self.terms(),
            old: first.old,
            new: Seen { value: first.new.to_string(), line: Some(first.line) },
            computed: rule
                .price(first.old, self.strike_tick.unwrap_or(Price::paise(5)))
                .and_then(|moved| moved.new),
            count: 1 + wrong.count(),
        })
    }
}

/// Whatever the close, a rights factor lies between that of free shares and 1.
fn could_be_of_rights(action: &Action, printed: Decimal) -> bool {
    if !action.is_only(Kind::Rights) {
        return true;
    }
    let per_share_held = |part: &Part| {
        if let Part::Rights(ratio, _) = part { ratio.a() / ratio.b() } else { Decimal::ZERO }
    };
    let offered: Decimal = action.parts().iter().map(per_share_held).sum();
    printed <= Decimal::ONE
        && printed >= round::to_places(Decimal::ONE / (Decimal::ONE + offered), printed.scale())
}
