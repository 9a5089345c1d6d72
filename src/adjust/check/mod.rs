//! Other people's figures beside ours. Only what was compared can agree.

mod book;
mod breaks;
mod closed;

mod listed;
mod printed;
mod ruling;
mod signs;

use rust_decimal::Decimal;

pub use book::{LaterBook, against_book};
pub use listed::{Listed, against_listed};
pub use printed::against_printed;
pub use ruling::dividend_ruling;
pub use signs::{has_dividend_off, leaning};

use super::{Outcome, new_limit, round};
use crate::model::text::{capitalised, listed};
use crate::model::{Code, Date, FreezeRule, Grouping, Origin, Price, Scenario, Shares};

/// In the order they are shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Differs,
    Unchecked,
    Remark,
    Agrees,
}

impl Verdict {
    pub fn label(self) -> &'static str {
        match self {
            Self::Differs => "DIFFERS",
            Self::Unchecked => "not checked",
            Self::Remark => "note",
            Self::Agrees => "agrees",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    File,
    Factor,
    Lot,
    Limit,
    Strike,
    Option,
    FuturesPrice,
    PositionStrike,
    PositionQuantity,
    /// A holding in a later book.
    Position,
    CarryValue,
}

impl Topic {
    pub fn name(self) -> &'static str {
        match self {
            Self::File => "file",
            Self::Factor => "factor",
            Self::Lot => "lot",
            Self::Limit => "limit",
            Self::Strike => "strike",
            Self::Option => "option",
            Self::FuturesPrice => "futures price",
            Self::PositionStrike => "position strike",
            Self::PositionQuantity => "position size",
            Self::Position => "position",
            Self::CarryValue => "carry value",
        }
    }
}

/// An input without which a figure cannot be checked. Each front end has its own way to supply it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Missing {
    OldLot,
    OldLimit,
    Close,
}

/// One figure compared, or one thing to say about the comparison.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Line {
    pub verdict: Verdict,
    pub topic: Topic,
    pub expiry: Option<Date>,
    /// An option type, a contract or a client, where the topic has several to an expiry.
    pub which: String,
    pub old: Option<Decimal>,
    pub published: Option<Decimal>,
    pub computed: Option<Decimal>,
    /// How far the published figure is from ours, in ticks or shares.
    pub off_by: String,
    pub detail: String,
    pub missing: Option<Missing>,
    /// Whose holding it is.
    pub client: Code,
}

impl Line {
    pub fn agrees(&self) -> bool {
        self.verdict == Verdict::Agrees
    }

    /// Whether it is the factor, a lot or the limit.
    pub fn is_headline(&self) -> bool {
        (Topic::Factor..=Topic::Limit).contains(&self.topic)
    }

    /// Whether it is a lot or a limit that the exchange has revised besides.
    pub fn is_revision(&self) -> bool {
        self.is_headline() && self.verdict == Verdict::Remark
    }

    /// Says which later book a position is from, where several are reconciled.
    pub fn name_its_book(&mut self, name: &str) {
        if self.topic != Topic::File {
            let separator = if self.detail.is_empty() { "" } else { ", " };
            self.detail = format!("{}{separator}in {name}", self.detail);
        }
    }

    fn says(verdict: Verdict, topic: Topic, detail: impl Into<String>) -> Self {
        let (expiry, which, old, published, computed, off_by, missing, client) = Default::default();
        Self {
            verdict,
            topic,
            expiry,
            which,
            old,
            published,
            computed,
            off_by,
            detail: detail.into(),
            missing,
            client,
        }
    }

    fn compares(
        topic: Topic,
        old: Option<Decimal>,
        published: Decimal,
        computed: Option<Decimal>,
    ) -> Self {
        let verdict = if computed == Some(published) { Verdict::Agrees } else { Verdict::Differs };
        Self { old, published: Some(published), computed, ..Self::says(verdict, topic, "") }
    }

    fn prices(
        topic: Topic,
        old: Price,
        published: Price,
        computed: Option<Price>,
        tick: Price,
    ) -> Self {
        let off_by = match computed {
            Some(computed) if computed == published => String::new(),
            Some(computed) => off_by((published.value() - computed.value()) / tick.value(), "tick"),
            None => "no price".to_owned(),
        };
        Self {
            off_by,
            ..Self::compares(
                topic,
                Some(old.value()),
                published.value(),
                computed.map(Price::value),
            )
        }
    }

