//! Where files are published, with the places in an address that stand for days.

use chrono::Days;
use serde::Deserialize;

use crate::market::DAYS_FETCHED_AHEAD;
use crate::model::text::quoted;
use crate::model::{Date, InvalidValue};

/// An action list is asked for from before the oldest download that is kept, to the farthest
/// expiry.
const DAYS_BEFORE: u64 = 45;

/// These are the addresses that public programs use. They have not been tried against the live
/// sites.
const NSE: [&str; 4] = [
    "https://nsearchives.nseindia.com/content/fo/NSE_FO_contract_{ddmmyyyy}.csv.gz",
    "https://nsearchives.nseindia.com/content/cm/BhavCopy_NSE_CM_0_0_0_{yyyymmdd}_F_0000.csv.zip",
    "https://www.nseindia.com/api/corporates-corporateActions?index=equities&from_date={from}&to_date={to}",
    "https://www.nseindia.com/api/holiday-master?type=trading",
];
const UPSTOX: &str = "https://assets.upstox.com/market-quote/instruments/exchange/NSE.json.gz";

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Address(String);

impl TryFrom<String> for Address {
    type Error = InvalidValue;

    fn try_from(text: String) -> Result<Self, InvalidValue> {
        let address = Self(text.trim().to_owned());
        let filled = address.on(Date::default());
        let shown = quoted(&text);

        if filled.contains(['{', '}']) {
            return Err(InvalidValue(format!(
                "{shown} has an unknown place: use {{ddmmyyyy}}, {{yyyymmdd}}, {{from}} or {{to}}"
            )));
        }
        match filled.parse::<ureq::http::Uri>() {
            Ok(uri)
                if matches!(uri.scheme_str(), Some("http" | "https")) && uri.host().is_some() =>
            {
                Ok(address)
            }
            _ => Err(InvalidValue(format!(
                "{shown} is no address: start it with https:// or http://, and write a blank as %20"
            ))),
        }
    }
}

impl Address {
    pub fn of_nse() -> Vec<Self> {
        NSE.map(|address| Self(address.to_owned())).into()
    }

    /// A broker's list of today's contracts, which is published for programs.
    pub fn of_upstox() -> Self {
        Self(UPSTOX.to_owned())
    }

    /// Whether each day has a file of its own.
    pub fn is_dated(&self) -> bool {
        self.0.contains("{ddmmyyyy}") || self.0.contains("{yyyymmdd}")
    }

    /// Whether the address asks for a range of days, as that of an action list does.
    pub fn has_span(&self) -> bool {
        self.0.contains("{from}") || self.0.contains("{to}")
    }

    /// The address with its places filled for a day.
    pub fn on(&self, day: Date) -> String {
        let from = day.checked_sub_days(Days::new(DAYS_BEFORE)).unwrap_or(day);
        let to = day.checked_add_days(Days::new(DAYS_FETCHED_AHEAD)).unwrap_or(day);
        self.0
            .replace("{ddmmyyyy}", &day.format("%d%m%Y").to_string())
            .replace("{yyyymmdd}", &day.format("%Y%m%d").to_string())
            .replace("{from}", &from.format("%d-%m-%Y").to_string())
            .replace("{to}", &to.format("%d-%m-%Y").to_string())
    }
}
