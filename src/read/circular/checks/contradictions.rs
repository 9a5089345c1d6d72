//! The fields of a circular against each other, as read or as corrected.

use rust_decimal::Decimal;

use super::arithmetic::{exact_factor, gives_strike, prints_as, rule};
use crate::adjust::{Rule, round};
use crate::model::{Action, ActionKind, ActionPart, Price};
use crate::read::circular::doubt::{CircularProblem, Seen};
use crate::read::circular::{Circular, CircularItem};

/// A computed factor is shown to at least so many decimals.
const SHOWN_DECIMALS: u32 = 6;

impl Circular {
    /// Brings the doubts that rest on arithmetic up to date.
    pub(in crate::read::circular) fn cross_check(&mut self) {
        self.doubts.retain(|doubt| !doubt.is_arithmetic());
        let Some(action) = self.reading.action() else { return };

        let mut found: Vec<CircularProblem> =
            self.factor_against_terms(action).into_iter().collect();
        if let Some(rule) = rule(action, self.close, self.published.factor) {
            found.extend(self.lots_against_terms(rule));
            found.extend(self.strikes_against_terms(rule));
        }

        // Contradictions come first, and among them those of arithmetic.
        self.doubts.splice(..0, found);
        self.doubts.sort_by_key(|doubt| !doubt.is_contradiction());
    }

    fn seen(&self, item: CircularItem) -> Seen {
        Seen { value: self.get(item), line: self.evidence(item).map(|(line, _)| *line) }
    }

    fn terms(&self) -> Seen {
        let mut terms = self.seen(CircularItem::Action);
        if let Some(close) = self.close {
            terms.value = format!("{} at a close of {close}", terms.value);
        }
        terms
    }

    fn factor_against_terms(&self, action: &Action) -> Option<CircularProblem> {
        let printed = self.published.factor?;
        let exact = exact_factor(action, self.close);
        let agrees = match exact {
            Some(exact) => prints_as(exact, printed),
            None => could_be_of_rights(action, printed),
        };
        if agrees {
            return None;
        }

        let decimals = printed.scale().max(SHOWN_DECIMALS);
        Some(CircularProblem::FactorAgainstTerms {
            terms: self.terms(),
            printed: self.seen(CircularItem::Factor),
            computed: exact.map(|exact| round::to_places(exact, decimals).normalize()),
        })
    }

    fn lots_against_terms(&self, rule: Rule) -> Vec<CircularProblem> {
        let mut found = Vec::new();
        if let (Some(old), Some(new)) = (self.old_lot, self.published.lot)
            && rule.lot(old) != Some(new)
        {
            found.push(CircularProblem::LotsAgainstTerms {
                terms: self.terms(),
                old: self.seen(CircularItem::OldLot),
                new: self.seen(CircularItem::NewLot),
                computed: rule.lot(old),
            });
        }

        // The nearest expiry's lots are the fields above.
        for lot in self.expiry_lots.iter().skip(1) {
            if let Some(old) = lot.old
                && rule.lot(old) != Some(lot.new)
            {
                found.push(CircularProblem::LotsAgainstTerms {
                    terms: self.terms(),
                    old: Seen::on_line(old, lot.line),
                    new: Seen::on_line(lot.new, lot.line),
                    computed: rule.lot(old),
                });
            }
        }

        if self.old_lot.is_none()
            && self.published.lot.is_some_and(|new| rule.lot_before(new).is_none())
        {
            let new = self.seen(CircularItem::NewLot);
            found.push(CircularProblem::LotOutOfReach { terms: self.terms(), new });
        }
        found.dedup();
        found
    }

    fn strikes_against_terms(&self, rule: Rule) -> Option<CircularProblem> {
        // A reference price may show that the dividend is an ordinary one, which is not deducted.
        let dividend = if self.reference_price.is_some() { None } else { rule.dividend() };
        let rules = [rule, Rule::Adjust { dividend, factor: rule.factor() }];
        let mut wrong = self
            .strikes
            .iter()
            .filter(|row| !rules.iter().any(|&rule| gives_strike(rule, row, self.strike_tick)));
        let first = wrong.next()?;

        let tick = self.strike_tick.unwrap_or(Price::from_paise(5));
        Some(CircularProblem::StrikesAgainstTerms {
            terms: self.terms(),
            old: first.old,
            new: Seen::on_line(first.new, first.line),
            computed: rule.price(first.old, tick).and_then(|moved| moved.new),
            count: 1 + wrong.count(),
        })
    }
}

/// Whether a factor is possible without knowing the close: a rights factor lies between that of free
/// shares and 1. Any other action passes, since nothing is known against it.
fn could_be_of_rights(action: &Action, printed: Decimal) -> bool {
    if !action.is_only(ActionKind::Rights) {
        return true;
    }

    let mut offered_per_share = Decimal::ZERO;
    for part in action.parts() {
        if let ActionPart::Rights(ratio, _) = part {
            offered_per_share += ratio.a() / ratio.b();
        }
    }
    let if_free = Decimal::ONE / (Decimal::ONE + offered_per_share);
    printed <= Decimal::ONE && printed >= round::to_places(if_free, printed.scale())
}
