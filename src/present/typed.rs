//! The forms in which a new symbol and a position are typed.

use super::field::unless_empty;
use crate::market::generated::{NewSymbol, suggested_lot, suggested_step};
use crate::model::text::{harmless, quoted};
use crate::model::{AccountCode, Grouping, InvalidValue, OptionType, Position, Symbol};
use crate::read::{date, number};

/// The index of a field, and what is wrong with its text.
pub type FieldMistake = (usize, InvalidValue);

/// The label and hint of each field that [`symbol`] takes.
pub const SYMBOL_FIELDS: [(&str, &str); 5] = [
    ("Symbol", "Any name."),
    ("Share price", "The ladder is centred on it. Nothing else is needed."),
    ("Strike step", "Optional; the gap between strikes, such as 2.5 or 20."),
    ("Lot", "Optional; shares a contract."),
    ("Freeze limit", "Optional; shares an order."),
];

/// The label and hint of each field that [`position`] takes.
pub const POSITION_FIELDS: [(&str, &str); 9] = [
    ("Quantity", "In shares; a short is -4000 or (4000)."),
    ("Expiry", "Such as 26-Aug-2021."),
    ("Type", "←→ choose."),
    ("Strike", "The old strike; empty for a future."),
    ("Price", "Optional; the settlement price or premium."),
    ("Client", "Optional."),
    ("Trading member", "Optional."),
    ("Clearing member", "Optional."),
    ("Entry price", "Optional; the average price that it was entered at."),
];

/// Reads the texts of a form's fields, one after another.
struct FormReader<'a> {
    texts: &'a [&'a str],
    next_field: usize,
}

impl<'a> FormReader<'a> {
    fn new(texts: &'a [&'a str]) -> Self {
        Self { texts, next_field: 0 }
    }

    fn skip(&mut self) {
        self.next_field += 1;
    }

    fn optional<T>(
        &mut self,
        parse: impl Fn(&str) -> Result<T, InvalidValue>,
    ) -> Result<Option<T>, FieldMistake> {
        let field = self.next_field;
        self.next_field += 1;

        let text = self.texts.get(field).map_or("", |text| text.trim());
        unless_empty(text, parse).map_err(|why| (field, why))
    }

    fn needed<T>(
        &mut self,
        parse: impl Fn(&str) -> Result<T, InvalidValue>,
    ) -> Result<T, FieldMistake> {
        let field = self.next_field;
        let value = self.optional(parse)?;
        value.ok_or_else(|| (field, InvalidValue("this is needed: type a value".to_owned())))
    }

    /// A member's or a client's code.
    fn code(&mut self) -> Result<AccountCode, FieldMistake> {
        self.optional(|text| Ok(harmless(text).as_ref().into()))
    }
}

/// Reads the texts of [`SYMBOL_FIELDS`], in their order.
pub fn symbol(texts: &[&str]) -> Result<NewSymbol, FieldMistake> {
    let mut form = FormReader::new(texts);
    Ok(NewSymbol {
        symbol: form.needed(Symbol::new)?,
        price: form.needed(number::price)?,
        step: form.optional(number::price)?,
        lot: form.optional(number::shares)?,
        freeze: form.optional(number::shares)?,
    })
}

/// What each of [`SYMBOL_FIELDS`] would be if it were left empty, once there is a share price.
pub fn suggestions(texts: &[&str], grouping: Grouping) -> Vec<Option<String>> {
    let mut form = FormReader::new(texts);
    form.skip();
    let Ok(Some(price)) = form.optional(number::price) else { return Vec::new() };

    let step = grouping.format(suggested_step(price));
    let lot = suggested_lot(price).map(|lot| grouping.format(lot));
    vec![None, None, Some(step), lot]
}

/// Reads the texts of [`POSITION_FIELDS`], in their order.
pub fn position(texts: &[&str]) -> Result<Position, FieldMistake> {
    let mut form = FormReader::new(texts);
    let quantity = form.needed(number::quantity)?;
    let expiry = form.needed(date::parse)?;
    let option_type = form.needed(option_type)?;
    let strike = if option_type == OptionType::Future {
        form.skip();
        None
    } else {
        Some(form.needed(number::price)?)
    };

    // Each line reads the next field of the form, so their order matters.
    Ok(Position {
        price: form.optional(number::price)?,
        client: form.code()?,
        trading_member: form.code()?,
        clearing_member: form.code()?,
        average: form.optional(number::price)?,
        ..Position::new(expiry, option_type, strike, quantity)
    })
}

fn option_type(text: &str) -> Result<OptionType, InvalidValue> {
    [OptionType::Call, OptionType::Put, OptionType::Future]
        .into_iter()
        .find(|option_type| option_type.code().eq_ignore_ascii_case(text))
        .ok_or_else(|| InvalidValue(format!("{} is not a type: write CE, PE or FUT", quoted(text))))
}
