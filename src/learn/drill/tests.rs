use fastrand::Rng;

use super::slips::*;
use super::*;
use crate::adjust::{Factor, Rule};
use crate::read::notation;

const G: Grouping = Grouping::Indian;

/// What to type for the right answer, or for a wrong one.
pub fn typed(drill: &Drill, is_right: bool) -> String {
    match &drill.answer {
        Answer::Number(number) | Answer::Factor(number) => {
            (number + Decimal::from(u8::from(!is_right))).to_string()
        }
        Answer::YesOrNo(yes) => yes_or_no(*yes == is_right).to_owned(),
        Answer::OneOf { choices, right } => {
            ((right + usize::from(!is_right)) % choices.len() + 1).to_string()
        }
    }
}

fn drills(ask: Ask) -> impl Iterator<Item = Drill> {
    (0..60).map(move |seed| ask.drill(&mut Rng::with_seed(seed), G).unwrap())
}

#[test]
fn the_shown_answer_is_marked_right_and_another_wrong() {
    for drill in SYLLABUS.into_iter().flat_map(|(_, ask)| drills(ask)) {
        let marked = |is_right| drill.mark(&typed(&drill, is_right), G).unwrap();
        assert!(marked(true).right && !marked(false).right, "{drill:?}");
        assert_eq!(marked(true).given, drill.solution(G));
        assert!(
            !drill.working.is_empty() && drill.mark("?", G).is_err() && drill.mark("", G).is_err()
        );
    }
}

#[test]
fn slips_are_named() {
    let slip = |drill: &Drill, answer: &str| drill.mark(answer, G).unwrap().slip;
    let factor = drills(Ask::Factor(Terms::Bonus))
        .find(|drill| drill.subject.ends_with("bonus 1:3"))
        .unwrap();
    assert!(factor.mark("1.3333", G).unwrap().right && !factor.mark("1.33", G).unwrap().right);
    assert_eq!(
        [slip(&factor, "4"), slip(&factor, "0.3333"), slip(&factor, "7")],
        [Some(FLIPPED), Some(BARE_RATIO), None]
    );
    for (ask, name) in [
        (Ask::Strike(Terms::Bonus), MULTIPLIED),
        (Ask::Strike(Terms::Rights), DIVIDED),
        (Ask::Lot(Terms::Split), DIVIDED),
        (Ask::Lot(Terms::Rights), MULTIPLIED),
        (Ask::Strike(Terms::Bonus), ROUNDED),
        (Ask::Lot(Terms::Bonus), ROUNDED),
        (Ask::Position, BY_FACTOR),
    ] {
        let named = |drill: Drill| {
            drill.slips.iter().any(|(value, _)| slip(&drill, &value.to_string()) == Some(name))
        };
        assert!(drills(ask).any(named), "{ask:?}: {name}");
    }
}

#[test]
fn an_annexure_has_exactly_the_one_wrong_row() {
    for drill in drills(Ask::Annexure) {
        let action = notation::action(drill.subject.trim_start_matches("ABC ")).unwrap();
        let rule = Rule::Adjust {
            dividend: None,
            factor: Factor::of(&action, None, Default::default()).unwrap(),
        };
        let wrong = drill
            .rows
            .iter()
            .filter(|(_, old, new)| rule.new_price(*old, Price::paise(5)) != Some(*new));
        assert_eq!(
            wrong.map(|row| Answer::Number(row.0.into())).collect::<Vec<_>>(),
            [drill.answer]
        );
    }
}

#[test]
fn a_master_written_on_a_friday_lists_the_next_week() {
    let friday =
        drills(Ask::DayOfMaster).find(|drill| drill.question.contains("Fri 14-Aug")).unwrap();
    assert_eq!(friday.solution(G), "Mon 17-Aug");
}
