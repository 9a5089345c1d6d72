//! One client's part of the accounts: positions, open orders and shares.

use std::collections::BTreeSet;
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

/// The positions and open orders that the action does something to.
fn affected_trades(preview: &Preview) -> impl Iterator<Item = &Position> {
    let (scenario, adjusts) = (&preview.scenario, !preview.adjusts_nothing());
    let trades = scenario.positions.iter().chain(scenario.orders.iter().map(|open| &open.trade));
    trades.filter(move |trade| {
        adjusts && trade.quantity.get() != 0 && scenario.survives(trade.expiry)
    })
}

/// Shares alone call for no statement.
pub(super) fn affects_somebody(preview: &Preview) -> bool {
    affected_trades(preview).next().is_some()
}

impl Client {
    pub fn of(account: Account) -> Option<Self> {
        let [.., code] = account;
        Some(Self { code: code.as_ref()?.to_string(), members: members_of(account) })
    }

    /// The affected people that the accounts of one code stand for: one, unless it is under several members.
    pub(super) fn all_in(previews: &[Preview]) -> Vec<Self> {
        let people = People::of(previews, |_| true);
        let affected: BTreeSet<Account> =
            previews.iter().flat_map(affected_trades).map(Position::account).collect();

        let mut clients = Vec::new();
        for &person in &people.0 {
            if !affected.iter().any(|&account| people.who_may_have(account).contains(&person)) {
                continue;
            }
            let has_namesake =
                people.0.iter().any(|other| other[2] == person[2] && *other != person);
            let client = Self::of(if has_namesake { person } else { [&None, &None, person[2]] });
            clients.extend(client);
        }
        clients
    }

    /// The one person among some that the code and the members stand for.
    fn among<'a>(&self, people: &People<'a>) -> Result<Option<Account<'a>>, Invalid> {
        // Where codes differ only in their capitals, the one that is typed exactly is meant.
        let is_spelt_so = |[.., code]: &Account| code.as_deref() == Some(self.code.trim());
        let is_exact = people.0.iter().any(is_spelt_so);
        let names_members = people.0.iter().any(|&person| !members_of(person).is_empty());
        let is_under = |[clearing, trading, _]: &Account| {
            !names_members
                || self.members.iter().all(|member| is(trading, member) || is(clearing, member))
        };
        let fitting: Vec<Account> = people
            .0
            .iter()
            .copied()
            .filter(|person| (!is_exact || is_spelt_so(person)) && is_under(person))
            .collect();
        if fitting.len() <= 1 {
            return Ok(fitting.first().copied());
        }

        let spellings: BTreeSet<String> =
            fitting.iter().filter_map(|[.., code]| code.as_deref().map(quoted)).collect();
        if spellings.len() > 1 {
            let spellings = listed(&Vec::from_iter(spellings), "and");
            return Err(Invalid(format!("the book has both {spellings}: type one exactly")));
        }
        let members = fitting.into_iter().map(members_of).map(|members| {
            if members.is_empty() { "no member".to_owned() } else { members.join("/") }
        });
        Err(Invalid(format!(
            "{} is a client of {}, and may be another person under each: choose one with --member",
            quoted(&self.code),
            listed(&members.collect::<Vec<_>>(), "and")
        )))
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

        let people = People::of(&day.held, |[.., code]| is(code, &self.code));
        let mut own = Vec::new();
        if let Some(person) = self.among(&people)? {
            for preview in &day.held {
                own.push(people.part_of(person, preview)?);
            }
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
        Ok(own)
    }
}

/// The people behind some accounts. Files need not all name the members, so each person stands
/// here as the fullest of their accounts.
struct People<'a>(Vec<Account<'a>>);

/// Whether an account names all that another does. A member's code may be in other capitals.
fn is_as_full_as(full: Account, other: Account) -> bool {
    full[2] == other[2]
        && full
            .iter()
            .zip(other)
            .all(|(full, other)| other.as_ref().is_none_or(|other| is(full, other)))
}

impl<'a> People<'a> {
    fn of(previews: &'a [Preview], is_wanted: impl Fn(Account) -> bool) -> Self {
        let lists = previews.iter().flat_map(|preview| accounts(&preview.scenario));
        let lists: Vec<BTreeSet<Account>> =
            lists.map(|list| list.filter(|&account| is_wanted(account)).collect()).collect();
        let all: BTreeSet<Account> = lists.iter().flatten().copied().collect();

        // Two accounts in one list are two people, since one file names its members in one way.
        let stands_for = |full: &Account, other: &Account| {
            let is_the_fuller = !is_as_full_as(*other, *full) || full < other;
            is_as_full_as(*full, *other)
                && is_the_fuller
                && !lists.iter().any(|list| list.contains(full) && list.contains(other))
        };
        Self(
            all.iter()
                .copied()
                .filter(|account| !all.iter().any(|full| stands_for(full, account)))
                .collect(),
        )
    }

    fn who_may_have(&self, account: Account) -> Vec<Account<'a>> {
        let all = self.0.iter().copied();
        match all.clone().find(|&person| person == account) {
            Some(person) => vec![person],
            None => all.filter(|&person| is_as_full_as(person, account)).collect(),
        }
    }

    /// A preview with only one person's rows, and no margin.
    fn part_of(&self, person: Account, preview: &Preview) -> Result<Preview, Invalid> {
        let mut own = preview.clone();
        let scenario = &mut own.scenario;
        scenario.positions = self.rows_of(person, &scenario.positions, Position::account)?;
        scenario.orders = self.rows_of(person, &scenario.orders, |order| order.trade.account())?;
        scenario.shares = self.rows_of(person, &scenario.shares, |holding| holding.account())?;
        scenario.margin = Default::default();
        Ok(own)
    }

    fn rows_of<T: Clone>(
        &self,
        person: Account,
        rows: &[T],
        account: fn(&T) -> Account,
    ) -> Result<Arc<Vec<T>>, Invalid> {
        let mut own = Vec::new();
        for row in rows.iter().filter(|row| account(row)[2] == person[2]) {
            let owners = self.who_may_have(account(row));
            if !owners.contains(&person) {
                continue;
            }
            if owners.len() > 1 {
                return Err(Invalid(format!(
                    "several members have a client {}, and some of its rows name none: add a member column to that file",
                    quoted(person[2].as_deref().unwrap_or_default())
                )));
            }
            own.push(row.clone());
        }
        Ok(Arc::new(own))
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
