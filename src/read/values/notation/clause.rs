//! An action's text as clauses, and each clause's numbers as the terms of its kind of action.

use rust_decimal::Decimal;

use super::words::{keyword, resembles};
use crate::model::text::quoted;
use crate::model::{ActionKind, ActionPart, InvalidValue, Price, Ratio};
use crate::read::values::number::{self, DecimalMark};
use crate::read::values::tokens::{Token, TokenValue};

/// A keyword with the tokens up to the next one.
pub struct Clause<'t, 'a> {
    /// `None` for the tokens before the first keyword.
    pub kind: Option<ActionKind>,
    pub tokens: &'t [Token<'a>],
    /// The clause names a part of the one before, as in `Rs 5 including special dividend Rs 2`.
    pub is_included: bool,
}

/// Cuts the tokens at each keyword. The first clause has what stands before any, and may be empty.
pub fn split<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<Clause<'t, 'a>> {
    let mut clauses = Vec::new();
    let mut kind = None;
    let mut is_included = false;
    let mut start = 0;

    let mut at = 0;
    while at < tokens.len() {
        let Some((next_kind, end)) = keyword_or_mistyped_dividend(tokens, at) else {
            at += 1;
            continue;
        };
        let body = tokens.get(start..at).unwrap_or_default();
        at = end;

        // `Split (Sub-Division)` says one thing twice.
        if Some(next_kind) == kind && next_kind != ActionKind::Dividend && !has_terms(body) {
            continue;
        }

        clauses.push(Clause { kind, tokens: body, is_included });
        kind = Some(next_kind);
        is_included = body.iter().any(|token| token.is("including"));
        start = end;
    }

    clauses.push(Clause { kind, tokens: tokens.get(start..).unwrap_or_default(), is_included });
    clauses
}

fn keyword_or_mistyped_dividend(tokens: &[Token], at: usize) -> Option<(ActionKind, usize)> {
    keyword(tokens, at).or_else(|| {
        let word = tokens.get(at)?.lowercase();
        let is_dividend = word.ends_with("dividend") || resembles(&word, "dividend");
        is_dividend.then_some((ActionKind::Dividend, at + 1))
    })
}

fn has_terms(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| matches!(token.value, TokenValue::Number(_) | TokenValue::Ratio(..)))
}

#[derive(Clone, Copy)]
enum Term {
    Amount(Decimal),
    /// What a rights share costs above its face value.
    Premium(Decimal),
    Ratio(Ratio),
}

/// A token with its neighbours in a clause.
struct InClause<'t, 'a> {
    token: &'t Token<'a>,
    before: Option<&'t Token<'a>>,
    after: Option<&'t Token<'a>>,
    /// Only one token stands between this one and the keyword.
    is_second: bool,
}

impl InClause<'_, '_> {
    fn follows(&self, choices: &str) -> bool {
        self.before.is_some_and(|before| before.is(choices))
    }

    fn precedes(&self, choices: &str) -> bool {
        self.after.is_some_and(|after| after.is(choices))
    }

    /// Whether a mark is glued to the token's front, as in `-5` and `.5`. The point in `Rs.5` does not
    /// count, since it belongs to `Rs`.
    fn starts_with_mark(&self, mark: &str) -> bool {
        self.token.is_glued && self.before.is_some_and(|before| before.is(mark) && !before.is_glued)
    }

    /// Whether the token is negative, as in `dividend -5`. Where words follow, as in
    /// `Dividend -5 Per Share`, the hyphen only sets off the terms.
    fn is_negative(&self) -> bool {
        self.is_second
            && self.starts_with_mark("-")
            && (self.after.is_none() || self.precedes("+|@"))
    }

    fn is_ordinal(&self) -> bool {
        self.after.is_some_and(|after| after.is_glued && after.is("st|nd|rd|th"))
    }

    /// Whether a number has a point before it, or is whole and padded with a zero, as `050` is.
    fn has_doubtful_point(&self, number: Decimal) -> bool {
        let text = self.token.text;
        let is_padded = text.starts_with('0') && (text.len() > 2 || self.follows("."));
        self.starts_with_mark(".") || (is_padded && number >= Decimal::ONE && number.scale() == 0)
    }

    fn refused(&self, why: &str) -> InvalidValue {
        InvalidValue(format!("{} {why}", quoted(self.token.text)))
    }
}

impl<'t, 'a> Clause<'t, 'a> {
    fn with_neighbours(&self) -> impl Iterator<Item = InClause<'t, 'a>> {
        let tokens = self.tokens;
        tokens.iter().enumerate().map(move |(at, token)| InClause {
            token,
            before: at.checked_sub(1).and_then(|before| tokens.get(before)),
            after: tokens.get(at + 1),
            is_second: at == 1,
        })
    }

