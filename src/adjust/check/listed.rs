//! The morning after: the preview against the contracts that the exchange then listed.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use super::{Line, Topic, Verdict, limit, lot};
use crate::adjust::{Outcome, Rule};
use crate::model::text::day;
use crate::model::{Contract, Date, Grouping, Price, Scenario, Shares};

/// One symbol's contracts from a file of the ex-date or later.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listed {
    pub name: String,
    pub date: Option<Date>,
    pub contracts: Vec<Contract>,
}

/// A contract before the action, the strike we expect, and the index of what it became.
struct Pair<'a> {
    old: &'a Contract,
    expected: Option<Price>,
    became: Option<usize>,
}

/// An expiry, and a strike or its future.
type Rung = (Date, Option<Price>);

fn same_series(a: &Contract, b: &Contract) -> bool {
    a.expiry == b.expiry && a.option_type.covers(b.option_type)
}

pub fn against_listed(scenario: &Scenario, outcome: &Outcome, after: &Listed) -> Vec<Line> {
    let first_day = after.date.into_iter().chain(after.contracts.iter().map(|c| c.expiry).min()).max();
    let alive = outcome.rungs().filter(|(expiry, _)| first_day.is_none_or(|first| expiry.date >= first));
    let mut pairs: Vec<Pair> = alive
        .flat_map(|(_, rung)| rung.contracts.iter().map(|old| Pair { old, expected: rung.new_strike(), became: None }))
        .collect();
    let by_token = match_tokens(&mut pairs, &after.contracts);
    let mut lines = Vec::new();
    let mut differs = |detail: String| lines.push(Line::says(Verdict::Differs, Topic::File, detail));
    if let Some(date) = after.date.filter(|&date| scenario.terms.ex_date.is_some_and(|ex_date| date < ex_date)) {
        differs(format!("{} is dated {}, before the ex-date", after.name, day(date)));
    }
    if outcome.rule == Rule::Close {
        lines.push(closed_out(&pairs, after, by_token));
        return lines;
    }
    match_strikes(&mut pairs, &after.contracts, by_token);
    let options = || pairs.iter().filter(|pair| pair.old.strike.is_some());
    if never_adjusted(&pairs, &after.contracts, by_token) {
        differs(format!("{} was never adjusted: it still has the old strikes", after.name));
    } else if options().count() > 0 && options().all(|pair| pair.became.is_none()) {
        differs(format!("{} has none of the previewed strikes", after.name));
    }
    let matched: Vec<(&Pair, &Contract)> =
        pairs.iter().filter_map(|p| Some((p, after.contracts.get(p.became?)?))).collect();
    for (pair, new) in &matched {
        let Some((old, listed)) = pair.old.strike.zip(new.strike) else { continue };
        let line = Line::prices(Topic::Option, old, listed, pair.expected, scenario.rules.strike_tick);
        lines.push(line.on(new.expiry, pair.old.option_type.code()));
    }
    lines.extend(sizes(scenario, outcome, &matched));
    let taken: BTreeSet<usize> = pairs.iter().filter_map(|pair| pair.became).collect();
    let (g, options) = (Grouping::None, matched.iter().filter(|(pair, _)| pair.old.strike.is_some()).count());
    let counts = format!(
        "{} and {} matched by {}; not differences: {} expired, {} withdrawn, {} newly listed",
        g.count(options, "option"),
        g.count(matched.len() - options, "future"),
        if by_token { "token" } else { "expiry, type and strike" },
        scenario.contracts.len() - pairs.len(),
        pairs.len() - matched.len(),
        after.contracts.len() - taken.len(),
    );
    lines.push(Line::says(Verdict::Remark, Topic::File, counts));
    lines
}

/// Tokens are handed out again once a contract is gone, so a match also needs the same expiry and type.
/// Returns whether the two files share their tokens at all; two exchanges' files do not.
fn match_tokens(pairs: &mut [Pair], after: &[Contract]) -> bool {
    let tokens: BTreeMap<u64, (usize, &Contract)> =
        after.iter().enumerate().filter_map(|(at, new)| Some((new.token?, (at, new)))).collect();
    for pair in pairs.iter_mut() {
        let found = pair.old.token.and_then(|token| tokens.get(&token));
        pair.became = found.filter(|(_, new)| same_series(pair.old, new)).map(|&(at, _)| at);
    }
    pairs.iter().any(|pair| pair.became.is_some())
}

