//! The morning after: the preview against the contracts that the exchange then listed.
//!
//! `matching` finds each old contract again, and its strike, lot and limit are compared with ours.
//! Where it has no tokens to go by, wrong terms may land on listed strikes, as a dividend of 20 for
//! one of 10 does. So the ladder as a whole is also held against the other terms that might fit it.
//!
//! After a merger or demerger nothing is matched, and `closed` looks for the early expiry instead.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::closed::closed_out;
use super::matching::{self, FollowedContract, MatchedBy};
use super::sizes::{check_limit, check_lot};
use super::{CheckLine, CheckTopic, Verdict};
use crate::adjust::compare::Ladders;
use crate::adjust::{Outcome, Rule};
use crate::model::calendar::days_apart;
use crate::model::text::format_date;
use crate::model::{Contract, Date, Exchange, Grouping, Origin, Scenario, Shares};

/// One symbol's contracts from a file of the ex-date or later.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LaterListing {
    pub name: String,
    /// The days that the file may describe.
    pub days: Option<RangeInclusive<Date>>,
    pub exchange: Option<Exchange>,
    pub contracts: Vec<Contract>,
}

impl LaterListing {
    pub(super) fn ladders<'a>(&'a self, scenario: &'a Scenario) -> Ladders<'a> {
        Ladders::of(&scenario.contracts, &self.contracts, scenario.rules)
    }

    fn last_day(&self) -> Option<Date> {
        self.days.as_ref().map(|days| *days.end())
    }

    /// Whether the file is of this day or later. An undated file counts as late enough.
    pub(super) fn is_from(&self, day: Date) -> bool {
        self.days.as_ref().is_none_or(|days| *days.start() >= day)
    }

    /// Whether contracts of this expiry had not yet expired, going by the file's day and by the
    /// nearest expiry that it lists.
    pub(super) fn could_list(&self, expiry: Date) -> bool {
        let nearest = self.contracts.iter().map(|contract| contract.expiry).min();
        self.days.as_ref().is_none_or(|days| *days.start() <= expiry)
            && nearest.is_none_or(|nearest| nearest <= expiry)
    }

    /// Whether the file is of the ex-date, and the old contracts are of the last cum day.
    fn is_overnight(&self, scenario: &Scenario) -> bool {
        self.last_day() == scenario.terms.ex_date && scenario.as_of == scenario.terms.last_cum_day
    }

    /// Whether so few days lie between the two files that hardly a contract came or went. Undated
    /// files count as near.
    pub(super) fn is_near_in_time(&self, scenario: &Scenario) -> bool {
        const FEW_DAYS: i64 = 7;
        match (scenario.as_of.or(scenario.terms.ex_date), self.last_day()) {
            (Some(before), Some(after)) => days_apart(after, before) <= FEW_DAYS,
            _ => true,
        }
    }
}

/// An old contract that was found again, with what it became.
struct Survivor<'a> {
    followed: &'a FollowedContract<'a>,
    new: &'a Contract,
}

/// A line for each option, lot and limit that the later file lists, and some about it as a whole.
pub fn against_listed(
    scenario: &Scenario,
    outcome: &Outcome,
    after: &LaterListing,
) -> Vec<CheckLine> {
    let mut lines = about_the_file(scenario, after);
    if outcome.rule == Rule::Close {
        lines.push(closed_out(scenario, after));
        return lines;
    }

    let mut followed = contracts_to_follow(outcome, after);
    let matched_by = matching::follow(&mut followed, &after.contracts);
    if let Some(fault) = fault_of_the_ladder(scenario, outcome.rule, after, &followed, matched_by) {
        lines.push(CheckLine::about_file(Verdict::Differs, fault));
    } else if matched_by == MatchedBy::Strike
        && let Some(line) = against_other_terms(scenario, outcome.rule, after)
    {
        lines.push(line);
    }

    let survivors: Vec<Survivor> = followed
        .iter()
        .filter_map(|followed| {
            Some(Survivor { followed, new: after.contracts.get(followed.became?)? })
        })
        .collect();
    lines.extend(survivors.iter().filter_map(|survivor| check_option(scenario, survivor)));

    let strikes_agree = lines.iter().any(CheckLine::agrees)
        && lines.iter().all(|line| line.verdict != Verdict::Differs);
    for size in check_sizes(scenario, outcome, &survivors) {
        lines.push(if strikes_agree { excused_if_routine(size, scenario, after) } else { size });
    }

    let counts = describe_counts(scenario, after, &followed, matched_by);
    lines.push(CheckLine::about_file(Verdict::Remark, counts));
    lines
}

