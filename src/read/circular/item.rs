//! A circular's fields as text, for the user to confirm or correct.

use super::fields::scheme;
use super::{Circular, CircularProblem};
use crate::model::text::{day, harmless, quoted, shown};
use crate::model::{Invalid, Reading, Scheme, Symbol};
use crate::read::values::number::{self, Mark};
use crate::read::values::{date, notation, tokens};

/// A field of a circular.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Symbol,
    Source,
    Action,
    ExDate,
    Close,
    Factor,
    OldLot,
    NewLot,
    OldLimit,
    NewLimit,
    Scheme,
}

impl Item {
    /// Each item with its label, in the order in which they are shown.
    pub const ALL: [(Self, &'static str); 11] = [
        (Self::Symbol, "Symbol"),
        (Self::Source, "Issuer, ref"),
        (Self::Action, "Action"),
        (Self::ExDate, "Ex-date"),
        (Self::Close, "Rights close"),
        (Self::Factor, "Factor"),
        (Self::OldLot, "Old lot"),
        (Self::NewLot, "New lot"),
        (Self::OldLimit, "Old limit"),
        (Self::NewLimit, "New limit"),
        (Self::Scheme, "Scheme"),
    ];

    /// The item's name inside a sentence.
    pub(super) fn noun(self) -> String {
        Self::ALL
            .iter()
            .find(|(item, _)| *item == self)
            .map(|(_, label)| label.to_lowercase())
            .unwrap_or_default()
    }
}

/// A scheme as annexures print it: `2.5 20-1-20`, and perhaps the number of intraday strikes.
pub fn parse_scheme(text: &str) -> Result<Scheme, Invalid> {
    let found = scheme::read(&tokens::split(&text.replace(", ", " ")));
    found.map(|scheme| scheme.value).ok_or_else(|| {
        Invalid(format!(
            "{} is not a scheme: write a step and counts, as in 2.5 20-1-20",
            quoted(text)
        ))
    })
}

impl Circular {
    /// An item as text, which is empty if the item was not found.
    pub fn get(&self, item: Item) -> String {
        match item {
            Item::Symbol => shown(self.symbol.as_ref()),
            Item::Source => self.published.source.clone(),
            Item::Action => shown(self.reading.action()),
            Item::ExDate => shown(self.ex_date.map(day)),
            Item::Close => shown(self.close),
            Item::Factor => shown(self.published.factor),
            Item::OldLot => shown(self.old_lot),
            Item::NewLot => shown(self.published.lot),
            Item::OldLimit => shown(self.old_freeze),
            Item::NewLimit => shown(self.published.freeze),
            Item::Scheme => shown(self.scheme),
        }
    }

    /// Replaces an item; empty text clears it. A new value settles the doubts about how the item was read, and is
    /// checked against the other fields. The same value again changes nothing.
    pub fn set(&mut self, item: Item, text: &str) -> Result<(), Invalid> {
        let before = self.get(item);
        self.replace(item, text)?;
        if self.get(item) == before {
            return Ok(());
        }

        self.evidence.remove(&item);
        let value = self.get(item);
        self.doubts.retain(|doubt| match doubt {
            CircularProblem::OldOrNew { seen, .. } if seen.value == value => false,
            _ => doubt.item() != Some(item),
        });

        self.correct_nearest_lot(item);
        self.cross_check();
        Ok(())
    }

    /// The lot fields are those of the nearest expiry, so its entry follows them.
    fn correct_nearest_lot(&mut self, item: Item) {
        match (item, self.expiry_lots.first_mut(), self.published.lot) {
            (Item::OldLot, Some(nearest), _) => nearest.old = self.old_lot,
            (Item::NewLot, Some(nearest), Some(new)) => nearest.new = new,
            (Item::NewLot, _, None) => self.expiry_lots.clear(),
            _ => {}
        }
    }

    fn replace(&mut self, item: Item, text: &str) -> Result<(), Invalid> {
        let given = Some(text.trim()).filter(|text| !text.is_empty());
        match item {
            Item::Symbol => self.symbol = Some(Symbol::new(text)?),
            Item::Source => self.published.source = harmless(text.trim()).into_owned(),
            Item::Action => {
                let action = notation::action(text)?;
                self.published.action = Some(action.clone());
                self.reading = Reading::Action(action, None);
            }
            Item::ExDate => self.ex_date = given.map(date::parse).transpose()?,
            Item::Close => self.close = given.map(number::price).transpose()?,
            Item::Factor => {
                self.published.factor =
                    given.map(|text| number::decimal(text, Mark::Point)).transpose()?
            }
            Item::OldLot => self.old_lot = given.map(number::shares).transpose()?,
            Item::NewLot => self.published.lot = given.map(number::shares).transpose()?,
            Item::OldLimit => self.old_freeze = given.map(number::shares).transpose()?,
            Item::NewLimit => self.published.freeze = given.map(number::shares).transpose()?,
            Item::Scheme => self.scheme = given.map(parse_scheme).transpose()?,
        }
        Ok(())
    }
}
