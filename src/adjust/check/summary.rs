//! A finished check: its lines in order, and the few sentences that sum them up.

use std::ops::Range;

use super::{CheckLine, CheckTopic, Verdict};
use crate::model::Grouping;
use crate::model::text::{capitalised, join_in_words};

/// A finished comparison, differences first. A large book's has a million lines, so the methods
/// look at the few groups of lines and not at each line.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Check {
    lines: Vec<CheckLine>,
    /// The lines of each verdict and topic.
    groups: Vec<Group>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Group {
    verdict: Verdict,
    topic: CheckTopic,
    lines: Range<usize>,
}

impl Group {
    /// The group as a sentence names it: `the lot`, `177 strikes`.
    fn name(&self, grouping: Grouping) -> String {
        let count = self.lines.len();
        if self.topic == CheckTopic::File || (count == 1 && self.topic.is_headline()) {
            format!("the {}", self.topic.name())
        } else {
            grouping.with_noun(count, self.topic.name())
        }
    }
}

impl Check {
    pub fn new(mut lines: Vec<CheckLine>) -> Self {
        lines.sort_by_cached_key(|line| (line.verdict, line.topic));

        let mut groups: Vec<Group> = Vec::new();
        for (at, &CheckLine { verdict, topic, .. }) in lines.iter().enumerate() {
            match groups.last_mut() {
                Some(last) if last.verdict == verdict && last.topic == topic => last.lines.end += 1,
                _ => groups.push(Group { verdict, topic, lines: at..at + 1 }),
            }
        }
        Self { lines, groups }
    }

    pub fn lines(&self) -> &[CheckLine] {
        &self.lines
    }

    fn groups_of_figures(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| group.topic != CheckTopic::File)
    }

    /// How many lines are about one figure, and not about the comparison as a whole.
    pub fn figures(&self) -> usize {
        self.groups_of_figures().map(|group| group.lines.len()).sum()
    }

    /// One of the lines that [`Self::figures`] counts.
    pub fn figure(&self, index: usize) -> Option<&CheckLine> {
        let at = self.groups_of_figures().flat_map(|group| group.lines.clone()).nth(index)?;
        self.lines.get(at)
    }

    pub fn has(&self, verdict: Verdict) -> bool {
        self.groups.iter().any(|group| group.verdict == verdict)
    }

    pub fn has_in(&self, verdict: Verdict, topic: CheckTopic) -> bool {
        self.groups.iter().any(|group| group.verdict == verdict && group.topic == topic)
    }

    pub fn has_topic(&self, topic: CheckTopic) -> bool {
        self.groups.iter().any(|group| group.topic == topic)
    }

    /// What has this verdict, in words: `the factor, the lot and 177 strikes`.
    fn topics(&self, verdict: Verdict, grouping: Grouping) -> Option<String> {
        let names: Vec<String> = self
            .groups
            .iter()
            .filter(|group| group.verdict == verdict && !self.has_own_sentence(group))
            .map(|group| group.name(grouping))
            .collect();
        if names.is_empty() { None } else { Some(join_in_words(&names, "and")) }
    }

    /// Whether the summary speaks of a group apart, and so leaves it out of the list of topics.
    /// That goes for what was not checked in a file, for a book beside its own breaks, and for
    /// example positions that all agree.
    fn has_own_sentence(&self, group: &Group) -> bool {
        if group.topic == CheckTopic::File {
            return group.verdict == Verdict::Unchecked
                || self.has_in(group.verdict, CheckTopic::Position);
        }
        group.topic.is_of_an_example() && self.examples_that_all_agree().is_some()
    }

    /// How many example positions a circular prints, if every figure of theirs agrees.
    fn examples_that_all_agree(&self) -> Option<usize> {
        let of_examples = self.groups.iter().filter(|group| group.topic.is_of_an_example());
        if of_examples.clone().any(|group| group.verdict != Verdict::Agrees) {
            return None;
        }
        // Every example has a quantity but a future has no strike, so the larger group counts them.
        of_examples.map(|group| group.lines.len()).max()
    }

    fn lines_about_files(&self) -> impl Iterator<Item = &CheckLine> {
        let groups = self.groups.iter().filter(|group| group.topic == CheckTopic::File);
        groups.filter_map(|group| self.lines.get(group.lines.clone())).flatten()
    }

    /// Only the sentences that speak of differences.
    pub fn differences(&self, grouping: Grouping) -> String {
        let sentences =
            self.summary(grouping).into_iter().filter(|(verdict, _)| *verdict == Verdict::Differs);
        sentences.map(|(_, text)| text).collect::<Vec<_>>().join(" ")
    }

    /// The result in a few sentences, each with the verdict it speaks of.
    pub fn summary(&self, grouping: Grouping) -> Vec<(Verdict, String)> {
        let mut summary = Vec::new();
        if !self.has(Verdict::Differs) && !self.has(Verdict::Agrees) {
            let sentence = "Nothing could be compared, so nothing is confirmed.";
            summary.push((Verdict::Unchecked, sentence.to_owned()));
        }

        for (verdict, heading) in [
            (Verdict::Differs, "Differs"),
            (Verdict::Agrees, "Agrees"),
            (Verdict::Unchecked, "Not checked"),
        ] {
            if let Some(topics) = self.topics(verdict, grouping) {
                summary.push((verdict, format!("{heading}: {topics}.")));
            }
        }

        if let Some(count) = self.examples_that_all_agree() {
            let sentence = match count {
                1 => "The example position agrees.".to_owned(),
                _ => format!("All {} example positions agree.", grouping.format(count)),
            };
            summary.push((Verdict::Agrees, sentence));
        }

        for line in self.lines_about_files() {
            summary.push((line.verdict, format!("{}.", capitalised(&line.detail))));
        }
        summary.dedup();
        summary
    }
}
