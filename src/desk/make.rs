//! Things made on the spot from typed text: a symbol with a generated ladder, and a position.

use crate::adjust::scheme::strikes_around;
use crate::model::text::{harmless, quoted};
use crate::model::{
    Calendar, Code, Contract, Date, Invalid, OptionType, Origin, Origins, Position, Price, Rules, Scenario, Scheme,
    Shares, Symbol,
};
use crate::read::{date, number};

/// A mistake in the field with this index.
pub type Mistake = (usize, Invalid);

/// The label and hint of each field that [`symbol`] takes.
pub const SYMBOL_FIELDS: [(&str, &str); 5] = [
    ("Symbol", "Any name."),
    ("Share price", "The ladder is centred on it."),
    ("Strike step", "The gap between strikes, such as 2.5 or 20."),
    ("Lot", "Shares a contract."),
    ("Freeze limit", "Optional; shares an order."),
];

/// The label and hint of each field that [`position`] takes.
pub const POSITION_FIELDS: [(&str, &str); 8] = [
    ("Quantity", "In shares; a short is -4000 or (4000)."),
    ("Expiry", "Such as 26-Aug-2021."),
    ("Type", "←→ choose."),
    ("Strike", "The old strike; empty for a future."),
    ("Price", "Optional; the settlement price or premium."),
    ("Client", "Optional."),
    ("Trading member", "Optional."),
    ("Clearing member", "Optional."),
];

struct Form<'a>(&'a [&'a str]);

impl Form<'_> {
    fn optional<T>(&self, at: usize, parse: impl Fn(&str) -> Result<T, Invalid>) -> Result<Option<T>, Mistake> {
        self.0
            .get(at)
            .map(|text| text.trim())
            .filter(|text| !text.is_empty())
            .map(parse)
            .transpose()
            .map_err(|why| (at, why))
    }

    fn needed<T>(&self, at: usize, parse: impl Fn(&str) -> Result<T, Invalid>) -> Result<T, Mistake> {
        self.optional(at, parse)?.ok_or_else(|| (at, Invalid("this is needed: type a value".to_owned())))
    }
}

/// A symbol that no file has, with a future and 21 strikes in each of the next three expiries.
pub fn symbol(texts: &[&str], rules: Rules, today: Date) -> Result<Scenario, Mistake> {
    let form = Form(texts);
    let mut scenario = Scenario::new(form.needed(0, Symbol::new)?, rules);
    let (price, step): (Price, Price) = (form.needed(1, number::price)?, form.needed(2, number::price)?);
    let lot: Shares = form.needed(3, number::shares)?;
    (scenario.lot, scenario.freeze) = (Some(lot), form.optional(4, number::shares)?);
    let strikes = strikes_around(Scheme { step, each_side: 10, intraday: None }, price);
    for expiry in Calendar::default().expiries_from(today) {
        scenario.set_futures_price(expiry, Some(price));
        scenario.contracts.extend(strikes.iter().map(|&strike| Contract::new(expiry, OptionType::Both, Some(strike))));
    }
    scenario.origins = Origins { strikes: Origin::Generated, ..Origins::all(Origin::Typed) };
    scenario.sources.push("generated ladder".to_owned());
    Ok(scenario)
}

/// Moves a generated ladder to the expiries that trade on its ex-date.
pub(super) fn redate(scenario: &mut Scenario) {
    let movable = scenario.origins.strikes == Origin::Generated && scenario.positions.is_empty();
    let Some(ex_date) = scenario.terms.ex_date.filter(|_| movable) else { return };
    let moves: Vec<(Date, Date)> =
        scenario.expiries().into_iter().zip(Calendar::default().expiries_from(ex_date)).collect();
    for contract in &mut scenario.contracts {
        contract.expiry =
            moves.iter().find(|(from, _)| *from == contract.expiry).map_or(contract.expiry, |&(_, to)| to);
    }
}

pub fn position(texts: &[&str]) -> Result<Position, Mistake> {
    let form = Form(texts);
    let option_type = |text: &str| {
        let found = [OptionType::Call, OptionType::Put, OptionType::Future]
            .into_iter()
            .find(|t| t.code().eq_ignore_ascii_case(text));
        found.ok_or_else(|| Invalid(format!("{} is not a type: write CE, PE or FUT", quoted(text))))
    };
    let (quantity, expiry, option_type) =
        (form.needed(0, number::quantity)?, form.needed(1, date::parse)?, form.needed(2, option_type)?);
    let strike = if option_type == OptionType::Future { None } else { Some(form.needed(3, number::price)?) };
    let code = |at| -> Result<Code, Mistake> { form.optional(at, |text| Ok(harmless(text).into())) };
    Ok(Position {
        price: form.optional(4, number::price)?,
        client: code(5)?,
        trading_member: code(6)?,
        clearing_member: code(7)?,
        ..Position::new(expiry, option_type, strike, quantity)
    })
}
