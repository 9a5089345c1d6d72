//! Every answer of a rehearsal, found again from its files alone by what the workstation shows.

use rust_decimal::Decimal;

use super::case::PlantedFault;
use super::*;
use crate::adjust::book::CarriedPosition;
use crate::adjust::check::{self, CheckLine, Verdict};
use crate::desk::outlook::OutlookQuery;
use crate::desk::practice::PracticeFolder;
use crate::desk::{Library, load};
use crate::job::Progress;
use crate::learn::drill::tests::typed;
use crate::learn::drill::{Drill, RightAnswer};
use crate::market::{Edit, UsedFor};
use crate::model::{DoubtCode, Rules};
use crate::present::outlook::Outlook;
use crate::present::pages::Block;
use crate::present::{Preview, Status};

const INDIAN: Grouping = Grouping::Indian;
const SEEDS: u64 = 40;
/// So many seeds have every task checked. See [`is_worth_checking`] for the others.
const SEEDS_IN_FULL: u64 = 4;

fn outlook(rehearsal: &Rehearsal, edits: &[Edit]) -> Outlook {
    let folder = PracticeFolder::with(&rehearsal.files().unwrap()).unwrap();
    let job = load::LoadJob { paths: vec![folder.path().to_owned()], ..load::LoadJob::default() };
    let mut library = Library::default();
    let troubles = library.add(load::files(&job, &Progress::default()));
    assert!(troubles.is_empty(), "{troubles:?}");
    assert!(library.skipped.is_empty());

    let mut outlook_query = OutlookQuery::new(Rules::default(), INDIAN, rehearsal.today());
    outlook_query.query.edits = edits.iter().cloned().collect();
    library.answer(|sources| outlook_query.outlook(sources, &Progress::default())).unwrap()
}

/// The choice that a difference in the Check tab leads to.
fn choice_for(line: &CheckLine, drill: &Drill) -> Option<String> {
    let RightAnswer::OneOf { choices, .. } = &drill.answer else { return None };
    let clue = match line.topic {
        check::CheckTopic::File => format!("Row {} ", line.detail.split("missing: ").nth(1)?),
        check::CheckTopic::Position => format!("Client {} ", line.client.as_ref()?),
        _ => format!(" {} of {} ", INDIAN.format(line.old?), line.expiry?.format("%d-%b")),
    };
    choices.iter().find(|choice| choice.contains(&clue)).cloned()
}

fn yes_if(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.to_owned()
}

/// The position of the client that a question names, carried through the action.
fn carried_in(preview: &Preview, drill: &Drill) -> CarriedPosition {
    let mut positions = preview.scenario.positions.iter();
    let held = positions.find(|held| drill.question.contains(tasks::client(held))).unwrap();
    CarriedPosition::of(held, &preview.scenario, &preview.outcome)
}

/// An event's status says that it differs only where a check has a wrong figure to find.
fn check_status(status: Status, step: RehearsalStep, fault: Option<PlantedFault>) {
    let is_a_check =
        [RehearsalStep::Circular, RehearsalStep::Contracts, RehearsalStep::Book].contains(&step);
    if fault == Some(PlantedFault::LostRow) {
        assert!(![Status::Confirmed, Status::Differs].contains(&status));
    } else {
        assert_eq!(status == Status::Differs, is_a_check && fault.is_some());
    }
}

fn other_status(case: &Case, seen: &Outlook) -> Status {
    seen.find(&case.other.symbol, Some(case.other_ex_date())).unwrap().status
}

/// The choice that the Check tab leads to.
fn found_by_check(preview: &Preview, drill: &Drill, fault: Option<PlantedFault>) -> String {
    let check = preview.check(&Progress::default()).unwrap().unwrap();
    let has_lost_row = fault == Some(PlantedFault::LostRow);
    assert!(check.has(Verdict::Agrees), "{check:?}");
    assert_eq!(check.has(Verdict::Unchecked), has_lost_row, "{check:?}");

    let telling = if has_lost_row { Verdict::Unchecked } else { Verdict::Differs };
    let lines = check.lines().iter().filter(|line| line.verdict == telling);
    let choices: BTreeSet<String> = lines.filter_map(|line| choice_for(line, drill)).collect();
    assert_eq!(choices.len(), usize::from(check.has(telling)), "{check:?}");

    let RightAnswer::OneOf { choices: offered, .. } = &drill.answer else { panic!() };
    choices.first().unwrap_or(&offered[0]).clone()
}

