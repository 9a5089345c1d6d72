//! Corporate actions, in notation and in words.

use std::fmt;
use std::sync::Arc;

use rust_decimal::Decimal;
use serde::{Serialize, Serializer};

use super::text::{capitalised, join_in_words};
use super::{InvalidValue, Price, Ratio};

/// The kinds of corporate action, in the order in which an action lists its parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ActionKind {
    Bonus,
    Split,
    Consolidation,
    Rights,
    Dividend,
    Merger,
    Demerger,
}

impl ActionKind {
    pub const ALL: [ActionKind; 7] = [
        Self::Bonus,
        Self::Split,
        Self::Consolidation,
        Self::Rights,
        Self::Dividend,
        Self::Merger,
        Self::Demerger,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Bonus => "bonus",
            Self::Split => "split",
            Self::Consolidation => "consolidation",
            Self::Rights => "rights",
            Self::Dividend => "dividend",
            Self::Merger => "merger",
            Self::Demerger => "demerger",
        }
    }

    /// Whether this kind multiplies or divides strikes by a factor.
    pub fn has_factor(self) -> bool {
        match self {
            Self::Bonus | Self::Split | Self::Consolidation | Self::Rights => true,
            Self::Dividend | Self::Merger | Self::Demerger => false,
        }
    }

    /// Whether every contract expires early, in place of being adjusted.
    pub fn ends_contracts(self) -> bool {
        match self {
            Self::Merger | Self::Demerger => true,
            Self::Bonus | Self::Split | Self::Consolidation | Self::Rights | Self::Dividend => {
                false
            }
        }
    }

    /// The notation for one action of this kind.
    pub fn example(self) -> &'static str {
        match self {
            Self::Bonus => "bonus 1:3",
            Self::Split => "split 10:2",
            Self::Consolidation => "consolidation 1:10",
            Self::Rights => "rights 3:25 @ 1800",
            Self::Dividend => "dividend 3.22",
            Self::Merger => "merger",
            Self::Demerger => "demerger",
        }
    }
}

/// One of the things that happen on an ex-date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ActionPart {
    /// New shares to shares held.
    Bonus(Ratio),
    /// Old face value to new.
    Split(Ratio),
    /// Old face value to new.
    Consolidation(Ratio),
    /// New shares to shares held, and the full issue price where it is known.
    Rights(Ratio, Option<Price>),
    /// A bonus, split, consolidation or rights issue that is known only by its printed factor.
    Factor(ActionKind, Decimal),
    /// Rupees a share.
    Dividend(Price),
    Merger,
    Demerger,
}

impl ActionPart {
    pub fn kind(self) -> ActionKind {
        match self {
            Self::Bonus(_) => ActionKind::Bonus,
            Self::Split(_) => ActionKind::Split,
            Self::Consolidation(_) => ActionKind::Consolidation,
            Self::Rights(..) => ActionKind::Rights,
            Self::Factor(kind, _) => kind,
            Self::Dividend(_) => ActionKind::Dividend,
            Self::Merger => ActionKind::Merger,
            Self::Demerger => ActionKind::Demerger,
        }
    }

    /// How many parts like this one may share an ex-date. Rights come in tranches, and a special
    /// dividend beside a final one.
    fn most_on_one_day(self) -> usize {
        match self {
            Self::Rights(..) | Self::Dividend(_) => 4,
            Self::Bonus(_)
            | Self::Split(_)
            | Self::Consolidation(_)
            | Self::Factor(..)
            | Self::Merger
            | Self::Demerger => 1,
        }
    }

    /// The part with its ratio the right way round, or why it is refused.
    fn checked(self) -> Result<Self, InvalidValue> {
        match self {
            Self::Split(ratio) | Self::Consolidation(ratio) if ratio.a() == ratio.b() => {
                Err(InvalidValue(format!(
                    "{self} changes nothing: give the old and new face value, as in 10:2"
                )))
            }
            Self::Split(ratio) => Ok(Self::Split(ratio.descending())),
            Self::Consolidation(ratio) => Ok(Self::Consolidation(ratio.descending().flipped())),
            Self::Factor(kind, factor) => check_factor(kind, factor).map(|()| self),
            Self::Bonus(_)
            | Self::Rights(..)
            | Self::Dividend(_)
            | Self::Merger
            | Self::Demerger => Ok(self),
        }
    }

