//! The forms in which a new symbol and a position are typed.

use crate::market::generated::{Recipe, suggested_lot, suggested_step};
use crate::model::text::{harmless, quoted};
use crate::model::{Code, Grouping, Invalid, OptionType, Position, Symbol};
use crate::read::{date, number};

/// A mistake in the field with this index.
pub type Mistake = (usize, Invalid);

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

struct Answers<'a> {
    texts: &'a [&'a str],
}

impl Answers<'_> {
    fn optional<T>(
        &self,
        at: usize,
        parse: impl Fn(&str) -> Result<T, Invalid>,
    ) -> Result<Option<T>, Mistake> {
        self.texts
            .get(at)
            .map(|text| text.trim())
            .filter(|text| !text.is_empty())
            .map(parse)
            .transpose()
            .map_err(|why| (at, why))
    }

    fn needed<T>(
        &self,
        at: usize,
        parse: impl Fn(&str) -> Result<T, Invalid>,
    ) -> Result<T, Mistake> {
        self.optional(at, parse)?
            .ok_or_else(|| (at, Invalid("this is needed: type a value".to_owned())))
    }
}

pub fn symbol(texts: &[&str]) -> Result<Recipe, Mistake> {
    let form = Answers { texts };
    Ok(Recipe {
        symbol: form.needed(0, Symbol::new)?,
        price: form.needed(1, number::price)?,
        step: form.optional(2, number::price)?,
        lot: form.optional(3, number::shares)?,
        freeze: form.optional(4, number::shares)?,
    })
}

/// What each field of a new symbol would be if it were left empty.
pub fn suggestions(texts: &[&str], g: Grouping) -> Vec<Option<String>> {
    let form = Answers { texts };
    let Ok(Some(price)) = form.optional(1, number::price) else { return Vec::new() };
    vec![None, None, Some(g.of(suggested_step(price))), suggested_lot(price).map(|lot| g.of(lot))]
}

pub fn position(texts: &[&str]) -> Result<Position, Mistake> {
    let form = Answers { texts };
    let option_type = |text: &str| {
        let found = [OptionType::Call, OptionType::Put, OptionType::Future]
            .into_iter()
            .find(|t| t.code().eq_ignore_ascii_case(text));
        found.ok_or_else(|| Invalid(format!("{} is not a type: write CE, PE or FUT", quoted(text))))
    };
    let (quantity, expiry, option_type) = (
        form.needed(0, number::quantity)?,
        form.needed(1, date::parse)?,
        form.needed(2, option_type)?,
    );
    let strike =
        if option_type == OptionType::Future { None } else { Some(form.needed(3, number::price)?) };
    let code = |at| -> Result<Code, Mistake> {
        form.optional(at, |text| Ok(harmless(text).as_ref().into()))
    };
    Ok(Position {
        price: form.optional(4, number::price)?,
        client: code(5)?,
        trading_member: code(6)?,
        clearing_member: code(7)?,
        average: form.optional(8, number::price)?,
        ..Position::new(expiry, option_type, strike, quantity)
    })
}
