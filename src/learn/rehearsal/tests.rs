//! Every answer of a rehearsal, found again from its files alone by what the workstation shows.

use rust_decimal::Decimal;

use super::case::Fault;
use super::*;
use crate::adjust::book::Carried;
use crate::adjust::check::{Line, Topic, Verdict};
use crate::desk::outlook::OutlookQuery;
use crate::desk::practice::PracticeFolder;
use crate::desk::{Library, load};
use crate::job::Progress;
use crate::learn::drill::tests::typed;
use crate::learn::drill::{Answer, Drill};
use crate::market::{Edit, Gives};
use crate::model::{DoubtCode, Rules};
use crate::present::Status;
use crate::present::outlook::Outlook;
use crate::present::pages::Block;

const G: Grouping = Grouping::Indian;
const SEEDS: u64 = 40;
/// Of the others, only the tasks with a fault are done, and the last check of a clean run, which has all the files.
const SEEDS_IN_FULL: u64 = 4;

fn outlook(rehearsal: &Rehearsal, edits: &[Edit]) -> Outlook {
    let folder = PracticeFolder::with(&rehearsal.files().unwrap()).unwrap();
    let job = load::Job { paths: vec![folder.path().to_owned()], ..load::Job::default() };
    let (mut library, mut outlook_query) =
        (Library::default(), OutlookQuery::new(Rules::default(), G, rehearsal.today()));
    assert_eq!(
        (library.add(load::files(&job, &Progress::default())), library.skipped.len()),
        (Vec::new(), 0)
    );
    outlook_query.query.edits = edits.iter().cloned().collect();
    library.answer(|sources| outlook_query.outlook(sources, &Progress::default())).unwrap()
}

/// The choice that a difference in the Check tab leads to.
fn choice_for(line: &Line, drill: &Drill) -> Option<String> {
    let Answer::OneOf { choices, .. } = &drill.answer else { return None };
    let clue = match line.topic {
        Topic::File => format!("Row {} ", line.detail.split("missing: ").nth(1)?),
        Topic::Position => format!("Client {} ", line.client.as_ref()?),
        _ => format!(" {} of {} ", G.of(line.old?), line.expiry?.format("%d-%b")),
    };
    choices.iter().find(|choice| choice.contains(&clue)).cloned()
}

/// The answer to the task in hand, as the workstation gives it.
fn found(rehearsal: &Rehearsal) -> String {
    let (Rehearsal { case, .. }, task, seen) =
        (rehearsal, rehearsal.task().unwrap(), outlook(rehearsal, &[]));
    let event = seen.find(&case.share.symbol, Some(case.ex_date)).unwrap();
    let (preview, yes_if) = (&event.preview, |is_so| if is_so { "yes" } else { "no" }.to_owned());
    let named = preview
        .scenario
        .positions
        .iter()
        .find(|held| task.drill.question.contains(tasks::client(held)));
    let carried = named.map(|held| Carried::of(held, &preview.scenario, &preview.outcome));
    let is_check = [Step::Circular, Step::Contracts, Step::Book].contains(&task.step);
    match case.fault_in(task.step).filter(|_| is_check) {
        Some(Fault::LostRow) => {
            assert!(![Status::Confirmed, Status::Differs].contains(&event.status))
        }
        fault => assert_eq!(event.status == Status::Differs, fault.is_some()),
    }
    match task.step {
        Step::Preview if case.kind == Kind::Demerger => {
            weekday(preview.scenario.terms.last_cum_day.unwrap())
        }
        Step::Preview => G.of(preview.outcome.expiries[0]
            .rung(case.suspects[0].strike)
            .unwrap()
            .after()
            .unwrap()),
        Step::Holders => event.holders.as_ref().unwrap().clients.to_string(),
        Step::OtherDividend => {
            let status = |seen: &Outlook| {
                seen.find(&case.other.symbol, Some(case.other_ex_date())).unwrap().status
            };
            assert_eq!(status(&seen), Status::Undecided);
            yes_if(
                status(&outlook(rehearsal, &[Edit::ReferencePrice(Some(case.other_reference))]))
                    != Status::Ordinary,
            )
        }
        Step::TonightsFile => {
            let used = preview.uses.iter().find(|used| used.gives == Gives::Contracts).unwrap();
            yes_if(used.source.name == files::TONIGHTS_FILE)
        }
        Step::Folder => match event.unsafe_doubt().map(|doubt| doubt.code) {
            None => "Nothing is wrong".to_owned(),
            Some(DoubtCode::StaleBook) => "The newest book is from before today".to_owned(),
            Some(DoubtCode::BrokenFile | DoubtCode::Blocked) => {
                "Today's book cannot be read".to_owned()
            }
            Some(other) => panic!("{other:?}"),
        },
        Step::Delivery => G.of(carried.unwrap().delivery.unwrap()),
        Step::ClosingOrder => G.of(carried.unwrap().orders.unwrap().size),
        Step::Circular | Step::Contracts | Step::Book => {
            let check = preview.check(&Progress::default()).unwrap().unwrap();
            let has_lost_row = case.fault_in(task.step) == Some(Fault::LostRow);
            assert!(check.has(Verdict::Agrees), "{check:?}");
            assert_eq!(check.has(Verdict::Unchecked), has_lost_row, "{check:?}");

            let telling = if has_lost_row { Verdict::Unchecked } else { Verdict::Differs };
            let lines = check.lines().iter().filter(|line| line.verdict == telling);
            let choices: BTreeSet<String> =
                lines.filter_map(|line| choice_for(line, &task.drill)).collect();
            assert_eq!(choices.len(), usize::from(check.has(telling)), "{check:?}");
            let Answer::OneOf { choices: offered, .. } = &task.drill.answer else { panic!() };
            choices.first().unwrap_or(&offered[0]).clone()
        }
    }
}

