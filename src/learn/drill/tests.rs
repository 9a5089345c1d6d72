//! Every kind of question, marked over many seeds.

use fastrand::Rng;

use super::slips::*;
use super::*;
use crate::adjust::{Factor, Rule};
use crate::read::notation;

const INDIAN: Grouping = Grouping::Indian;

/// What to type for the right answer, or for a wrong one.
pub fn typed(drill: &Drill, is_right: bool) -> String {
    match &drill.answer {
        RightAnswer::Number(number) | RightAnswer::Factor(number) => {
            (number + Decimal::from(u8::from(!is_right))).to_string()
        }
        RightAnswer::YesOrNo(yes) => yes_or_no(*yes == is_right).to_owned(),
        RightAnswer::OneOf { choices, right } => {
            ((right + usize::from(!is_right)) % choices.len() + 1).to_string()
        }
    }
}

fn drills(ask: QuestionKind) -> impl Iterator<Item = Drill> {
    (0..60).map(move |seed| ask.drill(&mut Rng::with_seed(seed), INDIAN).unwrap())
}

#[test]
fn the_shown_answer_is_marked_right_and_another_wrong() {
    for drill in SYLLABUS.into_iter().flat_map(|(_, ask)| drills(ask)) {
        let right = drill.mark(&typed(&drill, true), INDIAN).unwrap();
        let wrong = drill.mark(&typed(&drill, false), INDIAN).unwrap();
        assert!(right.right && !wrong.right, "{drill:?}");
        assert_eq!(right.given, drill.solution(INDIAN));

        assert!(!drill.working.is_empty());
        assert!(drill.mark("?", INDIAN).is_err());
        assert!(drill.mark("", INDIAN).is_err());
    }
}

fn slip_in(drill: &Drill, answer: &str) -> Option<&'static str> {
    drill.mark(answer, INDIAN).unwrap().slip
}

fn can_name(drill: &Drill, name: &str) -> bool {
    drill.slips.iter().any(|slip| slip_in(drill, &slip.gives.to_string()) == Some(name))
}

#[test]
fn a_factor_needs_four_decimals_and_its_slips_are_named() {
    let factor = drills(QuestionKind::Factor(MadeUpAction::Bonus))
        .find(|drill| drill.subject.ends_with("bonus 1:3"))
        .unwrap();

    assert!(factor.mark("1.3333", INDIAN).unwrap().right);
    assert!(!factor.mark("1.33", INDIAN).unwrap().right);
    assert_eq!(slip_in(&factor, "4"), Some(FLIPPED));
    assert_eq!(slip_in(&factor, "0.3333"), Some(BARE_RATIO));
    assert_eq!(slip_in(&factor, "7"), None);
}

#[test]
fn slips_in_applying_a_factor_are_named() {
    for (ask, name) in [
        (QuestionKind::Strike(MadeUpAction::Bonus), MULTIPLIED),
        (QuestionKind::Strike(MadeUpAction::Rights), DIVIDED),
        (QuestionKind::Lot(MadeUpAction::Split), DIVIDED),
        (QuestionKind::Lot(MadeUpAction::Rights), MULTIPLIED),
        (QuestionKind::Strike(MadeUpAction::Bonus), ROUNDED),
        (QuestionKind::Lot(MadeUpAction::Bonus), ROUNDED),
        (QuestionKind::Position, BY_FACTOR),
    ] {
        assert!(drills(ask).any(|drill| can_name(&drill, name)), "{ask:?}: {name}");
    }
}

#[test]
fn an_annexure_has_exactly_the_one_wrong_row() {
    for drill in drills(QuestionKind::Annexure) {
        let action = notation::action(drill.subject.trim_start_matches("ABC ")).unwrap();
        let factor = Factor::of(&action, None, Default::default()).unwrap();
        let rule = Rule::Adjust { dividend: None, factor };

        let wrong: Vec<RightAnswer> = drill
            .annexure
            .iter()
            .filter(|row| rule.new_price(row.old, Price::from_paise(5)) != Some(row.new))
            .map(|row| RightAnswer::Number(row.serial.into()))
            .collect();
        assert_eq!(wrong, [drill.answer]);
    }
}

#[test]
fn a_master_written_on_a_friday_lists_the_next_week() {
    let friday = drills(QuestionKind::DayOfMaster)
        .find(|drill| drill.question.contains("Fri 14-Aug"))
        .unwrap();
    assert_eq!(friday.solution(INDIAN), "Mon 17-Aug");
}
