//! The action and its terms.

use rust_decimal::Decimal;

use super::figures::{ends_sentence, rupees, sentence, stated};
use super::ratios::{self, whole_number};
use super::{Found, dividend};
use crate::model::{Action, Invalid, Kind, Part, Price, Ratio, Reading};
use crate::read::notation::{self, NOT_EQUITY};
use crate::read::tokens::{Token, behind, phrase, places};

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
    let (declared, says) = (prose.declared(), |words| places(tokens, words).next().is_some());
    let (mut found, mut caveat): (Vec<(usize, Part)>, _) = (Vec::new(), None);
    for (kind, at) in Kind::ALL.into_iter().filter_map(|kind| Some((kind, prose.mentions(kind).next()?))) {
        // A board often declares an ordinary dividend beside the action, and a history may name a merger.
        let stands_alone = found.is_empty() && (declared.is_empty() || declared.contains(&kind));
        let in_passing = match kind {
            Kind::Dividend => !stands_alone && !says("deducted|deducting|subtracted|subtracting|extraordinarydividend"),
            Kind::Merger | Kind::Demerger => !stands_alone && !declared.contains(&kind),
            _ => false,
        };
        match prose.parts(kind) {
            Ok(parts) if in_passing => {
                caveat = caveat.or(parts
                    .first()
                    .map(|(_, part)| format!("The circular also speaks of a {part}, which was left out.")));
            }
            Ok(parts) if parts.is_empty() && declared.contains(&kind) && kind != Kind::Merger => {
                return unclear(format!("the terms of the {} were not found", kind.name()), at);
            }
            Ok(parts) => found.extend(parts),
            Err(_) if in_passing => {}
            Err(why) => return unclear(why.0, at),
        }
    }
    if let (true, Some((at, _))) = (found.is_empty(), places(tokens, "scheme of arrangement").next()) {
        // Only after a demerger are contracts listed again.
        if !says("introducedagain|listedagain|reintroduced|reintroduction|relisted|freshcontracts") {
            return unclear("a scheme of arrangement may be a merger, a demerger or neither".to_owned(), at);
        }
        found.push((at, Part::Demerger));
    }
    let (at, caveat) = (found.first()?.0, prose.contradiction(&found).or(caveat));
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

impl<'t, 'a> Prose<'t, 'a> {
    fn new(tokens: &'t [Token<'a>]) -> Self {
        let (mut keywords, mut at) = (Vec::new(), 0);
        while at < tokens.len() {
            let found = notation::keyword(tokens, at)
                .filter(|&(_, end)| phrase(tokens, end, "reserved|to").is_none() || !tokens[at].is("right|rights"));
            keywords.extend(found.map(|(kind, _)| (at, kind)));
            at = found.map_or(at + 1, |(_, end)| end);
        }
        Self { tokens, keywords, ratios: ratios::all(tokens) }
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
        let labelled = behind(self.tokens, at, 2).any(|token| token.is(":|ratio"));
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
        let by_shares = || self.face_values(kind).or(ratio).or_else(|| ratios::of_division(self.tokens));
        let named = |part: Part| self.mentions(kind).take(1).map(|at| (at, part)).collect();
        Ok(match kind {
            Kind::Bonus => one(ratio, Part::Bonus),
            Kind::Split => one(by_shares(), Part::Split),
            Kind::Consolidation => one(by_shares(), Part::Consolidation),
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
        let spelt_out = (0..tokens.len()).find_map(|at| {
            let (old, whole) = (rupees(tokens, at)?, sentence(tokens, at));
            let is_about = tokens.get(whole.clone())?.iter().any(|token| token.is("face"))
                || self.mentions(kind).any(|word| whole.contains(&word));
            let (next, new) =
                (at + 1..whole.end).find_map(|next| Some((next, rupees(tokens, next)?))).filter(|_| is_about)?;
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