    fn terms(&self) -> Result<Vec<Term>, InvalidValue> {
        let mut terms = Vec::new();
        // The word `premium` holds for every amount up to the next ratio.
        let mut is_premium = false;

        for here in self.with_neighbours() {
            let token = here.token;
            match token.value {
                TokenValue::Number(_) | TokenValue::Ratio(..) if here.is_negative() => {
                    return Err(here.refused("has a minus sign: terms are above zero"));
                }
                TokenValue::Number(_) if here.is_ordinal() => {}
                // `dividend .50` is fifty paise.
                TokenValue::Number(digits)
                    if here.is_second && here.starts_with_mark(".") && digits.scale() == 0 =>
                {
                    let fraction =
                        number::decimal(&format!(".{}", token.text), DecimalMark::Point)?;
                    terms.push(Term::Amount(fraction));
                }
                TokenValue::Number(number) if here.has_doubtful_point(number) => {
                    return Err(here.refused("may have lost or misplaced its decimal point"));
                }
                TokenValue::Number(number) => {
                    // `1 for 3` is a ratio.
                    if here.follows("for")
                        && let Some(&Term::Amount(left)) = terms.last()
                    {
                        terms.pop();
                        terms.push(Term::Ratio(Ratio::new(left, number)?));
                    } else if is_premium || here.precedes("premium") {
                        terms.push(Term::Premium(number));
                    } else {
                        terms.push(Term::Amount(number));
                    }
                }
                TokenValue::Ratio(left, right) => {
                    terms.push(Term::Ratio(Ratio::new(left, right)?));
                    is_premium = false;
                }

                TokenValue::Word if token.is("par") && self.kind == Some(ActionKind::Rights) => {
                    terms.push(Term::Premium(Decimal::ZERO));
                }
                TokenValue::Word => {
                    is_premium |= token.is("prm|prem") || resembles(&token.lowercase(), "premium");
                }

                TokenValue::Huge => return Err(here.refused("is too large a number")),
                TokenValue::Date(_) => {
                    return Err(here.refused("is a date: give it as the ex-date"));
                }
                TokenValue::Mark('%') => {
                    let why = "a percentage is not enough: give rupees a share";
                    return Err(InvalidValue(why.to_owned()));
                }
                TokenValue::Mark('$' | '€' | '£') => return Err(here.refused("is not rupees")),
                TokenValue::Mark(_) => {}
            }
        }
        Ok(terms)
    }

    /// The parts of an action that the clause gives. `caveat` is set if one rests on the face
    /// value.
    pub fn parts(
        &self,
        face_value: Option<Price>,
        caveat: &mut Option<String>,
    ) -> Result<Vec<ActionPart>, InvalidValue> {
        let terms = self.terms()?;
        let Some(kind) = self.kind else {
            if terms.is_empty() {
                return Ok(Vec::new());
            }
            let why = "a number stands before any action: start with the kind, as in bonus 1:3";
            return Err(InvalidValue(why.to_owned()));
        };
        if self.tokens.iter().any(|token| token.is("factor")) {
            return Ok(vec![ActionPart::Factor(kind, self.factor(&terms)?)]);
        }

        let part = match (kind, terms.as_slice()) {
            (ActionKind::Bonus, &[Term::Ratio(ratio)]) => ActionPart::Bonus(ratio),
            (ActionKind::Split, &[Term::Ratio(ratio)]) => ActionPart::Split(ratio),
            (ActionKind::Split, &[Term::Amount(old), Term::Amount(new)]) => {
                ActionPart::Split(Ratio::new(old, new)?)
            }
            (ActionKind::Consolidation, &[Term::Ratio(ratio)]) => ActionPart::Consolidation(ratio),
            (ActionKind::Consolidation, &[Term::Amount(old), Term::Amount(new)]) => {
                ActionPart::Consolidation(Ratio::new(old, new)?)
            }
            (ActionKind::Dividend, &[Term::Amount(_)]) if self.is_included => return Ok(Vec::new()),
            (ActionKind::Dividend, &[Term::Amount(amount)]) => {
                ActionPart::Dividend(Price::new(amount)?)
            }
            (ActionKind::Merger, []) => ActionPart::Merger,
            (ActionKind::Demerger, []) => ActionPart::Demerger,
            (ActionKind::Rights, [_, ..]) => {
                // Each ratio opens a tranche.
                let tranches = terms.chunk_by(|_, next| !matches!(next, Term::Ratio(_)));
                return tranches.map(|terms| rights_tranche(terms, face_value, caveat)).collect();
            }
            _ => return Err(malformed(kind, &terms)),
        };
        Ok(vec![part])
    }

    /// The figure in a clause such as `rights factor 0.990610`.
    fn factor(&self, terms: &[Term]) -> Result<Decimal, InvalidValue> {
        if self.tokens.iter().any(|token| token.text.len() > 1 && token.text.contains(',')) {
            let why = "a factor has no comma: write it with a point, as in bonus factor 1.3333";
            return Err(InvalidValue(why.to_owned()));
        }
        let &[Term::Amount(factor)] = terms else {
            let why = "give either the terms or the factor, as in rights factor 0.990610";
            return Err(InvalidValue(why.to_owned()));
        };
        Ok(factor)
    }
}

fn rights_tranche(
    terms: &[Term],
    face_value: Option<Price>,
    caveat: &mut Option<String>,
) -> Result<ActionPart, InvalidValue> {
    match *terms {
        [Term::Ratio(ratio)] => Ok(ActionPart::Rights(ratio, None)),
        [Term::Ratio(ratio), Term::Amount(price)] => {
            Ok(ActionPart::Rights(ratio, Some(Price::new(price)?)))
        }
        [Term::Ratio(ratio), Term::Premium(premium)] => {
            let Some(face) = face_value else { return Ok(ActionPart::Rights(ratio, None)) };
            *caveat = Some(format!(
                "The issue price is the list's premium plus its face value, {face}, which is \
                 today's and may not be the ex-date's: check it against the offer."
            ));
            Ok(ActionPart::Rights(ratio, Some(Price::new(premium.saturating_add(face.value()))?)))
        }
        _ => Err(malformed(ActionKind::Rights, terms)),
    }
}

fn malformed(kind: ActionKind, terms: &[Term]) -> InvalidValue {
    let what = if terms.is_empty() { "has no terms" } else { "has terms that do not fit it" };
    InvalidValue(format!("the {} {what}: write it like {}", kind.name(), kind.example()))
}
