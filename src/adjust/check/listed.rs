//! The morning after: the preview against the contracts that the exchange then listed.
//!
//! Without tokens, contracts are matched by strike:
//! - A later strike that is no multiple of 0.50, and lies within a quarter of a step of a missing one,
//!   counts as that one gone wrong.
//! - Later strikes that are not round cannot be fresh ones. If the terms give fewer than half of them,
//!   they differ.
//! - Wrong terms may land on listed strikes, as a dividend of 20 for 10 does. They differ if other
//!   terms leave far fewer old options unmatched, or lose fewer with open interest. With files over a
//!   week apart, a narrower lead is only "not checked".
//!
//! A revised lot or limit is routine if the strikes agree. It still differs if the old figure was
//! typed or is within 2% of ours. Overnight it also differs if it is still the old figure, or is a lot
//! other than half or double ours.
//!
//! A demerger's fresh contracts can have the old tokens and strikes. It agrees if the last cum day's
//! bhavcopy shows the early expiry, or if the old tokens or open interest are gone.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::closed::closed_out;

use super::{Line, Topic, Verdict, limit, lot};
use crate::adjust::compare::{Ladders, Tokens};
use crate::adjust::{Outcome, Rule};
use crate::model::calendar::days_apart;
use crate::model::text::day;
use crate::model::{Contract, Date, Exchange, Grouping, Origin, Price, Scenario, Shares};

/// One symbol's contracts from a file of the ex-date or later.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listed {
    pub name: String,
    /// The days that it may describe.
    pub days: Option<RangeInclusive<Date>>,
    pub exchange: Option<Exchange>,
    pub contracts: Vec<Contract>,
}

impl Listed {
    pub(super) fn ladders<'a>(&'a self, scenario: &'a Scenario) -> Ladders<'a> {
        Ladders::of(&scenario.contracts, &self.contracts, scenario.rules)
    }
    /// Whether it is of this day or later. An undated file is taken at its word.
    pub(super) fn is_from(&self, day: Date) -> bool {
        self.days.as_ref().is_none_or(|days| *days.start() >= day)
    }

    /// Whether contracts of this expiry had not yet expired.
    pub(super) fn could_list(&self, expiry: Date) -> bool {
        let nearest = self.contracts.iter().map(|contract| contract.expiry).min();
        Some(expiry) >= nearest.max(self.days.as_ref().map(|days| *days.start()))
    }

    /// Whether it is of the ex-date, and the old contracts of the day before.
    fn is_overnight(&self, scenario: &Scenario) -> bool {
        let is_of_the_ex_date =
            self.days.as_ref().map(|days| *days.end()) == scenario.terms.ex_date;
        is_of_the_ex_date && scenario.as_of == scenario.terms.last_cum_day
    }

    /// Whether so few days lie between the two files that hardly a contract came or went.
    pub(super) fn is_next_to(&self, scenario: &Scenario) -> bool {
        const FEW_DAYS: i64 = 7;
        let before = scenario.as_of.or(scenario.terms.ex_date);
        before
            .zip(self.days.as_ref())
            .is_none_or(|(before, days)| days_apart(*days.end(), before) <= FEW_DAYS)
    }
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
    let alive = outcome.rungs().filter(|(expiry, _)| after.could_list(expiry.date));
    let mut pairs: Vec<Pair> = alive
        .flat_map(|(_, rung)| {
            rung.contracts.iter().map(|old| Pair { old, expected: rung.new_strike(), became: None })
        })
        .collect();
    let by_token = match_tokens(&mut pairs, &after.contracts);
    let mut lines = about_the_file(scenario, after);
    if outcome.rule == Rule::Close {
        lines.push(closed_out(scenario, after));
        return lines;
    }
    match_strikes(&mut pairs, &after.contracts, by_token);
    let differs = |detail: String| Line::says(Verdict::Differs, Topic::File, detail);
    let options = || pairs.iter().filter(|pair| pair.old.strike.is_some());
    if let Some(ends_on) = scenario
        .ends_on
        .filter(|&ends_on| Some(ends_on) == scenario.terms.last_cum_day && !pairs.is_empty())
    {
        lines.push(differs(format!(
            "the old contracts all expired early, on {}, and were not adjusted",
            day(ends_on)
        )));
    } else if let Some(stray) =
        after.ladders(scenario).mostly_stray(outcome.rule).filter(|_| !by_token)
    {
        lines.push(differs(format!(
            "the file {} has {stray} adjusted strikes that these terms do not give",
            after.name
        )));
    } else if never_adjusted(&pairs, &after.contracts, by_token) {
        lines.push(differs(format!(
            "the file {} was never adjusted: it still has the old strikes",
            after.name
        )));
    } else if options().count() > 0 && options().all(|pair| pair.became.is_none()) {
        lines.push(differs(format!("the file {} has none of the previewed strikes", after.name)));
    } else if !by_token {
        lines.extend(against_other_terms(scenario, outcome.rule, after));
    }
    let matched: Vec<(&Pair, &Contract)> =
        pairs.iter().filter_map(|p| Some((p, after.contracts.get(p.became?)?))).collect();
    for (pair, new) in &matched {
        let Some((old, listed)) = pair.old.strike.zip(new.strike) else { continue };
        let line =
            Line::prices(Topic::Option, old, listed, pair.expected, scenario.rules.strike_tick);
        lines.push(line.on(new.expiry, pair.old.option_type.code()));
    }
    let strikes_agree =
        lines.iter().any(Line::agrees) && lines.iter().all(|line| line.verdict != Verdict::Differs);
    for size in sizes(scenario, outcome, &matched) {
        lines.push(if strikes_agree { excused_if_routine(size, scenario, after) } else { size });
    }
    let taken: BTreeSet<usize> = pairs.iter().filter_map(|pair| pair.became).collect();
    let (g, options) =
        (Grouping::None, matched.iter().filter(|(pair, _)| pair.old.strike.is_some()).count());
    let mut counts = format!(
        "{} and {} matched by {}",
        g.count(options, "option"),
        g.count(matched.len() - options, "future"),
        if by_token { "token" } else { "expiry, type and strike" },
    );
    let (expired, withdrawn, new) = (
        scenario.contracts.len() - pairs.len(),
        pairs.len() - matched.len(),
        after.contracts.len() - taken.len(),
    );
    if expired + withdrawn + new > 0 {
        counts += &format!(
            "; as usual, others came and went: {expired} expired, {withdrawn} withdrawn, {new} new"
        );
    }
    lines.push(Line::says(Verdict::Remark, Topic::File, counts));
    lines
}

