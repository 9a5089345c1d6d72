//! Flattens Kite's JSON list of triggers into a table. A trigger with two legs, such as a stop and a target, gives
//! two rows.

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

pub fn is_list_of_triggers(keys: &[String]) -> bool {
    ["status", "condition", "orders"].iter().all(|wanted| keys.iter().any(|key| key == wanted))
}

/// The entries' rows, under [`HEADINGS`].
pub fn row_for_each_leg(entries: &[Record], keys: &[String]) -> Result<Vec<Record>, Fault> {
    let mut rows = Vec::new();
    for entry in entries {
        let legs = rows_of_entry(entry, keys).map_err(|why| {
            Fault::new(format!("{why}: save the triggers again"))
                .within(format!("entry {}", entry.line))
        })?;
        rows.extend(legs);
    }
    Ok(rows)
}

fn rows_of_entry(entry: &Record, keys: &[String]) -> Result<Vec<Record>, String> {
    let condition: Condition = parse(value_of("condition", entry, keys))?;
    let legs: Vec<Leg> = parse(value_of("orders", entry, keys))?;
    if legs.len() != condition.trigger_values.len() {
        return Err("it does not have one order for each trigger".to_owned());
    }

    let rows = legs.iter().zip(&condition.trigger_values).map(|(leg, trigger)| {
        let cells = [
            value_of("user_id", entry, keys),
            value_of("status", entry, keys),
            &condition.exchange,
            &condition.tradingsymbol,
            condition.last_price.map_or("", RawValue::get),
            trigger.get(),
            &leg.transaction_type,
            leg.quantity.get(),
            leg.price.map_or("", RawValue::get),
        ];
        Record::of_cells(cells, entry.line)
    });
    Ok(rows.collect())
}

fn value_of<'a>(key: &str, entry: &'a Record, keys: &[String]) -> &'a str {
    keys.iter().position(|known| known == key).map_or("", |column| entry.cell(column))
}

fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> Result<T, String> {
    serde_json::from_str(json).map_err(|error| format!("it is not as Kite writes it ({error})"))
}