/// The old contracts that the later file could still list.
fn contracts_to_follow<'a>(
    outcome: &'a Outcome,
    after: &LaterListing,
) -> Vec<FollowedContract<'a>> {
    let mut followed = Vec::new();
    for expiry in outcome.expiries.iter().filter(|expiry| after.could_list(expiry.date)) {
        for rung in &expiry.rungs {
            let expected = rung.new_strike();
            followed.extend(rung.contracts.iter().map(|old| FollowedContract {
                old,
                expected,
                became: None,
            }));
        }
    }
    followed
}

/// Says so if the later file is too early, or of another exchange.
fn about_the_file(scenario: &Scenario, after: &LaterListing) -> Vec<CheckLine> {
    let name = &after.name;
    let mut lines = Vec::new();

    if let Some(last_day) = after.last_day()
        && let Some(ex_date) = scenario.terms.ex_date
        && last_day < ex_date
    {
        let detail = format!(
            "the file {name} is of {} at the latest, before the ex-date",
            format_date(last_day)
        );
        lines.push(CheckLine::about_file(Verdict::Differs, detail));
    }

    if let Some(ours) = scenario.exchange
        && let Some(theirs) = after.exchange
        && ours != theirs
    {
        let detail = format!(
            "the old contracts are {}'s, and those of {name} are {}'s",
            ours.name(),
            theirs.name()
        );
        lines.push(CheckLine::about_file(Verdict::Remark, detail));
    }
    lines
}

/// The first sign that the later ladder as a whole is not the one that our terms give.
fn fault_of_the_ladder(
    scenario: &Scenario,
    rule: Rule,
    after: &LaterListing,
    followed: &[FollowedContract],
    matched_by: MatchedBy,
) -> Option<String> {
    let name = &after.name;
    if let Some(ends_on) = scenario.ends_on
        && Some(ends_on) == scenario.terms.last_cum_day
        && !followed.is_empty()
    {
        let ends_on = format_date(ends_on);
        return Some(format!(
            "the old contracts all expired early, on {ends_on}, and were not adjusted"
        ));
    }

    if matched_by == MatchedBy::Strike
        && let Some(stray) = after.ladders(scenario).mostly_stray(rule)
    {
        return Some(format!(
            "the file {name} has {stray} adjusted strikes that these terms do not give"
        ));
    }

    if matching::never_adjusted(followed, &after.contracts, matched_by) {
        return Some(format!("the file {name} was never adjusted: it still has the old strikes"));
    }

    let mut options = followed.iter().filter(|contract| contract.old.strike.is_some()).peekable();
    if options.peek().is_some() && options.all(|option| option.became.is_none()) {
        return Some(format!("the file {name} has none of the previewed strikes"));
    }
    None
}

/// Says so if other terms explain the later strikes far better, or if contracts with open interest
/// are lost.
fn against_other_terms(scenario: &Scenario, rule: Rule, after: &LaterListing) -> Option<CheckLine> {
    let name = &after.name;
    let ladders = after.ladders(scenario);
    let ours = ladders.misfit(rule);
    if ours.unmatched == 0 {
        return None;
    }

    let is_near = after.is_near_in_time(scenario);
    let rival = ladders.best_reading();
    if ours.is_far_worse_than(rival.misfit) {
        let found = format!(
            "these terms leave {} old options unmatched in {name}, and {} would leave {}",
            ours.unmatched,
            describe_rival(rival.rule, rule),
            rival.misfit.unmatched
        );
        // Over weeks the exchange withdraws strikes and lists round ones, which other terms may
        // happen to fit better, though hardly four times as well.
        if is_near || rival.misfit.unmatched * 4 <= ours.unmatched {
            return Some(CheckLine::about_file(Verdict::Differs, found));
        }
        let detail = format!("{found}; files from nearer the ex-date would tell");
        return Some(CheckLine::about_file(Verdict::Unchecked, detail));
    }

    let is_of_last_cum_day =
        scenario.as_of.is_some() && scenario.as_of == scenario.terms.last_cum_day;
    if is_of_last_cum_day && is_near && ours.unmatched_held > 0 && ladders.later_is_as_full() {
        let detail = format!(
            "the file {name} lacks {} that had open interest, at the strikes these terms give",
            Grouping::None.with_noun(ours.unmatched_held, "option")
        );
        return Some(CheckLine::about_file(Verdict::Differs, detail));
    }
    None
}

/// Other terms, named by what sets them apart from ours.
fn describe_rival(rival: Rule, ours: Rule) -> String {
    match (rival.dividend(), rival.factor()) {
        (Some(amount), factor) if factor == ours.factor() => format!("a dividend of {amount}"),
        (_, Some(factor)) => format!("a factor of {}", factor.value()),
        (_, None) => "no adjustment".to_owned(),
    }
}

