//! One client's part of a book.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Preview;
use crate::market::Finding;
use crate::model::text::{listed, quoted};
use crate::model::{Code, Invalid, Position};

/// A client's code, and the member that it is under where that matters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Client {
    pub code: String,
    pub members: Vec<String>,
}

fn is(code: &Code, wanted: &str) -> bool {
    code.as_ref().is_some_and(|code| code.eq_ignore_ascii_case(wanted.trim()))
}

fn members_of(held: &Position) -> Vec<String> {
    [&held.clearing_member, &held.trading_member]
        .into_iter()
        .flatten()
        .map(ToString::to_string)
        .collect()
}

/// Of a folder's undated books, the one changed last may well be the morning's.
fn may_be_adjusted_twice(finding: &Finding) -> bool {
    match finding {
        Finding::OtherBooks { used, others, .. } => {
            used.span.is_none() && others.iter().any(|other| other.span.is_none())
        }
        other => matches!(other, Finding::LooksAdjusted(_)),
    }
}

impl Client {
    pub fn of(held: &Position) -> Option<Self> {
        Some(Self { code: held.client.as_ref()?.to_string(), members: members_of(held) })
    }

    /// `has_members` is whether the position's book names any.
    fn holds(&self, held: &Position, has_members: bool) -> bool {
        let is_under =
            |member: &String| is(&held.trading_member, member) || is(&held.clearing_member, member);
        is(&held.client, &self.code) && (!has_members || self.members.iter().all(is_under))
    }

    /// The client's positions. Where codes differ only in their capitals, the one that is typed exactly is meant.
    fn positions_in(&self, preview: &Preview, is_exact: bool) -> Vec<Position> {
        let all = || preview.scenario.positions.iter();
        let has_members =
            all().any(|held| held.trading_member.is_some() || held.clearing_member.is_some());
        all()
            .filter(|held| self.holds(held, has_members) && (!is_exact || self.is_spelt_as(held)))
            .cloned()
            .collect()
    }

    fn is_spelt_as(&self, held: &Position) -> bool {
        held.client.as_deref() == Some(self.code.trim())
    }

    /// The previews that the client has a position in, with only those positions. A statement goes to one person,
    /// so a code that may stand for several is refused, as is a book that may be adjusted twice.
    pub fn share_of(&self, previews: &[Preview]) -> Result<Vec<Preview>, Invalid> {
        let is_exact = previews
            .iter()
            .flat_map(|preview| preview.scenario.positions.iter())
            .any(|held| self.is_spelt_as(held));
        let (mut own, mut members, mut spellings) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for preview in previews {
            let positions = self.positions_in(preview, is_exact);
            if positions.is_empty() {
                continue;
            }
            if let Some(doubt) =
                preview.inputs.iter().find(|finding| may_be_adjusted_twice(finding))
            {
                return Err(Invalid(format!(
                    "no statement is made: {}",
                    doubt.describe().trim_end_matches('.')
                )));
            }
            let under: BTreeSet<String> =
                positions.iter().map(|held| members_of(held).join("/")).collect();
            // A book that names no member at all does not contradict one that does.
            let is_mixed = under.len() > 1;
            members.extend(under.into_iter().filter(|member| is_mixed || !member.is_empty()));
            spellings
                .extend(positions.iter().filter_map(|held| held.client.as_deref().map(quoted)));
            let mut preview = preview.clone();
            preview.scenario.positions = Arc::new(positions);
            own.push(preview);
        }
        let code = quoted(&self.code);
        if spellings.len() > 1 {
            return Err(Invalid(format!(
                "the book has both {}: type one exactly",
                listed(&Vec::from_iter(spellings), "and")
            )));
        }
        if members.len() > 1 {
            let members: Vec<String> = members
                .into_iter()
                .map(|member| if member.is_empty() { "no member".to_owned() } else { member })
                .collect();
            return Err(Invalid(format!(
                "{code} is a client of {}, and may be another person under each: choose one with --member",
                listed(&members, "and")
            )));
        }
        if own.is_empty() {
            let symbols: Vec<String> =
                previews.iter().map(|preview| preview.scenario.symbol.to_string()).collect();
            return Err(Invalid(format!(
                "the client {code} has no position in {}: check the code, or drop --client to see who has",
                listed(&symbols, "or")
            )));
        }
        Ok(own)
    }
}
