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

const NEEDS_TWO_DAYS: &str =
    "two days' contracts are needed: add another day's file, or put each file's day in its name";

/// What changed in a symbol's contracts, the weightiest first.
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

/// One change to one symbol's contracts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Change {
    pub symbol: Symbol,
    pub what: What,
    /// The ex-date if it is known, else the later file's day.
    pub day: Date,
    pub contracts: usize,
    /// The announced actions that account for the change.
    pub causes: Vec<Action>,
    /// What was announced for those days, and does not account for the change.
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
    /// The files do not show whether the strikes moved.
    Strikes,
}

/// All that changed from one day's contracts to another's.
#[derive(Debug, Clone, Default)]
pub struct Changes {
    /// The first and the last of the files that were compared.
    pub between: Option<(Cite, Cite)>,
    pub all: Vec<Change>,
    /// What cannot be told, each with the file that it is about and its symbols.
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

    // A broken file is an error if it is the newest, or may be the second day that is lacking.
    let broken = sources.of_kind(FileKind::Contracts).filter(|file| file.is_broken());
    let newer_broken =
        broken.clone().find(|file| file.first_day() > days.newest() || !days.can_be_compared());
    if let Some(file) = newer_broken {
        file.read()?;
    }

    let newest = match days.newest() {
        Some(newest) if days.can_be_compared() => newest,
        _ => return Err(Invalid(NEEDS_TWO_DAYS.to_owned()).into()),
    };
    let first = from.and_then(|from| from.succ_opt()).unwrap_or(newest);
    let intervals = days.ending_on(first..=newest)?;
    let (Some(earliest), Some(latest)) = (intervals.first(), intervals.last()) else {
        let why = format!("the newest contracts are of {}: give an earlier day", day(newest));
        return Err(Invalid(why).into());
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
    /// A change on the later file's day, with no cause yet.
    fn new(symbol: &Symbol, what: What, interval: &Interval, contracts: &[Contract]) -> Self {
        Self {
            symbol: symbol.clone(),
            what,
            day: interval.last_day,
            contracts: contracts.len(),
            causes: Vec::new(),
            unfitting: Vec::new(),
            is_held: false,
        }
    }

    /// The order of the list: held symbols first, and then the weightiest changes.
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

    /// Whether this is a new lot or limit of a symbol that nobody is known to hold.
    pub fn is_routine(&self) -> bool {
        !self.is_held && matches!(self.what, What::Lot { .. } | What::Limit { .. })
    }
}

/// Adds the changes of one interval, and what its two files cannot tell.
fn add_changes(
    changes: &mut Changes,
    sources: &Sources,
    interval: &Interval,
    query: &Query,
    rules: Rules,
) -> Result<(), Unread> {
    let all_symbols = interval.symbols();
    let are_additions_likely = are_additions_likely(interval, &all_symbols);
    let mut gaps = SymbolsByGap::new();

    for symbol in all_symbols.into_iter().filter(|symbol| query.allows(symbol)) {
        if let Some(observed) = Observed::of(sources, interval, symbol, rules)? {
            add_observed(&observed, &mut changes.all, &mut gaps)?;
        } else if let Some(new) = interval.new_listing(symbol) {
            if are_additions_likely && !was_listed(sources, interval, symbol, query)? {
                changes.all.push(Change::new(symbol, What::Added, interval, &new.contracts));
            } else {
                gaps.entry(Gap::Appeared).or_default().push(symbol.clone());
            }
        }
    }

    for (gap, symbols) in gaps {
        let file = match gap {
            Gap::Appeared => interval.before,
            Gap::Vanished | Gap::Strikes => interval.after,
        };
        changes.gaps.push((gap, file.cite(), symbols));
    }
    Ok(())
}

type SymbolsByGap = BTreeMap<Gap, Vec<Symbol>>;

/// Adds the changes of a symbol that the earlier file has.
fn add_observed(
    observed: &Observed,
    changes: &mut Vec<Change>,
    gaps: &mut SymbolsByGap,
) -> Result<(), Unread> {
    let Observed { interval, symbol, .. } = observed;
    let old_contracts = &observed.old.contracts;
    let contracts = &observed.new.unwrap_or(observed.old).contracts;

    let old_name = interval.before.name_of(symbol);
    let new_name = interval.after.name_of(symbol);
    if old_name != new_name && observed.new.is_some() {
        let renamed = What::Renamed { old: old_name.clone(), new: new_name.clone() };
        changes.push(Change::new(symbol, renamed, interval, contracts));
    }

    let events = observed.announced()?;
    let rule = match action_on(observed, &events) {
        Err(gap) => {
            gaps.entry(gap).or_default().push(Symbol::clone(symbol));
            return Ok(());
        }
        Ok(None) => Some(Rule::NO_CHANGE),
        Ok(Some(what)) => {
            let change =
                with_causes(Change::new(symbol, what, interval, old_contracts), observed, &events);
            let rule = change.rule();
            changes.push(change);
            rule
        }
    };

    // Without a rule, a revised lot or limit cannot be told from an adjusted one.
    let Some(rule) = rule else { return Ok(()) };
    for what in revisions(old_contracts, contracts, rule) {
        // With futures alone, a new lot may as well be a bonus.
        if matches!(what, What::Lot { from_expiry: None, .. }) && observed.comparison.alive == 0 {
            gaps.entry(Gap::Strikes).or_default().push(Symbol::clone(symbol));
        }
        changes.push(Change::new(symbol, what, interval, contracts));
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
    let last = earlier.and_then(|earlier| earlier.old_listing(symbol)?.contracts.last());
    Ok(last.is_some_and(|last| last.expiry >= interval.last_day))
}

/// Whether the symbols that only the later file has are new, and not merely missing from the
/// earlier.
fn are_additions_likely(interval: &Interval, all: &[&Symbol]) -> bool {
    let added = all.iter().filter(|symbol| interval.old_listing(symbol).is_none()).count();
    let nearest_expiry = interval.before.contracts().and_then(|file| file.nearest_expiry());
    let is_after_an_expiry = nearest_expiry.is_some_and(|expiry| expiry < interval.last_day);
    added <= MOST_ADDED_ON_ANY_DAY
        || (is_after_an_expiry && added * 100 <= all.len() * MOST_ADDED_IN_A_HUNDRED)
}

/// What became of the old contracts as a whole. `None` if they are as they were.
fn action_on(observed: &Observed, events: &[Announced]) -> Result<Option<What>, Gap> {
    let is_announced_to_end = events.iter().any(Announced::ends_contracts);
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
        Movement::By(rule) => Ok(Some(adjustment(observed, Some(rule)))),
        Movement::Unexplained => Ok(Some(adjustment(observed, None))),
        Movement::Unknown if observed.old.contracts.iter().any(|old| old.strike.is_some()) => {
            Err(Gap::Strikes)
        }
        Movement::Stayed | Movement::Unknown => Ok(None),
    }
}

/// An adjustment with its old and new lot. The new one is the rule's where there is a rule, since
/// a lot that was revised besides is a change of its own.
fn adjustment(observed: &Observed, rule: Option<Rule>) -> What {
    let listed =
        observed.new.and_then(|new| lots_of_one_expiry(&observed.old.contracts, &new.contracts));
    let lots = listed.map(|(old, new)| (old, rule.and_then(|rule| rule.lot(old)).unwrap_or(new)));
    What::Adjusted { rule, lots, is_by_token: observed.comparison.is_by_token }
}

/// Gives a change the announced events that account for it, or else those that fail to.
fn with_causes(mut change: Change, observed: &Observed, events: &[Announced]) -> Change {
    let causes = match change.what {
        What::Closed { .. } => events.iter().filter(|event| event.ends_contracts()).collect(),
        What::Adjusted { .. } => observed.causes(events),
        What::Renamed { .. }
        | What::Removed
        | What::Added
        | What::Lot { .. }
        | What::Limit { .. } => return change,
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
    let old_lots = lots_by_expiry(before);
    let mut revisions = Vec::new();

    let mut seen = BTreeSet::new();
    for (index, (expiry, new)) in lots_by_expiry(after).into_iter().enumerate() {
        let expected = old_lots.range(..=expiry).next_back().and_then(|(_, &old)| rule.lot(old));
        let Some(old) = expected else { continue };
        if old != new && seen.insert((old, new)) {
            revisions.push(What::Lot { old, new, from_expiry: (index > 0).then_some(expiry) });
        }
    }

    if let (Some(old), Some(new)) = (limit_of(before), limit_of(after)) {
        let lot = old_lots.values().next().copied();
        let expected = FreezeRule::ALL.map(|freeze_rule| new_limit(rule, freeze_rule, old, lot));
        if !expected.contains(&Some(new)) {
            let old = expected.into_iter().flatten().next().unwrap_or(old);
            revisions.push(What::Limit { old, new });
        }
    }
    revisions
}

fn limit_of(contracts: &[Contract]) -> Option<Shares> {
    contracts.iter().find_map(|contract| contract.freeze)
}
