//! The list of changes, and of what two files cannot tell.

use std::collections::{BTreeMap, BTreeSet};

use super::observed::{Announced, Observed};
use super::{ContractDays, Interval};
use crate::adjust::compare::{Movement, lots_by_expiry, lots_of_one_expiry};
use crate::adjust::{Rule, new_limit};
use crate::market::asking::select::{Query, Stop};
use crate::market::files::symbols;
use crate::market::{Cite, FileKind, Sources, Unread};
use crate::model::text::day;
use crate::model::{Action, Contract, Date, FreezeRule, Invalid, Rules, Shares, Symbol};

/// No expiry brings so large a part of a market's symbols.
const MOST_ADDED_IN_A_HUNDRED: usize = 30;
/// More symbols than this are added only on the day after an expiry.
const MOST_ADDED_ON_ANY_DAY: usize = 2;

/// In the order of their weight.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum What {
    /// `rule` is `None` where no one dividend or factor gives the new strikes.
    Adjusted {
        rule: Option<Rule>,
        lots: Option<(Shares, Shares)>,
        is_by_token: bool,
    },
    Closed {
        ended_on: Option<Date>,
        is_relisted: bool,
    },
    Renamed {
        old: Symbol,
        new: Symbol,
    },
    Removed,
    Added,
    /// `from_expiry` where the nearer expiries keep the old lot.
    Lot {
        old: Shares,
        new: Shares,
        from_expiry: Option<Date>,
    },
    Limit {
        old: Shares,
        new: Shares,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Change {
    pub symbol: Symbol,
    pub what: What,
    /// The ex-date if it is known, else the later file's day.
    pub day: Date,
    pub contracts: usize,
    /// The announced actions that account for it.
    pub causes: Vec<Action>,
    /// What was announced for those days, and does not.
    pub unfitting: Vec<Announced>,
    pub is_held: bool,
}

/// What two files cannot tell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// The later file lacks symbols whose contracts had not expired.
    Vanished,
    /// The earlier file lacks more symbols than can have been added.
    Appeared,
    /// Whether their strikes moved.
    Strikes,
}

#[derive(Debug, Clone, Default)]
pub struct Changes {
    /// The first and the last of the files that were compared.
    pub between: Option<(Cite, Cite)>,
    pub all: Vec<Change>,
    /// Each with the file that it is about, and its symbols.
    pub gaps: Vec<(Gap, Cite, Vec<Symbol>)>,
    /// Why newer files could not be read.
    pub broken: Vec<String>,
}

/// The changes after the contracts of `from`, or else between the two newest days.
pub fn since(
    sources: &Sources,
    from: Option<Date>,
    query: &Query,
    rules: Rules,
) -> Result<Changes, Stop> {
    let days = ContractDays::named_first(sources, query.exchange);
    let broken = sources.of_kind(FileKind::Contracts).filter(|file| file.is_broken());
    let newer_broken =
        broken.clone().find(|file| file.first_day() > days.newest() || !days.can_be_compared());
    if let Some(unread) = newer_broken.and_then(|file| file.read().err()) {
        return Err(unread.into());
    }
    let Some(newest) = days.newest().filter(|_| days.can_be_compared()) else {
        let why = "two days' contracts are needed: add another day's file, or put each file's day in its name";
        return Err(Invalid(why.to_owned()).into());
    };
    let first = from.and_then(|from| from.succ_opt()).unwrap_or(newest);
    let intervals = days.ending_on(first..=newest)?;
    let Some((earliest, latest)) = intervals.first().zip(intervals.last()) else {
        return Err(Invalid(format!(
            "the newest contracts are of {}: give an earlier day",
            day(newest)
        ))
        .into());
    };

    let in_between = broken.filter(|file| file.first_day() > Some(earliest.first_day));
    let mut changes = Changes {
        between: Some((earliest.before.cite(), latest.after.cite())),
        broken: in_between.filter_map(|file| file.read().err()?.failure).collect(),
        ..Changes::default()
    };
    for interval in &intervals {
        add_changes(&mut changes, sources, interval, query, rules)?;
    }

    let held = symbols::held(sources, None)?;
    changes.all.iter_mut().for_each(|change| change.is_held = held.contains(&change.symbol));
    changes.all.sort_by(|a, b| a.rank().cmp(&b.rank()));
    Ok(changes)
}

