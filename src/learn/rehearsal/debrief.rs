//! What was caught and what was missed, and what a miss would have cost.

use rust_decimal::Decimal;

use super::Rehearsal;
use super::case::{Case, PlantedFault};
use super::files::TONIGHTS_FILE;
use super::tasks::{RehearsalTask, client, old_strike};
use crate::adjust::round;
use crate::learn::MarkedAnswer;
use crate::learn::specimens::a_tick_off;
use crate::model::text::join_in_words;
use crate::model::{ActionKind, Grouping, Price};
use crate::present::pages::Block;
use crate::write::{Remark, Report, TableBuilder};

/// A fault in words, and by how much it would have put the clients' positions out.
pub struct Harm {
    /// What was wrong, as in `client C108 was left on 480.00 of 30-Jun`.
    pub what: String,
    pub rupees: Decimal,
    /// How the rupees come about.
    pub sum: String,
}

pub fn harm(case: &Case, fault: PlantedFault, grouping: Grouping) -> Option<Harm> {
    let is_demerger = case.kind == ActionKind::Demerger;
    match fault {
        PlantedFault::LooksExtraordinary => Some(dividend_wrongly_deducted(case, grouping)),
        PlantedFault::AlreadyAdjusted if is_demerger => deliveries_unseen(case, grouping),
        PlantedFault::AlreadyAdjusted => adjusted_twice(case, grouping),
        PlantedFault::StaleBook => statement_missed(case, "was never written", grouping),
        PlantedFault::BrokenBook => statement_missed(case, "was cut short", grouping),
        PlantedFault::TickOffInCircular | PlantedFault::TickOffInContracts => {
            strike_a_tick_off(case, grouping)
        }
        PlantedFault::LostRow => row_lost(case, grouping),
        PlantedFault::OldStrike if is_demerger => expired_contract_kept(case, grouping),
        PlantedFault::OldStrike => left_on_old_strike(case, grouping),
    }
}

fn dividend_wrongly_deducted(case: &Case, grouping: Grouping) -> Harm {
    let shares: i64 = case.other_positions.iter().map(|held| held.quantity.get().abs()).sum();
    Harm {
        what: format!("{}'s dividend only looked extraordinary", case.other.symbol),
        rupees: case.other_dividend * Decimal::from(shares),
        sum: format!(
            "{} wrongly taken off {} shares",
            grouping.format(case.other_dividend),
            grouping.format(shares)
        ),
    }
}

fn deliveries_unseen(case: &Case, grouping: Grouping) -> Option<Harm> {
    let mut shares = 0;
    for held in case.preview.scenario.positions.iter() {
        shares += case.carried(held).delivery?.abs();
    }

    Some(Harm {
        what: format!(
            "{TONIGHTS_FILE} already had the fresh contracts, and none of those to settle"
        ),
        rupees: Decimal::from(shares) * case.close.value(),
        sum: format!(
            "{} shares not settled × the close of {}",
            grouping.format(shares),
            grouping.format(case.close)
        ),
    })
}

fn adjusted_twice(case: &Case, grouping: Grouping) -> Option<Harm> {
    let rule = case.preview.outcome.rule;
    let tick = case.preview.scenario.rules.strike_tick;

    let mut rupees = Decimal::ZERO;
    let mut sums = Vec::new();
    for held in case.preview.scenario.positions.iter() {
        let carried = case.carried(held);
        let right = carried.strike.or(carried.new_price)?;
        let shares = carried.quantity?.abs();
        let gap = round::to_paise(right.distance(rule.new_price(right, tick)?));
        rupees += gap * Decimal::from(shares);
        sums.push(format!("{} × {}", grouping.format(gap), grouping.format(shares)));
    }

    let sum = format!(
        "a second adjustment of each position's strike or price, × its shares: {}",
        sums.join(" + ")
    );
    Some(Harm { what: format!("{TONIGHTS_FILE} was already adjusted"), rupees, sum })
}

/// `mishap` says what happened to the last cum day's book.
fn statement_missed(case: &Case, mishap: &str, grouping: Grouping) -> Option<Harm> {
    let held = case.victim();
    let what = format!(
        "the last cum day's book {mishap}, and the one before lacks client {}",
        client(held)
    );
    whole_position(case, what, "gets no statement", grouping)
}

fn expired_contract_kept(case: &Case, grouping: Grouping) -> Option<Harm> {
    let held = case.victim();
    let what = format!(
        "client {} still had {}, which had expired",
        client(held),
        old_strike(held, grouping)
    );
    whole_position(case, what, "no longer exists", grouping)
}

/// The harm where all of the victim's position is at stake. `fate` says what becomes of it.
fn whole_position(case: &Case, what: String, fate: &str, grouping: Grouping) -> Option<Harm> {
    let held = case.victim();
    let shares = held.quantity.get().abs();
    let sum =
        format!("a position of {} shares that {fate}, at its strike", grouping.format(shares));
    Some(Harm { what, rupees: held.strike?.value() * Decimal::from(shares), sum })
}

fn strike_a_tick_off(case: &Case, grouping: Grouping) -> Option<Harm> {
    let old = old_strike(case.victim(), grouping);
    let right = case.carried(case.victim()).strike?;
    let wrong = a_tick_off(right)?;
    let what =
        format!("{old} became {}, a tick above {}", grouping.format(wrong), grouping.format(right));
    at_wrong_strike(case, what, wrong, grouping)
}

fn row_lost(case: &Case, grouping: Grouping) -> Option<Harm> {
    let held = case.victim();
    let serial = case.serial(held)?;
    let what =
        format!("row {serial} was lost, so {} would not have moved", old_strike(held, grouping));
    at_wrong_strike(case, what, held.strike?, grouping)
}