    fn unchecked(topic: Topic, published: Decimal, why: &str, missing: Missing) -> Self {
        Self {
            published: Some(published),
            missing: Some(missing),
            ..Self::says(Verdict::Unchecked, topic, why)
        }
    }

    fn on(self, expiry: Date, which: &str) -> Self {
        Self { expiry: Some(expiry), which: which.to_owned(), ..self }
    }
}

/// How far the published figure is from ours.
fn off_by(units: Decimal, unit: &str) -> String {
    let size = Grouping::None.count(round::to_places(units.abs(), 2).normalize(), unit);
    format!("{size} {}", if units.is_sign_negative() { "lower" } else { "higher" })
}

/// Why an old figure cannot confirm a new one, if it cannot.
fn unusable(old: Option<Shares>, origin: Origin, what: &str) -> Option<String> {
    let state = if old.is_none() { "unknown" } else { "worked back" };
    (old.is_none() || origin == Origin::WorkedBack)
        .then(|| format!("the old {what} is {state}: give it"))
}

fn lot(scenario: &Scenario, outcome: &Outcome, old: Option<Shares>, published: Shares) -> Line {
    if let Some(why) = unusable(old, scenario.origins.lot, "lot") {
        return Line::unchecked(Topic::Lot, published.value(), &why, Missing::OldLot);
    }
    let computed = old.and_then(|old| outcome.rule.lot(old));
    let mut line = Line::compares(
        Topic::Lot,
        old.map(Shares::value),
        published.value(),
        computed.map(Shares::value),
    );
    if let Some(computed) = computed.filter(|&computed| computed != published) {
        line.off_by = off_by(published.value() - computed.value(), "share");
    }
    line
}

/// Either freeze rule may give the published limit; the line names the one that does.
fn limit(scenario: &Scenario, outcome: &Outcome, published: Shares) -> Line {
    let freeze = outcome.freeze;
    if let Some(why) = unusable(freeze.old, scenario.origins.freeze, "limit") {
        return Line::unchecked(Topic::Limit, published.value(), &why, Missing::OldLimit);
    }
    let by = |rule| new_limit(outcome.rule, rule, freeze.old?, freeze.lot);
    let giving: Vec<FreezeRule> =
        FreezeRule::ALL.into_iter().filter(|&rule| by(rule) == Some(published)).collect();
    let (computed, detail) = match giving.as_slice() {
        [] if by(FreezeRule::SameLots).is_none() && by(FreezeRule::ByFactor).is_some() => {
            return Line::unchecked(
                Topic::Limit,
                published.value(),
                "the old lot is unknown: give it",
                Missing::OldLot,
            );
        }
        [] => (
            freeze.new,
            "neither freeze rule gives it; the exchange also resets limits monthly".to_owned(),
        ),
        [rule] => (Some(published), format!("by the {} rule", rule.name())),
        _ => (Some(published), "by either freeze rule".to_owned()),
    };
    let old = freeze.old.map(Shares::value);
    Line {
        detail,
        ..Line::compares(Topic::Limit, old, published.value(), computed.map(Shares::value))
    }
}

/// A finished comparison, differences first. A large book's has a million lines, so no question goes through them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Check {
    lines: Vec<Line>,
    /// The lines of each verdict and topic.
    groups: Vec<Group>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Group {
    verdict: Verdict,
    topic: Topic,
    lines: std::ops::Range<usize>,
}

impl Check {
    pub fn new(mut lines: Vec<Line>) -> Self {
        lines.sort_by_cached_key(|line| (line.verdict, line.topic));
        let mut groups: Vec<Group> = Vec::new();
        for (at, line) in lines.iter().enumerate() {
            match groups
                .last_mut()
                .filter(|group| (group.verdict, group.topic) == (line.verdict, line.topic))
            {
                Some(group) => group.lines.end += 1,
                None => groups.push(Group {
                    verdict: line.verdict,
                    topic: line.topic,
                    lines: at..at + 1,
                }),
            }
        }
        Self { lines, groups }
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    fn groups_of_figures(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| group.topic != Topic::File)
    }

