//! Long lists inside a scenario file, held as CSV text: one line a row, and quick for a large book.
//! A field asks for this with `#[serde(with = "embedded")]`.

use serde::de::{DeserializeOwned, Error as _};
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub fn serialize<T: Serialize, S: Serializer>(
    rows: &[T],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut table = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| table.serialize(row)).map_err(S::Error::custom)?;
    let bytes = table.into_inner().map_err(S::Error::custom)?;
    serializer.serialize_str(&String::from_utf8_lossy(&bytes))
}

pub fn deserialize<'de, T, C, D>(deserializer: D) -> Result<C, D::Error>
where
    T: DeserializeOwned,
    C: From<Vec<T>> + ListOf<T>,
    D: Deserializer<'de>,
{
    let text = String::deserialize(deserializer)?;
    let mut table =
        csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(text.trim().as_bytes());
    let rows: Result<Vec<T>, _> = table.deserialize().collect();
    rows.map(C::from)
        .map_err(|error| D::Error::custom(format!("in the table that starts here, {error}")))
}

/// Names the row type of a list, so that it need not be spelt out at each field.
pub trait ListOf<T> {}
impl<T> ListOf<T> for Vec<T> {}
impl<T> ListOf<T> for std::sync::Arc<Vec<T>> {}

/// A decimal as text, keeping the number of decimals it was printed with.
pub mod decimal {
    use rust_decimal::Decimal;
    use serde::de::Error as _;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(
        value: &Option<Decimal>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        value.map(|value| value.to_string()).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Decimal>, D::Error> {
        Decimal::from_str_exact(&String::deserialize(deserializer)?)
            .map(Some)
            .map_err(D::Error::custom)
    }
}
