//! One line of a check: a figure that someone else gave, ours beside it, and the verdict.

use rust_decimal::Decimal;

use crate::adjust::round;
use crate::model::{AccountCode, Date, Grouping, Price};

/// What a comparison found. Lines are shown in this order.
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

/// What a line is about. The lines of one verdict are shown in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CheckTopic {
    /// The comparison as a whole, and no single figure.
    File,
    Factor,
    Lot,
    Limit,
    /// A strike in a circular's annexure.
    Strike,
    /// An option in a later contract file.
    Option,
    FuturesPrice,
    /// The strike of a circular's example position.
    PositionStrike,
    /// The quantity of a circular's example position.
    PositionQuantity,
    /// A holding in a later book.
    Position,
    CarryValue,
}

impl CheckTopic {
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

    /// Whether this is one of the figures that head a circular: the factor, the lot or the limit.
    pub(super) fn is_headline(self) -> bool {
        match self {
            Self::Factor | Self::Lot | Self::Limit => true,
            Self::File
            | Self::Strike
            | Self::Option
            | Self::FuturesPrice
            | Self::PositionStrike
            | Self::PositionQuantity
            | Self::Position
            | Self::CarryValue => false,
        }
    }

    pub(super) fn is_of_an_example(self) -> bool {
        matches!(self, Self::PositionStrike | Self::PositionQuantity)
    }
}

/// An input without which a figure cannot be checked. Each front end has its own way to supply it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MissingInput {
    OldLot,
    OldLimit,
    Close,
}

/// One figure compared, or one thing to say about the comparison.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CheckLine {
    pub verdict: Verdict,
    pub topic: CheckTopic,
    pub expiry: Option<Date>,
    /// An option type, a contract or a client, where the topic has several to an expiry.
    pub label: String,
    pub old: Option<Decimal>,
    /// The other side's figure, whether a circular, a contract file or a book gives it.
    pub published: Option<Decimal>,
    pub computed: Option<Decimal>,
    /// How far the published figure is from ours, in ticks or shares.
    pub off_by: String,
    pub detail: String,
    pub missing: Option<MissingInput>,
    /// The client whose holding the line is about.
    pub client: AccountCode,
}

impl CheckLine {
    pub fn agrees(&self) -> bool {
        self.verdict == Verdict::Agrees
    }

    /// Whether the line is about the factor, a lot or the limit.
    pub fn is_headline(&self) -> bool {
        self.topic.is_headline()
    }

    /// Whether the line is about a lot or limit that the exchange revised beside the action.
    pub fn is_revision(&self) -> bool {
        self.is_headline() && self.verdict == Verdict::Remark
    }

    /// Says which later book a position is from, where several are reconciled.
    pub fn name_its_book(&mut self, name: &str) {
        if self.topic != CheckTopic::File {
            let separator = if self.detail.is_empty() { "" } else { ", " };
            self.detail = format!("{}{separator}in {name}", self.detail);
        }
    }

    /// A line in words, without figures.
    pub(super) fn says(verdict: Verdict, topic: CheckTopic, detail: impl Into<String>) -> Self {
        Self {
            verdict,
            topic,
            expiry: None,
            label: String::new(),
            old: None,
            published: None,
            computed: None,
            off_by: String::new(),
            detail: detail.into(),
            missing: None,
            client: None,
        }
    }

    /// A line about the comparison as a whole.
    pub(super) fn about_file(verdict: Verdict, detail: impl Into<String>) -> Self {
        Self::says(verdict, CheckTopic::File, detail)
    }

    /// A published figure, which agrees only if ours is exactly the same.
    pub(super) fn compares(
        topic: CheckTopic,
        old: Option<Decimal>,
        published: Decimal,
        computed: Option<Decimal>,
    ) -> Self {
        let verdict = if computed == Some(published) { Verdict::Agrees } else { Verdict::Differs };
        Self { old, published: Some(published), computed, ..Self::says(verdict, topic, "") }
    }

    /// A published strike or price beside ours, with the difference in ticks.
    pub(super) fn prices(
        topic: CheckTopic,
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
        let computed = computed.map(Price::value);
        Self { off_by, ..Self::compares(topic, Some(old.value()), published.value(), computed) }
    }

    /// A published figure that cannot be checked for lack of an input.
    pub(super) fn unchecked(
        topic: CheckTopic,
        published: Decimal,
        why: &str,
        missing: MissingInput,
    ) -> Self {
        Self {
            published: Some(published),
            missing: Some(missing),
            ..Self::says(Verdict::Unchecked, topic, why)
        }
    }

    pub(super) fn for_contract(self, expiry: Date, label: &str) -> Self {
        Self { expiry: Some(expiry), label: label.to_owned(), ..self }
    }
}

/// How far the published figure is from ours: `2 ticks higher`.
pub(super) fn off_by(units: Decimal, unit: &str) -> String {
    let size = Grouping::None.with_noun(round::to_places(units.abs(), 2).normalize(), unit);
    let direction = if units.is_sign_negative() { "lower" } else { "higher" };
    format!("{size} {direction}")
}
