//! One client's part of a book.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Preview;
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
    [&held.clearing_member, &held.trading_member].into_iter().flatten().map(ToString::to_string).collect()
}

impl Client {
    pub fn of(held: &Position) -> Option<Self> {
        Some(Self { code: held.client.as_ref()?.to_string(), members: members_of(held) })
    }

    fn holds(&self, held: &Position) -> bool {
        let is_under = |member: &String| is(&held.trading_member, member) || is(&held.clearing_member, member);
        is(&held.client, &self.code) && self.members.iter().all(is_under)
    }

    /// The previews that the client has a position in, with only those positions. A statement goes to one person,
    /// so a code that several members use is refused.
    pub fn share_of(&self, previews: &[Preview]) -> Result<Vec<Preview>, Invalid> {
        let (mut own, mut members) = (Vec::new(), BTreeSet::new());
        for preview in previews {
            let positions: Vec<Position> =
                preview.scenario.positions.iter().filter(|held| self.holds(held)).cloned().collect();
            members.extend(
                positions.iter().filter_map(|held| held.trading_member.clone().or(held.clearing_member.clone())),
            );
            if !positions.is_empty() {
                let mut preview = preview.clone();
                preview.scenario.positions = Arc::new(positions);
                own.push(preview);
            }
        }
        let code = quoted(&self.code);
        if members.len() > 1 {
            let members: Vec<String> = members.iter().map(ToString::to_string).collect();
            return Err(Invalid(format!(
                "{code} is a client of {}, and may be another person under each: choose one with --member",
                listed(&members, "and")
            )));
        }
        if own.is_empty() {
            let symbols: Vec<String> = previews.iter().map(|preview| preview.scenario.symbol.to_string()).collect();
            return Err(Invalid(format!(
                "the client {code} has no position in {}: check the code, or drop --client to see who has",
                listed(&symbols, "or")
            )));
        }
        Ok(own)
    }
}
