//! Kite's triggers, whose entries have an order inside them for each leg, as a table with a row for each.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::read::fault::Fault;
use crate::read::grid::Record;

pub const HEADINGS: [&str; 9] = [
    "user_id",
    "status",
    "exchange",
    "tradingsymbol",
    "last_price",
    "trigger_values",
    "transaction_type",
    "quantity",
    "price",
];

/// Numbers are kept as written, so that no price passes through a float.
#[derive(Deserialize)]
struct Condition<'a> {
    exchange: String,
    tradingsymbol: String,
    #[serde(borrow)]
    last_price: Option<&'a RawValue>,
    #[serde(borrow)]
    trigger_values: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Leg<'a> {
    transaction_type: String,
    #[serde(borrow)]
    quantity: &'a RawValue,
    #[serde(borrow)]
    price: Option<&'a RawValue>,
}

pub fn are_in(keys: &[String]) -> bool {
    ["status", "condition", "orders"].iter().all(|wanted| keys.iter().any(|key| key == wanted))
}

/// An entry's rows, under [`HEADINGS`].
pub fn legs(entry: &Record, keys: &[String]) -> Result<Vec<Record>, Fault> {
    let cell =
        |key: &str| keys.iter().position(|known| known == key).map_or("", |at| entry.cell(at));
    let fault = |why: String| {
        Fault::new(format!("{why}: save the triggers again"))
            .within(format!("entry {}", entry.line))
    };
    let unreadable =
        |error: serde_json::Error| fault(format!("it is not as Kite writes it ({error})"));

    let condition: Condition = serde_json::from_str(cell("condition")).map_err(unreadable)?;
    let legs: Vec<Leg> = serde_json::from_str(cell("orders")).map_err(unreadable)?;
    if legs.len() != condition.trigger_values.len() {
        return Err(fault("it does not have one order for each trigger".to_owned()));
    }

    let row = |(leg, trigger): (&Leg, &&RawValue)| {
        let cells = [
            cell("user_id"),
            cell("status"),
            &condition.exchange,
            &condition.tradingsymbol,
            condition.last_price.map_or("", RawValue::get),
            trigger.get(),
            &leg.transaction_type,
            leg.quantity.get(),
            leg.price.map_or("", RawValue::get),
        ];
        Record::of_cells(cells, entry.line)
    };
    Ok(legs.iter().zip(&condition.trigger_values).map(row).collect())
}
