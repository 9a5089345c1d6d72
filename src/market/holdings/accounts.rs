//! A symbol's open orders and shares held on the last cum day.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;
use std::sync::Arc;

use super::book_reading::{give_expiry_days, reading_of};
use super::books::BooksUsed;
use crate::market::action::earlier::{self, CarriedFigures};
use crate::market::inquiry::Inquiry;
use crate::market::{
    AuditTrail, FileKind, Finding, FullSource, Obstacle, UnreadFile, UsedFor, choose,
};
use crate::model::{
    Account, AccountCode, Action, OpenOrder, OrderList, Quantity, Scenario, Shareholding, Subject,
    may_be_same_account,
};
use crate::read::Content;

/// A file, with its rows of the symbol.
type FileRows<'a, T> = (FullSource<'a>, Vec<T>);

/// A saved scenario keeps its own orders and shares, as it does its positions.
pub fn with_orders_and_shares(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    books: &BooksUsed,
    trail: &mut AuditTrail,
) -> Result<Scenario, UnreadFile> {
    if scenario.orders.is_empty() {
        scenario.orders = orders(inquiry, &scenario, trail)?;
    } else {
        trail.add_all(unused_beside_scenario(inquiry, FileKind::Orders));
    }

    if scenario.shares.is_empty() {
        scenario.shares = Arc::new(shares(inquiry, &scenario, books, trail)?);
    } else {
        trail.add_all(unused_beside_scenario(inquiry, FileKind::Shares));
    }
    Ok(scenario)
}

fn unused_beside_scenario(inquiry: &Inquiry, kind: FileKind) -> impl Iterator<Item = Finding> {
    let named = inquiry.sources.of_kind(kind).filter(|file| file.is_named_by_user());
    named.map(|file| Finding::ScenarioKeepsOrdersOrShares(file.cite()))
}

fn orders(
    inquiry: &Inquiry,
    scenario: &Scenario,
    trail: &mut AuditTrail,
) -> Result<OrderList, UnreadFile> {
    let mut lists = Vec::new();
    for file in files(inquiry, FileKind::Orders, Subject::Orders, trail)? {
        lists.push((file, orders_in(inquiry, scenario, file, trail)));
    }

    // A single list has no rival, so it is shared with its file and not copied.
    if let [(file, list)] = lists.as_slice()
        && !list.is_empty()
    {
        record_use(inquiry, scenario, *file, UsedFor::Orders, trail)?;
        return Ok(list.clone());
    }

    let parts = lists.iter().map(|(file, list)| (*file, list.iter().collect())).collect();
    let parts = without_rivals(
        parts,
        |order: &OpenOrder| order.trade.account(),
        are_rival_orders,
        Subject::Orders,
        trail,
    );
    Ok(all_rows(inquiry, scenario, parts, UsedFor::Orders, trail)?.into_iter().collect())
}

fn shares(
    inquiry: &Inquiry,
    scenario: &Scenario,
    books: &BooksUsed,
    trail: &mut AuditTrail,
) -> Result<Vec<Shareholding>, UnreadFile> {
    let holdings = files(inquiry, FileKind::Shares, Subject::Shares, trail)?;
    let has_holdings = !holdings.is_empty();
    let all = holdings.into_iter().chain(books.parts.iter().map(|&(book, _)| book));
    let mut parts: Vec<_> = all.map(|file| (file, shares_in(file, scenario, trail))).collect();
    parts.sort_by_key(|(file, _)| Reverse(file.likely_day));

    let parts =
        without_rivals(parts, Shareholding::account, are_rival_holdings, Subject::Shares, trail);
    let mut held = by_account(all_rows(inquiry, scenario, parts, UsedFor::Shares, trail)?);

    // That nobody has the shares matters where they must be delivered, so it is kept as an empty holding.
    let action = inquiry.edits.action().or(scenario.terms.action.as_ref());
    if held.is_empty() && has_holdings && action.is_some_and(Action::ends_contracts) {
        held.push(Shareholding::empty([&None; 3]));
    }
    Ok(held)
}

