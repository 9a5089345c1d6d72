//! What was caught and what was missed, and what a miss would have cost.

use rust_decimal::Decimal;

use super::Rehearsal;
use super::case::{Case, Fault};
use super::files::TONIGHTS_FILE;
use super::tasks::{Task, client, old_strike};
use crate::adjust::round;
use crate::learn::Marked;
use crate::learn::specimens::a_tick_off;
use crate::model::text::listed;
use crate::model::{Grouping, Kind, Price};
use crate::present::pages::Block;
use crate::write::{Builder, Remark, Report};

/// A fault in words, and by how much it would have put the clients' positions out.
pub struct Harm {
    pub what: String,
    pub rupees: Decimal,
    /// How the rupees come about.
    pub sum: String,
}

/// One held strike that stands at `wrong`.
fn at_wrong_strike(case: &Case, what: String, wrong: Price, g: Grouping) -> Option<Harm> {
    let carried = case.carried(case.victim());
    let (gap, shares) = (round::to_paise(wrong.distance(carried.strike?)), carried.quantity?.abs());
    let sum =
        format!("{} off × {} shares of client {}", g.of(gap), g.of(shares), client(case.victim()));
    Some(Harm { what, rupees: gap * Decimal::from(shares), sum })
}

fn adjusted_twice(case: &Case, g: Grouping) -> Option<Harm> {
    let (rule, tick) = (case.preview.outcome.rule, case.preview.scenario.rules.strike_tick);
    let (mut rupees, mut sums) = (Decimal::ZERO, Vec::new());
    for carried in case.preview.scenario.positions.iter().map(|held| case.carried(held)) {
        let (right, shares) = (carried.strike.or(carried.new_price)?, carried.quantity?.abs());
        let gap = round::to_paise(right.distance(rule.new_price(right, tick)?));
        rupees += gap * Decimal::from(shares);
        sums.push(format!("{} × {}", g.of(gap), g.of(shares)));
    }
    let sum = format!(
        "a second adjustment of each position's strike or price, × its shares: {}",
        sums.join(" + ")
    );
    Some(Harm { what: format!("{TONIGHTS_FILE} was already adjusted"), rupees, sum })
}

fn deliveries_unseen(case: &Case, g: Grouping) -> Option<Harm> {
    let deliveries = case
        .preview
        .scenario
        .positions
        .iter()
        .map(|held| case.carried(held).delivery.map(i64::abs));
    let shares: i64 = deliveries.sum::<Option<i64>>()?;
    Some(Harm {
        what: format!(
            "{TONIGHTS_FILE} already had the fresh contracts, and none of those to settle"
        ),
        rupees: Decimal::from(shares) * case.close.value(),
        sum: format!("{} shares not settled × the close of {}", g.of(shares), g.of(case.close)),
    })
}

pub fn harm(case: &Case, fault: Fault, g: Grouping) -> Option<Harm> {
    let (held, is_demerger) = (case.victim(), case.kind == Kind::Demerger);
    match fault {
        Fault::LooksExtraordinary => {
            let shares: i64 =
                case.other_positions.iter().map(|held| held.quantity.get().abs()).sum();
            Some(Harm {
                what: format!("{}'s dividend only looked extraordinary", case.other.symbol),
                rupees: case.other_dividend * Decimal::from(shares),
                sum: format!(
                    "{} wrongly taken off {} shares",
                    g.of(case.other_dividend),
                    g.of(shares)
                ),
            })
        }
        Fault::AlreadyAdjusted if is_demerger => deliveries_unseen(case, g),
        Fault::AlreadyAdjusted => adjusted_twice(case, g),
        Fault::StaleBook | Fault::BrokenBook => {
            let book =
                if fault == Fault::StaleBook { "was never written" } else { "was cut short" };
            let shares = held.quantity.get().abs();
            Some(Harm {
                what: format!(
                    "the last cum day's book {book}, and the one before lacks client {}",
                    client(held)
                ),
                rupees: held.strike?.value() * Decimal::from(shares),
                sum: format!(
                    "a position of {} shares that gets no statement, at its strike",
                    g.of(shares)
                ),
            })
        }
        Fault::TickOffInCircular | Fault::TickOffInContracts => {
            let right = case.carried(held).strike?;
            let wrong = a_tick_off(right)?;
            let what = format!(
                "{} became {}, a tick above {}",
                old_strike(held, g),
                g.of(wrong),
                g.of(right)
            );
            at_wrong_strike(case, what, wrong, g)
        }
        Fault::LostRow => {
            let what = format!(
                "row {} was lost, so {} would not have moved",
                case.serial(held)?,
                old_strike(held, g)
            );
            at_wrong_strike(case, what, held.strike?, g)
        }
        Fault::OldStrike if is_demerger => Some(Harm {
            what: format!(
                "client {} still had {}, which had expired",
                client(held),
                old_strike(held, g)
            ),
            rupees: held.strike?.value() * Decimal::from(held.quantity.get().abs()),
            sum: format!(
                "a position of {} shares that no longer exists, at its strike",
                g.of(held.quantity.get().abs())
            ),
        }),
        Fault::OldStrike => at_wrong_strike(
            case,
            format!("client {} was left on {}", client(held), old_strike(held, g)),
            held.strike?,
            g,
        ),
    }
}

