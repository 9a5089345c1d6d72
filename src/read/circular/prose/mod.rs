//! A notice's text outside its tables, made ready to be asked for candidates.
//!
//! `stamps` and `noise` turn numbers that are no figures into words, `asides` marks examples and remarks on
//! the past, and `mentions` ties each figure that is left to its label.

mod asides;
mod mentions;
mod noise;
mod stamps;

use std::ops::Range;

pub use mentions::Mention;
pub use noise::without_page_numbers;

use super::candidate::{Candidate, Standing};
use super::text::sentence::says_at;
use super::text::vocabulary::Label;
use crate::model::{ActionKind, Price};
use crate::read::values::notation;
use crate::read::values::tokens::{Token, phrase_end};

/// A word that names a kind of action.
#[derive(Clone, Copy)]
pub struct Keyword {
    pub at: usize,
    pub kind: ActionKind,
}

pub struct Prose<'a> {
    /// Numbers that are no figures, such as a circular's number or a year, have become words here.
    pub tokens: Vec<Token<'a>>,
    /// In the order of the text, as are the mentions.
    pub keywords: Vec<Keyword>,
    mentions: Vec<Mention>,
    /// For each token, whether it is in an aside.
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

    /// A value that is plainly given at a place: stated, unless the place is in an aside.
    pub fn given_at<T>(&self, at: usize, value: T) -> Candidate<T> {
        Candidate { value, line: self.line(at), standing: self.standing_at(at) }
    }

    fn standing_at(&self, at: usize) -> Standing {
        if self.is_aside(at) { Standing::Aside } else { Standing::Stated }
    }

    /// The standing of a table's row, which is that of the words above it.
    pub fn standing_of_line(&self, line: usize) -> Standing {
        let above = self.tokens.partition_point(|token| token.line < line).saturating_sub(1);
        self.standing_at(above)
    }

    /// The figures that one label claims.
    pub fn under(&self, label: Label) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |mention| mention.label == label)
    }

    /// The labels that claim the figure at a place.
    pub fn mentions_at(&self, at: usize) -> impl Iterator<Item = &Mention> {
        let first = self.mentions.partition_point(|mention| mention.at < at);
        self.mentions.iter().skip(first).take_while(move |mention| mention.at == at)
    }

    pub fn prices(&self, label: Label) -> Vec<Candidate<Price>> {
        self.under(label).filter_map(|mention| mention.figure.as_price()).collect()
    }

    /// The places of the words that name a kind.
    pub fn places_of(&self, kind: ActionKind) -> impl Iterator<Item = usize> {
        self.keywords.iter().filter(move |keyword| keyword.kind == kind).map(|keyword| keyword.at)
    }

    pub fn names(&self, kind: ActionKind) -> bool {
        self.places_of(kind).next().is_some()
    }

    pub fn names_no_other_than(&self, kind: ActionKind) -> bool {
        self.keywords.iter().all(|keyword| keyword.kind == kind)
    }

    /// Whether a kind is named within a range.
    pub fn names_within(&self, kind: ActionKind, range: Range<usize>) -> bool {
        let first = self.keywords.partition_point(|keyword| keyword.at < range.start);
        self.keywords
            .iter()
            .skip(first)
            .take_while(|keyword| keyword.at < range.end)
            .any(|keyword| keyword.kind == kind)
    }
}

fn keywords(tokens: &[Token]) -> Vec<Keyword> {
    let mut keywords = Vec::new();
    let mut at = 0;

    while at < tokens.len() {
        let Some((kind, end)) = keyword_at(tokens, at) else {
            at += 1;
            continue;
        };
        if kind != ActionKind::Rights || is_an_offer(tokens, at) {
            keywords.push(Keyword { at, kind });
        }
        at = end;
    }
    keywords
}

/// The kind that is named at a place, by a keyword of action lists or by a verb or plain word that
/// prose has for it, and where the name ends.
fn keyword_at(tokens: &[Token], at: usize) -> Option<(ActionKind, usize)> {
    const IN_PROSE: [(&str, ActionKind); 5] = [
        ("merged|merging|amalgamated", ActionKind::Merger),
        ("freeshare|freeshares", ActionKind::Bonus),
        ("subdivide|subdivides|subdividing|splits", ActionKind::Split),
        ("consolidate|consolidates", ActionKind::Consolidation),
        ("demerge|demerges|demerging", ActionKind::Demerger),
    ];

    notation::keyword(tokens, at).or_else(|| {
        IN_PROSE.into_iter().find_map(|(words, kind)| Some((kind, phrase_end(tokens, at, words)?)))
    })
}

/// Tells a rights issue from `all rights reserved`, `voting rights` and `the right to`.
fn is_an_offer(tokens: &[Token], at: usize) -> bool {
    if says_at(tokens, at, "right") {
        return says_at(tokens, at + 1, "issue|share|shares|equity|basis|ratio|entitlement|:");
    }
    !says_at(tokens, at + 1, "reserved|to")
        && !says_at(tokens, at.saturating_sub(1), "voting|same|equal|all")
}
