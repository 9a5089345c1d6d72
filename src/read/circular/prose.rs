//! A notice's text outside its tables, made ready to be asked for candidates.

use super::candidate::{Candidate, Standing};
use super::mentions::{self, Mention};
use super::vocabulary::Label;
use super::{asides, noise, stamps};
use crate::model::{Kind, Price};
use crate::read::values::notation;
use crate::read::values::tokens::{Token, phrase};

/// A word that names a kind of action.
#[derive(Clone, Copy)]
pub struct Keyword {
    pub at: usize,
    pub kind: Kind,
}

pub struct Prose<'a> {
    /// Numbers that are no figures are words here.
    pub tokens: Vec<Token<'a>>,
    pub keywords: Vec<Keyword>,
    pub mentions: Vec<Mention>,
    asides: Vec<bool>,
}

impl<'a> Prose<'a> {
    pub fn new(tokens: &[Token<'a>]) -> Self {
        let tokens = noise::masked(&stamps::as_words(tokens));
        let asides = asides::find(&tokens);
        let mut mentions = mentions::gather(&tokens);
        for mention in &mut mentions {
            if mention.figure.is_stated() && asides.get(mention.at) == Some(&true) {
                mention.figure.standing = Standing::Aside;
            }
        }
        Self { keywords: keywords(&tokens), tokens, mentions, asides }
    }

    pub fn is_aside(&self, at: usize) -> bool {
        self.asides.get(at) == Some(&true)
    }

    pub fn line(&self, at: usize) -> usize {
        self.tokens.get(at).map_or(0, |token| token.line)
    }

    /// A value that is plainly given at a place.
    pub fn stated<T>(&self, at: usize, value: T) -> Candidate<T> {
        Candidate {
            value,
            line: self.line(at),
            standing: if self.is_aside(at) { Standing::Aside } else { Standing::Stated },
        }
    }

    /// The standing of a table's row, which is that of the words above it.
    pub fn standing_of_line(&self, line: usize) -> Standing {
        let above = self.tokens.partition_point(|token| token.line < line).saturating_sub(1);
        self.stated(above, ()).standing
    }

    pub fn under(&self, label: Label) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |mention| mention.label == label)
    }

    /// The labels that claim the figure at a place.
    pub fn mentions_at(&self, at: usize) -> impl Iterator<Item = &Mention> {
        let first = self.mentions.partition_point(|mention| mention.at < at);
        self.mentions.iter().skip(first).take_while(move |mention| mention.at == at)
    }

    pub fn prices(&self, label: Label) -> Vec<Candidate<Price>> {
        self.under(label)
            .filter_map(|found| Some(found.figure.with(Price::new(found.figure.value).ok()?)))
            .collect()
    }

    pub fn places_of(&self, kind: Kind) -> impl Iterator<Item = usize> {
        self.keywords.iter().filter(move |keyword| keyword.kind == kind).map(|keyword| keyword.at)
    }

    /// Whether a kind is named within a range.
    pub fn names(&self, kind: Kind, range: std::ops::Range<usize>) -> bool {
        let first = self.keywords.partition_point(|keyword| keyword.at < range.start);
        self.keywords
            .iter()
            .skip(first)
            .take_while(|keyword| keyword.at < range.end)
            .any(|keyword| keyword.kind == kind)
    }
}

/// The keywords of action lists, and the verbs and plain words that prose has for them.
fn keywords(tokens: &[Token]) -> Vec<Keyword> {
    const IN_PROSE: [(&str, Kind); 5] = [
        ("merged|merging|amalgamated", Kind::Merger),
        ("freeshare|freeshares", Kind::Bonus),
        ("subdivide|subdivides|subdividing|splits", Kind::Split),
        ("consolidate|consolidates", Kind::Consolidation),
        ("demerge|demerges|demerging", Kind::Demerger),
    ];
    let in_prose = |at| {
        IN_PROSE.into_iter().find_map(|(words, kind)| Some((kind, phrase(tokens, at, words)?)))
    };
    let (mut keywords, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let found = notation::keyword(tokens, at).or_else(|| in_prose(at));
        if let Some((kind, _)) =
            found.filter(|&(kind, _)| kind != Kind::Rights || is_an_offer(tokens, at))
        {
            keywords.push(Keyword { at, kind });
        }
        at = found.map_or(at + 1, |(_, end)| end);
    }
    keywords
}

/// Tells a rights issue from `all rights reserved`, `voting rights` and `the right to`.
fn is_an_offer(tokens: &[Token], at: usize) -> bool {
    if phrase(tokens, at, "right").is_some() {
        return phrase(tokens, at + 1, "issue|share|shares|equity|basis|ratio|entitlement|:")
            .is_some();
    }
    phrase(tokens, at + 1, "reserved|to").is_none()
        && phrase(tokens, at.saturating_sub(1), "voting|same|equal|all").is_none()
}
