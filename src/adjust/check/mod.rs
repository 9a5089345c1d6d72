//! Other people's figures beside ours. Only what was compared can agree.

mod closed;
mod fit;
mod listed;
mod printed;

use rust_decimal::Decimal;

pub use fit::dividend_ruling;
pub use listed::{Listed, against_listed};
pub use printed::against_printed;

use super::{Outcome, new_limit, round};
use crate::model::text::{capitalised, listed};
use crate::model::{Date, FreezeRule, Grouping, Origin, Price, Scenario, Shares};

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
    /// An option type or a client, where the topic has several to an expiry.
    pub which: String,
    pub old: Option<Decimal>,
    pub published: Option<Decimal>,
    pub computed: Option<Decimal>,
    /// How far the published figure is from ours, in ticks or shares.
    pub off_by: String,
    pub detail: String,
    pub missing: Option<Missing>,
}

impl Line {
    pub fn agrees(&self) -> bool {
        self.verdict == Verdict::Agrees
    }

    /// Whether it is the factor, a lot or the limit.
    pub fn is_headline(&self) -> bool {
        (Topic::Factor..=Topic::Limit).contains(&self.topic)
    }

    fn says(verdict: Verdict, topic: Topic, detail: impl Into<String>) -> Self {
        let (expiry, which, old, published, computed, off_by) = Default::default();
        Self { verdict, topic, expiry, which, old, published, computed, off_by, detail: detail.into(), missing: None }
    }

    fn compares(topic: Topic, old: Option<Decimal>, published: Decimal, computed: Option<Decimal>) -> Self {
        let verdict = if computed == Some(published) { Verdict::Agrees } else { Verdict::Differs };
        Self { old, published: Some(published), computed, ..Self::says(verdict, topic, "") }
    }

    fn prices(topic: Topic, old: Price, published: Price, computed: Option<Price>, tick: Price) -> Self {
        let off_by = match computed {
            Some(computed) if computed == published => String::new(),
            Some(computed) => off_by((published.value() - computed.value()) / tick.value(), "tick"),
            None => "no price".to_owned(),
        };
        Self { off_by, ..Self::compares(topic, Some(old.value()), published.value(), computed.map(Price::value)) }
    }

    fn unchecked(topic: Topic, published: Decimal, why: &str, missing: Missing) -> Self {
        Self { published: Some(published), missing: Some(missing), ..Self::says(Verdict::Unchecked, topic, why) }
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
    (old.is_none() || origin == Origin::WorkedBack).then(|| format!("the old {what} is {state}: give it"))
}

fn lot(scenario: &Scenario, outcome: &Outcome, old: Option<Shares>, published: Shares) -> Line {
    if let Some(why) = unusable(old, scenario.origins.lot, "lot") {
        return Line::unchecked(Topic::Lot, published.value(), &why, Missing::OldLot);
    }
    let computed = old.and_then(|old| outcome.rule.lot(old));
    let mut line = Line::compares(Topic::Lot, old.map(Shares::value), published.value(), computed.map(Shares::value));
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
    let giving: Vec<FreezeRule> = FreezeRule::ALL.into_iter().filter(|&rule| by(rule) == Some(published)).collect();
    let (computed, detail) = match giving.as_slice() {
        [] if by(FreezeRule::SameLots).is_none() && by(FreezeRule::ByFactor).is_some() => {
            return Line::unchecked(
                Topic::Limit,
                published.value(),
                "the old lot is unknown: give it",
                Missing::OldLot,
            );
        }
        [] => (freeze.new, "neither freeze rule gives it; the exchange also resets limits monthly".to_owned()),
        [rule] => (Some(published), format!("by the {} rule", rule.name())),
        _ => (Some(published), "by either freeze rule".to_owned()),
    };
    let old = freeze.old.map(Shares::value);
    Line { detail, ..Line::compares(Topic::Limit, old, published.value(), computed.map(Shares::value)) }
}

/// A finished comparison, differences first.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Check {
    lines: Vec<Line>,
}

impl Check {
    pub fn new(mut lines: Vec<Line>) -> Self {
        lines.sort_by_key(|line| (line.verdict, line.topic));
        Self { lines }
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The lines that are about one figure, and not about the comparison as a whole.
    pub fn figures(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| line.topic != Topic::File)
    }

    pub fn has(&self, verdict: Verdict) -> bool {
        self.lines.iter().any(|line| line.verdict == verdict)
    }

    /// `the factor, the lot and 177 strikes`
    fn topics(&self, verdict: Verdict, g: Grouping) -> Option<String> {
        let groups = self.lines.chunk_by(|a, b| (a.verdict, a.topic) == (b.verdict, b.topic));
        let named = groups.filter_map(|group| {
            let topic = group.first().filter(|line| line.verdict == verdict)?.topic;
            let single = topic == Topic::File || (group.len() == 1 && topic <= Topic::Limit);
            Some(if single { format!("the {}", topic.name()) } else { g.count(group.len(), topic.name()) })
        });
        Some(listed(&named.collect::<Vec<_>>(), "and")).filter(|topics| !topics.is_empty())
    }

    /// Only the sentences that speak of differences.
    pub fn differences(&self, g: Grouping) -> String {
        let sentences = self.summary(g).into_iter().filter(|(verdict, _)| *verdict == Verdict::Differs);
        sentences.map(|(_, text)| text).collect::<Vec<_>>().join(" ")
    }

    /// The result in a few sentences, each with the verdict it speaks of.
    pub fn summary(&self, g: Grouping) -> Vec<(Verdict, String)> {
        let headings =
            [(Verdict::Differs, "Differs"), (Verdict::Agrees, "Agrees"), (Verdict::Unchecked, "Not checked")];
        let sentence = |(verdict, heading)| Some((verdict, format!("{heading}: {}.", self.topics(verdict, g)?)));
        let mut summary: Vec<(Verdict, String)> = headings.into_iter().filter_map(sentence).collect();
        if !self.has(Verdict::Differs) && !self.has(Verdict::Agrees) {
            summary.insert(0, (Verdict::Unchecked, "Nothing could be compared, so nothing is confirmed.".to_owned()));
        }
        let about_file = self.lines.iter().filter(|line| line.topic == Topic::File);
        summary.extend(about_file.map(|line| (line.verdict, format!("{}.", capitalised(&line.detail)))));
        summary
    }
}
