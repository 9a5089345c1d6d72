//! The layouts of brokers' instrument lists, as data.

use super::{BASE, DateForm, Layout, Telltale};
use crate::read::columns::Role::*;
use crate::read::source::clues::Dating;

const LIST: Layout = Layout { dating: Dating::BrokerList, ..BASE };

/// Upstox's list is JSON.
const UPSTOX: Layout = Layout {
    name: "Upstox list",
    needs: &[
        (Segment, "segment"),
        (Symbol, "underlyingsymbol"),
        (Instrument, "underlyingtype"),
        (Expiry, "expiry"),
        (OptionType, "instrumenttype"),
        (Strike, "strikeprice"),
        (Lot, "lotsize"),
        (Freeze, "freezequantity"),
        (Tick, "ticksize"),
        (Token, "exchangetoken"),
    ],
    in_paise: &[Tick],
    dates: DateForm::UnixMillis,
    ..LIST
};

/// Adds the keys that Upstox's list has not shown yet. Its first thousands of entries may be shares, which lack them.
pub fn complete_upstox_keys(keys: &mut Vec<String>) {
    const KEYS: &str = "segment underlying_symbol underlying_type expiry instrument_type strike_price lot_size \
                        freeze_quantity tick_size exchange_token";

    let has = |wanted: &str| keys.iter().any(|key| key == wanted);
    let is_of_upstox = has("segment")
        && (has("instrument_key") || has("underlying_symbol"))
        && !has("groww_symbol");
    if is_of_upstox {
        let lacking: Vec<String> =
            KEYS.split(' ').filter(|key| !has(key)).map(str::to_owned).collect();
        keys.extend(lacking);
    }
}

/// Fyers' list has no header: `FYERS_COLUMNS` names its columns. It states its own day.
pub const FYERS: Layout = Layout {
    name: "Fyers list",
    needs: &[
        (Lot, "lot"),
        (Tick, "tick"),
        (TradeDate, "date"),
        (Expiry, "expiry"),
        (Exchange, "ticker"),
        (Token, "token"),
        (Symbol, "symbol"),
        (Strike, "strike"),
        (OptionType, "type"),
    ],
    dates: DateForm::UnixSeconds,
    ..BASE
};
pub const FYERS_TICKER: usize = 9;
pub const FYERS_SEGMENT: usize = 11;
/// A row must reach the last of `FYERS_COLUMNS`.
pub const FYERS_LEAST_WIDTH: usize = 17;
pub const FYERS_COLUMNS: [(usize, &str); 9] = [
    (3, "lot"),
    (4, "tick"),
    (7, "date"),
    (8, "expiry"),
    (FYERS_TICKER, "ticker"),
    (12, "token"),
    (13, "symbol"),
    (15, "strike"),
    (16, "type"),
];

/// The first layout whose needs a header meets is the file's. In one without a symbol, the trading symbol gives it.
pub const LAYOUTS: &[Layout] = &[
    UPSTOX,
    Layout {
        name: "Kite list",
        needs: &[
            (Segment, "segment"),
            (Symbol, "name"),
            (Expiry, "expiry"),
            (Strike, "strike"),
            (OptionType, "instrumenttype"),
            (Token, "exchangetoken"),
        ],
        may_have: &[(Price, "lastprice"), (Tick, "ticksize"), (Lot, "lotsize")],
        ..LIST
    },
    // The column Symbol holds a product's code, such as RELIOPT.
    Layout {
        name: "Shoonya BSE list",
        needs: &[
            (Segment, "exchange"),
            (Token, "token"),
            (Instrument, "instrument"),
            (Contract, "tradingsymbol"),
            (Expiry, "expiry"),
            (Strike, "strikeprice"),
            (OptionType, "optiontype"),
        ],
        may_have: &[(Tick, "ticksize"), (Lot, "lotsize")],
        first_row: Some(Telltale { heading: "exchange", value: "BFO" }),
        ..LIST
    },
    Layout {
        name: "Shoonya list",
        needs: &[
            (Segment, "exchange"),
            (Token, "token"),
            (Instrument, "instrument"),
            (Symbol, "symbol"),
            (Expiry, "expiry"),
            (Strike, "strikeprice"),
            (OptionType, "optiontype"),
        ],
        may_have: &[(Tick, "ticksize"), (Lot, "lotsize")],
        ..LIST
    },
    Layout {
        name: "Upstox CSV list",
        needs: &[
            (Unused, "instrumentkey"),
            (Segment, "exchange"),
            (Contract, "tradingsymbol"),
            (Instrument, "instrumenttype"),
            (Expiry, "expiry"),
            (Strike, "strike"),
            (OptionType, "optiontype"),
        ],
        may_have: &[
            (Token, "exchangetoken"),
            (Price, "lastprice"),
            (Tick, "ticksize"),
            (Lot, "lotsize"),
        ],
        ..LIST
    },
    Layout {
        name: "Angel One list",
        needs: &[
            (Segment, "exchseg"),
            (Symbol, "name"),
            (Contract, "symbol"),
            (Instrument, "instrumenttype"),
            (Expiry, "expiry"),
            (Strike, "strike"),
        ],
        may_have: &[(Token, "token"), (Tick, "ticksize"), (Lot, "lotsize")],
        in_paise: &[Strike, Tick],
        ..LIST
    },
    Layout {
        name: "Dhan list",
        needs: &[
            (Exchange, "semexmexchid"),
            (Contract, "semtradingsymbol"),
            (Instrument, "seminstrumentname"),
            (Expiry, "semexpirydate"),
            (Strike, "semstrikeprice"),
            (OptionType, "semoptiontype"),
        ],
        may_have: &[(Token, "semsmstsecurityid"), (Tick, "semticksize"), (Lot, "semlotunits")],
        in_paise: &[Tick],
        ..LIST
    },
    Layout {
        name: "Dhan detailed list",
        needs: &[
            (Exchange, "exchid"),
            (Symbol, "underlyingsymbol"),
            (Instrument, "instrument"),
            (Expiry, "smexpirydate"),
            (Strike, "strikeprice"),
            (OptionType, "optiontype"),
        ],
        may_have: &[(Token, "securityid"), (Tick, "ticksize"), (Lot, "lotsize")],
        in_paise: &[Tick],
        ..LIST
    },
    Layout {
        name: "Groww list",
        needs: &[
            (Unused, "growwsymbol"),
            (Exchange, "exchange"),
            (Segment, "segment"),
            (Symbol, "underlyingsymbol"),
            (Expiry, "expirydate"),
            (Strike, "strikeprice"),
            (OptionType, "instrumenttype"),
        ],
        may_have: &[
            (Token, "exchangetoken"),
            (Tick, "ticksize"),
            (Lot, "lotsize"),
            (Freeze, "freezequantity"),
        ],
        freeze_plus_one: true,
        ..LIST
    },
    // NFO or BFO stands under the heading ExAllowed, and ShortName is the broker's own code.
    Layout {
        name: "ICICI Direct list",
        needs: &[
            (Unused, "shortname"),
            (Symbol, "exchangecode"),
            (Instrument, "instrumentname"),
            (Expiry, "expirydate"),
            (Strike, "strikeprice"),
            (OptionType, "optiontype"),
        ],
        may_have: &[
            (Exchange, "exallowed"),
            (Token, "token"),
            (Tick, "ticksize"),
            (Lot, "lotsize"),
            (Freeze, "freezeqty"),
            (Price, "baseprice"),
        ],
        prices_futures_only: true,
        in_paise: &[Tick, Price],
        ..LIST
    },
];