    /// How many lines are about one figure, and not about the comparison as a whole.
    pub fn figures(&self) -> usize {
        self.groups_of_figures().map(|group| group.lines.len()).sum()
    }

    pub fn figure(&self, index: usize) -> Option<&Line> {
        self.lines.get(self.groups_of_figures().flat_map(|group| group.lines.clone()).nth(index)?)
    }

    pub fn has(&self, verdict: Verdict) -> bool {
        self.groups.iter().any(|group| group.verdict == verdict)
    }

    pub fn has_in(&self, verdict: Verdict, topic: Topic) -> bool {
        self.groups.iter().any(|group| (group.verdict, group.topic) == (verdict, topic))
    }

    pub fn has_topic(&self, topic: Topic) -> bool {
        self.groups.iter().any(|group| group.topic == topic)
    }

    /// `the factor, the lot and 177 strikes`. A book with breaks is not named beside them.
    fn topics(&self, verdict: Verdict, g: Grouping) -> Option<String> {
        let has_breaks = self.has_in(verdict, Topic::Position);
        let groups = self.groups.iter().filter(|group| {
            // What was not checked in a file has a sentence of its own.
            let is_said_apart =
                group.topic == Topic::File && (has_breaks || verdict == Verdict::Unchecked);
            let is_an_example =
                matches!(group.topic, Topic::PositionStrike | Topic::PositionQuantity);
            group.verdict == verdict
                && !is_said_apart
                && !(is_an_example && self.examples_that_all_agree().is_some())
        });
        let named = groups.map(|Group { topic, lines, .. }| {
            let single = *topic == Topic::File || (lines.len() == 1 && *topic <= Topic::Limit);
            if single {
                format!("the {}", topic.name())
            } else {
                g.count(lines.len(), topic.name())
            }
        });
        Some(listed(&named.collect::<Vec<_>>(), "and")).filter(|topics| !topics.is_empty())
    }

    /// How many example positions a circular prints, if every figure of theirs agrees.
    fn examples_that_all_agree(&self) -> Option<usize> {
        let of_examples = || {
            self.groups.iter().filter(|group| {
                matches!(group.topic, Topic::PositionStrike | Topic::PositionQuantity)
            })
        };
        if of_examples().any(|group| group.verdict != Verdict::Agrees) {
            return None;
        }
        of_examples().map(|group| group.lines.len()).max()
    }

    /// Only the sentences that speak of differences.
    pub fn differences(&self, g: Grouping) -> String {
        let sentences =
            self.summary(g).into_iter().filter(|(verdict, _)| *verdict == Verdict::Differs);
        sentences.map(|(_, text)| text).collect::<Vec<_>>().join(" ")
    }

    /// The result in a few sentences, each with the verdict it speaks of.
    pub fn summary(&self, g: Grouping) -> Vec<(Verdict, String)> {
        let headings = [
            (Verdict::Differs, "Differs"),
            (Verdict::Agrees, "Agrees"),
            (Verdict::Unchecked, "Not checked"),
        ];
        let sentence = |(verdict, heading)| {
            Some((verdict, format!("{heading}: {}.", self.topics(verdict, g)?)))
        };
        let mut summary: Vec<(Verdict, String)> =
            headings.into_iter().filter_map(sentence).collect();
        summary.extend(self.examples_that_all_agree().map(|count| match count {
            1 => (Verdict::Agrees, "The example position agrees.".to_owned()),
            _ => (Verdict::Agrees, format!("All {} example positions agree.", g.of(count))),
        }));
        if !self.has(Verdict::Differs) && !self.has(Verdict::Agrees) {
            summary.insert(
                0,
                (
                    Verdict::Unchecked,
                    "Nothing could be compared, so nothing is confirmed.".to_owned(),
                ),
            );
        }
        let about_file = self.groups.iter().filter(|group| group.topic == Topic::File);
        let about_file =
            about_file.filter_map(|group| self.lines.get(group.lines.clone())).flatten();
        summary.extend(
            about_file.map(|line| (line.verdict, format!("{}.", capitalised(&line.detail)))),
        );
        summary.dedup();
        summary
    }
}