impl Change {
    fn rank(&self) -> (bool, u8, Date, &Symbol) {
        let weight = match self.what {
            What::Adjusted { .. } | What::Closed { .. } => 0,
            What::Renamed { .. } => 1,
            What::Removed => 2,
            What::Added => 3,
            What::Lot { .. } => 4,
            What::Limit { .. } => 5,
        };
        (!self.is_held, weight, self.day, &self.symbol)
    }

    /// What an adjustment did to the strikes, where that is known.
    pub fn rule(&self) -> Option<Rule> {
        if let What::Adjusted { rule, .. } = self.what { rule } else { None }
    }

    /// Whether it is a lot or a limit of a symbol that nobody is known to hold.
    pub fn is_routine(&self) -> bool {
        !self.is_held && matches!(self.what, What::Lot { .. } | What::Limit { .. })
    }
}

fn add_changes(
    changes: &mut Changes,
    sources: &Sources,
    interval: &Interval,
    query: &Query,
    rules: Rules,
) -> Result<(), Unread> {
    let (mut gaps, all): (BTreeMap<Gap, Vec<Symbol>>, _) = (BTreeMap::new(), interval.symbols());
    let are_additions_likely = are_additions_likely(interval, &all);

    for symbol in all.into_iter().filter(|symbol| query.allows(symbol)) {
        let plain = |what, contracts: &[Contract]| Change {
            symbol: symbol.clone(),
            what,
            day: interval.last_day,
            contracts: contracts.len(),
            causes: Vec::new(),
            unfitting: Vec::new(),
            is_held: false,
        };
        let Some(observed) = Observed::of(sources, interval, symbol, rules)? else {
            match interval.listings(symbol) {
                (_, Some(new))
                    if are_additions_likely && !was_listed(sources, interval, symbol, query)? =>
                {
                    changes.all.push(plain(What::Added, &new.contracts))
                }
                (_, Some(_)) => gaps.entry(Gap::Appeared).or_default().push(symbol.clone()),
                (_, None) => {}
            }
            continue;
        };

        let (old, new) = (interval.before.name_of(symbol), interval.after.name_of(symbol));
        let contracts = &observed.new.unwrap_or(observed.old).contracts;
        if old != new && observed.new.is_some() {
            changes
                .all
                .push(plain(What::Renamed { old: old.clone(), new: new.clone() }, contracts));
        }

        let events = observed.announced()?;
        let rule = match action_on(&observed, &events) {
            Err(gap) => {
                gaps.entry(gap).or_default().push(symbol.clone());
                continue;
            }
            Ok(None) => Some(Rule::NO_CHANGE),
            Ok(Some(what)) => {
                let change = with_causes(plain(what, &observed.old.contracts), &observed, &events);
                let rule = change.rule();
                changes.all.push(change);
                rule
            }
        };
        let revised =
            rule.into_iter().flat_map(|rule| revisions(&observed.old.contracts, contracts, rule));
        for what in revised {
            // With futures alone, a new lot may as well be a bonus.
            if matches!(what, What::Lot { from_expiry: None, .. }) && observed.comparison.alive == 0
            {
                gaps.entry(Gap::Strikes).or_default().push(symbol.clone());
            }
            changes.all.push(plain(what, contracts));
        }
    }

    for (gap, symbols) in gaps {
        let file = if gap == Gap::Appeared { interval.before } else { interval.after };
        changes.gaps.push((gap, file.cite(), symbols));
    }
    Ok(())
}

/// Whether the loaded day before an interval had live contracts of a symbol.
fn was_listed(
    sources: &Sources,
    interval: &Interval,
    symbol: &Symbol,
    query: &Query,
) -> Result<bool, Unread> {
    let earlier = ContractDays::named_first(sources, query.exchange).around(interval.first_day)?;
    let last = earlier.and_then(|earlier| earlier.listings(symbol).0?.contracts.last());
    Ok(last.is_some_and(|last| last.expiry >= interval.last_day))
}

