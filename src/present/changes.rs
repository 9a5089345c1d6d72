//! The changes between two days' contracts, as a report and as the lines of a screen.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::offers::Opens;
use crate::adjust::{Factor, Rule};
use crate::market::changes::{Change, ChangeKind, ComparisonGap, ContractChanges};
use crate::market::{Citation, Request, StartingPoint};
use crate::model::text::{format_date, join_in_words, list_first_few};
use crate::model::{Action, Grouping, Rules, Symbol};
use crate::write::{Cell, Format, Remark, Report, Table, TableBuilder};

fn name(kind: &ChangeKind) -> &'static str {
    match kind {
        ChangeKind::Adjusted { .. } => "adjusted",
        ChangeKind::Closed { .. } => "closed",
        ChangeKind::Renamed { .. } => "renamed",
        ChangeKind::Removed => "removed",
        ChangeKind::Added => "added",
        ChangeKind::Lot { .. } => "lot",
        ChangeKind::Limit { .. } => "limit",
    }
}

/// Whether only a corporate action makes such a change.
fn is_by_an_action(kind: &ChangeKind) -> bool {
    match kind {
        ChangeKind::Adjusted { .. } | ChangeKind::Closed { .. } => true,
        ChangeKind::Renamed { .. }
        | ChangeKind::Removed
        | ChangeKind::Added
        | ChangeKind::Lot { .. }
        | ChangeKind::Limit { .. } => false,
    }
}

/// A lot, a limit or a name, on both sides of a change.
struct OldAndNew {
    old: Cell,
    new: Cell,
}

fn old_and_new(kind: &ChangeKind) -> OldAndNew {
    match kind {
        ChangeKind::Adjusted { lots: Some((old, new)), .. }
        | ChangeKind::Lot { old, new, .. }
        | ChangeKind::Limit { old, new } => OldAndNew { old: (*old).into(), new: (*new).into() },
        ChangeKind::Renamed { old, new } => OldAndNew { old: old.into(), new: new.into() },
        ChangeKind::Adjusted { lots: None, .. }
        | ChangeKind::Closed { .. }
        | ChangeKind::Removed
        | ChangeKind::Added => OldAndNew { old: Cell::Empty, new: Cell::Empty },
    }
}

/// `dividend 5, then bonus 1:2`
pub fn causes(change: &Change) -> String {
    change.causes.iter().map(Action::to_string).collect::<Vec<_>>().join(", then ")
}

/// `Strikes less 3.20`, `Strikes ÷ 1.5`
pub(super) fn effect_on_strikes(rule: Rule, grouping: Grouping) -> String {
    let mut effect = "Strikes".to_owned();
    if let Some(dividend) = rule.dividend() {
        effect += &format!(" less {}", grouping.format(dividend));
    }
    if let Some(factor) = rule.factor() {
        let (sign_on_prices, _) = factor.signs();
        effect += &format!(" {sign_on_prices} {}", factor.value());
    }
    effect
}

/// What there is to say about a change beside its figures, in a few sentences.
pub fn note(change: &Change) -> String {
    let mut sentences = Vec::new();
    if change.is_held {
        sentences.push("The book holds it.".to_owned());
    }
    if let Some(detail) = detail(&change.kind) {
        sentences.push(detail);
    }
    if is_by_an_action(&change.kind) && change.causes.is_empty() {
        sentences.push(why_unexplained(change));
    }
    sentences.join(" ")
}

fn detail(kind: &ChangeKind) -> Option<String> {
    match kind {
        ChangeKind::Adjusted { rule: None, .. } => Some(
            "The strikes moved, but no one dividend or factor is seen to give them.".to_owned(),
        ),
        ChangeKind::Adjusted { is_by_token: false, .. } => {
            Some("Matched by strikes, for want of tokens.".to_owned())
        }
        ChangeKind::Closed { ended_on, is_relisted } => {
            let when = match ended_on {
                Some(date) => format!("on {}", format_date(*date)),
                None => "by the announcement".to_owned(),
            };
            let relisted = if *is_relisted { ", and fresh ones are listed" } else { "" };
            Some(format!("Every contract expired early, {when}{relisted}."))
        }
        ChangeKind::Removed => Some("Its last contracts have expired.".to_owned()),
        ChangeKind::Lot { from_expiry: Some(expiry), .. } => {
            Some(format!("From the {} expiry.", format_date(*expiry)))
        }
        ChangeKind::Adjusted { .. }
        | ChangeKind::Renamed { .. }
        | ChangeKind::Added
        | ChangeKind::Lot { .. }
        | ChangeKind::Limit { .. } => None,
    }
}

/// Why no announced action accounts for a change.
fn why_unexplained(change: &Change) -> String {
    if change.mismatched_events.is_empty() {
        return "No loaded list announces it.".to_owned();
    }

    let announced: Vec<String> = change
        .mismatched_events
        .iter()
        .map(|event| event.action.as_ref().map_or("an unclear event".to_owned(), Action::to_string))
        .collect();
    format!("What was announced does not give this: {}.", join_in_words(&announced, "and"))
}

