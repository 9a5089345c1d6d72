//! The list of changes, and of what two files cannot tell.

use std::collections::{BTreeMap, BTreeSet};

use super::observed::{Announced, Observed};
use super::{ContractDays, Interval};
use crate::adjust::compare::{StrikeMovement, lots_by_expiry, lots_of_one_expiry};
use crate::adjust::{Rule, new_limit};
use crate::market::asking::select::{NoAnswer, Query};
use crate::market::files::symbols;
use crate::market::{Citation, FileKind, Sources, UnreadFile};
use crate::model::text::format_date;
use crate::model::{Action, Contract, Date, FreezeRule, InvalidValue, Rules, Shares, Symbol};

/// After an expiry, up to this percentage of all symbols are believed to be newly listed.
const MOST_PERCENT_ADDED_AFTER_EXPIRY: usize = 30;
/// On any other day, only this many are.
const MOST_ADDED_ON_ANY_DAY: usize = 2;

const NEEDS_TWO_DAYS: &str =
    "two days' contracts are needed: add another day's file, or put each file's day in its name";

/// What changed in a symbol's contracts, the weightiest first.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ChangeKind {
    Adjusted {
        /// `None` where no one dividend or factor gives the new strikes.
        rule: Option<Rule>,
        /// The old lot and the new.
        lots: Option<(Shares, Shares)>,
        /// Old and new contracts were paired by the exchange's tokens, and not by their strikes.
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
    /// `from_expiry` is given where the nearer expiries keep the old lot.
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
    pub kind: ChangeKind,
    /// The ex-date if it is known, else the later file's day.
    pub day: Date,
    pub contracts: usize,
    /// The announced actions that account for the change.
    pub causes: Vec<Action>,
    /// What was announced for those days, and does not account for the change.
    pub mismatched_events: Vec<Announced>,
    pub is_held: bool,
}

/// What two files cannot tell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ComparisonGap {
    /// The later file lacks symbols whose contracts had not expired.
    Vanished,
    /// The earlier file lacks more symbols than can have been added.
    Appeared,
    /// The files do not show whether the strikes moved.
    Strikes,
}

/// All that changed from one day's contracts to another's.
#[derive(Debug, Clone, Default)]
pub struct ContractChanges {
    /// The first and the last of the files that were compared.
    pub files_compared: Option<(Citation, Citation)>,
    pub all: Vec<Change>,
    /// What cannot be told, each with the file that it is about and its symbols.
    pub gaps: Vec<(ComparisonGap, Citation, Vec<Symbol>)>,
    /// Why newer files could not be read.
    pub broken: Vec<String>,
}