fn left_on_old_strike(case: &Case, grouping: Grouping) -> Option<Harm> {
    let held = case.victim();
    let what = format!("client {} was left on {}", client(held), old_strike(held, grouping));
    at_wrong_strike(case, what, held.strike?, grouping)
}

/// The harm where the victim's position stands at the strike `wrong`.
fn at_wrong_strike(case: &Case, what: String, wrong: Price, grouping: Grouping) -> Option<Harm> {
    let carried = case.carried(case.victim());
    let gap = round::to_paise(wrong.distance(carried.strike?));
    let shares = carried.quantity?.abs();

    let sum = format!(
        "{} off × {} shares of client {}",
        grouping.format(gap),
        grouping.format(shares),
        client(case.victim())
    );
    Some(Harm { what, rupees: gap * Decimal::from(shares), sum })
}

/// How one task went.
struct TaskResult {
    is_of_a_fault: bool,
    remark: Remark,
    /// What a missed fault would have cost.
    lost: Decimal,
}

fn in_rupees(amount: Decimal, grouping: Grouping) -> String {
    format!("Rs {}", grouping.format(round::to_paise(amount)))
}

impl Rehearsal {
    fn result_of(&self, task: &RehearsalTask, marked: &MarkedAnswer) -> TaskResult {
        let name = task.name;
        let given = &marked.given;
        let working = task.drill.working.join(" ");
        let solution = task.drill.solution(self.grouping);
        let harm =
            self.case.fault_in(task.step).and_then(|fault| harm(&self.case, fault, self.grouping));

        let text = match &harm {
            Some(Harm { what, rupees, sum }) => {
                let cost = format!("{}: {sum}", in_rupees(*rupees, self.grouping));
                if marked.right {
                    format!("Caught. {name}: {what}. A miss would have cost {cost}.")
                } else {
                    format!(
                        "Missed. {name}: {what}. You said: {given}. That would have cost {cost}. \
                         {working}"
                    )
                }
            }
            None if marked.right => format!("Right. {name}: {solution}."),
            None => {
                format!("Not right. {name}. You said: {given}. The answer: {solution}. {working}")
            }
        };
        let lost = match &harm {
            Some(harm) if !marked.right => harm.rupees,
            _ => Decimal::ZERO,
        };

        let remark = Remark { warns: !marked.right, text: text.trim_end().to_owned() };
        TaskResult { is_of_a_fault: harm.is_some(), remark, lost }
    }

    fn task_results(&self) -> impl Iterator<Item = TaskResult> {
        self.tasks.iter().zip(&self.answers).map(|(task, marked)| self.result_of(task, marked))
    }

    fn result(&self) -> String {
        let right = self.answers.iter().filter(|marked| marked.right).count();
        let tally = format!("{right} of {} tasks right", self.tasks.len());
        let lost: Decimal = self.task_results().map(|task| task.lost).sum();

        if self.is_clean() {
            format!("A clean run: {tally}.")
        } else if lost.is_zero() {
            format!("{tally}, and no fault was missed.")
        } else {
            format!("{tally}. What was missed would have cost {}.", in_rupees(lost, self.grouping))
        }
    }

    /// The lessons that teach what went wrong, each with its place among them all.
    pub fn lessons_to_read(&self) -> Vec<(usize, &'static str)> {
        let missed = self.tasks.iter().zip(&self.answers).filter(|(_, marked)| !marked.right);
        let names: Vec<&str> = missed.map(|(task, _)| task.step.lesson(self.case.kind)).collect();
        let lessons = crate::learn::lessons().into_iter().enumerate();
        lessons
            .filter(|(_, lesson)| names.contains(&lesson.name))
            .map(|(at, lesson)| (at, lesson.title))
            .collect()
    }

    /// What follows the result: the lessons to read, and how to get the same rehearsal again.
    fn advice(&self) -> Vec<String> {
        let lessons: Vec<String> = self
            .lessons_to_read()
            .into_iter()
            .map(|(at, title)| format!("{} ({title})", at + 1))
            .collect();

        let mut lines = Vec::new();
        if !lessons.is_empty() {
            lines.push(format!("Lessons to read: {}.", join_in_words(&lessons, "and")));
        }
        lines.push(format!(
            "{} taken. exdate learn --seed {} gives this rehearsal again.",
            self.grouping.with_noun(self.hints.len(), "hint"),
            self.seed
        ));
        lines
    }

    pub fn debrief<'a>(&self) -> Vec<Block<'a>> {
        let mut faults = Vec::new();
        let mut others = Vec::new();
        for task in self.task_results() {
            if task.is_of_a_fault {
                faults.push(task.remark);
            } else {
                others.push(task.remark);
            }
        }
        if faults.is_empty() {
            faults.push(Remark::note("None: nothing was wrong this time."));
        }
        others.sort_by_key(|remark| !remark.warns);

        let mut blocks = vec![Block::Figure(self.result())];
        blocks.extend(self.advice().into_iter().map(Block::Hint));
        blocks.extend([
            Block::heading("Planted faults"),
            Block::Remarks(faults),
            Block::heading("The other tasks"),
            Block::Remarks(others),
        ]);
        blocks
    }

    /// The debrief as a report to keep.
    pub fn record<'a>(&self) -> Report<'a> {
        let tasks =
            TableBuilder::of((1_usize..).zip(self.task_results().map(|task| task.remark.text)))
                .column("No", |(number, _)| *number)
                .column("Result", |(_, text)| text.clone())
                .titled("Tasks");
        let title = format!("exdate rehearsal: {}", self.case.kind.name());
        Report {
            summary: [vec![self.result()], self.advice()].concat(),
            ..Report::new(title, tasks, self.grouping)
        }
    }
}
