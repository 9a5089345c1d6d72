//! What the trainee is asked at each step, and the hint for it.

use chrono::Datelike;

use super::Step;
use super::case::{Case, Fault};
use super::files::{self, CIRCULAR, TONIGHTS_FILE};
use crate::adjust::dividend::Test;
use crate::adjust::working;
use crate::learn::drill::{Answer, Drill, master_name};
use crate::model::text::weekday;
use crate::model::{Grouping, Kind, Position};

pub struct Task {
    pub step: Step,
    /// A few words for the debrief.
    pub name: &'static str,
    pub drill: Drill,
    pub hint: String,
}

pub fn client(held: &Position) -> &str {
    held.client.as_deref().unwrap_or_default()
}

/// `480.00 of 30-Jun`
pub fn old_strike(held: &Position, g: Grouping) -> String {
    format!("{} of {}", g.or_unknown(held.strike), held.expiry.format("%d-%b"))
}

struct Setter<'a> {
    case: &'a Case,
    step: Step,
    g: Grouping,
}

pub fn task(case: &Case, step: Step, g: Grouping) -> Option<Task> {
    let setter = Setter { case, step, g };
    match step {
        Step::Preview if case.kind == Kind::Demerger => setter.last_day(),
        Step::Preview => setter.new_strike(),
        Step::Holders => Some(setter.holders()),
        Step::OtherDividend => Some(setter.other_dividend()),
        Step::TonightsFile => Some(setter.tonights_file()),
        Step::Folder => Some(setter.folder()),
        Step::Circular => setter.circular(),
        Step::Delivery => setter.delivery(),
        Step::Contracts => Some(setter.contracts()),
        Step::Book => Some(setter.book()),
        Step::ClosingOrder => setter.closing_order(),
    }
}

