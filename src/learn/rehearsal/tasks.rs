//! What the trainee is asked at each step, and the hint for it.

use std::collections::BTreeSet;

use chrono::Datelike;

use super::RehearsalStep;
use super::case::{Case, PlantedFault};
use super::files::{self, CIRCULAR, TONIGHTS_FILE};
use crate::adjust::dividend::DividendTest;
use crate::adjust::working;
use crate::learn::drill::{Drill, RightAnswer};
use crate::learn::specimens::master_name;
use crate::model::text::format_weekday;
use crate::model::{ActionKind, Grouping, Position};

pub struct RehearsalTask {
    pub step: RehearsalStep,
    /// A few words for the debrief.
    pub name: &'static str,
    pub drill: Drill,
    pub hint: String,
}

pub fn client(held: &Position) -> &str {
    held.client.as_deref().unwrap_or_default()
}

/// `480.00 of 30-Jun`
pub fn old_strike(held: &Position, grouping: Grouping) -> String {
    format!("{} of {}", grouping.format_or_unknown(held.strike), held.expiry.format("%d-%b"))
}

/// Sets the task of one step.
struct TaskSetter<'a> {
    case: &'a Case,
    step: RehearsalStep,
    grouping: Grouping,
}

pub fn task(case: &Case, step: RehearsalStep, grouping: Grouping) -> Option<RehearsalTask> {
    let setter = TaskSetter { case, step, grouping };
    match step {
        RehearsalStep::Preview if case.kind == ActionKind::Demerger => setter.last_day(),
        RehearsalStep::Preview => setter.new_strike(),
        RehearsalStep::Holders => Some(setter.holders()),
        RehearsalStep::OtherDividend => Some(setter.other_dividend()),
        RehearsalStep::TonightsFile => Some(setter.tonights_file()),
        RehearsalStep::Folder => Some(setter.folder()),
        RehearsalStep::Circular => setter.circular(),
        RehearsalStep::Delivery => setter.delivery(),
        RehearsalStep::Contracts => Some(setter.contracts()),
        RehearsalStep::Book => Some(setter.book()),
        RehearsalStep::ClosingOrder => setter.closing_order(),
    }
}

