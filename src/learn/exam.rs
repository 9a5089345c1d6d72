//! The test: the same questions for one seed, and a record of the answers.

use super::drill::{Ask, Drill, Marked, SYLLABUS, Topic, stream};
use crate::model::text::day;
use crate::model::{Date, Grouping};
use crate::present::pages::Block;
use crate::write::{Builder, Fact, Report, Table};

pub const QUESTIONS: usize = 20;

/// Every kind of question is asked once, and these, the daily work of a desk, twice.
const TWICE: [Ask; QUESTIONS - SYLLABUS.len()] = [Ask::Limit, Ask::Annexure];

pub struct Question {
    ask: Ask,
    pub drill: Drill,
    /// `None` if it was passed over.
    pub marked: Option<Marked>,
}

impl Question {
    fn is_right(&self) -> bool {
        self.marked.as_ref().is_some_and(|marked| marked.right)
    }

    fn given(&self) -> &str {
        self.marked.as_ref().map_or("passed over", |marked| &marked.given)
    }
}

pub struct Exam {
    pub seed: u64,
    pub date: Date,
    /// Which sitting of this seed it is. An earlier one may have shown the answers.
    pub attempt: u32,
    pub questions: Vec<Question>,
    g: Grouping,
}

impl Exam {
    pub fn new(seed: u64, date: Date, g: Grouping) -> Option<Self> {
        // Not the stream of the drills, which would give the answers away to a class that shares the seed.
        let mut rng = stream(seed, "test");
        let asks = SYLLABUS.into_iter().map(|(_, ask)| ask).chain(TWICE);
        let questions =
            asks.map(|ask| Some(Question { ask, drill: ask.drill(&mut rng, g)?, marked: None }));
        Some(Self { seed, date, attempt: 1, questions: questions.collect::<Option<_>>()?, g })
    }

    pub fn right(&self) -> usize {
        self.questions.iter().filter(|question| question.is_right()).count()
    }

    /// `17 of 20`, in one topic or in all.
    pub fn score(&self, topic: Option<Topic>) -> String {
        let asked = || {
            self.questions
                .iter()
                .filter(|question| topic.is_none_or(|topic| question.ask.topic() == topic))
        };
        format!("{} of {}", asked().filter(|question| question.is_right()).count(), asked().count())
    }

    /// Each question that was not answered rightly, with its working and its lesson.
    pub fn misses<'a>(&self) -> Vec<Block<'a>> {
        let (mut blocks, lessons) = (Vec::new(), super::lessons());
        for (number, question) in
            (1..).zip(&self.questions).filter(|(_, question)| !question.is_right())
        {
            let Question { ask, drill, marked } = question;
            let slip =
                marked.as_ref().and_then(|marked| marked.slip).map(|slip| format!(" ({slip})"));
            blocks.push(Block::heading(format!("Question {number}")));
            blocks.extend(drill.blocks());
            blocks.push(Block::Text(format!(
                "Your answer: {}{}",
                question.given(),
                slip.unwrap_or_default()
            )));
            blocks.push(Block::Text(format!("The answer: {}", drill.solution(self.g))));
            blocks.extend(drill.working.iter().cloned().map(Block::Figure));
            let lesson = (1..).zip(&lessons).find(|(_, lesson)| lesson.name == ask.lesson());
            blocks.extend(
                lesson.map(|(number, lesson)| {
                    Block::hint(format!("Lesson {number}: {}", lesson.title))
                }),
            );
        }
        blocks
    }

    pub fn result(&self) -> String {
        let again = if self.attempt > 1 {
            format!(" This is attempt {} at that seed.", self.attempt)
        } else {
            String::new()
        };
        format!(
            "Score: {}, on {}, with seed {}.{again}",
            self.score(None),
            day(self.date),
            self.seed
        )
    }

    pub fn by_topic(&self) -> Table<'_> {
        Builder::of(Topic::ALL)
            .col("Topic", |topic| topic.name())
            .col("Score", |&topic| self.score(Some(topic)))
            .titled("By topic")
    }

    pub fn record(&self) -> Report<'_> {
        let g = self.g;
        // CSV holds nothing else, so each of its rows says which test it was.
        let data = Builder::of(Topic::ALL.map(Some).into_iter().chain([None]))
            .col("Date", |_| self.date)
            .col("Seed", |_| self.seed.to_string())
            .col("Topic", |topic| topic.map_or("All", Topic::name))
            .col("Score", |&topic| self.score(topic))
            .col("Attempt", |_| self.attempt)
            .titled("By topic");
        let answers = Builder::of((1_usize..).zip(&self.questions))
            .col("No", |(number, _)| *number)
            .col("Topic", |(_, question)| question.ask.topic().name())
            .col("Result", |(_, question)| if question.is_right() { "right" } else { "missed" })
            .col("Given", |(_, question)| question.given())
            .col("Answer", move |(_, question)| question.drill.solution(g))
            .titled("Answers");
        let facts = vec![
            Fact::new("Date", self.date, ""),
            Fact::new("Seed", self.seed.to_string(), "gives the same questions again"),
            Fact::new("Version", concat!("exdate ", env!("CARGO_PKG_VERSION")), ""),
            Fact::new("Taken by", "_".repeat(30), ""),
            Fact::new("Witnessed by", "_".repeat(30), ""),
        ];
        Report {
            summary: vec![self.result()],
            tables: vec![self.by_topic(), answers],
            facts: vec![("The test".to_owned(), facts)],
            ..Report::new(
                "exdate test: corporate actions on futures and options".to_owned(),
                data,
                g,
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_seed_gives_twenty_questions_on_all_topics() {
        let drills = |seed| {
            let exam = Exam::new(seed, Date::default(), Grouping::Indian).unwrap();
            assert_eq!(exam.score(None), "0 of 20");
            assert!(Topic::ALL.into_iter().all(|topic| exam.score(Some(topic)) != "0 of 0"));
            exam.questions.into_iter().map(|question| question.drill).collect::<Vec<_>>()
        };
        for seed in (0..20).chain([u64::MAX]) {
            assert_eq!(drills(seed), drills(seed));
            assert_ne!(drills(seed), drills(seed ^ 1));
        }
    }
}
