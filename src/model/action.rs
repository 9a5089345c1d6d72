//! Corporate actions, in notation and in words.

use std::fmt;
use std::sync::Arc;

use rust_decimal::Decimal;
use serde::{Serialize, Serializer};

use super::text::{capitalised, listed};
use super::{Invalid, Price, Ratio};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Bonus,
    Split,
    Consolidation,
    Rights,
    Dividend,
    Merger,
    Demerger,
}

impl Kind {
    pub const ALL: [Kind; 7] = [
        Self::Bonus,
        Self::Split,
        Self::Consolidation,
        Self::Rights,
        Self::Dividend,
        Self::Merger,
        Self::Demerger,
    ];

    pub fn name(self) -> &'static str {
        self.example().split(' ').next().unwrap_or_default()
    }

    /// Whether it multiplies or divides strikes by a factor.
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
pub enum Part {
    /// New shares to shares held.
    Bonus(Ratio),
    /// Old face value to new.
    Split(Ratio),
    Consolidation(Ratio),
    /// New shares to shares held, and the full issue price where it is known.
    Rights(Ratio, Option<Price>),
    /// A bonus, split, consolidation or rights issue that is known only by its printed factor.
    Factor(Kind, Decimal),
    Dividend(Price),
    Merger,
    Demerger,
}

impl Part {
    pub fn kind(self) -> Kind {
        match self {
            Self::Bonus(_) => Kind::Bonus,
            Self::Split(_) => Kind::Split,
            Self::Consolidation(_) => Kind::Consolidation,
            Self::Rights(..) => Kind::Rights,
            Self::Factor(kind, _) => kind,
            Self::Dividend(_) => Kind::Dividend,
            Self::Merger => Kind::Merger,
            Self::Demerger => Kind::Demerger,
        }
    }

    fn in_words(self) -> String {
        let offer = |r: Ratio| format!("{} for every {} held", shares(r.a(), "new "), spelt(r.b()));
        let becomes = |r: Ratio| {
            let (a, b) = (r.a(), r.b());
            let (from, to) = match (a % b, b % a) {
                (rest, _) if rest.is_zero() => (Decimal::ONE, (a / b).normalize()),
                (_, rest) if rest.is_zero() => ((b / a).normalize(), Decimal::ONE),
                _ => (b, a),
            };
            format!(
                "{} become{} {}",
                shares(from, ""),
                if from == Decimal::ONE { "s" } else { "" },
                spelt(to)
            )
        };
        match self {
            Self::Bonus(r) => format!("bonus {r}, {}", offer(r)),
            Self::Split(r) | Self::Consolidation(r) => format!("{self}, {}", becomes(r)),
            Self::Rights(r, Some(price)) => format!("rights {r}, {}, at Rs {price}", offer(r)),
            Self::Rights(r, None) => format!("rights {r}, {}, at a price not given", offer(r)),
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

fn spelt(number: Decimal) -> String {
    const WORDS: [&str; 10] =
        ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    let word = (1..).zip(WORDS).find(|&(n, _)| Decimal::from(n) == number);
    word.map_or_else(|| number.to_string(), |(_, word)| word.to_owned())
}

fn shares(number: Decimal, adjective: &str) -> String {
    format!("{} {adjective}share{}", spelt(number), if number == Decimal::ONE { "" } else { "s" })
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind().name())?;
        match *self {
            Self::Bonus(r) | Self::Split(r) | Self::Consolidation(r) | Self::Rights(r, None) => {
                write!(f, " {r}")
            }
            Self::Rights(r, Some(price)) => write!(f, " {r} @ {}", price.value().normalize()),
            Self::Factor(_, factor) => write!(f, " factor {factor}"),
            Self::Dividend(amount) => write!(f, " {}", amount.value().normalize()),
            Self::Merger | Self::Demerger => Ok(()),
        }
    }
}

/// A factor on the wrong side of one is its inverse, and would move every strike the wrong way.
fn check_factor(kind: Kind, factor: Decimal) -> Result<(), Invalid> {
    let (is_sound, range) = match kind {
        Kind::Bonus | Kind::Split => (factor > Decimal::ONE, "above 1, as in 1.3333"),
        Kind::Rights => {
            (factor > Decimal::ZERO && factor < Decimal::ONE, "between 0 and 1, as in 0.990610")
        }
        Kind::Consolidation => {
            (factor > Decimal::ZERO && factor < Decimal::ONE, "between 0 and 1, as in 0.1")
        }
        Kind::Dividend | Kind::Merger | Kind::Demerger => {
            return Err(Invalid(format!(
                "a {} has no factor: write it like {}",
                kind.name(),
                kind.example()
            )));
        }
    };
    if is_sound && factor.scale() <= 12 {
        return Ok(());
    }
    Err(Invalid(format!(
        "{factor} is no {} factor: give one {range}, with up to 12 decimals",
        kind.name()
    )))
}

/// Everything that happens to a symbol on one ex-date, in a fixed order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Action(Arc<[Part]>);

impl Action {
    /// The word decides the direction of a split or consolidation, whichever way round its numbers come.
    pub fn new(mut parts: Vec<Part>) -> Result<Self, Invalid> {
        for part in &mut parts {
            match part {
                Part::Split(r) | Part::Consolidation(r) if r.a() == r.b() => {
                    return Err(Invalid(format!(
                        "{part} changes nothing: give the old and new face value, as in 10:2"
                    )));
                }
                Part::Factor(kind, factor) => check_factor(*kind, *factor)?,
                Part::Split(r) => *r = r.descending(),
                Part::Consolidation(r) => *r = r.descending().flipped(),
                Part::Bonus(_)
                | Part::Rights(..)
                | Part::Dividend(_)
                | Part::Merger
                | Part::Demerger => {}
            }
        }
        parts.sort_by_key(|part| part.kind());
        parts.dedup_by(|a, b| a == b && a.kind().ends_contracts());
        for group in parts.chunk_by(|a, b| a.kind() == b.kind()) {
            let most = |part: &Part| {
                if matches!(part, Part::Rights(..) | Part::Dividend(_)) { 4 } else { 1 }
            };
            if group.iter().any(|part| group.len() > most(part)) {
                let all: Vec<String> = group.iter().map(Part::to_string).collect();
                return Err(Invalid(format!(
                    "{} cannot share one ex-date: keep one of them",
                    listed(&all, "and")
                )));
            }
        }
        if parts.is_empty() {
            return Err(Invalid("no action is given: type one, such as bonus 1:3".to_owned()));
        }
        Ok(Self(parts.into()))
    }