impl Setter<'_> {
    /// Each task starts on the home screen, so each hint starts by opening the event.
    fn task(
        &self,
        name: &'static str,
        question: String,
        answer: Answer,
        working: Vec<String>,
        hint: &str,
    ) -> Task {
        let symbol = &self.case.share.symbol;
        let drill = Drill::new(format!("{symbol} {}", self.case.action), question, answer, working);
        Task { step: self.step, name, drill, hint: format!("Open {symbol} with Enter. {hint}") }
    }

    /// The first choice is that nothing is wrong. Each fault then has a choice for either suspect.
    fn findings(&self, sound: &str, faults: &[(Fault, [String; 2])], never: &str) -> Answer {
        let planted =
            faults.iter().position(|(fault, _)| Some(*fault) == self.case.fault_in(self.step));
        let mut choices = vec![sound.to_owned()];
        choices.extend(faults.iter().flat_map(|(_, choices)| choices.clone()));
        choices.push(never.to_owned());
        Answer::OneOf { choices, right: planted.map_or(0, |at| 1 + at * 2 + self.case.culprit) }
    }

    fn ticks_off(&self) -> [String; 2] {
        self.case
            .suspects
            .each_ref()
            .map(|held| format!("The new strike for {} is wrong", old_strike(held, self.g)))
    }

    fn new_strike(&self) -> Option<Task> {
        let (Case { share, action, ex_date, suspects, .. }, g) = (self.case, self.g);
        let today = share.preview(Some(action.clone()), *ex_date, share.price());
        let moved =
            today.outcome.rule.price(suspects[0].strike?, today.scenario.rules.strike_tick)?;
        let at_what_price =
            if self.case.kind == Kind::Rights { ", at the latest price" } else { "" };
        let question = format!(
            "{} has announced an action. Use the workstation to tell a dealer: what does the strike {} become{at_what_price}?",
            share.symbol,
            g.of(moved.old)
        );
        let working = vec![working::price(today.outcome.rule, moved, g)];
        let hint = "Go up or down the ladder, or press g and type the old strike. The new one stands beside it.";
        Some(self.task("The preview", question, Answer::Number(moved.new?.value()), working, hint))
    }

    fn last_day(&self) -> Option<Task> {
        let Case { share, ex_date, last_cum_day, preview, .. } = self.case;
        let question = format!(
            "{} has announced an action. Use the workstation to tell a dealer: on which day do its contracts last trade?",
            share.symbol
        );
        let (mut days, right) = (
            [*last_cum_day, *ex_date, preview.outcome.expiries.first()?.date],
            ex_date.day() as usize % 3,
        );
        days.rotate_right(right);
        let answer = Answer::OneOf { choices: days.map(weekday).into(), right };
        let working =
            vec!["In a demerger every contract expires early, on the last cum day.".to_owned()];
        Some(self.task(
            "The preview",
            question,
            answer,
            working,
            "The warning by the ladder gives the day.",
        ))
    }

    fn holders(&self) -> Task {
        let positions = &self.case.preview.scenario.positions;
        let clients: std::collections::BTreeSet<&str> = positions.iter().map(client).collect();
        let question = format!(
            "Everyone who holds {} must be told. How many clients is that?",
            self.case.share.symbol
        );
        let working =
            vec![format!("{} positions, but one client has two of them.", positions.len())];
        let hint =
            "3 shows the positions, and b adds them up by client. A client may have several.";
        self.task("Who holds it", question, Answer::Number(clients.len().into()), working, hint)
    }

    fn other_dividend(&self) -> Task {
        let (Case { other, other_dividend, other_reference, .. }, g) = (self.case, self.g);
        let question = format!(
            "{}'s dividend looks large too. The close before its announcement was {}. Will its contracts be adjusted, \
             yes or no?",
            other.symbol,
            g.of(other_reference)
        );
        let working =
            vec![Test::new(*other_dividend, None, Some(*other_reference), None).describe(g)];
        let answer = Answer::YesOrNo(self.case.fault_in(self.step).is_none());
        let hint = format!(
            "Choose {} with ↓. The pane below says up to which close it is adjusted.",
            other.symbol
        );
        Task { hint, ..self.task("The other dividend", question, answer, working, "") }
    }

    fn tonights_file(&self) -> Task {
        let Case { ex_date, last_cum_day, .. } = self.case;
        let question = format!(
            "Tonight's batch will work from {TONIGHTS_FILE}. Find which day it describes: does it still have the old contracts, yes or no?"
        );
        let is_old = self.case.fault_in(self.step).is_none();
        let working = if is_old {
            format!("It describes {}, the last cum day.", weekday(*last_cum_day))
        } else {
            format!(
                "It was written this evening, so it describes {}, the ex-date.",
                weekday(*ex_date)
            )
        };
        let hint = "7 shows the day that each file describes, and what it gives. Hold that day against the ex-date.";
        self.task("Tonight's file", question, Answer::YesOrNo(is_old), vec![working], hint)
    }

    fn folder(&self) -> Task {
        let choices = [
            "Nothing is wrong",
            "The newest book is from before today",
            "Today's book cannot be read",
            "Two books disagree about today",
        ];
        let right = match self.case.fault_in(self.step) {
            None => 0,
            Some(Fault::StaleBook) => 1,
            Some(_) => 2,
        };
        let answer = Answer::OneOf { choices: choices.map(str::to_owned).into(), right };
        let question = "The clients' statements go out tonight. Check the books in the folder. What do you find?";
        let hint = "7 lists the files, each with its day and any problem.";
        self.task("The folder", question.to_owned(), answer, Vec::new(), hint)
    }

    fn circular(&self) -> Option<Task> {
        let [a, b] = self.case.suspects.each_ref().map(|held| self.case.serial(held));
        let lost = [a?, b?].map(|serial| format!("Row {serial} of the annexure is lost"));
        let faults = [(Fault::TickOffInCircular, self.ticks_off()), (Fault::LostRow, lost)];
        let answer = self.findings("Nothing is wrong", &faults, "The lot or the limit is wrong");
        let question = format!(
            "The desk's copy of the circular has come, as {CIRCULAR}. Check it. What do you find?"
        );
        let hint = "4 is the Check tab: the result stands at the top, and any figure that differs comes first below it.";
        Some(self.task("The circular", question, answer, Vec::new(), hint))
    }

    fn delivery(&self) -> Option<Task> {
        let (case, g) = (self.case, self.g);
        let held =
            case.suspects.iter().max_by_key(|held| case.carried(held).delivery.map(i64::abs))?;
        let question = format!(
            "The contracts have expired. How many shares does client {} take? Put a minus before shares to give.",
            client(held)
        );
        let working = vec![format!(
            "The position is {} of the {} {}, and the close {}. Only an option in the money settles in shares.",
            g.of(held.quantity.get()),
            g.of(held.strike?),
            held.option_type.code(),
            g.of(case.close)
        )];
        let hint =
            "3 shows the positions. Choose the client's with ↓, and press Enter for its delivery.";
        Some(self.task(
            "The delivery",
            question,
            Answer::Number(case.carried(held).delivery?.into()),
            working,
            hint,
        ))
    }

    fn contracts(&self) -> Task {
        let answer = if self.case.kind == Kind::Demerger {
            self.findings(
                "The old contracts are gone, as they should be",
                &[],
                "The old contracts are still listed",
            )
        } else {
            let faults = [(Fault::TickOffInContracts, self.ticks_off())];
            self.findings("Nothing is wrong", &faults, "The lot or the limit is wrong")
        };
        let question = format!(
            "Today's contracts are in {}. Check them. What do you find?",
            master_name(self.case.last_cum_day)
        );
        let hint =
            "4 is the Check tab, which now also holds each listed contract against the preview.";
        self.task("The contracts", question, answer, Vec::new(), hint)
    }

    fn book(&self) -> Task {
        let what = if self.case.kind == Kind::Demerger {
            "still holds an expired contract"
        } else {
            "is left on the old strike"
        };
        let stale =
            self.case.suspects.each_ref().map(|held| format!("Client {} {what}", client(held)));
        let answer = self.findings(
            "There is no break",
            &[(Fault::OldStrike, stale)],
            "A position is missing",
        );
        let question = format!(
            "This morning's book is {}. Reconcile it. What do you find?",
            files::book_name(self.case.ex_date)
        );
        let hint = "4 is the Check tab. A break comes first, with its client, and its likely cause below the table.";
        self.task("The book", question, answer, Vec::new(), hint)
    }

    fn closing_order(&self) -> Option<Task> {
        let (held, g) = (self.case.preview.scenario.positions.first()?, self.g);
        let (carried, limit) = (self.case.carried(held), self.case.preview.outcome.freeze.new?);
        let question = format!(
            "Client {} wants to close the whole future at the open. How many shares may the largest order hold?",
            client(held)
        );
        let working = vec![format!(
            "The freeze limit is {}, and {} shares take {}.",
            g.of(limit),
            g.of(carried.quantity?.abs()),
            working::orders(carried.orders?, g)
        )];
        let hint = "3 shows the positions. Choose the future and press Enter: \"To close\" sizes the orders.";
        Some(self.task(
            "The closing order",
            question,
            Answer::Number(carried.orders?.size.into()),
            working,
            hint,
        ))
    }
}
