//! One client's part of a book.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{DayBook, Preview};
use crate::model::text::{listed, quoted};
use crate::model::{Code, Doubt, DoubtCode, Invalid, Position, RowOf};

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

fn refusal(preview: &Preview, doubt: &Doubt) -> Invalid {
    let (symbol, why) = (&preview.scenario.symbol, doubt.text.trim_end_matches('.'));
    Invalid(format!(
        "no statement is made while an input is unsafe ({}): {symbol}: {why}",
        doubt.code.name()
    ))
}

/// Whether the action does anything to a position.
fn is_affected(held: &Position, preview: &Preview) -> bool {
    held.quantity.get() != 0 && preview.scenario.survives(held.expiry) && !preview.adjusts_nothing()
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

    /// The previews that affect the client, with only the client's positions. A statement goes to
    /// somebody who cannot check it, so it is refused while an input is unsafe.
    pub fn share_of(&self, day: &DayBook) -> Result<Vec<Preview>, Invalid> {
        // With the wrong book, the client may hold a symbol in which it shows no position.
        if let Some((preview, doubt)) = day.doubt_of_the_books() {
            return Err(refusal(preview, doubt));
        }

        let mut all = day.held.iter().flat_map(|preview| preview.scenario.positions.iter());
        let is_exact = all.any(|held| self.is_spelt_as(held));
        let mut own = Vec::new();
        for preview in &day.held {
            let positions = self.positions_in(preview, is_exact);
            if !positions.iter().any(|held| is_affected(held, preview)) {
                continue;
            }
            if let Some(doubt) =
                preview.doubts_on(RowOf::Position(None)).find(|doubt| doubt.code.is_unsafe())
            {
                return Err(refusal(preview, doubt));
            }
            let mut preview = preview.clone();
            preview.scenario.positions = Arc::new(positions);
            own.push(preview);
        }

        if own.is_empty() {
            return Err(Invalid(format!(
                "the client {} has no position that is adjusted, so there is no statement to make: check the code and the ex-date",
                quoted(&self.code)
            )));
        }
        self.check_is_one_person(&own)?;
        Ok(own)
    }

    /// Refuses a code that may stand for several people.
    fn check_is_one_person(&self, own: &[Preview]) -> Result<(), Invalid> {
        let (mut members, mut spellings) = (BTreeSet::new(), BTreeSet::new());
        for positions in own.iter().map(|preview| &preview.scenario.positions) {
            let under: BTreeSet<String> =
                positions.iter().map(|held| members_of(held).join("/")).collect();
            // A book that names no member at all does not contradict one that does.
            let is_mixed = under.len() > 1;
            members.extend(under.into_iter().filter(|member| is_mixed || !member.is_empty()));
            spellings
                .extend(positions.iter().filter_map(|held| held.client.as_deref().map(quoted)));
        }

        if spellings.len() > 1 {
            let spellings = listed(&Vec::from_iter(spellings), "and");
            return Err(Invalid(format!("the book has both {spellings}: type one exactly")));
        }
        if members.len() > 1 {
            let named = members
                .into_iter()
                .map(|member| if member.is_empty() { "no member".to_owned() } else { member });
            return Err(Invalid(format!(
                "{} is a client of {}, and may be another person under each: choose one with --member",
                quoted(&self.code),
                listed(&named.collect::<Vec<_>>(), "and")
            )));
        }
        Ok(())
    }
}

/// A doubt in words for a client, which name no file.
pub(super) fn for_client(code: DoubtCode) -> &'static str {
    match code {
        DoubtCode::Indicative => {
            "The figures are indicative until the share's last close before the ex-date is known."
        }
        DoubtCode::Undecided => {
            "It is undecided whether the exchange adjusts the contracts for a dividend. It is deducted here."
        }
        DoubtCode::Unclear => "The terms of an action are unclear, so the figures may change.",
        DoubtCode::WhatIf => "These figures are a what-if, and are not for the terms as announced.",
        DoubtCode::Assumed => {
            "Some figures rest on an assumption that the exchange has not confirmed."
        }
        DoubtCode::Calendar => "A date rests on a calendar of trading days that is not confirmed.",
        // No statement is made with one of these.
        DoubtCode::Blocked
        | DoubtCode::BrokenFile
        | DoubtCode::Conflict
        | DoubtCode::MaybeAdjusted
        | DoubtCode::MissingBook
        | DoubtCode::StaleBook
        | DoubtCode::StaleContracts => "An input may be wrong.",
    }
}