/// The changes after the contracts of `from`, or else between the two newest days.
pub fn since(
    sources: &Sources,
    from: Option<Date>,
    query: &Query,
    rules: Rules,
) -> Result<ContractChanges, NoAnswer> {
    let days = ContractDays::named_first(sources, query.exchange);

    // A broken file is an error if it is newer than every sound one, or if the sound ones are not
    // of two days. Otherwise its day is skipped.
    let broken = sources.of_kind(FileKind::Contracts).filter(|file| file.is_broken());
    let needed =
        broken.clone().find(|file| file.first_day() > days.newest() || !days.can_be_compared());
    if let Some(unreadable) = needed.and_then(|file| file.read().err()) {
        return Err(unreadable.into());
    }

    let newest = match days.newest() {
        Some(newest) if days.can_be_compared() => newest,
        _ => return Err(InvalidValue(NEEDS_TWO_DAYS.to_owned()).into()),
    };
    let first = from.and_then(|from| from.succ_opt()).unwrap_or(newest);
    let intervals = days.ending_on(first..=newest)?;
    let (Some(earliest), Some(latest)) = (intervals.first(), intervals.last()) else {
        let why =
            format!("the newest contracts are of {}: give an earlier day", format_date(newest));
        return Err(InvalidValue(why).into());
    };

    let in_between = broken.filter(|file| file.first_day() > Some(earliest.first_day));
    let mut changes = ContractChanges {
        files_compared: Some((earliest.before.cite(), latest.after.cite())),
        broken: in_between.filter_map(|file| file.read().err()?.failure).collect(),
        ..ContractChanges::default()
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
    fn new(symbol: &Symbol, kind: ChangeKind, interval: &Interval, contracts: &[Contract]) -> Self {
        Self {
            symbol: symbol.clone(),
            kind,
            day: interval.last_day,
            contracts: contracts.len(),
            causes: Vec::new(),
            mismatched_events: Vec::new(),
            is_held: false,
        }
    }

    /// The order of the list: held symbols first, and then the weightiest changes.
    fn rank(&self) -> (bool, u8, Date, &Symbol) {
        let weight = match self.kind {
            ChangeKind::Adjusted { .. } | ChangeKind::Closed { .. } => 0,
            ChangeKind::Renamed { .. } => 1,
            ChangeKind::Removed => 2,
            ChangeKind::Added => 3,
            ChangeKind::Lot { .. } => 4,
            ChangeKind::Limit { .. } => 5,
        };
        (!self.is_held, weight, self.day, &self.symbol)
    }

    /// What an adjustment did to the strikes, where that is known.
    pub fn rule(&self) -> Option<Rule> {
        if let ChangeKind::Adjusted { rule, .. } = self.kind { rule } else { None }
    }

    /// Whether this is a new lot or limit of a symbol that nobody is known to hold.
    pub fn is_routine(&self) -> bool {
        !self.is_held && matches!(self.kind, ChangeKind::Lot { .. } | ChangeKind::Limit { .. })
    }
}

/// Adds the changes of one interval, and what its two files cannot tell.
fn add_changes(
    changes: &mut ContractChanges,
    sources: &Sources,
    interval: &Interval,
    query: &Query,
    rules: Rules,
) -> Result<(), UnreadFile> {
    let all_symbols = interval.symbols();
    let are_additions_likely = are_additions_likely(interval, &all_symbols);
    let mut gaps = SymbolsByGap::new();

    for symbol in all_symbols.into_iter().filter(|symbol| query.allows(symbol)) {
        if let Some(observed) = Observed::of(sources, interval, symbol, rules)? {
            add_observed(&observed, &mut changes.all, &mut gaps)?;
        } else if let Some(new) = interval.new_listing(symbol) {
            if are_additions_likely && !was_listed(sources, interval, symbol, query)? {
                changes.all.push(Change::new(symbol, ChangeKind::Added, interval, &new.contracts));
            } else {
                gaps.entry(ComparisonGap::Appeared).or_default().push(symbol.clone());
            }
        }
    }

    for (gap, symbols) in gaps {
        let file = match gap {
            ComparisonGap::Appeared => interval.before,
            ComparisonGap::Vanished | ComparisonGap::Strikes => interval.after,
        };
        changes.gaps.push((gap, file.cite(), symbols));
    }
    Ok(())
}

type SymbolsByGap = BTreeMap<ComparisonGap, Vec<Symbol>>;

/// Adds the changes of a symbol that the earlier file has.
fn add_observed(
    observed: &Observed,
    changes: &mut Vec<Change>,
    gaps: &mut SymbolsByGap,
) -> Result<(), UnreadFile> {
    let Observed { interval, symbol, .. } = observed;
    let old_contracts = &observed.old.contracts;
    let contracts = &observed.new.unwrap_or(observed.old).contracts;

    let old_name = interval.before.name_of(symbol);
    let new_name = interval.after.name_of(symbol);
    if old_name != new_name && observed.new.is_some() {
        let renamed = ChangeKind::Renamed { old: old_name.clone(), new: new_name.clone() };
        changes.push(Change::new(symbol, renamed, interval, contracts));
    }

    let events = observed.announced()?;
    let rule = match fate_of_old_contracts(observed, &events) {
        Fate::Unknown(gap) => {
            gaps.entry(gap).or_default().push(Symbol::clone(symbol));
            return Ok(());
        }
        Fate::Unchanged => Some(Rule::NO_CHANGE),
        Fate::Changed(kind) => {
            let change =
                with_causes(Change::new(symbol, kind, interval, old_contracts), observed, &events);
            let rule = change.rule();
            changes.push(change);
            rule
        }
    };

    // Without a rule, a revised lot or limit cannot be told from an adjusted one.
    let Some(rule) = rule else { return Ok(()) };
    for kind in revisions(old_contracts, contracts, rule) {
        // With no options to compare, a new lot in every expiry could also come of a bonus.
        if matches!(kind, ChangeKind::Lot { from_expiry: None, .. })
            && observed.comparison.alive == 0
        {
            gaps.entry(ComparisonGap::Strikes).or_default().push(Symbol::clone(symbol));
        }
        changes.push(Change::new(symbol, kind, interval, contracts));
    }
    Ok(())
}

/// Whether the loaded day before an interval had live contracts of a symbol.
fn was_listed(
    sources: &Sources,
    interval: &Interval,
    symbol: &Symbol,
    query: &Query,
) -> Result<bool, UnreadFile> {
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
        || (is_after_an_expiry && added * 100 <= all.len() * MOST_PERCENT_ADDED_AFTER_EXPIRY)
}

/// What became of a symbol's old contracts as a whole.
enum Fate {
    Unchanged,
    /// They were adjusted, closed or removed.
    Changed(ChangeKind),
    Unknown(ComparisonGap),
}

fn fate_of_old_contracts(observed: &Observed, events: &[Announced]) -> Fate {
    let is_announced_to_end = events.iter().any(Announced::ends_contracts);
    let are_all_there =
        observed.is_left_alone() && observed.comparison.found == observed.comparison.alive;
    if observed.ended_on.is_some() || (is_announced_to_end && !are_all_there) {
        return Fate::Changed(ChangeKind::Closed {
            ended_on: observed.ended_on,
            is_relisted: observed.new.is_some(),
        });
    }

    if observed.new.is_none() {
        let have_expired =
            observed.old.contracts.iter().all(|old| old.expiry < observed.interval.last_day);
        return if have_expired {
            Fate::Changed(ChangeKind::Removed)
        } else {
            Fate::Unknown(ComparisonGap::Vanished)
        };
    }

    match observed.comparison.movement {
        StrikeMovement::By(rule) => Fate::Changed(adjustment(observed, Some(rule))),
        StrikeMovement::Unexplained => Fate::Changed(adjustment(observed, None)),
        StrikeMovement::Unknown
            if observed.old.contracts.iter().any(|old| old.strike.is_some()) =>
        {
            Fate::Unknown(ComparisonGap::Strikes)
        }
        StrikeMovement::Stayed | StrikeMovement::Unknown => Fate::Unchanged,
    }
}

/// An adjustment with its old and new lot. The new one is the rule's where there is a rule, since
/// a lot that was revised besides is a change of its own.
fn adjustment(observed: &Observed, rule: Option<Rule>) -> ChangeKind {
    let listed =
        observed.new.and_then(|new| lots_of_one_expiry(&observed.old.contracts, &new.contracts));
    let lots = listed.map(|(old, new)| (old, rule.and_then(|rule| rule.lot(old)).unwrap_or(new)));
    ChangeKind::Adjusted { rule, lots, is_by_token: observed.comparison.is_by_token }
}

/// Gives a change the announced events that account for it, or else those that fail to.
fn with_causes(mut change: Change, observed: &Observed, events: &[Announced]) -> Change {
    let causes = match change.kind {
        ChangeKind::Closed { .. } => events.iter().filter(|event| event.ends_contracts()).collect(),
        ChangeKind::Adjusted { .. } => observed.causes(events),
        ChangeKind::Renamed { .. }
        | ChangeKind::Removed
        | ChangeKind::Added
        | ChangeKind::Lot { .. }
        | ChangeKind::Limit { .. } => return change,
    };
    if causes.is_empty() {
        change.mismatched_events =
            events.iter().filter(|event| !event.looks_ordinary).cloned().collect();
    }

    let last_event = causes.last().copied().or(change.mismatched_events.last());
    change.day = last_event.map_or(change.day, |event| event.on);
    change.causes = causes.iter().filter_map(|cause| cause.action.clone()).collect();
    change
}

/// The changes of lot and limit that `rule` does not explain. The `old` figure of each is the one
/// that the rule gives. A newly listed expiry is compared with the old expiry before it.
fn revisions(before: &[Contract], after: &[Contract], rule: Rule) -> Vec<ChangeKind> {
    let old_lots = lots_by_expiry(before);
    let mut revisions = Vec::new();

    let mut seen = BTreeSet::new();
    for (index, (expiry, new)) in lots_by_expiry(after).into_iter().enumerate() {
        let expected = old_lots.range(..=expiry).next_back().and_then(|(_, &old)| rule.lot(old));
        let Some(old) = expected else { continue };
        if old != new && seen.insert((old, new)) {
            revisions.push(ChangeKind::Lot {
                old,
                new,
                from_expiry: (index > 0).then_some(expiry),
            });
        }
    }

    if let (Some(old), Some(new)) = (limit_of(before), limit_of(after)) {
        let lot = old_lots.values().next().copied();
        let expected = FreezeRule::ALL.map(|freeze_rule| new_limit(rule, freeze_rule, old, lot));
        if !expected.contains(&Some(new)) {
            let old = expected.into_iter().flatten().next().unwrap_or(old);
            revisions.push(ChangeKind::Limit { old, new });
        }
    }
    revisions
}

fn limit_of(contracts: &[Contract]) -> Option<Shares> {
    contracts.iter().find_map(|contract| contract.freeze)
}
