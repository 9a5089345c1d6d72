//! The action and its terms.

use rust_decimal::Decimal;

use super::figures::{ends_sentence, rupees, stated};
use super::{Found, dividend};
use crate::model::{Action, Invalid, Kind, Part, Price, Ratio, Reading};
use crate::read::notation::{self, NOT_EQUITY};
use crate::read::tokens::{Token, Value, phrase, places};

/// How far a term may stand from the word that names its kind.
const REACH: usize = 70;

struct Prose<'t, 'a> {
    tokens: &'t [Token<'a>],
    /// Each word that names a kind, by its place.
    keywords: Vec<(usize, Kind)>,
    /// Each ratio, in figures or in words, by its place.
    ratios: Vec<(usize, Ratio)>,
}

pub fn read(tokens: &[Token]) -> Found<Reading> {
    if let Some(found) = in_notation(tokens) {
        return Some(found);
    }
    let prose = Prose::new(tokens);
    let line = |at: usize| tokens.get(at).map_or(0, |token| token.line);
    let unclear = |why: String, at| Some((Reading::Unclear(why), line(at)));
    let about_shares = |at: usize| prose.kind_near(at).is_some_and(|kind| matches!(kind, Kind::Bonus | Kind::Rights));
    if let Some((at, _)) = places(tokens, NOT_EQUITY)
        .find(|&(at, _)| about_shares(at) || phrase(tokens, at, "reduction of|in share? capital").is_some())
    {
        return unclear(format!("it speaks of {}, whose adjustment is not known", tokens.get(at)?.text), at);
    }
    let declared = prose.declared();
    let mut found: Vec<(usize, Part)> = Vec::new();
    for kind in Kind::ALL.into_iter().filter(|&kind| prose.mentions(kind).next().is_some()) {
        // A board often declares an ordinary dividend beside the action, and a history may name a merger.
        let in_passing =
            kind >= Kind::Dividend && !declared.contains(&kind) && !(found.is_empty() && declared.is_empty());
        let deducted =
            kind == Kind::Dividend && places(tokens, "deducted|deducting|subtracted|subtracting").next().is_some();
        match prose.parts(kind) {
            _ if in_passing && !deducted => {}
            Ok(parts) if parts.is_empty() && declared.contains(&kind) && kind != Kind::Merger => {
                return unclear(
                    format!("the terms of the {} were not found", kind.name()),
                    prose.mentions(kind).next()?,
                );
            }
            Ok(parts) => found.extend(parts),
            Err(why) => return unclear(why.0, prose.mentions(kind).next()?),
        }
    }
    let Some(&(at, _)) = found.first() else {
        let (at, _) = places(tokens, "scheme of arrangement").next()?;
        return unclear("a scheme of arrangement may be a merger, a demerger or neither".to_owned(), at);
    };
    let caveat = prose.contradiction(&found);
    let action = Action::new(found.into_iter().map(|(_, part)| part).collect());
    Some((action.map_or_else(|why| Reading::Unclear(why.0), |action| Reading::Action(action, caveat)), line(at)))
}

/// A line such as `Terms : bonus 1:3`, which our own notices have.
fn in_notation(tokens: &[Token]) -> Found<Reading> {
    places(tokens, "terms :").find_map(|(_, end)| {
        let first = tokens.get(end)?;
        Some((Reading::Action(notation::action(first.rest.lines().next()?).ok()?, None), first.line))
    })
}

fn whole_number(token: &Token) -> Option<Decimal> {
    const WORDS: &str = "one two three four five six seven eight nine ten eleven twelve";
    token
        .number()
        .or_else(|| (1..).zip(WORDS.split(' ')).find(|(_, word)| token.is(word)).map(|(n, _)| Decimal::from(n)))
}

/// `1 (one) new share of Rs 10 each for every 3 (three)`, given the place of `for every`.
fn ratio_in_words(tokens: &[Token], (start, end): (usize, usize)) -> Option<(usize, Ratio)> {
    let held = tokens
        .get(end)
        .and_then(whole_number)
        .or(phrase(tokens, end, "existing? equity? share").map(|_| Decimal::ONE))?;
    let is_count = |at: usize| {
        let noun = tokens
            .iter()
            .skip(at + 1)
            .take(12)
            .take_while(|token| !token.is_currency())
            .any(|token| token.is("share|shares"));
        let in_brackets = at > 0 && phrase(tokens, at - 1, "(").is_some();
        rupees(tokens, at).is_none() && !in_brackets && noun
    };
    let mut earlier = (start.saturating_sub(40)..start).rev().take_while(|&at| !ends_sentence(tokens, at));
    let (at, new) = earlier.find_map(|at| Some((at, whole_number(tokens.get(at)?).filter(|_| is_count(at))?)))?;
    // Larger numbers in words take two words or more, and are left to the figures beside them.
    let compound =
        |at: usize| tokens.get(at).is_some_and(|word| word.is("hundred|thousand") || word.text.ends_with("ty"));
    let spelt_long = [at.wrapping_sub(1), at.wrapping_sub(2), at + 1, end + 1].into_iter().any(compound);
    let in_figures = tokens.get(at)?.number().is_some() && tokens.get(end)?.number().is_some();
    Some((at, Ratio::new(new, held).ok().filter(|_| in_figures || !spelt_long)?))
}