fn about_the_file(scenario: &Scenario, after: &Listed) -> Vec<Line> {
    let (mut lines, name) = (Vec::new(), &after.name);
    if let Some((days, ex_date)) = after.days.as_ref().zip(scenario.terms.ex_date)
        && *days.end() < ex_date
    {
        let detail =
            format!("the file {name} is of {} at the latest, before the ex-date", day(*days.end()));
        lines.push(Line::says(Verdict::Differs, Topic::File, detail));
    }
    if let Some((ours, theirs)) =
        scenario.exchange.zip(after.exchange).filter(|(ours, theirs)| ours != theirs)
    {
        let detail = format!(
            "the old contracts are {}'s, and those of {name} are {}'s",
            ours.name(),
            theirs.name()
        );
        lines.push(Line::says(Verdict::Remark, Topic::File, detail));
    }
    lines
}

/// Says so if other terms explain the later strikes far better, or if contracts with open interest are lost.
fn against_other_terms(scenario: &Scenario, rule: Rule, after: &Listed) -> Option<Line> {
    let (ladders, name) = (after.ladders(scenario), &after.name);
    let (ours, is_near) = (ladders.misfit(rule), after.is_next_to(scenario));
    let (rival, theirs) = if ours.unmatched == 0 { (rule, ours) } else { ladders.best_reading() };
    if ours.is_far_worse_than(theirs) {
        let terms = match (rival.dividend(), rival.factor()) {
            (Some(amount), factor) if factor == rule.factor() => format!("a dividend of {amount}"),
            (_, Some(factor)) => format!("a factor of {}", factor.value()),
            (_, None) => "no adjustment".to_owned(),
        };
        let found = format!(
            "these terms leave {} old options unmatched in {name}, and {terms} would leave {}",
            ours.unmatched, theirs.unmatched
        );
        // Over weeks the exchange withdraws strikes and lists round ones, which other terms may happen to fit better,
        // though hardly so much better.
        return Some(if is_near || theirs.unmatched * 4 <= ours.unmatched {
            Line::says(Verdict::Differs, Topic::File, found)
        } else {
            Line::says(
                Verdict::Unchecked,
                Topic::File,
                format!("{found}; files from nearer the ex-date would tell"),
            )
        });
    }
    let is_overnight =
        scenario.as_of.is_some() && scenario.as_of == scenario.terms.last_cum_day && is_near;
    if is_overnight && ours.held > 0 && ladders.later_is_as_full() {
        let detail = format!(
            "the file {name} lacks {} options that had open interest, at the strikes these terms give",
            ours.held
        );
        return Some(Line::says(Verdict::Differs, Topic::File, detail));
    }
    None
}

