//! Which question comes next, and keeping count of the answers.

use fastrand::Rng;

use super::drill::{Ask, Drill, SYLLABUS, Topic, stream};
use super::progress::Progress;
use crate::model::Grouping;
use crate::write::{Builder, Table};

/// Each right answer lets the drills reach so many kinds of question further.
const KINDS_AN_ANSWER: usize = 2;

pub struct Trainer {
    pub progress: Progress,
    /// A class shares a seed, so nobody's own progress may change the questions.
    pub seed: Option<u64>,
    for_drills: Rng,
    for_lessons: Rng,
    /// The drills of this run, the one in hand included.
    asked: usize,
    /// It is asked again until it has been answered.
    in_hand: Option<(Ask, Drill)>,
    g: Grouping,
}

impl Trainer {
    pub fn new(progress: Progress, seed: Option<u64>, g: Grouping) -> Self {
        let [for_drills, for_lessons] = ["drills", "lessons"]
            .map(|purpose| seed.map_or_else(Rng::new, |seed| stream(seed, purpose)));
        Self { progress, seed, for_lessons, for_drills, asked: 0, in_hand: None, g }
    }

    /// The kinds that the lessons read have taught. Before any is read, only right answers limit the drills.
    fn taught(&self) -> Vec<Ask> {
        let is_read = |&(lesson, _): &(&str, Ask)| self.progress.lesson(lesson).is_some();
        let takes_all = self.seed.is_some() || !SYLLABUS.iter().any(is_read);
        SYLLABUS.into_iter().filter(|kind| takes_all || is_read(kind)).map(|(_, ask)| ask).collect()
    }

    /// One of the easiest at first. Among those in reach, a weak topic comes up more often.
    fn next_ask(&mut self) -> Option<Ask> {
        let answers = if self.seed.is_some() { self.asked } else { self.progress.right_answers() };
        let mut in_reach = self.taught();
        in_reach.truncate(answers.saturating_mul(KINDS_AN_ANSWER).saturating_add(1));
        let weight = |ask: &Ask| {
            if self.seed.is_some() { 1 } else { self.progress.score(ask.topic()).weight() }
        };
        let mut draw = self.for_drills.u32(..in_reach.iter().map(weight).sum::<u32>());
        in_reach
            .into_iter()
            .find(|ask| draw.checked_sub(weight(ask)).map(|left| draw = left).is_none())
    }

    /// The drill in hand, or else a new one.
    pub fn drill(&mut self) -> Option<(Ask, Drill)> {
        if self.in_hand.is_none() {
            let ask = self.next_ask()?;
            self.in_hand = Some((ask, ask.drill(&mut self.for_drills, self.g)?));
            self.asked += 1;
        }
        self.in_hand.clone()
    }

    pub fn drill_title(&self) -> String {
        let seed = self.seed.map(|seed| format!(", seed {seed}")).unwrap_or_default();
        format!(
            "Drill {}: {}{seed}",
            self.asked,
            self.in_hand.as_ref().map_or("", |(ask, _)| ask.topic().name())
        )
    }

    /// A question for the end of a lesson.
    pub fn question(&mut self, ask: Ask) -> Option<Drill> {
        ask.drill(&mut self.for_lessons, self.g)
    }

    /// Counts an answer. The error says why it could not be saved.
    pub fn count(&mut self, ask: Ask, drill: &Drill, right: bool) -> Result<(), String> {
        self.in_hand.take_if(|(_, in_hand)| in_hand == drill);
        self.progress.count(ask.topic(), right)
    }

    pub fn scores<'a>(&self) -> Table<'a> {
        Builder::of(Topic::ALL.map(|topic| (topic, self.progress.score(topic))))
            .col("Topic", |(topic, _)| topic.name())
            .col("Right", |(_, score)| score.right)
            .col("Wrong", |(_, score)| score.wrong)
            .titled("Progress")
    }
}

#[cfg(test)]
mod tests {
    use super::super::progress::Reached;
    use super::*;

    fn having_read(lessons: usize, seed: Option<u64>) -> Trainer {
        let mut trainer = Trainer::new(Progress::default(), seed, Grouping::Indian);
        for lesson in super::super::lessons().iter().take(lessons) {
            trainer.progress.reach_lesson(lesson.name, Reached::Tried).unwrap();
        }
        Trainer { for_drills: Rng::with_seed(seed.unwrap_or(1)), ..trainer }
    }

    fn weak_at_limits(seed: Option<u64>) -> Trainer {
        let mut trainer = having_read(99, seed);
        for topic in Topic::ALL.into_iter().cycle().take(180) {
            trainer.progress.count(topic, topic != Topic::Limit).unwrap();
        }
        trainer
    }

    fn answered(trainer: &mut Trainer, count: usize) -> Vec<(Ask, Drill)> {
        let next = |_| {
            let (ask, drill) = trainer.drill().unwrap();
            assert_eq!(trainer.drill().unwrap().1, drill);
            trainer.count(ask, &drill, true).unwrap();
            (ask, drill)
        };
        (0..count).map(next).collect()
    }

    #[test]
    fn drills_start_easy_and_follow_the_lessons_read() {
        let lessons = |read| {
            answered(&mut having_read(read, None), 40).into_iter().map(|(ask, _)| ask.lesson())
        };
        assert_eq!(lessons(0).next(), Some("why"));
        assert!(lessons(3).all(|lesson| ["why", "bonus", "split"].contains(&lesson)));
        assert!(lessons(3).any(|lesson| lesson == "split"));
        assert!(lessons(99).take(2).all(|lesson| ["why", "bonus"].contains(&lesson)));
        assert!(lessons(99).any(|lesson| lesson == "files"));
    }

    #[test]
    fn a_weak_topic_comes_up_more_often() {
        let mut trainer = weak_at_limits(None);
        let limits = (0..850).filter(|_| trainer.next_ask() == Some(Ask::Limit)).count();
        assert!(limits > 150, "{limits} of 850, where an even share is 50");
    }

    #[test]
    fn a_seed_gives_the_same_questions_whatever_the_progress() {
        let fresh = |seed| answered(&mut having_read(0, Some(seed)), 20);
        assert_eq!(fresh(7), answered(&mut weak_at_limits(Some(7)), 20));
        assert_ne!(fresh(7), fresh(8));
    }
}