/// How one task went.
struct Mark {
    is_of_a_fault: bool,
    remark: Remark,
    /// What a missed fault would have cost.
    lost: Decimal,
}

fn rupees(amount: Decimal, g: Grouping) -> String {
    format!("Rs {}", g.of(round::to_paise(amount)))
}

impl Rehearsal {
    fn mark(&self, task: &Task, marked: &Marked) -> Mark {
        let (name, given, g) = (task.name, &marked.given, self.g);
        let (working, solution) = (task.drill.working.join(" "), task.drill.solution(g));
        let harm = self.case.fault_in(task.step).and_then(|fault| harm(&self.case, fault, g));

        let text = match (&harm, marked.right) {
            (Some(Harm { what, rupees: cost, sum }), true) => {
                format!(
                    "Caught. {name}: {what}. A miss would have cost {}: {sum}.",
                    rupees(*cost, g)
                )
            }
            (Some(Harm { what, rupees: cost, sum }), false) => format!(
                "Missed. {name}: {what}. You said: {given}. That would have cost {}: {sum}. {working}",
                rupees(*cost, g)
            ),
            (None, true) => format!("Right. {name}: {solution}."),
            (None, false) => {
                format!("Not right. {name}. You said: {given}. The answer: {solution}. {working}")
            }
        };
        Mark {
            is_of_a_fault: harm.is_some(),
            remark: Remark { warns: !marked.right, text: text.trim_end().to_owned() },
            lost: harm.filter(|_| !marked.right).map_or(Decimal::ZERO, |harm| harm.rupees),
        }
    }

    fn marks(&self) -> impl Iterator<Item = Mark> {
        self.tasks.iter().zip(&self.answers).map(|(task, marked)| self.mark(task, marked))
    }

    fn result(&self) -> String {
        let right = self.answers.iter().filter(|marked| marked.right).count();
        let tally = format!("{right} of {} tasks right", self.tasks.len());
        let lost: Decimal = self.marks().map(|mark| mark.lost).sum();

        if self.is_clean() {
            format!("A clean run: {tally}.")
        } else if lost.is_zero() {
            format!("{tally}, and no fault was missed.")
        } else {
            format!("{tally}. What was missed would have cost {}.", rupees(lost, self.g))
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
        let lessons =
            self.lessons_to_read().into_iter().map(|(at, title)| format!("{} ({title})", at + 1));
        let lessons = listed(&lessons.collect::<Vec<_>>(), "and");
        let mut lines =
            Vec::from_iter((!lessons.is_empty()).then(|| format!("Lessons to read: {lessons}.")));
        lines.push(format!(
            "{} taken. exdate learn --seed {} gives this rehearsal again.",
            self.g.count(self.hints.len(), "hint"),
            self.seed
        ));
        lines
    }

    pub fn debrief<'a>(&self) -> Vec<Block<'a>> {
        let (faults, others): (Vec<Mark>, Vec<Mark>) =
            self.marks().partition(|mark| mark.is_of_a_fault);
        let [mut faults, mut others] = [faults, others]
            .map(|marks| marks.into_iter().map(|mark| mark.remark).collect::<Vec<_>>());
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
        let tasks = Builder::of((1_usize..).zip(self.marks().map(|mark| mark.remark.text)))
            .col("No", |(number, _)| *number)
            .col("Result", |(_, text)| text.clone())
            .titled("Tasks");
        let title = format!("exdate rehearsal: {}", self.case.kind.name());
        Report {
            summary: [vec![self.result()], self.advice()].concat(),
            ..Report::new(title, tasks, self.g)
        }
    }
}