/// Whether the symbols that only the later file has are new, and not merely missing from the earlier.
fn are_additions_likely(interval: &Interval, all: &[&Symbol]) -> bool {
    let added = all.iter().filter(|symbol| interval.listings(symbol).0.is_none()).count();
    let nearest_expiry = interval.before.contracts().and_then(|file| file.nearest_expiry());
    let is_after_an_expiry = nearest_expiry.is_some_and(|expiry| expiry < interval.last_day);
    added <= MOST_ADDED_ON_ANY_DAY
        || (is_after_an_expiry && added * 100 <= all.len() * MOST_ADDED_IN_A_HUNDRED)
}

/// What became of the old contracts as a whole. `None` if they are as they were.
fn action_on(observed: &Observed, events: &[Announced]) -> Result<Option<What>, Gap> {
    let is_announced_to_end =
        events.iter().any(|event| event.action.as_ref().is_some_and(Action::ends_contracts));

    let adjusted = |rule: Option<Rule>| {
        let lots = observed
            .new
            .and_then(|new| lots_of_one_expiry(&observed.old.contracts, &new.contracts));
        let by_rule = |(old, new): (Shares, Shares)| {
            (old, rule.and_then(|rule| rule.lot(old)).unwrap_or(new))
        };
        What::Adjusted {
            rule,
            lots: lots.map(by_rule),
            is_by_token: observed.comparison.is_by_token,
        }
    };

    let are_all_there =
        observed.is_left_alone() && observed.comparison.found == observed.comparison.alive;
    if observed.ended_on.is_some() || (is_announced_to_end && !are_all_there) {
        return Ok(Some(What::Closed {
            ended_on: observed.ended_on,
            is_relisted: observed.new.is_some(),
        }));
    }
    if observed.new.is_none() {
        let have_expired =
            observed.old.contracts.iter().all(|old| old.expiry < observed.interval.last_day);
        return if have_expired { Ok(Some(What::Removed)) } else { Err(Gap::Vanished) };
    }
    match observed.comparison.movement {
        Movement::By(rule) => Ok(Some(adjusted(Some(rule)))),
        Movement::Unexplained => Ok(Some(adjusted(None))),
        Movement::Stayed => Ok(None),
        Movement::Unknown if observed.old.contracts.iter().any(|old| old.strike.is_some()) => {
            Err(Gap::Strikes)
        }
        Movement::Unknown => Ok(None),
    }
}

fn with_causes(mut change: Change, observed: &Observed, events: &[Announced]) -> Change {
    let ends = |event: &&Announced| event.action.as_ref().is_some_and(Action::ends_contracts);
    let causes = match change.what {
        What::Closed { .. } => events.iter().filter(ends).collect(),
        What::Adjusted { .. } => observed.causes(events),
        _ => return change,
    };
    if causes.is_empty() {
        change.unfitting = events.iter().filter(|event| !event.looks_ordinary).cloned().collect();
    }

    let last_event = causes.last().copied().or(change.unfitting.last());
    change.day = last_event.map_or(change.day, |event| event.on);
    change.causes = causes.iter().filter_map(|cause| cause.action.clone()).collect();
    change
}

/// The lots and the limit, as far as a rule does not explain them. A revised lot may come with a
/// new expiry alone, which is then held against the farthest of the old ones.
fn revisions(before: &[Contract], after: &[Contract], rule: Rule) -> Vec<What> {
    let (old_lots, new_lots) = (lots_by_expiry(before), lots_by_expiry(after));

    let (mut revisions, mut seen) = (Vec::new(), BTreeSet::new());
    for (at, (&expiry, &new)) in new_lots.iter().enumerate() {
        let old = old_lots.range(..=expiry).next_back().and_then(|(_, &old)| rule.lot(old));
        if let Some(old) = old.filter(|&old| old != new && seen.insert((old, new))) {
            revisions.push(What::Lot { old, new, from_expiry: (at > 0).then_some(expiry) });
        }
    }

    let limit_of = |contracts: &[Contract]| contracts.iter().find_map(|one| one.freeze);
    if let Some((old, new)) = limit_of(before).zip(limit_of(after)) {
        let expected =
            FreezeRule::ALL.map(|way| new_limit(rule, way, old, old_lots.values().next().copied()));
        if !expected.contains(&Some(new)) {
            revisions.push(What::Limit {
                old: expected.into_iter().flatten().next().unwrap_or(old),
                new,
            });
        }
    }
    revisions
}
