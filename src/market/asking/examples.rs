//! The built-in examples: scenario files of real actions.

use crate::model::text::quoted;
use crate::model::{InvalidValue, Scenario};
use crate::read;

/// Pairs each name with the text of its file in `assets/examples`.
macro_rules! examples {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../../assets/examples/", $name, ".toml")))),*] };
}

const EXAMPLES: [(&str, &str); 9] = examples!(
    "powergrid-2021" "powergrid-2023" "ntpc-2019" "gail-2019" "kotakbank-2026" "bajfinance-2025" "adanient-2025" "canbk-2024" "itc-2025"
);

pub fn names() -> impl Iterator<Item = &'static str> {
    EXAMPLES.into_iter().map(|(name, _)| name)
}

/// The one example whose name starts like this.
pub fn named(start: &str) -> Result<Scenario, InvalidValue> {
    let wanted = start.trim().to_lowercase().replace([' ', '_'], "-");
    let mut found = EXAMPLES.into_iter().filter(|(name, _)| name.starts_with(&wanted));
    match (found.next(), found.next()) {
        (Some((name, text)), None) => Ok(read::parse_scenario(name, text)?),
        _ => Err(InvalidValue(format!(
            "{} is not one example: use one of {}",
            quoted(start),
            names().collect::<Vec<_>>().join(", ")
        ))),
    }
}