#[test]
fn the_workstation_finds_each_planted_fault_and_nothing_in_a_clean_run() {
    for kind in Rehearsal::KINDS {
        let (mut planted, mut clean) = (Vec::new(), 0);
        for seed in 0..SEEDS {
            let mut rehearsal = Rehearsal::new(kind, seed, G).unwrap();
            while let Some(Task { drill, step, .. }) = rehearsal.task() {
                if seed < SEEDS_IN_FULL
                    || rehearsal.case.fault_in(*step).is_some()
                    || (rehearsal.case.faults.is_empty() && *step == Step::Book)
                {
                    assert_eq!(
                        found(&rehearsal),
                        drill.solution(G),
                        "{kind:?}, seed {seed}, {step:?}"
                    );
                }
                rehearsal.answer(drill.mark(&typed(drill, true), G).unwrap());
            }
            assert!(rehearsal.is_clean());
            clean += usize::from(rehearsal.case.faults.is_empty());
            planted.extend(rehearsal.case.faults);
        }
        let kinds = Fault::ALL.into_iter().filter(|fault| planted.contains(fault)).count();
        let possible = match kind {
            Kind::Dividend => 8,
            Kind::Demerger => 4,
            _ => 7,
        };
        assert!(kinds == possible && clean > 0, "{kind:?}: {planted:?}");
    }
}

#[test]
fn every_seed_gives_a_rehearsal_whose_faults_cost_something() {
    for (kind, seed) in Rehearsal::KINDS
        .into_iter()
        .flat_map(|kind| (0..100).chain([u64::MAX]).map(move |seed| (kind, seed)))
    {
        let Rehearsal { case, .. } = Rehearsal::new(kind, seed, G).unwrap();
        assert!(
            case.faults
                .iter()
                .all(|&fault| debrief::harm(&case, fault, G).unwrap().rupees > Decimal::ZERO)
        );
    }
}

#[test]
fn a_false_alarm_is_no_clean_run() {
    let clean = (0..SEEDS)
        .map(|seed| Rehearsal::new(Kind::Split, seed, G).unwrap())
        .find(|run| run.case.faults.is_empty());
    let mut rehearsal = clean.unwrap();
    while let Some(Task { drill, step, .. }) = rehearsal.task() {
        rehearsal.answer(drill.mark(&typed(drill, *step != Step::Book), G).unwrap());
    }
    assert!(!rehearsal.is_clean());
    assert!(
        matches!(&rehearsal.debrief()[0], Block::Figure(text) if text == "7 of 8 tasks right, and no fault was missed.")
    );
}