/// Files of different layouts hold different sorts of order, as Kite's triggers and order book do.
fn are_rival_orders(one: FullSource, other: FullSource) -> bool {
    one.layout() == other.layout()
}

/// Two books are no rivals here, since they have been weighed against each other already.
fn are_rival_holdings(one: FullSource, other: FullSource) -> bool {
    one.book().is_none() || other.book().is_none()
}

/// The clients that a file of orders or holdings speaks of, in any symbol.
fn clients_in(file: FullSource<'_>) -> HashSet<&AccountCode> {
    match file.content() {
        Content::Orders(book) => {
            let open = book.positions.values().flat_map(|trades| trades.iter());
            open.map(|trade| &trade.client).chain(&book.clients_of_finished).collect()
        }
        Content::Shares(held) => held.values().flatten().map(|holding| &holding.client).collect(),
        _ => HashSet::new(),
    }
}

/// The files of one kind, with a finding on each that is broken or out of date.
fn files<'a>(
    inquiry: &Inquiry<'a>,
    kind: FileKind,
    about: Subject,
    trail: &mut AuditTrail,
) -> Result<Vec<FullSource<'a>>, UnreadFile> {
    let chosen = choose::account_files(inquiry.sources, inquiry.request, kind, inquiry.ex_date)?;
    trail.add_all(chosen.too_late.map(|file| Finding::AccountsTooLate(file.cite())));
    for (older, newer) in chosen.replaced {
        trail.add(Finding::AccountsReplaced { older: older.cite(), newer: newer.cite() });
    }
    for why in chosen.broken {
        trail.add(Finding::AccountsUnread { why, about: about.clone() });
    }

    if let Some(needed) = inquiry.last_cum_day()
        && inquiry.sources.has_trading_closed_on(needed)
    {
        for file in chosen
            .used
            .iter()
            .filter(|file| !file.is_named_by_user() && file.likely_day < Some(needed))
        {
            trail.add(Finding::StaleAccounts { source: file.cite(), needed, about: about.clone() });
        }
    }
    Ok(chosen.used)
}

fn orders_in(
    inquiry: &Inquiry,
    scenario: &Scenario,
    from: FullSource,
    trail: &mut AuditTrail,
) -> OrderList {
    let Content::Orders(written) = from.content() else { return OrderList::default() };
    let Some(book) = reading_of(inquiry, scenario, written) else {
        let why = Obstacle::AmbiguousTradingSymbols(from.cite()).to_string();
        trail.add(Finding::AccountsUnread { why, about: Subject::Orders });
        return OrderList::default();
    };
    let symbol = &scenario.symbol;
    let Some((trades, levels)) = book.positions.get(symbol).zip(book.levels.get(symbol)) else {
        return OrderList::default();
    };

    let mut trades = trades.clone();
    if book.has_expiries_by_rule {
        give_expiry_days(inquiry, scenario, from, book, &mut trades, trail);
    }
    OrderList::new(trades, levels.clone())
}

fn shares_in(from: FullSource, scenario: &Scenario, trail: &mut AuditTrail) -> Vec<Shareholding> {
    if let Content::Shares(held) = from.content() {
        return held.get(&scenario.symbol).cloned().unwrap_or_default();
    }

    let mut holdings = Vec::new();
    for row in from.book().and_then(|book| book.shares.get(&scenario.symbol)).into_iter().flatten()
    {
        match &row.holding {
            Ok(holding) => holdings.push(holding.clone()),
            &Err(line) => trail.add(Finding::SharesLeftOut { source: from.cite(), line }),
        }
    }
    holdings
}

