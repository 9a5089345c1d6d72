//! One client's part of the accounts: positions, open orders and shares.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{DayBook, Preview, View};
use crate::model::text::{listed, quoted};
use crate::model::{Account, Code, Doubt, DoubtCode, Invalid, Position, Scenario};

/// A client's code, and the member that it is under where that matters.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Client {
    pub code: String,
    pub members: Vec<String>,
}

fn is(code: &Code, wanted: &str) -> bool {
    code.as_ref().is_some_and(|code| code.eq_ignore_ascii_case(wanted.trim()))
}

fn members_of([clearing, trading, _]: Account) -> Vec<String> {
    [clearing, trading].into_iter().flatten().map(ToString::to_string).collect()
}

/// The accounts of the positions, of the orders and of the shares, each of which come from files of their own.
fn accounts(scenario: &Scenario) -> [Box<dyn Iterator<Item = Account<'_>> + '_>; 3] {
    [
        Box::new(scenario.positions.iter().map(Position::account)),
        Box::new(scenario.orders.iter().map(|order| order.trade.account())),
        Box::new(scenario.shares.iter().map(|holding| holding.account())),
    ]
}

fn every_account(previews: &[Preview]) -> impl Iterator<Item = Account<'_>> {
    previews.iter().flat_map(|preview| accounts(&preview.scenario)).flatten()
}

fn refusal(preview: &Preview, doubt: &Doubt) -> Invalid {
    let (symbol, why) = (&preview.scenario.symbol, doubt.text.trim_end_matches('.'));
    Invalid(format!(
        "no statement is made while an input is unsafe ({}): {symbol}: {why}",
        doubt.code.name()
    ))
}

/// Whether the action does anything to a position or an open order. Shares alone call for no statement.
pub(super) fn affects_somebody(preview: &Preview) -> bool {
    let scenario = &preview.scenario;
    let mut trades =
        scenario.positions.iter().chain(scenario.orders.iter().map(|open| &open.trade));
    !preview.adjusts_nothing()
        && trades.any(|trade| trade.quantity.get() != 0 && scenario.survives(trade.expiry))
}

impl Client {
    pub fn of(account: Account) -> Option<Self> {
        let [.., code] = account;
        Some(Self { code: code.as_ref()?.to_string(), members: members_of(account) })
    }

    /// The people that the accounts of one code stand for: one, unless it is under several members.
    pub(super) fn all_in(previews: &[Preview]) -> Vec<Self> {
        let clients: BTreeSet<Self> = every_account(previews).filter_map(Self::of).collect();
        let mut by_code: BTreeMap<String, Vec<Self>> = BTreeMap::new();
        for client in clients {
            by_code.entry(client.code.clone()).or_default().push(client);
        }

        let mut all = Vec::new();
        for (code, alike) in by_code {
            if alike.iter().filter(|client| !client.members.is_empty()).count() > 1 {
                all.extend(alike);
            } else {
                all.push(Self { code, members: Vec::new() });
            }
        }
        all
    }

    /// The client's rows of one kind. Where codes differ only in their capitals, the one that is
    /// typed exactly is meant.
    fn own<T: Clone>(&self, rows: &[T], account: fn(&T) -> Account, is_exact: bool) -> Arc<Vec<T>> {
        let has_members = rows
            .iter()
            .map(account)
            .any(|[clearing, trading, _]| clearing.is_some() || trading.is_some());
        let own = rows.iter().filter(|row| {
            let [clearing, trading, client] = account(row);
            let mut members = self.members.iter();
            is(client, &self.code)
                && (!is_exact || self.is_spelt_as(client))
                && (!has_members || members.all(|one| is(trading, one) || is(clearing, one)))
        });
        Arc::new(own.cloned().collect())
    }

    fn is_spelt_as(&self, code: &Code) -> bool {
        code.as_deref() == Some(self.code.trim())
    }

    /// The code as the files spell it.
    pub(super) fn spelt_in<'a>(&'a self, own: &'a [Preview]) -> &'a str {
        every_account(own).find_map(|[.., code]| code.as_deref()).unwrap_or(&self.code)
    }

