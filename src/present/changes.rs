//! The changes between two days' contracts, as a report and as the lines of a screen.

use super::offers::Opens;
use crate::adjust::{Factor, Rule};
use crate::market::changes::{Change, Changes, Gap, What};
use crate::market::{Cite, Request, Start};
use crate::model::text::{day, listed, some_of};
use crate::model::{Action, Grouping, Rules, Symbol};
use crate::write::{Builder, Cell, Format, Remark, Report, Table};

fn name(what: &What) -> &'static str {
    match what {
        What::Adjusted { .. } => "adjusted",
        What::Closed { .. } => "closed",
        What::Renamed { .. } => "renamed",
        What::Removed => "removed",
        What::Added => "added",
        What::Lot { .. } => "lot",
        What::Limit { .. } => "limit",
    }
}

/// Whether only a corporate action makes such a change.
fn is_by_an_action(what: &What) -> bool {
    match what {
        What::Adjusted { .. } | What::Closed { .. } => true,
        What::Renamed { .. }
        | What::Removed
        | What::Added
        | What::Lot { .. }
        | What::Limit { .. } => false,
    }
}

/// A lot, a limit or a name, on both sides of a change.
struct OldAndNew {
    old: Cell,
    new: Cell,
}

fn old_and_new(what: &What) -> OldAndNew {
    match what {
        What::Adjusted { lots: Some((old, new)), .. }
        | What::Lot { old, new, .. }
        | What::Limit { old, new } => OldAndNew { old: (*old).into(), new: (*new).into() },
        What::Renamed { old, new } => OldAndNew { old: old.into(), new: new.into() },
        What::Adjusted { lots: None, .. } | What::Closed { .. } | What::Removed | What::Added => {
            OldAndNew { old: Cell::Empty, new: Cell::Empty }
        }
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
        effect += &format!(" less {}", grouping.of(dividend));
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
    if let Some(detail) = detail(&change.what) {
        sentences.push(detail);
    }
    if is_by_an_action(&change.what) && change.causes.is_empty() {
        sentences.push(why_unexplained(change));
    }
    sentences.join(" ")
}

fn detail(what: &What) -> Option<String> {
    match what {
        What::Adjusted { rule: None, .. } => Some(
            "The strikes moved, but no one dividend or factor is seen to give them.".to_owned(),
        ),
        What::Adjusted { is_by_token: false, .. } => {
            Some("Matched by strikes, for want of tokens.".to_owned())
        }
        What::Closed { ended_on, is_relisted } => {
            let when = match ended_on {
                Some(date) => format!("on {}", day(*date)),
                None => "by the announcement".to_owned(),
            };
            let relisted = if *is_relisted { ", and fresh ones are listed" } else { "" };
            Some(format!("Every contract expired early, {when}{relisted}."))
        }
        What::Removed => Some("Its last contracts have expired.".to_owned()),
        What::Lot { from_expiry: Some(expiry), .. } => {
            Some(format!("From the {} expiry.", day(*expiry)))
        }
        What::Adjusted { .. }
        | What::Renamed { .. }
        | What::Added
        | What::Lot { .. }
        | What::Limit { .. } => None,
    }
}

/// Why no announced action accounts for a change.
fn why_unexplained(change: &Change) -> String {
    if change.unfitting.is_empty() {
        return "No loaded list announces it.".to_owned();
    }

    let announced: Vec<String> = change
        .unfitting
        .iter()
        .map(|event| event.action.as_ref().map_or("an unclear event".to_owned(), Action::to_string))
        .collect();
    format!("What was announced does not give this: {}.", listed(&announced, "and"))
}

fn for_scripts(changes: &[Change]) -> Table<'_> {
    Builder::of(changes)
        .col("Symbol", |change| &change.symbol)
        .col("Change", |change| name(&change.what))
        .col("Day", |change| change.day)
        .col("Old", |change| old_and_new(&change.what).old)
        .col("New", |change| old_and_new(&change.what).new)
        .col("Factor", |change| change.rule().and_then(Rule::factor).map(Factor::value))
        .col("Dividend", |change| change.rule().and_then(Rule::dividend))
        .col("Contracts", |change| change.contracts)
        .col("Action", |change| causes(change))
        .col("Note", |change| note(change))
        .titled("Changes")
}