/// Two files with rows of one account may be copies or parts. The first is used for that account, and
/// unless the other has the very same rows, that is a doubt.
fn without_rivals<'a, T: Eq + Hash>(
    parts: Vec<FileRows<'a, T>>,
    account: impl Fn(&T) -> Account,
    is_rival: impl Fn(FullSource, FullSource) -> bool,
    about: Subject,
    trail: &mut AuditTrail,
) -> Vec<FileRows<'a, T>> {
    let mut kept: Vec<FileRows<T>> = Vec::new();
    for (file, mut rows) in parts {
        for (used, used_rows) in kept.iter().filter(|(used, _)| is_rival(*used, file)) {
            let is_a_copy =
                drop_shared_accounts(&mut rows, used_rows, &clients_in(*used), &account);
            if !is_a_copy {
                trail.add(Finding::RivalAccounts {
                    used: used.cite(),
                    other: file.cite(),
                    about: about.clone(),
                });
            }
        }
        kept.push((file, rows));
    }

    kept.retain(|(_, rows)| !rows.is_empty());
    kept
}

/// Drops the rows of every account that the used file has too, and says whether that file has
/// each of them too.
fn drop_shared_accounts<T: Eq + Hash>(
    rows: &mut Vec<T>,
    used_rows: &[T],
    used_clients: &HashSet<&AccountCode>,
    account: impl Fn(&T) -> Account,
) -> bool {
    let mut accounts_of: HashMap<&AccountCode, HashSet<Account>> = HashMap::new();
    for account @ [.., client] in used_rows.iter().map(&account) {
        accounts_of.entry(client).or_default().insert(account);
    }
    let used_rows: HashSet<&T> = used_rows.iter().collect();

    let mut is_a_copy = true;
    rows.retain(|row| {
        let [.., client] = account(row);
        let is_shared = match accounts_of.get(client) {
            Some(theirs) => theirs.iter().any(|&other| may_be_same_account(other, account(row))),
            // A newer file that has the client, and no such row, shows an order cancelled or shares sold.
            None => used_clients.contains(client),
        };
        if is_shared && !used_rows.contains(row) {
            is_a_copy = false;
        }
        !is_shared
    });
    is_a_copy
}

/// The rows of all the files together.
fn all_rows<T>(
    inquiry: &Inquiry,
    scenario: &Scenario,
    parts: Vec<FileRows<T>>,
    used_for: UsedFor,
    trail: &mut AuditTrail,
) -> Result<Vec<T>, UnreadFile> {
    let mut all = Vec::new();
    for (file, rows) in parts {
        record_use(inquiry, scenario, file, used_for, trail)?;
        all.extend(rows);
    }
    Ok(all)
}

/// Notes that a file is used. One from before an earlier action has the figures of that time, which
/// is a doubt.
fn record_use(
    inquiry: &Inquiry,
    scenario: &Scenario,
    file: FullSource,
    used_for: UsedFor,
    trail: &mut AuditTrail,
) -> Result<(), UnreadFile> {
    inquiry.record_source(file, used_for, trail);

    let (figures, about) = if used_for == UsedFor::Orders {
        (CarriedFigures::Prices, Subject::Orders)
    } else {
        (CarriedFigures::Sizes, Subject::Shares)
    };
    let since = earlier::actions_since(inquiry, scenario, &file, figures)?;
    let is_overtaken = !since.actions.is_empty() || since.obstacle.is_some();
    if is_overtaken && let Some(needed) = inquiry.last_cum_day() {
        trail.add(Finding::StaleAccounts { source: file.cite(), needed, about });
    }
    Ok(())
}

/// One holding for each account, since a fraction is dropped from the whole of it.
fn by_account(rows: Vec<Shareholding>) -> Vec<Shareholding> {
    let mut places: BTreeMap<Account, usize> = BTreeMap::new();
    let mut holdings: Vec<Shareholding> = Vec::new();

    for row in &rows {
        let place = *places.entry(row.account()).or_insert(holdings.len());
        if let Some(holding) = holdings.get_mut(place)
            && let Ok(sum) = Quantity::try_from(holding.quantity.get() + row.quantity.get())
        {
            holding.quantity = sum;
        } else {
            holdings.push(row.clone());
        }
    }
    holdings
}
