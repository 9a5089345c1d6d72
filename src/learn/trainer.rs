//! A run of drills: which topic comes next, and what is shown for the question in hand.

use std::path::PathBuf;

use fastrand::Rng;

use super::Topic;
use super::drill::{Drill, Marked};
use super::progress::Progress;
use crate::model::{Grouping, Invalid};
use crate::present::pages::Block;
use crate::write::{Builder, Remark, Table};

pub struct Trainer {
    progress: Progress,
    rng: Rng,
    /// A class shares a seed, so nobody's own progress may change the questions.
    seed: Option<u64>,
    asked: usize,
    drill: Option<Drill>,
    marked: Option<Marked>,
    /// What went wrong with the progress file.
    pub trouble: Option<String>,
    g: Grouping,
}

impl Trainer {
    pub fn new(file: Option<PathBuf>, seed: Option<u64>, g: Grouping) -> Self {
        let (progress, trouble) = Progress::load(file);
        Self {
            progress,
            rng: seed.map_or_else(Rng::new, Rng::with_seed),
            seed,
            asked: 0,
            drill: None,
            marked: None,
            trouble,
            g,
        }
    }

    fn next_topic(&mut self) -> Topic {
        let weights = Topic::ALL.map(|topic| if self.seed.is_some() { 1 } else { self.progress.score(topic).weight() });
        let mut draw = self.rng.u32(..weights.iter().sum::<u32>());
        let reached = |&(_, weight): &(Topic, u32)| draw.checked_sub(weight).map(|left| draw = left).is_none();
        Topic::ALL.into_iter().zip(weights).find(reached).map_or(Topic::Factor, |(topic, _)| topic)
    }

    /// Moves to a new question, unless the one in hand is unanswered.
    pub fn ask(&mut self) {
        if self.drill.is_none() || self.marked.take().is_some() {
            let topic = self.next_topic();
            self.drill = Drill::new(topic, &mut self.rng, self.g);
            self.asked += 1;
        }
    }

    pub fn is_marked(&self) -> bool {
        self.marked.is_some()
    }

    pub fn answer(&mut self, text: &str) -> Result<(), Invalid> {
        let Some(drill) = &self.drill else { return Ok(()) };
        let marked = drill.mark(text, self.g)?;
        self.trouble = self.progress.record(drill.topic, marked.right).err();
        self.marked = Some(marked);
        Ok(())
    }

    pub fn title(&self) -> String {
        let seed = self.seed.map(|seed| format!(", seed {seed}")).unwrap_or_default();
        format!("Drill {}: {}{seed}", self.asked, self.drill.as_ref().map_or("", |drill| drill.topic.name()))
    }

    pub fn question(&self) -> Vec<Block<'_>> {
        let Some(drill) = &self.drill else { return Vec::new() };
        let rows = Builder::of(&drill.rows)
            .col("Sr. No.", |row| row.0)
            .col("Old strike", |row| row.1)
            .col("New strike", |row| row.2);
        [Block::Text(drill.question.clone())]
            .into_iter()
            .chain(drill.rows.first().map(|_| Block::Table(rows.titled("Annexure"))))
            .collect()
    }

    /// The verdict, the slip's name where one fits, and the working.
    pub fn verdict(&self) -> Vec<Block<'_>> {
        let Some((drill, marked)) = self.drill.as_ref().zip(self.marked.as_ref()) else { return Vec::new() };
        let slip = marked.slip.map(|slip| format!(" The slip: {slip}.")).unwrap_or_default();
        let verdict = if marked.right {
            Block::Figure(format!("Right: {}.", marked.answer))
        } else {
            Block::Remarks(vec![Remark::warning(format!("Not right: the answer is {}.{slip}", marked.answer))])
        };
        let trouble = self.trouble.iter().map(|trouble| Block::Remarks(vec![Remark::warning(trouble)]));
        [verdict].into_iter().chain(drill.working.iter().cloned().map(Block::Text)).chain(trouble).collect()
    }

    pub fn scores(&self) -> Table<'_> {
        Builder::of(Topic::ALL.map(|topic| (topic, self.progress.score(topic))))
            .col("Topic", |(topic, _)| topic.name())
            .col("Right", |(_, score)| score.right)
            .col("Wrong", |(_, score)| score.wrong)
            .titled("Progress")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weak_at_lots(seed: Option<u64>) -> Trainer {
        let mut trainer = Trainer::new(None, seed, Grouping::Indian);
        for topic in Topic::ALL.into_iter().cycle().take(140) {
            trainer.progress.record(topic, topic != Topic::Lot).unwrap();
        }
        trainer
    }

    #[test]
    fn a_weak_topic_comes_up_more_often() {
        let mut trainer = Trainer { rng: Rng::with_seed(1), ..weak_at_lots(None) };
        let lots = (0..700).filter(|_| trainer.next_topic() == Topic::Lot).count();
        assert!(lots > 250, "{lots} of 700, where an even share is 100");
    }

    #[test]
    fn a_seed_gives_the_same_questions_whatever_the_progress() {
        let questions = |mut trainer: Trainer| -> Vec<Drill> {
            let next = |_| {
                trainer.ask();
                trainer.drill.take().unwrap()
            };
            (0..20).map(next).collect()
        };
        let fresh = |seed| questions(Trainer::new(None, Some(seed), Grouping::Indian));
        assert_eq!(fresh(7), questions(weak_at_lots(Some(7))));
        assert_ne!(fresh(7), fresh(8));
    }
}