pub fn for_people<'a>(changes: Vec<&'a Change>, with_notes: bool, grouping: Grouping) -> Table<'a> {
    let has_causes = changes.iter().any(|change| !change.causes.is_empty());
    Builder::of(changes)
        .col("Symbol", |change| &change.symbol)
        .extra(2, "Held", |change| if change.is_held { "held" } else { "" })
        .col("Change", |change| name(&change.what))
        .extra(1, "Day", |change| change.day)
        .col("Terms", move |change| change.rule().map(|rule| effect_on_strikes(rule, grouping)))
        .standing_out()
        .col("Old", |change| old_and_new(&change.what).old)
        .col("New", |change| old_and_new(&change.what).new)
        .extra(3, "Announced", |change| causes(change))
        .only_if(has_causes)
        .extra(4, "Note", |change| note(change))
        .only_if(with_notes)
        .titled("Changes")
}

/// `40 lots revised and 36 limits reset`
pub fn routine(changes: &Changes, grouping: Grouping) -> Option<String> {
    let routine = changes.all.iter().filter(|change| change.is_routine());
    let lots = routine.clone().filter(|change| matches!(change.what, What::Lot { .. })).count();
    let limits = routine.count() - lots;

    let mut phrases = Vec::new();
    if lots > 0 {
        phrases.push(format!("{} revised", grouping.count(lots, "lot")));
    }
    if limits > 0 {
        phrases.push(format!("{} reset", grouping.count(limits, "limit")));
    }
    if phrases.is_empty() { None } else { Some(listed(&phrases, "and")) }
}

/// `from 13-Jun-2024 to 08-Jul-2024`, or nothing unless both files are dated.
pub fn days(changes: &Changes) -> String {
    if let Some((before, after)) = &changes.between
        && let Some(first) = before.span
        && let Some(last) = after.span
    {
        return format!("from {first} to {last}");
    }
    String::new()
}

/// What the files cannot tell.
pub fn warnings(changes: &Changes, grouping: Grouping) -> Vec<Remark> {
    let mut warnings = Vec::new();
    for why in &changes.broken {
        warnings.push(Remark::warning(format!("A day is left out. {why}.")));
    }
    for (gap, file, symbols) in &changes.gaps {
        warnings.push(Remark::warning(gap_in_words(*gap, file, symbols, grouping)));
    }
    warnings
}

fn gap_in_words(gap: Gap, file: &Cite, symbols: &[Symbol], grouping: Grouping) -> String {
    let count = grouping.count(symbols.len(), "symbol");
    let some = some_of(symbols.iter().map(ToString::to_string));
    match gap {
        Gap::Vanished => format!(
            "{file} lacks {count} whose contracts had not expired ({some}), so nothing can be told of \
             those. It may be cut short: download it again. After a merger, load the action list."
        ),
        Gap::Appeared => format!(
            "{file} lacks {count} of the next file ({some}), which can hardly be new, so nothing can be told \
             of those. It may be cut short: download it again."
        ),
        Gap::Strikes => format!(
            "{file} cannot tell whether the contracts of {count} were adjusted or closed ({some}). \
             The action list would, or the bhavcopies of two days in a row."
        ),
    }
}

pub fn report(changes: &Changes, format: Format, grouping: Grouping) -> Report<'_> {
    let title = format!("{} {}", grouping.count(changes.all.len(), "change"), days(changes));
    let mut report = Report::new(title, for_scripts(&changes.all), grouping);

    if format == Format::Table {
        let notable = changes.all.iter().filter(|change| !change.is_routine());
        report.tables = vec![for_people(notable.collect(), true, grouping)];
        if let Some(routine) = routine(changes, grouping) {
            report.summary.push(format!("Routine: {routine}. Any other format lists them."));
        }
    }

    report.findings = warnings(changes, grouping);
    if let Some((before, after)) = &changes.between {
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
    let start =
        if is_by_an_action(&change.what) { Start::Event(Some(change.day)) } else { Start::Symbol };
    Opens::Afresh(Request::new(change.symbol.clone(), start, rules))
}