    fn in_words(self) -> String {
        match self {
            Self::Bonus(ratio) => format!("bonus {ratio}, {}", offer_in_words(ratio)),
            Self::Split(ratio) | Self::Consolidation(ratio) => {
                format!("{self}, {}", new_share_count_in_words(ratio))
            }
            Self::Rights(ratio, Some(price)) => {
                format!("rights {ratio}, {}, at Rs {price}", offer_in_words(ratio))
            }
            Self::Rights(ratio, None) => {
                format!("rights {ratio}, {}, at a price not given", offer_in_words(ratio))
            }
            Self::Factor(kind, factor) => {
                format!("{} by its printed factor, {factor}", kind.name())
            }
            Self::Dividend(amount) => format!("dividend of Rs {amount} a share"),
            Self::Merger => "merger, all contracts expire early".to_owned(),
            Self::Demerger => {
                "demerger, all contracts expire early and fresh ones are listed".to_owned()
            }
        }
    }
}

/// The ratio of a bonus or rights issue: `one new share for every three held`.
fn offer_in_words(ratio: Ratio) -> String {
    format!("{} for every {} held", counted(ratio.a(), "new share"), spelt(ratio.b()))
}

/// What a change of face value does to a holding: `one share becomes five`.
fn new_share_count_in_words(face_values: Ratio) -> String {
    let old_face = face_values.a();
    let new_face = face_values.b();
    let (before, after) = if (old_face % new_face).is_zero() {
        (Decimal::ONE, (old_face / new_face).normalize())
    } else if (new_face % old_face).is_zero() {
        ((new_face / old_face).normalize(), Decimal::ONE)
    } else {
        (new_face, old_face)
    };

    let verb = if before == Decimal::ONE { "becomes" } else { "become" };
    format!("{} {verb} {}", counted(before, "share"), spelt(after))
}

/// A whole number up to ten as a word, and any other in digits.
fn spelt(number: Decimal) -> String {
    const WORDS: [&str; 10] =
        ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    let word = (1..).zip(WORDS).find(|&(n, _)| Decimal::from(n) == number);
    word.map_or_else(|| number.to_string(), |(_, word)| word.to_owned())
}

/// A number spelt out with its noun: `one share`, `two shares`.
fn counted(number: Decimal, noun: &str) -> String {
    let plural = if number == Decimal::ONE { "" } else { "s" };
    format!("{} {noun}{plural}", spelt(number))
}

impl fmt::Display for ActionPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind().name())?;
        match *self {
            Self::Bonus(ratio)
            | Self::Split(ratio)
            | Self::Consolidation(ratio)
            | Self::Rights(ratio, None) => write!(f, " {ratio}"),
            Self::Rights(ratio, Some(price)) => {
                write!(f, " {ratio} @ {}", price.value().normalize())
            }
            Self::Factor(_, factor) => write!(f, " factor {factor}"),
            Self::Dividend(amount) => write!(f, " {}", amount.value().normalize()),
            Self::Merger | Self::Demerger => Ok(()),
        }
    }
}

/// Refuses a factor that is out of range for its kind. A bonus factor below 1 is probably the inverse, and would
/// move every strike the wrong way.
fn check_factor(kind: ActionKind, factor: Decimal) -> Result<(), InvalidValue> {
    let is_below_one = factor > Decimal::ZERO && factor < Decimal::ONE;
    let (is_sound, range) = match kind {
        ActionKind::Bonus | ActionKind::Split => (factor > Decimal::ONE, "above 1, as in 1.3333"),
        ActionKind::Rights => (is_below_one, "between 0 and 1, as in 0.990610"),
        ActionKind::Consolidation => (is_below_one, "between 0 and 1, as in 0.1"),
        ActionKind::Dividend | ActionKind::Merger | ActionKind::Demerger => {
            return Err(InvalidValue(format!(
                "a {} has no factor: write it like {}",
                kind.name(),
                kind.example()
            )));
        }
    };

    if is_sound && factor.scale() <= 12 {
        return Ok(());
    }
    Err(InvalidValue(format!(
        "{factor} is no {} factor: give one {range}, with up to 12 decimals",
        kind.name()
    )))
}