impl TaskSetter<'_> {
    /// Puts a task together. The trainee starts on the home screen, so the hint first says to open
    /// the event.
    fn task(
        &self,
        name: &'static str,
        question: String,
        answer: RightAnswer,
        working: Vec<String>,
        hint: &str,
    ) -> RehearsalTask {
        let symbol = &self.case.share.symbol;
        let drill = Drill::new(format!("{symbol} {}", self.case.action), question, answer, working);
        let hint = format!("Open {symbol} with Enter. {hint}");
        RehearsalTask { step: self.step, name, drill, hint }
    }

    /// A choice of what was found. The first is that all is `sound`. Each fault then has a choice
    /// for either suspect, and the last choice is a `decoy`, which is never right.
    fn choice_of(
        &self,
        sound: &str,
        faults: &[(PlantedFault, [String; 2])],
        decoy: &str,
    ) -> RightAnswer {
        let mut choices = vec![sound.to_owned()];
        let mut right = 0;
        for (fault, for_each_suspect) in faults {
            if self.case.fault_in(self.step) == Some(*fault) {
                right = choices.len() + self.case.victim_index;
            }
            choices.extend_from_slice(for_each_suspect);
        }
        choices.push(decoy.to_owned());
        RightAnswer::OneOf { choices, right }
    }

    fn wrong_strike_choices(&self) -> [String; 2] {
        self.case
            .suspects
            .each_ref()
            .map(|held| format!("The new strike for {} is wrong", old_strike(held, self.grouping)))
    }

    fn new_strike(&self) -> Option<RehearsalTask> {
        let Case { share, action, ex_date, suspects, .. } = self.case;
        let today = share.preview(Some(action.clone()), *ex_date, share.price());
        let moved =
            today.outcome.rule.price(suspects[0].strike?, today.scenario.rules.strike_tick)?;

        let at_what_price =
            if self.case.kind == ActionKind::Rights { ", at the latest price" } else { "" };
        let question = format!(
            "{} has announced an action. Use the workstation to tell a dealer: what does the \
             strike {} become{at_what_price}?",
            share.symbol,
            self.grouping.format(moved.old)
        );
        let working = vec![working::price(today.outcome.rule, moved, self.grouping)];
        let answer = RightAnswer::Number(moved.new?.value());

        let hint = "Go up or down the ladder, or press g and type the old strike. The new one \
                    stands beside it.";
        Some(self.task("The preview", question, answer, working, hint))
    }

    fn last_day(&self) -> Option<RehearsalTask> {
        let Case { share, ex_date, last_cum_day, preview, .. } = self.case;
        let question = format!(
            "{} has announced an action. Use the workstation to tell a dealer: on which day do \
             its contracts last trade?",
            share.symbol
        );

        // The ex-date's day of the month picks the right choice's place, instead of a random draw.
        let right = ex_date.day() as usize % 3;
        let mut days = [*last_cum_day, *ex_date, preview.outcome.expiries.first()?.date];
        days.rotate_right(right);
        let answer = RightAnswer::OneOf { choices: days.map(format_weekday).into(), right };

        let working =
            vec!["In a demerger every contract expires early, on the last cum day.".to_owned()];
        let hint = "The warning by the ladder gives the day.";
        Some(self.task("The preview", question, answer, working, hint))
    }

    fn holders(&self) -> RehearsalTask {
        let positions = &self.case.preview.scenario.positions;
        let clients: BTreeSet<&str> = positions.iter().map(client).collect();
        let answer = RightAnswer::Number(clients.len().into());

        let question = format!(
            "Everyone who holds {} must be told. How many clients is that?",
            self.case.share.symbol
        );
        let working =
            vec![format!("{} positions, but one client has two of them.", positions.len())];
        let hint =
            "3 shows the positions, and b adds them up by client. A client may have several.";
        self.task("Who holds it", question, answer, working, hint)
    }

    fn other_dividend(&self) -> RehearsalTask {
        let Case { other, other_dividend, other_reference, .. } = self.case;
        let question = format!(
            "{}'s dividend looks large too. The close before its announcement was {}. Will its \
             contracts be adjusted, yes or no?",
            other.symbol,
            self.grouping.format(other_reference)
        );

        let test = DividendTest::new(*other_dividend, None, Some(*other_reference), None);
        let working = vec![test.describe(self.grouping)];
        let answer = RightAnswer::YesOrNo(self.case.fault_in(self.step).is_none());

        // This hint is about the other share, so it does not start by opening the event.
        let hint = format!(
            "Choose {} with ↓. The pane below says up to which close it is adjusted.",
            other.symbol
        );
        RehearsalTask { hint, ..self.task("The other dividend", question, answer, working, "") }
    }

    fn tonights_file(&self) -> RehearsalTask {
        let Case { ex_date, last_cum_day, .. } = self.case;
        let question = format!(
            "Tonight's batch will work from {TONIGHTS_FILE}. Find which day it describes: does it \
             still have the old contracts, yes or no?"
        );

        let is_old = self.case.fault_in(self.step).is_none();
        let working = if is_old {
            format!("It describes {}, the last cum day.", format_weekday(*last_cum_day))
        } else {
            format!(
                "It was written this evening, so it describes {}, the ex-date.",
                format_weekday(*ex_date)
            )
        };

        let hint = "7 shows the day that each file describes, and what it gives. Hold that day \
                    against the ex-date.";
        self.task("Tonight's file", question, RightAnswer::YesOrNo(is_old), vec![working], hint)
    }

    fn folder(&self) -> RehearsalTask {
        let choices = [
            "Nothing is wrong",
            "The newest book is from before today",
            "Today's book cannot be read",
            "Two books disagree about today",
        ];
        let right = match self.case.fault_in(self.step) {
            None => 0,
            Some(PlantedFault::StaleBook) => 1,
            Some(_) => 2,
        };
        let answer = RightAnswer::OneOf { choices: choices.map(str::to_owned).into(), right };

        let question = "The clients' statements go out tonight. Check the books in the folder. \
                        What do you find?";
        let hint = "7 lists the files, each with its day and any problem.";
        self.task("The folder", question.to_owned(), answer, Vec::new(), hint)
    }

    fn circular(&self) -> Option<RehearsalTask> {
        let [first, second] = self.case.suspects.each_ref().map(|held| self.case.serial(held));
        let lost = [first?, second?].map(|serial| format!("Row {serial} of the annexure is lost"));
        let faults = [
            (PlantedFault::TickOffInCircular, self.wrong_strike_choices()),
            (PlantedFault::LostRow, lost),
        ];
        let answer = self.choice_of("Nothing is wrong", &faults, "The lot or the limit is wrong");

        let question = format!(
            "The desk's copy of the circular has come, as {CIRCULAR}. Check it. What do you find?"
        );
        let hint = "4 is the Check tab: the result stands at the top, and any figure that differs \
                    comes first below it.";
        Some(self.task("The circular", question, answer, Vec::new(), hint))
    }

    fn delivery(&self) -> Option<RehearsalTask> {
        let Self { case, grouping, .. } = *self;
        let held =
            case.suspects.iter().max_by_key(|held| case.carried(held).delivery.map(i64::abs))?;
        let answer = RightAnswer::Number(case.carried(held).delivery?.into());

        let question = format!(
            "The contracts have expired. How many shares does client {} take? Put a minus before \
             shares to give.",
            client(held)
        );
        let working = vec![format!(
            "The position is {} of the {} {}, and the close {}. Only an option in the money \
             settles in shares.",
            grouping.format(held.quantity.get()),
            grouping.format(held.strike?),
            held.option_type.code(),
            grouping.format(case.close)
        )];
        let hint =
            "3 shows the positions. Choose the client's with ↓, and press Enter for its delivery.";
        Some(self.task("The delivery", question, answer, working, hint))
    }

    fn contracts(&self) -> RehearsalTask {
        let answer = if self.case.kind == ActionKind::Demerger {
            self.choice_of(
                "The old contracts are gone, as they should be",
                &[],
                "The old contracts are still listed",
            )
        } else {
            let faults = [(PlantedFault::TickOffInContracts, self.wrong_strike_choices())];
            self.choice_of("Nothing is wrong", &faults, "The lot or the limit is wrong")
        };

        let question = format!(
            "Today's contracts are in {}. Check them. What do you find?",
            master_name(self.case.last_cum_day)
        );
        let hint =
            "4 is the Check tab, which now also holds each listed contract against the preview.";
        self.task("The contracts", question, answer, Vec::new(), hint)
    }

    fn book(&self) -> RehearsalTask {
        let mistake = if self.case.kind == ActionKind::Demerger {
            "still holds an expired contract"
        } else {
            "is left on the old strike"
        };
        let stale =
            self.case.suspects.each_ref().map(|held| format!("Client {} {mistake}", client(held)));
        let answer = self.choice_of(
            "There is no break",
            &[(PlantedFault::OldStrike, stale)],
            "A position is missing",
        );

        let question = format!(
            "This morning's book is {}. Reconcile it. What do you find?",
            files::book_name(self.case.ex_date)
        );
        let hint = "4 is the Check tab. A break comes first, with its client, and its likely \
                    cause below the table.";
        self.task("The book", question, answer, Vec::new(), hint)
    }

    fn closing_order(&self) -> Option<RehearsalTask> {
        let Self { case, grouping, .. } = *self;
        let held = case.preview.scenario.positions.first()?;
        let carried = case.carried(held);
        let limit = case.preview.outcome.freeze.new?;
        let answer = RightAnswer::Number(carried.orders?.size.into());

        let question = format!(
            "Client {} wants to close the whole future at the open. How many shares may the \
             largest order hold?",
            client(held)
        );
        let working = vec![format!(
            "The freeze limit is {}, and {} shares take {}.",
            grouping.format(limit),
            grouping.format(carried.quantity?.abs()),
            working::orders(carried.orders?, grouping)
        )];
        let hint = "3 shows the positions. Choose the future and press Enter: \"To close\" sizes \
                    the orders.";
        Some(self.task("The closing order", question, answer, working, hint))
    }
}
