//! The people behind the accounts. Positions, orders and shares come from files of their own, which
//! need not all name the members, so one person may appear as several accounts.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Preview;
use crate::model::text::quoted;
use crate::model::{
    Account, AccountCode, InvalidValue, MarginInputs, Position, Scenario, Shareholding,
};

/// Whether a code is the wanted one, in any capitals.
pub fn is_code(code: &AccountCode, wanted: &str) -> bool {
    code.as_ref().is_some_and(|code| code.eq_ignore_ascii_case(wanted.trim()))
}

pub fn client_code([.., client]: Account<'_>) -> &AccountCode {
    client
}

/// The accounts of the positions, those of the orders, and those of the shares.
pub fn account_lists(scenario: &Scenario) -> [Box<dyn Iterator<Item = Account<'_>> + '_>; 3] {
    [
        Box::new(scenario.positions.iter().map(Position::account)),
        Box::new(scenario.orders.iter().map(|order| order.trade.account())),
        Box::new(scenario.shares.iter().map(Shareholding::account)),
    ]
}

/// Some people, each as the fullest of their accounts.
pub struct People<'a>(Vec<Account<'a>>);

impl<'a> People<'a> {
    /// The people behind those of the previews' accounts that are wanted.
    pub fn of(previews: &'a [Preview], is_wanted: impl Fn(Account) -> bool) -> Self {
        let lists: Vec<BTreeSet<Account>> = previews
            .iter()
            .flat_map(|preview| account_lists(&preview.scenario))
            .map(|list| list.filter(|&account| is_wanted(account)).collect())
            .collect();
        let all: BTreeSet<Account> = lists.iter().flatten().copied().collect();

        let mut people = Vec::new();
        for &account in &all {
            if !all.iter().any(|&fuller| stands_for(fuller, account, &lists)) {
                people.push(account);
            }
        }
        Self(people)
    }

    pub fn iter(&self) -> impl Iterator<Item = Account<'a>> {
        self.0.iter().copied()
    }

    /// Whether another person has the same client code, under other members.
    pub fn has_namesake(&self, person: Account) -> bool {
        self.iter().any(|other| client_code(other) == client_code(person) && other != person)
    }

    /// The people whose account this may be. An account that names no member may fit several.
    pub fn who_may_have(&self, account: Account) -> Vec<Account<'a>> {
        match self.iter().find(|&person| person == account) {
            Some(person) => vec![person],
            None => self.iter().filter(|&person| is_as_full_as(person, account)).collect(),
        }
    }

    /// A preview with only one person's rows, and no margin.
    pub fn part_of(&self, person: Account, preview: &Preview) -> Result<Preview, InvalidValue> {
        let Scenario { positions, orders, shares, .. } = &preview.scenario;
        let positions = self.rows_of(person, positions.iter(), |held| held.account())?;
        let orders = self.rows_of(person, orders.iter(), |order| order.trade.account())?;
        let shares = self.rows_of(person, shares.iter(), |holding| holding.account())?;

        let mut own = preview.clone();
        own.scenario.positions = Arc::new(positions.into_iter().cloned().collect());
        own.scenario.orders = orders.into_iter().collect();
        own.scenario.shares = Arc::new(shares.into_iter().cloned().collect());
        own.scenario.margin = MarginInputs::default();
        Ok(own)
    }

    /// A person's rows. A row that may be a namesake's is an error, and never a guess.
    fn rows_of<T>(
        &self,
        person: Account,
        rows: impl Iterator<Item = T>,
        account_of: impl Fn(&T) -> Account,
    ) -> Result<Vec<T>, InvalidValue> {
        let code = client_code(person);
        let mut own = Vec::new();
        for row in rows.filter(|row| client_code(account_of(row)) == code) {
            let owners = self.who_may_have(account_of(&row));
            if !owners.contains(&person) {
                continue;
            }
            if owners.len() > 1 {
                return Err(InvalidValue(format!(
                    "several members have a client {}, and some of its rows name none: add a member column to that file",
                    quoted(code.as_deref().unwrap_or_default())
                )));
            }
            own.push(row);
        }
        Ok(own)
    }
}

/// Whether `fuller` is the same person as `other`, and the better name for that person.
fn stands_for(fuller: Account, other: Account, lists: &[BTreeSet<Account>]) -> bool {
    if !is_as_full_as(fuller, other) {
        return false;
    }
    // Of two accounts that differ only in their members' capitals, the first in order is kept.
    if is_as_full_as(other, fuller) && fuller >= other {
        return false;
    }
    // Two accounts in one list are two people, since one file names its members in one way.
    !lists.iter().any(|list| list.contains(&fuller) && list.contains(&other))
}

/// Whether an account names all that another does. A member's code may be in other capitals.
fn is_as_full_as(full: Account, other: Account) -> bool {
    client_code(full) == client_code(other)
        && full
            .iter()
            .zip(other)
            .all(|(full, other)| other.as_ref().is_none_or(|other| is_code(full, other)))
}
