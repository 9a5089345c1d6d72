//! One client's part of the accounts, for a statement, and the reasons to refuse one.

use std::collections::BTreeSet;

use super::people::{People, account_lists, client_code, is_code};
use super::preview::SymbolDoubt;
use super::{AccountView, DayBook, Preview};
use crate::adjust::held;
use crate::model::text::{join_in_words, quoted};
use crate::model::{Account, DoubtCode, InvalidValue, Position};

/// A client's code, and the members that it is under where that matters.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Client {
    pub code: String,
    pub members: Vec<String>,
}

impl Client {
    /// `None` for an account without a client code.
    pub fn of(account: Account) -> Option<Self> {
        let code = client_code(account).as_ref()?.to_string();
        Some(Self { code, members: members_of(account) })
    }

    /// The affected people that the accounts of one code stand for: one, unless it is under several members.
    pub(super) fn all_in(previews: &[Preview]) -> Vec<Self> {
        let people = People::of(previews, |_| true);
        let affected: BTreeSet<Account> =
            previews.iter().flat_map(affected_trades).map(Position::account).collect();

        let mut clients = Vec::new();
        for person in people.iter() {
            if !affected.iter().any(|&account| people.who_may_have(account).contains(&person)) {
                continue;
            }
            let Some(mut client) = Self::of(person) else { continue };
            if !people.has_namesake(person) {
                client.members.clear();
            }
            clients.push(client);
        }
        clients
    }

    /// Refuses every statement while a file of accounts may be the wrong one: a client may then
    /// have something in a symbol in which it shows nothing.
    pub fn check_accounts(day: &DayBook) -> Result<(), InvalidValue> {
        match day.doubt_of_missing_accounts() {
            Some(doubt) => Err(refusal(doubt)),
            None => Ok(()),
        }
    }

    /// The previews that affect the client, with only the client's rows and no margin. A statement
    /// goes to somebody who cannot check it, so it is refused while an input is unsafe.
    pub fn own_previews(&self, day: &DayBook) -> Result<Vec<Preview>, InvalidValue> {
        Self::check_accounts(day)?;

        let people = People::of(&day.held, |[.., code]| is_code(code, &self.code));
        let mut own = Vec::new();
        if let Some(person) = self.find_among(&people)? {
            for preview in &day.held {
                own.push(people.part_of(person, preview)?);
            }
        }

        if !own.iter().any(affects_somebody) {
            return Err(InvalidValue(format!(
                "the client {} has no position or order that is adjusted, so there is no statement to make: check the code and the ex-date",
                quoted(&self.code)
            )));
        }
        own.retain(|preview| affects_somebody(preview) || affects_shares(preview));

        for preview in &own {
            let mut doubts = preview.doubts_on(AccountView::Positions.row());
            if let Some(doubt) = doubts.find(|doubt| doubt.code.is_unsafe()) {
                return Err(refusal(SymbolDoubt::new(preview, doubt)));
            }
        }
        Ok(own)
    }

    /// The one person that the code and the members stand for, among those with the code in any capitals.
    fn find_among<'a>(&self, people: &People<'a>) -> Result<Option<Account<'a>>, InvalidValue> {
        let mut fitting: Vec<Account> = people.iter().collect();
        // Where codes differ only in their capitals, the one that is typed exactly is meant.
        if people.iter().any(|person| self.is_spelt_as(person)) {
            fitting.retain(|&person| self.is_spelt_as(person));
        }
        // The given members narrow the choice only if the files name any.
        if people.iter().any(|person| !members_of(person).is_empty()) {
            fitting.retain(|&person| self.is_under_the_members_of(person));
        }

        match fitting.as_slice() {
            [] => Ok(None),
            [only] => Ok(Some(*only)),
            several => Err(self.ambiguity(several)),
        }
    }

    fn is_spelt_as(&self, [.., code]: Account) -> bool {
        code.as_deref() == Some(self.code.trim())
    }

    fn is_under_the_members_of(&self, [clearing, trading, _]: Account) -> bool {
        self.members.iter().all(|member| is_code(trading, member) || is_code(clearing, member))
    }

    /// Says how to choose among several people that the client may be.
    fn ambiguity(&self, people: &[Account]) -> InvalidValue {
        let spellings: BTreeSet<String> =
            people.iter().filter_map(|[.., code]| code.as_deref().map(quoted)).collect();
        if spellings.len() > 1 {
            let spellings = join_in_words(&Vec::from_iter(spellings), "and");
            return InvalidValue(format!("the book has both {spellings}: type one exactly"));
        }

        let members: Vec<String> = people
            .iter()
            .map(|&person| match members_of(person).as_slice() {
                [] => "no member".to_owned(),
                members => members.join("/"),
            })
            .collect();
        InvalidValue(format!(
            "{} is a client of {}, and may be another person under each: choose one with --member",
            quoted(&self.code),
            join_in_words(&members, "and")
        ))
    }

    /// The code as the files spell it. `own` has only this client's rows.
    pub(super) fn spelt_in<'a>(&'a self, own: &'a [Preview]) -> &'a str {
        let mut accounts =
            own.iter().flat_map(|preview| account_lists(&preview.scenario)).flatten();
        accounts.find_map(|[.., code]| code.as_deref()).unwrap_or(&self.code)
    }
}

fn members_of([clearing, trading, _]: Account) -> Vec<String> {
    [clearing, trading].into_iter().flatten().map(ToString::to_string).collect()
}

fn refusal(cause: SymbolDoubt) -> InvalidValue {
    let code = cause.doubt.code.name();
    InvalidValue(format!("no statement is made while an input is unsafe ({code}): {cause}"))
}

/// The positions and open orders that the action does something to.
fn affected_trades(preview: &Preview) -> impl Iterator<Item = &Position> {
    let scenario = &preview.scenario;
    let adjusts = !preview.adjusts_nothing();
    let trades = scenario.positions.iter().chain(scenario.orders.trades());
    trades.filter(move |trade| adjusts && held::is_open_on_ex_date(scenario, trade))
}

/// Whether the action does something to a position or an order. Shares alone call for no statement.
pub(super) fn affects_somebody(preview: &Preview) -> bool {
    affected_trades(preview).next().is_some()
}

fn affects_shares(preview: &Preview) -> bool {
    !preview.scenario.shares.is_empty() && !preview.adjusts_nothing()
}

/// A doubt in words for a client, which name no file.
pub(super) fn doubt_for_client(code: DoubtCode) -> &'static str {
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