/// The answer to the task in hand, as the workstation gives it.
fn found(rehearsal: &Rehearsal) -> String {
    let case = &rehearsal.case;
    let RehearsalTask { step, drill, .. } = rehearsal.task().unwrap();
    let fault = case.fault_in(*step);

    let seen = outlook(rehearsal, &[]);
    let event = seen.find(&case.share.symbol, Some(case.ex_date)).unwrap();
    let preview = &event.preview;
    check_status(event.status, *step, fault);

    match step {
        RehearsalStep::Preview if case.kind == ActionKind::Demerger => {
            format_weekday(preview.scenario.terms.last_cum_day.unwrap())
        }
        RehearsalStep::Preview => {
            let rung = preview.outcome.expiries[0].rung(case.suspects[0].strike).unwrap();
            INDIAN.format(rung.after().unwrap())
        }
        RehearsalStep::Holders => event.holders.as_ref().unwrap().clients.to_string(),
        RehearsalStep::OtherDividend => {
            assert_eq!(other_status(case, &seen), Status::Undecided);
            let decided = outlook(rehearsal, &[Edit::ReferencePrice(Some(case.other_reference))]);
            yes_if(other_status(case, &decided) != Status::Ordinary)
        }
        RehearsalStep::TonightsFile => {
            let used =
                preview.uses.iter().find(|used| used.used_for == UsedFor::Contracts).unwrap();
            yes_if(used.source.name == files::TONIGHTS_FILE)
        }
        RehearsalStep::Folder => match event.unsafe_doubt().map(|doubt| doubt.code) {
            None => "Nothing is wrong".to_owned(),
            Some(DoubtCode::StaleBook) => "The newest book is from before today".to_owned(),
            Some(DoubtCode::BrokenFile | DoubtCode::Blocked) => {
                "Today's book cannot be read".to_owned()
            }
            Some(other) => panic!("{other:?}"),
        },
        RehearsalStep::Delivery => INDIAN.format(carried_in(preview, drill).delivery.unwrap()),
        RehearsalStep::ClosingOrder => {
            INDIAN.format(carried_in(preview, drill).orders.unwrap().size)
        }
        RehearsalStep::Circular | RehearsalStep::Contracts | RehearsalStep::Book => {
            found_by_check(preview, drill, fault)
        }
    }
}

/// Loading every task's folder is slow. So most seeds check only the tasks with a fault, and the
/// last check of a clean run, which has all the files.
fn is_worth_checking(rehearsal: &Rehearsal, step: RehearsalStep) -> bool {
    rehearsal.seed < SEEDS_IN_FULL
        || rehearsal.case.fault_in(step).is_some()
        || (rehearsal.case.faults.is_empty() && step == RehearsalStep::Book)
}

#[test]
fn the_workstation_finds_each_planted_fault_and_nothing_in_a_clean_run() {
    for kind in Rehearsal::KINDS {
        let mut planted = Vec::new();
        let mut clean = 0;
        for seed in 0..SEEDS {
            let mut rehearsal = Rehearsal::new(kind, seed, INDIAN).unwrap();
            while let Some(RehearsalTask { drill, step, .. }) = rehearsal.task() {
                if is_worth_checking(&rehearsal, *step) {
                    let solution = drill.solution(INDIAN);
                    assert_eq!(found(&rehearsal), solution, "{kind:?}, seed {seed}, {step:?}");
                }
                rehearsal.answer(drill.mark(&typed(drill, true), INDIAN).unwrap());
            }
            assert!(rehearsal.is_clean());
            clean += usize::from(rehearsal.case.faults.is_empty());
            planted.extend(rehearsal.case.faults);
        }

        let kinds = PlantedFault::ALL.into_iter().filter(|fault| planted.contains(fault)).count();
        let possible = match kind {
            ActionKind::Dividend => 8,
            ActionKind::Demerger => 4,
            _ => 7,
        };
        assert!(kinds == possible && clean > 0, "{kind:?}: {planted:?}");
    }
}

#[test]
fn every_seed_gives_a_rehearsal_whose_faults_cost_something() {
    for kind in Rehearsal::KINDS {
        for seed in (0..100).chain([u64::MAX]) {
            let Rehearsal { case, .. } = Rehearsal::new(kind, seed, INDIAN).unwrap();
            for &fault in &case.faults {
                assert!(debrief::harm(&case, fault, INDIAN).unwrap().rupees > Decimal::ZERO);
            }
        }
    }
}

#[test]
fn a_false_alarm_is_no_clean_run() {
    let clean = (0..SEEDS)
        .map(|seed| Rehearsal::new(ActionKind::Split, seed, INDIAN).unwrap())
        .find(|run| run.case.faults.is_empty());
    let mut rehearsal = clean.unwrap();
    while let Some(RehearsalTask { drill, step, .. }) = rehearsal.task() {
        rehearsal.answer(drill.mark(&typed(drill, *step != RehearsalStep::Book), INDIAN).unwrap());
    }

    assert!(!rehearsal.is_clean());
    let Block::Figure(result) = &rehearsal.debrief()[0] else { panic!() };
    assert_eq!(result, "7 of 8 tasks right, and no fault was missed.");
}
