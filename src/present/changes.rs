//! The changes between two days' contracts, as a report and as the lines of a screen.

use super::offers::Opens;
use crate::adjust::{Factor, Rule};
use crate::market::changes::{Change, Changes, Gap, What};
use crate::market::{Request, Start};
use crate::model::text::{day, listed, some_of};
use crate::model::{Action, Grouping, Rules};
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

/// The old and the new lot, limit or name.
fn old_and_new(what: &What) -> (Cell, Cell) {
    match what {
        What::Adjusted { lots: Some((old, new)), .. }
        | What::Lot { old, new, .. }
        | What::Limit { old, new } => ((*old).into(), (*new).into()),
        What::Renamed { old, new } => (old.into(), new.into()),
        What::Adjusted { lots: None, .. } | What::Closed { .. } | What::Removed | What::Added => {
            (Cell::Empty, Cell::Empty)
        }
    }
}

pub fn causes(change: &Change) -> String {
    change.causes.iter().map(Action::to_string).collect::<Vec<_>>().join(", then ")
}

/// `Strikes less 3.20`, `Strikes ÷ 1.5`
pub(super) fn on_strikes(rule: Rule, g: Grouping) -> String {
    let less = rule.dividend().map(|dividend| format!(" less {}", g.of(dividend)));
    let by = rule.factor().map(|factor| format!(" {} {}", factor.signs().0, factor.value()));
    format!("Strikes{}{}", less.unwrap_or_default(), by.unwrap_or_default())
}

pub fn note(change: &Change) -> String {
    let own = match &change.what {
        What::Adjusted { rule: None, .. } => {
            "The strikes moved, but no one dividend or factor is seen to give them.".to_owned()
        }
        What::Adjusted { is_by_token: false, .. } => {
            "Matched by strikes, for want of tokens.".to_owned()
        }
        What::Closed { ended_on, is_relisted } => format!(
            "Every contract expired early{}{}",
            ended_on.map_or(", by the announcement".to_owned(), |on| format!(", on {}", day(on))),
            if *is_relisted { ", and fresh ones are listed." } else { "." }
        ),
        What::Removed => "Its last contracts have expired.".to_owned(),
        What::Lot { from_expiry: Some(expiry), .. } => format!("From the {} expiry.", day(*expiry)),
        What::Adjusted { .. }
        | What::Renamed { .. }
        | What::Added
        | What::Lot { .. }
        | What::Limit { .. } => String::new(),
    };

    let is_an_action = matches!(change.what, What::Adjusted { .. } | What::Closed { .. });
    let unfitting: Vec<String> = change
        .unfitting
        .iter()
        .map(|event| event.action.as_ref().map_or("an unclear event".to_owned(), Action::to_string))
        .collect();
    let on_its_cause = match unfitting.as_slice() {
        _ if !is_an_action || !change.causes.is_empty() => String::new(),
        [] => "No loaded list announces it.".to_owned(),
        _ => format!("What was announced does not give this: {}.", listed(&unfitting, "and")),
    };
    let held = if change.is_held { "The book holds it." } else { "" };
    let sentences = [held.to_owned(), own, on_its_cause];
    sentences.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
}

fn for_scripts(changes: &[Change]) -> Table<'_> {
    Builder::of(changes)
        .col("Symbol", |change| &change.symbol)
        .col("Change", |change| name(&change.what))
        .col("Day", |change| change.day)
        .col("Old", |change| old_and_new(&change.what).0)
        .col("New", |change| old_and_new(&change.what).1)
        .col("Factor", |change| change.rule().and_then(Rule::factor).map(Factor::value))
        .col("Dividend", |change| change.rule().and_then(Rule::dividend))
        .col("Contracts", |change| change.contracts)
        .col("Action", |change| causes(change))
        .col("Note", |change| note(change))
        .titled("Changes")
}

pub fn for_people<'a>(changes: Vec<&'a Change>, with_notes: bool, g: Grouping) -> Table<'a> {
    let has_causes = changes.iter().any(|change| !change.causes.is_empty());
    Builder::of(changes)
        .col("Symbol", |change| &change.symbol)
        .extra(2, "Held", |change| if change.is_held { "held" } else { "" })
        .col("Change", |change| name(&change.what))
        .extra(1, "Day", |change| change.day)
        .col("Terms", move |change| {
            change.rule().map(|rule| on_strikes(rule, g)).unwrap_or_default()
        })
        .standing_out()
        .col("Old", |change| old_and_new(&change.what).0)
        .col("New", |change| old_and_new(&change.what).1)
        .extra(3, "Announced", |change| causes(change))
        .only_if(has_causes)
        .extra(4, "Note", |change| note(change))
        .only_if(with_notes)
        .titled("Changes")
}

/// `40 lots revised and 36 limits reset`
pub fn routine(changes: &Changes, g: Grouping) -> Option<String> {
    let routine = changes.all.iter().filter(|change| change.is_routine());
    let lots = routine.clone().filter(|change| matches!(change.what, What::Lot { .. })).count();
    let counts = [(lots, "lot", "revised"), (routine.count() - lots, "limit", "reset")];
    let counted = counts.into_iter().filter(|&(count, ..)| count > 0);
    let phrases: Vec<String> =
        counted.map(|(count, noun, verb)| format!("{} {verb}", g.count(count, noun))).collect();
    (!phrases.is_empty()).then(|| listed(&phrases, "and"))
}

/// `from 13-Jun-2024 to 08-Jul-2024`
pub fn days(changes: &Changes) -> String {
    let spans = changes.between.as_ref().and_then(|(before, after)| before.span.zip(after.span));
    spans.map(|(before, after)| format!("from {before} to {after}")).unwrap_or_default()
}

/// What the files cannot tell.
pub fn warnings(changes: &Changes, g: Grouping) -> Vec<Remark> {
    let mut warnings: Vec<Remark> = changes
        .broken
        .iter()
        .map(|why| Remark::warning(format!("A day is left out. {why}.")))
        .collect();
    for (gap, file, symbols) in &changes.gaps {
        let (count, some) =
            (g.count(symbols.len(), "symbol"), some_of(symbols.iter().map(ToString::to_string)));
        warnings.push(Remark::warning(match gap {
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
        }));
    }
    warnings
}

pub fn report(changes: &Changes, format: Format, g: Grouping) -> Report<'_> {
    let title = format!("{} {}", g.count(changes.all.len(), "change"), days(changes));
    let mut report = Report::new(title, for_scripts(&changes.all), g);
    if format == Format::Table {
        let notable = changes.all.iter().filter(|change| !change.is_routine());
        report.tables = vec![for_people(notable.collect(), true, g)];
        report.summary.extend(
            routine(changes, g)
                .map(|routine| format!("Routine: {routine}. Any other format lists them.")),
        );
    }

    report.findings = warnings(changes, g);
    if let Some((before, after)) = &changes.between {
        report.findings.push(Remark::note(format!(
            "Compared: {} and {}.",
            before.in_full(),
            after.in_full()
        )));
    }
    if changes.all.iter().any(|change| change.rule().is_some()) {
        report
            .findings
            .push(Remark::note("Strikes show a dividend or a rights factor only to the tick."));
    }
    report
}

/// The event of an adjustment, or else the symbol's contracts.
pub fn opens(change: &Change, rules: Rules) -> Opens {
    let is_an_event = matches!(change.what, What::Adjusted { .. } | What::Closed { .. });
    let start = if is_an_event { Start::Event(Some(change.day)) } else { Start::Symbol };
    Opens::Afresh(Request::new(change.symbol.clone(), start, rules))
}