/// Everything that happens to a symbol on one ex-date, in a fixed order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Action(Arc<[ActionPart]>);

impl Action {
    /// Checks the parts and puts them in order. The word decides the direction of a split or
    /// consolidation, whichever way round its numbers come.
    pub fn new(mut parts: Vec<ActionPart>) -> Result<Self, InvalidValue> {
        if parts.is_empty() {
            return Err(InvalidValue("no action is given: type one, such as bonus 1:3".to_owned()));
        }

        for part in &mut parts {
            *part = part.checked()?;
        }
        parts.sort_by_key(|part| part.kind());
        // A merger that is stated twice is one merger. Two equal dividends may both be paid.
        parts.dedup_by(|a, b| a == b && a.kind().ends_contracts());

        for group in parts.chunk_by(|a, b| a.kind() == b.kind()) {
            if group.iter().any(|part| group.len() > part.most_on_one_day()) {
                let all: Vec<String> = group.iter().map(ActionPart::to_string).collect();
                return Err(InvalidValue(format!(
                    "{} cannot share one ex-date: keep one of them",
                    join_in_words(&all, "and")
                )));
            }
        }
        Ok(Self(parts.into()))
    }

    pub fn parts(&self) -> &[ActionPart] {
        &self.0
    }

    pub fn ends_contracts(&self) -> bool {
        self.0.iter().any(|part| part.kind().ends_contracts())
    }

    /// Whether the result depends on the last cum close. It gives a rights issue its factor, and
    /// decides which options settle in shares when the contracts end early.
    pub fn needs_close(&self) -> bool {
        self.ends_contracts() || self.0.iter().any(|part| matches!(part, ActionPart::Rights(..)))
    }

    /// The factor in `bonus factor 1.3333`, unless another part of the action has a factor too.
    pub fn printed_factor(&self) -> Option<Decimal> {
        let mut with_factor = self.0.iter().filter(|part| part.kind().has_factor());
        match (with_factor.next(), with_factor.next()) {
            (Some(ActionPart::Factor(_, factor)), None) => Some(*factor),
            _ => None,
        }
    }

    pub fn has(&self, kind: ActionKind) -> bool {
        self.0.iter().any(|part| part.kind() == kind)
    }

    pub fn is_only(&self, kind: ActionKind) -> bool {
        self.0.iter().all(|part| part.kind() == kind)
    }

    /// The names of the action's kinds, as one word: `bonus+split`.
    pub fn kind_names(&self) -> String {
        let kinds = ActionKind::ALL.into_iter().filter(|&kind| self.has(kind));
        kinds.map(ActionKind::name).collect::<Vec<_>>().join("+")
    }

    /// The sum of the dividends.
    pub fn dividend(&self) -> Option<Decimal> {
        let amounts = self.0.iter().filter_map(|part| match part {
            ActionPart::Dividend(amount) => Some(amount.value()),
            _ => None,
        });
        amounts.reduce(|sum, amount| sum + amount)
    }

    /// The action spelt out, so that 1:3 cannot be taken for 3:1.
    pub fn in_words(&self) -> String {
        capitalised(&self.0.iter().map(|part| part.in_words()).collect::<Vec<_>>().join("; "))
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.iter().map(ActionPart::to_string).collect::<Vec<_>>().join(" + "))
    }
}

impl Serialize for Action {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// What a piece of free text says about an action.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ActionReading {
    /// An action, and anything about it that needs the user's eye.
    Action(Action, Option<String>),
    /// A meeting, a buyback or something else that never adjusts a contract.
    Nothing,
    /// Text that cannot be read with certainty, and why.
    Unclear(String),
}

impl ActionReading {
    pub fn action(&self) -> Option<&Action> {
        if let Self::Action(action, _) = self { Some(action) } else { None }
    }
}