    /// Refuses every statement while a file of accounts may be the wrong one: a client may then
    /// have something in a symbol in which it shows nothing.
    pub fn check_accounts(day: &DayBook) -> Result<(), Invalid> {
        day.doubt_of_the_accounts().map_or(Ok(()), |(preview, doubt)| Err(refusal(preview, doubt)))
    }

    /// The previews that affect the client, with only the client's rows and no margin. A statement
    /// goes to somebody who cannot check it, so it is refused while an input is unsafe.
    pub fn share_of(&self, day: &DayBook) -> Result<Vec<Preview>, Invalid> {
        Self::check_accounts(day)?;

        let is_exact = every_account(&day.held).any(|[.., code]| self.is_spelt_as(code));
        let mut own = Vec::new();
        for preview in &day.held {
            let mut preview = preview.clone();
            let scenario = &mut preview.scenario;
            scenario.positions = self.own(&scenario.positions, Position::account, is_exact);
            scenario.orders = self.own(&scenario.orders, |order| order.trade.account(), is_exact);
            scenario.shares = self.own(&scenario.shares, |holding| holding.account(), is_exact);
            scenario.margin = Default::default();
            own.push(preview);
        }

        if !own.iter().any(affects_somebody) {
            return Err(Invalid(format!(
                "the client {} has no position or order that is adjusted, so there is no statement to make: check the code and the ex-date",
                quoted(&self.code)
            )));
        }
        own.retain(|preview| {
            affects_somebody(preview)
                || !(preview.scenario.shares.is_empty() || preview.adjusts_nothing())
        });
        for preview in &own {
            let mut doubts = preview.doubts_on(View::Positions.row());
            if let Some(doubt) = doubts.find(|doubt| doubt.code.is_unsafe()) {
                return Err(refusal(preview, doubt));
            }
        }
        self.check_is_one_person(&own)?;
        self.check_rows_without_a_member(&own, day)?;
        Ok(own)
    }

    /// Refuses a code that may stand for several people.
    fn check_is_one_person(&self, own: &[Preview]) -> Result<(), Invalid> {
        let mut members = BTreeSet::new();
        for of_one_file in own.iter().flat_map(|preview| accounts(&preview.scenario)) {
            let under: BTreeSet<Vec<String>> = of_one_file.map(members_of).collect();
            // A file that names no member at all does not contradict one that does.
            let is_mixed = under.len() > 1;
            members.extend(under.into_iter().filter(|members| is_mixed || !members.is_empty()));
        }
        let spellings: BTreeSet<String> =
            every_account(own).filter_map(|[.., code]| code.as_deref().map(quoted)).collect();

        if spellings.len() > 1 {
            let spellings = listed(&Vec::from_iter(spellings), "and");
            return Err(Invalid(format!("the book has both {spellings}: type one exactly")));
        }
        if members.len() > 1 {
            let named = members.into_iter().map(|members| {
                if members.is_empty() { "no member".to_owned() } else { members.join("/") }
            });
            return Err(Invalid(format!(
                "{} is a client of {}, and may be another person under each: choose one with --member",
                quoted(&self.code),
                listed(&named.collect::<Vec<_>>(), "and")
            )));
        }
        Ok(())
    }

    /// Refuses orders or shares that name no member, where several members have a client of this code.
    fn check_rows_without_a_member(&self, own: &[Preview], day: &DayBook) -> Result<(), Invalid> {
        let mut beside_positions = own
            .iter()
            .flat_map(|preview| accounts(&preview.scenario).into_iter().skip(1))
            .flatten();
        if !beside_positions.any(|account| members_of(account).is_empty()) {
            return Ok(());
        }

        let alike = every_account(&day.held).filter(|[.., code]| is(code, &self.code));
        let members: BTreeSet<Vec<String>> =
            alike.map(members_of).filter(|members| !members.is_empty()).collect();
        if members.len() > 1 {
            return Err(Invalid(format!(
                "several members have a client {}, and its orders or shares name none: add a member column to that file",
                quoted(&self.code)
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
