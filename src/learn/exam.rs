//! The test: the same questions for one seed, and a record of the answers.

use super::Lesson;
use super::drill::{Drill, DrillTopic, MarkedAnswer, QuestionKind, SYLLABUS, stream};
use crate::model::text::format_date;
use crate::model::{Date, Grouping};
use crate::present::pages::Block;
use crate::write::{Fact, Report, Table, TableBuilder};

pub const QUESTIONS: usize = 20;

/// Every kind of question is asked once, and these, the daily work of a desk, twice.
const TWICE: [QuestionKind; QUESTIONS - SYLLABUS.len()] =
    [QuestionKind::Limit, QuestionKind::Annexure];

pub struct ExamQuestion {
    kind: QuestionKind,
    pub drill: Drill,
    /// `None` if the question was passed over.
    pub marked: Option<MarkedAnswer>,
}

impl ExamQuestion {
    fn is_right(&self) -> bool {
        self.marked.as_ref().is_some_and(|marked| marked.right)
    }

    fn given(&self) -> &str {
        self.marked.as_ref().map_or("passed over", |marked| &marked.given)
    }

    /// The question again, with both answers, the working and the lesson that teaches it.
    fn review<'a>(&self, lessons: &[Lesson], grouping: Grouping) -> Vec<Block<'a>> {
        let slip = self.marked.as_ref().and_then(|marked| marked.slip);
        let slip = slip.map(|slip| format!(" ({slip})")).unwrap_or_default();

        let mut blocks = self.drill.blocks();
        blocks.push(Block::Text(format!("Your answer: {}{slip}", self.given())));
        blocks.push(Block::Text(format!("The answer: {}", self.drill.solution(grouping))));
        blocks.extend(self.drill.working.iter().cloned().map(Block::Figure));

        let taught_in = (1..).zip(lessons).find(|(_, lesson)| lesson.name == self.kind.lesson());
        if let Some((number, lesson)) = taught_in {
            blocks.push(Block::hint(format!("Lesson {number}: {}", lesson.title)));
        }
        blocks
    }
}

pub struct Exam {
    pub seed: u64,
    pub date: Date,
    /// Which sitting of this seed the test is. An earlier one may have shown the answers.
    pub attempt: u32,
    pub questions: Vec<ExamQuestion>,
    grouping: Grouping,
}

impl Exam {
    pub fn new(seed: u64, date: Date, grouping: Grouping) -> Option<Self> {
        // The drills' stream would give the answers away to a class that shares the seed.
        let mut rng = stream(seed, "test");

        let mut questions = Vec::new();
        for kind in SYLLABUS.into_iter().map(|(_, kind)| kind).chain(TWICE) {
            questions.push(ExamQuestion {
                kind,
                drill: kind.drill(&mut rng, grouping)?,
                marked: None,
            });
        }
        Some(Self { seed, date, attempt: 1, questions, grouping })
    }

    pub fn right(&self) -> usize {
        self.questions.iter().filter(|question| question.is_right()).count()
    }

    /// `17 of 20`, in one topic or in all.
    pub fn score(&self, topic: Option<DrillTopic>) -> String {
        let asked: Vec<&ExamQuestion> = self
            .questions
            .iter()
            .filter(|question| topic.is_none_or(|topic| question.kind.topic() == topic))
            .collect();
        let right = asked.iter().filter(|question| question.is_right()).count();
        format!("{right} of {}", asked.len())
    }

    /// Each question that was not answered rightly, with its working and its lesson.
    pub fn misses<'a>(&self) -> Vec<Block<'a>> {
        let lessons = super::lessons();
        let mut blocks = Vec::new();
        for (number, question) in (1..).zip(&self.questions) {
            if !question.is_right() {
                blocks.push(Block::heading(format!("Question {number}")));
                blocks.extend(question.review(&lessons, self.grouping));
            }
        }
        blocks
    }

    pub fn result(&self) -> String {
        let score = self.score(None);
        let mut result =
            format!("Score: {score}, on {}, with seed {}.", format_date(self.date), self.seed);
        if self.attempt > 1 {
            result += &format!(" This is attempt {} at that seed.", self.attempt);
        }
        result
    }

    pub fn by_topic(&self) -> Table<'_> {
        TableBuilder::of(DrillTopic::ALL)
            .column("Topic", |topic| topic.name())
            .column("Score", |&topic| self.score(Some(topic)))
            .titled("By topic")
    }

    pub fn record(&self) -> Report<'_> {
        // A CSV file has only this table, so each row says which test it is of. The last row, which
        // has no topic, is the total.
        let data = TableBuilder::of(DrillTopic::ALL.map(Some).into_iter().chain([None]))
            .column("Date", |_| self.date)
            .column("Seed", |_| self.seed.to_string())
            .column("Topic", |topic| topic.map_or("All", DrillTopic::name))
            .column("Score", |&topic| self.score(topic))
            .column("Attempt", |_| self.attempt)
            .titled("By topic");

        let answers = TableBuilder::of((1_usize..).zip(&self.questions))
            .column("No", |(number, _)| *number)
            .column("Topic", |(_, question)| question.kind.topic().name())
            .column("Result", |(_, question)| if question.is_right() { "right" } else { "missed" })
            .column("Given", |(_, question)| question.given())
            .column("Answer", |(_, question)| question.drill.solution(self.grouping))
            .titled("Answers");

        let facts = vec![
            Fact::new("Date", self.date, ""),
            Fact::new("Seed", self.seed.to_string(), "gives the same questions again"),
            Fact::new("Version", concat!("exdate ", env!("CARGO_PKG_VERSION")), ""),
            Fact::new("Taken by", "_".repeat(30), ""),
            Fact::new("Witnessed by", "_".repeat(30), ""),
        ];

        let title = "exdate test: corporate actions on futures and options".to_owned();
        Report {
            summary: vec![self.result()],
            tables: vec![self.by_topic(), answers],
            facts: vec![("The test".to_owned(), facts)],
            ..Report::new(title, data, self.grouping)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The questions of a seed's test, which must cover every topic.
    fn drills(seed: u64) -> Vec<Drill> {
        let exam = Exam::new(seed, Date::default(), Grouping::Indian).unwrap();
        assert_eq!(exam.score(None), "0 of 20");
        assert!(DrillTopic::ALL.into_iter().all(|topic| exam.score(Some(topic)) != "0 of 0"));
        exam.questions.into_iter().map(|question| question.drill).collect()
    }

    #[test]
    fn every_seed_gives_twenty_questions_on_all_topics() {
        for seed in (0..20).chain([u64::MAX]) {
            assert_eq!(drills(seed), drills(seed));
            assert_ne!(drills(seed), drills(seed ^ 1));
        }
    }
}