fn for_scripts(changes: &[Change]) -> Table<'_> {
    TableBuilder::of(changes)
        .column("Symbol", |change| &change.symbol)
        .column("Change", |change| name(&change.kind))
        .column("Day", |change| change.day)
        .column("Old", |change| old_and_new(&change.kind).old)
        .column("New", |change| old_and_new(&change.kind).new)
        .column("Factor", |change| change.rule().and_then(Rule::factor).map(Factor::value))
        .column("Dividend", |change| change.rule().and_then(Rule::dividend))
        .column("Contracts", |change| change.contracts)
        .column("Action", |change| causes(change))
        .column("Note", |change| note(change))
        .titled("Changes")
}

pub fn for_people<'a>(changes: Vec<&'a Change>, with_notes: bool, grouping: Grouping) -> Table<'a> {
    let has_causes = changes.iter().any(|change| !change.causes.is_empty());
    TableBuilder::of(changes)
        .column("Symbol", |change| &change.symbol)
        .droppable_column(2, "Held", |change| if change.is_held { "held" } else { "" })
        .column("Change", |change| name(&change.kind))
        .droppable_column(1, "Day", |change| change.day)
        .column("Terms", move |change| change.rule().map(|rule| effect_on_strikes(rule, grouping)))
        .standing_out()
        .column("Old", |change| old_and_new(&change.kind).old)
        .column("New", |change| old_and_new(&change.kind).new)
        .droppable_column(3, "Announced", |change| causes(change))
        .only_if(has_causes)
        .droppable_column(4, "Note", |change| note(change))
        .only_if(with_notes)
        .titled("Changes")
}

/// `40 lots revised and 36 limits reset`
pub fn routine(changes: &ContractChanges, grouping: Grouping) -> Option<String> {
    let routine = changes.all.iter().filter(|change| change.is_routine());
    let lots =
        routine.clone().filter(|change| matches!(change.kind, ChangeKind::Lot { .. })).count();
    let limits = routine.count() - lots;

    let mut phrases = Vec::new();
    if lots > 0 {
        phrases.push(format!("{} revised", grouping.with_noun(lots, "lot")));
    }
    if limits > 0 {
        phrases.push(format!("{} reset", grouping.with_noun(limits, "limit")));
    }
    if phrases.is_empty() { None } else { Some(join_in_words(&phrases, "and")) }
}

/// `from 13-Jun-2024 to 08-Jul-2024`, or nothing unless both files are dated.
pub fn days(changes: &ContractChanges) -> String {
    if let Some((before, after)) = &changes.files_compared
        && let Some(first) = before.span
        && let Some(last) = after.span
    {
        return format!("from {first} to {last}");
    }
    String::new()
}

/// What the files cannot tell.
pub fn warnings(changes: &ContractChanges, grouping: Grouping) -> Vec<Remark> {
    let mut warnings = Vec::new();
    for why in &changes.broken {
        warnings.push(Remark::warning(format!("A day is left out. {why}.")));
    }
    for (gap, file, symbols) in &changes.gaps {
        warnings.push(Remark::warning(gap_in_words(*gap, file, symbols, grouping)));
    }
    warnings
}

fn gap_in_words(
    gap: ComparisonGap,
    file: &Citation,
    symbols: &[Symbol],
    grouping: Grouping,
) -> String {
    let count = grouping.with_noun(symbols.len(), "symbol");
    let some = list_first_few(symbols.iter().map(ToString::to_string));
    match gap {
        ComparisonGap::Vanished => format!(
            "{file} lacks {count} whose contracts had not expired ({some}), so nothing can be told of \
             those. It may be cut short: download it again. After a merger, load the action list."
        ),
        ComparisonGap::Appeared => format!(
            "{file} lacks {count} of the next file ({some}), which can hardly be new, so nothing can be told \
             of those. It may be cut short: download it again."
        ),
        ComparisonGap::Strikes => format!(
            "{file} cannot tell whether the contracts of {count} were adjusted or closed ({some}). \
             The action list would, or the bhavcopies of two days in a row."
        ),
    }
}

pub fn report(changes: &ContractChanges, format: Format, grouping: Grouping) -> Report<'_> {
    let title = format!("{} {}", grouping.with_noun(changes.all.len(), "change"), days(changes));
    let mut report = Report::new(title, for_scripts(&changes.all), grouping);

    if format == Format::Table {
        let notable = changes.all.iter().filter(|change| !change.is_routine());
        report.tables = vec![for_people(notable.collect(), true, grouping)];
        if let Some(routine) = routine(changes, grouping) {
            report.summary.push(format!("Routine: {routine}. Any other format lists them."));
        }
    }

    report.findings = warnings(changes, grouping);
    if let Some((before, after)) = &changes.files_compared {
        let compared = format!("Compared: {} and {}.", before.in_full(), after.in_full());
        report.findings.push(Remark::note(compared));
    }
    if changes.all.iter().any(|change| change.rule().is_some()) {
        let caveat = "Strikes show a dividend or a rights factor only to the tick.";
        report.findings.push(Remark::note(caveat));
    }
    report
}

/// What choosing a change opens: the event behind it, or else the symbol's contracts.
pub fn opens(change: &Change, rules: Rules) -> Opens {
    let start = if is_by_an_action(&change.kind) {
        StartingPoint::Event(Some(change.day))
    } else {
        StartingPoint::Symbol
    };
    Opens::Request(Request::new(change.symbol.clone(), start, rules))
}
