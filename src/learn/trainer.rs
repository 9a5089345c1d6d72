//! Which question comes next, and keeping count of the answers.

use fastrand::Rng;

use super::drill::{Drill, DrillTopic, QuestionKind, SYLLABUS, stream};
use super::progress::LearnerProgress;
use crate::model::Grouping;
use crate::write::{Table, TableBuilder};

/// How many more kinds of question come into reach with each right answer or, with a seed, each drill.
const KINDS_PER_ANSWER: usize = 2;

pub struct Trainer {
    pub progress: LearnerProgress,
    /// A class shares a seed, so nobody's own progress may change the questions.
    pub seed: Option<u64>,
    for_drills: Rng,
    for_lessons: Rng,
    /// The drills of this run, the one in hand included.
    asked: usize,
    /// The drill that is asked again until it has been answered.
    in_hand: Option<(QuestionKind, Drill)>,
    grouping: Grouping,
}

impl Trainer {
    pub fn new(progress: LearnerProgress, seed: Option<u64>, grouping: Grouping) -> Self {
        let for_drills = seed.map_or_else(Rng::new, |seed| stream(seed, "drills"));
        let for_lessons = seed.map_or_else(Rng::new, |seed| stream(seed, "lessons"));
        Self { progress, seed, for_lessons, for_drills, asked: 0, in_hand: None, grouping }
    }

    /// The kinds of question that the lessons read have taught. With a seed, or before any lesson
    /// is read, that is all of them, and only the number of answers limits the drills.
    fn taught(&self) -> Vec<QuestionKind> {
        let of_lessons_read: Vec<QuestionKind> = SYLLABUS
            .into_iter()
            .filter(|(lesson, _)| self.progress.lesson(lesson).is_some())
            .map(|(_, kind)| kind)
            .collect();

        if self.seed.is_some() || of_lessons_read.is_empty() {
            return SYLLABUS.map(|(_, kind)| kind).into();
        }
        of_lessons_read
    }

    /// How often a kind of question comes up. A weak topic weighs more, except with a seed.
    fn weight(&self, kind: QuestionKind) -> u32 {
        if self.seed.is_some() { 1 } else { self.progress.score(kind.topic()).weight() }
    }

    /// Draws a kind of question by weight, from those in reach. A beginner is asked only the easiest.
    fn next_kind(&mut self) -> Option<QuestionKind> {
        let answers = if self.seed.is_some() { self.asked } else { self.progress.right_answers() };
        let mut in_reach = self.taught();
        in_reach.truncate(answers.saturating_mul(KINDS_PER_ANSWER).saturating_add(1));

        let total: u32 = in_reach.iter().map(|&kind| self.weight(kind)).sum();
        let mut draw = self.for_drills.u32(..total);
        for kind in in_reach {
            if draw < self.weight(kind) {
                return Some(kind);
            }
            draw -= self.weight(kind);
        }
        None
    }

    /// The drill in hand, or else a new one.
    pub fn drill(&mut self) -> Option<(QuestionKind, Drill)> {
        if self.in_hand.is_none() {
            let kind = self.next_kind()?;
            self.in_hand = Some((kind, kind.drill(&mut self.for_drills, self.grouping)?));
            self.asked += 1;
        }
        self.in_hand.clone()
    }

    pub fn drill_title(&self) -> String {
        let seed = self.seed.map(|seed| format!(", seed {seed}")).unwrap_or_default();
        let topic = self.in_hand.as_ref().map_or("", |(kind, _)| kind.topic().name());
        format!("Drill {}: {topic}{seed}", self.asked)
    }

    /// A question for the end of a lesson.
    pub fn question(&mut self, kind: QuestionKind) -> Option<Drill> {
        kind.drill(&mut self.for_lessons, self.grouping)
    }

    /// Counts an answer. The error says why it could not be saved.
    pub fn count(&mut self, kind: QuestionKind, drill: &Drill, right: bool) -> Result<(), String> {
        self.in_hand.take_if(|(_, in_hand)| in_hand == drill);
        self.progress.count(kind.topic(), right)
    }

    pub fn scores<'a>(&self) -> Table<'a> {
        TableBuilder::of(DrillTopic::ALL.map(|topic| (topic, self.progress.score(topic))))
            .column("Topic", |(topic, _)| topic.name())
            .column("Right", |(_, score)| score.right)
            .column("Wrong", |(_, score)| score.wrong)
            .titled("Progress")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::{Reached, lessons};

    fn having_read(lesson_count: usize, seed: Option<u64>) -> Trainer {
        let mut trainer = Trainer::new(LearnerProgress::default(), seed, Grouping::Indian);
        for lesson in lessons().iter().take(lesson_count) {
            trainer.progress.reach_lesson(lesson.name, Reached::Tried).unwrap();
        }
        Trainer { for_drills: Rng::with_seed(seed.unwrap_or(1)), ..trainer }
    }

    fn weak_at_limits(seed: Option<u64>) -> Trainer {
        let mut trainer = having_read(99, seed);
        for topic in DrillTopic::ALL.into_iter().cycle().take(180) {
            trainer.progress.count(topic, topic != DrillTopic::Limit).unwrap();
        }
        trainer
    }

    fn answered(trainer: &mut Trainer, count: usize) -> Vec<(QuestionKind, Drill)> {
        let mut drills = Vec::new();
        for _ in 0..count {
            let (kind, drill) = trainer.drill().unwrap();
            assert_eq!(trainer.drill().unwrap().1, drill);
            trainer.count(kind, &drill, true).unwrap();
            drills.push((kind, drill));
        }
        drills
    }

    /// The lessons of the first forty drills, for someone who has read so many.
    fn drilled_after(lesson_count: usize) -> impl Iterator<Item = &'static str> {
        answered(&mut having_read(lesson_count, None), 40)
            .into_iter()
            .map(|(kind, _)| kind.lesson())
    }

    #[test]
    fn drills_start_easy_and_follow_the_lessons_read() {
        assert_eq!(drilled_after(0).next(), Some("why"));
        assert!(drilled_after(3).all(|lesson| ["why", "bonus", "split"].contains(&lesson)));
        assert!(drilled_after(3).any(|lesson| lesson == "split"));
        assert!(drilled_after(99).take(2).all(|lesson| ["why", "bonus"].contains(&lesson)));
        assert!(drilled_after(99).any(|lesson| lesson == "files"));
    }

    #[test]
    fn a_weak_topic_comes_up_more_often() {
        let mut trainer = weak_at_limits(None);
        let limits = (0..850).filter(|_| trainer.next_kind() == Some(QuestionKind::Limit)).count();
        assert!(limits > 150, "{limits} of 850, where an even share is 50");
    }

    #[test]
    fn a_seed_gives_the_same_questions_whatever_the_progress() {
        let fresh = answered(&mut having_read(0, Some(7)), 20);
        assert_eq!(fresh, answered(&mut weak_at_limits(Some(7)), 20));
        assert_ne!(fresh, answered(&mut having_read(0, Some(8)), 20));
    }
}
