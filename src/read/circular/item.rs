//! A circular's fields as text, for the user to confirm or correct.

use super::fields::scheme;
use super::{Circular, CircularProblem};
use crate::model::text::{format_date, harmless, quoted, text_or_empty};
use crate::model::{ActionReading, InvalidValue, Scheme, Symbol};
use crate::read::values::number::{self, DecimalMark};
use crate::read::values::{date, notation, tokens};

/// A field of a circular.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CircularItem {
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

impl CircularItem {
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
pub fn parse_scheme(text: &str) -> Result<Scheme, InvalidValue> {
    let found = scheme::read(&tokens::split(&text.replace(", ", " ")));
    found.map(|scheme| scheme.value).ok_or_else(|| {
        InvalidValue(format!(
            "{} is not a scheme: write a step and counts, as in 2.5 20-1-20",
            quoted(text)
        ))
    })
}

impl Circular {
    /// An item as text, which is empty if the item was not found.
    pub fn get(&self, item: CircularItem) -> String {
        match item {
            CircularItem::Symbol => text_or_empty(self.symbol.as_ref()),
            CircularItem::Source => self.published.source.clone(),
            CircularItem::Action => text_or_empty(self.reading.action()),
            CircularItem::ExDate => text_or_empty(self.ex_date.map(format_date)),
            CircularItem::Close => text_or_empty(self.close),
            CircularItem::Factor => text_or_empty(self.published.factor),
            CircularItem::OldLot => text_or_empty(self.old_lot),
            CircularItem::NewLot => text_or_empty(self.published.lot),
            CircularItem::OldLimit => text_or_empty(self.old_freeze),
            CircularItem::NewLimit => text_or_empty(self.published.freeze),
            CircularItem::Scheme => text_or_empty(self.scheme),
        }
    }

    /// Replaces an item; empty text clears it. A new value settles the doubts about how the item was read, and is
    /// checked against the other fields. The same value again changes nothing, except that
    /// typing an action settles the caveat on how it was read.
    pub fn set(&mut self, item: CircularItem, text: &str) -> Result<(), InvalidValue> {
        let before = self.get(item);
        self.replace(item, text)?;
        if self.get(item) == before {
            return Ok(());
        }

        self.evidence.remove(&item);
        let value = self.get(item);
        // Typing a size that was neither old nor new settles its doubt, whichever field it is typed in.
        self.doubts.retain(|doubt| match doubt {
            CircularProblem::OldOrNew { seen, .. } if seen.value == value => false,
            _ => doubt.item() != Some(item),
        });

        self.correct_nearest_lot(item);
        self.cross_check();
        Ok(())
    }

    /// The lot fields are those of the nearest expiry, so its entry follows them.
    fn correct_nearest_lot(&mut self, item: CircularItem) {
        match (item, self.expiry_lots.first_mut(), self.published.lot) {
            (CircularItem::OldLot, Some(nearest), _) => nearest.old = self.old_lot,
            (CircularItem::NewLot, Some(nearest), Some(new)) => nearest.new = new,
            (CircularItem::NewLot, _, None) => self.expiry_lots.clear(),
            _ => {}
        }
    }

    fn replace(&mut self, item: CircularItem, text: &str) -> Result<(), InvalidValue> {
        let given = Some(text.trim()).filter(|text| !text.is_empty());
        match item {
            CircularItem::Symbol => self.symbol = Some(Symbol::new(text)?),
            CircularItem::Source => self.published.source = harmless(text.trim()).into_owned(),
            CircularItem::Action => {
                let action = notation::action(text)?;
                self.published.action = Some(action.clone());
                self.reading = ActionReading::Action(action, None);
            }
            CircularItem::ExDate => self.ex_date = given.map(date::parse).transpose()?,
            CircularItem::Close => self.close = given.map(number::price).transpose()?,
            CircularItem::Factor => {
                self.published.factor =
                    given.map(|text| number::decimal(text, DecimalMark::Point)).transpose()?
            }
            CircularItem::OldLot => self.old_lot = given.map(number::shares).transpose()?,
            CircularItem::NewLot => self.published.lot = given.map(number::shares).transpose()?,
            CircularItem::OldLimit => self.old_freeze = given.map(number::shares).transpose()?,
            CircularItem::NewLimit => {
                self.published.freeze = given.map(number::shares).transpose()?
            }
            CircularItem::Scheme => self.scheme = given.map(parse_scheme).transpose()?,
        }
        Ok(())
    }
}