/// `None` for a future, which has no strike to compare.
fn check_option(scenario: &Scenario, &Survivor { followed, new }: &Survivor) -> Option<CheckLine> {
    let old = followed.old;
    let tick = scenario.rules.strike_tick;
    let line =
        CheckLine::prices(CheckTopic::Option, old.strike?, new.strike?, followed.expected, tick);
    Some(line.for_contract(new.expiry, old.option_type.code()))
}

/// A line for each different lot of each expiry, and for each different limit.
fn check_sizes(scenario: &Scenario, outcome: &Outcome, survivors: &[Survivor]) -> Vec<CheckLine> {
    let mut lots: BTreeSet<(Date, Option<Shares>, Shares)> = BTreeSet::new();
    for &Survivor { followed, new } in survivors {
        if let Some(new_lot) = new.lot {
            let old_lot = followed.old.lot.or_else(|| outcome.expiry(followed.old.expiry)?.old_lot);
            lots.insert((new.expiry, old_lot, new_lot));
        }
    }
    let limits: BTreeSet<Shares> =
        survivors.iter().filter_map(|survivor| survivor.new.freeze).collect();

    let mut lines = Vec::new();
    for &(expiry, old, new) in &lots {
        lines.push(check_lot(scenario, outcome, old, new).for_contract(expiry, ""));
    }
    for &new in &limits {
        lines.push(check_limit(scenario, outcome, new));
    }

    let not_given = "the later file has none: use a contract master";
    if lots.is_empty() {
        lines.push(CheckLine::says(Verdict::Unchecked, CheckTopic::Lot, not_given));
    }
    if limits.is_empty() {
        lines.push(CheckLine::says(Verdict::Unchecked, CheckTopic::Limit, not_given));
    }
    lines
}

/// Makes a lot or limit that differs a mere remark, since the exchange also revises them in routine
/// rounds. It stays a difference where a mistake is likelier:
/// - the old figure was typed;
/// - the listed figure is within 2% of ours;
/// - overnight, it is still the old figure, or is a lot other than half or double ours.
fn excused_if_routine(size: CheckLine, scenario: &Scenario, after: &LaterListing) -> CheckLine {
    let (Some(listed), Some(computed)) = (size.published, size.computed) else { return size };
    let is_lot = size.topic == CheckTopic::Lot;
    let origin = if is_lot { scenario.origins.lot } else { scenario.origins.freeze };
    let is_overnight = after.is_overnight(scenario);
    let is_left_as_it_was = is_overnight && size.old == size.published;
    if size.verdict != Verdict::Differs || origin == Origin::Typed || is_left_as_it_was {
        return size;
    }

    let verb = if is_lot && is_within_two_percent(listed * Decimal::TWO, computed) {
        "halved"
    } else if is_lot && is_within_two_percent(listed, computed * Decimal::TWO) {
        "doubled"
    } else if is_within_two_percent(listed, computed) || (is_lot && is_overnight) {
        return size;
    } else if is_lot {
        "changed"
    } else {
        "reset"
    };

    let figure = size.topic.name();
    let detail = format!("a routine revision has {verb} the {figure}, from {computed} to {listed}");
    CheckLine { verdict: Verdict::Remark, detail, ..size }
}

fn is_within_two_percent(figure: Decimal, of: Decimal) -> bool {
    (figure - of).abs() * Decimal::from(50) <= of
}

/// How many contracts were found again, and how many came and went.
fn describe_counts(
    scenario: &Scenario,
    after: &LaterListing,
    followed: &[FollowedContract],
    matched_by: MatchedBy,
) -> String {
    let found_again = followed.iter().filter(|contract| contract.became.is_some());
    let matched = found_again.clone().count();
    let options = found_again.filter(|contract| contract.old.strike.is_some()).count();
    let means = match matched_by {
        MatchedBy::Token => "token",
        MatchedBy::Strike => "expiry, type and strike",
    };
    let mut counts = format!(
        "{} and {} matched by {means}",
        Grouping::None.with_noun(options, "option"),
        Grouping::None.with_noun(matched - options, "future"),
    );

    let successors: BTreeSet<usize> =
        followed.iter().filter_map(|contract| contract.became).collect();
    let expired = scenario.contracts.len() - followed.len();
    let withdrawn = followed.len() - matched;
    let new = after.contracts.len() - successors.len();
    if expired + withdrawn + new > 0 {
        counts += &format!(
            "; as usual, others came and went: {expired} expired, {withdrawn} withdrawn, {new} new"
        );
    }
    counts
}