/// Returns whether the two files share their tokens at all; two exchanges' files do not.
fn match_tokens(pairs: &mut [Pair], after: &[Contract]) -> bool {
    let tokens = Tokens::of(after);
    for pair in pairs.iter_mut() {
        pair.became = tokens.successor(pair.old).map(|(at, _)| at);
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
    after.iter().enumerate().for_each(|(at, new)| {
        by_strike.entry((new.expiry, new.strike)).or_default().push((at, new))
    });
    for pair in pairs.iter_mut().filter(|pair| !(by_token && pair.old.token.is_some())) {
        let key = (pair.old.expiry, pair.expected);
        let of_series = |listed: &[(usize, &Contract)]| {
            listed.iter().find(|(_, new)| same_series(pair.old, new)).map(|f| f.0)
        };
        let close_by = |strike: Price| {
            let odd = !strike.is_multiple_of(Price::paise(50)) && !expected.contains(&strike);
            odd && pair.expected.is_some_and(|expected| expected.distance(strike) <= reach)
        };
        let neighbours = by_strike.range(..key).rev().take(1).chain(by_strike.range(key..).take(2));
        let mut near = neighbours.filter(|((_, strike), _)| strike.is_some_and(close_by));
        pair.became = by_strike
            .get(&key)
            .and_then(|l| of_series(l))
            .or_else(|| near.find_map(|(_, l)| of_series(l)));
    }
}

fn never_adjusted(pairs: &[Pair], after: &[Contract], by_token: bool) -> bool {
    let moving: Vec<&Pair> = pairs.iter().filter(|pair| pair.old.strike != pair.expected).collect();
    if by_token {
        let mut kept = moving
            .iter()
            .filter_map(|pair| Some(after.get(pair.became?)?.strike == pair.old.strike))
            .peekable();
        return kept.peek().is_some() && kept.all(|kept| kept);
    }
    let strikes = |contracts: &mut dyn Iterator<Item = &Contract>| -> BTreeSet<Rung> {
        contracts.map(|contract| (contract.expiry, contract.strike)).collect()
    };
    let (old, new) = (strikes(&mut pairs.iter().map(|pair| pair.old)), strikes(&mut after.iter()));
    let arrived = |pair: &&Pair| {
        [&new, &old].map(|side| side.contains(&(pair.old.expiry, pair.expected))) == [true, false]
    };
    !moving.is_empty() && old.is_subset(&new) && !moving.iter().any(arrived)
}

fn sizes(scenario: &Scenario, outcome: &Outcome, matched: &[(&Pair, &Contract)]) -> Vec<Line> {
    let old_lot = |old: &Contract| old.lot.or_else(|| outcome.expiry(old.expiry)?.old_lot);
    let lots: BTreeSet<(Date, Option<Shares>, Shares)> = matched
        .iter()
        .filter_map(|(pair, new)| Some((new.expiry, old_lot(pair.old), new.lot?)))
        .collect();
    let limits: BTreeSet<Shares> = matched.iter().filter_map(|(_, new)| new.freeze).collect();
    let absent = [(Topic::Lot, lots.is_empty()), (Topic::Limit, limits.is_empty())]
        .into_iter()
        .filter(|found| found.1);
    let absent = absent.map(|(topic, _)| {
        Line::says(Verdict::Unchecked, topic, "the later file has none: use a contract master")
    });
    let lots =
        lots.iter().map(|&(expiry, old, new)| lot(scenario, outcome, old, new).on(expiry, ""));
    lots.chain(limits.iter().map(|&new| limit(scenario, outcome, new))).chain(absent).collect()
}

/// The exchange also revises lots and resets limits in routine rounds. Where the strikes bear the
/// terms out, that is no difference. A typed figure may be wrong, and so may one that is
/// a little off, or that overnight is still the old one.
fn excused_if_routine(size: Line, scenario: &Scenario, after: &Listed) -> Line {
    let (Some(listed), Some(computed), Verdict::Differs) =
        (size.published, size.computed, size.verdict)
    else {
        return size;
    };
    let is_near = |a: Decimal, b: Decimal| (a - b).abs() * Decimal::from(50) <= b;
    let (origin, is_routine, verb) = match size.topic {
        Topic::Lot if is_near(listed * Decimal::TWO, computed) => {
            (scenario.origins.lot, true, "halved")
        }
        Topic::Lot if is_near(listed, computed * Decimal::TWO) => {
            (scenario.origins.lot, true, "doubled")
        }
        Topic::Lot => (
            scenario.origins.lot,
            !is_near(listed, computed) && !after.is_overnight(scenario),
            "changed",
        ),
        _ => (scenario.origins.freeze, !is_near(listed, computed), "reset"),
    };
    let is_left_as_it_was = size.old == size.published && after.is_overnight(scenario);
    if !is_routine || is_left_as_it_was || origin == Origin::Typed {
        return size;
    }

    let detail = format!(
        "a routine revision has {verb} the {}, from {computed} to {listed}",
        size.topic.name()
    );
    Line { verdict: Verdict::Remark, detail, ..size }
}