/// Without a token, a contract is the one at the expected strike. Failing that, it is a free strike close
/// by that is not a round figure: fresh strikes are round, so that one is ours, adjusted differently.
fn match_strikes(pairs: &mut [Pair], after: &[Contract], by_token: bool) {
    let expected: BTreeSet<Price> = pairs.iter().filter_map(|pair| pair.expected).collect();
    let gaps = expected.iter().zip(expected.iter().skip(1)).map(|(a, b)| a.distance(*b));
    let reach = gaps.min().unwrap_or(Decimal::ONE) / Decimal::from(4);
    let mut by_strike: BTreeMap<Rung, Vec<(usize, &Contract)>> = BTreeMap::new();
    after
        .iter()
        .enumerate()
        .for_each(|(at, new)| by_strike.entry((new.expiry, new.strike)).or_default().push((at, new)));
    for pair in pairs.iter_mut().filter(|pair| !(by_token && pair.old.token.is_some())) {
        let key = (pair.old.expiry, pair.expected);
        let of_series =
            |listed: &[(usize, &Contract)]| listed.iter().find(|(_, new)| same_series(pair.old, new)).map(|f| f.0);
        let close_by = |strike: Price| {
            let odd = !strike.is_multiple_of(Price::paise(50)) && !expected.contains(&strike);
            odd && pair.expected.is_some_and(|expected| expected.distance(strike) <= reach)
        };
        let neighbours = by_strike.range(..key).rev().take(1).chain(by_strike.range(key..).take(2));
        let mut near = neighbours.filter(|((_, strike), _)| strike.is_some_and(close_by));
        pair.became = by_strike.get(&key).and_then(|l| of_series(l)).or_else(|| near.find_map(|(_, l)| of_series(l)));
    }
}

fn never_adjusted(pairs: &[Pair], after: &[Contract], by_token: bool) -> bool {
    let moving: Vec<&Pair> = pairs.iter().filter(|pair| pair.old.strike != pair.expected).collect();
    if by_token {
        let mut kept =
            moving.iter().filter_map(|pair| Some(after.get(pair.became?)?.strike == pair.old.strike)).peekable();
        return kept.peek().is_some() && kept.all(|kept| kept);
    }
    let strikes = |contracts: &mut dyn Iterator<Item = &Contract>| -> BTreeSet<Rung> {
        contracts.map(|contract| (contract.expiry, contract.strike)).collect()
    };
    let (old, new) = (strikes(&mut pairs.iter().map(|pair| pair.old)), strikes(&mut after.iter()));
    let arrived =
        |pair: &&Pair| [&new, &old].map(|side| side.contains(&(pair.old.expiry, pair.expected))) == [true, false];
    !moving.is_empty() && old.is_subset(&new) && !moving.iter().any(arrived)
}

fn sizes(scenario: &Scenario, outcome: &Outcome, matched: &[(&Pair, &Contract)]) -> Vec<Line> {
    let old_lot = |old: &Contract| old.lot.or_else(|| outcome.expiry(old.expiry)?.old_lot);
    let lots: BTreeSet<(Date, Option<Shares>, Shares)> =
        matched.iter().filter_map(|(pair, new)| Some((new.expiry, old_lot(pair.old), new.lot?))).collect();
    let limits: BTreeSet<Shares> = matched.iter().filter_map(|(_, new)| new.freeze).collect();
    let absent = [(Topic::Lot, lots.is_empty()), (Topic::Limit, limits.is_empty())].into_iter().filter(|found| found.1);
    let absent = absent
        .map(|(topic, _)| Line::says(Verdict::Unchecked, topic, "the later file has none: use a contract master"));
    let lots = lots.iter().map(|&(expiry, old, new)| lot(scenario, outcome, old, new).on(expiry, ""));
    lots.chain(limits.iter().map(|&new| limit(scenario, outcome, new))).chain(absent).collect()
}

fn closed_out(pairs: &[Pair], after: &Listed, by_token: bool) -> Line {
    let unchanged = |pair: &&Pair| {
        pair.became.and_then(|at| after.contracts.get(at)).is_some_and(|new| new.strike == pair.old.strike)
    };
    let have_tokens =
        pairs.iter().any(|pair| pair.old.token.is_some()) && after.contracts.iter().all(|new| new.token.is_some());
    let (verdict, detail) = match pairs.iter().filter(unchanged).count() {
        0 if have_tokens || by_token => (Verdict::Agrees, "none of the old contracts is still listed".to_owned()),
        0 => (Verdict::Unchecked, "without tokens in both files, fresh contracts cannot be told from old".to_owned()),
        left => (Verdict::Differs, format!("{} still lists {left} contracts that should have expired", after.name)),
    };
    Line::says(verdict, Topic::File, detail)
}
