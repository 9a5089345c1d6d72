//! What was caught and what was missed, and what a miss would have cost.

use rust_decimal::Decimal;

use super::Rehearsal;
use super::case::{Case, Fault};
use super::files::{self, TONIGHTS_FILE};
use super::tasks::{client, old_strike};
use crate::adjust::round;
use crate::model::{Grouping, Kind, Price};
use crate::present::pages::Block;
use crate::write::Remark;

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
        Fault::TickOffInCircular | Fault::TickOffInContracts => {
            let right = case.carried(held).strike?;
            let wrong = files::a_tick_off(right)?;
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

impl Rehearsal {
    pub fn debrief<'a>(&self) -> Vec<Block<'a>> {
        let (case, g) = (&self.case, self.g);
        let rupees = |amount: Decimal| format!("Rs {}", g.of(round::to_paise(amount)));
        let (mut faults, mut others, mut lost) = (Vec::new(), Vec::new(), Decimal::ZERO);
        for (task, marked) in self.tasks.iter().zip(&self.answers) {
            let (name, given, working) = (task.name, &marked.given, task.drill.working.join(" "));
            match case.fault_in(task.step).and_then(|fault| harm(case, fault, g)) {
                Some(Harm { what, rupees: cost, sum }) if marked.right => {
                    faults.push(Remark::note(format!(
                        "Caught. {name}: {what}. A miss would have cost {}: {sum}.",
                        rupees(cost)
                    )))
                }
                Some(Harm { what, rupees: cost, sum }) => {
                    lost += cost;
                    faults.push(Remark::warning(format!(
                        "Missed. {name}: {what}. You said: {given}. That would have cost {}: {sum}. {working}",
                        rupees(cost)
                    )));
                }
                None if marked.right => {
                    others.push(Remark::note(format!("Right. {name}: {}.", task.drill.solution(g))))
                }
                None => others.push(Remark::warning(format!(
                    "Not right. {name}. You said: {given}. The answer: {}. {working}",
                    task.drill.solution(g)
                ))),
            }
        }
        let right = self.answers.iter().filter(|marked| marked.right).count();
        let tally = format!("{right} of {} tasks right", self.tasks.len());
        let result = if self.is_clean() {
            format!("A clean run: {tally}.")
        } else if lost.is_zero() {
            format!("{tally}, and no fault was missed.")
        } else {
            format!("{tally}. What was missed would have cost {}.", rupees(lost))
        };
        if faults.is_empty() {
            faults.push(Remark::note("None: nothing was wrong this time."));
        }
        others.sort_by_key(|remark| !remark.warns);
        vec![
            Block::Figure(result),
            Block::heading("Planted faults"),
            Block::Remarks(faults),
            Block::heading("The other tasks"),
            Block::Remarks(others),
            Block::Gap,
            Block::hint(format!(
                "{} taken. exdate learn --seed {} gives this rehearsal again.",
                g.count(self.hints.len(), "hint"),
                self.seed
            )),
        ]
    }
}