    pub fn parts(&self) -> &[Part] {
        &self.0
    }

    pub fn ends_contracts(&self) -> bool {
        self.0.iter().any(|part| part.kind().ends_contracts())
    }

    /// Whether its result depends on the last cum close: a rights factor, or which options settle in shares.
    pub fn needs_close(&self) -> bool {
        self.ends_contracts() || self.0.iter().any(|part| matches!(part, Part::Rights(..)))
    }

    /// The factor that was given for it, if it has no other terms that make one.
    pub fn printed_factor(&self) -> Option<Decimal> {
        match self.0.iter().filter(|part| part.kind().has_factor()).collect::<Vec<_>>().as_slice() {
            [Part::Factor(_, factor)] => Some(*factor),
            _ => None,
        }
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.0.iter().any(|part| part.kind() == kind)
    }

    pub fn is_only(&self, kind: Kind) -> bool {
        self.0.iter().all(|part| part.kind() == kind)
    }

    /// `bonus+split`.
    pub fn kinds(&self) -> String {
        Kind::ALL
            .iter()
            .filter(|&&kind| self.has(kind))
            .map(|kind| kind.name())
            .collect::<Vec<_>>()
            .join("+")
    }

    /// The sum of the dividends.
    pub fn dividend(&self) -> Option<Decimal> {
        let amounts = self
            .0
            .iter()
            .filter_map(|part| if let Part::Dividend(d) = part { Some(d.value()) } else { None });
        amounts.reduce(|sum, amount| sum + amount)
    }

    /// The action spelt out, so that 1:3 cannot be taken for 3:1.
    pub fn in_words(&self) -> String {
        capitalised(&self.0.iter().map(|part| part.in_words()).collect::<Vec<_>>().join("; "))
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.iter().map(Part::to_string).collect::<Vec<_>>().join(" + "))
    }
}

impl Serialize for Action {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// What a piece of free text says about an action.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reading {
    /// An action, and anything about it that needs the user's eye.
    Action(Action, Option<String>),
    /// A meeting, a buyback or something else that never adjusts a contract.
    Nothing,
    /// Text that cannot be read with certainty, and why.
    Unclear(String),
}

impl Reading {
    pub fn action(&self) -> Option<&Action> {
        if let Self::Action(action, _) = self { Some(action) } else { None }
    }
}