impl<'t, 'a> Prose<'t, 'a> {
    fn new(tokens: &'t [Token<'a>]) -> Self {
        let (mut keywords, mut at) = (Vec::new(), 0);
        while at < tokens.len() {
            let found = notation::keyword(tokens, at)
                .filter(|&(_, end)| phrase(tokens, end, "reserved|to").is_none() || !tokens[at].is("right|rights"));
            keywords.extend(found.map(|(kind, _)| (at, kind)));
            at = found.map_or(at + 1, |(_, end)| end);
        }
        let in_figures = tokens.iter().enumerate().filter_map(|(at, token)| {
            let Value::Ratio(a, b) = token.value else { return None };
            let is_time = phrase(tokens, at + 1, "am|pm|hrs|hours|ist|:").is_some()
                && phrase(tokens, at + 1, ":").is_none_or(|_| tokens[at + 1].glued);
            Some((at, Ratio::new(a, b).ok().filter(|_| !is_time && phrase(tokens, at + 1, "a|p . m").is_none())?))
        });
        let in_words = places(tokens, "for|against every|each").filter_map(|place| ratio_in_words(tokens, place));
        let in_short = tokens.windows(3).enumerate().filter_map(|(at, three)| match three {
            [a, word, b] if word.is("for") && rupees(tokens, at).is_none() => {
                Some((at, Ratio::new(whole_number(a)?, whole_number(b)?).ok()?))
            }
            _ => None,
        });
        Self { tokens, keywords, ratios: in_figures.chain(in_words).chain(in_short).collect() }
    }

    fn mentions(&self, kind: Kind) -> impl Iterator<Item = usize> {
        self.keywords.iter().filter(move |keyword| keyword.1 == kind).map(|keyword| keyword.0)
    }

    /// The kind that a place speaks of: one named in the next few words, else the last named before it.
    fn kind_near(&self, at: usize) -> Option<Kind> {
        let (before, after) = self.keywords.split_at(self.keywords.partition_point(|keyword| keyword.0 < at));
        let joined = |next: usize| {
            self.tokens
                .iter()
                .take(next)
                .skip(at + 1)
                .all(|t| t.is("(|)|new|fully|paid|up|-|equity") || whole_number(t).is_some())
        };
        let last = before.last().filter(|last| at - last.0 <= REACH);
        let labelled = self.tokens.iter().take(at).rev().take(2).any(|token| token.is(":|ratio"));
        let next = after.first().filter(|next| next.0 - at <= 8 && joined(next.0) && !(labelled && last.is_some()));
        next.or(last).map(|keyword| keyword.1)
    }

    /// The kinds that the heading or a label says the circular is about.
    fn declared(&self) -> Vec<Kind> {
        let tokens = self.tokens;
        let openings =
            ["on account of", "due to", "type of corporate? action", "corporate action type? :|-", "purpose :|-"];
        let ends: Vec<usize> =
            openings.into_iter().flat_map(|opening| places(tokens, opening)).map(|(_, end)| end).collect();
        let opened = |at: usize| {
            ends.iter().any(|&end| (end..end + 7).contains(&at) && !(end..at).any(|i| ends_sentence(tokens, i)))
        };
        let heads = |at: usize| {
            let shouts = tokens.get(at).is_some_and(|word| !word.text.contains(|c: char| c.is_ascii_lowercase()));
            shouts && phrase(tokens, at + 1, "issue? :|- adjustment").is_some()
        };
        self.keywords.iter().filter(|&&(at, _)| opened(at) || heads(at)).map(|keyword| keyword.1).collect()
    }

    /// The different ratios given for a kind, those under a label first.
    fn ratios_of(&self, kind: Kind) -> Vec<(usize, Ratio)> {
        let mut ratios: Vec<(usize, Ratio)> =
            self.ratios.iter().copied().filter(|&(at, _)| self.kind_near(at) == Some(kind)).collect();
        ratios.sort_by_key(|&(at, _)| at < 2 || phrase(self.tokens, at - 2, "ratio :").is_none());
        let mut distinct: Vec<(usize, Ratio)> = Vec::new();
        for (at, ratio) in ratios.into_iter().take(20) {
            if !distinct.iter().any(|(_, seen)| seen.a() * ratio.b() == seen.b() * ratio.a()) {
                distinct.push((at, ratio));
            }
        }
        distinct
    }

    fn contradiction(&self, found: &[(usize, Part)]) -> Option<String> {
        let kind = [Kind::Bonus, Kind::Rights]
            .into_iter()
            .find(|&kind| found.iter().filter(|f| f.1.kind() == kind).count() == 1 && self.ratios_of(kind).len() > 1)?;
        let all: Vec<String> = self.ratios_of(kind).iter().map(|(_, ratio)| ratio.to_string()).collect();
        Some(format!("The circular gives the {} ratio as {}; the first was used.", kind.name(), all.join(" and as ")))
    }

    fn parts(&self, kind: Kind) -> Result<Vec<(usize, Part)>, Invalid> {
        let ratio = self.ratios_of(kind).first().copied();
        let one = |found: Option<(usize, Ratio)>, part: fn(Ratio) -> Part| {
            found.map(|(at, ratio)| (at, part(ratio))).into_iter().collect()
        };
        let named = |part: Part| self.mentions(kind).take(1).map(|at| (at, part)).collect();
        Ok(match kind {
            Kind::Bonus => one(ratio, Part::Bonus),
            Kind::Split => one(self.face_values(kind).or(ratio), Part::Split),
            Kind::Consolidation => one(self.face_values(kind).or(ratio), Part::Consolidation),
            Kind::Rights => self.rights(),
            Kind::Dividend => dividend::sum(self.tokens, self.mentions(kind))
                .map(|(at, sum)| Price::new(sum).map(|sum| (at, Part::Dividend(sum))))
                .transpose()?
                .into_iter()
                .collect(),
            Kind::Merger if self.mentions(Kind::Demerger).next().is_some() => Vec::new(),
            Kind::Merger => named(Part::Merger),
            Kind::Demerger => named(Part::Demerger),
        })
    }

    /// `Rs 10 each into 5 shares of Rs 2 each`, `from 10 to 2`, or an old and a new face value under labels.
    fn face_values(&self, kind: Kind) -> Option<(usize, Ratio)> {
        let tokens = self.tokens;
        let differing = |at, a: Decimal, b: Decimal| Some((at, Ratio::new(a, b).ok().filter(|_| a != b)?));
        let in_sentence = |from: usize| (from..from + 30).take_while(|&at| !ends_sentence(tokens, at));
        let spelt_out = (0..tokens.len()).find_map(|at| {
            let old = rupees(tokens, at).filter(|_| {
                self.kind_near(at) == Some(kind) || tokens.iter().take(at).rev().take(8).any(|t| t.is("face"))
            })?;
            let (next, new) = in_sentence(at + 1).find_map(|next| Some((next, rupees(tokens, next)?)))?;
            let gap = tokens.get(at..next)?;
            differing(at, old, new)
                .filter(|_| gap.iter().any(|token| token.is("to|into")) && !gap.iter().any(|t| t.is("dividend|bonus")))
        });
        let values = || {
            places(tokens, "face value").filter_map(|(at, end)| Some((at, stated(tokens, end, "ratio|factor|date")?)))
        };
        let in_one = || values().find_map(|(at, found)| differing(at, found.before?, found.value));
        let in_two =
            || values().next().and_then(|(at, old)| values().find_map(|(_, new)| differing(at, old.value, new.value)));
        spelt_out.or_else(in_one).or_else(in_two)
    }

    fn issue_price(&self, range: std::ops::Range<usize>) -> Option<Price> {
        let tokens = self.tokens.get(range)?;
        let amount =
            |label| places(tokens, label).find_map(|(_, end)| stated(tokens, end, "close|closing|factor|ratio|date"));
        let signed =
            |label| places(tokens, label).find_map(|(_, end)| (end..end + 3).find_map(|at| rupees(tokens, at)));
        let with_face = || {
            amount("premium")?
                .value
                .checked_add(amount("face value").map(|face| face.value).or_else(|| signed("shares|share of"))?)
        };
        let labelled = amount("issue|offer|subscription|rights price").map(|found| found.value);
        Price::new(labelled.or_else(|| signed("at a? price of?")).or_else(|| signed("at|@")).or_else(with_face)?).ok()
    }

    /// Fully and partly paid shares may be offered together, each with its ratio and then its price.
    fn rights(&self) -> Vec<(usize, Part)> {
        let (ratios, all) = (self.ratios_of(Kind::Rights), self.tokens.len());
        let mut in_order = ratios.clone();
        in_order.sort_by_key(|found| found.0);
        if let ([(a, first), (b, second), ..], Some(_)) = (in_order.as_slice(), places(self.tokens, "partly").next())
            && let (Some(one), Some(other)) = (self.issue_price(*a..*b), self.issue_price(*b..all.min(b + REACH)))
            && one != other
        {
            return vec![(*a, Part::Rights(*first, Some(one))), (*b, Part::Rights(*second, Some(other)))];
        }
        ratios.first().map(|&(at, ratio)| (at, Part::Rights(ratio, self.issue_price(0..all)))).into_iter().collect()
    }
}
