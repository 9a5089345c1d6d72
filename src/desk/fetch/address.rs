//! Where files are published, with the places in an address that stand for days.

use chrono::Days;
use serde::Deserialize;

use crate::market::DAYS_FETCHED_AHEAD;
use crate::model::text::quoted;
use crate::model::{Date, Invalid};

/// An action list is asked for from before the oldest download that is kept, to the farthest expiry.
const DAYS_BEFORE: u64 = 45;

/// They are the addresses that public programs use, and have not been tried against the live sites.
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
    type Error = Invalid;

    fn try_from(text: String) -> Result<Self, Invalid> {
        let address = Self(text.trim().to_owned());
        let (filled, shown) = (address.on(Date::default()), quoted(&text));
        if filled.contains(['{', '}']) {
            return Err(Invalid(format!(
                "{shown} has an unknown place: use {{ddmmyyyy}}, {{yyyymmdd}}, {{from}} or {{to}}"
            )));
        }
        match filled.parse::<ureq::http::Uri>() {
            Ok(uri)
                if matches!(uri.scheme_str(), Some("http" | "https")) && uri.host().is_some() =>
            {
                Ok(address)
            }
            _ => Err(Invalid(format!(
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

    pub fn has_span(&self) -> bool {
        self.0.contains("{from}") || self.0.contains("{to}")
    }

    pub fn on(&self, day: Date) -> String {
        let (from, to) = (
            day.checked_sub_days(Days::new(DAYS_BEFORE)),
            day.checked_add_days(Days::new(DAYS_FETCHED_AHEAD)),
        );
        let places = [
            ("{ddmmyyyy}", day, "%d%m%Y"),
            ("{yyyymmdd}", day, "%Y%m%d"),
            ("{from}", from.unwrap_or(day), "%d-%m-%Y"),
            ("{to}", to.unwrap_or(day), "%d-%m-%Y"),
        ];
        places.into_iter().fold(self.0.clone(), |text, (place, day, form)| {
            text.replace(place, &day.format(form).to_string())
        })
    }
}
